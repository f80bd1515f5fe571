"""Takes out of a plan what later steps have made pointless."""

from collections.abc import Hashable
from itertools import groupby, pairwise

from lineup_advisor.operations.plan import Plan, Purpose
from lineup_advisor.planning.preference import interruptions
from lineup_advisor.simulation.actions import Action
from lineup_advisor.simulation.observation import Observation
from lineup_advisor.simulation.service import relied_on
from lineup_models.presentation.wording import everyone

_MOST_STEPS = 60
"""A longer plan is left as it is, since each change means replaying it."""


def trimmed(plan: Plan, *, unhurried: bool = False) -> Plan:
    """Without the shedding that is given back and was never needed, and with each load limited once.

    If it is `unhurried`, nothing is put on before its turn, only to be put off again.
    """
    if len(plan.actions) > _MOST_STEPS:
        return plan
    plan = _without_idle_starts(plan) if plan.end.doubted else plan
    if len(plan.actions) == len({action.control for action in plan.actions}):
        return plan
    controls = list(dict.fromkeys(action.control for action in plan.actions))
    for control in (*controls, *reversed(controls)):  # A pump stays on only once what it needs does.
        while shorter := _without_a_pair(plan, control, unhurried):
            plan = shorter
    return plan


def _without_idle_starts(plan: Plan) -> Plan:
    """A standby pump is not needed once a later step has secured the supply of the one that runs."""
    live = plan.end.seen.live
    for start in [x for x in plan.actions if x.verb == "on" and x.component in live.machines - live.sets]:
        title = next((why.operation for _, action, why, _ in plan.steps() if action == start), None)
        steps = [(action, why) for _, action, why, _ in plan.steps() if why.operation != title]
        shorter = plan.beginnings()[0].with_steps(steps) if start.component in live.normally_off else None
        if shorter and shorter.end.score >= plan.end.score and shorter.end.danger <= plan.end.danger:
            spare = plan.end.seen.running - shorter.end.seen.running == {start.component}
            plan = shorter if spare and interruptions(shorter) <= interruptions(plan) else plan
    return plan


def _without_a_pair(plan: Plan, control: Hashable, unhurried: bool) -> Plan | None:
    steps = [(action, purpose) for _, action, purpose, _ in plan.steps()]
    places = [at for at, (action, _) in enumerate(steps) if action.control == control]
    for first, second in pairwise(places):
        name, verb, _ = steps[first][0]
        comes_back = name in plan.end.seen.live.machines or second != places[-1]
        shorter = _merged(steps, first, second, unhurried and verb == "on" and comes_back)
        replayed = plan.beginnings()[first].with_steps(shorter[first:]) if shorter is not None else None
        if replayed and _is_as_good(replayed, plan):
            return replayed
    return None


def held_back_in_time(plan: Plan) -> Plan:
    """No load is made live only to be shed by the next step."""
    for at, (one, two) in enumerate(pairwise(list(plan.steps()))):
        (before, closing, why, between), (_, opening, purpose, after) = one, two
        equipment = between.seen.live.equipment & between.seen.running
        shed = equipment - after.seen.running
        if (
            closing.verb == "on"
            and opening.verb == "off"
            and shed
            and shed == equipment - before.seen.running
        ):
            steps = [(action, its) for _, action, its, _ in plan.steps()]
            reason = f"holds {everyone(sorted(shed), 6)} back, since the supply cannot carry everything"
            steps[at : at + 2] = (opening, purpose._replace(reason=reason)), (closing, why)
            earlier = plan.beginnings()[at].with_steps(steps[at:]) if purpose.back_after is not None else None
            plan = earlier if earlier and _is_as_good(earlier, plan) else plan
    return plan


def opened_while_dead(first: Plan, plan: Plan) -> Plan:
    """The openings that follow `first` are brought forward to before the step that made them live."""
    for _, action, purpose, _ in list(plan.steps(first)):
        steps = [(each, its) for _, each, its, _ in plan.steps() if each != action]
        beginnings = plan.beginnings()
        ends = plan.end.seen.live.network.ends(action.component)
        dead = [at for at, each in enumerate(beginnings) if each.end.seen.running.isdisjoint(ends)]
        last = max((at for at in dead if not beginnings[at].end.has(action)), default=None)
        earlier = (
            beginnings[last].with_steps([(action, purpose), *steps[last:]]) if last is not None else None
        )
        plan = earlier if earlier and _is_as_good(earlier, plan) else plan
    return plan


def suppliers_first(plan: Plan) -> Plan:
    """Where machines start one after another to carry more load, each comes after those that supply it."""
    steps = [(action, purpose) for _, action, purpose, _ in plan.steps()]
    live, view = plan.end.seen.live, plan.end.seen
    for later in range(1, len(steps) if len(steps) <= _MOST_STEPS else 0):
        (name, verb, _), purpose = steps[later]
        if verb != "on" or not purpose.relieves or name not in live.machines - live.sets:
            continue
        first = later
        while first and _is_supplied_by(view, *steps[first - 1], name):
            first -= 1
        moved = [*steps[:first], steps[later], *steps[first:later], *steps[later + 1 :]]
        replayed = plan.beginnings()[first].with_steps(moved[first:]) if first < later else None
        if replayed and _is_as_good(replayed, plan):
            plan, steps = replayed, moved
    return plan


def starts_as_listed(plan: Plan) -> Plan:
    """Machines of one tier that start one after another do so in the order of `priorities`, as
    conveyors must.
    """
    live = plan.end.seen.live
    place = {name: at for at, name in enumerate(live.goals.tier_of)}

    def tier(step: tuple[Action, Purpose]) -> int | None:
        name, verb, _ = step[0]
        return live.goals.tier_of.get(name) if verb == "on" and name in live.machines - live.sets else None

    steps = [(action, purpose) for _, action, purpose, _ in plan.steps()]
    ordered = [
        step
        for index, run in groupby(steps, tier)
        for step in (run if index is None else sorted(run, key=lambda step: place[step[0].component]))
    ]
    replayed = plan.beginnings()[0].with_steps(ordered) if ordered != steps else None
    return replayed if replayed and _is_as_good(replayed, plan) else plan


def _is_supplied_by(view: Observation, action: Action, purpose: Purpose, supplier: str) -> bool:
    starts = action.verb == "on" and purpose.relieves and action.component in view.live.machines
    return starts and supplier in relied_on(view, {action.component})


def _merged(
    steps: list[tuple[Action, Purpose]], first: int, second: int, needless_start: bool
) -> list[tuple[Action, Purpose]] | None:
    """Two steps on one control as one, or as none."""
    (one, purpose), (other, _) = steps[first], steps[second]
    rest = [*steps[first + 1 : second], *steps[second + 1 :]]
    if one.verb == "limit":
        return [*steps[:first], (other, purpose), *rest]
    for_now = one.verb == "off" and purpose.back_after is not None
    return [*steps[:first], *rest] if for_now or needless_start else None


def _is_as_good(plan: Plan, other: Plan) -> bool:
    one, two = plan.end.seen, other.end.seen
    same = (one.off, one.running, one.limits) == (two.off, two.running, two.limits)
    return same and plan.end.danger <= other.end.danger and interruptions(plan) <= interruptions(other)
