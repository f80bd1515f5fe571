"""The steps that one line asks for, in the words that people write.

The line is cut into clauses at its verbs. It may make one move, or check any number of switches.
A step taken for a note would never be judged, so whatever might be one and cannot be read is an error.
"""

import re
from collections.abc import Iterator

from lineup_models.documents.orders import Instruction
from lineup_models.errors import InputError
from lineup_models.plant.model import Plant
from lineup_models.reading.orders import vocabulary as v
from lineup_models.reading.orders.names import Names, only
from lineup_models.reading.orders.notes import is_note
from lineup_models.reading.orders.targets import Targets
from lineup_models.reading.orders.vocabulary import pattern
from lineup_models.text import shown

_FACTORS = {("MW", "kW"): 1e3, ("kW", "MW"): 1e-3, ("MVA", "kVA"): 1e3, ("kVA", "MVA"): 1e-3}
"""By the unit that is written and the plant's own."""

_ANY_VERB = f"{v.VERB}|{v.GENERAL_VERB}|{v.QUIET_VERB}"
_FILLER = rf"(?:(?:then|next|please|also|{v.ADVERB}),? ){{0,3}}"
_CUT = pattern(
    rf"^{_FILLER}|(?:,? and\b|[,:.(&/]| -) ?{_FILLER}(?=(?:{_ANY_VERB}|do not)\b)"
    rf"|(?:;|(?:,? and|,)? then\b,?) ?{_FILLER}"
)
_PROVISO = pattern(
    r"\b(?:if|unless|or|(?:can)?not|never|\w+n't|cancell?ed|deleted|omit(?:ted)?|skip(?:ped)?|void|n/a|except"
    r"|instead|otherwise|optional|provided|should|may|might|whenever"
    r"|in case|in the event|in (?:an )?emergency|by itself|alternatively|to undo"
    r"|required|needed|necessary|part(?:ial)?ly|half(?:-?way)?|fail(?:s|ed)|unable|refused|later|tomorrow"
    r"|ignore|disregard|no (?:account|circumstances)|applicable|where|as soon as"
    r"|(?:for|in|on|upon) (?:\w+ ){0,3}(?:fault|overload|alarm|failure|loss)"
    rf"|(?:permission|consent|approval|clearance|ready|prepare|about) to (?:{v.VERB}))\b|\?"
    r"|^(?:when|while|during|until"
    r"|(?:up)?on (?!(?:[\w-]+ ){0,4}?(?:\{c|\w*board|panel|completion|instruction)))\b"
)
_ACTOR = pattern(
    r"(?:(?:ask|request|tell|call|instruct|direct|get|have) )?(?:(?:the|an?) )?"
    rf"(?:(?!(?:no|not|{v.LINK_WORD}|{_ANY_VERB}) )[\w-]+ ){{0,2}}"
    r"(?:(?!ok|not?|try|safe|plan|auto)(?-i:[A-Z]{2,4})|operator|engineer|electrician|fitter|technician|contractor"
    r"|control(?:ler)?|dispatcher|person|officer|\w*man|crew|utility|\w*room|substation)"
    r" (?:(?:is )?to |shall |must )?"
    r"|(?:ask|request|tell|instruct) (?:(?!not )[\w-]+ ){1,4}to "
    rf"|(?!(?:{v.NO_ACTOR}|{_ANY_VERB}) )[a-z]+ to "
    r"|at (?:\S+ ){0,5}(?:\{[cm]\d+\}|\w*(?:board|panel|room|station|end)) |[\W\d]*"
)
"""What may stand before a verb. After other words, as in 'safe to close Q1', it may be no order."""
_DESCRIBES = pattern("(?:open|close|start|stop)s |lock|tag|keep|leave|prove")
_HEADING = pattern(rf"((?:(?!{v.SWITCH}|\b(?:{v.VERB}|{v.CHECK_VERB})\b)[^:])*):(?!\d\d)")
_PLACE = pattern(
    r"at .*|.*(?:board|panel|room|station|end|bay|compound|yard|house|hall|cubicle|kiosk|site|side|deck|mcc)"
    r"(?: \w\w?)?|\{c\d+\}"
)

_VERB = pattern(rf"(?<![\w-])({v.VERB}|^{v.EARTH_VERB})(?![\w-]):? ?")
_PUT = pattern(
    r"(?:switch(?:ed)?|turn(?:ed)?|put|set|place|move|operate|crack|throw|(?P<verb>shut|rack(?:ed)?)) "
    rf"(?P<what>.*?)(?<!from) (?:(?:to|in|into) (?:the )?)?"
    rf"(?P<word>{v.STATE}|close|down|out|in|test|service){v.END}"
)
_SWITCH_FIRST = pattern(
    rf"(?P<place>at [^:,]*[:,] |[\w ]*(?:board|room|station)(?::| -) )?"
    rf"(?P<what>(?:(?!(?:{v.VERB}|{v.QUIET_VERB}|{v.LINK_WORD}|earth \{{) )"
    rf"[\w.#-]+ |{v.NAME} ){{0,6}}{v.SWITCH}(?: \(?(?:{v.NAME}|{v.NOUN})\)?){{0,3}})[-:=>,→ ]+"
    rf"(?:(?P<check>is|must be|{v.CHECK_VERB}) |(?:to|shall) be |has been |was |to |now )?"
    r"(?:synchronised and )?"
    rf"(?P<word>{v.STATE}|{v.VERB}){v.END}"
)
_ONLY_A_SWITCH = pattern(rf"(?:the )?\{{|(?!found|assume|expect|(?:put|set|turn) ).*?\b{v.NOUN} \{{")
_CHECK = pattern(rf"(?:{v.CHECK_VERB})\b(?: that)?:? ?")
_STATE = pattern(rf"(?<![\w-])({v.STATE})(?![\w-])")
_TIME = pattern(r"\b(?:once|when|while|after|before|until)\b")
_STANDS = pattern(
    r"\b(?:is|are|has|have|been|both|all|now|still|fully|remains?|shows?|indicates?"
    r"|(?:in|at|to)(?: the)?(?= $))\b"
)
_IT = pattern(rf" ?(?:it\b)?(?!\w){v.END}|(?:it|{v.MANNER})\b{v.END}|$")
_EARTHS = pattern(
    rf"(?:the )?(?:earths?|grounds?|(?:earth|ground)(?:ing)? switch) (?:to|on|at|from) "
    r"(?:the )?(\{[cm]\d+\})"
    rf"|(?:the )?(\{{[cm]\d+\}}) (?:earth|ground)(?:s|(?:ing)? switch)?{v.END}"
)
_LIMIT = pattern(
    r"(?:limit|curtail|(?P<lift>(?:lift|remove) (?:the )?limit (?:on|of|from))) "
    r"(?P<what>(?:[\w-]+ ){0,3}?(?:\{\w+\}|load\b)|\S+)"
)
_AMOUNT = pattern(r"(?:output |load )?(?:to |at )?(\d+(?:\.\d+)?(?:e[-+]?\d+)?)(?![\d,]|\.\d) ?")
_EFFECT = pattern(rf"(?:{v.EFFECT}|raise load)\b|(?:de-?)?isolated?\b(?: it| \{{s\d+\}}|$)")
_ID_LIST = pattern(rf"(?:the )?(?:{v.NOUN} )?\{{([sm])\d+\}}(?:(?:,|,? and| &) \{{\1\d+\}})+")
_PURPOSE = pattern(rf"\bto (?:{v.VERB})\b(?!{v.END})")
_SAID_AGAIN = pattern(rf"(?<![\w-])({v.VERB}|{v.STATE}|opening|closing|earthed|earthing(?= \{{c))(?![\w-])")


class Phrases:
    """Reads one line, which must be `plain` and without its number."""

    def __init__(self, plant: Plant, names: Names, text: str) -> None:
        self._plant, self._names, self._text = plant, names, text
        self._line = names.marked(text)
        self._targets = Targets(plant, names, self._line)
        self._simple = _verb_first(v.simplified(self._line.text))
        self._clauses = [x for each in _CUT.split(self._simple) if (x := each.strip(" .,"))]
        self._steps: list[Instruction] = []
        self._remarks: list[str] = []

    @property
    def begins_with_its_step(self) -> bool:
        """No actor or place stands first, and no heading such as 'Stopped now:'."""
        first = "".join(self._clauses[:1])
        is_order = any(x.match(first) for x in (_VERB, _PUT, _CHECK, _LIMIT, _EFFECT))
        return is_order and not _DESCRIBES.match(first) and not re.match(r"\w+ [^:{]*: ", self._simple)

    @property
    def begins_with_a_verb(self) -> bool:
        """As it was written, and with a switch named."""
        text = v.simplified(self._line.text)
        return bool(re.match(rf"(?i)(?:{v.VERB}|{v.CHECK_VERB}|switch|put|limit)\b.*{v.SWITCH}", text))

    def steps(self) -> list[Instruction]:
        """Raises `InputError` if the line has the form of a step, and then makes no sense."""
        for index, clause in enumerate(self._clauses):
            found = self._limit(clause) or list(self._checks(clause, index)) or self._move(clause, index)
            self._steps += found
            self._remarks += [] if found else [clause]
        if not self._steps:
            return []
        if _PROVISO.search(self._simple):
            raise InputError(
                f"{shown(self._text)} leaves it open whether the step is taken; write it plainly, or omit it"
            )
        moves = [step for step in self._steps if not step.check_only]
        is_plain = all(map(_only_remarks, self._remarks))
        if len(self._clauses) == 1 and len(moves) > 1:
            return moves  # One verb on a list of switches.
        if not is_plain or len(moves) > 1 or (moves and len({x.component for x in self._steps}) > 1):
            raise self._further()
        heading = _HEADING.match(self._simple)
        if heading and not (_PLACE.fullmatch(heading[1]) or _ACTOR.fullmatch(f"{heading[1]} ")):
            raise self._unreadable()  # As in 'Initial state: Q1 open'.
        for remark in self._remarks if moves else ():
            self._targets.refuse_others(moves[0].component, remark)
        # A check of what the move has just done adds nothing.
        done = self._steps.index(moves[0]) if moves else len(self._steps)
        return list(dict.fromkeys(x for at, x in enumerate(self._steps) if at <= done or x.to != moves[0].to))

    def insist_on_a_note(self, may_be_heading: bool) -> None:
        """Raises `InputError` unless a line that gave no step can pass for a note."""
        for clause in self._clauses:
            if is_note(clause, may_be_heading):
                continue
            verb = re.match(rf"(?i)(?:{v.PLAIN_VERB}) (?=.)", clause)
            if verb and not re.search(v.SWITCH, self._simple):
                raise self._targets.unknown(clause[verb.end() :])
            raise self._unreadable()

    def _further(self) -> InputError:
        return InputError(f"{shown(self._text)} may hold a further step; give each its own line")

    def _unreadable(self) -> InputError:
        plant = self._plant
        example = next((name for name in plant.switches if name in plant.links), "Q1")
        return InputError(
            f"{shown(self._text)} looks like a step, but cannot be read; write each move as in"
            f" 'open {example}', or begin the line with # if it moves no switch of the plant"
        )

    def _move(self, clause: str, index: int) -> list[Instruction]:
        if (put := _PUT.match(clause)) and (word := _put_word(put)):
            lead, rest = "", put["what"] + clause[put.end() :]
        elif verb := _VERB.search(clause):
            lead, word, rest = clause[: verb.start()], verb[1].lower(), clause[verb.end() :]
        else:
            return []
        if not _ACTOR.fullmatch(lead.rpartition(": ")[2]):  # A heading is looked at with the whole line.
            return []
        is_list = word.startswith("rack") or _ID_LIST.fullmatch(rest)
        if is_list and len(names := self._listed(rest)) > 1:
            return [self._step(name, word) for name in names]
        if word.startswith(("earth", "ground")):
            word, rest = "apply", rest if rest.startswith("{s") else f"earths to {rest}"
        if not (found := self._target(rest, index)):
            return []
        name, after = found
        step = self._step(name, word)
        self._targets.refuse_others(name, lead)
        self._targets.refuse_more(name, after)
        kind = self._targets.kind(name)
        again = _SAID_AGAIN.findall(_PURPOSE.sub("", f"{rest}, {after}"))
        said = (v.POSITION.get((each.lower(), kind)) for each in again)
        if any(to != step.to for to in said) or (kind == "valve" and step.to == "off" and "%" in after):
            raise self._further()
        return [step]

    def _target(self, text: str, index: int) -> tuple[str, str] | None:
        """A verb without an object shares one, as in 'open and lock Q1' or 'unlock Q1 and close it'."""
        if earths := _EARTHS.match(text):
            (place,) = self._line.named(earths[1] or earths[2])
            if "{s" in text or not re.search(v.NAME, text[earths.end() :]):
                return self._targets.earth_on(only(place), text), text[earths.end() :]
            raise self._further()
        if "{" in text or not _IT.match(text):
            return self._targets.switch(text)
        if self._steps:
            return (self._steps[-1].component, text) if len(self._steps) == 1 else None
        for clause in (*self._clauses[index + 1 : index + 4], *self._clauses[max(0, index - 1) : index]):
            verb = re.match(rf"(?i)(?:{_ANY_VERB})(?: (?:\w+ ){{0,3}}?{v.THINGS} from)? (?=.*\{{)", clause)
            if verb and not re.match(r"(?i)check|confirm|verif|ensure", clause):
                return self._targets.switch(f"{clause[verb.end() :]}, {text}")
        return None

    def _checks(self, clause: str, index: int) -> Iterator[Instruction]:
        if not (verb := _CHECK.match(clause)):
            return
        parts = _STATE.split(_TIME.split(clause[verb.end() :])[0])
        if len(parts) == 1:
            return
        if not _STANDS.sub("", parts[0]).strip().removeprefix("it"):
            if "{" not in parts[2]:
                found = self._target(parts[2], index)
                yield from [self._step(found[0], parts[1], check_only=True)] if found else ()
                return
            if re.search(v.SWITCH, parts[2]):
                parts = [parts[2].lstrip(":"), parts[1], "".join(parts[3:])]
        unread = parts[-1] if re.search(v.SWITCH, "".join(parts[:-1])) else ""
        for subject, state in zip(parts[::2], parts[1::2], strict=False):
            names = self._listed(_STANDS.sub("", subject))
            yield from (self._step(name, state, check_only=True) for name in names)
            unread += "" if names else subject
        if "{s" in unread or re.match(r" ?(?:,|and|&) ?\{[mu]", unread):
            raise self._unreadable()

    def _listed(self, text: str) -> list[str]:
        """The switches in 'Q1, Q2 and the tie'."""
        names = []
        items = [x for each in re.split(r"(?i),|&|\band\b", text) if (x := " ".join(each.split()))]
        for item in items:
            if found := self._targets.switch(item):
                self._targets.refuse_more(*found)
                names.append(found[0])
            elif "{s" in item:
                raise self._unreadable()
            elif any(not x.names and self._names.is_like_a_switch(x.words) for x in self._line.named(item)):
                raise self._targets.unknown(item)
        return names

    def _step(self, name: str, word: str, check_only: bool = False) -> Instruction:
        word, kind = word.lower(), self._targets.kind(name)
        racking = word.startswith("rack") or (word.startswith("withdraw") and kind == "breaker")
        if (to := v.POSITION.get(("rack" if racking else word, kind))) is None:
            words = {"starter": "start or stop", "fuse": "fit or pull"}.get(kind, "open or close")
            raise InputError(
                f"{shown(word.replace('_', ' '))} is not clear for the {kind.replace('_', '-')} {name};"
                f" say {words}"
            )
        return Instruction(component=name, to=to, check_only=check_only or racking, racking=racking)

    def _limit(self, clause: str) -> list[Instruction]:
        if not (verb := _LIMIT.match(clause)) or re.match(r"(?i)limit switch", clause):
            return []
        last, rest = verb["what"].rpartition(" ")[2], clause[verb.end() :]
        if not (found := self._names.leading(self._line.words(last))):
            raise self._targets.unknown(verb["what"])
        name, element = found[0], self._plant.elements.get(found[0])
        if not element or not element.min_demand:
            raise InputError(f"{name} cannot be limited, for it has no 'min_demand'")
        amount = float("inf")
        if not verb["lift"]:
            unit, rest = self._plant.unit(next(iter(element.min_demand))), self._line.words(rest)
            said = _AMOUNT.match(rest)
            rest = rest[said.end() :] if said else rest
            factor = 1.0 if rest.casefold() in ("", unit.casefold()) else _FACTORS.get((rest, unit))
            if not said or factor is None:
                example = f"limit {name} to {max(element.min_demand.values()):g} {unit}".rstrip()
                raise InputError(f"give the limit as in '{example}', with no separator of thousands")
            amount, rest = float(said[1]) * factor, ""
        if "{" in rest:
            raise self._further()
        return [Instruction(component=name, to="on", limit=amount)]


def _only_remarks(clause: str) -> bool:
    """Whether a clause beside a step asks for no further one, as 'then the other' would."""
    is_quiet = is_note(clause) and not re.match(r"(?i)(?:the|its) ", clause)
    return bool(is_quiet or _EFFECT.match(clause) or _ACTOR.fullmatch(f"{clause} "))


def _verb_first(text: str) -> str:
    """'Q1 - OPEN' as 'OPEN Q1', and 'Q1 is open' as a check."""
    if not (said := _SWITCH_FIRST.match(text)) or not _ONLY_A_SWITCH.match(said["what"]):
        return text
    word = {"on": "switch_on", "off": "switch_off", "running": "start"}.get(
        said["word"].lower(), said["word"]
    )
    step = f"check {said['what']} {said['word']}" if said["check"] else f"{word} {said['what']}"
    return f"{said['place'] or ''}{step}{text[said.end() :]}"


def _put_word(said: re.Match[str]) -> str | None:
    """The move in 'switch Q1 off', 'shut DG1 down' or 'rack Q1 out'."""
    verb, word = (said["verb"] or "").lower(), said["word"].lower()
    if verb.startswith("rack"):
        return "rack"
    if verb:
        return {"down": "stop", "off": "off"}.get(word)
    return None if word in ("down", "out", "in", "test", "service") else word
