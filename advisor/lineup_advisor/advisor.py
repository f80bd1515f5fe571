"""From the state of a plant to its advice."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, get_args

from lineup_advisor.explanation.cautions import cautions
from lineup_advisor.explanation.losses import Losses
from lineup_advisor.explanation.steps import Wording
from lineup_advisor.planning.problem import Clock
from lineup_advisor.planning.ranked import Ranked
from lineup_advisor.planning.unknown_health import decide
from lineup_advisor.simulation.precedence import Precedence
from lineup_advisor.simulation.state import LivePlant, Observation
from lineup_models.advice import Advice, Policy, Step
from lineup_models.errors import InputError
from lineup_models.plant import Plant
from lineup_models.telemetry import PlantState
from lineup_models.text import did_you_mean

if TYPE_CHECKING:
    from lineup_advisor.compiled import CompiledPlant

BUDGET = 1.0
_SEARCH_SHARE = 0.8
"""The rest of the budget is for replaying and wording the plan."""


class Advisor:
    """Advice for one plant. It keeps nothing between calls, so threads may share it under `fewest`."""

    def __init__(
        self,
        compiled: "CompiledPlant",
        *,
        policy: Policy = "fewest",
        goal: str | None = None,
        budget: float = BUDGET,
    ) -> None:
        _check(compiled.plant, policy, goal, budget)
        self.compiled, self.policy, self.goal, self.budget = compiled, policy, goal, budget
        self.live = LivePlant(compiled.plant)
        self._planning = LivePlant(compiled.plant, goal) if goal else self.live
        self._precedence = Precedence(self._planning)

    def advise(self, state: PlantState, previous: Sequence[Step] = (), budget: float | None = None) -> Advice:
        """What is left of the `previous` advice's steps stands, unless it is unsafe or worse."""
        seconds = self.budget if budget is None else budget
        clock, plant = Clock(seconds * _SEARCH_SHARE), self.compiled.plant
        now = self._planning.observe(state)
        unknown, known = state.unknown - now.broken, _remainders(previous, now)
        decision = decide(now, unknown, known, self._precedence, clock)
        warnings: list[str] = []
        if self.policy == "ranked":
            ranked = Ranked(self.compiled, decision, known, self.goal, seconds * _SEARCH_SHARE)
            decision = ranked.decision
            warnings += filter(None, [ranked.warning])
        clock.allow(max(clock.left, 0.0) + seconds * (1 - _SEARCH_SHARE) * 0.7 + 0.01)

        wording = Wording(decision.casualty, decision.plan)
        steps, end = tuple(wording.steps()), wording.end.seen
        entries = self.live.goals.tier_of
        met = tuple(entry for entry in entries if entry in end.met)
        lost = tuple(entry for entry in entries if entry not in end.met)
        losses = Losses(
            decision.casualty, wording.end, decision.proven, self.policy == "ranked" and not warnings
        )
        if self.goal and self.goal not in end.met:
            warnings.append(f"The goal {self.goal} cannot be met: {losses.why(self.goal).text}.")
        relied_on = (
            [name for name in plant.components if name in unknown - wording.end.sure.doubted]
            if unknown
            else []
        )
        running = now.running | (state.seen_running - now.broken)
        met_now = self.live.goals.met(running, now.broken)
        expected = self.live.normally_running | now.ran | state.moved
        achieves = bool(met) or not lost or self.goal in end.met
        return Advice(
            status="no_configuration" if not achieves else "reconfigure" if steps else "hold",
            met=met,
            lost=lost,
            switching_vector={name: "off" if name in end.off else "on" for name in plant.switches},
            steps=steps,
            plant=plant.name,
            policy=self.policy,
            proven_best=decision.proven,
            met_now=tuple(entry for entry in entries if entry in met_now),
            stopped=tuple(
                name
                for name in plant.elements
                if name in expected
                and name not in running
                and name not in now.off
                and state.health(name) in ("ok", "unknown")
            ),
            why_lost={entry: losses.why(entry) for entry in lost},
            relies_on_unknown=tuple(relied_on),
            assumed=tuple(name for name in plant.components if name not in state.reported),
            warnings=(*cautions(state, now, end, relied_on), *warnings),
        )


def _check(plant: Plant, policy: str, goal: str | None, budget: float) -> None:
    if policy not in get_args(Policy):
        raise InputError(f"no policy '{policy}'; the policies are {' and '.join(get_args(Policy))}")
    if not budget >= 0:
        raise InputError(f"the time budget must be 0 seconds or more, not {budget}")
    if goal in plant.non_monotone:
        raise InputError(f"the goal '{goal}' uses `not`, so it is for analysis only")
    if goal is not None and goal not in (known := [*plant.goals, *plant.elements]):
        raise InputError(f"no goal '{goal}' in {plant.name}{did_you_mean(goal, known)}")


def _remainders(previous: Sequence[Step], now: Observation) -> list[tuple[str, ...]]:
    """The moves that may be left of earlier steps. A temporary step can look untaken once it is undone."""
    switches = [step.component for step in previous]
    if not set(switches) <= set(now.live.plant.switches):
        return []
    undone = [index + 1 for index, switch in enumerate(switches) if switch in switches[:index]]
    remainders = []
    for first in (0, *undone):
        off, moves = set(now.off), []
        for step in previous[first:]:
            if (step.component in off) == (step.to == "on"):
                off ^= {step.component}
                moves.append(step.component)
        remainders.append(tuple(moves))
    return [moves for moves in dict.fromkeys(remainders) if moves]
