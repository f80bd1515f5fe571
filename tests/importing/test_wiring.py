"""Which rows join up into the plant, what each cable carries, and what is made from its ends."""

import pytest

from tests.importing.checks import about, component, demands, having, interlocks, refusal, said, supplies
from tests.importing.yards import workbook


def elements(result):
    return [*result.document["elements"]]


@pytest.mark.parametrize(
    ("row", "kept"), [("X,Spare,DG1", False), ("X,Spare,DG1,0,16", False), ("X,Spare,DG1,5", True)]
)
def test_a_spare_way_is_left_out_unless_it_has_a_load(imported, row, kept):
    result = imported(f"Tag,Description,Fed from,Load (kW),Breaker rating\nL,,DG1,1\n{row}\n")
    assert ("X" in elements(result), said(result.left_out, "Spare ways")) == (kept, not kept)


def test_a_cable_to_a_spare_is_left_out_unless_that_is_listed_equipment(imported):
    result = imported("Tag,Type\nG,Genset\nSpare 1,Motor\n", "From,To\nG,Spare 1\nG,Spare\n")
    assert [*result.document["links"]] == ["G-Spare 1"]


def test_the_tag_of_a_deleted_row_may_be_used_again(imported):
    result = imported("Tag,Fed from,Load,Status\nL,DG1,5,Deleted\nL,DG1,7\nM,DG2,9,Deleted\n")
    assert (demands(result), elements(result), about(result.questions, "no cable reaches")) == (
        {"L": 7},
        ["L", "DG1"],
        "",
    )


def test_a_cable_with_no_id_or_with_one_in_use_is_named_after_its_ends(imported):
    result = imported("Cable,From,To\n,DG1,L\n,DG1,L\n,DG1,L\nDG1-L,DG1,M\nM,DG1,N\n")
    assert having(result, "to") == {
        "DG1-L_2": "L",
        "DG1-L_3": "L",
        "DG1-L_4": "L",
        "DG1-L": "M",
        "DG1-N": "N",
    }
    assert said(result.notes, "without an id")


@pytest.mark.parametrize(
    "lists",
    [
        ("Cable,From,To,Breaker\nW,DG1,L,ACB\n", "Cable,From,To\nW,DG1,L\n"),
        ("Tag,Status,MTTF\nL,On,5\n", "Tag,Status,MTTF\nL,Off,5\n"),
    ],
)
def test_two_rows_with_one_id_that_differ_are_refused(imported, lists):
    assert "used already" in refusal(imported, *lists)


def test_two_lists_may_describe_one_item_in_different_words(imported):
    result = imported("Tag,Description\nP,Pump\n", "Tag,Description,MTTF\nP,Feed pump,5\n")
    assert component(result, "P") == {"label": "Pump", "mttf": 5}


@pytest.mark.parametrize(
    ("own", "beside", "load", "goal", "told"),
    [
        (",,", "7,2", 7, "priority_2", ""),
        ("9,,", "7,2", 7, "priority_2", ""),
        (",5,", "7,", 5, "all_loads", "W"),
        (",5,1", ",2", 5, "priority_1", "W"),
        (",5,1", ",1", 5, "priority_1", ""),
    ],
)
def test_a_load_or_priority_beside_a_cable_counts_unless_the_loads_row_has_one(
    imported, own, beside, load, goal, told
):
    result = imported(f"Tag,Rating,Load,Tier\nL,{own}\n", f"Cable,From,To,Load,Tier\nW,DG1,L,{beside}\n")
    assert (demands(result), [*result.document["goals"]]) == ({"L": load}, [goal])
    assert about(result.left_out, "A second load") == told


def test_a_priority_beside_a_cable_makes_no_total_of_a_load(imported):
    result = imported("Tag,Sea (kW),Port (kW)\nX,50,50\nL,30,30\n", "From,To,Tier\nDG1,X,1\nX,L\n")
    assert result.document["modes"] == {"sea": {}, "harbour": {}}


def test_amperes_beside_a_cable_are_at_its_voltage_but_its_insulation_says_nothing_of_other_loads(imported):
    equipment = "Tag,Type,Voltage,Rating (kW)\nG,Genset,230,90\nL,Load\nM,Load\n"
    result = imported(equipment, "From,To,Load,Min load,Voltage\nG,L,10 A,1 kW,230\nG,M,5 kW,,1000\n")
    assert (demands(result), said(result.questions, "two voltages")) == ({"L": 1.84, "M": 5}, False)


def test_a_loads_power_and_description_may_stand_beside_its_cable(imported):
    result = imported("Cable,From,To,Description,kW,Eff,Capacity (kW)\nW,DG1,M,Winch,9,0.9,20\n")
    assert component(result, "M") == {"label": "Winch", "demand": {"power": 10}}
    assert component(result, "W")["capacity"] == 20


@pytest.mark.parametrize(
    ("cables", "switch"),
    [
        ("Valve,From,To,Type\nX,Tank,L,Wafer", "valve"),
        ("Valve,From,To,Type\nX,Tank,L,Pipe", None),
        ("Valve,From,To,Switch\nX,Tank,L,", None),
        ("Cable,From,To,Type,Switch\nX,DG1,L,ACB,Isolator", "disconnector"),
        ("Cable,From,To,Type,Switch\nX,DG1,L,Control,MCB", "breaker"),
    ],
)
def test_the_column_of_switches_comes_before_the_type(imported, cables, switch):
    assert component(imported(cables), "X").get("switch") == switch


@pytest.mark.parametrize(
    ("lists", "main", "carried", "warned"),
    [
        (["From,To,Switch\nDG1,L,ACB\nTank,L,Gate"], None, ["power", "fluid"], "Tank-L"),
        (["From,To\nDG1,L", "Valve,From,To,Type\nV,Tank,L,Pipe"], None, ["power", "fluid"], "V"),
        (["From,To,Switch\nTank,A,Gate\nA,L"], "Oil", ["oil", "oil"], ""),
    ],
)
def test_a_valve_that_names_no_medium_is_no_second_supply_of_power(imported, lists, main, carried, warned):
    result = imported(*lists, resource=main)
    assert ([*having(result, "resource").values()], about(result.questions, "No medium")) == (carried, warned)
    assert said(result.notes, "names no resource carries")


def test_a_load_draws_the_one_resource_that_the_lists_name(imported):
    result = imported("From,To,Medium,Load\nTank,L,Oil,5\n")
    assert (having(result, "demand"), said(result.notes, "names no resource")) == ({"L": {"oil": 5}}, False)


@pytest.mark.parametrize(("autonomy", "two_way"), [("", "yes"), ("60", "")])
def test_a_tie_or_a_battery_of_its_own_is_no_supply_of_a_changeover(imported, autonomy, two_way):
    rows = f"Tag,Type,Description,Autonomy\nU,Utility\nG,Genset\nX,Panel,ATS,{autonomy}\nY,Board\n"
    assert interlocks(imported(rows, f"From,To,Two way\nU,X\nG,X\nX,Y,{two_way}\n")) == [(1, "G-X", "U-X")]


def test_words_that_are_not_known_are_named_together(imported):
    rows = "Tag,Switch,MTTF\nA,Foo\nB,Bar\n"
    assert refusal(imported, rows).endswith("(likewise 'Bar')")
    assert refusal(imported, "Tag,MTTF\nA,foo\nB,bar\n").endswith("(likewise B)")


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("DG1 / Grid", {"DG1": "on", "Grid": "off"}),
        ("Utility / Gen", {"Utility": "on", "Gen": "off"}),
        ("A and Grid", {"A": "on", "Grid": "on"}),
        ("A &Grid", {"A": "on", "Grid": "on"}),
        ("A/Grid", {"A/Grid": "on"}),
        ("A & Grid/Gen", {"A & Grid/Gen": "on"}),
        ("Gen and Grid", {"Gen and Grid": "on"}),
        ("A & B & MSB-1", {"A": "on", "B": "on", "MSB-1": "on"}),
        ("MSB-1 & B", {"MSB-1": "on", "B": "on"}),
        ("B & A", {"B & A": "on"}),
    ],
)
def test_a_cell_names_several_supplies_only_if_its_signs_or_its_names_show_it(imported, cell, expected):
    boards = "".join(f"EG,{name}\n" for name in ("A", "B", "MSB-1", "MSB-B", "B & A"))
    assert supplies(imported(f"From,To\n{boards}{cell},L\n"), "L") == expected


def test_a_supply_from_a_load_list_is_a_cable_to_review(imported):
    assert about(imported("Tag,Fed from,Breaker\nL,DG1,MCB\n").questions, "No normal position") == "DG1-L"


def test_an_emergency_set_is_an_alternative_to_a_main_one(imported):
    assert supplies(imported("From,To\nDG1 / EDG,L\n"), "L") == {"DG1": "on", "EDG": "off"}


@pytest.mark.parametrize(
    ("cables", "turned"),
    [
        ("L,DB\nM,DB\nDB,Grid", True),
        ("L,DB\nM,DB\nDB,UPS\nUPS,MSB\nN,MSB\nMSB,Grid", True),
        ("Battery 1,DB\nBattery 2,DB", False),
        ("North,DB", False),
        ("North,L\nSouth,L", False),
    ],
)
def test_cables_are_turned_round_only_if_they_run_from_many_loads_to_a_supply(imported, cables, turned):
    assert said(imported(f"From,To\n{cables}\n").questions, "all are turned round") == turned


def test_an_end_that_is_spelt_another_way_is_noted_and_one_that_fits_two_rows_is_refused(imported):
    equipment = "Tag,Description\nDG1,Genset\nP1,Pump\nP2,Pump\n"
    assert about(imported(equipment, "From,To\ndg1,P-1\n").notes, "another way") == "'P-1' is P1"
    assert "may be P1 and P2" in refusal(imported, equipment, "From,To\nDG1,Pump\n")


def test_a_new_end_is_no_slip_for_a_row_that_has_its_cable_or_is_out_of_service(imported):
    equipment = "Tag,Type,Status\nG,Genset\nPump1,Pump\nPump2,Pump,Faulty\n"
    assert elements(imported(equipment, "From,To\nG,Pump1\nG,Pump3\n")) == ["G", "Pump1", "Pump3"]


@pytest.mark.parametrize(
    ("names", "loads", "refused"), [("A", "", False), ("AB", "BC", False), ("ABC", "BCD", True)]
)
def test_an_unread_sheet_is_the_equipment_list_if_it_names_most_of_the_ends(imported, names, loads, refused):
    cables = "From | To\n" + "".join(f"DG1 | {name}\n" for name in "A" + loads)
    book = workbook({"Cables": cables, "Other": "Kennung\n" + "\n".join(names)})
    if refused:
        assert '"Kennung=id", or choose other sheets' in refusal(imported, book)
    else:
        assert "A" in elements(imported(book))


def test_a_sheet_of_notes_that_names_the_one_missing_end_is_no_equipment_list(imported):
    assert "DG1" in elements(imported("Tag,Fed from\nL,DG1\n", "Bemerkung\nDG1\n"))


@pytest.mark.parametrize("first", ["Tag,Fed from,Von,Nach\nL,G,G,L", "From,To,Von,Nach\nG,L,G,L"])
def test_a_list_whose_cables_are_read_is_not_searched_for_others(imported, first):
    assert not said(imported("Tag,Type\nG,Genset\nL,Load\n", first).questions, "looks like")


def test_a_deleted_row_brings_no_supply_into_the_plant(imported):
    assert not said(imported("Tag,Fed from,Status\nL,DG1\nM,DG2,Deleted\n").questions, "DG2")


def test_equipment_between_two_cables_is_known_by_its_name(imported):
    assert having(imported("From,To\nDG1,UPS1\nUPS1,L\n"), "non_return") == {"UPS1-L": True}
