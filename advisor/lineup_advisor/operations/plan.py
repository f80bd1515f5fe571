"""An order as it grows: steps that the rules have allowed, each with the operation that it belongs to."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from lineup_advisor.rules.stage import Refusal, Stage
from lineup_advisor.simulation.actions import Action
from lineup_models.documents.advice import Step


class Purpose(NamedTuple):
    """What a step is for, as its operation tells it."""

    operation: str = ""
    """The title, such as 'Bring DG2 on line'."""
    reason: str = ""
    names_what_it_feeds: bool = False
    """If the step starts something, saying so is the better reason."""
    may_be_done: bool = False
    """Protection may well have opened the switch already."""
    by_itself: bool = False
    """An automatic switch makes this move unaided."""
    relieves: bool = False
    """It brings more supply past a bottleneck."""
    sheds: bool = False
    """It sheds or limits load."""
    back_after: int | None = None
    """It is only for now, and is undone if it can be once this tier has been seen to."""
    as_worded: Step | None = None
    """The same step in an earlier advice, whose words it keeps."""


@dataclass(frozen=True, eq=False)
class Plan:
    """Safe steps and where they end. It grows only by `then`, so the rules have passed every step."""

    end: Stage
    previous: "Plan | None" = None
    actions: tuple[Action, ...] = ()
    purpose: Purpose = field(default_factory=Purpose)
    """That of the last step."""

    def then(self, action: Action, purpose: Purpose) -> "Plan | Refusal":
        """The plan with one more step, or the first objection to it."""
        refusal = self.end.refusal(action)
        return refusal or Plan(self.end.after(action), self, (*self.actions, action), purpose)

    def with_steps(self, steps: Iterable[tuple[Action, Purpose]]) -> "Plan | None":
        """None if a step is unsafe. One that would change nothing is left out."""
        plan = self
        for action, purpose in steps:
            longer = plan if plan.end.has(action) else plan.then(action, purpose)
            if not isinstance(longer, Plan):
                return None
            plan = longer
        return plan

    def followed_by(self, actions: Iterable[Action]) -> "Plan | None":
        """Likewise, for bare actions."""
        return self.with_steps((action, Purpose()) for action in actions)

    def doubting(self, doubted: frozenset[str]) -> "Plan":
        """The same plan, with the priorities counted without these components from here on."""
        return replace(self, end=self.end.doubting(doubted))

    def beginnings(self, since: "Plan | None" = None) -> list["Plan"]:
        """The plan after each number of its steps, from none or from an earlier plan."""
        plans = [self]
        while plans[-1].previous and len(plans[-1].actions) > len(since.actions if since else ()):
            plans.append(plans[-1].previous)
        return plans[::-1]

    def steps(self, since: "Plan | None" = None) -> Iterator[tuple[Stage, Action, Purpose, Stage]]:
        """Each step between the line-ups before and after it."""
        for plan in self.beginnings(since)[1:]:
            assert plan.previous
            yield plan.previous.end, plan.actions[-1], plan.purpose, plan.end

    @property
    def seconds(self) -> float:
        return sum(map(self.end.seen.live.seconds, self.actions))
