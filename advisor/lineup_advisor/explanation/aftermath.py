"""Warnings about how the steps leave the plant. None of this breaks a rule."""

from collections.abc import Iterator
from math import inf

from lineup_advisor.simulation.islands import islands
from lineup_advisor.simulation.observation import Observation, normal_line_up
from lineup_advisor.simulation.reach import Reach
from lineup_advisor.simulation.service import with_no_outlet
from lineup_models.presentation.wording import duration, everyone

_NEARLY_FULL = 0.9


def on_line_up(end: Observation) -> Iterator[str]:
    for find in _last_resorts, _sets, _pumps, _running_out, _lost_zones:
        yield from find(end)


def _last_resorts(end: Observation) -> Iterator[str]:
    live = end.live
    for name in live.precedence.in_order(live.last_resorts - end.off):
        if name not in live.links or name in end.conducting:
            yield f"{live.plant.title(name)} is a last resort: redundancy is reduced for as long as it is on."


def _sets(end: Observation) -> Iterator[str]:
    live, in_order = end.live, end.live.precedence.in_order
    outlets = {
        name: [x.link for arcs in live.network.outputs[name].values() for x in arcs]
        for name in live.sets & end.running
    }
    if idle := in_order(name for name in outlets if end.conducting.isdisjoint(outlets[name])):
        yield f"Left running off load, to be stopped when convenient: {everyone(idle)}."
    for name, (board, _) in islands(end).items():
        yield f"{name} carries {board} with no mains in parallel: see that it holds voltage and frequency."
    closed = (
        {x for name in live.sets & end.broken for x in live.circuits.outgoing[name]} - end.off - end.broken
    )
    if dead := in_order(x for x in closed if end.running.isdisjoint(live.network.ends(x))):
        yield f"Open before the dead board is made live, for their sets have failed: {everyone(dead)}."


def _pumps(end: Observation) -> Iterator[str]:
    if names := with_no_outlet(end) - with_no_outlet(normal_line_up(end.live)):
        pumps = everyone(end.live.precedence.in_order(names))
        yield f"Left running with nothing to take the flow, so stop unless it recirculates: {pumps}."


def _running_out(end: Observation) -> Iterator[str]:
    """The headline gives the time of the priorities. Auxiliaries that stop with their engine are left out."""
    live = end.live
    for name, resource in sorted(end.riding - normal_line_up(live).riding):
        if name not in live.goals.tier_of:
            left = duration(end.ride_left((name, resource)))
            yield f"{live.plant.title(name)} is left without {resource}, and will stop within {left}."
    main = live.sets.union(live.goals.tier_of, (name for name, _ in live.ride_through))
    if machines := live.precedence.in_order(live.machines & main & end.running - end.unborrowed.running):
        yield f"Shut down in good order before borrowed time runs out: {everyone(machines)}."


def _lost_zones(end: Observation) -> Iterator[str]:
    """A failed switch is taken not to conduct, but one in a lost room may still be live on its far side."""
    live = end.live
    for zone, members in live.plant.zones.items():
        for name in members if len(members) > 1 and end.broken.issuperset(members) else ():
            link = live.plant.links.get(name)
            if link and link.resource in live.topology.electrical and link.start in end.running:
                yield f"{link.start} is still live into {zone}, at {name}. Have it disconnected upstream."


def on_stores(end: Observation) -> Iterator[str]:
    """A battery that is left off, or without its charger, costs no priority until the next casualty."""
    live, normal = end.live, normal_line_up(end.live)
    for name in live.precedence.in_order(live.stores & end.running):
        links, boards = live.links_at[name], live.circuits.fed_by(name)
        if end.conducting.isdisjoint(links) and not normal.conducting.isdisjoint(links):
            yield f"{name} is left disconnected, so it backs nothing up."
        elif not (normal.unborrowed.running - end.unborrowed.running).isdisjoint(boards):
            yield f"{name} is left with nothing to charge it."


def on_margins(end: Observation, reach: Reach) -> Iterator[str]:
    """No priority asks for a spare set, but nobody should be left at the limit unawares."""
    live, in_order = end.live, end.live.precedence.in_order
    spares = live.sets & reach.lasting & end.off - live.emergency_sets - live.last_resorts
    if not spares or not live.loads.rated or end.overloaded:
        return
    # Each set's own share would take longer to work out than the order did, so islands are judged whole.
    judged = set[str]()
    for spare in in_order(spares):
        resource = live.plant.elements[spare].source or ""
        for board in (
            end.running.intersection(live.circuits.fed_by(spare)) - judged
            if resource in live.loads.grids
            else ()
        ):
            island = end.flows.island(board, resource)
            judged.update(island)
            sources = in_order((live.topology.producers[resource].keys() & island) - live.stores)
            load = sum(end.flows.demands.get(resource, {}).get(name, 0.0) for name in island)
            capacity = sum(live.loads.capacities.get(name, inf) for name in sources)
            if live.sets.issuperset(sources) and load > _NEARLY_FULL * capacity > 0:
                names = everyone(sources, 6)
                yield f"Left at {load / capacity:.0%} of the rating: {names}. Consider starting {spare}."
