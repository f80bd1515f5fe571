"""Tells a late or repeated report from a new one, without trusting the sender's clock."""

from dataclasses import dataclass
from datetime import UTC, datetime

SKEW = 2.0
"""Seconds by which two clocks may differ and still agree."""
YEAR = 365 * 86400.0


def unix_seconds(ts: float | datetime | None) -> float | None:
    """A time without a zone is UTC. A number too large for seconds is in milli-, micro- or nanoseconds."""
    if isinstance(ts, datetime):
        return (ts if ts.tzinfo else ts.replace(tzinfo=UTC)).timestamp()
    for _ in range(3):
        if ts is not None and ts > 1e11:
            ts /= 1000
    return ts


@dataclass(slots=True)
class Stamp:
    """The newest timed report of one key of one component."""

    ts: float
    arrived: float
    value: object
    refused: tuple[float, float] | None = None
    """The time and arrival of the last report that was refused as late since."""
    disowned: tuple[float, object] | None = None
    """The time and value of the last report from a clock that was since found wrong."""

    def repeats(self, ts: float, value: object) -> bool:
        return (ts, value) in ((self.ts, self.value), self.disowned)

    def followed_by(self, ts: float, now: float, value: object) -> "Stamp":
        ahead = ts < self.ts and self.was_ahead(ts, now)
        return Stamp(ts, now, value, disowned=(self.ts, self.value) if ahead else self.disowned)

    def outdates(self, ts: float, now: float) -> bool:
        """Whether a live report of that time is late, rather than a sign of a wrong clock."""
        if ts >= self.ts:
            return False
        if self.was_ahead(ts, now) or self.ts - ts > YEAR or self._keeps_time(ts, now):
            return False
        if self.refused is None or now - self.refused[1] >= 1:
            self.refused = ts, now
        return True

    def was_ahead(self, ts: float, now: float) -> bool:
        """Whether this stamp came from the future, and `ts` fits our clock better than that one."""
        return self.ts > self.arrived + SKEW and abs(ts - now) < self.ts - ts

    def _keeps_time(self, ts: float, now: float) -> bool:
        """Old times that advance at the pace of real time come from a clock that was set back."""
        if self.refused is None:
            return False
        passed = now - self.refused[1]
        return passed >= 1 and abs(ts - self.refused[0] - passed) <= passed * 0.6
