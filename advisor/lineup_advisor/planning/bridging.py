"""In planned work, runs a standby through a changeover, so that what matters is not left without supply."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import NamedTuple, TypeAlias

from lineup_advisor.operations.job import Job
from lineup_advisor.operations.operation import Stuck, moved
from lineup_advisor.operations.plan import Plan, Purpose
from lineup_advisor.planning.preference import WORTH_A_DETOUR, interruptions, waits
from lineup_advisor.planning.securing import fed, on_borrowed_time, secured
from lineup_advisor.planning.trimming import trimmed
from lineup_advisor.simulation.actions import Action, off, on
from lineup_advisor.simulation.borrowed_time import AMPLE
from lineup_advisor.simulation.observation import Observation
from lineup_advisor.simulation.supply import Inlet

_Hold: TypeAlias = tuple[Job, frozenset[str], Callable[[Job, Plan], Plan]]
"""Terms, what to do without, and the way to keep something supplied so."""


def bridged(job: Job, plan: Plan) -> Plan:
    """Only the upper half of the tiers is worth the extra starts, and any engine that would ride through."""
    live, tiers = job.live, job.live.goals.tiers
    job = replace(job, may_shed=False, avoided=job.avoided | (live.last_resorts - live.machines))
    for index, tier in enumerate(tiers[: (len(tiers) + 1) // 2]):
        for entry in tier if interruptions(plan)[index] else ():
            plan = _without_a_long_wait(replace(job, tier=index), plan, entry)
    for inlet in sorted(live.ride_through):
        if inlet[0] in live.machines and live.network.outputs[inlet[0]] and live.ride_through[inlet] <= AMPLE:
            plan = _without_riding(replace(job, tier=0, avoided=job.avoided | live.last_resorts), plan, inlet)
    return plan


def _without_a_long_wait(job: Job, plan: Plan, entry: str) -> Plan:
    """By a standby on the board, another supply round the switch that opens, standby equipment, or a
    last resort.
    """
    live = job.live
    if not (gap := _Gap.of(plan, lambda view: entry not in view.met)):
        return plan
    before, during = gap.before.end.seen.off, gap.last.end.seen.off
    opened, closed = live.links & during - before, before - plan.end.seen.off
    emergency = replace(job, avoided=job.avoided | (live.machines - live.last_resorts))
    holds: list[_Hold] = [
        (job, gap.stopping - _fed_by_standbys(gap.before, gap.last), partial(secured, entry=entry)),
        (replace(job, avoided=job.avoided | closed), opened, partial(secured, entry=entry)),
        (job, gap.stopping & live.switches, partial(secured, entry=entry)),
        (emergency, gap.stopping & live.machines, partial(on_borrowed_time, entry=entry)),
    ]
    for longer in gap.bridges(job, holds, f"keeps {entry} supplied during the changeover"):
        if WORTH_A_DETOUR * waits(longer).get(entry, 0.0) <= waits(plan)[entry]:
            return trimmed(longer)
    return plan


def _without_riding(job: Job, plan: Plan, inlet: Inlet) -> Plan:
    """Planned work does not count on an engine's ride-through while a standby pump stands by."""
    if not (gap := _Gap.of(plan, lambda view: inlet in view.riding)) or inlet[0] in gap.stopping:
        return plan
    holds: list[_Hold] = [(job, gap.stopping & job.live.switches, partial(fed, inlet=inlet))]
    for longer in gap.bridges(job, holds, f"keeps {inlet[0]} supplied with {inlet[1]} during the changeover"):
        if inlet[0] in longer.end.seen.running and not any(
            inlet in x.seen.riding for *_, x in longer.steps()
        ):
            return longer
    return plan


class _Gap(NamedTuple):
    """A stretch of a plan during which something lacks its supply."""

    plan: Plan
    before: Plan
    """The plan up to the operation that opens it."""
    last: Plan
    stopping: frozenset[str]

    @staticmethod
    def of(plan: Plan, lacks: Callable[[Observation], bool]) -> "_Gap | None":
        beginnings = plan.beginnings()
        during = [each for each in beginnings if lacks(each.end.seen)]
        if not during or during[0] is beginnings[0] or during[-1] is plan:
            return None
        steps = [(action, purpose) for _, action, purpose, _ in plan.steps()]
        first = len(during[0].actions) - 1
        while first and (
            steps[first - 1][1].operation == steps[first][1].operation or _is_for_now(*steps[first - 1])
        ):
            first -= 1
        running = beginnings[first].end.seen.running
        stopping = frozenset().union(*(running - each.end.seen.running for each in during))
        return _Gap(plan, beginnings[first], during[-1], stopping)

    def bridges(self, job: Job, holds: list[_Hold], reason: str) -> Iterator[Plan]:
        """The plan with each standby that interrupts no more and ends as well."""
        plan, before = self.plan, self.before
        rest = [(action, purpose) for _, action, purpose, _ in plan.steps(before)]
        moved_anyway = {action.component for action, _ in rest}
        for terms, lost, hold in holds:
            with suppress(Stuck):
                held = hold(terms, before.doubting(before.end.doubted | lost))
                added = [(x, purpose._replace(reason=reason)) for _, x, purpose, _ in held.steps(before)]
                longer = before.with_steps([*added, *rest])
                if longer and all(action.verb != "limit" for action, _ in added):
                    longer = _put_back(job, longer, [x for x, _ in added if x.component not in moved_anyway])
                    if interruptions(longer) <= interruptions(plan) and longer.end.score >= plan.end.score:
                        yield longer


def _is_for_now(action: Action, purpose: Purpose) -> bool:
    return action.verb == "limit" or (action.verb == "off" and purpose.back_after is not None)


def _fed_by_standbys(before: Plan, during: Plan) -> frozenset[str]:
    """What the idle standbys could keep running during the changeover."""
    view, live = before.end.seen, before.end.seen.live
    idle = view.off & (live.sets | live.machines)
    standbys = idle.union(*(live.circuits.outgoing[name] for name in idle & live.sets))
    return live.supply.largest(view.broken | (during.end.seen.off - standbys))


def _put_back(job: Job, plan: Plan, actions: list[Action]) -> Plan:
    """The normal supply first, and then the standby stops."""
    undoing = [on(name) for name, verb, _ in actions if verb == "off"]
    undoing += (off(name) for name, verb, _ in reversed(actions) if verb == "on")
    for action in undoing:
        stops = job.live.circuits.kind(action.component) == "starter"
        title = f"Stop {action.component}" if stops else "Switch in" if action.verb == "on" else "Switch out"
        purpose = Purpose(title, "the changeover is done")
        plan = moved(replace(job, tier=-1, purpose=purpose), plan, action)
    return plan
