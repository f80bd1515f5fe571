"""What protection trips, what a trip makes suspect, and where an isolation ends, in the small plants."""

import pytest

from lineup.states import state_of
from lineup_advisor.simulation.state import LivePlant
from lineup_advisor.simulation.switchgear.isolation import boundary
from lineup_models.reading.reports import read_state
from tests.planning.worked import INPUTS
from tests.rules.small_plants import cases, plant_for

FAULTS, TRIPS, ISOLATIONS = cases("x-faults"), cases("x-trips"), cases("x-isolations")


def reported(plant, case, *answers):
    assert case.keys() <= {"name", "with", "plant", "state", *INPUTS, *answers}
    live = LivePlant(plant_for(plant, case).plant)
    lists = {key: case[key] for key in INPUTS & case.keys() - {"isolate"}}
    return live, state_of(live.plant, {"components": case.get("state", {})}, **lists)


@pytest.mark.parametrize("name", FAULTS)
def test_protection(name):
    """The `stuck` switches fail to trip."""
    plant, case = FAULTS[name]
    live, state = reported(plant, case, "stuck", "trips")
    after = live.protect(state, frozenset(case.get("stuck", ())))
    assert after.tripped == set(case["trips"])
    assert {after.position(live.plant, each) for each in after.tripped} <= {"off"}
    health = live.observe(after).health
    assert not health.suspect | health.unclosable


@pytest.mark.parametrize("name", TRIPS)
def test_suspicion(name):
    """`then` holds later reports, and the plant settles before each."""
    plant, case = TRIPS[name]
    live, state = reported(plant, case, "then", "suspect", "causes", "unclosable", "dead")
    for reports in case.get("then", ()):
        state = live.settle(state).updated(live.plant, read_state(live.plant, {"components": reports}))
    seen = live.observe(state)
    assert seen.suspect == set(case["suspect"])
    assert seen.health.unclosable == set(case.get("unclosable", ()))
    if "causes" in case:
        assert {trip.switch: sorted(trip.causes) for trip in seen.health.trips} == case["causes"]
    if "dead" in case:
        assert live.normally_running - seen.running == set(case["dead"])


@pytest.mark.parametrize("name", ISOLATIONS)
def test_isolation(name):
    plant, case = ISOLATIONS[name]
    live, state = reported(plant, case, "points", "unisolated", "check_valves")
    found = boundary(live.observe(state), case["isolate"].split(","))
    assert found.points == set(case["points"])
    assert found.unisolated == set(case.get("unisolated", ()))
    assert found.check_valves == set(case.get("check_valves", ()))
