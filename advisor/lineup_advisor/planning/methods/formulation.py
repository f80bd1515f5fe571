"""The safe end states of a casualty as a mixed-integer programme.

Every safe end state satisfies it, so its optimum bounds every plan. It knows little of order, so a
solution is only a proposal until its steps have been replayed against the rules.
"""

from collections import defaultdict
from collections.abc import Callable, Mapping
from typing import TypeAlias

from lineup_advisor.frs.graphs import strong_components
from lineup_advisor.planning.methods.linear import ONE, ZERO, Programme
from lineup_advisor.planning.problem import Casualty
from lineup_models.expression import AtLeast, Expression, Healthy, Name
from lineup_models.network import Arc

_Node: TypeAlias = tuple[str, str | None]
"""An element and a resource that it needs or must deliver."""
_Hop: TypeAlias = tuple[_Node, _Node, int]
"""What a node depends on, that node, and the column that is 1 when the link between them serves."""


class Formulation:
    def __init__(self, casualty: Casualty) -> None:
        self._casualty, self._plant, self._network = casualty, casualty.live.plant, casualty.live.network
        self.programme = Programme()
        seen = casualty.start.seen
        self.on = {name: ZERO if name in seen.off else ONE for name in self._plant.components}
        self.on |= {name: self.programme.binary() for name in casualty.movable}
        self._interlocks()
        self._isolation()
        self._downstream = self._radiality()
        self.runs = [self._view(index) for index in range(len(casualty.start.views))]
        """For each view, the column of each element that may run."""
        self.holds = dict(self.runs[-1])
        """The column of each element, goal and helper that may hold."""
        self._goals()

    def _interlocks(self) -> None:
        for interlock in self._plant.interlocks:
            limit = interlock.at_most + self._casualty.floor.excess(interlock)
            self.programme.require(((self.on[name], 1) for name in interlock.of), most=limit)

    def _isolation(self) -> None:
        """A fault spreads through whatever is on, and must not reach a source."""
        topology, floor, programme = self._casualty.live.topology, self._casualty.floor, self.programme
        fed_anyway = {(zone.fault, zone.resource): zone.feeders for zone in floor.zones}
        groups = defaultdict(list)
        for fault in sorted(floor.faulted):
            for resource in topology.spreads(fault):
                groups[resource, fed_anyway.get((fault, resource), ())].append(fault)
        for (resource, feeders), faults in groups.items():
            neighbours, sources = topology.neighbours.get(resource, {}), topology.producers.get(resource, {})
            joined = {fault: self.on[fault] if topology.isolates_itself(fault) else ONE for fault in faults}
            order = list(faults)
            for name in order:
                for other in neighbours.get(name, ()):
                    if other in floor.broken or self.on[other] == ZERO:
                        continue
                    if other not in joined:
                        joined[other] = (
                            ZERO if other in sources and other not in feeders else programme.column()
                        )
                        order.append(other)
                    programme.follows_from(joined[other], (joined[name], self.on[other]))

    def _radiality(self) -> dict[tuple[str, str], int]:
        """Points each link that is on away from its source; no element may have two pointing at it.

        Returns the column for each link and the end that it points at. Loops without a source get
        through, and are cut off as they appear.
        """
        floor, programme = self._casualty.floor, self.programme
        downstream, into = {}, defaultdict(list)
        for name, link in self._plant.links.items():
            parts = (name, link.start, link.end)
            if link.resource in self._plant.radial and not floor.loops and floor.broken.isdisjoint(parts):
                for end in parts[1:]:
                    source = self._network.produces(end, link.resource)
                    downstream[name, end] = ZERO if source else programme.column()
                    into[end, link.resource].append(downstream[name, end])
                either = [(downstream[name, end], 1) for end in parts[1:]]
                programme.require([*either, *((self.on[part], -1) for part in parts)], least=-2)
                programme.require([*either, (self.on[name], -1)], most=0)
        for columns in into.values():
            programme.require(((column, 1) for column in columns), most=1)
        return downstream

    def _view(self, index: int) -> dict[str, int]:
        casualty, network, programme = self._casualty, self._network, self.programme
        barred = casualty.useless | casualty.start.views[index].doubted
        runs = {name: programme.binary() for name in self._plant.elements if name in casualty.ceiling[index]}
        carries: dict[Arc, int] = {}
        for arc in network.arcs:
            if arc.link not in barred and arc.sender in runs and arc.receiver in runs:
                limits = {self._downstream.get((arc.link, arc.receiver), self.on[arc.link]), runs[arc.sender]}
                limits.discard(ONE)
                carries[arc] = programme.column() if len(limits) > 1 else runs[arc.sender]
                for limit in sorted(limits):
                    programme.needs_one_of(carries[arc], [limit])

        for name, column in runs.items():
            programme.needs_one_of(column, [self.on[name]])
            inlets = [
                [arc for arc in network.inputs[name][need] if arc in carries] for need in network.needs[name]
            ]
            for arcs in inlets:
                programme.needs_one_of(column, (carries[arc] for arc in arcs))
            if not network.duties[name]:
                self._runs_when_supplied(name, runs, inlets)

        self._no_phantom_supply(runs, carries)
        self._delivery(runs, carries)
        for grid in casualty.live.grids:
            self._ratings(grid.resource, grid.total, runs, carries)
        return runs

    def _runs_when_supplied(self, name: str, runs: Mapping[str, int], inlets: list[list[Arc]]) -> None:
        """A load is shed only by a switch."""
        programme, conditions = self.programme, [self.on[name]]
        for arcs in inlets[1:]:
            conditions.append(programme.column())
            for arc in arcs:
                programme.follows_from(conditions[-1], (self.on[arc.link], runs[arc.sender]))
        if not inlets:
            programme.follows_from(runs[name], conditions)
        for arc in inlets[0] if inlets else ():
            programme.follows_from(runs[name], (*conditions, self.on[arc.link], runs[arc.sender]))

    def _no_phantom_supply(self, runs: Mapping[str, int], carries: Mapping[Arc, int]) -> None:
        network, goals = self._network, self._casualty.live.goals
        hops: list[_Hop] = [
            ((arc.sender, network.drawn_from(arc.sender, arc.resource)), (arc.receiver, arc.resource), column)
            for arc, column in carries.items()
            if arc.resource in network.needs[arc.receiver]
        ]
        rated = {grid.resource for grid in self._casualty.live.grids}
        named = {name for entry in goals.tier_of for name in goals.elements_wanted(Name(entry), set(), set())}

        def flows_prove(ring: set[_Node]) -> bool:
            """The ratings' flows already trace whatever depends on this ring to a source."""
            resources = {resource for _, resource in ring}
            fed = [inlet for tail, inlet, _ in hops if tail in ring and inlet not in ring]
            return (
                len(resources) == 1
                and resources <= rated
                and all(name not in named and len(network.outputs[name]) == 1 for name, _ in ring)
                and all(self._plant.elements[name].demand.get(need or "") for name, need in fed)
            )

        self._reach_from_outside(hops, runs, flows_prove)

    def _delivery(self, runs: Mapping[str, int], carries: Mapping[Arc, int]) -> None:
        hops: list[_Hop] = []
        for name, column in runs.items():
            for resource in self._network.duties[name]:
                outlets = []
                for arc in self._network.outputs[name][resource]:
                    if arc.mutual and arc in carries:
                        outlets.append(self.programme.column())
                        self.programme.needs_one_of(outlets[-1], [self.on[arc.link]])
                        self.programme.needs_one_of(outlets[-1], [runs[arc.receiver]])
                        hops.append(((arc.receiver, resource), (name, resource), outlets[-1]))
                self.programme.needs_one_of(column, outlets)
        self._reach_from_outside(hops, runs, lambda ring: False)

    def _reach_from_outside(
        self, hops: list[_Hop], runs: Mapping[str, int], exempt: Callable[[set[_Node]], bool]
    ) -> None:
        """Within each ring of hops, a token must reach every running element from outside the ring."""
        onward: dict[_Node, list[_Node]] = defaultdict(list)
        for tail, head, _ in hops:
            onward[tail].append(head)
        rings = map(set, strong_components(list(onward), onward.__getitem__))
        ring_of = {node: ring for ring in rings if len(ring) > 1 and not exempt(ring) for node in ring}
        tokens: dict[_Node, list[tuple[int, float]]] = defaultdict(list)
        for tail, head, column in hops:
            if ring := ring_of.get(head):
                if tail in ring:
                    passed = self.programme.column(len(ring) - 1)
                    self.programme.require([(passed, 1), (column, 1 - len(ring))], most=0)
                    tokens[head].append((passed, 1))
                    tokens[tail].append((passed, -1))
                else:
                    tokens[head].append((column, len(ring)))
        for (name, _), terms in tokens.items():
            self.programme.require([*terms, (runs[name], -1)], least=0)

    def _ratings(
        self, resource: str, total: float, runs: Mapping[str, int], carries: Mapping[Arc, int]
    ) -> None:
        """Flows are in thousandths of the whole demand, to suit the solver's tolerances in any unit."""
        network, programme, components = self._network, self.programme, self._plant.components
        unit = total / 1000

        def most(*names: str) -> float:
            return (
                min([total, *(limit for name in names if (limit := components[name].capacity) is not None)])
                / unit
            )

        draws = {name: self._plant.elements[name].demand.get(resource, 0.0) / unit for name in runs}
        taken, sent = defaultdict(list), defaultdict(list)
        for arc, column in carries.items():
            if arc.resource == resource and resource in network.needs[arc.receiver]:
                limit = most(arc.link, arc.sender)
                if resource not in network.outputs[arc.receiver]:
                    limit = min(limit, draws[arc.receiver])
                flow = programme.column(limit)
                programme.require([(flow, 1), (column, -limit)], most=0)
                taken[arc.receiver].append((flow, 1.0))
                sent[arc.sender].append((flow, -1.0))
        for name, column in runs.items():
            passes_on = resource in network.needs[name]
            if passes_on:
                programme.require([*taken[name], *sent[name], (column, -draws[name])], least=0, most=0)
            if resource in network.outputs[name] and components[name].capacity is not None:
                spare = most(name) - (0 if passes_on else draws[name])
                programme.require([*sent[name], (column, spare)], least=0)

    def _goals(self) -> None:
        definitions, order = self._plant.definitions, self._casualty.live.goals.order
        self.holds |= {name: self.programme.binary() for name in order}
        for name in order:
            self.programme.needs_one_of(self.holds[name], [self._expression(definitions[name])])

    def _expression(self, part: Expression) -> int:
        sure = self._casualty.start.sure
        if isinstance(part, Name):
            return self.holds.get(part.name, ZERO)
        if isinstance(part, Healthy):
            return ZERO if part.component in sure.broken or part.component in sure.doubted else ONE
        assert isinstance(part, AtLeast), "goals with `not` are never planned for"
        column, terms = self.programme.binary(), [self._expression(term) for term in part.terms]
        if part.count == len(terms):
            for term in terms:
                self.programme.needs_one_of(column, [term])
        else:
            self.programme.require([(column, part.count), *((term, -1) for term in terms)], most=0)
        return column
