"""Chooses how a plant is drawn: by its `at` positions, as a ladder for each resource, or as logic."""

from dataclasses import dataclass, field

from markupsafe import Markup

from lineup.report import symbols
from lineup.report.blocks import block_diagram, definitions_behind
from lineup.report.ladder_sheet import LadderSheet
from lineup.report.placed_sheet import PlacedSheet
from lineup.report.svg import line, picture, tag
from lineup_models.plant import Plant
from lineup_models.text import listed

_MOST_PLACED = 200
_MOST_DEFINITIONS = 24


@dataclass(frozen=True)
class Sheet:
    title: str
    pieces: list[Markup]
    width: float = 0
    height: float = 0

    @property
    def fits_a_page(self) -> bool:
        return self.height <= 1.12 * max(self.width, 700)

    @property
    def is_small(self) -> bool:
        """Still readable beside another."""
        return 0 < self.width <= 720 and self.height <= 500


@dataclass(frozen=True)
class PlantDiagram:
    sheets: list[Sheet]
    notes: list[str]
    legend: list[tuple[Markup, str]] = field(default_factory=list)
    is_logic: bool = False


def plant_diagram(plant: Plant, goals: list[str]) -> PlantDiagram:
    if not plant.links:
        return _logic(plant, goals)
    links = [name for name, link in plant.links.items() if link.start != link.end]
    placed = sum(element.at is not None for element in plant.elements.values())
    if placed <= _MOST_PLACED and 2 * placed >= len(plant.elements):
        sheet = PlacedSheet(plant, links)
        colours = [
            (
                picture(
                    26, 14, "wire", tag("g", line((0, 7), (26, 7), style="wire"), class_=sheet.colour(name))
                ),
                name,
            )
            for name in sheet.resources
        ]
        legend = symbols.legend(plant) + (colours if len(colours) > 1 else [])
        return PlantDiagram([Sheet("", list(sheet.pieces()), sheet.width, sheet.height)], [], legend)

    by_resource: dict[str, list[str]] = {}
    for name in links:
        by_resource.setdefault(plant.links[name].resource, []).append(name)
    sheets, unlinked = [], dict.fromkeys(plant.elements)
    for resource, names in sorted(by_resource.items(), key=lambda item: -len(item[1])):
        ends = {end for name in names for end in (plant.links[name].start, plant.links[name].end)}
        ladder = LadderSheet(plant, resource, [name for name in plant.elements if name in ends], names)
        sheets.append(Sheet(resource, list(ladder.pieces()), ladder.width, ladder.height))
        unlinked = {name: None for name in unlinked if name not in ends}
    notes = []
    if len(sheets) > 1:
        notes.append(
            "Each resource has its own sheet. An element appears on every sheet that it is linked to."
        )
    if any(component.capacity is not None for component in plant.components.values()):
        notes.append("A figure after ≤ is a capacity; any other is a demand.")
    if placed:
        notes.append(
            f"Positions are used when half of the elements or more, and at most {_MOST_PLACED}, have one."
        )
    if unlinked:
        notes.append(f"Without links, and not drawn: {listed(unlinked, 30)}.")
    bar = picture(26, 14, "symbol", line((13, 0), (13, 14), style="bus")), "bus, or other branching element"
    return PlantDiagram(sheets, notes, [bar, *symbols.legend(plant)])


def _logic(plant: Plant, goals: list[str]) -> PlantDiagram:
    names = list(definitions_behind(plant, goals))
    sheets = [Sheet(name, [block_diagram(plant, name)]) for name in names[:_MOST_DEFINITIONS]]
    notes = [
        "Blocks in series must all hold; of blocks in parallel, one is enough unless a count is shown. "
        "A plain block holds while its component is healthy; a shaded one has a definition of its own."
    ]
    if len(names) > len(sheets):
        notes.append(f"The {len(sheets)} definitions nearest to the goals are drawn, of {len(names):,}.")
    return PlantDiagram(sheets, notes, is_logic=True)
