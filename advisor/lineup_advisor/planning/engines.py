"""An engine that rides through the loss of its fuel or cooling would take its whole board with it."""

from contextlib import suppress
from dataclasses import replace

from lineup_advisor.operations.job import Job
from lineup_advisor.operations.operation import Stuck
from lineup_advisor.operations.plan import Plan
from lineup_advisor.operations.reinforcement import reinforced
from lineup_advisor.operations.take_off_line import TakeOffLine
from lineup_advisor.planning.securing import fed, lacking_auxiliaries
from lineup_advisor.simulation.borrowed_time import AMPLE, later
from lineup_advisor.simulation.service import relied_on, tiers_served


def with_engines_fed(job: Job, plan: Plan) -> Plan:
    """Brings each engine what it lacks. A last resort is used only if the plant cannot do without the set."""
    live = job.live
    for inlet in list(lacking_auxiliaries(job, plan)):
        tier = tiers_served(plan.end.seen, job.reach.attainable).get(inlet[0])
        if tier is None or inlet[0] not in live.sets or inlet not in lacking_auxiliaries(job, plan):
            continue
        usual = replace(job, tier=tier, avoided=job.avoided | live.last_resorts)
        try:
            plan = fed(usual, plan, inlet)
        except Stuck:
            if live.last_resorts and _is_needed(usual, plan):
                with suppress(Stuck):
                    plan = fed(replace(job, tier=tier), plan, inlet)
    return plan


def _is_needed(job: Job, plan: Plan) -> bool:
    """Whether the lasting supplies would be overloaded, though every standby were started."""
    job = replace(job, may_shed=False, tier=job.last_tier + 1)
    return reinforced(job, plan, lambda stage: [stage.sure.unborrowed]).end.sure.unborrowed.overloaded


def without_failing_sets(job: Job, plan: Plan) -> Plan:
    """Takes off line, while they still run, the sets that nothing can save and that others run beside."""
    live, view = job.live, plan.end.seen
    doomed = live.sets & view.running - job.reach.lasting if view.riding else frozenset()
    failing = live.precedence.in_order(doomed - later(view, AMPLE).running) if doomed else ()
    breakers = [each for name in failing for each in live.circuits.outgoing[name] if each in view.conducting]
    without = view.but(off=view.off.union(breakers))
    if not breakers or not without.running >= view.running.difference(failing):
        return plan
    behind = relied_on(view, set(failing))
    lacks = " and ".join(sorted({resource for name, resource in view.riding if name in behind}))
    usual = replace(job, avoided=job.avoided | live.last_resorts)
    # If there is no time for a standby, load is shed.
    for terms in (usual, replace(usual, reinforcing=0)):
        taking = TakeOffLine(terms, plan)
        with suppress(Stuck):
            taking.take_off(failing, f"its {lacks} cannot be brought back")
            if _stay_running(plan, taking.plan, breakers):
                return taking.plan
    return plan


def _stay_running(first: Plan, plan: Plan, breakers: list[str]) -> bool:
    """Whether each set still carries load when its breaker opens."""
    return all(
        name in before.seen.conducting for before, (name, _, _), _, _ in plan.steps(first) if name in breakers
    )
