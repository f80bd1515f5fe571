"""What the words in a row's cells mean, and which rows count."""

import pytest
from openpyxl.styles import Font

from lineup_models.errors import InputError
from lineup_models.plant.modes import in_mode
from lineup_models.reading.plant_file import plant_from_document
from tests.importing.checks import about, component, demands, refusal, said
from tests.importing.yards import workbook


@pytest.mark.parametrize(
    ("headings", "cells", "expected"),
    [
        ("Switch", "yes", {"switch": "starter"}),
        ("Switch", "no", {}),
        ("Switch", "No breaker", {}),
        ("Switch", "Switch", {"switch": "load_break"}),
        ("Switch", "Fuses", {"switch": "fuse"}),
        ("Switch,Normally", "Gate,N/O", {"switch": "valve"}),
        ("Switch,Position", "Gate,No", {"switch": "valve", "normally": "off"}),
        ("Rating,Unit,Overload rating", "2,MW,2100 kW", {"capacity": 2000, "short_time_capacity": 2100}),
        ("Rating,Unit,MTTF", "2,kW,5", {"capacity": 2, "mttf": 5}),
        ("Weight (kg)", "900", {}),
        ("Weight", "2", {"weight": 2}),
    ],
)
def test_a_cell_fills_its_field(imported, headings, cells, expected):
    assert component(imported(f"Tag,{headings}\nA,{cells}\n"), "A") == expected


@pytest.mark.parametrize(
    ("heading", "cell", "words"),
    [
        ("Normally", "Not closed", "expected on, off"),
        ("Switch", "Thing", "expected breaker"),
        ("Operated", "Somehow", "expected remote"),
        *(("PF", cell, "above 0 and at most 1") for cell in ("0", "1.5", "9", "101")),
        ("To", "B", "a 'to' column but no 'from'"),
        ("Status", "Running\nB,#REF!", "spreadsheet error"),
        ("Status", "Hm\nB,#REF!", "spreadsheet error"),
    ],
)
def test_a_cell_that_cannot_be_read_is_refused(imported, heading, cell, words):
    with pytest.raises(InputError, match=words):
        imported(f"Tag,{heading}\nA,{cell}\n")


@pytest.mark.parametrize(("factor", "kw"), [("10", 1), ("100", 10), ("1", 10)])
def test_a_power_factor_is_a_share_or_a_percentage(imported, factor, kw):
    assert demands(imported(f"Tag,Fed from,Load,PF\nK,DG1,1 kW\nL,DG1,10 kVA,{factor}\n"))["L"] == kw


@pytest.mark.parametrize(
    ("heading", "cells", "goals"),
    [
        ("Essential", ("No", "Yes"), {"essential": "M", "non_essential": "L"}),
        ("Essential", ("Low", "Vital"), {"vital": "M", "low": "L"}),
        ("Tier", ("B", "A"), {"priority_a": "M", "priority_b": "L"}),
        ("Tier", ("B", "1"), {"priority_1": "M", "priority_b": "L"}),
        ("Tier", ("2", "A"), {"priority_a": "M", "priority_2": "L"}),
    ],
)
def test_priorities_may_be_yes_and_no_or_letters(imported, heading, cells, goals):
    document = imported(f"Tag,Fed from,{heading}\nL,DG1,{cells[0]}\nM,DG1,{cells[1]}\n").document
    assert (document["goals"], document["priorities"]) == (goals, [["M"], ["L"]])


def test_a_location_is_one_place_but_zones_may_be_several(imported):
    assert [*imported('Tag,Location\nA,"Hold, aft"\n').document["zones"]] == ["Hold, aft"]
    assert [*imported('Tag,Zone\nA,"Hold, aft"\n').document["zones"]] == ["Hold", "aft"]


def test_a_users_word_changes_a_figure_that_is_a_word_but_no_name(imported):
    result = imported("Tag,Fed from,Load\nSmall,DG1,Small\n", words={"small": "2"})
    assert demands(result) == {"Small": 2}


def test_the_two_sides_of_a_transformer_are_no_voltage_to_neutral(imported):
    rows = "Tag,Type,Fed from,Voltage,Rating (kW),Amps\nG,Genset,,690,900\nT,Transformer,G,690/400,,100\n"
    assert about(imported(rows + "L,Load,T,400,5\n").questions, "want of a voltage") == "T"


def test_a_cell_of_equipment_beside_a_cable_is_left_out_and_the_other_way_round(imported):
    result = imported("Tag,From,To,Weight,Mutual\nL,,,,yes\nM,,,,no\nW,DG1,L,2\nX,DG1,M\n")
    assert about(result.left_out, "apply to a cable") == "'Weight' in row 4 (1.csv)"
    assert about(result.left_out, "apply to equipment") == "'Mutual' in row 2 (1.csv)"


@pytest.mark.parametrize("row", ["Aft section", "Total,,12"])
def test_a_title_or_a_total_among_the_cables_is_left_out(imported, row):
    result = imported(f"From,To,Load\nDG1,L,12\n{row}\n")
    assert (demands(result), said(result.left_out, "no id")) == ({"L": 12}, True)


@pytest.mark.parametrize(("row", "warned"), [(",Oven,5", True), (",,5", False)])
def test_a_load_with_a_description_but_no_id_is_a_warning(imported, row, warned):
    assert (
        said(imported(f"Tag,Description,Load\nL,,1\n{row}\n", "From,To\nDG1,L\n").questions, "no id")
        == warned
    )


def test_a_cell_beyond_the_headings_is_refused_but_empty_ones_are_not(imported):
    assert component(imported("Tag,MTTF\nA,1,,\n"), "A") == {"mttf": 1}
    assert "3 cells" in refusal(imported, "Tag,MTTF\nA,1,5\n")


def test_a_remark_is_a_warning_only_for_what_stays_in_the_plant(imported):
    rows = "Cable,From,To,Status,Remarks\nW,DG1,K,,Future\n,DG1,L,,Future\nX,DG1,M,Faulty,Under repair\n"
    assert about(imported(rows).questions, "Kept in the plant") == "W and 'DG1' (1.csv:3)"


def test_what_is_struck_through_is_not_read(imported):
    def strike(book):
        for place in ("C3", "A4", "B4", "D1"):
            book["A"][place].font = Font(strike=True)

    rows = "Tag | Fed from | Remarks | Load\nL | DG1 | | 5\nM | DG1 | Future\nN | DG1"
    result = imported(workbook({"A": rows}, strike))
    assert ([*result.document["elements"]], demands(result)) == (["L", "M", "DG1"], {})
    assert not said(result.questions, "Kept") and not said(result.left_out, "Struck through")


@pytest.mark.parametrize(
    ("headings", "cells", "loads"),
    [
        ("Load (kW),Sea,Port", "10,1,0.5", [10, 5]),
        ("kW,Sea,Port", "10,1,0.5", [10, 5]),
        ("Sea (kW),Port (kW)", "10,5", [10, 5]),
        ("Load (kW),Sea,Port", "10,100%,50%", [10, 5]),
        ("Load (kW),Sea,Port", "10,8,0.5", [8, 0.5]),
    ],
)
def test_figures_for_modes_beside_a_cable_are_those_of_its_load(imported, headings, cells, loads):
    result = imported(f"From,To,{headings}\nDG1,L,{cells}\n")
    plant = plant_from_document(result.document)
    assert [in_mode(plant, mode).elements["L"].demand["power"] for mode in ("sea", "harbour")] == loads


def test_radial_is_of_the_main_resource(imported):
    assert imported("From,To\nDG1,L\n", radial=True).document["radial"] == ["power"]


@pytest.mark.parametrize(
    ("lists", "words"),
    [
        (["Tag,Load\n"], "no rows under"),
        (["\n"], "is empty"),
        (["Tag,Load\nG\nL,5\n"], "no cables are listed"),
        (["Tag,Type\nG,Genset\nX,Motor\n", "From,To\nG,L\nX,L\n"], '--word "Motor=generator"'),
        (["Tag,Type\nG,Genset\nX\n", "From,To\nG,L\nX,L\n"], "in a 'source' column"),
    ],
)
def test_lists_that_make_no_plant_are_refused_with_the_remedy(imported, lists, words):
    assert words in refusal(imported, *lists)


def test_a_list_with_no_cables_is_a_warning(imported):
    assert said(imported("Tag\nA\n").questions, "No cables are listed")


def test_a_row_that_is_out_of_service_need_not_be_readable(imported):
    assert demands(imported("Tag,Fed from,Status,Load\nL,DG1,,5\nM,DG1,Faulty,burnt\n")) == {"L": 5}


def test_a_drive_with_one_voltage_keeps_it(imported):
    rows = "Tag,Type,Fed from,Voltage,Rating,PF\nG,Genset,,,90 kW\nX,Drive,G,200,100 A,1\nM,Motor,X\n"
    assert component(imported(rows), "X")["capacity"] == 20
