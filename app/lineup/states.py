"""A plant's state from what a user names: a state file, and lists of components or zones."""

import os
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any, TypeAlias

from pydantic import ValidationError

from lineup_models.errors import InputError, Problem
from lineup_models.plant import Plant
from lineup_models.reading.documents import read_model
from lineup_models.telemetry import Batch, PlantState, Report
from lineup_models.text import did_you_mean

Names: TypeAlias = str | Iterable[str]
StateSpec: TypeAlias = str | os.PathLike[str] | Mapping[str, Any]
"""A batch telemetry message, or the path of a file that holds one."""


def state_of(
    plant: Plant,
    batch: StateSpec | None = None,
    *,
    failed: Names = (),
    faulted: Names = (),
    unknown: Names = (),
    locked: Names = (),
) -> PlantState:
    """A component in several lists takes the gravest health."""
    state = PlantState() if batch is None else _reported(plant, batch)
    problems: list[Problem] = []
    for names, report in (
        (unknown, Report(health="unknown")),
        (failed, Report(health="failed")),
        (faulted, Report(health="faulted")),
        (locked, Report(locked=True)),
    ):
        named = _components(plant, names, problems)
        named = (name for name in named if report.health != "failed" or name not in state.faulted)
        state = state.updated(plant, dict.fromkeys(named, report))
    if problems:
        raise InputError(problems)
    return state


def _reported(plant: Plant, batch: StateSpec) -> PlantState:
    if isinstance(batch, Mapping):
        try:
            return PlantState().updated(plant, Batch.model_validate(batch).components)
        except ValidationError as error:
            places = (
                Problem(each["msg"], component=".".join(map(str, each["loc"]))) for each in error.errors()
            )
            raise InputError(places) from error
    reports = read_model(Path(batch), Batch).components
    try:
        return PlantState().updated(plant, reports)
    except InputError as error:
        raise error.in_file(os.fspath(batch)) from error


def _components(plant: Plant, names: Names, problems: list[Problem]) -> Iterator[str]:
    known = plant.components.keys() | plant.zones.keys()
    for text in [names] if isinstance(names, str) else names:
        # An id may itself hold a comma.
        for name in [text] if text in known else filter(None, map(str.strip, text.split(","))):
            if name in known:
                yield from (name,) if name in plant.components else plant.zones[name]
            else:
                hint = did_you_mean(name, sorted(known))
                problems.append(Problem(f"no such component or zone in {plant.name}{hint}", component=name))
