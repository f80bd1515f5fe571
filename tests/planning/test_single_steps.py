"""One step put to the rules, with the verdict worked out by reasoning."""

import pytest

from lineup.states import state_of
from lineup_advisor.planning.problem import Problem
from lineup_advisor.simulation.actions import limit, off, on
from lineup_advisor.simulation.state import LivePlant
from lineup_advisor.simulation.switchgear.isolation import boundary
from tests.planning.advising import plant

TWO_BOARDS = """
elements:
  A: {source: power}
  B: {source: power}
  SET: {source: power, switch: starter, normally: "off", synchronises: false}
  COUPLER: {switch: breaker, normally: "off", synchronises: false}
  BUS_A: {}
  BUS_B: {}
  SPARE: {}
links:
  QA: {from: A, to: BUS_A, switch: breaker}
  QB: {from: B, to: BUS_B, switch: breaker}
  QS: {from: SET, to: BUS_B, switch: breaker}
  CA: {from: BUS_A, to: COUPLER, two_way: true}
  CB: {from: COUPLER, to: BUS_B, two_way: true}
  DIODE: {from: BUS_A, to: BUS_B, switch: breaker, normally: "off", synchronises: false, non_return: true}
  RING: {from: BUS_A, to: BUS_B, two_way: true, switch: breaker, normally: "off"}
  FUSE: {from: BUS_A, to: SPARE, switch: fuse, normally: "off"}
"""

OVERLOADED = """
elements:
  G: {source: power, capacity: 100, short_time_capacity: 110}
  STANDBY: {source: power, capacity: 100, switch: starter, normally: "off"}
  OTHER: {source: power}
  BUS: {}
  DRIVE: {demand: {power: 90}, min_demand: {power: 10}}
  FAN: {demand: {power: 60}}
  LAMP: {demand: {power: 1}}
links:
  QG: {from: G, to: BUS, switch: breaker}
  QS: {from: STANDBY, to: BUS, switch: breaker, normally: "off"}
  QD: {from: BUS, to: DRIVE, switch: breaker}
  QF: {from: BUS, to: FAN, switch: breaker}
  QL: {from: OTHER, to: LAMP, switch: breaker}
"""

ENGINE = """
elements:
  TANK: {source: fuel}
  SEA: {source: water}
  DAY_TANK: {source: fuel}
  ENGINE: {source: power, switch: starter}
  LOAD: {}
links:
  VF: {from: TANK, to: ENGINE, resource: fuel, switch: valve}
  GRAVITY: {from: DAY_TANK, to: ENGINE, resource: fuel}
  VW: {from: SEA, to: ENGINE, resource: water, switch: valve}
  Q: {from: ENGINE, to: LOAD, switch: breaker}
"""

ON_BATTERY = """
elements:
  GRID: {source: power}
  BATTERY: {source: power, endurance: 100}
  LOAD: {demand: {power: 1}}
links:
  ISOLATOR: {from: GRID, to: LOAD, switch: disconnector, normally: "off", seconds: 30}
  QB: {from: BATTERY, to: LOAD}
"""

DEAD_SET = """
elements:
  GRID: {source: power}
  SET: {source: power}
  BATTERY: {source: power, endurance: 100}
  BUS: {}
  L: {}
links:
  QG: {from: GRID, to: BUS, switch: breaker, normally: "off", seconds: 30}
  QS: {from: SET, to: BUS, switch: breaker}
  QB: {from: BATTERY, to: BUS, non_return: true}
  QL: {from: BUS, to: L}
"""

CANNOT = "join two supplies through {}, which cannot synchronise"
TOO_SLOW = "keep G above the short-time rating"
OFF = {"position": "off"}


def observed(text, reports):
    model = plant(text)
    return LivePlant(model).observe(state_of(model, {"components": reports}))


@pytest.mark.parametrize(
    ("text", "reports", "action", "harm"),
    [
        (TWO_BOARDS, {}, on("COUPLER"), CANNOT.format("COUPLER")),
        (TWO_BOARDS, {"QB": OFF, "QS": OFF}, on("COUPLER"), None),
        (TWO_BOARDS, {"QS": OFF, "RING": {"position": "on"}}, on("COUPLER"), None),
        (TWO_BOARDS, {}, on("SET"), CANNOT.format("SET")),
        (TWO_BOARDS, {"QS": OFF}, on("SET"), None),
        (TWO_BOARDS, {"QB": OFF}, on("SET"), None),
        (TWO_BOARDS, {}, on("DIODE"), None),
        (
            TWO_BOARDS,
            {"RING": {"tripped": True}},
            on("RING"),
            "reclose RING, which tripped with both sides live",
        ),
        (TWO_BOARDS, {}, on("FUSE"), "need the fuse FUSE to be replaced"),
        (OVERLOADED, {}, on("STANDBY"), TOO_SLOW),
        (OVERLOADED, {}, off("QL"), TOO_SLOW),
        (OVERLOADED, {}, off("QF"), None),
        (OVERLOADED, {}, limit("DRIVE", 70), None),
        (OVERLOADED, {"DRIVE": {"limit": 20}}, limit("DRIVE", 40), None),
        (OVERLOADED, {"DRIVE": {"limit": 20}}, limit("DRIVE", 45), "overload G by 5"),
        (OVERLOADED, {"DRIVE": {"limit": 48}}, limit("DRIVE", 44), None),
        (
            ON_BATTERY,
            {"BATTERY": {"charge": 0.4}},
            on("ISOLATOR"),
            "make current with the disconnector ISOLATOR",
        ),
        (
            ON_BATTERY,
            {"BATTERY": {"charge": 0.2}},
            on("ISOLATOR"),
            "make current with the disconnector ISOLATOR",
        ),
        (ENGINE, {}, off("VF"), None),
        (ENGINE, {}, off("VW"), "shut the last inlet or outlet of ENGINE while it runs"),
    ],
)
def test_the_verdict_on_one_step(text, reports, action, harm):
    refusal = Problem.at_a_glance(observed(text, reports)).start.refusal(action)
    assert (refusal and refusal.objection.harm) == harm


@pytest.mark.parametrize(("charge", "refused"), [(0.4, False), (0.2, True)])
def test_a_back_feed_that_lapses_during_a_step_may_not_be_made_again(charge, refused):
    seen = observed(DEAD_SET, {"SET": {"health": "failed"}, "BATTERY": {"charge": charge}})
    assert bool(Problem.at_a_glance(seen).start.refusal(on("QG"))) == refused


def test_an_isolation_covers_every_resource_and_names_what_has_no_switch():
    points, unisolated, *_ = boundary(observed(ENGINE, {}), ["ENGINE"])
    assert ({"ENGINE", "VF", "VW"} <= points, unisolated) == (True, {"DAY_TANK"})


def test_work_on_a_breaker_needs_both_its_sides_dead():
    points, *_ = boundary(observed(OVERLOADED, {}), ["QF"])
    assert points == {"QG", "QS"}
