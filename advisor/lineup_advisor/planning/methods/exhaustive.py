"""Every safe sequence, shortest first. Exact, and quick enough for a handful of switches."""

from collections.abc import Iterator

from lineup_advisor.planning.problem import Casualty, Plan


def every_plan(casualty: Casualty) -> Iterator[Plan]:
    """One shortest plan to each state that safe steps can reach."""
    plans = [casualty.hold]
    visited = {casualty.start.seen.off: {casualty.start.running}}
    for plan in plans:
        yield plan
        for switch in casualty.movable:
            off = plan.end.seen.off ^ {switch}
            if off in visited and not casualty.live.remembers:
                continue
            casualty.clock.tick()
            after = plan.end.moved(switch)
            if after.running not in visited.get(off, ()) and plan.end.allows(switch, after):
                visited.setdefault(off, set()).add(after.running)
                plans.append(Plan((*plan.moves, switch), after))
