"""Which elements can run, given the components that are out: supply, delivery and start-up."""

from collections.abc import Iterable, Set
from typing import TypeAlias

from lineup_models.network import Arc, Network

Inlet: TypeAlias = tuple[str, str]
"""An element and a resource that it needs."""


class Supply:
    """`blocked` is always the set of components that neither run nor conduct."""

    def __init__(self, network: Network) -> None:
        self._network = network
        self._elements = frozenset(network.needs)
        inlets = [(name, resource) for name, needs in network.needs.items() for resource in needs]
        number = {inlet: index for index, inlet in enumerate(inlets)}
        self._unfed = frozenset(name for name, needs in network.needs.items() if not needs)
        self._need_count = {name: len(needs) for name, needs in network.needs.items()}

        # Arcs as (link, receiver, inlet), by where their resource comes from and by who sends them.
        self._from_inlet: list[list[tuple[str, str, int]]] = [[] for _ in inlets]
        self._from_source: dict[str, list[tuple[str, str, int]]] = {}
        self._sent_by: dict[str, list[tuple[str, str, int]]] = {name: [] for name in network.needs}
        for arc in network.arcs:
            if (inlet := number.get((arc.receiver, arc.resource))) is None:
                continue
            hop = arc.link, arc.receiver, inlet
            self._sent_by[arc.sender].append(hop)
            if (drawn := network.drawn_from(arc.sender, arc.resource)) is None:
                self._from_source.setdefault(arc.sender, []).append(hop)
            else:
                self._from_inlet[number[arc.sender, drawn]].append(hop)

        self._duties = [(name, resource) for name, duties in network.duties.items() for resource in duties]
        self._outfalls = [
            arc for arc in network.arcs if arc.mutual and arc.resource not in network.duties[arc.receiver]
        ]

    def largest(self, blocked: Set[str], among: Set[str] | None = None) -> frozenset[str]:
        """The elements of the largest operable configuration, whether or not it could be started."""
        return self._largest((self._elements if among is None else among) - blocked, blocked)[0]

    def settled(self, blocked: Set[str], ran: Set[str], seen: Set[str] = frozenset()) -> frozenset[str]:
        """What runs once the plant has settled. `seen` are known to run, so they need no starting."""
        survivors = self.largest(blocked, ran)
        if not self._duties and not seen:
            return self._started(survivors, self._elements - blocked, blocked, frozenset())
        allowed, barred = self._largest(self._elements - blocked, blocked)
        while (started := self._started(survivors | (seen & allowed), allowed, blocked, barred)) != allowed:
            allowed, barred = self._largest(started, blocked)
        return allowed

    def _largest(self, members: Set[str], blocked: Set[str]) -> tuple[frozenset[str], Set[tuple[str, str]]]:
        while True:
            choked, barred = self._delivery(members, blocked)
            missing = {name: self._need_count[name] for name in members if name not in choked}
            supplied = set()
            pending = [hops for name, hops in self._from_source.items() if name in missing]
            while pending:
                for link, receiver, inlet in pending.pop():
                    if inlet in supplied or link in blocked or receiver not in missing:
                        continue
                    if not (barred and (link, receiver) in barred):
                        supplied.add(inlet)
                        missing[receiver] -= 1
                        pending.append(self._from_inlet[inlet])
            kept = frozenset(name for name, count in missing.items() if not count)
            if len(kept) == len(members):
                return kept, barred
            members = kept

    def _started(
        self, running: Iterable[str], allowed: Set[str], blocked: Set[str], barred: Set[tuple[str, str]]
    ) -> frozenset[str]:
        """Adds each element as soon as running ones supply all that it needs."""
        started = set(running) | (self._unfed & allowed)
        waiting = {name: self._need_count[name] for name in allowed - started}
        supplied = set()
        pending = list(started) if waiting else []
        while pending:
            for link, receiver, inlet in self._sent_by[pending.pop()]:
                if (
                    receiver not in waiting
                    or inlet in supplied
                    or link in blocked
                    or (link, receiver) in barred
                ):
                    continue
                supplied.add(inlet)
                waiting[receiver] -= 1
                if not waiting[receiver]:
                    started.add(receiver)
                    pending.append(receiver)
        return frozenset(started)

    def _delivery(self, members: Set[str], blocked: Set[str]) -> tuple[Set[str], Set[tuple[str, str]]]:
        """The elements that cannot deliver, and each (link, element) where the link is its only way out.

        A two-way link that an element must deliver through cannot also supply it. That is the only
        conflict of directions: otherwise a path can enter by the link and leave by another.
        """
        if not self._duties:
            return frozenset(), frozenset()
        network = self._network
        way_out: dict[Inlet, Arc] = {}
        pending = [arc for arc in self._outfalls if arc.receiver in members]
        while pending:
            arc = pending.pop()
            if arc.link in blocked or arc.sender not in members or (arc.sender, arc.resource) in way_out:
                continue
            way_out[arc.sender, arc.resource] = arc
            pending += (up for up in network.inputs[arc.sender].get(arc.resource, ()) if up.mutual)
        choked = {name for name, resource in self._duties if (name, resource) not in way_out}
        barred = {
            (arc.link, arc.sender)
            for arc in way_out.values()
            if network.plant.links[arc.link].two_way and not self._has_other_way(arc, members, blocked)
        }
        return choked, barred

    def _has_other_way(self, avoided: Arc, members: Set[str], blocked: Set[str]) -> bool:
        visited, pending = {avoided.sender}, [avoided.sender]
        while pending:
            name = pending.pop()
            if avoided.resource not in self._network.duties[name]:
                return True
            for arc in self._network.outputs[name][avoided.resource]:
                usable = arc.mutual and arc.link != avoided.link and arc.link not in blocked
                if usable and arc.receiver in members and arc.receiver not in visited:
                    visited.add(arc.receiver)
                    pending.append(arc.receiver)
        return False
