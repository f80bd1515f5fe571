"""In planned work, runs a standby through a changeover, so that a priority is not left without supply."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from lineup_advisor.operations.job import Job
from lineup_advisor.operations.operation import Stuck, moved
from lineup_advisor.operations.plan import Plan, Purpose
from lineup_advisor.planning.preference import WORTH_A_DETOUR, interruptions, waits
from lineup_advisor.planning.securing import on_borrowed_time, secured
from lineup_advisor.simulation.actions import Action, off, on


def bridged(job: Job, plan: Plan) -> Plan:
    """Only the upper half of the tiers is worth the extra starts."""
    live, tiers = job.live, job.live.goals.tiers
    job = replace(job, may_shed=False, avoided=job.avoided | (live.last_resorts - live.machines))
    for index, tier in enumerate(tiers[: (len(tiers) + 1) // 2]):
        for entry in tier if interruptions(plan)[index] else ():
            for longer in _with_standbys(replace(job, tier=index), plan, entry):
                shorter = WORTH_A_DETOUR * waits(longer).get(entry, 0.0) <= waits(plan)[entry]
                if (
                    shorter
                    and interruptions(longer) <= interruptions(plan)
                    and longer.end.score >= plan.end.score
                ):
                    plan = longer
                    break
    return plan


def _with_standbys(job: Job, plan: Plan, entry: str) -> Iterator[Plan]:
    """The plan with a standby supply for what would stop, with standby equipment, or with a last resort."""
    beginnings = plan.beginnings()
    gaps = [at for at, each in enumerate(beginnings) if entry not in each.end.seen.met]
    if not gaps or gaps[0] == 0 or entry not in plan.end.seen.met:
        return
    steps = [(action, purpose) for _, action, purpose, _ in plan.steps()]
    first = gaps[0] - 1
    while first and (
        steps[first - 1][1].operation == steps[first][1].operation or _is_for_now(*steps[first - 1])
    ):
        first -= 1
    before, rest = beginnings[first], steps[first:]
    stopping = frozenset().union(*(before.end.seen.running - beginnings[at].end.seen.running for at in gaps))
    beyond_help = stopping - _fed_by_standbys(before, beginnings[gaps[-1]])
    reason = f"keeps {entry} supplied during the changeover"
    moved_anyway = {action.component for action, _ in rest}
    emergency = replace(job, avoided=job.avoided | (job.live.machines - job.live.last_resorts))
    for terms, lost, hold in (
        (job, beyond_help, secured),
        (job, stopping & job.live.switches, secured),
        (emergency, stopping & job.live.machines, on_borrowed_time),
    ):
        with suppress(Stuck):
            held = hold(terms, before.doubting(before.end.doubted | lost), entry)
            added = [
                (action, purpose._replace(reason=reason)) for _, action, purpose, _ in held.steps(before)
            ]
            longer = before.with_steps([*added, *rest])
            if longer and all(action.verb != "limit" for action, _ in added):
                yield _put_back(job, longer, [x for x, _ in added if x.component not in moved_anyway])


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
        purpose = Purpose(f"Stop {action.component}", "the changeover is done")
        plan = moved(replace(job, tier=-1, purpose=purpose), plan, action)
    return plan
