"""Boxes where `at` puts them, and wires routed around them, on a lattice of whole numbers."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from heapq import heappop, heappush
from itertools import accumulate, count, pairwise, product
from typing import TypeAlias

from lineup_models.plant import Plant

Node: TypeAlias = tuple[int, int]

COLUMN, ROW = 8, 6
"""Lattice steps from one box to the next."""
_HALF_WIDTH, _HALF_HEIGHT = 2, 1
_BEND, _CROSSING, _SHARED, _OFF_CENTRE = 3, 4, 40, 1
_SPARSEST = 4
"""The most places for each element before the drawing is pulled together."""
_DIRECTIONS = (1, 0), (-1, 0), (0, 1), (0, -1)


def place(plant: Plant) -> dict[str, Node]:
    """An element without `at`, or whose place is taken, gets the nearest free one."""
    given = {name: element.at for name, element in plant.elements.items() if element.at}
    xs, ys = zip(*given.values(), strict=True)
    columns, rows = _spread(xs, COLUMN), _spread(ys, ROW)
    if (max(columns.values()) / COLUMN + 1) * (max(rows.values()) / ROW + 1) > _SPARSEST * len(given) + 20:
        # Map coordinates would give each element a row and a column of its own.
        side = math.ceil(math.sqrt(2 * len(given)))
        columns, rows = _spread(xs, COLUMN, side), _spread(ys, ROW, side)
    places: dict[str, Node] = {}

    def take(name: str, x: int, y: int) -> None:
        for ring in count():
            offsets = product(range(-ring, ring + 1), repeat=2)
            for dx, dy in sorted(offsets, key=lambda by: (abs(by[0]) + abs(by[1]), by[0] < 0 or by[1] < 0)):
                spot = x + dx * COLUMN, y + dy * ROW
                if all(abs(spot[0] - a) >= COLUMN or abs(spot[1] - b) >= ROW for a, b in places.values()):
                    places[name] = spot
                    return

    for name, (column, row) in given.items():
        take(name, columns[column], rows[row])
    for name in plant.elements:
        if name not in places:
            joined = (link for link in plant.links.values() if name in (link.start, link.end))
            near = (places[end] for link in joined for end in (link.start, link.end) if end in places)
            take(name, *next(near, (0, max(rows.values()) + ROW)))
    return places


def _spread(values: Iterable[float], pitch: int, most: int | None = None) -> dict[float, int]:
    """Whole and half positions keep their distances, up to two places; any others keep their order.

    With `most`, neighbours share a place as far as is needed to make do with that many.
    """
    ordered = sorted(set(values))
    if most:
        return {
            value: pitch * (at * min(most, len(ordered)) // len(ordered)) for at, value in enumerate(ordered)
        }
    gaps = [after - before for before, after in pairwise(ordered)]
    on_grid = all(value % 0.5 == 0 for value in ordered) and min(gaps, default=1) <= 2
    steps = accumulate((round(pitch * min(gap, 2)) if on_grid else pitch for gap in gaps), initial=0)
    return dict(zip(ordered, steps, strict=True))


class Router:
    """Finds short wires with few bends that keep clear of the boxes and of each other."""

    def __init__(self, places: dict[str, Node]) -> None:
        self._places = places
        self.owner = {node: name for name, centre in places.items() for node in _covered(centre)}
        xs, ys = zip(*places.values(), strict=True)
        self._bounds = range(min(xs) - 5, max(xs) + 6), range(min(ys) - 4, max(ys) + 5)
        self._used: Counter[frozenset[Node]] = Counter()
        self.visited: Counter[Node] = Counter()

    def route(self, start: str, end: str) -> list[Node]:
        """From a node inside the first box to one inside the second; all between are outside every box."""
        goal = self._places[end]
        came: dict[tuple[Node, Node], tuple[Node, Node] | None] = {}
        queue: list[tuple[int, int, Node, Node, tuple[Node, Node] | None]] = []
        for node, heading in product(_covered(self._places[start]), _DIRECTIONS):
            if (node[0] + heading[0], node[1] + heading[1]) not in self.owner:
                heappush(queue, (0, _off_centre(node, heading, self._places[start]), node, heading, None))
        while True:
            _, cost, node, heading, previous = heappop(queue)
            if (node, heading) in came:
                continue
            came[node, heading] = previous
            if self.owner.get(node) == end:
                return self._keep(came, (node, heading))
            for turn in _DIRECTIONS if previous else (heading,):
                ahead = node[0] + turn[0], node[1] + turn[1]
                inside = self.owner.get(ahead)
                if inside in (None, end) and ahead[0] in self._bounds[0] and ahead[1] in self._bounds[1]:
                    more = 1 + _BEND * (turn != heading) + _SHARED * self._used[frozenset((node, ahead))]
                    more += _off_centre(ahead, turn, goal) if inside else _CROSSING * self.visited[ahead]
                    left = max(
                        0, abs(goal[0] - ahead[0]) + abs(goal[1] - ahead[1]) - _HALF_WIDTH - _HALF_HEIGHT
                    )
                    heappush(queue, (cost + more + left, cost + more, ahead, turn, (node, heading)))

    def _keep(
        self, came: dict[tuple[Node, Node], tuple[Node, Node] | None], last: tuple[Node, Node]
    ) -> list[Node]:
        path, state = [last[0]], came[last]
        while state:
            path.append(state[0])
            state = came[state]
        self._used.update(map(frozenset, pairwise(path)))
        self.visited.update(path[1:-1])
        return path[::-1]


def _covered(centre: Node) -> Iterator[Node]:
    x, y = centre
    return product(range(x - _HALF_WIDTH, x + _HALF_WIDTH + 1), range(y - _HALF_HEIGHT, y + _HALF_HEIGHT + 1))


def _off_centre(node: Node, heading: Node, centre: Node) -> int:
    across = 1 if heading[0] else 0
    return 2 * _OFF_CENTRE * abs(node[across] - centre[across])
