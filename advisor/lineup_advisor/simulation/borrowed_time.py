"""Borrowed time: what runs on a store or rides through a lost supply, and for how long."""

from math import inf
from typing import TYPE_CHECKING

from lineup_advisor.simulation.supply import Inlet, Supply
from lineup_models.network import Network
from lineup_models.plant import Plant

if TYPE_CHECKING:
    from lineup_advisor.simulation.state import Observation

_INSTANT = 1e-9


def lasting_supply(network: Network, stores: frozenset[str]) -> tuple[Supply, frozenset[str]]:
    """A store that is fed its own resource, as a UPS is, passes it on.

    The others are idle, and returned too.
    """
    elements = network.plant.elements
    fed = {name for name in stores if elements[name].source in network.inputs[name]}
    if fed:
        passing = elements | {name: elements[name].model_copy(update={"source": None}) for name in fed}
        network = Network(Plant.model_construct(name="", elements=passing, links=network.plant.links))
    return Supply(network), stores - fed


def riding(seen: "Observation") -> frozenset[Inlet]:
    live, running, blocked = seen.live, seen.running, seen.blocked

    def supplied(name: str, resource: str) -> bool:
        if resource in live.network.outputs[name]:  # What it holds may come back to it round a ring.
            return bool(live.topology.origins([name], resource, seen.conducting, to_source=False))
        return any(
            arc.sender in running and arc.link not in blocked for arc in live.network.inputs[name][resource]
        )

    return frozenset(inlet for inlet in live.ride_through if inlet[0] in running and not supplied(*inlet))


def lasting(seen: "Observation") -> frozenset[str]:
    """Loads behind a bottleneck that only borrowed time relieves do not last either."""
    view = seen.unborrowed
    while view.overloads and not seen.overloads:
        behind = frozenset().union(*map(view.flows.behind, view.overloads))
        if not behind:
            break
        view = view.but(doubted=view.doubted | behind)
    return view.running


def drain(seen: "Observation") -> dict[str, float]:
    """The share of its full charge that each discharging store loses in a second."""
    live, strict = seen.live, seen.unborrowed
    stores = live.stores & seen.running
    if not stores or (seen.running - live.idle_stores <= strict.running and not strict.overloads):
        return {}
    rates = {}
    for name, given in seen.flows.given_by(stores).items():
        element = live.plant.elements[name]
        outlets = live.network.outputs[name].get(element.source or "", ())
        alone = any(arc.link in seen.conducting and arc.receiver not in strict.running for arc in outlets)
        if given > _INSTANT and element.capacity:
            rates[name] = given / element.capacity / (element.endurance or inf)
        elif given > _INSTANT or (alone and not _is_loaded(seen, name)):
            rates[name] = 1 / (element.endurance or inf)
    return rates


def _is_loaded(seen: "Observation", store: str) -> bool:
    """Whether the plant file says anything of what the store's loads draw."""
    resource = seen.live.plant.elements[store].source or ""
    demands = seen.flows.demands.get(resource, {})
    return any(demands.get(name) for name in seen.flows.island(store, resource))


def countdowns(seen: "Observation") -> dict[str | Inlet, float]:
    """The seconds left of each discharging store and each ride-through."""
    left: dict[str | Inlet, float] = {
        name: seen.charges.get(name, 1.0) / rate for name, rate in drain(seen).items()
    }
    return left | {
        each: seen.live.ride_through[each] - seen.ridden.get(each, 0.0) for each in sorted(seen.riding)
    }


def later(seen: "Observation", seconds: float, *, just_in_time: bool = False) -> "Observation":
    """The plant so much later. `just_in_time`, what runs out at that very moment still runs."""
    while True:
        left = countdowns(seen)
        lapse = min([seconds, *left.values()])
        if just_in_time and lapse >= seconds - _INSTANT:
            lapse, seconds = max(0.0, min(seconds, lapse - _INSTANT)), 0.0
        seen = _advanced(seen, left, lapse) if left or seen.ridden else seen
        seconds -= lapse
        if seconds <= 0:
            return seen


def _advanced(seen: "Observation", left: dict[str | Inlet, float], seconds: float) -> "Observation":
    """No countdown is shorter than the seconds."""
    allowed, strict = seen.live.ride_through, seen.live.supply_without(frozenset())
    charges = dict(seen.charges)
    ridden = {
        (name, resource): time
        for (name, resource), time in seen.ridden.items()
        if resource in strict.unsupplied(name, seen.running, seen.blocked)
    }
    for key, time in left.items():
        remaining = max(0.0, time - seconds)
        if isinstance(key, str):
            charges[key] = charges.get(key, 1.0) * remaining / time if remaining else 0.0
        else:
            ridden[key] = allowed[key] - remaining
    same_supply = min(left.values(), default=inf) > seconds and ridden.keys() >= seen.ridden.keys()
    return seen.but(charges=charges, ridden=ridden, ran_under=seen.blocked if same_supply else None)


def seconds_left(seen: "Observation") -> dict[str, float]:
    waiting, found, time = set(seen.met - seen.met_lastingly), dict[str, float](), 0.0
    while waiting and (left := countdowns(seen)):
        lapse = min(left.values())
        time += lapse
        seen = _advanced(seen, left, lapse).with_machines_halted()
        starved = frozenset().union(*map(seen.flows.behind, seen.overloads))
        holding = seen.but(doubted=seen.doubted | starved).met if starved else seen.met
        found |= dict.fromkeys(waiting - holding, round(time, 6))
        waiting &= holding
    return found | dict.fromkeys(waiting, round(time, 6))
