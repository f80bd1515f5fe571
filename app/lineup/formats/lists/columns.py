"""What a column's heading says that it holds."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import NamedTuple

from lineup.formats.lists.words import MODES
from lineup.formats.sheets.sheet import folded
from lineup_models.errors import InputError
from lineup_models.text import did_you_mean, shown

IGNORE = "ignore"
DESCENDING = "highest first"
"""In place of a unit, this says that the highest number is the most important."""
# In the order in which a plant file gives them. Of two headings for one field, the earlier wins.
_OTHER_HEADINGS = {
    "id": "tag, cable, valve, pipe, line, circuit, equipment, consumer, load id, load tag, "
    "bus id, panel id, board id, asset, ref, code, item, no",
    "label": "description, name, load description, load name, feeder description, "
    "service description, bus name, designation, service, function",
    "type": "kind, load type",
    "from": "origin, upstream, inlet, from location",
    "to": "destination, downstream, outlet, fed to, to location",
    "fed_from": "supplied from, supply from, fed by, supplied by, power source, normal supply, "
    "normal source, parent, supply, switchboard, board, panel, mcc, bus",
    "backup_from": "alternative supply, alternate supply, backup supply, emergency supply, standby supply, "
    "alternate source, emergency source",
    "resource": "medium, fluid, media",
    "two_way": "bidirectional",
    "mutual": "",
    "non_return": "check valve, nrv",
    "source": "source of",
    "made_from": "",
    "earths": "",
    "drains": "",
    "demand": "load, consumption, absorbed power, consumed power, running load, max load, power demand, "
    "total load, demand load, max demand, maximum demand, design current",
    "min_demand": "minimum demand, min load, minimum load",
    "draws": "",
    "capacity": "rating",
    "rated_power": "power, output, power rating, installed power, motor power, connected load, kw, kva",
    "current": "current rating, breaker rating, trip rating, ampacity, full load current, flc, amps",
    "flow": "flow rate",
    "quantity": "qty, no off, no of units, number of units, no of items",
    "unit": "units, uom",
    "voltage": "volts, voltage level, system voltage, supply voltage, operating voltage",
    "phases": "no of phases, number of phases, phase, ph",
    "power_factor": "pf, cos phi, cos φ",
    "efficiency": "eff",
    "short_time_capacity": "short time rating, overload rating",
    "endurance": "autonomy, autonomy time, backup time",
    "ride_through": "",
    "to_start": "needs to start",
    "restarts": "auto restart",
    "switch": "switch type, breaker type, cb type, circuit breaker type, switching device, device type, "
    "protective device, protection device, protection type, starter type, breaker, circuit breaker, cb, "
    "device, protection, starter",
    "switch_tag": "",
    "normally": "normal position, normal state, normal status, normal condition, normal operation, "
    "normal mode, breaker status, breaker position, switch position, switch status, operating status, "
    "duty standby, no nc, open closed, status, position, state, duty, mode, normal",
    "in_service": "available",
    "last_resort": "",
    "synchronises": "synchronizes, synchronising, synchronizing, sync",
    "operated": "operation, actuation, actuator, control",
    "seconds": "operating time, switching time, closing time, stroke time, start time, starting time",
    "interlock": "interlock group, interlocked with",
    "priority": "tier, load priority, criticality, importance, essentiality, load class, load category, "
    "essential, category, class",
    "weight": "",
    "zone": "compartment, fire zone, location, room, space, area",
    "ideal": "",
    "probability": "",
    "failure_probability": "",
    "failure_rate": "",
    "mttf": "mtbf",
    "repair_rate": "",
    "mttr": "",
    "proof_test_interval": "test interval",
    "fault_share": "",
    "fails_to_operate": "fails to start",
    "customers": "",
    "data_source": "",
    "cost": "",
    "max_age": "",
}
FIELDS = tuple(_OTHER_HEADINGS)
_MEANINGS = {
    folded(heading): (name, rank)
    for name, others in _OTHER_HEADINGS.items()
    for rank, heading in enumerate((name, *filter(None, others.split(", "))))
}
_LEADING = frozenset({"equipment", "equip", "consumer", "cable", "valve", "pipe", "line", "rated", "nominal"})
_TRAILING = frozenset({"no", "nr", "num", "number", "id", "tag", "ref", "code", "equipment", "equip"})
BOARDS = ("switchboard", "board", "panel", "mcc", "bus")
"""These head the ids of a list of boards, and the supplies in a list of loads."""
_PLACES = frozenset({"bus", "busbar", "board", "switchboard", "panel", "node", "name"})
"""These may follow the heading of an end, as in 'From Bus'."""
_ENDS = ("from", "to", "fed_from", "backup_from", "source")
_BY_RESOURCE = re.compile(r"(demand|min[ _]demand|draws|ride[ _-]through)\s*[:.]\s*(.+)", re.IGNORECASE)
_UNIT = re.compile(r"([^(\[,]*)(?:[(\[]([^()\[\]]*)[)\]]|,(.*))")
_BARE_UNIT = re.compile(r"(.+?)(?: in)?[\s_]([km]?(?:w|va|v)|a|h|s|min|hours|years|m3/h)", re.IGNORECASE)
_NAMED_MODE = re.compile(r"mode\s*:\s*(.+)|(\w+) mode\b.*|(?!model)(mode ?\w)\b.*", re.IGNORECASE)
_UNIT_OF_MODE = re.compile(r"[(\[]([^)\]]+)[)\]]|(%|\bkW\b|\bkVA\b)", re.IGNORECASE)
PART_OF_MODE = re.compile(
    r"\b(?:(?P<share>lf|(?:load |utili[sz]ation )?factor)|cont(?:inuous)?|int(?:erm(?:ittent)?)?|[ci]\.?l)\b",
    re.IGNORECASE,
)
"""The headings under that of a mode: its load factor, and its continuous and intermittent loads."""
_ROUND_MODE = re.compile(
    r"\b(?:load|power|demand|consumption|condition|operation|normal|at|in|kw|kva)\b", re.IGNORECASE
)
_IMPLIED_UNITS = {"kw": "kW", "kva": "kVA", "current": "A", "designcurrent": "A"}


class Column(NamedTuple):
    heading: str
    field: str | None
    unit: str = ""
    resource: str | None = None
    """Set for a heading such as 'demand: water'."""
    word: str = ""
    """The known heading that it was taken for, folded; empty when the user named its field."""
    rank: int = -1
    """Of the columns that could give one field, the lowest does."""
    mode: str = ""
    """The operating mode that its figures are for."""


class Headings:
    """The headings that Lineup knows, and the user's own."""

    def __init__(self, renamed: Mapping[str, str]) -> None:
        """`renamed` maps a user's own headings to ours, or to 'ignore'."""
        self._renamed: dict[str, Column] = {}
        for heading, meaning in renamed.items():
            column = _column(meaning)
            if column.field is None and folded(meaning) != IGNORE:
                hint = did_you_mean(meaning, FIELDS) or f"; choose from {', '.join(FIELDS)} or {IGNORE}"
                raise InputError(f"--column: there is no field {shown(meaning)}{hint}")
            meant = Column(heading, column.field or IGNORE, column.unit, column.resource, mode=column.mode)
            self._renamed[folded(heading) or heading] = meant

    def column(self, heading: str) -> Column:
        if len(heading) > 200:
            return Column(heading, None)
        name, unit = _split_unit(heading)
        for spelling in (heading, name):
            if meant := self._renamed.get(folded(spelling) or spelling):
                return meant._replace(
                    heading=heading, unit=DESCENDING if meant.unit == DESCENDING else unit or meant.unit
                )
        return _column(heading)

    def count(self, texts: Iterable[str]) -> int:
        """How many fields the texts name; 0 unless they can head a list."""
        columns = [self.column(text.strip()) for text in texts if text]
        fields = {one.field for one in columns} - {None, IGNORE}
        if len({one.word in BOARDS for one in columns if one.field == "fed_from"}) == 2:
            fields.add("id")  # As in 'Board' and 'Fed from'.
        telling = {"label", "from", "to", "fed_from"} & fields
        return len(fields) if "id" in fields or (telling and len(fields) > 1) else 0


def renaming(column: Column, field: str) -> str:
    return f'--column "{column.heading}={field}"'


def ignoring(column: Column) -> str:
    return f"leave it out with {renaming(column, IGNORE)}"


def _split_unit(heading: str) -> tuple[str, str]:
    found = _UNIT.fullmatch(unicodedata.normalize("NFKC", heading).rstrip("*: "))
    return (found[1].strip(), (found[2] or found[3] or "").strip()) if found else (heading, "")


def _known(name: str) -> str | None:
    """The known heading in a name such as 'From Equipment Tag No.' or 'Valve Type', folded."""
    words = re.findall(r"[^\W_]+", name.casefold())
    while words and folded("".join(words)) not in _MEANINGS:
        if words[-1] in _TRAILING:
            words.pop()
        elif words[0] in _LEADING:
            del words[0]
        elif words[-1] in _PLACES and (end := _known(" ".join(words[:-1]))) and _MEANINGS[end][0] in _ENDS:
            return end
        else:
            return None
    return folded("".join(words)) or None


def _mode_column(heading: str) -> Column | None:
    """As 'Load at sea (kW)', 'Harbour LF' or 'mode: winter (%)'."""
    found = _UNIT_OF_MODE.search(heading.replace("_", " "))
    unit = (found[1] or found[2]) if found else ""
    part = PART_OF_MODE.search(heading)
    bare = " ".join(re.sub(r"[(\[].*?[)\]]|[%_.]", " ", heading).split())
    if named := _NAMED_MODE.fullmatch(bare):
        mode = next(filter(None, named.groups())).casefold()
        mode = MODES.exactly(mode) or mode
    elif not (mode := MODES.exactly(_ROUND_MODE.sub("", PART_OF_MODE.sub("", bare))) or ""):
        return None
    share = unit == "%" or (part and part["share"])
    field = "share_in_mode" if share else "demand_in_mode"
    return Column(heading, field, unit, word="" if ":" in bare else "mode column", mode=mode)


@lru_cache(maxsize=4096)
def _column(heading: str) -> Column:
    name, unit = _split_unit(heading)
    if re.match(r"mode\s*:", name, re.IGNORECASE) and (of_mode := _mode_column(heading)):
        return of_mode
    if by_resource := _BY_RESOURCE.fullmatch(name):
        return _column(by_resource[1])._replace(heading=heading, unit=unit, resource=by_resource[2].lower())
    word = _known(name)
    if not word and (bare := _BARE_UNIT.fullmatch(name)):  # "MTTF h" and "Load_kW"
        word, unit = _known(bare[1]), bare[2]
    if not word:
        return _mode_column(heading) or Column(heading, None, unit)
    field, rank = _MEANINGS[word]
    unit = "%" if name.endswith("%") else unit or _IMPLIED_UNITS.get(word) or _IMPLIED_UNITS.get(field, "")
    return Column(heading, field, unit, None, word, rank)
