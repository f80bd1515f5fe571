"""Steps that win no priority, but leave the plant on sounder supplies. They must disturb nothing."""

from contextlib import suppress
from dataclasses import replace

from lineup_advisor.operations.job import Job
from lineup_advisor.operations.operation import Stuck
from lineup_advisor.operations.plan import Plan
from lineup_advisor.planning.securing import disturbs, fed, secured
from lineup_advisor.simulation.islands import islands


def relieved_of(job: Job, plan: Plan, name: str) -> Plan:
    """The plan with other supplies for what relies on a machine of last resort."""
    live, longer = job.live, plan.doubting(plan.end.doubted | {name})
    job = replace(job, may_shed=False, avoided=job.avoided | live.last_resorts)
    for entry, tier in live.goals.tier_of.items():
        if entry in plan.end.sure.met_lastingly - longer.end.sure.met_lastingly:
            longer = secured(replace(job, tier=tier), longer, entry)
    return _replayed(plan, longer, f"takes over from {name}, which is a last resort")


def kept_on_the_mains(job: Job, plan: Plan) -> Plan:
    """The plan with a tie to the mains for each set that an isolation would leave as an island."""
    job = replace(job, tier=job.last_tier + 1, may_shed=False, avoided=job.avoided | job.live.last_resorts)
    for name in islands(plan.end.sure):
        if board := islands(plan.end.sure).get(name):
            with suppress(Stuck):
                tied = fed(job, plan.doubting(plan.end.doubted | job.live.sets), board)
                plan = _replayed(plan, tied, f"keeps {name} in parallel with the mains")
    return plan


def _replayed(plan: Plan, doubting: Plan, reason: str) -> Plan:
    """The plan with the further steps that were found by doubting something."""
    steps = doubting.steps(plan)
    longer = plan.with_steps((action, purpose._replace(reason=reason)) for _, action, purpose, _ in steps)
    if longer is None or disturbs(plan, longer, []):
        raise Stuck
    return longer
