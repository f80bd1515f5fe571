"""Decides whether a message that the broker replays is news.

A replayed message may have been sent while the daemon was away, or be older than what the daemon heard
since, and its time may be absent or wrong. MQTT 3.1.1 does not say whether a live message was retained,
so after each one the daemon asks the broker what it holds. A replay is news when it differs from that.
"""

from zlib import crc32

_HELD, _HEARD = 0, 1


class RetainedSet:
    def __init__(self) -> None:
        self.digests: dict[str, list[int | None]] = {}
        """By topic: what the broker was last seen to hold, and the last message heard."""
        self.unsaved: set[str] = set()
        self.pressing = False
        """Something unsaved has no time to order it by."""
        self.to_survey: set[str] = set()
        self._heard_live: set[str] = set()

    def reconnected(self) -> None:
        self._heard_live.clear()

    def admits(self, topic: str, payload: bytes, retained: bool, timed: bool) -> bool:
        """Call it only for a usable report, so that memory is bounded by the plant."""
        digest = crc32(payload)
        known = self.digests.setdefault(topic, [None, None])
        before = known.copy()
        news = not retained or (topic not in self._heard_live and digest not in known)
        if not retained and topic in self._heard_live and known[_HELD] == known[_HEARD]:
            known[_HELD] = digest  # Until the broker answers: a sender that retained will have done so again.
        if news:
            known[_HEARD] = digest
        if retained:
            known[_HELD] = digest
        else:
            self._heard_live.add(topic)
            if known != before:
                self.to_survey.add(topic)
        if known != before:
            self.unsaved.add(topic)
            self.pressing |= not timed
        return news
