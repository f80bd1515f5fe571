"""Borrowed time: what runs on a store or rides through a lost supply, and for how long."""

from math import inf

from lineup_advisor.simulation.actions import Action
from lineup_advisor.simulation.observation import Observation
from lineup_advisor.simulation.supply import Inlet

AMPLE = 600
"""With so many seconds of borrowed time left, there is no hurry."""
_INSTANT = 1e-9


def drain(seen: Observation) -> dict[str, float]:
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


def _is_loaded(seen: Observation, store: str) -> bool:
    """Whether the plant file says anything of what the store's loads draw."""
    resource = seen.live.plant.elements[store].source or ""
    demands = seen.flows.demands.get(resource, {})
    return any(demands.get(name) for name in seen.flows.island(store, resource))


def countdowns(seen: Observation) -> dict[str | Inlet, float]:
    """The seconds left of each discharging store and each ride-through."""
    left: dict[str | Inlet, float] = {
        name: seen.charges.get(name, 1.0) / rate for name, rate in drain(seen).items()
    }
    return left | {each: seen.ride_left(each) for each in sorted(seen.riding)}


def after(seen: Observation, action: Action) -> Observation:
    """The plant when a step is done. It acts at the end of its time."""
    if seen.live.borrows:
        seen = later(seen, seen.live.seconds(action), just_in_time=True)
        seen = seen.with_machines_halted() if seen.ridden else seen
    name, verb, amount = action
    off = seen.off | {name} if verb == "off" else seen.off - {name} if verb == "on" else seen.off
    return seen.changed(off, seen.limits if amount is None else seen.limits_with({name: amount}))


def later(seen: Observation, seconds: float, *, just_in_time: bool = False) -> Observation:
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


def _advanced(seen: Observation, left: dict[str | Inlet, float], seconds: float) -> Observation:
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


def seconds_left(seen: Observation) -> dict[str, float]:
    """The goals and priorities that are met on borrowed time, each with the seconds left."""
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
