"""Short ways to start an element, and to stop one."""

import heapq
from collections.abc import Iterable, Set

from lineup_advisor.planning.problem import Casualty
from lineup_advisor.simulation.state import Observation
from lineup_models.expression import AtLeast, Expression, Name
from lineup_models.network import Arc


class Routes:
    """Few switches to put on for each stopped element to start. Ratings and interlocks are left aside."""

    def __init__(self, casualty: Casualty, view: Observation, avoided: Set[str] = frozenset()) -> None:
        self._casualty, self._view = casualty, view
        network = casualty.live.network
        self._barred = casualty.useless | view.doubted | view.dead | avoided
        self._feed: dict[str, dict[str, tuple[int, Arc]]] = {}
        self.cost = dict.fromkeys(view.running, 0)
        queue: list[tuple[int, Arc]] = []
        for name in casualty.live.plant.elements:
            if name not in view.running and not network.needs[name] and name not in self._barred:
                self.cost[name] = int(name in view.off)
            if name in self.cost:
                self._offer(name, queue)
        while queue:
            cost, arc = heapq.heappop(queue)
            name, feeds = arc.receiver, self._feed.setdefault(arc.receiver, {})
            if name not in self.cost and arc.resource in network.needs[name]:
                feeds.setdefault(arc.resource, (cost, arc))
                if len(feeds) == len(network.needs[name]):
                    self.cost[name] = (name in view.off) + sum(cost for cost, _ in feeds.values())
                    self._offer(name, queue)

    def _offer(self, sender: str, queue: list[tuple[int, Arc]]) -> None:
        for arcs in self._casualty.live.network.outputs[sender].values():
            for arc in arcs:
                if arc.receiver not in self.cost and self._barred.isdisjoint((arc.link, arc.receiver)):
                    heapq.heappush(queue, (self.cost[sender] + (arc.link in self._view.off), arc))

    def to_start(self, names: Iterable[str]) -> list[str]:
        order = [name for name in names if name in self.cost]
        used = dict.fromkeys(order)
        for name in order:
            feeds = self._feed.get(name, {}).values()
            for link, other in (*((arc.link, arc.sender) for _, arc in feeds), *self._outlets(name)):
                used[link] = None
                if other not in used:
                    used[other] = None
                    order.append(other)
        return [name for name in used if name in self._view.off]

    def _outlets(self, name: str) -> Iterable[tuple[str, str]]:
        """A link and a receiver for each resource that a stopped element must get rid of."""
        network, view = self._casualty.live.network, self._view
        for resource in () if name in view.running else network.duties[name]:
            supplies = {arc.link for _, arc in self._feed.get(name, {}).values()}
            ways = [
                (arc.link in view.off, self.cost[arc.receiver], arc.link, arc.receiver)
                for arc in network.outputs[name][resource]
                if arc.mutual and arc.receiver in self.cost and arc.link not in self._barred | supplies
            ]
            if ways:
                yield min(ways)[2:]

    def to_meet(self, goal: Expression) -> list[str]:
        """The switches to put on for a goal; none when there is no route."""
        definitions = self._casualty.live.plant.definitions
        chosen: dict[str, frozenset[str] | None] = {}

        def elements(part: Expression) -> frozenset[str] | None:
            if isinstance(part, Name):
                if part.name in definitions:
                    return chosen.get(part.name)
                return frozenset({part.name}) if part.name in self.cost else None
            if not isinstance(part, AtLeast):
                return frozenset()
            options = sorted(
                (found for found in map(elements, part.terms) if found is not None), key=self._price
            )
            return frozenset().union(*options[: part.count]) if len(options) >= part.count else None

        if not (isinstance(goal, Name) and goal.name not in definitions):
            for name in self._casualty.live.goals.order:
                chosen[name] = elements(definitions[name])
        return self.to_start(sorted(elements(goal) or ()))

    def _price(self, names: frozenset[str]) -> int:
        return sum(self.cost[name] for name in names)


def shedders(casualty: Casualty, view: Observation, load: str, resource: str) -> list[str]:
    """The nearest switches that stop a load when they are all off; none if it cannot be cut off."""
    network = casualty.live.network
    switches: dict[str, None] = {}
    order = [load]
    for name in order:
        if name in casualty.movable:
            switches[name] = None
        elif resource not in network.needs[name]:
            return []
        else:
            for link, sender, *_ in network.inputs[name][resource]:
                if link in view.blocked or sender not in view.running:
                    continue
                if link in casualty.movable:
                    switches[link] = None
                elif sender not in order:
                    order.append(sender)
    return list(switches)


def to_shed(casualty: Casualty, view: Observation) -> list[str]:
    """Switches that stop enough of the least important loads behind the first bottleneck."""
    overload, serves, plant = view.overloads[0], casualty.precedence.serves, casualty.live.plant
    tiers = casualty.live.goals.tiers
    demand = {name: plant.elements[name].demand.get(overload.resource, 0.0) for name in overload.starved}

    def worth(name: str) -> tuple[int, float, int]:
        weight = tiers[serves[name]].get(name, float("inf")) if serves[name] < len(tiers) else 1.0
        return -serves[name], weight / demand[name], -casualty.precedence.listed[name]

    loads = [name for name in reversed(_outward(casualty, view, overload.resource)) if demand.get(name)]
    cuts = {name: cut for name in loads if (cut := shedders(casualty, view, name, overload.resource))}
    # A switch further upstream takes other loads with it, so it waits until no load has one of its own.
    own = [name for name, cut in cuts.items() if all(name in casualty.live.ends(switch) for switch in cut)]
    found: dict[str, None] = {}
    left = overload.shortfall
    for load in sorted(own, key=worth) or sorted(cuts, key=lambda name: -serves[name]):
        found.update(dict.fromkeys(cuts[load]))
        if (left := left - demand[load]) <= 0:
            break
    return list(found)


def _outward(casualty: Casualty, view: Observation, resource: str) -> list[str]:
    """The running elements that carry a resource, nearest to its sources first."""
    order = [name for name in casualty.live.topology.producers[resource] if name in view.running]
    reached = set(order)
    for name in order:
        for arc in casualty.live.network.outputs[name].get(resource, ()):
            if arc.link in view.conducting and arc.receiver not in reached:
                reached.add(arc.receiver)
                order.append(arc.receiver)
    return order
