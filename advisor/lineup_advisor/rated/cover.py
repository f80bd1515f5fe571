"""From one line-up to many states of health in which it, or one much like it, works."""

from collections import defaultdict
from collections.abc import Iterator, Set
from typing import NamedTuple

from lineup_advisor.frs.obligations import Obligation, Way
from lineup_advisor.rated.constraints import Feed, reached
from lineup_advisor.rated.line_up import LineUp, could_run, loop_links
from lineup_models.expression import Name


class Unit(NamedTuple):
    """A source with the components that serve it alone."""

    components: tuple[str, ...]
    capacity: float


class Pool(NamedTuple):
    """Units of which any will do, so long as the healthy ones have this much capacity."""

    units: tuple[Unit, ...]
    load: float


class Cover:
    """The goal is met wherever `healthy` are healthy and `failed` are failed.

    The units of a pool among `healthy` may be exchanged for its others.
    """

    def __init__(self, line_up: LineUp) -> None:
        self._line_up, self._constraints = line_up, line_up.constraints
        self._plant, self._ways = self._constraints.plant, self._constraints.obligations.ways
        self.failed: list[str] = []
        """Burdens that would start a load or close a loop."""
        self._on = set(line_up.on)
        for name in self._constraints.burdens:
            if name not in self._on and self._is_harmless(self._on | {name}):
                self._on.add(name)
            elif name not in self._on:
                self.failed.append(name)
        wanted = line_up.wanted or ()
        self._named = {part.name if isinstance(part, Name) else part.component for part in wanted}
        self._used = line_up.support(part.name for part in wanted if isinstance(part, Name))
        self._used |= line_up.support(self._junctions())
        self.healthy = self._used | self._named
        self._interlocked = {name for interlock in self._plant.interlocks for name in interlock.of}

    def pools(self) -> Iterator[Pool]:
        for boards, resource in self._zones():
            units, load = [], 0.0
            for inlet in (Obligation(board, resource, delivery=False) for board in boards):
                for way in self._ways[inlet]:
                    if unit := self._unit(way, resource):
                        units.append(unit)
                        load += self._line_up.flows.get(Feed(inlet, way), 0.0)
            if len(units) > 1 and load:
                yield Pool(tuple(units), load)

    def _is_harmless(self, on: Set[str]) -> bool:
        started = could_run(self._constraints, on) - self._line_up.running
        return not any(map(self._constraints.demand.get, started)) and not loop_links(self._constraints, on)

    def _junctions(self) -> Iterator[str]:
        """Where each running load's single line of supply begins.

        A failure on that line only stops the load. One further up could send its flow another way.
        """
        constraints = self._constraints
        may_run = could_run(constraints, self._on)
        for load in sorted(self._line_up.running - self._used):
            for resource in constraints.demand[load].keys() & constraints.limited:
                name, previous = load, None
                while name not in self._used:
                    ways = [
                        way
                        for way in self._ways.get(Obligation(name, resource, delivery=False), ())
                        if way.link in self._on and way.partner in may_run and way.link != previous
                    ]
                    if len(ways) > 1 or constraints.draws(name):
                        yield name
                    if len(ways) != 1 or constraints.draws(name):
                        break
                    name, previous = ways[0].partner, ways[0].link

    def _zones(self) -> Iterator[tuple[list[str], str]]:
        """Boards in use that are joined both ways with no rating between them."""
        constraints = self._constraints
        for resource in constraints.limited:
            if resource in self._plant.radial:
                continue
            boards = [
                name
                for name in constraints.elements
                if name in self._used and Obligation(name, resource, delivery=False) in self._ways
            ]
            ample = {name for name in boards if (name, resource) not in constraints.capacity}
            ample -= {name for name in boards if constraints.draws(name)}
            joined = defaultdict(list)
            for name in constraints.links:
                link = self._plant.links[name]
                free = link.two_way and not (link.mutual or link.non_return) and link.resource == resource
                unrated = (name, resource) not in constraints.capacity and {link.start, link.end} <= ample
                if free and unrated and name in self._used:
                    joined[link.start].append(link.end)
                    joined[link.end].append(link.start)
            seen: set[str] = set()
            for board in boards:
                if board not in seen:
                    zone = list(reached([board], joined.__getitem__))
                    seen.update(zone)
                    yield zone, resource

    def _unit(self, way: Way, resource: str) -> Unit | None:
        """What lies behind the way, if it can be put on or lost with no effect on anything else."""
        constraints, name = self._constraints, way.partner
        if (
            len(constraints.outlets[name]) > 1
            or constraints.demand[name]
            or constraints.draws(name)
            or not self._is_free(way.link)
            or not self._is_free(name)
            or any(arc.mutual for arcs in constraints.network.inputs[name].values() for arc in arcs)
        ):
            return None
        components = [way.link, name]
        capacity = min(constraints.capacity.get((one, resource), float("inf")) for one in components)
        for owed in constraints.obligations.of[name]:
            ways = self._ways[owed]
            if owed.delivery:
                return None
            services = [one for one in ways if owed != way.onward and self._is_service(one)]
            if services:
                components.append(min(services, key=lambda one: one.link not in self._used).link)
                continue
            behind = self._unit(ways[0], owed.resource) if len(ways) == 1 else None
            if behind is None:
                return None
            components += behind.components
            capacity = min(capacity, behind.capacity) if owed.resource == resource else capacity
        return Unit(tuple(components), capacity)

    def _is_service(self, way: Way) -> bool:
        """Whether it brings an auxiliary need from an element that runs anyway, and is in no unit."""
        shared = len(self._constraints.outlets[way.partner]) > 1
        return way.partner in self._used and shared and self._is_free(way.link)

    def _is_free(self, name: str) -> bool:
        link = self._plant.links.get(name)
        if link and (link.mutual or link.resource in self._plant.radial):
            return False
        return name not in self._interlocked and name not in self._named and name not in self.failed
