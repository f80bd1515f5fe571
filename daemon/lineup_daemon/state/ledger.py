"""Enters reports into the components' records, with what each means for the other signals."""

import time
import uuid
from collections.abc import Callable, Collection, Iterable, Mapping, Set
from typing import Any, NamedTuple

from lineup_daemon.ingest.caution import UNKNOWN, is_bad_news
from lineup_daemon.ingest.chatter import ChatterFilter
from lineup_daemon.ingest.decoding import Decoders
from lineup_daemon.ingest.signal import SKEW, Signal, is_time_of_day
from lineup_daemon.settings import Settings
from lineup_daemon.state.permits import Permits
from lineup_daemon.state.record import HAND, MODE, NATIVE, TRIP, Record, StepFailure, of_zone
from lineup_models.documents.messages import Permit
from lineup_models.documents.telemetry import PlantState
from lineup_models.plant.model import Plant
from lineup_models.reading.reports import MEASURED, Unreadable, said

_EPOCH = time.time() - time.monotonic()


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


class Ledger:
    """The half of the tracker that takes reports in. It notes whose beliefs must be worked out again."""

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
        self.records = {name: Record() for name in (*plant.components, MODE)} | dict(records or {})
        self.permits = Permits()
        self.permits_on: Mapping[str, list[Permit]] = {}
        """By switch, the permits that have a tag on it."""
        self.machines: Set[str] = frozenset()
        self.asked_off: Set[str] = frozenset()
        """The switches that the advice wants off."""
        self.unsaved: set[str] = set()
        self.measured = False
        """A measured figure or a count has changed since the owner last cleared this."""
        self._began = clock()
        self._chatter = ChatterFilter(settings.chatter)
        self._digests: Mapping[str, Mapping[tuple[str, str], str]] = {}
        self._expected: Mapping[str, Collection[tuple[str, str]]] = {}
        self._max_ages = {name: part.max_age for name, part in plant.components.items() if part.max_age}
        self._touched = set(plant.components)
        self._restarted: set[str] = set()
        self._charged = {name: True for name in plant.elements if "charge" in self.records[name].signals}
        """The stores with a report of their charge, each with whether that is surely the newest."""
        self._latest: float | None = None
        """The latest time in the live reports since the last change of state."""
        self._gateways = {gateway.name for gateway in settings.gateways}
        for name, record in self.records.items():
            record.lost &= self._gateways
            record.tag_id = record.tag_id or record.tag  # Journals before version 3 have none.
            # With the clock set back, nobody can tell for how long it has been silent.
            set_back = record.heard is not None and record.heard > self._began + SKEW
            record.silent = name in self._max_ages and (record.silent or set_back)

    def adopt(self, decoders: Decoders) -> list[str]:
        """Fits the records to the signals that the settings now describe. Names any bad news that goes."""
        self._digests, self._expected = decoders.digests, decoders.named
        self.unsaved.update(name for name in self.plant.components if self.records[name].signals)
        return [
            f"{name}: {origin} is no longer mapped; it had {key} {said(value)}"
            for name in (*self.plant.components, MODE)
            for origin, key, value in self.records[name].remap(self._digests.get(name, {}))
        ]

    def has(self, name: str, key: str, origin: str) -> bool:
        return origin in self.records[name].signals.get(key, ())

    def awaits(self, name: str, key: str | None = None) -> bool:
        """Whether a signal that the settings name for the component, or for that key of it, never arrived."""
        record = self.records[name]
        return any(
            key in (None, own) and not record.has_value(own, origin) and not record.has_value(own, HAND)
            for own, origin in self._expected.get(name, ())
        )

    def report(self, reading: Reading, retained: bool = False) -> bool:
        """Says whether it came late with another value. `retained` is for any report that may be old."""
        name, values, ts, origin, route = reading
        record, now = self.records[name], self.clock()
        late, alive = False, not values
        for key, value in (_with_implied(values) if origin == NATIVE else values).items():
            signals = record.signals.setdefault(key, {})
            signal = signals.get(origin)
            if signal is None:
                signal = signals[origin] = Signal(meaning=self._digests.get(name, {}).get((key, origin), ""))
            old, standing, sent = signal.value, signal.standing, signal.last.get(route)
            if isinstance(value, Unreadable):
                signal.distrust(f"no good {key} from {origin}: {value.cause}", ts, now, retained)
            elif key == "fault_passed" and old is True and self.state.tripped and not signal.overruled:
                continue  # Indicators reset themselves with time, or when the voltage is back.
            else:
                verdict = signal.take(key, (ts, value), route, now, retained)
                alive |= verdict == "newer" or (verdict == "same" and not retained)
                late |= verdict == "unsure" and value != old and not retained
                if verdict == "newer":
                    self._follow(reading, key, old, value, retained)
                if key == "charge" and verdict in ("newer", "unsure"):
                    self._charged[name] = verdict == "newer" or self._charged.get(name, False)
                # A time alone can wait for the next save of everything, unless it dates bad news.
                news = sent is None or sent[1] != value or (verdict == "newer" and is_bad_news(key, value))
                if news and key not in ("load", "charge"):
                    self.unsaved.add(name)
            if signal.standing != standing:
                self._touched.add(name)
                self.measured |= key in MEASURED
        # A shutdown system knows nothing of whether a component's own instruments are alive.
        if alive and values.keys() != {"inhibited"}:
            self._hear(name, ts, now, retained)
        return late

    def _hear(self, name: str, ts: float | None, now: float, retained: bool) -> None:
        record = self.records[name]
        was_silent = record.silent or record.heard is None
        record.hear(ts, now, retained, self._max_ages.get(name))
        if was_silent or record.silent:
            self._touched.add(name)
        if ts is not None and not retained and (self._latest is None or ts > self._latest):
            self._latest = ts

    def _follow(self, reading: Reading, key: str, old: Any, value: Any, retained: bool) -> None:
        """What the newest report of a signal means for the other signals."""
        name, record = reading.name, self.records[reading.name]
        if len(record.signals[key]) > 1:
            # A sensor that merely comes back says nothing new of health.
            mended = value != old and (old != UNKNOWN or key == "position") and not is_bad_news(key, value)
            if record.end_stand_in(key, value, mended and not (retained and reading.ts is None)):
                self._touch(name)
        if old is not None and value != old and key not in MEASURED:
            self._chatter.changed(name, key, old, value, self.clock())
        self._draw_conclusions(reading, key, old, value, retained)

    def _draw_conclusions(self, reading: Reading, key: str, old: Any, value: Any, retained: bool) -> None:
        name, record = reading.name, self.records[reading.name]
        if (key, value) in (("position", "on"), ("running", True)) and name in self.machines:
            self._start(reading, was_off=old in ("off", False), retained=retained)
        if key == "load" and record.newly_limited:
            record.newly_limited = False
            self._touch(name)
        if key == "health" and value in ("ok", "failed"):  # The next fault may be of another kind.
            if reading.origin == HAND:
                record.outdate("fault")
            elif reading.origin == NATIVE:
                record.forget("fault", NATIVE)
        if value == old:
            return
        if (key, value) in (("tripped", False), ("position", "on")):  # And the next trip have another cause.
            record.outdate("trip_cause")
        if key == "limit":
            record.newly_limited = "load" not in reading.values
        elif key == "position" and value != UNKNOWN:
            asked = reading.origin == HAND or name in self.asked_off or record.failed_step == "off"
            explained = asked or reading.values.get("tripped") is True or self._has_stopped(name)
            self._move(name, value, retained, unasked=not explained)
            if value == "on" and old is not None and "tripped" not in reading.values:
                record.outdate("tripped")
        elif key == "tripped" and value and "position" not in reading.values:
            record.overrule("position", "off", TRIP, self.clock())
            self._move(name, "off", retained, unasked=False)

    def _has_stopped(self, name: str) -> bool:
        """Then it is no surprise that its switch drops out."""
        running = self.state.running
        idle = name in self.plant.elements and running is not None and name not in running
        return idle or self.records[name].value("health") in ("failed", "faulted")

    def _move(self, name: str, position: Any, retained: bool, unasked: bool) -> None:
        self.records[name].move(position, None if retained else self.plant.components[name].normally, unasked)
        self.measured = True

    def _start(self, reading: Reading, was_off: bool, retained: bool) -> None:
        """Only what was sent after a machine stopped can say that it runs again."""
        name, ts, record = reading.name, reading.ts, self.records[reading.name]
        if name in (self.state.running or ()):
            return
        if was_off and "running" not in reading.values:
            record.forget("running", HAND)  # An instrument will say when it runs, but a person may not.
        dated = ts is not None and is_time_of_day(ts)
        if was_off or record.stopped is None or ((ts or 0) > record.stopped if dated else not retained):
            self._restarted.add(name)
            self._touched.add(name)
        elif record.value("running") is True and name not in self.state.seen_running:
            record.outdate("running")

    def report_by_hand(self, name: str, values: Mapping[str, Any]) -> None:
        """An operator's word stands above every signal so far, and on health above a dead source."""
        record, now = self.records[name], self.clock()
        reading = Reading(name, _with_implied(values), None, HAND)
        for key, value in reading.values.items():
            record.overrule(key, value, HAND, now)
            self._chatter.release(name, key)
            self._draw_conclusions(reading, key, "off" if value == "on" else None, value, False)
        if "health" in values:
            record.lost.clear()
            for key in ("running", "locked", "tripped", "fault", "inhibited"):
                if record.value(key) == UNKNOWN:
                    record.outdate(key)
        if "charge" in values:
            self._charged[name] = True
        self._hear(name, None, now, False)
        self._touch(name)
        self.measured = True

    def inhibit_by_hand(self, zone: str, inhibited: bool) -> None:
        """An operator's word on a zone stands above that zone's report, and above no other shutdown."""
        for name in self.plant.zones[zone]:
            signals = self.records[name].signals.setdefault("inhibited", {})
            if reported := signals.get(of_zone(NATIVE, zone)):
                reported.overruled = True
            signals[of_zone(HAND, zone)] = Signal(inhibited, arrived=self.clock())
            self._touch(name)

    def replace_record(self, name: str, record: Record) -> None:
        """Takes what another daemon knew of a component, as far as it fits the signals of this one."""
        record.lost &= self._gateways
        list(record.remap(self._digests.get(name, {})))
        self.records[name] = record
        self._touch(name)

    def tag(self, name: str, tag: str | None, tag_id: str | None = None) -> None:
        """A tag is kept apart from the reported lock, so that no sensor can clear it."""
        record = self.records[name]
        if tag and (tag_id or not record.tag):
            record.tag_id = tag_id or uuid.uuid4().hex[:12]
        record.tag = tag
        self._touch(name)

    def set_permits(self, permits: Permits) -> None:
        before, self.permits, self.permits_on = self.permits_on, permits, permits.by_switch()
        self._touched |= (before.keys() ^ self.permits_on.keys()) & self.plant.components.keys()

    def tagged(self) -> set[str]:
        """All that carries a tag, of its own or of a permit."""
        return {*self.permits_on, *(name for name, record in self.records.items() if record.tag)}

    def fail_step(self, name: str, failure: StepFailure | None) -> None:
        """A device that did not do its step counts as locked, so that the order goes round it."""
        self.records[name].failed_step = failure
        self._touch(name)

    def failed_steps(self) -> dict[str, StepFailure]:
        return {
            name: failure for name in sorted(self.state.locked) if (failure := self.records[name].failed_step)
        }

    def distrust(self, name: str, cause: str, origin: str | None = None) -> None:
        """The component's signals of that origin, or all, count as bad until each is reported again."""
        if self.records[name].distrust(cause, origin, self.clock()):
            self._touch(name)

    def lose(self, source: str, names: Iterable[str]) -> None:
        """No report of these components can come from the source until it is regained."""
        for name in names:
            if source not in self.records[name].lost:
                self.records[name].lost.add(source)
                self._touch(name)

    def regain(self, source: str) -> None:
        for name in (*self.plant.components, MODE):
            if source in self.records[name].lost:
                self.records[name].lost.remove(source)
                self._touch(name)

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
        if name in self.plant.components:
            self._touched.add(name)
        self.unsaved.add(name)


def _with_implied(values: Mapping[str, Any]) -> Mapping[str, Any]:
    """In a report, a trip says that the switch is off, and a kind of fault that there is a fault."""
    if values.get("fault") in ("short", "leak"):
        values = {"health": "faulted", **values}
    return {"position": "off", **values} if values.get("tripped") is True else values
