"""Which row is the heading row, what each column holds, and which sheets are read."""

import pytest

from tests.importing.checks import about, component, demands, having, refusal, said, supplies
from tests.importing.yards import workbook


@pytest.mark.parametrize(
    "rows",
    [
        "Tag\nTag,Fed from,Load\nL,DG1,5",
        "Ref,E-1,Description,Loads,Rev,B\nTag,Fed from,Load,Type\nL,DG1,5",
        "Tag,Fed from,Load,Maker,Model,Colour,Order\nL,DG1,5\nTag,Fed from,Load,Type\nM,DG1",
        "Tag,Fed from,Load\nL,DG1,5\nTag,Fed from,Load,Type,Zone,PF,Eff\nM,DG1",
        "Load list\nTag,Supply,Load,Maker,Model,Colour\nL,DG1,5",
        "Tag,Fed from,Load\nM,DG1\nL,ditto,5",
        "Tag,Fed from,Load\nK,DG2\nJ,DG2\nM,DG1\nL,ditto,5",
        "Tag,Fed from,Load,Description,Zone\nM,DG1\nL,DG1,5,Valve,Room",
        "Tag,Fed from,Load,Description,Zone,Type\nM,DG1\nL,DG1,5,Equipment,Room,Breaker",
        "No,Tag,Fed from,Load\n,,,kW\n1,L,DG1,5",
        "Equipment,Supply,Load\nTag,-,kW\nL,DG1,5",
        "Ref,Description,Rev,By,Checked\nTag,Fed from,Load,Type,Zone\nL,DG1,5",
        "Tag,Fed from,Load,A,B,C,D\nL,DG1,5",
        "Tag,Fed from,Load,Zone\nM,DG1,,ditto\nK,DG1\nL,DG1,5,ditto",
        "Tag,Fed from,Load,Description,Zone\nL,DG1,5\nValve,DG1,0,Function,Room",
        "Tag,Fed from,Power\n,,Demand (kW)\nL,DG1,5",
    ],
)
def test_the_headings_are_told_from_titles_and_from_rows(imported, rows):
    result = imported(rows)
    assert (demands(result), supplies(result, "L")) == ({"L": 5}, {"DG1": "on"})


def test_a_row_with_two_words_that_are_headings_too_begins_no_list(imported):
    rows = "Tag,Type,Description\nG,Genset\nValve,Breaker,Aft\nPipe,Power\n"
    assert [*imported(rows).document["elements"]] == ["G", "Valve", "Pipe"]


@pytest.mark.parametrize("title", ["Ref,Description,Rev,By,Checked", "Ref"])
def test_a_title_that_names_a_field_or_two_is_above_the_headings(imported, title):
    result = imported(f"{title}\nTag,Fed from,Load,Type,Zone\nL,DG1,5\n")
    assert about(result.left_out, "Above the headings") == "'Ref'"


def test_the_one_heading_of_a_list_may_be_under_a_title(imported):
    assert [*imported("Pumps\nTag\nA\n").document["elements"]] == ["A"]


@pytest.mark.parametrize(
    "rows",
    [
        "Source,Destination\nDG1,L",
        "Fed from,Consumer,To\nDG1,x,L",
        "Cable,From,Consumer\nW,DG1,L",
        "Cable,From,Feeds\nW,DG1,L",
        "From,To,Panel\nDG1,L,Aft",
        "Equipment,From\nB,EG\nL,DG1\nM,B",
        "Tag,Source\nDG1,\nL,DG1",
        "Tag,Source\nL,DG1\nM,MSB\nMSB,DG1",
        "Board,Load\nL,\nM,\n\nTag,From,To\nW,DG1,L",
        "Tag,Source\nL,DG1\nDG1\nM,Grid",
        "Tag,Equipment,From\nDG1,Genset\nL,Oven,DG1",
        "Board,Fed from\nL,DG1\nM,DG1\nK,L\nK,M",
        "From,,To,\nTag,Location,Tag,Location\nDG1,Aft,L,Fore",
    ],
)
def test_headings_for_a_supply_and_what_it_feeds(imported, rows):
    assert supplies(imported(rows), "L") == {"DG1": "on"}


@pytest.mark.parametrize(
    ("rows", "field", "expected"),
    [
        ("Valve,System,From,To\nV,Oil,Tank,L", "resource", {"V": "oil"}),
        ("Valve,Service,From,To\nV,Oil,Tank,L\nW,Oil,Tank,M", "resource", {"V": "oil", "W": "oil"}),
        ("Valve,Service,From,To\nV,Inlet,Tank,L\nW,Return,Tank,M", "resource", dict.fromkeys("VW", "power")),
        ("Cable,Service,From,To\nV,Deck,DG1,L\nW,Deck,DG1,M", "resource", dict.fromkeys("VW", "power")),
        ("Valve,Service,From,To,Rating\nV,Inlet,Tank,L,150", "capacity", {}),
        ("Valve,From,To,Rating (m3/h),Medium\nV,Tank,L,150,Oil", "capacity", {"V": 150}),
        ("Cable,System,From,To,Fed valve\nW,Oil,DG1,L", "resource", {"W": "power"}),
        ("Cable,Function,From,To\nW,Power,DG1,L\nX,Control,DG1,L", "to", {"W": "L"}),
        ("Item,From,To\n1,DG1,L", "to", {"DG1-L": "L"}),
        ("Item,From,To\n1,DG1,L\nW,DG1,M", "to", {"1": "L", "W": "M"}),
        ("Cable,From,To,Breaker\nW,DG1,L,1\nX,DG1,M,2", "label", {"W": "1", "X": "2"}),
        ("Cable,From,To,Breaker\nW,DG1,L,ACB\nX,DG1,M,0", "switch", {"DG1": "starter", "W": "breaker"}),
        ("Tag,Category\nG,Genset\n\nCable,From,To\nW,G,L", "source", {"G": "power"}),
    ],
)
def test_an_everyday_heading_holds_what_its_cells_show(imported, rows, field, expected):
    assert having(imported(rows), field) == expected


@pytest.mark.parametrize(
    ("heading", "cells", "meant"),
    [
        ("Schalter", ["MCCB", "ACB"], "switch"),
        ("Lage", ["Closed", "Open"], "normally"),
        ("Lage", ["Closed", "Aft"], ""),
        ("Haken", ["yes", "yes"], ""),
        ("Leistung (kW)", ["5", "6"], "demand"),
        ("Leistung", ["5 kW", "Aft"], ""),
        ("Capacty", ["5", "6"], "capacity"),
        ("Opacity", ["5", "6"], ""),
    ],
)
def test_an_unknown_column_is_a_warning_if_it_seems_to_hold_a_field(imported, heading, cells, meant):
    result = imported(f"Tag,Fed from,{heading}\nL,DG1,{cells[0]}\nM,DG1,{cells[1]}\n")
    assert said(result.questions, "is left out", meant and f'={meant}"') == bool(meant)


def test_an_unknown_column_of_kilowatts_beside_modes_may_be_another_mode(imported):
    result = imported("Tag,Fed from,Sea (kW),Port (kW),Winter (kW)\nL,DG1,1,2,3\n")
    assert said(result.questions, '"Winter (kW)=mode: NAME (kW)"')


def test_columns_that_are_ignored_or_named_by_the_user_are_taken_at_their_word(imported):
    columns = {"A (kW)": "ignore", "B": "ignore", "Winter": "mode: winter (kW)"}
    result = imported("Tag,Fed from,A (kW),B,Winter\nL,DG1,1,2,3\n", columns=columns)
    assert (demands(result), [*result.document["modes"]]) == ({"L": 3}, ["winter"])
    assert not said(result.questions, "is left out")


def test_a_heading_of_a_mode_needs_cells_that_fit(imported):
    result = imported("Tag,Fed from,Sea (kW),DP (kW),Port\nL,DG1,1,2,eth0\n")
    assert [*result.document["modes"]] == ["sea", "dp"]


LOADS = "Tag | Fed from | Load\nL | DG1 | 5\nM | DG1"


@pytest.mark.parametrize(
    ("sheet", "kind"), [("Remark\nChecked", "left_out"), ("Kind | Fed from\nPanel | DG1", "questions")]
)
def test_a_sheet_that_is_not_read_is_a_warning_if_it_lists_supplies(imported, sheet, kind):
    result = imported(workbook({"Loads": LOADS, "Other": sheet, "Empty": ""}))
    assert about(getattr(result, kind), "no heading of an id") == "Other"


def test_a_file_that_is_not_read_is_always_a_warning(imported):
    assert about(imported("Tag\nA\n", "Remark\nChecked\n").questions, "no heading of an id") == "2.csv"


@pytest.mark.parametrize(
    ("sheet", "read"),
    [
        ("Tag | MTTF | Price\nM | 9 | 40\nZ | 9 | 40", True),
        ("Tag | MTTF | Price\nZ | 9 | 40", False),
        ("Tag | Qty | Price\nM | 9 | 40", False),
        ("Tag | Fed from | Price\nZ | DG1 | 40", True),
        ("From | To | Price\nDG1 | Z | 40", True),
    ],
)
def test_a_sheet_with_prices_is_read_if_it_has_supplies_or_figures_for_the_plants_tags(imported, sheet, read):
    book = workbook({"Loads": LOADS, "Other": sheet})
    assert about(imported(book).left_out, "prices") == ("" if read else "Other")


def test_a_list_with_prices_is_read_if_it_is_asked_for_or_is_all_there_is(imported):
    bill = "Tag | Qty | Price\nA | 1 | 40"
    result = imported(workbook({"Bill": bill, "Old": LOADS}), sheets=["Bill"])
    assert (component(result, "A"), about(result.left_out, "--sheet does not name")) == ({}, "Old")
    assert component(imported(bill.replace(" | ", ",")), "A") == {}
    assert component(imported(workbook({"Bill": bill.replace("Qty", "MTTF")})), "A") == {"mttf": 1}


@pytest.mark.parametrize(
    ("heading", "meaning", "kw"),
    [("Last (MW)", "demand (W)", 2000), ("Last", "demand (MW)", 2000), ("#", "demand", 2)],
)
def test_a_headings_own_unit_comes_before_the_one_that_the_user_gives(imported, heading, meaning, kw):
    rows = f"Tag,Fed from,Rating (kW),{heading},?\nG,DG1,1\nL,DG1,,2,9\n"
    assert demands(imported(rows, columns={heading.partition(" ")[0]: meaning}))["L"] == kw


@pytest.mark.parametrize(
    ("meaning", "hint"), [("demnd", "did you mean 'demand'"), ("qqq", "choose from id,")]
)
def test_a_column_cannot_be_named_for_a_field_that_there_is_not(imported, meaning, hint):
    assert hint in refusal(imported, "Tag,X\nA,1\n", columns={"X": meaning})


@pytest.mark.parametrize(
    ("headings", "modes"),
    [
        ("Sea LF,Port LF,Sea kW", {"sea": 5, "harbour": 2}),
        ("Port mode %,Winter mode %", {"harbour": 5, "winter": 2}),
    ],
)
def test_a_load_factor_or_a_percentage_under_a_mode_is_a_share(imported, headings, modes):
    stated = imported(f"Tag,Fed from,Load (kW),{headings}\nL,DG1,10,50,20\n").document["modes"]
    assert {name: mode["components"]["L"]["demand"]["power"] for name, mode in stated.items()} == modes


def test_one_cell_that_cannot_be_read_does_not_drop_its_column(imported):
    assert "found 'Odd'" in refusal(imported, "Tag,Fed from,Status\nL,DG1,Standby\nM,DG1,Odd\n")
    assert "found 'Odd'" in refusal(imported, "Tag,Fed from,Sea,DP,Port\nL,DG1,On,On,On\nM,DG1,On,On,Odd\n")


def test_a_mode_with_no_figures_is_still_a_mode(imported):
    result = imported("Tag,Fed from,Sea (kW),DP (kW),Port (kW)\nL,DG1,1,2\n")
    assert [*result.document["modes"]] == ["sea", "dp", "harbour"]


def test_the_makers_model_is_no_mode(imported):
    result = imported("Tag,Fed from,Model,Mode 1 (kW),Mode2 (kW)\nL,DG1,3512,1,2\n")
    assert ([*result.document["modes"]], demands(result)) == (["mode 1", "mode2"], {"L": 2})
