"""Take a set off line: others take its load, its breaker opens, and it stops."""

from collections.abc import Sequence

from lineup_advisor.operations.operation import Operation
from lineup_advisor.operations.plan import Purpose
from lineup_advisor.simulation.actions import Action, off
from lineup_models.presentation.wording import everyone


class TakeOffLine(Operation):
    order = 10

    def applies(self, action: Action) -> bool:
        name = action.component
        return action.verb == "off" and (name in self.live.sets or self._stops_its_set([name]))

    def _stops_its_set(self, breakers: Sequence[str]) -> bool:
        """Whether the set powers its own auxiliaries through these breakers, and has no others to run on."""
        name = self.circuits.machine_of.get(breakers[0]) if breakers else None
        view = self.plan.end.seen  # At an instant: a ride-through that ends meanwhile is not their doing.
        return (
            name in view.running and name not in view.changed(view.off.union(breakers), view.limits).running
        )

    def carry_out(self, action: Action) -> None:
        name = self.circuits.machine_of.get(action.component, action.component)
        purpose = self.job.purpose._replace(operation=f"Take {name} off line", may_be_done=False)
        breakers = self.circuits.outgoing[name]
        if self._stops_its_set(breakers):
            self.step(off(name), purpose)
        for breaker in breakers:
            self.step(off(breaker), purpose._replace(reason=f"takes the load off {name}", back_after=None))
        self.step(off(name), purpose)

    def take_off(self, sets: Sequence[str], reason: str) -> None:
        """Several at once: room is made for the loss of all, and every breaker opens before any set stops."""
        purpose = Purpose(f"Take {everyone(sets)} off line", reason)
        breakers = [each for name in sets for each in self.circuits.outgoing[name] if self.is_on(each)]
        if breakers:
            self.prepare(*map(off, breakers), purpose=purpose)
        for name in (*breakers, *sets):
            self.step(off(name), purpose)
