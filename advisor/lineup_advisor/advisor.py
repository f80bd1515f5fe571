"""From the state of a plant to its advice."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations
from typing import get_args

from lineup_advisor.budget import Budget
from lineup_advisor.compiled import CompiledPlant
from lineup_advisor.explanation.document import document
from lineup_advisor.operations.plan import Purpose
from lineup_advisor.planning.fewest import with_order_in_progress
from lineup_advisor.planning.problem import Request
from lineup_advisor.planning.ranked import Ranked
from lineup_advisor.planning.unknown_health import decide
from lineup_advisor.simulation.actions import Action
from lineup_advisor.simulation.mode_change import ModeChange
from lineup_advisor.simulation.observation import Observation
from lineup_advisor.simulation.state import LivePlant, action_of
from lineup_advisor.simulation.switchgear.isolation import boundary
from lineup_models.documents.advice import Advice, Policy, Step
from lineup_models.documents.telemetry import PlantState
from lineup_models.errors import InputError
from lineup_models.plant.model import Plant
from lineup_models.text import did_you_mean

BUDGET = 1.0
_SEARCH_SHARE = 0.8
"""The rest of the budget is for wording the plan."""
_EVERY_COMBINATION = 4
"""With more unknown positions than this, steps are checked with all of them off and with all of them on."""


class Advisor:
    """Advice for one plant. It keeps nothing between calls, so threads may share it under `fewest`."""

    def __init__(
        self,
        compiled: CompiledPlant,
        *,
        policy: Policy = "fewest",
        goal: str | None = None,
        budget: float = BUDGET,
    ) -> None:
        _check(compiled.plant, policy, goal, budget)
        self.compiled, self.policy, self.goal, self.budget = compiled, policy, goal, budget
        self.live = LivePlant(compiled.plant)
        self._planning = LivePlant(compiled.plant, goal) if goal else self.live
        self._changing: dict[str, tuple[ModeChange, Advisor]] = {}
        """For each mode that has been asked for, the advisor of the plant on its way there."""

    def advise(
        self,
        state: PlantState,
        previous: Sequence[Step] = (),
        budget: float | None = None,
        *,
        restore: bool = False,
        isolate: Sequence[str] = (),
        to_mode: str | None = None,
    ) -> Advice:
        """What is left of the `previous` advice's steps stands, unless it is unsafe or worse.

        `restore` asks for the way back to normal, and `isolate` for the isolation of components for work.
        `to_mode` asks for the order from the plant's mode to another.
        """
        if restore and isolate:
            raise InputError("ask for the way back or for an isolation, not for both at once")
        if to_mode is None:
            request = (
                Request("isolate", tuple(isolate))
                if isolate
                else Request("restore" if restore else "casualty")
            )
            return self._advise(state, request, previous, budget)
        if restore or isolate:
            raise InputError("ask for a change of mode alone, without the way back or an isolation")
        other, state = self.on_the_way(state, to_mode)
        advice = other._advise(state, Request("restore", to_normal=True), previous, budget)
        demands = self._changing[to_mode][0].warnings(other.live.after(state, advice.steps))
        return advice.model_copy(
            update={"warnings": (*demands, *advice.warnings), "from_mode": self.live.plant.mode}
        )

    def on_the_way(self, state: PlantState, to_mode: str) -> tuple["Advisor", PlantState]:
        """The advisor of the plant while it changes to a mode, and the same state as that one sees it."""
        if to_mode not in self._changing:
            change = ModeChange(self.live, to_mode)
            self._changing[to_mode] = change, Advisor(CompiledPlant(change.plant), budget=self.budget)
        change, other = self._changing[to_mode]
        return other, change.state(state)

    def _advise(
        self, state: PlantState, request: Request, previous: Sequence[Step], budget: float | None
    ) -> Advice:
        time = Budget((self.budget if budget is None else budget) * _SEARCH_SHARE)
        views = self.views(state)
        now, warnings, left_out = views[0], list[str](), ""
        if request.work:
            request = request._replace(boundary=boundary(now, request.work))
        elif request.purpose == "restore":
            left_out = "the way back leaves it as it is; ask for advice on the casualty"
        decision = decide(views, request, state.unknown - now.broken, time)
        if self.policy == "ranked" and request.purpose == "casualty":
            ranked = Ranked(self.compiled, decision, self.goal)
            decision = ranked.decision
            warnings += filter(None, [ranked.warning])
            left_out = "" if ranked.warning else "the ranked configuration for the goal leaves it out"
        decision = with_order_in_progress(decision, list(_remainders(previous, now)))
        return document(self.live, self.policy, self.goal, state, now, decision, warnings, left_out)

    def views(self, state: PlantState) -> list[Observation]:
        """The plant with its switches of unknown position off, and then in the other positions."""
        live, unknown = self._planning, sorted(state.position_unknown)
        sizes = range(1, len(unknown) + 1) if len(unknown) <= _EVERY_COMBINATION else [len(unknown)]
        views = [live.observe(state)]
        state = replace(state, sections=views[0].health.sections)
        for closed in (frozenset(each) for size in sizes for each in combinations(unknown, size)):
            moved = (state.moved - closed) | (closed & live.normally_off)
            views.append(
                live.observe(replace(state, moved=moved, position_unknown=state.position_unknown - closed))
            )
        return views


def _check(plant: Plant, policy: str, goal: str | None, budget: float) -> None:
    if policy not in get_args(Policy):
        raise InputError(f"no policy '{policy}'; the policies are {' and '.join(get_args(Policy))}")
    if not budget >= 0:
        raise InputError(f"the time budget must be 0 seconds or more, not {budget}")
    if goal in plant.non_monotone:
        raise InputError(f"the goal '{goal}' uses `not`, so it is for analysis only")
    if goal is not None and goal not in (known := [*plant.goals, *plant.elements]):
        raise InputError(f"no goal '{goal}' in {plant.name}{did_you_mean(goal, known)}")


def _remainders(previous: Sequence[Step], now: Observation) -> Iterator[list[tuple[Action, Purpose]]]:
    """What may be left of earlier steps. A temporary step can look untaken once it is undone."""
    actions, live = list(map(action_of, previous)), now.live
    if not all(
        name in (live.loads.least_share if verb == "limit" else live.plant.switches)
        for name, verb, _ in actions
    ):
        return
    controls = [action.control for action in actions]
    undone = [index + 1 for index, control in enumerate(controls) if control in controls[:index]]
    steps = [
        (action, Purpose(step.operation, step.reason, as_worded=step))
        for action, step in zip(actions, previous, strict=True)
    ]
    yield from filter(None, (steps[first:] for first in (0, *undone)))
