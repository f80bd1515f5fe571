"""The English of switching sheets, as parts of patterns for a line whose names are `Marked`."""

import re

from lineup_models.fields import Position
from lineup_models.plant.model import ELECTRICAL

_CONTACTS = {*ELECTRICAL, "earth"}
_ANY = {*_CONTACTS, "valve", "starter"}
_MEANINGS: list[tuple[str, set[str], Position]] = [
    ("open opens opened", _CONTACTS, "off"),
    ("open opens opened", {"valve"}, "on"),
    ("close closes closed shut", _CONTACTS, "on"),
    ("close closes closed shut", {"valve"}, "off"),
    ("start starts started running", {"starter"}, "on"),
    ("stop stops stopped", {"starter"}, "off"),
    ("trip", {"breaker", "starter"}, "off"),
    ("fit fitted insert inserted install installed", {"fuse"}, "on"),
    ("pull pulled remove removed withdraw withdrawn", {"fuse"}, "off"),
    ("apply applied", {"earth"}, "on"),
    ("remove removed", {"earth"}, "off"),
    ("rack", {*ELECTRICAL, "starter"}, "off"),  # Only an open breaker is racked.
    ("on switch_on", _ANY, "on"),
    ("off switch_off", _ANY, "off"),
]
POSITION = {(word, kind): to for words, kinds, to in _MEANINGS for word in words.split() for kind in kinds}

SWITCH, NAME = r"\{[sm]\d+\}", r"\{[smcu]\d+\}"

PLAIN_VERB = "open(?:s|ed)?|close[sd]?|shut|start(?:s|ed)?|stop(?:s|ped)?|trip"
"""These switch something, unless they plainly act on one of the `THINGS`."""
VERB = (
    f"{PLAIN_VERB}|fit(?:ted)?|insert(?:ed)?|install(?:ed)?|pull(?:ed)?|removed?|withdrawn?|apply|applied"
    "|switch_on|switch_off|rack_in|rack_out"
)
EARTH_VERB = r"(?:earth|ground)(?:ed)?(?! (?:switch|fault|leakage|floor))"
EFFECT = (
    r"(?:de-?|re-?)?(?:energi[sz]e|pressuri[sz]e)d?|synchroni[sz]ed?|synch?|parallel(?:ed)?|drain|vent|bleed"
)
"""What a move does. Beside a step these only say why it is taken."""
GENERAL_VERB = (
    rf"{EFFECT}|(?:de-?|re-?)?isolated?|(?:un)?{EARTH_VERB}|(?:dis|re)?connect(?:ed)?|switch(?:ed)?|turn|put|set"
    "|rack|limit|curtail|lift|reduce|raise|transfer(?:red)?|change|shed|restore|operate|move|bring|take|run"
    "|crack|throttle|repeat|reverse|undo"
)
CHECK_VERB = (
    "(?:check|confirm|ensure)(?:ed)?|verify|verified|make sure|proved?|leave|keep|(?:pad)?lock|tag|chain"
)
QUIET_VERB = (
    f"{CHECK_VERB}|(?:un|re|pad)?lock(?:ed)?|tagged|caution|test|inform|tell|notify|call|ask|request|wait|record|log"
    "|issue|cancel|sign|hang|inspect|unload|off-?load|reset|obtain|advise|warn|report|agree|monitor|observe|measure"
    "|allow|post|attach|hand (?:over|back)|contact|note|receive|prime|(?:tele)?phone|ring|radio|get|discuss"
    "|brief|explain|announce|arrange|await|watch|listen|read|write|complete|clean|make(?! (?:\\{|live|dead))"
)

NO_ACTOR = (
    "ok|okay|not?|try|\\w*safe|plan|auto|ready|about|due|free|clear|able|unable|how|when|need|ha(?:ve|s|d)|attempt"
    "|permission|consent|approval|clearance|permit|prepare|fail\\w*|refus\\w*|forgot|forget|forbidden|\\w+ed|\\w+ing"
)
"""Before 'to close Q1', such a word names nobody who does it."""

LINK_WORD = (
    "at|on|in|to|for|from|of|with|by|via|using|after|before|until|when|once|as|per|so|under|behind|beside|near"
    "|between|within|into|onto|across|upstream|downstream|above|below|next|feeding|supplying|serving"
    "|adjacent|opposite|against|but|than|besides|around|about|over|through"
)
ADVERB = r"(?!apply|supply|assembly)[a-z]{3,}ly|now|again|first"
MANNER = (
    rf"{ADVERB}|last|too|only|both|all|ok|done|position|(?:hand )?tight|wide|approx|\w+ turns?|\d\d?:\d\d"
)
END = rf"(?= ?(?:$|[^\w {{])| (?:and|then|{MANNER}|{LINK_WORD})\b)"
"""A phrase ends here."""
STATE = (
    r"(?:open(?:s|ed)?|close[sd]|shut|running|start(?:s|ed)|stop(?:s|ped)|fitted|pulled|applied|removed"
    rf"|withdrawn|rack_out|(?:on|off)(?! (?:both|all)\b|-l){END})"
)

_CONTACT_NOUN = "breaker|[amv]?c?cb|ocb|switch|incomer|feeder|coupler|tie|section|contactor|interconnector"
NOUNS = {
    "breaker": _CONTACT_NOUN,
    "load_break": f"{_CONTACT_NOUN}|isolator|lbs",
    "disconnector": "disconnector|disconnect|isolator|selector|switch|link",
    "earth": "earth|ground|switch",
    "fuse": "fuse|link",
    "valve": "valve|cock",
    "starter": "starter|generator|genset|diesel|engine|motor",
}
"""What each kind of switch is called."""
NOUN = f"(?:{'|'.join(NOUNS.values())}|bleed|drain|suction|discharge|inlet|outlet|pump|fan|chiller)(?:e?s)?"
PLANT_NOUN = (
    rf"{NOUN}|(?:transformer|(?:switch)?board|bus|(?:bus)?bar|circuit|cable|line|load|bypass|unit)s?"
    "|supply|supplies|mains|power|it|them|everything|all|both|steps?"
)
THINGS = (
    "(?:(?:pad)?lock|tag|notice|sign|label|barrier|chain|door|cover|guard|shutter|key|permit|work|job|log"
    "|time|timer|date|reading|sample|test|handle|loto|ppe|book|switching|watch)s?"
)
"""What is opened, fitted or started without any switching."""


def pattern(text: str) -> re.Pattern[str]:
    """A pattern that ignores case."""
    return re.compile(text, re.IGNORECASE)


_IDIOMS = [
    (pattern(said), meant)
    for said, meant in (
        (r"\[\d[\d dhmins]*\]|(?:^| )#(?!\d).*|[\"*]", ""),
        (r"\b(?:re-?|double-)(?=(?:open|close|start|fit|insert|install|apply|check|prove|test))", ""),
        (rf"\b({VERB})(?:,? or |/)(?:{CHECK_VERB}) \w+,?", r"\1"),
        (r"\bnormally[- ](?:open|closed)\b|\b(?:normal|the) open point|\b(?:open|closed)[- ]transition", ""),
        (r"(?<=[\w}] )(?<!and )(?<!then )(?:stop|start(?:ing)?|check|shut-?off) (?=valve|cock|air)", ""),
        (r"\b(?:control|selector|mode|key|test) switch(?! \{s)|\b(?:control|mode) selector", "control"),
        (r"\b(?:portable|temporary|working|personal|protective) (?:earth|ground)s?\b", "leads"),
        (r"\b(?:either|each|both) sides? of \{s\d+\}", "there"),
        (r"\b(at|on|in) (?:the )?\{[sm]\d+\} (?=panel|cubicle)", r"\1 the "),
        (r"^(?:[\w-]+ ){1,3}(?:to|shall) (?=check|confirm|verify|ensure)", ""),
        (r"\bcheck[- ]sync\w*", "test"),
        (r"\b(lock|tag)(?:ed|ged)?[- ]?(?:off|out)\b", r"\1"),
        (r"\b(check|confirm|verify) (?:(?:with|on|by|at) (?:\w+ ){1,3}that|(?:the )?position of)\b", r"\1"),
        (r"\b(permit|ptw) cancell?ed", r"\1"),
        (r"\b(is|are|has|have) (?:synchroni[sz]ed|locked|tagged) and\b", r"\1"),
        (r"\b(?:crack|cracked|throw|wind) (open|closed|shut)\b", r"\1"),
        (r"\bshut down\b|^shutdown(?= \{)", "stop"),
        (r"\b(?:all three|all|both) (?:blades|phases|poles) of\b", ""),
        (r"(\{s\d+\}),? then (?=\{s\d+\}\W*$)", r"\1 and "),
        (r"^synchroni[sz]e \{m\d+\} (?:across|on|via|through|using) (?=\{s)", "close "),
        (r"^run[- ]up (?=\{m)", "start "),
        (r"\b(start|open)(?:ed)?[- ]up\b", r"\1"),
        (r"\b(?:switch(?:ed)?|turn(?:ed)?|put|shut) (on|off)\b(?![- ](?:load|line))", r"switch_\1"),
        (r"\brack(?:ed)?[- ](in|out)\b", r"rack_\1"),
        (r"^isolate (?=\{s\d+\}.*\bshutters\b)", "rack_out "),
        (r"^isolate (?=\{s\d+\}(?:$|,| and\b))", "switch_off "),
        (r"^(?:turn|put|set|switch) (?=(?:the )?\{m\d+\} control to)", "select "),
        (r"^(?:[\w-]+ |\{[cm]\d+\} ){1,7}by (open|clos)ing (?=\{s)", r"\1ed "),
    )
]


def simplified(text: str) -> str:
    """The line with one word for each verb, and without the words that only look like verbs."""
    for said, meant in _IDIOMS:
        text = said.sub(meant, text)
    return " ".join(text.split())


KNOWN_WORD = pattern(
    f"{VERB}|{GENERAL_VERB}|{QUIET_VERB}|{LINK_WORD}|{PLANT_NOUN}|{THINGS}|an?|the|and|or|is|are|no|not|off|out"
)
"""Such a word names a component only if it is exactly its id, or is all that a verb acts on."""
