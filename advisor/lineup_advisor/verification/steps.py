"""The verdict on one step."""

import re
from collections.abc import Container, Iterator

from lineup_advisor.explanation.steps import missed_first
from lineup_advisor.rules import rule as rules
from lineup_advisor.rules.rule import Move
from lineup_advisor.rules.stage import Stage
from lineup_advisor.rules.synchronising import joins_supplies
from lineup_advisor.simulation.actions import Action, limit
from lineup_advisor.simulation.observation import Observation
from lineup_models.documents.orders import Instruction, Objection, VerifiedStep
from lineup_models.presentation.wording import everyone


def judged(stage: Stage, step: Instruction, unknown: frozenset[str]) -> tuple[VerifiedStep, Stage]:
    """The verdict on a step, and the line-up once it is taken. The `unknown` components may not work."""
    view, name = stage.seen, step.component
    action, live = _action(view, step), view.live
    objections = list(_own_objections(stage, step, action))
    after, checks = stage, list[str]()
    if stage.has(action):
        checks += [] if step.check_only else [f"It changes nothing: is {name} the one that is meant?"]
    else:
        after = stage.after(action)
        if step.check_only and is_move(step, live.automatic):
            checks.append(f"{name} is taken to move by itself. If it has not, move it by hand.")
        if is_move(step, live.automatic):
            raised = [objection for objection, _ in stage.refusals(action)]
            objections += (_worded(x) for x in raised if not x.harmless)
            checks += (
                f"It would {x.harm}. Better stop that by its starter first." for x in raised if x.harmless
            )
            checks += () if objections else _checks(stage, action, unknown)
        # Or the machines that it starves would be held against every later step.
        after = Stage(tuple(each.with_machines_halted() for each in after.positions), after.rules)
    pairs = list(zip(stage.positions, after.positions, strict=True))
    stops = frozenset().union(*(before.running - then.running for before, then in pairs))
    verdict = VerifiedStep(
        **step.model_dump() | {"limit": action.amount},
        ok=not objections,
        objections=tuple(dict.fromkeys(objections)),
        starts=tuple(missed_first(live, after.seen.running - view.running)),
        stops=tuple(missed_first(live, stops)),
        checks=tuple(dict.fromkeys(checks)),
    )
    return verdict, after


def is_move(step: Instruction, automatic: Container[str]) -> bool:
    """An automatic switch is checked, since it is taken to move by itself. That is a move all the same."""
    return not step.check_only or (step.component in automatic and not step.racking)


def _action(view: Observation, step: Instruction) -> Action:
    name, loads = step.component, view.live.loads
    if step.limit is None:
        return Action(name, step.to)
    most = max(loads.demand(name), view.measured.get(name, 0.0))
    least = view.least(name) if name in loads.least_share else most
    return limit(name, max(least, min(step.limit, most)))


def _own_objections(stage: Stage, step: Instruction, action: Action) -> Iterator[Objection]:
    """The mistakes that no rule looks for, since the planner cannot make them."""
    name, live = step.component, stage.seen.live
    # A limit is printed to six figures.
    if step.limit is not None and action.amount is not None and step.limit < action.amount * (1 - 1e-5):
        least = live.plant.amount(action.amount, live.loads.gauge[name])
        yield Objection(rule="limits", harm=f"limit {name} below its least, {least}", components=(name,))
    if not is_move(step, live.automatic) and not any(x.has(action) for x in stage.positions):
        harm = f"find {name} {stage.seen.position(name).verb}, since no step has put it {step.to}"
        harm = f"rack {name} while it is closed" if step.racking else harm
        yield Objection(rule="checks", harm=harm, components=(name,))


def _worded(objection: rules.Objection) -> Objection:
    rule = re.sub(r"(?<=.)(?=[A-Z])", " ", type(objection.rule).__name__).lower()
    return Objection(rule=rule, harm=objection.harm, components=objection.components)


def _checks(stage: Stage, action: Action, unknown: frozenset[str]) -> Iterator[str]:
    live = stage.seen.live
    moves = [Move(x, action, y) for x, y in zip(stage.positions, stage.after(action).positions, strict=True)]
    if live.circuits.kind(action.component) in ("breaker", "load_break"):
        joined = set(map(joins_supplies, moves)) - {None, *live.topology.direct}
        yield from ["It joins two live supplies: synchronise first."] if joined else ()
    on_load = stage.seen.conducting.intersection(live.circuits.outgoing.get(action.component, ()))
    if action.verb == "off" and on_load:
        yield f"It stops {action.component} on load: open {everyone(sorted(on_load))} first."
    # The planner too relies on what is in doubt where nothing else will do, so this refuses nothing.
    doubts = (x for x, _ in stage.doubting(unknown).refusals(action) if not x.harmless) if unknown else ()
    if doubt := next(iter(doubts), None):
        names = everyone(live.precedence.in_order(unknown))
        yield f"Make sure of {names} first: the step would {doubt.harm}."
    for rule in stage.rules:
        yield from rule.checks(moves[0])
