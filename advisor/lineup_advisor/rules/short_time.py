"""Above a short-time capacity there is no time to start a standby: shedding or limiting comes first."""

from collections.abc import Iterator

from lineup_advisor.lazy import remembered
from lineup_advisor.rules.rule import Move, Objection, Rule
from lineup_advisor.simulation.actions import off
from lineup_advisor.simulation.flows.loading import Loading
from lineup_advisor.simulation.observation import Observation
from lineup_advisor.simulation.shedders import MUCH_QUICKER, shedders
from lineup_models.presentation.wording import everyone


@remembered
def severe(view: Observation) -> Loading | None:
    """The flows by the short-time capacities, if those are exceeded."""
    if (view.live.loads.rated and not view.overloads) or not view.live.short_time_loads.rated:
        return None
    flows = view.flows_with(view.demands, view.live.short_time_loads)
    return flows if flows.overloads else None


def _excess(view: Observation) -> float:
    flows = severe(view)
    return sum(overload.shortfall for overload in flows.overloads) if flows else 0.0


@remembered
def relievers(view: Observation) -> set[str]:
    """The loads behind the bottlenecks that can be limited, and the switches that shed the others."""
    flows, found = severe(view), set[str]()
    for overload in flows.overloads if flows else ():
        for name, resource in flows.behind(overload).items() if flows else ():
            found.update(shedders(view, name, resource, overload.limits))
            found.update([name] if view.can_limit(name) else [])
    return found


def _slowest_shedding(view: Observation) -> float:
    """A machine counts with its run-up, since that is what shedding it costs."""
    return max((view.live.operating_times[name] for name in relievers(view)), default=0.0)


def _sheds_its_own_load(view: Observation, name: str) -> bool:
    """The commonest of the `relievers`, found without a look at every load of a large plant."""
    flows, load = severe(view), view.live.network.ends(name)[-1]
    for overload in flows.overloads if flows else ():
        resource = flows.behind(overload).get(load) if flows else None
        if resource and name in shedders(view, load, resource, overload.limits):
            return True
    return False


class ShortTimeRatings(Rule):
    order = 110
    cause = "rating"
    in_figures = "order_only"

    def applies(self) -> bool:
        return self.live.short_time_loads.rated

    def objection(self, move: Move) -> Objection | None:
        flows = severe(move.before)
        if flows is None or self._cannot_wait(move):
            return None
        if self._ends_it(move) if move.closes else self._helps_to_shed(move):
            return None
        if not relievers(move.before) or (move.closes and self._is_quicker(move)):
            return None
        limits = flows.overloads[0].limits
        return Objection(self, f"keep {everyone(limits)} above the short-time rating", limits)

    def _cannot_wait(self, move: Move) -> bool:
        """An automatic switch waits for nobody, and neither does a fault that is being fed."""
        if move.name in self.live.automatic:
            return True
        fed = any(move.name in zone.toward_fault for zone in move.before.zones if zone.feeders)
        return move.opens and (fed or self._would_run_out(move))

    def _would_run_out(self, move: Move) -> bool:
        """Whether the step takes off a machine whose ride-through would end during the shedding."""
        live, view = self.live, move.before
        machine = live.circuits.machine_of.get(move.name, move.name)
        left = [view.ride_left(x) for x in view.riding if x[0] == machine]
        if not left or machine not in live.machines:
            return False
        return min(left) < _slowest_shedding(view) + live.seconds(off(machine))

    def _ends_it(self, move: Move) -> bool:
        """Undoing the step that made the overload is as quick as shedding."""
        return move.name not in self.start.off and not move.after.overloaded

    def _is_quicker(self, move: Move) -> bool:
        """A standby pump or tie is not kept waiting for shedding that may take much longer."""
        live, flows = self.live, severe(move.before)
        piped = flows is not None and all(x.resource in live.topology.piped for x in flows.overloads)
        quick = MUCH_QUICKER * live.seconds(move.action) < _slowest_shedding(move.before)
        return piped and quick and _excess(move.after) < _excess(move.before)

    def _helps_to_shed(self, move: Move) -> bool:
        names = move.name, self.live.circuits.machine_of.get(move.name)
        if _sheds_its_own_load(move.before, move.name) or not relievers(move.before).isdisjoint(names):
            return _excess(move.after) <= _excess(move.before)
        limits = {name for overload in move.before.overloads for name in overload.limits}
        takes_it_off = self.live.circuits.machine_of.get(move.name) in limits and bool(move.stopped)
        still_runs = limits & move.after.running == limits & move.ran
        return _excess(move.after) < _excess(move.before) and still_runs and not takes_it_off

    def warnings(self, end: Observation) -> Iterator[str]:
        flows = severe(self.start)
        for overload in flows.overloads if flows else ():
            advice = " Shed or limit load at once." if relievers(self.start) else ""
            yield f"Above the short-time rating now: {everyone(overload.limits)}.{advice}"
