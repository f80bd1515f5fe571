"""The rules of the live plant in plain code: what runs, and which steps are safe.

Every plan is replayed here before it leaves the advisor. Nothing in this module knows the solver's model.
"""

from collections.abc import Iterable, Set
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from lineup_advisor.simulation.goals import Goals, Score
from lineup_advisor.simulation.ratings import Overload, rated_grids
from lineup_advisor.simulation.supply import Supply
from lineup_advisor.simulation.topology import FaultZone, Topology
from lineup_models.advice import Step
from lineup_models.network import Network
from lineup_models.plant import Interlock, Plant
from lineup_models.telemetry import PlantState


class Danger(NamedTuple):
    """How far a line-up is from safe, the gravest kind first."""

    fed_faults: int
    interlocks: int
    loops: int
    shortfall: float


class LivePlant:
    def __init__(self, plant: Plant, first_goal: str | None = None) -> None:
        self.plant = plant
        self.network = Network(plant)
        self.supply = Supply(self.network)
        self.topology = Topology(self.network)
        self.goals = Goals(plant, first_goal)
        self.grids = rated_grids(self.network)
        self.grid_of = {grid.resource: grid for grid in self.grids}
        self.loads = frozenset(
            name for name, element in plant.elements.items() if any(element.demand.values())
        )
        self.normally_off = frozenset(
            name for name in plant.switches if plant.components[name].normally == "off"
        )
        self.normally_running = self.supply.largest(self.normally_off)
        self.remembers = any(
            need != self.network.drawn_from(name, resource)
            for name, needs in self.network.needs.items()
            for resource in self.network.outputs[name]
            for need in needs
        )
        """Whether loops may sustain themselves, so that what runs can depend on what ran."""
        self.interlocks_of: dict[str, list[Interlock]] = {}
        for interlock in plant.interlocks:
            for name in interlock.of:
                self.interlocks_of.setdefault(name, []).append(interlock)

    def observe(self, state: PlantState) -> "Observation":
        """The plant once it has settled. What is reported stopped though it should run counts as failed."""
        ran = self.normally_running if state.running is None else state.running
        off, broken = self.normally_off ^ state.moved, state.failed | state.faulted
        seen = Observation(self, off, broken, state.faulted, state.locked, ran, state.seen_running)
        if state.seen_stopped:
            while stalled := self._first_stalled(seen, state.seen_stopped):
                seen = replace(seen, broken=seen.broken | stalled)
        return seen

    def _first_stalled(self, seen: "Observation", stopped: frozenset[str]) -> frozenset[str]:
        """Those of `stopped` that should run, less any that another of them leaves without supply."""
        suspects = stopped & seen.running
        if len(suspects) < 2:
            return suspects
        without = self.supply.largest(seen.blocked | suspects, seen.running)
        return (
            frozenset(name for name in suspects if not self.unsupplied(name, without, seen.blocked))
            or suspects
        )

    def ends(self, name: str) -> tuple[str, ...]:
        """The two ends of a link, or the element itself."""
        link = self.plant.links.get(name)
        return (link.start, link.end) if link else (name,)

    def unsupplied(self, name: str, running: Set[str], blocked: Set[str]) -> list[str]:
        """The needs of an element that no running element brings it."""
        inputs = self.network.inputs[name]
        return [
            resource
            for resource in self.network.needs[name]
            if not any(arc.sender in running and arc.link not in blocked for arc in inputs[resource])
        ]

    def settle(self, state: PlantState) -> PlantState:
        return replace(state, running=self.observe(state).running)

    def score(self, met: Set[str]) -> Score:
        return self.goals.score(met)

    def after(self, state: PlantState, steps: Iterable[Step]) -> PlantState:
        """The state once the steps are taken, one at a time. Reports of what runs no longer apply."""
        seen = start = self.observe(state)
        for step in steps:
            if (step.component in seen.off) == (step.to == "on"):
                seen = seen.moved(step.component)
        if seen is start:
            return replace(state, running=seen.running)
        stalled = seen.broken - state.failed - state.faulted
        moved = seen.off ^ self.normally_off
        return replace(
            state, moved=moved, running=seen.running, seen_running=frozenset(), seen_stopped=stalled
        )


@dataclass(frozen=True, eq=False)
class Observation:
    """One line-up in one state of health. What follows from it is worked out when first asked for."""

    live: LivePlant
    off: frozenset[str]
    broken: frozenset[str]
    """Failed or faulted."""
    faulted: frozenset[str]
    locked: frozenset[str]
    ran: frozenset[str]
    """What ran just before."""
    seen_running: frozenset[str] = frozenset()
    doubted: frozenset[str] = frozenset()
    """Of unknown health, and supposed not to work. They may still carry a fault or close a loop."""

    def moved(self, *switches: str) -> "Observation":
        off = self.off.symmetric_difference(switches)
        return self.rearranged(off, self.running)

    def rearranged(self, off: frozenset[str], ran: frozenset[str]) -> "Observation":
        return Observation(self.live, off, self.broken, self.faulted, self.locked, ran, doubted=self.doubted)

    @cached_property
    def zones(self) -> list[FaultZone]:
        return list(self.live.topology.zones(self.faulted, self.broken, self.off))

    @cached_property
    def dead(self) -> frozenset[str]:
        """The components that are joined to a fault."""
        return frozenset(name for zone in self.zones for name in zone.toward_fault)

    @cached_property
    def fence(self) -> dict[str, str]:
        """The switches that are off and keep a fault from spreading, each with that fault."""
        topology = self.live.topology
        fence = {fault: fault for fault in sorted(self.faulted & self.off) if topology.isolates_itself(fault)}
        for zone in self.zones:
            neighbours = topology.neighbours.get(zone.resource, {})
            for name in (zone.fault, *zone.toward_fault):
                beside = (other for other in neighbours.get(name, ()) if other not in self.broken)
                fence |= {other: zone.fault for other in beside if other in self.off}
        return fence

    @cached_property
    def blocked(self) -> frozenset[str]:
        return self.off | self.broken | self.dead | self.doubted

    @cached_property
    def running(self) -> frozenset[str]:
        return self.live.supply.settled(self.blocked, self.ran, self.seen_running)

    @cached_property
    def conducting(self) -> frozenset[str]:
        """The links that join two running elements."""
        return frozenset(
            name
            for name, link in self.live.plant.links.items()
            if name not in self.blocked and link.start in self.running and link.end in self.running
        )

    @cached_property
    def true_names(self) -> set[str]:
        return self.live.goals.true_names(self.running, self.broken | self.doubted)

    @cached_property
    def met(self) -> frozenset[str]:
        return self.live.goals.reported & self.true_names

    @cached_property
    def score(self) -> Score:
        return self.live.score(self.met)

    @cached_property
    def overloads(self) -> list[Overload]:
        return [found for grid in self.live.grids if (found := grid.overload(self.running, self.blocked))]

    @property
    def overloaded(self) -> bool:
        return bool(self.overloads)

    @cached_property
    def loading(self) -> dict[str, float]:
        loading: dict[str, float] = {}
        for grid in self.live.grids:
            for name, share in grid.loading(self.running, self.blocked):
                loading[name] = max(loading.get(name, 0.0), round(share, 4))
        return loading

    @cached_property
    def loops(self) -> list[list[str]]:
        return list(self.live.topology.loops(self.off | self.broken))

    def excess(self, interlock: Interlock) -> int:
        """How many of its switches are on beyond its limit."""
        return max(0, sum(name not in self.off for name in interlock.of) - interlock.at_most)

    @cached_property
    def breaches(self) -> tuple[int, int, int]:
        """The dangers that depend on positions alone. Putting a switch off never adds to them."""
        fed = sum(len(zone.feeders) for zone in self.zones)
        return fed, sum(map(self.excess, self.live.plant.interlocks)), len(self.loops)

    @cached_property
    def shortfall(self) -> float:
        # Rounded, so that the order of a sum cannot decide between plans.
        return float(f"{sum(overload.shortfall for overload in self.overloads):.9g}")

    @property
    def danger(self) -> Danger:
        return Danger(*self.breaches, self.shortfall)

    def objection(self, switch: str, after: "Observation") -> str | None:
        """Why the step that moves this switch and leads to `after` is unsafe, if it is."""
        if switch in self.locked:
            return "moves a locked switch"
        if switch in self.off:
            if switch in self.broken:
                return "puts a failed component on"
            if any(map(after.excess, self.live.interlocks_of.get(switch, ()))):
                return "breaks an interlock"
            if any(zone.feeders and switch in zone.toward_fault for zone in after.zones):
                return "feeds a fault"
            if len(after.loops) > len(self.loops):
                return "breaks radiality"
        if not self.live.loads.isdisjoint(after.running - self.running) and after.overloaded:
            return "starts a load and leaves an overload"
        return None
