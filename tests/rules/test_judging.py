"""What the rules say that a verdict on an order does not show. The answers are model-labelled."""

from dataclasses import replace

import pytest

import lineup
from lineup.states import state_of
from lineup_advisor.advisor import Advisor
from lineup_advisor.rules import voltage
from lineup_advisor.rules.dead_equipment import DeadEquipment
from lineup_advisor.rules.earths import Earths
from lineup_advisor.rules.faults import Faults
from lineup_advisor.rules.machines import Machines
from lineup_advisor.rules.rule import Occasion
from lineup_advisor.rules.stage import Stage
from lineup_advisor.simulation.actions import Action
from tests.rules.small_plants import small_plant
from tests.support import need_module

CASUALTY, PLANNED = Occasion(), Occasion(planned=True)


def first(plant, occasion=CASUALTY, positions=(), **reported):
    batch = {"components": {name: {"position": to} for name, to in dict(positions).items()}}
    return Stage.first(Advisor(plant).views(state_of(plant.plant, batch, **reported)), occasion)


@pytest.mark.parametrize(("now", "to"), [("off", "on"), ("on", "off")])
def test_an_earth_moves_only_in_planned_work(now, to):
    plant, positions = small_plant("double-bar"), {"Q": "off", "D": "off", "ES": now}
    assert isinstance(first(plant, CASUALTY, positions).refusal(Action("ES", to)).objection.rule, Earths)
    assert first(plant, PLANNED, positions).refusal(Action("ES", to)) is None
    assert first(plant, CASUALTY, positions).refusal(Action("QO", "off")) is None


@pytest.mark.parametrize(
    ("occasion", "locked", "kept_off"), [(CASUALTY, (), {"D"}), (PLANNED, (), set()), (PLANNED, "ES", {"D"})]
)
def test_an_earth_that_stays_on_keeps_its_points_off(occasion, locked, kept_off):
    stage = first(small_plant("double-bar"), occasion, {"Q": "off", "D": "off", "ES": "on"}, locked=locked)
    assert Earths(stage.seen, occasion).kept_off() == kept_off


def test_a_switch_that_opened_unasked_is_looked_into_before_it_is_closed():
    plant = small_plant("one-board")
    state = state_of(plant.plant, {"components": {"QA": {"position": "off"}}})
    for unasked, asked_why in (({"QA"}, True), (set(), False)):
        advice = Advisor(plant).advise(replace(state, opened_unasked=frozenset(unasked)))
        [step] = (each for each in advice.steps if each.component == "QA")
        assert ("find out why" in " ".join(step.checks)) == asked_why


def test_a_section_that_stays_suspect_after_a_reset_is_still_warned_of():
    plant = small_plant("three-sections")
    reset = state_of(plant.plant, {"components": {name: {"position": "off"} for name in "AB"}})
    advice = Advisor(plant).advise(replace(reset, sections=frozenset({("Q", frozenset({"S2"}))})))
    assert "Keep S2 dead" in " ".join(advice.warnings)


def test_lasting_supply_scores_above_borrowed_time_and_that_above_none():
    mains = first(small_plant("mains-and-store"))
    battery = mains.after(Action("Q", "off"))
    assert mains.score > battery.score > battery.after(Action("QB", "off")).score


def test_the_gravest_objection_is_given_unless_other_rules_are_asked():
    stage, step = first(small_plant("one-board"), faulted="B", locked="QB"), Action("QB", "on")
    assert stage.refusal(step).objection.rule.cause == "lock"
    others = [rule for rule in stage.rules if rule.cause != "lock"]
    assert stage.refusal(step, others).objection.rule.cause == "fault"


def test_a_danger_in_any_position_of_an_unknown_switch_counts():
    plant = small_plant("one-board")
    assert any(first(plant, positions={"QB": "unknown"}, faulted="B").danger)
    assert not any(first(plant, faulted="B").danger)


def test_a_supposed_overload_does_not_hold_up_the_standby_that_would_prevent_it():
    cooled = {"G2": {"demand": {"water": 1}}, "G3": {"source": "power", "capacity": 85}}
    plant = small_plant("cooled-sets", cooled | {"Q3": {"from": "G3", "to": "BUS"}})
    stage = first(plant).doubting(frozenset({"G1"}))
    assert stage.refusal(Action("G2", "on")) is None
    assert "G3 by 55 kW should what is in doubt" in stage.refusal(Action("QC", "on")).objection.harm


def test_what_is_about_to_be_isolated_is_not_said_to_be_in_doubt():
    positions, work = {"G2": "on", "Q2": "on"}, Occasion(planned=True, points=frozenset({"Q2"}))
    stage = first(small_plant("cooled-sets"), work, positions).doubting(frozenset({"G2"}))
    assert stage.refusal(Action("QC", "on")).objection.harm == "overload G1 by 40 kW"


def test_a_standby_with_a_demand_waits_for_a_real_overload_to_end():
    plant = small_plant("cooled-sets", {"G2": {"demand": {"water": 1}}, "A": {"demand": {"power": 75}}})
    assert first(plant).refusal(Action("G2", "on")).objection.rule.cause == "rating"


def test_a_loss_names_the_overload_that_no_shedding_would_end():
    plant = small_plant("cooled-sets", {"C": {"min_demand": {}}}, {"priorities": [["A"], ["C"], ["B"]]})
    assert "G1 by 10 kW" in lineup.advise(plant, locked="G2", budget=0).why_lost["C"].text


@pytest.mark.parametrize(
    ("rule", "changes"),
    [
        (Faults, {"L1": {"fault_share": 0.5, "mttf": 1000}}),
        (Machines, {"G1": {"switch": "starter"}, "L1": {"switch": "starter", "restarts": False}}),
        (DeadEquipment, {"L1": {"fault_spreads": ["power"]}, "L2": {"fault_spreads": ["power"]}}),
    ],
)
def test_one_component_makes_a_rule_matter_to_the_figures(rule, changes):
    assert rule.in_figures.matters(rule(first(small_plant("two-boards", changes)).seen, CASUALTY))


def test_the_power_flow_is_summed_up_by_its_worst_figures():
    need_module("power_grid_model")
    line = {"capacity": 2000}
    lamp = {"capacity": 2000, "electrical": {"r_ohm": 0.01, "x_ohm": 0.01}}
    flow = lineup.advise(
        small_plant("long-line", {"LINE": line, "QL": lamp, "LAMP": {"demand": {"power": 10}}})
    ).power_flow
    volts = (1 + 0.8**0.5) / 2
    assert (flow.lowest_voltage_at, flow.highest_loading_at) == ("FAR", "LINE")
    assert (flow.lowest_voltage, flow.highest_loading) == pytest.approx((volts, 0.5 / volts), abs=1e-4)


def test_a_voltage_must_hold_without_a_supply_in_doubt():
    need_module("power_grid_model")
    second = {"from": "GRID", "to": "FAR", "electrical": {"r_ohm": 5, "x_ohm": 0.001}}
    stage, step = first(small_plant("long-line", {"SECOND": second})), Action("QB", "on")
    assert stage.refusal(step) is None
    assert stage.doubting(frozenset({"SECOND"})).refusal(step).objection.rule.cause == "voltage"


@pytest.mark.parametrize(
    ("plant", "solver", "warned"),
    [("long-line", False, True), ("long-line", True, False), ("one-board", False, False)],
)
def test_voltages_that_cannot_be_checked_are_said_not_to_be(monkeypatch, plant, solver, warned):
    if solver:
        need_module("power_grid_model")
    monkeypatch.setattr(voltage, "can_solve", lambda: solver)
    advice = lineup.advise(small_plant(plant))
    assert ("Voltages were not checked" in " ".join(advice.warnings)) == warned
    assert (advice.power_flow is not None) == solver
