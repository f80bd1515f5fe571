"""One line-up in one state of health, and what runs in it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from lineup_advisor.lazy import lazy, remembered
from lineup_advisor.simulation.actions import Action
from lineup_advisor.simulation.facts import PlantFacts
from lineup_advisor.simulation.flows.loading import Loading
from lineup_advisor.simulation.flows.loads import Demands, Loads
from lineup_advisor.simulation.flows.ratings import Overload, Running
from lineup_advisor.simulation.goals import Score
from lineup_advisor.simulation.health import Health
from lineup_advisor.simulation.supply import Inlet, Supply
from lineup_advisor.simulation.topology import FaultZone
from lineup_models.plant.model import Interlock

_FLOWS_KEPT = 256


@dataclass(frozen=True, eq=False)
class Observation:
    """One line-up in one state of health. What follows from it is worked out when first asked for."""

    live: PlantFacts
    health: Health
    off: frozenset[str]
    ran: frozenset[str]
    """What ran just before."""
    seen_running: frozenset[str] = frozenset()
    doubted: frozenset[str] = frozenset()
    """Supposed not to work, as if of unknown health or isolated. They may still carry a fault."""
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
    conducted: frozenset[str] | None = None
    """The links that conducted then, if that is known too."""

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
            conducted=vars(self).get("conducting"),
        )

    def but(self, **changes: object) -> "Observation":
        """The same with other fields, which settles from what runs now unless `ran` is among them."""
        fields = {
            "ran": self.running,
            "seen_running": frozenset(),
            "ran_under": None,
            "conducted": None,
        } | changes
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

    @property
    def out_of_use(self) -> frozenset[str]:
        """Healthy, but not to be counted on: doubted, spent, or unavailable in the plant's mode."""
        return self.doubted.union(self.spent, self.live.plant.unavailable)

    @lazy
    def blocked(self) -> frozenset[str]:
        return self.off.union(self.broken, self.dead, self.out_of_use)

    @lazy
    def running(self) -> frozenset[str]:
        if self.ran_under is not None:
            return self.supply.resettled(self.blocked, self.ran, self.ran_under)
        return self.supply.settled(self.blocked, self.ran, self.seen_running)

    @lazy
    def conducting(self) -> frozenset[str]:
        """The links that join two running elements."""
        live, running, blocked = self.live, self.running, self.blocked
        if self.conducted is not None and self.ran_under is not None:
            touched = (live.links & (blocked ^ self.ran_under)).union(
                *(live.links_at[x] for x in running ^ self.ran)
            )
            now = {name for name in touched - blocked if running.issuperset(live.network.ends(name))}
            return self.conducted if now == touched & self.conducted else (self.conducted - touched) | now
        idle = (live.links_at[name] for name in live.links_at.keys() - self.running)
        return live.links.difference(self.blocked, *idle)

    @lazy
    def riding(self) -> frozenset[Inlet]:
        """The elements that run without a resource that they need, each with that resource."""
        return _riding(self) if self.borrowing and self.live.ride_through else frozenset()

    def ride_left(self, inlet: Inlet) -> float:
        """The seconds for which an element can still do without a resource."""
        return self.live.ride_through[inlet] - self.ridden.get(inlet, 0.0)

    @lazy
    def unborrowed(self) -> "Observation":
        """The same line-up with no store and no ride-through."""
        if not self.borrowing or not self.live.borrows:
            return self
        return self.but(borrowing=False)

    @lazy
    def lasting(self) -> frozenset[str]:
        """What runs without borrowed time."""
        return _lasting(self) if self.live.borrows else self.running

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


@remembered
def normal_line_up(live: PlantFacts) -> Observation:
    """The healthy plant with every switch in its normal position."""
    healthy = Health(frozenset(), {}, frozenset(), frozenset())
    return Observation(live, healthy, live.normally_off, live.normally_running).with_machines_halted()


def _frozen(readings: Mapping[str, float]) -> frozenset[tuple[str, float]]:
    return frozenset(readings.items())


def _riding(seen: Observation) -> frozenset[Inlet]:
    live, running, blocked = seen.live, seen.running, seen.blocked

    def supplied(name: str, resource: str) -> bool:
        if resource in live.network.outputs[name]:  # What it holds may come back to it round a ring.
            return bool(live.topology.origins([name], resource, seen.conducting))
        return any(
            arc.sender in running and arc.link not in blocked for arc in live.network.inputs[name][resource]
        )

    return frozenset(inlet for inlet in live.ride_through if inlet[0] in running and not supplied(*inlet))


def _lasting(seen: Observation) -> frozenset[str]:
    """Loads behind a bottleneck that only borrowed time relieves do not last either."""
    view = seen.unborrowed
    while view.overloads and not seen.overloads:
        behind = frozenset().union(*map(view.flows.behind, view.overloads))
        if not behind:
            break
        view = view.but(doubted=view.doubted | behind)
    return view.running
