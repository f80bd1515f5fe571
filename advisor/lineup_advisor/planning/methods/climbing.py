"""Hill climbing over end states: a good one quickly, with no claim that it is the best."""

from collections.abc import Iterator, Sequence
from math import inf

from lineup_advisor.planning.methods.exchange import transfers
from lineup_advisor.planning.methods.landmarks import breaches, ways_in
from lineup_advisor.planning.methods.routes import Routes, to_shed
from lineup_advisor.planning.problem import Casualty, Plan, best_of
from lineup_models.expression import Name

_WORK = 80_000
_TRANSFER_WORK = 15
"""A search for load transfers costs about as much as examining this many line-ups."""
_ALWAYS = 20
"""Line-ups to examine even when time has run out, so that standby supplies are not overlooked."""


class Climb:
    """Its plans are drafts: their moves are in no order yet."""

    def __init__(self, casualty: Casualty) -> None:
        self._casualty = casualty
        self._examined = 0
        self._most = casualty.effort(_WORK) + 2 * _ALWAYS
        # The steps must still be put in order, so stop while there is time for that.
        self._reserve = casualty.clock.left / 3

    def best_moves(self) -> list[str]:
        casualty = self._casualty
        off = casualty.start.seen.off
        isolating = [name for name in casualty.movable if name not in off and name in casualty.floor.fence]
        entries = [entry for entry in casualty.live.goals.tier_of if entry in casualty.attainable]
        best = self._mended(self._flipped(casualty.hold, isolating))
        best = self._without_idle_moves(self._relieved(self.connected(best, entries)))
        for entry in entries:
            if entry not in best.end.sure.met and self._can_go_on():
                best = best_of(best, self._without_idle_moves(self._relieved(self.connected(best, [entry]))))
        self._most += len(best.moves)
        for switch in reversed(best.moves):
            if self._can_go_on():
                best = best_of(best, self._flipped(best, [switch]))
        return list(best.moves)

    def connected(self, state: Plan, entries: list[str], routes: Routes | None = None) -> Plan:
        """With the entries supplied by short routes, whatever that overloads."""
        routes = routes or Routes(self._casualty, state.end.sure)
        lost = (Name(entry) for entry in entries if entry not in state.end.sure.met)
        closing = list(dict.fromkeys(name for goal in lost for name in routes.to_meet(goal)))
        return self._mended(self._flipped(state, closing), closing) if closing else state

    def _can_go_on(self) -> bool:
        in_time = self._casualty.clock.left > self._reserve
        return self._examined < (self._most if in_time else _ALWAYS)

    def _flipped(self, state: Plan, switches: Sequence[str]) -> Plan:
        self._examined += 1
        moves = [name for name in state.moves if name not in switches]
        moves += (name for name in switches if name not in state.moves)
        return Plan(tuple(moves), self._casualty.draft(moves))

    def _without_idle_moves(self, state: Plan) -> Plan:
        seen, ends = state.end.seen, self._casualty.live.ends
        idle = [
            name for name in state.moves if seen.running.isdisjoint(ends(name)) and name not in seen.fence
        ]
        return best_of(state, self._flipped(state, idle)) if idle else state

    def _mended(self, state: Plan, kept: Sequence[str] = ()) -> Plan:
        """Ends each breach by a switch that carries and serves little, sparing those just put on."""
        serves, grids = self._casualty.precedence.serves, self._casualty.live.grids
        while landmark := next(breaches(self._casualty, seen := state.end.seen), None):
            carried: dict[str, float] = {}
            for grid in grids if seen.loops else ():
                carried |= grid.carried(seen.running, seen.blocked)
            switch = min(
                landmark,
                key=lambda name: (name in kept, carried.get(name, inf), name in state.moves, -serves[name]),
            )
            state = self._flipped(state, [switch])
        return state

    def _relieved(self, state: Plan) -> Plan:
        """Ends each overload with more supply where there is some, else by shedding."""
        tried: set[str] = set()
        while state.end.danger.shortfall:
            trials = self._reinforcements(state, tried)
            better = (
                each for each in trials if each.end.danger < state.end.danger and each.score >= state.score
            )
            if found := next(better, None):
                state = found
            elif shed := to_shed(self._casualty, next(view for view in state.end.views if view.overloads)):
                state = self._flipped(state, shed)
            else:
                break
        return state

    def _reinforcements(self, state: Plan, tried: set[str]) -> Iterator[Plan]:
        """Untried ways to bring more supply past the first bottleneck."""
        casualty = self._casualty
        index, view = next((index, view) for index, view in enumerate(state.end.views) if view.overloads)
        if not self._can_go_on():
            return
        overload, routes = view.overloads[0], Routes(casualty, view)
        radial = overload.resource in casualty.live.plant.radial
        if radial and overload.resource not in tried:
            tried.add(overload.resource)
            self._examined += _TRANSFER_WORK
            yield self._mended(
                self._flipped(state, transfers(casualty, view, casualty.live.grid_of[overload.resource]))
            )
        for link, sender, *_ in ways_in(casualty, index, view, overload):
            if (
                link not in tried
                and sender in routes.cost
                and not (radial and sender in view.running)
                and self._can_go_on()
            ):
                tried.add(link)
                closing = [*routes.to_start([sender]), *({link} & view.off)]
                yield self._mended(self._flipped(state, closing), closing)
