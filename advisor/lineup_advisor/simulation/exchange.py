"""Load transfers on a radial network: close a tie, and open another link of the loop that this makes.

In a tree each component carries the demand beyond it, so a transfer is judged by sums alone.
"""

from collections.abc import Iterator

from lineup_advisor.simulation.actions import Action
from lineup_advisor.simulation.reach import Reach
from lineup_advisor.simulation.state import Observation

_DEPTH = 5
_BEAM = 6


def transfers(reach: Reach, view: Observation, resource: str) -> list[Action]:
    """The switches to move for a few transfers that leave the least overload. A beam search."""
    best = _Tree(reach, view, resource, view.off)
    beam = [best]
    visited = {view.off}
    for _ in range(_DEPTH):
        if best.excess <= 0:
            break
        options = [(excess, tree, pair) for tree in beam for excess, pair in tree.exchanges()]
        options.sort(
            key=lambda option: (round(option[0], 6), len(option[1].off ^ option[2] ^ reach.start.off))
        )
        beam, ties = [], set[tuple[int, frozenset[str]]]()
        for _, tree, pair in options:
            # Neighbouring open points give nearly the same tree, so take one for each tie.
            off, tie = tree.off ^ pair, (id(tree), pair & tree.off)
            if len(beam) < _BEAM and off not in visited and tie not in ties:
                visited.add(off)
                ties.add(tie)
                beam.append(_Tree(reach, view, resource, off))
        best = min((best, *beam), key=lambda tree: round(tree.excess, 6))
    return [view.flip(name) for name in reach.movable if (name in best.off) != (name in view.off)]


class _Tree:
    """Links and elements alike are nodes."""

    def __init__(self, reach: Reach, view: Observation, resource: str, off: frozenset[str]) -> None:
        self._reach, self.off = reach, off
        self._links, topology = reach.live.plant.links, reach.live.topology
        neighbours, components = topology.neighbours[resource], reach.live.plant.components
        barred = reach.useless | view.dead
        order = [name for name in topology.producers[resource] if name in view.running]
        self._parent = dict.fromkeys(order, "")
        self._ties: dict[str, None] = {}
        for name in order:
            for other in neighbours[name]:
                if (
                    other in self._parent
                    or other in barred
                    or not (other in self._links or other in view.running)
                ):
                    continue
                if other in off:
                    self._ties[other] = None
                else:
                    self._parent[other] = name
                    order.append(other)
        self._load = dict.fromkeys(("", *order), 0.0)
        for name in reversed(order):
            self._load[name] += view.flows.demands[resource].get(name, 0.0)
            self._load[self._parent[name]] += self._load[name]
        self._limit = {
            name: limit for name in (*order, *self._ties) if (limit := components[name].capacity) is not None
        }
        self.excess = sum(max(0.0, self._load.get(name, 0.0) - limit) for name, limit in self._limit.items())

    def exchanges(self) -> Iterator[tuple[float, frozenset[str]]]:
        """Each tie with each link that could open in its place, and the excess that would be left."""
        for tie in self._ties:
            link = self._links[tie]
            if tie in self._reach.movable and link.start in self._parent and link.end in self._parent:
                sending, receiving = self._to_source(link.start), self._to_source(link.end)
                while sending and receiving and sending[-1] == receiving[-1]:
                    sending.pop()
                    receiving.pop()
                yield from self._open_points(tie, sending, receiving)
                if link.two_way:
                    yield from self._open_points(tie, receiving, sending)

    def _to_source(self, name: str) -> list[str]:
        path = [name]
        while above := self._parent[path[-1]]:
            path.append(above)
        return path

    def _open_points(
        self, tie: str, taking: list[str], giving: list[str]
    ) -> Iterator[tuple[float, frozenset[str]]]:
        load, limit = self._load, self._limit
        takers = [load.get(name, 0.0) - limit[name] for name in (tie, *taking) if name in limit]
        givers = [(load[name], limit[name]) for name in giving if name in limit]
        given = sum(max(0.0, carried - most) for carried, most in givers)
        if not given:
            return  # A transfer must relieve something, even if it overloads something else for now.
        elsewhere = self.excess - given - sum(max(0.0, over) for over in takers)
        moved = 0.0
        for name in giving:
            if name not in self._links:
                continue
            if name in self._reach.movable and load[name] != moved:
                moved = load[name]
                excess = elsewhere + sum(over + moved for over in takers if over + moved > 0)
                excess += sum(over for carried, most in givers if (over := abs(carried - moved) - most) > 0)
                yield excess, frozenset((tie, name))
            if not self._links[name].two_way:
                return  # An open point further up would have to feed back through it.
