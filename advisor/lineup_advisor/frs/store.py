"""What has been derived from a plant, kept so that nothing is derived twice."""

from __future__ import annotations

import threading
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

if TYPE_CHECKING:
    from lineup_advisor.frs.configuration import Configuration
    from lineup_advisor.frs.diagram import Diagram
    from lineup_advisor.frs.families import Family

Kind: TypeAlias = Literal["frs", "configurations", "cuts"]

_PASSING_GOALS = 1000
_PASSING_NODES = 4_000_000


@dataclass
class Derived:
    """All that is known of one goal."""

    lasting: bool
    """It is one of the plant's own goals, or came from a compiled file."""
    arrays: dict[Kind, Diagram | Family] = field(default_factory=dict)
    packed: dict[Kind, bytes] = field(default_factory=dict)
    """Read from a compiled file, and unpacked when first needed."""
    outgrown: dict[Kind, int] = field(default_factory=dict)
    """The highest node limit that was not enough."""
    shortage: str | None = None
    """What ran out, in words, where that was not the nodes."""
    leading: tuple[Configuration, ...] = ()
    """The first configurations in rank order."""


class Store:
    """Goals by their spelling. A daemon asks about ever new combinations, so the oldest are forgotten."""

    def __init__(self) -> None:
        self.goals: dict[str, Derived] = {}
        self._lock = threading.Lock()

    def of(self, spelling: str, lasting: bool) -> Derived:
        with self._lock:
            derived = self.goals.pop(spelling, Derived(lasting))
            self.goals[spelling] = derived
            derived.lasting |= lasting
            return derived

    def trim(self) -> None:
        with self._lock:
            passing = [spelling for spelling, derived in self.goals.items() if not derived.lasting]
            nodes = 0
            for age, spelling in enumerate(reversed(passing)):
                nodes += sum(len(arrays.level) for arrays in tuple(self.goals[spelling].arrays.values()))
                if age >= _PASSING_GOALS or (age and nodes > _PASSING_NODES):
                    del self.goals[spelling]

    def __reduce__(self) -> tuple[Any, ...]:
        with self._lock:
            return Store, (), {"goals": dict(self.goals)}
