"""What every operation has in common: how it takes a step, and how it calls on the others."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from importlib import import_module
from pathlib import Path
from pkgutil import iter_modules
from typing import ClassVar

from lineup_advisor.operations.job import Job
from lineup_advisor.operations.plan import Plan, Purpose
from lineup_advisor.rules.rule import Objection, Rule
from lineup_advisor.rules.stage import Refusal
from lineup_advisor.simulation.actions import Action, on
from lineup_advisor.simulation.service import tiers_served


class Stuck(Exception):
    """The operation cannot be carried out from here. The plan that it began with stands."""

    def __init__(self, objection: Objection | None = None, harmed: Sequence[str] = ()) -> None:
        self.objection = objection
        self.harmed = tuple(harmed)
        """What it would have stopped for the sake of a lower tier."""
        self.switch: str | None = None
        """Where on its route it got stuck."""


class Operation:
    """One standard operation, as it is carried out at the end of a plan.

    It is asked for in two ways: to move a switch (`applies`, `carry_out`), or to clear the way for another
    operation's step that a rule objects to (`clears`, `clear`).
    """

    order: ClassVar[int] = 50
    """Of those that apply to a move, the earliest is taken."""
    clears: ClassVar[tuple[type[Rule], ...]] = ()
    ahead: ClassVar[tuple[type[Rule], ...]] = ()
    """Of those, the rules that it clears before the waiting operation takes its first step."""

    def __init__(self, job: Job, plan: Plan) -> None:
        self.job, self.plan = job, plan
        self.live, self.plant, self.circuits = job.live, job.live.plant, job.live.circuits

    def applies(self, action: Action) -> bool:
        return False

    def carry_out(self, action: Action) -> None:
        """Takes the operation's steps, of which the action is one."""
        raise NotImplementedError

    def clear(self, refusal: Refusal, actions: Sequence[Action]) -> None:
        """Takes steps that end an objection to the last of some actions, which are yet to be taken."""
        raise NotImplementedError

    def is_on(self, name: str) -> bool:
        """Whether it is on, or may be."""
        return any(name not in view.off for view in self.plan.end.positions)

    def move(self, action: Action, purpose: Purpose | None = None) -> None:
        """Has a switch moved by whichever operation applies."""
        self.plan = moved(replace(self.job, purpose=purpose) if purpose else self.job, self.plan, action)

    def step(self, action: Action, purpose: Purpose) -> None:
        """Takes one step, after whatever operations it has to wait for."""
        job, name = self.job, action.component
        if self.plan.end.has(action):
            return
        closes = action.verb == "on"
        by_itself = (
            purpose.by_itself and not job.planned and name in self.live.automatic and action.verb != "limit"
        )
        lost = (
            self._finds_a_lost_supply(name)
            if by_itself and closes
            else name not in self.plan.end.seen.conducting
        )
        by_itself = by_itself and lost
        barred = (name in job.begun and action.verb != "limit") or (closes and name in job.avoided)
        if barred or (job.unaided and not by_itself):
            raise Stuck
        self.prepare(action, purpose=purpose)
        if self.plan.end.has(action):  # A changeover takes the step itself.
            return
        if action.verb == "off" and (harmed := self._harmed_by(action)):
            raise Stuck(harmed=harmed)
        longer = self.plan.then(action, purpose._replace(by_itself=by_itself))
        assert isinstance(longer, Plan)
        self.plan = longer

    def _finds_a_lost_supply(self, name: str) -> bool:
        """Whether an automatic switch has cause to go on: something that it feeds is without supply.

        A board that is live for now gives it none, but a header's falling pressure does.
        """
        view, electrical, sent = (
            self.plan.end.seen,
            self.live.topology.electrical,
            self.circuits.sent_by(name),
        )
        supplied = view.lasting if electrical.isdisjoint(sent) else view.running
        riding = {each for each, resource in view.riding if resource in sent}
        lost = self.job.unaided or not (supplied - riding).issuperset(self.circuits.fed_by(name))
        return lost and self.job.acts_by_itself(view, name)

    def prepare(self, *actions: Action, purpose: Purpose | None = None) -> None:
        """Clears each objection to the last action, as it would be once the others are taken."""
        *first, action = actions
        rules = [rule for rule in self.plan.end.rules if type(rule) in _cleared_ahead()] if first else None
        job = replace(self.job, purpose=purpose or self.job.purpose)
        job = replace(job, begun=job.begun.union(each.component for each in actions if each.verb != "limit"))
        while not self.plan.end.after(*first).has(action):
            job.effort.steps += 1
            if job.effort.steps > job.effort.most:
                raise Stuck
            refusal = self.plan.end.after(*first).refusal(action, rules)
            if refusal is None:
                return
            kind = next((each for each in _catalogue() if type(refusal.objection.rule) in each.clears), None)
            clearing = kind(job, self.plan) if kind else None
            try:
                if clearing:
                    clearing.clear(refusal, actions)
            except Stuck as stuck:
                stuck.objection = stuck.objection or refusal.objection
                raise
            if not clearing or clearing.plan is self.plan or len(clearing.plan.actions) > self._most_steps:
                raise Stuck(refusal.objection)
            self.plan = clearing.plan

    @property
    def _most_steps(self) -> int:
        """An order this long is going round in circles."""
        return 20 + 4 * len(self.live.switches)

    def _harmed_by(self, action: Action) -> tuple[str, ...]:
        """What a step stops, or leaves on borrowed time, though it serves an earlier tier than the job's."""
        before, after, job = self.plan.end.sure, self.plan.end.after(action).sure, self.job
        if (
            job.tier <= 0
            or not job.harmless
            or not before.running.issuperset(self.live.network.ends(action.component))
        ):
            return ()
        hit = self.live.equipment & ((before.running - after.running) | (before.lasting - after.lasting))
        if any(name == action.component for name, _ in before.riding):
            hit -= {action.component}  # It is about to stop in any case.
        served = tiers_served(before, job.reach.attainable) if hit else {}
        return self.live.precedence.in_order(
            name for name in hit if served.get(name, job.last_tier) < job.tier
        )


def moved(job: Job, plan: Plan, action: Action) -> Plan:
    """The plan once a switch has been moved by the operation that applies to it."""
    if plan.end.has(action):
        return plan
    operation = next(each for kind in _catalogue() if (each := kind(job, plan)).applies(action))
    operation.carry_out(action)
    return operation.plan


def followed(job: Job, plan: Plan, route: Sequence[str]) -> Plan:
    """The plan once a route's switches are on: disconnectors first, and then from the source to the load."""
    job, links, kind = (
        replace(job, route=job.route.union(route)),
        job.live.plant.links,
        job.live.circuits.kind,
    )

    machine_of = job.live.circuits.machine_of

    def turn(name: str) -> int:
        # The operation that starts some equipment opens its inlets, so those are done by the time
        # they come up.
        inlet = name in links and links[name].end in route and kind(links[name].end) == "starter"
        return 0 if kind(name) == "disconnector" else 2 if inlet and not links[name].two_way else 1

    for name in sorted(route, key=turn):
        senders = job.live.network.ends(name)[: 1 + links[name].two_way] if name in links else ()
        if (
            senders
            and turn(name)
            and not plan.end.has(on(name))
            and plan.end.seen.running.isdisjoint(senders)
            and name not in machine_of
        ):
            break  # Something on the way has been held back, so the route no longer holds.
        try:
            plan = moved(job, plan, on(name))
        except Stuck as stuck:
            stuck.switch = name
            raise
    return plan


@cache
def _catalogue() -> tuple[type[Operation], ...]:
    """Each module here that defines an `Operation` is found by itself."""
    for module in iter_modules([str(Path(__file__).parent)]):
        import_module(f"{__package__}.{module.name}")
    found = Operation.__subclasses__()
    for kind in found:
        found += kind.__subclasses__()
    return tuple(sorted(found, key=lambda kind: (kind.order, kind.__name__)))


@cache
def _cleared_ahead() -> frozenset[type[Rule]]:
    return frozenset(rule for kind in _catalogue() for rule in kind.ahead)
