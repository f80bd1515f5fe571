"""A drawing that does not depend on the plant's state: wires, and the room kept for each caption."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import Literal, NamedTuple


class Wire(NamedTuple):
    """One cell of a link or a bus bar. The owner's state gives its style."""

    glyph: str
    owner: str


class Caption(NamedTuple):
    """Room for a component's symbol and words. Wires show wherever it is not used up."""

    x: int
    width: int
    owner: str
    kind: Literal["whole", "symbol", "words", "heading"] = "whole"
    """For a heading, `owner` is the text itself."""
    right: bool = False
    """It ends at the right edge of its room."""


@dataclass
class Canvas:
    wires: defaultdict[int, dict[int, Wire]] = field(default_factory=lambda: defaultdict(dict))
    captions: defaultdict[int, list[Caption]] = field(default_factory=lambda: defaultdict(list))
    width: int = 0
    height: int = 0

    def wire(self, x: int, y: int, glyph: str, owner: str) -> None:
        self.wires[y][x] = Wire(glyph, owner)
        self._cover(x + 1, y)

    def across(self, x1: int, x2: int, y: int, glyph: str, owner: str) -> None:
        """A level run strictly between two columns, passing behind whatever is drawn already."""
        self.wires[y] = dict.fromkeys(range(min(x1, x2) + 1, max(x1, x2)), Wire(glyph, owner)) | self.wires[y]
        self._cover(max(x1, x2), y)

    def caption(self, y: int, caption: Caption) -> None:
        self.captions[y].append(caption)
        self._cover(caption.x + caption.width, y)

    def paste(self, other: "Canvas", left: int, top: int) -> None:
        for y, wires in other.wires.items():
            self.wires[top + y].update({left + x: wire for x, wire in wires.items()})
        for y, captions in other.captions.items():
            for caption in captions:
                self.captions[top + y].append(caption._replace(x=left + caption.x))
        self._cover(left + other.width, top + other.height - 1)

    def places(self) -> dict[str, list[tuple[int, Caption]]]:
        """The row and caption of each component, once for each sheet that shows it."""
        found = defaultdict(list)
        for y in sorted(self.captions):
            for caption in self.captions[y]:
                if caption.kind in ("whole", "words"):
                    found[caption.owner].append((y, caption))
        return dict(found)

    def _cover(self, right: int, y: int) -> None:
        self.width, self.height = max(self.width, right), max(self.height, y + 1)
