"""Which field and resource each figure fills, and what it comes to in kilowatts."""

import math

import pytest

from tests.importing.checks import about, component, demands, having, refusal, said

ROOT_3 = math.sqrt(3)
PUMPED = "From,To,Medium\nG,P,Power\nP,M,Water\nG,M,Power\n"


def amounts(result, name):
    return {key: one for key, one in component(result, name).items() if key in ("capacity", "demand")}


@pytest.mark.parametrize(
    ("headings", "cells", "kw"),
    [
        ("Rating (kW),Breaker rating,Voltage", "70,100,400", ROOT_3 * 40 * 0.8),
        ("Rating (kW),Breaker rating,Voltage", "69.25,100,400", 69.25),
        ("Rating (kW),Breaker rating", "500,100", 500),
        ("Output (MW),Rating (kVA)", "0.5,400", 400 * 0.8),
        ("Output (MW),Rating (kVA)", "0.5,550", 500),
        ("Output (kW),Rating (kVA)", "100,100", 100),
        ("Output,Rating (kVA)", "100,110", 100),
        ("Output (kW),Rating (kVA)", "100,0", 100),
        ("Output (kW),Rating (VA)", "100,500", 0.5 * 0.8),
        ("Rating", "2 MVA", 2000 * 0.8),
        ("Rating,Voltage", "2 kA,400", ROOT_3 * 800 * 0.8),
        ("Rating,Voltage", "100 A,250", 25 * 0.8),
        ("Rating,Voltage", "100 A,251", ROOT_3 * 25.1 * 0.8),
    ],
)
def test_kilowatts_rate_a_source_unless_another_rating_is_lower_at_any_power_factor(
    imported, headings, cells, kw
):
    result = imported(f"Tag,Type,Fed from,Load (kW),{headings}\nG,Genset,,,{cells}\nM,Motor,G,1\n")
    assert having(result, "capacity") == {"G": pytest.approx(kw, rel=1e-4)}


def test_a_load_in_kilowatts_needs_no_guess_at_a_power_factor(imported):
    result = imported("Tag,Type,Fed from,Load (kW),Max demand (kVA)\nG,Genset\nM,Motor,G,50,40\n")
    assert (demands(result), about(result.questions, "power factor")) == ({"M": 50}, "")


def test_only_converted_figures_are_rounded(imported):
    rows = "Tag,Type,Fed from,Load\nG,Genset\nL,Load,G,1234.5678 kW\nM,Motor,G,123 hp\nN,Load,G,7\n"
    result = imported(rows)
    assert demands(result) == {"L": 1234.5678, "M": 91.721, "N": 7}  # 123 x 0.7457 = 91.7211
    assert result.document["resources"] == {"power": {"unit": "kW"}}


def test_a_guess_that_lowers_a_rating_is_only_a_note(imported):
    result = imported("Tag,Type,Fed from,Rating\nG,Genset,,100 kVA\nM,Motor,G,9 kW\n")
    assert (about(result.notes, "power factor"), about(result.questions, "power factor")) == ("G", "")


@pytest.mark.parametrize(
    ("headings", "pump", "consumer", "expected"),
    [
        ("Flow", "30", "", {"capacity": 30}),
        ("Rating", "30", "", {"capacity": 30}),
        ("Power", "30 m3/h", "", {"capacity": 30}),
        ("Power", "4", "", {"demand": {"power": 4}}),
        ("Rating (kW)", "4", "", {"demand": {"power": 4}}),
        ("Capacity (kW),Load (kW)", "4", ",9", {"demand": {"power": 4}}),
        ("Capacity (kW),Demand: water", "300", ",90", {"capacity": 300}),
        ("Capacity (kW),Ride through: water", "4", ",1", {"demand": {"power": 4}}),
        ("Rating (kW),Demand: water (kW)", "300", ",90", {"capacity": 300}),
        ("Rating (kW),Demand: water (m3/h)", "4", ",9", {"demand": {"power": 4}}),
        ("Power (kW),Demand: water (kW)", "4", ",90", {"demand": {"power": 4}}),
    ],
)
def test_a_pumps_kilowatts_are_its_motors_and_a_chillers_its_cooling(
    imported, headings, pump, consumer, expected
):
    result = imported(f"Tag,Type,{headings}\nG,Genset\nP,Pump,{pump}\nM,Load,{consumer}\n", PUMPED)
    assert amounts(result, "P") == expected


@pytest.mark.parametrize(
    ("headings", "cells", "demand"),
    [
        ("Flow", "9", {"water": 9}),
        ("Load", "9 m3/h", {"water": 9}),
        ("Rating (kW),Demand: water", "50,9", {"power": 50, "water": 9}),
        ("Flow,Demand: water", "20,9", {"water": 9}),
    ],
)
def test_a_flow_is_drawn_from_the_pipe_and_power_from_the_cable(imported, headings, cells, demand):
    result = imported(f"Tag,Type,{headings}\nG,Genset\nP,Pump\nM,Motor,{cells}\n", PUMPED)
    assert having(result, "demand") == {"M": demand}


@pytest.mark.parametrize(
    ("heading", "row", "cables"),
    [
        ("Flow", "M,Motor,9", "G,M,Power\nT,M,Water\nU,M,Oil"),
        ("Flow", "M,Motor,9", "G,M,Power"),
        ("Short-time rating (kW)", "M,Motor,9", "G,M,Power"),
        ("Flow", "M,Genset,9", "M,L,Power\nG,L,Power"),
    ],
)
def test_a_rating_of_nothing_that_is_carried_is_a_warning(imported, heading, row, cables):
    equipment = f"Tag,Type,{heading}\nG,Genset\nT,Tank\nU,Tank\n{row}\n"
    result = imported(equipment, f"From,To,Medium\n{cables}\n")
    assert (amounts(result, "M"), about(result.questions, "no one cable")) == ({}, "M")


def test_a_load_with_two_kinds_of_power_draws_the_main_one(imported):
    equipment = "Tag,Type,Load (kW)\nG,Genset\nB,Battery\nM,Motor,9\n"
    result = imported(equipment, "From,To,Medium\nG,M,Power\nB,M,24 V\n")
    assert having(result, "demand") == {"M": {"power": 9}}


@pytest.mark.parametrize(
    ("heading", "cables", "field", "value"),
    [
        ("Ride through", "T,M,Water\nG,N,Power", "ride_through", {"water": 9}),
        ("Ride through", "G,M,Power\nT,M,Air", "ride_through", {"power": 9}),
        ("Min load,Demand: water", "T,M,Water", "min_demand", {"water": 9}),
    ],
)
def test_a_figure_that_names_no_resource_is_of_the_only_one_or_else_of_power(
    imported, heading, cables, field, value
):
    cells = "9" + ",20" * heading.count(",")
    result = imported(
        f"Tag,Type,{heading}\nG,Genset\nT,Tank\nM,Load,{cells}\n", f"From,To,Medium\n{cables}\n"
    )
    assert having(result, field) == {"M": value}


def test_a_pipe_is_rated_in_what_it_carries(imported):
    pipes = "From,To,Medium,Flow (m3/h)\nG,M,Power\nT,M,Water,30\n"
    result = imported("Tag,Type\nG,Genset\nT,Tank\nM,Motor\n", pipes)
    assert (having(result, "capacity"), result.document["resources"]) == (
        {"T-M": 30},
        {"water": {"unit": "m³/h"}},
    )


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (",100", {"capacity": pytest.approx(ROOT_3 * 40 * 0.8, rel=1e-4)}),
        ("30,", {"demand": {"440 v": 30}}),
        ("30,100", {"demand": {"440 v": 30}}),
    ],
)
def test_a_board_with_no_cables_out_is_a_load_unless_only_its_busbars_are_rated(imported, cells, expected):
    equipment = f"Tag,Type,Voltage,Rating (kW),Amps\nG,Genset,400,90\nB,Board,400,{cells}\nT,Tank\nM,Load\n"
    assert (
        amounts(imported(equipment, "From,To,Medium\nG,B,440 V\nT,M,Water\n", resource="water"), "B")
        == expected
    )


def test_the_size_of_a_tank_is_no_rating_but_that_of_a_battery_is_its_endurance(imported):
    equipment = "Tag,Type,Capacity,Power (kW)\nT,Tank,5 m3\nB,Battery,30 kWh,20\nM,Motor\n"
    result = imported(equipment, "From,To,Medium\nT,M,Water\nB,M,Power\n")
    assert (having(result, "capacity"), about(result.left_out, "Sizes")) == ({"B": 20}, "T")
    assert having(result, "endurance") == {"B": 30 / 20 * 3600}


@pytest.mark.parametrize(
    ("cells", "load", "capacity", "seconds", "warning"),
    [
        ("30 kWh", "5 kW", {"B": 30}, 3600, "in one hour"),
        ("100 Ah", "5 kW", {}, 600, "10 minutes"),
        ("30 kWh", "5 kVA", {}, 600, "10 minutes"),
        ("30 kWh,20 kVA", "5 kVA", {"B": 20}, 600, "10 minutes"),
    ],
)
def test_a_battery_whose_endurance_cannot_be_worked_out_is_a_warning(
    imported, cells, load, capacity, seconds, warning
):
    result = imported(f"Tag,Type,Fed from,Load,Capacity,Power\nB,Battery,,,{cells}\nL,Load,B,{load}\n")
    assert (having(result, "capacity"), having(result, "endurance")) == (capacity, {"B": seconds})
    assert about(result.questions, warning) == "B"


def test_a_battery_keeps_its_stated_endurance_and_has_none_if_it_feeds_nothing(imported):
    rows = "Tag,Type,Source,Fed from,Autonomy (min)\nB,Battery,yes,,2\nC,Battery,no,B\n"
    assert having(imported(rows), "endurance") == {"B": 120}


@pytest.mark.parametrize(
    ("source", "load", "unit", "capacity"),
    [
        ("100 A,400", "10 A,400", "A", 100),
        ("100 A,400", "10,400", "kW", ROOT_3 * 40 * 0.8),
        ("100 kVA,400", "10 kVA,230", "kVA", 100),
        ("100 kVA,400", "10 A,400", "kW", 80),
    ],
)
def test_a_unit_is_kept_if_all_its_figures_add_up(imported, source, load, unit, capacity):
    result = imported(f"Tag,Type,Fed from,Rating,Voltage\nG,Genset,,{source}\nM,Motor,G,{load}\n")
    assert result.document["resources"] == {"power": {"unit": unit}}
    assert having(result, "capacity") == {"G": pytest.approx(capacity, rel=1e-4)}


def test_every_electrical_unit_may_be_in_one_list(imported):
    kilowatts = {
        "W": 0.001,
        "kW": 1,
        "MW": 1000,
        "hp": 0.7457,
        "VA": 0.001,
        "kVA": 1,
        "MVA": 1000,
        "A": 0.1,
        "kA": 100,
    }
    rows = "".join(f"L{unit},Load,G,1 {unit},100,1\n" for unit in kilowatts)
    result = imported(f"Tag,Type,Fed from,Load,Voltage,PF\nG,Genset\n{rows}")
    assert demands(result) == {f"L{unit}": kw for unit, kw in kilowatts.items()}


@pytest.mark.parametrize(
    ("headings", "cells", "column", "units"),
    [
        ("Flow (m3/h),Demand: water (l/s)", "30,\nM,Load,,2", "Flow (m3/h)", "l/s and m³/h"),
        ("Capacity (MW),Demand: water (kW)", "1,\nM,Load,,2", "Capacity (MW)", "MW and kW"),
        ("Load (kW),Demand: power (t/h)", "1,\nM,Load,,2", "Demand: power (t/h)", "kW and t/h"),
    ],
)
def test_units_that_cannot_be_brought_to_one_are_refused(imported, headings, cells, column, units):
    message = refusal(imported, f"Tag,Type,{headings}\nG,Genset\nP,Pump,{cells}\n", PUMPED)
    assert message.startswith(f"column '{column}': {units} cannot")


def test_a_column_headed_kw_may_serve_the_pipes_too(imported):
    equipment = "Tag,Type,Capacity (kW),Demand: water (m3/h)\nG,Genset,90\nP,Pump,30\nM,Load,,9\n"
    assert imported(equipment, PUMPED).document["resources"] == {
        "power": {"unit": "kW"},
        "water": {"unit": "m³/h"},
    }


@pytest.mark.parametrize(("heading", "kind"), [("Rating (A)", "Board"), ("Breaker rating", "Transformer")])
def test_busbar_or_breaker_amperes_with_no_voltage_are_left_out_with_a_warning(imported, heading, kind):
    result = imported(f"Tag,Type,Fed from,Load (kW),{heading}\nG,Genset\nX,{kind},G,,100\nL,Load,X,5\n")
    assert (having(result, "capacity"), about(result.questions, "want of a voltage")) == ({}, "X")


@pytest.mark.parametrize(
    ("start", "end", "phases", "kva"),
    [
        ("Genset,400", "Motor,400", "1", 40),
        ("Genset,400", "Motor,400,1", "", 40),
        ("Genset,230", "Motor,230,3", "", ROOT_3 * 23),
        ("Genset,690", "Transformer,230", "", ROOT_3 * 69),
    ],
)
def test_a_cable_has_the_phases_of_its_load_and_not_the_voltage_of_a_transformer(
    imported, start, end, phases, kva
):
    equipment = f"Tag,Rating (kW),Type,Voltage,Phases\nG,500,{start}\nM,9,{end}\n"
    result = imported(equipment, f"Cable,From,To,Rating (A),Phases\nW,G,M,100,{phases}\n")
    assert component(result, "W")["capacity"] == pytest.approx(kva * 0.8, rel=1e-4)


def test_each_use_of_a_quantity_is_told(imported):
    rows = "Tag,Type,Fed from,Rating (kW),Qty\nG,Genset,,90,2\nH,Genset,,90,1\nM,Motor,G,5,2\nN,Motor,H,5,1\n"
    result = imported(rows)
    assert (about(result.questions, "quantity"), about(result.notes, "quantity")) == ("G", "M")
    assert demands(result) == {"M": 10, "N": 5}


def test_the_load_in_a_mode_is_that_of_all_its_units(imported):
    result = imported(
        "Tag,Type,Fed from,Qty,Sea (kW),Port (kW)\nG,Genset\nM,Motor,G,2,8,8\nN,Motor,G,1,5,5\n"
    )
    assert (demands(result), about(result.questions, "all its units")) == ({"M": 8, "N": 5}, "M")


def test_kva_are_at_the_terminals_so_efficiency_adds_nothing(imported):
    assert demands(imported("Tag,Type,Fed from,Rating (kVA),Eff\nG,Genset\nM,Motor,G,90,0.9\n")) == {"M": 90}


def test_two_figures_that_differ_are_noted(imported):
    result = imported("Tag,Type,Fed from,Load,Max load\nG,Genset\nL,Load,G,5,6\nM,Load,G,5,5\n")
    assert about(result.notes, "less favourable") == "L"


def test_a_load_of_zero_is_no_blank_and_a_least_load_of_zero_is_kept(imported):
    result = imported("Tag,Type,Fed from,Load,Min load\nG,Genset\nK,Load,G\nL,Load,G,0\nM,Load,G,5,0\n")
    assert (demands(result), having(result, "min_demand")) == ({"M": 5}, {"M": {"power": 0}})
    assert about(result.questions, "No load figure") == "K"


def test_a_rating_of_zero_is_not_taken_as_unlimited(imported):
    result = imported("Tag,Type,Fed from,Rating (kW)\nG,Genset,,0\nL,Load,G,5\n")
    assert having(result, "capacity") == {"G": 0}


@pytest.mark.parametrize(
    ("kind", "load", "two_way", "own"),
    [
        ("Board", 1500, "", {"X": 500}),
        ("Board", 1002, "", {"X": 2}),
        ("Board", 1001, "", {}),
        ("Board", 1500, "yes", {"X": 1500}),
        ("UPS", 1500, "", {"X": 1500}),
    ],
)
def test_only_a_boards_load_is_a_total_and_only_of_what_is_below_it(imported, kind, load, two_way, own):
    equipment = f"Tag,Type,Load\nG,Genset\nX,{kind},{load}\nB,Board,1000\n"
    result = imported(equipment, f"From,To,Two way\nG,X\nX,B,{two_way}\n")
    assert demands(result) == own | {"B": 1000}
    assert said(result.questions, "include the loads", "X") == (own != {"X": load})


def test_the_load_beside_a_cable_includes_all_beyond_it(imported):
    assert demands(imported("From,To,Load\nDG1,X,50\nX,L,30\n")) == {"X": 20, "L": 30}


def test_a_ride_through_of_zero_is_the_shortest_and_says_nothing_of_the_load(imported):
    equipment = "Tag,Type,Rating (kW)\nG,Genset,90\nT,Tank\nM,Motor\n"
    times = "Tag,Ride through: water,Ride through: power\nG,0\nM,,0\n"
    result = imported(equipment, times, "From,To,Medium\nG,M,Power\nT,G,Water\n")
    assert (having(result, "ride_through"), about(result.questions, "No load figure")) == ({}, "M")


@pytest.mark.parametrize(("power", "coolant"), [("Power", "FW"), ("Power", "Water"), ("MV", "FW")])
def test_a_water_cooled_transformer_is_rated_in_power_whatever_its_coolant_is_called(
    imported, power, coolant
):
    equipment = "Tag,Type,Rating (kW)\nG,Genset\nT,Tank\nX,Transformer,500\n"
    cables = f"From,To,Medium\nG,X,{power}\nX,M,{power}\nT,X,{coolant}\nX,Overboard,{coolant}\n"
    assert amounts(imported(equipment, cables), "X") == {"capacity": 500}


@pytest.mark.parametrize("ratings", [(90, 40), (40, 90)])
def test_a_cable_listed_twice_has_the_lower_rating(imported, ratings):
    result = imported("Cable,From,To,Rating (kW)\nW,DG1,L,{}\nW,DG1,L,{}\n".format(*ratings))
    assert having(result, "capacity") == {"W": 40}


@pytest.mark.parametrize(("source", "steam"), [("", ""), ("Steam", "T,X,Steam")])
def test_a_boiler_that_passes_power_on_is_rated_in_what_it_makes(imported, source, steam):
    equipment = f"Tag,Type,Source,Flow\nG,Genset\nT,Tank\nX,Heater,{source},30\n"
    cables = f"From,To,Medium\nG,X,Power\nX,L,Power\nX,L,Steam\n{steam}\n"
    assert amounts(imported(equipment, cables), "X") == {"capacity": 30}
