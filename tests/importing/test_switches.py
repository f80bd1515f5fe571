"""The kind and normal position of each switch, and which cables are ties."""

import pytest

from tests.importing.checks import about, component, having, refusal, said

OFF = {"normally": "off"}
BREAKER, VALVE, STARTER = ({"switch": kind} for kind in ("breaker", "valve", "starter"))


def switching(result, name):
    keys = ("switch", "normally", "non_return", "last_resort")
    return {key: value for key, value in component(result, name).items() if key in keys}


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ("Power,,Open", BREAKER | OFF),
        ("Power,,Closed", {}),
        ("Water,,Closed", VALVE | OFF),
        ("Water,,Open", {}),
        ("Water,yes,Open", VALVE),
        ("Water,Check,Closed", {"non_return": True}),
        ("Water,SDNR,Closed", VALVE | OFF | {"non_return": True}),
        ("Power,ACB,Auto", BREAKER),
    ],
)
def test_a_cable_with_a_blank_switch_has_one_only_if_it_is_off(imported, cells, expected):
    result = imported("Tag,Source\nS,yes\nL\n", f"From,To,Medium,Switch,Status\nS,L,{cells}\n")
    assert switching(result, "S-L") == expected


def test_a_breakers_number_leads_the_label_of_its_cable(imported):
    result = imported("Cable,From,To,Breaker no,Description\nW,DG1,B,Q1,Incomer\nX,B,L,Q2\n")
    assert [component(result, name)["label"] for name in "WX"] == ["Q1, Incomer", "Q2"]


def test_an_actuator_with_no_switch_is_left_out(imported):
    result = imported("From,To,Actuator\nDG1,L,Motor\n")
    assert (having(result, "operated"), about(result.left_out, "'operated' where")) == ({}, "DG1-L")


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("ACB,,Open", BREAKER | OFF),
        ("Butterfly valve,,Closed", VALVE | OFF),
        ("VFD", {}),
        ("ATS,,Closed", BREAKER),
        ("Panel,,Auto", {}),
        ("Panel,,Off", BREAKER | OFF),
        ("Panel,,Open", BREAKER | OFF),
        ("Panel,,Closed", BREAKER),
        ("Panel,,Live", {}),
        ("Panel,,Open,Isolator", {"switch": "disconnector"} | OFF),
        ("Battery,,Standby", {}),
        ("Battery,,Open", BREAKER | OFF),
        ("UPS,,Standby", {}),
        ("UPS,,Open", BREAKER | OFF),
        ("Motor,,Standby", STARTER | OFF),
        ("Pump", STARTER),
        (",Pump", {}),
        (",Pump,Running", STARTER),
    ],
)
def test_equipment_gets_the_switch_that_its_type_and_position_need(imported, row, expected):
    result = imported(
        f"Tag,Type,Description,Status,Switch\nU,Utility\nL,Load\nX,{row}\n", "From,To\nU,X\nX,L\n"
    )
    assert switching(result, "X") == expected
    assert about(result.notes, "by a starter") == ("X" if "starter" in expected.values() else "")


@pytest.mark.parametrize(
    ("row", "expected"), [("ATS,Closed", {}), ("ATS,Open", BREAKER | OFF), ("ACB,Closed", BREAKER)]
)
def test_a_transfer_switch_is_the_switches_of_its_supplies_unless_it_is_open(imported, row, expected):
    result = imported(f"Tag,Type,Status\nU,Utility\nG,Genset\nX,{row}\nL,Load\n", "From,To\nU,X\nG,X\nX,L\n")
    assert switching(result, "X") == expected


def test_a_tank_that_is_off_is_shut_by_a_valve(imported):
    result = imported(
        "Tag,Type,Status\nT,Tank,Off\nG,Genset\nM,Motor\n", "From,To,Medium\nT,M,Oil\nG,M,Power\n"
    )
    assert switching(result, "T") == VALVE | OFF


@pytest.mark.parametrize(("feeder", "expected"), [("Closed", BREAKER | OFF), ("Open", {})])
def test_a_supply_that_is_off_needs_no_breaker_only_if_all_its_feeders_are_open(imported, feeder, expected):
    result = imported("Tag,Type,Status\nU,Utility,Off\n", f"From,To,Status\nU,L,{feeder}\nU,M,Open\n")
    assert switching(result, "U") == expected


def test_a_standby_transformer_is_held_off_by_its_open_breaker(imported):
    equipment = "Tag,Type,Status\nU,Utility\nT,Transformer,Standby\nL,Load\n"
    assert having(imported(equipment, "From,To,Status\nU,T,Closed\nT,L,Open\n"), "normally") == {"T-L": "off"}


@pytest.mark.parametrize(
    ("row", "cables", "expected"),
    [
        ("Genset", "X,L,Power,Open\nX,M,Power,Open", STARTER | OFF),
        ("Genset", "X,L,Power,Open\nX,M,Power,Closed", STARTER),
        ("Genset,None", "X,L,Power,Open", {}),
        ("Genset", "X,L,Steam,Closed", STARTER),
        ("Utility,Starter", "X,L,Power,Open", STARTER),
    ],
)
def test_a_generator_is_stopped_if_all_its_breakers_are_open(imported, row, cables, expected):
    equipment = f"Tag,Source,Type,Switch\nX,yes,{row}\nG,yes\nL\nM\n"
    assert switching(imported(equipment, f"From,To,Medium,Status\nG,M,Power\n{cables}\n"), "X") == expected


@pytest.mark.parametrize(("kind", "expected"), [("Check valve", {}), ("SDNR", VALVE)])
def test_a_check_valve_listed_as_equipment_makes_its_outlet_non_return(imported, kind, expected):
    result = imported(f"Tag,Type\nT,Tank\nX,{kind}\nL,Load\n", "From,To,Medium\nT,X,Oil\nX,L,Oil\n")
    assert (switching(result, "X"), having(result, "non_return")) == (expected, {"X-L": True})


def test_no_for_a_valve_with_no_stated_kind_is_refused(imported):
    assert "normally open" in refusal(imported, "From,To,Medium,Normally\nTank,L,Oil,NO\n")


def test_a_lock_and_a_blank_position_are_warnings_but_not_for_a_fuse_or_what_is_left_out(imported):
    cables = "No,From,To,Switch,Status\nA,DG1,X,CB,Locked closed\nB,X,L,Fuse\nC,X,M,CB\nD,X,N,CB,Locked out\n"
    questions = imported(cables).questions
    assert (about(questions, "as locked"), about(questions, "No normal position")) == ("A", "C")


@pytest.mark.parametrize(
    ("cells", "spare"),
    [
        ("Oil,Gate,Closed,yes", True),
        ("Oil,Starter,Off,yes", True),
        ("Oil,Gate,Open,yes", False),
        ("Oil,Gate,Closed,no", False),
        ("Power,ACB,Open,yes", False),
    ],
)
def test_only_a_two_way_pipe_that_is_shut_is_a_last_resort(imported, cells, spare):
    medium = cells.partition(",")[0]
    cables = f"From,To,Medium,Switch,Status,Two way\nS,A,{medium}\nA,B,{cells}\n"
    assert having(imported("Tag,Source\nS,yes\nA\nB\n", cables), "last_resort") == (
        {"A-B": True} if spare else {}
    )


@pytest.mark.parametrize(
    ("equipment", "cables"),
    [
        ("X,Motor,Bypass fan,Off", "From,To\nG,X"),
        ("X,Load", "From,To,Description,Status,Last resort\nG,X,Bypass,Open,no"),
        ("X,Load\nS,Shore supply", "From,To,Status\nG,X,Open\nS,X,Closed"),
        ("X,Load\nS,Panel,Shore services", "From,To,Status\nG,S,Closed\nS,X,Open"),
    ],
)
def test_a_word_alone_makes_no_last_resort(imported, equipment, cables):
    assert (
        having(imported(f"Tag,Type,Description,Status\nG,Genset\n{equipment}\n", cables), "last_resort") == {}
    )


@pytest.mark.parametrize("kinds", [("Pipe", "Gate"), ("SDNR", "Gate")])
def test_only_a_plain_check_valve_is_taken_to_be_in_series(imported, kinds):
    result = imported("Valve,From,To,Type\nV1,Tank,L,{}\nV2,Tank,L,{}\n".format(*kinds))
    assert about(result.questions, "full spare") == "V1 + V2"


BOARDS = "Tag,Type,Description\nG,Genset\nH,Genset\nA,Board\nB,Board\nC,Board\nD,Board\nL,Load\n"


@pytest.mark.parametrize(
    ("equipment", "cables", "ties"),
    [
        ("", "G,A\nH,B\nA,B", ["A-B"]),
        ("", "G,A\nH,B\nA,B,Diode", []),
        ("", "G,A\nA,B\nA,C\nB,C", ["B-C"]),
        ("", "G,A\nH,B\nA,C\nC,B", []),
        ("", "G,A\nA,B\nB,C\nA,D\nD,C\nC,L", []),
        ("", "G,A\nH,L\nA,L", []),
        ("X,Board,Tie board", "G,A\nA,X\nX,L", []),
        ("X,ACB,Feeder", "G,A\nA,X\nX,B", []),
        ("X,ACB,Coupler", "G,A\nA,X\nX,B", ["A-X", "X-B"]),
        ("X,Transformer", "G,A\nH,X\nA,X\nX,L", []),
        ("X,Board,Emergency 1\nY,Board,Emergency 2", "G,X\nH,Y\nX,Y", ["X-Y"]),
        ("X,Battery", "G,A\nA,X\nX,B\nA,B", ["A-B"]),
        ("X,UPS\nY,UPS", "G,A\nA,X\nX,Y\nY,X\nY,B\nA,B", []),
    ],
)
def test_a_tie_joins_boards_that_are_equally_near_a_supply_or_is_called_one(
    imported, equipment, cables, ties
):
    assert [*having(imported(f"{BOARDS}{equipment}\n", f"From,To,Switch\n{cables}\n"), "two_way")] == ties


def test_an_open_feeder_between_boards_may_be_a_tie_and_is_asked_about(imported):
    result = imported(BOARDS + "E,Board,Emergency\n", "From,To,Status\nG,A,Closed\nA,E,Open\nA,B,Closed\n")
    assert (about(result.questions, "Left one-way"), said(result.notes, "feed back")) == ("A-E", False)
