"""Bring a set on line: its breaker open, its supplies, start it, synchronise and close."""

from lineup_advisor.operations.operation import Stuck
from lineup_advisor.operations.plan import Purpose
from lineup_advisor.operations.start_equipment import StartEquipment
from lineup_advisor.rules.machines import OutgoingBreakers
from lineup_advisor.rules.rule import Objection
from lineup_advisor.simulation.actions import Action, off, on
from lineup_models.presentation.wording import everyone


class BringOnLine(StartEquipment):
    order = 10

    def applies(self, action: Action) -> bool:
        name = action.component
        return action.verb == "on" and (name in self.live.sets or name in self.circuits.machine_of)

    def carry_out(self, action: Action) -> None:
        name = self.circuits.machine_of.get(action.component, action.component)
        purpose = self.job.purpose._replace(operation=f"Bring {name} on line")
        outgoing = self.circuits.outgoing[name]
        breakers = [each for each in outgoing if each == action.component or each in self.job.route]
        if not self.plan.end.has(on(name)):
            closed = list(filter(self.is_on, outgoing))
            breakers = breakers or closed or self._own_choice(name)
            self._ready_the_board(name, closed, breakers)
            for breaker in closed:
                reason = f"{name} starts with its breaker open"
                self.move(off(breaker), Purpose(purpose.operation, reason, may_be_done=True, by_itself=True))
            self.line_up(name, purpose.operation)
            self.step(on(name), self._for_its_board(purpose, breakers[0]) if breakers else purpose)
        for breaker in breakers:
            self.step(on(breaker), purpose)

    def _own_choice(self, name: str) -> list[str]:
        """A set that is itself a priority is not started only to run off load."""
        job, outgoing = self.job, self.circuits.outgoing[name]
        if not outgoing or name not in job.wanted:
            return []
        usable = [
            x
            for x in outgoing
            if x not in job.avoided and job.reach.useless.isdisjoint(self.circuits.onward(x))
        ]
        if not usable:
            rule = next(rule for rule in self.plan.end.rules if isinstance(rule, OutgoingBreakers))
            raise Stuck(
                Objection(
                    rule,
                    f"run {name} off load, since it has nothing to feed by {everyone(outgoing)}",
                    outgoing,
                )
            )
        return usable[:1]

    def _for_its_board(self, purpose: Purpose, breaker: str) -> Purpose:
        board = everyone(self.circuits.fed_by(breaker))
        return purpose._replace(reason=f"will supply {board}; {purpose.reason}", names_what_it_feeds=False)

    def _ready_the_board(self, name: str, closed: list[str], breakers: list[str]) -> None:
        """What the closing would have to wait for comes before the start, while no engine is running."""
        start = [*map(off, closed), *map(on, self.supplies(name)), on(name)]
        for breaker in breakers[:1]:
            partners = [off(each) for each in self.job.displaced(self.plan.end.seen, breaker)]
            self.prepare(*start, *partners, on(breaker))
