"""Whether a clause that gave no step may go unjudged. Whatever might be a move may not."""

import difflib
import re

from lineup_models.reading.orders import vocabulary as v
from lineup_models.reading.orders.vocabulary import pattern

_FEW_WORDS = r"(?:[\w.#/-]+ |\{c\d+\} ){0,6}"
_ANY_SWITCH = rf"(?:\{{|(?:{v.NOUN}|(?-i:[A-Z]{{2,}})){v.END})"
"""A name, a word such as 'breaker', or one in capitals that may be a misspelt id."""
_FORBIDS = pattern(r"(?:do not|don't|never)\b(?! (?:forget|fail|omit))")
_QUIET = pattern(rf"(?:{v.QUIET_VERB})\b")
_PERMISSION = pattern(rf"\b(?:permission|consent|approval|clearance) (?:\S+ ){{0,4}}?to (?:{v.VERB})\b")
_HIDDEN_MOVE = pattern(
    rf"(?:\bto|[-,:.&]) (?:{v.VERB}|{v.EARTH_VERB}) {_FEW_WORDS}{_ANY_SWITCH}"
    rf"|\bto (?:{v.GENERAL_VERB}) (?:the )?\{{"
    rf"|\b(?:{v.PLAIN_VERB}) (?:the |{v.NOUN} ){{0,3}}\{{[smu]"
    rf"|(?:\band|[-,:.&]) (?:\w+ ){{0,2}}{v.SWITCH} {v.STATE}\b"
    rf"|{v.SWITCH} to be {v.STATE}|^request {_FEW_WORDS}{v.SWITCH}"
    rf"|\band (?!(?:the|{v.LINK_WORD}|{v.PLANT_NOUN}|{v.THINGS}) )\w+ (?:the )?\{{s"
)
_SETTING = pattern(
    r"run (?:it )?(?:(?:off|on no|at no|without|on)[- ]load|unloaded|for \d)"
    r"|(?:run|raise|reduce|lower|increase|bring|ramp) (?:the |its |\{m\d+\} )?(?:load|output|speed|voltage)"
    r"(?: on \{m\d+\})?(?: up| down)?(?: slowly)? to (?:\d|zero|minimum)[^{]*$"
    r"|take \{m\d+\} down to (?:no|minimum) load|restore .* protection\b"
    r"|(?:put|set|switch|turn|place|return|select) .*\b(?:in|to) (?:manual|auto(?:matic)?|local|remote)\W*$"
)
_HANDIWORK = pattern(r"(?:(?:dis|re)?connect|reduce|raise|lift|drain|vent|bleed)\b")
_NAMED = pattern(
    rf"\{{(?!c\d+\}} (?:cable|load|lead|hose))|\b{v.NOUN}\b"
    r"|\b(?:supply|mains|power|board|bus|transformer|circuit)\b"
)
_TENDS = pattern(
    r"(?:pre-?(?:lube|heat)|warm|off-?load|load|bar|blow|block|unblock|select|inhibit|grease|examine)\b"
    r"|(?:transfer|shift|move|share) (?:the |its )?load\b"
)
_MAY_START_OR_STOP = pattern(
    rf"^(?:{v.VERB}|{v.GENERAL_VERB}|secure|kill|halt|crank|launch|fire|swap|cut|press|push|use|toggle|\{{)"
    rf"|\b(?:{v.PLAIN_VERB}|{v.STATE}|starting|stopping|o(?:n|ff)[- ]line|down|up)\b|[^\x00-\x7f]"
    r"|^\S*t\S{0,3} (?:the )?\{m"
)
"""The last is a misspelt 'start' or 'stop'."""
_ORDER = pattern(rf"(?:({v.PLAIN_VERB})|({v.VERB})|{v.GENERAL_VERB})\b:? ?")
_OBJECT_END = pattern(rf"(?<![\w-])(?:{v.LINK_WORD}|{v.MANNER}|{v.STATE})(?![\w-])|[(:;]| - |\.(?!\d)|$")
_THING, _PLANT_NOUN = pattern(v.THINGS), pattern(v.PLANT_NOUN)
_MOVE_WORD = pattern(
    rf"\b(?:{v.VERB}|{v.GENERAL_VERB}|{v.STATE}|opening|closing|starting|stopping|tripped)\b"
)
_ACTS_ON_A_SWITCH = pattern(
    rf"\S+ (?:(?!(?:{v.LINK_WORD}|is|are) )[\w-]+ ){{0,4}}(?:\{{s|\{{m\d+\}}{v.END})"
    rf"|\{{[sm]\d+\}}(?: \S+){{0,2}}$"
)
_MOVE_OF_NO_SWITCH = pattern(
    rf"\b(?:{v.VERB}|{v.EARTH_VERB}) (?:(?!(?:{v.LINK_WORD}) )[\w-]+ ){{0,3}}{_ANY_SWITCH}"
    rf"|(?:\{{[cu]\d+\}}|\b{v.NOUN}|^(?!ptw)(?-i:[A-Z]{{2,}}))[ :,-]+(?:to be )?"
    rf"(?:{v.PLAIN_VERB}|{v.STATE}|earthed|grounded){v.END}"
    rf"|\bto (?:{v.GENERAL_VERB}) (?:the )?\{{"
)


def is_note(clause: str, may_be_heading: bool = False) -> bool:
    """The clause is marked and simplified. A heading may give a general instruction."""
    if _FORBIDS.match(clause):
        return True
    if _QUIET.match(clause):
        return not _HIDDEN_MOVE.search(_PERMISSION.sub("", clause))
    names_a_switch = re.search(v.SWITCH, clause)
    if _tends_a_machine(clause) or (_HANDIWORK.match(clause) and not _NAMED.search(clause.partition(" ")[2])):
        return True
    if verb := _ORDER.match(clause):
        rest = clause[verb.end() :]
        if _HIDDEN_MOVE.search(rest):
            return False
        heads = _heads(rest)
        if _SETTING.match(clause) or (all(map(_THING.fullmatch, heads)) and "{" not in _object(rest)):
            return True
        if may_be_heading and not (verb[1] or verb[2] or names_a_switch):
            return True
        is_an_id = heads[0].isupper() and (not clause.isupper() or len(_object(rest).split()) == 1)
        is_switching = verb[1] or re.match("(?i)rack|earth|ground", clause) or is_an_id or "{" in rest
        return not (is_switching or any(not x or _PLANT_NOUN.fullmatch(x) for x in heads))
    if names_a_switch:
        return not (_MOVE_WORD.search(clause) or _ACTS_ON_A_SWITCH.match(clause))
    first, _, rest = clause.partition(" ")
    is_misspelt = re.fullmatch(v.NAME, rest) and difflib.get_close_matches(
        first[:20].lower(), ("open", "close", "shut", "start", "stop", "trip", "earth"), cutoff=0.75
    )
    return not (is_misspelt or (_MOVE_OF_NO_SWITCH.search(clause) and not _is_title(clause, may_be_heading)))


def _tends_a_machine(clause: str) -> bool:
    """Much is done to a machine that neither starts nor stops it, as in 'pre-lube DG2'."""
    if "{m" not in clause or re.search(r"\{[su]", clause) or _HIDDEN_MOVE.search(clause):
        return False
    return bool(_TENDS.match(clause) or (len(clause.split()) > 2 and not _MAY_START_OR_STOP.search(clause)))


def _is_title(clause: str, may_be_heading: bool) -> bool:
    return may_be_heading and not re.search(rf"(?i)\b(?:{v.VERB})\b", clause)


def _object(text: str) -> str:
    text = re.sub(r"(?i)^(?:all|both) (?=\w)", "", text)
    end = _OBJECT_END.search(text)
    assert end
    return text[: end.start()]


def _heads(text: str) -> list[str]:
    """The last word of each thing that a verb acts on: 'battery' in 'the starter battery at the rear'."""
    things = re.split(r"(?i),|&|\band\b", _object(text))
    heads = [("", *re.findall(r"[^\W\d]{2,}", each))[-1] for each in things]
    return heads[:1] + [x for x in heads[1:] if x.lower() not in ("", "it", "them")]
