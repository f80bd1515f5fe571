"""The switching order, kept scrolled to the next step."""

from collections.abc import Sequence

from lineup_tui.lines import Paragraph, Span, width_of
from lineup_tui.picture import Picture
from lineup_tui.widgets.panel import Prose
from lineup_tui.wording import cautions, footnotes, losses, repair_paragraph, step_paragraphs, verdict


class OrderPanel(Prose):
    def __init__(self) -> None:
        super().__init__("Order")
        self._wanted = 0, 0, 0
        """The row to have at the top, and the first and last row that must be in sight."""
        self._step: object = None
        self._followed: object = None

    def show(self, picture: Picture, aside: Sequence[Paragraph] = ()) -> None:
        conclusion = verdict(picture)
        beside_title = width_of(conclusion.body) + len(self.title) + len(self.stamp) + 8 <= self.room.width
        self.remark = conclusion.body if beside_title else ()
        self.column_heads = (
            () if beside_title else tuple(self.wrapped([conclusion._replace(lead=(Span(" "),))]))
        )
        paragraphs = list(cautions(picture))
        first = last = None
        for entry in picture.entries:
            own = step_paragraphs(picture, entry)
            if first is None and not entry.done:
                first, last = len(self.wrapped(paragraphs)), len(self.wrapped([*paragraphs, *own])) - 1
            paragraphs += own
        outcome = list(losses(picture))
        if picture.outlook and picture.outlook.repairs:
            outcome.append(repair_paragraph(picture, picture.outlook.repairs[0], "  "))
        if first is None or last is None:
            first = last = len(self.wrapped(paragraphs)) if picture.entries else 0
        self.write([*paragraphs, *outcome, *aside, *footnotes(picture)])
        # A new order is read from its warnings on. After that, one ticked step stays in sight.
        self._wanted = first - 1 if any(entry.done for entry in picture.entries) else 0, first, last
        self._step = picture.pending[:1], len(picture.entries)

    def follow(self) -> None:
        """Scrolls when the next step or the panel's size has changed, and not against the operator."""
        if self._followed != (self._step, self.size):
            self._followed = self._step, self.size
            self.top, first, last = self._wanted
            self.reveal(first, last)
