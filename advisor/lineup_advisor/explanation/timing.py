"""When each priority is back, and whether borrowed time lasts until then."""

from lineup_advisor.operations.plan import Plan
from lineup_advisor.simulation.borrowed_time import seconds_left
from lineup_advisor.simulation.observation import Observation
from lineup_models.presentation.wording import duration, everyone


def back_in(plan: Plan) -> dict[str, float]:
    """The seconds until each priority that the steps bring back is back for good."""
    live, time, back = plan.end.seen.live, 0.0, dict[str, float]()
    for before, action, _, after in plan.steps():
        time += live.seconds(action)
        waited = live.goals.met(after.seen.ran, after.seen.broken) if live.borrows else before.seen.met
        back |= dict.fromkeys(after.seen.met - waited, time)
    return {name: back[name] for name in live.goals.tier_of if name in back and name in plan.end.seen.met}


def borrowed(view: Observation) -> dict[str, float]:
    """The priorities on borrowed time, each with the seconds left."""
    left = seconds_left(view)
    return {name: left[name] for name in view.live.goals.tier_of if name in left}


def too_late(now: Observation, plan: Plan) -> str | None:
    """The warning for an order that brings something back only after its borrowed time."""
    left, back = borrowed(now), back_in(plan) if seconds_left(now) else {}
    late = {name for name in left if back.get(name, 0.0) > left[name]}
    for before, action, _, _ in plan.steps() if left else ():
        seconds = now.live.seconds(action) - 1e-6
        late.update(name for name, time in seconds_left(before.seen).items() if time < seconds)
    names = [name for name in left if name in late and name in plan.end.seen.met]
    if not names:
        return None
    return (
        f"This order cannot be finished in time: it takes {duration(plan.seconds)}, and"
        f" borrowed time runs out in {duration(min(left[name] for name in names))} for {everyone(names)}."
    )
