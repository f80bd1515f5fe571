"""Joins the entries of equipment and cable lists into a plant's document."""

import re
from collections.abc import Container, Iterable, Sequence
from dataclasses import replace
from itertools import chain, count
from typing import Any

from lineup_models.errors import Problem
from lineup_models.expression import quoted
from lineup_models.importing.cells import truth
from lineup_models.importing.columns import FIELDS
from lineup_models.importing.entries import Entry, Findings, row_text
from lineup_models.reading.limits import MAX_PROBLEMS
from lineup_models.text import did_you_mean, shown

_NOT_COMPONENT_FIELDS = ("id", "interlock", "priority", "zone")


def _unused(name: str, taken: Container[str]) -> str:
    return next(one for one in chain([name], (f"{name}_{number}" for number in count(2))) if one not in taken)


class Assembly:
    def __init__(self, entries: Sequence[Entry], main_resource: str, found: Findings) -> None:
        self._main, self._found = main_resource, found
        self._entries: dict[str, Entry] = {}
        self._cables = [entry for entry in entries if entry.is_cable]
        ends = {cable.fields.get(end, "").casefold() for cable in self._cables for end in ("from", "to")}
        self._unconnected: list[str] = []
        for entry in entries:
            if (name := entry.fields.get("id")) is None:
                continue
            if self._cables and not entry.is_cable and name.casefold() not in ends:
                self._set_aside(entry)
            elif (first := self._entries.setdefault(name, entry)) is not entry:
                self._refuse(entry, f"this id is used already, at {first.sheet.place}:{first.row.number}")
        self._equipment = {name: entry for name, entry in self._entries.items() if not entry.is_cable}
        self._spellings: dict[str, list[str]] = {}
        for name in self._equipment:
            self._spellings.setdefault(name.casefold(), []).append(name)
        self._sent: dict[str, set[str]] = {}
        self._received: dict[str, set[str]] = {}
        for cable in self._cables:
            self._connect(cable)

    def _refuse(self, entry: Entry, message: str) -> None:
        self._found.problems.append(entry.problem(message))

    def _connect(self, cable: Entry) -> None:
        fields = cable.fields
        start, end = fields["from"], fields["to"] = self._end(cable, "from"), self._end(cable, "to")
        if "resource" not in fields:
            fields["resource"] = self._main
            self._found.notes.append(f"A cable that names no resource carries {self._main}.")
        if "id" not in fields:
            fields["id"] = _unused(f"{start}-{end}", self._entries)
            self._entries[fields["id"]] = cable
            self._found.notes.append("A cable without an id is named after its ends.")
        for sender, receiver in ((start, end), (end, start))[: 2 if fields.get("two_way") else 1]:
            self._sent.setdefault(sender, set()).add(fields["resource"])
            self._received.setdefault(receiver, set()).add(fields["resource"])

    def _end(self, cable: Entry, key: str) -> str:
        """The equipment that a cable's end names, in any letter case."""
        name: str = cable.fields.get(key, "")
        matches = [name] if name in self._equipment else self._spellings.get(name.casefold(), [])
        if len(matches) == 1:
            return matches[0]
        if not name:
            self._refuse(cable, f"'{key}' is empty")
        elif len(self._found.problems) <= MAX_PROBLEMS:
            known = chain(self._equipment, self._unconnected)
            self._refuse(cable, f"{key}: there is no equipment {shown(name)}{did_you_mean(name, known)}")
        return name

    def _set_aside(self, entry: Entry) -> None:
        """Totals and footnotes look like equipment, and an element without links always runs."""
        self._unconnected.append(entry.fields["id"])
        if "priority" in entry.fields:
            self._refuse(entry, "it has a priority, but no cable reaches it")
        else:
            text = f"a row that is no cable, and that no cable touches: {row_text(entry.row)}"
            self._found.left_out.append(str(entry.sheet.problem(text, entry.row)))

    def document(self, name: str, radial: bool) -> dict[str, Any]:
        tiers = self._tiers()
        sections = {
            "radial": [self._main] if radial else [],
            "elements": {name: self._element(name, entry) for name, entry in self._equipment.items()},
            "links": {cable.fields["id"]: _component(cable.fields) for cable in self._cables},
            "interlocks": [{"at_most": 1, "of": members} for members in self._interlocks()],
            "zones": self._groups("zone"),
            "goals": {
                _unused(goal, self._entries): " and ".join(map(quoted, tier)) for goal, tier in tiers.items()
            },
            "priorities": [*tiers.values()],
        }
        return {"format": 1, "name": name} | {key: section for key, section in sections.items() if section}

    def _element(self, name: str, entry: Entry) -> dict[str, Any]:
        fields = dict(entry.fields)
        if fields.get("source") is True:
            sent = self._sent.get(name, {self._main})
            if len(candidates := sent - self._received.get(name, set()) or sent) > 1:
                self._refuse(
                    entry, f"it sends {' and '.join(sorted(candidates))}; under 'source', name the one"
                )
            fields["source"] = min(candidates)
        fields["demand"] = {
            resource or self._main: amount for resource, amount in entry.demand.items() if amount
        }
        if len(fields["demand"]) < sum(map(bool, entry.demand.values())):
            self._refuse(entry, f"two columns give its demand of {self._main}")
        return _component(fields)

    def _groups(self, key: str) -> dict[str, list[str]]:
        """The members of each zone or interlock. A cell may name several, parted by commas or semicolons."""
        spelt: dict[str, str] = {}
        groups: dict[str, list[str]] = {}
        for name, entry in self._entries.items():
            for group in filter(None, map(str.strip, re.split("[,;]", entry.fields.get(key, "")))):
                members = groups.setdefault(spelt.setdefault(group.casefold(), group), [])
                if members[-1:] != [name]:
                    members.append(name)
        return groups

    def _interlocks(self) -> Iterable[list[str]]:
        groups = self._groups("interlock")
        for group, members in groups.items():
            entries = [self._entries[name] for name in members]
            if (len(group) > 1 and truth(group) is False) or group == "0":
                continue
            if truth(group) and (group != "1" or "0" in groups):
                self._refuse(
                    entries[0], f"interlock: {shown(group)} does not say with what; give the group a name"
                )
            elif len(members) == 1:
                self._refuse(
                    entries[0], f"no other row is in the interlock {shown(group)}; give its switches one name"
                )
            else:
                for entry in entries:
                    if not entry.fields.get("switch"):
                        self._refuse(entry, f"it is in the interlock {shown(group)}, but has no switch")
                yield members

    def _tiers(self) -> dict[str, list[str]]:
        """The equipment of each priority, the most important first, under the name of its goal."""
        tiers: dict[int, list[str]] = {}
        for name, entry in self._equipment.items():
            if (priority := entry.fields.get("priority")) is None:
                continue
            if priority.is_integer() and priority >= 1:
                tiers.setdefault(int(priority), []).append(name)
            else:
                self._refuse(
                    entry, f"a priority is a whole number from 1, the most important; not {priority:g}"
                )
        if tiers:
            return {f"priority_{number}": tiers[number] for number in sorted(tiers)}
        loads = [
            name
            for name, entry in self._equipment.items()
            if name not in self._sent or any(entry.demand.values())
        ]
        self._found.notes.append("No row has a priority, so all loads share one tier.")
        return {"all_loads": loads or [*self._equipment]}

    def placed(self, problem: Problem) -> Problem:
        """A problem of the finished plant, at the row that its component came from."""
        entry = self._entries.get(problem.component or "")
        return replace(problem, file=entry.sheet.place, line=entry.row.number) if entry else problem


def _component(fields: dict[str, Any]) -> dict[str, Any]:
    """The fields in the template's order, without those that say what a plant file assumes anyway."""
    return {
        key: value
        for key in FIELDS
        if key not in _NOT_COMPONENT_FIELDS
        and (value := fields.get(key)) is not None
        and value is not False
        and value != {}
        and (key, value) != ("normally", "on")
    }
