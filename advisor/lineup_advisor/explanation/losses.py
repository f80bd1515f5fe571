"""Why a priority stays lost after a plan."""

from collections.abc import Iterable, Sequence, Set
from functools import cached_property

from lineup_advisor.planning.methods.climbing import Climb
from lineup_advisor.planning.methods.routes import Routes
from lineup_advisor.planning.problem import Casualty, Plan, Stage
from lineup_advisor.simulation.state import LivePlant
from lineup_models.advice import Loss
from lineup_models.expression import Healthy, Name
from lineup_models.text import listed


class _Blame:
    """Which of some obstacles keep each element from running, were every other switch on."""

    def __init__(self, live: LivePlant, obstacles: Set[str], broken: Set[str]) -> None:
        self._live, self._obstacles, self._broken = live, obstacles, broken
        self._running = live.supply.largest(obstacles)
        self.true = live.goals.true_names(self._running, broken)

    def of(self, entry: str) -> set[str]:
        blamed: set[str] = set()
        for part in self._live.goals.wanting(Name(entry), self.true, self._broken):
            blamed |= (
                {part.component} if isinstance(part, Healthy) else self._by_element.get(part.name, set())
            )
        return blamed

    @cached_property
    def _by_element(self) -> dict[str, set[str]]:
        live, network = self._live, self._live.network
        stopped = live.plant.elements.keys() - self._running - self._obstacles
        hurts: dict[str, list[str]] = {}
        for name in stopped:
            needs = live.unsupplied(name, self._running, self._obstacles)
            causes = [(arc.link, arc.sender) for need in needs for arc in network.inputs[name][need]]
            for resource in network.duties[name]:
                outlets = [(arc.link, arc.receiver) for arc in network.outputs[name][resource] if arc.mutual]
                if not needs or all(not self._obstacles.isdisjoint(outlet) for outlet in outlets):
                    causes += outlets
            for link, other in causes:
                hurts.setdefault(link if link in self._obstacles else other, []).append(name)
        blame: dict[str, set[str]] = {}
        for obstacle in self._obstacles:
            pending = [obstacle]
            while pending:
                if obstacle not in (blamed := blame.setdefault(name := pending.pop(), set())):
                    blamed.add(obstacle)
                    pending += hurts.get(name, ())
        return blame


class Losses:
    def __init__(self, casualty: Casualty, end: Stage, proven: bool, ranked: bool) -> None:
        self._casualty, self._end, self._proven, self._ranked = casualty, end, proven, ranked
        self._live, self._seen = casualty.live, casualty.start.seen
        self._blames: dict[frozenset[str], _Blame] = {}

    def why(self, entry: str) -> Loss:
        if entry in self._attainable:
            return self._withheld(entry)
        casualty, seen = self._casualty, self._seen
        if entry not in (blame := self._blame(seen.broken)).true:
            return self._failure(entry, self._in_order(blame.of(entry) or seen.broken))
        dead = casualty.floor.dead.union(casualty.floor.fence) - seen.broken
        if entry not in (blame := self._blame(seen.broken | dead)).true:
            return self._fault(blame.of(entry) & dead)
        if entry not in (blame := self._blame(casualty.useless)).true:
            locked = self._in_order((blame.of(entry) or seen.locked) & seen.locked & seen.off)
            return Loss(cause="lock", text=f"{listed(locked)} {_is(locked)} locked off", components=locked)
        cold = self._in_order(self._live.supply.largest(casualty.useless) - casualty.ceiling[0])
        return Loss(
            cause="no_start",
            text=f"a healthy configuration exists, but nothing can start it ({listed(cold)} are stopped)",
            components=cold,
        )

    @cached_property
    def _attainable(self) -> frozenset[str]:
        return self._live.goals.met(self._casualty.ceiling[0], self._seen.broken)

    def _blame(self, obstacles: frozenset[str]) -> _Blame:
        if obstacles not in self._blames:
            self._blames[obstacles] = _Blame(self._live, obstacles, self._seen.broken)
        return self._blames[obstacles]

    def _in_order(self, names: Iterable[str]) -> tuple[str, ...]:
        return tuple(sorted(names, key=self._casualty.precedence.listed.__getitem__))

    def _failure(self, entry: str, failed: tuple[str, ...]) -> Loss:
        if not failed:
            return Loss(cause="failure", text="no configuration meets it, even with everything healthy")
        text = "it has failed" if failed == (entry,) else f"cut off by the failure of {listed(failed)}"
        return Loss(cause="failure", text=text, components=failed)

    def _fault(self, dead: Set[str]) -> Loss:
        zones = self._casualty.floor.zones
        zones = [zone for zone in zones if not dead.isdisjoint(zone.toward_fault)] or zones
        faults = self._in_order({zone.fault for zone in zones})
        between = {
            name for zone in zones for each in dead & zone.toward_fault.keys() for name in zone.path(each)
        }
        if locked := self._in_order(between.intersection(self._seen.locked, self._live.plant.switches)):
            text = (
                f"the fault on {listed(faults)} cannot be isolated: {listed(locked)} {_is(locked)} locked on"
            )
            return Loss(cause="lock", text=text, components=faults + locked)
        return Loss(
            cause="fault",
            text=f"no switch lies between its supply and the fault on {listed(faults)}",
            components=faults,
        )

    @cached_property
    def _onward(self) -> tuple[Casualty, Routes]:
        onward = self._casualty.from_end_of(Plan((), Stage((self._end.seen,))))
        return onward, Routes(onward, onward.start.seen)

    def _withheld(self, entry: str) -> Loss:
        """The priority could be supplied, so see what goes wrong when it is."""
        if self._casualty.clock.left > 0 and (loss := self._obstacle(entry)):
            return loss
        if self._ranked:
            return Loss(cause="policy", text="the ranked configuration for the goal leaves it out")
        if self._proven:
            return Loss(cause="unresolved", text="no safe order of steps reaches it without losing as much")
        return Loss(cause="unresolved", text="no safe way to it was found in the time allowed")

    def _obstacle(self, entry: str) -> Loss | None:
        onward, routes = self._onward
        end = onward.start.seen
        trial = Climb(onward).connected(onward.hold, [entry], routes).end.seen
        if trial.score <= end.score:
            forced = end.moved(*routes.to_meet(Name(entry)))
            for interlock in self._live.plant.interlocks:
                if forced.excess(interlock) > end.excess(interlock):
                    text = f"supplying it too would break the interlock on {listed(interlock.of)}"
                    if locked := [name for name in interlock.of if name in end.locked - end.off]:
                        return Loss(
                            cause="lock",
                            text=f"{text}: {listed(locked)} {_is(locked)} locked on",
                            components=interlock.of,
                        )
                    return Loss(cause="interlock", text=text, components=interlock.of)
            if len(forced.loops) > len(end.loops):
                text = "supplying it too would close a loop or join two sources"
                return Loss(cause="radial", text=text, components=self._in_order(forced.loops[-1]))
        if trial.overloads:
            overload = trial.overloads[0]
            text = f"supplying it too would overload {listed(overload.limits)} by {trial.shortfall:.6g}"
            return Loss(cause="rating", text=text, components=overload.limits)
        return None


def _is(names: Sequence[str]) -> str:
    return "is" if len(names) == 1 else "are"
