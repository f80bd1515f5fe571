"""Numbers, units and voltages as cells hold them."""

import pytest

from lineup.formats.lists.voltages import voltage
from tests.importing.checks import component, demands, refusal
from tests.importing.yards import workbook


@pytest.mark.parametrize(
    ("heading", "cell", "field", "value"),
    [
        ("MTTR (days)", "2", "mttr", 48),
        ("Cost (EUR)", "5", "cost", 5),
        ("Customers (-)", "5", "customers", 5),
        ("MTTF", "1e\u22121", "mttf", 0.1),
        ("Failure rate (per day)", "2.4", "failure_rate", 0.1),
    ],
)
def test_a_figure_comes_to_the_unit_of_the_plant_file(imported, heading, cell, field, value):
    assert component(imported(f"id,{heading}\nA,{cell}\n"), "A") == {field: pytest.approx(value)}


@pytest.mark.parametrize(
    "heading",
    [
        "Load (%)",
        "MTTF (pcs)",
        "Qty (kg)",
        "Probability (h)",
        "Failure rate (h)",
        "Failure rate (1/km)",
        "MTTF (%)",
    ],
)
def test_a_unit_that_does_not_suit_its_field_is_refused(imported, heading):
    assert "is not one that" in refusal(imported, f"id,{heading}\nA,1\n")


@pytest.mark.parametrize(
    ("cell", "decimal", "words"),
    [
        ("2 x 50", None, "expected a number, found"),
        ("5 approx", None, "expected a number, found"),
        ("1" * 101, None, "expected a number, found"),
        ("7.5", "comma", "expected a number with the decimal mark ','"),
    ],
)
def test_a_load_that_is_no_plain_number_is_refused(imported, cell, decimal, words):
    assert words in refusal(imported, f"id,Load\nA,{cell}\n", decimal=decimal)


def test_a_point_is_decimal_in_a_comma_separated_file_unless_its_numbers_disagree(imported):
    assert component(imported("id,mttf\nA,1.200\n"), "A") == {"mttf": 1.2}
    assert "may be 1.2 or 1200" in refusal(imported, 'id,mttf\nA,1.200\nB,"0,5"\nC,0.5\n')


@pytest.mark.parametrize("decimal", [None, "comma"])
def test_a_workbooks_numbers_have_no_decimal_mark_to_doubt(imported, decimal):
    book = workbook({"A": "Tag | MTTF | MTTR\nA | 1.234 | 0.5"})
    assert component(imported(book, decimal=decimal), "A") == {"mttf": 1.234, "mttr": 0.5}


def test_a_rating_that_is_a_class_is_no_capacity(imported):
    assert component(imported("Tag,Rating\nA,300 lb\n"), "A") == {}


def test_kilovolts_alone_may_stand_under_the_headings(imported):
    assert not imported("Tag,Voltage\n,kV\nA,33\n").left_out


def test_electrical_units_may_stand_under_the_headings(imported):
    rows = "Tag,Type,Fed from,Rating,Voltage,PF\n,,,A,kV,\nG,Genset,,,0.2\nM,Motor,G,50,0.1,1\n"
    assert demands(imported(rows)) == {"M": 5}


@pytest.mark.parametrize(
    ("text", "unit", "expected"),
    [
        ("230 V three-phase", "", (230, 3, None)),
        ("400 V single phase", "", (400, 1, None)),
        ("750 V DC", "", (750, 1, None)),
        ("33kV/3/50", "", (33000, 3, None)),
        ("33/3/50", "kV", (33000, 3, None)),
        ("33/19 kV", "", (33000, 3, 19000)),
        ("33/19", "kV", (33000, 3, 19000)),
        ("400/230 V 1ph", "", (400, 1, 230)),
        ("120/240 V", "", (240, 1, None)),
        ("125/250 V 3ph", "", (250, 3, None)),
        ("33 kV", "V", (33000, None, None)),
        ("33", "kV", (33000, None, None)),
        ("6 V", "", (6, None, None)),
        ("11", "", (11000, None, None)),
        ("13.8", "", (13800, None, None)),
        ("34.5", "", (34500, None, None)),
        ("12", "", (12, None, None)),
        ("25", "", (25, None, None)),
        ("40.5", "", (40.5, None, None)),
    ],
)
def test_volts_phases_and_volts_to_neutral(text, unit, expected):
    assert voltage(text, unit) == expected


@pytest.mark.parametrize("text", ["690/440", "440/220 V", "230/24 V", "400/0", "0/0", "0", "0 V", "LV"])
def test_a_ratio_or_a_zero_is_no_voltage(text):
    assert voltage(text, "") == (None, None, None)
