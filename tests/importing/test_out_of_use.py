"""Equipment that is out of service, and earth switches and bleeds, none of which may supply anything."""

import pytest

from tests.importing.checks import about, component, having, refusal, said

PLANT = "Tag,Type,Fed from,Status\nG,Genset\nB,Board,G\nM,Motor,B\nT,Tank\n"
PIPE = "Valve,From,To,Medium\nV,T,M,Water\n"


def test_what_is_out_of_service_and_what_it_cuts_off_are_named_apart(imported):
    result = imported(PLANT + "C,Board,B,Isolated\nN,Motor,C\n")
    assert (about(result.questions, "Out of service"), about(result.questions, "cut off by")) == ("C", "N")


def test_a_deleted_row_is_no_warning_but_what_it_fed_is(imported):
    result = imported(PLANT + "C,Board,B,Deleted\nN,Motor,C\n")
    assert (about(result.questions, "Out of service"), about(result.questions, "cut off by")) == ("", "N")


def test_a_list_with_no_cables_loses_only_what_is_out_of_service(imported):
    assert [*imported("Tag,Status\nA,Running\nB,Faulty\n").document["elements"]] == ["A"]


def test_a_plant_whose_only_source_is_out_of_service_is_refused(imported):
    assert "nothing can run" in refusal(imported, PLANT.replace("Genset", "Genset,,Faulty"))


@pytest.mark.parametrize(
    ("equipment", "cables", "left"),
    [
        ("X,Transformer,Faulty", "G,X,690 V\nX,B,440 V\nB,M,440 V", []),
        ("X,Transformer", "G,X,690 V,Isolated\nX,B,440 V\nB,M,440 V", []),
        ("X,Battery", "G,X,690 V,Isolated\nX,B,690 V\nB,M,690 V", ["X", "B", "M"]),
        ("X,Battery,Faulty", "G,X,690 V\nX,B,690 V\nB,M,690 V", []),
    ],
)
def test_a_transformer_goes_with_its_supply_but_a_battery_stays(imported, equipment, cables, left):
    result = imported(
        f"Tag,Type,Status\nG,Genset\nL,Load\n{equipment}\nB,Board\nM,Motor\n",
        f"From,To,Medium,Status\nG,L,690 V\n{cables}\n",
    )
    assert [*result.document["elements"]] == ["G", "L", *left]


@pytest.mark.parametrize(
    "rows",
    [
        "Tag,Description,Fed from\nX,Earth switch heater,\n",
        "Valve,Description,From,To,Medium\nX,Bleed,T,M,Water\n",
        "Valve,Description,From,To,Medium,Status\nX,Drain valve,M,Bilge,Water,Open\n",
    ],
)
def test_what_is_on_nothing_or_carries_a_flow_is_no_earth_or_bleed(imported, rows):
    result = imported(PLANT, PIPE, rows)
    assert (having(result, "earths"), having(result, "drains")) == ({}, {})


def test_an_earth_switch_that_is_closed_is_refused_and_not_taken_for_a_load(imported):
    assert "in use" in refusal(imported, PLANT + "X,Earthing switch,B,Closed\n")


def test_an_earth_is_on_the_board_that_is_spelt_as_it_says(imported):
    boards = PLANT + "C-1,Board,B\nC1,Board,B\n"
    assert having(imported(boards, "Tag,Earths\nX,C-1\nY,C1\n"), "earths") == {"X": "C-1", "Y": "C1"}


@pytest.mark.parametrize(("board", "earth"), [("Isolated", "Open"), ("", "Faulty")])
def test_an_earth_is_left_out_if_it_or_its_board_is_out_of_service(imported, board, earth):
    result = imported(PLANT + f"C,Board,B,{board}\nX,Earthing switch,C,{earth}\n")
    assert (having(result, "earths"), said(result.left_out, "Earth switches", "'X'")) == ({}, True)


def test_an_earth_with_no_tag_is_named_after_its_board(imported):
    result = imported(PLANT, "From,To,Type,Actuator\nB,Earth,Earth switch,Manual\n")
    assert component(result, "B_earth") == {"earths": "B", "operated": "local"}
