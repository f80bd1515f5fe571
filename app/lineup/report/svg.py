"""SVG fragments. Whatever is not already markup is escaped, so users' words stay text."""

import unicodedata
from collections.abc import Iterable
from typing import TypeAlias

from markupsafe import Markup, escape

from lineup_models.text import printable

Point: TypeAlias = tuple[float, float]
_SIZES = {"id": 11.0, None: 10.5}
"""The font size that the style sheet gives each class of text."""


def tag(name: str, *children: str, **attributes: str | float | None) -> Markup:
    """`class_` and `text_anchor` stand for `class` and `text-anchor`; None leaves an attribute out."""
    stated = "".join(
        f' {key.rstrip("_").replace("_", "-")}="{_value(value)}"'
        for key, value in attributes.items()
        if value is not None
    )
    inside = "".join(child if isinstance(child, Markup) else escape(printable(child)) for child in children)
    return Markup(f"<{name}{stated}>{inside}</{name}>" if children else f"<{name}{stated}/>")


def _value(value: str | float) -> str:
    return escape(printable(value)) if isinstance(value, str) else f"{round(value, 1):.10g}"


def picture(width: float, height: float, description: str, *children: str, top: float = 0) -> Markup:
    box = f"0 {top:g} {width:g} {height:g}"
    return tag("svg", *children, viewBox=box, width=width, height=height, role="img", aria_label=description)


def text(x: float, y: float, *words: str, style: str | None = None, anchor: str | None = None) -> Markup:
    """Plain words are held to their estimated width, so that they fit in any font."""
    plain = not any(isinstance(part, Markup) for part in words)
    width = text_width("".join(words), _SIZES.get(style, _SIZES[None])) if plain else 0
    fit: dict[str, str | float] = {"textLength": width, "lengthAdjust": "spacingAndGlyphs"} if width else {}
    return tag("text", *words, x=x, y=y, class_=style, text_anchor=anchor, **fit)


def trace(points: Iterable[Point]) -> str:
    """The `d` attribute of a line through the points."""
    return "M" + " ".join(f"{_value(x)},{_value(y)}" for x, y in points)


def line(*points: Point, style: str) -> Markup:
    return tag("path", d=trace(points), class_=style)


def text_width(words: str, size: float) -> float:
    """A generous estimate, since the reader's font is not known."""
    return size * sum(map(_advance, words))


def _advance(character: str) -> float:
    if unicodedata.combining(character):
        return 0.0
    if unicodedata.east_asian_width(character) in "WF" or character in "MWmw@ЖШЩЮ":
        return 1.0
    if character in " .,:;'!|ijltfr()-":
        return 0.34
    return 0.73 if character.isupper() else 0.58


def fitted(words: str, room: float, size: float) -> str:
    """The words, cut short where they would not fit."""
    if text_width(words, size) <= room + 0.01:
        return words
    used = size
    for count, character in enumerate(words):
        used += size * _advance(character)
        if used > room:
            return words[:count].rstrip() + "…" if count else ""
    return words
