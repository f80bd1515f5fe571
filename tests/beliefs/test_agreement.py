"""Where a running signal and the model disagree, the element counts as stopped unless it is running up."""

import pytest

from lineup_advisor.simulation.state import LivePlant
from lineup_daemon.settings import Settings
from lineup_daemon.state.agreement import Agreement
from lineup_daemon.state.history import settle
from tests.daemon.bench import Bench

ALLOWED = 15
"""A step's 10 s, and the margin of 5."""
STOPPED = "Reported stopped though on and supplied, so taken as failed: "
RUNNING = "Reported running though off, failed or unsupplied, so taken as stopped: "


class Agreeing(Bench):
    """Takes each change as the daemon does. `overdue` have had their time to start already."""

    def __init__(self, **changes):
        self.agreement, self.overdue = None, set()
        super().__init__(Settings(chatter=None), **changes)
        self.live = LivePlant(self.plant)
        self.tracker.machines = self.live.machines
        self.agreement = Agreement(self.live, self.tracker, self.settings)
        self.commit()

    def commit(self):
        before, changes = self.state, super().commit()
        if self.agreement:
            self.agreement.allow_for_starts(before, changes, self.overdue)
            self.agreement.end_starts()
            self.tracker.settled(settle(self.live, self.state))
            alarms = self.agreement.alarms(self.live.observe(self.state).health.stalled)
            self.alarms = [text for text in alarms.values() if text]

    def black_out(self, *names):
        self.report("Q1", position="off")
        for name in names:
            self.report(name, running=False)
        self.wait(100)

    def after(self, seconds, name="L1"):
        self.wait(seconds)
        return name in self.state.running, self.alarms


@pytest.mark.parametrize(("changes", "allowed"), [({}, ALLOWED), ({"switch": "starter", "seconds": 60}, 90)])
def test_a_load_whose_supply_returns_has_a_steps_time_to_report_running(changes, allowed):
    bench = Agreeing(L1=changes)
    bench.black_out("L1")
    assert bench.after(0) == (False, [])
    bench.report("Q1", position="on")
    assert bench.after(allowed - 1) == (True, [])
    assert bench.after(1) == (False, [STOPPED + "L1"])
    bench.report("L1", running=True)
    assert bench.after(0) == bench.after(100) == (True, [])


def test_loads_that_feed_each_other_run_up_together():
    bench = Agreeing()
    bench.black_out("BUS1", "L1")
    bench.report("Q1", position="on")
    assert bench.after(ALLOWED - 1) == (True, [])
    assert bench.after(1) == (False, [STOPPED + "BUS1"])


def test_a_load_that_has_run_up_and_stops_again_has_no_more_time_to_start():
    bench = Agreeing()
    bench.black_out("L1")
    bench.report("Q1", position="on")
    bench.report("L1", running=True)
    bench.wait(5)
    bench.report("L1", running=False)
    assert bench.after(ALLOWED - 1) == (False, [])
    assert bench.after(1) == (False, [STOPPED + "L1"])


def test_a_load_that_stops_with_its_supply_on_stays_stopped_whatever_else_changes():
    bench = Agreeing()
    bench.report("L1", running=False)
    bench.report("Q2", locked=True)
    assert bench.after(ALLOWED - 1) == (False, [])
    assert bench.after(1) == (False, [STOPPED + "L1"])


@pytest.mark.parametrize("others", [(), ("L2",)])
def test_a_load_that_had_its_time_during_the_step_gets_none_after_it(others):
    bench = Agreeing()
    bench.report("Q2", position="off")
    bench.black_out("L1", *others)
    bench.overdue = {"L1"}
    bench.report("Q1", position="on")
    assert ("L1" in bench.state.running, bench.alarms) == (False, [STOPPED + "L1"])


def test_a_load_that_is_overdue_for_want_of_supply_raises_no_alarm_and_has_its_time_later():
    bench = Agreeing()
    bench.black_out("L1")
    bench.overdue = {"L1"}
    assert bench.after(0) == (False, [])
    bench.overdue = set()
    bench.report("Q1", position="on")
    assert bench.after(ALLOWED - 1) == (True, [])


def test_a_machine_that_is_reported_stopped_does_not_start_with_its_starter():
    bench = Agreeing(G1={"switch": "starter"})
    bench.report("G1", position="off", running=False)
    bench.report("G1", position="on")
    assert bench.after(0, "G1") == (False, [])
    assert bench.state.seen_stopped == {"G1"}


def test_a_load_that_is_reported_running_without_supply_counts_as_stopped():
    bench = Agreeing()
    for name in ("L1", "L2"):
        bench.report(name, running=True)
    bench.report("Q1", position="off")
    assert bench.after(ALLOWED - 1) == (False, [])
    assert bench.after(1) == (False, [RUNNING + "L1"])
    bench.report("Q1", position="on")
    assert bench.after(0) == (True, [])


def test_before_the_plant_has_first_settled_there_is_no_alarm():
    bench = Bench()
    assert not any(Agreement(LivePlant(bench.plant), bench.tracker, bench.settings).alarms(set()).values())
