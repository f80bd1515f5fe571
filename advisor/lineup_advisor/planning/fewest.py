"""The policy `fewest`: the best priorities that a safe sequence reaches, in the fewest steps."""

from contextlib import suppress
from math import inf

from lineup_advisor.planning.methods.exhaustive import every_plan
from lineup_advisor.planning.methods.greedy import carried_out, greedy_plan, made_safe
from lineup_advisor.planning.methods.ordering import Ordering
from lineup_advisor.planning.methods.polish import (
    isolating_nearer,
    reordered,
    sparing_priorities,
    without_needless_steps,
)
from lineup_advisor.planning.methods.search import Search
from lineup_advisor.planning.problem import Casualty, OutOfTime, Plan, best_of, negated
from lineup_advisor.simulation.goals import Score

_FEW_SWITCHES = 9
"""Up to this many, trying every sequence is quicker than the solver."""
ENUMERABLE = 18
"""Up to this many, trying every sequence is worth what is left of the budget."""
_SEARCH_WORK = 25_000
_PROPOSALS = 4


class Fewest:
    """Tries methods from the cheapest up, until the best plan so far meets a bound or time runs out."""

    def __init__(self, casualty: Casualty, known: Plan | None = None) -> None:
        """A known plan is kept unless a better one is found."""
        self._casualty = casualty
        self.plan = best_of(known, casualty.hold) if known else casualty.hold
        self.proven = False
        self._search = Search(casualty, casualty.top_score)
        self._top = casualty.top_score
        """No safe plan scores more."""
        reserve = casualty.clock.left * 0.05
        with suppress(OutOfTime):
            self.proven = self._searched(casualty.effort(_SEARCH_WORK) + 20)
        ordered = self.proven
        if not self.proven:
            self._offer(greedy_plan(casualty))
            with suppress(OutOfTime):
                self.proven = self._settled()
            self._offer(made_safe(casualty, self.plan))
        if self.plan is not known:
            casualty.clock.allow(max(casualty.clock.left, reserve))
            with suppress(OutOfTime):
                if not self.proven:
                    self.plan = without_needless_steps(casualty, self.plan)
                self.plan = sparing_priorities(casualty, isolating_nearer(casualty, self.plan))
                if not ordered:
                    self.plan = reordered(casualty, self.plan)

    def _offer(self, plan: Plan | None) -> None:
        self.plan = best_of(self.plan, plan)

    def _settled(self) -> bool:
        casualty = self._casualty
        if len(casualty.movable) <= _FEW_SWITCHES:
            return self._enumerated()
        if self.plan.score == self._top and self._searched(casualty.effort(_SEARCH_WORK)):
            return True
        if self._solved():
            return True
        if self._casualty.reaches(self.plan.end, self._top) and self._searched(casualty.effort(_SEARCH_WORK)):
            return True
        if len(casualty.movable) <= ENUMERABLE:
            return self._enumerated()
        return self._searched(inf)

    def _searched(self, ticks: float) -> bool:
        if self._search.aim != self._top:
            self._search = Search(self._casualty, self._top)
        reached = self._casualty.reaches(self.plan.end, self._top)
        self._offer(self._search.run(ticks, below=len(self.plan.moves) if reached else inf))
        return (
            self._casualty.reaches(self.plan.end, self._top)
            and len(self.plan.moves) <= self._search.least_steps
        )

    def _enumerated(self) -> bool:
        for plan in every_plan(self._casualty):
            self._offer(plan)
            if self._casualty.reaches(self.plan.end, self._top) and len(plan.moves) >= len(self.plan.moves):
                break
        return True

    def _solved(self) -> bool:
        from lineup_advisor.planning.methods.solver import Solver

        casualty, solver = self._casualty, Solver(self._casualty)
        excluded: list[tuple[Score, int]] = []  # The best that each excluded end state could still give.
        for attempt in range(_PROPOSALS):
            proposal = None
            try:
                for proposal in solver.proposals(self.plan):  # noqa: B007 (only the last is wanted)
                    pass
            finally:
                exhausted = proposal is not None and self._realise(proposal.moves, proposal.score)
            if proposal is not None and not proposal.optimal:
                raise OutOfTime
            bounds = [*excluded, (negated(proposal.score), len(proposal.moves))] if proposal else excluded
            if self.plan.end.danger == casualty.safe and all(self.plan.rank[1:] <= bound for bound in bounds):
                return True
            if proposal is None or self.plan.rank <= (casualty.safe, *bounds[-1]):
                break
            if attempt == 0:
                self._top = proposal.score
            # With no order for its moves, an end state costs at least a step and its undoing more.
            plain = len(set(proposal.moves)) == len(proposal.moves)
            excluded.append((negated(proposal.score), len(proposal.moves) + 2 * (exhausted and plain)))
            solver.exclude(proposal)
        return False

    def _realise(self, moves: tuple[str, ...], score: Score) -> bool:
        """Offers a plan with these moves. True if it is certain that no order of them alone will do."""
        casualty = self._casualty
        if self.plan.rank <= (casualty.safe, negated(score), len(moves)):
            return False
        self._offer(carried_out(casualty, moves, timed=False))
        if self.plan.rank <= (casualty.safe, negated(score), len(moves)):
            return False
        ordering = Ordering(casualty, moves)
        self._offer(ordering.reaching(score))
        return ordering.exhausted
