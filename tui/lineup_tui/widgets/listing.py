"""A list with a cursor. Rows are written only when they are in sight."""

from collections.abc import Callable, Sequence
from typing import Generic, TypeVar

from lineup_tui.lines import Line, Span, spread
from lineup_tui.widgets.panel import Panel

Key = TypeVar("Key")


class Listing(Panel, Generic[Key]):
    def __init__(self, title: str) -> None:
        super().__init__(title)
        self.keys: Sequence[Key] = ()
        self.cursor = 0
        self._write: Callable[[Key], Line] = lambda key: ()

    @property
    def current(self) -> Key | None:
        return self.keys[self.cursor] if self.keys else None

    def fill(self, keys: Sequence[Key], write: Callable[[Key], Line], current: Key | None) -> None:
        """The cursor goes to `current`, or else to the top."""
        self.cursor = keys.index(current) if current in keys else 0
        self.keys, self._write, self.row_count = keys, write, len(keys)
        self.reveal(self.cursor, self.cursor)

    def row(self, index: int) -> Line:
        line = self._write(self.keys[index])
        if index != self.cursor or not self.focused:
            return Span(" "), *line
        marked = spread((Span("›", "strong"), *line), (), max(self.row_width, self.room.width))
        return tuple(span._replace(selected=True) for span in marked)

    def scroll(self, down: int = 0, across: int = 0) -> None:
        """Up and down, it is the cursor that moves."""
        if down:
            self.cursor = max(0, min(len(self.keys) - 1, self.cursor + down))
            self.reveal(self.cursor, self.cursor)
        super().scroll(0, across)

    def click(self, x: int, y: int) -> None:
        if (index := self.row_at(y)) is not None:
            self.scroll(index - self.cursor)
