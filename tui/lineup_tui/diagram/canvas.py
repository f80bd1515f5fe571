"""A drawing in characters that does not depend on the plant's state: wires, and room for each caption."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Literal, NamedTuple

from lineup_models.diagram.drawing import Cell, Drawing
from lineup_models.diagram.sheets import Node

_UP, _DOWN, _LEFT, _RIGHT = _WAYS = (0, -1), (0, 1), (-1, 0), (1, 0)
_THIN, _HEAVY = 1, 2
# By the weight of the line that leaves the cell upward, downward, to the left and to the right.
_SHAPES = """
    │1100 │1000 │0100 ─0011 ─0010 ─0001 ╰1001 ╯1010 ╭0101 ╮0110 ┴1011 ┬0111 ├1101 ┤1110 ┼1111
    ┃2200 ━0022 ━0020 ━0002 ╾0021 ╼0012 ┷1022 ┯0122 ┿1122 ┻2022 ┳0222 ╋2222 ╇2122 ╈1222
    ┗2002 ┛2020 ┏0202 ┓0220 ┍0102 ┑0120 ┡2102 ┩2120 ╿2100
"""
_GLYPHS = {shape[1:]: shape[0] for shape in _SHAPES.split()}
_SPARE = 16
"""How far a caption may run on into empty cells."""


class Wire(NamedTuple):
    """One cell of a link or a bus bar. The owner's state gives its style."""

    glyph: str
    owner: str


class Caption(NamedTuple):
    """Room for one row of a component's symbol and words. Wires show wherever it is not used up."""

    x: int
    width: int
    owner: str
    kind: Literal["element", "bar", "link", "heading"]
    """For a heading, `owner` is the text itself."""
    row: int = 0
    widths: tuple[int, ...] = ()
    """Of all the rows of the caption."""
    folded: int = 0
    """How many of the element's links are not drawn."""
    only_receives: bool = False
    """The element is a mere load here, and may do more on another sheet."""


@dataclass
class Canvas:
    wires: defaultdict[int, dict[int, Wire]] = field(default_factory=lambda: defaultdict(dict))
    captions: defaultdict[int, list[Caption]] = field(default_factory=lambda: defaultdict(list))
    width: int = 0
    height: int = 0
    bends: int = 0

    def paste(self, other: "Canvas", left: int, top: int) -> None:
        for y, wires in other.wires.items():
            self.wires[top + y].update({left + x: wire for x, wire in wires.items()})
        for y, captions in other.captions.items():
            self.captions[top + y] += [caption._replace(x=left + caption.x) for caption in captions]
        self.width, self.height = max(self.width, left + other.width), max(self.height, top + other.height)

    def places(self) -> dict[str, list[tuple[int, Caption]]]:
        """The first row of each component's caption, once for each time that it is drawn."""
        found = defaultdict(list)
        for y in sorted(self.captions):
            for caption in self.captions[y]:
                if caption.kind != "heading" and not caption.row:
                    found[caption.owner].append((y, caption))
        return dict(found)


def canvas_of(drawing: Drawing, folded: Mapping[Node, int]) -> Canvas:
    canvas = Canvas(width=drawing.width, height=drawing.height)
    canvas.bends = sum(len(wire.points) - 2 for wire in drawing.wires)
    _lay_wires(canvas, drawing)
    blocks = [(wire.switch, 1, Caption(0, wire.width, wire.edge.name, "link")) for wire in drawing.wires]
    for body in drawing.bodies:
        node = body.node
        caption = Caption(0, body.width, node.name, "bar" if node.kind == "bar" else "element")
        caption = caption._replace(folded=folded.get(node, 0), only_receives=node.kind == "load")
        blocks.append((body.caption, body.height, caption))
    starts = {(x, y + row) for (x, y), height, _ in blocks for row in range(height)}

    def room(x: int, y: int, width: int) -> int:
        wires, end = canvas.wires.get(y, {}), x + width
        last = min(end + _SPARE, canvas.width)
        while end < last and not any(at in wires or (at, y) in starts for at in (end, end + 1)):
            end += 1
        return end - x

    for (x, y), height, caption in blocks:
        widths = tuple(room(x, y + row, caption.width) for row in range(height))
        for row, width in enumerate(widths):
            canvas.captions[y + row].append(caption._replace(x=x, width=width, row=row, widths=widths))
    return canvas


def _lay_wires(canvas: Canvas, drawing: Drawing) -> None:
    arms: dict[Cell, dict[str, dict[Cell, int]]] = defaultdict(dict)
    """In each cell, the lines that each owner has there."""

    def lay(points: tuple[Cell, ...], owner: str, weight: int, ends: tuple[str, str]) -> None:
        cells = list(_cells(points))
        owners = [ends[0], *[owner] * (len(cells) - 2), ends[1]]
        for (one, one_owner), (other, other_owner) in pairwise(zip(cells, owners, strict=False)):
            way = other[0] - one[0], other[1] - one[1]
            arms[one].setdefault(one_owner, {}).setdefault(way, weight)
            arms[other].setdefault(other_owner, {}).setdefault((-way[0], -way[1]), weight)

    for body in drawing.bodies:
        name, weight = body.node.name, _HEAVY if body.node.kind == "bar" else _THIN
        lay(((body.left, body.top), (body.right, body.top)), name, weight, (name, name))
    for node, points in drawing.spurs:
        lay(points, node.name, _HEAVY, (node.name, node.name))
    for edge, points, *_ in drawing.wires:
        lay(points, edge.name, _THIN, (edge.start.name, edge.end.name))
    for (x, y), by_owner in arms.items():
        # Where two cross, the upright one is drawn and the other passes behind it.
        owner = max(by_owner, key=lambda owner: _UP in by_owner[owner])
        weights = "".join(str(by_owner[owner].get(way, 0)) for way in _WAYS)
        canvas.wires[y][x] = Wire(_GLYPHS.get(weights, "╋"), owner)

    for edge, points, (x, y), _ in drawing.wires:
        if not edge.two_way:
            path = list(_cells(points))
            at = path.index((x, y))
            way = path[at + 1][0] - x, path[at + 1][1] - y
            canvas.wires[y][x] = Wire("▴▾◂▸"[_WAYS.index(way)], edge.name)
            # Downward is the rule. Any other way is shown also where a switch covers the arrow.
            if (
                way != _DOWN
                and len(path) - at > 4
                and canvas.wires[path[-2][1]][path[-2][0]].owner == edge.name
            ):
                last = path[-1][0] - path[-2][0], path[-1][1] - path[-2][1]
                if canvas.wires[path[-2][1]][path[-2][0]].glyph in "│─":
                    canvas.wires[path[-2][1]][path[-2][0]] = Wire("▴▾◂▸"[_WAYS.index(last)], edge.name)


def _cells(points: tuple[Cell, ...]) -> Iterator[Cell]:
    yield points[0]
    for (x, y), (to_x, to_y) in pairwise(points):
        while (x, y) != (to_x, to_y):
            x, y = x + (to_x > x) - (to_x < x), y + (to_y > y) - (to_y < y)
            yield x, y
