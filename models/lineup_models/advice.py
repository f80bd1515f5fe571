"""The advice document: what `advise --json` prints and the daemon publishes."""

from typing import Literal, TypeAlias

from lineup_models.fields import Message, Position

Policy: TypeAlias = Literal["fewest", "ranked"]


class Step(Message):
    component: str
    to: Position
    text: str
    reason: str
    temporary: bool = False
    """A later step undoes this one."""
    starts: tuple[str, ...] = ()
    """The elements that start with this step."""
    interrupts: tuple[str, ...] = ()
    """The loads that stop with this step and run again after a later one."""
    sheds: tuple[str, ...] = ()
    """The loads that stop with this step and stay stopped."""


class Loss(Message):
    """Why a priority stays lost."""

    cause: Literal[
        "failure", "fault", "lock", "no_start", "rating", "interlock", "radial", "policy", "unresolved"
    ]
    text: str
    components: tuple[str, ...] = ()


class Advice(Message):
    seq: int = 0
    status: Literal["hold", "reconfigure", "no_configuration"]
    met: tuple[str, ...]
    lost: tuple[str, ...]
    switching_vector: dict[str, Position]
    steps: tuple[Step, ...]
    plant: str
    policy: Policy
    proven_best: bool
    """False when the search ended before it could rule out a better plan. The plan is safe either way."""
    met_now: tuple[str, ...] = ()
    """The priorities that are met before any step."""
    stopped: tuple[str, ...] = ()
    """The healthy elements that are on, run in the normal line-up or were put on, and do not run now."""
    why_lost: dict[str, Loss] = {}
    relies_on_unknown: tuple[str, ...] = ()
    assumed: tuple[str, ...] = ()
    """Never reported, so taken as healthy and in the normal position."""
    warnings: tuple[str, ...] = ()
    behind: bool = False
    """The plant changed while this was worked out, and newer advice follows."""
    ts: float | None = None
    """When the daemon issued it, in Unix seconds."""
