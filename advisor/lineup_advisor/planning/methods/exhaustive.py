"""Every safe sequence, the least interruption and then the cheapest first.

Exact, for a handful of switches.
"""

import heapq
from collections.abc import Hashable, Iterator
from itertools import count

from lineup_advisor.planning.plan import Plan, Stage
from lineup_advisor.planning.problem import Problem
from lineup_advisor.simulation.actions import Action


def every_plan(problem: Problem) -> Iterator[Plan]:
    """To each state that safe steps can reach, the plans that no other beats in every respect."""
    serial, hold = count(), problem.hold
    queue = [(hold.outcome.interruption, 0, 0.0, next(serial), hold)]
    reached: dict[Hashable, list[Plan]] = {}
    onward: dict[Hashable, list[tuple[Action, Stage]]] = {}
    while queue:
        _, _, wait, _, plan = heapq.heappop(queue)
        rivals = reached.setdefault(plan.end.key, [])
        if any(_beats(rival, plan) for rival in rivals):
            continue
        rivals.append(plan)
        yield plan
        if plan.end.key not in onward or problem.live.borrows:
            onward[plan.end.key] = list(_safe_steps(problem, plan))
        for action, after in onward[plan.end.key]:
            longer = Plan((*plan.actions, action), after, plan)
            if not any(_beats(rival, longer) for rival in reached.get(after.key, ())):
                interruption = problem.objective.goals.score(longer.interrupted)
                # Of equal plans, the one that has the top tier back soonest.
                waited = wait - problem.cost(action) * sum(plan.end.score[:1])
                heapq.heappush(queue, (interruption, longer.cost, waited, next(serial), longer))


def _safe_steps(problem: Problem, plan: Plan) -> Iterator[tuple[Action, Stage]]:
    for action in problem.actions(plan.end):
        problem.budget.tick()
        longer = plan.then(action)
        if longer:
            yield action, longer.end


def _beats(one: Plan, other: Plan) -> bool:
    """Of two plans that end in one state: whatever follows, the first is no worse."""
    if one.cost > other.cost or not (one.dropped <= other.dropped and one.interrupted <= other.interrupted):
        return False
    return all(
        all(time <= theirs.ridden.get(inlet, 0.0) + 1e-6 for inlet, time in ours.ridden.items())
        and all(charge >= theirs.charges.get(name, 1.0) - 1e-6 for name, charge in ours.charges.items())
        for ours, theirs in zip(one.end.views, other.end.views, strict=True)
    )
