"""The live plant: what runs in a line-up, and how that changes with a step or with time."""

from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass, field, replace

from lineup_advisor.lazy import lazy
from lineup_advisor.simulation import borrowed_time, inference, protection
from lineup_advisor.simulation.actions import Action
from lineup_advisor.simulation.goals import Goals, Score
from lineup_advisor.simulation.health import Health
from lineup_advisor.simulation.loads import Demands, Loading, Loads
from lineup_advisor.simulation.precedence import Precedence
from lineup_advisor.simulation.ratings import Overload, Running
from lineup_advisor.simulation.supply import Inlet, Supply
from lineup_advisor.simulation.topology import FaultZone, Topology
from lineup_models.advice import Step
from lineup_models.network import Network
from lineup_models.plant import ELECTRICAL, Interlock, Plant
from lineup_models.telemetry import PlantState

UNSTATED_SECONDS = 10.0
"""How long a step takes where the plant file does not say."""
_FLOWS_KEPT = 256


class LivePlant:
    """All that can be worked out about a plant before its state is known."""

    def __init__(self, plant: Plant, first_goal: str | None = None) -> None:
        """`first_goal` goes ahead of the plant's priorities."""
        self.plant = plant
        self.network = network = Network(plant)
        self.topology = Topology(network)
        self.goals = Goals(plant, ({first_goal: 1.0}, *plant.tiers) if first_goal else None)
        self.loads = Loads(network)
        elements = plant.elements
        self.links = frozenset(plant.links)
        self.links_at: dict[str, list[str]] = {name: [] for name in elements}
        for name in plant.links:
            for end in network.ends(name):
                self.links_at[end].append(name)
        self.machines = frozenset(name for name in elements if _is_machine(network, name))
        self.stores = frozenset(name for name, element in elements.items() if element.endurance)
        self.ride_through = {
            (name, resource): seconds
            for name, element in elements.items()
            for resource, seconds in element.ride_through.items()
        }
        self.borrows = bool(self.stores or self.ride_through)
        self.timed = self.borrows or any(each.seconds is not None for each in plant.components.values())
        self.supply, self.idle_stores = borrowed_time.lasting_supply(network, self.stores)
        """Lasting supply, in which the `idle_stores` must count as blocked."""
        self._supplies = {} if self.stores else {frozenset[Inlet](): self.supply}
        self.normally_off = frozenset(
            name for name in plant.switches if plant.components[name].normally == "off"
        )
        self.automatic = frozenset(
            name for name in plant.switches if plant.components[name].operated == "automatic"
        )
        self.normally_running = self.supply_without(frozenset()).largest(self.normally_off)
        auxiliary_needs = (
            need != network.drawn_from(name, resource)
            for name, needs in network.needs.items()
            for resource in network.outputs[name]
            for need in needs
        )
        self.remembers = (
            self.borrows or any(auxiliary_needs) or any(each.to_start for each in elements.values())
        )
        """Whether what runs can depend on what ran, as when a loop sustains itself."""
        self.interlocks_of: dict[str, list[Interlock]] = {}
        for interlock in plant.interlocks:
            for name in interlock.of:
                self.interlocks_of.setdefault(name, []).append(interlock)

    @lazy
    def precedence(self) -> Precedence:
        return Precedence(self.network, self.goals)

    @lazy
    def short_time_loads(self) -> Loads:
        return Loads(self.network, short_time=True)

    @lazy
    def consumers(self) -> frozenset[str]:
        """What an operator would call a load: it draws something, or sends nothing."""
        return self.loads.names.union(name for name, sent in self.network.outputs.items() if not sent)

    def supply_without(self, waived: frozenset[Inlet]) -> Supply:
        """Supply with the stores as sources, while some needs can be ridden through."""
        if waived not in self._supplies:
            self._supplies[waived] = Supply(self.network, waived)
        return self._supplies[waived]

    def seconds(self, action: Action) -> float:
        stated = self.plant.components[action.component].seconds
        return UNSTATED_SECONDS if stated is None else stated

    def score(self, met: Set[str]) -> Score:
        return self.goals.score(met)

    def observe(self, state: PlantState) -> "Observation":
        """The plant once it has settled. A switch of unknown position counts as off."""
        known = Observation(
            self,
            Health.reported(self.topology, state),
            off=(self.normally_off ^ state.moved) | state.position_unknown,
            ran=self.normally_running if state.running is None else state.running,
            seen_running=state.seen_running,
            charges={name: charge for name, charge in state.charges if name in self.stores},
            ridden={(name, resource): seconds for name, resource, seconds in state.ridden},
        )
        return inference.inferred(known, state)

    def settle(self, state: PlantState) -> PlantState:
        """The state with the memory that the next one starts from."""
        # Doubt about a switch is no evidence that anything has stopped, so it stands as last known.
        seen = self.observe(replace(state, position_unknown=frozenset()) if state.position_unknown else state)
        if seen.ridden:
            seen = borrowed_time.later(seen, 0.0)
        restarted = state.restarted & self.machines
        return replace(_remembering(state, seen), seen_stopped=state.seen_stopped - restarted)

    def after(self, state: PlantState, steps: Iterable[Step]) -> PlantState:
        """The state once the steps are taken and their time has passed.

        Reports of what runs no longer apply.
        """
        seen, taken = self.observe(state), []
        for step in steps:
            action = action_of(step)
            if not seen.has(action) or step.component in state.position_unknown:
                seen = seen.after(action)
                seen = seen.with_machines_halted()
                taken.append(action)
        if not taken:
            return self.settle(state)
        positions = {action.component: action.verb for action in taken if action.verb != "limit"}
        closed = {name for name, verb in positions.items() if verb == "on"}
        away = {name for name, verb in positions.items() if verb != self.plant.components[name].normally}
        return replace(
            _remembering(state, seen),
            moved=state.moved.difference(positions) | away,
            position_unknown=state.position_unknown.difference(positions),
            tripped=state.tripped - closed,
            opened_unasked=state.opened_unasked - closed,
            seen_running=frozenset(),
            seen_stopped=seen.health.stalled,
            loads=frozenset(seen.measured.items()),
            limits=frozenset(seen.limits.items()),
        )

    def elapsed(self, state: PlantState, seconds: float) -> PlantState:
        """The state so much later, if nothing is done: stores drain, and ride-through runs down."""
        state = self.settle(state)
        return _remembering(
            state, borrowed_time.later(self.observe(replace(state, position_unknown=frozenset())), seconds)
        )

    def protect(self, state: PlantState, stuck: Set[str] = frozenset()) -> PlantState:
        """The state once protection has acted on each electrical fault. The `stuck` switches fail to trip."""
        return protection.protected(self, state, stuck)


def action_of(step: Step) -> Action:
    return Action(step.component, step.to if step.limit is None else "limit", step.limit)


def _is_machine(network: Network, name: str) -> bool:
    element, links = network.plant.elements[name], network.plant.links
    if element.switch != "starter" or element.restarts is not None:
        return element.switch == "starter" and not element.restarts
    outlets = network.outputs[name].get(element.source or "", ())
    return any(links[arc.link].switch in ELECTRICAL for arc in outlets)


def _frozen(readings: Mapping[str, float]) -> frozenset[tuple[str, float]]:
    return frozenset(readings.items())


def _remembering(state: PlantState, seen: "Observation") -> PlantState:
    return replace(
        state,
        running=seen.running,
        restarted=frozenset(),
        sections=seen.health.sections,
        ridden=frozenset((*inlet, seconds) for inlet, seconds in seen.ridden.items()),
        charges=frozenset(seen.charges.items()),
    )


@dataclass(frozen=True, eq=False)
class Observation:
    """One line-up in one state of health. What follows from it is worked out when first asked for."""

    live: LivePlant
    health: Health
    off: frozenset[str]
    ran: frozenset[str]
    """What ran just before."""
    seen_running: frozenset[str] = frozenset()
    doubted: frozenset[str] = frozenset()
    """Of unknown health, and supposed not to work. They may still carry a fault or close a loop."""
    halted: frozenset[str] = frozenset()
    """The machines that are off because they stopped."""
    measured: Mapping[str, float] = field(default_factory=dict)
    """What running loads would draw without a limit, where that is measured."""
    limits: Mapping[str, float] = field(default_factory=dict)
    charges: Mapping[str, float] = field(default_factory=dict)
    ridden: Mapping[Inlet, float] = field(default_factory=dict)
    """The seconds for which elements have run without a resource."""
    borrowing: bool = True
    """False in the view that leaves out stores and ride-through."""
    ran_under: frozenset[str] | None = None
    """What was blocked when `ran` settled with this same supply, if that is known. It saves time."""

    @property
    def broken(self) -> frozenset[str]:
        """Failed, faulted or suspect."""
        return self.health.broken

    @property
    def locked(self) -> frozenset[str]:
        return self.health.locked

    @property
    def suspect(self) -> frozenset[str]:
        return self.health.suspect

    def has(self, action: Action) -> bool:
        """Whether the action would change nothing."""
        name, verb, amount = action
        if verb != "limit":
            return (name in self.off) == (verb == "off")
        return amount is not None and self.limits_with({name: amount}) == self.limits

    def position(self, switch: str) -> Action:
        """The action that would leave a switch as it is here."""
        return Action(switch, "off" if switch in self.off else "on")

    def flip(self, switch: str) -> Action:
        return Action(switch, "on" if switch in self.off else "off")

    def after(self, action: Action) -> "Observation":
        """The plant when the step is done. It acts at the end of its time."""
        before = self
        if self.live.borrows:
            before = borrowed_time.later(self, self.live.seconds(action), just_in_time=True)
        name, verb, amount = action
        off = before.off | {name} if verb == "off" else before.off - {name} if verb == "on" else before.off
        return before.changed(off, before.limits if amount is None else before.limits_with({name: amount}))

    def changed(self, off: frozenset[str], limits: Mapping[str, float]) -> "Observation":
        """The plant just after an instant change."""
        running = self.running
        measured = self.measured and {name: load for name, load in self.measured.items() if name in running}
        return Observation(
            self.live,
            self.health,
            off,
            running,
            doubted=self.doubted,
            halted=self.halted & off,
            measured=measured,
            limits=limits,
            charges=self.charges,
            ridden=self.ridden,
            borrowing=self.borrowing,
            ran_under=self.blocked,
        )

    def but(self, **changes: object) -> "Observation":
        """The same with other fields, which settles from what runs now unless `ran` is among them."""
        fields = {"ran": self.running, "seen_running": frozenset(), "ran_under": None} | changes
        return replace(self, **fields)  # type: ignore[arg-type]

    def with_machines_halted(self) -> "Observation":
        """A machine that does not run counts as off. That may part a fault from the rest, which then runs."""
        stopped = self.live.machines - self.off - self.running
        return self.but(off=self.off | stopped, halted=self.halted | stopped) if stopped else self

    @lazy
    def zones(self) -> list[FaultZone]:
        return list(self.live.topology.zones(self.health.faults, self.broken, self.off))

    @lazy
    def dead(self) -> frozenset[str]:
        """The components that are joined to a fault, but for those that can do without its resource."""
        return frozenset(name for zone in self.zones for name in zone.toward_fault if self._feels(name, zone))

    def _feels(self, name: str, zone: FaultZone) -> bool:
        network, resource = self.live.network, zone.resource
        waived = resource in network.needs.get(name, ()) and resource not in self.supply.needs[name]
        return not waived or resource in network.outputs[name]

    @lazy
    def fence(self) -> dict[str, str]:
        """The switches that are off and keep a fault from spreading, each with that fault."""
        topology = self.live.topology
        fence = {
            fault: fault
            for fault in sorted(self.health.faults.keys() & self.off)
            if topology.isolates_itself(fault)
        }
        for zone in self.zones:
            paths = topology.fault_paths.get(zone.resource, {})
            for name in (zone.fault, *zone.toward_fault):
                beside = (other for other in paths.get(name, ()) if other not in self.broken)
                fence |= {
                    other: zone.fault for other in beside if other in self.off and self._feels(other, zone)
                }
        return fence

    @lazy
    def supply(self) -> Supply:
        if not self.borrowing or not self.live.borrows:
            return self.live.supply
        allowed = self.live.ride_through
        return self.live.supply_without(
            frozenset(each for each in allowed if self.ridden.get(each, 0.0) < allowed[each])
        )

    @lazy
    def spent(self) -> frozenset[str]:
        """The stores that give nothing."""
        if not self.borrowing:
            return self.live.idle_stores
        return frozenset(name for name, charge in self.charges.items() if charge <= 0)

    @lazy
    def blocked(self) -> frozenset[str]:
        return self.off.union(self.broken, self.dead, self.doubted, self.spent)

    @lazy
    def running(self) -> frozenset[str]:
        if self.ran_under is not None:
            return self.supply.resettled(self.blocked, self.ran, self.ran_under)
        return self.supply.settled(self.blocked, self.ran, self.seen_running)

    @lazy
    def conducting(self) -> frozenset[str]:
        """The links that join two running elements."""
        live = self.live
        idle = (live.links_at[name] for name in live.links_at.keys() - self.running)
        return live.links.difference(self.blocked, *idle)

    @lazy
    def riding(self) -> frozenset[Inlet]:
        """The elements that run without a resource that they need, each with that resource."""
        return borrowed_time.riding(self) if self.borrowing and self.live.ride_through else frozenset()

    @lazy
    def unborrowed(self) -> "Observation":
        """The same line-up with no store and no ride-through."""
        if not self.borrowing or not self.live.borrows:
            return self
        return self.but(borrowing=False)

    @lazy
    def lasting(self) -> frozenset[str]:
        """What runs without borrowed time."""
        return borrowed_time.lasting(self) if self.live.borrows else self.running

    @lazy
    def borrowed(self) -> dict[str, float]:
        """The goals and priorities that are met on borrowed time, each with the seconds left."""
        return borrowed_time.seconds_left(self)

    @lazy
    def true_names(self) -> set[str]:
        return self.live.goals.true_names(self.running, self.broken | self.doubted)

    @lazy
    def met(self) -> frozenset[str]:
        return self.live.goals.reported & self.true_names

    @lazy
    def met_lastingly(self) -> frozenset[str]:
        if self.lasting == self.running:
            return self.met
        return self.live.goals.met(self.lasting, self.broken | self.doubted)

    @lazy
    def score(self) -> Score:
        return self.live.score(self.met)

    def wants(self, load: str) -> float:
        """What a load would draw without a limit. One that has stopped returns at its stated demand."""
        measured = load in self.measured and load in self.running
        return self.measured[load] if measured else self.live.loads.demand(load)

    def least(self, load: str) -> float:
        """The lowest limit that a load can be given."""
        loads = self.live.loads
        return float(f"{loads.least_share[load] * loads.demand(load):.12g}")

    def can_limit(self, name: str) -> bool:
        """Whether a lower limit would make it draw less."""
        if name not in self.live.loads.least_share:
            return False
        return self.least(name) < self.wants(name) * self.shares.get(name, 1.0) * (1 - 1e-9)

    def limits_with(self, amounts: Mapping[str, float]) -> dict[str, float]:
        """A limit that is no lower than the load's demand, stated and measured, is no limit."""
        loads = self.live.loads
        return {
            name: amount
            for name, amount in {**self.limits, **amounts}.items()
            if amount < max(loads.demand(name), self.measured.get(name, 0.0))
        }

    @lazy
    def shares(self) -> dict[str, float]:
        """The part of what it wants that each limited load gets."""
        return {
            name: amount / self.wants(name)
            for name, amount in self.limits.items()
            if amount < self.wants(name)
        }

    @lazy
    def demands(self) -> Demands:
        measured = {name: load for name, load in self.measured.items() if name in self.running}
        return self.live.loads.demands(measured, self.shares)

    def flows_with(self, demands: Demands, loads: Loads | None = None) -> Loading:
        running = Running(self.running, self.blocked, self.riding, self.borrowing)
        return Loading(loads or self.live.loads, running, demands)

    @lazy
    def flows(self) -> Loading:
        """Many line-ups on the way to a plan differ only in switches that carry nothing."""
        known = self.health.flows
        key = (
            self.running,
            self.conducting,
            self.riding,
            self.borrowing,
            *map(_frozen, (self.limits, self.measured)),
        )
        if key not in known:
            if len(known) >= _FLOWS_KEPT:
                known.clear()
            known[key] = self.flows_with(self.demands)
        return known[key]

    @property
    def overloads(self) -> list[Overload]:
        return self.flows.overloads if self.live.loads.rated else []

    @property
    def overloaded(self) -> bool:
        return bool(self.overloads)

    @lazy
    def shortfall(self) -> float:
        # Rounded, so that the order of a sum cannot decide between plans.
        return float(f"{sum(overload.shortfall for overload in self.overloads):.9g}")

    @property
    def loading(self) -> dict[str, float]:
        """What each rated component sends or carries, as a share of its capacity."""
        return self.flows.shares if self.live.loads.rated else {}

    @property
    def carried(self) -> dict[str, tuple[str, float]]:
        """The resource and amount that each component sends or carries or, if it only draws, draws."""
        return self.flows.carried

    @lazy
    def loops(self) -> list[list[str]]:
        return list(self.live.topology.loops(self.off | self.broken))

    def excess(self, interlock: Interlock) -> int:
        """How many of its switches are on beyond its limit."""
        return max(0, sum(name not in self.off for name in interlock.of) - interlock.at_most)
