"""Joins the cables of the lists to their equipment, and settles what each one carries."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence

from lineup.formats.lists import words
from lineup.formats.lists.ends import find_ends
from lineup.formats.lists.entries import Entry
from lineup.formats.lists.feeders import feeders, number_repeats, one_supply_each, unused, without_doubles
from lineup.formats.lists.findings import Findings
from lineup.formats.sheets.sheet import Worksheet, folded
from lineup_models.plant.model import ELECTRICAL
from lineup_models.text import shown

_SPARE = re.compile(r"spa[rc]e(?:way|feeder)?\d*")


class Wiring:
    """The entries that make up the plant, and what joins them."""

    def __init__(
        self, entries: Sequence[Entry], sheets: Sequence[Worksheet], main: str | None, found: Findings
    ) -> None:
        self.found = found
        # A revision may strike a row out, and give its tag to a new one.
        live = {(entry.listing, entry.name) for entry in entries if not entry.deleted}
        equipment = [
            one
            for one in entries
            if not one.is_cable and not (one.deleted and (one.listing, one.name) in live)
        ]
        equipment = [entry for entry in equipment if not self._is_spare_way(entry)]
        number_repeats(equipment, found)
        names = {entry.name for entry in equipment}
        cables = [entry for entry in entries if entry.is_cable]
        cables += [cable for entry in equipment for cable in feeders(entry)]
        cables = [*one_supply_each([cable for cable in cables if self._supplies(cable, names)], equipment)]
        find_ends(cables, equipment, sheets, found)
        found.stop_if_refused()
        self.cables = without_doubles(cables, found)
        self.entries: dict[str, Entry] = {}
        self._admit_equipment(equipment)
        self.equipment = dict(self.entries)
        self._admit_cables()
        self._take_loads_from_cables()
        found.stop_if_refused()
        self._name_resources(main)
        self.trace()

    def _is_spare_way(self, entry: Entry) -> bool:
        """Such a row of a load list has at most the rating of its breaker."""
        named = _is_spare(entry.name) or _is_spare(entry.fields.get("label", ""))
        unloaded = all(one.column.field == "current" or not one.value for one in entry.figures)
        if spare := named and unloaded and "fed_from" in entry.fields:
            self.found.left_out.add("Spare ways", entry.place())
        return spare

    def _admit_equipment(self, equipment: list[Entry]) -> None:
        ends = {end for cable in self.cables for end in cable.ends}
        for entry in equipment:
            if entry.name in ends or not (self.cables or entry.deleted):
                self._admit(entry)
            elif entry.deleted:
                continue
            elif "priority" in entry.fields or entry.has_figures:
                question = "Left out though it has a priority or a rating, since no cable reaches it"
                self.found.questions.add(question, entry.name)
            else:
                # Totals and footnotes look like equipment, and an element without links always runs.
                self.found.left_out.add("Rows that no cable touches", entry.place())

    def _admit_cables(self) -> None:
        for cable in sorted(self.cables, key=lambda cable: not cable.name):
            first = self.entries.get(cable.name)
            if not cable.name:
                self.found.notes.add("A cable without an id is named after its ends.")
            elif first and first.fields == cable.fields:
                self.found.questions.add("Listed more than once, and taken as one cable", cable.name)
                first.figures += cable.figures
                continue
            elif first and not (first.is_cable and first.ends == cable.ends):
                self.found.notes.add("Cables named after their ends, since the tag is in use", cable.place())
                del cable.fields["id"]
            cable.fields.setdefault("id", unused("-".join(cable.ends), self.entries))
            self._admit(cable)
        self.cables = [cable for cable in self.cables if self.entries[cable.name] is cable]

    def _take_loads_from_cables(self) -> None:
        """What the equipment's own row says comes first."""
        with_demand = {
            name
            for name, entry in self.equipment.items()
            for one in entry.figures
            if one.column.field == "demand"
        }
        for cable, load in ((cable, cable.load) for cable in self.cables if cable.load):
            self._refuse_unread(load)
            fed, tier = self.equipment[cable.fields["to"]], load.fields.get("priority")
            in_amperes = any(figure.unit == "A" for figure in load.figures)
            if load.figures and fed.name not in with_demand:
                fed.figures += load.figures
                fed.fields["total"] = True
                for key in cable.fields.keys() & {"voltage", "phases", "power_factor"} if in_amperes else ():
                    fed.fields.setdefault(key, cable.fields[key])
            fed.in_modes = load.in_modes | fed.in_modes
            if tier:
                fed.fields.setdefault("priority", tier)
            if (load.figures and fed.name in with_demand) or (tier and tier != fed.fields["priority"]):
                self.found.left_out.add("A second load or priority, beside a cable", cable.name)

    def _supplies(self, cable: Entry, names: set[str]) -> bool:
        """Takes the row's switch from its type. A row that is no supply would pass for a second one."""
        fields, kind = cable.fields, cable.fields.get("type", "")
        if "switch" not in fields and (named := words.named_device(kind)):
            fields["switch"] = named
        if "switch" not in fields and cable.listing.of_valves and not cable.listing.has("switch"):
            fields["switch"] = "none" if folded(kind) in ("pipe", "none") else "valve"
        if fields.get("switch") == "relief":
            self.found.left_out.add("Relief valves", cable.place())
        elif "switch" not in fields and words.carries_no_supply(kind):
            self.found.left_out.add("Cables that carry no supply", cable.place())
        elif _is_spare(fields.get("to", "")) and fields["to"] not in names:
            self.found.left_out.add("Spare ways", cable.place())
        else:
            return True
        return False

    def _refuse_unread(self, entry: Entry) -> None:
        for column, text, why in entry.unread:
            problem = entry.problem(f"column {shown(column.heading)}: {why}")
            cause = problem.file, column.heading, why.partition("'")[0]
            self.found.refuse(problem, cause, shown(text) if column.field in words.READERS else "")

    def _admit(self, entry: Entry) -> None:
        self._refuse_unread(entry)
        first = self.entries.setdefault(entry.name, entry)
        if first is entry:
            return
        # One list may give an item's rating, and another its failure data.
        shared = (first.fields.keys() & entry.fields.keys()) - {"label", "type"}
        agree = all(first.fields[key] == entry.fields[key] for key in shared)
        # A board may have a row for each of its supplies.
        apart = first.listing is not entry.listing or entry.listing.has("fed_from")
        if agree and apart and not entry.is_cable:
            first.fields = entry.fields | first.fields
            first.figures += entry.figures
            first.in_modes |= entry.in_modes
        else:
            message = f"this id is used already, at {first.listing.sheet.place}:{first.row.number}"
            self.found.refuse(
                entry.problem(message), ("id", first.listing.sheet.place, entry.listing.sheet.place)
            )

    def _name_resources(self, main: str | None) -> None:
        """`main` is what a cable carries and a load draws where the lists do not say."""
        self._spellings: dict[str, str] = {}
        stated = {words.medium_key(cable.fields.get("resource", "")) for cable in self.cables}
        only = self.cables[0].fields.get("resource") if len(stated) == 1 else None
        self.main = self.resource((main or only or "power").lower())
        piped = [one for one in self.cables if one.fields.get("switch") == "valve" or one.listing.of_valves]
        if words.sounds_electrical(self.main) and len(piped) < len(self.cables):
            for cable in (cable for cable in piped if "resource" not in cable.fields):
                cable.fields["resource"] = "fluid"
                self.found.questions.add("No medium, so all taken to carry the same 'fluid'", cable.name)
        for cable in self.cables:
            if "resource" not in cable.fields:
                self.found.notes.add(f"A cable that names no resource carries {self.main}.")
            cable.fields["resource"] = self.resource(cable.fields.get("resource", self.main))
        self.electrical = {name for name in self._spellings.values() if words.sounds_electrical(name)}
        self.electrical.update(
            cable.fields["resource"] for cable in self.cables if cable.fields.get("switch") in ELECTRICAL
        )

    def resource(self, text: str) -> str:
        """A resource as the lists first spell it."""
        return self._spellings.setdefault(words.medium_key(text), text)

    def trace(self) -> None:
        """Works out `into` and `out_of` again, after a change to the cables or their directions."""
        self.into: dict[str, list[Entry]] = defaultdict(list)
        self.out_of: dict[str, list[Entry]] = defaultdict(list)
        for cable in self.cables:
            ends = cable.ends
            for sender, receiver in (ends, ends[::-1]) if cable.fields.get("two_way") else (ends,):
                self.out_of[sender].append(cable)
                self.into[receiver].append(cable)

    def feeds(self, name: str) -> list[Entry]:
        """The cables that are listed as bringing it power."""
        cables = (one for one in self.into[name] if one.fields["to"] == name and "internal" not in one.fields)
        return [cable for cable in cables if cable.fields["resource"] in self.electrical]

    def sent(self, name: str) -> set[str]:
        return _resources(self.out_of[name])

    def received(self, name: str) -> set[str]:
        return _resources(self.into[name])

    def product(self, name: str) -> str | None:
        """The resource that an element's capacity is of."""
        sent = self.sent(name)
        source = self.entries[name].fields.get("source")
        return str(source) if source else self.foremost(sent - self.received(name) or sent)

    def foremost(self, resources: set[str]) -> str | None:
        """The one that a figure is taken to be of: power before a fluid, and then the main one."""
        return min(
            resources, key=lambda one: (one not in self.electrical, one != self.main, one), default=None
        )


def _is_spare(name: str) -> bool:
    return bool(_SPARE.fullmatch(folded(name)))


def _resources(cables: Iterable[Entry]) -> set[str]:
    return {cable.fields["resource"] for cable in cables}
