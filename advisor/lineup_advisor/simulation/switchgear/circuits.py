"""How the switches stand to the equipment: in series, as a machine's own breaker, or as a bus coupler."""

from collections.abc import Iterator, Set
from itertools import takewhile
from typing import NamedTuple, TypeAlias

from lineup_advisor.lazy import lazy
from lineup_advisor.simulation.topology import Topology
from lineup_models.plant.network import Network

BREAKERS = frozenset({"breaker", "load_break", "starter"})
"""The electrical switches that can make and break load."""

Terminal: TypeAlias = tuple[str, str]
"""A component, and one of the resources that it carries."""


class PipeRun(NamedTuple):
    """An inlet or outlet of some equipment, as far as the first branch."""

    resource: str
    outlet: bool
    parts: tuple[str, ...]


class Circuits:
    """What follows from a plant's layout, whatever the positions of its switches."""

    def __init__(self, network: Network, topology: Topology, machines: Set[str]) -> None:
        self._network, self._topology, self._machines = network, topology, machines
        self._plant = network.plant

    def kind(self, name: str) -> str | None:
        return self._plant.components[name].switch

    def terminals(self, name: str) -> list[Terminal]:
        return [(name, resource) for resource, joined in self._topology.neighbours.items() if name in joined]

    def beside(self, terminal: Terminal, *, non_return: bool = True) -> list[Terminal]:
        """Where a supply could come from, whichever way the links point. A transformer feeds back."""
        name, resource = terminal
        paths = self._topology.fault_paths if non_return else self._topology.neighbours
        found = [(other, resource) for other in paths[resource].get(name, ())]
        windings = self._topology.windings.get(name, ())
        return found + [(name, other) for other in windings if resource in windings and other != resource]

    def is_source(self, terminal: Terminal) -> bool:
        """Whether it puts the resource into the network by itself, as a generator or an inverter does."""
        name, resource = terminal
        return name in self._topology.producers[resource] and name not in self._topology.windings

    def series(self, link: str, end: str) -> Iterator[str]:
        """What lies beyond one end of a link, in order, up to the first branch, load or source."""
        first = link
        while (onward := self._through(end, link)) and onward != first:
            yield from (end, onward)
            link, end = onward, next(other for other in self._network.ends(onward) if other != end)

    def far_end(self, link: str, end: str) -> str:
        """The element at which `series` stops."""
        chain = [end, link, *self.series(link, end)]
        return end if len(chain) == 2 else next(x for x in self._network.ends(chain[-1]) if x != chain[-2])

    def onward(self, link: str) -> tuple[str, ...]:
        """A link with all that it alone feeds, up to and with the first board or load."""
        end = self._network.ends(link)[-1]
        return link, *self.series(link, end), self.far_end(link, end)

    def fed_by(self, name: str) -> list[str]:
        """The first boards, headers or loads that a link or an element feeds."""
        if link := self._plant.links.get(name):
            return [self.far_end(name, link.end)]
        return [
            self.far_end(x.link, x.receiver) for arcs in self._network.outputs[name].values() for x in arcs
        ]

    def sent_by(self, name: str) -> set[str]:
        """The resources that a link carries, or an element sends."""
        link = self._plant.links.get(name)
        return {link.resource} if link else set(self._network.outputs[name])

    def _through(self, name: str, link: str) -> str | None:
        """The only other link of an element that merely passes on what this link carries."""
        element, resource = self._plant.elements[name], self._plant.links[link].resource
        if element.source or element.demand or element.switch == "starter":
            return None
        resources = self._topology.windings.get(name, (resource,))
        links = [each for one in resources for each in self._topology.neighbours[one][name]]
        passes = any(each in self._network.outputs[name] for each in resources)
        return links[links[0] == link] if passes and len(links) == 2 and link in links else None

    @lazy
    def joints(self) -> dict[str, tuple[str, ...]]:
        """The bare conductors between a breaker and its disconnector or its two selectors, with those."""
        found = {}
        for name, element in self._plant.elements.items():
            sides = self.terminals(name)
            if len(sides) != 1 or element.source or element.demand or element.switch:
                continue
            links = tuple(self._topology.neighbours[sides[0][1]][name])
            disconnectors = [x for x in links if self.kind(x) == "disconnector"]
            breakers = [x for x in links if self.kind(x) == "breaker"]
            selects = len(disconnectors) == 2 and disconnectors[1] in dict(self.selections(disconnectors[0]))
            in_a_bay = len(breakers) == 1 == len(links) - len(disconnectors) and (len(links) == 2 or selects)
            bare = name not in self._topology.windings and name not in self._plant.earths.values()
            if in_a_bay and bare and self._network.outputs[name]:
                found[name] = links
        return found

    @lazy
    def outgoing(self) -> dict[str, tuple[str, ...]]:
        """Each machine's outgoing breakers. A standby's breaker that is normally closed is left out."""
        found = {}
        for name in self._machines:
            standby = self._plant.elements[name].normally == "off"
            breakers = self._first_breakers(name)
            found[name] = tuple(
                each for each in breakers if not (standby and self._plant.components[each].normally == "on")
            )
        return found

    @lazy
    def machine_of(self) -> dict[str, str]:
        return {breaker: name for name in sorted(self.outgoing) for breaker in self.outgoing[name]}

    def _first_breakers(self, machine: str) -> Iterator[str]:
        network, electrical = self._network, self._topology.electrical
        arcs = [
            arc
            for each in electrical & network.outputs[machine].keys()
            for arc in network.outputs[machine][each]
        ]
        for arc in sorted(arcs):
            chain = (arc.link, *self.series(arc.link, arc.receiver))
            breaker = next((each for each in chain if self.kind(each) in BREAKERS), None)
            terminals = self.far_end(arc.link, arc.receiver)
            if breaker:
                yield breaker
            elif sum(map(len, network.inputs[terminals].values())) == 1:
                # The machine's terminals branch, as to a unit transformer: its breaker leads to
                # other supplies.
                for onward in network.outputs[terminals].get(arc.resource, ()):
                    board = self.far_end(onward.link, onward.receiver)
                    shared = sum(map(len, network.inputs[board].values())) > 1 and network.outputs[board]
                    if shared and self.kind(onward.link) in BREAKERS:
                        yield onward.link

    @lazy
    def pipes(self) -> dict[str, list[PipeRun]]:
        """The inlets and outlets of each element that has a starter. Start air is no inlet."""
        found: dict[str, list[PipeRun]] = {}
        for name, element in self._plant.elements.items():
            arcs = (*self._network.inputs[name].values(), *self._network.outputs[name].values())
            for link, sender, receiver, resource, _ in (arc for each in arcs for arc in each):
                piped = resource not in self._topology.electrical and resource not in element.to_start
                if piped and element.switch == "starter":
                    parts = link, *self.series(link, receiver if sender == name else sender)
                    found.setdefault(name, []).append(PipeRun(resource, sender == name, parts))
        return found

    @lazy
    def equipment_of(self) -> dict[str, list[str]]:
        """For each valve, the equipment in whose inlet or outlet it lies."""
        found: dict[str, list[str]] = {}
        for name, runs in self.pipes.items():
            for valve in dict.fromkeys(part for run in runs for part in run.parts):
                if self.kind(valve) == "valve":
                    found.setdefault(valve, []).append(name)
        return found

    def shut_in(self, valve: str, off: Set[str]) -> list[str]:
        """The equipment whose last inlet or outlet this valve is, with these switches off."""
        found = []
        for name in self.equipment_of.get(valve, ()):
            passable = [run for run in self.pipes[name] if all(x == valve or x not in off for x in run.parts)]
            others = {run[:2] for run in passable if valve not in run.parts}
            if any(run[:2] not in others for run in passable if valve in run.parts):
                found.append(name)
        return found

    def selections(self, selector: str) -> Iterator[tuple[str, tuple[str, ...]]]:
        """If a disconnector selects a bar: the bay's other selector, with each coupler between the two
        bars.
        """
        link = self._plant.links.get(selector)
        if link is None or link.switch != "disconnector":
            return
        joined = self._topology.neighbours[link.resource]
        for bay, bar in ((link.start, link.end), (link.end, link.start)):
            for other in joined[bay]:
                if other != selector and self.kind(other) == "disconnector":
                    other_bar = next(end for end in self._network.ends(other) if end != bay)
                    couplers = (
                        self._couplers(bar, other_bar, link.resource)
                        if max(len(joined[bar]), len(joined[other_bar])) > 2
                        else ()
                    )
                    yield from ((other, coupler) for coupler in couplers)

    def _couplers(self, bar: str, other_bar: str, resource: str) -> Iterator[tuple[str, ...]]:
        for link in self._topology.neighbours[resource][bar]:
            end = next(each for each in self._network.ends(link) if each != bar)
            beyond = *self.series(link, end), self.far_end(link, end)
            # An empty bar looks like any other joint, so the series may run on through it.
            chain = link, *takewhile(other_bar.__ne__, beyond)
            direct = self._topology.windings.keys().isdisjoint(chain)
            direct = direct and not self._plant.links[link].non_return
            if other_bar in beyond and direct and "breaker" in map(self.kind, chain):
                yield chain
