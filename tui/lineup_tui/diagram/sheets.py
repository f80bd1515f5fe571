"""The whole diagram: a sheet for each resource, side by side where there is room."""

from functools import partial
from typing import Literal, NamedTuple

from lineup_models.plant import Plant
from lineup_tui.diagram.canvas import Canvas, Caption
from lineup_tui.diagram.ladder import Ladder
from lineup_tui.diagram.positioned import draw_positioned

_GUTTER = 3


class Filter(NamedTuple):
    kind: Literal["all", "resource", "zone"] = "all"
    name: str = ""

    def __str__(self) -> str:
        return "whole plant" if self.kind == "all" else f"{self.kind} {self.name}"


def filters(plant: Plant) -> list[Filter]:
    resources = dict.fromkeys(link.resource for link in plant.links.values())
    return [
        Filter(),
        *(Filter("resource", name) for name in resources),
        *(Filter("zone", name) for name in plant.zones),
    ]


def _chosen(plant: Plant, only: Filter) -> tuple[list[str], list[str]]:
    """The elements and links to draw. A zone comes with the links that leave it, and their far ends."""
    if only.kind == "all":
        return list(plant.elements), list(plant.links)
    inside = set(plant.zones[only.name]) if only.kind == "zone" else set()
    links = [
        name
        for name, link in plant.links.items()
        if only == ("resource", link.resource) or not inside.isdisjoint((name, link.start, link.end))
    ]
    return _in_order(plant, inside | _ends(plant, links)), links


def _ends(plant: Plant, links: list[str]) -> set[str]:
    return {end for name in links for end in (plant.links[name].start, plant.links[name].end)}


def _in_order(plant: Plant, names: set[str]) -> list[str]:
    return [name for name in plant.elements if name in names]


class Sheets:
    def __init__(self, plant: Plant, only: Filter) -> None:
        elements, links = _chosen(plant, only)
        links = [name for name in links if plant.links[name].start != plant.links[name].end]
        self._positioned = partial(draw_positioned, plant, elements, links)
        by_resource: dict[str, list[str]] = {}
        for name in links:
            by_resource.setdefault(plant.links[name].resource, []).append(name)
        self._ladders = [
            (resource, Ladder(plant, _in_order(plant, _ends(plant, names)), names))
            for resource, names in sorted(by_resource.items(), key=lambda item: -len(item[1]))
        ]
        if alone := _in_order(plant, set(elements) - _ends(plant, links)):
            self._ladders.append(("without links" if links else "components", Ladder(plant, alone, [])))

    def draw(self, width: int) -> Canvas:
        if positioned := self._positioned(width):
            return positioned
        canvas, left = Canvas(), 0
        columns = self._columns(width)
        for column, room in zip(columns, _share(columns, width), strict=True):
            top = right = 0
            for heading, ladder in column:
                sheet = ladder.draw(room)
                canvas.caption(top, Caption(left, sheet.width, heading, "heading"))
                canvas.paste(sheet, left, top + 1)
                top, right = top + sheet.height + 2, max(right, left + sheet.width)
            left = right + _GUTTER
        return canvas

    def _columns(self, width: int) -> list[list[tuple[str, Ladder]]]:
        """As many columns as keep most of each label, but none that makes the diagram no shorter."""
        best, least = [self._ladders] if self._ladders else [], None
        for count in range(1, len(self._ladders) + 1):
            columns: list[list[tuple[str, Ladder]]] = [[] for _ in range(count)]
            for sheet in self._ladders:
                min(columns, key=_height).append(sheet)
            needs = [(_needs(column, 0) + 2 * _needs(column, 1)) // 3 for column in columns]
            if count > 1 and sum(needs) + _GUTTER * (count - 1) > width:
                break
            if least is None or max(map(_height, columns)) < least:
                best, least = columns, max(map(_height, columns))
        return best


def _height(column: list[tuple[str, Ladder]]) -> int:
    return sum(len(ladder.rows) + 2 for _, ladder in column)


def _needs(column: list[tuple[str, Ladder]], comfort: int) -> int:
    return max(ladder.widths[comfort] for _, ladder in column)


def _share(columns: list[list[tuple[str, Ladder]]], width: int) -> list[int]:
    """Each column's width: what it can use, less an even share of what is missing."""
    room = width - _GUTTER * (len(columns) - 1)
    wants = [_needs(column, 2) for column in columns]
    if sum(wants) > room:
        wants = [_needs(column, 1) for column in columns]
    return [want + (room - sum(wants)) // len(columns) for want in wants]
