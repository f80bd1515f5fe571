"""Keeps noise in measured figures away from the plan, and always errs on the safe side."""

_CHARGE_BAND = 0.02


def banded_load(measured: float, held: float | None, demand: float, band: float) -> float:
    """Never below the measured load. It rises at once, and falls only when it is well above it."""
    margin = band * max(measured, demand / 2)
    if held is not None and measured <= held <= measured + 3 * margin:
        return held
    rounded = float(f"{measured + margin:.4g}")
    # Well within its stated demand, a load must not look larger than if it were not measured at all.
    return max(measured, min(rounded, demand) if measured <= demand else rounded)


def banded_charge(measured: float, held: float | None) -> float:
    """Never above the measured charge. It falls at once, and rises only when it is well below it."""
    if held is not None and held <= measured <= held + 3 * _CHARGE_BAND and (held > 0 or measured == 0):
        return held
    return round(measured * (1 - _CHARGE_BAND), 4) if held is not None and measured < held else measured
