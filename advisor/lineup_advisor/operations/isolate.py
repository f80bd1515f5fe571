"""Isolate for work: stop the equipment, open the breakers, the disconnectors and the valves, and then
earth.
"""

from collections.abc import Iterable, Sequence, Set
from contextlib import suppress

from lineup_advisor.operations.operation import Stuck
from lineup_advisor.operations.plan import Purpose
from lineup_advisor.operations.switch_out import SwitchOut
from lineup_advisor.simulation.actions import Action, off, on
from lineup_advisor.simulation.service import relied_on
from lineup_advisor.simulation.switchgear.isolation import Boundary
from lineup_models.presentation.wording import everyone


class Isolate(SwitchOut):
    clears = ()

    def applies(self, action: Action) -> bool:
        return False

    def isolate(self, work: Sequence[str], boundary: Boundary) -> None:
        """The loads that can be kept have been moved already.

        A point that cannot be opened is passed over.
        """
        title, kind = f"Isolate {everyone(work, 4)}", self.circuits.kind
        point = Purpose(title, "is a point of isolation")
        ends = {end for name in work for end in self.live.network.ends(name)}
        self._upstream = relied_on(self.plan.end.seen, ends)
        points = self._outlets_first(boundary.points)
        starters = [name for name in points if kind(name) == "starter"]
        disconnectors = [name for name in points if kind(name) == "disconnector"]
        valves = [name for name in points if kind(name) == "valve"]
        breakers = {name: point for name in points if kind(name) in ("breaker", "load_break", "fuse")}

        self._move_bays(disconnectors, boundary)
        # A pump that cools the work runs until the work is dead.
        self._stop_machines(boundary, but=self._upstream - self.live.sets)
        for name in starters:
            self._try(off(name), Purpose(title, "stops it for the work"))
        for name in work:
            alone = name in self.live.links and boundary.inside.isdisjoint(
                set(self.live.network.ends(name)) & set(work)
            )
            if alone and kind(name) == "breaker" and name in self.job.reach.free:
                breakers[name] = Purpose(title, "takes it off load for the work")
        for name in filter(self.is_on, disconnectors):
            with suppress(Stuck):
                view = self.plan.end.seen
                for breaker in self.breakers_for(view.but(off=view.off.union(breakers)), name):
                    breakers[breaker] = Purpose(title, f"{name} must move with no current", back_after=0)
        for name in (
            self._outlets_first(breakers) * 2
        ):  # One that is refused may be free once the others are open.
            self._try(off(name), breakers[name])
        for name in disconnectors:
            self._try(off(name), point)
        self._stop_machines(boundary)
        for name in valves:
            self._try(off(name), point)
        if not boundary.unisolated and not any(map(self.is_on, points)):
            self._earth(boundary)

    def _move_bays(self, selectors: list[str], boundary: Boundary) -> None:
        """Every bay on a bar that is to be worked on stays in service on the other, whether or not it
        is needed.
        """
        for old in selectors:
            for new, _ in self.circuits.selections(old):
                free = (
                    boundary.inside.isdisjoint(self.live.network.ends(new))
                    and new not in self.job.reach.useless
                )
                if free and old in self.plan.end.seen.conducting:
                    self._try(on(new), self.job.purpose)

    def _stop_machines(self, boundary: Boundary, but: Set[str] = frozenset()) -> None:
        """Those that the isolation would starve or leave idle: the loads first, and then the sets."""
        seen, sure = self.plan.end.seen, self.plan.end.sure
        starved = (seen.running - sure.running).union(name for name, _ in sure.riding - seen.riding)
        idle = set(filter(self._cannot_deliver, self.live.sets & seen.running))
        names = self.load_side_first(self.live.machines & (starved | idle) - boundary.points - but)
        # What may start only once another machine runs, stops before it.
        for name in sorted(
            names, key=lambda x: (x in self.live.sets, (x, "on") not in self.plant.conditions)
        ):
            reason = "takes away a supply that it needs" if name in starved else "leaves it nothing to feed"
            self._try(off(name), Purpose(f"Stop {name}", f"the isolation {reason}"))

    def _cannot_deliver(self, name: str) -> bool:
        links = (arc.link for arcs in self.live.network.outputs[name].values() for arc in arcs)
        return not any(self.plan.end.doubted.isdisjoint(self.circuits.onward(link)) for link in links)

    def _outlets_first(self, names: Iterable[str]) -> list[str]:
        """What brings the work its supply goes off last."""
        ends = self.live.network.ends
        return sorted(self.load_side_first(names), key=lambda name: ends(name)[-1] in self._upstream)

    def _earth(self, boundary: Boundary) -> None:
        for name, place in self.plant.earths.items():
            if place in boundary.inside:
                earths = self.plant.elements[name].earths
                title = f"Earth {place}" if earths else f"Bleed {place}"
                reason = "keeps it dead during the work" if earths else "lets off what leaks past the valves"
                self._try(on(name), Purpose(title, reason))

    def _try(self, action: Action, purpose: Purpose) -> None:
        with suppress(Stuck):
            self.move(action, purpose)
