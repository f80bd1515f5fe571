"""Puts a set of moves in a safe order: isolation first, then shedding, supplies, and loads by priority."""

from collections.abc import Iterator, Sequence

from lineup_advisor.planning.problem import Casualty, Plan
from lineup_advisor.simulation.goals import Score
from lineup_advisor.simulation.state import Observation

_WORK = 60_000


class Ordering:
    def __init__(self, casualty: Casualty, moves: Sequence[str]) -> None:
        self._casualty, self._moves = casualty, moves
        self._end = casualty.draft(moves)
        self._distance = {
            name: place
            for zone in casualty.start.seen.zones
            for place, name in enumerate((zone.fault, *zone.toward_fault))
            if name in self._end.seen.fence
        }
        self.exhausted = False
        """Every order has been ruled out."""

    def reaching(self, aim: Score) -> Plan | None:
        """The preferred safe order that ends safe with at least this score."""
        casualty = self._casualty
        until = casualty.clock.ticks + casualty.effort(_WORK) + 10 * len(self._moves)
        if not self._moves:
            self.exhausted = True
            return casualty.hold if casualty.reaches(casualty.start, aim) else None
        moves = self.preferred()
        visited: set[object] = set()
        stack = [self._options(casualty.hold, moves)]
        while stack and casualty.clock.ticks < until:
            plan, remaining = next(stack[-1], (None, []))
            if plan is None:
                stack.pop()
            elif not remaining:
                if casualty.reaches(plan.end, aim):
                    return plan
            elif (key := (tuple(sorted(remaining)), plan.end.running)) not in visited:
                visited.add(key)
                if self._could_reach(plan, remaining, aim):
                    stack.append(self._options(plan, remaining))
        self.exhausted = not stack
        return None

    def as_far_as_safe(self, plan: Plan, remaining: list[str], timed: bool = True) -> tuple[Plan, list[str]]:
        """Takes the preferred safe step until none is left. Returns the moves that remain, too."""
        while option := next(self._options(plan, remaining, timed), None):
            plan, remaining = option
        return plan, remaining

    def preferred(self) -> list[str]:
        casualty, precedence, moves = self._casualty, self._casualty.precedence, self._moves
        seen = casualty.start.seen
        closes = dict.fromkeys(name for name in moves if name in seen.off)
        closing = {
            name: (3, self._first_tier_needing(name) if len(closes) > 1 else 0, precedence.depth[name], 1)
            for name in closes
        }
        looped = {name for loop in seen.loops for name in loop}

        def place(name: str) -> tuple[int, ...]:
            interlocks = casualty.live.interlocks_of.get(name, ())
            if name in closing:
                return closing[name]
            if name in self._distance:
                return 0, self._distance[name]
            if name in looped or any(map(seen.excess, interlocks)):
                return (1,)
            if partners := [closing[other] for each in interlocks for other in each.of if other in closing]:
                return *min(partners)[:3], 0
            return 2, -precedence.serves[name]

        return sorted(moves, key=lambda name: (place(name), precedence.listed[name]))

    def _first_tier_needing(self, switch: str) -> int:
        """0 too if the switch only adds capacity, for then it must not wait."""
        if self._casualty.clock.left <= 0:
            return self._casualty.precedence.serves[switch]
        without = self._casualty.draft([name for name in self._moves if name != switch]).sure
        tier_of = self._casualty.live.goals.tier_of
        return min((tier_of[name] for name in self._end.sure.met - without.met if name in tier_of), default=0)

    def _options(
        self, plan: Plan, remaining: list[str], timed: bool = True
    ) -> Iterator[tuple[Plan, list[str]]]:
        """Each safe next step with the moves left after it. Steps with a drawback come last."""
        before, live = plan.end.seen, self._casualty.live
        # A step that makes way for another is followed by it at once.
        freed = [
            name for last in plan.moves[-1:] for each in live.interlocks_of.get(last, ()) for name in each.of
        ]
        ahead = [
            name for name in freed if name in remaining and name in before.off and name not in plan.moves
        ]
        deferred, interrupting = [], set[str]()
        for switch in dict.fromkeys((*([] if before.breaches[0] else ahead), *remaining)):
            if timed:
                self._casualty.clock.tick()
            if (longer := plan.then(switch)) is None:
                continue
            # What would interrupt now mostly still would after one more step, so it is tried later.
            rest = sorted(remaining, key=interrupting.__contains__)
            rest.remove(switch)
            after, needed = longer.end.seen, self._end.seen.running
            if switch in plan.moves and (switch == plan.moves[-1] or switch not in before.off):
                drawback = 3  # It undoes a temporary step, which may not have served yet.
            elif not needed.isdisjoint(before.running - after.running):
                drawback = 2
                interrupting.add(switch)
            elif switch in before.off and self._premature(switch, after):
                drawback = 1
            else:
                yield longer, rest
                continue
            deferred.append((drawback, longer, rest))
        for _, longer, rest in sorted(deferred, key=lambda option: option[0]):
            yield longer, rest

    def _premature(self, switch: str, after: Observation) -> bool:
        """Whether it starts an element that has no supply yet, or connects one that does not run yet."""
        link = self._casualty.live.plant.links.get(switch)
        senders = {switch} if link is None else {link.start, link.end} if link.two_way else {link.start}
        return senders.isdisjoint(after.running) and not senders.isdisjoint(self._end.seen.running)

    def _could_reach(self, plan: Plan, remaining: list[str], aim: Score) -> bool:
        """False once a loop has collapsed that the remaining moves cannot start again."""
        casualty, sure = self._casualty, plan.end.sure
        if not casualty.live.remembers or self._end.sure.running.isdisjoint(sure.ran - sure.running):
            return True
        blocked = casualty.useless | sure.doubted | sure.off.difference(remaining)
        startable = casualty.live.supply.settled(blocked, sure.running)
        return sure.rearranged(self._end.sure.off, startable).score >= aim
