"""Take what is under an emergency shutdown off supply."""

from collections.abc import Iterable, Sequence, Set
from contextlib import suppress
from dataclasses import replace

from lineup_advisor.operations.operation import Operation, Stuck
from lineup_advisor.operations.plan import Purpose
from lineup_advisor.operations.take_off_line import TakeOffLine
from lineup_advisor.rules.shutdowns import Shutdowns, still_supplied
from lineup_advisor.rules.stage import Refusal
from lineup_advisor.simulation.actions import Action, off
from lineup_advisor.simulation.facts import PROMPT
from lineup_advisor.simulation.observation import Observation
from lineup_advisor.simulation.shedders import feeding_switches

_TITLE = "Emergency shutdown"


class ShutDown(Operation):
    clears = ahead = (Shutdowns,)

    def clear(self, refusal: Refusal, actions: Sequence[Action]) -> None:
        self._take_off(refusal.move.after, self._first(refusal.move.after, refusal.objection.components))

    def shut_down(self) -> None:
        """It does not wait for a standby: load is shed, and given back afterwards."""
        self.job, tried = replace(self.job, reinforcing=0), set[str]()
        self._stop_machines()
        while names := still_supplied(self.plan.end.seen) - tried:
            tried.add(name := self._first(self.plan.end.seen, names))
            with suppress(Stuck):
                self._take_sets_off(names) if name in self.live.sets else None
            with suppress(Stuck):
                self._take_off(self.plan.end.seen, name)

    def _stop_machines(self) -> None:
        """All stop before any feeder opens, unless a board that takes its loads with it is shut down too."""
        view = self.plan.end.seen
        running = (still_supplied(view) & view.running) - self.live.sets
        if all(self.circuits.kind(name) == "starter" for name in running):
            for name in self.live.precedence.in_order(running):
                with suppress(Stuck):
                    self.move(off(name), Purpose(_TITLE, f"stops {name} for the shutdown"))

    def _take_sets_off(self, names: Set[str]) -> None:
        sets = self.live.precedence.in_order(self.live.sets & names & self.plan.end.seen.running)
        if len(sets) > 1:
            taking = TakeOffLine(self.job, self.plan)
            taking.take_off(sets, "it is under the emergency shutdown")
            self.plan = taking.plan

    def _first(self, view: Observation, names: Iterable[str]) -> str:
        """What needs no slow valve, what runs, and the furthest upstream, since a board takes its loads
        with it. A set takes longer than a load.
        """
        live = self.live

        def turn(name: str) -> tuple[bool, bool, bool, int]:
            valves = [x for x in self._feeders(view, name) if self.circuits.kind(x) == "valve"]
            slow = any(live.operating_times[x] > PROMPT for x in valves)
            stands = self.plan.end.seen.running.isdisjoint(live.network.ends(name))
            return slow, stands, name in live.sets, live.precedence.depth[name]

        return min(sorted(names), key=turn)

    def _take_off(self, view: Observation, name: str) -> None:
        purpose = Purpose(_TITLE, f"takes {name} off supply for the emergency shutdown")
        if self.circuits.kind(name):
            self.move(off(name), purpose)
        for switch in self._feeders(view, name):
            self.move(off(self._from_afar(view, switch)), purpose)

    def _feeders(self, view: Observation, name: str) -> list[str]:
        """The switches that take something off supply, beside its own."""
        if link := self.plant.links.get(name):
            return [] if link.switch else feeding_switches(view, link.start, link.resource)
        needs, stopped = self.live.network.needs[name], self.circuits.kind(name) is not None
        if not needs and not stopped:
            return [each for each in self.live.links_at[name] if self.circuits.kind(each)]
        electrical = [each for each in needs if each in self.live.topology.electrical]
        resources = electrical if electrical or stopped else needs
        return [each for resource in resources for each in feeding_switches(view, name, resource)]

    def _from_afar(self, view: Observation, switch: str) -> str:
        """Nobody is sent to a place that is shut down if a remote switch upstream takes off no more."""
        link = self.plant.links.get(switch)
        if link is None or link.operated != "local":
            return switch
        upstream = feeding_switches(view, link.start, link.resource)
        if len(upstream) != 1 or self.plant.components[upstream[0]].operated == "local":
            return switch
        here, there = (view.but(off=view.off | {name}).running for name in (switch, *upstream))
        return upstream[0] if self.live.equipment.isdisjoint(here - there) else switch
