"""What becomes a source, a converter or a store. Nothing may become a supply that is not one."""

import pytest

from lineup_models.errors import InputError
from tests.importing.checks import about, component, having, refusal


def plant(imported, equipment, cables, headings="Type,Description,Source"):
    return imported(f"Tag,{headings}\n{equipment}\n", f"From,To,Medium,Mutual\n{cables}\n")


@pytest.mark.parametrize(
    ("equipment", "cables", "sources"),
    [
        ("G,Genset", "G,L,Power", {"G": "power"}),
        ("G,Genset\nX,Genset,,no", "G,X,Power\nX,L,Power", {"G": "power"}),
        ("G,Genset\nX,Battery", "G,X,Power\nX,L,Power", {"G": "power", "X": "power"}),
        ("T,Tank,,SW", "T,L,Sea water", {"T": "sea water"}),
        ("T,Tank\nG,,,yes", "T,G,Oil\nG,T2,Oil\nG,L,Power", {"T": "oil", "G": "power"}),
        ("G,Genset\nX,,,yes", "G,X,Power\nX,L,Power", {"G": "power", "X": "power"}),
        ("G,Genset\nX,Pump", "G,X,Power\nX,L,24 V", {"G": "power"}),
        ("G,Genset\nX,Heater", "G,X,Power\nX,L,Steam", {"G": "power"}),
    ],
)
def test_sources_follow_from_the_type_unless_the_row_says_otherwise(imported, equipment, cables, sources):
    result = plant(imported, equipment, cables)
    assert (having(result, "source"), having(result, "made_from")) == (sources, {})


def test_a_source_with_no_cables_gives_the_main_resource(imported):
    assert having(imported("Tag,Source\nG,yes\n", resource="steam"), "source") == {"G": "steam"}


def test_a_source_that_sends_two_resources_must_name_its_own(imported):
    message = refusal(imported, "Tag,Source\nG,yes\n", "From,To,Medium\nG,L,Power\nG,M,Steam\n")
    assert "it sends power and steam" in message


def test_only_a_source_of_power_that_has_no_stated_type_is_a_guess(imported):
    result = plant(imported, "G,Genset\nT,,Day tank", "G,L,Power\nDG2,L,Power\nT,L,Oil", "Type,Description")
    assert about(result.questions, "name alone") == "DG2"


@pytest.mark.parametrize(
    ("equipment", "cables", "blamed"),
    [("L,Load\nX\nY", "X,L\nY,L", "X"), ("X\nY", "X,Y\nY,X", "X")],
)
def test_a_plant_with_no_source_is_refused_at_the_head_of_its_cables(imported, equipment, cables, blamed):
    with pytest.raises(InputError, match="no row is a source") as raised:
        plant(imported, equipment, cables)
    [problem] = raised.value.problems
    assert (problem.component, problem.message.endswith("(likewise Y)")) == (blamed, "L" in equipment)


@pytest.mark.parametrize(
    ("equipment", "cables", "words"),
    [
        ("G,Genset\nX,Transformer", "G,L,Power\nX,M,Power", "nothing can supply it"),
        ("G,Genset\nT,Transformer\nX,Board", "G,T,690 V\nT,L,440 V\nX,M,440 V", "nothing can supply it"),
        ("L,Load", "Motor 1,L,Power", "list its supply"),
        ("L,Load", "Pump 1,L,Power", "list its supply"),
    ],
)
def test_what_nothing_feeds_is_no_free_supply(imported, equipment, cables, words):
    assert words in refusal(imported, f"Tag,Type\n{equipment}\n", f"From,To,Medium\n{cables}\n")


def test_an_unknown_name_at_the_head_of_a_schedule_is_its_supply(imported):
    assert about(imported("From,To\nNorth,L\n").questions, "supply from outside") == "North"


def test_a_board_with_no_cables_at_all_is_no_supply(imported):
    assert having(imported("Tag,Type\nB,Board\n"), "source") == {}


@pytest.mark.parametrize(
    ("row", "cables", "turned"),
    [
        ("X,Genset", "B,X", "B-X"),
        ("X,,Generator", "B,X", ""),
        ("X,Battery,,no", "B,X", ""),
        ("X,Battery", "B,X\nG,X", ""),
        ("X,Battery", "B,X\nX,M", ""),
    ],
)
def test_a_cable_is_turned_round_only_if_it_is_the_one_cable_of_a_stated_source(
    imported, row, cables, turned
):
    result = plant(imported, f"G,Genset\nB,Board\n{row}", f"G,B\nB,L\n{cables}")
    assert about(result.questions, "turned round") == turned


SERVICES = "X,L,Power\nT,X,Sea water\nA,X,Starting air\nF,X,Fuel oil"
TANKS = "T,Tank\nA,Receiver\nF,Tank\n"


@pytest.mark.parametrize(
    ("headings", "row", "to_start", "ride_through"),
    [
        ("Description", "X,Genset", {"X": ["starting air"]}, {"X": {"sea water": 60}}),
        ("Description", "X,,Generator", {}, {}),
        ("To start,Ride through: fuel oil", "X,Genset", {}, {}),
        ("To start,Ride through: fuel oil", "X,Genset,SW,9", {"X": ["sea water"]}, {"X": {"fuel oil": 9}}),
    ],
)
def test_a_set_runs_without_air_and_briefly_without_cooling_unless_the_list_has_its_own_columns(
    imported, headings, row, to_start, ride_through
):
    result = plant(imported, TANKS + row, SERVICES, f"Type,{headings}")
    assert (having(result, "to_start"), having(result, "ride_through")) == (to_start, ride_through)


def test_a_board_named_after_its_ups_is_not_non_return(imported):
    assert having(plant(imported, "G,Genset\nB,Board,UPS board", "G,B\nB,L"), "non_return") == {}


@pytest.mark.parametrize(
    ("equipment", "pipes", "sources"),
    [
        ("T,Tank\nC,Cooler", "P,M\nM,T\nT,C\nC,P", ["T"]),
        ("C,Cooler", "P,M\nM,C\nC,P", ["C"]),
        ("C,Cooler,,water", "P,M\nM,C\nC,P", ["C"]),
        ("T,Tank\nC,Cooler", "T,M\nP,M\nM,C\nC,P", ["T"]),
        ("C,Cooler\nT,Tank,,water", "P,M\nM,C\nC,P\nM,T\nT,M", ["T"]),
        ("U,Tank\nC,Cooler,,oil", "P,M\nM,C\nC,P\nC,M,Oil", ["P"]),
    ],
)
def test_a_closed_circuit_begins_at_its_tank_or_else_before_its_pump(imported, equipment, pipes, sources):
    pipes = "\n".join(pipe if pipe.count(",") == 2 else f"{pipe},Water" for pipe in pipes.splitlines())
    result = plant(imported, f"P,Pump\nM,Motor\n{equipment}", pipes)
    assert [name for name, fluid in having(result, "source").items() if fluid == "water"] == sources
    assert about(result.questions, "Goes round") == "water"


def test_a_circuit_fed_from_a_main_has_no_source_of_its_own(imported):
    pipes = "G,K,Power\nK,M,Water\nP,M,Water\nM,P,Water"
    assert having(plant(imported, "G,Genset\nK,Heater\nP,Pump\nM,Motor", pipes), "source") == {"G": "power"}


@pytest.mark.parametrize("cables", ["S,A,Power\nA,B,Power\nB,A,Power", "S,A,Oil\nA,B,Oil\nB,S,Oil,yes"])
def test_a_ring_of_cables_or_a_mutual_return_is_no_circuit_to_ask_about(imported, cables):
    assert about(plant(imported, "S,,,yes", cables).questions, "Goes round") == ""


def test_the_battery_of_a_ups_has_its_rating_place_and_row(imported):
    equipment = "G,Genset\nT,Tank\nU,UPS,10,Aft,20,2"
    headings = "Type,Autonomy (min),Zone,Rating (kW),Load (kW)"
    result = plant(imported, equipment, "G,L,Power\nT,U,Water\nG,U,Power\nU,M,Power", headings)
    assert component(result, "U_battery") == {"source": "power", "capacity": 20, "endurance": 600}
    assert result.document["zones"] == {"Aft": ["U", "U_battery"]}
    assert result.rows["U_battery"] == result.rows["U_battery-U"] == "1.csv:4"


@pytest.mark.parametrize("cables", ["G,X,Power", "G,X,Power\nH,X,24 V\nX,L,Power"])
def test_an_autonomy_gives_no_battery_to_a_load_or_to_what_has_two_kinds_of_power(imported, cables):
    result = plant(imported, "G,Genset\nH,Genset\nX,Panel,10", cables, "Type,Autonomy (min)")
    assert (having(result, "endurance"), about(result.left_out, "endurance")) == ({}, "X")
