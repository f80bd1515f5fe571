"""The policy `fewest`: the best outcome that a safe sequence reaches, in the least time or fewest steps."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import takewhile
from math import inf

from lineup_advisor.budget import OutOfTime
from lineup_advisor.planning.methods.climbing import greedy_plan
from lineup_advisor.planning.methods.exhaustive import every_plan
from lineup_advisor.planning.methods.ordering import Ordering
from lineup_advisor.planning.methods.polish import polished, without_needless_steps
from lineup_advisor.planning.methods.search import Search
from lineup_advisor.planning.methods.sequencing import carried_out, made_safe
from lineup_advisor.planning.objective import Outcome
from lineup_advisor.planning.plan import Plan, best_of
from lineup_advisor.planning.problem import Problem
from lineup_advisor.planning.style import style
from lineup_advisor.simulation.actions import Action

_FEW_SWITCHES = 9
"""Up to this many, trying every sequence is quicker than the solver."""
ENUMERABLE = 14
"""Up to this many, trying every sequence is worth what is left of the budget."""
_SEARCH_WORK = 25_000
_LAST_WORK = 100_000
"""For each second of the budget, up to `_MOST_SECONDS`."""
_MOST_SECONDS = 10
_STYLE_WORK = 5_000
_QUICK_STEPS = 3
"""If the top tier waits for more steps than this, equal plans are looked for harder."""
_PROPOSALS = 3
_TEMPORARY_STEPS = 10
_NOISE = 0.03
"""A change of limits that gains less than this share of a tier's weight is not worth a new order."""


class Fewest:
    """Tries methods from the cheapest up, until the best plan so far meets a bound or time runs out."""

    def __init__(self, problem: Problem, known: Plan | None = None) -> None:
        """A known plan is kept unless a better one is found."""
        self._problem = problem
        self.plan = first = best_of(known, problem.hold) if known else problem.hold
        self.proven = False
        self._bound = problem.ideal
        """No safe plan does better."""
        self._least_steps = inf
        self._searches: dict[Outcome, Search] = {}
        budget, reserve = problem.budget, problem.budget.left * 0.05
        with suppress(OutOfTime):
            # After a blackout the search has no hope, and the quick plan needs the time.
            stopped = len(problem.start.seen.halted - problem.start.seen.broken)
            self.proven = self._searched(
                self._bound, (problem.effort(_SEARCH_WORK) + 20) / max(1, stopped - 1)
            )
        if not self.proven:
            self._offer(greedy_plan(problem))
            with suppress(OutOfTime):
                self._trim()
                self.proven = self._settled()
            self._offer(made_safe(problem, self.plan))
        if _differs_by_noise(first, self.plan):
            self.plan = first
        if self.plan is not first:
            budget.allow(max(budget.left, reserve))
            with suppress(OutOfTime):
                self._trim()
                self._polish()

    def _offer(self, plan: Plan | None) -> None:
        self.plan = best_of(self.plan, plan)

    def _trim(self) -> None:
        if not self.proven and self.plan.actions:
            self.plan = without_needless_steps(self._problem, self.plan)

    def _polish(self) -> None:
        """Of equal plans and orders, the one that an engineer would choose."""
        problem, search = self._problem, self._searches.get(self.plan.outcome)
        self.plan = polished(problem, self.plan)
        top = problem.objective.goals.tiers[:1]
        waiting = [
            each for each in self.plan.beginnings() if top and each.end.score[0] < self.plan.end.score[0]
        ]
        slow = len(waiting) > _QUICK_STEPS
        if slow and len(problem.movable) <= _FEW_SWITCHES:
            limit = self.plan.outcome.interruption, self.plan.cost
            others: Iterator[Plan] = takewhile(
                lambda plan: (plan.outcome.interruption, plan.cost) <= limit, every_plan(problem)
            )
        else:
            others = self._equals(search, problem.effort(_SEARCH_WORK if slow else _STYLE_WORK))
        for other in others:
            if other.rank <= self.plan.rank:
                self.plan = min(
                    self.plan, polished(problem, other), key=lambda plan: (plan.rank, style(plan))
                )

    def _equals(self, search: Search | None, ticks: int) -> Iterator[Plan]:
        """Further plans that cost no more."""
        budget = self._problem.budget
        until = budget.ticks + ticks
        while search and budget.ticks < until:
            other = search.run(until - budget.ticks, below=self.plan.cost + 1)
            if other is None:
                return
            yield other

    def _settled(self) -> bool:
        problem, effort = self._problem, self._problem.effort(_SEARCH_WORK)
        # Limits are amounts, so no list of sequences holds them all.
        enumerable = not problem.live.loads.least_share or not problem.live.loads.rated
        if enumerable and len(problem.movable) <= _FEW_SWITCHES:
            return self._enumerated()
        near = self.plan.cost <= 2 * self._searches[self._bound].least_cost
        if self.plan.outcome == self._bound and near and self._searched(self._bound, effort):
            return True
        modelled = all(rule.modelled for rule in problem.rules)
        if (modelled or self.plan.outcome != self._bound) and self._solved(_PROPOSALS if modelled else 1):
            return True
        self._trim()
        if self._far_from_proof():
            return False
        if self._searched(self._bound, effort):
            return True
        if enumerable and len(problem.movable) <= ENUMERABLE:
            return self._enumerated()
        effort = problem.effort(_LAST_WORK * min(max(problem.budget.seconds, 1), _MOST_SECONDS))
        if self._searched(self._bound, effort / 2):
            return True
        if self.plan.outcome != self._bound:
            self._searched(self.plan.outcome, effort / 4)
        return self._searched(self._bound, effort / 4)

    def _far_from_proof(self) -> bool:
        """Whether only its many temporary steps part the plan from the bound. No search settles those."""
        many = len(self.plan.actions) > self._least_steps + _TEMPORARY_STEPS
        return many and self.plan.outcome == self._bound and len(self._problem.movable) > ENUMERABLE

    def _searched(self, aim: Outcome, ticks: float) -> bool:
        """Whether the best plan is now known to be the cheapest that achieves the aim."""
        problem = self._problem
        if aim not in self._searches:
            self._searches[aim] = Search(problem, aim)
        search = self._searches[aim]
        ticks /= 1 + bool(problem.live.loads.draws) + problem.live.borrows  # Those make each line-up dearer.
        self._offer(search.run(ticks, below=self.plan.cost if problem.achieves(self.plan, aim) else inf))
        if not problem.achieves(self.plan, aim) or self.plan.cost > search.least_cost:
            for actions in search.unordered():
                self._offer(carried_out(problem, actions))
        return problem.achieves(self.plan, aim) and self.plan.cost <= search.least_cost

    def _enumerated(self) -> bool:
        for plan in every_plan(self._problem):
            self._offer(plan)
            settled = self.plan.outcome[:2] == self._bound[:2] and self._problem.is_safe(self.plan.end)
            if settled and (plan.outcome.interruption, plan.cost) >= (
                self.plan.outcome.interruption,
                self.plan.cost,
            ):
                break
        return True

    def _solved(self, proposals: int) -> bool:
        from lineup_advisor.planning.methods.solver import Solver

        problem, solver = self._problem, Solver(self._problem)
        excluded: list[tuple[Outcome, int]] = []  # The best that each excluded end state could still give.
        for attempt in range(proposals):
            try:
                proposal = solver.best(self.plan)
            except OutOfTime:
                if solver.latest:
                    self._offer(carried_out(problem, solver.latest.actions))
                raise
            exhausted = proposal is not None and self._realise(
                proposal.actions, proposal.outcome, proposal.cost
            )
            bounds = [*excluded, (proposal.outcome, proposal.cost)] if proposal else excluded
            if problem.is_safe(self.plan.end) and all(self.plan.rank[1:] <= bound for bound in bounds):
                return solver.exact
            if proposal is None or self.plan.rank <= (problem.safe, *bounds[-1]):
                break
            if attempt == 0 and solver.exact:
                self._bound, self._least_steps = proposal.outcome, len(proposal.actions)
            if self._far_from_proof():
                break
            # With no order for its actions, an end state costs at least a step and its undoing more.
            plain = len({action.control for action in proposal.actions}) == len(proposal.actions)
            cheapest = min(
                problem.cost(problem.start.seen.flip(name)) for name in problem.live.plant.components
            )
            # A switch of unknown position is checked open in one step.
            detour = cheapest * (1 if any(not view.doubted for view in problem.start.views[1:]) else 2)
            excluded.append((proposal.outcome, proposal.cost + detour * (exhausted and plain)))
            solver.exclude(proposal)
        return False

    def _realise(self, actions: tuple[Action, ...], outcome: Outcome, cost: int) -> bool:
        """Offers a plan with these actions. True if it is certain that no order of them alone will do."""
        problem = self._problem
        if self.plan.rank <= (problem.safe, outcome, cost):
            return False
        self._offer(carried_out(problem, actions))
        if self.plan.rank <= (problem.safe, outcome, cost):
            return False
        if self.plan.outcome[:2] == outcome[:2] and self.plan.outcome != outcome:
            self._offer(Ordering(problem, self.plan.actions).achieving(outcome))
        ordering = Ordering(problem, actions)
        self._offer(ordering.achieving(outcome))
        return ordering.exhausted


def _differs_by_noise(known: Plan, new: Plan) -> bool:
    """Whether the new plan only sets the known plan's limits a little differently."""
    old, end = known.end, new.end
    if not old.sure.limits or (old.danger, old.sure.off, old.sure.met) != (
        end.danger,
        end.sure.off,
        end.sure.met,
    ):
        return False
    return known.cost <= new.cost and all(
        abs(after - before) <= _NOISE * min(before, 1.0)
        for before, after in zip(old.score, end.score, strict=True)
    )
