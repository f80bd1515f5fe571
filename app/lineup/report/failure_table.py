"""The single-failure table."""

from collections.abc import Sequence

from markupsafe import Markup

from lineup.report.findings import Findings
from lineup.report.numbers import ABSENT
from lineup.report.tables import Table, chips, named, span
from lineup_advisor.simulation.goals import Goals
from lineup_models.outlook import Contingency
from lineup_models.plant import Plant


def failure_table(found: Findings) -> Table | None:
    """The gravest first. Failures with the same outcome share a row."""
    plant, goals = found.plant, Goals(found.plant)
    alike: dict[object, list[Contingency]] = {}
    for row in found.failures or ():
        moves = tuple((step.component, step.to) for step in row.steps)
        alike.setdefault(
            (row.lost_before, row.overloaded, row.lost_after, moves, row.proven_best), []
        ).append(row)
    groups = sorted(
        alike.values(),
        key=lambda rows: (
            rows[0].stays_overloaded,
            goals.score(set(rows[0].lost_after)),
            goals.score(set(rows[0].lost_before)),
            rows[0].overloaded,
        ),
        reverse=True,
    )
    sections: dict[str, list[Sequence[str]]] = {}
    harmless: list[str] = []
    for rows in groups:
        row, failed = rows[0], [one.failed[0] for one in rows]
        if not (row.lost_before or row.lost_after or row.overloaded or row.steps):
            harmless += failed
            continue
        who = (
            Markup("<br>").join(named(plant, name) for name in failed)
            if len(failed) < 4
            else chips(plant, failed, 200)
        )
        cells = [
            who,
            _harm(plant, row.lost_before, row.overloaded),
            *([_switching(row), _after(plant, row)] if plant.switches else []),
        ]
        section = (
            "Switching does not restore everything"
            if row.lost_after or row.stays_overloaded
            else "Switching restores everything"
        )
        sections.setdefault(section, []).append(cells)
    table = [row for title, rows in sections.items() for row in ([[title]] if plant.switches else []) + rows]
    headings = (
        ["Failed", "Lost at once", "Switching", "Lost after switching"]
        if plant.switches
        else ["Failed", "Lost"]
    )
    note = Markup("No priority is lost by the failure of {}").format(chips(plant, harmless, 120))
    return Table(headings, table, note=note if harmless else "") if groups else None


def _harm(plant: Plant, lost: Sequence[str], overloaded: bool) -> Markup:
    overload = span("overload", style="badge warn")
    if not lost and overloaded:
        return overload
    return chips(plant, lost, 14) + (" " + overload if overloaded else "")


def _after(plant: Plant, row: Contingency) -> Markup:
    lost = span(_harm(plant, row.lost_after, row.stays_overloaded), style="lost")
    return lost if row.proven_best else lost + " " + span("not proven best", style="badge warn")


def _switching(row: Contingency) -> Markup:
    steps = [span(f"{step.component}\u00a0{step.to}", style="step", title=step.text) for step in row.steps]
    return Markup(", ").join(steps) or span(ABSENT, style="quiet")
