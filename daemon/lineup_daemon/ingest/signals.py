"""Turns a plant's own values (0/1, OPEN, a voltage) into the keys of a report."""

import math
from collections.abc import Iterator
from typing import Any

from lineup_daemon.ingest.payloads import Rubbish
from lineup_daemon.settings import Signal
from lineup_models.plant import Plant
from lineup_models.text import did_you_mean

_TRUTH = {
    "1": True,
    "true": True,
    "on": True,
    "yes": True,
    "0": False,
    "false": False,
    "off": False,
    "no": False,
}
_WORDS = {
    "position": {"running": True, "stopped": False},
    "running": {"running": True, "stopped": False},
    "locked": {"locked": True, "unlocked": False},
}
# On means conducting: a closed breaker, but an open valve.
_DEVICE_WORDS = {"breaker": {"closed": True, "open": False}, "valve": {"open": True, "closed": False}}
_HEALTHS = ("ok", "failed", "faulted", "unknown")


class Decoder:
    """One signal of one component."""

    def __init__(self, plant: Plant, name: str, signal: Signal) -> None:
        self.name, self.key, self._signal = name, signal.sets, signal
        self._truth = _TRUTH | _WORDS.get(self.key, {})
        if self.key == "position":
            self._truth |= _DEVICE_WORDS.get(plant.components[name].switch or "", {})
        self._own = {_word(code): self._meant(_word(word), False) for code, word in signal.values.items()}

    def read(self, value: object) -> Any:
        signal = self._signal
        if self._own:
            if (word := _word(value)) not in self._own:
                raise Rubbish(f"'{word[:40]}' is not among the values listed for {self.name}")
            return self._own[word]
        if self.key == "parameter":
            return _number(value)
        if signal.above is None and signal.below is None:
            return self._meant(_word(value), signal.invert)
        number = _number(value)
        within = (signal.above is None or number > signal.above) and (
            signal.below is None or number < signal.below
        )
        return self._as_key(within != signal.invert)

    def _meant(self, word: str, invert: bool) -> Any:
        if self.key == "health" and word in _HEALTHS:
            return word
        if word not in self._truth:
            raise Rubbish(f"'{word[:40]}' is no value for the {self.key} of {self.name}")
        return self._as_key(self._truth[word] != invert)

    def _as_key(self, true: bool) -> Any:
        if self.key == "health":
            return "ok" if true else self._signal.fails_as
        if self.key == "position":
            return "on" if true else "off"
        return true


def decoders(plant: Plant, signal: Signal, address: str) -> Iterator[tuple[str, Decoder]]:
    """The signal for each component that it covers, with `{id}` in its topic or metric filled in."""
    if ("{id}" in address) == (signal.component is not None):
        raise Rubbish("give either 'component' or {id} in its place")
    bounds = [bound for bound in (signal.above, signal.below) if bound is not None]
    if signal.values and (bounds or signal.invert):
        raise Rubbish("'values' says all, so it cannot go with 'above', 'below' or 'invert'")
    if signal.sets == "parameter" and (bounds or signal.invert or signal.values):
        raise Rubbish("a parameter is taken as it is, without 'above', 'below', 'invert' or 'values'")
    if len(bounds) == 2 and bounds[0] >= bounds[1]:
        raise Rubbish("no value is both above and below those limits")

    able = {"position": plant.switches, "locked": plant.switches, "running": plant.elements}
    names = list(able.get(signal.sets, plant.components))
    if (name := signal.component) is not None:
        if name not in plant.components:
            raise Rubbish(f"no component '{name}' in {plant.name}{did_you_mean(name, plant.components)}")
        if name not in names:
            raise Rubbish(f"{name} is a link" if signal.sets == "running" else f"{name} has no switch")
        names = [name]
    for name in names:
        yield address.replace("{id}", name), Decoder(plant, name, signal)


def _word(value: object) -> str:
    if isinstance(value, dict | list):
        raise Rubbish("expected a single value; name the 'field' that holds it")
    word = str(value).strip().casefold()
    whole, point, fraction = word.partition(".")
    return whole if point and whole.lstrip("-").isdigit() and not fraction.strip("0") else word


def _number(value: object) -> float:
    try:
        number = float(_word(value))
    except ValueError:
        number = math.nan
    if not math.isfinite(number):
        raise Rubbish(f"'{str(value)[:40]}' is not a number")
    return number
