"""One planning problem: where the plant stands, what may move, and the most that could come of it."""

import time
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from lineup_advisor.simulation.goals import Score
from lineup_advisor.simulation.precedence import Precedence
from lineup_advisor.simulation.state import Danger, Observation


class OutOfTime(Exception):
    pass


class Clock:
    """The time budget, and a count of line-ups examined.

    Methods hand over to each other by the count, never by the time, so that advice does not depend
    on the speed of the machine unless the budget runs out.
    """

    def __init__(self, seconds: float) -> None:
        self.ticks = 0
        self.allow(seconds)

    def allow(self, seconds: float) -> None:
        self._deadline = time.monotonic() + seconds

    @property
    def left(self) -> float:
        return self._deadline - time.monotonic()

    def tick(self) -> None:
        self.ticks += 1
        if self.left <= 0:
            raise OutOfTime


@dataclass(frozen=True, eq=False)
class Stage:
    """A line-up as reported and, where some health is in doubt, as it would be without those components."""

    views: tuple[Observation, ...]

    @property
    def seen(self) -> Observation:
        return self.views[0]

    @property
    def sure(self) -> Observation:
        return self.views[-1]

    @property
    def danger(self) -> Danger:
        return Danger(*self.seen.breaches, max(view.shortfall for view in self.views))

    @property
    def running(self) -> tuple[frozenset[str], ...]:
        return tuple(view.running for view in self.views)

    def moved(self, *switches: str) -> "Stage":
        return Stage(tuple(view.moved(*switches) for view in self.views))

    def allows(self, switch: str, after: "Stage") -> bool:
        return not any(view.objection(switch, new) for view, new in zip(self.views, after.views, strict=True))


@dataclass(frozen=True)
class Plan:
    """Safe steps, each the move of one switch, and where they end."""

    moves: tuple[str, ...]
    end: Stage

    @property
    def score(self) -> Score:
        return self.end.sure.score

    @cached_property
    def rank(self) -> tuple[Danger, Score, int]:
        """Less is better."""
        return self.end.danger, negated(self.score), len(self.moves)

    def then(self, switch: str) -> "Plan | None":
        """The plan with one more step, or None if that step is unsafe."""
        after = self.end.moved(switch)
        return Plan((*self.moves, switch), after) if self.end.allows(switch, after) else None

    def followed_by(self, switches: Iterable[str]) -> "Plan | None":
        plan: Plan | None = self
        for switch in switches:
            plan = plan and plan.then(switch)
        return plan


def negated(score: Score) -> Score:
    return tuple(-weight for weight in score)


def best_of(first: Plan, *others: Plan | None) -> Plan:
    """The earliest of the best."""
    return min((first, *filter(None, others)), key=lambda plan: plan.rank)


class Casualty:
    def __init__(self, start: Stage, precedence: Precedence, clock: Clock) -> None:
        seen = start.seen
        self.start, self.precedence, self.clock = start, precedence, clock
        self.live = seen.live
        self.hold = Plan((), start)
        self._free = [name for name in self.live.plant.switches if name not in seen.locked]
        self.floor = seen.rearranged(seen.off.union(self._free), frozenset())
        """Every free switch off. What is still wrong there, no switching can put right."""
        self.safe = Danger(*self.floor.breaches, 0.0)
        self.useless = seen.broken | self.floor.dead | (seen.off & seen.locked) | frozenset(self.floor.fence)
        """The components that cannot run or conduct in any line-up."""
        self._startable: dict[frozenset[str], tuple[frozenset[str], ...]] = {}
        self.ceiling = self.startable(frozenset())
        """For each view, the elements that some sequence might get running."""

    @classmethod
    def of(
        cls, seen: Observation, doubted: frozenset[str], precedence: Precedence, clock: Clock
    ) -> "Casualty":
        views = (seen, replace(seen, doubted=doubted, ran=seen.running)) if doubted else (seen,)
        return cls(Stage(views), precedence, clock)

    @cached_property
    def movable(self) -> dict[str, None]:
        """The switches that are free and worth moving, in file order."""
        off, hopeful = self.start.seen.off, self.ceiling[0]
        return dict.fromkeys(
            name
            for name in self._free
            if name not in off or (name not in self.useless and hopeful.issuperset(self.live.ends(name)))
        )

    @cached_property
    def attainable(self) -> frozenset[str]:
        """The goals and priorities that would be met if ratings, interlocks and radiality did not bind."""
        sure = self.start.sure
        return self.live.goals.met(self.ceiling[-1], sure.broken | sure.doubted)

    @cached_property
    def top_score(self) -> Score:
        return self.live.score(self.attainable)

    def reaches(self, stage: Stage, aim: Score) -> bool:
        return stage.sure.score >= aim and stage.danger == self.safe

    def startable(self, never_on: frozenset[str]) -> tuple[frozenset[str], ...]:
        """For each view, the most that can come to run while these switches stay off."""
        if never_on not in self._startable:
            self._startable[never_on] = tuple(
                self.live.supply.settled(self.useless | view.doubted | never_on, view.running)
                for view in self.start.views
            )
        return self._startable[never_on]

    def draft(self, moves: Sequence[str]) -> Stage:
        """Where these moves end if their order lets all run that can. No order does better."""
        off = self.start.seen.off ^ {name for name, count in Counter(moves).items() if count % 2}
        return self.at_best(off, self.start.seen.off.difference(moves))

    def at_best(self, off: frozenset[str], never_on: frozenset[str] = frozenset()) -> Stage:
        """A line-up with all running that could have been started on the way to it."""
        ran = self.startable(never_on) if self.live.remembers else self.ceiling
        return Stage(
            tuple(view.rearranged(off, most) for view, most in zip(self.start.views, ran, strict=True))
        )

    def from_end_of(self, plan: Plan) -> "Casualty":
        return Casualty(plan.end, self.precedence, self.clock)

    def effort(self, work: int) -> int:
        """How many line-ups of this plant can be examined for an amount of work."""
        return work // (len(self.live.plant.components) + 150)
