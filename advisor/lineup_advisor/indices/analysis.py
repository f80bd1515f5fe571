"""All the indices of a plant. Those that a compiled file has stored are not derived again."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

from lineup_advisor.compiled import CompiledPlant
from lineup_advisor.indices.groups import Goal
from lineup_advisor.indices.groups import Progress as Progress
from lineup_advisor.indices.requirements import verdicts
from lineup_advisor.indices.study import Study
from lineup_advisor.indices.tolerance import defeats
from lineup_advisor.indices.zones import zone_losses
from lineup_models.errors import InputError, LimitError
from lineup_models.indices import Analysis, GoalIndices, Verdict, ZoneLoss
from lineup_models.plant import Plant
from lineup_models.text import did_you_mean


def analyze(
    compiled: CompiledPlant,
    *,
    goals: Sequence[str] | None = None,
    time: float | None = None,
    sets: bool = True,
    full: bool = False,
    progress: Progress | None = None,
) -> Analysis:
    """The indices of these goals (by default all, and the levels), at `time` hours where they need a time.

    An index that cannot be given is left out with its reason. `sets=False` skips the minimal configurations
    and cuts; `full` gives every G_k whatever it costs.
    """
    if time is not None and not 0 <= time < math.inf:
        raise InputError(f"the time must be a number of hours, zero or more, not {time}")
    for name in goals or ():
        if name not in compiled.plant.goals:
            raise InputError(f"there is no goal '{name}'{did_you_mean(name, compiled.plant.goals)}")
    names = compiled.plant.goals if goals is None else goals
    studies = [Study(compiled, name, sets=sets, full=full) for name in names]
    return _analysis(compiled, studies, time, progress, whole=goals is None, compiling=False)


def stored_indices(compiled: CompiledPlant, progress: Progress | None = None) -> dict[str, Any]:
    """What a compiled file keeps: the indices that need no time, as JSON values."""
    studies = [Study(compiled, name) for name in compiled.plant.goals]
    return _analysis(compiled, studies, None, progress, whole=True, compiling=True).document()


def _analysis(
    compiled: CompiledPlant,
    studies: Sequence[Study],
    time: float | None,
    progress: Progress | None,
    *,
    whole: bool,
    compiling: bool,
) -> Analysis:
    plant, report = compiled.plant, progress or (lambda stage, done, total: None)
    stored = Analysis.model_validate(compiled.indices) if compiled.indices else None
    chosen = {study.goal: Goal(study, stored.goals.get(study.goal) if stored else None) for study in studies}
    levels = None
    if plant.levels and whole:
        from lineup_advisor.indices.levels import level_indices

        report("Levels", 0, 1)
        levels = level_indices(compiled, time, stored.levels if stored else None)
    results = {name: goal.indices(time, report, compiling) for name, goal in chosen.items()}
    judged = tuple(_verdicts(plant, chosen, stored))
    return Analysis(
        plant=plant.name,
        time=time,
        components=sum(not component.ideal for component in plant.components.values()),
        goals=results,
        levels=levels,
        zones=stored.zones if stored and whole else _zones(compiled, list(chosen)),
        requirements=judged,
        requirements_met=all(verdict.passed for verdict in judged),
        assumptions=tuple(_assumptions(plant, list(results.values()))),
    )


def _verdicts(plant: Plant, goals: dict[str, Goal], stored: Analysis | None) -> Iterator[Verdict]:
    if stored:
        yield from (verdict for verdict in stored.requirements if verdict.goal in goals)
        return
    for requirement in plant.requirements:
        if requirement.goal in goals:
            yield from verdicts(requirement, goals[requirement.goal].look_up)


def _zones(compiled: CompiledPlant, goals: Sequence[str]) -> tuple[ZoneLoss, ...] | None:
    if not compiled.plant.zones:
        return None
    diagrams = {}
    for goal in goals:
        with suppress(LimitError):  # The goal's own entry says so.
            if not defeats(diagram := compiled.diagram(goal), ()):
                diagrams[goal] = diagram
    return zone_losses(compiled.plant.zones, diagrams)


def _assumptions(plant: Plant, results: Sequence[GoalIndices]) -> Iterator[str]:
    yield "The FRS is structural: it ignores positions, ratings, interlocks and start-up order."
    causes = ", but for the common causes (beta factor)" if plant.common_causes else ""
    yield f"Components fail independently{causes}, standby ones as fast as running ones."
    if any(result.availability is not None for result in results):
        yield "Each repair starts at once, however many are under way; everything is healthy at time zero."
    if any(result.mean_time_to_first_failure_estimate is not None for result in results):
        yield "Reliability and time to first failure with repair are estimates; the other figures are exact."
