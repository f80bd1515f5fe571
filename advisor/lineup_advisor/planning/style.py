"""What makes one of two equally good plans the better to carry out."""

from typing import NamedTuple

from lineup_advisor.planning.plan import Plan, Stage, cost
from lineup_advisor.simulation.actions import Action


class Style(NamedTuple):
    """Less is better. Each part is a sum over the steps."""

    worsening: float = 0
    """The steps that worsen an overload."""
    fault_time: float = 0
    top_tier_wait: float = 0
    """The weight of the top tier that is missing, times the time for which it is."""
    automatic_wait: float = 0
    """The steps by hand that come before an automatic one, which waits for nobody."""
    premature: float = 0
    ties: float = 0
    danger_time: float = 0
    other_wait: float = 0
    idle_time: float = 0
    """For the elements that are stopped and are to run, and those that ride through."""
    isolation_distance: float = 0

    def plus(self, other: "Style") -> "Style":
        return Style(*(round(one + two, 6) for one, two in zip(self, other, strict=True)))


def style(plan: Plan) -> Style:
    total, start = Style(), plan.beginnings()[0].end
    for before, action, after in plan.steps():
        total = total.plus(step_style(before, action, after, start, plan.end))
    return total


def step_style(before: Stage, action: Action, after: Stage, start: Stage, end: Stage) -> Style:
    """`start` and `end` are those of the whole plan."""
    live, name, view = before.seen.live, action.component, before.seen
    time = cost(live, action)
    top, *others = live.goals.score(end.sure.met - before.sure.met) or (0.0,)
    link = live.plant.links.get(name)
    zones = (zone for zone in start.seen.zones if name in zone.toward_fault and name in end.seen.fence)
    return Style(
        worsening=worsens_overload(before, action, after),
        fault_time=time * any(zone.feeders for zone in view.zones),
        top_tier_wait=time * top,
        automatic_wait=name not in live.automatic and not live.automatic.isdisjoint(view.off ^ end.seen.off),
        premature=is_premature(action, after, end),
        ties=action.verb == "on" and link is not None and link.two_way,
        danger_time=time * (start.danger > end.danger and _is_dangerous(before, start)),
        other_wait=time * sum(weight * 0.01**tier for tier, weight in enumerate(others)),
        idle_time=time * (len(view.riding) + len(end.seen.running & start.seen.running - view.running)),
        isolation_distance=sum(len(zone.path(name)) for zone in zones),
    )


def _is_dangerous(stage: Stage, start: Stage) -> bool:
    """By a rule that was broken from the start."""
    return any(
        rule.danger(stage.seen)
        for rule, danger in zip(stage.rules, start.danger, strict=True)
        if danger and rule.urgent
    )


def is_premature(action: Action, after: Stage, end: Stage) -> bool:
    """Whether it starts an element that has no supply yet, or connects one that does not run yet."""
    link = end.seen.live.plant.links.get(action.component)
    senders = {link.start, link.end} if link and link.two_way else {link.start if link else action.component}
    return (
        action.verb == "on"
        and senders.isdisjoint(after.seen.running)
        and not senders.isdisjoint(end.seen.running)
    )


def worsens_overload(before: Stage, action: Action, after: Stage) -> bool:
    """Only an opening can, for the rules let no step start a load into an overload."""
    view = before.seen
    in_use = view.running.issuperset(view.live.network.ends(action.component))
    return action.verb == "off" and in_use and after.seen.overloaded and after.seen.shortfall > view.shortfall
