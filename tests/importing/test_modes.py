"""Load balances with a column for each operating mode, and lists with earth switches and bleeds."""

import pytest

from lineup.formats.importing import import_plant
from lineup_models.plant.modes import in_mode
from lineup_models.reading.plant_file import plant_from_document
from tests.importing.checks import about, component, demands, having, refusal, said
from tests.importing.yards import workbook

FERRY = """\
Tag,Type,Fed from,Breaker,Rating (kW),Priority,At sea (kW),Manoeuvring (kW),Harbour (kW)
G1,Generator,,,1000,,Running,Running,Standby
G2,Generator,,,1000,,Standby,Running,Standby
SHORE,Shore supply,,,400,,,,On
BUS,Switchboard,"G1, G2, SHORE",ACB,,,,,
POD,Motor,BUS,ACB,900,1,600,900,0
HOTEL,Load,BUS,MCCB,,2,200,200,150
RAMP,Winch,BUS,MCCB,80,2,0,,80
"""


def running(result, mode):
    """The load of everything that is on in the mode, and the switches that are off."""
    plant = in_mode(plant_from_document(result.document), mode)
    off = {name for name, one in plant.components.items() if one.normally == "off"}
    return {
        name: one.demand["power"] for name, one in plant.elements.items() if one.demand and name not in off
    }, off


def test_each_column_is_a_mode_and_an_idle_load_is_no_error(tmp_path):
    (tmp_path / "ferry.csv").write_text(FERRY)
    result = import_plant(tmp_path / "ferry.csv")
    modes = result.document["modes"]
    assert ([*modes], result.faults) == (["sea", "manoeuvring", "harbour"], ())
    assert running(result, "sea") == ({"POD": 600, "HOTEL": 200}, {"G2", "G2-BUS", "SHORE-BUS", "RAMP"})
    assert running(result, "manoeuvring") == ({"POD": 900, "HOTEL": 200}, {"SHORE-BUS", "RAMP"})
    assert running(result, "harbour") == ({"HOTEL": 150, "RAMP": 80}, {"G1", "G1-BUS", "G2", "G2-BUS", "POD"})
    assert (modes["sea"]["unavailable"], modes["sea"]["priorities"]) == (["SHORE"], [["POD"], ["HOTEL"]])
    assert modes["harbour"]["priorities"] == [["HOTEL", "RAMP"]]
    assert said(result.questions, "taken as idle", "RAMP")


def test_every_mode_is_tried(tmp_path):
    (tmp_path / "ferry.csv").write_text(FERRY.replace("200,150", "200,350"))
    faults = import_plant(tmp_path / "ferry.csv").faults
    assert {fault.partition(":")[0] for fault in faults} == {"mode harbour"}


@pytest.mark.parametrize(
    ("headings", "cells", "options"),
    [
        ("Load at sea [k W] | Load in port [kW]", "40 | 10", {}),
        ("Sea mode (MW) | Harbour mode (MW)", "0.04 | 0.01", {}),
        ("Sea (%) | Harbour (%)", "80 | 20", {}),
        ("Sea | Harbour", "0.8 | 0.2", {}),
        ("Load (kW) |\n| | | | Sea | Harbour", "40 | 10", {}),
        ("Sea going | | Harbour |\n| | | | LF | kW | LF | kW", "0.7 | 40 | 0.2 | 10", {}),
        ("Sea (kW) | | Harbour (kW) |\n| | | | Cont. | Interm. | Cont. | Interm.", "30 | 10 | | 10", {}),
        ("Fahrt | Hafen", "40 | 20", {"Fahrt": "mode: sea (kW)", "Hafen": "mode: harbour (%)"}),
    ],
)
def test_headings_of_modes(imported, headings, cells, options):
    rows = (
        f"Tag | Type | Fed from | Rating (kW) | {headings}\nG | Genset | | 90\nM | Motor | G | 50 | {cells}"
    )
    result = imported(workbook({"Balance": rows}), columns=options)
    assert [running(result, mode)[0] for mode in ("sea", "harbour")] == [{"M": 40}, {"M": 10}]


def test_one_such_heading_makes_no_mode(imported):
    assert "modes" not in imported("Tag,Type,Fed from,Emergency,Port\nG,Genset\nL,Load,G,yes,eth0\n").document


def test_a_pump_that_is_idle_in_every_mode_is_the_standby_and_a_boards_total_counts_once(imported):
    rows = "Tag,Description,Fed from,Sea (kW),Port (kW)\nG,Genset\nB,Board,G,40,5\n"
    result = imported(rows + "P1,Pump 1,B,30,0\nP2,Pump 2,B,0,0\nL,Light,B,4,5\n")
    assert running(result, "sea")[0] == {"B": 6, "P1": 30, "L": 4}
    assert running(result, "harbour")[0] == {"L": 5}
    assert "P1_or_P2" in result.document["priorities"][0]
    assert "P1_or_P2" not in result.document["modes"]["harbour"]["priorities"][0]


@pytest.mark.parametrize("cells", ["Closed,Open", "1,0"])
def test_a_tie_may_have_a_position_for_each_mode(imported, cells):
    cables = f"Cable,From,To,Breaker,Transit,DP\nQ1,DG1,A,ACB\nQ2,DG2,B,ACB\nT,A,B,ACB,{cells}\nF,B,L,MCB\n"
    result = imported(cables)
    assert [running(result, mode)[1] for mode in ("transit", "dp")] == [set(), {"T"}]


def test_the_plants_own_load_is_the_stated_one_or_else_the_most_of_any_mode(imported):
    rows = "Tag,Type,Fed from,Load (kW),Sea (kW),Port (kW)\nG,Genset,,,On,On\n"
    result = imported(rows + "K,Load,G,,0.2,0.5\nL,Load,G,,9,4\nM,Load,G,5,8,On\n")
    assert demands(result) == {"K": 0.5, "L": 9, "M": 5}
    assert result.document["modes"] == {
        "sea": {"components": {"K": {"demand": {"power": 0.2}}, "M": {"demand": {"power": 8}}}},
        "harbour": {"components": {"L": {"demand": {"power": 4}}}},
    }
    assert (having(result, "switch"), about(result.questions, "idle")) == ({"G": "starter"}, "")


def test_a_load_runs_in_a_mode_that_its_own_list_has_no_column_for(imported):
    first = "Tag,Type,Fed from,Sea (kW),Port (kW)\nG,Genset\nL,Load,G,5,0\n"
    result = imported(first, "Tag,Type,Fed from,DP,Towing\nH,Genset,,On,Off\nM,Load,H,On,Off\n")
    assert [running(result, mode)[1] for mode in ("sea", "harbour", "dp", "towing")] == [
        set(),
        {"L"},
        set(),
        {"H", "M"},
    ]


def test_a_board_that_is_only_called_on_in_a_mode_keeps_its_load_and_so_does_a_stopped_motor(imported):
    rows = "Tag,Type,Fed from,Load (kW),Sea (kW),Port (kW)\nG,Genset\nB,Board,G,50,On,On\nM,Motor,B,10,10,0\n"
    result = imported(rows)
    assert running(result, "sea")[0] == {"B": 40, "M": 10}
    assert result.document["modes"]["harbour"]["components"] == {"M": {"normally": "off"}}


def test_an_idle_load_keeps_its_own_switch_and_its_load_stays_with_its_board(imported):
    loads = "Tag,Type,Switch,Load (kW),Sea (kW),Port (kW)\nG,Genset\nB,Board,,,50,50\nL,Load,MCB,10,On,Off\n"
    result = imported(loads, "From,To\nG,B\nB,L\n")
    assert [running(result, mode)[0] for mode in ("sea", "harbour")] == [{"B": 40, "L": 10}, {"B": 50}]
    assert component(result, "L")["switch"] == "breaker"


@pytest.mark.parametrize(("cells", "warned"), [("On,Off", "B"), ("On,On", "")])
def test_a_board_stays_live_in_a_mode_that_calls_it_off(imported, cells, warned):
    result = imported(f"Tag,Type,Fed from,Sea,Port\nG,Genset\nB,Board,G,{cells}\nL,Load,B,On,On\n")
    assert (running(result, "harbour")[1], about(result.questions, "Left live")) == (set(), warned)


@pytest.mark.parametrize(
    ("row", "sea", "harbour"),
    [
        ("X,Load,G,On,Isolated", [], ["X"]),
        ("X,Genset,,On,Isolated", [], ["X"]),
        ("X,Utility,,On,Off", [], ["X"]),
        ("X,Shore supply,,On,On", [], []),
        ("X,Shore supply,,Off,On", ["X"], []),
    ],
)
def test_what_is_isolated_in_a_mode_or_is_off_with_no_switch_is_unavailable(imported, row, sea, harbour):
    modes = imported(f"Tag,Type,Fed from,Sea,Port\nG,Genset\n{row}\nL,Load,G & X\n").document["modes"]
    assert [mode.get("unavailable", []) for mode in modes.values()] == [sea, harbour]


@pytest.mark.parametrize(("cables", "off"), [("G,A,Open", set()), ("G,A,Closed\nG,B,Open", {"G-B"})])
def test_a_set_that_runs_in_a_mode_closes_its_breaker_but_not_a_spare_one(imported, cables, off):
    result = imported("Tag,Type,Sea,Port\nG,Genset,On,Off\n", f"From,To,Status\n{cables}\n")
    assert running(result, "sea")[1] == off
    assert running(result, "harbour")[1] == off | {"G", "G-A"}


def test_a_cable_with_no_switch_may_be_isolated_in_a_mode_but_not_off(imported):
    cables = "From,To,Sea,Port\nDG1,L,On,{}\n"
    assert imported(cables.format("Isolated")).document["modes"] == {
        "sea": {},
        "harbour": {"unavailable": ["DG1-L"]},
    }
    assert "off in the mode harbour" in refusal(imported, cables.format("Off"))


PLANT = "Tag,Type,Fed from\nG,Genset\nBUS-1,Board,G\nM,Motor,BUS-1\nT,Tank\n"


@pytest.mark.parametrize(
    ("rows", "fields"),
    [
        ("Tag,Type,Earths\nX,Switch,bus 1\n", {"earths": "BUS-1"}),
        ("Tag,Type,Fed from,Status\nX,Earthing switch,BUS-1,Open\n", {"earths": "BUS-1"}),
        ("Cable,From,To,Switch type\nX,BUS-1,Earth,Earth switch\n", {"earths": "BUS-1"}),
        ("Valve,Type,From,To,Status\nX,Bleed,M,,Closed\n", {"drains": "M"}),
        ("Valve,Type,From,To\nX,Drain valve,V1,Bilge\n", {"drains": "V1"}),
    ],
)
def test_earth_switches_and_bleeds_are_no_loads(imported, rows, fields):
    document = imported(PLANT, "Valve,From,To,Medium\nV1,T,M,Water\n", rows).document
    assert (document["elements"]["X"], document["priorities"]) == (fields, [["M"]])


def test_an_earth_on_nothing_known_or_one_that_is_on_is_refused(imported):
    assert "did you mean 'BUS-1'" in refusal(imported, PLANT, "Tag,Earths\nX,BUS-2\n")
    assert "in use" in refusal(imported, PLANT, "Tag,Earths,Status\nX,BUS-1,Closed\n")
