"""What each element must receive and deliver in order to run, and the ways in which it can."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from lineup_advisor.frs.graphs import strong_components
from lineup_advisor.frs.terms import names_in
from lineup_models.network import Network
from lineup_models.plant import Plant


class Obligation(NamedTuple):
    """A running element must receive a resource that it needs, or deliver one that it has a duty for."""

    element: str
    resource: str
    delivery: bool


class Way(NamedTuple):
    """A link that meets an obligation, provided that the element at its far end runs."""

    link: str
    forward: bool
    partner: str
    onward: Obligation | None
    """The partner's obligation through which the resource is traced; None at a source or an outfall."""


class Obligations:
    def __init__(self, plant: Plant) -> None:
        self._plant = plant
        network = Network(plant)
        self.ways: dict[Obligation, list[Way]] = {}
        self.of: dict[str, list[Obligation]] = {}
        for element in sorted(plant.elements):
            owed = dict(sorted(_obligations(network, element)))
            self.ways.update(owed)
            self.of[element] = list(owed)
        self.partners = {way.partner for ways in self.ways.values() for way in ways}
        self.loop_of: dict[Obligation, list[Obligation]] = {}
        """For an obligation that can be traced back to itself, all those on such round trips."""
        for group in strong_components(self.ways, self._onward):
            if len(group) > 1 or group[0] in self._onward(group[0]):
                self.loop_of.update(dict.fromkeys(group, group))

    def _onward(self, owed: Obligation) -> list[Obligation]:
        return [way.onward for way in self.ways[owed] if way.onward]

    def behind(self, names: Iterable[str]) -> set[str]:
        """These names with all the definitions and elements on which they can depend."""
        definitions = self._plant.definitions
        found: set[str] = set()
        pending = list(names)
        while pending:
            if (name := pending.pop()) not in found:
                found.add(name)
                if name in definitions:
                    pending += names_in(definitions[name])
                else:
                    pending += (way.partner for owed in self.of[name] for way in self.ways[owed])
        return found


def _obligations(network: Network, element: str) -> Iterator[tuple[Obligation, list[Way]]]:
    links = network.plant.links
    for resource in network.needs[element]:
        ways = []
        for arc in network.inputs[element][resource]:
            drawn = network.drawn_from(arc.sender, resource)
            onward = None if drawn is None else Obligation(arc.sender, drawn, delivery=False)
            ways.append(Way(arc.link, arc.sender == links[arc.link].start, arc.sender, onward))
        yield Obligation(element, resource, delivery=False), ways
    for resource in network.duties[element]:
        ways = []
        for arc in network.outputs[element][resource]:
            if arc.mutual:
                passes_on = resource in network.duties[arc.receiver]
                onward = Obligation(arc.receiver, resource, delivery=True) if passes_on else None
                ways.append(Way(arc.link, element == links[arc.link].start, arc.receiver, onward))
        yield Obligation(element, resource, delivery=True), ways
