"""Which tier of the priorities each running element serves."""

from collections.abc import Set

from lineup_advisor.simulation.observation import Observation


def tiers_served(view: Observation, entries: Set[str]) -> dict[str, int]:
    """The first tier that each element helps to supply, among these priorities. The rest are left out.

    The second of two running steering pumps serves the steering, and so does the pump that cools it.
    """
    goals, running = view.live.goals, view.running
    served: dict[str, int] = {}
    for index, tier in enumerate(goals.tiers):
        members = (name for entry in tier if entry in entries for name in goals.members(entry))
        served |= dict.fromkeys(relied_on(view, running.intersection(members), served.keys()), index)
    return served


def relied_on(view: Observation, elements: Set[str], known: Set[str] = frozenset()) -> set[str]:
    """These elements, with all that supply them or take what they must deliver, short of those `known`."""
    partners, conducting = view.live.precedence.partners, view.conducting
    found = {name for name in elements if name not in known}
    pending = list(found)
    for name in pending:
        for link, other in partners[name]:
            if other not in found and link in conducting and other not in known:
                found.add(other)
                pending.append(other)
    return found


def with_no_outlet(view: Observation) -> set[str]:
    """The pumps that run, though their flow reaches nothing that uses it."""
    live = view.live
    return {
        pump
        for pump in (live.machines - live.sets) & view.running
        for resource in live.topology.piped.intersection(live.network.outputs[pump])
        if not _is_taken(view, pump, resource)
    }


def shut_in_pumps(view: Observation) -> set[str]:
    """Those of them that the plant file says cannot recirculate."""
    return {pump for pump in with_no_outlet(view) if view.live.network.duties[pump]}


def _is_taken(view: Observation, pump: str, resource: str) -> bool:
    """Whether the flow reaches a user, or comes round to its pump again."""
    outputs, elements = view.live.network.outputs, view.live.plant.elements
    pending, passed = [pump], {pump}
    while pending:
        for link, _, name, *_ in outputs[pending.pop()][resource]:
            if link not in view.conducting or name not in view.running:
                continue
            if name == pump or resource not in outputs[name] or resource in elements[name].demand:
                return True
            if name not in passed:
                passed.add(name)
                pending.append(name)
    return False
