"""The live one-line diagram."""

from lineup_models.plant import Plant
from lineup_tui.diagram.canvas import Canvas, Caption
from lineup_tui.diagram.painting import paint_row
from lineup_tui.diagram.sheets import Filter, Sheets, filters
from lineup_tui.lines import Line, Span, cells, clip
from lineup_tui.looks import Look, look_of
from lineup_tui.picture import Picture
from lineup_tui.widgets.panel import Panel
from lineup_tui.wording import summary

_LEGEND = " ■ on  □ off  ● running  ○ standby  ▽ stopped  ✕ failed  ═ to come"
_FULL_LEGEND = (
    " ■ on (breaker closed, valve open)  □ off  ● running  ○ standby  ▽ stopped  ✕ failed  ↯ faulted"
    "  ? unknown  ⊘ locked  ═ to come"
)

Place = tuple[int, Caption]


class _Looks(dict[str, Look]):
    """Worked out when first drawn, so that the cost follows the screen and not the plant."""

    def __init__(self, picture: Picture) -> None:
        self.picture = picture

    def __missing__(self, name: str) -> Look:
        self[name] = look = look_of(self.picture, name)
        return look


class _Drawn:
    """The diagram at one width. A row is painted again only when something on it looks different."""

    def __init__(self, canvas: Canvas) -> None:
        self.canvas, self.places = canvas, canvas.places()
        self._owners: dict[int, list[str]] = {}
        self._rows: dict[int, tuple[object, Line]] = {}

    def row(self, y: int, looks: _Looks, selected: str | None) -> Line:
        if y not in self._owners:
            named = (
                caption.owner for caption in self.canvas.captions.get(y, ()) if caption.kind != "heading"
            )
            self._owners[y] = list({*(wire.owner for wire in self.canvas.wires.get(y, {}).values()), *named})
        state = [looks[name] for name in self._owners[y]], selected if selected in self._owners[y] else None
        if y not in self._rows or self._rows[y][0] != state:
            self._rows[y] = state, (Span(" "), *paint_row(self.canvas, y, looks, selected))
        return self._rows[y][1]


class DiagramPanel(Panel):
    def __init__(self) -> None:
        super().__init__("Diagram")
        self.only = Filter()
        self.selected: str | None = None
        self._looks: _Looks | None = None
        self._sheets: tuple[Plant, Filter, Sheets] | None = None
        self._by_width: dict[int, _Drawn] = {}
        self._drawn = _Drawn(Canvas())
        self._cursor: Place | None = None
        self._followed: list[str] = []
        self._subject: str | None = None
        """What is kept in the middle, until the operator scrolls or moves the cursor."""
        self._sought = False

    def select(self, name: str | None) -> None:
        self.selected, self._subject, self._sought = name, name, name is not None
        self._followed = [] if name is None else self._followed

    def show(self, picture: Picture) -> None:
        if self._looks is None or self._looks.picture is not picture:
            self._looks = _Looks(picture)
        self._lay_out(picture.plant)
        if self._sought and self.selected not in self._drawn.places:
            self.only = Filter()
            self._lay_out(picture.plant)
        self._sought = False
        # The next step if there is one, else the latest casualty.
        followed = [entry.step.component for entry in picture.pending[:1]] or picture.broken
        if news := [name for name in followed if name not in self._followed]:
            self._subject = news[0]
        self._followed = followed

        self.remark = (Span(str(self.only), "quiet" if self.only == Filter() else "strong"),)
        if self.selected and self.selected in picture.plant.components:
            self.foot = (clip((Span(" "), *summary(picture, self.selected)), self.room.width),)
        else:
            self.foot = (
                (Span(_FULL_LEGEND if cells(_FULL_LEGEND) < self.room.width else _LEGEND, "quiet"),),
            )
        if self._subject in self._drawn.places:
            y, caption = self._drawn.places[self._subject or ""][0]
            self.top = y - self.room.height // 2
            self._bring_in(y, caption)

    def _lay_out(self, plant: Plant) -> None:
        if not self._sheets or self._sheets[0] is not plant or self._sheets[1] != self.only:
            self.only = self.only if self.only in filters(plant) else Filter()
            self._sheets, self._by_width = (plant, self.only, Sheets(plant, self.only)), {}
            self.top = self.left = 0
        if (width := self.room.width - 1) not in self._by_width:
            # Two are kept: the overview's and the full page's.
            self._by_width = dict([*self._by_width.items()][-1:]) | {
                width: _Drawn(self._sheets[2].draw(width))
            }
        if self._drawn is not self._by_width[width]:
            self._drawn, self._cursor = self._by_width[width], None
            self._subject = self._subject or self.selected
        self.row_count, self.row_width = self._drawn.canvas.height, self._drawn.canvas.width + 1

    def _bring_in(self, y: int, caption: Caption) -> None:
        left, right = caption.x - 2, caption.x + caption.width + 2
        if left < self.left or right > self.left + self.room.width:
            self.left = min(left, (left + right - self.room.width) // 2)
        margin = self.room.height > 3
        self.reveal(y - margin, y + margin)

    def row(self, index: int) -> Line:
        return () if self._looks is None else self._drawn.row(index, self._looks, self.selected)

    def scroll(self, down: int = 0, across: int = 0) -> None:
        if down or across:
            self._subject = None
        super().scroll(down, across)

    def arrow(self, across: int, down: int) -> None:
        """To the nearest caption in that direction; with nothing in sight selected, to the first in sight."""
        everywhere = [place for places in self._drawn.places.values() for place in places]
        own = self._drawn.places.get(self.selected or "", [])
        here = self._cursor if self._cursor in own else own[0] if own else None
        if here is None or not self.top <= here[0] < self.top + self.room.height:
            self._choose(min(everywhere, key=lambda at: (at[0] < self.top, at[0], at[1].x), default=None))
            return
        y, x = here[0], _anchor(here[1])

        def distance(place: Place) -> float:
            sideways, upright = abs(_anchor(place[1]) - x), abs(place[0] - y)
            return upright + sideways / 30 if down else sideways + upright * 60

        ahead = (at for at in everywhere if (at[0] - y) * down + (_anchor(at[1]) - x) * across > 0)
        self._choose(min(ahead, key=distance, default=None))

    def click(self, x: int, y: int) -> None:
        if (row := self.row_at(y)) is not None:
            for caption in self._drawn.canvas.captions.get(row, ()):
                if caption.kind != "heading" and 0 <= x + self.left - 1 - caption.x < caption.width:
                    self._choose((row, caption))

    def _choose(self, place: Place | None) -> None:
        if place:
            self._cursor, self.selected, self._subject = place, place[1].owner, None
            self._bring_in(*place)


def _anchor(caption: Caption) -> int:
    return caption.x + caption.width - 1 if caption.right else caption.x
