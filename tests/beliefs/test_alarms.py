"""The alarms about priorities, redundancy, failed steps, sources and wear."""

from itertools import permutations
from types import SimpleNamespace

import pytest

from lineup_daemon.state import telemetry_alarms
from lineup_daemon.state.events import EventLog
from lineup_daemon.state.plant_alarms import PriorityAlarms, RedundancyAlarms, failed_steps_alarm
from lineup_daemon.state.usage import UsageMeter
from lineup_models.documents.advice import Advice, Redundancy
from lineup_models.documents.messages import Source
from tests.daemon.bench import NOW, Bench, bridge
from tests.daemon.ferry import FERRY, PLAIN_FERRY

STATUSES = "intact", "off_normal", "at_risk", "lost"
WEAR = {"hours": 100, "parameter": {"label": "Vibration", "danger": 5, "failure": 10}}


def raised(review, *arguments):
    log = EventLog()
    review(*arguments, log)
    return [f"{event.severity}: {event.text}" for event in log.events.values()]


def advice(down=(), lost=()):
    every = {"way", "HOTEL", "FAN"}
    return Advice.model_construct(met=every - {*lost}, lost=lost, met_now=every - {*down})


def test_a_priority_raises_an_alarm_when_it_goes_down_and_again_when_it_is_lost():
    alarms = PriorityAlarms()
    assert raised(alarms.review, FERRY, advice(["way"])) == ["alarm: Down until switched: way"]
    for casualty, down, lost, expected in [
        (True, ["way"], [], []),
        (True, ["way"], ["way"], ["alarm: Lost: way"]),
        (True, ["way"], ["way"], []),
        (
            True,
            ["way", "FAN", "HOTEL"],
            ["way", "FAN"],
            ["alarm: Lost: FAN", "alarm: Down until switched: HOTEL"],
        ),
        (False, ["FAN"], ["FAN"], ["info: Back: way and HOTEL"]),
        (False, ["FAN", "HOTEL"], ["FAN", "way"], []),  # A step has announced it, and the way is still there.
    ]:
        alarms.casualty |= casualty
        assert raised(alarms.review, FERRY, advice(down, lost)) == expected


def severities(alarms, status, plant=FERRY):
    redundancy = {"way": Redundancy(status=status, status_after=status)} if status else {}
    return [text.partition(":")[0] for text in raised(alarms.review, plant, redundancy)]


@pytest.mark.parametrize(("first", "then"), list(permutations(STATUSES, 2)))
def test_redundancy_that_gets_worse_is_an_alarm_and_at_first_only_if_one_failure_would_lose_it(first, then):
    alarms = RedundancyAlarms()
    assert severities(alarms, first) == (["alarm"] if first in ("at_risk", "lost") else [])
    assert severities(alarms, first) == []
    assert severities(alarms, then) == ["alarm" if STATUSES.index(then) > STATUSES.index(first) else "info"]


def test_redundancy_is_judged_afresh_after_a_mode_that_does_not_keep_it():
    alarms = RedundancyAlarms()
    severities(alarms, "at_risk")
    severities(alarms, None, PLAIN_FERRY)
    assert severities(alarms, "at_risk") == ["alarm"]


@pytest.mark.parametrize(
    ("failed", "words"),
    [
        ({"Q1": "on"}, "Q1 did not close. The order does without it "),
        (
            {"G1": "off", "G2": "start"},
            "G1 did not switch off and G2 did not start. The order does without them ",
        ),
    ],
)
def test_the_alarm_for_a_failed_step_says_what_the_device_did_not_do(failed, words):
    plant = bridge(G1={"switch": "starter"}, G2={"switch": "starter"})
    assert failed_steps_alarm(plant, failed).startswith(words)
    assert failed_steps_alarm(plant, {}) is None


class Watch:
    """The alarms about telemetry, on a clock that the test turns."""

    def __init__(self, monkeypatch):
        self.now, self.texts = 1000, {}
        monkeypatch.setattr(telemetry_alarms, "time", SimpleNamespace(monotonic=lambda: self.now))
        self.alarms = telemetry_alarms.TelemetryAlarms(self.texts.__setitem__)

    def review(self, seconds, sources, missing=None):
        self.now += seconds
        return self.alarms.review(lambda: tuple(sources), lambda: missing)

    @property
    def standing(self):
        return [text for text in self.texts.values() if text]


@pytest.fixture
def watch(monkeypatch):
    return Watch(monkeypatch)


def test_a_dead_source_raises_an_alarm_at_once_and_an_unheard_one_after_two_seconds(watch):
    sources = Source(name="a", state="dead", components=("G1", "G2")), Source(name="b", state="never_heard")
    dead = "The source a is dead, so G1 and G2 cannot be watched"
    assert (watch.review(0, sources, "missing"), watch.standing) == (True, [dead])
    assert (watch.review(2, sources, "missing"), watch.standing) == (False, [dead])
    watch.review(0.5, sources, "missing")
    assert watch.standing == [dead, "The source b has not been heard since the start", "missing"]
    assert (watch.review(1, [Source(name=name, state="alive") for name in "ab"]), watch.standing) == (
        True,
        [],
    )


@pytest.mark.parametrize(("dead", "alarms"), [(8, 8), (9, 1)])
def test_more_than_eight_dead_sources_make_one_alarm(watch, dead, alarms):
    watch.review(0, [Source(name=f"S{number}", state="dead") for number in range(dead)])
    assert len(watch.standing) == alarms


def test_five_hundred_sources_are_reviewed_once_a_second(watch):
    watch.review(0, [Source(name="a", state="alive")] * 500)
    assert [watch.review(0.5, []) for _ in range(2)] == [False, True]


def test_late_bad_news_raises_an_alarm_until_a_newer_report(watch):
    bench = Bench()
    for health, age, alarms in ("ok", 10, 0), ("failed", 20, 1), ("failed", 0, 0):
        watch.alarms.note(bench.report("G1", health=health, ts=NOW - age))
        assert ["Bad news of G1 came with an old time" in text for text in watch.standing] == [True] * alarms


@pytest.mark.parametrize(("known", "hours"), [(set(), 100), ({"G1"}, 0)])
def test_hours_count_on_from_the_plant_file_or_the_journal_while_the_component_runs(known, hours):
    bench = Bench(G1={"wear": WEAR})
    meter = UsageMeter(bench.tracker, known)
    for active in ({"G1", "G2"}, None, {"G2"}, None):
        bench.wait(1800)
        meter.count(active)
    assert [meter.usage()[name].hours for name in ("G1", "G2", "L1")] == [hours + 1, 1.5, 0]


def test_a_service_resets_the_counts_and_forgets_the_reading():
    bench = Bench(Q1={"wear": WEAR, "ideal": False, "mttf": 1e6})
    meter = UsageMeter(bench.tracker, set())
    meter.count({"Q1"})
    bench.report("Q1", position="off", parameter=6)
    bench.wait(3600)
    bench.tracker.measured = False
    meter.serviced("Q1")
    assert (bench.tracker.measured, bench.tracker.unsaved) == (True, {"Q1"})
    meter.count()
    assert vars(meter.usage()["Q1"]) == {"hours": 0, "switchings": 0, "parameter": None}


def test_wear_is_a_warning_in_the_danger_zone_and_an_alarm_past_the_limit_and_neighbours_raise_none():
    bench = Bench(G1={"wear": WEAR})
    meter = UsageMeter(bench.tracker, set())
    for reading, expected in [
        (1, []),
        (6, ["warning: G1: Vibration is in the danger zone, past 5"]),
        (7, []),
        (11, ["alarm: G1: Vibration is past the failure limit of 10"]),
        (1, ["info: G1: out of the danger zone"]),
    ]:
        bench.report("G1", parameter=reading)
        assert [text.partition(";")[0] for text in raised(meter.review)] == expected
    bench.report("G1", parameter=6)
    assert [meter.review(None) for _ in range(2)] == [True, False]
