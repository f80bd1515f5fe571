"""The whole plant on one sheet, with each element where its `at` puts it."""

from collections.abc import Iterator
from itertools import pairwise

from markupsafe import Markup

from lineup.report import symbols
from lineup.report.charts import COLOURS
from lineup.report.placement import Node, Router, place
from lineup.report.svg import Point, fitted, picture, tag, text, text_width
from lineup_models.plant import Plant

_STEP = 20, 16
_BOX = 104, 44
_LABEL_SIZE = 9.5


class PlacedSheet:
    def __init__(self, plant: Plant, links: list[str]) -> None:
        self._plant = plant
        self._places = places = place(plant)
        self._router = Router(places)

        def length(name: str) -> int:
            link = plant.links[name]
            return sum(abs(a - b) for a, b in zip(places[link.start], places[link.end], strict=True))

        # Short links first, so that neighbours get the straight wires.
        self._paths = {
            name: self._router.route(plant.links[name].start, plant.links[name].end)
            for name in sorted(links, key=length)
        }
        self.resources = list(dict.fromkeys(plant.links[name].resource for name in links))
        corners = [(x + dx, y + dy) for x, y in places.values() for dx, dy in ((-2, -1), (2, 1))]
        xs, ys = zip(*corners, *(node for path in self._paths.values() for node in path), strict=True)
        self._origin = min(xs) - 1, min(ys) - 1
        right, self.height = self._point((max(xs) + 1, max(ys) + 1))
        self._right = right
        self._wires = [self._link(name) for name in links]
        self.width = self._right

    def _point(self, node: Node) -> Point:
        return (node[0] - self._origin[0]) * _STEP[0], (node[1] - self._origin[1]) * _STEP[1]

    def pieces(self) -> Iterator[Markup]:
        boxes = map(self._element, self._places)
        yield picture(self.width, self.height, f"Diagram of {self._plant.name}", *self._wires, *boxes)

    def colour(self, resource: str) -> str:
        return f"c{self.resources.index(resource) % COLOURS}" if len(self.resources) > 1 else "plain"

    def _link(self, name: str) -> Markup:
        link, path = self._plant.links[name], self._paths[name]
        points = [self._point(node) for node in path]
        points[0], points[-1] = _on_outline(points[0], points[1]), _on_outline(points[-1], points[-2])
        (x, y), upright = self._spot(path)
        words = fitted(name, 80 if upright or len(path) > 6 else 54, symbols.LINK_SIZE)
        if upright:
            self._right = max(self._right, x + 12 + text_width(words, symbols.LINK_SIZE))
        parts = [
            symbols.wire(link, *points),
            symbols.switch(link, x, y, upright),
            text(x + 8, y + 3.5, words, style="link")
            if upright
            else text(x, y - 7, words, style="link", anchor="middle"),
        ]
        if not link.two_way:
            parts.append(symbols.arrow(*points[-2:]))
        return tag("g", symbols.group(self._plant, name, *parts), class_=self.colour(link.resource))

    def _spot(self, path: list[Node]) -> tuple[Point, bool]:
        """Where a wire's symbol and name go: on a straight part, clear of other wires, near its middle."""
        own = set(path)

        def badness(index: int) -> tuple[bool, int, int]:
            (x, y), before, after = path[index], path[index - 1], path[index + 1]
            upright = before[0] == after[0]
            beside = [(x + n, y) for n in (1, 2, 3)] if upright else [(x + n, y - 1) for n in (-1, 0, 1)]
            crowd = sum(self._router.visited[node] - (node in own) for node in ((x, y), *beside))
            hidden = sum(node in self._router.owner for node in beside)
            return (
                not upright and before[1] != after[1],
                max(crowd, 0) + 4 * hidden,
                abs(2 * index - len(path) + 1),
            )

        index = min(range(1, len(path) - 1), key=badness)
        self._router.visited[path[index]] += 2
        return self._point(path[index]), path[index - 1][0] == path[index + 1][0]

    def _element(self, name: str) -> Markup:
        element, (x, y) = self._plant.elements[name], self._point(self._places[name])
        lines = _two_lines(element.label or "", _BOX[0] - 6)
        top = y + 4 - 5.5 * len(lines)
        shown = fitted(name, _BOX[0] - (40 if element.switch else 8), symbols.ID_SIZE)
        return symbols.group(
            self._plant,
            name,
            symbols.outline(element, element.source is not None, x, y, *_BOX),
            text(x, top, shown, style="id", anchor="middle"),
            *(
                text(x, top + 11 * n, words, style="link", anchor="middle")
                for n, words in enumerate(lines, 1)
            ),
            symbols.switch(element, x + _BOX[0] / 2 - 13, top - 4),
        )


def _on_outline(inside: Point, outside: Point) -> Point:
    """Where a wire that leaves a box's outermost lattice node meets the box's outline."""
    dx, dy = ((to > at) - (to < at) for at, to in zip(inside, outside, strict=True))
    return inside[0] + dx * (_BOX[0] / 2 - 2 * _STEP[0]), inside[1] + dy * (_BOX[1] / 2 - _STEP[1])


def _two_lines(label: str, room: float) -> list[str]:
    if text_width(label, _LABEL_SIZE) <= room:
        return [label] if label else []
    breaks = [at for at, (character, _) in enumerate(pairwise(label[:80])) if character == " "]
    at = max((at for at in breaks if text_width(label[:at], _LABEL_SIZE) <= room), default=None)
    at = at or len(fitted(label, room, _LABEL_SIZE)) - 1
    return [label[:at], fitted(label[at:].strip(), room, _LABEL_SIZE)]
