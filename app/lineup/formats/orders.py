"""Opens a switching order that is a text file, a CSV file or a workbook."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

from lineup.formats.sheets.csv_file import read_csv
from lineup.formats.sheets.sheet import Row, Worksheet, column_letters, folded
from lineup_models.documents.orders import Order
from lineup_models.errors import InputError, Problem
from lineup_models.plant.model import Plant
from lineup_models.reading.orders.order import Line, lines_of, read_order
from lineup_models.reading.text import decode, read_bytes

# In the order in which their cells make a sentence. Of two headings for one role, the earlier is taken.
_HEADINGS = {
    "number": "no stepno stepnumber number nr seq sequence step item",
    "action": "action instruction text operation task description",
    "device": "switch device component id tag equipment apparatus",
    "position": "to position requiredposition newposition finalposition requiredstate state",
    "limit": "limit amount value",
}
_KNOWN = frozenset(" ".join(_HEADINGS.values()).split())


def open_order(plant: Plant, path: Path) -> Order:
    """The order in a file, for the plant whose switches it names."""
    data, file, guesses = read_bytes(path), str(path), list[str]()
    if data.startswith(b"\xd0\xcf\x11\xe0") or path.suffix.lower() in (".docx", ".odt", ".pdf", ".rtf"):
        raise InputError(Problem("this kind of file cannot be read; save it as text, CSV or xlsx", file))
    if data.startswith(b"PK\x03\x04") or path.suffix.lower() in (".xlsx", ".xlsm"):
        from lineup.formats.sheets.workbook import read_workbook

        sheets = [sheet for sheet in read_workbook(data, file)[0] if sheet.rows]
        if len(sheets) > 1:
            raise InputError(Problem("it has several sheets; hide all but the one with the order", file))
        lines = [line for sheet in sheets for line in _lines(sheet)]
    elif path.suffix.lower() in (".csv", ".tsv"):
        lines = list(_lines(read_csv(decode(data, file, guesses=guesses), file, _fit)))
    else:
        lines = lines_of(decode(data, file, guesses=guesses), file)
    if not any(line.text.strip() or line.remarks for line in lines):
        raise InputError(Problem("the file is empty", file))
    order = read_order(plant, lines)
    return replace(order, warnings=(*(f"The file was {guess}." for guess in guesses), *order.warnings))


def _fit(texts: Iterable[str]) -> int:
    """How well a delimiter splits a row: by the headings that it gives, or else by giving cells at all."""
    cells = list(texts)
    return 2 * len(_KNOWN.intersection(map(folded, cells))) + (len(cells) > 1)


def _columns(row: Row) -> dict[str, int]:
    """The column of each role, if this is the row of headings."""
    found = {folded(cell.text.replace("#", "no")): at for at, cell in row.cells.items()}
    options = {role: [found[x] for x in words.split() if x in found] for role, words in _HEADINGS.items()}
    columns = {role: each[0] for role, each in options.items() if each}
    return columns if "action" in columns or {"device", "position"} <= columns.keys() else {}


def _lines(sheet: Worksheet) -> Iterator[Line]:
    """Without headings, all the cells of a row make one line."""
    columns: dict[str, int] = {}
    # A title block may have a cell such as 'Task', and each printed page its headings again.
    headings = max(map(_columns, sheet.rows), key=len, default=columns)
    for row in sheet.rows:
        if headings and _columns(row) == headings:
            columns = headings
            continue
        used = [at for at in columns.values() or sorted(row.cells) if at in row.cells]
        if set(used) <= {columns.get("number")}:
            used = sorted(row.cells)
        cells = [row.cells[at] for at in used]
        for at, cell in zip(used, cells, strict=True):
            if cell.defect:
                raise InputError(sheet.problem(f"column {column_letters(at)} {cell.defect}", row))
        struck = {cell.struck for cell in cells if not cell.text.isdecimal()}
        if len(struck) > 1:
            raise InputError(sheet.problem("only a part of the step is struck through", row))
        text = " ".join(cell.text for cell in cells)
        remarks = tuple(cell.text for at, cell in sorted(row.cells.items()) if at not in used)
        if True in struck:
            text, remarks = f"# Struck through: {text}", ()
        yield Line(text, row.number, sheet.place, remarks)
