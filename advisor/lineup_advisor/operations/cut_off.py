"""Cut off a fault or dead equipment, at the nearest switches."""

from collections.abc import Callable, Iterable, Sequence, Set
from contextlib import suppress
from dataclasses import replace

from lineup_advisor.operations.operation import Operation, Stuck
from lineup_advisor.operations.plan import Purpose
from lineup_advisor.reach import reached
from lineup_advisor.rules.dead_equipment import BackFeed, DeadEquipment, back_feeds, made_by
from lineup_advisor.rules.embedded_generation import joined_to_faults
from lineup_advisor.rules.faults import Faults, called, fed_by
from lineup_advisor.rules.stage import Refusal
from lineup_advisor.simulation.actions import Action, off
from lineup_advisor.simulation.facts import PROMPT, UNSTATED_SECONDS
from lineup_advisor.simulation.observation import Observation
from lineup_advisor.simulation.shedders import feeding_switches
from lineup_advisor.simulation.topology import FaultZone

CUT_OFF = "Cut off"
"""How the title of each of these operations begins."""


class CutOffFault(Operation):
    clears = ahead = (Faults,)

    def clear(self, refusal: Refusal, actions: Sequence[Action]) -> None:
        self._part(refusal.move.after, fed_by(refusal.move)[0], refusal.move.name)
        self.cut_off_idle_generation()

    def _part(self, view: Observation, zone: FaultZone, member: str) -> None:
        """Opens the switch nearest to a fault that can be opened, of those between it and a member of
        its zone.
        """
        fault, failure = called(view, zone.fault), None
        purpose = Purpose(f"{CUT_OFF} {fault}", f"isolates {fault}")
        for name in self.job.reach.isolators(view, zone, member):
            attempt = CutOffFault(self.job, self.plan)
            try:
                attempt.move(off(name), purpose)
            except Stuck as stuck:
                failure = failure or stuck
                continue
            if attempt.plan is not self.plan:
                self.plan = attempt.plan
                return
        raise failure or Stuck

    def cut_off_fed_faults(self, *, standbys: bool = False) -> None:
        """A leak is shut off from every line that could feed it, for those hold pressure when their
        pumps stop. The lines of idle `standbys` can wait, and so can a slow valve behind a stopped pump.
        """
        live, times = self.live, self.live.operating_times

        def idle(view: Observation, valve: str) -> frozenset[str]:
            if standbys:
                return frozenset()
            stopped = live.machines & view.off - live.automatic
            return stopped if times[valve] > PROMPT else stopped & live.normally_off - view.halted

        def joined(view: Observation) -> Iterable[tuple[FaultZone, str]]:
            for zone in view.zones:
                yield from ((zone, name) for name in zone.feeders)
                if zone.resource in self.live.topology.piped:
                    nearest = (x for x in zone.toward_fault if self.job.reach.isolators(view, zone, x) == [x])
                    yield from (
                        (zone, name)
                        for name in nearest
                        if _leads_to_a_source(view, zone, name, idle(view, name))
                    )

        self._part_all(joined)
        self._shut_outlets()
        self._shut_inlets()

    def _shut_outlets(self) -> None:
        """A leak is not left to a check valve that can be shut, if it is a pump's or has pressure
        behind it.
        """
        view = self.plan.end.seen
        for zone in view.zones:
            if zone.resource in self.live.topology.piped and zone.fault in self.plant.elements:
                fault = called(view, zone.fault)
                for arc in self.live.network.outputs[zone.fault].get(zone.resource, ()):
                    beyond = self.live.network.inputs[arc.receiver][zone.resource]
                    pressed = any(each.link in view.conducting for each in beyond)
                    shuts = arc.link in self.job.reach.free and self.plant.links[arc.link].non_return
                    if shuts and (pressed or self.circuits.kind(zone.fault) == "starter"):
                        with suppress(Stuck):
                            self.move(off(arc.link), Purpose(f"{CUT_OFF} {fault}", f"isolates {fault}"))

    def _shut_inlets(self) -> None:
        """A pump that leaks is fed by its suction too, whatever the file calls the fluid there, and a
        heat exchanger by its other side.
        """
        live = self.live
        for name in live.precedence.in_order(self.plan.end.seen.health.leaks & self.plant.elements.keys()):
            element, inputs = self.plant.elements[name], live.network.inputs[name]
            pumps_or_converts = element.switch == "starter" or len(live.topology.piped & inputs.keys()) > 1
            if element.fault_spreads is not None or name in live.sets or not pumps_or_converts:
                continue
            purpose = Purpose(f"{CUT_OFF} the leak on {name}", f"isolates the leak on {name}")
            piped = (x for x in inputs if x not in live.topology.electrical and x not in element.to_start)
            for link, sender, *_ in (arc for resource in piped for arc in inputs[resource]):
                parts = link, *self.circuits.series(link, sender)
                valves = [x for x in parts if self.circuits.kind(x) == "valve" and x in self.job.reach.free]
                if valves and all(map(self.is_on, valves)):
                    with suppress(Stuck):
                        self.move(off(valves[0]), purpose)

    def cut_off_idle_generation(self) -> None:
        """Parts the faults from the sets that stopped on them, and from embedded generators."""

        def joined(view: Observation) -> Iterable[tuple[FaultZone, str]]:
            yield from joined_to_faults(view)
            for zone in view.zones:
                for name in sorted(view.halted & self.live.sets - view.broken):
                    arcs = self.live.network.outputs[name].get(zone.resource, ())
                    yield from ((zone, arc.link) for arc in arcs if arc.link in zone.toward_fault)

        self._part_all(joined)

    def _part_all(self, joined: Callable[[Observation], Iterable[tuple[FaultZone, str]]]) -> None:
        tried = set()
        while True:
            views = self.plan.end.positions
            found = ((view, zone, name) for view in views for zone, name in joined(view))
            todo = next(
                (each for each in found if (each[1].fault, *each[1].path(each[2])) not in tried), None
            )
            if todo is None:
                return
            tried.add((todo[1].fault, *todo[1].path(todo[2])))
            with suppress(Stuck):
                self._part(*todo)


def _leads_to_a_source(view: Observation, zone: FaultZone, name: str, idle: Set[str]) -> bool:
    """Whether a source lies beyond this member of a fault's zone, whatever is on.

    Another leak is cut off at its own edge, and the `idle` sources do not count.
    """
    leaking = (each for each, resources in view.health.faults.items() if zone.resource in resources)
    topology = view.live.topology
    near = {*zone.path(name)[:-1], *leaking, *idle}
    paths = topology.fault_paths[zone.resource]
    beyond = reached([name], lambda each: (other for other in paths[each] if other not in near))
    return not topology.producers[zone.resource].keys().isdisjoint(beyond)


class CutOffDeadEquipment(Operation):
    clears = ahead = (DeadEquipment,)

    def clear(self, refusal: Refusal, actions: Sequence[Action]) -> None:
        for back_feed in made_by(refusal.move):
            self._open(refusal.move.after, back_feed)

    def _open(self, view: Observation, back_feed: BackFeed) -> None:
        """Opens the switch of one back-feed."""
        link, live, near = back_feed
        beyond = (near, *self.circuits.series(link, near), self.circuits.far_end(link, near))
        named = (
            x
            for x in beyond
            if x in view.broken or x in self.live.topology.windings or x in self.live.machines
        )
        dead = next(named, near)  # A bare joint means nothing to an operator.
        if dead in view.suspect:
            state = "is suspect"
        else:
            state = "has failed" if dead in view.broken else "is not running"
        if dead in self.plan.end.seen.running:
            state = "is about to lose its supply"
        reason = f"keeps {live} from feeding into {dead}, which {state}"
        done = dead not in self.plan.end.seen.running
        purpose = Purpose(f"{CUT_OFF} {dead}", reason, may_be_done=done, by_itself=True)
        if self.job.planned and not done:
            purpose = Purpose(self.job.purpose.operation, reason)
        stuck = (
            link in view.locked
            and live in self.plan.end.seen.running
            and self.plant.links[link].start == near
        )
        # Behind a breaker that is stuck, only a dead board stops the back-feed.
        for name in (stuck and feeding_switches(view, live, self.plant.links[link].resource)) or [link]:
            self.move(off(name), purpose)

    def cut_off(self, *, sources_only: bool) -> None:
        """Ends each back-feed. One into a supply cannot wait, for it motors a set or feeds a fault."""
        for index in range(len(self.plan.end.positions)):
            for each in back_feeds(self.plan.end.positions[index]):
                view = self.plan.end.positions[index]
                urgent = self.plant.links[each.link].start == each.dead or each.dead in view.health.faults
                if each in back_feeds(view) and (urgent or not sources_only):
                    attempt = CutOffDeadEquipment(self.job, self.plan)
                    with suppress(Stuck):
                        attempt._open(view, each)
                        self.plan = attempt.plan

    def cut_off_lost_zones(self, *, pipes: bool = False, by_hand: bool = False) -> None:
        """Nothing stays live into a room that is lost, unless that would cost a priority outside it.

        The quickest switches come first. Slower valves wait for `pipes`, and the local ones for `by_hand`.
        """
        broken, electrical = self.plan.end.seen.broken, self.live.topology.electrical
        times = self.live.operating_times
        for zone, members in self.plant.zones.items():
            if len(members) < 2 or not broken.issuperset(members):
                continue
            links = {link for name in members for link in self.live.links_at.get(name, [name])}
            for name in sorted(self.live.precedence.in_order(links), key=times.__getitem__):
                link, view = self.plant.links[name], self.plan.end.seen
                outside = view.running.intersection((link.start, link.end)[: 2 - link.non_return])
                own = name in self.job.reach.free and name not in broken
                if not outside or (own and name in view.off):
                    continue
                if link.resource in electrical and (name in broken or name not in view.off):
                    switches = (
                        [self._furthest_breaker(name, min(outside))]
                        if own
                        else feeding_switches(view, min(outside), link.resource)
                    )
                    reason = f"leaves nothing live in {zone}"
                    self._open_if_not_missed(switches, Purpose(f"{CUT_OFF} {zone}", reason, may_be_done=True))
                elif own and link.switch == "valve" and (by_hand or link.operated != "local"):
                    if not pipes and times[name] >= UNSTATED_SECONDS:
                        continue
                    reason = f"keeps {link.resource} out of {zone}"
                    self._open_if_not_missed([name], Purpose(f"{CUT_OFF} {zone}", reason))

    def _furthest_breaker(self, link: str, outside: str) -> str:
        """The switch next to a lost board may be in its room, so a cable is made dead from its far end."""
        chain = (x for x in self.circuits.series(link, outside) if self.circuits.kind(x) == "breaker")
        usable = [x for x in chain if x in self.job.reach.free - self.plan.end.seen.broken]
        fed_from_there = self.plant.links[link].two_way or self.plant.links[link].start == outside
        return usable[0] if usable and fed_from_there and outside not in self.live.topology.windings else link

    def _open_if_not_missed(self, names: Iterable[str], purpose: Purpose) -> None:
        attempt = CutOffDeadEquipment(replace(self.job, reinforcing=0, may_shed=False), self.plan)
        with suppress(Stuck):
            for name in names:
                attempt.move(off(name), purpose)
            if self.live.equipment.isdisjoint(self.plan.end.seen.running - attempt.plan.end.seen.running):
                self.plan = attempt.plan
