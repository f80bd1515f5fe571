"""Best-first search for the cheapest actions that achieve an aim, branching on landmarks."""

import heapq
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import count
from math import inf

from lineup_advisor.planning.methods.landmarks import Landmarks
from lineup_advisor.planning.methods.ordering import Ordering
from lineup_advisor.planning.objective import Outcome
from lineup_advisor.planning.plan import Plan, Stage
from lineup_advisor.planning.problem import Problem
from lineup_advisor.simulation.actions import Action, limit
from lineup_advisor.simulation.levers import Landmark

_MOST_DRAFTS = 100_000
"""Keeps memory bounded under any budget."""
_UNORDERED = 2


@dataclass
class _Draft:
    actions: tuple[Action, ...]
    frozen: frozenset[Action]
    """Actions not to add, since earlier branches cover the plans that have them."""
    serial: int = field(default_factory=count().__next__)
    """Of equally promising drafts the earliest goes first, so the likeliest branch is followed to its end."""
    landmarks: list[Landmark] | None = None
    end: Stage | None = None
    """Kept only while its order is still to be found."""


class Search:
    """It can be run a little at a time."""

    def __init__(self, problem: Problem, aim: Outcome) -> None:
        self._problem, self._aim = problem, aim
        self._landmarks = Landmarks(problem, aim)
        self._queue: list[tuple[int, float, int, int, _Draft]] = []
        self._unsettled = inf
        self._unordered: list[tuple[Action, ...]] = []
        self._failures = 0
        self._push(0, 0.0, _Draft((), frozenset()))

    @property
    def least_cost(self) -> float:
        """No cheaper plan achieves the aim."""
        return min(self._unsettled, self._queue[0][0] if self._queue else inf)

    def unordered(self) -> list[tuple[Action, ...]]:
        """Takes the first drafts that ended well and had no safe order. Temporary steps may give them one."""
        drafts, self._unordered = self._unordered, []
        return drafts

    def run(self, ticks: float, below: float = inf) -> Plan | None:
        """The next plan that costs less than `below`, if one is found within the ticks."""
        budget = self._problem.budget
        until = budget.ticks + ticks
        while self._queue and self._queue[0][0] < below and len(self._queue) <= _MOST_DRAFTS:
            bound, danger, _, _, draft = self._queue[0]
            if draft.landmarks is None:
                if budget.ticks >= until:
                    break
                budget.tick()
                self._assess(bound, danger, draft)
            elif draft.landmarks:
                heapq.heappop(self._queue)
                self._branch(bound, danger, draft, draft.landmarks)
            else:
                plan = self._ordered(draft)
                if plan:
                    return plan
        return None

    def _assess(self, bound: int, danger: float, draft: _Draft) -> None:
        problem = self._problem
        end = problem.draft(draft.actions)
        found = self._landmarks.of(draft.actions, end)
        heapq.heappop(self._queue)
        if not draft.actions and found and self._landmarks.beyond_ratings():
            return
        draft.landmarks = sorted((self._open(draft, each, end) for each in found), key=len)
        if not all(draft.landmarks):
            return
        if not found:
            draft.end = end
        if len(found) <= 1 and end.score >= self._aim.score:
            danger = sum(each for each, rule in zip(end.danger, problem.rules, strict=True) if rule.in_doubt)
        taken: set[Action] = set()
        cost = sum(map(problem.cost, draft.actions))
        for landmark in draft.landmarks:
            if taken.isdisjoint(landmark):
                taken.update(landmark)
                cost += min(map(problem.cost, landmark))
        self._push(max(bound, cost), danger, draft)

    def _open(self, draft: _Draft, actions: Iterable[Action], end: Stage) -> Landmark:
        """Those of the actions that a plan for the aim may still take."""
        broken = end.seen.broken
        return [
            action
            for action in actions
            if action not in draft.frozen
            and not (action.verb == "on" and action.component in broken)
            and not (action.verb == "off" and self._interrupts(action.component, end))
        ]

    def _interrupts(self, switch: str, end: Stage) -> bool:
        """Whether opening it certainly interrupts more than the aim allows."""
        problem, start = self._problem, self._problem.start.sure
        if not start.met or not start.running.issuperset(problem.live.network.ends(switch)):
            return False
        entries = self._landmarks.entries.intersection(problem.lifelines.get(switch, ()))
        return bool(entries) and problem.objective.goals.score(entries) > self._aim.interruption

    def _branch(self, bound: int, danger: float, draft: _Draft, landmarks: list[Landmark]) -> None:
        forced = dict.fromkeys(each[0] for each in landmarks if len(each) == 1)
        if forced:
            self._push(bound, danger, _Draft((*draft.actions, *forced), draft.frozen))
            return
        # Undoing an action is the least likely cure.
        touched = [action.control for action in draft.actions]
        choices = sorted(landmarks[0], key=lambda action: touched.count(action.control))
        for index, action in enumerate(choices):
            longer = _Draft((*draft.actions, action), draft.frozen.union(choices[:index]))
            self._push(max(bound, sum(map(self._problem.cost, longer.actions))), danger, longer)

    def _ordered(self, draft: _Draft) -> Plan | None:
        """Whether or not an order is found, the draft goes back to be lengthened by any action."""
        problem = self._problem
        ordering = Ordering(problem, draft.actions, draft.end)
        plan = ordering.achieving(self._aim)
        heapq.heappop(self._queue)
        cost = sum(map(problem.cost, draft.actions))
        if plan:
            self._unsettled = min(self._unsettled, cost)
            return plan
        if not ordering.exhausted:
            self._unsettled = min(self._unsettled, cost)
        self._failures += 1
        if self._failures <= _UNORDERED:
            self._unordered.append(draft.actions)
        end = ordering.end
        limits = (limit(name, end.sure.least(name)) for name in problem.live.loads.least_share)
        anything = self._open(draft, dict.fromkeys((*ordering.cures(), *problem.actions(end), *limits)), end)
        if anything:
            draft.landmarks, draft.end = [anything], None
            self._push(cost + min(map(problem.cost, anything)), inf, draft)
        return None

    def _push(self, bound: int, danger: float, draft: _Draft) -> None:
        heapq.heappush(self._queue, (bound, danger, -len(draft.actions), draft.serial, draft))
