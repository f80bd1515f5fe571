"""The event log: what changed, in sentences, with who acknowledged it."""

import time
from collections.abc import Iterable, Iterator, Sequence
from typing import Literal, TypeAlias

from lineup_daemon.state.tracker import Change
from lineup_models.documents.messages import Event
from lineup_models.plant.model import ELECTRICAL, Plant
from lineup_models.text import listed

Severity: TypeAlias = Literal["info", "warning", "alarm"]
_KEPT = 200
_MOST_ALIKE = 8
_HEALTH: dict[str, tuple[Severity, str]] = {
    "failed": ("alarm", "failed"),
    "faulted": ("alarm", "faulted"),
    "unknown": ("warning", "health unknown"),
    "ok": ("info", "healthy again"),
}
_POSITIONS = dict.fromkeys(ELECTRICAL, ("closed", "opened")) | {
    "fuse": ("fitted", "blown or drawn"),
    "valve": ("opened", "closed"),
    "starter": ("switched on", "switched off"),
}


def happenings(plant: Plant, change: Change) -> Iterator[tuple[Severity, str]]:
    """What a change of belief amounts to, each as the end of a sentence about the component."""
    name, old, new = change
    if new.chattering != old.chattering:
        yield (
            ("warning", "signal chatters, so its cautious value is held")
            if new.chattering
            else ("info", "signal is steady again")
        )
    why = f", {new.doubt}" if new.doubt and new.doubt != old.doubt else ""
    if new.health != old.health:
        severity, words = _HEALTH[new.health]
        yield severity, words + why
        why = ""
    if new.fault and new.fault != old.fault:
        yield "warning", "its fault is a short circuit" if new.fault == "short" else "its fault is a leak"
    if new.tripped != old.tripped:
        yield ("alarm", "tripped") if new.tripped else ("info", "trip reset")
    if new.inhibited != old.inhibited:
        yield ("alarm", "emergency shutdown") if new.inhibited else ("info", "emergency shutdown withdrawn")
    if new.trip_cause and new.trip_cause != old.trip_cause:
        yield "warning", f"the cause of its trip is {new.trip_cause.replace('_', ' ')}"
    if new.position == "unknown" != old.position:
        yield "warning", "position unknown" + why
        why = ""
    elif new.position != old.position and not (new.tripped and not old.tripped):
        on, off = _POSITIONS[plant.components[name].switch or "starter"]
        if new.opened_unasked and not old.opened_unasked:
            yield "warning", f"{off} unasked"
        else:
            yield "info", on if new.position == "on" else off
    if why:
        yield "warning", "in doubt" + why
    if new.fault_passed and not old.fault_passed:
        yield "warning", "its fault indicator saw a fault"
    if new.limit is not None and old.limit is None:
        yield "info", f"limit reported, {new.limit:g}"
    if new.locked != old.locked:
        yield "info", "locked" if new.locked else "no longer locked"
    if new.running != old.running and new.running is not None and (old.running is not None or old.reported):
        yield "info", "reported running" if new.running else "reported stopped"


class EventLog:
    """The latest events."""

    def __init__(self, events: Iterable[Event] = ()) -> None:
        self.events = {event.id: event for event in sorted(events, key=lambda event: event.id)}
        self.unsaved: set[int] = set()
        self.unshown = True
        self._last = max(self.events, default=0)

    def add(self, severity: Severity, text: str, component: str | None = None) -> None:
        self._last += 1
        self._put(Event(id=self._last, ts=time.time(), severity=severity, text=text, component=component))
        if len(self.events) > _KEPT:
            # An alarm that nobody has seen is the last to go, but the newest events always stay.
            older = list(self.events.values())[: _KEPT * 3 // 4]
            gone = next((old for old in older if old.acknowledged_by or old.severity != "alarm"), older[0])
            del self.events[gone.id]
            self.unsaved.add(gone.id)

    def add_changes(self, plant: Plant, changes: Sequence[Change]) -> None:
        """Many alike, as when a gateway dies, make one event."""
        alike: dict[tuple[Severity, str], list[tuple[str, str]]] = {}
        for change in changes:
            for severity, words in happenings(plant, change):
                alike.setdefault((severity, words.partition(",")[0]), []).append((change.name, words))
        for (severity, gist), found in alike.items():
            if len(found) > _MOST_ALIKE:
                self.add(severity, f"{listed([name for name, _ in found], _MOST_ALIKE)}: {gist}")
            else:
                for name, words in found:
                    self.add(severity, f"{plant.title(name)}: {words}", name)

    def acknowledge(self, ids: Iterable[int], operator: str) -> list[int]:
        """Returns those that are still in the log and were not acknowledged before."""
        fresh = [i for i in dict.fromkeys(ids) if i in self.events and not self.events[i].acknowledged_by]
        for i in fresh:
            self._put(self.events[i].model_copy(update={"acknowledged_by": operator}))
        return fresh

    def _put(self, event: Event) -> None:
        self.events[event.id] = event
        self.unsaved.add(event.id)
        self.unshown = True
