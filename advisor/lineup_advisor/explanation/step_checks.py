"""The checks that belong to an order as a whole, each with the index of the step that carries it."""

from collections.abc import Iterator

from lineup_advisor.operations.plan import Plan
from lineup_advisor.planning.problem import Request
from lineup_advisor.rules.rule import Move
from lineup_advisor.simulation.observation import Observation
from lineup_advisor.simulation.switchgear.circuits import BREAKERS
from lineup_models.presentation.wording import duration, everyone


def on_a_leak(plan: Plan) -> Iterator[tuple[int, str]]:
    """The pumps that feed a leak are taken to have stopped, but nothing need have tripped them."""
    for index, (before, (name, verb, _), _, _) in enumerate(plan.steps()):
        view, live = before.seen, before.seen.live
        lines = {x for zone in view.zones if zone.resource in live.topology.piped for x in zone.toward_fault}
        if verb == "off" and name in lines:
            pumps = [
                pump
                for pump in reversed(live.precedence.in_order(view.halted - view.broken - live.sets))
                if any(arc.link in lines for arcs in live.network.outputs[pump].values() for arc in arcs)
            ]
            beyond = (
                x.link
                for zone in view.zones
                for x in live.network.outputs.get(zone.fault, {}).get(zone.resource, ())
            )
            left = [x for x in beyond if x in lines - plan.end.seen.off and live.circuits.kind(x) == "valve"]
            if left:
                yield index, f"Shut {everyone(left)} too if the line beyond can drain back into the leak."
            if pumps:
                yield 0, f"Stop these first if they still run, for they feed the leak: {everyone(pumps)}."
            return


def on_an_isolation(plan: Plan, request: Request) -> Iterator[tuple[int, str]]:
    """The points that need no step are secured too: before the first earth, or else after the last point."""
    live, names = plan.end.seen.live, [action.component for action in plan.actions]
    points = [index for index, name in enumerate(names) if name in request.points]
    earths = [index for index, name in enumerate(names) if name in live.plant.earths]
    if not points and not earths:
        return
    index, when = (earths[0], "First") if earths else (points[-1], "Then")
    if off_already := live.precedence.in_order(request.points.difference(names) & plan.end.seen.off):
        yield (
            index,
            f"{when} check off, lock and tag the points that were off already: {everyone(off_already)}.",
        )
    electrical = [
        x for x in request.work if not live.topology.electrical.isdisjoint(live.topology.spreads(x))
    ]
    if electrical and not earths:
        yield index, f"Prove {everyone(electrical)} dead before work starts."


def on_running_out(plan: Plan) -> Iterator[tuple[int, str]]:
    """The machines whose ride-through ends while a step is being taken."""
    for index, (before, action, _, after) in enumerate(plan.steps()):
        view = before.seen
        riding = view.live.machines.intersection(name for name, _ in view.riding) - {action.component}
        if (
            ending := view.live.precedence.in_order(riding - Move(view, action, after.seen).ran)
            if riding
            else ()
        ):
            yield index, f"Have {everyone(ending)} stopped as well, which cannot ride through this step."


def on_deadlines(plan: Plan) -> Iterator[tuple[int, str]]:
    """How long an engine that rides through now can wait for the step that supplies it."""
    now, *later = (each.end.seen for each in plan.beginnings())
    live = now.live
    for name, resource in sorted(now.riding):
        index = next((at for at, view in enumerate(later) if (name, resource) not in view.riding), None)
        if index is not None and name in live.machines & later[index].running and live.network.outputs[name]:
            yield (
                index,
                f"{name} can run for only {duration(live.ride_through[name, resource])} without {resource}.",
            )


def on_failed_supplies(plan: Plan) -> Iterator[tuple[int, str]]:
    """A new supply may run back into the failed pump or tank beside it, unless that has a check valve."""
    circuits = plan.end.seen.live.circuits
    for failed, valve, header in _open_outlets(plan.end.seen):
        for index, (before, (name, verb, _), _, after) in enumerate(plan.steps()):
            beside = name in circuits.pipes and header in circuits.fed_by(name)
            if verb == "on" and (beside or header in after.seen.running - before.seen.running):
                yield index, f"Shut {valve} first, unless {failed} has a check valve."
                break


def _open_outlets(view: Observation) -> Iterator[tuple[str, str, str]]:
    """Each failed pump or tank that is open to its header, with its valve and that header."""
    live = view.live
    for name in live.precedence.in_order(view.broken & live.plant.elements.keys()):
        outputs = live.network.outputs[name]
        supplies = live.plant.elements[name].source or name in live.circuits.pipes
        for arc in (x for each in outputs if supplies and each in live.topology.piped for x in outputs[each]):
            *run, header = live.circuits.onward(arc.link)
            links = [x for x in run if x in live.links]
            valves = [x for x in links if live.circuits.kind(x) == "valve"]
            if valves and not any(x in view.off or live.plant.links[x].non_return for x in links):
                yield name, valves[0], header


def on_failed_switches(plan: Plan) -> Iterator[tuple[int, str]]:
    """A switch that has failed is taken not to conduct, but nobody makes it live on that trust."""
    live, end = plan.end.seen.live, plan.end.seen
    failed = [
        x
        for x in live.precedence.in_order(end.broken & live.links - end.off)
        if live.circuits.kind(x) in BREAKERS
    ]
    for name in failed:
        for index, (before, _, _, after) in enumerate(plan.steps()):
            if not (after.seen.running - before.seen.running).isdisjoint(live.network.ends(name)):
                yield (
                    index,
                    f"This makes one side of {name} live, which has failed: first check it open,"
                    " or rack it out.",
                )
                break
