"""`lineup verify`."""

from pathlib import Path
from typing import Annotated

import typer

from lineup.cli import state_options as given
from lineup.cli.options import JsonFlag, ModeOption, PlantArgument


def command(
    plant: PlantArgument,
    order: Annotated[Path, typer.Argument(metavar="ORDER", help="The order, as text, CSV or xlsx.")],
    context: typer.Context,
    failed: given.Failed = None,
    faulted: given.Faulted = None,
    short: given.Short = None,
    leak: given.Leak = None,
    unknown: given.Unknown = None,
    locked: given.Locked = None,
    tripped: given.Tripped = None,
    inhibited: given.Inhibited = None,
    state: given.StateFile = None,
    protection: given.Protection = False,
    mode: ModeOption = None,
    to_mode: Annotated[
        str | None, typer.Option(metavar="M", help="The mode that the order changes to.")
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Check your own switching order, step by step.

    The exit status is 1 if any step is refused, or the order does not isolate what it says.
    """
    from lineup.api.switching import verify
    from lineup.cli.render.output import print_json

    result = verify(plant, order, mode=mode, to_mode=to_mode, **given.keywords(context))
    if as_json:
        print_json(result.model_dump(mode="json"))
    else:
        print(result)
    parts = filter(None, (result, result.way_back))
    if any(part.isolated is False or not all(step.ok for step in part.steps) for part in parts):
        raise typer.Exit(1)
