"""The diagram of a plant whose file gives positions: each element where it was put, wires routed between."""

from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from itertools import count
from typing import TypeAlias

from lineup_models.plant import Plant
from lineup_tui.diagram.canvas import Canvas, Caption
from lineup_tui.lines import cells

Cell: TypeAlias = tuple[int, int]

_ROW_PITCH, _MARGIN, _LONGEST_ID, _LONGEST_TITLE = 5, 2, 12, 22
_STATE, _SWITCH = 11, 9  # Room beside a name: for an element's state, and for a link's symbol and step.
_BEND, _CROSSING, _BESIDE = 4, 6, 1
_SEARCH_WORK = 400_000
_NORTH, _SOUTH, _WEST, _EAST = _WAYS = (0, -1), (0, 1), (-1, 0), (1, 0)
_GLYPHS = {
    frozenset(ways): glyph
    for glyph, ways in {
        "│": (_NORTH, _SOUTH),
        "─": (_WEST, _EAST),
        "╭": (_SOUTH, _EAST),
        "╮": (_SOUTH, _WEST),
        "╰": (_NORTH, _EAST),
        "╯": (_NORTH, _WEST),
    }.items()
}
_ARROWS = {_NORTH: "▴", _SOUTH: "▾", _WEST: "◂", _EAST: "▸"}


def draw_positioned(plant: Plant, elements: Sequence[str], links: Sequence[str], width: int) -> Canvas | None:
    """None unless the file places at least half of the elements, and every link finds a way through."""
    if not elements or 2 * sum(plant.elements[name].at is not None for name in elements) < len(elements):
        return None
    board = _Board(plant, _grid(plant, elements), width)

    def length(name: str) -> int:
        (x1, y1), (x2, y2) = (board.bars[end][0] for end in (plant.links[name].start, plant.links[name].end))
        return abs(x1 - x2) + abs(y1 - y2)

    paths = {}
    for name in sorted(links, key=length):
        link = plant.links[name]
        if not (path := board.route(link.start, link.end)):
            return None
        board.lay(name, path, link.two_way)
        paths[name] = path[1:-1]
    return board.canvas if all(board.label(name, path) for name, path in paths.items()) else None


def _grid(plant: Plant, elements: Sequence[str]) -> dict[str, Cell]:
    """A cell for each element. One without a position goes below a neighbour that has one."""
    given = {name: at for name in elements if (at := plant.elements[name].at)}
    columns, rows = (sorted({at[axis] for at in given.values()}) for axis in (0, 1))
    wished = {name: (columns.index(x), rows.index(y)) for name, (x, y) in given.items()}
    for link in plant.links.values():
        for one, other in ((link.start, link.end), (link.end, link.start)):
            if other in wished:
                wished.setdefault(one, wished[other])
    taken: dict[Cell, str] = {}
    for name in sorted(elements, key=lambda name: name not in given):
        column, row = wished.get(name, (0, len(rows)))
        taken[next((column, below) for below in count(row) if (column, below) not in taken)] = name
    return {name: cell for cell, name in taken.items()}


class _Board:
    def __init__(self, plant: Plant, grid: dict[str, Cell], width: int) -> None:
        columns, rows = (sorted({cell[axis] for cell in grid.values()}) for axis in (0, 1))
        titles = (f"{name} {plant.elements[name].label or ''}" for name in grid)
        least, most = (min(_LONGEST_TITLE, max(map(cells, names))) + _STATE for names in (grid, titles))
        gap = min(_LONGEST_ID, max(map(cells, plant.links), default=0)) + _SWITCH
        size = max(least, min(most, (width - _MARGIN + gap) // len(columns) - gap))
        self.canvas = Canvas()
        self.bars: dict[str, list[Cell]] = {}
        self.glyphs: dict[Cell, str] = {}
        self.work = _SEARCH_WORK
        self.width, self.height = len(columns) * (size + gap), len(rows) * _ROW_PITCH
        for name in grid:
            left = _MARGIN + columns.index(grid[name][0]) * (size + gap)
            y = _MARGIN + rows.index(grid[name][1]) * _ROW_PITCH
            self.bars[name] = [(x, y) for x in range(left, left + size)]
            for cell in self.bars[name]:
                self._put(cell, "━", name)
            self.canvas.caption(y, Caption(left, size - 1, name))

    def _put(self, cell: Cell, glyph: str, owner: str) -> None:
        self.glyphs[cell] = glyph
        self.canvas.wire(*cell, glyph, owner)

    def route(self, start: str, end: str) -> list[Cell] | None:
        """The cheapest way from one bar to another, by A*. Wires may cross but never run together."""
        (left, row), (right, _) = self.bars[end][0], self.bars[end][-1]

        def to_go(cell: Cell) -> int:
            return max(left - cell[0], cell[0] - right, 0) + abs(cell[1] - row)

        queue: list[tuple[int, int, Cell, Cell, tuple[Cell, ...]]] = []
        for cell in self.bars[start]:
            for way in _WAYS:
                heappush(queue, (to_go(cell), 0, cell, way, (cell,)))
        seen = set()
        while queue and self.work:
            self.work -= 1
            _, cost, (x, y), way, path = heappop(queue)
            cell = x + way[0], y + way[1]
            if not to_go(cell) and len(path) > 3:
                return [*path, cell]
            if (cell, way) in seen or not (0 <= cell[0] < self.width and 0 <= cell[1] < self.height):
                continue
            seen.add((cell, way))
            for onward, price in self._exits(cell, way):
                heappush(queue, (cost + price + to_go(cell), cost + price, cell, onward, (*path, cell)))
        return None

    def _exits(self, cell: Cell, way: Cell) -> Iterator[tuple[Cell, int]]:
        if cell in self.glyphs:
            if self.glyphs[cell] == ("│" if way[0] else "─"):
                yield way, 1 + _CROSSING
            return
        # Upright wires keep their distance, which leaves room for their captions.
        x, y = cell
        beside = [(x + step, y) for step in range(-9, 10)] if way[1] else [(x, y - 1), (x, y + 1)]
        price = 1 + _BESIDE * any(near in self.glyphs for near in beside)
        yield way, price
        yield (way[1], way[0]), price + _BEND
        yield (-way[1], -way[0]), price + _BEND

    def lay(self, name: str, path: list[Cell], two_way: bool) -> None:
        for before, cell, after in zip(path, path[1:], path[2:], strict=False):
            if cell not in self.glyphs:
                back, on = ((near[0] - cell[0], near[1] - cell[1]) for near in (before, after))
                glyph = _GLYPHS[frozenset((back, on))]
                self._put(cell, _ARROWS[on] if after == path[-1] and not two_way else glyph, name)

    def label(self, name: str, path: list[Cell]) -> bool:
        """Puts the switch on the wire, where its words have the most room."""
        own = [cell for cell in path if self.canvas.wires[cell[1]][cell[0]].owner == name]
        wanted = cells(name) + 10

        def room(cell: Cell) -> int:
            size = 1
            while size < wanted and (
                (near := (cell[0] + size, cell[1])) not in self.glyphs
                or (near in own and self.glyphs[near] == "─")
            ):
                size += 1
            return size

        own = [cell for cell in own if self.glyphs[cell] != "#"]
        if not own:
            return False
        x, y = best = max(
            own,
            key=lambda cell: (self.glyphs[cell] in "│─", room(cell), -abs(own.index(cell) - len(own) // 2)),
        )
        size = max(1, room(best) - 1)
        self.canvas.caption(y, Caption(x, size, name))
        self.glyphs.update(((x + step, y), "#") for step in range(size))
        return True
