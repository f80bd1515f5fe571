"""A contingency study as a table, CSV or JSON. Rows become text as they arrive: there can be very many."""

import csv
import io
import json
from collections.abc import Iterable, Iterator
from dataclasses import asdict, dataclass

from rich.cells import cell_len, set_cell_size

from lineup_models.outlook import Contingency
from lineup_models.plant import Plant
from lineup_models.text import listed, printable, spreadsheet_text


@dataclass
class Tally:
    cases: int = 0
    lose_before_switching: int = 0
    overload_before_switching: int = 0
    lose_after_switching: int = 0
    overload_after_switching: int = 0
    not_proven_best: int = 0

    def add(self, row: Contingency) -> Contingency:
        self.cases += 1
        self.lose_before_switching += bool(row.lost_before)
        self.overload_before_switching += row.overloaded
        self.lose_after_switching += bool(row.lost_after)
        self.overload_after_switching += row.stays_overloaded
        self.not_proven_best += not row.proven_best
        return row


def table_lines(plant: Plant, order: int, rows: Iterable[Contingency], tally: Tally) -> Iterator[str]:
    table = [["Failed", "Lost before switching", "Lost after switching", "Steps"]]
    for row in rows:
        cells = (
            plant.title(row.failed[0]) if order == 1 else " + ".join(row.failed),
            _harm(row.lost_before, row.overloaded),
            _harm(row.lost_after, row.stays_overloaded),
            f"{len(row.steps)}{'' if row.proven_best else ' *'}",
        )
        table.append([printable(cell) for cell in cells])
    if len(table) > 1:
        widths = [max(map(cell_len, column)) for column in zip(*table, strict=True)]
        table.insert(1, ["-" * width for width in widths])
        for line in table:
            yield "  ".join(map(set_cell_size, line, widths)).rstrip()
        yield ""
    yield f"{'Single' if order == 1 else 'Double'} failures: {tally.cases:,}"
    for when, losses, overloads in (
        ("Before", tally.lose_before_switching, tally.overload_before_switching),
        ("After", tally.lose_after_switching, tally.overload_after_switching),
    ):
        yield f"{when} switching: {losses:,} with a priority lost, {overloads:,} with an overload"
    if tally.not_proven_best:
        yield f"* {tally.not_proven_best} safe but not proven best; a larger --budget may do better."


def _harm(lost: Iterable[str], overloaded: bool) -> str:
    return "; ".join(filter(None, (listed(lost), "overload" * overloaded))) or "-"


def csv_lines(plant: Plant, order: int, rows: Iterable[Contingency]) -> Iterator[str]:
    numbered = [f"{column}_{n}" for n in range(1, order + 1) for column in ("failed", "label")]
    yield _csv_line(
        [
            *numbered,
            "lost_before",
            "overloaded",
            "lost_after",
            "stays_overloaded",
            "steps",
            "switching",
            "proven_best",
        ]
    )
    for row in rows:
        yield _csv_line(
            [
                *(text for name in row.failed for text in (name, plant.components[name].label or "")),
                "; ".join(row.lost_before),
                "yes" if row.overloaded else "no",
                "; ".join(row.lost_after),
                "yes" if row.stays_overloaded else "no",
                str(len(row.steps)),
                "; ".join(f"{step.component} {step.to}" for step in row.steps),
                "yes" if row.proven_best else "no",
            ]
        )


def _csv_line(cells: Iterable[str]) -> str:
    line = io.StringIO()
    csv.writer(line, lineterminator="").writerow(spreadsheet_text(printable(cell)) for cell in cells)
    return line.getvalue()


def json_lines(
    plant: Plant, order: int, policy: str, rows: Iterable[Contingency], tally: Tally
) -> Iterator[str]:
    """One document, with a line for each case."""
    cases = ",\n".join(f"  {json.dumps(row.model_dump(mode='json'))}" for row in rows)
    head = {"plant": plant.name, "order": order, "policy": policy, "summary": asdict(tally)}
    yield "{"
    yield from (f" {json.dumps(key)}: {json.dumps(value)}," for key, value in head.items())
    yield from (' "contingencies": [', cases, " ]", "}")
