"""Switch a circuit out: its breakers from the load towards the source, and then its disconnectors."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import ClassVar

from lineup_advisor.operations.operation import Operation, Stuck, moved
from lineup_advisor.operations.plan import Purpose
from lineup_advisor.rules.duties import Duties, fault_currents
from lineup_advisor.rules.rule import Rule
from lineup_advisor.rules.stage import Refusal
from lineup_advisor.simulation.actions import Action, off, on
from lineup_advisor.simulation.goals import Score
from lineup_advisor.simulation.observation import Observation
from lineup_advisor.simulation.switchgear.disconnectors import (
    bay_breakers,
    carries_current,
    unloading_breakers,
)


class SwitchOut(Operation):
    order = 90
    clears: ClassVar[tuple[type[Rule], ...]] = (Duties,)

    def applies(self, action: Action) -> bool:
        return action.verb == "off"

    def carry_out(self, action: Action) -> None:
        """Equipment that stands still is stopped too, or it would run against the valve when its power
        returns.
        """
        name = action.component
        for equipment in self.circuits.shut_in(name, self.plan.end.seen.off):
            if equipment in self.job.reach.free and equipment not in self.job.begun:
                self.move(off(equipment), Purpose(f"Stop {equipment}", f"it must not run with {name} shut"))
        if self.circuits.kind(name) == "disconnector" and name not in self.plant.earths:
            for breaker in self.own_breakers(self.plan.end.seen, name):
                reason = f"the breaker opens before the disconnector {name}"
                self.move(off(breaker), Purpose(self.job.purpose.operation, reason, back_after=0))
        self.step(action, self.job.purpose)

    def own_breakers(self, view: Observation, disconnector: str) -> list[str]:
        """The breakers beside it, which open first even where all is dead.

        A selector with a partner needs none.
        """
        if any(other not in view.off for other, _ in self.circuits.selections(disconnector)):
            return []
        usable = self.job.reach.free.difference(view.off, view.health.faults, self.job.begun)
        return self.load_side_first(usable.intersection(bay_breakers(view, disconnector)))

    def load_side_first(self, names: Iterable[str]) -> list[str]:
        depth = self.live.precedence.depth
        return sorted(self.live.precedence.in_order(names), key=lambda name: -depth[name])

    def breakers_for(self, view: Observation, disconnector: str) -> list[str]:
        """The breakers to open so that a disconnector carries no current, at the least cost to the
        priorities.
        """
        own = self.own_breakers(view, disconnector) if disconnector not in view.off else []
        if not carries_current(view.but(off=view.off.union(own)), disconnector):
            return own

        def kept(breakers: list[str]) -> tuple[Score, int]:
            after = self.plan.end.after(*map(off, breakers))
            return after.score, len(after.seen.running)

        options = [
            self.load_side_first(each)
            for each in unloading_breakers(view, disconnector)
            if self.job.begun.isdisjoint(each)
            and not carries_current(view.but(off=view.off.union(each)), disconnector)
        ]
        if not options:
            raise Stuck
        return max(options, key=kept)

    def clear(self, refusal: Refusal, actions: Sequence[Action]) -> None:
        move, title = refusal.move, self.job.purpose.operation
        for _, way in fault_currents(move.before, move.name) if move.opens else ():
            usable = (each for each in way if each in self.job.reach.free and each not in move.before.broken)
            breaker = next(
                (each for each in usable if self.circuits.kind(each) in ("breaker", "starter")), None
            )
            if breaker is None:
                raise Stuck
            self.move(off(breaker), Purpose(title, f"takes the fault current off {move.name}", back_after=0))
            return
        if self.circuits.kind(move.name) != "disconnector":
            raise Stuck
        breakers = self.breakers_for(move.before, move.name)
        for breaker in breakers:
            self.move(off(breaker), Purpose(title, f"{move.name} must move with no current", back_after=0))
        if move.closes and breakers:
            job = replace(self.job, begun=self.job.begun - {move.name})
            for name in (move.name, *reversed(breakers)):
                self.plan = moved(job, self.plan, on(name))
