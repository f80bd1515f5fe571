"""A plan as steps for an operator: what to move, and why."""

from collections.abc import Iterator, Set

from lineup_advisor.explanation.step_checks import (
    on_a_leak,
    on_an_isolation,
    on_deadlines,
    on_failed_supplies,
    on_failed_switches,
    on_running_out,
)
from lineup_advisor.operations.plan import Plan, Purpose
from lineup_advisor.planning.problem import Request
from lineup_advisor.rules.rule import Move
from lineup_advisor.rules.synchronising import joins_supplies
from lineup_advisor.simulation.actions import Action
from lineup_advisor.simulation.facts import PlantFacts
from lineup_models.documents.advice import Step
from lineup_models.presentation.wording import everyone

_DEVICES = {
    "breaker": ("Close", "Open", "breaker "),
    "load_break": ("Close", "Open", "switch "),
    "disconnector": ("Close", "Open", "disconnector "),
    "fuse": ("Fit", "Pull", "fuse "),
    "valve": ("Open", "Close", "valve "),
    "starter": ("Start", "Stop", ""),
}
"""The verbs for on and off, and the noun."""
_MOST_NAMED = 8
_DONE = {
    "Close": "closed",
    "Open": "open",
    "Fit": "fitted",
    "Pull": "pulled",
    "Start": "running",
    "Stop": "stopped",
}


def verb_and_noun(live: PlantFacts, action: Action) -> tuple[str, str]:
    """What one does to the switch, and what one calls it."""
    component = live.plant.components[action.component]
    on, off, noun = _DEVICES[component.switch or ""]
    if action.component in live.plant.earths:
        noun = "bleed " if component.switch == "valve" else "earth switch "
    return on if action.verb == "on" else off, noun


def missed_first(live: PlantFacts, names: Set[str]) -> list[str]:
    """Those of some elements that an operator would miss, the most important first."""
    equipment = live.precedence.in_order(live.equipment & names)
    return sorted(equipment, key=lambda name: (name not in live.goals.tier_of, live.precedence.serves[name]))


class Steps:
    """Each step's title and reason come from its operation, and its checks from the rules."""

    def __init__(self, plan: Plan, request: Request | None = None) -> None:
        self._live, self._plant, self._rules = plan.end.seen.live, plan.end.seen.live.plant, plan.end.rules
        self._steps = list(plan.steps())
        self._last = {action.control: index for index, action in enumerate(plan.actions)}
        self._extra_checks = [
            *on_a_leak(plan),
            *on_running_out(plan),
            *on_deadlines(plan),
            *on_failed_supplies(plan),
            *on_failed_switches(plan),
            *(on_an_isolation(plan, request) if request else ()),
        ]
        self._last_start = {
            name: index
            for index, (before, action, _, after) in enumerate(self._steps)
            for name in Move(before.seen, action, after.seen).started
        }

    def __iter__(self) -> Iterator[Step]:
        live = self._live
        for index, (before, action, purpose, after) in enumerate(self._steps):
            moves = [Move(x, action, y) for x, y in zip(before.positions, after.positions, strict=True)]
            move = moves[0]
            stopped = set().union(*(each.stopped for each in moves)) - ({move.name} - live.consumers)
            stops = missed_first(live, stopped)
            back = [name for name in stops if self._last_start.get(name, -1) > index]
            yield Step(
                component=move.name,
                to="off" if move.opens else "on",
                text=purpose.as_worded.text if purpose.as_worded else self._text(moves, purpose),
                reason=self._reason(move, purpose),
                operation=purpose.operation,
                temporary=self._last[action.control] > index,
                starts=live.precedence.in_order(move.started),
                interrupts=tuple(back),
                sheds=tuple(name for name in stops if name not in back),
                checks=purpose.as_worded.checks
                if purpose.as_worded
                else tuple(self._checks(index, move, purpose)),
                seconds=live.seconds(action) if live.timed else None,
                limit=action.amount,
            )

    def _text(self, moves: list[Move], purpose: Purpose) -> str:
        move = moves[0]
        (name, _, amount), title = move.action, self._plant.title(move.name)
        if amount is not None:
            if name not in move.after.limits:
                return f"Lift the limit on {title}"
            return f"Limit {title} to {self._plant.amount(amount, self._live.loads.gauge[name])}"
        verb, noun = verb_and_noun(self._live, move.action)
        synchronises = any(map(self._synchronises, moves))
        if purpose.by_itself:
            return f"Check that {noun}{title} is {'synchronised and ' * synchronises}{_DONE[verb]}"
        if synchronises:
            return f"Synchronise and close {noun}{title}"
        if purpose.may_be_done or any(each.before.has(move.action) for each in moves):
            return f"{verb}, or check {_DONE[verb]}, {noun}{title}"
        return f"{verb} {noun}{title}"

    def _synchronises(self, move: Move) -> bool:
        resource = (
            joins_supplies(move) if self._live.circuits.kind(move.name) in ("breaker", "load_break") else None
        )
        return resource is not None and resource not in self._live.topology.direct

    def _reason(self, move: Move, purpose: Purpose) -> str:
        live, link = self._live, self._plant.links.get(move.name)
        loads = missed_first(live, move.started - {move.name})
        if not move.closes and not purpose.as_worded:
            return f"{purpose.reason} and brings back {everyone(loads)}" if loads else purpose.reason
        if not purpose.names_what_it_feeds:
            return purpose.reason
        fed = [end for end in (link.end, link.start) if end in move.started] if link else []
        if link and fed:
            sender = link.start if fed[0] == link.end else link.end
            origins = live.topology.origins([sender], link.resource, move.before.conducting)
            origin = everyone(live.precedence.in_order(origins)) if 0 < len(origins) <= 2 else sender
            if self._plant.elements[fed[0]].joint:  # Its name means nothing to an operator.
                fed = [x for x in live.precedence.in_order(move.started) if not self._plant.elements[x].joint]
            return f"feeds {everyone(loads or fed[:1])} from {origin}" if fed else purpose.reason
        if loads:
            return f"brings back {everyone(loads)}"
        if relieved := missed_first(live, move.after.lasting - move.before.lasting - move.started):
            return f"takes {everyone(relieved, _MOST_NAMED)} off borrowed time"
        return purpose.reason

    def _checks(self, index: int, move: Move, purpose: Purpose) -> Iterator[str]:
        name = move.name
        operated = self._plant.components[name].operated if move.action.verb != "limit" else None
        if purpose.by_itself:
            if (
                index == 0
                or not self._steps[index - 1][2].by_itself
                or self._steps[index - 1][2].operation != purpose.operation
            ):
                yield "This should happen by itself. If it has not, do it by hand."
        elif operated == "automatic" and move.opens and name not in self._live.normally_off:
            yield f"{name} is automatic: put it in manual first."
        if operated == "local":
            yield f"{name} is worked locally: send someone to it."
        machine = self._live.circuits.machine_of.get(name)
        if move.opens and machine and name in move.before.conducting and not move.stopped:
            yield f"Unload {machine} first."
        for rule in self._rules:
            yield from rule.checks(move)
        yield from (text for at, text in self._extra_checks if at == index)
