"""Finds the interlocks: those that the lists state, and those that a changeover of supplies implies."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from lineup.formats.lists.entries import Entry, grouped, parts
from lineup.formats.lists.wiring import Wiring
from lineup.formats.lists.words import truth
from lineup.formats.sheets.sheet import folded
from lineup_models.text import listed, shown

_TRANSFER_SWITCH = r"\b(?:[ams]ts|transfer switch|change[ -]?over)(?![a-z])"
_SO_MANY = re.compile(
    r"(?:^|(?<=[\s(:]))(?:(?:any|max\w*\.?|at most|only) )?"
    r"(\d|one|two|three) ?(?:out[ -]of|-?of-?|oo|from|/) ?(\d|two|three|four)(?![\w/])",
    re.IGNORECASE,
)
_NUMBERS = {"one": 1, "two": 2, "three": 3, "four": 4}


class Limit(NamedTuple):
    """At most so many of these switches may be on."""

    at_most: int
    of: list[str]


def settle_changeovers(wiring: Wiring) -> list[Limit]:
    """Interlocks the supplies that are alternatives, and leaves only the normal one on."""
    limits = []
    for entry in wiring.equipment.values():
        normal, others = _normal_and_other_supplies(wiring, entry)
        if not others:
            continue
        for feed in (*normal, *others):
            feed.fields.setdefault("two_way", False)
            if feed.fields.get("switch") == "check":
                feed.fields["non_return"] = True
            if feed.fields.get("switch") in (None, "none", "check"):
                feed.fields["switch"] = "yes"
        for feed in normal:
            if not _is_off(wiring.equipment[feed.fields["from"]]):
                feed.fields.setdefault("normally", "on")
            limits.append(Limit(1, [feed.name, *(other.name for other in others)]))
        for feed in (feed for feed in others if not _is_off(feed)):
            feed.fields["normally"] = "off"
            wiring.found.questions.add(
                "Taken as the standby supply of a changeover, and normally off", feed.name
            )
        wiring.found.notes.add("Its supplies are interlocked, as at a transfer switch", entry.name)
    return limits


def _is_off(entry: Entry) -> bool:
    return entry.fields.get("normally") in ("off", "no", "open")


def _normal_and_other_supplies(wiring: Wiring, entry: Entry) -> tuple[list[Entry], list[Entry]]:
    def origin(feed: Entry) -> Entry:
        return wiring.equipment[feed.fields["from"]]

    feeds = wiring.feeds(entry.name)
    named = entry.says(_TRANSFER_SWITCH) or entry.fields.get("switch") == "transfer"
    if switched := [feed for feed in feeds if named or feed.fields.get("switch") == "transfer"]:
        if len(switched) == 1:
            wiring.found.questions.add("A transfer switch with only one supply listed", entry.name)
        switched.sort(
            key=lambda feed: (_is_off(feed), _is_off(origin(feed)), origin(feed).kind == "generator")
        )
        return switched[:1], switched[1:]
    # 'G1 / G2' are main generators, which run in parallel.
    parallel = all(origin(feed).is_main_generator for feed in feeds if not _is_off(feed))
    others = [feed for feed in feeds if "alternative" in feed.fields and (_is_off(feed) or not parallel)]
    normal = [feed for feed in feeds if feed not in others]
    return (normal, others) if normal else (others[:1], others[1:])


def stated_interlocks(wiring: Wiring) -> list[Limit]:
    """A cell names a group, or the switches that this one is interlocked with, and may say '2 of 3'."""
    entries, refuse = wiring.entries, wiring.found.refuse
    switches = _switches_by_tag(entries)

    def switch(tag: str, row: Entry) -> str | None:
        names = switches.get(folded(tag), [])
        if len(names) > 1:
            refuse(row.problem(f"interlock: {shown(tag)} is on {listed(names)}; give the id of one"))
        return next(iter(names), None)

    cells = {
        name: entry.fields["interlock"] for name, entry in entries.items() if "interlock" in entry.fields
    }
    groups = grouped({name: [text] if _SO_MANY.search(text) else parts(text) for name, text in cells.items()})
    limits: list[Limit] = []
    partners: dict[str, dict[str, None]] = defaultdict(dict)
    for group, members in groups.items():
        first = entries[members[0]]
        if (len(group) > 1 and truth(group) is False) or group == "0":
            continue
        for entry in (entries[name] for name in members if not entries[name].fields.get("switch")):
            refuse(entry.problem(f"it is in the interlock {shown(group)}, but has no switch"))
        if truth(group) and (group != "1" or "0" in groups):
            refuse(first.problem(f"interlock: {shown(group)} does not say with what; give the group a name"))
        elif stated := _SO_MANY.search(group):
            at_most, size = (_NUMBERS.get(word.casefold()) or int(word) for word in stated.groups())
            named = (switch(word, first) for word in re.split(r"[\s,;:()]+", _SO_MANY.sub("", group)))
            members = [*dict.fromkeys([*members, *filter(None, named)])]
            if len(members) != size or not 0 < at_most < size:
                message = f"the interlock {shown(group)} is on {listed(members, 8)}, which does not fit"
                refuse(first.problem(f"{message}; give each group a name, as in 'MSB: 2 of 3'"))
            limits.append(Limit(at_most, members))
        elif not group.isdecimal() and (other := switch(group, first)) and other not in members:
            for name in members:
                partners[name][other] = partners[other][name] = None
        elif len(members) == 1:
            message = f"no other row is in the interlock {shown(group)}; give its switches one name"
            refuse(first.problem(message), "lone interlock")
        else:
            both_on = sum(not _is_off(entries[name]) for name in members) == 2
            limits.append(_two_of_three(wiring, members) if both_on else Limit(1, members))
    return [*limits, *_between_partners(wiring, partners, limits)]


def _switches_by_tag(entries: dict[str, Entry]) -> dict[str, list[str]]:
    """Each board may number its breakers from 1, so an id comes before such a number."""
    switches = {name: entry for name, entry in entries.items() if entry.fields.get("switch")}
    numbered = defaultdict(list)
    for name, entry in switches.items():
        if tag := entry.fields.get("switch_tag"):
            numbered[folded(tag)].append(name)
    return numbered | {folded(name): [name] for name in switches}


def _two_of_three(wiring: Wiring, names: list[str]) -> Limit:
    """Of two incomers and the tie between their boards, any two may be closed. Of other switches, one."""
    ends = [
        (wiring.entries[name].fields.get("from"), wiring.entries[name].fields.get("to")) for name in names
    ]
    for at, tie in enumerate(ends if len(names) == 3 else ()):
        if None not in tie and {end for _, end in ends[:at] + ends[at + 1 :]} == {*tie}:
            question = "Two incomers and their tie, so any two may be closed; else write '1 of 3'"
            wiring.found.questions.add(question, " + ".join(sorted(names)))
            return Limit(2, names)
    return Limit(1, names)


def _between_partners(
    wiring: Wiring, partners: dict[str, dict[str, None]], counted: list[Limit]
) -> Iterator[Limit]:
    trios = (_two_of_three(wiring, [*others, name]) for name, others in partners.items() if len(others) == 2)
    wider = [trio for trio in trios if trio.at_most == 2]
    yield from wider
    covered = [set(limit.of) for limit in (*wider, *counted) if limit.at_most > 1]
    for name, others in partners.items():
        for other in others:
            if not any({name, other} <= names for names in covered):
                yield Limit(1, [other, name])
