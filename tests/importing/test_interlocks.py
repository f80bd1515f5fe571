"""Interlocks that the lists state, and those of changeovers."""

import pytest

from tests.importing.checks import about, component, having, interlocks, refusal, supplies

SETS = "No,From,To,Breaker,Interlock\nF,B,L,MCB\n"


def sets_on_one_board(*cells):
    return SETS + "".join(f'Q{number},G{number},B,ACB,"{cell}"\n' for number, cell in enumerate(cells, 1))


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["one of three"] * 3, [(1, "Q1", "Q2", "Q3")]),
        (["three out of four"] * 4, [(3, "Q1", "Q2", "Q3", "Q4")]),
        (["1", "1", "2", "2"], [(1, "Q1", "Q2"), (1, "Q3", "Q4")]),
        (["N", "N", "No", "No"], [(1, "Q1", "Q2")]),
        (["K", "K", "0", "0"], [(1, "Q1", "Q2")]),
        (["Q1", "Q1", "Q1"], [(1, "Q1", "Q2", "Q3")]),
        (["B", "B", ""], [(1, "Q1", "Q2")]),
    ],
)
def test_a_cell_gives_a_count_a_group_or_no_interlock(imported, cells, expected):
    assert interlocks(imported(sets_on_one_board(*cells))) == expected


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        (["1", "1", "0"], "does not say with what"),
        (["0 of 2"] * 2, "does not fit"),
        (["2 of 2"] * 2, "does not fit"),
        (["K1", ""], "no other row"),
    ],
)
def test_an_interlock_that_would_bar_nothing_or_everything_is_refused(imported, cells, words):
    assert words in refusal(imported, sets_on_one_board(*cells))


def test_a_numbered_group_is_not_the_breaker_with_that_number(imported):
    rows = "Cable,From,To,Breaker no,Interlock\nA,G1,B,7,5\nC,G2,B,8,5\nF,B,L,5\n"
    assert interlocks(imported(rows)) == [(1, "A", "C")]


def test_a_breaker_number_that_two_boards_use_is_refused_but_an_id_settles_it(imported):
    rows = "Cable,From,To,Breaker no,Interlock\nA,G1,B,Q1,{}\nC,G2,B,Q2\nD,B,DB,C\nE,DB,L,Q2\n"
    assert "'Q2' is on C and E" in refusal(imported, rows.format("Q2"))
    assert interlocks(imported(rows.format("C"))) == [(1, "A", "C")]


def main_tie_main(*rows):
    """Each row is the tag, position and interlock of an incomer, the tie, the other incomer, or a feeder."""
    ends = {"Q1": "G1,A", "QT": "A,B", "Q2": "G2,B", "F": "B,M"}
    listed = [f"{ends.pop(row.partition(',')[0])},ACB,{row}\n" for row in rows]
    return "From,To,Breaker,Cable,Status,Interlock\n" + "".join(listed) + "A,L\n"


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (("Q1,Closed,K", "QT,Open,K", "Q2,Closed,K"), [(2, "Q1", "Q2", "QT")]),
        (("QT,Open,K", "Q1,Closed,K", "Q2,Closed,K"), [(2, "Q1", "Q2", "QT")]),
        (("Q1,Closed,K", "Q2,Open,K", "QT,Open,K"), [(1, "Q1", "Q2", "QT")]),
    ],
)
def test_a_group_allows_two_only_if_two_incomers_and_their_tie_are_run_so(imported, rows, expected):
    assert interlocks(imported(main_tie_main(*rows))) == expected


def test_a_fourth_switch_makes_a_group_one_of_four(imported):
    rows = main_tie_main("Q1,Closed,K", "QT,Open,K", "Q2,Closed,K") + "G3,A,ACB,Q3,Open,K\n"
    assert interlocks(imported(rows)) == [(1, "Q1", "Q2", "Q3", "QT")]


def test_switches_listed_as_equipment_are_not_taken_for_incomers_and_a_tie(imported):
    rows = "Tag,Switch,Status,Interlock\nA,ACB,Closed,K\nB,ACB,Closed,K\nC,ACB,Open,K\n"
    assert interlocks(imported(rows)) == [(1, "A", "B", "C")]


def changeover(board, feeds, sources="U,Utility\nG,Genset"):
    return (
        f"Tag,Type,Status,Switch\n{sources}\nX,{board}\nL,Load\n",
        f"From,To,Switch,Status\n{feeds}\nX,L\n",
    )


def test_a_board_whose_switch_is_a_changeover_interlocks_its_supplies(imported):
    result = imported(*changeover("Panel,,ATS", "G,X\nU,X"))
    assert (supplies(result, "X"), interlocks(result)) == ({"G": "off", "U": "on"}, [(1, "G-X", "U-X")])
    assert (component(result, "X"), about(result.questions, "No normal position")) == ({}, "")


def test_a_diode_before_a_changeover_stays_non_return(imported):
    result = imported(*changeover("ATS", "U,X,Diode\nG,X"))
    assert (having(result, "non_return"), interlocks(result)) == ({"U-X": True}, [(1, "G-X", "U-X")])


def test_neither_supply_of_a_changeover_is_on_while_both_sets_are_stopped(imported):
    result = imported(*changeover("ATS", "G,X\nH,X", "G,Genset,Standby\nH,Genset,Standby"))
    assert supplies(result, "X") == {"G": "off", "H": "off"}


def test_emergency_supplies_with_no_normal_one_exclude_each_other(imported):
    result = imported('Tag,Type,Fed from,Emergency supply\nU,Utility\nG,Genset\nL,Load,,"U, G"\n')
    assert (supplies(result, "L"), interlocks(result)) == ({"U": "off", "G": "off"}, [(1, "G-L", "U-L")])
