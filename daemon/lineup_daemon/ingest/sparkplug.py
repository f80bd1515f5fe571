"""Follows Sparkplug B edge nodes: births, data, deaths, aliases and sequence numbers."""

import math
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from google.protobuf.message import DecodeError

from lineup_daemon.ingest.mapping import is_topic
from lineup_daemon.ingest.payloads import Drops, Rubbish
from lineup_daemon.ingest.signals import Decoder, decoders
from lineup_daemon.ingest.sparkplug_schema import BOOLEAN, SIGNED_BITS, Payload
from lineup_daemon.settings import EdgeNode
from lineup_daemon.tracker import Reading, Tracker
from lineup_models.errors import Problem
from lineup_models.plant import Plant

NAMESPACE = "spBv1.0"
_GOOD_QUALITY = 192
_REBIRTH_EVERY = 5.0
_VALUES = ("boolean_value", "int_value", "long_value", "double_value", "float_value", "string_value")


@dataclass
class _Device:
    """A device, or the node's own metrics. Only mapped metrics are remembered, which bounds memory."""

    address: str
    signals: dict[str, list[Decoder]] = field(default_factory=dict)
    named: set[str] = field(default_factory=set)
    """The metrics that the settings name. One that comes from `{id}` is its own only once it has sent it."""
    born: bool = False
    aliases: dict[int, str] = field(default_factory=dict)
    types: dict[str, int] = field(default_factory=dict)


@dataclass
class _Node:
    command_topic: str
    devices: dict[str | None, _Device] = field(default_factory=dict)
    session: object = None
    """The bdSeq of its birth, which its death must match."""
    seq: int | None = None
    last_payload: int = 0
    wanted: bool = True
    """A rebirth is needed."""
    asked: float = -math.inf


class Sparkplug:
    def __init__(self, plant: Plant, nodes: Sequence[EdgeNode], drops: Drops) -> None:
        self.problems: list[Problem] = []
        self._drops = drops
        self._nodes: dict[tuple[str, str], _Node] = {}
        for index, entry in enumerate(nodes):
            group, name = entry.group, entry.node
            node = self._nodes.setdefault((group, name), _Node(f"{NAMESPACE}/{group}/NCMD/{name}"))
            for number, signal in enumerate(entry.metrics):
                levels = [group, name] if signal.device is None else [group, name, signal.device]
                device = node.devices.setdefault(signal.device, _Device("/".join(levels)))
                try:
                    if not all(is_topic(level) and "/" not in level for level in levels):
                        raise Rubbish("a group, node or device is one topic level, without /, + or #")
                    for metric, decoder in decoders(plant, signal, signal.metric):
                        device.signals.setdefault(metric, []).append(decoder)
                    device.named.add(signal.metric)
                except Rubbish as error:
                    place = f"sparkplug.{index}.metrics.{number} ({signal.metric})"
                    self.problems.append(Problem(str(error), component=place))
            if not entry.metrics:
                self.problems.append(Problem("it maps no metrics", component=f"sparkplug.{index}"))
        self.filters = [f"{NAMESPACE}/{group}/+/{name}/#" for group, name in self._nodes]

    def forget(self, tracker: Tracker) -> None:
        """Messages may have been missed, so nothing is known of any node until it is born again."""
        for node in self._nodes.values():
            self._bury(node, tracker)
            node.wanted, node.asked = True, -math.inf

    def ask_for_rebirths(self, send: Callable[[str, bytes], None]) -> None:
        now = time.monotonic()
        for node in self._nodes.values():
            if node.wanted and now - node.asked >= _REBIRTH_EVERY:
                node.asked = now
                command = Payload(timestamp=int(time.time() * 1000))
                command.metrics.add(name="Node Control/Rebirth", datatype=BOOLEAN, boolean_value=True)
                send(node.command_topic, command.SerializeToString())

    def take(self, topic: str, payload: bytes, tracker: Tracker) -> None:
        _, group, kind, name, *rest = (*topic.split("/"), None, None, None, None)[:5]
        node = self._nodes.get((group or "", name or ""))
        if node is None or kind not in ("NBIRTH", "NDATA", "NDEATH", "DBIRTH", "DDATA", "DDEATH"):
            return
        try:
            message = Payload.FromString(payload)
        except DecodeError:
            raise Rubbish("not a Sparkplug B payload") from None

        if kind == "NDEATH":
            # The will of an earlier connection can arrive after the next birth.
            if _session(message) in (None, node.session) or node.session is None:
                self._bury(node, tracker)
                node.wanted = False
            return
        if kind == "NBIRTH":
            self._bury(node, tracker, at_once=False)
            node.session, node.seq, node.wanted = _session(message), message.seq % 256, False
        elif not self._in_sequence(node, topic, message, hash((topic, payload)), tracker):
            return
        node.last_payload = hash((topic, payload))

        if (device := node.devices.get(rest[0])) is None:
            return
        if kind == "DDEATH":
            self._doubt(device, tracker)
            device.born = False
        elif kind.endswith("BIRTH"):
            self._born(device, topic, message, tracker)
        elif device.born:
            self._read(device, topic, message, tracker, sure=not node.wanted)
        else:
            node.wanted = True
            raise Rubbish("data from a device that has not been born", "sequence")

    def _in_sequence(self, node: _Node, topic: str, message: Any, digest: int, tracker: Tracker) -> bool:
        if node.seq is None:
            node.wanted = True
            raise Rubbish("data from a node that has not been born; asking for a rebirth", "sequence")
        ahead = (message.seq - node.seq) % 256
        if ahead == 0 and digest == node.last_payload:
            return False
        if ahead != 1:
            cause = f"sequence number {message.seq} follows {node.seq}; asking for a rebirth"
            self._drops.count("sequence", topic, cause)
            node.wanted = True
            for device in node.devices.values():
                self._doubt(device, tracker)
            if not 0 < ahead < 128:
                return False
        node.seq = message.seq % 256
        return True

    def _bury(self, node: _Node, tracker: Tracker, at_once: bool = True) -> None:
        """At a rebirth the devices' own births follow within moments, which is no reason for new advice."""
        node.seq = None
        for device in node.devices.values():
            self._doubt(device, tracker, grace=0 if at_once else 1)
            device.born = False

    def _doubt(self, device: _Device, tracker: Tracker, grace: float = 0) -> None:
        for metric, signals in device.signals.items():
            source = f"{device.address}/{metric}"
            for signal in signals:
                if metric in device.named or tracker.records[signal.name].sources.get(signal.key) == source:
                    tracker.doubt(signal.name, source, grace)

    def _born(self, device: _Device, topic: str, message: Any, tracker: Tracker) -> None:
        mapped = [metric for metric in message.metrics if metric.name in device.signals]
        device.aliases = {metric.alias: metric.name for metric in mapped if metric.HasField("alias")}
        device.types = {metric.name: metric.datatype for metric in mapped}
        self._doubt(device, tracker)
        device.born = True
        self._read(device, topic, message, tracker, sure=True)

    def _read(self, device: _Device, topic: str, message: Any, tracker: Tracker, sure: bool) -> None:
        for metric in message.metrics:
            name = metric.name or (device.aliases.get(metric.alias, "") if metric.HasField("alias") else "")
            if metric.is_historical or name not in device.signals:
                continue
            value, source = (
                _value(metric, device.types.get(name, metric.datatype)),
                f"{device.address}/{name}",
            )
            for signal in device.signals[name]:
                tracker.comes_from(signal.name, signal.key, source)
                try:
                    if value is not None:
                        tracker.report(Reading(signal.name, {signal.key: signal.read(value)}, None))
                except Rubbish as error:
                    self._drops.count("payload", topic, f"{name}: {error}")
                    tracker.doubt(signal.name, source)
                    continue
                if value is None:
                    tracker.doubt(signal.name, source)
                elif sure:
                    tracker.trust(signal.name, source)


def _session(message: Any) -> object:
    return next((_value(metric, 0) for metric in message.metrics if metric.name == "bdSeq"), None)


def _value(metric: Any, datatype: int) -> object:
    """None for a null, for bad quality, and for data sets and templates."""
    properties = zip(metric.properties.keys, metric.properties.values, strict=False)
    if metric.is_null or any(
        key == "Quality" and held.int_value != _GOOD_QUALITY for key, held in properties
    ):
        return None
    value = next((getattr(metric, kind) for kind in _VALUES if metric.HasField(kind)), None)
    if type(value) is int and (bits := SIGNED_BITS.get(datatype)):
        half = 1 << bits - 1
        return (value + half) % (2 * half) - half
    return value
