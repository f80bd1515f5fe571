"""Loads are planned no lower than they are measured and stores no fuller, and stores run down with time."""

from dataclasses import replace

import pytest

from lineup_advisor.simulation.state import LivePlant
from lineup_daemon.state.dead_band import LoadBand, banded_charge
from lineup_daemon.state.history import Countdown, settle
from lineup_daemon.state.ledger import Reading
from lineup_models.documents.telemetry import PlantState, Report
from tests.beliefs.test_machines import Cooled
from tests.daemon.bench import NOW, Bench, bridge
from tests.daemon.test_tracker import Settling

LOAD = {"demand": {"power": 100}}


@pytest.mark.parametrize(
    ("readings", "figure"),
    [
        pytest.param({0: 80, 1: 84}, 84, id="within the figure"),
        pytest.param({0: 80, 1: 85}, 89.25, id="above it"),
        pytest.param({0: 80, 1: 60}, 84, id="eight bands below"),
        pytest.param({0: 80, 1: 59}, 61.95, id="further below"),
        pytest.param({0: 80, 1: 82, 9.5: 78}, 84, id="within the first window"),
        pytest.param({0: 80, 1: 82, 10: 78}, 86.1, id="the peak of the first window"),
        pytest.param({0: 80, 10: 78, 20: 78}, 84, id="a later window less than two bands below"),
        pytest.param({0: 80, 10: 70, 15: 76, 20: 70}, 79.8, id="a later window further below"),
        pytest.param({0: 40, 10: 37.5, 20: 37.5}, 42.5, id="a light load two bands below"),
        pytest.param({0: 80, 9: 20, 19: 20}, 22.5, id="a window starts afresh with a step"),
        pytest.param({0: 123.45}, 129.6, id="four digits"),
    ],
)
def test_the_figure_for_a_load_of_100_after_readings_at_these_seconds(readings, figure):
    band = LoadBand(100, 0.05, 0, 8)
    assert [band.take(reading, now) for now, reading in readings.items()][-1] == figure


def test_rounding_never_takes_the_figure_below_the_reading():
    assert LoadBand(100, 0, 0, 8).take(123.44, 0) == 123.44


@pytest.mark.parametrize(
    ("measured", "held", "planned"),
    [(0.5, 0.5, 0.5), (0.56, 0.5, 0.5), (0.561, 0.5, 0.561), (0.4567, 0.5, 0.4476), (0.01, 0, 0.01)],
)
def test_a_lower_charge_counts_at_once_and_a_higher_one_when_it_is_well_above(measured, held, planned):
    assert banded_charge(measured, held) == planned


@pytest.mark.parametrize(
    ("name", "reading", "unbanded", "figure"),
    [
        ("L1", 60, (), 84),
        ("L1", 59, (), 61.95),
        ("G1", 77, (), 84),
        ("G1", 76, (), 79.8),
        ("G1", 78, ("G1",), 81.9),
    ],
)
def test_a_sources_figure_falls_sooner_than_a_loads_and_at_once_during_a_step(
    name, reading, unbanded, figure
):
    bench = Bench(L1=LOAD, G1={"capacity": 100}, G2={"capacity": 100})
    bench.report(name, load=80)
    bench.tracker.unbanded = set(unbanded)
    bench.report(name, load=reading)
    assert bench[name].load == figure


@pytest.mark.parametrize(
    ("name", "changes", "figure"),
    [
        ("G1", {"G1": {"capacity": 100}}, 2.7),
        ("G1", {}, 0.21),
        ("L1", {}, 0.21),
        ("L1", {"L1": {"demand": {"power": 100}}}, 2.7),
    ],
)
def test_the_margin_of_a_light_load_goes_by_half_its_rating_if_it_has_one(name, changes, figure):
    bench = Bench(**changes)
    bench.report(name, load=0.2)
    assert bench[name].load == figure


def test_a_small_fall_is_followed_within_20_seconds_with_no_further_report():
    bench = Bench(L1=LOAD)
    for reading in (80, 70):
        bench.report("L1", load=reading)
    for _ in range(2):
        bench.wait(10)
    assert bench["L1"].load == 73.5


@pytest.mark.parametrize(("reading", "figure"), [(99, None), (100, 100)])
def test_a_doubtful_reading_counts_only_from_the_stated_demand_up(reading, figure):
    bench = Settling()
    bench.send("L1/load", reading)
    bench.report("L1", load=10)
    bench.send("L1/load", b"?")
    assert bench.load == figure


def test_a_low_reading_of_a_load_that_stands_is_not_used():
    bench = Settling()
    bench.report("Q1", position="off")
    bench.report("L1", load=1)
    assert bench.load is None


def test_a_reading_from_before_a_stop_is_not_used_however_high():
    bench = Settling()
    bench.report("L1", load=200)
    for name, report in ("Q1", {"position": "off"}), ("Q1", {"position": "on"}), ("L1", {"locked": True}):
        bench.report(name, **report)
    assert bench.load is None
    bench.report("L1", load=190)
    assert bench.load == 199.5


def test_a_high_reading_that_comes_with_the_supply_is_kept():
    bench = Settling()
    bench.report("Q1", position="off")
    bench.send("lineup/bridge/state", {"components": {"Q1": {"position": "on"}, "L1": {"load": 200}}})
    bench.report("L1", locked=True)
    assert bench.load == 210


@pytest.mark.parametrize(("reading", "figure"), [(52.5, 50), (53, 55.65)])
def test_a_reading_within_the_dead_band_of_its_limit_keeps_to_it(reading, figure):
    bench = Settling()
    bench.report("L1", load=reading, limit=50)
    assert bench.load == figure


def test_neither_a_repeated_limit_nor_another_key_changes_whether_a_reading_came_after_the_limit():
    bench = Settling()
    bench.report("L1", load=90)
    bench.report("L1", limit=50)
    bench.report("L1", locked=True)
    assert bench.load == 50
    bench.report("L1", load=90)
    bench.report("L1", limit=50, locked=False)
    assert bench.load == 94.5


def test_the_readings_themselves_can_be_planned_with_until_they_rise():
    bench = Settling()
    bench.report("L1", load=80)
    assert bench.tracker.exact_loads() == {"L1": 80}
    bench.tracker.hold_loads({"L1": 80})
    bench.report("L1", load=79)
    assert bench.load == 80
    bench.report("L1", load=81)
    assert bench.load == 85.05
    bench.report("L1", limit=50)
    assert bench.tracker.exact_loads() == {"L1": 50}
    bench.report("L1", load=0)
    assert bench.tracker.exact_loads() == {"L1": 0}


def test_a_lower_charge_counts_even_if_it_is_late_and_outlasts_a_restart_and_bad_quality():
    bench = Bench(G2={"endurance": 600})
    bench.report("G2", charge="?")
    assert not bench.state.charges
    bench.report("G2", charge=0.9, ts=NOW + 1)
    bench.report("G2", charge=0.5, ts=NOW - 30)
    assert bench.state.charges == {("G2", 0.49)}
    bench.report("G2", charge="?")
    bench.save(["G2"])
    bench.restart()
    assert bench.state.charges == {("G2", 0.5)}


@pytest.mark.parametrize(
    "again",
    [
        lambda bench: bench.report("G2", charge=0.9, ts=NOW),
        lambda bench: bench.report("G2", locked=True),
        lambda bench: bench.by_hand("G2", locked=True),
        lambda bench: bench.report("Q1", charge=0.9),
    ],
)
def test_only_a_new_reading_of_its_own_refills_a_store_that_has_been_counted_down(again):
    bench = Bench(G2={"endurance": 600})
    bench.report("G2", charge=0.9, ts=NOW)
    bench.tracker.state = replace(bench.state, charges=frozenset({("G2", 0.2)}))
    again(bench)
    assert bench.state.charges == {("G2", 0.2)}


def test_feedback_and_charges_can_be_kept_out_of_the_state_until_a_step_is_over():
    bench = Settling()
    tracker = bench.tracker
    bench.report("G1", position="off")
    for name, values in ("G1", {"position": "on"}), ("G2", {"charge": 0.5}), ("Q2", {"locked": True}):
        tracker.report(Reading(name, values, None))
    tracker.commit({"G1": {"position": "off"}}, charges=False)
    assert (bench.state.moved, bench.state.locked) == ({"G1"}, {"Q2"})
    assert not bench.state.restarted | bench.state.charges
    assert {name: belief.position for name, belief in tracker.withheld.items()} == {"G1": "on"}
    bench.commit()
    assert (bench.runs("G1"), bench.state.charges, tracker.withheld) == (True, {("G2", 0.5)}, {})


@pytest.mark.parametrize(("left", "due"), [(1, 1), (4, 2), (40, 10), (600, 30)])
def test_a_plant_on_borrowed_time_is_planned_again_every_2_to_30_seconds_and_when_that_ends(left, due):
    live = LivePlant(bridge(G2={"endurance": left}))
    state, countdown = settle(live, PlantState()), Countdown(live, NOW)
    assert [countdown.is_due(state, NOW + seconds) for seconds in (due - 0.5, due)] == [False, True]
    assert [countdown.has_run_out(state, NOW + seconds) for seconds in (left - 0.5, left)] == [False, True]
    half = state.updated(live.plant, {"G2": Report(charge=0.5)})
    assert countdown.has_run_out(half, NOW + left / 2)
    assert not countdown.is_due(PlantState(), NOW + 1000)
    assert not countdown.is_due(settle(live, PlantState(failed=frozenset({"G2"}))), NOW + 1000)


def test_a_store_drains_by_every_moment_since_it_was_last_counted_and_not_while_the_clock_goes_back():
    live = LivePlant(bridge(G2={"endurance": 100}))
    state, countdown = settle(live, PlantState(charges=frozenset({("G2", 0.5)}))), Countdown(live, NOW)
    for seconds, charge in (0.5, 0.495), (10, 0.4), (5, 0.4):
        state = countdown.advanced(state, state, NOW + seconds)
        assert dict(state.charges) == {"G2": pytest.approx(charge)}


def test_a_plant_with_no_history_has_borrowed_no_time():
    live, state = LivePlant(bridge(G2={"endurance": 100})), PlantState(charges=frozenset({("G2", 0.5)}))
    assert Countdown(live, NOW).advanced(state, state, NOW + 10) == state


def test_only_a_store_has_a_charge_and_one_that_is_unknown_stays():
    bench = Bench(G2={"endurance": 600})
    for name in ("G1", "G2"):
        bench.report(name, charge=0.5)
    bench.tracker.report(Reading("G2", {"charge": "unknown"}, None))
    bench.commit()
    assert bench.state.charges == {("G2", 0.5)}


def test_a_reading_that_comes_while_the_plant_is_settling_is_kept():
    bench = Settling()
    bench.tracker.report(Reading("L1", {"load": 200}, None))
    bench.tracker.settled(bench.state)
    bench.commit()
    assert bench.load == 210


def test_a_doubtful_reading_is_set_against_the_largest_stated_demand():
    bench = Cooled()
    for load in (50, "?"):
        bench.report("L", load=load)
    assert not bench.state.loads


def test_a_late_report_does_not_refill_a_store_that_has_been_counted_down():
    bench = Settling()
    bench.report("G2", charge=0.9, ts=NOW)
    countdown = Countdown(bench.live, NOW)
    bench.wait(420)  # Of the 600 s that it lasts.
    bench.tracker.state = countdown.advanced(bench.state, bench.state, bench.now)
    bench.report("G2", charge=0.95, ts=NOW - 30)
    assert dict(bench.state.charges)["G2"] == pytest.approx(0.2)
