"""Which rows are aims of the plant, and in which tier."""

import pytest

from tests.importing.checks import about, refusal, said


def tiers(result):
    return result.document["priorities"]


@pytest.mark.parametrize(
    ("row", "wanted"),
    [
        ("Genset,,Emergency", False),
        ("Genset,,1", False),
        (",Generator,Emergency", False),
        (",Generator,1", True),
        ("Transformer,,1", False),
        ("Board,,1", True),
    ],
)
def test_a_source_or_transformer_does_not_run_for_its_own_sake(imported, row, wanted):
    supply = "" if "Gen" in row else "G"
    result = imported(f"Tag,Fed from,Type,Description,Tier\nG,,Genset\nX,{supply},{row}\nL,G & X\n")
    assert tiers(result) == ([["X"], ["L"]] if wanted else [["L"]])
    assert about(result.left_out, "The priority of") == ("" if wanted else "X")


def test_a_pump_or_a_transformer_with_no_cables_out_keeps_its_priority(imported):
    equipment = "Tag,Type,Tier\nG,Genset\nP,Pump,1\nT,Transformer,2\nM,Motor,3\n"
    assert tiers(imported(equipment, "From,To,Medium\nG,P,Power\nG,T,Power\nP,M,Oil\n")) == [
        ["P"],
        ["T"],
        ["M"],
    ]


def test_words_and_numbers_cannot_be_put_in_one_order(imported):
    rows = "Tag,Fed from,Tier\nL,DG1,1\nM,DG1,Vital\n"
    assert '--word "vital=1"' in refusal(imported, rows)


@pytest.mark.parametrize(
    ("cells", "goals", "note"),
    [
        (("Low", "Vital"), ["vital", "low"], "vital, low"),
        (("Low", "Low"), ["low"], ""),
        (("2", "1"), ["priority_1", "priority_2"], ""),
        (("1", ""), ["priority_1", "other_loads"], "priority_1, other_loads"),
        (("", ""), ["all_loads"], ""),
    ],
)
def test_each_tier_is_a_goal_and_their_order_is_told_unless_numbers_show_it(imported, cells, goals, note):
    result = imported("Tag,Fed from,Tier\nL,DG1,{}\nM,DG1,{}\n".format(*cells))
    assert ([*result.document["goals"]], about(result.notes, "Tiers")) == (goals, note)
    assert said(result.notes, "No row has a priority") == (goals == ["all_loads"])
    assert not said(result.questions, "the other way")


def test_a_load_with_no_priority_is_a_warning_but_a_pump_that_serves_another_is_not(imported):
    equipment = "Tag,Type,Tier\nG,Genset\nL,Load,1\nP,Pump\nQ,Pump\nH,Heater\nK,Load\n"
    cables = "From,To,Medium,Status\nG,L\nG,P\nG,Q\nG,H\nP,H,Oil\nH,L,Oil\nG,K,,Open\n"
    result = imported(equipment, cables)
    assert (about(result.questions, "first to be shed"), about(result.questions, "never put on")) == (
        "Q and H",
        "K",
    )
    assert tiers(result) == [["L"], ["P", "Q", "H"]]


def test_what_draws_or_ends_a_chain_is_a_load_but_a_source_or_an_outlet_is_not(imported):
    equipment = "Tag,Type,Demand: oil\nT,Tank,1\nC,Cooler,5\nF,Filter\nM,Motor\nD,Drain\n"
    assert tiers(imported(equipment, "From,To,Medium\nT,C,Oil\nC,F,Oil\nF,M,Oil\nF,D,Oil\n")) == [["C", "M"]]


def test_machines_that_serve_the_same_equipment_share_a_goal_whatever_they_are_called(imported):
    equipment = "Tag,Type,Description,Status\nG,Genset\nP,Pump,Feed,Duty\nQ,Pump,Jockey,Standby\n"
    result = imported(equipment, "From,To,Medium\nG,P\nG,Q\nP,M,Oil\nQ,M,Oil\n")
    assert result.document["goals"]["P_or_Q"] == "P or Q"


def test_a_standby_that_its_breaker_holds_off_shares_its_duty_machines_goal(imported):
    equipment = (
        "Tag,Type,Description,Status,Tier\nG,Genset\nA,Panel,Radar 1,Duty,1\nB,Panel,Radar 2,Standby,1\n"
    )
    assert tiers(imported(equipment, "From,To,Status\nG,A,Closed\nG,B,Open\n")) == [["A_or_B"]]


def test_a_standby_with_no_duty_machine_is_a_warning(imported):
    result = imported("Tag,Fed from,Status\nL,DG1\nM,DG1\nP,DG1,Standby\n")
    assert (tiers(result), about(result.questions, "Normally stopped")) == ([["L", "M"]], "P")


def test_two_duty_fans_and_a_standby_are_any_two_of_three_while_two_run(imported):
    rows = "Tag,Description,Fed from,Sea (kW),DP (kW),Port (kW)\n"
    document = imported(rows + "A,Fan 1,DG1,5,5,5\nB,Fan 2,DG1,5,5,0\nC,Fan 3,DG1,0,0,0\n").document
    assert document["goals"]["2_of_A_to_C"] == "atleast(2, A, B, C)"
    assert [mode["priorities"] for mode in document["modes"].values()] == [[["2_of_A_to_C"]]] * 2 + [[["A"]]]


def test_like_machines_that_all_run_are_each_wanted(imported):
    assert tiers(imported("Tag,Description,Fed from\nA,Fan 1,DG1\nB,Fan 2,DG1\n")) == [["A", "B"]]


def test_every_row_of_a_list_with_no_cables_is_wanted(imported):
    assert tiers(imported("Tag\nA\nB\n")) == [["A", "B"]]
