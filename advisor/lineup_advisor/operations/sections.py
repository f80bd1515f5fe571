"""Where to divide a dead network that is too large for the supply which is about to feed it."""

from collections.abc import Set

from lineup_advisor.operations.job import Job
from lineup_advisor.simulation.observation import Observation
from lineup_advisor.simulation.switchgear.circuits import BREAKERS

_LOADS_IN_A_SECTION = 3
"""Fewer loads than this are held back one by one."""


def dividing_switches(job: Job, now: Observation, view: Observation) -> list[str]:
    """The switches that keep whole sections dead for now. None unless most of the dead load has to wait."""
    overload, live = view.overloads[0], job.live
    resource, dead = overload.resource, view.running - now.running
    demands = view.flows.demands[resource]
    outputs, conducting = live.network.outputs, view.conducting
    feeding = {end for name in job.begun for end in live.network.ends(name) if end in view.running}
    feeding.update(
        arc.receiver
        for name in job.begun & dead
        for arc in outputs[name].get(resource, ())
        if arc.link in conducting
    )
    order = sorted(feeding)
    children: dict[str, list[tuple[str, str]]] = {name: [] for name in order}
    for name in order:
        for arc in outputs[name].get(resource, ()):
            if arc.receiver in dead and arc.receiver not in children and arc.link in conducting:
                children[name].append((arc.link, arc.receiver))
                children[arc.receiver] = []
                order.append(arc.receiver)

    load, count, tier, wanted = dict[str, float](), dict[str, int](), dict[str, int](), set(job.wanted)
    wanted.update(end for name in job.route & view.off for end in live.network.ends(name))
    for name in reversed(order):
        below = [child for _, child in children[name]]
        own = demands.get(name, 0.0) * (name in dead)
        load[name] = own + sum(load[child] for child in below)
        count[name] = bool(own) + sum(count[child] for child in below)
        tier[name] = min((tier[child] for child in below), default=live.precedence.serves[name])
        if not wanted.isdisjoint(below):
            wanted.add(name)
    total = sum(load[name] for name in feeding)
    if overload.shortfall <= total / 2:
        return []

    room, waiting, pending = total - overload.shortfall, set[str](), sorted(feeding)
    for name in pending:
        for link, child in sorted(children[name], key=lambda x: (x[1] not in wanted, tier[x[1]], load[x[1]])):
            if child in wanted and children[child]:
                pending.append(child)
            elif load[child] <= room or count[child] < _LOADS_IN_A_SECTION or not _can_divide(job, link):
                room -= load[child]
            else:
                waiting.add(child)
    for name in order:
        if name in waiting:
            waiting.update(child for _, child in children[name])
    return _between(job, view, resource, children.keys() - waiting, waiting)


def _can_divide(job: Job, link: str) -> bool:
    kind = job.live.circuits.kind(link)
    return (kind in BREAKERS or kind == "valve") and link in job.reach.free and link not in job.begun


def _between(job: Job, view: Observation, resource: str, kept: Set[str], waiting: Set[str]) -> list[str]:
    arcs = (arc for name in sorted(kept) for arc in job.live.network.outputs[name].get(resource, ()))
    links = [arc.link for arc in arcs if arc.receiver in waiting and arc.link in view.conducting]
    return links if all(_can_divide(job, link) for link in links) else []
