"""Consoles are shown each component as it is believed to be."""

from dataclasses import replace
from types import SimpleNamespace

import pytest

from lineup_advisor.reliability.wear.live import WearWarning
from lineup_daemon.state.permits import Permits
from lineup_daemon.state.view import view_of
from tests.beliefs.test_machines import Cooled
from tests.beliefs.test_permits import permit
from tests.daemon.test_tracker import Settling


def view(bench, state=None, warnings=None, **options):
    state = state or bench.state
    return view_of(state, bench.live.observe(state), bench.tracker, warnings or {}, **options)


@pytest.mark.parametrize(
    ("reports", "name", "expected"),
    [
        (
            {},
            "G1",
            {"condition": "running", "position": "on", "assumed": True, "switchings": 0, "fault": None},
        ),
        ({}, "L1", {"position": None, "switchings": None, "load": 100, "charge": None, "lacks": ()}),
        ({}, "Q1", {"condition": "running", "locked": False, "tripped": False, "inhibited": False}),
        (
            {},
            "TIE",
            {"condition": "standby", "position": "off", "dead": False, "suspect": False, "tag": None},
        ),
        ({}, "L2", {"unit": None}),
        ({"L1": {"health": "failed"}}, "L1", {"condition": "failed", "health": "failed", "assumed": False}),
        ({"L1": {"fault": "short"}}, "L1", {"condition": "faulted", "fault": "short"}),
        ({"L1": {"fault": "leak"}}, "L1", {"condition": "faulted", "fault": "leak"}),
        ({"L1": {"fault": "short"}}, "BUS1", {"dead": True}),
        ({"Q1": {"position": "off"}}, "L1", {"condition": "stopped", "lacks": ("power",)}),
        ({"Q1": {"position": "off"}}, "F1", {"condition": "stopped", "lacks": ()}),
        ({"Q1": {"position": "off"}, "L1": {"health": "failed"}}, "L1", {"lacks": ()}),
        ({"Q1": {"position": "moving"}}, "Q1", {"position": "unknown"}),
        ({"Q1": {"tripped": 1, "trip_cause": "overload"}}, "Q1", {"tripped": True, "trip_cause": "overload"}),
        ({"Q1": {"tripped": True}}, "BUS1", {"suspect": True}),
        ({"Q1": {"locked": True}}, "Q1", {"locked": True}),
        ({"L1": {"inhibited": True}}, "L1", {"inhibited": True}),
        ({"L1": {"load": 20.126, "limit": 50}}, "L1", {"load": 20.13, "limit": 50}),
        ({"G2": {"charge": 0.1234}}, "G2", {"charge": 0.123}),
    ],
)
def test_what_is_reported_is_shown(reports, name, expected):
    bench = Settling()
    bench.send("lineup/bridge/state", {"components": reports})
    shown = view(bench).components[name]
    assert {key: getattr(shown, key) for key in expected} == expected


def test_a_what_if_shows_the_load_that_it_plans_with_and_not_the_meter():
    bench = Settling()
    bench.report("L1", load=80)
    assert [view(bench, state).components["L1"].load for state in (bench.state, replace(bench.state))] == [
        80,
        84,
    ]


@pytest.mark.parametrize(
    ("report", "held", "shown"),
    [({"position": "off"}, {"position": "on"}, "off"), ({"locked": True}, {"locked": False}, "on")],
)
def test_the_position_of_a_step_in_progress_is_shown_before_it_is_planned_with(report, held, shown):
    bench = Settling()
    bench.tracker.report_by_hand("Q1", report)
    bench.tracker.commit({"Q1": held})
    assert view(bench).components["Q1"].position == shown


def test_every_tag_is_shown_and_every_report_by_hand_that_still_counts():
    bench = Settling()
    bench.tracker.tag("Q1", "ETO")
    bench.tracker.set_permits(Permits().issuing(permit("7", "Q1")))
    bench.report("Q1", health="ok")
    bench.by_hand("Q1", position="off", inhibited=False)
    shown = view(bench).components["Q1"]
    assert (shown.tag, shown.own_tag, shown.permits) == ("ETO; permit 7", "ETO", ("7",))
    assert shown.by_hand == {"position": "off", "inhibited": "false"}


def test_hours_and_wear_are_shown_and_a_neighbours_wear_as_such():
    bench = Settling()
    bench.tracker.records["G1"].hours = 1.234
    shown = view(
        bench, warnings={"G1": WearWarning("danger", "worn"), "G2": WearWarning("neighbour", "near")}
    )
    assert shown.components["G1"].hours == 1.23
    wear = [
        (shown.components[name].wear_warning, shown.components[name].wear_nearby)
        for name in ("G1", "G2", "L1")
    ]
    assert wear == [("worn", False), ("near", True), (None, False)]


def test_the_view_names_the_written_order_that_is_followed():
    bench = Settling()
    plain = view(bench)
    assert (plain.seq, plain.planning, plain.following) == (0, False, None)
    work = SimpleNamespace(to_mode=None, followed=SimpleNamespace(title="Order 12"))
    assert view(bench, work=work).following == "Order 12"


def test_the_meter_of_a_load_that_stands_is_not_shown():
    bench = Settling()
    bench.report("Q1", position="off")
    bench.report("L1", load=200)
    assert not view(bench).components["L1"].load


def test_a_machine_that_has_stopped_is_shown_with_what_it_lacks_and_a_load_with_its_unit():
    bench = Cooled()
    assert view(bench).components["L"].unit == "kW"
    bench.report("V", position="off")
    assert view(bench).components["G"].lacks == ("water",)
