"""The switch that a verb acts on, among the words that describe it and the other names in the line."""

import difflib
import re

from lineup_models.errors import InputError
from lineup_models.plant.model import ELECTRICAL, Plant
from lineup_models.reading.orders import vocabulary as v
from lineup_models.reading.orders.names import Marked, Mention, Names, only
from lineup_models.reading.orders.vocabulary import pattern
from lineup_models.text import closest, listed, shown

_AND = r"(?:\band\b|\bplus\b|\bas well as\b|\balso\b|[&+/])"
_JOINED = pattern(_AND)
_LINK = pattern(rf"(?<![\w-])(?:{v.LINK_WORD})(?![\w-])")
_PHRASE_END = pattern(
    rf"[^\w {{}}'.]|\.(?!\d)|\b(?:and|then|if|unless|or|not|halfway"
    rf"|{v.LINK_WORD}|{v.MANNER}|(?:pad)?lock|tag|{v.STATE})\b|$"
)
_GENERIC = pattern(f"{v.PLANT_NOUN}|main|earthing")
_DESCRIBES = pattern(
    r"circuit|main|bus|air|vacuum|isolating|earthing|incoming|[hlm]v|[\d.]*k?v|[\d.]{2,}|side|end|local|remote"
)
_ANOTHER = pattern(
    rf"{_AND} ?(?:(?!(?:the|{v.LINK_WORD})\b)[\w-]+ ){{0,3}}(?:\{{[smu]|{v.NOUN}{v.END})"
    rf"|{_AND} (?:the|its|all) "
    rf"|^ ?(?:,|{_AND}|to) ?\d+{v.END}|^ ?, ?\{{[smu]"
)
_PART = pattern(
    rf"\b(?:{v.THINGS}|cubicle|panel|reset|inhibit|block|indication|alarm)\b(?!(?: \w+)? {v.NOUN})"
)
_BESIDE = pattern(r"[ (),:-]*")
_LAST_WORD = pattern(r"(?<![\w-])([\w-]+) $")


class Targets:
    """Finds them in the parts of one line. Whatever leaves the switch in doubt raises `InputError`."""

    def __init__(self, plant: Plant, names: Names, line: Marked) -> None:
        self._plant, self._names, self._line = plant, names, line

    def kind(self, name: str) -> str:
        """Its kind of switch, or 'earth'."""
        plant = self._plant
        if (kind := plant.components[name].switch) is None:
            beside = [x for x, link in plant.links.items() if link.switch and name in (link.start, link.end)]
            raise InputError(f"{name} has no switch{f'; beside it are {listed(beside)}' if beside else ''}")
        return "earth" if name in plant.earths and kind != "valve" else kind

    def switch(self, text: str) -> tuple[str, str] | None:
        """The switch that the words after a verb name, and what follows it. None if they name none."""
        marks = [(mark, self._line.mentions[mark[0]]) for mark in re.finditer(r"\{[sm]\d+\}", text)]
        if not marks:
            return self._by_a_common_word(text)
        # In 'P1 suction valve V1' and 'tie breaker Q1', the first name only describes the second.
        reach = _LINK.search(text, marks[0][0].end())
        near = [each for each in marks if not reach or each[0].start() < reach.start()]
        mark, found = max(near, key=lambda x: (x[1].is_id and not _is_generic(x[1]), x[0][0][1] == "s"))
        before, after = text[: mark.start()], text[mark.end() :]
        if unknown := re.search(r"\{u\d+\}", before):
            raise self.unknown(unknown[0])
        if _JOINED.search(before) or re.search(r"\{[sm]\d+\},", before):
            raise self._further(text)
        if _LINK.search(re.split(r"\{[cm]\d+\}(?! (?:by|to|of|for) )|[,(:]| - ", before)[-1]) or _PART.search(
            before
        ):
            return None  # As in 'open the isolator of Q1' and 'remove lock F1'.
        name = only(found)
        for other, said in near:
            gap = text[min(other.end(), mark.end()) : max(other.start(), mark.start())]
            if name in said.names or other[0][1] == "m" or _is_generic(said) or len(said.names) > 1:
                continue
            if not said.is_id and _BESIDE.fullmatch(gap):
                raise InputError(f"{shown(said.words)} is the label of {said.names[0]}, not of {name}")
            if said.is_id or not found.is_id:
                raise self._further(text)
        if self.kind(name) == "starter":
            self.refuse_others(name, before)
        self._refuse_another_kind(name, before, after)
        return name, after

    def _by_a_common_word(self, text: str) -> tuple[str, str] | None:
        """As in 'close the tie', where a switch is called TIE."""
        found = self._names.leading(re.sub(r"(?i)^ ?(?:the )?", "", text))
        if not found or not self._plant.components[found[0]].switch or "{" in text:
            return None
        self._refuse_another_kind(found[0], "", f" {found[1]}")
        return found

    def _refuse_another_kind(self, name: str, before: str, after: str) -> None:
        """Neither 'valve Q1' nor 'Q1 earth switch' is the breaker Q1."""
        component, kind = self._plant.components[name], self.kind(name)
        noun = said[1].lower() if (said := _LAST_WORD.search(before)) else ""
        if noun in ("valve", "bleed", "drain") and component.switch in ELECTRICAL:
            raise InputError(f"{name} is no valve, and to open it is to put it off")
        if noun in ("breaker", "cb") and kind == "valve":
            raise InputError(f"{name} is a valve, and to open it is to put it on")
        end = _PHRASE_END.search(after)
        assert end
        words = re.sub(v.NAME, "", after[: end.start()]).lower().split()
        own = (component.label or "").lower().split()
        if not all(x in own or _DESCRIBES.fullmatch(x) or re.fullmatch(v.NOUNS[kind], x) for x in words):
            said_of = shown(f"{name} {' '.join(words)}")
            raise InputError(f"{said_of} may not be {name} itself; give the id, and any remark in brackets")

    def refuse_more(self, name: str, after: str) -> None:
        """What follows the switch may be a remark, but no second switch."""
        if _ANOTHER.search(after):
            raise self._further(after)
        self.refuse_others(name, after)

    def refuse_others(self, name: str, text: str) -> None:
        """Beside a move, a machine may be named as what it serves. No other switch may."""
        link = self._plant.links.get(name)
        own = {name, link.start, link.end} if link else {name}
        may_be_moved = self._plant.components[name].switch == "starter" or re.search("(?i)start|stop", text)
        for said in self._line.named(text):
            kinds = {self._plant.components[each].switch for each in said.names} - {None}
            if not said.names and self._names.is_like_a_switch(said.words):
                raise self._further(text)
            is_other = kinds and own.isdisjoint(said.names) and (said.is_id or not _is_generic(said))
            if is_other and (may_be_moved or kinds != {"starter"}):
                raise self._further(text)

    def earth_on(self, place: str, text: str) -> str:
        """The one earth switch on a component, or the one of its several that the text names."""
        elements = self._plant.elements
        earths = [x for x in self._plant.earths if elements[x].earths and place in (x, elements[x].earths)]
        earths = [x for said in self._line.named(text) for x in said.names if x in earths] or earths
        if len(earths) != 1:
            raise InputError(
                f"name the earth switch: {place} has {listed(earths) or 'none in the plant file'}"
            )
        return earths[0]

    def unknown(self, text: str) -> InputError:
        """The error for words that should name a switch."""
        named = self._line.named(text)
        words = next((x.words for x in named if not x.names), self._line.words(text))
        if named and all(x.names for x in named) and text.lower().removeprefix("the ").startswith("{c"):
            self.kind(only(named[0]))
        components = self._plant.components
        known = {x: name for name in self._plant.switches for x in (components[name].label or name, name)}
        words = re.sub("(?i)^the ", "", words)
        meant = closest(words, known) or ""
        likeness = difflib.SequenceMatcher(None, words[:80].casefold(), meant.casefold()).ratio()
        hint = f"did you mean '{known[meant]}'?" if likeness >= 0.8 else "name the switch by its id"
        return InputError(f"no switch {shown(words)} in {self._plant.name}; {hint}")

    def _further(self, text: str) -> InputError:
        return InputError(f"{shown(self._line.words(text))} may be a further step; give each its own line")


def _is_generic(said: Mention) -> bool:
    return all(map(_GENERIC.fullmatch, said.words.split()))
