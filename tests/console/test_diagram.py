"""The drawing is checked by following its wires cell by cell, without the layout's own tables."""

import random
from collections import defaultdict

import pytest
from rich.cells import cell_len

from lineup.files import example_plants, load_plant
from lineup_models.plant import Plant
from lineup_tui.diagram.painting import paint_row
from lineup_tui.diagram.sheets import Filter, Sheets
from lineup_tui.lines import text_of
from lineup_tui.looks import look_of
from tests.console.recordings import recorded, replayed
from tests.ships import zonal_ship

WAYS = {"▸": (1, 0), "◂": (-1, 0), "▾": (0, 1), "▴": (0, -1)}


def tangle(seed, placed=False):
    """Any network at all: rings, parallel links, stars, loose elements."""
    rng = random.Random(seed)
    names = [f"E{number}" for number in range(rng.randint(2, 8 if placed else 25))]
    elements = {name: {"at": (rng.randint(0, 3), rng.randint(0, 3))} if placed else {} for name in names}
    links = {}
    for number in range(rng.randint(1, 2 * len(names))):
        start, end = rng.sample(names, 2)
        fields = {"resource": rng.choice("aab"), "two_way": rng.random() < 0.3, "switch": "breaker"}
        links[f"L{number}"] = {"from": start, "to": end} | fields
    return Plant.model_validate({"name": "tangle", "elements": elements, "links": links})


def assert_true_to(plant, canvas):
    wires = {(x, y): wire for y, row in canvas.wires.items() for x, wire in row.items()}
    cells = defaultdict(set)
    for cell, wire in wires.items():
        cells[wire.owner].add(cell)
    written = set()
    for y, captions in canvas.captions.items():
        for caption in captions:
            room = {(x, y) for x in range(caption.x, caption.x + caption.width)}
            assert room and written.isdisjoint(room), f"{caption.owner} is written over"
            assert not any(wires[cell].glyph in "┃┠┨┖┚" for cell in room & wires.keys()), "a bar is hidden"
            written |= room
            if caption.owner in plant.elements and caption.kind == "whole":
                cells[caption.owner].add((caption.x, y))
    assert canvas.places().keys() == plant.components.keys()

    def follow(name, cell, way):
        """The next cell of something other than a wire that merely crosses."""
        x, y = cell[0] + way[0], cell[1] + way[1]
        while (
            (x, y) in wires and wires[x, y].owner != name and wires[x, y].glyph in ("┃│" if way[0] else "─")
        ):
            x, y = x + way[0], y + way[1]
        return x, y

    def reached(name, start, ways=None):
        found = [start]
        for cell in found:
            onward = (follow(name, cell, way) for way in (ways if ways and cell == start else WAYS.values()))
            found += [
                near
                for near in onward
                if near not in found and cell in cells[name] and (cell == start or near != start)
            ]
        return set(found)

    for name, link in plant.links.items():
        touched = reached(name, min(cells[name]))
        assert cells[name] <= touched, f"{name} is in pieces"
        assert touched & cells[link.start] and touched & cells[link.end], f"{name} misses an end"
        for cell in cells[name]:
            if way := WAYS.get(wires[cell].glyph):
                assert not link.two_way and reached(name, cell, [way]) & cells[link.end], (
                    f"{name} points back"
                )
    for (x, y), wire in wires.items():
        if wire.glyph in "┠┖┨┚":
            joined = wires[x + (1 if wire.glyph in "┠┖" else -1), y].owner
            assert wire.owner in (plant.links[joined].start, plant.links[joined].end)
        if wire.glyph in "┃┠┖┨┚":
            assert wires[x, y - 1].owner == wire.owner, f"the bar of {wire.owner} is broken"


@pytest.mark.parametrize("name", example_plants())
def test_every_example_is_drawn_as_it_is_connected(name):
    plant = load_plant(name)
    for width in (78, 140):
        assert_true_to(plant, Sheets(plant, Filter()).draw(width))


@pytest.mark.parametrize(("placed", "plants"), [(False, 60), (True, 12)])
def test_any_network_is_drawn_as_it_is_connected(placed, plants):
    for seed in range(plants):
        plant = tangle(seed, placed)
        assert_true_to(plant, Sheets(plant, Filter()).draw(78 + seed))


@pytest.mark.parametrize("shuffled", [False, True])
def test_313_components_need_no_sideways_scrolling_at_80_columns(shuffled):
    document = zonal_ship(12)
    if shuffled:
        for kind in ("elements", "links"):
            document[kind] = dict(random.Random(1).sample(list(document[kind].items()), len(document[kind])))
    plant = Plant.model_validate(document)
    canvas = Sheets(plant, Filter()).draw(78)
    assert_true_to(plant, canvas)
    assert canvas.width <= 78 and canvas.height < 200
    # Two bars for power: the zones follow each other, however the file lists them.
    assert max(sum(wire.glyph in "┃┠┨" for wire in row.values()) for row in canvas.wires.values()) == 2


def test_the_demo_ship_fits_a_large_screen_whole():
    canvas = Sheets(load_plant("ship"), Filter()).draw(140)
    assert canvas.width <= 140 and canvas.height <= 42


def test_positions_in_the_file_are_kept():
    plant = load_plant("ring")
    places = Sheets(plant, Filter()).draw(140).places()
    drawn = {name: (places[name][0][1].x, places[name][0][0]) for name in plant.elements}
    for one, first in plant.elements.items():
        for other, second in plant.elements.items():
            for axis in (0, 1):
                assert (first.at[axis] < second.at[axis]) == (drawn[one][axis] < drawn[other][axis])


def test_filters_keep_a_resource_or_a_zone_with_its_connections():
    plant = load_plant("ship")

    def drawn(*only):
        return set(Sheets(plant, Filter(*only)).draw(78).places())

    chilled = {name for name, link in plant.links.items() if link.resource == "chilled_water"}
    assert drawn("resource", "chilled_water") == chilled | {
        "CHW",
        "CHILL1",
        "CHILL2",
        "RADAR",
        "HVAC_F",
        "HVAC_A",
    }
    emergency = drawn("zone", "emergency_room")
    assert {"EDG", "ESB", "QEG", "QESB", "P4"} <= emergency and "DG1" not in emergency


def drawn_rows(documents):
    picture = replayed(documents).feed.picture("live")
    canvas = Sheets(picture.plant, Filter()).draw(78)
    looks = {name: look_of(picture, name) for name in picture.plant.components}
    return [text_of(paint_row(canvas, y, looks, None)).rstrip() for y in range(canvas.height)]


@pytest.mark.parametrize("name", ["DG4", "STEER_N", "TS23"])
def test_every_state_reads_differently_without_colour(name):
    states = [
        {"condition": "running"},
        {"condition": "standby", "position": "off"},
        {"condition": "stopped"},
        {"condition": "failed", "health": "failed"},
        {"condition": "faulted", "health": "faulted"},
        {"condition": "running", "health": "unknown"},
        {"condition": "running", "locked": True},
        {"condition": "running", "loading": 1.3},
        {"condition": "running", "wear_warning": "worn"},
    ]
    pictures = set()
    for state in states:
        documents = recorded("normal")
        documents["view"]["components"][name] = {
            "position": "on",
            "loading": state.get("condition") == "running" and 0.5,
        } | state
        documents["advice"]["stopped"] = ["DG4"]
        pictures.add(tuple(drawn_rows(documents)))
    assert len(pictures) == len(states)


def test_wide_and_combining_letters_leave_the_bars_straight():
    documents = recorded("normal")
    for element, label in zip(
        documents["description"]["plant"]["elements"].values(),
        ["主発電機" * 9, "e\u0301e\u0301", "発電機"] * 20,
        strict=False,
    ):
        element["label"] = label
    assert len({cell_len(row) for row in drawn_rows(documents) if row.endswith(("┨", "┫", "┓"))}) == 1
