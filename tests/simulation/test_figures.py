"""Where two figures compete, the simulation takes the right one. The answers are model-labelled."""

import pytest

from lineup.states import state_of
from lineup_advisor.simulation.actions import off, on
from lineup_advisor.simulation.borrowed_time import countdowns
from lineup_advisor.simulation.radial.exchange import Sums, transfers
from lineup_advisor.simulation.radial.feeders import Feeders
from lineup_advisor.simulation.reach import Reach
from lineup_advisor.simulation.routes import Routes
from lineup_advisor.simulation.state import LivePlant
from lineup_advisor.simulation.switchgear.disconnectors import unloading_breakers
from lineup_models.documents.advice import Step
from tests.rules.small_plants import small_plant


def live_plant(name, changes=(), sections=()):
    return LivePlant(small_plant(name, changes, sections).plant)


def reported(live, components=(), **lists):
    return state_of(live.plant, {"components": dict(components)}, **lists)


def test_a_component_serves_the_first_tier_that_it_can_help():
    serves = live_plant("two-boards", sections={"priorities": [["L1"], ["L2"]]}).precedence.serves
    assert [serves[name] for name in ("F1", "Q1", "TIE", "Q2", "F2")] == [0, 0, 0, 0, 1]


def test_a_set_that_drives_its_own_pump_comes_after_all_that_starts_from_cold():
    cold = {"GRID": {"source": "power"}, "X": {}, "QX": {"from": "GRID", "to": "X"}}
    depth = live_plant("cooled-sets", cold | {"QS": {"from": "BUS", "to": "SEA"}}).precedence.depth
    assert depth["GRID"] < depth["X"] < depth["G1"] < depth["BUS"]


def test_a_load_of_two_resources_is_limited_only_as_far_as_both_allow():
    drive = {"demand": {"power": 50, "water": 10}, "min_demand": {"power": 5, "water": 4}}
    cooled = {"VC": {"from": "SEA", "to": "C", "resource": "water", "switch": "valve"}}
    live = live_plant("cooled-sets", cooled | {"C": drive})
    assert live.observe(reported(live)).least("C") == pytest.approx(20)
    live = live_plant("cooled-sets", cooled | {"C": drive | {"min_demand": {"power": 5, "water": 10}}})
    assert not live.observe(reported(live)).can_limit("C")


@pytest.mark.parametrize(("capacity", "small"), [(49, True), (50, False)])
def test_an_emergency_set_is_less_than_half_the_largest_main_supply(capacity, small):
    changes = {
        "G1": {"capacity": 100},
        "G2": {"capacity": 20},
        "SET": {"source": "power", "switch": "starter", "normally": "off", "capacity": capacity},
        "BOARD": {},
        "F1": {"from": "BOARD"},
        "FEED": {"from": "B1", "to": "BOARD"},
        "QS": {"from": "SET", "to": "BOARD", "normally": "off"},
    }
    assert live_plant("two-boards", changes).emergency_sets == ({"SET"} if small else set())


@pytest.mark.parametrize(("limit", "draws"), [(10, 10), (45, 30)])
def test_a_measured_load_draws_no_more_than_its_new_limit(limit, draws):
    live = live_plant("cooled-sets")
    state = reported(live, {"QC": {"position": "on"}, "C": {"load": 30}})
    step = Step.model_construct(component="C", to="on", limit=limit)
    assert dict(live.after(state, [step]).loads) == {"C": draws}


def test_nothing_relies_on_a_switch_of_unknown_position():
    live = live_plant("one-board")
    assert "A" not in live.observe(reported(live, {"QA": {"position": "unknown"}})).running


def test_doubt_about_a_valve_does_not_stop_a_set():
    live = live_plant("cooled-sets")
    state = reported(live, {"V1": {"position": "unknown"}})
    assert "G1" in live.settle(state).running
    assert "G1" in live.elapsed(state, 60).running


def test_a_step_settles_an_unknown_position():
    live = live_plant("one-board")
    state = reported(live, {"QA": {"position": "unknown"}})
    step = Step.model_construct(component="QA", to="off", limit=None)
    assert live.after(state, [step]).position(live.plant, "QA") == "off"


def test_what_is_in_doubt_still_carries_a_fault():
    live = live_plant("one-board")
    seen = live.observe(reported(live, faulted="A")).but(doubted=frozenset({"QA"}))
    assert [zone.feeders for zone in seen.zones] == [("GRID",)]


def test_a_route_takes_the_quicker_inlet_and_the_quicker_outlet():
    slow, quick = ({"normally": "off", "seconds": seconds} for seconds in (20, 5))
    changes = {
        "IN": slow,
        "IN2": quick | {"from": "TANK", "to": "PUMP"},
        "OUT": slow | {"mutual": True},
        "OUT2": quick | {"from": "PUMP", "to": "HEADER", "mutual": True},
    }
    live = live_plant("valved-pump", changes)
    seen = live.observe(reported(live))
    routes = Routes(seen, seen.supply, seen.running, set(), live.operating_times.__getitem__)
    assert routes.to_feed("PUMP", "water") == ["IN2"]
    assert set(routes.to_start(["PUMP"])) == {"IN2", "OUT2"}


def test_a_load_transfer_moves_the_open_point_to_where_least_overload_is_left():
    """The feeder carries 120 and is rated for 90. The tie is rated for 50."""
    changes = {name: {"demand": {"power": 40}} for name in ("S1", "S2", "S3")}
    changes |= {"Q": {"capacity": 90}, "TIE": {"capacity": 50}}
    live = live_plant("three-sections", changes, {"radial": ["power"]})
    seen = live.observe(reported(live))
    reach, sums = Reach(seen, frozenset()), Sums(seen)
    feeders = Feeders(reach, seen, "power", seen.off)
    assert sums.excess(feeders) == 30
    left = {min(pair - {"TIE"}): excess for loop in sums(feeders) for excess, pair in loop}
    assert left == {"B": 0, "A": 30, "Q": 70}
    assert set(transfers(reach, seen, "power", 30, sums, 2)) == {off("B"), on("TIE")}


@pytest.mark.parametrize(("seconds", "runs"), [(1199.5, True), (1200, False)])
def test_a_load_stops_at_the_moment_its_store_is_empty(seconds, runs):
    live = live_plant("mains-and-store")
    assert ("LOAD" in live.elapsed(reported(live, {"Q": {"position": "off"}}), seconds).running) == runs


def test_a_store_drains_on_after_a_smaller_one_has_run_out():
    """They share the load for 4 s, and the larger then carries it alone."""
    small = {"source": "power", "capacity": 100, "endurance": 1}
    live = live_plant("mains-and-store", {"SMALL": small, "QS": {"from": "SMALL", "to": "BUS"}})
    charges = dict(live.elapsed(reported(live, {"Q": {"position": "off"}}), 4.5).charges)
    assert charges == pytest.approx({"SMALL": 0, "CELLS": 1 - (4 / 2 + 0.5) / 1200})


@pytest.mark.parametrize("opened", [("Q", "QB"), ("F",)])
def test_a_store_does_not_drain_when_cut_off_or_beside_the_mains(opened):
    live = live_plant("mains-and-store", {"LOAD": {"demand": {}, "ride_through": {"power": 60}}})
    seen = live.observe(reported(live, {name: {"position": "off"} for name in opened}))
    assert countdowns(seen) == {("LOAD", "power"): 60}


@pytest.mark.parametrize(
    ("lists", "off_now", "ways"),
    [
        ({}, (), ["Q", "QL", "Q"]),
        ({"locked": "Q"}, (), ["QL", "IN QO", "IN"]),
        ({"locked": "Q"}, ["QO"], ["IN", "QL", "IN"]),
        ({"locked": "Q", "faulted": "QL"}, (), ["IN QO", "IN"]),
    ],
)
def test_a_disconnector_is_freed_by_unloading_either_side_or_last_by_making_it_dead(lists, off_now, ways):
    spare = {"SPARE": {"source": "power"}, "QS": {"from": "SPARE", "to": "OTHER", "normally": "off"}}
    live = live_plant("line-bay", spare)
    seen = live.observe(reported(live, {name: {"position": "off"} for name in off_now}, **lists))
    assert [" ".join(sorted(each)) for each in unloading_breakers(seen, "DL")] == ways
