"""A switch moves only while its own `on_when` or `off_when` is true."""

from collections.abc import Iterator

from lineup_advisor.rules.rule import Move, Objection, Rule, Unheeded
from lineup_advisor.simulation.observation import Observation
from lineup_models.plant.expression import AtLeast, Expression, Healthy, Name, Switched


def is_true(part: Expression, view: Observation, depth: int = 0) -> bool:
    """A cycle of helpers holds nothing up."""
    definitions = view.live.plant.definitions
    if isinstance(part, Switched):
        return (part.component in view.off) == (part.to == "off")
    if isinstance(part, Healthy):
        return part.component not in view.broken
    if isinstance(part, Name):
        if part.name not in definitions or part.name in view.live.goals.order:
            return part.name in view.true_names
        return depth < len(definitions) and is_true(definitions[part.name], view, depth + 1)
    if isinstance(part, AtLeast):
        return sum(is_true(term, view, depth) for term in part.terms) >= part.count
    return not is_true(part.term, view, depth)


class SiteConditions(Rule):
    order = 35
    cause = "interlock"
    in_figures = Unheeded("the switches' on_when and off_when")

    def applies(self) -> bool:
        return bool(self.plant.conditions)

    def _stated(self, move: Move) -> str | None:
        component = self.plant.components[move.name]
        return component.on_when if move.closes else component.off_when if move.opens else None

    def objection(self, move: Move) -> Objection | None:
        condition = self.plant.conditions.get((move.name, move.action.verb))
        if condition is None or is_true(condition, move.before):
            return None
        harm = f"put {move.name} {move.action.verb} without its condition ({self._stated(move)})"
        return Objection(self, harm, (move.name,))

    def checks(self, move: Move) -> Iterator[str]:
        if (stated := self._stated(move)) and stated != "true":
            yield f"The site's condition for this is: {stated}."
