"""Turns the rows of a list into entries with typed fields."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from lineup_models.errors import InputError, Problem
from lineup_models.importing import cells
from lineup_models.importing.columns import FIELDS, IGNORE, Column, Listing, folded, ignoring
from lineup_models.importing.sheets import Cell, Row, Sheet, column_letters
from lineup_models.text import closest, listed, shown

_EQUIPMENT_ONLY = frozenset({"source", "made_from", "demand", "priority", "weight"})
_CABLE_ONLY = frozenset({"resource", "two_way", "mutual"})
_FLAGS = frozenset({"two_way", "mutual", "ideal"})


@dataclass
class Entry:
    """One piece of equipment, or one cable."""

    sheet: Sheet
    row: Row
    is_cable: bool
    fields: dict[str, Any] = field(default_factory=dict)
    demand: dict[str | None, float] = field(default_factory=dict)
    """By resource; None stands for the main one."""

    def problem(self, message: str) -> Problem:
        return self.sheet.problem(message, self.row, self.fields.get("id"))


@dataclass
class Findings:
    problems: list[Problem] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def read_entries(listing: Listing, main_resource: str, decimal: str | None, found: Findings) -> list[Entry]:
    if problems := list(_heading_problems(listing)):
        found.problems += problems
        return []
    reader = _EntryReader(listing, main_resource, decimal, found)
    entries = [entry for row in listing.rows if (entry := reader.entry(row))]
    found.left_out += (str(listing.sheet.problem(text)) for text in reader.left_out())
    return entries


def _heading_problems(listing: Listing) -> Iterator[Problem]:
    seen: dict[tuple[str, str | None], Column] = {}
    for column in listing.columns.values():
        if column.field is None or column.field == IGNORE:
            continue
        if (first := seen.setdefault((column.field, column.resource), column)) is not column:
            message = (
                f"the columns {shown(first.heading)} and {shown(column.heading)} both give {column.field}"
            )
            yield listing.sheet.problem(
                f"{message}; rename the second, or {ignoring(column)}", listing.heading
            )
        if column.field in cells.NUMERIC:
            try:
                cells.scale(column)
            except InputError as error:
                message = f"column {shown(column.heading)}: {error}; change it, or {ignoring(column)}"
                yield listing.sheet.problem(message, listing.heading)
    if listing.has("from") != listing.has("to"):
        present, absent = ("from", "to") if listing.has("from") else ("to", "from")
        message = (
            f"there is a '{present}' column but no '{absent}'; name it with --column \"HEADING={absent}\""
        )
        yield listing.sheet.problem(message, listing.heading)
    elif not listing.has("id") and not listing.has("from"):
        yield listing.sheet.problem(
            "there is no 'id' column; name it with --column \"HEADING=id\"", listing.heading
        )


class _EntryReader:
    def __init__(self, listing: Listing, main_resource: str, decimal: str | None, found: Findings) -> None:
        self._listing, self._main_resource, self._found = listing, main_resource, found
        self._columns = {at: one for at, one in listing.columns.items() if one.field not in (None, IGNORE)}
        filled = [pair for row in listing.rows for pair in self._filled(row)]
        numeric = (pair for pair in filled if pair[1].field in cells.NUMERIC)
        self._stated, self._mark = (
            bool(decimal),
            decimal or cells.decimal_mark(numeric, listing.sheet.delimiter),
        )
        self._positions = {folded(cell.text) for cell, column in filled if column.field == "normally"}
        self._widths = {row.width for row in listing.rows}
        self._misplaced: dict[Column, list[str]] = {}

    def _filled(self, row: Row) -> list[tuple[Cell, Column]]:
        return [
            (cell, column)
            for at, column in self._columns.items()
            if (cell := row.cells.get(at)) and cell.text.casefold() not in cells.PLACEHOLDERS
        ]

    def entry(self, row: Row) -> Entry | None:
        sheet, heading, filled = self._listing.sheet, self._listing.heading, self._filled(row)
        texts = {column.field: cell.text for cell, column in filled}
        entry = Entry(sheet, row, is_cable="from" in texts or "to" in texts)
        if "id" in texts:
            entry.fields["id"] = texts["id"]
        if row.width > heading.width and (heading.width in self._widths or max(row.cells) >= heading.width):
            self._found.problems.append(entry.problem(
                f"the row has {row.width} cells and the heading row {heading.width}; "
                f"quote a cell that holds {shown(sheet.delimiter)}"
            ))  # fmt: skip
            return None
        if "id" not in texts and not entry.is_cable:
            self._found.left_out.append(str(entry.problem(f"a row with no id: {row_text(row)}")))
            return None
        # The switch comes first: open means on for a valve and off for a breaker.
        for cell, column in sorted(filled, key=lambda pair: pair[1].field == "normally"):
            try:
                self._take(entry, cell, column, texts.get("resource", self._main_resource).lower())
            except InputError as error:
                self._found.problems.append(entry.problem(f"column {shown(column.heading)}: {error}"))
        return entry

    def _take(self, entry: Entry, cell: Cell, column: Column, resource: str) -> None:
        name, fields = column.field or "", entry.fields
        if cell.defect:
            raise InputError(f"the cell {cell.defect}")
        if name in (_EQUIPMENT_ONLY if entry.is_cable else _CABLE_ONLY):
            if cells.truth(cell.text) is not False:
                self._misplaced.setdefault(column, []).append(str(entry.row.number))
        elif name == "demand":
            entry.demand[column.resource] = cells.number(cell, column, self._mark, self._stated)
        elif name in cells.NUMERIC:
            fields[name] = cells.number(cell, column, self._mark, self._stated)
        elif name in _FLAGS:
            fields[name] = cells.yes_or_no(cell.text)
        elif name == "switch":
            if (kind := cells.switch_kind(cell.text)) is True:
                kind = "starter" if not entry.is_cable else "breaker" if resource == "power" else "valve"
                self._found.notes.append(
                    "A switch given as yes is a starter on equipment, a breaker on power, else a valve."
                )
            fields[name] = kind
        elif name == "normally":
            fields[name] = "on" if cells.is_on(cell.text, fields.get("switch"), self._positions) else "off"
        elif name == "source" and (answer := cells.truth(cell.text)) is not None:
            fields[name] = answer
        else:
            fields[name] = cell.text.lower() if name in ("resource", "source", "made_from") else cell.text

    def left_out(self) -> Iterator[str]:
        listing = self._listing
        used = {column.field for column in self._columns.values()}
        for at in sorted({at for row in listing.rows for at in row.cells} - self._columns.keys()):
            column = listing.columns.get(at)
            if column is None:
                yield f"column {column_letters(at)}, which has no heading"
            elif column.field is None and (
                meant := closest(column.heading, (one for one in FIELDS if one not in used))
            ):
                option = f'--column "{column.heading}={meant}"'
                yield f"column {shown(column.heading)}; if it holds '{meant}', give {option}"
            else:
                yield f"column {shown(column.heading)}"
        for column, rows in self._misplaced.items():
            kind = "a cable" if column.field in _EQUIPMENT_ONLY else "equipment"
            yield f"column {shown(column.heading)} in row {listed(rows)}, since it does not apply to {kind}"


def row_text(row: Row) -> str:
    return shown(", ".join(cell.text for _, cell in sorted(row.cells.items())))
