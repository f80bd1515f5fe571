"""The dangers that an order leaves.

The rules' own warnings say that no switching can end a danger, which is not known of a person's order.
"""

from collections.abc import Iterator, Sequence

from lineup_advisor.rules.dead_equipment import DeadEquipment, back_feeds
from lineup_advisor.rules.earths import Earths
from lineup_advisor.rules.faults import Faults, called
from lineup_advisor.rules.interlocks import Interlocks
from lineup_advisor.rules.radiality import Radiality
from lineup_advisor.rules.ratings import Ratings
from lineup_advisor.rules.rule import Rule
from lineup_advisor.rules.shutdowns import Shutdowns, still_supplied
from lineup_advisor.simulation.observation import Observation
from lineup_advisor.simulation.switchgear.isolation import boundary, present_boundary, unsecured_ties
from lineup_models.presentation.wording import everyone


def dangers(rule: Rule, view: Observation) -> Iterator[str]:
    """What one rule finds wrong with a line-up, in sentences."""
    plant, in_order = rule.plant, rule.live.precedence.in_order
    if not rule.danger(view) and not isinstance(rule, Earths):
        return
    match rule:
        case Faults():
            for zone in (each for each in view.zones if each.feeders):
                yield f"Nothing parts {called(view, zone.fault)} from {everyone(zone.feeders)}."
        case DeadEquipment():
            for link, live, dead in back_feeds(view):
                yield f"{live} feeds back into {dead} through {link}."
        case Ratings():
            for each in view.overloads:
                excess = plant.amount(each.shortfall, each.resource)
                yield f"The load on {everyone(each.limits)} is {excess} too high."
        case Shutdowns():
            yield f"Still supplied during an emergency shutdown: {everyone(in_order(still_supplied(view)))}."
        case Interlocks() if broken := list(filter(view.excess, plant.interlocks)):
            for interlock in broken:
                yield f"More than {interlock.at_most} of {everyone(interlock.of)} are on."
        case Radiality():
            for loop in view.loops:
                yield f"A radial network is meshed through {everyone(loop)}."
        case _:
            yield from rule.warnings(view)


def gaps(view: Observation, work: Sequence[str]) -> Iterator[str]:
    """Why it is not safe to start `work` on some components. A wider isolation than Lineup's own will do."""
    own, in_order, kind = boundary(view, work), view.live.precedence.in_order, view.live.circuits.kind
    closed = in_order(own.points - view.off)
    if "disconnector" in map(kind, closed):
        # The gap of a breaker does not stand in for a disconnector's.
        view = view.but(off=frozenset(x for x in view.off if kind(x) != "breaker" or x in own.points))
    present = [present_boundary(view, name) for name in work] if closed else []
    # No other source need reach a battery for it to be live.
    feeding = (
        x for x in view.running.intersection(work) if not view.conducting.isdisjoint(view.live.links_at[x])
    )
    if own.unisolated:
        yield f"No switch parts the work from {everyone(in_order(own.unisolated))}. Do not start work."
    elif (closed and any(feeding)) or any(
        x.unisolated or x.check_valves or unsecured_ties(view, x.points - own.points) for x in present
    ):
        yield f"The isolation of {everyone(work)} is not complete at {everyone(closed)}. Do not start work."
