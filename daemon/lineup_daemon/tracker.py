"""Folds reports into what the daemon believes of each component, and into the plant's state."""

import time
from collections.abc import Callable, Iterable, Mapping, Set
from dataclasses import replace
from typing import Any, NamedTuple

from lineup_daemon.belief import HAND, NATIVE, TRIP, Belief, Record, believe, said
from lineup_daemon.dead_band import banded_charge, banded_load
from lineup_daemon.ingest.caution import UNKNOWN, is_bad_news
from lineup_daemon.ingest.chatter import ChatterFilter
from lineup_daemon.ingest.signal import SKEW, YEAR, Signal, Verdict
from lineup_daemon.settings import Settings
from lineup_models.plant import Plant
from lineup_models.reports import MEASURED, Unreadable
from lineup_models.telemetry import PlantState, Report

_EPOCH = time.time() - time.monotonic()
_KEYS = Belief._fields[: Belief._fields.index("charge") + 1]
_STARTS = (("position", "on"), ("running", True))
# A report cannot take back what it has said, so these are the parts of the state to take a component out of.
_HOLDERS = {
    "running": ("seen_running", "seen_stopped"),
    "fault_passed": ("fault_passed", "fault_not_passed"),
    "load": ("loads",),
    "limit": ("limits",),
    "charge": ("charges",),
}


def steady_time() -> float:
    """Unix seconds that do not jump when this machine's clock is set."""
    return _EPOCH + time.monotonic()


class Reading(NamedTuple):
    """What one message says of one component."""

    name: str
    values: Mapping[str, Any]
    """By key. A value may be `Unreadable`."""
    ts: float | None
    origin: str = NATIVE
    route: str = ""


class Change(NamedTuple):
    name: str
    old: Belief
    new: Belief


class Tracker:
    """Reports touch records at once. `commit` turns all since the last one into one change of state."""

    def __init__(
        self,
        plant: Plant,
        settings: Settings,
        records: Mapping[str, Record] | None = None,
        clock: Callable[[], float] = steady_time,
    ) -> None:
        self.plant, self.clock = plant, clock
        self.state = PlantState()
        # Records of components that a changed plant lacks are kept, in case the change is undone.
        self.records = {name: Record() for name in plant.components} | dict(records or {})
        self.beliefs = {name: believe(part, Record(), {}, None) for name, part in plant.components.items()}
        self.machines: Set[str] = frozenset()
        self.asked_off: Set[str] = frozenset()
        """The switches that the advice wants off."""
        self.unsaved: set[str] = set()
        self.measured = False
        """A measured figure or a count has changed since the owner last cleared this."""
        self._began, self._band = clock(), settings.dead_band
        self._chatter = ChatterFilter(settings.chatter)
        self._digests: Mapping[tuple[str, str, str], str] = {}
        self._max_ages = {name: part.max_age for name, part in plant.components.items() if part.max_age}
        self._lost: dict[str, set[str]] = {}
        self._restarted: set[str] = set()
        self._latest: float | None = None
        self._touched = set(plant.components)
        for name, record in self.records.items():
            record.silent &= name in self._max_ages
            # With the clock set back, nobody can tell for how long it has been silent.
            if name in self._max_ages and record.heard is not None and record.heard > self._began + SKEW:
                record.silent = True
        self.tick()

    def adopt(self, digests: Mapping[tuple[str, str, str], str]) -> list[str]:
        """Fits the records to the signals that the settings now describe. Names any bad news that goes."""
        self._digests, dropped = digests, []
        for name in self.plant.components:
            for key, signals in self.records[name].signals.items():
                for origin, signal in list(signals.items()):
                    digest, value = digests.get((name, key, origin)), signal.believed(key)
                    if origin in (NATIVE, HAND, TRIP) or signal.meaning == digest:
                        continue
                    self._touch(name)
                    if digest:
                        signals[origin] = Signal(value, doubt=f"{origin} is mapped anew", meaning=digest)
                        continue
                    del signals[origin]
                    if key == "position" or is_bad_news(key, value):
                        dropped.append(f"{name}: {origin} is no longer mapped; it had {key} {said(value)}")
        return dropped

    def has(self, name: str, key: str, origin: str) -> bool:
        return origin in self.records[name].signals.get(key, ())

    def report(self, reading: Reading, retained: bool = False) -> bool:
        """Says whether it came late with another value. `retained` is for any report that may be old."""
        name, values, ts, origin, route = reading
        record, now = self.records[name], self.clock()
        if origin == NATIVE:
            values = _with_implied(values, record)
        late, alive = False, not values and (not retained or record.heard is None)
        for key, value in values.items():
            signals = record.signals.setdefault(key, {})
            signal = signals.get(origin)
            if signal is None:
                signal = signals[origin] = Signal(meaning=self._digests.get((name, key, origin), ""))
            if isinstance(value, Unreadable):
                if not signal.doubt:
                    self._touch(name)
                signal.distrust(f"no good {key} from {origin}: {value.cause}", ts, now, retained)
                continue
            old, standing = signal.value, (signal.doubt, signal.rival, signal.overruled)
            sent = signal.last.get(route)
            verdict = signal.take(key, (ts, value), route, now, retained)
            alive |= verdict == "newer" or (verdict == "same" and not retained)
            if verdict == "newer" and (value != old or value != UNKNOWN):
                signal.overruled = False
                self._follow(reading, key, old, value, retained)
            elif verdict == "unsure" and value != old:
                signal.overruled = False
                late = not retained
            if signal.value != old or standing != (signal.doubt, signal.rival, signal.overruled):
                self._touched.add(name)
                self.measured |= key in MEASURED
            if _is_worth_saving(key, value, sent, verdict):
                self.unsaved.add(name)
        if alive:
            self._hear(name, ts, now, retained)
            if ts is not None and not retained:
                self._latest = ts
        return late

    def _follow(self, reading: Reading, key: str, old: Any, value: Any, retained: bool) -> None:
        """What the newest report of a signal means for the others, and for the component's history."""
        name, record = reading.name, self.records[reading.name]
        signals = record.signals[key]
        if len(signals) > 1:
            mended = value != old and old != UNKNOWN and not is_bad_news(key, value)
            for origin in signals.keys() & {HAND, TRIP}:
                if value == signals[origin].value or (mended and not (retained and reading.ts is None)):
                    del signals[origin]
                    self._touch(name)
        if (key, value) == ("position", "on") and old == "off" and "running" not in reading.values:
            self._outdate_stop(name)
        if (key, value) in _STARTS:
            self._restart(name, reading.ts, retained)
        if value == old or key in MEASURED:
            return
        if old is not None:
            self._chatter.changed(name, key, old, value, self.clock())
        if key == "position":
            self._move(name, value, retained, unasked=name not in self.asked_off)
            if value == "on" and old is not None and "tripped" not in reading.values:
                self._outdate(name, "tripped")
        elif key == "tripped" and value and "position" not in reading.values:
            self._overrule(name, "position", "off", TRIP)
            self._move(name, "off", retained, unasked=False)

    def _move(self, name: str, position: Any, retained: bool, unasked: bool) -> None:
        record = self.records[name]
        before = record.position or (None if retained else self.plant.components[name].normally)
        if position != UNKNOWN:
            record.position = position
            if before not in (None, position):
                record.switchings += 1
                record.opened_unasked = unasked and position == "off"
                self.measured = True

    def _outdate_stop(self, name: str) -> None:
        if name in self.machines and self.records[name].value("running") is False:
            self._outdate(name, "running")

    def _restart(self, name: str, ts: float | None, retained: bool) -> None:
        """Only what was sent after a machine stopped can say that it runs again."""
        stopped, running = self.records[name].stopped, self.state.running
        if name not in self.machines or (running is not None and name in running):
            return
        if stopped is None or (ts > stopped if ts is not None and ts > 30 * YEAR else not retained):
            self._restarted.add(name)
            self._touched.add(name)

    def _hear(self, name: str, ts: float | None, now: float, retained: bool) -> None:
        record = self.records[name]
        # A retained report is as old as its time says, unless that is no time of day at all.
        dated = ts is not None and ts > 30 * YEAR
        if retained and not dated and (record.heard is not None or record.silent):
            return
        when = min(ts, now) if retained and dated and ts is not None else now
        if record.heard is None:
            self._touch(name)
        record.heard = when if record.heard is None or record.heard > now else max(when, record.heard)
        if name in self._max_ages and (now - record.heard > self._max_ages[name]) != record.silent:
            record.silent = not record.silent
            self._touch(name)

    def report_by_hand(self, name: str, values: Mapping[str, Any]) -> None:
        """An operator's word stands above every signal so far, and on health above a dead source."""
        for key, value in _with_implied(values, self.records[name]).items():
            self._overrule(name, key, value, HAND)
            self._chatter.release(name, key)
            self.measured |= key in MEASURED
            if key == "position":
                self._move(name, value, False, unasked=False)
            if (key, value) == ("position", "on") and "running" not in values:
                self._outdate_stop(name)
            if (key, value) in _STARTS:
                self._restart(name, None, False)
        if "health" in values:
            self._lost.pop(name, None)
            for key in ("running", "locked", "tripped"):
                if self.records[name].value(key) == UNKNOWN:
                    self._outdate(name, key)
        self._hear(name, None, self.clock(), False)

    def _overrule(self, name: str, key: str, value: Any, origin: str) -> None:
        self._outdate(name, key)
        self.records[name].signals.setdefault(key, {})[origin] = Signal(value, arrived=self.clock())
        self._touch(name)

    def _outdate(self, name: str, key: str) -> None:
        signals = self.records[name].signals.get(key, {})
        for origin, signal in list(signals.items()):
            signal.overruled = True
            if origin in (HAND, TRIP):
                del signals[origin]
            self._touch(name)

    def forget_reading(self, name: str) -> None:
        """The wear parameter was measured on what a service has replaced."""
        self._outdate(name, "parameter")

    def tag(self, name: str, tag: str | None) -> None:
        """A tag is kept apart from the reported lock, so that no sensor can clear it."""
        self.records[name].tag = tag
        self._touch(name)

    def distrust(self, name: str, cause: str, origin: str | None = None) -> None:
        """The component's signals of that origin, or all, count as bad until each is reported again."""
        for signals in self.records[name].signals.values():
            for own, signal in signals.items():
                if own == origin or (origin is None and own not in (HAND, TRIP)):
                    if signal.doubt != cause:
                        self._touch(name)
                    signal.distrust(cause, None, self.clock())

    def lose(self, source: str, names: Iterable[str]) -> None:
        """No report of these components can come from the source until it is regained."""
        for name in names:
            if source not in self._lost.setdefault(name, set()):
                self._lost[name].add(source)
                self._touched.add(name)

    def regain(self, source: str, names: Iterable[str]) -> None:
        for name in names:
            self._lost.get(name, set()).discard(source)
            self._touched.add(name)

    def tick(self) -> None:
        """Notices what time alone changes."""
        now = self.clock()
        self._touched |= self._chatter.calmed(now)
        for name, max_age in self._max_ages.items():
            record = self.records[name]
            if not record.silent and now - (self._began if record.heard is None else record.heard) > max_age:
                record.silent = True
                self._touch(name)

    def _touch(self, name: str) -> None:
        self._touched.add(name)
        self.unsaved.add(name)

    def commit(self) -> list[Change]:
        """Brings `state` up to date, but for what runs: the owner settles it and calls `settled`."""
        if not self._touched:
            return []
        changes = self._changes()
        ended = [name for name, old, new in changes if old.tripped and not new.tripped]
        if ended and not any(belief.tripped for belief in self.beliefs.values()):
            # An indicator that saw this fault says nothing of the next.
            for name in self.state.fault_passed:
                self._outdate(name, "fault_passed")
            changes += self._changes()
        # A starter that still reads on does not outweigh a shaft that is reported to stand.
        self._restarted = {name for name in self._restarted if self.beliefs[name].running is not False}
        if changes or self._restarted:
            self.state = self._changed_state(changes)
        self._restarted.clear()
        return changes

    def _changes(self) -> list[Change]:
        changes = []
        for name in sorted(self._touched):
            old, new = self.beliefs[name], self._believe(name)
            if old != new:
                self.beliefs[name] = new
                self.unsaved.add(name)
                changes.append(Change(name, old, new))
        self._touched.clear()
        return changes

    def _believe(self, name: str) -> Belief:
        component, record = self.plant.components[name], self.records[name]
        unwatched = None
        if record.silent:
            unwatched = f"silent for more than {component.max_age:g} s"
        elif self._lost.get(name):
            unwatched = f"no good value from {min(self._lost[name])}"
        belief = believe(component, record, self._chatter.held.get(name, {}), unwatched)
        if name not in self.plant.elements:
            return belief._replace(running=None)
        if record.signals.keys().isdisjoint(MEASURED):
            return belief
        charge = record.figure("charge")
        return belief._replace(
            load=self._load(name, watched=not unwatched),
            limit=record.figure("limit"),
            charge=None if charge is None else banded_charge(charge, self.beliefs[name].charge),
        )

    def _load(self, name: str, watched: bool) -> float | None:
        record, running = self.records[name], self.state.running
        measured, demand = record.figure("load"), max(self.plant.elements[name].demand.values(), default=0)
        if measured is None:
            return None
        current = watched and not record.doubted("load") and (running is None or name in running)
        if measured < demand and not current:
            return None
        return banded_load(measured, self.beliefs[name].load, demand, self._band)

    def _changed_state(self, changes: Iterable[Change]) -> PlantState:
        reports, unset = {}, dict[str, set[str]]()
        unasked = set(self.state.opened_unasked)
        for name, old, new in changes:
            values: dict[str, Any] = {
                key: now for key, was, now in zip(_KEYS, old, new, strict=False) if was != now
            }
            if values.get("tripped") or (name in self._restarted and new.position):
                values["position"] = new.position
            reports[name] = Report.model_construct(**values)
            holders = [part for key, value in values.items() if value is None for part in _HOLDERS[key]]
            for part in holders if new.reported else [*holders, "reported"]:
                unset.setdefault(part, set()).add(name)
            (unasked.add if new.opened_unasked else unasked.discard)(name)
        state = self.state.updated(self.plant, reports)
        parts: dict[str, Any] = {part: _without(getattr(state, part), names) for part, names in unset.items()}
        restarted = self.state.restarted | self._restarted
        return replace(state, opened_unasked=frozenset(unasked), restarted=restarted, **parts)

    def settled(self, state: PlantState) -> None:
        """Takes the state once it has settled. What was said of an element before it stopped is over."""
        before, self.state = self.state.running, state
        latest, self._latest = self._latest, None
        if before is None or state.running is None or before is state.running:
            return
        now = self.clock()
        for name in before ^ state.running:
            record = self.records[name]
            if name in before and name in self.machines:
                # The report that stopped it tells when, by a clock that its sender is likely to share.
                record.stopped = now if latest is None or latest < 30 * YEAR else min(latest, now)
                self.unsaved.add(name)
            if name in before and record.value("running") is True:
                self._outdate(name, "running")
            if name in before or self.beliefs[name].load is None:
                self._outdate(name, "load")

    def exact_loads(self) -> dict[str, float]:
        """The measured loads of the state, without their dead band."""
        return {name: self.records[name].figure("load") or 0 for name, _ in self.state.loads}

    def hold_loads(self, loads: Mapping[str, float]) -> None:
        for name, load in loads.items():
            self.beliefs[name] = self.beliefs[name]._replace(load=load)
        self.state = replace(self.state, loads=frozenset(loads.items()))


def _with_implied(values: Mapping[str, Any], record: Record) -> Mapping[str, Any]:
    """In a report, a trip says that the switch is off, and on says that its trip is over."""
    if values.get("tripped") is True:
        return {"position": "off", **values}
    if values.get("position") == "on" and NATIVE in record.signals.get("tripped", ()):
        return {"tripped": False, **values}
    return values


def _is_worth_saving(key: str, value: Any, before: tuple[Any, Any] | None, verdict: Verdict) -> bool:
    """A time alone can wait for the next save of everything, unless it dates bad news."""
    if key in MEASURED and key != "parameter":
        return False
    return before is None or before[1] != value or (verdict == "newer" and is_bad_news(key, value))


def _without(part: frozenset[Any], names: Set[str]) -> frozenset[Any]:
    return frozenset(item for item in part if (item if isinstance(item, str) else item[0]) not in names)
