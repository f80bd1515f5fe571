"""A radial network as trees from its sources, and the load transfers that keep it radial."""

from collections.abc import Iterator
from typing import NamedTuple

from lineup_advisor.simulation.observation import Observation
from lineup_advisor.simulation.reach import Reach


class Loop(NamedTuple):
    """What closing a tie would join: the two paths from it up to where they meet."""

    tie: str
    taking: list[str]
    giving: list[str]


class Feeders:
    """One resource's running part, were these switches off. Links and elements alike are nodes."""

    def __init__(self, reach: Reach, view: Observation, resource: str, off: frozenset[str]) -> None:
        self._reach, self._links, self.off = reach, reach.live.plant.links, off
        topology, barred = reach.live.topology, reach.useless | view.dead
        neighbours, demands = topology.neighbours[resource], view.flows.demands.get(resource, {})
        self.order = [name for name in topology.producers[resource] if name in view.running]
        """Sources first."""
        self.parent = dict.fromkeys(self.order, "")
        self.ties: dict[str, None] = {}
        for name in self.order:
            for other in neighbours[name]:
                if (
                    other in self.parent
                    or other in barred
                    or not (other in self._links or other in view.running)
                ):
                    continue
                if other in off:
                    self.ties[other] = None
                else:
                    self.parent[other] = name
                    self.order.append(other)
        self.load = self.beyond(demands)

    def beyond(self, amounts: dict[str, float]) -> dict[str, float]:
        """For each node, the sum of some amounts over it and all that it feeds."""
        sums = dict.fromkeys(("", *self.order), 0.0)
        for name in reversed(self.order):
            sums[name] += amounts.get(name, 0.0)
            sums[self.parent[name]] += sums[name]
        return sums

    def fed_by(self, *names: str) -> set[str]:
        fed = set(names)
        for name in self.order:
            if self.parent[name] in fed:
                fed.add(name)
        return fed

    def to_source(self, name: str) -> list[str]:
        path = [name]
        while self.parent[path[-1]]:
            path.append(self.parent[path[-1]])
        return path

    def loops(self) -> Iterator[Loop]:
        """For each tie that may close, once for each way that it can feed."""
        for tie in self.ties:
            link = self._links[tie]
            if tie in self._reach.movable and link.start in self.parent and link.end in self.parent:
                sending, receiving = self.to_source(link.start), self.to_source(link.end)
                while sending and receiving and sending[-1] == receiving[-1]:
                    sending.pop()
                    receiving.pop()
                yield Loop(tie, sending, receiving)
                if link.two_way:
                    yield Loop(tie, receiving, sending)

    def open_points(self, loop: Loop) -> Iterator[str]:
        """The links that could open in the tie's place, one for each amount of load that it would take."""
        moved = 0.0
        for name in loop.giving:
            if name not in self._links:
                continue
            if name in self._reach.movable and self.load[name] != moved:
                moved = self.load[name]
                yield name
            if not self._links[name].two_way:
                return  # An open point further up would have to feed back through it.
