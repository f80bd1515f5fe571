"""The advice document, from a verified decision."""

from collections.abc import Iterator, Sequence

from lineup_advisor.explanation import aftermath, cautions, timing
from lineup_advisor.explanation.losses import Losses
from lineup_advisor.explanation.steps import Steps
from lineup_advisor.operations.plan import Plan
from lineup_advisor.planning.fewest import Decision
from lineup_advisor.simulation.actions import on
from lineup_advisor.simulation.observation import Observation
from lineup_advisor.simulation.state import LivePlant
from lineup_models.documents.advice import Advice, Loss, Policy
from lineup_models.documents.telemetry import PlantState
from lineup_models.presentation.wording import everyone


def document(
    live: LivePlant,
    policy: Policy,
    goal: str | None,
    state: PlantState,
    now: Observation,
    decision: Decision,
    warnings: Sequence[str],
    left_out: str,
) -> Advice:
    """`warnings` come from the policy or the planned work. `left_out` is as `Losses` takes it."""
    problem, plan = decision.problem, decision.plan
    plant, end, in_order = live.plant, plan.end.seen, live.precedence.in_order
    steps, request = tuple(Steps(plan, problem.request)), problem.request
    entries = live.goals.tier_of
    met = tuple(entry for entry in entries if entry in end.met)
    losses = Losses(decision, left_out)
    why_lost = {entry: losses.why(entry) for entry in entries if entry not in end.met}
    if goal and goal not in end.met:
        warnings = [*warnings, f"The goal {goal} cannot be met: {losses.why(goal).text}."]
    relied_on = in_order(state.unknown - now.broken - problem.unknown - plan.end.doubted)
    running = now.running | (state.seen_running - now.broken)
    met_now = live.goals.met(running, now.broken)
    expected = (live.normally_running | (state.running or frozenset()) | state.moved) & plant.elements.keys()
    stopped = expected - plant.earths.keys() - running - (now.off - now.halted) - state.failed - state.faulted
    unchecked = state.position_unknown.difference(action.component for action in plan.actions)
    achieves = bool(met) or not why_lost or goal in end.met
    return Advice(
        status="no_configuration" if not achieves else "reconfigure" if steps else "hold",
        met=met,
        lost=tuple(why_lost),
        switching_vector={name: "off" if name in end.off else "on" for name in plant.switches},
        steps=steps,
        plant=plant.name,
        policy=policy,
        proven_best=decision.best_outcome and _is_shortest(plan),
        best_outcome=decision.best_outcome,
        mode=plant.mode,
        met_now=tuple(entry for entry in entries if entry in met_now),
        stopped=in_order(name for name in stopped if not plant.elements[name].joint),
        why_lost=why_lost,
        relies_on_unknown=relied_on,
        assumed=tuple(name for name in plant.components if name not in state.reported),
        warnings=tuple(dict.fromkeys(_warnings(live, state, now, decision, warnings, why_lost, relied_on))),
        safe=not any(plan.end.danger) and not (request.boundary and request.boundary.unisolated),
        purpose=request.purpose,
        isolating=request.work,
        isolation_points=in_order(request.points),
        earths=tuple(name for name in plant.earths if name not in end.off),
        suspect=in_order(now.suspect),
        off_normal=in_order((end.off ^ live.normally_off) | unchecked),
        standbys_lost=_standbys_lost(decision),
        limits={name: amount for name, amount in end.limits.items() if name in end.running},
        borrowed={name: left for name, left in timing.borrowed(end).items() if name in entries},
        borrowed_now={name: left for name, left in timing.borrowed(now).items() if name in entries},
        seconds=plan.seconds if live.timed else None,
        back_in=timing.back_in(plan) if live.timed else {},
        **{key: value for rule in problem.rules for key, value in rule.figures(end).items()},
    )


def _is_shortest(plan: Plan) -> bool:
    """True only where that is plain: no step, or one that no switch could beat."""
    live = plan.end.seen.live
    if len(plan.actions) != 1:
        return not plan.actions
    return all(plan.seconds <= live.seconds(on(name)) for name in live.switches)


def _warnings(
    live: LivePlant,
    state: PlantState,
    now: Observation,
    decision: Decision,
    others: Sequence[str],
    why_lost: dict[str, Loss],
    relied_on: Sequence[str],
) -> Iterator[str]:
    """The most pressing first."""
    problem, plan = decision.problem, decision.plan
    late = timing.too_late(now, plan)
    if late:
        yield late
    given_up = [entry for entry in why_lost if entry in now.met]
    if problem.request.boundary and given_up:
        yield f"This isolation loses {everyone(given_up)}."
    if problem.request.boundary:
        yield from cautions.on_isolation(now, plan, problem.request.boundary)
    yield from others
    if problem.request.purpose == "casualty":
        yield from cautions.on_automation(now, plan, decision.held_automation)
    elif problem.request.purpose == "restore":
        yield from cautions.on_handing_back(now, plan, problem.job.reach)
    yield from cautions.on_reports(live, state, now)
    for rule in problem.rules:
        yield from (text for view in plan.end.positions for text in rule.warnings(view))
    yield from aftermath.on_line_up(plan.end.seen)
    yield from aftermath.on_margins(plan.end.seen, problem.job.reach) if plan.actions else ()
    if relied_on:
        yield f"This advice relies on {everyone(relied_on)}, whose health is unknown."
    yield from cautions.on_converters(now.live)


def _standbys_lost(decision: Decision) -> tuple[str, ...]:
    """A standby is an element that is normally off and sends something."""
    problem, end = decision.problem, decision.plan.end.seen
    live = problem.live
    standbys = {name for name in live.normally_off if live.network.outputs.get(name)}
    startable = problem.seen.ceiling - problem.request.points.union(problem.request.work)
    return live.precedence.in_order(name for name in standbys if name not in end.off or name not in startable)
