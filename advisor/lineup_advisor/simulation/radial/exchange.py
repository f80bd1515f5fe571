"""Load transfers on a radial network: close a tie, and open another link of the loop that this makes."""

from collections.abc import Callable, Iterable, Iterator
from typing import TypeAlias

from lineup_advisor.simulation.actions import Action
from lineup_advisor.simulation.observation import Observation
from lineup_advisor.simulation.radial.feeders import Feeders, Loop
from lineup_advisor.simulation.reach import Reach

Judge: TypeAlias = Callable[[Feeders], Iterable[Iterable[tuple[float, frozenset[str]]]]]
"""For each loop worth trying, the pairs of switches to exchange, each with the excess that it would leave."""

_DEPTH = 5


def transfers(
    reach: Reach, view: Observation, resource: str, excess: float, judge: Judge, width: int
) -> list[Action]:
    """A beam search for a few transfers that leave less than the present excess."""
    beam, visited = [Feeders(reach, view, resource, view.off)], {view.off}
    best = (excess, 0), view.off
    for _ in range(_DEPTH):
        options = []
        for feeders in beam:
            for exchanges in judge(feeders):
                offs = ((left, feeders.off ^ pair) for left, pair in exchanges)
                ranked = [
                    ((round(left, 6), len(off ^ reach.start.off)), off)
                    for left, off in offs
                    if off not in visited
                ]
                # Neighbouring open points give nearly the same tree, so take one for each tie.
                options += sorted(ranked, key=lambda option: option[0])[:1]
        options = sorted(dict.fromkeys(options), key=lambda option: option[0])[:width]
        best = min((best, *options), key=lambda option: option[0])
        if best[0][0] <= 0 or not options:
            break
        visited.update(off for _, off in options)
        beam = [Feeders(reach, view, resource, off) for _, off in options]
    return [view.flip(name) for name in reach.live.precedence.in_order(best[1] ^ view.off)]


class Sums:
    """Judges transfers against capacities. In a tree each component carries the demand beyond it."""

    def __init__(self, view: Observation) -> None:
        self._capacities = view.live.loads.capacities

    def excess(self, feeders: Feeders) -> float:
        rated = (name for name in feeders.order if name in self._capacities)
        return sum(max(0.0, feeders.load[name] - self._capacities[name]) for name in rated)

    def __call__(self, feeders: Feeders) -> Iterator[Iterator[tuple[float, frozenset[str]]]]:
        excess = self.excess(feeders)
        return (self._exchanges(feeders, loop, excess) for loop in feeders.loops())

    def _exchanges(
        self, feeders: Feeders, loop: Loop, excess: float
    ) -> Iterator[tuple[float, frozenset[str]]]:
        load, limit = feeders.load, self._capacities
        takers = [load.get(name, 0.0) - limit[name] for name in (loop.tie, *loop.taking) if name in limit]
        givers = [(load[name], limit[name]) for name in loop.giving if name in limit]
        given = sum(max(0.0, carried - most) for carried, most in givers)
        elsewhere = excess - given - sum(max(0.0, over) for over in takers)
        # A transfer must relieve something, even if it overloads something else for now.
        for name in feeders.open_points(loop) if given else ():
            left = elsewhere + sum(max(0.0, over + load[name]) for over in takers)
            left += sum(max(0.0, abs(carried - load[name]) - most) for carried, most in givers)
            yield left, frozenset((loop.tie, name))
