"""Every change of belief is told, and bad news as an alarm that stays until somebody has seen it."""

import pytest

from lineup_daemon.state.belief import Belief
from lineup_daemon.state.events import EventLog, happenings
from lineup_daemon.state.tracker import Change
from tests.daemon.bench import bridge

PLANT = bridge(G1={"switch": "starter"}, Q2={"switch": "fuse"})
WELL = Belief("ok", "on")
TRIPPED = {"tripped": True, "position": "off"}
UNASKED = {"opened_unasked": True, "position": "off"}


def told(name, old, new):
    change = Change(name, WELL._replace(**old), WELL._replace(**new))
    return [f"{severity}: {words}" for severity, words in happenings(PLANT, change)]


@pytest.mark.parametrize(
    ("news", "begins", "ends"),
    [
        ({"health": "failed"}, "alarm: failed", "info: healthy again"),
        ({"health": "faulted"}, "alarm: faulted", "info: healthy again"),
        ({"health": "unknown", "doubt": "silent"}, "warning: health unknown, silent", "info: healthy again"),
        ({"position": "unknown", "doubt": "why"}, "warning: position unknown, why", "info: closed"),
        ({"position": "off"}, "info: opened", "info: closed"),
        (UNASKED, "warning: opened unasked", "info: closed"),
        ({"tripped": True}, "alarm: tripped", "info: trip reset"),
        ({"inhibited": True}, "alarm: emergency shutdown", "info: emergency shutdown withdrawn"),
        ({"locked": True}, "info: locked", "info: no longer locked"),
        (
            {"chattering": True},
            "warning: signal chatters, so its cautious value is held",
            "info: signal is steady again",
        ),
        ({"doubt": "why"}, "warning: in doubt, why", None),
        ({"fault": "short"}, "warning: its fault is a short circuit", None),
        ({"fault": "leak"}, "warning: its fault is a leak", None),
        ({"trip_cause": "earth_fault"}, "warning: the cause of its trip is earth fault", None),
        ({"fault_passed": True}, "warning: its fault indicator saw a fault", None),
        ({"limit": 50.0}, "info: limit reported, 50", None),
    ],
)
def test_news_is_told_when_it_begins_and_ends_but_not_while_it_lasts(news, begins, ends):
    assert told("Q1", {}, news) == [begins]
    assert told("Q1", news, news) == []
    assert told("Q1", news, {}) == ([ends] if ends else [])


@pytest.mark.parametrize(
    ("name", "old", "new", "expected"),
    [
        ("Q1", {}, TRIPPED, ["alarm: tripped"]),
        ("Q1", TRIPPED, {}, ["info: trip reset", "info: closed"]),
        ("Q1", TRIPPED | {"position": "unknown"}, TRIPPED, ["info: opened"]),
        ("Q1", UNASKED | {"position": "unknown"}, UNASKED, ["info: opened"]),
        ("Q2", {}, {"position": "off"}, ["info: blown or drawn"]),
        ("G1", {"position": "off"}, {}, ["info: switched on"]),
        ("L1", {"limit": 50}, {"limit": 60}, []),
        ("L1", {}, {"running": True}, []),
        ("L1", {"reported": True}, {"running": True}, ["info: reported running"]),
        ("L1", {"running": True}, {"running": False}, ["info: reported stopped"]),
        ("L1", {"running": True}, {"running": True}, []),
        ("L1", {"running": True}, {}, []),
    ],
)
def test_a_change_is_told_in_the_words_of_its_device(name, old, new, expected):
    assert told(name, old, new) == expected


def test_more_than_eight_alike_make_one_event():
    names = list(PLANT.components)[:9]
    changes = [Change(name, WELL, WELL._replace(health="failed", doubt=name)) for name in names]
    few, many = EventLog(), EventLog()
    few.add_changes(PLANT, changes[:8])
    many.add_changes(PLANT, changes)
    assert [(each.component, each.text) for each in few.events.values()] == [
        (name, f"{name}: failed, {name}") for name in names[:8]
    ]
    assert [(each.severity, each.text) for each in many.events.values()] == [
        ("alarm", f"{', '.join(names[:7])} and 2 more: failed")
    ]


@pytest.mark.parametrize(
    ("info", "acknowledged", "gone"), [(7, 9, 7), (9, 7, 7), (0, 0, 1), (150, 0, 150), (151, 152, 1)]
)
def test_200_events_are_kept_and_unseen_alarms_go_last_but_for_the_newest_events(info, acknowledged, gone):
    log = EventLog()
    for number in range(1, 201):
        log.add("info" if number == info else "alarm", "text")
    log.acknowledge([acknowledged], "Anna")
    log.unsaved.clear()
    log.add("info", "one more")
    assert (set(range(1, 202)) - log.events.keys(), log.unsaved) == ({gone}, {gone, 201})


def test_the_first_to_acknowledge_an_event_is_named_and_numbers_go_on_after_a_restart():
    log = EventLog()
    for _ in range(3):
        log.add("alarm", "text")
    log = EventLog(reversed(log.events.values()))
    assert log.unshown
    log.unshown = False
    assert log.acknowledge([2, 2, 9], "Anna") == [2]
    assert (log.unshown, log.unsaved) == (True, {2})
    assert log.acknowledge([1, 2], "Ben") == [1]
    log.add("info", "text")
    assert [(each.id, each.acknowledged_by) for each in log.events.values()] == [
        (1, "Ben"),
        (2, "Anna"),
        (3, None),
        (4, None),
    ]
