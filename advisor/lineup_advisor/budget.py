"""The time allowed for a search."""

import time


class OutOfTime(Exception):
    """The time is spent. The best result so far stands."""


class Budget:
    """A deadline, and a count of line-ups examined.

    Methods hand over to each other by the count, never by the time, so that advice does not depend
    on the speed of the machine unless the budget runs out.
    """

    def __init__(self, seconds: float) -> None:
        self.seconds, self.ticks = seconds, 0
        self.allow(seconds)

    def allow(self, seconds: float) -> None:
        self._deadline = time.monotonic() + seconds

    @property
    def left(self) -> float:
        return self._deadline - time.monotonic()

    def tick(self) -> None:
        self.ticks += 1
        if self.left <= 0:
            raise OutOfTime
