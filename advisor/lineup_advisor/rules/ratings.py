"""No step that starts a load leaves an overload, no opening makes one, and the steps end without one."""

from collections.abc import Iterator, Set
from dataclasses import replace

from lineup_advisor.rules.rule import Move, Objection, Rule
from lineup_advisor.simulation.flows.ratings import Overload
from lineup_advisor.simulation.observation import Observation
from lineup_models.presentation.wording import everyone

_ROUNDING = 1 + 1e-9


class Ratings(Rule):
    """Its solver rows are the load model's own, in `simulation.flows.rows`."""

    order = 75
    cause = "rating"
    in_doubt = True
    in_figures = "honoured"

    def applies(self) -> bool:
        return self.live.loads.rated

    def objection(self, move: Move) -> Objection | None:
        # An overload that is only supposed must not hold up the standby that is to prevent it.
        supposed = move.before.shortfall if move.before.doubted else 0.0
        overloads = _adds_load(move) and move.after.shortfall > supposed and not self._is_bearable(move)
        return self.overloading(move.after) if overloads or _takes_needed_supply(move) else None

    def _is_bearable(self, move: Move) -> bool:
        """Low pressure holds up no automatic switch, no load that it does not concern, and no first pump."""
        resources = {overload.resource for overload in move.after.overloads}
        if not resources <= self.live.topology.piped:
            return False
        return (
            move.name in self.live.automatic
            or all(_lack(move.after, {x}) <= _lack(move.before, {x}) * _ROUNDING for x in resources)
            or second_pump(move.after, move.name) is not None
            or (resources <= self.live.ridden_out and resources <= self.live.circuits.sent_by(move.name))
        )

    def overloading(self, view: Observation, shortfall: float | None = None) -> Objection:
        """The objection to a step that leads to this overloaded line-up, or would leave that shortfall."""
        first = replace(view.overloads[0], shortfall=shortfall) if shortfall else view.overloads[0]
        limits = tuple(name for overload in view.overloads for name in overload.limits)
        in_case = " should what is in doubt not work" if view.doubted and not self.occasion.points else ""
        return Objection(self, f"overload {self._by(first)}{in_case}", limits)

    def _by(self, overload: Overload) -> str:
        return f"{everyone(overload.limits)} by {self.plant.amount(overload.shortfall, overload.resource)}"

    def danger(self, view: Observation) -> float:
        return view.shortfall

    def warnings(self, end: Observation) -> Iterator[str]:
        for overload in end.overloads:
            yield f"The overload of {self._by(overload)} remains: no safe switching was found that ends it."
        for overload in () if end.overloads else self.start.overloads:
            yield f"Overloaded now: {self._by(overload)}."


def _adds_load(move: Move) -> bool:
    """Whether the step starts a load or raises a limit."""
    if move.action.verb == "limit":
        return move.after.shares.get(move.name, 1.0) > move.before.shares.get(move.name, 1.0)
    return not move.after.live.loads.names.isdisjoint(move.started)


def _takes_needed_supply(move: Move) -> bool:
    before, after = move.before, move.after
    if not move.opens or not before.running.issuperset(before.live.network.ends(move.name)):
        return False
    if not before.live.network.outputs[before.live.network.ends(move.name)[-1]] and move.stopped:
        return False  # It only sheds a load.
    # Another medium has some inertia, which carries it through a changeover.
    quick = before.live.topology.electrical.union(before.live.topology.spreads(move.name))
    return _lack(after, quick) > _lack(before, quick) * _ROUNDING


def _lack(view: Observation, resources: Set[str]) -> float:
    return sum(overload.shortfall for overload in view.overloads if overload.resource in resources)


def second_pump(view: Observation, first: str) -> str | None:
    """The idle machine whose start alone would end the overload that the start of the `first` has left."""
    live = view.live
    if first not in live.left_to_sag or not view.overloaded:
        return None
    idle = live.left_to_sag & view.off - view.broken - view.locked - view.doubted - live.last_resorts
    alike = (name for name in idle if live.network.outputs[name].keys() == live.network.outputs[first].keys())
    for name in sorted(live.precedence.in_order(alike), key=live.normally_off.__contains__):
        both = view.but(off=view.off - {name})
        if both.running > view.running and not both.overloaded:
            return name
    return None
