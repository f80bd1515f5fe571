"""The live plant by the plainest reading of its rules. It shares only the file reader with the advisor."""

from collections import defaultdict
from functools import cache

import networkx as nx
from networkx.algorithms.flow import boykov_kolmogorov

from lineup_models.expression import Name
from tests.brute_force import BruteForce


def reached(start, onward):
    found, pending = {start}, [start]
    while pending:
        new = set(onward(pending.pop())) - found
        found |= new
        pending += new
    return found


class Referee:
    """A state is the pair of the switches that are off and the elements that run."""

    def __init__(self, plant, failed=(), faulted=(), locked=(), moved=(), ran=None):
        self.plant, self.parts = plant, {**plant.elements, **plant.links}
        self.brute = BruteForce(plant)
        self.faulted, self.locked = frozenset(faulted), frozenset(locked)
        self.broken = self.faulted.union(failed)
        self.switches = [name for name, part in self.parts.items() if part.switch]
        self.arcs = [
            (name, sender, receiver, link.resource)
            for name, link in plant.links.items()
            for sender, receiver in self.brute.directions(name)
        ]
        self.sends, self.into = defaultdict(set), defaultdict(list)
        for name, sender, receiver, resource in self.arcs:
            self.sends[sender].add(resource)
            self.into[receiver, resource].append((name, sender))
        for method in ("drawn", "settle", "overloaded", "faults"):
            setattr(self, method, cache(getattr(self, method)))
        normally_off = frozenset(name for name in self.switches if self.parts[name].normally == "off")
        off = normally_off.symmetric_difference(moved)
        ran = self.largest(self.parts.keys() - normally_off) if ran is None else ran
        self.start = off, self.settle(off, frozenset(ran))

    def drawn(self, name, resource):
        element, needs = self.plant.elements[name], self.brute.needs[name]
        if element.source == resource or (element.source and element.made_from == element.source):
            return resource if resource in needs else None
        return resource if resource in needs else element.made_from or next(iter(needs))

    def produces(self, name, resource):
        return resource in self.sends[name] and resource not in self.brute.needs[name]

    def largest(self, usable):
        if any(self.brute.duties.values()):
            return self.brute.can_run(frozenset(usable))
        members = set(usable).intersection(self.plant.elements)
        while True:
            onward = defaultdict(list)
            for name, sender, receiver, resource in self.arcs:
                if name in usable and sender in members and receiver in members:
                    drawn = self.drawn(sender, resource)
                    onward[(sender, drawn) if drawn else "sources"].append((receiver, resource))
            supplied = reached("sources", onward.__getitem__)
            kept = {
                name for name in members if all((name, need) in supplied for need in self.brute.needs[name])
            }
            if kept == members:
                return frozenset(kept)
            members = kept

    def settle(self, off, ran):
        usable = self.parts.keys() - off - self.broken - self.faults(off)[0]
        links = usable & self.plant.links.keys()
        allowed = self.largest(usable)
        while True:
            running = set(self.largest(links | (allowed & ran)))
            while starting := [
                name
                for name in allowed - running
                if all(
                    any(link in links and sender in running for link, sender in self.into[name, need])
                    for need in self.brute.needs[name]
                )
            ]:
                running.update(starting)
            if running == allowed:
                return allowed
            allowed = self.largest(links | running)

    def joined(self, resource, members):
        """Links and elements alike are nodes."""
        graph = defaultdict(list)
        for name, link in self.plant.links.items():
            for end in (link.start, link.end):
                if link.resource == resource and name in members and end in members:
                    graph[name].append(end)
                    graph[end].append(name)
        return graph

    def faults(self, off):
        """What is dead, and those dead components whose fault is fed."""
        dead, fed = set(), set()
        for fault in self.faulted:
            part = self.parts[fault]
            if fault in self.plant.links:
                resources = {part.resource}
            else:
                resources = self.sends[fault] | {self.drawn(fault, sent) for sent in self.sends[fault]}
                resources = resources - {None} or self.brute.needs[fault]
            if fault not in off or part.switch == "starter":
                for resource in resources:
                    graph = self.joined(resource, self.parts.keys() - off - self.broken | {fault})
                    zone = reached(fault, graph.__getitem__) - {fault}
                    dead |= zone
                    if any(name in self.plant.elements and self.produces(name, resource) for name in zone):
                        fed |= zone
        return dead, fed

    def loops(self, off):
        count = 0
        for resource in self.plant.radial:
            graph = nx.Graph(self.joined(resource, self.parts.keys() - off - self.broken))
            sources = [
                name for name in graph if name in self.plant.elements and self.produces(name, resource)
            ]
            graph.add_edges_from((("grid",), name) for name in sources)
            count += len(nx.cycle_basis(graph))
        return count

    def broken_interlocks(self, off):
        return [each for each in self.plant.interlocks if len(set(each.of) - off) > each.at_most]

    def overloaded(self, off, running):
        for resource in {resource for name in running for resource in self.parts[name].demand}:
            graph, wanted = nx.DiGraph(), 0
            graph.add_nodes_from(["supply", "demand"])

            def edge(tail, head, capacity, graph=graph):
                graph.add_edge(tail, head, **({} if capacity is None else {"capacity": capacity}))

            for name in running:
                element = self.parts[name]
                if resource not in self.sends[name] | self.brute.needs[name]:
                    continue
                edge(("in", name), ("out", name), element.capacity)
                edge(("in", name), "demand", element.demand.get(resource, 0))
                wanted += element.demand.get(resource, 0)
                if resource not in self.brute.needs[name]:
                    edge("supply", ("in", name), None)
            for name, sender, receiver, carried in self.arcs:
                if carried == resource and name not in off | self.broken and {sender, receiver} <= running:
                    edge(("out", sender), (name, sender), self.parts[name].capacity)
                    edge((name, sender), ("in", receiver), None)
            if nx.maximum_flow_value(graph, "supply", "demand", flow_func=boykov_kolmogorov) < wanted - 1e-6:
                return True
        return False

    def step(self, state, switch):
        """The state after a safe step; None after an unsafe one."""
        off = state[0] ^ {switch}
        if switch in self.locked:
            return None
        if switch not in off and (
            switch in self.broken
            or switch in self.faults(off)[1]
            or any(switch in each.of for each in self.broken_interlocks(off))
            or self.loops(off) > self.loops(state[0])
        ):
            return None
        running = self.settle(off, state[1])
        starts_load = any(any(self.parts[name].demand.values()) for name in running - state[1])
        return None if starts_load and self.overloaded(off, running) else (off, running)

    def safe(self, state):
        off = state[0]
        return not (
            self.faults(off)[1] or self.broken_interlocks(off) or self.loops(off) or self.overloaded(*state)
        )

    def met(self, state):
        healthy = self.parts.keys() - self.broken
        return {
            name
            for tier in self.plant.tiers
            for name in tier
            if self.brute.holds(Name(name), state[1], healthy)
        }

    def score(self, state):
        met = self.met(state)
        return tuple(round(sum(tier[name] for name in met & tier.keys()), 9) for tier in self.plant.tiers)

    def replay(self, advice):
        """The state that the advice ends in, having checked each step and what it promises."""
        state = self.start
        for step in advice.steps:
            assert (step.component in state[0]) == (step.to == "on"), f"{step.text} moves nothing"
            state = self.step(state, step.component)
            assert state, f"{step.text} is unsafe"
        assert advice.switching_vector == {
            name: "off" if name in state[0] else "on" for name in self.switches
        }
        assert set(advice.met) == self.met(state)
        return state

    def reachable(self):
        """Every state that safe steps reach, with the fewest steps to it."""
        steps, order = {self.start: 0}, [self.start]
        for state in order:
            for switch in self.switches:
                if (after := self.step(state, switch)) and after not in steps:
                    steps[after] = steps[state] + 1
                    order.append(after)
        return steps

    def best(self):
        """The best score of a safe end state and the fewest steps to it; None if no end state is safe."""
        ends = [(self.score(state), -steps) for state, steps in self.reachable().items() if self.safe(state)]
        return (max(ends)[0], -max(ends)[1]) if ends else None
