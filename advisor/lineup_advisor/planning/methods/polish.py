"""Makes a plan better to carry out, and never worse by the policy."""

from collections import Counter
from collections.abc import Iterator, Sequence

from lineup_advisor.planning.methods.ordering import Ordering
from lineup_advisor.planning.plan import Plan, best_of
from lineup_advisor.planning.problem import Problem
from lineup_advisor.planning.style import style
from lineup_advisor.simulation.actions import Action, limit, off
from lineup_advisor.simulation.limiting import allowances

_SUBSTITUTES = 6
_TRIM_WORK = 100_000
_ORDER_WORK = 60_000


def without_needless_steps(problem: Problem, plan: Plan) -> Plan:
    """Drops each step, or pair of a step and its undoing, that the plan is as good without."""
    until = problem.budget.ticks + problem.effort(_TRIM_WORK)
    for control in dict.fromkeys(action.control for action in reversed(plan.actions)):
        places = [index for index, action in enumerate(plan.actions) if action.control == control]
        for dropped in _droppable(places):
            if problem.budget.left <= 0 or problem.budget.ticks > until:
                return plan
            actions = [action for index, action in enumerate(plan.actions) if index not in dropped]
            shorter = _if_as_good(problem, plan, actions, unchanged=dropped[0])
            if shorter is not plan:
                plan = shorter
                break
    return plan


def _droppable(places: list[int]) -> Iterator[list[int]]:
    if places:
        yield places
    if len(places) > 2:
        yield from (places[at : at + 2] for at in range(len(places) - 1))
    if len(places) > 1:
        yield places[-1:]


def polished(problem: Problem, plan: Plan) -> Plan:
    plan = _sparing_priorities(problem, _isolating_nearer(problem, plan))
    count = len(plan.actions)
    if count > 1:
        ordering = Ordering(problem, plan.actions)
        if count * 2 ** (count - 1) <= problem.effort(_ORDER_WORK):
            plan = ordering.finest(plan)
        else:
            plan = _finer(plan, ordering.achieving(plan.outcome))
            plan = _closing_gaps(problem, plan)
    return _limiting_least(problem, plan)


def _finer(plan: Plan, other: Plan | None) -> Plan:
    return min(plan, other, key=lambda each: (each.rank, style(each))) if other else plan


def _closing_gaps(problem: Problem, plan: Plan) -> Plan:
    """Moves the step that interrupts a priority next to the one that gives it back."""
    for entry in (entry for entry in problem.live.goals.tier_of if entry in plan.interrupted):
        met = [entry in each.end.sure.met for each in plan.beginnings()]
        changes = [index for index in range(len(plan.actions)) if met[index] != met[index + 1]]
        if len(changes) < 2 or changes[-1] == changes[-2] + 1 or problem.budget.left <= 0:
            continue
        (breaking, making), actions = changes[-2:], plan.actions
        begun, pair = plan.beginnings()[breaking], (actions[breaking], actions[making])
        between, rest = actions[breaking + 1 : making], actions[making + 1 :]
        for order in ((*pair, *between, *rest), (*between, *pair, *rest)):
            plan = _finer(plan, begun.followed_by(order))
    return plan


def _isolating_nearer(problem: Problem, plan: Plan) -> Plan:
    """Among equally good plans, the one that opens the switches nearest to each fault."""
    start = problem.start.seen
    for zone in start.zones:
        opened = [name for name, verb, _ in plan.actions if verb == "off" and name in plan.end.seen.fence]
        for switch in (name for name in opened if name in zone.toward_fault):
            for nearer in problem.seen.isolators(start, zone, switch)[:-1]:
                if off(nearer) in plan.actions or off(switch) not in plan.actions or problem.budget.left <= 0:
                    break
                plan = _if_as_good(problem, plan, _substituted(plan, switch, nearer))
    return plan


def _sparing_priorities(problem: Problem, plan: Plan) -> Plan:
    """Where a switch is held off for a while, the one that serves least of those that would do."""
    serves, start = problem.precedence.serves, problem.start.seen
    moves = Counter(name for name, verb, _ in plan.actions if verb != "limit")
    for held in [name for name, count in moves.items() if count == 2 and name not in start.off]:
        lesser = [name for name in problem.movable if serves[name] > serves[held] and name not in start.off]
        for other in sorted(lesser, key=serves.__getitem__, reverse=True)[:_SUBSTITUTES]:
            if off(other) not in plan.actions and off(held) in plan.actions and problem.budget.left > 0:
                plan = best_of(problem.hold.followed_by(_substituted(plan, held, other)) or plan, plan)
    return plan


def _limiting_least(problem: Problem, plan: Plan) -> Plan:
    """A limit for a while is no lower than the overload needs."""
    for index, (before, action, _) in enumerate(plan.steps()):
        if action.verb == "limit" and any(
            each.control == action.control for each in plan.actions[index + 1 :]
        ):
            name = action.component
            milder = limit(name, allowances(before.views, [name])[name])
            if (milder.amount or 0) > (action.amount or 0):
                actions = [*plan.actions[:index], milder, *plan.actions[index + 1 :]]
                plan = best_of(problem.hold.followed_by(actions) or plan, plan)
    return plan


def _substituted(plan: Plan, switch: str, other: str) -> list[Action]:
    return [
        action._replace(component=other) if action.component == switch else action for action in plan.actions
    ]


def _if_as_good(problem: Problem, plan: Plan, actions: Sequence[Action], unchanged: int = 0) -> Plan:
    """The first `unchanged` actions are the plan's own."""
    problem.budget.ticks += 1
    draft = problem.draft(actions)
    if draft.score < plan.end.score or draft.danger > plan.end.danger:
        return plan
    other = plan.beginnings()[unchanged].followed_by(actions[unchanged:])
    problem.budget.ticks += (len(actions) - unchanged) // 2
    return best_of(other or plan, plan)
