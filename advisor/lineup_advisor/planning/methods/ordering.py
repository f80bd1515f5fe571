"""Puts a draft's actions in a safe order: isolation first, then shedding, supplies, and loads by priority."""

import heapq
from collections import deque
from collections.abc import Hashable, Iterable, Iterator, Sequence
from enum import IntEnum
from functools import cached_property
from itertools import islice
from math import inf

from lineup_advisor.planning.objective import Outcome
from lineup_advisor.planning.plan import Plan, Refusal, Stage
from lineup_advisor.planning.problem import Problem
from lineup_advisor.planning.style import Style, is_premature, step_style, worsens_overload
from lineup_advisor.simulation.actions import Action

_WORK = 60_000
_TIER_WORK = 10_000
_REFUSALS = 2


class Drawback(IntEnum):
    """Why a safe step had better wait, the slightest reason first."""

    NONE = 0
    PREMATURE = 1
    STOPS = 2
    """It stops something that is to run in the end, or leaves it to ride through."""
    OVERLOADS = 3
    INTERRUPTS = 4
    SHORT_LIVED = 5
    """It brings back a priority by a way that is still to be opened."""
    UNDOES = 6
    """It undoes a temporary step, which may not have served yet."""


class Ordering:
    """The orders of one draft. Actions on one control keep their sequence."""

    def __init__(self, problem: Problem, actions: Sequence[Action], end: Stage | None = None) -> None:
        self._problem, self.end = problem, end or problem.draft(actions)
        self.actions = problem.with_amounts(actions, self.end)
        self._refusals: list[Refusal] = []
        self.exhausted = False
        """Every order has been ruled out."""

    def achieving(self, aim: Outcome) -> Plan | None:
        """The preferred safe order that achieves the aim."""
        problem = self._problem
        until = problem.budget.ticks + problem.effort(_WORK) + 10 * len(self.actions)
        visited: set[Hashable] = set()
        stack: list[Iterator[tuple[Plan, list[Action]]]] = [iter([(problem.hold, self.preferred())])]
        while stack and problem.budget.ticks < until:
            plan, remaining = next(stack[-1], (None, []))
            if plan is None:
                stack.pop()
            elif not remaining:
                if problem.achieves(plan, aim):
                    return plan
            elif self._may_achieve(plan, remaining, aim):
                timers = tuple(
                    frozenset((*view.ridden.items(), *view.charges.items())) for view in plan.end.views
                )
                key = plan.end.key, len(remaining), frozenset(remaining), plan.dropped, timers
                if key not in visited:
                    visited.add(key)
                    stack.append(self._options(plan, remaining))
        self.exhausted = not stack
        return None

    def finest(self, plan: Plan) -> Plan:
        """The plan's own actions in the order of best style, among those that are as good."""
        problem, actions = self._problem, self.preferred()
        queue: list[tuple[Style, tuple[int, ...], Plan]] = [(Style(), (), problem.hold)]
        visited: set[Hashable] = set()
        while queue:
            style, taken, begun = heapq.heappop(queue)
            left = [index for index in range(len(actions)) if index not in taken]
            key = frozenset(taken), begun.end.key, begun.dropped
            if not left and begun.rank <= plan.rank:
                return begun
            if key in visited:
                continue
            visited.add(key)
            for index in {actions[index].control: index for index in reversed(left)}.values():
                problem.budget.tick()
                longer = begun.then(actions[index])
                if longer and self._interruption(longer) <= plan.outcome.interruption:
                    added = step_style(begun.end, actions[index], longer.end, problem.start, plan.end)
                    heapq.heappush(queue, (style.plus(added), (*taken, index), longer))
        return plan

    def cures(self) -> Iterator[Action]:
        """What the rules suggest for the first steps that they refused."""
        for objection, view, move in self._refusals:
            for cure in islice(
                objection.rule.cures(self._problem.reaches[view], move, frozenset()), _REFUSALS
            ):
                yield from cure

    def preferred(self) -> list[Action]:
        """The actions by `place`, with those on one control in their own sequence."""
        sequences: dict[Hashable, deque[Action]] = {}
        for action in self.actions:
            sequences.setdefault(action.control, deque()).append(action)
        return [sequences[action.control].popleft() for action in sorted(self.actions, key=self.place)]

    def place(self, action: Action) -> tuple[float, ...]:
        """Where an action belongs, if the rules leave a choice."""
        problem, (name, verb, amount) = self._problem, action
        seen, end, precedence = problem.start.seen, self.end.seen, problem.precedence
        listed = precedence.listed[name]
        if verb == "on":
            return 3, self._first_tiers.get(name, precedence.serves[name]), precedence.depth[name], listed
        if verb == "limit":
            raising = amount is not None and amount >= seen.limits.get(name, seen.wants(name))
            return (
                (6 if raising or amount != self.end.sure.limits.get(name, amount) else 2),
                -precedence.serves[name],
                listed,
            )
        if name in self._distance:
            return 0, self._distance[name], listed
        in_use = seen.running.issuperset(problem.live.network.ends(name))
        link = problem.live.plant.links.get(name)
        if name in self._hazardous:
            return 1, listed
        if name in seen.off or (in_use and problem.objective.purpose != "casualty"):
            # Planned work makes before it breaks. It stops the sets first, the smallest first: that is the
            # emergency generator. A pump is stopped before its supply is opened, and valves shut last.
            plant = problem.live.plant
            sender, kind = link.start if link else name, plant.components[name].switch
            is_set = plant.elements[sender].source is not None and kind != "valve"
            size = plant.elements[sender].capacity or inf if is_set else 0
            return 5, not is_set, size, kind == "valve", (link is None) == is_set, listed
        clearing = link is not None and not in_use and (link.start not in end.running or link.two_way)
        if clearing or name in problem.live.interlocks_of:
            return 4, listed  # It is called forward by the step that needs it.
        return 2, -precedence.serves[name], listed

    @cached_property
    def _distance(self) -> dict[str, int]:
        """For each switch that isolates a fault that is fed, how far from it."""
        return {
            name: place
            for zone in self._problem.start.seen.zones
            for place, name in enumerate((zone.fault, *zone.toward_fault))
            if name in self.end.seen.fence and zone.feeders
        }

    @cached_property
    def _hazardous(self) -> set[str]:
        """The switches that have a part in a present danger, overloads and planned work aside."""
        problem = self._problem
        breaches = (
            rule.breach(problem.start.seen) for rule in problem.rules if rule.urgent and not rule.in_doubt
        )
        return {name for each in breaches if each for name in each.components}

    @cached_property
    def _first_tiers(self) -> dict[str, int]:
        """For each closing, the first tier that needs it; 0 if it adds capacity, which must not wait."""
        problem, tier_of = self._problem, self._problem.live.goals.tier_of
        closings = dict.fromkeys(action for action in self.actions if action.verb == "on")
        if not 1 < len(closings) <= problem.effort(_TIER_WORK) or problem.budget.left <= 0:
            return {}
        tiers = {}
        for closing in closings:
            without = problem.sure.draft([action for action in self.actions if action != closing])
            lost = (self.end.sure.met - without.met) | (self.end.sure.unborrowed.met - without.unborrowed.met)
            tiers[closing.component] = min((tier_of[name] for name in lost if name in tier_of), default=0)
        return tiers

    def attempts(self, plan: Plan, remaining: Sequence[Action]) -> Iterator[tuple[Action, Plan | Refusal]]:
        """Tries each action that may come next. One that is refused calls forward those that it waits for."""
        pending = deque({action.control: action for action in reversed(remaining)}.values())
        pending = deque(sorted(pending, key=remaining.index))
        while pending:
            action = pending.popleft()
            result = plan if plan.end.has(action) else plan.attempt(action)
            if self._problem.live.borrows and result is not plan and _only_waits(result):
                continue
            yield action, result
            if isinstance(result, Refusal):
                awaited = [each for each in pending if each.component in result.objection.components]
                pending = deque(dict.fromkeys((*awaited, *pending)))

    def _options(self, plan: Plan, remaining: list[Action]) -> Iterator[tuple[Plan, list[Action]]]:
        """Each safe next step with the actions left after it. Steps with a drawback come last."""
        deferred = []
        for action, result in self.attempts(plan, remaining):
            self._problem.budget.tick()
            if isinstance(result, Refusal):
                self._refusals += [result] * (len(self._refusals) < _REFUSALS)
                continue
            rest = list(remaining)
            rest.remove(action)
            drawback = self.drawback(plan, result, rest) if rest else Drawback.NONE
            if drawback:
                deferred.append((drawback, result, rest))
            else:
                yield result, rest
        for _, longer, rest in sorted(deferred, key=lambda option: option[0]):
            yield longer, rest

    def drawback(self, plan: Plan, longer: Plan, remaining: Iterable[Action]) -> Drawback:
        """Of the last step of `longer`."""
        if longer is plan:
            return Drawback.NONE
        action, before, after, end = longer.actions[-1], plan.end, longer.end, self.end.seen
        earlier = [each.control for each in plan.actions]
        if earlier[-1:] == [action.control]:
            return Drawback.UNDOES
        dropped = (before.sure.met - after.sure.met) & self.end.sure.met
        if dropped:
            return Drawback.NONE if self._changes_over(longer, dropped, remaining) else Drawback.INTERRUPTS
        gained = after.sure.met - before.sure.met - plan.interrupted
        if gained and not gained.isdisjoint(self.exposed(longer, remaining) & self.end.sure.met):
            return Drawback.SHORT_LIVED
        if worsens_overload(before, action, after):
            return Drawback.OVERLOADS
        deprived = action.verb == "off" and after.seen.riding - before.seen.riding - end.riding
        if deprived or not end.running.isdisjoint(before.seen.running - after.seen.running):
            return Drawback.STOPS
        return Drawback.PREMATURE if is_premature(action, after, self.end) else Drawback.NONE

    def _changes_over(self, plan: Plan, dropped: frozenset[str], remaining: Iterable[Action]) -> bool:
        """Whether the last step breaks what must be broken some time, and the next can make it again."""
        name, live = plan.actions[-1].component, self._problem.live
        partners = {other for interlock in live.interlocks_of.get(name, ()) for other in interlock.of}
        if not dropped & live.goals.tier_of.keys() <= self._problem.lifelines.get(name, set()):
            return False
        makes = (
            plan.then(each) for each in remaining if each.verb == "on" and each.component in partners - {name}
        )
        return any(longer and dropped <= longer.end.sure.met for longer in makes)

    def exposed(self, plan: Plan, remaining: Iterable[Action]) -> frozenset[str]:
        """The priorities that hang on switches which are still to be opened."""
        view, ends = plan.end.sure, self._problem.live.network.ends
        opening = {
            name for name, verb, _ in remaining if verb == "off" and view.running.issuperset(ends(name))
        }
        return view.met - view.changed(view.off | opening, view.limits).met if opening else frozenset()

    def _interruption(self, plan: Plan) -> tuple[float, ...]:
        """What the plan will have interrupted once it has got to the draft's end."""
        return self._problem.objective.goals.score(plan.interrupted | (plan.dropped & self.end.sure.met))

    def _may_achieve(self, plan: Plan, remaining: list[Action], aim: Outcome) -> bool:
        """False once too much is interrupted, or a loop has collapsed that the rest cannot start again."""
        problem, sure = self._problem, plan.end.sure
        if plan.dropped and self.end.score <= aim.score and self._interruption(plan) > aim.interruption:
            return False
        if not problem.live.remembers or self.end.sure.running.isdisjoint(sure.ran - sure.running):
            return True
        blocked = problem.sure.useless | sure.off.difference(action.component for action in remaining)
        startable = self.end.sure.supply.settled(blocked, sure.running)
        return (
            problem.objective.score(self.end.sure.but(ran=startable, limits={})) >= aim.score
            or sure.live.borrows
        )


def _only_waits(result: Plan | Refusal) -> bool:
    """Whether the steps have come back to a line-up. No order switches to and fro until time runs out."""
    return isinstance(result, Plan) and any(
        each.end.key == result.end.key for each in result.beginnings()[:-1]
    )
