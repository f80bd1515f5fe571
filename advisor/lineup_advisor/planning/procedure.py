"""The order in which an engineer sees to a casualty: automation, dangers, the tiers in turn, and the rest."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from math import inf
from typing import TypeVar

from lineup_advisor.operations.allocation import Bottleneck
from lineup_advisor.operations.change_over import ChangeOver
from lineup_advisor.operations.cut_off import CutOffDeadEquipment, CutOffFault
from lineup_advisor.operations.isolate import Isolate
from lineup_advisor.operations.job import Job
from lineup_advisor.operations.operation import Operation, Stuck, moved
from lineup_advisor.operations.plan import Plan, Purpose
from lineup_advisor.operations.shed_load import NoRoom, ShedLoad
from lineup_advisor.operations.shut_down import ShutDown
from lineup_advisor.planning.automation import as_automation_acts
from lineup_advisor.planning.engines import with_engines_fed, without_failing_sets
from lineup_advisor.planning.precautions import kept_on_the_mains, relieved_of
from lineup_advisor.planning.problem import Problem
from lineup_advisor.planning.reserve import with_reserve
from lineup_advisor.planning.securing import on_borrowed_time, secured
from lineup_advisor.planning.trimming import opened_while_dead
from lineup_advisor.simulation.actions import off, on
from lineup_advisor.simulation.borrowed_time import AMPLE, seconds_left
from lineup_advisor.simulation.service import shut_in_pumps
from lineup_advisor.simulation.switchgear.disconnectors import bay_breakers

_Kind = TypeVar("_Kind", bound=Operation)


class Procedure:
    """One pass, which always ends with a safe plan. It never looks at the clock."""

    def __init__(self, problem: Problem, job: Job, begun: Plan | None = None) -> None:
        """It goes on from a plan that is `begun`, if there is one."""
        self._problem, self._job, self._live = problem, job, problem.live
        self.plan = begun or problem.hold
        self.obstacles: dict[str, Stuck] = {}
        """What stood in the way of each priority that was within reach and is not met."""
        self.held_automation: list[Stuck] = []
        """The automatic changeovers that would have been unsafe when they were due."""
        self._full: list[tuple[Bottleneck, Stuck]] = []

    def run(self) -> "Procedure":
        self._automation()
        self.end_dangers()
        self._cut_off_lost_zones()
        self._automation()
        self._close_dead_disconnectors()
        if self._live.borrows or self.plan.end.doubted:
            self.plan = without_failing_sets(self._job, with_engines_fed(self._job, self.plan))
        self._restore_tiers()
        request = self._problem.request
        if request.boundary:
            self.plan = with_reserve(self._job, kept_on_the_mains(self._job, self.plan))
            isolation = Isolate(self._job, self.plan)
            isolation.isolate(request.work, request.boundary)
            self.plan = isolation.plan
            self._restore_tiers()
        self.tidy()
        return self

    def _do(self, kind: type[_Kind], task: Callable[[_Kind], None], job: Job | None = None) -> None:
        """Carries out an operation, or leaves the plan as it is if that gets stuck."""
        operation = kind(job or self._job, self.plan)
        with suppress(Stuck):
            task(operation)
            self.plan = operation.plan

    def _automation(self) -> None:
        if self._live.automatic and not self._job.planned:
            self.plan, held = as_automation_acts(self._job, self.plan)
            self.held_automation += held

    def end_dangers(self) -> None:
        """What cannot wait for the priorities."""
        if any(self.plan.end.danger) or self.plan.end.seen.health.faults:
            self._do(ShedLoad, ShedLoad.shed_at_once)
            self._do(CutOffFault, CutOffFault.cut_off_fed_faults)
            self._do(ShutDown, ShutDown.shut_down)
            self._do(CutOffDeadEquipment, lambda cutting: cutting.cut_off(sources_only=True))
            self._do(ChangeOver, ChangeOver.part_supplies)
            self._do(ShedLoad, ShedLoad.end_overloads)

    def _close_dead_disconnectors(self) -> None:
        """Those that the guide has on and that no breaker unloads, for they cannot close once a side is
        live.
        """
        job, view = self._job, self.plan.end.seen
        for name in self._live.precedence.in_order(view.off - job.guide.off) if job.guide else ():
            dead = view.running.isdisjoint(self._live.network.ends(name))
            if dead and self._live.circuits.kind(name) == "disconnector" and not bay_breakers(view, name):
                with suppress(Stuck):
                    self.plan = moved(
                        job.titled("Switch in", "it can close only while dead"), self.plan, on(name)
                    )

    def _restore_tiers(self) -> None:
        goals = self._live.goals
        for index, tier in enumerate(goals.tiers):
            job = replace(self._job, tier=index)
            lost = [name for name in tier if name in job.reach.attainable and goals.tier_of[name] == index]
            for entry in self._in_turn(job, [x for x in lost if x not in self.plan.end.sure.met_lastingly]):
                if any(self.plan.end.danger) and entry in self.plan.end.sure.met and self._is_unhurried():
                    self._cut_off_dead_equipment()
                self._restore(job, entry)
            if index == 0 and any(self.plan.end.danger):
                self._cut_off_dead_equipment()
            if self._live.plant.zones and self.plan.end.seen.broken and self._is_unhurried():
                self._cut_off_lost_zones(pipes=True)
            self._give_back(index)
            self._raise_limits(job, [name for name in tier if goals.tier_of[name] == index])

    def _is_unhurried(self) -> bool:
        """Whether nothing is about to run out."""
        return min(seconds_left(self.plan.end.sure).values(), default=inf) > AMPLE

    def _cut_off_dead_equipment(self) -> None:
        self._do(CutOffDeadEquipment, lambda cutting: cutting.cut_off(sources_only=False))

    def _cut_off_lost_zones(self, *, pipes: bool = False, by_hand: bool = False) -> None:
        if self._live.plant.zones and not self._job.planned:
            before = self.plan
            self._do(
                CutOffDeadEquipment, lambda cutting: cutting.cut_off_lost_zones(pipes=pipes, by_hand=by_hand)
            )
            self.plan = opened_while_dead(before, self.plan)

    def _in_turn(self, job: Job, entries: list[str]) -> list[str]:
        """What is dead before what is on borrowed time, and then the most weight for the time and the
        load.
        """
        if len(entries) < 2:
            return entries
        routes, weights, view = job.routes(self.plan), self._live.goals.tiers[job.tier], self.plan.end.sure
        loads, guide = self._live.loads, job.guide

        def turn(entry: str) -> tuple[bool, bool, float, float]:
            elements = routes.to_meet(entry) or frozenset()
            given_up = guide is not None and not elements <= guide.running
            seconds = routes.price(elements)
            return given_up, entry in view.met, round(seconds) / weights[entry], loads.demand(entry) + seconds

        return sorted(entries, key=turn)

    def _restore(self, job: Job, entry: str) -> None:
        if entry in self.plan.end.sure.met_lastingly or self._has_no_room(entry):
            return
        try:
            if entry not in self._problem.attainable_lastingly:
                raise Stuck
            self.plan = secured(job, self.plan, entry)
        except Stuck as stuck:
            self.obstacles[entry] = stuck
            self._full += ((each, stuck) for each in stuck.bottlenecks) if isinstance(stuck, NoRoom) else ()
            if self._live.borrows and entry not in self.plan.end.sure.met:
                try:
                    self.plan = on_borrowed_time(job, self.plan, entry)
                except Stuck as later:
                    self.obstacles[entry] = stuck if stuck.objection or stuck.harmed else later

    def _has_no_room(self, entry: str) -> bool:
        """Whether a smaller load has been refused already, by the only boards that could feed this one."""
        view, loads = self.plan.end.sure, self._live.loads
        for bottleneck, stuck in self._full if entry in self._live.plant.elements else ():
            if bottleneck.excludes(
                view, entry, loads.least(entry, bottleneck.resource), self._job.reach.useless
            ):
                self.obstacles[entry] = stuck
                return True
        return False

    def _raise_limits(self, job: Job, names: list[str]) -> None:
        view = self.plan.end.sure
        if limited := [name for name in names if name in view.limits and name in view.running]:
            self._do(ShedLoad, lambda shedding: shedding.raise_limits(limited), job)

    def _give_back(self, tier: int) -> None:
        """Closes again what was opened only for now, where that brings something back and costs nothing."""
        last = {
            action.component: purpose for _, action, purpose, _ in self.plan.steps() if action.verb != "limit"
        }
        live, job = self._live, self._job
        for name, purpose in reversed(last.items()):
            view, ends = self.plan.end.sure, live.network.ends(name)
            if purpose.back_after is None or purpose.back_after > tier or name not in view.off:
                continue
            if (
                name in job.reach.useless
                or not job.reach.ceiling.issuperset(ends)
                or any(x in self.obstacles for x in ends)
            ):
                continue
            rejoins = view.running.issuperset(ends) and name in live.links
            after = self.plan.end.after(on(name)).sure
            if after.riding - view.riding or (
                not rejoins and live.equipment.isdisjoint(after.running - view.running)
            ):
                continue
            giving = job.titled(*_GIVING_BACK[rejoins])
            giving = replace(
                giving, tier=job.last_tier + 1, may_shed=False, avoided=job.avoided | live.last_resorts
            )
            with suppress(Stuck):
                longer = moved(giving, self.plan, on(name))
                displaces = (
                    any(verb == "off" for _, verb, _ in longer.actions[len(self.plan.actions) :]) and rejoins
                )
                if (
                    longer.end.score >= self.plan.end.score
                    and longer.end.danger <= self.plan.end.danger
                    and not displaces
                ):
                    self.plan = longer

    def tidy(self) -> None:
        """What could wait for the priorities."""
        job, live = self._job, self._live
        self._give_back(job.last_tier)
        others = [name for name in self.plan.end.sure.limits if name not in live.goals.tier_of]
        self._raise_limits(replace(job, tier=job.last_tier, avoided=job.avoided | live.last_resorts), others)
        for name in sorted({name for name, _ in self.plan.end.seen.riding} & live.machines):
            self._if_not_missed(
                name, f"Stop {name}", "it is left without a supply that it needs, and no priority needs it"
            )
        for name in sorted(shut_in_pumps(self.plan.end.seen)):
            self._if_not_missed(name, f"Stop {name}", "nothing takes its flow")
        for name, verb, _ in reversed(self.plan.actions):
            if verb == "on" and name in live.last_resorts & live.machines & self.plan.end.seen.running:
                with suppress(Stuck):
                    self.plan = relieved_of(job, self.plan, name)
            view = self.plan.end.seen
            if verb == "on" and name in live.last_resorts and name in view.conducting | view.running:
                self._if_not_missed(name, f"Give up the last resort {name}", "it is no longer needed")
        self.cut_off_the_rest()
        self._cut_off_lost_zones(pipes=True, by_hand=True)

    def cut_off_the_rest(self) -> None:
        """The dangers that could wait."""
        if self.plan.end.seen.health.faults:
            self._do(CutOffFault, lambda cutting: cutting.cut_off_fed_faults(standbys=True))
            self._do(CutOffFault, CutOffFault.cut_off_idle_generation)
        if any(self.plan.end.danger):
            self._do(ShutDown, ShutDown.shut_down)
            self._cut_off_dead_equipment()
            self._do(ShedLoad, ShedLoad.end_overloads)

    def _if_not_missed(self, name: str, title: str, reason: str) -> None:
        """Puts a switch off if nothing else stops for that."""
        job, before = (
            replace(self._job, purpose=Purpose(title, reason), reinforcing=0, may_shed=False),
            self.plan.end,
        )
        with suppress(Stuck):
            longer = moved(job, self.plan, off(name))
            gone = (before.seen.running - longer.end.seen.running) | (
                before.sure.lasting - longer.end.sure.lasting
            )
            if longer.end.score >= before.score and self._live.equipment & gone <= {name}:
                self.plan = longer


_GIVING_BACK = {
    False: ("Give load back", "there is supply for it now"),
    True: ("Join the network again", "it was open only while other switches moved"),
}
