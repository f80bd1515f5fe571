import random
import re
from itertools import combinations

import pytest

from lineup.files import load_plant
from lineup.report.diagram import plant_diagram
from lineup_models.plant import Plant
from tests.random_plants import random_document
from tests.report.pages import Page
from tests.ships import zonal_ship


def sheets_of(plant):
    diagram = plant_diagram(plant, list(plant.goals))
    return [Page(f"<div>{''.join(sheet.pieces)}</div>").root for sheet in diagram.sheets]


def points_of(path):
    return [(float(x), float(y)) for x, y in re.findall(r"(-?[\d.]+),(-?[\d.]+)", path.get("d"))]


def shapes_of(sheet):
    """Each element's boxes and bars as (left, top, right, bottom), and each link's wire."""
    bodies, wires = {}, {}
    for group in sheet.iterfind(".//g[@data-component]"):
        name = group.get("data-component")
        for part in group:
            style = part.get("class", "").split()
            if "box" in style:
                x, y, width, height = (float(part.get(key)) for key in ("x", "y", "width", "height"))
                bodies.setdefault(name, []).append((x, y, x + width, y + height))
            elif "bus" in style:
                xs, ys = zip(*points_of(part), strict=True)
                bodies.setdefault(name, []).append((min(xs), min(ys), max(xs), max(ys)))
            elif "wire" in style:
                wires[name] = points_of(part)
    return bodies, wires


def touched(bodies, point):
    x, y = point
    return {
        name
        for name, boxes in bodies.items()
        if any(
            left - 0.6 <= x <= right + 0.6 and top - 0.6 <= y <= bottom + 0.6
            for left, top, right, bottom in boxes
        )
    }


def assert_every_wire_joins_its_ends(plant):
    joined = {}
    for sheet in sheets_of(plant):
        bodies, wires = shapes_of(sheet)
        for name, points in wires.items():
            joined[name] = touched(bodies, points[0]) | touched(bodies, points[-1])
            assert not any(touched(bodies, point) for point in points[1:-1]), f"{name} runs through a box"
    assert joined == {
        name: {link.start, link.end} for name, link in plant.links.items() if link.start != link.end
    }


@pytest.mark.parametrize("name", ["ship", "steam-ship", "bridge", "ring", "ladder"])
def test_the_examples_are_wired_as_their_files_say(name):
    assert_every_wire_joins_its_ends(load_plant(name))


def test_a_long_ship_grows_down_the_page_and_not_across():
    small, large = (Plant.model_validate(zonal_ship(zones)) for zones in (4, 12))
    assert_every_wire_joins_its_ends(large)
    widths = [[sheet.width for sheet in plant_diagram(plant, []).sheets] for plant in (small, large)]
    assert widths[0] == widths[1]


@pytest.mark.parametrize("positions", ["none", "grid", "scattered"])
def test_random_plants_are_wired_as_their_files_say(positions):
    for seed in range(12):
        chance = random.Random(seed)
        document = random_document(chance, elements=8, links=12)
        for fields in list(document["elements"].values())[1:]:
            if positions == "grid":
                fields["at"] = [chance.randint(0, 6) / 2, chance.randint(-1, 1)]
            elif positions == "scattered":
                fields["at"] = [chance.uniform(-1e9, 1e9), chance.random()]
        if document["links"]:
            assert_every_wire_joins_its_ends(Plant.model_validate(document))


def test_positions_are_honoured():
    plant = load_plant("ladder")
    (sheet,) = sheets_of(plant)
    corners = {name: boxes[0][:2] for name, boxes in shapes_of(sheet)[0].items()}
    for one, other in combinations(plant.elements, 2):
        for axis in (0, 1):
            stated = plant.elements[one].at[axis] - plant.elements[other].at[axis]
            drawn = corners[one][axis] - corners[other][axis]
            assert (stated > 0, stated < 0) == (drawn > 0, drawn < 0)


def test_what_is_normally_off_is_drawn_dashed():
    plant = load_plant("ship")
    groups = [group for sheet in sheets_of(plant) for group in sheet.iterfind(".//g[@data-component]")]
    dashed = {
        group.get("data-component")
        for group in groups
        if any("off" in part.get("class", "") for part in group)
    }
    assert dashed == {name for name, part in plant.components.items() if part.normally == "off"}
