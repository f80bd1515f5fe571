"""One resource's network in the ladder arrangement of the console: buses at the sides, the rest between.

A larger plant makes the sheet longer rather than wider, which suits paper.
"""

from collections.abc import Iterator, Sequence

from markupsafe import Markup

from lineup.report import symbols
from lineup.report.svg import Point, fitted, line, picture, tag, text, text_width
from lineup_models.plant import Plant
from lineup_tui.diagram.arrangement import LEFT, RIGHT
from lineup_tui.diagram.ladder import Ladder, Row

_ROW, _LANE, _MARGIN = 23, 22, 6
_FEED, _BOX = 205, 256
_ROWS_IN_A_PIECE = 12


class LadderSheet:
    def __init__(self, plant: Plant, resource: str, elements: Sequence[str], links: Sequence[str]) -> None:
        self._plant, self._resource = plant, resource
        self._ladder = ladder = Ladder(plant, elements, links)
        lanes, side = ladder.lanes, ladder.plan.side
        self._left = _beside(len(lanes[LEFT]))
        self._middle = self._left + (_FEED if lanes[LEFT] else 0) + _BOX / 2
        self._right = self._middle + _BOX / 2 + (_FEED if lanes[RIGHT] else 0)
        self.width = self._right + _beside(len(lanes[RIGHT]))
        self.height = len(ladder.rows) * _ROW
        self._named_at: dict[str, int] = {}
        self._x: dict[str, float] = {}
        for bus, lane in ladder.lane.items():
            depth = _MARGIN + _LANE * lanes[side[bus]].index(lane)
            self._x[bus] = depth if side[bus] == LEFT else self.width - depth

    def pieces(self) -> Iterator[Markup]:
        """Strips that join up on screen, and between which a printed page may end."""
        rows, first = self._ladder.rows, 0
        for end in range(1, len(rows) + 1):
            if end == len(rows) or rows[end].kind == "couplers" or end - first == _ROWS_IN_A_PIECE:
                parts = [part for index in range(first, end) for part in self._row(index)]
                description = f"Diagram of {self._resource}, rows {first + 1} to {end}"
                bars = self._bars(first, end)
                yield picture(self.width, (end - first) * _ROW, description, *bars, *parts, top=first * _ROW)
                first = end

    def _bars(self, first: int, end: int) -> Iterator[Markup]:
        for bus, (top, bottom) in self._ladder.span.items():
            if top < end and bottom >= first:
                upper, lower = max(top * _ROW, first * _ROW), min((bottom + 1) * _ROW - 4, end * _ROW)
                if bottom < end and self._ladder.rows[bottom].kind == "couplers":
                    lower = bottom * _ROW
                bar = line((self._x[bus], upper), (self._x[bus], lower), style="bus")
                yield symbols.group(self._plant, bus, bar, self._reminder(bus, first, min(end, bottom + 1)))

    def _reminder(self, bus: str, first: int, end: int) -> str:
        """A long bar says its name again now and then, since its head may be on another page."""
        if (
            first - self._named_at.setdefault(bus, self._ladder.span[bus][0]) < _ROWS_IN_A_PIECE
            or end - first < 3
        ):
            return ""
        self._named_at[bus] = first
        x = self._x[bus] + (12 if self._ladder.plan.side[bus] == LEFT else -5)
        words = fitted(bus, (end - first) * _ROW, symbols.LINK_SIZE)
        turned = f"translate({x:g} {first * _ROW + 2}) rotate(-90)"
        return tag("text", words, class_="link reminder", text_anchor="end", transform=turned)

    def _row(self, index: int) -> Iterator[Markup]:
        row, y = self._ladder.rows[index], (index + 0.5) * _ROW
        if row.kind == "buses":
            yield from (self._bus_name(bus, side, y, len(row.sides)) for side, (_, bus) in row.sides.items())
        elif row.kind == "couplers":
            yield from (self._coupler(link, bus, side, y) for side, (link, bus) in row.sides.items())
        elif row.kind == "tie":
            yield self._tie(row.name, y)
        elif row.kind == "chain":
            above = self._ladder.rows[index - 1].name
            yield self._upright(row.name, above, self._middle, y, 2.5, self._middle + 14, "start")
        elif row.kind != "gap":
            yield from self._element(row, index, y)

    def _bus_name(self, bus: str, side: int, y: float, sharing: int) -> Markup:
        element, inward = self._plant.elements[bus], 1 if side == LEFT else -1
        x = self._left if side == LEFT else self._right
        # A thick line across the inner bars would read as a joint.
        stub = self._x[bus] + 9 * inward, y
        parts = [line((self._x[bus], y), stub, style="bus"), line(stub, (x - 4 * inward, y), style="leader")]
        if element.switch:
            parts.append(symbols.switch(element, x + 6 * inward, y))
            x += 16 * inward
        if element.source == self._resource:
            parts.append(symbols.outline(element, True, x + 9 * inward, y, 18, 11))
            x += 23 * inward
        room = (self._right - self._left) / sharing - 45
        parts.append(symbols.caption(self._plant, bus, x, y, room, "start" if side == LEFT else "end"))
        return symbols.group(self._plant, bus, *parts)

    def _coupler(self, name: str, above: str, side: int, y: float) -> Markup:
        words_at, anchor = (self._left, "start") if side == LEFT else (self._right, "end")
        return self._upright(name, above, self._x[above], y, 0, words_at, anchor)

    def _upright(
        self, name: str, above: str, x: float, y: float, reach: float, words_at: float, anchor: str
    ) -> Markup:
        link = self._plant.links[name]
        ends = [(x, y - _ROW / 2 - reach), (x, y + _ROW / 2 + reach)]
        clear_of_arrow = 0 if link.two_way else -4 if link.start == above else 4
        parts = [symbols.wire(link, *ends), symbols.switch(link, x, y + clear_of_arrow, upright=True)]
        if not link.two_way:
            parts.append(symbols.arrow(*(ends if link.start == above else ends[::-1])))
        parts.append(text(words_at, y + 3.5, self._link_words(name, _FEED), style="link", anchor=anchor))
        return symbols.group(self._plant, name, *parts)

    def _link_words(self, name: str, room: float) -> str:
        """The label and the capacity follow the id only where they fit whole."""
        link = self._plant.links[name]
        rating = None if link.capacity is None else f"≤ {link.capacity:,.6g}"
        for parts in ((name, link.label, rating), (name, rating)):
            if text_width(words := " · ".join(filter(None, parts)), symbols.LINK_SIZE) <= room:
                return words
        return fitted(name, room, symbols.LINK_SIZE)

    def _tie(self, name: str, y: float) -> Markup:
        link = self._plant.links[name]
        west, east = sorted((self._x[link.start], self._x[link.end]))
        if west < self._left <= east:
            at = self._left + 12
            words = text(at + 12, y - 4, self._link_words(name, _FEED - 30), style="link")
        else:
            at = west + _LANE / 2
            x, anchor = (self._left, "start") if west < self._left else (self._right, "end")
            words = text(x, y + 3.5, self._link_words(name, _BOX), style="link", anchor=anchor)
        ends = (self._x[link.start], y), (self._x[link.end], y)
        return self._level(name, ends, at, words, *(_junction(*end) for end in ends))

    def _level(self, name: str, ends: tuple[Point, Point], at: float, *more: Markup) -> Markup:
        link = self._plant.links[name]
        (start, y), (end, _) = ends
        parts = [symbols.wire(link, *ends), symbols.switch(link, at, y), *more]
        if not link.two_way:
            clear_of_bar = 3 if link.end in self._x else 0
            parts.append(symbols.arrow(ends[0], (end - clear_of_bar * (1 if end > start else -1), y)))
        return symbols.group(self._plant, name, *parts)

    def _rating(self, name: str) -> str:
        element = self._plant.elements[name]
        if element.capacity is not None and self._ladder.plan.sends(name):
            return f"≤ {element.capacity:,.6g}"
        return f"{demand:,.6g}" if (demand := element.demand.get(self._resource)) else ""

    def _element(self, row: Row, index: int, y: float) -> Iterator[Markup]:
        boxed = row.kind == "element"
        for side, (name, bus) in row.sides.items():
            inward = 1 if side == LEFT else -1
            edge = self._left if side == LEFT else self._right
            ends = (self._x[bus], y), (self._middle - inward * _BOX / 2 * boxed, y)
            anchor = "start" if side == LEFT else "end"
            words = text(
                edge + 24 * inward, y - 4, self._link_words(name, _FEED - 30), style="link", anchor=anchor
            )
            from_bus = self._plant.links[name].start == bus
            yield self._level(
                name, ends if from_bus else ends[::-1], edge + 12 * inward, words, _junction(*ends[0])
            )
        element = self._plant.elements[row.name]
        if not boxed:
            following = self._ladder.rows[index + 1 : index + 2]
            goes_on = bool(following) and following[0].kind in ("feed", "chain")
            ends = (self._middle, y - _ROW / 2 - 2.5), (self._middle, y + goes_on * _ROW / 2)
            yield symbols.group(self._plant, row.name, line(*ends, style="bus"))
            return
        source = element.source == self._resource
        left = self._middle - _BOX / 2
        right = left + _BOX - (24 if element.switch else 8)
        rating = self._rating(row.name)
        room = right - left - 10 - text_width(rating, symbols.LINK_SIZE) - 4 * bool(rating)
        yield symbols.group(
            self._plant,
            row.name,
            symbols.outline(element, source, self._middle, y, _BOX, _ROW - 5),
            symbols.caption(self._plant, row.name, left + 10, y, room),
            text(right, y + 3.5, rating, style="link", anchor="end") if rating else "",
            symbols.switch(element, left + _BOX - 13, y),
        )


def _beside(lanes: int) -> float:
    """The width that the bars of one side take."""
    return _MARGIN + (_LANE * lanes - 7 if lanes else 0)


def _junction(x: float, y: float) -> Markup:
    """Tells a wire that joins a bar from one that crosses it."""
    return tag("circle", cx=x, cy=y, r=3.4, class_="junction")
