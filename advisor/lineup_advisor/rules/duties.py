"""Each kind of switch is asked only for what it can do.

A load-break switch cannot break fault current, a disconnector carries no current when it moves, and a fuse
is fitted only in planned work.
"""

from collections.abc import Iterator, Set

from lineup_advisor.lazy import remembered
from lineup_advisor.rules.rule import Move, Objection, Rule, Unheeded
from lineup_advisor.simulation.facts import PlantFacts
from lineup_advisor.simulation.observation import Observation
from lineup_advisor.simulation.switchgear.disconnectors import carries_current
from lineup_advisor.simulation.topology import FaultZone
from lineup_models.presentation.wording import everyone

_WEAK = "load_break", "disconnector", "fuse"


@remembered
def _by_kind(live: PlantFacts) -> dict[str, frozenset[str]]:
    switches = live.switches.difference(live.plant.earths)
    return {kind: frozenset(name for name in switches if live.circuits.kind(name) == kind) for kind in _WEAK}


@remembered
def _bays(live: PlantFacts) -> dict[str, list[tuple[str, str, list[tuple[str, ...]]]]]:
    """For each coupler breaker, the pairs of selectors that rely on it, each with all its couplers."""
    found: dict[str, list[tuple[str, str, list[tuple[str, ...]]]]] = {}
    for selector in sorted(_by_kind(live)["disconnector"]):
        selections = list(live.circuits.selections(selector))
        for other, coupler in selections:
            couplers = [each for partner, each in selections if partner == other]
            for breaker in (name for name in coupler if live.circuits.kind(name) == "breaker"):
                found.setdefault(breaker, []).append((selector, other, couplers))
    return found


def fault_currents(view: Observation, name: str) -> Iterator[tuple[FaultZone, list[str]]]:
    """Each fault that a weak switch is joined to, with the components on a closed way from it to a source."""
    for zone in view.zones if view.live.circuits.kind(name) in _WEAK else ():
        for feeder in zone.feeders if name == zone.fault or name in zone.toward_fault else ():
            behind = _supply(view, feeder, zone.resource)
            if behind is not None:
                yield zone, [*zone.path(feeder), *behind]


def _supply(view: Observation, feeder: str, resource: str) -> list[str] | None:
    """The way from a feeder back to a source. None if there is none, as when a converter's input is cut."""
    network, shut = view.live.network, view.off | view.broken
    order, ways = [(feeder, resource)], {(feeder, resource): list[str]()}
    for name, sent in order:
        drawn = network.drawn_from(name, sent)
        if drawn is None:
            return ways[name, sent]
        for link, sender, *_ in network.inputs[name][drawn]:
            if link not in shut and sender not in shut and (sender, drawn) not in ways:
                ways[sender, drawn] = [*ways[name, sent], link, sender]
                order.append((sender, drawn))
    return None


class Duties(Rule):
    order = 50
    in_figures = Unheeded("the duties of fuses, disconnectors and load-break switches")

    def applies(self) -> bool:
        return any(_by_kind(self.live).values())

    def kept_off(self) -> Set[str]:
        fuses = _by_kind(self.live)["fuse"]
        return fuses & self.start.health.unasked if self.occasion.planned else fuses

    def objection(self, move: Move) -> Objection | None:
        name = move.name
        if move.closes and name in self.kept_off():
            return Objection(self, f"need the fuse {name} to be replaced", (name,))
        for zone, _ in fault_currents(move.before, name) if move.opens else ():
            return Objection(self, f"break the current of the fault on {zone.fault} with {name}", (name,))
        if move.opens and (selectors := self._left_to_couple(move)):
            return Objection(self, f"leave the bars joined only by {everyone(selectors)}", (name, *selectors))
        if not self._is_disconnector(move):
            return None
        if self.live.consumers & (move.started | move.stopped) or carries_current(move.before, name):
            return Objection(
                self, f"{'make' if move.closes else 'break'} current with the disconnector {name}", (name,)
            )
        return None

    def _left_to_couple(self, move: Move) -> tuple[str, ...]:
        """The two selectors of a bay in mid-transfer, if the step opens their last coupler."""
        for selector, other, couplers in _bays(self.live).get(move.name, ()):
            both_on = move.before.conducting.issuperset((selector, other))
            if (
                both_on
                and move.name not in move.before.dead
                and not any(map(move.after.off.isdisjoint, couplers))
            ):
                return selector, other
        return ()

    def _is_disconnector(self, move: Move) -> bool:
        return move.action.verb != "limit" and move.name in _by_kind(self.live)["disconnector"]
