"""The policy `ranked`: the first minimal operable configuration that is healthy and can be reached."""

from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import TYPE_CHECKING

from lineup_advisor.planning.fewest import ENUMERABLE
from lineup_advisor.planning.methods.exhaustive import every_plan
from lineup_advisor.planning.methods.greedy import carried_out
from lineup_advisor.planning.methods.ordering import Ordering
from lineup_advisor.planning.methods.routes import Routes
from lineup_advisor.planning.problem import OutOfTime, Plan
from lineup_advisor.planning.unknown_health import Decision
from lineup_models.errors import LimitError
from lineup_models.expression import AtLeast, Expression, Healthy, Name, all_of, walk

if TYPE_CHECKING:
    from lineup_advisor.compiled import CompiledPlant

_WORK = 200_000
_FREE_CHOICE = 8
_INSTEAD = "so this is the plan with the fewest steps"


class Ranked:
    """The `fewest` decision tells what can still be met, and stands in when no configuration serves."""

    def __init__(
        self,
        compiled: "CompiledPlant",
        fewest: Decision,
        known: Sequence[Sequence[str]],
        goal: str | None,
        seconds: float,
    ) -> None:
        self._casualty = casualty = fewest.casualty
        self._fewest, self._known = fewest, known
        self._reachable: dict[frozenset[str], Plan] = {}
        self._plans = every_plan(casualty)
        self._proven = fewest.proven
        self.decision, self.warning = fewest, ""
        score = fewest.plan.score
        named = goal is not None and score[0] > 0
        self._aim = (score[0], *(0.0 for _ in score[1:])) if named else score
        if casualty.reaches(casualty.start, self._aim):
            self.decision = Decision(casualty, casualty.hold, named or fewest.proven)
        elif any(score) and fewest.plan.end.danger == casualty.safe:
            try:
                self._choose(compiled, Name(goal) if goal and named else self._best_combination(), seconds)
            except OutOfTime:
                self._give_up(f"Time ran out among the ranked configurations, {_INSTEAD}.")
            except LimitError:
                self._give_up(f"The FRS is too large to rank its configurations, {_INSTEAD}.")

    def _give_up(self, warning: str) -> None:
        self.decision, self.warning = Decision(self._casualty, self._fewest.plan, proven=False), warning

    def _best_combination(self) -> Expression:
        met, parts = self._fewest.plan.end.sure.met, list[Expression]()
        for tier in self._casualty.live.goals.tiers:
            names = [name for name in tier if name in met]
            could = [name for name in tier if name in self._casualty.attainable]
            # Any as many of an evenly weighted tier are as good, but a long choice makes a huge diagram.
            if len(set(tier.values())) == 1 and len(could) <= _FREE_CHOICE:
                parts.append(AtLeast(len(names), tuple(map(Name, could))))
            else:
                parts += map(Name, names)
        return all_of(*parts)

    def _choose(self, compiled: "CompiledPlant", goal: Expression, seconds: float) -> None:
        casualty, seen = self._casualty, self._casualty.start.seen
        plant = casualty.live.plant
        asked = {
            part.component
            for each in plant.definitions.values()
            for part in walk(each)
            if isinstance(part, Healthy)
        }
        idle = casualty.useless | (plant.elements.keys() - casualty.ceiling[-1])
        without = seen.broken | casualty.start.sure.doubted | (idle - asked)
        ranks = (frozenset(each.components) for each in compiled.configurations(goal, frozenset(without)))
        first = list(islice(ranks, 1))
        casualty.clock.allow(seconds)  # Deriving the diagram is the offline stage's work.
        stuck_on = seen.locked.intersection(plant.switches) - seen.off
        without_stuck = []
        for members in chain(first, islice(ranks, casualty.effort(_WORK))):
            casualty.clock.tick()
            if not stuck_on <= members:
                without_stuck.append(members)
            elif self._reach(members):
                return
        # A locked switch that no reachable configuration holds has to stay on beside one.
        if any(map(self._reach, without_stuck)):
            return
        if next(ranks, None) is not None:
            self._give_up(f"None of the leading ranked configurations can be reached safely, {_INSTEAD}.")
        else:
            self.warning = f"No minimal configuration can be reached safely, {_INSTEAD}."

    def _reach(self, members: frozenset[str]) -> bool:
        casualty, seen = self._casualty, self._casualty.start.seen
        casualty.clock.tick()
        moves = [
            name
            for name in casualty.live.plant.switches
            if name not in seen.locked and (name in members) == (name in seen.off)
        ]
        off = seen.off.symmetric_difference(moves)
        if not casualty.reaches(casualty.at_best(off), self._aim):
            return False
        for plan in self._attempts(members, moves, off):
            if plan and plan.end.seen.off == off and casualty.reaches(plan.end, self._aim):
                self.decision = Decision(casualty, plan, self._proven)
                return True
        return False

    def _attempts(
        self, members: frozenset[str], moves: list[str], off: frozenset[str]
    ) -> Iterator[Plan | None]:
        casualty = self._casualty
        yield from map(casualty.hold.followed_by, self._known)
        cold = sorted(members.intersection(casualty.live.plant.elements) - casualty.draft(moves).sure.running)
        if not cold:
            yield Ordering(casualty, moves).reaching(self._aim)
        starters = [
            name for name in Routes(casualty, casualty.start.sure).to_start(cold) if name not in moves
        ]
        if starters:
            yield Ordering(casualty, moves + 2 * starters).reaching(self._aim)
        yield carried_out(casualty, moves + 2 * starters)
        if len(casualty.movable) > ENUMERABLE:
            self._proven = False
            return
        while off not in self._reachable and (plan := next(self._plans, None)):
            if casualty.reaches(plan.end, self._aim):
                self._reachable.setdefault(plan.end.seen.off, plan)
        yield self._reachable.get(off)
