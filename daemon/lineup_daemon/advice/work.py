"""Planned work: the way back to normal, an isolation, a change of mode or a written order."""

from collections.abc import Iterable, Set
from typing import NamedTuple

from lineup_daemon.state.tracker import Change
from lineup_models.documents.advice import Step
from lineup_models.plant.model import Plant
from lineup_models.text import listed


class WrittenStep(NamedTuple):
    """A step of a person's order, with the notes that go with it as its reason and checks."""

    step: Step
    check_only: bool
    racking: bool = False


class Followed(NamedTuple):
    """What is left of a written order that stands in place of the daemon's own."""

    title: str
    steps: tuple[WrittenStep, ...]
    may_stop: tuple[str, ...]
    """The loads and machines that it was going to stop when it was taken up."""
    warnings: tuple[str, ...] = ()
    closing: tuple[str, ...] = ()
    """The checks and notes after its last move."""


class Work(NamedTuple):
    """What the advice is asked for. By default that is the priorities alone."""

    restore: bool = False
    isolate: tuple[str, ...] = ()
    to_mode: str | None = None
    followed: Followed | None = None
    """With this, the others say what that order is for."""

    @property
    def title(self) -> str:
        if self.followed:
            return f"the written order {self.followed.title}"
        if self.to_mode:
            return f"the change to the mode {self.to_mode}"
        return "the way back to normal" if self.restore else f"the isolation of {listed(self.isolate)}"

    @property
    def ends_with_its_order(self) -> bool:
        return self.restore or self.to_mode is not None or self.followed is not None

    def goes_on_in(self, mode: str) -> bool:
        """Whether it still means the same once the plant is in that mode."""
        return self.to_mode == mode or (bool(self.isolate) and not self.followed)

    def fits(self, plant: Plant) -> bool:
        """Whether a changed plant still has all that it names."""
        steps = [each.step for each in self.followed.steps] if self.followed else []
        return (
            plant.components.keys() >= set(self.isolate)
            and self.to_mode in (None, *plant.modes)
            and all(x.component in (plant.switches if x.limit is None else plant.elements) for x in steps)
        )


NO_WORK = Work()


def casualty_among(changes: Iterable[Change], work: Work, ran: Set[str], asked_off: Set[str]) -> str | None:
    """The first component whose change is a casualty, rather than a step of the work or its effect."""
    for name, old, new in changes:
        broke = new.health != old.health and new.health in ("failed", "faulted")
        opened = new.opened_unasked and not old.opened_unasked
        stalled = new.running is False and old.running is not False and name in ran and not asked_off
        if name in work.isolate and name not in ran and new.health != "faulted" and not new.inhibited:
            continue  # It is out of service already, and whoever works on it may say so.
        if broke or opened or stalled or new.tripped > old.tripped or new.inhibited > old.inhibited:
            return name
    return None
