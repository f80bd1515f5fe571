"""One resource's network drawn as a ladder: bus bars down both sides, one element or tie to a row.

No wire runs through a caption and none shares a row with another, so any network can be drawn, and a
bigger plant makes the drawing longer rather than wider.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import count
from typing import Literal, NamedTuple

from lineup_models.plant import Plant
from lineup_tui.diagram.arrangement import LEFT, RIGHT, Arrangement
from lineup_tui.diagram.canvas import Canvas, Caption
from lineup_tui.lines import cells

_LONGEST_ID, _LONGEST_TITLE = 16, 44
# What a caption needs beside the name: at least, and to spell every state out.
_LINK_ROOM, _ELEMENT_ROOM = (9, 12), (11, 12)


@dataclass
class Row:
    kind: Literal["buses", "couplers", "tie", "element", "feed", "chain", "gap"]
    """`couplers` continue a bar into the next bus; `feed` is an element's further link to a bus."""
    name: str = ""
    sides: dict[int, tuple[str, str]] = field(default_factory=dict)
    """On each side, a link and its bus; for `buses`, the link that the bar continues from, if any."""


class Columns(NamedTuple):
    left: int
    """Just past the bars on the left."""
    middle: int
    """The elements' symbols."""
    rest: int
    """Just past the elements' captions."""
    right: int
    """Just short of the bars on the right."""


class Ladder:
    def __init__(self, plant: Plant, elements: Sequence[str], links: Sequence[str]) -> None:
        self.plant = plant
        self.plan = Arrangement(elements, {name: plant.links[name] for name in links})
        self.rows: list[Row] = []
        self.lane: dict[str, int] = {}
        self.span: dict[str, list[int]] = {}
        """The first and last row of each bus bar."""
        self._fill_rows()
        self.lanes = self._order_lanes()

        def id_width(side: int) -> int:
            names = [row.sides[side][0] for row in self.rows if side in row.sides]
            return min(_LONGEST_ID, max(map(cells, names))) if names else 0

        self._ids = id_width(LEFT), id_width(RIGHT)
        in_the_middle = [row.name for row in self.rows]
        self._name = min(_LONGEST_ID, max(map(cells, [*elements, *in_the_middle])))
        labelled = (f"{name} {plant.elements[name].label or ''}" for name in elements)
        self._title = max(self._name, min(_LONGEST_TITLE, max(map(cells, labelled))))

    def _fill_rows(self) -> None:
        plan = self.plan
        place = {bus: index for index, bay in enumerate(plan.bays) for bus in bay}
        chains, ties = defaultdict(list), defaultdict(list)
        work_left: Counter[str] = Counter()
        for chain in plan.chains:
            buses = plan.buses_of(chain)
            chains[max((place[bus] for bus in buses), default=len(plan.bays))].append(chain)
            work_left.update(buses)
        for name, tie in plan.links.items():
            if tie.start in place and tie.end in place:
                ties[max(place[tie.start], place[tie.end])].append(name)
                work_left.update((tie.start, tie.end))

        for index, bay in enumerate(plan.bays):
            couplers = {}
            for bus in bay:
                side = plan.side[bus]
                unfinished = [other for other in self.lane if work_left[other] and plan.side[other] == side]
                for link, far in plan.joins[bus]:
                    if far in unfinished and work_left[far] == 1:
                        couplers[side] = link, far
                        self.lane[bus] = self.lane[far]
                        ties[index].remove(link)
                        work_left.subtract((bus, far))
                        break
                else:
                    taken = {self.lane[other] for other in unfinished}
                    self.lane[bus] = next(lane for lane in count() if lane not in taken)
            if self.rows:
                self._add(Row("couplers", sides=couplers))
            above = {side: link for side, (link, _) in couplers.items()}
            self._add(
                Row("buses", sides={plan.side[bus]: (above.get(plan.side[bus], ""), bus) for bus in bay})
            )
            for chain in sorted(chains[index], key=self._reading_order):
                self._add_chain(chain)
                work_left.subtract(plan.buses_of(chain))
            for name in ties[index]:
                ends = plan.links[name].start, plan.links[name].end
                self._add(Row("tie", name), *ends)
                work_left.subtract(ends)
        for chain in sorted(chains[len(plan.bays)], key=lambda chain: plan.rank[chain[0]]):
            if self.rows and plan.links:
                self._add(Row("gap"))
            self._add_chain(chain)

    def _reading_order(self, chain: list[str]) -> tuple[bool, int, int]:
        """What feeds the bus, then what has a choice of feeds, then the rest."""
        fed = all(map(self.plan.receives, chain))
        return fed, -len(self.plan.buses_of(chain)), self.plan.rank[chain[0]]

    def _add_chain(self, chain: list[str]) -> None:
        plan = self.plan
        for index, name in enumerate(chain):
            if index:
                self._add(
                    Row("chain", next(link for link, far in plan.joins[name] if far == chain[index - 1]))
                )
            rows = [Row("element", name)]
            for link, bus in plan.joins[name]:
                if bus in plan.buses:
                    if all(plan.side[bus] in row.sides for row in rows):
                        rows.append(Row("feed", name))
                    next(row for row in rows if plan.side[bus] not in row.sides).sides[plan.side[bus]] = (
                        link,
                        bus,
                    )
            for row in rows:
                self._add(row)

    def _add(self, row: Row, *buses: str) -> None:
        for bus in (*buses, *(bus for _, bus in row.sides.values())):
            self.span.setdefault(bus, [len(self.rows)] * 2)[1] = len(self.rows)
        self.rows.append(row)

    def _order_lanes(self) -> list[list[int]]:
        """Each side's lanes from the outside in. The busiest goes inside, where its wires cross nothing."""
        use: list[Counter[int]] = [Counter(), Counter()]
        for bus, lane in self.lane.items():
            use[self.plan.side[bus]][lane] += len(self.plan.joins[bus])
        return [sorted(lanes, key=lanes.__getitem__) for lanes in use]

    @property
    def widths(self) -> tuple[int, int, int]:
        """The least width, the least with every label in full, and the most that it can use."""
        return self._width(self._name, 0), self._width(self._title, 0), self._width(self._title, 1)

    def _width(self, title: int, roomy: int) -> int:
        return self._columns(title, roomy).right + 2 * len(self.lanes[RIGHT])

    def _columns(self, title: int, roomy: int) -> Columns:
        left = 2 * len(self.lanes[LEFT])
        middle = left + (self._ids[LEFT] + _LINK_ROOM[roomy] if self.lanes[LEFT] else 0)
        rest = middle + title + _ELEMENT_ROOM[roomy]
        return Columns(
            left, middle, rest, rest + (self._ids[RIGHT] + _LINK_ROOM[roomy] if self.lanes[RIGHT] else 0)
        )

    def draw(self, width: int) -> Canvas:
        """The drawing in this width, if it can be; labels are what gets cut first."""
        least, _, most = self.widths
        roomy = int(width >= most)
        title = self._name + max(0, width - least) if not roomy else self._title + min(width - most, 12)
        return _Drawing(self, self._columns(title, roomy)).canvas


class _Drawing:
    def __init__(self, ladder: Ladder, at: Columns) -> None:
        self.ladder, self.at, self.links = ladder, at, ladder.plan.links
        self.canvas = Canvas()
        self.x = {}
        for bus, (first, last) in ladder.span.items():
            lanes = ladder.lanes[ladder.plan.side[bus]]
            depth = 2 * lanes.index(ladder.lane[bus])
            self.x[bus] = depth if ladder.plan.side[bus] == LEFT else at.right + 2 * len(lanes) - 1 - depth
            for y in range(first, last + 1):
                self.canvas.wire(self.x[bus], y, "┃", bus)
        for y, row in enumerate(ladder.rows):
            if row.kind in ("buses", "couplers"):
                self._bay_head(y, row)
            elif row.kind == "tie":
                self._tie(y, row.name)
            elif row.kind == "chain":
                self._chain(y, row.name)
            elif row.kind != "gap":
                self._element(y, row)

    def _bay_head(self, y: int, row: Row) -> None:
        room = (self.at.right - self.at.left) // max(1, len(row.sides)) - 2
        for side, (link, bus) in row.sides.items():
            x = self.x[bus]
            if row.kind == "couplers":
                start = self.at.left if side == LEFT else self.at.right - room
                self.canvas.wire(x, y, "│", link)
                self.canvas.caption(y, Caption(x, 1, link, "symbol"))
                self.canvas.caption(y, Caption(start, room, link, "words", side == RIGHT))
                continue
            self.canvas.wire(x, y, ("┣┫" if link else "┏┓")[side], bus)
            self.canvas.across(x, self.at.left + 1 if side == LEFT else self.at.right - 2, y, "━", bus)
            start = self.at.left + 2 if side == LEFT else self.at.right - 2 - room
            self.canvas.caption(y, Caption(start, room - (side == LEFT), bus, "whole", side == RIGHT))

    def _tap(self, bus: str, y: int, towards: int) -> None:
        """Where a wire leaves a bar."""
        ends = y == self.ladder.span[bus][1]
        self.canvas.wire(self.x[bus], y, ("┖┚" if ends else "┠┨")[towards < self.x[bus]], bus)

    def _tie(self, y: int, name: str) -> None:
        at, link = self.at, self.links[name]
        west, east = sorted((link.start, link.end), key=self.x.__getitem__)
        self._tap(west, y, self.x[east])
        self._tap(east, y, self.x[west])
        self.canvas.across(self.x[west], self.x[east], y, "─", name)
        if self.x[west] < at.left <= self.x[east]:
            self.canvas.caption(y, Caption(at.middle, at.right - at.middle - 3, name))
            if not link.two_way:
                self.canvas.wire(at.middle - 2, y, "▸" if link.start == west else "◂", name)
        else:
            right = self.x[west] >= at.left
            self.canvas.caption(
                y, Caption(self.x[west] + 1 if right else self.x[east] - 1, 1, name, "symbol")
            )
            self.canvas.caption(y, Caption(at.left, at.right - at.left, name, "words", right))

    def _chain(self, y: int, name: str) -> None:
        link, below = self.links[name], self.ladder.rows[y + 1].name
        self.canvas.wire(self.at.middle, y, "│" if link.two_way else "▾" if link.end == below else "▴", name)
        self.canvas.caption(y, Caption(self.at.middle, self.at.rest - self.at.middle, name))

    def _element(self, y: int, row: Row) -> None:
        at, canvas = self.at, self.canvas
        if row.kind == "element":
            end = at.rest - 1 if RIGHT in row.sides else at.right
            canvas.caption(y, Caption(at.middle, end - at.middle, row.name))
        else:
            below = self.ladder.rows[y + 1 : y + 2]
            goes_on = bool(below) and below[0].kind in ("feed", "chain")
            joint = ("┤├┼" if goes_on else "╯╰┴")[sum(side + 1 for side in row.sides) - 1]
            canvas.wire(at.middle, y, joint, row.name)
        for side, (name, bus) in row.sides.items():
            self._tap(bus, y, at.middle)
            canvas.across(self.x[bus], at.middle, y, "─", name)
            if side == LEFT:
                canvas.caption(y, Caption(at.left + 1, at.middle - at.left - 3, name))
            else:
                canvas.caption(y, Caption(at.rest + 1, at.right - at.rest - 2, name, right=True))
            if not self.links[name].two_way:
                eastward = (self.links[name].start == bus) == (side == LEFT)
                canvas.wire(at.middle - 1 if side == LEFT else at.rest - 1, y, "▸" if eastward else "◂", name)
