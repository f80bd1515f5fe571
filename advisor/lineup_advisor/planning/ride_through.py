"""Runs the procedure against the clock: what rides through a lost supply gets it back, or stops, in time."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import chain

from lineup_advisor.operations.job import Job
from lineup_advisor.operations.operation import Stuck, moved
from lineup_advisor.operations.plan import Plan, Purpose
from lineup_advisor.planning.preference import is_better
from lineup_advisor.planning.problem import Problem
from lineup_advisor.planning.procedure import Procedure
from lineup_advisor.planning.securing import fed
from lineup_advisor.rules.rule import Move
from lineup_advisor.simulation.actions import off
from lineup_advisor.simulation.borrowed_time import countdowns
from lineup_advisor.simulation.observation import Observation
from lineup_advisor.simulation.service import tiers_served
from lineup_advisor.simulation.supply import Inlet

_RESCUES = 6
"""How many supplies may be brought forward. Each takes another run of the procedure."""


def in_time(problem: Problem, job: Job) -> Procedure:
    """The procedure, begun with whatever could not wait for its turn."""
    procedure = _with_rescues(problem, job, problem.hold)
    if problem.live.ride_through and (begun := _with_timely_stop(job, procedure.plan)):
        return _with_rescues(problem, job, begun)
    return procedure


def _with_rescues(problem: Problem, job: Job, begun: Plan) -> Procedure:
    """Brings forward one supply at a time, the first to run out first. One alone may gain nothing."""
    best = latest = Procedure(problem, job, begun).run()
    for _ in range(_RESCUES if problem.live.borrows else 0):
        rescued = next(_fed_in_time(job, latest.plan, len(begun.actions)), None)
        if rescued is None:
            break
        begun, latest = rescued, Procedure(problem, job, rescued).run()
        best = latest if is_better(latest.plan, best.plan) else best
    return best


def _fed_in_time(job: Job, plan: Plan, settled: int) -> Iterator[Plan]:
    """Beginnings that save something which the plan lets stop. The first `settled` steps stay as they are."""
    beginnings, tried = plan.beginnings(), set[Inlet]()
    # A fault that is being fed waits for nothing.
    while settled < len(plan.actions) and any(zone.feeders for zone in beginnings[settled].end.seen.zones):
        settled += 1
    job = replace(job, avoided=job.avoided | job.live.last_resorts)
    for last, inlet in chain(_lapses(job, beginnings), _emptied(job, beginnings, settled)):
        if last < settled or inlet in tried:
            continue
        tried.add(inlet)
        first = last
        while first > settled and inlet in beginnings[first - 1].end.seen.riding:
            first -= 1
        tier = tiers_served(beginnings[first].end.seen, job.reach.attainable).get(inlet[0])
        if tier is None:
            continue
        with suppress(Stuck):
            longer = fed(replace(job, tier=tier), beginnings[first], inlet)
            views = [after.seen for *_, after in longer.steps(beginnings[first])]
            if views and all(inlet[0] in view.running for view in views) and not _lacks(views[-1], inlet):
                yield longer


def _lapses(job: Job, beginnings: list[Plan]) -> Iterator[tuple[int, Inlet]]:
    """What could run lastingly but stops, or is left to, each with the last place at which it still rides."""
    for at, plan in enumerate(beginnings):
        view = plan.end.seen
        still_running = beginnings[at + 1].end.seen.running if plan is not beginnings[-1] else frozenset()
        lapsing = (x for x in view.riding if x[0] in job.reach.lasting and x[0] not in still_running)
        yield from ((at, x) for x in sorted(lapsing, key=lambda x: (view.ride_left(x), x)))


def _emptied(job: Job, beginnings: list[Plan], settled: int) -> Iterator[tuple[int, Inlet]]:
    """Likewise what hangs on a store, if the plan takes longer to relieve that than the store lasts."""
    live, start = job.live, beginnings[settled]
    left = countdowns(start.end.seen) if live.stores else {}
    for store in live.precedence.in_order(name for name in live.stores if name in left):
        overdue = (at for at, plan in enumerate(beginnings) if plan.seconds - start.seconds > left[store])
        if at := next(overdue, None):
            waiting = job.reach.lasting - beginnings[at - 1].end.seen.unborrowed.running
            arcs = (arc for each in live.network.outputs[store].values() for arc in each)
            yield from ((settled, (x.receiver, x.resource)) for x in arcs if x.receiver in waiting)


def _lacks(view: Observation, inlet: Inlet) -> bool:
    """Whether it rides through, or has the resource only from a store."""
    if inlet in view.live.ride_through:
        return inlet in view.riding
    return inlet[0] not in view.unborrowed.running


def _with_timely_stop(job: Job, plan: Plan) -> Plan | None:
    """If a machine runs out of ride-through during the plan: its beginning, up to the last chance to
    stop it.
    """
    beginnings = plan.beginnings()
    for index, (before, action, _, after) in enumerate(plan.steps()):
        riding = job.live.machines.intersection(name for name, _ in before.seen.riding)
        busy = action.verb == "off" and action.component in riding  # Two cannot be stopped at once.
        for name in () if busy else sorted(riding - Move(before.seen, action, after.seen).ran):
            stopping = replace(
                job, purpose=Purpose(f"Stop {name}", "it cannot ride through the steps that follow")
            )
            for earlier in reversed(beginnings[:index]):
                with suppress(Stuck):
                    stopped = moved(stopping, earlier, off(name))
                    if name not in stopped.end.seen.halted:
                        return stopped
    return None
