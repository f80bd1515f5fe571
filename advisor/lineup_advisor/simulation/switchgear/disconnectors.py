"""Whether a disconnector would carry current when it moves, and which breakers would prevent that."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from lineup_advisor.reach import reached
from lineup_advisor.simulation.observation import Observation
from lineup_advisor.simulation.switchgear.circuits import BREAKERS, Terminal


class _Side(NamedTuple):
    """What closed switches join to one terminal of a disconnector."""

    loaded: bool
    """It holds a load, a source or a transformer, or leads round to another terminal."""
    members: list[str]
    ends: list[str]
    """The switches at which it stops."""


def carries_current(view: Observation, name: str) -> bool:
    """False if a breaker in series is open, if both sides are dead, or if it is a selector that may move."""
    circuits, off = view.live.circuits, view.off
    couplers = [coupler for other, coupler in circuits.selections(name) if other not in off]
    if any(map(off.isdisjoint, couplers)):
        return False
    sides, own = _sides(view, name, off.__contains__), bay_breakers(view, name)
    idle = [side for side in sides if not side.loaded]
    unloaded = not couplers and len(sides) - len(idle) + _is_equipment(view, name) <= 1
    if unloaded and (not own or not off.isdisjoint(own)):
        if any(circuits.kind(end) in BREAKERS for side in idle for end in side.ends):
            return False
        # Where no breaker is in series, a bare length of conductor may be switched live.
        bare = all(len(side.ends) <= 1 for side in idle)
        if bare and not any(circuits.kind(each) in BREAKERS for each in _in_series(view, name)):
            return False
    if (
        name not in view.broken
        and any(map(circuits.is_source, circuits.terminals(name)))
        and not view.live.network.needs[name]
    ):
        return True  # It is a supply's own, so one side is always live.
    return _is_live(view, circuits.terminals(name), lambda other: other != name and other in off)


def bay_breakers(view: Observation, name: str) -> list[str]:
    """The breakers that stand directly beside a disconnector, with nothing but open selectors branching
    off.
    """
    kind = view.live.circuits.kind
    sides = _sides(view, name, lambda other: kind(other) is not None)
    closed = (
        [end for end in side.ends if kind(end) in BREAKERS or end not in view.off]
        for side in sides
        if not side.loaded
    )
    return [ends[0] for ends in closed if len(ends) == 1 and kind(ends[0]) in BREAKERS]


def unloading_breakers(view: Observation, name: str) -> Iterator[list[str]]:
    """Each set of closed breakers whose opening would free a disconnector, the smallest first."""
    circuits = view.live.circuits

    def stops(other: str) -> bool:
        usable = circuits.kind(other) in BREAKERS and other not in view.locked | view.health.faults.keys()
        return other != name and (other in view.off or usable)

    sides = (side for side in _sides(view, name, stops) if not side.loaded)
    options = [[end for end in side.ends if end not in view.off] for side in sides]
    yield from sorted(filter(None, options), key=len)

    near = reached(circuits.terminals(name), lambda each: () if stops(each[0]) else circuits.beside(each))
    bounds = [each for each in near if stops(each[0]) and each[0] not in view.off]
    inside = {each for each, _ in near if not stops(each)}
    yield [each[0] for each in bounds if _is_live(view, [each], lambda x: x in inside or x in view.off)]


def _in_series(view: Observation, name: str) -> list[str]:
    live = view.live
    links = [name] if name in live.links else live.links_at[name]
    chains = (live.circuits.series(link, end) for link in links for end in live.network.ends(link))
    return [*links, *(each for chain in chains for each in chain)]


def _is_equipment(view: Observation, name: str) -> bool:
    live = view.live
    if name in live.links:
        return False
    element = live.plant.elements[name]
    return bool(name in live.consumers or element.source or element.draws) or any(
        live.network.produces(name, each) for each in live.network.outputs[name]
    )


def _sides(view: Observation, name: str, stops: Callable[[str], bool]) -> list[_Side]:
    topology = view.live.topology
    firsts = [
        (other, resource)
        for _, resource in view.live.circuits.terminals(name)
        if resource in topology.electrical
        for other in topology.neighbours[resource][name]
    ]
    return [_side(view, name, first, firsts, stops) for first in firsts]


def _side(
    view: Observation, name: str, first: Terminal, firsts: list[Terminal], stops: Callable[[str], bool]
) -> _Side:
    joined, members, ends = view.live.topology.neighbours[first[1]], [first[0]], []
    seen = {name, first[0]}
    for member in members:
        if stops(member):
            ends.append(member)
        elif _is_equipment(view, member) or (member != first[0] and (member, first[1]) in firsts):
            return _Side(True, members, ends)
        else:
            members += (other for other in joined[member] if other not in seen)
            seen.update(joined[member])
    return _Side(False, members, ends)


def _is_live(view: Observation, starts: list[Terminal], stops: Callable[[str], bool]) -> bool:
    """Whether closed switches lead to a source that runs or feeds a fault. A failure is no isolation."""
    circuits, electrical = view.live.circuits, view.live.topology.electrical
    order = [each for each in starts if each[1] in electrical]
    seen = set(order)
    for terminal in order:
        name = terminal[0]
        sends = name in view.running and terminal[1] in view.live.network.outputs[name]
        if (sends and terminal[1] not in view.live.network.needs[name]) or (
            circuits.is_source(terminal) and name in view.dead
        ):
            return True
        onward = [each for each in circuits.beside(terminal) if each not in seen and not stops(each[0])]
        seen.update(onward)
        order += onward
    return False
