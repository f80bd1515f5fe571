"""One planning problem: where the plant stands, what is asked for, and the most that any order could do."""

from collections.abc import Sequence
from typing import NamedTuple

from lineup_advisor.lazy import lazy
from lineup_advisor.operations.job import Job
from lineup_advisor.operations.plan import Plan
from lineup_advisor.rules.rule import Occasion
from lineup_advisor.rules.stage import Stage
from lineup_advisor.simulation.goals import Score
from lineup_advisor.simulation.observation import Observation
from lineup_advisor.simulation.reach import Reach
from lineup_advisor.simulation.switchgear.isolation import Boundary
from lineup_models.documents.advice import Purpose


class Request(NamedTuple):
    """What the order is for."""

    purpose: Purpose = "casualty"
    work: tuple[str, ...] = ()
    """The components to isolate."""
    boundary: Boundary | None = None
    to_normal: bool = False
    """The way back goes on even where the normal line-up meets less, as in a change of mode."""

    @property
    def points(self) -> frozenset[str]:
        return self.boundary.points if self.boundary else frozenset()


class Problem:
    """The start of an order, with the rules that judge it and the bounds on it."""

    def __init__(
        self, positions: Sequence[Observation], request: Request, unknown: frozenset[str] = frozenset()
    ) -> None:
        """`positions` are those of a `Stage`. The `unknown` components are not to be relied on."""
        self.request, self.unknown, self.live = request, unknown, positions[0].live
        planned = request.purpose != "casualty"
        first = Stage.first(positions, Occasion(planned, request.points))
        self.start = first.doubting(unknown.union(request.work, request.points))
        self.hold = Plan(self.start)
        self.rules = first.rules
        kept_off = frozenset().union(*(rule.kept_off() for rule in self.rules))
        self.seen = Reach(first.seen, kept_off)
        self.sure = Reach(self.start.sure, kept_off) if self.start.doubted else self.seen
        self.job = Job(self.sure, planned)

    @classmethod
    def at_a_glance(cls, seen: Observation) -> "Problem":
        """The casualty in this line-up, for asking its bounds without planning."""
        return cls([seen], Request())

    def is_settled(self) -> bool:
        """Whether no order could make the line-up safer, or meet more."""
        return self.is_ideal(self.start)

    def is_ideal(self, stage: Stage) -> bool:
        return stage.score >= self.top_score and self.is_safe(stage)

    def is_safe(self, stage: Stage) -> bool:
        """Whether a line-up has no danger but what remains with every free switch off."""
        floor = self.seen.floor
        return all(
            not danger or danger <= rule.danger(floor)
            for rule, danger in zip(self.rules, stage.danger, strict=True)
        )

    @property
    def attainable(self) -> frozenset[str]:
        return self.sure.attainable

    @property
    def attainable_lastingly(self) -> frozenset[str]:
        return self.sure.attainable_lastingly

    @lazy
    def top_score(self) -> Score:
        """No order scores more."""
        score = self.live.goals.score(self.attainable_lastingly)
        return score + self.live.goals.score(self.attainable) if self.live.borrows else score
