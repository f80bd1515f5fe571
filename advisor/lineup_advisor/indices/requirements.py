"""Pass or fail for each figure that the plant file requires."""

from collections.abc import Callable, Iterator
from typing import Any, TypeAlias

from lineup_advisor.indices.lifetimes import complement
from lineup_advisor.indices.omissions import Unavailable
from lineup_models.assessment import Requirement
from lineup_models.errors import LimitError
from lineup_models.indices import Verdict
from lineup_models.text import listed

LookUp: TypeAlias = Callable[[str, float | None], Any]
"""Gives one index of the goal, at a time."""

ROUNDING = 1e-12
"""A design that meets a figure exactly must not fail on the last digits of the arithmetic."""

_WORDS = {
    "reliability": "reliability at least {!r}",
    "mttf": "MTTF at least {:.15g} h",
    "availability": "availability at least {!r}",
    "mean_down_time": "mean down time at most {:.15g} h",
    "tolerated_failures": "d at least {}",
    "no_single_point_of_failure": "no single point of failure",
}


def verdicts(requirement: Requirement, look_up: LookUp) -> Iterator[Verdict]:
    for index, words in _WORDS.items():
        required = getattr(requirement, index)
        if required is None or required is False:
            continue
        time = requirement.time if index == "reliability" else None
        try:
            actual, passed, reason = _judged(index, required, time, look_up)
        except (Unavailable, LimitError) as error:
            untimed = isinstance(error, Unavailable) and error.omission.cause == "time"
            actual, passed, reason = None, False, "the requirement gives no 'time'" if untimed else str(error)
        yield Verdict(
            goal=requirement.goal,
            index=index,
            time=time,
            required=required,
            actual=actual,
            passed=passed,
            text=words.format(required) + ("" if time is None else f" at {time:.15g} h"),
            reason=reason,
        )


def _judged(index: str, required: float, time: float | None, look_up: LookUp) -> tuple[Any, bool, str | None]:
    if index == "no_single_point_of_failure":
        points = look_up("single_points_of_failure", None)
        if points:
            return False, False, f"single points: {listed(points)}"
        causes = look_up("single_common_causes", None)
        return True, True, f"none, but for the common cause {listed(causes)}" if causes else None
    actual = look_up(index, time)
    if index in ("reliability", "availability") and required > 0.5:
        # Near one, only the complements still have their digits.
        return actual, look_up(f"un{index}", time) <= complement(required) * (1 + ROUNDING), None
    if index == "mean_down_time":
        return actual, actual <= required * (1 + ROUNDING), None
    return actual, actual >= required * (1 - ROUNDING), None
