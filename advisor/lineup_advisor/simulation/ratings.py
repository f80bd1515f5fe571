"""Whether the capacities can carry the demand of all that runs."""

from collections.abc import Iterator, Set
from dataclasses import dataclass
from typing import TypeAlias

from lineup_advisor.simulation.flow import Flow, Pipe
from lineup_models.network import Network

_TOLERANCE = 1e-10
"""Shortfalls below this share of the whole demand are rounding."""

_Node: TypeAlias = tuple[str, float, float, bool]
"""An element, its supply, its demand, and whether that supply is a stated capacity."""
_Edge: TypeAlias = tuple[str, Pipe, bool]
"""A component, its pipe, and whether it has a stated capacity."""


@dataclass(frozen=True)
class Overload:
    resource: str
    shortfall: float
    starved: frozenset[str]
    """The running elements whose intake lies behind the bottleneck."""
    drained: frozenset[str]
    """The running elements whose output lies behind it: they have nothing more to give."""
    limits: tuple[str, ...]
    """The components whose capacities form the bottleneck."""


class Grid:
    """One resource's flow network. A converter supplies it like a source and draws its own `demand`."""

    def __init__(self, network: Network, resource: str) -> None:
        plant = network.plant
        self.resource = resource
        self.demand = {
            name: element.demand[resource]
            for name, element in plant.elements.items()
            if element.demand.get(resource)
        }
        self.total = sum(self.demand.values())
        self.rated = False
        self._nodes: list[_Node] = []
        self._pipes: list[_Edge] = []
        self._inlets: dict[str, tuple[int, ...]] = {}
        self._outlets: dict[str, tuple[int, ...]] = {}

        links = {name: link for name, link in plant.links.items() if link.resource == resource}
        joined: dict[str, list[str]] = {}
        for name, link in links.items():
            joined.setdefault(link.start, []).append(name)
            joined.setdefault(link.end, []).append(name)
        for name in plant.elements:
            if name in joined:
                self._add_element(network, name, len(joined[name]))

        def port(ports: dict[str, tuple[int, ...]], element: str, link: str) -> int:
            return ports[element][-1 if link == joined[element][-1] else 0]

        for name, link in links.items():
            capacity, rated = self._limit(link.capacity), link.capacity is not None
            there = port(self._outlets, link.start, name), port(self._inlets, link.end, name)
            back = port(self._outlets, link.end, name), port(self._inlets, link.start, name)
            shared = link.two_way and there == back[::-1]
            self._pipes.append((name, Pipe(*there, capacity, capacity if shared else 0.0), rated))
            if link.two_way and not shared:
                self._pipes.append((name, Pipe(*back, capacity, 0.0), rated))

    def _add_element(self, network: Network, name: str, links: int) -> None:
        resource, stated = self.resource, network.plant.elements[name].capacity
        sends, demand = resource in network.outputs[name], self.demand.get(name, 0.0)
        rated, capacity = sends and stated is not None, self._limit(stated if sends else None)
        first, second = len(self._nodes), len(self._nodes) + 1
        passes_on = resource in network.needs[name]
        self._nodes.append((name, 0.0, demand, False) if passes_on else (name, capacity, demand, rated))
        self._inlets[name] = self._outlets[name] = (first,)
        if not rated or resource not in network.inputs[name]:
            return
        self._nodes.append((name, 0.0, 0.0, False))
        if not passes_on:
            # All that a source sends counts against its capacity, so what it receives adds nothing.
            self._inlets[name] = (second,)
        elif links == 2 and not demand:
            # A cable between two switches has a node for each end, which keeps a radial network a tree.
            self._inlets[name] = self._outlets[name] = first, second
            self._pipes.append((name, Pipe(first, second, capacity, capacity), True))
        else:
            self._outlets[name] = (second,)
            self._pipes.append((name, Pipe(first, second, capacity, 0.0), True))

    def _limit(self, capacity: float | None) -> float:
        self.rated |= capacity is not None
        return self.total if capacity is None else capacity

    def overload(self, running: Set[str], blocked: Set[str], idle: Set[str] = frozenset()) -> Overload | None:
        """The bottleneck, if there is one. `idle` elements are taken to draw nothing."""
        live, flow = self._flow(running, blocked, idle)
        if not (starved := flow.starved()):
            return None
        limits = [self._nodes[node][0] for node in sorted(starved) if self._nodes[node][3]]
        for name, (start, end, _, backward), rated in live:
            if rated and (start in starved) != (end in starved) and (end in starved or backward):
                limits.append(name)
        shortfall = -sum(flow.balance[node] for node in starved)
        behind = {self._nodes[node][0] for node in starved}
        intakes = frozenset(name for name in behind if not starved.isdisjoint(self._inlets[name]))
        outputs = frozenset(name for name in behind if starved.issuperset(self._outlets[name]))
        return Overload(self.resource, shortfall, intakes, outputs, tuple(limits))

    def carried(self, running: Set[str], blocked: Set[str]) -> dict[str, float]:
        """What each link carries in one flow that meets as much demand as any."""
        live, flow = self._flow(running, blocked, frozenset())
        carried: dict[str, float] = {}
        for (name, _, _), amount in zip(live, flow.carried, strict=True):
            carried[name] = carried.get(name, 0.0) + abs(amount)
        return carried

    def _flow(self, running: Set[str], blocked: Set[str], idle: Set[str]) -> tuple[list[_Edge], Flow]:
        live = self._live(running, blocked)
        balance = [
            (supply if name in idle else supply - demand) if name in running else 0.0
            for name, supply, demand, _ in self._nodes
        ]
        return live, Flow(balance, [pipe for _, pipe, _ in live], _TOLERANCE * self.total)

    def loading(self, running: Set[str], blocked: Set[str]) -> Iterator[tuple[str, float]]:
        """Each rated component's share of its capacity, in a flow that evens out each island's shares."""
        for nodes, pipes in self._islands(running, blocked):
            demand = sum(node[2] for node in nodes)
            supply = sum(node[1] for node in nodes)
            low = high = demand / supply if supply and all(node[3] or not node[1] for node in nodes) else 0.0
            flow = self._scaled(nodes, pipes, high)
            if flow.starved():
                high = max(high, 1.0)
                while (flow := self._scaled(nodes, pipes, high)).starved() and high < 100:
                    low, high = high, 2 * high
                while high - low > 0.004:
                    middle = (low + high) / 2
                    if (trial := self._scaled(nodes, pipes, middle)).starved():
                        low = middle
                    else:
                        flow, high = trial, middle
            for (name, capacity, _, rated), left in zip(nodes, flow.balance, strict=True):
                if rated and capacity:
                    yield name, high - max(left, 0.0) / capacity
            for (name, pipe, rated), carried in zip(pipes, flow.carried, strict=True):
                if rated and pipe.forward:
                    yield name, abs(carried) / pipe.forward

    def _live(self, running: Set[str], blocked: Set[str]) -> list[_Edge]:
        runs = [name in running for name, _, _, _ in self._nodes]
        return [
            entry
            for entry in self._pipes
            if runs[entry[1][0]] and runs[entry[1][1]] and entry[0] not in blocked
        ]

    def _islands(self, running: Set[str], blocked: Set[str]) -> Iterator[tuple[list[_Node], list[_Edge]]]:
        """The running parts that are not joined to each other, each with its nodes numbered afresh."""
        incident: dict[int, list[_Edge]] = {
            index: [] for index, node in enumerate(self._nodes) if node[0] in running
        }
        for entry in self._live(running, blocked):
            incident[entry[1].start].append(entry)
            incident[entry[1].end].append(entry)
        while incident:
            members = [next(iter(incident))]
            number, pipes = {members[0]: 0}, []
            for node in members:
                for name, pipe, rated in incident.pop(node):
                    for end in pipe[:2]:
                        if end not in number:
                            number[end] = len(members)
                            members.append(end)
                    if pipe.start == node:
                        pipes.append((name, Pipe(number[node], number[pipe.end], *pipe[2:]), rated))
            yield [self._nodes[node] for node in members], pipes

    def _scaled(self, nodes: list[_Node], pipes: list[_Edge], share: float) -> Flow:
        return Flow(
            [supply * (share if rated else 1) - demand for _, supply, demand, rated in nodes],
            [
                Pipe(*pipe[:2], pipe[2] * share, pipe[3] * share) if rated else pipe
                for _, pipe, rated in pipes
            ],
            _TOLERANCE * self.total,
        )


def rated_grids(network: Network) -> list[Grid]:
    """The resources that can be overloaded: those with both a demand and a capacity."""
    drawn = {resource for element in network.plant.elements.values() for resource in element.demand}
    return [grid for resource in sorted(drawn) if (grid := Grid(network, resource)).rated and grid.total]
