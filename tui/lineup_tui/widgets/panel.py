"""The base of every part of the screen: rows that scroll between a fixed head and foot."""

from collections.abc import Iterable
from typing import Literal

from textual.geometry import Size, clamp

from lineup_tui.lines import Line, Paper, Paragraph, Span, spread, wrap
from lineup_tui.widgets.board import Row, Stretch

Stamp = Literal["", "STALE", "WHAT-IF"]


class Panel:
    def __init__(self, title: str) -> None:
        self.title = title
        self.remark: Line = ()
        """Follows the title."""
        self.stamp: Stamp = ""
        self.column_heads: tuple[Line, ...] = ()
        self.foot: tuple[Line, ...] = ()
        self.size = Size(80, 24)
        self.focused = False
        self.row_count = self.row_width = 0
        self.top = self.left = 0
        """How far it is scrolled."""

    def row(self, index: int) -> Line:
        raise NotImplementedError

    @property
    def room(self) -> Size:
        """What is left for the rows, beside the scroll bar."""
        return Size(
            max(1, self.size.width - 1), max(1, self.size.height - self._head_height - len(self.foot))
        )

    @property
    def _head_height(self) -> int:
        return 1 + len(self.column_heads)

    def row_at(self, y: int) -> int | None:
        row = y - self._head_height
        return row + self.top if 0 <= row < self.room.height else None

    def scroll(self, down: int = 0, across: int = 0) -> None:
        self.top = clamp(self.top + down, 0, max(0, self.row_count - self.room.height))
        self.left = clamp(self.left + across, 0, max(0, self.row_width - self.room.width))

    def reveal(self, first: int, last: int) -> None:
        """Scrolls as little as shows these rows, or else the first of them."""
        self.top = min(first, max(self.top, last - self.room.height + 1))
        self.scroll()

    def arrow(self, across: int, down: int) -> None:
        self.scroll(down, 8 * across)

    def leaf(self, pages: int) -> None:
        self.scroll(pages * max(1, self.room.height - 1))

    def click(self, x: int, y: int) -> None:
        """In the panel's own cells."""

    def _heading(self) -> Line:
        title = Span(f" {self.title.upper()} ", "key" if self.focused else "strong")
        stamp = (
            (Span(f" {self.stamp} ", "alarm" if self.stamp == "STALE" else "what_if"),) if self.stamp else ()
        )
        remark = (Span(" "), *self.remark, Span(" ")) if self.remark else ()
        beyond = "◂" * bool(self.left) + "▸" * (self.left + self.room.width < self.row_width)
        more = (Span(f" more {beyond} "),) if beyond else ()
        return spread((Span("─", "quiet"), title, *stamp, *remark), more, self.room.width, "quiet", "─")

    def _scroll_bar(self) -> list[str]:
        height = self.room.height
        if self.row_count <= height:
            return [" "] * height
        thumb = max(1, height * height // self.row_count)
        start = round((height - thumb) * self.top / (self.row_count - height))
        bar = ["▐" if start <= y < start + thumb else " " for y in range(height)]
        bar[0] = "▴" if self.top else bar[0]
        bar[-1] = "▾" if self.top + height < self.row_count else bar[-1]
        return bar

    def stretches(self, paper: Paper) -> list[Row]:
        self.scroll()
        width, faded = self.room.width, self.stamp == "STALE"

        def stretch(line: Line, skip: int = 0, bar: str = " ", faded: bool = faded) -> Row:
            return Stretch(line, width, paper, skip, faded), Stretch((Span(bar, "quiet"),), 1, paper)

        body = (
            stretch(self.row(index) if index < self.row_count else (), self.left, bar)
            for index, bar in enumerate(self._scroll_bar(), self.top)
        )
        heads = (stretch(line, self.left) for line in self.column_heads)
        return [stretch(self._heading(), faded=False), *heads, *body, *map(stretch, self.foot)][
            : self.size.height
        ]


class Prose(Panel):
    """Paragraphs, wrapped."""

    def __init__(self, title: str) -> None:
        super().__init__(title)
        self._lines: list[Line] = []

    def write(self, paragraphs: Iterable[Paragraph]) -> None:
        self._lines = self.wrapped(paragraphs)
        self.row_count = len(self._lines)

    def wrapped(self, paragraphs: Iterable[Paragraph]) -> list[Line]:
        return wrap(paragraphs, self.room.width - 1)

    def row(self, index: int) -> Line:
        return Span(" "), *self._lines[index]
