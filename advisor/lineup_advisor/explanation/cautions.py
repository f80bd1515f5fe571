"""The warnings of an advice that belong to no rule: assumptions, and reports that do not add up."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from lineup_advisor.lazy import remembered
from lineup_advisor.operations.operation import Stuck
from lineup_advisor.operations.plan import Plan
from lineup_advisor.planning.problem import Problem
from lineup_advisor.simulation.facts import PlantFacts
from lineup_advisor.simulation.observation import Observation
from lineup_advisor.simulation.reach import Reach
from lineup_advisor.simulation.state import LivePlant
from lineup_advisor.simulation.switchgear.isolation import Boundary
from lineup_models.documents.telemetry import PlantState
from lineup_models.presentation.wording import everyone


def on_reports(live: LivePlant, state: PlantState, now: Observation) -> Iterator[str]:
    in_order = live.precedence.in_order
    if now.health.stalled:
        stalled = everyone(in_order(now.health.stalled))
        yield f"Reported stopped though on and supplied, so taken as failed: {stalled}."
    unexplained = in_order(state.seen_running - now.running - now.broken)
    if unexplained:
        yield f"Reported running with no known supply, so not relied on: {everyone(unexplained)}."
    if state.position_unknown:
        unknown = everyone(in_order(state.position_unknown))
        text = f"Position unknown, so not relied on until it is checked: {unknown}."
        as_last_known = live.observe(replace(state, position_unknown=frozenset()))
        if Problem.at_a_glance(as_last_known).is_settled():
            text += " Check and report first: if nothing has moved since the last report, no step is needed."
        yield text
    if state.running is None and state.moved - state.tripped and live.remembers:
        started = live.supply_without(frozenset()).settled(now.blocked, now.seen_running & now.running)
        assumed = in_order(now.lasting - started)
        sources = [name for name in assumed if name in live.sets] or [
            name for name in assumed if live.network.outputs[name] and name in live.equipment
        ]
        if assumed:
            yield (
                "The line-up is not the normal one, and this advice assumes that"
                f" {everyone(sources or assumed)} kept"
                " running on supplies that depend on them. Check that, and report what has stopped."
            )


def on_isolation(now: Observation, plan: Plan, boundary: Boundary) -> Iterator[str]:
    """What an isolation lacks, and the automation that must be kept from undoing it."""
    in_order = now.live.precedence.in_order
    if boundary.unisolated:
        sources = everyone(in_order(boundary.unisolated))
        yield f"The isolation is NOT complete: no switch parts it from {sources}. Do not start work."
    if boundary.check_valves:
        yield (
            f"Only a check valve or diode, {everyone(in_order(boundary.check_valves))},"
            " holds the supply back, and"
            " that is no isolation. Blank it off or disconnect it, and prove that, before work starts."
        )
    if automatic := in_order(_disturbed_automation(now, plan, boundary.points)) if plan.actions else ():
        yield (
            f"Put {everyone(automatic)} in manual before the first step,"
            " and back to automatic after the work."
        )


def _disturbed_automation(now: Observation, plan: Plan, points: frozenset[str]) -> set[str]:
    """The automatic switches that are points, are moved, or stand by for something that loses its supply."""
    live = now.live
    found = set(live.automatic & points.union(action.component for action in plan.actions))
    dead = now.running - now.running.intersection(*(after.seen.running for *_, after in plan.steps()))
    found.update(name for name in live.automatic & now.off if not dead.isdisjoint(live.circuits.fed_by(name)))
    partners = (
        each for name in found for interlock in live.interlocks_of.get(name, ()) for each in interlock.of
    )
    return found | live.automatic.intersection(partners)


def on_handing_back(now: Observation, plan: Plan, reach: Reach) -> Iterator[str]:
    live = now.live
    held = live.precedence.in_order((plan.end.seen.off ^ live.normally_off) & reach.movable)
    if held and not (now.broken or now.locked or now.suspect):
        yield (
            f"This does not reach the normal line-up: no safe way was found to put back {everyone(held)} that"
            " keeps the priorities."
        )
    if automatic := live.precedence.in_order(_disturbed_automation(now, plan, frozenset())):
        yield f"Put {everyone(automatic)} in manual before the first step."
    if live.automatic and plan.actions and plan.end.seen.off == live.normally_off:
        names = everyone(live.precedence.in_order(live.automatic))
        yield (
            f"After the last step, return to automatic whatever was put in manual, and check all of {names}."
        )


def on_automation(now: Observation, plan: Plan, held: Iterable[Stuck]) -> Iterator[str]:
    """The automatic changeovers that would do damage if they were left to act."""
    end, harms = plan.end.seen, dict[str, str]()
    acting = {action.component for _, action, purpose, _ in plan.steps() if purpose.by_itself}
    for stuck in held:
        if stuck.switch and stuck.objection and stuck.switch not in acting:
            harms.setdefault(stuck.switch, stuck.objection.harm)
    harms |= _feeding_the_dead(now, end) | _going_back(end)
    for name, harm in harms.items():
        yield (
            f"{name} is automatic, and going on as things stand would {harm}."
            " Hold it in manual unless a step asks for it."
        )


def _feeding_the_dead(now: Observation, end: Observation) -> dict[str, str]:
    live, in_order, harms = now.live, now.live.precedence.in_order, {}
    barred = now.broken.union(now.health.inhibited, *(zone.toward_fault for zone in now.zones)) - end.running
    for name in in_order(live.automatic & live.normally_off & now.off - barred):
        dead = barred.intersection(live.circuits.fed_by(name))
        if live.topology.electrical.isdisjoint(live.circuits.sent_by(name)):
            dead -= now.broken - now.health.faults.keys()  # Oil or water does a failed engine no harm.
        if dead and live.network.ends(name)[0] not in barred:
            harms[name] = f"feed {everyone(in_order(dead))}, which must stay dead"
    return harms


def _going_back(end: Observation) -> dict[str, str]:
    """A transfer switch may return to its normal supply once the steps have made that live again."""
    live, harms = end.live, {}
    transferred = live.automatic & live.interlocks_of.keys() & end.off - live.normally_off - end.broken
    for name in live.precedence.in_order(transferred):
        if live.network.ends(name)[0] in end.running and not end.overloaded:
            partners = (x for each in live.interlocks_of[name] for x in each.of)
            back = end.but(off=end.off.union(partners) - {name})
            if back.overloaded:
                harms[name] = f"overload {everyone(back.overloads[0].limits)}"
    return harms


@remembered
def on_converters(live: PlantFacts) -> list[str]:
    return [
        f"The load on {name} is not counted against the ratings of its {resource} supply: give it 'draws', or"
        " state one unit for both resources."
        for name, resource in live.loads.unaccounted()
    ]
