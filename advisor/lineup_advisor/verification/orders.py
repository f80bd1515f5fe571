"""The verdict on a whole order, and the way back that goes with a saved one."""

from collections.abc import Iterable, Iterator, Sequence

from lineup_advisor.advisor import Advisor
from lineup_advisor.explanation import aftermath, cautions, timing
from lineup_advisor.rules.rule import Occasion
from lineup_advisor.rules.stage import Stage
from lineup_advisor.rules.trips import Trips
from lineup_advisor.simulation.state import LivePlant
from lineup_advisor.verification.dangers import dangers, gaps
from lineup_advisor.verification.steps import judged
from lineup_models.documents.advice import Advice, Step
from lineup_models.documents.orders import Order, Verification, VerifiedStep
from lineup_models.documents.telemetry import PlantState, Report
from lineup_models.presentation.order_file import order_text, situation
from lineup_models.presentation.wording import everyone


def verify(advisor: Advisor, state: PlantState, order: Order, to_mode: str | None = None) -> Verification:
    """Judges each step of the `order` as planned work, from the `state` and as if all before it were taken.

    `to_mode` is the mode that the order changes the plant to, if it does.
    """
    start = situation(advisor.live.plant, state, to_mode)
    if to_mode is not None:
        advisor, state = advisor.on_the_way(state, to_mode)
    live, first = advisor.live, Stage.first(advisor.views(state), Occasion(planned=True))
    stage, steps, dropped = first, list[VerifiedStep](), set[str]()
    for instruction in order.steps:
        met = stage.seen.met
        step, stage = judged(stage, instruction, state.unknown - first.seen.broken)
        steps.append(step)
        dropped |= met - stage.seen.met

    back = None
    if order.way_back:
        taken = (Step(component=x.component, to=x.to, limit=x.limit, text=x.text, reason="") for x in steps)
        back = verify(advisor, _afterwards(live, state, taken, order.way_back.repaired), order.way_back)
    end, entries = stage.seen, live.goals.tier_of
    left = [text for rule in stage.rules for view in stage.positions for text in dangers(rule, view)]
    exposed = [text for view in stage.positions if order.isolates for text in gaps(view, order.isolates)]
    left += exposed
    unchecked = state.position_unknown.difference(step.component for step in steps if step.limit is None)
    return Verification(
        plant=live.plant.name,
        safe=all(step.ok for step in steps) and not (left or any(stage.danger)) and (not back or back.safe),
        isolated=not exposed if order.isolates else None,
        steps=tuple(steps),
        judged_from=start,
        notes=order.notes,
        met=tuple(entry for entry in entries if entry in end.met),
        lost=tuple(entry for entry in entries if entry not in end.met),
        dropped=tuple(entry for entry in entries if entry in dropped),
        off_normal={
            name: "unknown" if name in unchecked else end.position(name).verb
            for name in live.precedence.in_order((end.off ^ live.normally_off) | unchecked)
        },
        limits=dict(end.limits),
        borrowed=timing.borrowed(end),
        dangers=tuple(dict.fromkeys(left)),
        warnings=tuple(_warnings(live, state, order, start, first, stage)),
        way_back=back,
    )


def saved_order(advisor: Advisor, state: PlantState, advice: Advice, to_mode: str | None = None) -> str:
    """The text of the file for the `advice` that was given for a `state`, and for `to_mode` if it was.

    Its way back counts on the repair of what has failed or, after an isolation, of what was worked on.
    """
    live, broken = advisor.live, state.failed | state.faulted
    repaired = sorted(broken.intersection(advice.isolating) if advice.isolating else broken)
    back = None
    if advice.purpose != "restore":
        back = advisor.advise(_afterwards(live, state, advice.steps, repaired), restore=True)
    return order_text(live.plant, advice, situation(live.plant, state, to_mode), back, repaired)


def _afterwards(
    live: LivePlant, state: PlantState, steps: Iterable[Step], repaired: Sequence[str]
) -> PlantState:
    return live.after(state, steps).updated(live.plant, dict.fromkeys(repaired, Report(health="ok")))


def _warnings(
    live: LivePlant, state: PlantState, order: Order, start: str, first: Stage, end: Stage
) -> Iterator[str]:
    if order.written_for not in (None, start):
        yield f"The order was written for another state: {order.written_for}."
    yield from order.warnings
    if order.repaired:
        yield f"Taken as repaired: {everyone(order.repaired)}."
    if unknown := live.precedence.in_order(state.unknown - first.seen.broken):
        yield f"Taken to work, though of unknown health: {everyone(unknown)}."
    if automatic := live.precedence.in_order(live.automatic):
        yield f"Taken to move only where a step says so, though automatic: {everyone(automatic)}."
    yield from cautions.on_reports(live, state, first.seen)
    yield from (text for rule in end.rules if isinstance(rule, Trips) for text in rule.warnings(end.seen))
    yield from aftermath.on_line_up(end.seen)
    yield from () if order.isolates else aftermath.on_stores(end.seen)
    yield from cautions.on_converters(live)
