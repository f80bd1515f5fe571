"""Folds reports into what the daemon believes of each component, and into the plant's state."""

import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from lineup_daemon.ingest.chatter import ChatterFilter
from lineup_daemon.ingest.ordering import SKEW, YEAR, Stamp
from lineup_daemon.settings import Chatter
from lineup_models.fields import Position
from lineup_models.plant import Plant
from lineup_models.telemetry import Health, PlantState

_EPOCH = time.time() - time.monotonic()


def steady_time() -> float:
    """Unix seconds that do not jump when this machine's clock is set."""
    return _EPOCH + time.monotonic()


class Reading(NamedTuple):
    name: str
    values: Mapping[str, Any]
    """The keys that the report has."""
    ts: float | None


@dataclass(slots=True)
class Record:
    """All that has been said of one component. The journal keeps it."""

    values: dict[str, Any] = field(default_factory=dict)
    stamps: dict[str, Stamp] = field(default_factory=dict)
    sources: dict[str, str] = field(default_factory=dict)
    """By key, the Sparkplug metric that it last came from."""
    heard: float | None = None
    tag: str | None = None
    hours: float = 0
    switchings: int = 0


class Belief(NamedTuple):
    health: Health
    position: Position | None
    locked: bool = False
    running: bool | None = None
    reported: bool = False
    chattering: bool = False
    doubt: str | None = None
    """Why its health is unknown, where no report says so."""


class Change(NamedTuple):
    name: str
    old: Belief
    new: Belief


class Tracker:
    """Reports touch records at once. `commit` turns all since the last one into one change of state."""

    def __init__(
        self,
        plant: Plant,
        chatter: Chatter | None,
        records: Mapping[str, Record] | None = None,
        clock: Callable[[], float] = steady_time,
    ) -> None:
        self.plant = plant
        self.state = PlantState()
        # Records of components that a changed plant lacks are kept, in case the change is undone.
        self.records = {name: Record() for name in plant.components} | dict(records or {})
        self.beliefs = {
            name: Belief("ok", component.normally if component.switch else None)
            for name, component in plant.components.items()
        }
        self.unsaved: set[str] = set()
        self.measured = False
        """A wear parameter or a count has changed since the owner last cleared this."""
        self._clock, self._began = clock, clock()
        self._chatter = ChatterFilter(chatter)
        self._max_ages = {name: part.max_age for name, part in plant.components.items() if part.max_age}
        self._silent: set[str] = set()
        self._doubts: dict[str, set[str]] = {}
        self._doubts_due: dict[tuple[str, str], float] = {}
        self._touched = set(plant.components)
        self.tick()

    def report(self, reading: Reading, retained: bool = False) -> str | None:
        """Takes the keys that are not late. Returns those that were and would have changed something."""
        name, values, ts = reading
        record, now = self.records[name], self._clock()
        refused, alive = [], not values
        for key, value in values.items():
            if ts is not None:
                if (stamp := record.stamps.get(key)) and stamp.repeats(ts, value):
                    alive = True
                    continue
                if stamp and self._is_late(stamp, ts, now, retained):
                    if value != record.values.get(key):
                        refused.append(f"{key} {str(value).lower()}")
                    continue
                record.stamps[key] = stamp.followed_by(ts, now, value) if stamp else Stamp(ts, now, value)
            alive = True
            self._set(name, key, value, now, retained)
        if alive:
            # A retained report is as old as its time says, unless that is no time of day at all.
            self._hear(name, min(ts, now) if retained and ts is not None and ts > 30 * YEAR else now, now)
        return ", ".join(refused) or None

    @staticmethod
    def _is_late(stamp: Stamp, ts: float, now: float, retained: bool) -> bool:
        if not retained:
            return stamp.outdates(ts, now)
        return ts < stamp.ts and not (stamp.was_ahead(ts, now) and ts > stamp.arrived - SKEW)

    def _set(self, name: str, key: str, value: Any, now: float, retained: bool) -> None:
        record = self.records[name]
        if (old := record.values.get(key)) == value:
            return
        record.values[key] = value
        if key == "parameter":
            self.measured = True
            self.unsaved.add(name)
            return
        if key == "position" and (old or (not retained and value != self.beliefs[name].position)):
            record.switchings += 1
            self.measured = True
        if old is not None:
            self._chatter.changed(name, key, old, value, now)
        self._touch(name)

    def _hear(self, name: str, when: float, now: float) -> None:
        record = self.records[name]
        if record.heard is None:
            self._touch(name)
        record.heard = when if record.heard is None else max(when, min(record.heard, now))
        if (max_age := self._max_ages.get(name)) and (now - record.heard > max_age) != (name in self._silent):
            self._silent ^= {name}
            self._touch(name)

    def report_by_hand(self, name: str, values: Mapping[str, Any]) -> None:
        """An operator's word stands above a chattering signal, and on health above a dead source."""
        self.report(Reading(name, values, None))
        for key in values:
            self._chatter.release(name, key)
        if "health" in values:
            self._doubts.pop(name, None)
        self._touch(name)

    def tag(self, name: str, tag: str | None) -> None:
        """A tag is kept apart from the reported lock, so that no sensor can clear it."""
        self.records[name].tag = tag
        self._touch(name)

    def comes_from(self, name: str, key: str, source: str) -> None:
        sources = self.records[name].sources
        if (former := sources.get(key)) != source:
            sources[key] = source
            self.unsaved.add(name)
            if former:
                self.trust(name, former)

    def doubt(self, name: str, source: str, grace: float = 0) -> None:
        """A source of reports on the component is gone; or will be, unless trusted within `grace` seconds."""
        if grace:
            self._doubts_due.setdefault((name, source), self._clock() + grace)
        else:
            self._doubts.setdefault(name, set()).add(source)
            self._touched.add(name)

    def trust(self, name: str, source: str) -> None:
        self._doubts_due.pop((name, source), None)
        if source in self._doubts.get(name, ()):
            self._doubts[name].remove(source)
            self._touched.add(name)

    def tick(self) -> None:
        """Notices what time alone changes."""
        now = self._clock()
        self._touched |= self._chatter.calmed(now)
        for name, max_age in self._max_ages.items():
            heard = self.records[name].heard
            if now - (self._began if heard is None else heard) > max_age and name not in self._silent:
                self._silent.add(name)
                self._touched.add(name)
        for name, source in [doubt for doubt, due in self._doubts_due.items() if due <= now]:
            del self._doubts_due[name, source]
            self.doubt(name, source)

    def _touch(self, name: str) -> None:
        self._touched.add(name)
        self.unsaved.add(name)

    def commit(self) -> list[Change]:
        """Brings `state` up to date, all but `state.running`: the owner settles that."""
        if not self._touched:
            return []
        changes = []
        flips: dict[str, set[str]] = {}
        for name in sorted(self._touched):
            old, new = self.beliefs[name], self._believe(name)
            if old != new:
                self.beliefs[name] = new
                changes.append(Change(name, old, new))
                for member in self._memberships(name, old) ^ self._memberships(name, new):
                    flips.setdefault(member, set()).add(name)
        self._touched.clear()
        if flips:
            sets = {member: getattr(self.state, member) ^ names for member, names in flips.items()}
            self.state = replace(self.state, **sets)
        return changes

    def _believe(self, name: str) -> Belief:
        component, record = self.plant.components[name], self.records[name]
        held = self._chatter.held.get(name, {})
        values = record.values | held
        doubt = None
        if name in self._silent:
            doubt = f"silent for more than {component.max_age:g} s"
        elif sources := self._doubts.get(name):
            doubt = f"no good value from {min(sources)}"
        running = values.get("running") if name in self.plant.elements else None
        if doubt and running:
            running = None
        if "position" in held:
            doubt = doubt or "its position keeps changing"
        # Silence does not mend anything: what was last known to be failed or stopped stays so.
        health = values.get("health", "ok")
        return Belief(
            "unknown" if doubt and health == "ok" else health,
            values.get("position", component.normally) if component.switch else None,
            bool(values.get("locked") or record.tag),
            running,
            record.heard is not None or record.tag is not None or doubt is not None,
            bool(held),
            doubt if health == "ok" else None,
        )

    def _memberships(self, name: str, belief: Belief) -> set[str]:
        """The sets of `PlantState` that the component is in."""
        member = {
            belief.health: belief.health != "ok",
            "moved": belief.position not in (None, self.plant.components[name].normally),
            "locked": belief.locked,
            "seen_running": belief.running is True,
            "seen_stopped": belief.running is False,
            "reported": belief.reported,
        }
        return {key for key, belongs in member.items() if belongs}
