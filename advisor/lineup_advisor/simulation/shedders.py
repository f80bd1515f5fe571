"""The switches by which a load is shed."""

from collections.abc import Collection

from lineup_advisor.simulation.observation import Observation
from lineup_advisor.simulation.switchgear.circuits import BREAKERS

ON_LOAD = BREAKERS | {"valve"}
"""The kinds of switch that may be opened on load."""
MUCH_QUICKER = 2
"""By this factor, time decides between two ways of ending an overload."""


def shedders(
    view: Observation,
    load: str,
    resource: str,
    overloaded: Collection[str] = (),
    kinds: Collection[str] = ON_LOAD,
) -> list[str]:
    """Its starter, or the nearest switches in the resource that stop it when all are off; else none.

    The last outlet of an `overloaded` supply sheds nothing, for opening it takes that supply off.
    """
    live, feeders = view.live, feeding_switches(view, load, resource, overloaded, kinds)
    if live.circuits.kind(load) not in kinds or load in view.locked:
        return feeders
    own = feeders and resource in live.topology.electrical and set(feeders) <= set(live.links_at[load])
    quicker = live.operating_times[load] > MUCH_QUICKER * sum(live.operating_times[name] for name in feeders)
    return feeders if own and quicker and load not in live.machines else [load]


def feeding_switches(
    view: Observation,
    name: str,
    resource: str,
    overloaded: Collection[str] = (),
    kinds: Collection[str] = ON_LOAD,
) -> list[str]:
    """The nearest switches of those kinds upstream of an element; none if some feed has no such."""
    live, network = view.live, view.live.network

    def can_open(each: str) -> bool:
        return live.circuits.kind(each) in kinds and each not in view.locked

    switches: dict[str, None] = {}
    order = {name: resource}
    pending = [name]
    for each in pending:
        if each != name and can_open(each) and each not in overloaded:
            switches[each] = None
            continue
        drawn = order[each] if order[each] in network.needs[each] else network.drawn_from(each, order[each])
        if drawn is None:
            return []
        for link, sender, *_ in network.inputs[each][drawn]:
            if link in view.blocked or sender not in view.running or sender in order:
                continue
            if not can_open(link):
                order[sender] = drawn
                pending.append(sender)
            elif each != name and sender in overloaded and _is_last_outlet(view, sender, drawn):
                return []
            elif _has_other_supply(view, sender, drawn, order):
                switches[link] = None
    return list(switches)


def _is_last_outlet(view: Observation, supply: str, resource: str) -> bool:
    return sum(arc.link in view.conducting for arc in view.live.network.outputs[supply][resource]) == 1


def _has_other_supply(view: Observation, name: str, resource: str, cut_off: Collection[str]) -> bool:
    """False for a neighbour that is only fed through what is being cut off."""
    network, order, seen = view.live.network, [name], {name, *cut_off}
    for each in order:
        if resource not in network.needs[each]:
            return True
        for arc in network.inputs[each][resource]:
            if arc.sender not in seen and arc.link in view.conducting:
                seen.add(arc.sender)
                order.append(arc.sender)
    return False
