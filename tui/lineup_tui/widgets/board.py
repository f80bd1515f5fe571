"""The one widget that the screen is drawn on.

Textual's own layout takes several passes, each a whole redraw, to settle nested scrolling panels. Here the
panels are plain objects that are placed by arithmetic, and only the stretches that changed are sent.
"""

from collections.abc import Sequence
from typing import NamedTuple

from textual.geometry import Region
from textual.strip import Strip
from textual.widget import Widget

from lineup_tui.lines import Line, Paper, paper_style, to_strip


class Stretch(NamedTuple):
    """A part of one row of the screen."""

    line: Line
    width: int
    paper: Paper = "normal"
    skip: int = 0
    """Cells of the line that are scrolled out to the left."""
    faded: bool = False

    def strip(self) -> Strip:
        whole = to_strip(self.line, self.paper, self.faded)
        return whole.crop_extend(self.skip, self.skip + self.width, paper_style(self.paper))


Row = tuple[Stretch, ...]


class Board(Widget):
    def __init__(self) -> None:
        super().__init__()
        self._rows: Sequence[Row] = ()

    def show(self, rows: Sequence[Row]) -> None:
        before, self._rows = self._rows, rows
        if len(before) != len(rows):
            self.refresh()
            return
        changed = []
        for y, (old, new) in enumerate(zip(before, rows, strict=True)):
            moved, x = [part.width for part in old] != [part.width for part in new], 0
            for index, part in enumerate(new):
                if moved or part != old[index]:
                    changed.append(Region(x, y, part.width, 1))
                x += part.width
        if changed:
            self.refresh(*changed)

    def render_line(self, y: int) -> Strip:
        parts = self._rows[y] if y < len(self._rows) else ()
        return Strip.join(part.strip() for part in parts).adjust_cell_length(self.size.width)
