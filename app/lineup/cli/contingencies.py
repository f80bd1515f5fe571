"""`lineup contingencies`."""

from typing import Annotated

import typer

from lineup.cli.options import BudgetOption, FirstGoalOption, JsonFlag, PlantArgument, PolicyOption
from lineup.cli.output import progress
from lineup_models.errors import InputError
from lineup_models.text import printable


def command(
    plant: PlantArgument,
    order: Annotated[int, typer.Option(min=1, max=2, help="1 for single failures, 2 for pairs.")] = 1,
    losses_only: Annotated[
        bool, typer.Option("--losses-only", help="Leave out the cases that switching puts right.")
    ] = False,
    policy: PolicyOption = "fewest",
    goal: FirstGoalOption = None,
    budget: BudgetOption = 1.0,
    jobs: Annotated[int | None, typer.Option(min=1, help="Worker processes; by default one a core.")] = None,
    as_csv: Annotated[bool, typer.Option("--csv", help="Print CSV instead of a table.")] = False,
    as_json: JsonFlag = False,
) -> None:
    """Try every single or double failure: what is lost before and after switching."""
    from math import comb

    from lineup.cli import contingency_text
    from lineup.files import open_plant
    from lineup.workers import worker_pool
    from lineup_advisor.outlook.contingencies import baseline_notes, can_fail, contingencies

    if as_csv and as_json:
        raise InputError("give either --csv or --json, not both")
    compiled = open_plant(plant)
    cases = comb(len(can_fail(compiled.plant)), order)
    with worker_pool(cases, jobs) as executor, progress() as report:
        study = contingencies(
            compiled,
            order,
            policy=policy,
            goal=goal,
            budget=budget,
            executor=executor,
            progress=lambda done, total: report(f"{done} of {total} cases", done, total),
        )
        tally = contingency_text.Tally()
        rows = (
            row for row in map(tally.add, study) if row.lost_after or row.stays_overloaded or not losses_only
        )
        if as_json:
            lines = list(contingency_text.json_lines(compiled.plant, order, policy, rows, tally))
        elif as_csv:
            lines = list(contingency_text.csv_lines(compiled.plant, order, rows))
        else:
            lines = list(contingency_text.table_lines(compiled.plant, order, rows, tally))
    for line in lines:
        print(line)
    for note in baseline_notes(compiled.plant):
        typer.echo(printable(note), err=as_json or as_csv)
