"""Shed or limit load, and give it back: by its limit, its starter, or a switch in the overloaded resource."""

from collections.abc import Sequence, Set
from contextlib import suppress
from dataclasses import replace
from itertools import accumulate
from math import inf

from lineup_advisor.operations.allocation import WORTHWHILE, Allocation, Bottleneck, Cut
from lineup_advisor.operations.job import LAST_RESORT, Job
from lineup_advisor.operations.operation import Operation, Stuck, followed
from lineup_advisor.operations.plan import Plan, Purpose
from lineup_advisor.operations.reinforcement import Outlook, Way, reinforced, relieving, ways_in, worst
from lineup_advisor.operations.sections import dividing_switches
from lineup_advisor.rules.ratings import Ratings
from lineup_advisor.rules.rule import Objection
from lineup_advisor.rules.short_time import ShortTimeRatings, relievers, severe
from lineup_advisor.rules.stage import Refusal, Stage
from lineup_advisor.simulation.actions import Action, limit, off, on
from lineup_advisor.simulation.observation import Observation
from lineup_advisor.simulation.shedders import MUCH_QUICKER
from lineup_models.presentation.wording import everyone

_SHEDDING = "Shed or limit load"
_PATIENCE = 30.0
"""The seconds for which a priority waits for more supply, rather than have loads shed and given back."""


class NoRoom(Stuck):
    """What is wanted does not fit, though all were shed that may be."""

    def __init__(
        self, rule: Ratings, view: Observation, shortfall: float, bottlenecks: list[Bottleneck]
    ) -> None:
        super().__init__(rule.overloading(view, shortfall))
        self._rule, self._view, self._shortfall, self.bottlenecks = rule, view, shortfall, bottlenecks

    def as_it_is_for(self, load: str) -> Objection:
        """The same objection, to another load behind the same bottleneck."""
        loads = self._view.live.loads
        excesses = (loads.least(load, each.resource) - each.room for each in self.bottlenecks)
        excess = max(excesses, default=0.0) if load not in self._view.running else 0.0
        return self._rule.overloading(self._view, excess if excess > 0 else self._shortfall)


class ShedLoad(Operation):
    clears = Ratings, ShortTimeRatings
    ahead = (Ratings,)

    def clear(self, refusal: Refusal, actions: Sequence[Action]) -> None:
        if isinstance(refusal.objection.rule, ShortTimeRatings):
            if self.job.purpose.sheds:
                raise Stuck  # Shedding cannot wait for itself.
            self.shed_at_once()
        else:
            self.make_room(lambda stage: list(stage.after(*actions).views))

    def shed_at_once(self) -> None:
        """Ends an overload that is above a short-time rating."""
        while (view := worst(views := list(self.plan.end.positions))) and any(map(severe, views)):
            ways = ways_in(replace(self.job, reinforcing=1), self.plan, view)
            standby = next((way for way in ways if way.cost < LAST_RESORT and not way.disturbs), None)
            self.job = replace(self.job, tier=-1)
            shares = Allocation(self.job, self.plan.end.sure, views, briefly=standby is not None)
            # No more is stopped than the wait calls for, unless the standby is a load and must wait itself.
            if standby and shares.cuts and self.live.loads.names.isdisjoint(standby.route):
                ratings = self.live.short_time_loads
                shares = Allocation(self.job, self.plan.end.sure, views, briefly=True, ratings=ratings)
            if not (sooner := self._with_quicker_way(ways, shares)):
                self._apply(shares, view)
                return
            self.plan = sooner

    def _with_quicker_way(self, ways: list[Way], shares: Allocation) -> Plan | None:
        """The plan with one more step that is much quicker than the shedding, if the rules allow any."""
        shedding = self._seconds_to_shed(shares)
        for way in ways:
            if len(way.route) == 1 and MUCH_QUICKER * way.cost < shedding:
                after = self.plan.followed_by(map(on, way.route))
                if after and after.end.sure.shortfall < self.plan.end.sure.shortfall:
                    return followed(relieving(self.job, way.limits), self.plan, way.route)
        return None

    def _seconds_to_shed(self, shares: Allocation) -> float:
        """A machine counts with its run-up, since it has to be started again."""
        return sum(self.live.operating_times[name] for cut in shares.cuts for name in cut.switches)

    def end_overloads(self) -> None:
        """By more supply where that harms less than shedding would, and then by shedding."""

        def outlook(stage: Stage) -> list[Observation]:
            return list(stage.views)

        if not worst(outlook(self.plan.end)):
            return
        self.plan = reinforced(
            replace(self.job, tier=self.job.last_tier + 1, avoided=self.job.avoided | self.live.last_resorts),
            self.plan,
            outlook,
        )
        for any_switch in (False, False, True):
            if not (view := worst(outlook(self.plan.end))):
                return
            shares = Allocation(self.job, self.plan.end.sure, outlook(self.plan.end), any_switch=any_switch)
            longer = reinforced(replace(self.job, tier=shares.first_tier_cut), self.plan, outlook)
            if longer is not self.plan:
                self.plan = longer
                view = worst(outlook(longer.end))
                shares = Allocation(self.job, longer.end.sure, outlook(longer.end)) if view else shares
            with suppress(Stuck):
                self._apply(shares, view) if view else None

    def make_room(self, outlook: Outlook) -> None:
        """Brings an outlook within its ratings: by more supply if that is quick, else by holding loads
        back.
        """
        job, first = self.job, self.plan
        view = worst(outlook(self.plan.end))
        assert view
        ways = ways_in(job, self.plan, view)
        supplying = self._for_the_sake_of_the_shed(outlook) if any(x.disturbs for x in ways) else job
        sparing = replace(supplying, avoided=job.avoided | self.live.last_resorts)
        wait = _seconds_to_cover(ways, view.shortfall)
        hurried = not job.planned and not job.wanted <= self.plan.end.seen.running
        if wait <= _PATIENCE or not hurried or self.plant.radial or not job.may_shed:
            self.plan = reinforced(sparing, self.plan, outlook)
            if not (view := worst(outlook(self.plan.end))):
                return
        if not job.may_shed:
            raise Stuck
        if switches := dividing_switches(job, self.plan.end.seen, view):
            reason = "keeps the boards beyond it dead until there is supply for them"
            for name in switches:
                self.move(off(name), Purpose("Divide the dead network", reason, back_after=job.last_tier))
            return

        shares = Allocation(job, self.plan.end.sure, outlook(self.plan.end))
        stops = any(not self.plan.end.seen.running.isdisjoint(cut.loads) for cut in shares.cuts)
        shedding = self._seconds_to_shed(shares)
        quick = ways and (ways[0].cost if stops else wait) <= _PATIENCE + 2 * shedding
        if shares.shortfall or quick:
            self.plan = reinforced(job if shares.shortfall else sparing, self.plan, outlook)
            if not (view := worst(outlook(self.plan.end))):
                return
            if self.plan is not first:
                shares = Allocation(job, self.plan.end.sure, outlook(self.plan.end))
        if shares.shortfall:
            shares = self._with_wanted_held_back(shares, outlook, view)
        self._apply(shares, view)

    def _for_the_sake_of_the_shed(self, outlook: Outlook) -> Job:
        """More supply serves only what would else be shed, so it may disturb nothing that matters more."""
        job, end = self.job, self.plan.end
        if job.planned or not job.may_shed:
            return job
        return replace(job, tier=max(job.tier, Allocation(job, end.sure, outlook(end)).first_tier_cut))

    def _with_wanted_held_back(self, shares: Allocation, outlook: Outlook, view: Observation) -> Allocation:
        """A load that needs two sets waits while the first one makes its board live."""
        job, now = self.job, self.plan.end.sure
        dead_board = any(view.running.difference(now.running, self.live.equipment))
        if job.wanted and dead_board:
            waiting = Allocation(replace(job, wanted=frozenset()), now, outlook(self.plan.end))
            if not waiting.shortfall:
                return waiting
        rule = next(rule for rule in self.plan.end.rules if isinstance(rule, Ratings))
        resource = view.overloads[0].resource
        wanted = sum(self.live.loads.least(name, resource) for name in job.wanted - now.running)
        raise NoRoom(rule, view, shares.shortfall, shares.bottlenecks(wanted))

    def _apply(self, shares: Allocation, view: Observation) -> None:
        """What ends an overload above a short-time rating comes first. Then the quickest steps, and of those
        the least important loads.
        """
        now = self.plan.end.seen
        steps = []
        for name, amount in shares.limits.items():
            if amount < now.limits.get(name, inf):
                limits = _bottleneck_of(view, {name})
                reason = f"relieves {limits}" if now.overloaded else f"keeps {limits} within its rating"
                steps.append((limit(name, amount), Purpose(_SHEDDING, reason, sheds=True)))
        steps += ((off(name), self._purpose_of(cut, view)) for cut in shares.cuts for name in cut.switches)
        urgent = relievers(now)
        steps.sort(key=lambda step: (step[0].component not in urgent, self.live.seconds(step[0])))
        for action, purpose in steps:
            self.move(action, purpose) if action.verb == "off" else self.step(action, purpose)

    def _purpose_of(self, cut: Cut, view: Observation) -> Purpose:
        loads = everyone(self.live.precedence.in_order(cut.loads), 6)
        limits = _bottleneck_of(view, cut.loads, cut.resource)
        if self.plan.end.seen.running.isdisjoint(cut.loads):
            reason = f"holds {loads} back, so that {limits} can carry the rest"
        else:
            reason = f"sheds {loads} to relieve {limits}"
        return Purpose(_SHEDDING, reason, sheds=True, back_after=min(cut.tier, self.job.last_tier))

    def raise_limits(self, names: Sequence[str]) -> None:
        """Gives limited loads of the job's tier what can be found for them, if that is worth the steps."""

        def outlook(stage: Stage) -> list[Observation]:
            views = [*stage.views, *([stage.sure.unborrowed] if lasting else [])]
            return [x.changed(x.off, {y: x.limits[y] for y in x.limits if y not in names}) for x in views]

        first, view = self.plan, self.plan.end.sure
        lasting = self.live.borrows and view.lasting.issuperset(names)
        self.plan = reinforced(self.job, self.plan, outlook)
        amounts = {name: max(self.live.loads.demand(name), view.wants(name)) for name in names}
        if strained := worst(outlook(self.plan.end)):
            shares = Allocation(self.job, self.plan.end.sure, outlook(self.plan.end))
            amounts |= {name: shares.limits[name] for name in names if name in shares.limits}
            gain = max((amounts[name] - view.limits[name]) / view.wants(name) for name in names)
            if shares.shortfall or gain < WORTHWHILE:
                self.plan = first
                return
            self._apply(shares, strained)
        elif self.plan is not first and all(view.shares.get(name, 1.0) > 1 - WORTHWHILE for name in names):
            self.plan = first
            return
        for name, amount in amounts.items():
            if amount > self.plan.end.sure.limits.get(name, amount):
                self.step(limit(name, amount), Purpose("Give load back", "there is supply for it now"))


def _bottleneck_of(view: Observation, loads: Set[str], resource: str | None = None) -> str:
    """The overloaded components that some loads lie behind, in words."""
    overloads = sorted(view.overloads, key=lambda each: each.resource != resource)
    several = len(overloads) > 1
    behind = (each for each in overloads if several and not loads.isdisjoint(view.flows.behind(each)))
    return everyone(next(behind, overloads[0]).limits, 4)


def _seconds_to_cover(ways: list[Way], shortfall: float) -> float:
    gains, costs = accumulate(way.gain for way in ways), accumulate(way.cost for way in ways)
    return next((cost for gain, cost in zip(gains, costs, strict=True) if gain >= shortfall), inf)
