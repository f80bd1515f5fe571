"""The step that one line asks for, in the words that people write.

A step taken for a note would never be judged, so whatever might be one and cannot be read is an error.
"""

import difflib
import re
from contextlib import suppress

from lineup_models.documents.orders import Instruction
from lineup_models.errors import InputError
from lineup_models.fields import Position
from lineup_models.plant.model import ELECTRICAL, Plant
from lineup_models.reading.orders.names import Names
from lineup_models.text import did_you_mean, listed, shown

_CONTACTS = {*ELECTRICAL, "earth"}
_ANY = {*_CONTACTS, "valve", "starter"}
_MEANINGS: list[tuple[str, set[str], Position]] = [
    ("open opened", _CONTACTS, "off"),
    ("open opened", {"valve"}, "on"),
    ("close closed reclose shut", _CONTACTS, "on"),
    ("close closed reclose shut", {"valve"}, "off"),
    ("start started restart running", {"starter"}, "on"),
    ("stop stopped down", {"starter"}, "off"),
    ("trip", {"breaker", "starter"}, "off"),
    ("fit fitted refit insert", {"fuse"}, "on"),
    ("pull pulled remove withdraw", {"fuse"}, "off"),
    ("apply applied", {"earth"}, "on"),
    ("remove removed", {"earth"}, "off"),
    ("on", _ANY, "on"),
    ("off", _ANY, "off"),
]
_POSITION = {(word, kind): to for words, kinds, to in _MEANINGS for word in words.split() for kind in kinds}

_FACTORS = {("MW", "kW"): 1e3, ("kW", "MW"): 1e-3, ("MVA", "kVA"): 1e3, ("kVA", "MVA"): 1e-3}
"""By the unit that is written and the plant's own."""

_VERB = "open|close|reclose|shut|start|restart|stop|trip|fit|refit|insert|pull|remove|withdraw|apply"
_STATE = "open|opened|closed|shut|on|off|running|started|stopped|fitted|pulled|applied|removed"
_LOOSE_VERB = (
    "switch|turn|put|set|rack|limit|curtail|lift|reduce|raise|(?:de-?|re-?)?(?:isolate|energi[sz]e)|(?:un)?earth|ground"
    "|(?:dis|re)?connect|synchroni[sz]e|sync|parallel|transfer|change|shed|restore|operate|move|bring|take"
    "|run|drain|vent|bleed|crack|throttle|reopen|re-\\w+|repeat|reverse|undo"
)


def _pattern(text: str) -> re.Pattern[str]:
    return re.compile(text, re.IGNORECASE)


_PREAMBLE = _pattern(
    r"(?:(?:then|now|next|finally|please),? |(?:unlock|(?:check )?(?:synchroni[sz]e|sync))(?:,| and| &) )*"
)
_ORDER = _pattern(
    rf"(?:(?:switch|turn|put|shut) (on|off|down)|({_VERB})(?: up)?)"
    r"(?:,? or check \w+,?|(?:(?:,| and| &) (?:lock|tag)(?: off| out)?)*):? "
)
_CHECK = _pattern(rf"(?:check|confirm|verify|ensure|make sure)(?: that)?(?: ({_STATE}))?:? ")
_RACK = _pattern(r"rack (?:in|out) ")
_PUT = _pattern(r"(?:switch|turn|put|set) ")
_POSITION_AFTER = _pattern(
    rf"(?:[-:=>,→] ?)*(?:is |has |to )?(?:synchronised and )?({_STATE}|close|start|stop)\b"
)
_LIMIT = _pattern(r"limit |curtail |(?P<lift>(?:lift|remove) (?:the )?limit (?:on|of|from) )")
_AMOUNT = _pattern(r"(?:to |at )?(\d+(?:\.\d+)?(?:e[-+]?\d+)?)(?![\d,]|\.\d) ?")
_EARTH = _pattern(r"(?:earth|(?:apply|(?P<off>remove)) (?:the )?earths? (?:to|on|at|from)) ")
_NOUN = _pattern(
    r"(?:the|circuit|earth(?:ing)?|breaker|cb|switch|disconnector|isolator|selector|coupler|tie|bus(?:bar)?|section|fuses?"
    r"|generator|pump|(?P<valve>valve|bleed|drain))[ -]"
)
_ASIDE = _pattern(r"\[\d[\d dhmins]*\]|(?:^| )#.*")
_NOTICE = _pattern(r"\b(?:apply|fit|remove) (?:an? |the )?(?:\w+ )?(?:notice|tag|sign|(?:pad)?lock)s?\b")
_PROVISO = _pattern(r"\b(?:if|unless|or|not|cancell?ed|deleted|omit(?:ted)?|skip(?:ped)?)\b|\?")
_ANOTHER = _pattern(rf"^(?:[,;&+/] ?|and |then |to )*[^\s(]*\d|(?:\band|\bthen|[,;&]) (?:{_VERB})\b")

_NO_MOVE = _pattern(
    r"(?:do not|don't|never|lock|unlock|tag|prove|test|check|confirm|verify|ensure|make sure|inform|tell"
    r"|notify|call|ask|wait|record|log|issue|cancel|sign|hang|inspect|keep|leave|unload|reset)\b"
    rf"|(?:{_VERB}|{_LOOSE_VERB}) (?:the |all |an? )?(?:(?:danger|caution|safety|warning) )?"
    r"(?:work|job|permit|door|(?:pad)?lock|tag|notice|sign|barrier|time|date|reading)s?\b"
    r"|run (?:it )?(?:(?:off|on no|at no|without)[- ]load|unloaded|for \d)"
    r"|(?:put|set|switch) .* (?:in|to) (?:manual|auto(?:matic)?|local|remote)\b"
)
_FURTHER_MOVE = _pattern(rf"(?:\band|\bthen|\bto|[-,;:.&]) (?:{_VERB}|{_LOOSE_VERB})\b ?")
_BEGINS_A_MOVE = _pattern(rf"(?:({_VERB})|{_LOOSE_VERB})\b")
_MOVE_WORD = _pattern(rf"\b(?:{_VERB}|{_LOOSE_VERB}|{_STATE}|opening|closing)\b")
_MOVE_OF_AN_ID = _pattern(
    rf"\b(?:{_VERB}) (?:\w+ )?[a-z]+[-_]?\d|^\S*\d\S* (?:{_STATE}|close|start|stop)\W*$"
)


class Phrases:
    """Reads lines about one plant. They must be `plain`, and without their numbers."""

    def __init__(self, plant: Plant) -> None:
        self._plant, self._names = plant, Names(plant)

    def step(self, text: str) -> Instruction | None:
        """The step, if the line has the form of one. Raises `InputError` if it then makes no sense."""
        text = _after(_PREAMBLE, text)
        if (said := _LIMIT.match(text)) and (found := self._device(text[said.end() :])):
            return self._limit(*found, lift=bool(said["lift"]))
        if (said := _EARTH.match(text)) and (found := self._device(text[said.end() :])):
            return self._move(self._earth_on(found[0]), "off" if said["off"] else "on", found[1])
        if (said := _ORDER.match(text)) and (found := self._device(text[said.end() :])):
            return self._move(found[0], said[1] or said[2], found[1])
        if (said := _RACK.match(text)) and (found := self._device(text[said.end() :])):
            return self._move(found[0], "off", found[1], check_only=True)  # Only an open breaker is racked.
        check, put = _CHECK.match(text), _PUT.match(text)
        if not (found := self._device(_after(_CHECK if check else _PUT, text))):
            return None
        name, rest = found
        if check and not self._plant.components[name].switch:
            return None
        if check and check[1]:
            return self._move(name, check[1], rest, check_only=True)
        said = _POSITION_AFTER.match(rest)
        if said and (check or put or not rest[said.end() :].strip(" .")):
            return self._move(name, said[1], rest[said.end() :].lstrip(), check_only=bool(check))
        return None

    def doubt(self, text: str, may_be_heading: bool) -> str | None:
        """Why a line that gave no step cannot pass for a note, if it cannot."""
        text = _after(_PREAMBLE, text)
        switches = list(self._names.switches_in(text))
        if _NO_MOVE.match(text):
            further = (text[each.end() :] for each in _FURTHER_MOVE.finditer(text))
            suspect = any(self._begins_with_component(rest) for rest in further)
            suspect |= bool(switches and _CHECK.match(text) and re.search(rf"(?i)\b(?:{_STATE})\W*$", text))
        elif verb := _BEGINS_A_MOVE.match(text):
            if said := _ORDER.match(text) or _LIMIT.match(text):
                return self._no_such_switch(text[said.end() :])
            suspect = bool(verb[1] or switches or not may_be_heading)
        elif switches:
            words = text.split()
            suspect = (
                len(words) <= 3
                or bool(_MOVE_WORD.search(text))
                or self._begins_with_component(" ".join(words[1:]))
            )
        else:
            first, _, rest = text.partition(" ")
            misspelt = difflib.get_close_matches(first[:20].lower(), _VERB.split("|"), cutoff=0.75)
            suspect = bool(_MOVE_OF_AN_ID.search(text) or (misspelt and re.fullmatch(r"\S*\d\S*", rest)))
        if not suspect:
            return None
        return (
            f"{shown(text)} looks like a step, but cannot be read; write one such as 'open {self._example}'"
        )

    @property
    def _example(self) -> str:
        return next((name for name in self._plant.switches if name in self._plant.links), "Q1")

    def _begins_with_component(self, text: str) -> bool:
        with suppress(InputError):
            return bool(self._device(text) or re.match(r"[^\W\d]+[-_]?\d", text))
        return True

    def _no_such_switch(self, text: str) -> str:
        while noun := _NOUN.match(text):
            text = text[noun.end() :]
        hint = did_you_mean(text.partition(" ")[0], self._plant.switches)
        return f"no switch {shown(text)} in {self._plant.name}{hint}"

    def _device(self, text: str) -> tuple[str, str] | None:
        """The component that follows words such as 'the breaker', and the rest of the text."""
        found, is_valve = self._names.leading(text), False
        # In 'tie breaker Q1', 'tie' is a noun even if a switch is called TIE.
        while noun := _NOUN.match(text):
            later = self._names.leading(text[noun.end() :])
            if found and not later and not _NOUN.match(text, noun.end()):
                break
            if found and later and len(later[1]) >= len(found[1]):
                break
            text, found, is_valve = text[noun.end() :], later or found, is_valve or bool(noun["valve"])
        if found and is_valve and self._plant.components[found[0]].switch in ELECTRICAL:
            raise InputError(f"{found[0]} is no valve, and to open it is to put it off")
        return found

    def _earth_on(self, place: str) -> str:
        elements = self._plant.elements
        earths = [
            name
            for name in self._plant.earths
            if elements[name].earths and place in (name, elements[name].earths)
        ]
        if len(earths) != 1:
            raise InputError(
                f"name the earth switch: {place} has {listed(earths) or 'none in the plant file'}"
            )
        return earths[0]

    def _move(self, name: str, word: str, rest: str, check_only: bool = False) -> Instruction:
        plant, word = self._plant, word.lower()
        kind: str | None = plant.components[name].switch
        if kind is None:
            beside = [x for x, link in plant.links.items() if link.switch and name in (link.start, link.end)]
            raise InputError(f"{name} has no switch{f'; beside it are {listed(beside)}' if beside else ''}")
        if name in plant.earths and kind != "valve":
            kind = "earth"
        if (to := _POSITION.get((word, kind))) is None:
            words = {"starter": "start or stop", "fuse": "fit or pull"}.get(kind, "open or close")
            raise InputError(
                f"{shown(word)} is not clear for the {kind.replace('_', '-')} {name}; say {words}"
            )
        self._refuse_more(name, rest)
        return Instruction(component=name, to=to, check_only=check_only)

    def _limit(self, name: str, rest: str, lift: bool) -> Instruction:
        element = self._plant.elements.get(name)
        if not element or not element.min_demand:
            raise InputError(f"{name} cannot be limited, for it has no 'min_demand'")
        amount = float("inf")
        if not lift:
            unit = self._plant.unit(next(iter(element.min_demand)))
            said = _AMOUNT.match(rest)
            rest = _ASIDE.sub("", rest[said.end() :]).strip(" .") if said else rest
            factor = 1.0 if rest.casefold() in ("", unit.casefold()) else _FACTORS.get((rest, unit))
            if not said or factor is None:
                example = f"limit {name} to {max(element.min_demand.values()):g} {unit}".rstrip()
                raise InputError(f"give the limit as in '{example}', with no separator of thousands")
            amount, rest = float(said[1]) * factor, ""
        self._refuse_more(name, rest)
        return Instruction(component=name, to="on", limit=amount)

    def _refuse_more(self, name: str, rest: str) -> None:
        """What follows the switch may be a remark, but no second move and no condition."""
        rest, link = _NOTICE.sub("", _ASIDE.sub("", rest)).strip(), self._plant.links.get(name)
        own = {name, link.start, link.end} if link and not re.match(r"(?i)and\b|[,&+]", rest) else {name}
        if _ANOTHER.search(rest) or not own.issuperset(self._names.switches_in(rest)):
            raise InputError(f"{shown(rest)} may be a further step; give each its own line")
        if _PROVISO.search(rest):
            raise InputError(f"{shown(rest)} leaves it open whether the step is taken")


def _after(pattern: re.Pattern[str], text: str) -> str:
    said = pattern.match(text)
    return text[said.end() :] if said else text
