"""What one component's signals add up to, and what each report means for the others."""

import time

import pytest

from lineup_daemon.ingest.caution import is_bad_news
from lineup_daemon.settings import Settings
from lineup_daemon.state.ledger import Reading, steady_time
from lineup_daemon.state.record import MODE
from lineup_models.plant.model import Plant
from tests.daemon.bench import NOW, Bench
from tests.daemon.test_tracker import Settling

GATEWAY = {"name": "gw", "topic": "will", "components": ["G1", "Q1"]}


def mapped(name, *keys, senders="a", **others):
    """Each key comes on the topic `<sender>/<key>`, as `v` with the time `ts`."""
    entry = {"component": name, "field": "v", "ts_field": "ts"}
    mapping = [entry | {"topic": f"{own}/{key}", "sets": key} for own in senders for key in keys]
    return Settings(mapping=mapping, **others)


def zoned(**changes):
    bench = Bench(**changes)
    zones = {"port": ["L1", "G1"], "aft": ["L1"]}
    bench.plant = Plant.model_validate(bench.plant.model_dump(exclude_unset=True) | {"zones": zones})
    bench.restart()
    return bench


def test_a_component_that_was_never_reported_is_assumed_to_be_healthy_and_as_normal():
    bench = Bench()
    for name, position in ("Q1", "on"), ("TIE", "off"), ("L1", None):
        assert {key: value for key, value in bench[name]._asdict().items() if value} == {"health": "ok"} | (
            {"position": position} if position else {}
        )
    assert not bench.state.reported


@pytest.mark.parametrize(
    ("name", "report", "expected"),
    [
        ("G2", {"running": True}, {"position": "on"}),
        ("G2", {"running": False}, {"position": "off"}),
        ("G2", {"running": True, "position": "off"}, {"position": "off"}),
        ("L1", {"running": True}, {"position": None, "running": True}),
        ("Q1", {"running": False}, {"running": None}),
        ("L1", {"health": "unknown", "fault": "short"}, {"health": "unknown", "fault": None}),
        ("Q1", {"trip_cause": "overload"}, {"trip_cause": None}),
        ("L1", {"inhibited": True}, {"inhibited": True, "health": "ok"}),
        ("L1", {"inhibited": False}, {"inhibited": False}),
        ("L1", {"inhibited": "?"}, {"inhibited": False, "health": "unknown"}),
        ("L1", {"load": "?"}, {"health": "ok", "doubt": None}),
        ("L1", {}, {"reported": True}),
        ("L1", {"health": "?"}, {"reported": True}),
    ],
)
def test_one_report(name, report, expected):
    bench = Bench(G2={"switch": "starter", "normally": "off"})
    bench.report(name, **report)
    assert {key: getattr(bench[name], key) for key in expected} == expected


def test_silence_and_a_dead_gateway_are_given_as_the_reason_and_nothing_is_seen_to_run():
    gateways = [GATEWAY, GATEWAY | {"name": "other", "topic": "other"}]
    bench = Bench(Settings(gateways=gateways), L1={"max_age": 10})
    bench.report("L1", running=True)
    bench.wait(11)
    for topic in ("other", "will"):
        bench.send(topic, b"offline")
    assert (bench["L1"].doubt, bench["G1"].doubt) == ("silent for more than 10 s", "no good value from gw")
    assert not bench.state.seen_running


def test_a_closed_breaker_behind_a_gateway_that_has_come_back_is_of_unknown_health_until_it_is_reported():
    bench = Bench(Settings(gateways=[GATEWAY]))
    bench.report("Q1", position="on")
    for word in (b"offline", b"online"):
        bench.send("will", word)
    bench.restart()
    assert (bench["Q1"].health, bench["Q1"].position, bench["G1"].health) == ("unknown", "on", "ok")
    bench.report("Q1", position="on")
    assert bench["Q1"].health == "ok"


def test_a_dead_gateway_outlasts_a_restart_but_not_its_removal_from_the_settings():
    bench = Bench(Settings(gateways=[GATEWAY]))
    bench.send("will", b"offline")
    bench.restart()
    assert bench.state.unknown == {"G1", "Q1"}
    bench.restart(Settings())
    assert not bench.state.unknown


def test_a_dead_gateway_puts_no_report_by_hand_and_no_trip_in_doubt():
    bench = Bench(mapped("Q1", "tripped", gateways=[GATEWAY]), G1={"switch": "starter"})
    bench.by_hand("G1", position="off")
    bench.send("a/tripped", {"v": True})
    bench.send("will", b"offline")
    assert (bench["G1"].position, bench["Q1"].position) == ("off", "off")
    bench.by_hand("G1", locked=True)
    assert bench["G1"].health == "unknown"
    bench.by_hand("G1", health="ok")
    assert (bench["G1"].health, bench["G1"].position, bench["G1"].locked) == ("ok", "off", True)


@pytest.mark.parametrize(
    ("key", "values", "doubt"),
    [
        ("health", ("ok", "failed"), "its signals disagree on health: ok by "),
        ("health", ("failed", "failed"), None),
        ("fault", ("none", "leak"), None),
        ("inhibited", (0, 1), None),
    ],
)
def test_signals_that_disagree_are_named_unless_each_has_its_own_fault_or_shutdown(key, values, doubt):
    bench = Bench(mapped("L1", key, senders="ab"))
    for own, value in zip("ab", values, strict=True):
        bench.send(f"{own}/{key}", {"v": value})
    assert bench["L1"].doubt.startswith(doubt) if doubt else not bench["L1"].doubt


@pytest.mark.parametrize(
    ("first", "then", "retained", "late", "how"),
    [
        ("ok", "failed", False, True, "a report with an old time"),
        ("ok", "failed", True, False, "a retained report that may be old"),
        ("failed", "ok", False, False, "a report with an old time"),
        ("ok", "ok", False, False, None),
    ],
)
def test_a_report_out_of_order_is_a_doubt_and_late_if_it_is_live_bad_news(first, then, retained, late, how):
    bench = Bench(mapped("G1", "health"))
    bench.send("a/health", {"v": first})
    bench.report("G1", health=first, ts=NOW)
    bench.report("G1", retained, health=then, ts=NOW - 30)
    assert bench["G1"].late == late
    assert bench["G1"].doubt == (how and f"its health was {first}, and {how} says {then}")
    assert bench.drops.counts["late"] == (first != then and not retained)


@pytest.mark.parametrize(
    ("report", "position", "locked"),
    [
        ({"position": "on"}, "off", True),
        ({"position": "unknown"}, "unknown", True),
        ({"position": "on", "running": True}, "on", False),
    ],
)
def test_a_machine_that_did_not_start_counts_as_off_and_locked_until_it_runs(report, position, locked):
    bench = Bench(G1={"switch": "starter"})
    bench.tracker.tag("Q1", "ETO")
    bench.tracker.fail_step("G1", "start")
    bench.report("G1", **report)
    assert (bench["G1"].position, bench["G1"].locked) == (position, locked)
    assert bench.tracker.failed_steps() == ({"G1": "start"} if locked else {})


def test_a_breaker_that_opens_after_its_step_has_failed_is_free_and_did_not_open_unasked():
    bench = Bench()
    bench.tracker.fail_step("Q1", "off")
    bench.commit()
    assert bench.state.locked == {"Q1"}
    bench.report("Q1", position="off")
    assert not bench.state.locked | bench.state.opened_unasked


@pytest.mark.parametrize("then", [{"tripped": True}, {"position": "unknown"}])
def test_a_switch_has_opened_unasked_only_while_it_is_off_with_no_trip(then):
    bench = Bench()
    bench.report("Q1", position="off")
    assert bench.state.opened_unasked == {"Q1"}
    bench.report("Q1", **then)
    assert not bench.state.opened_unasked


def test_a_trip_contact_that_drops_leaves_its_switch_off_and_that_is_no_surprise():
    bench = Bench(mapped("Q1", "tripped"))
    for tripped in (True, False):
        bench.send("a/tripped", {"v": tripped})
    assert (bench["Q1"].position, bench["Q1"].tripped, bench["Q1"].opened_unasked) == ("off", False, False)
    assert bench.tracker.records["Q1"].switchings == 1


def test_a_trip_outlasts_a_first_on_that_may_be_older():
    bench = Bench(mapped("Q1", "tripped", "position"))
    bench.send("a/tripped", {"v": True}, retained=True)
    bench.send("a/position", {"v": "on"}, retained=True)
    assert (bench["Q1"].tripped, bench["Q1"].position) == (True, "unknown")


def test_a_trip_is_not_ended_by_the_on_in_its_own_report_in_either_order():
    for report in ({"tripped": True, "position": "on"}, {"position": "on", "tripped": True}):
        bench = Bench()
        for values in ({"position": "off"}, report):
            bench.tracker.report(Reading("Q1", values, None, "a sender"))
        bench.commit()
        assert bench.state.tripped == bench.state.position_unknown == {"Q1"}


def test_closing_by_hand_ends_a_trip_and_a_reset_leaves_the_other_trips_sections():
    bench = Settling()
    for name in ("Q1", "Q2"):
        bench.report(name, tripped=True)
    bench.tracker.reset_trip("Q1")
    bench.commit()
    assert [name for name, _ in bench.state.sections] == [*bench.state.tripped] == ["Q2"]
    bench.by_hand("Q2", position="on")
    assert (bench["Q2"].position, bench.state.tripped) == ("on", set())


def test_a_fault_indicator_holds_only_while_a_trip_stands_and_may_then_see_the_next_fault():
    bench = Settling()
    for passed in (True, False):
        bench.report("Q2", fault_passed=passed)
        bench.wait(1)
        assert bench["Q2"].fault_passed is passed
    bench.report("Q1", tripped=True)
    for name, passed in ("Q2", True), ("Q2", False), ("TIE", False):
        bench.report(name, fault_passed=passed)
    bench.report("TIE", fault_passed=True, locked=True)
    bench.report("TIE", locked=False)
    bench.wait(1)
    assert (bench.state.fault_passed, bench.state.locked) == ({"Q2", "TIE"}, set())
    bench.report("Q1", tripped=False)
    bench.report("Q1", tripped=True)
    assert not bench.state.fault_passed
    bench.report("Q2", fault_passed=True)
    assert bench.state.fault_passed == {"Q2"}


def test_only_its_own_sender_or_a_person_ends_a_kind_of_fault():
    bench = Bench(mapped("L1", "health"))
    bench.report("L1", fault="leak")
    bench.send("a/health", {"v": "ok"})
    bench.report("L1", health="faulted", locked=True)
    assert bench.state.leaks == {"L1"}
    bench.by_hand("L1", health="failed")
    bench.by_hand("L1", health="faulted")
    assert (bench.state.faulted, bench.state.leaks) == ({"L1"}, set())


@pytest.mark.parametrize(
    ("key", "before", "by_hand", "then", "retained", "ts", "believed"),
    [
        ("health", "ok", "faulted", "ok", False, None, "faulted"),
        ("health", "ok", "faulted", "failed", False, None, "faulted"),
        ("health", "unknown", "faulted", "ok", False, None, "faulted"),
        ("health", "failed", "faulted", "ok", False, None, "ok"),
        ("health", "failed", "faulted", "ok", True, NOW + 1, "ok"),
        ("health", None, "faulted", "ok", True, None, "faulted"),
        ("position", "unknown", "off", "on", False, None, "on"),
    ],
)
def test_a_report_by_hand_holds_until_a_signal_changes_to_a_good_value(
    key, before, by_hand, then, retained, ts, believed
):
    bench = Bench()
    bench.report("Q1", **{key: before})
    bench.by_hand("Q1", **{key: by_hand})
    bench.report("Q1", retained, ts=ts, **{key: then})
    bench.restart()
    assert getattr(bench["Q1"], key) == believed


def test_a_shutdown_by_hand_outlasts_every_signal_and_its_withdrawal_does_not():
    bench = Bench()
    bench.by_hand("L1", inhibited=True)
    for inhibited in (True, False):
        bench.report("L1", inhibited=inhibited)
    assert bench["L1"].inhibited
    bench.by_hand("L1", inhibited=False)
    bench.report("L1", inhibited=False)
    assert (bench["L1"].inhibited, bench.tracker.records["L1"].by_hand()) == (False, {})


def test_a_word_on_a_zone_overrules_that_zones_report_and_no_other_shutdown():
    bench = zoned()
    for zone in ("port", "aft"):
        bench.report(zone, inhibited=True)
    for zone, inhibited, expected, by_hand in [
        ("port", False, {"L1"}, {}),
        ("aft", False, set(), {}),
        ("aft", True, {"L1"}, {"inhibited": True}),
    ]:
        bench.tracker.inhibit_by_hand(zone, inhibited)
        bench.commit()
        bench.restart()
        assert (bench.state.inhibited, bench.tracker.records["L1"].by_hand()) == (expected, by_hand)


@pytest.mark.parametrize(
    ("report", "retained", "alive"),
    [
        ({}, False, True),
        ({"health": "ok", "ts": NOW}, False, True),
        ({"health": "ok", "ts": NOW}, True, False),
        ({"health": "ok", "ts": NOW + 9}, True, True),
        ({"health": "ok", "ts": NOW - 9}, False, False),
        ({"locked": False, "ts": 7}, True, False),
        ({"inhibited": False}, False, False),
        ({"load": "?"}, False, False),
    ],
)
def test_what_is_a_sign_of_life(report, retained, alive):
    bench = Bench(G1={"max_age": 10})
    bench.report("G1", health="ok", ts=NOW)
    bench.wait(10)
    assert bench["G1"].health == "ok"
    bench.report("G1", retained, **report)
    bench.wait(1)
    assert bench["G1"].health == ("ok" if alive else "unknown")


def test_a_retained_report_is_as_old_as_its_time_but_takes_no_later_sign_of_life_back():
    bench = Bench(G1={"max_age": 10}, G2={"max_age": 10}, L1={"max_age": 10})
    bench.report("G2")
    for name, age in ("G1", 11), ("G2", 11), ("L1", 10):
        bench.report(name, retained=True, ts=NOW - age)
    assert bench.state.unknown == {"G1"}


@pytest.mark.parametrize(("back", "unknown"), [(2, set()), (3, {"G1"})])
def test_after_a_restart_with_the_clock_set_back_a_watched_component_is_silent_until_it_is_heard(
    back, unknown
):
    bench = Bench(G1={"max_age": 10})
    for name in ("G1", "G2"):
        bench.report(name, health="ok")
    bench.now -= back
    bench.restart()
    assert bench.state.unknown == unknown
    bench.report("G1")
    assert not bench.state.unknown
    bench.wait(11)
    assert bench.state.unknown == {"G1"}


def test_a_component_is_assumed_until_each_signal_that_is_named_for_it_has_come_or_been_given_by_hand():
    bench = Bench(mapped("G1", "health", "running"))
    tracker = bench.tracker
    bench.send("a/health", {"v": "ok"})
    bench.send("a/running", {"v": "?"})
    assert [tracker.awaits("G1", key) for key in (None, "health", "running")] == [True, False, True]
    assert not bench.state.reported
    bench.by_hand("G1", running=True)
    assert bench.state.reported == {"G1"}


def test_whether_the_plant_has_any_running_signal():
    assert Bench(mapped("G1", "running")).tracker.hears_running()
    assert not Bench(mapped("G1", "health")).tracker.hears_running()
    for running in (True, False):
        bench = Bench()
        for name, values in ("G1", {"running": running}), ("G2", {"health": "ok"}):
            bench.tracker.report(Reading(name, values, None))
        assert bench.tracker.hears_running()
        bench.commit()
        assert bench.tracker.hears_running()


@pytest.mark.parametrize(
    ("first", "then", "saved"),
    [
        ({"health": "ok"}, {"health": "ok"}, False),
        ({"health": "failed"}, {"health": "failed"}, True),
        ({"health": "failed"}, {"health": "failed", "ts": NOW}, False),
        ({"health": "failed"}, {"health": "ok", "ts": NOW - 1}, True),
        ({"health": "failed"}, {"locked": False}, True),
        ({"load": 1}, {"load": 2}, False),
    ],
)
def test_news_and_the_time_of_bad_news_are_saved_at_once_and_the_rest_can_wait(first, then, saved):
    bench = Bench()
    bench.tracker.report(Reading("G1", first, NOW))
    bench.commit()
    values = {key: value for key, value in then.items() if key != "ts"}
    bench.tracker.report(Reading("G1", values, then.get("ts", NOW + 1)))
    assert bench.tracker.unsaved == ({"G1"} if saved else set())


def test_consoles_are_to_be_shown_a_new_figure_a_switching_or_a_report_by_hand():
    bench = Bench()
    for act, shown in [
        (lambda: bench.report("Q1", locked=True), False),
        (lambda: bench.report("Q1", parameter=1), True),
        (lambda: bench.report("Q1", parameter=1), False),
        (lambda: bench.report("Q1", position="off"), True),
        (lambda: bench.by_hand("Q1", parameter=2), True),
    ]:
        act()
        assert bench.tracker.measured == shown
        bench.tracker.measured = False


def test_what_is_said_of_the_mode_is_saved_and_is_no_belief():
    bench = Bench()
    bench.tracker.report(Reading(MODE, {"mode": "port"}, None, "a sender"))
    assert bench.tracker.unsaved == {MODE}
    assert bench.commit() == []


@pytest.mark.parametrize("key", ["position", "load", "trip_cause"])
def test_a_key_with_no_worse_value_is_bad_news_only_when_it_is_unknown(key):
    assert [is_bad_news(key, value) for value in (None, "off", "unknown")] == [False, False, True]


def test_the_daemons_clock_tells_the_time_of_day_and_does_not_jump_with_it(monkeypatch):
    now = time.time()
    monkeypatch.setattr(time, "time", lambda: 0)
    assert steady_time() == pytest.approx(now, abs=3600)


def test_an_off_that_follows_a_trip_does_not_end_it():
    bench = Bench(mapped("Q1", "tripped", "position"))
    for key, value in ("position", "on"), ("tripped", True), ("position", "off"):
        bench.send(f"a/{key}", {"v": value})
    assert bench.state.tripped == {"Q1"}


def test_a_trip_ends_when_a_changed_plant_has_no_such_switch():
    bench = Bench(G1={"switch": "starter"})
    bench.report("G1", tripped=True)
    bench.plant = Bench().plant
    bench.restart()
    assert not bench.state.tripped


def test_a_fault_indicator_that_is_ahead_of_its_trip_outlasts_a_restart():
    bench = Settling()
    bench.report("Q2", fault_passed=True)
    bench.restart()
    bench.report("Q1", tripped=True)
    assert bench.state.fault_passed == {"Q2"}


def test_a_first_move_by_hand_is_a_switching():
    bench = Bench()
    bench.by_hand("Q1", position="off")
    assert bench.tracker.records["Q1"].switchings == 1


@pytest.mark.parametrize(
    ("key", "values", "chatters"),
    [
        ("locked", [0, 1] * 3 + [0], True),
        ("locked", [0, 1] * 3, False),
        ("locked", [0] * 9, False),
        ("parameter", range(9), False),
    ],
)
def test_only_six_changes_of_a_word_are_chatter(key, values, chatters):
    bench = Bench()
    for value in values:
        bench.report("Q1", **{key: value})
    bench.report("Q1", health="ok")
    assert bench["Q1"].chattering == chatters


@pytest.mark.parametrize("ts", [None, 7])
def test_a_retained_report_with_no_time_of_day_is_a_sign_of_life_only_before_any_silence(ts):
    bench = Bench(G1={"max_age": 10}, G2={"max_age": 10})
    bench.wait(8)
    bench.report("G1", retained=True, ts=ts)
    bench.wait(8)
    bench.report("G2", retained=True, ts=ts)
    assert bench.state.unknown == {"G2"}


def test_a_silence_that_an_old_report_brings_to_light_counts_and_is_saved_once():
    bench = Bench(G1={"max_age": 10})
    bench.report("G1")
    bench.now += 11
    bench.report("G1", retained=True, ts=NOW)
    assert bench.state.unknown == {"G1"}
    bench.tracker.tick()
    assert not bench.tracker.unsaved


def test_a_restart_doubts_no_unchanged_signal_and_names_a_position_that_is_no_longer_mapped():
    bench = Bench(mapped("Q1", "position", "locked", "health"))
    for key, value in ("position", "on"), ("locked", False), ("health", "failed"):
        bench.send(f"a/{key}", {"v": value})
    bench.by_hand("Q1", health="ok")
    bench.restart()
    assert (bench["Q1"].health, bench["Q1"].position, bench["Q1"].doubt) == ("ok", "on", None)
    bench.restart(Settings())
    assert [text.partition("; ")[2] for text in bench.told] == ["it had position on"]


def test_a_breaker_whose_trip_is_reset_has_not_opened_unasked():
    bench = Settling()
    bench.report("Q1", tripped=True)
    bench.report("Q1", tripped=False)
    assert not bench.state.opened_unasked
