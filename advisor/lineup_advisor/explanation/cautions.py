"""The warnings of an advice that belong to no rule: assumptions, and reports that do not add up."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from lineup_advisor.lazy import remembered
from lineup_advisor.operations.operation import Stuck
from lineup_advisor.operations.plan import Plan
from lineup_advisor.planning.problem import Problem
from lineup_advisor.rules.synchronising import sources_of
from lineup_advisor.simulation.facts import PlantFacts
from lineup_advisor.simulation.islands import islands
from lineup_advisor.simulation.isolation import Boundary
from lineup_advisor.simulation.observation import Observation, normal_line_up
from lineup_advisor.simulation.reach import Reach
from lineup_advisor.simulation.service import with_no_outlet
from lineup_advisor.simulation.state import LivePlant
from lineup_models.documents.telemetry import PlantState
from lineup_models.presentation.wording import duration, everyone

_NEARLY_FULL = 0.9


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


def on_line_up(end: Observation) -> Iterator[str]:
    live, plant = end.live, end.live.plant
    for name in live.precedence.in_order(live.last_resorts - end.off):
        if name not in live.links or name in end.conducting:
            yield f"{plant.title(name)} is a last resort: redundancy is reduced for as long as it is on."
    outlets = {
        name: [x.link for arcs in live.network.outputs[name].values() for x in arcs]
        for name in live.sets & end.running
    }
    if idle := live.precedence.in_order(name for name in outlets if end.conducting.isdisjoint(outlets[name])):
        yield f"Left running off load, to be stopped when convenient: {everyone(idle)}."
    for name, (board, _) in islands(end).items():
        yield f"{name} carries {board} with no mains in parallel: see that it holds voltage and frequency."
    failed = (
        x
        for x, name in live.circuits.machine_of.items()
        if name in end.broken and x not in end.off | end.broken
    )
    if breakers := live.precedence.in_order(
        x for x in failed if end.running.isdisjoint(live.network.ends(x))
    ):
        yield f"Open before the dead board is made live, for their sets have failed: {everyone(breakers)}."
    if pumps := live.precedence.in_order(with_no_outlet(end) - with_no_outlet(_normal(live))):
        yield (
            f"Left running with nothing to take the flow, so stop unless it recirculates: {everyone(pumps)}."
        )
    for name, resource in sorted(end.riding):
        if name in live.goals.tier_of or (name, resource) in _normal(live).riding:
            continue
        left = duration(live.ride_through[name, resource] - end.ridden.get((name, resource), 0.0))
        yield f"{plant.title(name)} is left without {resource}, and will stop within {left}."
    if machines := live.precedence.in_order(live.machines & _running_out(end)):
        yield f"Shut down in good order before borrowed time runs out: {everyone(machines)}."
    yield from _on_lost_zones(end)


def _running_out(end: Observation) -> frozenset[str]:
    """The engines and driven loads that will stop by themselves. Their auxiliaries are left out."""
    live = end.live
    going = end.running - end.unborrowed.running
    return going & live.sets.union(live.goals.tier_of, (name for name, _ in live.ride_through))


def _on_lost_zones(end: Observation) -> Iterator[str]:
    """A failed switch is taken not to conduct, but one in a lost room may still be live on its far side."""
    live = end.live
    for zone, members in live.plant.zones.items() if end.broken else ():
        for name in members if len(members) > 1 and end.broken.issuperset(members) else ():
            link = live.plant.links.get(name)
            if link and link.resource in live.topology.electrical and link.start in end.running:
                yield f"{link.start} is still live into {zone}, at {name}. Have it disconnected upstream."


@remembered
def _normal(live: PlantFacts) -> Observation:
    return normal_line_up(live)


def on_stores(end: Observation) -> Iterator[str]:
    """A battery that is left off, or without its charger, costs no priority until the next casualty."""
    live, normal = end.live, _normal(end.live)
    for name in live.precedence.in_order(live.stores & end.running):
        links, boards = live.links_at[name], live.circuits.fed_by(name)
        if end.conducting.isdisjoint(links) and not normal.conducting.isdisjoint(links):
            yield f"{name} is left disconnected, so it backs nothing up."
        elif not (normal.unborrowed.running - end.unborrowed.running).isdisjoint(boards):
            yield f"{name} is left with nothing to charge it."


def on_margins(plan: Plan, reach: Reach) -> Iterator[str]:
    """No priority asks for a spare set, but nobody should be left at the limit unawares."""
    end, live = plan.end.seen, plan.end.seen.live
    spares = live.sets & reach.lasting & end.off - live.emergency_sets - live.last_resorts
    said = set[str]()
    for spare in live.precedence.in_order(spares) if plan.actions and not end.overloaded else ():
        boards = end.running.intersection(live.circuits.fed_by(spare))
        beside = {
            x
            for board in boards
            for sent in live.circuits.sent_by(spare)
            if sent in live.network.inputs[board]
            for x in sources_of(end, board, sent)
        }
        full = [
            x
            for x in live.precedence.in_order(beside & live.sets - said)
            if end.loading.get(x, 0) > _NEARLY_FULL
        ]
        if full:
            said.update(full)
            shares = everyone(f"{name} ({end.loading[name]:.0%})" for name in full)
            yield f"Nearly fully loaded after the steps: {shares}. Consider starting {spare}."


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
    live, end, harms = now.live, plan.end.seen, dict[str, str]()
    acting = {action.component for _, action, purpose, _ in plan.steps() if purpose.by_itself}
    for stuck in held:
        if stuck.switch and stuck.objection and stuck.switch not in acting:
            harms.setdefault(stuck.switch, stuck.objection.harm)
    barred = now.broken.union(now.health.inhibited, *(zone.toward_fault for zone in now.zones)) - end.running
    for name in live.precedence.in_order(live.automatic & live.normally_off & now.off - barred):
        standby = live.network.ends(name)[0] not in barred
        # Oil or water does no harm to an engine that has merely failed.
        idle = (
            now.broken - now.health.faults.keys()
            if live.topology.electrical.isdisjoint(live.circuits.sent_by(name))
            else frozenset()
        )
        if standby and (
            dead := live.precedence.in_order((barred - idle).intersection(live.circuits.fed_by(name)))
        ):
            harms[name] = f"feed {everyone(dead)}, which must stay dead"
    harms |= _on_going_back(plan)
    for name, harm in harms.items():
        yield (
            f"{name} is automatic, and going on as things stand would {harm}."
            " Hold it in manual unless a step asks for it."
        )


def _on_going_back(plan: Plan) -> dict[str, str]:
    """A transfer switch may return to its normal supply once the steps have made that live again."""
    end, harms = plan.end.seen, {}
    live = end.live
    for name in live.precedence.in_order(
        live.automatic & live.links & end.off - live.normally_off - end.broken
    ):
        if live.network.ends(name)[0] in end.running and not end.overloaded:
            partners = {x for each in live.interlocks_of.get(name, ()) for x in each.of}
            back = end.but(off=end.off.union(partners) - {name})
            if partners and back.overloaded:
                harms[name] = f"overload {everyone(back.overloads[0].limits)}"
    return harms


@remembered
def on_converters(live: PlantFacts) -> list[str]:
    return [
        f"The load on {name} is not counted against the ratings of its {resource} supply: give it 'draws', or"
        " state one unit for both resources."
        for name, resource in live.loads.unaccounted()
    ]
