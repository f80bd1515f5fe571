"""Finds the components that a line of text names, by id or by label."""

import re
import unicodedata
from collections import defaultdict
from typing import NamedTuple

from lineup_models.errors import InputError
from lineup_models.plant.model import Plant
from lineup_models.reading.orders.vocabulary import KNOWN_WORD, NAME
from lineup_models.text import listed, printable, shown

# Word processors and PDF files put these in place of what was typed.
_TYPESET = str.maketrans("\u2010\u2011\u2012\u2013\u2212\u2018\u2019\u201c\u201d", "-----''\"\"")
_INVISIBLE = re.compile("[\u00ad\u200b\u200e\u200f\u2060\ufeff]")
# Q1 is not named by Q1-2, Q1.2 or Q1/2.
_END = re.compile(r"(?<=\S)(?!\w|[-./]\w)")
_START = re.compile(r"(?<!\w)(?<!\w[-.])\S")
_LIKE_AN_ID = re.compile(
    r"(?!(?i:no)\d)(?:[^\W\d_]+-?\d|[^\W_]+_[^\W_]|\d+(?!(?:[KM]?(?:VA?|W)|A|HZ|C)\b)[A-Z]{1,2}\d*\b)"
    r"(?:[-./]?\w)*"
)
_QUANTITY = re.compile(r"(?<![\w-])\d+ (?:s|min|h|d|seconds?|minutes?|hours?)\b|\b\d\d?:\d\d")
_BRACES = str.maketrans("{}", "()")


def plain(text: str) -> str:
    """The text with single spaces, and without the differences that no reader sees."""
    text = _INVISIBLE.sub("", unicodedata.normalize("NFC", text)).translate(_TYPESET)
    return " ".join(printable(text).split())


class Mention(NamedTuple):
    """Words that name a component."""

    words: str
    names: tuple[str, ...]
    """Several if they share the label, and none if the words only look like an id."""
    is_id: bool


class Marked(NamedTuple):
    """A line with a mark in place of each name, so that no name is taken for a word.

    `{m0}` is a machine with a starter, `{s1}` another switch, `{c2}` another component, `{u3}` an unknown id.
    """

    text: str
    mentions: dict[str, Mention]

    def named(self, part: str) -> list[Mention]:
        """What a part of the line names."""
        return [self.mentions[mark] for mark in re.findall(NAME, part)]

    def words(self, part: str) -> str:
        """A part of the line with its names again."""
        return re.sub(NAME, lambda mark: self.mentions[mark[0]].words, part).strip()


class Names:
    """The ids and labels of one plant. The texts given to it must be `plain`."""

    def __init__(self, plant: Plant) -> None:
        self._plant = plant
        self._exact: dict[str, list[str]] = defaultdict(list)
        self._folded: dict[str, list[str]] = defaultdict(list)
        self._labels: dict[str, list[str]] = defaultdict(list)
        for name, component in plant.components.items():
            self._exact[plain(name)].append(name)
            self._folded[plain(name).casefold()].append(name)
            if component.label:
                self._labels[plain(component.label).casefold()].append(name)
        self._stems = set(map(_stem, plant.switches))
        self._longest = max(map(len, (*self._exact, *self._labels)), default=0)

    def _mention(self, text: str, start: int, any_word: bool) -> Mention | None:
        """The longest name that begins there."""
        head = text[start : start + self._longest + 3]
        for end in reversed([end.start() for end in _END.finditer(head) if end.start() <= self._longest]):
            words = head[:end]
            if found := self._exact.get(words):
                return Mention(words, tuple(found), True)
            by_id = self._folded.get(words.casefold())
            found = by_id or self._labels.get(words.casefold())
            if found and (any_word or not KNOWN_WORD.fullmatch(words)):
                return Mention(words, tuple(found), bool(by_id) and not words.isalpha())
        return None

    def leading(self, text: str) -> tuple[str, str] | None:
        """The component that the text begins with, and the rest without that component's own label."""
        if not (found := self._mention(text, 0, any_word=True)):
            return None
        return only(found), text[self._after_label(found, text, len(found.words)) :].lstrip()

    def is_like_a_switch(self, word: str) -> bool:
        """Whether an unknown id differs from a switch's only in its figures or its ending."""
        return _stem(word) in self._stems

    def marked(self, text: str) -> Marked:
        """The text with its names marked."""
        parts, mentions, done = list[str](), dict[str, Mention](), 0
        # A switch may be called 10.
        for at in (x.start() for x in _START.finditer(_QUANTITY.sub(lambda x: " " * len(x[0]), text))):
            if at < done:
                continue
            if found := self._mention(text, at, any_word=False):
                switch = self._plant.components[found.names[0]].switch
                kind = "m" if switch == "starter" else "s" if switch else "c"
            elif unknown := _LIKE_AN_ID.match(text, at):
                found, kind = Mention(unknown[0], (), True), "u"
            else:
                continue
            mark = f"{{{kind}{len(mentions)}}}"
            mentions[mark] = found
            parts += text[done:at].translate(_BRACES), mark
            done = self._after_label(found, text, at + len(found.words))
        return Marked("".join(parts) + text[done:].translate(_BRACES), mentions)

    def _after_label(self, found: Mention, text: str, at: int) -> int:
        label = plain(self._plant.components[found.names[0]].label or "") if found.names else ""
        for own in (f" ({label})", f" {label}") if label else ():
            if text[at : at + len(own)].casefold() == own.casefold() and _END.match(text, at + len(own)):
                return at + len(own)
        return at


def _stem(name: str) -> str:
    return re.split(r"[\d_]", name, maxsplit=1)[0].casefold()


def only(found: Mention) -> str:
    """The one component that is meant."""
    if len(found.names) > 1:
        raise InputError(
            f"{shown(found.words)} may be {listed(found.names).replace(' and ', ' or ')}; give the id"
        )
    return found.names[0]
