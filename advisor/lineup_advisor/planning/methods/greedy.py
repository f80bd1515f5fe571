"""Quick plans that are safe but not known to be best: what the advice falls back on when time runs out."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from lineup_advisor.planning.methods.climbing import Climb
from lineup_advisor.planning.methods.landmarks import breaches
from lineup_advisor.planning.methods.ordering import Ordering
from lineup_advisor.planning.methods.routes import to_shed
from lineup_advisor.planning.problem import Casualty, OutOfTime, Plan, Stage, best_of

_WORK = 60_000


def made_safe(casualty: Casualty, plan: Plan) -> Plan:
    """The plan, followed by the isolation and shedding that it still needs. It ignores the clock."""
    best = plan
    while plan.end.danger > casualty.safe:
        longer = next(filter(None, (plan.followed_by(moves) for moves in _cures(casualty, plan.end))), None)
        if longer is None:
            break
        plan = longer
        best = best_of(best, plan)
    return best


def _cures(casualty: Casualty, stage: Stage) -> Iterator[list[str]]:
    """Switches to put off, the mildest cure first."""
    for landmark in breaches(casualty, stage.seen):
        for switch in landmark:
            yield [*_shedding_for(casualty, stage, switch), switch]
    for view in stage.views:
        if view.overloads:
            if shed := to_shed(casualty, view):
                yield shed
            network, behind = casualty.live.network, view.overloads[0].starved | view.overloads[0].drained
            for name in sorted(behind):
                links = (arc.link for arcs in network.inputs[name].values() for arc in arcs)
                yield from (
                    [each] for each in (name, *links) if each in casualty.movable and each not in view.off
                )


def _shedding_for(casualty: Casualty, stage: Stage, switch: str) -> list[str]:
    """The switches to put off first, so that moving this one starts no load into an overload."""
    shed: list[str] = []
    while True:
        before = stage.moved(*shed) if shed else stage
        after = before.moved(switch)
        view = next((view for view in after.views if view.overloads), None)
        if before.allows(switch, after) or view is None:
            return shed
        if not (more := [name for name in to_shed(casualty, view) if name != switch and name not in shed]):
            return shed
        shed += more


def carried_out(casualty: Casualty, moves: Sequence[str], timed: bool = True) -> Plan:
    """As many of the moves as can be made, with temporary steps where a step would overload something."""
    ordering = Ordering(casualty, moves)
    plan, remaining = ordering.as_far_as_safe(casualty.hold, ordering.preferred(), timed)
    if remaining and (held_back := _with_one_switch_off(casualty, ordering, plan, remaining)):
        return made_safe(casualty, held_back)
    while remaining:
        for switch in (name for name in remaining if name not in plan.moves):
            shed = _shedding_for(casualty, plan.end, switch)
            if longer := plan.followed_by((*shed, switch)):
                remaining.remove(switch)
                plan, remaining = ordering.as_far_as_safe(longer, remaining + shed, timed)
                break
        else:
            break
    return made_safe(casualty, plan)


def _with_one_switch_off(
    casualty: Casualty, ordering: Ordering, plan: Plan, remaining: list[str]
) -> Plan | None:
    """Finishes a plan that is stuck on an overload, by keeping one feeder or tie off for a while."""
    clock, before = casualty.clock, plan.end.seen
    until, reserve = clock.ticks + casualty.effort(_WORK), clock.left / 2
    wanted = casualty.draft((*plan.moves, *remaining)).sure.score
    starting = set[str]()
    for switch in remaining:
        after = before.moved(switch)
        starting |= (after.running | after.conducting) - before.running - before.conducting
    candidates = [
        name for name in casualty.movable if name in starting and name not in (*before.off, *remaining)
    ]
    with suppress(OutOfTime):
        for name in sorted(candidates, key=casualty.precedence.depth.__getitem__):
            if clock.ticks > until or clock.left < reserve:
                break
            if held := plan.then(name):
                held, left = ordering.as_far_as_safe(held, remaining)
                if not left and (finished := held.then(name)) and casualty.reaches(finished.end, wanted):
                    return finished
    return None


def greedy_plan(casualty: Casualty) -> Plan:
    """Isolates, then wins the priorities back one by one. It returns a safe plan even with no time left."""
    plan = carried_out(casualty, Climb(casualty).best_moves(), timed=False)
    # The order may have let a loop collapse that can be started again.
    if casualty.live.remembers and plan.score < casualty.draft(plan.moves).sure.score:
        onward = casualty.from_end_of(plan)
        rest = carried_out(onward, Climb(onward).best_moves(), timed=False)
        plan = best_of(plan, Plan(plan.moves + rest.moves, rest.end))
    return plan
