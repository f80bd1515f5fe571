"""Holds a signal that keeps changing at its most cautious value."""

from collections import deque

from lineup_daemon.ingest.caution import cautious
from lineup_daemon.settings import Chatter


class ChatterFilter:
    """Counts the changes of each key of each component."""

    def __init__(self, rule: Chatter | None) -> None:
        self._rule = rule
        self._changes: dict[tuple[str, str], deque[float]] = {}
        self.held: dict[str, dict[str, object]] = {}
        """By component and key, the value to believe while the signal chatters."""

    def changed(self, name: str, key: str, old: object, new: object, now: float) -> None:
        if self._rule is None:
            return
        if (times := self._changes.get((name, key))) is None:
            times = self._changes[name, key] = deque(maxlen=self._rule.changes)
        times.append(now)
        held = self.held.get(name, {}).get(key)
        if held is not None or (len(times) == times.maxlen and now - times[0] <= self._rule.within):
            self.held.setdefault(name, {})[key] = cautious(key, held, cautious(key, old, new))

    def release(self, name: str, key: str) -> None:
        if key in self.held.get(name, ()):
            del self.held[name][key]
            if not self.held[name]:
                del self.held[name]

    def calmed(self, now: float) -> set[str]:
        """Lets go of the signals that have been still for long enough, and names their components."""
        calm = self._rule.calm if self._rule else 0
        signals = [(name, key) for name, keys in self.held.items() for key in keys]
        still = [signal for signal in signals if now - self._changes[signal][-1] >= calm]
        for name, key in still:
            self.release(name, key)
        return {name for name, _ in still}
