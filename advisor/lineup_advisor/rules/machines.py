"""A machine starts with all its supplies and with its breaker open, and stops only by its own starter."""

from collections.abc import Iterator

from lineup_advisor.encoding.positions import Positions
from lineup_advisor.rules.rule import Move, Objection, Rule, Unheeded
from lineup_advisor.simulation.actions import off
from lineup_models.presentation.wording import duration, everyone


class Machines(Rule):
    order = 70
    cause = "no_start"
    in_figures = Unheeded(
        "what a machine needs before it can start",
        lambda rule: any(rule.live.network.needs[name] for name in rule.live.machines),
    )

    def applies(self) -> bool:
        return bool(self.live.machines)

    def objection(self, move: Move) -> Objection | None:
        if run_out := self._run_out(move):
            return Objection(self, f"take longer than {everyone(run_out)} can ride through", run_out)
        after = move.after
        # The last set may lose its own auxiliaries as it is taken off line.
        own = {self.live.circuits.machine_of.get(move.name, "")} if move.opens else set()
        starved = self.live.precedence.in_order(self.live.machines - after.off - after.running - own)
        if not starved:
            return None
        strict = self.live.supply_without(frozenset())
        lacking = {
            x: strict.unsupplied(x, after.running, after.blocked, starting=x == move.name) for x in starved
        }
        harm = f"leave {everyone(starved)} without {everyone(lacking[starved[0]]) or 'supply'}"
        drop_out = move.name not in starved and all(self._drops_out(*each) for each in lacking.items())
        return Objection(self, harm, starved, harmless=drop_out)

    def _drops_out(self, name: str, lacking: list[str]) -> bool:
        """A motor that loses its power comes to no harm: its contactor opens."""
        return name not in self.live.sets and not self.live.topology.electrical.isdisjoint(lacking)

    def _run_out(self, move: Move) -> tuple[str, ...]:
        """The machines that stop by themselves during the step, though there was time to stop them."""
        live, before = self.live, move.before

        def can_be_stopped(name: str) -> bool:
            lacking = (inlet for inlet in before.riding if inlet[0] == name)
            left = min(map(before.ride_left, lacking), default=0.0)
            switches = {name, *live.circuits.outgoing[name]} - before.off
            return left >= sum(live.seconds(off(each)) for each in switches)

        stopped = live.machines & (before.running - move.ran) if live.borrows else ()
        return live.precedence.in_order(filter(can_be_stopped, stopped))

    def constrain(self, model: Positions) -> None:
        for name in self.live.precedence.in_order(self.live.machines):
            model.programme.needs_one_of(model.on[name], [model.running(name)])

    def checks(self, move: Move) -> Iterator[str]:
        if not move.closes or move.name not in self.live.machines:
            return
        if move.name in move.before.halted:
            yield f"{move.name} stopped by itself: check that it is fit to start."
        for name, resource in sorted(move.after.riding):
            if name == move.name:
                left = move.after.ride_left((name, resource))
                yield f"It starts without {resource}, which must be back within {duration(left)}."


class OutgoingBreakers(Rule):
    order = 65
    in_figures = "order_only"

    def applies(self) -> bool:
        return bool(self.live.circuits.machine_of)

    def objection(self, move: Move) -> Objection | None:
        if not move.closes:
            return None
        circuits, name = self.live.circuits, move.name
        if closed := tuple(each for each in circuits.outgoing.get(name, ()) if each not in move.before.off):
            return Objection(self, f"start {name} with its breaker {everyone(closed)} closed", closed)
        machine = circuits.machine_of.get(name)
        if machine and machine not in move.ran:
            return Objection(self, f"close {name} before {machine} runs", (name, machine))
        return None
