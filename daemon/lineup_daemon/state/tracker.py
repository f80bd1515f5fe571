"""Turns the components' records into what the daemon believes, and that into the plant's state."""

from collections.abc import Callable, Iterable, Mapping, Set
from dataclasses import replace
from typing import Any, NamedTuple

from lineup_daemon.ingest.signal import is_time_of_day
from lineup_daemon.settings import Settings
from lineup_daemon.state.belief import Belief, believe
from lineup_daemon.state.dead_band import LoadBand, banded_charge
from lineup_daemon.state.ledger import Ledger, steady_time
from lineup_daemon.state.record import HAND, MODE, Record
from lineup_models.documents.telemetry import PlantState, Report, meters_output
from lineup_models.plant.model import Plant
from lineup_models.reading.reports import MEASURED

_KEYS = Belief._fields[: Belief._fields.index("limit") + 1]
# A report cannot take back what it has said, so these are the parts of the state to take a component out of.
_HOLDERS = {
    "running": ("seen_running", "seen_stopped"),
    "fault_passed": ("fault_passed", "fault_not_passed"),
    "fault": ("shorts", "leaks"),
    "trip_cause": ("trip_causes",),
    "load": ("loads",),
    "limit": ("limits",),
}


class Change(NamedTuple):
    """What was believed of a component, and what is now."""

    name: str
    old: Belief
    new: Belief


class Tracker(Ledger):
    """Reports touch records at once. `commit` turns all since the last one into one change of state."""

    def __init__(
        self,
        plant: Plant,
        settings: Settings,
        records: Mapping[str, Record] | None = None,
        clock: Callable[[], float] = steady_time,
    ) -> None:
        super().__init__(plant, settings, records, clock)
        self.beliefs = {name: believe(part, Record(), {}) for name, part in plant.components.items()}
        self.withheld: dict[str, Belief] = {}
        """The newest beliefs of the components whose feedback is being kept out of the state."""
        self.unbanded: Set[str] = frozenset()
        """The sources whose reading is to be followed down at once, since a step is changing it."""
        self._band = settings.dead_band
        self._bands: dict[str, LoadBand] = {}
        self._was_tripped = False
        self._changed_at: float | None = None
        self.tick()

    def tick(self) -> None:
        super().tick()
        now = self.clock()
        self._touched.update(name for name, band in self._bands.items() if band.is_due(now))

    def reset_trip(self, name: str) -> None:
        """The operator has found that the trip's section may be energised again."""
        self.report_by_hand(name, {"tripped": False})
        self.records[name].opened_unasked = False
        sections = frozenset(section for section in self.state.sections if section[0] != name)
        self.state = replace(self.state, sections=sections)

    def hears_running(self) -> bool:
        """Whether the plant has any running signal."""
        heard = self.state.seen_running or self.state.seen_stopped
        names = (*self._touched, *self._expected)
        return bool(heard) or any(
            "running" in self.records[name].signals or self.awaits(name, "running") for name in names
        )

    def pending(self, also: Iterable[str] = ()) -> dict[str, Belief]:
        """What the next `commit` would believe of the components that have been reported, and of `also`."""
        self._touched.update(also)
        return {name: self._believe(name) for name in sorted(self._touched - {MODE})}

    def commit(self, held: Mapping[str, Mapping[str, Any]] = {}, charges: bool = True) -> list[Change]:
        """Brings `state` up to date, but for what runs: the owner settles it and calls `settled`.

        `held` has the parts of beliefs that are to stay as given for now. `charges` can put those off too.
        """
        self._changed_at, self._latest = self._latest, None
        if self._charged and charges:
            self._take_charges()
        if not self._touched:
            return []
        changes = self._changes(held)
        # A starter that still reads on does not outweigh a shaft that is reported to stand.
        put_off = self._restarted & held.keys()
        self._restarted = {
            name for name in self._restarted - put_off if self.beliefs[name].running is not False
        }
        if changes or self._restarted:
            self.state = self._changed_state(changes)
        self._restarted = put_off
        return changes

    def _take_charges(self) -> None:
        """A charge is counted down between reports, so each report is set against the state's own."""
        held, reports = dict(self.state.charges), {}
        for name in self._charged.keys() & self.plant.elements.keys():
            measured = self.records[name].figure("charge")
            if measured is not None and self.plant.elements[name].endurance:
                charge = banded_charge(measured, held.get(name))
                if charge != held.get(name) and (self._charged[name] or charge < held.get(name, 1.0)):
                    reports[name] = Report(charge=charge)
        self._charged.clear()
        if reports:
            self.state = self.state.updated(self.plant, reports)

    def _changes(self, held: Mapping[str, Mapping[str, Any]]) -> list[Change]:
        changes, self.withheld = [], {}
        for name, newest in self.pending().items():
            old, new = self.beliefs[name], newest._replace(**held[name]) if name in held else newest
            if new != newest:
                self.withheld[name] = newest
            if old != new:
                self.beliefs[name] = new
                self.unsaved.add(name)
                changes.append(Change(name, old, new))
        self._touched = set(self.withheld)
        return changes

    def _believe(self, name: str) -> Belief:
        record = self.records[name]
        belief = believe(self.plant.components[name], record, self._chatter.held.get(name, {}))
        if record.failed_step and record.failed_step in (
            belief.position,
            "start" if belief.running else "",
        ):  # It got there after all.
            self.fail_step(name, None)
            return self._believe(name)
        if self.awaits(name):
            belief = belief._replace(reported=False)
        if name in self.permits_on:
            belief = belief._replace(locked=True)
        if name not in self.plant.elements:
            return belief._replace(running=None)
        if record.signals.keys().isdisjoint(MEASURED):
            return belief
        return belief._replace(load=self._load(name), limit=record.figure("limit"))

    def _load(self, name: str) -> float | None:
        record, running = self.records[name], self.state.running
        measured, element = record.figure("load"), self.plant.elements[name]
        demand = (
            (element.capacity or 0) if meters_output(element) else max(element.demand.values(), default=0)
        )
        doubted = (
            record.silent or record.lost or any(signal.doubt for signal in record.current("load").values())
        )
        current = not doubted and (running is None or name in running)
        if measured is None or (measured < demand and not current):
            self._bands.pop(name, None)
            return None
        if name not in self._bands or name in self.unbanded:
            # A source's figure that stays high after a load has gone would be put down to the other loads.
            self._bands[name] = LoadBand(demand, self._band, self.clock(), 2 if meters_output(element) else 8)
        load, limit = self._bands[name].take(measured, self.clock()), record.figure("limit")
        # A reading from before the limit says nothing against it, and the margin must not hide it.
        if limit is not None and (measured <= limit * (1 + self._band) or record.newly_limited):
            return min(limit, load)
        return load

    def _changed_state(self, changes: Iterable[Change]) -> PlantState:
        reports, unset = {}, dict[str, set[str]]()
        unasked = set(self.state.opened_unasked)
        for name, old, new in changes:
            values: dict[str, Any] = {
                key: now for key, was, now in zip(_KEYS, old, new, strict=False) if was != now
            }
            if values.get("tripped"):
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
        """Takes the state once it has settled. What was measured of an element before it stopped is over."""
        before, self.state = self.state.running, state
        if self._was_tripped and not state.tripped:
            for name in state.fault_passed:  # An indicator that saw this fault says nothing of the next.
                self.records[name].outdate("fault_passed")
                self._touch(name)
        self._was_tripped = bool(state.tripped)
        if before is None or state.running is None:
            return
        for name in before - state.running:
            self._stop(name)
        for name in state.running - before:
            if self.beliefs[name].load is None:  # It was measured as it stood.
                self.records[name].outdate("load")

    def _stop(self, name: str) -> None:
        record, belief, now = self.records[name], self.beliefs[name], self.clock()
        if name in self.machines:
            # The report that stopped it tells when, by a clock that its own sender is likely to share.
            cause = self._changed_at
            record.stopped = min(cause, now) if cause is not None and is_time_of_day(cause) else now
            self.unsaved.add(name)
        if (
            record.has_value("running", HAND) and belief.running
        ):  # An instrument's word stands till it changes.
            record.outdate("running")
            self._touch(name)
        record.outdate("load")
        self._bands.pop(name, None)
        self.beliefs[name] = belief._replace(load=None)  # The state has lost it in settling.

    def exact_loads(self) -> dict[str, float]:
        """The measured loads of the state, without their dead band."""
        return {name: min(load, self.records[name].figure("load") or 0) for name, load in self.state.loads}

    def hold_loads(self, loads: Mapping[str, float]) -> None:
        for name, load in loads.items():
            self.beliefs[name] = self.beliefs[name]._replace(load=load)
            self._bands[name].held = load
        self.state = replace(self.state, loads=frozenset(loads.items()))


def _without(part: frozenset[Any], names: Set[str]) -> frozenset[Any]:
    return frozenset(item for item in part if (item if isinstance(item, str) else item[0]) not in names)
