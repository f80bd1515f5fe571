"""Makes a plan better to carry out, and never worse by the policy."""

from collections import Counter

from lineup_advisor.planning.methods.ordering import Ordering
from lineup_advisor.planning.problem import Casualty, Plan, best_of

_SUBSTITUTES = 10


def without_needless_steps(casualty: Casualty, plan: Plan) -> Plan:
    for index in reversed(range(len(plan.moves))):
        if casualty.clock.left > 0:
            plan = _if_as_good(casualty, plan, [*plan.moves[:index], *plan.moves[index + 1 :]])
    return plan


def isolating_nearer(casualty: Casualty, plan: Plan) -> Plan:
    """Among equally good plans, the one that opens the switches nearest to each fault."""
    start = casualty.start.seen
    for zone in start.zones:
        for switch in [
            name for name in plan.moves if name in zone.toward_fault and name in plan.end.seen.fence
        ]:
            for nearer in zone.path(switch)[:-1]:
                if nearer in plan.moves or switch not in plan.moves or casualty.clock.left <= 0:
                    break
                if nearer in casualty.movable and nearer not in start.off:
                    plan = _if_as_good(
                        casualty, plan, [nearer if name == switch else name for name in plan.moves]
                    )
    return plan


def sparing_priorities(casualty: Casualty, plan: Plan) -> Plan:
    """Where a switch is held off for a while, the one that serves least of those that would do."""
    serves, off = casualty.precedence.serves, casualty.start.seen.off
    for held in [name for name, count in Counter(plan.moves).items() if count == 2 and name not in off]:
        lesser = [name for name in casualty.movable if serves[name] > serves[held] and name not in off]
        for other in sorted(lesser, key=serves.__getitem__, reverse=True)[:_SUBSTITUTES]:
            if other not in plan.moves and held in plan.moves and casualty.clock.left > 0:
                swapped = casualty.hold.followed_by(other if name == held else name for name in plan.moves)
                plan = best_of(swapped or plan, plan)
    return plan


def reordered(casualty: Casualty, plan: Plan) -> Plan:
    """The same moves in the order that an operator would expect."""
    return best_of(Ordering(casualty, plan.moves).reaching(plan.score) or plan, plan)


def _if_as_good(casualty: Casualty, plan: Plan, moves: list[str]) -> Plan:
    draft = casualty.draft(moves)
    if draft.sure.score < plan.score or draft.danger > plan.end.danger:
        return plan
    return best_of(casualty.hold.followed_by(moves) or plan, plan)
