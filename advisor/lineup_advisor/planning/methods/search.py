"""Best-first search for the fewest moves that reach an aim, branching on landmarks."""

import heapq
from dataclasses import dataclass, field
from itertools import count

from lineup_advisor.planning.methods.landmarks import Landmark, Landmarks
from lineup_advisor.planning.methods.ordering import Ordering
from lineup_advisor.planning.problem import Casualty, Plan
from lineup_advisor.simulation.goals import Score

_MOST_DRAFTS = 100_000
"""Keeps memory bounded under any budget."""


@dataclass
class _Draft:
    moves: tuple[str, ...]
    frozen: frozenset[str]
    """Switches that move no further, since earlier branches cover the plans in which they do."""
    serial: int = field(default_factory=count().__next__)
    """Of equally promising drafts the earliest goes first, so the likeliest branch is followed to its end."""
    landmarks: list[Landmark] | None = None


class Search:
    """It can be run a little at a time."""

    def __init__(self, casualty: Casualty, aim: Score) -> None:
        self._casualty, self.aim = casualty, aim
        self._landmarks = Landmarks(casualty, aim)
        self._queue: list[tuple[int, float, int, int, _Draft]] = []
        self._unsettled = float("inf")
        self._push(0, 0.0, _Draft((), frozenset()))

    @property
    def least_steps(self) -> float:
        """No plan with fewer steps reaches the aim."""
        return min(self._unsettled, self._queue[0][0] if self._queue else float("inf"))

    def run(self, ticks: float, below: float = float("inf")) -> Plan | None:
        """The next plan with fewer steps than `below`, if one is found within the ticks."""
        clock = self._casualty.clock
        until = clock.ticks + ticks
        while self._queue and self._queue[0][0] < below and clock.ticks < until:
            if len(self._queue) > _MOST_DRAFTS:
                break
            bound, shortfall, _, _, draft = self._queue[0]
            if draft.landmarks is None:
                clock.tick()
                self._assess(bound, shortfall, draft)
            elif draft.landmarks:
                heapq.heappop(self._queue)
                self._branch(bound, shortfall, draft, draft.landmarks)
            else:
                ordering = Ordering(self._casualty, draft.moves)
                if plan := ordering.reaching(self.aim):
                    return plan
                if not ordering.exhausted:
                    self._unsettled = min(self._unsettled, len(draft.moves))
                heapq.heappop(self._queue)
                draft.landmarks = [[name for name in self._casualty.movable if name not in draft.frozen]]
                self._push(len(draft.moves) + 1, float("inf"), draft)
        return None

    def _assess(self, bound: int, shortfall: float, draft: _Draft) -> None:
        heapq.heappop(self._queue)
        end = self._casualty.draft(draft.moves)
        found = self._landmarks.of(draft.moves, end)
        if len(draft.moves) == 0 and found and self._landmarks.beyond_ratings():
            return
        closed = draft.frozen | (end.seen.off & end.seen.broken)
        draft.landmarks = sorted(([name for name in each if name not in closed] for each in found), key=len)
        if not all(draft.landmarks):
            return
        if len(found) == 1 and end.sure.score >= self.aim:
            shortfall = end.danger.shortfall
        taken: set[str] = set()
        steps = len(draft.moves)
        for landmark in draft.landmarks:
            if taken.isdisjoint(landmark):
                taken.update(landmark)
                steps += 1
        self._push(max(bound, steps), shortfall, draft)

    def _branch(self, bound: int, shortfall: float, draft: _Draft, landmarks: list[Landmark]) -> None:
        if forced := dict.fromkeys(each[0] for each in landmarks if len(each) == 1):
            self._push(bound, shortfall, _Draft((*draft.moves, *forced), draft.frozen))
            return
        # Undoing a move is the least likely cure.
        choices = sorted(landmarks[0], key=draft.moves.count)
        for index, switch in enumerate(choices):
            self._push(bound, shortfall, _Draft((*draft.moves, switch), draft.frozen.union(choices[:index])))

    def _push(self, bound: int, shortfall: float, draft: _Draft) -> None:
        heapq.heappush(self._queue, (bound, shortfall, -len(draft.moves), draft.serial, draft))
