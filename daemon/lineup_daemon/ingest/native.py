"""The native topics: `state/<id>` and `state`."""

from collections.abc import Set
from typing import Any

from pydantic import ValidationError

from lineup_daemon.ingest.ordering import unix_seconds
from lineup_daemon.ingest.payloads import Drops, Rubbish, first_fault, log
from lineup_daemon.tracker import Reading
from lineup_models.plant import Plant
from lineup_models.telemetry import Report, misfit
from lineup_models.text import did_you_mean, printable

_KEYS = frozenset(Report.model_fields)
_BATCH_KEYS = frozenset({"components", "ts"})


class NativeReader:
    """One bad entry in a batch must not hide a failure beside it, so only that entry is dropped."""

    def __init__(self, plant: Plant, drops: Drops) -> None:
        self._plant = plant
        self._drops = drops

    def batch(self, topic: str, document: Any) -> list[Reading]:
        if not isinstance(document, dict) or not isinstance(document.get("components"), dict):
            raise Rubbish('expected {"components": {id: report}}')
        self._pass_over(topic, document.keys() - _BATCH_KEYS, _BATCH_KEYS)
        ts = unix_seconds(_validated({"ts": document.get("ts")}).ts)
        readings = []
        for name, entry in document["components"].items():
            try:
                readings += self.single(topic, name, entry, ts)
            except Rubbish as error:
                self._drops.count(error.reason, topic, f"{name}: {error}")
        return readings

    def single(self, topic: str, name: str, document: Any, ts: float | None = None) -> list[Reading]:
        if name not in self._plant.components:
            self._drops.count("unknown_id", topic, lambda: str(misfit(self._plant, name[:80], Report())))
            return []
        if not isinstance(document, dict):
            raise Rubbish('expected a JSON object such as {"health": "failed"}')
        if extra := document.keys() - _KEYS:
            document = {key: value for key, value in document.items() if key in _KEYS}
            if document.keys() <= {"ts"}:
                # This may be a mistyped failure, so it must not pass for a sign of life.
                self._drops.count("payload", topic, lambda: _unknown_key(min(extra), _KEYS))
                return []
            self._pass_over(topic, extra, _KEYS)
        report = _validated(document)
        values = reported_values(report)
        if problem := misfit(self._plant, name, report):
            self._drops.count("payload", topic, str(problem))
            del values["position"]
            if not values:
                return []
        return [Reading(name, values, ts if report.ts is None else unix_seconds(report.ts))]

    def _pass_over(self, topic: str, extra: Set[str], known: Set[str]) -> None:
        """Senders add keys of their own. Only one that looks like a slip is worth a line."""
        if extra and self._drops.due("extra"):
            for key in sorted(extra)[:20]:
                if did_you_mean(key[:80], known):
                    log.warning("%s", printable(f"Passed over on {topic}: {_unknown_key(key, known)}"))


def reported_values(report: Report) -> dict[str, Any]:
    return {key: value for key, value in vars(report).items() if value is not None and key != "ts"}


def _validated(document: dict[str, Any]) -> Report:
    try:
        return Report.model_validate(document)
    except ValidationError as error:
        raise Rubbish(first_fault(error)) from None


def _unknown_key(key: str, known: Set[str]) -> str:
    return f"unknown key '{key[:80]}'{did_you_mean(key[:80], known)}"
