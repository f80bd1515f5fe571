"""What can be worked out about a plant before its state is known."""

from collections.abc import Set
from math import inf

from lineup_advisor.lazy import lazy
from lineup_advisor.simulation.actions import Action
from lineup_advisor.simulation.flows.loads import Loads
from lineup_advisor.simulation.goals import Goals, Score
from lineup_advisor.simulation.precedence import Precedence
from lineup_advisor.simulation.supply import Inlet, Supply
from lineup_advisor.simulation.switchgear.circuits import Circuits
from lineup_advisor.simulation.topology import Topology
from lineup_models.plant.model import ELECTRICAL, Interlock, Plant
from lineup_models.plant.network import Network

UNSTATED_SECONDS = 10.0
"""How long a step takes where the plant file does not say."""
_OVERLOAD = 1.1
"""The short-time capacity of a machine that states none, over its capacity."""
_RUN_UP = 60.0
PROMPT = 30.0
"""The most seconds that a switch may take, to be of use in an emergency."""


class PlantFacts:
    """The graphs, supplies, loads and goals of one plant."""

    def __init__(self, plant: Plant, first_goal: str | None = None) -> None:
        """`first_goal` goes ahead of the plant's priorities."""
        self.plant = plant
        self.network = network = Network(plant)
        self.topology = Topology(network)
        self.goals = Goals(plant, ({first_goal: 1.0}, *plant.tiers) if first_goal else None)
        self.loads = Loads(network)
        elements = plant.elements
        self.links, self.switches = frozenset(plant.links), frozenset(plant.switches)
        self.links_at: dict[str, list[str]] = {name: [] for name in elements}
        for name in plant.links:
            for end in network.ends(name):
                self.links_at[end].append(name)
        self.machines = frozenset(name for name in elements if _is_machine(network, name))
        self.circuits = Circuits(network, self.topology, self.machines)
        self.stores = frozenset(name for name, element in elements.items() if element.endurance)
        self.ride_through = {
            (name, resource): seconds
            for name, element in elements.items()
            for resource, seconds in element.ride_through.items()
        }
        self.borrows = bool(self.stores or self.ride_through)
        self.timed = self.borrows or any(each.seconds is not None for each in plant.components.values())
        self._lasting_network, self.idle_stores = _without_stores(network, self.stores)
        self.supply = Supply(self._lasting_network)
        """Lasting supply, in which the `idle_stores` must count as blocked."""
        self._supplies = {} if self.stores else {frozenset[Inlet](): self.supply}
        self._lasting_supplies = {frozenset[Inlet](): self.supply}
        self.normally_off = frozenset(
            name for name in plant.switches if plant.components[name].normally == "off"
        )
        self.last_resorts = frozenset(name for name in plant.switches if plant.components[name].last_resort)
        self.operating_times = {
            name: UNSTATED_SECONDS if each.seconds is None else each.seconds
            for name, each in plant.components.items()
        }
        self.automatic = frozenset(
            name for name in plant.switches if plant.components[name].operated == "automatic"
        )
        self.normally_running = self.supply_without(frozenset()).largest(
            self.normally_off | plant.unavailable
        )
        self.auxiliaries = frozenset(
            (name, need)
            for name, needs in network.needs.items()
            for need in needs
            if network.outputs[name]
            and all(need != network.drawn_from(name, x) for x in network.outputs[name])
        )
        """The needs that an element does not pass on or convert, such as an engine's cooling water."""
        self.remembers = (
            self.borrows or bool(self.auxiliaries) or any(each.to_start for each in elements.values())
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
        return Loads(self.network, self._short_time_capacities())

    def _short_time_capacities(self) -> dict[str, float | None]:
        stated = {name: each.short_time_capacity for name, each in self.plant.components.items()}
        rated = self.machines & self.loads.capacities.keys() - self.left_to_sag
        return stated | {
            name: _OVERLOAD * self.loads.capacities[name] for name in rated if stated[name] is None
        }

    @lazy
    def left_to_sag(self) -> frozenset[str]:
        """The pumps and chillers none of whose users can be shed promptly, or needs to be.

        Too much demand only lowers their pressure or cooling, and a standby is the quicker cure.
        """
        slow = {
            resource
            for resource in self.topology.piped
            if not any(self._sheds_promptly(name, resource) for name in self.loads.names)
        } | self.ridden_out
        sent = self.network.outputs
        return frozenset(name for name in self.machines if sent[name] and slow.issuperset(sent[name]))

    @lazy
    def ridden_out(self) -> frozenset[str]:
        """The piped resources that every user can do without for longer than any of their machines takes to
        start.
        """

        def is_ridden_out(resource: str) -> bool:
            makers = (x for x in self.machines if resource in self.network.outputs[x])
            start = max((self.operating_times[x] for x in makers), default=inf)
            users = self.loads.stated.get(resource, ())
            return bool(users) and all(self.ride_through.get((x, resource), 0) > start for x in users)

        return frozenset(filter(is_ridden_out, self.topology.piped))

    def _sheds_promptly(self, load: str, resource: str) -> bool:
        arcs = self.network.inputs[load].get(resource)
        if not arcs:
            return False
        switches = self.switches & {load, *(arc.link for arc in arcs)}
        # With no switch of its own, it is shed by one further up, which may be quick.
        seconds = min((self.operating_times[name] for name in switches), default=0.0)
        return seconds <= PROMPT or load in self.loads.least_share

    @lazy
    def consumers(self) -> frozenset[str]:
        """What an operator would call a load: it draws something, or sends nothing."""
        ends = (name for name, sent in self.network.outputs.items() if not sent)
        return self.loads.names.union(ends).difference(self.plant.earths)

    @lazy
    def sets(self) -> frozenset[str]:
        """The machines that generate electricity."""
        return frozenset(
            x for x in self.machines if not self.topology.electrical.isdisjoint(self.network.outputs[x])
        )

    @lazy
    def emergency_sets(self) -> frozenset[str]:
        """The small standby sets whose board has no main supply of its own, but is fed from other boards."""
        network, capacities = self.network, self.loads.capacities
        mains = (
            x
            for x in self.normally_running - self.stores
            if self.plant.elements[x].source in self.topology.electrical
        )
        largest = max((capacities.get(name, inf) for name in mains), default=0.0)

        def feeds_a_sub_board(name: str) -> bool:
            for arc in (arc for arcs in network.outputs[name].values() for arc in arcs):
                board = self.circuits.far_end(arc.link, arc.receiver)
                feeds = network.inputs[board].get(arc.resource, ())
                others = {self.circuits.far_end(x.link, x.sender) for x in feeds} - {name}
                direct = any(network.produces(x.sender, x.resource) for x in feeds if x.sender != name)
                if others and not direct and not any(self.plant.elements[x].source for x in others):
                    return True
            return False

        small = (name for name in self.sets & self.normally_off if capacities.get(name, inf) < largest / 2)
        return frozenset(filter(feeds_a_sub_board, small))

    def on_emergency(self, running: Set[str]) -> set[str]:
        """The emergency sets that run, and their boards."""
        sets = self.emergency_sets & running
        return {board for name in sets for board in self.circuits.fed_by(name)} | sets

    @lazy
    def equipment(self) -> frozenset[str]:
        """What an operator would miss if it stopped: loads, machinery and priorities, but no bare boards."""
        driven = (name for name, element in self.plant.elements.items() if element.switch == "starter")
        return self.consumers.union(driven, *map(self.goals.members, self.goals.tier_of))

    def is_mains(self, source: str) -> bool:
        """Whether a source needs nothing, and is neither started nor spent."""
        return not (self.network.needs[source] or self.circuits.kind(source) or source in self.stores)

    def lasting_supply(self, waived: frozenset[Inlet]) -> Supply:
        """Supply in which the `idle_stores` must count as blocked, while some needs are waived."""
        if waived not in self._lasting_supplies:
            self._lasting_supplies[waived] = Supply(self._lasting_network, waived)
        return self._lasting_supplies[waived]

    def supply_without(self, waived: frozenset[Inlet]) -> Supply:
        """Supply with the stores as sources, while some needs can be ridden through."""
        if waived not in self._supplies:
            self._supplies[waived] = Supply(self.network, waived)
        return self._supplies[waived]

    def seconds(self, action: Action) -> float:
        if action.verb == "off" and action.component in self._run_up_slowly:
            return UNSTATED_SECONDS
        return self.operating_times[action.component]

    @lazy
    def _run_up_slowly(self) -> frozenset[str]:
        """The machines whose time is spent in starting. A local one's may be the walk to it."""
        remote = (name for name in self.machines if self.plant.elements[name].operated != "local")
        return frozenset(name for name in remote if self.operating_times[name] > _RUN_UP)

    def score(self, met: Set[str]) -> Score:
        return self.goals.score(met)


def _is_machine(network: Network, name: str) -> bool:
    element, links = network.plant.elements[name], network.plant.links
    if element.switch != "starter" or element.restarts is not None:
        return element.switch == "starter" and not element.restarts
    outlets = network.outputs[name].get(element.source or "", ())
    return any(links[arc.link].switch in ELECTRICAL for arc in outlets)


def _without_stores(network: Network, stores: frozenset[str]) -> tuple[Network, frozenset[str]]:
    """A store that is fed its own resource, as a UPS is, passes it on.

    The others are idle, and returned too.
    """
    elements = network.plant.elements
    fed = {name for name in stores if elements[name].source in network.inputs[name]}
    if fed:
        passing = elements | {name: elements[name].model_copy(update={"source": None}) for name in fed}
        network = Network(Plant.model_construct(name="", elements=passing, links=network.plant.links))
    return network, stores - fed
