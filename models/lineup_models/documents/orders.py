"""A switching order as a person wrote it, and the verdict on it: what `verify --json` prints."""

from dataclasses import dataclass

from lineup_models.documents.printed import Printed
from lineup_models.fields import Message, Position


class Instruction(Message):
    """One step of a written order."""

    component: str
    to: Position
    limit: float | None = None
    """The step limits the load to this amount, and moves no switch."""
    check_only: bool = False
    """It asks to check that the switch stands so, and not to move it."""
    racking: bool = False
    """The check is that a breaker is open to be racked. It is never taken for an automatic one's move."""
    text: str = ""
    line: int | None = None
    """Its line, or its row of a sheet."""
    notes: tuple[str, ...] = ()
    """The free text between it and the next step."""


@dataclass(frozen=True)
class Order:
    """The steps that were read from an order."""

    steps: tuple[Instruction, ...]
    notes: tuple[str, ...] = ()
    """The free text before the first step."""
    warnings: tuple[str, ...] = ()
    written_for: str | None = None
    """The state that a saved order starts from, in the words of `situation`."""
    isolates: tuple[str, ...] = ()
    """The components that it is meant to isolate for work."""
    repaired: tuple[str, ...] = ()
    """The components that are healthy again before a way back starts."""
    way_back: "Order | None" = None


class Objection(Message):
    """Why a step is refused."""

    rule: str
    harm: str
    """It completes 'that would ...', as in 'overload G2 by 40 kW'."""
    components: tuple[str, ...] = ()


class VerifiedStep(Instruction):
    """A step with its verdict."""

    ok: bool
    objections: tuple[Objection, ...] = ()
    """The gravest first."""
    starts: tuple[str, ...] = ()
    stops: tuple[str, ...] = ()
    """The loads and machines that start and stop with it."""
    checks: tuple[str, ...] = ()
    """What to make sure of before the step."""


class Verification(Printed):
    """The verdict on an order, and the plant as the order leaves it."""

    plant: str
    safe: bool
    """No step is refused and no danger is left, here or on the way back."""
    steps: tuple[VerifiedStep, ...]
    judged_from: str
    """The state before the first step, in words."""
    isolated: bool | None = None
    """Whether it isolates what it says that it does. None if it names nothing."""
    notes: tuple[str, ...] = ()
    met: tuple[str, ...] = ()
    lost: tuple[str, ...] = ()
    dropped: tuple[str, ...] = ()
    """The priorities that a step takes away, for a while or for good."""
    off_normal: dict[str, str] = {}
    """The switches that are not known to end in their normal position, each with on, off or unknown."""
    limits: dict[str, float] = {}
    borrowed: dict[str, float] = {}
    """The priorities that end on borrowed time, each with the seconds then left."""
    dangers: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    way_back: "Verification | None" = None
