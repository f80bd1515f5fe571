"""Finds the lists in a sheet, and settles what each column holds where its heading leaves a choice."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property

from lineup.formats.lists import numbers, words
from lineup.formats.lists.columns import BOARDS, IGNORE, PART_OF_MODE, Column, Headings
from lineup.formats.sheets.sheet import Cell, Row, Worksheet, folded
from lineup_models.errors import InputError

_EVERYDAY = {
    **dict.fromkeys(("status", "position", "state", "duty", "mode", "normal"), ("normally",)),
    **dict.fromkeys(("category", "class"), ("priority", "type")),
    **dict.fromkeys(("breaker", "circuitbreaker", "cb"), ("switch", "switch_tag")),
    **dict.fromkeys(("device", "devicetype", "protection", "protectiontype"), ("switch", "type")),
    **dict.fromkeys(("operation", "control", "actuator"), ("operated", "normally")),
    "starter": ("switch",),
    "rating": ("capacity",),
    "power": ("rated_power",),
    "output": ("rated_power",),
    "supply": ("voltage", "fed_from"),
    "unit": ("unit",),
    **dict.fromkeys(("phase", "ph"), ("phases",)),
}
"""Headings that mean other things too, and the fields that their cells may show them to hold."""
_FAR_END = ("consumer", "equipment", "feeds")
_DITTO = frozenset({'"', "''", "〃", "”", '-"-', "-//-", "-do-", "do.", "ditto"})
_MONEY = re.compile(r"\b(?:price|amount|cost|total cost|unit rate)\b|^rate\b", re.IGNORECASE)


@dataclass(eq=False)
class Listing:
    """The rows under one heading row."""

    sheet: Worksheet
    heading: Row
    columns: dict[int, Column]
    rows: list[Row] = field(default_factory=list)

    def place_of(self, name: str) -> int | None:
        return next((at for at, column in self.columns.items() if column.field == name), None)

    def has(self, name: str) -> bool:
        return self.place_of(name) is not None

    def cells(self, at: int | None) -> list[Cell]:
        """The cells of a column that say something."""
        cells = (row.cells[at] for row in self.rows if at in row.cells)
        return [cell for cell in cells if cell.text.casefold() not in words.PLACEHOLDERS]

    def retake(self, at: int, field: str | None) -> None:
        self.columns[at] = self.columns[at]._replace(field=field)

    def fall_back(self, field: str, *headings: str) -> None:
        """Unless a column gives that field, takes it from the first with one of these headings."""
        for at, column in self.columns.items():
            unnamed = column.word or not column.field  # What the user names stands.
            if unnamed and (column.word or folded(column.heading)) in headings and not self.has(field):
                self.retake(at, field)

    @cached_property
    def modes(self) -> list[str]:
        """The operating modes that it has columns for."""
        return [*dict.fromkeys(one.mode for one in self.columns.values() if one.mode)]

    @property
    def priced(self) -> bool:
        """Whether it may be a bill of quantities: it has prices, and says nothing of supplies."""
        money = any(_MONEY.search(column.heading) for column in self.columns.values())
        return money and not self.has("from") and not self.has("fed_from")

    @cached_property
    def of_valves(self) -> bool:
        """Whether its name and headings speak of valves, and not of cables or breakers."""
        said = " ".join([self.sheet.name, *(column.heading for column in self.columns.values())]).casefold()
        return bool(re.search("(?<!check )valve", said)) and not re.search("cable|breaker", said)


def find_listings(sheet: Worksheet, headings: Headings) -> list[Listing]:
    """A sheet may hold several lists, and repeat its heading row on each page."""
    head = sheet.rows[:100]
    counts = [headings.count(row.texts()) for row in head]
    if not any(counts):
        return []
    # A title names a field or two as well, but among other words and fewer than the heading row.
    likely = (
        at
        for at, count in enumerate(counts)
        if count > 1 and (count > len(head[at].cells) / 2 or count > max(counts) / 2)
    )
    first = next(likely, counts.index(max(counts)))
    found: list[Listing] = []
    repeated: list[dict[int, Cell]] = []
    for row in sheet.rows[first:]:
        if row.cells in repeated:
            continue
        if len(repeated) == 1 and not found[-1].rows and _completes_headings(row, found[-1], headings):
            found[-1].columns = dict(_stacked(found[-1].heading, row, headings))
            repeated.append(row.cells)
        elif not found or _begins_list(row, headings):
            columns = {
                at: Column(cell.text, None) if cell.struck else headings.column(cell.text)
                for at, cell in sorted(row.cells.items())
            }
            found.append(Listing(sheet, row, columns))
            repeated = [row.cells]
        else:
            found[-1].rows.append(_without_dittos(row, found[-1].rows))
    for listing in found:
        _settle(listing)
    return found


def _without_dittos(row: Row, above: list[Row]) -> Row:
    for at, cell in row.cells.items():
        if cell.text.casefold() in _DITTO and above and at in above[-1].cells:
            row.cells[at] = above[-1].cells[at]
    return row


def _begins_list(row: Row, headings: Headings) -> bool:
    if any(text[0].isdigit() for text in row.texts()):
        return False
    return headings.count(row.texts()) > max(2, len(row.cells) / 2)


def _completes_headings(row: Row, listing: Listing, headings: Headings) -> bool:
    """Whether the row holds units, or the lower half of headings that take two rows."""
    above = listing.heading.cells
    new = {at: cell.text for at, cell in row.cells.items() if cell != above.get(at) and folded(cell.text)}
    named = row.cells.get(listing.place_of("id") or 0) or row.cells.get(listing.place_of("from") or 0)
    if named and named.text in new.values() and headings.column(named.text).word not in ("tag", "id", "no"):
        return False
    known = [
        text
        for text in new.values()
        if numbers.is_unit(text) or headings.column(text).field or PART_OF_MODE.match(text)
    ]
    return len(known) >= len(new) / 2 and not any(text[0].isdigit() for text in new.values())


def _stacked(upper: Row, lower: Row, headings: Headings) -> Iterator[tuple[int, Column]]:
    """An upper heading spans the columns up to the next one: 'From' over 'Tag' and 'Location'."""
    top = ""
    for at in sorted(upper.cells.keys() | lower.cells.keys()):
        top = upper.cells[at].text if at in upper.cells else top
        below = lower.cells[at].text if at in lower.cells else ""
        if below == top or not folded(below):
            yield at, headings.column(top)
        elif numbers.is_unit(below):
            column, unit = headings.column(top), below.strip("()[]")
            yield at, headings.column(f"{top} ({unit})") if column.mode else column._replace(unit=unit)
        else:
            joined = headings.column(f"{top} {below}")
            governs = headings.column(top).field in ("from", "to") or headings.column(top).mode
            yield at, joined if joined.field or governs else headings.column(below)


def understood(field: str, cell: Cell) -> bool:
    """Whether a cell can be read as that field."""
    if field == "normally" and folded(cell.text) == "auto":
        return True
    if field in words.READERS:
        try:
            words.READERS[field](cell.text)
        except InputError:
            return False
        return True
    tests: dict[str, Callable[[Cell], object]] = {
        "capacity": numbers.looks_like_amount,
        "rated_power": numbers.looks_like_amount,
        "type": lambda cell: words.equipment_kind(cell.text) not in (None, "load"),
        "unit": lambda cell: numbers.is_unit(cell.text),
        "voltage": lambda cell: re.search(r"^[\d.,x~ ]+k?v", cell.text.casefold()),
    }
    return field not in tests or bool(tests[field](cell))


def _fits_a_mode(cell: Cell) -> bool:
    return numbers.looks_like_amount(cell) or "%" in cell.text or understood("normally", cell)


def _settle_modes(listing: Listing) -> None:
    """'Emergency' or 'Port' alone may mean anything, so it takes two such headings with cells that fit."""
    columns = listing.columns
    guessed = {at: listing.cells(at) for at, column in columns.items() if column.mode and column.word}
    fitting = {at: cells for at, cells in guessed.items() if not cells or any(map(_fits_a_mode, cells))}
    several = len({columns[at].mode for at, cells in fitting.items() if cells}) > 1
    for at in guessed:
        if at not in fitting or not several:
            columns[at] = columns[at]._replace(field=None, mode="")
    unitless = [at for at, one in columns.items() if one.field == "demand_in_mode" and not one.unit]
    texts = [cell.text for at in unitless for cell in listing.cells(at) if cell.text[0].isdigit()]
    if texts and all(re.fullmatch(r"0(?:[.,]\d+)?|1(?:[.,]0+)?|.*%", text) for text in texts):
        for at in unitless:
            columns[at] = columns[at]._replace(field="share_in_mode")


def _settle_ends(listing: Listing) -> None:
    """Which columns name the supply and what it feeds."""
    columns = listing.columns

    def names_rows(at: int | None) -> bool:
        """Whether the column holds tags that another column gives as ids or names."""
        own = (
            other
            for other, one in columns.items()
            if one.field in ("id", "label") and one.word not in _FAR_END
        )
        names = {folded(cell.text) for other in own for cell in listing.cells(other)}
        return any(folded(cell.text) in names for cell in listing.cells(at))

    named_supply = any(
        one.field in ("from", "fed_from") and one.word not in BOARDS for one in columns.values()
    )
    for at, column in columns.items():
        texts = [cell.text for cell in listing.cells(at)] if column.word in BOARDS else []
        if column.word in BOARDS and listing.has("to"):
            listing.retake(at, None)
        elif texts and (named_supply or len(set(texts)) == len(texts)):
            listing.fall_back("id", column.word)
    # Load lists say "From" or "Source" for "Fed from".
    if not listing.has("to") and (at_source := listing.place_of("source")) is not None:
        boards = any(words.equipment_kind(cell.text) == "board" for cell in listing.cells(at_source))
        if columns[at_source].word and not listing.has("from") and (boards or names_rows(at_source)):
            listing.retake(at_source, "fed_from")
    if not listing.has("to") and (at_from := listing.place_of("from")) is not None:
        said = {column.word or folded(column.heading) for column in columns.values()}
        if names_rows(at_from) or said.isdisjoint({*_FAR_END, "cable", "valve", "pipe", "line"}):
            listing.retake(at_from, "fed_from")

    # Cable lists also say "Source" and "Destination", or "Fed from" and "Consumer".
    if listing.has("to") and not listing.has("from"):
        listing.fall_back(
            "from", "source", *(one.word for one in columns.values() if one.field == "fed_from")
        )
    if listing.has("from"):
        listing.fall_back("to", *_FAR_END)


def _settle(listing: Listing) -> None:
    columns = listing.columns

    for at, column in columns.items():
        cells = listing.cells(at)
        if column.word in _EVERYDAY and not any(cell.defect for cell in cells):
            # A column of breaker numbers is neither yes nor no, though one of them is 1.
            telling = [cell for cell in cells if cell.text not in ("0", "1")] or cells
            fitting = (
                one for one in _EVERYDAY[column.word] if any(understood(one, cell) for cell in telling)
            )
            listing.retake(at, next(fitting, None))
        if column.word == "weight" and column.unit:  # The mass of the equipment.
            listing.retake(at, None)

    _settle_modes(listing)
    _settle_ends(listing)
    if listing.has("from") and listing.of_valves:
        listing.fall_back("resource", "system")
    for at, column in columns.items():
        texts = [cell.text for cell in listing.cells(at)]
        if listing.has("from") and column.word in ("item", "no") and all(map(str.isdecimal, texts)):
            listing.retake(at, None)  # Row numbers begin again on each sheet.
        elif listing.has("from") and column.word in ("function", "service") and "power" in map(folded, texts):
            listing.fall_back("type", column.word)  # It tells power cables from those for signals.
        elif listing.of_valves and column.word == "rating" and not column.unit:
            listing.retake(at, None)  # A pressure class.
        elif listing.of_valves and column.word == "service" and len(set(texts)) <= len(texts) / 2:
            listing.fall_back("resource", "service")

    for at, column in sorted(columns.items(), key=lambda item: item[1].rank):
        if column.field not in numbers.NUMERIC and column.field != IGNORE:
            rivals = (one for one in columns.values() if one.field == column.field)
            if column.field and any(one.rank < column.rank for one in rivals):
                listing.retake(at, None)
    listing.fall_back("id", "name", "loadname")
    if (
        listing.has("fed_from")
        and not listing.has("id")
        and (at_label := listing.place_of("label")) is not None
    ):
        listing.retake(at_label, "id")
    for at, column in columns.items():
        if column.field is None and column.word in ("description", "equipment", "consumer"):
            listing.fall_back("label", columns[at].word)
