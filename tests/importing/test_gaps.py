"""Blanks that make the plant look better than it is are warnings, and other blanks are not."""

import pytest

from tests.importing.checks import about, said


def questions(imported, equipment, cables):
    return imported(
        f"Tag,Type,Rating (kW),Voltage\n{equipment}\n", f"From,To,Medium,Interlock,Switch\n{cables}\n"
    ).questions


def test_a_blank_rating_counts_for_whatever_supplies_power_at_any_voltage(imported):
    equipment = "G,Genset,90\nH,Genset\nT,Transformer\nU,Transformer\nL,Load"
    asked = questions(imported, equipment, "G,T,690 V\nH,T,690 V\nT,L,440 V\nT,U,440 V")
    assert (about(asked, "No rating while G has one"), about(asked, "No rating, so")) == ("H", "T")
    assert about(asked, "No load figure") == "U and L"


def test_a_pump_needs_a_rating_but_a_tank_does_not(imported):
    equipment = "Tag,Type,Demand: oil\nT,Tank\nP,Pump\nM,Motor,5\n"
    asked = imported(equipment, "From,To,Medium\nT,P,Oil\nP,M,Oil\n").questions
    assert (about(asked, "unlimited"), about(asked, "blackout")) == ("P", "")


def test_a_pump_with_no_cable_runs_through_a_blackout(imported):
    equipment = "Tag,Type,Description\nG,Genset\nT,Tank\nP,Pump\nQ,Pump\nR,Pump\nS,,Pump\nM,Motor\n"
    pipes = "From,To,Medium\nG,Q,Power\nP,M,Oil\nQ,M,Oil\nT,R,Oil\nS,M,Oil\n"
    assert about(imported(equipment, pipes).questions, "blackout") == "P"


@pytest.mark.parametrize(
    ("end", "medium", "warned"),
    [
        ("Load,,481", "Power", True),
        ("Load,,480", "Power", False),
        ("Transformer,,690", "Power", False),
        ("Load,,690", "Oil", False),
    ],
)
def test_voltages_more_than_a_fifth_apart_need_a_transformer(imported, end, medium, warned):
    asked = questions(imported, f"G,Genset,,400\nT,Tank\nX,{end}", f"G,L,Power\nT,G,Oil\nG,X,{medium}")
    assert said(asked, "two voltages") == warned


@pytest.mark.parametrize(
    ("second", "cells", "warned"),
    [
        ("Utility,", "", "L"),
        ("Genset,", "", ""),
        (",yes", "", ""),
        ("Utility,", "K", ""),
        ("Battery,", "", ""),
    ],
)
def test_two_supplies_need_an_interlock_unless_they_are_sets_or_one_is_a_battery(
    imported, second, cells, warned
):
    cables = f"From,To,Breaker,Interlock\nG,L,ACB,{cells}\nX,L,ACB,{cells}\n"
    assert (
        about(imported(f"Tag,Type,Source\nG,Genset\nX,{second}\nL,Load\n", cables).questions, "No interlock")
        == warned
    )


def test_two_feeders_of_no_stated_kind_are_not_taken_for_sets(imported):
    assert about(imported("From,To\nDG1,A\nDG1,B\nA,L\nB,L\n").questions, "No interlock") == "L"
