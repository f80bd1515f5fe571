"""Keeps noise in measured figures away from the plan, and always errs on the safe side."""

_CHARGE_BAND = 0.02
_WINDOW = 10.0


class LoadBand:
    """The figure to plan with for one load. It is never below the reading, and it changes seldom."""

    def __init__(self, demand: float, band: float, now: float, steep: float) -> None:
        """The figure falls at once when it is `steep` bands too high."""
        self.held: float | None = None
        self._demand, self._band, self._steep = demand, band, steep
        self._peak, self._since = 0.0, now
        self._learning = True

    def take(self, measured: float, now: float) -> float:
        """It rises at once. It falls at once by a large step, else to the peak of a whole window."""
        self._peak = max(self._peak, measured)
        if (
            self.held is None
            or measured > self.held
            or self.held > measured + self._steep * self._margin(measured)
        ):
            self.held, self._peak, self._since = self._rounded(measured), measured, now
        elif self.is_due(now):
            # One reading may be a low one, so the first window's peak is a better start.
            if self._learning or self.held > self._peak + 2 * self._margin(self._peak):
                self.held = self._rounded(self._peak)
            self._peak, self._since, self._learning = measured, now, False
        return self.held

    def is_due(self, now: float) -> bool:
        return now - self._since >= _WINDOW

    def _margin(self, load: float) -> float:
        return self._band * max(load, self._demand / 2)

    def _rounded(self, load: float) -> float:
        rounded = float(f"{load + self._margin(load):.4g}")
        # Within its stated demand, a load must not look larger than if it were not measured at all.
        return max(load, min(rounded, self._demand) if load <= self._demand else rounded)


def banded_charge(measured: float, held: float | None) -> float:
    """Never above the measured charge. It falls at once, and rises only when it is well below it."""
    if held is not None and held <= measured <= held + 3 * _CHARGE_BAND and held > 0:
        return held
    return round(measured * (1 - _CHARGE_BAND), 4) if held is not None and measured < held else measured
