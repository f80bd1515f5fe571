"""Reads the topics that a plant already has, as the `mapping` of the settings describes them."""

from collections.abc import Sequence
from typing import Any

from pydantic import ValidationError

from lineup_daemon.ingest.ordering import unix_seconds
from lineup_daemon.ingest.payloads import Drops, Rubbish, first_fault, read_json
from lineup_daemon.ingest.signals import Decoder, decoders
from lineup_daemon.settings import TopicSignal
from lineup_daemon.tracker import Reading
from lineup_models.errors import Problem
from lineup_models.plant import Plant
from lineup_models.telemetry import Report

_ABSENT = object()


class TopicMapping:
    def __init__(self, plant: Plant, signals: Sequence[TopicSignal], max_depth: int, drops: Drops) -> None:
        self.problems: list[Problem] = []
        self.filters: list[str] = []
        self.by_topic: dict[str, list[tuple[TopicSignal, Decoder]]] = {}
        self._max_depth, self._drops = max_depth, drops
        for index, signal in enumerate(signals):
            try:
                if not is_topic(signal.topic):
                    raise Rubbish("name one topic, without + or #; {id} stands for each component")
                if signal.topic.startswith(f"lineup/{plant.name}/"):
                    raise Rubbish("the daemon's own topics cannot be mapped")
                found = [pair for pair in decoders(plant, signal, signal.topic) if is_topic(pair[0])]
            except Rubbish as error:
                self.problems.append(Problem(str(error), component=f"mapping.{index} ({signal.topic})"))
                continue
            for topic, decoder in found:
                self.by_topic.setdefault(topic, []).append((signal, decoder))
        # Exact topics: overlapping wildcards would have some brokers deliver a message twice.
        self.filters = list(self.by_topic)

    def read(self, topic: str, payload: bytes) -> list[Reading]:
        """Several signals may share a topic, and a message need not carry them all."""
        signals = self.by_topic[topic]
        if any(signal.field for signal, _ in signals) or payload.lstrip()[:1] in (b'"', b"{", b"["):
            document = read_json(payload, self._max_depth)
        else:
            document = payload.decode("utf-8-sig", errors="replace").rstrip("\0")
        present = [
            (*pair, value) for pair in signals if (value := _at(document, pair[0].field)) is not _ABSENT
        ]
        if not present:
            raise Rubbish(f"it has no field '{signals[0][0].field}'")
        readings = []
        for signal, decoder, value in present:
            try:
                meant = "unknown" if value is None and decoder.key == "health" else decoder.read(value)
                readings.append(Reading(decoder.name, {decoder.key: meant}, _time(document, signal.ts_field)))
            except Rubbish as error:
                self._drops.count(error.reason, topic, str(error))
        return readings


def is_topic(text: str) -> bool:
    """Whether MQTT allows it as the name of one topic."""
    return bool(text) and text.isprintable() and not {"+", "#"} & set(text) and len(text) < 10_000


def _at(document: Any, path: str | None) -> Any:
    if path is None:
        return document
    if isinstance(document, dict) and path in document:
        return document[path]
    for part in path.split("."):
        if isinstance(document, dict) and part in document:
            document = document[part]
        elif isinstance(document, list) and part.isdecimal() and int(part) < len(document):
            document = document[int(part)]
        else:
            return _ABSENT
    return document


def _time(document: Any, path: str | None) -> float | None:
    if path is None or (ts := _at(document, path)) is _ABSENT:
        return None
    try:
        return unix_seconds(Report(ts=ts).ts)
    except ValidationError as error:
        raise Rubbish(first_fault(error)) from None
