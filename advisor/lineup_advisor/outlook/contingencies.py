"""Every single or double failure of a plant in its normal line-up, with the advice for each."""

import os
import pickle
import threading
import uuid
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future
from dataclasses import dataclass
from importlib import import_module
from itertools import combinations, islice
from math import comb

from lineup_advisor.advisor import Advisor
from lineup_advisor.compiled import CompiledPlant
from lineup_advisor.outlook.what_if import stays_overloaded
from lineup_advisor.simulation.state import LivePlant
from lineup_models.advice import Policy
from lineup_models.errors import InputError
from lineup_models.outlook import Contingency
from lineup_models.plant import Plant
from lineup_models.telemetry import PlantState
from lineup_models.text import listed

_LARGEST_BATCH = 32
_worker = threading.local()


@dataclass(frozen=True)
class _Study:
    """What a worker needs to set up an advisor of its own; it is unpacked once a worker."""

    key: str
    compiled: bytes
    policy: Policy
    goal: str | None
    budget: float

    def advisor(self) -> Advisor:
        if getattr(_worker, "key", None) != self.key:
            compiled = pickle.loads(self.compiled)
            _worker.advisor = Advisor(compiled, policy=self.policy, goal=self.goal, budget=self.budget)
            _worker.key = self.key
            _warm_up(_worker.advisor)
        advisor: Advisor = _worker.advisor
        return advisor


def _warm_up(advisor: Advisor) -> None:
    """Loading the solver would otherwise come out of one case's budget."""
    if advisor.live.plant.switches:
        import_module("lineup_advisor.planning.methods.solver")
        import_module("highspy")


def can_fail(plant: Plant) -> list[str]:
    return [name for name, component in plant.components.items() if not component.ideal]


def baseline_notes(plant: Plant) -> list[str]:
    """What every row shows though no failure causes it."""
    seen = LivePlant(plant).observe(PlantState())
    notes = []
    if not plant.tiers:
        notes.append("The plant has no priorities and no goal without 'not', so no row shows a loss.")
    if unmet := [name for tier in plant.tiers for name in tier if name not in seen.met]:
        notes.append(f"Even with no failure, the normal line-up does not meet {listed(unmet)}.")
    if seen.overloaded:
        notes.append("Even with no failure, the normal line-up is overloaded.")
    return notes


def contingency(advisor: Advisor, failed: tuple[str, ...]) -> Contingency:
    """The outcome when these components fail at the same moment."""
    state = PlantState(failed=frozenset(failed))
    seen, advice = advisor.live.observe(state), advisor.advise(state)
    priorities = (name for tier in advisor.live.plant.tiers for name in tier)
    return Contingency(
        failed=failed,
        lost_before=tuple(name for name in priorities if name not in seen.met),
        overloaded=seen.overloaded,
        lost_after=advice.lost,
        stays_overloaded=stays_overloaded(advisor.live, state, advice) if advice.steps else seen.overloaded,
        steps=advice.steps,
        proven_best=advice.proven_best,
        why_lost=advice.why_lost,
    )


def contingencies(
    compiled: CompiledPlant,
    order: int = 1,
    *,
    policy: Policy = "fewest",
    goal: str | None = None,
    budget: float = 1.0,
    executor: Executor | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> Iterator[Contingency]:
    """One row for each set of `order` components that are not ideal, in the order of the plant file.

    The work runs in the calling thread unless an executor of threads or processes is given, which is left
    open. `budget` is the seconds allowed for each plan. `progress(done, total)` is called in the calling
    thread. Closing the iterator cancels the work that has not begun.
    """
    if order not in (1, 2):
        raise InputError(f"the order must be 1 (single failures) or 2 (double failures), not {order}")
    # Built here in any case, so that a bad argument is refused at once and not in a worker.
    advisor = Advisor(compiled, policy=policy, goal=goal, budget=budget)
    names = can_fail(compiled.plant)
    cases, total = combinations(names, order), comb(len(names), order)
    if executor is None:
        _warm_up(advisor)
        rows: Iterator[Contingency] = (contingency(advisor, failed) for failed in cases)
    else:
        # It travels with every batch, so the diagrams stay behind unless the policy reads them.
        needed = compiled if policy == "ranked" else CompiledPlant(compiled.plant)
        study = _Study(uuid.uuid4().hex, pickle.dumps(needed), policy, goal, budget)
        rows = _farmed_out(executor, study, cases, total)
    return _counted(rows, total, progress) if progress else rows


def _counted(
    rows: Iterator[Contingency], total: int, progress: Callable[[int, int], None]
) -> Iterator[Contingency]:
    progress(0, total)
    for done, row in enumerate(rows, 1):
        progress(done, total)
        yield row


def _farmed_out(
    executor: Executor, study: _Study, cases: Iterator[tuple[str, ...]], total: int
) -> Iterator[Contingency]:
    """Keeps a bounded number of batches in flight: a large plant has half a million pairs."""
    in_flight = max(64, 8 * (os.cpu_count() or 1))
    size = max(1, min(_LARGEST_BATCH, total // in_flight))
    pending: deque[Future[list[Contingency]]] = deque()
    try:
        while True:
            while len(pending) < in_flight and (batch := list(islice(cases, size))):
                pending.append(executor.submit(_examine, study, batch))
            if not pending:
                return
            yield from pending.popleft().result()
    finally:
        for future in pending:
            future.cancel()


def _examine(study: _Study, batch: list[tuple[str, ...]]) -> list[Contingency]:
    advisor = study.advisor()
    return [contingency(advisor, failed) for failed in batch]
