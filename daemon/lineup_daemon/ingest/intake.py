"""Takes each telemetry message to the reader for its topic, and what it says to the tracker."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from lineup_daemon.ingest.mapping import TopicMapping, is_topic
from lineup_daemon.ingest.native import NativeReader
from lineup_daemon.ingest.payloads import Drops, Rubbish, read_json
from lineup_daemon.ingest.retained import RetainedSet
from lineup_daemon.settings import Settings
from lineup_daemon.tracker import Reading, Tracker
from lineup_models.errors import InputError, Problem
from lineup_models.messages import Topics
from lineup_models.plant import Plant

if TYPE_CHECKING:
    from lineup_daemon.ingest.sparkplug import Sparkplug


class Intake:
    """Raises InputError when the settings do not fit the plant."""

    def __init__(self, plant: Plant, settings: Settings, drops: Drops, retained: RetainedSet) -> None:
        self._settings, self._drops, self._retained = settings, drops, retained
        self._batch_topic = Topics(plant.name)("state")
        self._prefix = f"{self._batch_topic}/"
        self._native = NativeReader(plant, drops)
        self._mapping = TopicMapping(plant, settings.mapping, settings.max_depth, drops)
        self._sparkplug: Sparkplug | None = None
        problems = list(self._mapping.problems)
        if not is_topic(plant.name) or "/" in plant.name:
            problems.append(
                Problem(f"the plant's name '{plant.name}' is a topic level: leave out /, + and #")
            )

        # The batch comes first, so that of two retained reports without a time the particular one wins.
        self.filters = [self._batch_topic, f"{self._prefix}+", f"{self._prefix}+/+/#", *self._mapping.filters]
        if settings.sparkplug:
            from lineup_daemon.ingest import sparkplug  # Loading protobuf takes a while.

            self._sparkplug = sparkplug.Sparkplug(plant, settings.sparkplug, drops)
            self.filters += self._sparkplug.filters
            problems += self._sparkplug.problems
        if problems:
            raise InputError(problems)

    def begin(self, tracker: Tracker) -> None:
        """A subscription begins, and messages before it may have been missed."""
        self._retained.reconnected()
        if self._sparkplug:
            self._sparkplug.forget(tracker)

    def ask_for_rebirths(self, send: Callable[[str, bytes], None]) -> None:
        if self._sparkplug:
            self._sparkplug.ask_for_rebirths(send)

    def take(self, topic: str, payload: bytes, retained: bool, tracker: Tracker) -> None:
        try:
            if len(payload) > (limit := self._settings.max_payload):
                raise Rubbish(f"{len(payload)} bytes is more than the limit of {limit}", "size")
            if self._sparkplug and topic.startswith("spBv1.0/") and topic not in self._mapping.by_topic:
                if not retained:  # Sparkplug forbids retaining, and a replayed birth proves no life.
                    self._sparkplug.take(topic, payload, tracker)
            elif payload and (readings := self._read(topic, payload)):  # An empty one clears a retained one.
                self._apply(topic, payload, retained, readings, tracker)
        except Rubbish as error:
            self._drops.count(error.reason, topic, str(error))

    def _read(self, topic: str, payload: bytes) -> list[Reading]:
        if topic.startswith(self._prefix):
            document = read_json(payload, self._settings.max_depth)
            return self._native.single(topic, topic[len(self._prefix) :], document)
        if topic == self._batch_topic:
            return self._native.batch(topic, read_json(payload, self._settings.max_depth))
        return self._mapping.read(topic, payload) if topic in self._mapping.by_topic else []

    def _apply(
        self, topic: str, payload: bytes, retained: bool, readings: list[Reading], tracker: Tracker
    ) -> None:
        timed = all(reading.ts is not None for reading in readings)
        if not self._retained.admits(topic, payload, retained, timed):
            return
        for reading in readings:
            if refused := tracker.report(reading, retained):
                cause = (
                    f"{reading.name} was reported as {refused}, with a time before that of its last report"
                )
                self._drops.count("late", topic, cause)
