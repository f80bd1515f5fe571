"""One signal's value, quality and time, and the order of its reports. No sender's clock is trusted."""

from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, TypeAlias

from lineup_daemon.ingest.caution import UNKNOWN, cautious

SKEW = 2.0
"""Seconds by which two clocks may differ and still agree."""
_YEAR = 365 * 86400.0
_FAR_AHEAD = 60.0
_IN_STEP = 0.5
_STEADY_REPORTS, _STEADY_SECONDS = 3, 5.0
_REMEMBERED = 8

Sample: TypeAlias = tuple[float | None, Any]
"""A report's time and value."""
Verdict: TypeAlias = Literal["newer", "same", "older", "unsure"]


def is_time_of_day(ts: float) -> bool:
    """Some senders count seconds from their start, or only count."""
    return ts > 30 * _YEAR


class Rival(NamedTuple):
    """What was reported out of order. It may be the newest for all that, so it counts beside the value."""

    value: Any
    ts: float | None
    arrived: float
    retained: bool
    since: float
    reports: int = 1
    """How many have come since then with times that advance in step with our clock."""


@dataclass(slots=True)
class Signal:
    """What one sender's value says of one key of one component."""

    value: Any = None
    ts: float | None = None
    """The latest time that the sender gave."""
    arrived: float | None = None
    """When the value or the doubt came. None if any report will do instead."""
    timed: bool = False
    """Whether that came with `ts`."""
    set_back: bool = False
    """Its sender's clock has been seen to go back, so a later time alone proves nothing."""
    route: str = ""
    """Which of its topics brought the value: a native signal has the batch as well as its own."""
    doubt: str | None = None
    """Why its quality is bad."""
    unwatched: bool = False
    """That is only because its source died: nothing was seen to be wrong."""
    rival: Rival | None = None
    overruled: bool = False
    """Something has outdated it, and it counts again from its next report."""
    meaning: str = ""
    """A digest of the settings that it was decoded by."""
    last: dict[str, Sample] = field(default_factory=dict)
    """By route. A broker that replays this has no news."""
    taken: list[Sample] = field(default_factory=list)
    """The last few timed reports, to know a repetition by."""

    @property
    def standing(self) -> object:
        """All that a belief depends on."""
        return self.value, self.doubt, self.unwatched, self.rival, self.overruled

    def believed(self, key: str) -> Any:
        value = cautious(key, self.value, self.rival.value) if self.rival else self.value
        # Taken as unknown, every closed breaker behind a dead gateway would call for a blackout's orders.
        stands = self.unwatched and (key, value) == ("position", "on")
        return cautious(key, value, UNKNOWN) if self.doubt and not stands else value

    def take(self, key: str, sample: Sample, route: str, now: float, retained: bool) -> Verdict:
        ts, value = sample
        verdict = self._order(sample, route, now, retained)
        self.last[route] = sample
        if verdict in ("newer", "unsure") and (
            value != self.value or (verdict == "newer" and value != UNKNOWN)
        ):
            self.overruled = False
        if verdict == "unsure":
            self.rival = self._contest(key, sample, now, retained)
            # Old times that go on advancing at the pace of real time come from a clock that was set back.
            if self.rival.reports >= _STEADY_REPORTS and now - self.rival.since >= _STEADY_SECONDS:
                verdict = "newer"
        if verdict == "newer":
            self.value, self.arrived, self.timed, self.route = value, now, ts is not None, route
            self.doubt, self.unwatched, self.rival = None, False, None
            if ts is not None:
                self.set_back |= self.ts is not None and ts < self.ts
                self.ts = ts
                self.taken.append(sample)
                del self.taken[:-_REMEMBERED]
        elif verdict == "same" and not retained:
            self.doubt, self.unwatched = None, False
        return verdict

    def distrust(self, cause: str, ts: float | None, now: float, retained: bool = False) -> None:
        """Only a report from after this will mend it."""
        if ts is not None and self.ts is not None and ts < self.ts:
            if retained:
                return
            ts = None
        if self.overruled and not self.doubt:  # The doubt is news, but the outdated value must not return.
            self.value, self.rival, self.overruled = UNKNOWN, None, False
        self.unwatched = False
        self.doubt, self.arrived, self.timed = self.doubt or cause, now, ts is not None
        if ts is not None:
            self.ts = ts

    def lose(self, cause: str, now: float) -> None:
        """Its source has died."""
        unwatched = self.unwatched or not self.doubt
        self.distrust(cause, None, now)
        self.unwatched = unwatched

    def _order(self, sample: Sample, route: str, now: float, retained: bool) -> Verdict:
        ts, value = sample
        if self.arrived is None or (ts is None and not retained):
            return "newer"
        if value == self.value and ts in (None, self.ts):
            return "same"
        if self.last.get(route) == sample and (retained or not self.doubt or ts != self.ts):
            return "older"
        if ts is None:
            return "unsure"
        if sample in self.taken:
            # Within one tick of the sender's clock, a value that returns looks like a repetition.
            return "unsure" if ts == self.ts and self.timed and not retained else "older"
        if retained:
            return self._order_retained(ts, route, now, self.arrived)
        if self.ts is None or ts >= self.ts or self.ts - ts > _YEAR:
            return "newer"
        corrected = self.ts > self.arrived + _FAR_AHEAD and abs(ts - now) <= SKEW
        return "newer" if corrected else "unsure"

    def _order_retained(self, ts: float, route: str, now: float, arrived: float) -> Verdict:
        if self.ts is not None and ts <= self.ts:
            # On one topic, an earlier time may as well come from a clock that was set back meanwhile.
            return "older" if self.timed and ts < self.ts and route != self.route else "unsure"
        if self.rival and not self.rival.retained:
            arrived = self.rival.arrived
        elif self.timed and self.ts is not None and not self.set_back:
            return "newer" if ts <= now + SKEW + max(0, self.ts - arrived) else "unsure"
        return "newer" if arrived < ts <= now + SKEW else "unsure"

    def _contest(self, key: str, sample: Sample, now: float, retained: bool) -> Rival:
        (ts, value), rival = sample, self.rival
        if rival is None:
            return Rival(value, ts, now, retained, now)
        if ts is not None and rival.ts is not None and not retained and not rival.retained:
            advance = ts - rival.ts
            if advance > 0 and abs(advance - (now - rival.arrived)) <= _IN_STEP:
                return Rival(value, ts, now, False, rival.since, rival.reports + 1)
        return Rival(cautious(key, rival.value, value), ts, now, retained and rival.retained, now)
