"""What a permit covers, and whether its isolation still holds."""

import time
from collections.abc import Iterator, Sequence, Set

from lineup_advisor.simulation.observation import Observation
from lineup_advisor.simulation.switchgear.isolation import boundary
from lineup_advisor.verification.dangers import gaps
from lineup_daemon.state.permits import Permits
from lineup_models.documents.messages import Permit
from lineup_models.text import listed


def permit_for(
    seen: Observation,
    equipment: Sequence[str],
    points: Sequence[str],
    *,
    name: str,
    issued_by: str,
    note: str | None = None,
) -> Permit:
    """The permit for equipment that is isolated at these points, with the earths that are on within them."""
    plant, inside = seen.live.plant, boundary(seen, equipment).inside
    earths = [each for each, place in plant.earths.items() if each not in seen.off and place in inside]
    own = (each for each in equipment if plant.components[each].switch)
    return Permit(
        name=name,
        equipment=tuple(equipment),
        points=tuple(points),
        earths=tuple(earths),
        held=tuple(each for each in own if each not in points and each not in earths),
        issued_by=issued_by,
        issued=time.time(),
        note=note,
    )


def finished_part(seen: Observation, equipment: Sequence[str]) -> tuple[list[str], list[str]]:
    """The equipment whose points are all off, as a whole or one by one, and those points."""
    isolated, found = dict[str, None](), set[str]()
    for names in (equipment, *((name,) for name in equipment)):
        points = boundary(seen, names).points
        if points and seen.off.issuperset(points):
            isolated |= dict.fromkeys(names)
            found |= points
    return list(isolated), sorted(found)


class PermitWatch:
    """Words the alarm for permits whose isolation is broken. It looks again only when a switch has moved."""

    def __init__(self) -> None:
        self._known: tuple[object, str | None] = None, None

    def alarm(self, permits: Permits, seen: Observation, doubtful: Set[str]) -> str | None:
        """`doubtful` are the switches of unknown position."""
        if self._known[0] != (key := (permits, seen.off, doubtful)):
            broken = (
                f"Stop work under permit {permit.name}: {flaw}"
                for permit in permits.in_force.values()
                if (flaw := next(_flaws(permit, seen, doubtful), None))
            )
            self._known = key, "; ".join(broken) or None
        return self._known[1]


def _flaws(permit: Permit, seen: Observation, doubtful: Set[str]) -> Iterator[str]:
    if points := [name for name in permit.points if name not in seen.off or name in doubtful]:
        yield f"not known to be off: {listed(points, 8)}"
    if earths := [name for name in permit.earths if name in seen.off]:
        yield f"not known to be on: {listed(earths, 8)}"
    # A changed plant may have a new way in.
    if known := [name for name in permit.equipment if name in seen.live.plant.components]:
        yield from ("a source is no longer cut off" for _ in gaps(seen, known))
