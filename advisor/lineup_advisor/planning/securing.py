"""Wins one priority back: lastingly if that can be done, and else on borrowed time."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from math import inf

from lineup_advisor.operations.change_over import ChangeOver
from lineup_advisor.operations.job import LAST_RESORT, Job
from lineup_advisor.operations.operation import Stuck, followed
from lineup_advisor.operations.plan import Plan
from lineup_advisor.operations.reinforcement import worst
from lineup_advisor.operations.shed_load import ShedLoad
from lineup_advisor.planning.preference import WORTH_A_DETOUR, is_better_way
from lineup_advisor.rules.stage import Stage
from lineup_advisor.simulation.actions import on
from lineup_advisor.simulation.borrowed_time import AMPLE, seconds_left
from lineup_advisor.simulation.observation import Observation
from lineup_advisor.simulation.service import relied_on
from lineup_advisor.simulation.supply import Inlet

_ROUTES = 6
"""How many different routes are tried for one priority."""


def secured(job: Job, plan: Plan, entry: str) -> Plan:
    """The plan with the operations that meet a priority lastingly. Raises `Stuck` with the first obstacle.

    The quickest route is taken if it disturbs nothing and is as quick as it looked. Otherwise other routes
    are tried too.
    """
    job = _for(job, plan, entry)
    best, obstacle, beaten_by = None, None, inf
    for _ in range(_ROUTES):
        attempt = _Attempt(job, entry, beaten_by)
        try:
            longer = attempt.lastingly(plan)
        except Stuck as stuck:
            obstacle, switch = obstacle or stuck, stuck.switch or attempt.first_switch
        else:
            longer = longer if _gains(job, plan.end, longer.end) else _with_limits_raised(job, longer)
            if not _gains(job, plan.end, longer.end):
                obstacle = obstacle or _first_objection(plan.end, attempt.route)
            elif best is None or is_better_way(plan, longer, best, job.tier):
                best, beaten_by = longer, LAST_RESORT if attempt.cost < LAST_RESORT else inf
                if not disturbs(plan, longer, attempt.route):
                    seconds = longer.seconds - plan.seconds
                    if seconds <= WORTH_A_DETOUR * attempt.cost or job.work_left < 0:
                        break
                    beaten_by = seconds  # It took much longer than its route promised.
            switch = attempt.first_switch
        if switch is None or switch in job.avoided:
            break
        job = replace(job, avoided=job.avoided | {switch})
    if best is None:
        raise obstacle or Stuck
    return best


def on_borrowed_time(job: Job, plan: Plan, entry: str) -> Plan:
    """The plan with the operations that meet a priority for a while, if that shortens no earlier tier's
    time.
    """
    routes = job.routes(plan, lasting=False)
    elements = routes.to_meet(entry) or frozenset()
    longer = followed(
        replace(_for(job, plan, entry), wanted=elements),
        plan,
        routes.to_start(x for x in job.live.goals.members(entry) if x in elements),
    )
    before, after, tier_of = (
        seconds_left(plan.end.sure),
        seconds_left(longer.end.sure),
        job.live.goals.tier_of,
    )
    taken = longer.seconds - plan.seconds
    earlier = (name for name in before if tier_of.get(name, job.tier) < job.tier)
    if harmed := [name for name in earlier if after.get(name, before[name]) + taken < before[name] - 1]:
        raise Stuck(harmed=harmed)
    started = job.live.machines & (longer.end.sure.running - plan.end.sure.running)
    # No machine is started that would run down for want of a supply, unless it is the load and lasts long.
    worth_it = {
        x for x, left in job.live.ride_through.items() if x[0] == entry and left > AMPLE and not job.planned
    }
    soon = longer.end.sure.riding - worth_it
    if not _gains(job, plan.end, longer.end) or not started.isdisjoint(name for name, _ in soon):
        raise Stuck
    return longer


def lacking_auxiliaries(job: Job, plan: Plan, given_up: frozenset[str] = frozenset()) -> Iterator[Inlet]:
    """What runs for now, but lacks a need or gets it only from something doubted. Sources come first."""
    live, supplied, blocked = job.live, job.supplied(plan, given_up), plan.end.sure.blocked
    inlets = live.auxiliaries.union(live.ride_through) if live.borrows or plan.end.doubted else ()
    for name, resource in sorted(inlets, key=lambda inlet: (live.precedence.depth[inlet[0]], inlet)):
        if name in supplied and resource in live.supply.unsupplied(name, supplied, blocked):
            yield name, resource


def fed(job: Job, plan: Plan, inlet: Inlet, given_up: frozenset[str] = frozenset()) -> Plan:
    """The plan with a resource brought to an element that runs without it: by a way that disturbs nothing,
    if there is one.
    """
    name, resource = inlet
    job, obstacle = job.titled(f"Keep {name} supplied with {resource}", f"gives {name} its {resource}"), None
    quickest = None
    for _ in range(_ROUTES):
        route = job.routes(plan, given_up).to_feed(name, resource)
        if not route:
            break
        try:
            longer = followed(job, plan, route)
        except Stuck as stuck:
            obstacle, job = obstacle or stuck, replace(job, avoided=job.avoided | {stuck.switch or route[-1]})
            continue
        kept = plan.end.seen.running & job.live.equipment <= longer.end.seen.running
        if kept and not disturbs(plan, longer, route):
            return longer
        quickest = quickest or longer
        job = replace(
            job, avoided=job.avoided.union(job.live.last_resorts, job.live.emergency_sets, route[:1])
        )
    if quickest is None:
        raise obstacle or Stuck
    return quickest


def _for(job: Job, plan: Plan, entry: str) -> Job:
    """The job with the words for plain switching."""
    if entry not in plan.end.seen.met:
        shed = entry in job.reach.start.met
        if shed:
            return job.titled("Give load back", f"there is supply for {entry} now")
        return job.titled(f"Restore {entry}", f"needed for {entry}")
    if entry not in plan.end.seen.met_lastingly:
        return job.titled(f"Give {entry} a lasting supply", f"needed for {entry}")
    if job.planned:
        return job.titled(f"Move the supply of {entry}", f"keeps {entry} supplied during the work")
    return job.titled(f"Secure {entry}", f"supplies {entry} without relying on what is in doubt")


def _gains(job: Job, before: Stage, after: Stage) -> bool:
    """What the guide has given up is no loss: the priorities that it makes room for may yet come."""
    if any(after.danger) and after.danger > before.danger:
        return False
    lost, members = before.sure.met - after.sure.met, job.live.goals.members
    given_up = bool(lost and job.guide and not any(members(name) <= job.guide.running for name in lost))
    tier_of, tiers = job.live.goals.tier_of, job.last_tier
    # A priority is not traded for its equal because lower tiers would gain by that.
    counted = 1 + min((tier_of[name] for name in lost if name in tier_of), default=tiers)
    was, now = ([x for at, x in enumerate(each.score) if at % tiers < counted] for each in (before, after))
    return given_up or now > was


def _with_limits_raised(job: Job, plan: Plan) -> Plan:
    """A load that only takes its share from others of its tier is a gain once more supply is in."""
    view, tier_of = plan.end.sure, job.live.goals.tier_of
    shedding = ShedLoad(job, plan)
    if limited := [name for name in view.limits if name in view.running and tier_of.get(name) == job.tier]:
        with suppress(Stuck):
            shedding.raise_limits(limited)
            return shedding.plan
    return plan


def _first_objection(stage: Stage, route: list[str]) -> Stuck:
    """What keeps a route from being put on as things stand."""
    for name in route:
        if refusal := stage.refusal(on(name)):
            return Stuck(refusal.objection)
        stage = stage.after(on(name))
    return Stuck()


def disturbs(plan: Plan, longer: Plan, route: list[str]) -> bool:
    """Whether it stops or limits something that ran, or transfers load beside its route."""
    equipment, running = plan.end.seen.live.equipment, plan.end.seen.running
    for before, action, _, after in longer.steps(plan):
        transfer = action.verb == "on" and action.component not in route and before.seen.live.plant.radial
        if action.verb == "limit" or transfer:
            return True
        if action.verb == "off" and equipment & running & (before.seen.running - after.seen.running):
            return True
    return False


class _Attempt:
    """One try at a priority, by the quickest route that the job allows."""

    def __init__(self, job: Job, entry: str, most: float) -> None:
        """It is not begun if its route costs `most` or more."""
        self._job, self._entry, self._most = job, entry, most
        self.route: list[str] = []
        self.cost = 0.0

    @property
    def first_switch(self) -> str | None:
        """The switch to do without in the next try: the first link of the route, since that decides the
        way.
        """
        links = (name for name in self.route if self._job.live.circuits.kind(name) != "disconnector")
        return next(links, self.route[0] if self.route else None)

    def lastingly(self, first: Plan) -> Plan:
        """An element whose auxiliary cannot be brought back is given up, and the try starts again
        without it.
        """
        plan, given_up, obstacle = first, frozenset[str](), None
        seen: set[tuple[frozenset[str], frozenset[str]]] = set()
        while self._entry not in plan.end.sure.met_lastingly:
            if (state := (plan.end.seen.off, given_up)) in seen:
                raise obstacle or Stuck
            seen.add(state)
            routes = self._job.routes(plan, given_up)
            elements = routes.to_meet(self._entry)
            if elements is None:
                raise obstacle or Stuck
            job, route = (
                replace(self._job, wanted=elements),
                routes.to_start(x for x in self._job.live.goals.members(self._entry) if x in elements),
            )
            if route:
                self.cost += routes.price(elements)
                if self.cost >= self._most:
                    raise Stuck
                self.route += route
                plan = _followed_with_engines_fed(job, plan, route)
                continue
            behind = relied_on(plan.end.seen, elements) - plan.end.sure.unborrowed.running
            inlet = next(
                (each for each in lacking_auxiliaries(job, plan, given_up) if each[0] in behind), None
            )
            if inlet is None:
                plan = _within_lasting_ratings(job, plan)
                continue
            try:
                longer = fed(job, plan, inlet, given_up)
            except Stuck as stuck:
                plan, given_up = first, given_up | {inlet[0]}
                obstacle = obstacle or (stuck if stuck.objection or stuck.harmed else None)
                self.route = []
            else:
                self.route += (name for name, verb, _ in longer.actions[len(plan.actions) :] if verb == "on")
                plan = longer
        changeover = ChangeOver(self._job, plan)
        changeover.end_parallels(name for name in self.route if name in self._job.live.links)
        return changeover.plan


def _followed_with_engines_fed(job: Job, plan: Plan, route: list[str]) -> Plan:
    """A set that has started on ride-through gets its own pumps before a load of a later tier is started."""
    live, last = job.live, route[-1]
    if job.tier <= 0 or last not in live.machines & live.consumers or live.sets.isdisjoint(route):
        return followed(job, plan, route)
    plan = followed(job, plan, route[:-1])
    for inlet in list(lacking_auxiliaries(job, plan)):
        if inlet in lacking_auxiliaries(job, plan) and inlet[0] in relied_on(
            plan.end.seen, live.sets.intersection(route)
        ):
            with suppress(Stuck):
                plan = fed(job, plan, inlet)
    return followed(job, plan, route)


def _within_lasting_ratings(job: Job, plan: Plan) -> Plan:
    """Makes room where only a store or a failing set keeps the supply within its ratings."""

    def outlook(stage: Stage) -> list[Observation]:
        return [stage.sure.unborrowed]

    shedding = ShedLoad(job, plan)
    if worst(outlook(plan.end)):
        shedding.make_room(outlook)
    return shedding.plan
