"""The chance of losing a goal from the state in which the plant is now."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from lineup_advisor.compiled import CompiledPlant
from lineup_advisor.indices.evaluation import Floats, chance_of
from lineup_advisor.indices.events import events_of, has_time_law
from lineup_advisor.indices.rewriting import restricted
from lineup_models.expression import Expression


class Loss(NamedTuple):
    chances: Floats | None
    """One for each of the hours; None when data are lacking."""
    lacking: tuple[str, ...] = ()
    """The components that matter and have no lifetime. A fixed probability says nothing of the next hours."""


def chance_of_loss(
    compiled: CompiledPlant,
    goal: str | Expression,
    hours: Sequence[float],
    failed: Collection[str] = (),
    known: Mapping[str, Floats] | None = None,
) -> Loss:
    """The chance that the FRS is false after each of the hours, without repair, common causes included.

    What is not `failed` is healthy now and fails by its lifetime as if new, unless `known` has its own chance
    of failing within each of the hours. Raises LimitError when the goal's diagram cannot be had.
    """
    events, known, times = events_of(compiled), known or {}, np.array(hours, float)
    diagram = events.with_causes(compiled.diagram(goal))
    down = dict.fromkeys(failed, False)

    def open_events() -> list[str]:
        return [name for name in diagram.variables if name not in down and name not in known]

    if events.lacking(open_events(), has_time_law):
        # Those without data may no longer matter.
        diagram = restricted(diagram, events.ideal | down)
        if lacking := events.lacking(open_events(), has_time_law):
            return Loss(None, tuple(lacking))
    healthy_rows, failed_rows = events.chances(open_events(), times)
    healthy = dict(zip(open_events(), healthy_rows, strict=True))
    broken = dict(zip(open_events(), failed_rows, strict=True))
    for name in diagram.variables:
        if name not in healthy:
            broken[name] = np.ones(len(times)) if name in down else events.own_part(name, known[name], broken)
            healthy[name] = 1 - broken[name]
    shape = len(diagram.variables), len(times)
    rows = (np.reshape([chances[name] for name in diagram.variables], shape) for chances in (healthy, broken))
    return Loss(chance_of(False, diagram, *rows))
