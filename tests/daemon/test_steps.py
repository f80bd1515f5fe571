"""Signals as a real plant sends them, one at a time: bursts, steps in progress, and steps that fail."""

import pytest

from lineup.files import load_plant
from lineup_advisor.compiled import CompiledPlant
from lineup_daemon.advice.burst import Burst
from lineup_daemon.journal.replay import replay
from tests.daemon.closed_loop import FAULTS, Episode
from tests.daemon.rig import moves
from tests.daemon.watch import Watch

VESSEL, SHIP = load_plant("vessel"), load_plant("ship")
FAILED, OK = {"health": "failed"}, {"health": "ok"}
ON, OFF, TRAVELLING = {"position": "on"}, {"position": "off"}, {"position": "travelling"}
RUNS, STANDS = {"running": True}, {"running": False}
# The vessel's `seconds`, plus half of that or 5 s.
DIESEL, PUMP, BREAKER = 20 + 10, 8 + 5, 5 + 5


@pytest.fixture
async def vessel(rig, mosquitto, tmp_path):
    return await Watch.of(rig, mosquitto.broker, VESSEL, journal=tmp_path / "journal")


async def lose_dg1(watch, until):
    await watch.signals(("DG2", OFF | STANDS), ("DG1", FAILED), ("QG1", OFF))
    await watch.settle()
    assert watch.order[0] == ("DG2", "on")
    if until != "DG2":
        await watch.signals(("DG2", ON), ("DG2", RUNS))
        await watch.follow_until(until)


async def test_a_start_waits_for_its_running_signal_and_then_is_done_without(vessel):
    await lose_dg1(vessel, until="DG2")
    await vessel.wait(3600)
    assert (await vessel.progress("DG2"), await vessel.alarms()) == ("due", "")
    await vessel.wait(0)
    seq = vessel.advice["seq"]
    await vessel.signals(("DG2", ON))
    await vessel.wait(DIESEL - 1)
    assert (vessel.since(seq), await vessel.progress("DG2")) == ([], "in_progress")
    assert not (await vessel.published("status"))["planning"]

    await vessel.wait(1.1)
    assert "DG2 did not start" in await vessel.alarms()
    assert vessel.order and not {("DG2", "on"), ("QG2", "on")} & set(vessel.order)
    assert "BT1" not in vessel.advice["met_now"]

    await vessel.ask("retry", component="DG2")
    assert (await vessel.progress("DG2"), vessel.advice["met_now"].count("BT1")) == ("in_progress", 0)
    await vessel.signals(("DG2", RUNS))
    await vessel.wait(3)
    assert (await vessel.published("view"))["components"]["DG2"]["condition"] == "running"
    assert not await vessel.alarms()


async def test_a_step_keeps_its_time_through_a_reload(vessel):
    await lose_dg1(vessel, until="QG2")
    await vessel.signals(("QG2", TRAVELLING))
    await vessel.wait(BREAKER - 2)
    await vessel.service.reload(CompiledPlant(VESSEL))
    await vessel.wait(1)
    assert (await vessel.progress("QG2"), await vessel.alarms()) == ("in_progress", "")
    await vessel.wait(1.1)
    assert "QG2 did not close" in await vessel.alarms()


async def test_a_breaker_that_falls_back_is_gone_round_across_a_restart_until_it_is_tried_again(
    vessel, rig, mosquitto, tmp_path
):
    await lose_dg1(vessel, until="QG2")
    assert "no step on QG2" in (await vessel.ask("retry", component="QG2"))["error"]
    seq = vessel.advice["seq"]
    await vessel.signals(("QG2", TRAVELLING))
    assert (await vessel.published("view"))["components"]["QG2"]["position"] == "unknown"
    await vessel.signals(("QG2", OFF))
    assert not vessel.since(seq)
    await vessel.wait(5.1)
    assert ("QG2 did not close" in await vessel.alarms(), await vessel.progress("QG2")) == (True, "failed")

    await vessel.service.__aexit__(None)
    await vessel.client.send("lineup/vessel/handover", b"", retain=True)
    again = await Watch.of(rig, mosquitto.broker, VESSEL, journal=tmp_path / "journal")
    assert again.order and ("QG2", "on") not in again.order
    await again.ask("retry", component="QG2")
    await again.wait(0)
    assert (("QG2", "on") in again.order, await again.alarms()) == (True, "")
    await again.service.__aexit__(None)
    assert "differs" not in {entry.verdict for entry in replay(tmp_path / "journal", 0, 1e12, check=True)}


@pytest.mark.parametrize("board_first", [False, True])
async def test_a_steps_consequences_get_the_same_margin(vessel, board_first):
    await vessel.signals(("MSB_P", RUNS))
    await lose_dg1(vessel, until="QG2")
    await vessel.signals(("MSB_P", STANDS))
    seq, order = vessel.advice["seq"], vessel.order
    first, second = [("QG2", ON), ("MSB_P", RUNS)][:: -1 if board_first else 1]
    await vessel.signals(first)
    await vessel.wait(1.5)
    assert not vessel.since(seq)
    await vessel.signals(second)
    assert [(moves(each), each["provisional"]) for each in vessel.since(seq)] == [(order[1:], False)]
    assert ("BT1" in vessel.advice["met_now"], await vessel.progress("QG2")) == (True, "confirmed")


async def test_a_board_that_stays_dead_after_its_step_is_not_counted_as_live(vessel):
    await lose_dg1(vessel, until="QG2")
    seq = vessel.advice["seq"]
    await vessel.signals(("MSB_P", STANDS), ("QG2", ON))
    await vessel.wait(15.1)
    assert not any("BT1" in advice["met_now"] for advice in vessel.since(seq))
    assert "taken as failed: MSB_P" in await vessel.alarms()


async def test_a_start_without_a_signal_of_its_own_waits_for_its_board(vessel):
    await vessel.signals(("QG2", ON), ("DG1", FAILED), ("QG1", OFF), ("MSB_P", STANDS))
    await vessel.settle()
    await vessel.follow_until("DG2")
    await vessel.signals(("DG2", ON))
    await vessel.signals(*[("QG2", ON)] * (("QG2", "on") in vessel.order))
    assert "BT1" not in vessel.advice["met_now"]
    await vessel.signals(("MSB_P", RUNS))
    assert "BT1" in vessel.advice["met_now"]


async def test_a_pump_is_starting_for_its_time_whoever_starts_it(vessel):
    await vessel.signals(("CP4", OFF | STANDS), ("CP3", FAILED), ("CP4", ON))
    for _ in range(PUMP - 1):
        await vessel.wait(1)
    await vessel.signals(("CP4", RUNS))
    assert not any(("VX_CW", "on") in moves(advice) for advice in vessel.since(0))
    assert not vessel.advice["provisional"] and not vessel.advice["borrowed_now"]


async def test_a_pump_that_loses_its_supply_as_it_starts_has_not_failed(vessel):
    await vessel.signals(("CP4", OFF | STANDS), ("CP3", FAILED))
    await vessel.settle()
    await vessel.signals(("CP4", ON), ("DG4", FAILED))
    await vessel.wait(PUMP + 1)
    assert "CP4" not in await vessel.alarms()


async def test_a_load_whose_supply_returns_unasked_has_its_time_to_run_up(vessel):
    await vessel.signals(("QBT1", OFF), ("BT1", STANDS))
    await vessel.ask("tag_out", component="QBT1")
    await vessel.settle()
    await vessel.signals(("QBT1", ON))
    await vessel.wait(14)
    assert ("BT1" in vessel.advice["lost"], await vessel.alarms()) == (False, "")
    await vessel.wait(1.1)
    assert "BT1" in vessel.advice["lost"] and "taken as failed: BT1" in await vessel.alarms()


async def test_a_second_casualty_does_not_wait_for_a_step_and_no_order_counts_on_that(vessel):
    await lose_dg1(vessel, until="QG2")
    await vessel.signals(("QG2", TRAVELLING), ("BT2", FAILED))
    assert vessel.advice["provisional"] and "BT2" in vessel.advice["lost"]
    assert vessel.live.tracker.state.position_unknown == {"QG2"}
    await vessel.wait(BREAKER)
    assert "QG2 did not close" in await vessel.alarms()


async def test_a_casualty_is_provisional_until_its_signals_are_quiet(vessel):
    seq = vessel.advice["seq"]
    await vessel.signals(("DG1", STANDS), ("QG1", {"tripped": True}), ("DG1", FAILED))
    await vessel.wait(1.9)
    assert len(vessel.since(seq)) >= 3 and all(advice["provisional"] for advice in vessel.since(seq))
    assert (await vessel.published("status"))["planning"] and (await vessel.published("view"))["planning"]
    assert "Down until" not in await vessel.events()
    await vessel.wait(0.2)
    assert (vessel.advice["provisional"], vessel.order[0]) == (False, ("DG2", "on"))
    assert not (await vessel.published("status"))["planning"]

    await vessel.signals(("BT2", FAILED))
    await vessel.settle()
    events = (await vessel.published("events"))["events"]
    alarms = [event["text"] for event in events if event["severity"] == "alarm" and not event["component"]]
    assert alarms[0].startswith("Down until switched: Bow thruster 1")
    assert alarms[1:] == ["Lost: Bow thruster 2", "Down until switched: position"]


def test_signals_that_never_end_hold_an_order_back_for_three_settling_times_and_no_more():
    burst, waits = Burst(2), []
    for second in (*range(12), 15):
        burst.ends(second)
        burst.note(second, surprising=True)
        waits.append(burst.active)
    assert waits == [True] * 6 + [False] * 6 + [True]


async def test_a_repair_does_not_unexplain_a_trip_even_across_a_restart(vessel, rig, mosquitto, tmp_path):
    await vessel.signals(("DG1", FAILED), ("QG1", {"tripped": True}), ("DG2", ON | RUNS), ("QG2", ON))
    await vessel.signals(("DG1", OK))
    await vessel.service.__aexit__(None)
    await vessel.client.send("lineup/vessel/handover", b"", retain=True)
    again = await Watch.of(rig, mosquitto.broker, VESSEL, journal=tmp_path / "journal")
    await again.signals(("QG1", {"tripped": False}))
    await again.ask("restore")
    await again.settle()
    assert not any(advice["suspect"] for advice in vessel.since(0))
    assert again.order.index(("QG1", "on")) < again.order.index(("QG2", "off"))
    assert {name for step in again.advice["steps"] for name in step["interrupts"] + step["sheds"]} <= {"DG2"}


async def test_a_machine_that_is_measured_to_run_is_not_latched_as_stopped(vessel):
    await vessel.signals(("DG1", RUNS), ("TANK_P", FAILED))
    await vessel.wait(DIESEL / 2)
    assert ("BT1" in vessel.advice["met_now"], await vessel.alarms()) == (False, "")
    await vessel.wait(DIESEL)
    assert "taken as stopped: DG1" in await vessel.alarms()
    await vessel.signals(("TANK_P", OK))
    await vessel.settle()
    assert ("BT1" in vessel.advice["met_now"], vessel.order, await vessel.alarms()) == (True, [], "")


async def test_a_valve_that_travels_on_the_way_back_is_a_step_in_progress(rig, mosquitto):
    ship = await Watch.of(rig, mosquitto.broker, SHIP)
    await ship.signals(("VG3", ON))
    await ship.ask("restore")
    await ship.signals(("VG3", TRAVELLING))
    await ship.settle()
    assert (ship.order, await ship.progress("VG3")) == ([("VG3", "off")], "in_progress")
    await ship.signals(("VG3", OFF))
    await ship.wait(0)
    events = await ship.events()
    assert "Back to normal" in events and "unasked" not in events and "cannot go back" not in events

    await ship.signals(("NAV", {"load": -0.4}), ("DG1", {"load": 1900}))
    view = await ship.published("view")
    assert (view["components"]["NAV"]["load"], view["components"]["DG1"]["load"]) == (0, 1900)
    assert view["overloaded"] and view["components"]["DG1"]["loading"] >= 1900 / 1400
    assert ship.advice["provisional"] and ship.order


async def test_a_sources_load_is_what_it_sends(vessel):
    await vessel.signals(("DG1", {"load": 1500}), ("DG4", {"load": 2090}))
    view = await vessel.published("view")
    assert (vessel.order, view.get("overloaded"), view["components"]["DG1"]["load"]) == ([], None, 1500)
    assert view["components"]["DG4"]["loading"] == 1


async def test_an_overload_does_not_wait_for_a_step(vessel):
    await vessel.signals(("DG4", {"load": 1500}))
    await vessel.ask("isolate", isolate=["BT2"])
    await vessel.follow_until("QBT2")
    await vessel.signals(("QBT2", TRAVELLING), ("DG4", {"load": 1600}))
    assert (await vessel.progress("QBT2"), vessel.advice["purpose"]) == ("in_progress", "isolate")
    await vessel.signals(("DG4", {"load": 2600}))
    assert (vessel.advice["provisional"], vessel.advice["purpose"]) == (True, "casualty")


async def test_the_meter_of_a_source_that_has_stood_is_feedback_of_the_step_that_loads_it(rig, mosquitto):
    centre = await Watch.of(rig, mosquitto.broker, load_plant("data-centre"))
    await centre.signals(("GRID_B", {"load": 656}), ("GRID_B", FAILED), ("GRID_B", {"load": 0}))
    await centre.settle()
    await centre.follow_until()
    await centre.signals(("GRID_B", OK))
    await centre.settle()
    await centre.ask("restore")
    await centre.follow_until("ATS_BN")
    await centre.signals(("ATS_BN", TRAVELLING), ("GRID_B", {"load": 656}))
    assert centre.order == [("ATS_BN", "on"), ("GEN_B", "off")]
    await centre.signals(("ATS_BN", ON))
    assert centre.order == [("GEN_B", "off")]


@pytest.mark.parametrize(("plant", "seed"), [("ship", 49), ("ring", 28)])
async def test_the_rest_of_an_order_stands_though_meters_read_close_to_a_rating(rig, mosquitto, plant, seed):
    episode = Episode(load_plant(plant), seed)
    await episode.play(rig, mosquitto.broker)
    assert not [line for line in episode.story if line.startswith("!!")]


@pytest.mark.parametrize(("plant", "seed"), [("vessel", 0), ("ship", 1), ("data-centre", 0), ("ring", 1)])
async def test_an_operator_who_follows_the_orders_comes_to_no_harm(rig, mosquitto, plant, seed):
    episode = Episode(load_plant(plant), seed, failures=0.15)
    counts = await episode.play(rig, mosquitto.broker)
    assert counts["steps"] and not any(counts[kind] for kind in FAULTS), "\n".join(episode.story)
