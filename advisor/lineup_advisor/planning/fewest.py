"""The policy `fewest`: the procedure's plan, unless another way of doing it is better."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from lineup_advisor.budget import Budget
from lineup_advisor.operations.cut_off import CUT_OFF
from lineup_advisor.operations.job import Effort, Job
from lineup_advisor.operations.operation import Stuck
from lineup_advisor.operations.plan import Plan, Purpose
from lineup_advisor.planning.bridging import bridged
from lineup_advisor.planning.lining_up import LiningUp
from lineup_advisor.planning.preference import compare_ends, compare_outcomes, is_better
from lineup_advisor.planning.problem import Problem
from lineup_advisor.planning.procedure import Procedure
from lineup_advisor.planning.reserve import with_reserve
from lineup_advisor.planning.ride_through import in_time
from lineup_advisor.planning.trimming import held_back_in_time, starts_as_listed, suppliers_first, trimmed
from lineup_advisor.simulation.actions import Action
from lineup_advisor.simulation.observation import normal_line_up

_NOISE = 0.03
"""An order in progress keeps its limits unless new ones gain this share of a load's demand."""


@dataclass(frozen=True)
class Decision:
    """A plan, with the problem that it answers."""

    problem: Problem
    plan: Plan
    best_outcome: bool
    """No safe plan that does no harm meets more."""
    obstacles: dict[str, Stuck]
    held_automation: Sequence[Stuck] = ()


def fewest(problem: Problem, budget: Budget) -> Decision:
    """The budget only governs the solver, whose plan is taken only if it meets more."""
    if problem.request.purpose == "restore":
        return _way_back(problem)
    best = _reconsidered(problem, problem.job)
    proven = problem.is_ideal(best.plan.end) or _meets_all_within_reach(problem, best.plan)
    if not proven and budget.left > 0:
        from lineup_advisor.planning.solver import Solver

        solver = Solver(problem, best.plan, budget)
        if guide := solver.better_end():
            guided = _reconsidered(problem, replace(problem.job, guide=guide))
            best = guided if compare_ends(guided.plan.end, best.plan.end) > 0 else best
        proven = solver.proves(best.plan)
    plan = with_reserve(problem.job, best.plan) if problem.request.purpose == "casualty" else best.plan
    if plan.actions and _ends_where_it_began(plan):
        plan, proven = problem.hold, False
    return Decision(problem, plan, proven, best.obstacles, best.held_automation)


def _meets_all_within_reach(problem: Problem, plan: Plan) -> bool:
    view, entries = plan.end.sure, problem.live.goals.tier_of.keys()
    return (
        problem.attainable & entries <= view.met
        and problem.attainable_lastingly & entries <= view.met_lastingly
    )


def _reconsidered(problem: Problem, job: Job) -> Procedure:
    """Runs the procedure again without each switch that it put on, as far as the work allows."""
    job, tried = replace(job, effort=Effort()), set[str]()
    best = _run(problem, job)
    one_run = job.effort.steps
    job.effort.most = 2 * (one_run + job.work_left)
    while job.work_left >= one_run:
        name = next((each for each in _choices(problem, best.plan) if each not in tried), None)
        if name is None:
            break
        tried.add(name)
        other = _run(problem, without := replace(job, avoided=job.avoided | {name}))
        if job.effort.steps <= job.effort.most and is_better(other.plan, best.plan):
            other.obstacles = other.obstacles | best.obstacles
            best, job = other, without
    return best


def _run(problem: Problem, job: Job) -> Procedure:
    procedure = in_time(problem, job)
    procedure.plan = starts_as_listed(suppliers_first(held_back_in_time(trimmed(procedure.plan))))
    if job.planned:
        procedure.plan = bridged(job, procedure.plan)
    return procedure


def _choices(problem: Problem, plan: Plan) -> Iterator[str]:
    """The switches that a plan puts on of its own accord.

    One operation that costs nothing leaves no doubt.
    """
    steps = [(action, purpose) for _, action, purpose, _ in plan.steps()]
    closings = [(action.component, purpose) for action, purpose in steps if action.verb == "on"]
    plain = all(action.verb != "limit" and purpose.back_after is None for action, purpose in steps)
    if not (plain and problem.is_ideal(plan.end) and len({purpose.operation for _, purpose in closings}) < 2):
        live = problem.live
        chosen = problem.start.seen.off.difference(live.circuits.machine_of, live.plant.earths)
        chosen -= plan.end.seen.off if problem.job.planned else set()  # A standby for a changeover.
        settled = (
            purpose.by_itself or (purpose.relieves and problem.is_ideal(plan.end)) for _, purpose in closings
        )
        names = [
            name for (name, _), known in zip(closings, settled, strict=True) if name in chosen and not known
        ]
        yield from sorted(names, key=_made_room_for(plan).__contains__, reverse=True)


def _made_room_for(plan: Plan) -> set[str]:
    """The switches that went on after load was shed, where that load never comes back."""
    found, shed = set[str](), False
    for _, (name, verb, _), purpose, _ in plan.steps():
        if verb == "on":
            found.update([name] if shed else [])
            shed = False
        shed = shed or (verb == "off" and purpose.back_after is not None and name in plan.end.seen.off)
    return found


def _way_back(problem: Problem) -> Decision:
    """As near to normal as still meets what is met now."""
    live, procedure = problem.live, Procedure(problem, problem.job)
    procedure.end_dangers()
    kept = procedure.plan.end.sure.met & live.goals.tier_of.keys()
    kept &= normal_line_up(live).met if problem.request.to_normal else kept
    why = f"as in the mode {live.plant.mode}" if problem.request.to_normal else "back to normal"
    procedure.plan = LiningUp(problem.job, procedure.plan, live.normally_off, kept, why).run(
        loads_apart=problem.request.to_normal
    )
    procedure.plan = bridged(problem.job, starts_as_listed(trimmed(procedure.plan, unhurried=True)))
    procedure.cut_off_the_rest()
    plan = problem.hold if _ends_where_it_began(procedure.plan) else procedure.plan
    return Decision(problem, plan, _meets_all_within_reach(problem, plan), {})


def _ends_where_it_began(plan: Plan) -> bool:
    """Such an order would be given again as soon as it was done."""
    first, last = plan.beginnings()[0].end, plan.end
    return [(x.off, x.limits, x.running) for x in first.positions] == [
        (x.off, x.limits, x.running) for x in last.positions
    ]


def with_order_in_progress(
    decision: Decision, orders: Sequence[Sequence[tuple[Action, Purpose]]]
) -> Decision:
    """What is left of an earlier order stands, unless it is unsafe, ends worse or has become partly
    needless.
    """
    new, live = decision.plan, decision.problem.live
    for plan in filter(None, map(decision.problem.hold.with_steps, orders)):
        extra = set(plan.actions) - set(new.actions)
        astray = any(verb == "on" and name in live.normally_off for name, verb, _ in extra)
        # What was to be cut off may have been repaired. Other openings may finish a changeover.
        mended = any(x in extra and why.operation.startswith(CUT_OFF) for _, x, why, _ in plan.steps())
        gain = compare_outcomes(plan.end, new.end, _NOISE)
        needless = (astray or mended) and set(new.actions) < set(plan.actions) and gain <= 0
        if decision.problem.request.purpose == "restore":
            worse = len(plan.end.seen.off ^ live.normally_off) > len(new.end.seen.off ^ live.normally_off)
        else:
            worse = not plan.end.seen.off >= decision.problem.request.points & new.end.seen.off
        if plan.actions and not needless and not worse and gain >= 0:
            return replace(decision, plan=plan)
    return decision
