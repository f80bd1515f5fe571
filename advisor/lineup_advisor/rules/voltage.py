"""No step takes a voltage or a current beyond its limit in the AC power flow.

A limit that is broken already, now or in the normal line-up, may not get worse. A flow that does not
converge is unsafe.
"""

from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING, Any

from lineup_advisor.lazy import remembered
from lineup_advisor.rules.rule import Move, Objection, Rule, Unheeded
from lineup_advisor.simulation.facts import PlantFacts
from lineup_advisor.simulation.observation import Observation
from lineup_models.documents.advice import PowerFlow
from lineup_models.plant.circuit import can_solve, has_circuit

if TYPE_CHECKING:
    from lineup_advisor.simulation.ac.power_flow import Solution, Violation
    from lineup_advisor.simulation.radial.voltage_relief import Grid, Relief


@remembered
def _has_circuit(live: PlantFacts) -> bool:
    return has_circuit(live.plant)


@remembered
def _grid(live: PlantFacts) -> "Grid":
    from lineup_advisor.simulation.radial.voltage_relief import Grid

    return Grid(live)


class UncheckedVoltage(Rule):
    order = 121
    in_figures = Unheeded("voltage and current limits")

    def applies(self) -> bool:
        return _has_circuit(self.live) and not can_solve()

    def warnings(self, end: Observation) -> Iterator[str]:
        yield (
            "Voltages were not checked: the plant has electrical data, but the extra 'grid' is not installed."
        )


class Voltage(Rule):
    order = 120
    cause = "voltage"
    in_doubt = True
    in_figures = Unheeded("voltage and current limits")

    def applies(self) -> bool:
        return _has_circuit(self.live) and can_solve()

    @cached_property
    def relief(self) -> "Relief":
        """The power flows of the line-ups, and the ways to bring one within its limits."""
        from lineup_advisor.simulation.radial.voltage_relief import Relief

        return Relief(_grid(self.live), self.start)

    def objection(self, move: Move) -> Objection | None:
        relief = self.relief
        if move.action.verb != "limit" and move.after.conducting == move.before.conducting:
            return None
        if not relief.excess(move.after):
            return None
        before, after = relief.solved(move.before), relief.solved(move.after)
        if not before.converged:
            return self._breach(move.after) if move.closes else None
        worse = not after.converged or set(after.worse_than(before)) & set(relief.broken(after))
        return self._breach(move.after) if worse else None

    def _breach(self, view: Observation) -> Objection | None:
        solution = self.relief.solved(view)
        if not solution.converged:
            return Objection(self, "collapse the voltage: the power flow has no solution", ())
        broken = self.relief.broken(solution)
        if not broken:
            return None
        return Objection(
            self, f"take {self._told(broken[0], solution)}", tuple(each.component for each in broken)
        )

    def _told(self, violation: "Violation", solution: "Solution") -> str:
        name = violation.component
        if violation.kind == "overload":
            return f"{name} to {solution.loading[name]:.1%} of its rating"
        return f"{name} to {solution.voltages[name]:.3f} pu"

    def danger(self, view: Observation) -> float:
        return self.relief.excess(view)

    def warnings(self, end: Observation) -> Iterator[str]:
        solution = self.relief.solved(end)
        if not solution.converged:
            yield (
                "The power flow has no solution after the steps, and no safe switching was found that"
                " gives one."
            )
        elif solution.violations:
            worst = max(solution.violations, key=lambda each: each.excess)
            why = (
                "no safe switching was found that ends it"
                if self.danger(end)
                else "it is no worse than before"
            )
            yield f"A limit stays broken: the line-up takes {self._told(worst, solution)}, and {why}."

    def figures(self, end: Observation) -> dict[str, Any]:
        solution = self.relief.solved(end)
        voltages, loading = solution.voltages, solution.loading
        if not voltages:
            return {}
        lowest, highest = (
            min(voltages, key=voltages.__getitem__),
            max(loading, key=loading.__getitem__, default=None),
        )
        flow = PowerFlow(
            lowest_voltage=round(voltages[lowest], 5),
            lowest_voltage_at=lowest,
            highest_loading=round(loading[highest], 5) if highest else None,
            highest_loading_at=highest,
        )
        return {"power_flow": flow}
