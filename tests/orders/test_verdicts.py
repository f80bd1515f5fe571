"""The verdicts on people's own orders. The expected ones are model-labelled, from the rules."""

import pytest
import yaml

import lineup
from tests.planning.worked import INPUTS, worked_cases
from tests.support import CASES

ORDERS = worked_cases("x-orders")
EARTH = CASES / "permits" / "earth.yaml"
T1_OUT = "close AB_Q, open A_Q, open T1_Q, open A_D, open T1_D, close T1_E"


def verify(plant, steps, **options):
    return lineup.verify(plant, steps.split(", ") if steps else [], **options)


def refused(result):
    return {step.line: step.objections[0].rule for step in result.steps if not step.ok}


@pytest.mark.parametrize("name", ORDERS)
def test_worked_order(name):
    path, case = ORDERS[name]
    inputs = {key: case[key] for key in INPUTS & case.keys()}
    result = lineup.verify(path, case["steps"], state={"components": case.get("state", {})}, **inputs)
    assert list(refused(result)) == case["refused"]
    assert result.safe == (not case["refused"] and not result.dangers)


@pytest.mark.parametrize(
    ("steps", "options", "expected"),
    [
        (T1_OUT, {}, {}),
        (T1_OUT, {"locked": "T1_Q"}, {3: "locks"}),
        (T1_OUT.replace("open A_D, ", ""), {}, {5: "earths"}),
        (f"{T1_OUT}, close T1_D", {}, {7: "earths"}),
        ("close T1_S2, open T1_S1", {}, {}),
        ("open C_Q, close T1_S2", {}, {2: "duties"}),
        ("open T1_S1, close T1_S2", {}, {1: "duties", 2: "duties"}),
        ("close AB_Q", {"faulted": "MA", "protection": True}, {1: "faults"}),
        ("check T1_Q is open, open T1_D", {}, {1: "checks"}),
        ("open T1_D", {"state": {"components": {"T1_Q": {"position": "unknown"}}}}, {1: "duties"}),
        ("check T1_Q is open, open T1_D", {"state": {"components": {"T1_Q": {"position": "unknown"}}}}, {}),
    ],
)
def test_in_the_substation(steps, options, expected):
    assert refused(verify("substation", steps, **options)) == expected


def test_each_step_says_what_starts_and_stops_and_the_end_what_is_lost():
    result = verify("substation", "open A_Q, open F2, close AB_Q, open A_Q")
    assert [(step.starts, step.stops) for step in result.steps[:3]] == [
        ((), ("HOSPITAL", "TOWN")),
        ((), ()),
        (("HOSPITAL",), ()),
    ]
    assert "changes nothing" in result.steps[3].checks[0]
    assert (result.safe, result.lost) == (True, ("TOWN",))
    assert result.off_normal == {"A_Q": "off", "F2": "off", "AB_Q": "on"}


def test_a_starved_machine_is_held_against_one_step_only():
    result = verify("vessel", "close VF1, open QG1, start CP2")
    assert list(refused(result)) == [1]
    assert "machines" in [objection.rule for objection in result.steps[0].objections]
    assert "DG1" in result.steps[0].stops


def test_a_limit_below_the_least_is_refused():
    (step,) = verify(CASES / "loads" / "thruster.yaml", "limit THRUSTER 1").steps
    assert step.objections[0].rule == "limits"


@pytest.mark.parametrize(
    ("plant", "steps", "options", "danger"),
    [
        (EARTH, "open F", {"faulted": "CABLE"}, "Nothing parts the fault on CABLE from GRID."),
        (
            "bridge",
            "",
            {"failed": "G1", "state": {"components": {"TIE": {"position": "on"}}}},
            "feeds back into G1 through Q1.",
        ),
        (
            EARTH,
            "",
            {"state": {"components": {"ES": {"position": "on"}}}},
            "CABLE is not isolated from GRID.",
        ),
        (EARTH, "", {"inhibited": "LOAD"}, "Still supplied during an emergency shutdown: LOAD."),
        (EARTH, "Isolates: CABLE, open F", {}, "The isolation of CABLE is not complete at DS."),
        (EARTH, "Isolates: CABLE, open CB", {}, "The isolation of CABLE is not complete at DS and F."),
    ],
)
def test_a_danger_that_is_left_is_not_safe(plant, steps, options, danger):
    result = verify(plant, steps, **options)
    assert (result.safe, refused(result)) == (False, {})
    assert danger in " ".join(result.dangers)


def test_a_wider_isolation_will_do():
    steps = "Isolates: T1, open A_Q, open A_D, open T1_Q, open T1_S1"
    assert verify("substation", steps).safe


def test_a_refusal_on_the_way_back_makes_the_order_unsafe():
    result = verify(EARTH, "open CB, open DS, Way back, close CB, close DS")
    assert (result.safe, result.lost, refused(result), refused(result.way_back)) == (
        False,
        ("LOAD",),
        {},
        {5: "duties"},
    )


def test_a_motor_may_drop_out_with_its_board_and_must_then_be_started():
    wind_farm = CASES / "trials" / "wind-farm.yaml"
    result = verify(wind_farm, "open LV1, close LVT, start P1")
    assert result.safe
    assert "leave P1 without lv" in result.steps[0].checks[0]
    assert ["P1" in step.starts for step in result.steps] == [False, False, True]
    assert refused(verify(wind_farm, "open LV1, start P1")) == {2: "machines"}


def test_the_headline_says_what_an_allowed_order_costs():
    headline = str(verify("substation", "open T1_Q")).splitlines()[0]
    assert headline.endswith("no rule is broken. But it loses HOSPITAL and TOWN.")
    assert "But it interrupts HOSPITAL and TOWN." in str(verify("substation", "open T1_Q, close T1_Q"))
    assert "But it" not in str(verify("substation", T1_OUT))


def test_a_joint_is_live_from_beyond_whichever_way_its_links_point():
    hospital = yaml.safe_load((CASES / "trials" / "hospital.yaml").read_text())
    assert not refused(verify(hospital, "close BC_Q, open L1_Q"))
    back_in_parallel = "close BS_Q, open T1_LQ, close T1_LQ"
    assert "synchronise first" in verify(hospital, back_in_parallel).steps[2].checks[0]
    hospital["links"]["T1_LV"]["series"]["T1_LQ"] = {"switch": "breaker", "synchronises": False}
    assert refused(verify(hospital, back_in_parallel)) == {3: "synchronising"}


def test_a_battery_that_is_left_off_or_uncharged_is_warned_of():
    plant = CASES / "rules" / "mains-and-store.yaml"
    assert "CELLS is left disconnected" in verify(plant, "open QB").warnings[-1]
    assert "CELLS is left with nothing to charge it" in verify(plant, "open Q").warnings[-1]
    assert not verify(plant, "open FL").warnings


def test_a_set_that_is_stopped_on_load_gets_a_remark():
    plant = CASES / "rules" / "cooled-sets.yaml"
    assert verify(plant, "stop G1").steps[0].checks == ("It stops G1 on load: open Q1 first.",)
    assert not verify(plant, "open Q1, stop G1").steps[1].checks


def test_a_battery_that_still_feeds_its_board_is_not_isolated():
    plant = CASES / "rules" / "mains-and-store.yaml"
    assert not lineup.verify(plant, ["Isolates: CELLS", "open Q"]).isolated
    assert lineup.verify(plant, ["Isolates: CELLS", "open QB"]).isolated
