"""Imports equipment and cable lists from CSV files and xlsx workbooks."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from lineup_models.errors import InputError, Problem
from lineup_models.importing.assembly import Assembly
from lineup_models.importing.cells import DecimalMark
from lineup_models.importing.columns import Headings, Listing, folded, ignoring
from lineup_models.importing.csv_file import read_csv
from lineup_models.importing.entries import Findings, read_entries, row_text
from lineup_models.importing.result import Imported
from lineup_models.importing.sheets import Sheet
from lineup_models.reading.documents import capped
from lineup_models.reading.plant_file import check_document, name_from
from lineup_models.reading.text import decode, read_bytes
from lineup_models.text import shown

_NO_HEADING = (
    "no heading row: equipment needs an 'id' column, and cables need 'from' and 'to'; "
    'name your own headings with --column "HEADING=FIELD"'
)


def import_lists(
    paths: Sequence[Path],
    *,
    name: str | None = None,
    resource: str | None = None,
    columns: Mapping[str, str] | None = None,
    decimal: DecimalMark | None = None,
    encoding: str | None = None,
    radial: bool = False,
) -> Imported:
    """`resource` is what a cable carries and a demand draws where the lists do not say."""
    found, headings = Findings(), Headings(columns or {})
    listings = []
    for path in paths:
        try:
            listings += _listings(path, headings, encoding, found)
        except InputError as error:
            found.problems += error.problems
    main = (resource or _only_resource(listings) or "power").lower()
    found.problems += _unit_clashes(listings, main)
    entries = [entry for listing in listings for entry in read_entries(listing, main, decimal, found)]
    if not found.problems and all(entry.is_cable for entry in entries):
        message = "no equipment is listed; give the equipment list with the cable list"
        found.problems.append(Problem(message, str(paths[0])))
    if found.problems:
        raise InputError(capped(found.problems))

    assembly = Assembly(entries, main, found)
    document = assembly.document(name or name_from(str(paths[0])), radial)
    if not found.problems:
        try:
            check_document(document, None)
        except InputError as error:
            found.problems += map(assembly.placed, error.problems)
    if found.problems:
        raise InputError(capped(found.problems))
    return Imported(document, tuple(found.left_out), tuple(dict.fromkeys(found.notes)))


def _listings(path: Path, headings: Headings, encoding: str | None, found: Findings) -> list[Listing]:
    data, file = read_bytes(path), str(path)
    sheets: list[Sheet]
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(
            Problem("this is an old or password-protected workbook; save it as xlsx or CSV", file)
        )
    if data.startswith(b"PK\x03\x04") or path.suffix.lower() in (".xlsx", ".xlsm"):
        from lineup_models.importing.workbook import read_workbook

        sheets, hidden = read_workbook(data, file)
        found.left_out += (f"{place}: a hidden sheet" for place in hidden)
    else:
        guesses: list[str] = []
        text = decode(data, file, encoding, "save it as UTF-8, or name its encoding with --encoding", guesses)
        found.notes += (f"{file}: {guess}" for guess in guesses)
        sheets = [read_csv(text, file, headings.count)]

    listings = []
    for sheet in sheets:
        if lists := headings.listings(sheet):
            above = (row for row in sheet.rows if row.number < lists[0].heading.number)
            found.left_out += (
                str(sheet.problem(f"above the headings: {row_text(row)}", row)) for row in above
            )
        elif sheet.rows:
            found.left_out.append(f"{sheet.place}: a sheet with no heading row of equipment or cables")
        listings += lists
    if not listings:
        raise InputError(
            Problem(_NO_HEADING if any(sheet.rows for sheet in sheets) else "the file is empty", file)
        )
    return listings


def _only_resource(listings: Sequence[Listing]) -> str | None:
    """The resource of every cable, if they all name the same."""
    named = set()
    for listing in listings:
        at = {column.field: index for index, column in listing.columns.items()}
        for row in listing.rows:
            if at.get("from") in row.cells:
                cell = row.cells.get(at.get("resource", -1))
                named.add(cell.text.lower() if cell and folded(cell.text) not in ("", "na") else None)
    return named.pop() if len(named) == 1 else None


def _unit_clashes(listings: Sequence[Listing], main: str) -> Iterator[Problem]:
    """Capacities are compared with demands as they stand, so amperes beside kilowatts would be misread."""
    first = None
    for listing in listings:
        for column in listing.columns.values():
            if column.field in ("demand", "capacity") and column.unit and column.resource in (None, main):
                first = first or column
                if folded(column.unit) != folded(first.unit):
                    yield listing.sheet.problem(
                        f"{shown(first.heading)} and {shown(column.heading)} must be in one unit; "
                        f"convert one, or {ignoring(column)}",
                        listing.heading,
                    )
