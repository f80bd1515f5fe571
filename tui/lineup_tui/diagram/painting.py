"""A row of the drawing with the plant's state on it."""

from collections.abc import Mapping

from lineup_tui.diagram.canvas import Canvas, Caption
from lineup_tui.lines import Line, Span, cells, clip, cut, joined, width_of
from lineup_tui.looks import Look

_PATTERNS = {
    "live": {},
    "idle": str.maketrans("─│━┃", "╌╎╍╏"),
    "planned": str.maketrans("─│━┃", "═║╍╏"),
}


def paint_row(canvas: Canvas, y: int, looks: Mapping[str, Look], selected: str | None) -> Line:
    row = [Span(" ")] * (canvas.width + 1)
    wires = canvas.wires.get(y, {})
    painted = {wire: _wire(wire.glyph, looks[wire.owner]) for wire in set(wires.values())}
    for x, wire in wires.items():
        row[x] = painted[wire]
    for caption in canvas.captions.get(y, ()):
        if caption.kind == "heading":
            words: Line = (Span(cut(caption.owner.replace("_", " ").upper(), caption.width), "strong"),)
        else:
            # A link without a switch has its own wire for a symbol.
            under = row[caption.x + caption.width - 1 if caption.right else caption.x]
            words = _caption(caption, looks[caption.owner], under)
            if caption.owner == selected:
                words = tuple(span._replace(selected=True) for span in words)
        size = width_of(words)
        x = caption.x + (caption.width - size if caption.right else 0)
        if caption.kind == "whole" and size < caption.width:
            row[x - 1 if caption.right else x + size] = Span(" ")
        # Some characters take two cells, so each span goes in its first cell and empties the rest.
        for span in words:
            if size := cells(span.text):
                row[x : x + size] = [span, *[span._replace(text="")] * (size - 1)]
                x += size
    return tuple(joined(span for span in row if span.text))


def _wire(glyph: str, look: Look) -> Span:
    return Span(glyph.translate(_PATTERNS[look.wire]), look.wire_tone)


def _caption(caption: Caption, look: Look, wire: Span) -> Line:
    """The symbol, the step, the name, the notes, the label: as many as there is room for."""
    symbol = Span("") if caption.kind == "words" else look.symbol if look.symbol.text else wire
    if caption.kind == "symbol":
        return (symbol,)
    room = caption.width - 2 * bool(symbol.text)
    # The name gives way to the marks of what is wrong.
    marks = [note.short for note in look.notes if note.short]
    name = cut(f"{look.badge} {caption.owner}".lstrip(), max(3, room - 2 * len(marks)))
    room -= cells(name) + 2 * len(marks)
    notes = []
    for note in look.notes:
        room += 2 * bool(note.short)
        kept = cells(look.label.text) + 1 if note.spare else 0
        if text := note.full if cells(note.full) < room - kept else note.short:
            notes.append(Span(text, note.tone))
            room -= cells(text) + 1
    label = look.label._replace(text=cut(look.label.text, room - 1) if room > 4 else "")
    parts = [symbol, Span(name, look.tone), label, *notes]
    if caption.right and look.is_link:
        parts.reverse()
    spaced = [span for part in parts if part.text for span in (Span(" "), part)]
    return clip(spaced[1:], caption.width)
