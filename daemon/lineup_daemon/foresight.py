"""Advice that was worked out before its event, and the events worth foreseeing."""

import zlib
from collections import OrderedDict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import fields, replace
from operator import attrgetter
from typing import NamedTuple

from lineup_models.advice import Advice, Step
from lineup_models.plant import Plant
from lineup_models.telemetry import PlantState, Report

_BEARING = attrgetter(*(part.name for part in fields(PlantState) if part.name != "reported"))


class Foreseen(NamedTuple):
    """An advice, ready to send. Kept small, since there is one for each component."""

    packed: bytes
    summary: str
    proven_best: bool
    puts_off: frozenset[str]
    started_or_stopped: frozenset[str] | None = None
    """What settling changes in the state that it is for."""

    @classmethod
    def of(cls, advice: Advice) -> "Foreseen":
        body = advice.model_dump_json(exclude={"seq", "ts", "assumed"}).encode()
        puts_off = frozenset(step.component for step in advice.steps if step.to == "off")
        return cls(zlib.compress(body, 1), summary(advice), advice.proven_best, puts_off)

    def settling(self, state: PlantState, settled: PlantState) -> "Foreseen":
        if state.running is None or settled.running is None:
            return self
        return self._replace(started_or_stopped=state.running ^ settled.running)

    def settle(self, state: PlantState) -> PlantState:
        assert state.running is not None and self.started_or_stopped is not None
        return replace(state, running=state.running ^ self.started_or_stopped)

    def advice(self) -> Advice:
        return Advice.model_validate_json(zlib.decompress(self.packed))

    def document(self, seq: int, ts: float, assumed: bytes) -> bytes:
        """The JSON to publish. Parsing and dumping it again would double the time of a look-up."""
        return b'{"seq":%d,"ts":%.6f,%s,"assumed":%s}' % (
            seq,
            ts,
            zlib.decompress(self.packed)[1:-1],
            assumed,
        )


def summary(advice: Advice) -> str:
    steps = "; ".join(step.text for step in advice.steps)
    lost = f"Lost: {', '.join(advice.lost)}" if advice.lost else ""
    return ". ".join(filter(None, (advice.status.replace("_", " "), steps, lost)))


def situation(state: PlantState, previous: Sequence[Step] = ()) -> Hashable:
    """All that advice depends on. What has been reported only fills in `assumed`."""
    return _BEARING(state), tuple((step.component, step.to) for step in previous)


class Foresight:
    """Keyed by the state as an event leaves it, before it settles, so that a look-up saves that work too."""

    def __init__(self, plant: Plant) -> None:
        self._plant = plant
        self._room = 2 * len(plant.components) + 256
        self._known: OrderedDict[Hashable, Foreseen] = OrderedDict()
        # Running machines fail before cables do, and what is off hardly fails at all.
        self._likeliest = sorted(
            plant.components,
            key=lambda name: (
                (part := plant.components[name]).ideal,
                -(part.failure_rate or (1 / part.mttf if part.mttf else 0)),
                name in plant.links,
            ),
        )

    def recall(self, key: Hashable) -> Foreseen | None:
        if found := self._known.get(key):
            self._known.move_to_end(key)
        return found

    def keep(self, key: Hashable, foreseen: Foreseen) -> None:
        # A search that was cut short might end otherwise on another run.
        if foreseen.proven_best and foreseen.started_or_stopped is not None:
            self._known[key] = foreseen
            if len(self._known) > self._room:
                self._known.popitem(last=False)

    def next_events(self, state: PlantState, steps: Sequence[Step]) -> Iterator[PlantState]:
        """The next step, each repair and each single failure."""
        broken = state.failed | state.faulted
        events = [(step.component, Report(position=step.to)) for step in steps[:1]]
        events += [(name, Report(health="ok")) for name in sorted(broken)]
        failure = Report(health="failed")
        events += [(name, failure) for name in self._likeliest if name not in broken]
        for name, report in events:
            yield state.updated(self._plant, {name: report})
