"""An earth or a bleed moves only in planned work, goes on only within an isolation, and keeps that intact."""

from collections.abc import Iterator, Set

from lineup_advisor.rules.rule import Move, Objection, Rule
from lineup_advisor.simulation.observation import Observation
from lineup_advisor.simulation.switchgear.isolation import boundary, present_boundary, unsecured_ties
from lineup_models.presentation.wording import everyone


class Earths(Rule):
    order = 15
    cause = "isolation"
    in_figures = "live_only"

    def applies(self) -> bool:
        return bool(self.plant.earths)

    def _applied(self, view: Observation) -> list[str]:
        return [name for name in self.plant.earths if name not in view.off]

    def kept_off(self) -> Set[str]:
        staying = [
            name
            for name in self._applied(self.start)
            if not self.occasion.planned or name in self.start.locked
        ]
        return frozenset().union(
            *(present_boundary(self.start, self.plant.earths[x]).points for x in staying)
        )

    def objection(self, move: Move) -> Objection | None:
        name, view = move.name, move.before
        if name in self.plant.earths and not self.occasion.planned:
            return Objection(self, f"move {name}, which only planned work may do", (name,))
        if name in self.plant.earths and move.closes and (closed := self._still_on(view, name)):
            harm = f"put {name} on while {self.plant.earths[name]} is not isolated at {everyone(closed)}"
            return Objection(self, harm, (name, *closed))
        for earth in self._applied(view) if move.closes else ():
            if name in present_boundary(view, self.plant.earths[earth]).points:
                return Objection(
                    self, f"undo the isolation of {self.plant.earths[earth]} while {earth} is on", (earth,)
                )
        return None

    def _still_on(self, view: Observation, earth: str) -> tuple[str, ...]:
        """The points that must go off first. A wider isolation will do, unless it is the weaker."""
        place, kind = self.plant.earths[earth], self.live.circuits.kind
        electrical = self.plant.elements[earth].earths is not None  # An earth does not wait for valves.
        present = present_boundary(view, place, electrical=electrical)
        own = boundary(view, [place]).points
        closed = {x for x in own - view.off if not (electrical and kind(x) == "valve")}
        weaker = "disconnector" in map(kind, closed) and "breaker" in map(kind, present.points)
        weaker = weaker or bool(unsecured_ties(view, present.points - own - self.occasion.points))
        unsound = present.unisolated or (closed and (weaker or present.check_valves))
        return self.live.precedence.in_order(closed or present.unisolated) if unsound else ()

    def checks(self, move: Move) -> Iterator[str]:
        if move.opens and move.name in self.plant.earths:
            place = self.plant.earths[move.name]
            yield f"First check that the work on {place} is handed back: everyone clear, and the tags off."
        if move.closes and self.plant.components[move.name].switch and move.name in self.plant.earths:
            place = self.plant.earths[move.name]
            if self.plant.elements[move.name].earths:
                yield f"Prove {place} dead first. Lock and tag {move.name} once it is closed."
            else:
                yield f"Prove that the flow from {place} stops. Lock and tag {move.name} open."

    def warnings(self, end: Observation) -> Iterator[str]:
        for name in self._applied(end):
            if sources := present_boundary(end, self.plant.earths[name]).unisolated:
                joined = everyone(self.live.precedence.in_order(sources))
                yield f"{name} is on, but {self.plant.earths[name]} is not isolated from {joined}."
