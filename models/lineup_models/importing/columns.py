"""Finds the heading rows of a sheet, and what each column holds."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from lineup_models.errors import InputError
from lineup_models.importing.sheets import Row, Sheet
from lineup_models.text import did_you_mean, shown

IGNORE = "ignore"
_OTHER_HEADINGS = {
    "id": "tag, tag no, equipment, equipment id, equipment tag, cable, cable id, cable no, cable tag",
    "label": "description, name",
    "from": "from equipment, from tag, origin",
    "to": "to equipment, to tag, destination",
    "resource": "medium",
    "two_way": "bidirectional",
    "mutual": "",
    "source": "source of",
    "made_from": "",
    "demand": "load",
    "capacity": "rating",
    "switch": "switch type",
    "normally": "normal position, normal state",
    "interlock": "interlock group",
    "priority": "tier",
    "weight": "",
    "zone": "compartment",
    "ideal": "",
    "probability": "",
    "failure_probability": "",
    "failure_rate": "",
    "mttf": "mtbf",
    "repair_rate": "",
    "mttr": "",
    "cost": "",
    "max_age": "",
}
FIELDS = tuple(_OTHER_HEADINGS)
_UNIT = re.compile(r"([^(\[,]*)(?:[(\[]([^()\[\]]*)[)\]]|,(.*))")


def folded(text: str) -> str:
    """The text without what people vary freely: case, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", text).casefold())


_FIELD_OF = {
    folded(heading): name
    for name, others in _OTHER_HEADINGS.items()
    for heading in (name, *filter(None, others.split(", ")))
}


class Column(NamedTuple):
    heading: str
    field: str | None
    unit: str = ""
    resource: str | None = None
    """Set for a heading such as 'demand: water'."""


@dataclass
class Listing:
    """The rows under one heading row."""

    sheet: Sheet
    heading: Row
    columns: dict[int, Column]
    rows: list[Row] = field(default_factory=list)

    def has(self, name: str) -> bool:
        return any(column.field == name for column in self.columns.values())


class Headings:
    def __init__(self, renamed: Mapping[str, str]) -> None:
        """`renamed` maps a user's own headings to ours, or to 'ignore'."""
        self._renamed: dict[str, Column] = {}
        for heading, meaning in renamed.items():
            column = _column(meaning)
            if column.field is None and folded(meaning) != IGNORE:
                hint = did_you_mean(meaning, FIELDS) or f"; choose from {', '.join(FIELDS)} or {IGNORE}"
                raise InputError(f"--column: there is no field {shown(meaning)}{hint}")
            self._renamed[folded(heading) or heading] = column._replace(field=column.field or IGNORE)

    def column(self, heading: str) -> Column:
        plain, (name, unit) = _column(heading), _split_unit(heading)
        for spelling in (heading, name):
            if meant := self._renamed.get(folded(spelling) or spelling):
                return meant._replace(heading=heading, unit=meant.unit or unit)
        return plain

    def count(self, texts: Iterable[str]) -> int:
        """How many fields the texts name; 0 unless they can head a list."""
        fields = {self.column(text.strip()).field for text in texts if 0 < len(text) < 200} - {None, IGNORE}
        return len(fields) if "id" in fields or ({"label", "to"} & fields and len(fields) > 1) else 0

    def listings(self, sheet: Sheet) -> list[Listing]:
        """A sheet may hold several lists, and repeat its heading row on each page."""
        counts = [self.count(cell.text for cell in row.cells.values()) for row in sheet.rows[:100]]
        if not any(counts):
            return []
        # A title such as "Equipment" names one field too, so a row that names more comes first.
        first = next((at for at, count in enumerate(counts) if count > 1), counts.index(max(counts)))
        found = [self._listing(sheet, sheet.rows[first])]
        for row in sheet.rows[first + 1 :]:
            if row.cells == found[-1].heading.cells:
                continue
            if self.count(cell.text for cell in row.cells.values()) > max(2, len(row.cells) / 2):
                found.append(self._listing(sheet, row))
            else:
                found[-1].rows.append(row)
        return found

    def _listing(self, sheet: Sheet, row: Row) -> Listing:
        listing = Listing(sheet, row, {at: self.column(cell.text) for at, cell in sorted(row.cells.items())})
        columns = listing.columns
        names = [
            at
            for at, column in columns.items()
            if folded(column.heading) == "name" and column.field == "label"
        ]
        if names and not listing.has("id"):
            columns[names[0]] = columns[names[0]]._replace(field="id")
        elif names and sum(column.field == "label" for column in columns.values()) > 1:
            columns[names[0]] = columns[names[0]]._replace(field=None)
        if listing.has("to") and not listing.has("from"):  # Cable lists often say "Source" and "Destination".
            columns.update(
                {at: one._replace(field="from") for at, one in columns.items() if one.field == "source"}
            )
        return listing


def ignoring(column: Column) -> str:
    return f'leave it out with --column "{column.heading}={IGNORE}"'


def _split_unit(heading: str) -> tuple[str, str]:
    found = _UNIT.fullmatch(unicodedata.normalize("NFKC", heading))
    return (found[1].strip(), (found[2] or found[3] or "").strip()) if found else (heading, "")


def _column(heading: str) -> Column:
    name, unit = _split_unit(heading)
    if known := _FIELD_OF.get(folded(name)):
        return Column(heading, known, "%" if name.endswith("%") else unit)
    if named := re.fullmatch(r"demand\s*[:.]\s*(.+)", name, re.IGNORECASE):
        return Column(heading, "demand", unit, named[1].lower())
    # "MTTF h" and "Load_kW": a unit without brackets.
    if (
        bare := re.fullmatch(r"(.+)[\s_]([kMm]?(?:W|VA)|kw|kva|h|hours|years|H|KW|KVA|HOURS|YEARS)", name)
    ) and (known := _FIELD_OF.get(folded(bare[1]))):
        return Column(heading, known, bare[2])
    return Column(heading, None)
