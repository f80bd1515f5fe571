"""Gets to a draft's end state greedily, with whatever temporary steps the rules ask for on the way."""

from collections.abc import Hashable, Iterator, Sequence, Set
from itertools import chain, islice

from lineup_advisor.planning.methods.ordering import Drawback, Ordering
from lineup_advisor.planning.plan import Plan, Refusal, best_of
from lineup_advisor.planning.problem import Problem
from lineup_advisor.simulation.actions import Action, last_of, limit
from lineup_advisor.simulation.limiting import allowances
from lineup_advisor.simulation.routes import Routes

_DEPTH = 3
"""How deep cures may need cures of their own."""
_ROUNDS = 5
"""How many objections to one step are cured, one after another."""
_CURES = 6
_WINDOW_WORK = 6_000
_CHOICE_WORK = 1_200
_CURE_WORK = 40_000
_LEAST_WORK = 15_000
"""Done even when time has run out, so that a small casualty is still put right."""


def carried_out(problem: Problem, actions: Sequence[Action]) -> Plan:
    """The best safe plan on the way to where the actions end."""
    sequencer = _Sequencer(problem, actions)
    plans = sequencer.run().beginnings()
    best = made_safe(problem, plans[-1])
    # An order that could not be finished may have passed through something better.
    better = (plan for plan in plans[:-1] if plan.end.score >= best.end.score)
    for plan in islice(
        sorted(better, key=lambda plan: plan.outcome), 2 if best.end.score < sequencer.score else 0
    ):
        best = best_of(best, made_safe(problem, plan))
    return best


def made_safe(problem: Problem, plan: Plan) -> Plan:
    """The plan, followed by the isolation and shedding that it still needs. It ignores the budget."""
    best, visited = plan, {plan.end.key}
    while not problem.is_safe(plan.end):
        longer = next((each for each in _remedied(problem, plan) if each.end.key not in visited), None)
        if longer is None:
            break
        plan = longer
        visited.add(plan.end.key)
        best = best_of(best, plan)
    return best


def _remedied(problem: Problem, plan: Plan) -> Iterator[Plan]:
    for rule, reach, view in problem.breaches(plan.end):
        for remedy in filter(None, rule.remedies(reach, view, frozenset())):
            adjustable = [name for name, verb, amount in remedy if verb == "limit" and amount is None]
            curing = _Curing(problem, closings=False)
            longer = curing.taking(plan, [each for each in remedy if each.component not in adjustable])
            if longer and adjustable:
                amounts = allowances(longer.end.views, adjustable)
                longer = curing.taking(longer, [limit(name, amount) for name, amount in amounts.items()])
            if longer:
                yield longer


class _Curing:
    """Takes actions that the rules refuse, by first doing what the rules suggest."""

    def __init__(self, problem: Problem, closings: bool = True, goal: Set[Action] = frozenset()) -> None:
        """Without `closings` a cure may only take load off. The actions of the `goal` cost nothing extra."""
        self._problem, self._closings, self._goal = problem, closings, goal
        self._choices = max(1, problem.effort(_CHOICE_WORK))
        self._tries = problem.effort(_CURE_WORK) // 4 + 8
        self._meant_for: set[str] = set()

    def taking(
        self, plan: Plan, actions: Sequence[Action], busy: Set[Hashable] = frozenset(), depth: int = 0
    ) -> Plan | None:
        """`busy` are the controls of the steps that these actions prepare, and that they must leave alone."""
        for action in actions:
            longer = self._take(plan, action, busy, depth)
            if longer is None:
                return None
            plan, busy = longer, busy | {action.control}
        return plan

    def _take(
        self, plan: Plan, action: Action, busy: Set[Hashable], depth: int, rounds: int = _ROUNDS
    ) -> Plan | None:
        if plan.end.has(action):
            return plan
        self._problem.budget.ticks += 1
        after = plan.end.after(action)
        refusals = list(plan.end.refusals(action, after))
        if not refusals:
            return Plan((*plan.actions, action), after, plan)
        self._tries -= 1
        if depth >= _DEPTH or not rounds or self._tries <= 0:
            return None
        busy = busy | {action.control}
        found = []
        for cure in self._cures(refusals, busy):
            cured = self.taking(plan, cure, busy, depth + 1)
            held = busy | {each.control for each in cure}
            done = cured and self._take(cured, action, held, depth, rounds - 1)
            if done:
                found.append(done)
            if len(found) >= (self._choices if rounds == _ROUNDS else 1):
                break
        return min(found, key=self._burden, default=None)

    def _cures(self, refusals: list[Refusal], busy: Set[Hashable]) -> Iterator[list[Action]]:
        """Each rule's first few, with the fewest extra steps first, and then the rest."""
        offers, leading = [], list[list[Action]]()
        for objection, view, move in {each.objection.rule: each for each in refusals}.values():
            reach = self._problem.reaches[view]
            if move.name in objection.components and move.name in reach.live.machines - move.after.running:
                self._meant_for.update(Routes(reach, move.after).along([move.name]))
            cures = islice(objection.rule.cures(reach, move, self._meant_for), _CURES)
            offers.append(cure for cure in cures if cure and all(self._allowed(each, busy) for each in cure))
            leading += islice(offers[-1], 2 * self._choices - 1)
            if not leading:
                return
        yield from sorted(leading, key=lambda cure: sum(each not in self._goal for each in cure))
        yield from chain(*offers)

    def _allowed(self, action: Action, busy: Set[Hashable]) -> bool:
        movable = action.verb == "limit" or action.component in self._problem.movable
        return movable and action.control not in busy and (self._closings or action.verb != "on")

    def _burden(self, plan: Plan) -> tuple[tuple[float, ...], int]:
        """What a plan has taken away, and the cost of its temporary steps."""
        extra = sum(self._problem.cost(action) for action in plan.actions if action not in self._goal)
        return self._problem.objective.goals.score(plan.dropped), extra


class _Sequencer:
    def __init__(self, problem: Problem, actions: Sequence[Action]) -> None:
        self._problem, self._ordering = problem, Ordering(problem, actions)
        self._goal = {action.control: action for action in last_of(self._ordering.actions)}
        self._queue = sorted(
            (action for action in self._goal.values() if not problem.start.has(action)),
            key=self._ordering.place,
        )
        self.score = self._ordering.end.score
        """Of the draft."""
        self._undoings: list[Action] = []
        self._visited = {problem.start.key}

    def run(self) -> Plan:
        problem, plan, restarted = self._problem, self._problem.hold, False
        budget = problem.budget
        ticks, left = budget.ticks, budget.left
        while len(plan.actions) < 4 * len(self._goal) + 40:
            examined = budget.ticks - ticks
            # The steps must still be replayed and worded, which takes about as long as examining them did.
            if (
                examined > problem.effort(_LEAST_WORK)
                and budget.left < len(plan.actions) * (left - budget.left) / examined
            ):
                break
            longer = None if self._queue or restarted else self._restart(plan)
            restarted |= not self._queue
            longer = longer or self._next(plan)
            if longer is None:
                break
            for before, action, _ in islice(longer.steps(), len(plan.actions), None):
                self._note(action, before.seen.limits.get(action.component))
            plan = longer
            self._visited.add(plan.end.key)
        return plan

    def _note(self, action: Action, was_limited_to: float | None) -> None:
        """Strikes the action off, or queues its undoing."""
        (name, verb, _), live = action, self._problem.live
        if action.control not in self._goal:
            unlimited = max(live.loads.demand(name), self._problem.start.seen.wants(name))
            undoing = (
                limit(name, was_limited_to or unlimited)
                if verb == "limit"
                else self._problem.start.seen.position(name)
            )
            self._goal[action.control] = undoing
        wanted = self._goal[action.control]
        for queue in (self._queue, self._undoings):
            if wanted in queue:
                queue.remove(wanted)
        if action != wanted:
            link = live.plant.links.get(name)
            adds_supply = (
                verb == "off" and live.plant.elements[link.start if link else name].source is not None
            )
            queue = self._queue if adds_supply else self._undoings
            queue.append(wanted)
            queue.sort(key=self._ordering.place)

    def _curing(self) -> _Curing:
        return _Curing(self._problem, goal=frozenset(self._queue))

    def _restart(self, plan: Plan) -> Plan | None:
        """Starts a loop that should run in the end and has nothing to start it."""
        view = plan.end.sure
        cold = self._problem.precedence.in_order(self._ordering.end.sure.running - view.running - view.off)
        starters = Routes(self._problem.sure, view).to_start(cold) if cold else []
        starters = [action for action in starters if action not in self._undoings]
        return self._curing().taking(plan, starters) if starters else None

    def _next(self, plan: Plan) -> Plan | None:
        """The first step without a drawback. Failing that, the least burden among a few."""
        problem, window = self._problem, self._problem.effort(_WINDOW_WORK) + 1
        refused: dict[Action, tuple[str, ...]] = {}
        deferred: list[tuple[Drawback, Plan]] = []
        for action, result in islice(self._ordering.attempts(plan, self._queue + self._undoings), window):
            problem.budget.ticks += 1
            if isinstance(result, Refusal):
                refused[action] = result.objection.components
            elif result is plan:
                self._note(action, None)
                return plan
            elif result.end.key not in self._visited:
                drawback = self._ordering.drawback(plan, result, self._queue + self._undoings)
                if not drawback:
                    return result
                deferred.append((drawback, result))
        deferred.sort(key=lambda option: option[0])
        possible = [each for each in deferred if Drawback.PREMATURE < each[0] < Drawback.UNDOES]
        options = [longer for _, longer in possible]
        if not possible or possible[0][0] >= Drawback.OVERLOADS:
            interrupting = [longer for longer in options if longer.dropped > plan.dropped]
            # A changeover is done as a whole, so that its load is not left dead meanwhile.
            breaks = {longer.actions[-1].component for longer in interrupting}
            changeovers = sorted(refused, key=lambda action: breaks.isdisjoint(refused[action]))
            forced = list(islice(self._forced(plan, changeovers, interrupting[:1]), max(1, window // 8)))
            awaited = {name for names in refused.values() for name in names} if forced else set()
            options = [
                each
                for each in options
                if each not in interrupting or each.actions[-1].component not in awaited
            ]
            options += forced
        if options:
            return min(options, key=self._burden)
        return deferred[0][1] if deferred else None

    def _burden(self, plan: Plan) -> tuple[tuple[float, ...], int]:
        """What the plan interrupts or is bound to, and the cost of its temporary steps."""
        harmed = plan.dropped | self._ordering.exposed(plan, self._queue + self._undoings)
        wanted = set(self._goal.values())
        extra = sum(self._problem.cost(action) for action in plan.actions if action not in wanted)
        return self._problem.objective.goals.score(harmed & self._ordering.end.sure.met), extra

    def _forced(self, plan: Plan, refused: list[Action], interrupting: list[Plan]) -> Iterator[Plan]:
        """Steps with a bridge that saves an interruption, or with the cures that make them safe."""
        problem = self._problem
        for longer in interrupting:
            view, action = longer.end.sure, longer.actions[-1]
            routes = Routes(problem.sure, view, {action.component})
            wanted = (plan.end.sure.running - view.running) & self._ordering.end.sure.running
            bridge = routes.to_start(problem.precedence.in_order(wanted))
            bridged = self._curing().taking(plan, bridge, {action.control}) if bridge else None
            done = bridged and bridged.then(action)
            if done and done.end.key not in self._visited:
                yield done
        for action in refused[:6]:
            done = self._curing().taking(plan, [action])
            if done and done.end.key not in self._visited:
                yield done
