"""What a rule may say. A rule overrides only what it needs."""

from collections.abc import Callable, Iterator, Set
from dataclasses import dataclass
from typing import Any, ClassVar, Literal, NamedTuple, TypeAlias

from lineup_advisor.encoding.positions import Positions
from lineup_advisor.simulation.actions import Action
from lineup_advisor.simulation.observation import Observation
from lineup_models.documents.advice import Cause


class Move(NamedTuple):
    """An action between the line-ups before and after it."""

    before: Observation
    action: Action
    after: Observation

    @property
    def name(self) -> str:
        return self.action.component

    @property
    def closes(self) -> bool:
        return self.action.verb == "on"

    @property
    def opens(self) -> bool:
        return self.action.verb == "off"

    @property
    def ran(self) -> frozenset[str]:
        """What runs at the moment of the action, which comes at the end of the step's time."""
        return self.before.running & self.after.ran if self.after.live.borrows else self.before.running

    @property
    def started(self) -> frozenset[str]:
        return self.after.running - self.ran

    @property
    def stopped(self) -> frozenset[str]:
        return self.ran - self.after.running


class Occasion(NamedTuple):
    """Why the plant is being switched."""

    planned: bool = False
    """It is planned work, and no casualty."""
    points: frozenset[str] = frozenset()
    """The points of an isolation, which must end off."""


@dataclass(frozen=True)
class Objection:
    """Why a step is unsafe."""

    rule: "Rule"
    harm: str
    """It completes 'that would ...', as in 'overload G2 by 40 kW'."""
    components: tuple[str, ...]
    harmless: bool = False
    """It is only poor practice. Lineup's own orders avoid it, and a person's order gets a remark."""


class Unheeded(NamedTuple):
    """A rule that can put a line-up out of reach, which the rated figures count on all the same."""

    subject: str
    """What the assumptions of an analysis call it."""
    matters: Callable[["Rule"], bool] = lambda rule: rule.applies()
    """Whether it can in this plant. The rule is that of the healthy plant in its normal line-up."""


InFigures: TypeAlias = Literal["honoured", "order_only", "live_only"] | Unheeded | None


class Rule:
    """One rule, as it applies to the orders from one state. It judges steps, and never proposes any."""

    order: ClassVar[int]
    """Rules are asked in this order, and an earlier rule's danger is the graver."""
    cause: ClassVar[Cause] = "switch"
    """The cause of a loss that the rule stands in the way of."""
    in_doubt: ClassVar[bool] = False
    """It must hold too if the components of unknown health do not work."""
    in_figures: ClassVar[InFigures] = None
    """How the rated figures treat it. They need not heed a rule that concerns only the order of steps, or
    only what a live plant reports, such as a lock. One that says nothing is named in every analysis.
    """

    def __init__(self, start: Observation, occasion: Occasion) -> None:
        self.start, self.occasion = start, occasion
        self.live, self.plant = start.live, start.live.plant

    def applies(self) -> bool:
        """False if it has nothing to say in this state, which saves asking."""
        return True

    def objection(self, move: Move) -> Objection | None:
        """Why the step is unsafe, if it is."""
        return None

    def danger(self, view: Observation) -> float:
        """How far a line-up is from obeying the rule; 0 if it does."""
        return 0.0

    def kept_off(self) -> Set[str]:
        """The switches that no order may leave on, or put on."""
        return frozenset()

    def constrain(self, model: Positions) -> None:
        """Adds solver rows that every safe end state satisfies."""

    def checks(self, move: Move) -> Iterator[str]:
        """What to make sure of before the step."""
        return iter(())

    def warnings(self, end: Observation) -> Iterator[str]:
        """What the operator must know, given where the steps end."""
        return iter(())

    def figures(self, end: Observation) -> dict[str, Any]:
        """Fields of the advice that the rule fills."""
        return {}
