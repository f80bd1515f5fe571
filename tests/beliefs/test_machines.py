"""A machine that has stopped runs again only on word from after its stop."""

import pytest

from lineup_daemon.state.agreement import Agreement
from lineup_daemon.state.ledger import Reading
from lineup_models.plant.model import Plant
from tests.daemon.bench import NOW, Bench
from tests.daemon.test_tracker import Settling

_COOLED = Plant.model_validate(
    {
        "name": "bridge",
        "resources": {"power": {"unit": "kW"}, "water": {}},
        "elements": {
            "SEA": {"source": "water"},
            "G": {"source": "power", "switch": "starter", "restarts": False},
            "L": {"demand": {"power": 100, "water": 10}},
        },
        "links": {
            "V": {"from": "SEA", "to": "G", "resource": "water", "switch": "valve"},
            "W": {"from": "SEA", "to": "L", "resource": "water"},
            "Q": {"from": "G", "to": "L", "resource": "power"},
        },
        "goals": {"served": "L"},
    }
)


class Cooled(Settling):
    """The machine G needs water through V, and L needs both power and water."""

    def restart(self):
        self.plant = _COOLED
        super().restart()


@pytest.mark.parametrize(
    ("others", "stopped"),
    [
        ([(NOW - 40, False)], NOW - 40),
        ([(NOW - 40, False), (NOW - 50, False), (None, False)], NOW - 40),
        ([(NOW - 40, True)], NOW - 60),
    ],
)
def test_a_stop_is_dated_by_the_latest_live_report_that_came_with_it(others, stopped):
    bench = Settling()
    bench.tracker.report(Reading("G1", {"health": "failed"}, NOW - 60))
    for ts, retained in others:
        bench.tracker.report(Reading("Q2", {}, ts), retained)
    bench.commit()
    bench.report("G1", health="ok")
    for ts in (stopped, stopped + 1):
        bench.report("G1", position="on", ts=ts)
        assert bench.runs("G1") == (ts > stopped)


@pytest.mark.parametrize("running", [False, True])
def test_an_on_from_before_the_stop_changes_no_running_signal(running):
    bench = Settling()
    bench.report("G1", running=running)
    bench.report("G1", health="failed")
    bench.report("G1", position="on", ts=NOW - 60)
    bench.report("G1", locked=True)
    assert bench["G1"].running is running


def test_a_running_signal_from_before_the_stop_is_not_taken_up():
    bench = Settling()
    bench.stop_g1()
    bench.report("G1", running=True, ts=NOW - 60)
    assert (bench.runs("G1"), bench["G1"].running) == (False, None)


def test_a_running_signal_that_goes_from_stopped_to_running_is_a_start_whatever_its_clock():
    bench = Settling()
    bench.stop_g1()
    bench.report("G1", running=False, ts=NOW - 90)
    bench.report("G1", running=True, ts=NOW - 80)
    assert bench.runs("G1")


def test_a_persons_word_that_it_stands_outlasts_a_starter_that_stays_on_or_is_named_with_it():
    bench = Settling()
    bench.report("G1", position="on")
    bench.by_hand("G1", running=False)
    bench.report("G1", position="on")
    assert (bench.runs("G1"), bench["G1"].running) == (False, False)
    bench.by_hand("G1", running=False, position="on")
    assert (bench.runs("G1"), bench["G1"].running) == (False, False)


def test_a_retained_on_starts_a_machine_that_has_never_stopped():
    bench = Bench(G1={"switch": "starter", "normally": "off"})
    bench.tracker.machines = {"G1"}
    bench.report("G1", retained=True, position="on")
    assert bench.state.restarted == {"G1"}


def test_a_standby_that_did_not_start_has_not_opened_unasked():
    bench = Bench(G1={"switch": "starter", "normally": "off"})
    bench.report("G1", position="on")
    bench.tracker.fail_step("G1", "start")
    bench.commit()
    assert (bench["G1"].position, bench["G1"].opened_unasked) == ("off", False)


def test_a_machine_does_not_run_up_when_its_cooling_returns():
    bench = Cooled()
    agreement = Agreement(bench.live, bench.tracker, bench.settings)
    bench.report("V", position="off")
    bench.report("G", running=False)
    before = bench.state
    agreement.allow_for_starts(before, bench.report("V", position="on"), set())
    assert (bench.runs("G"), bench.state.seen_stopped) == (False, {"G"})
