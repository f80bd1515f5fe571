"""The points of isolation: the switches that part some equipment from every source."""

from collections.abc import Iterable, Iterator, Set
from typing import NamedTuple

from lineup_advisor.reach import reached
from lineup_advisor.simulation.observation import Observation
from lineup_advisor.simulation.switchgear.circuits import Terminal
from lineup_models.plant.circuit import embedded_generators
from lineup_models.plant.network import Arc


class Boundary(NamedTuple):
    """Where an isolation ends."""

    points: frozenset[str]
    """The switches to put off and tag."""
    unisolated: frozenset[str]
    """The sources that no switch parts from the work."""
    inside: frozenset[str]
    """The work, and all else that lies within the points."""
    check_valves: frozenset[str]
    """The diodes and check valves that alone hold a source back."""


def boundary(view: Observation, equipment: Iterable[str]) -> Boundary:
    """The nearest switches with a source beyond them, moved further out where a sounder point will do."""
    live, work = view.live, frozenset(equipment)
    usable = {name for name in live.plant.switches if name not in view.locked or name in view.off}
    survey = _Survey(view, work, usable - view.health.faults.keys())
    found = survey.boundary()
    for name in sorted(found.points - work):
        if survey.has_disconnector_behind(name, found):
            survey.passed.add(name)
    found = survey.boundary()
    for name in sorted(found.check_valves | (found.points & live.automatic) - work):
        survey.passed.add(name)
        wider = survey.boundary()
        weak = (wider.check_valves - found.check_valves) | ((wider.points - found.points) & live.automatic)
        if weak or wider.unisolated > found.unisolated or survey.spared(wider) < survey.spared(found):
            survey.passed.remove(name)
        else:
            found = wider
    return survey.with_motors_cut_off(survey.with_double_blocks(found))


def present_boundary(view: Observation, place: str, *, electrical: bool = False) -> Boundary:
    """Where the switches that are off now part a component from its sources.

    An open breaker is passed over if open disconnectors further out would do without it. With `electrical`,
    pipes are left aside.
    """
    work, kind = frozenset({place}), view.live.circuits.kind
    survey = _Survey(view, work, view.off, electrical)
    found = survey.boundary()
    for name in sorted(x for x in found.points - work if kind(x) == "breaker"):
        survey.passed.add(name)
        wider = survey.boundary()
        sounder = wider.points - found.points
        if (
            sounder
            and {kind(x) for x in sounder} == {"disconnector"}
            and wider.unisolated == found.unisolated
        ):
            found = wider
        else:
            survey.passed.remove(name)
    return found


class _Survey:
    """Walks out from the work along every resource, whichever way the links point."""

    def __init__(
        self, view: Observation, work: frozenset[str], usable: Set[str], electrical: bool = False
    ) -> None:
        self._view, self._live, self._circuits = view, view.live, view.live.circuits
        self._work, self._usable, self._electrical = work, usable, electrical
        self._embedded = embedded_generators(view.live.plant)
        self.passed: set[str] = set()
        """The switches and check valves that are not to be relied on."""

    def _is_source(self, terminal: Terminal) -> bool:
        name = terminal[0]
        return name not in self._work and (self._circuits.is_source(terminal) or name in self._embedded)

    def _is_gate(self, terminal: Terminal) -> bool:
        """A starter isolates nothing but the source that it stops, and a switch does not isolate itself."""
        name = terminal[0]
        if name not in self._usable or name in self.passed:
            return False
        if self._circuits.kind(name) == "starter" and name not in self._live.links:
            return self._is_source(terminal)
        return name not in self._work or not self._live.topology.is_switchgear(name)

    def _beside(self, terminal: Terminal) -> list[Terminal]:
        name, resource = terminal
        held_back = not self._circuits.kind(name) and name not in self.passed and name not in self._work
        found = self._circuits.beside(terminal, non_return=held_back)
        if name not in self._live.links and self._circuits.is_source(terminal):
            drawn = self._live.network.drawn_from(name, resource)
            found += [(name, drawn)] if drawn else []  # A converter gives nothing once its input is cut.
        return found

    def boundary(self) -> Boundary:
        live, circuits = self._live, self._circuits
        starts = [terminal for name in sorted(self._work) for terminal in circuits.terminals(name)]
        starts = [each for each in starts if not (self._electrical and each[1] in live.topology.piped)]
        near = reached(starts, lambda each: () if self._is_gate(each) else self._beside(each))
        gates = {each for each in near if self._is_gate(each)}
        inside = near.keys() - gates

        def has_source(terminal: Terminal) -> bool:
            beyond = reached([terminal], lambda each: set(circuits.beside(each, non_return=False)) - inside)
            return any(map(self._is_source, beyond))

        sources = {
            (name, resource)
            for name, resource in inside
            if self._is_source((name, resource))
            and (name in self._embedded or not live.network.drawn_from(name, resource))
        }
        # A main that stays under pressure whatever is shut is not taken from its other users for nothing.
        pressed = live.topology.piped.intersection(resource for _, resource in sources)
        points = {x[0] for x in gates if x[0] in self._work or (x[1] not in pressed and has_source(x))}
        points.update(name for name in self._work & self._usable if circuits.kind(name) == "starter")
        points.update(name for name in self._own_outlets() if name in {gate for gate, _ in gates})
        links = ((name, live.plant.links[name]) for name, _ in inside if name in live.links)
        return Boundary(
            frozenset(points),
            frozenset(name for name, _ in sources),
            self._work.union(name for name, _ in inside),
            frozenset(
                name
                for name, link in links
                if (link.end, link.resource) not in near and has_source((link.end, link.resource))
            ),
        )

    def _own_outlets(self) -> set[str]:
        """A source that is worked on is disconnected, and a pump is valved off, whatever lies beyond."""
        found: set[str] = set()
        for name in self._work - self._live.links:
            found.update(part for run in self._circuits.pipes.get(name, ()) for part in run.parts)
            if source := self._live.plant.elements[name].source:
                starts = [(name, source)] if source in self._live.network.outputs[name] else []
                near = reached(
                    starts, lambda each: () if self._is_gate(each) else self._circuits.beside(each)
                )
                found.update(each for each, _ in near)
        return found

    def _outward(self, point: str, found: Boundary) -> list[str]:
        """What lies in series with a point, away from the work."""
        ends = [end for end in self._live.network.ends(point) if end not in found.inside]
        return list(self._circuits.series(point, ends[0])) if point in self._live.links and ends else []

    def has_disconnector_behind(self, point: str, found: Boundary) -> bool:
        """The gap of a breaker is no isolation where its bay has a disconnector."""
        if self._circuits.kind(point) != "breaker":
            return False
        for name in self._outward(point, found):
            if name in self._live.topology.windings or self._circuits.kind(name):
                return self._circuits.kind(name) == "disconnector" and name in self._usable
        ends = [end for end in self._live.network.ends(point) if end not in found.inside]
        others = [each for end in ends for each in self._live.links_at[end] if each != point]
        bay = point in self._live.links and any(any(self._circuits.selections(each)) for each in others)
        return bay and all(self._circuits.kind(x) == "disconnector" and x in self._usable for x in others)

    def spared(self, found: Boundary) -> frozenset[str]:
        """The loads, machines and priorities that could still run."""
        live = self._live
        running = live.supply_without(frozenset()).largest(self._view.broken | self._work | found.points)
        return running & live.equipment

    def with_motors_cut_off(self, found: Boundary) -> Boundary:
        """A motor that its pump, fan or shaft turns can generate, so none stays joined to a board under
        work.
        """
        live, points = self._live, set(found.points)

        def onward(name: str) -> Iterator[Arc]:
            outputs = live.network.outputs.get(name, {})
            return (arc for each in outputs.keys() - live.topology.piped for arc in outputs[each])

        def drives_a_motor(name: str) -> bool:
            joined = reached([name], lambda x: (a.receiver for a in onward(x) if a.link not in live.switches))
            return not (live.machines - self._work).isdisjoint(joined)

        for board in self._work - live.sets:
            feeders = [arc for arc in onward(board) if arc.link in self._usable]
            earthed = board in live.plant.earths.values()
            points.update(arc.link for arc in feeders if earthed or drives_a_motor(arc.receiver))
        return found._replace(points=frozenset(points))

    def with_double_blocks(self, found: Boundary) -> Boundary:
        """Where a bleed lies between two valves, both are points."""
        bled = {self._live.plant.elements[name].drains for name in self._live.plant.earths}
        points, inside = set(found.points), set(found.inside)
        for point in sorted(found.points):
            chain = self._outward(point, found) if self._circuits.kind(point) == "valve" else []
            valve = next((at for at, name in enumerate(chain) if name in self._usable), 0)
            if not bled.isdisjoint(chain[:valve]):
                points.add(chain[valve])
                inside.update(chain[:valve])
        return found._replace(points=frozenset(points), inside=frozenset(inside))


def unsecured_ties(view: Observation, points: Set[str]) -> set[str]:
    """The breakers among some points that merely stand open, as they always do. Anybody may close one."""
    kind = view.live.circuits.kind
    return {x for x in points & view.live.normally_off - view.locked if kind(x) in ("breaker", "load_break")}
