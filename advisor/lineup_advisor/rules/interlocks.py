"""No more switches of an interlock are on than it allows."""

from collections.abc import Iterator

from lineup_advisor.encoding.positions import Positions
from lineup_advisor.lazy import remembered
from lineup_advisor.rules.rule import Move, Objection, Rule
from lineup_advisor.simulation.facts import PlantFacts
from lineup_advisor.simulation.observation import Observation
from lineup_models.plant.model import Interlock
from lineup_models.presentation.wording import everyone


@remembered
def _broken_normally(live: PlantFacts) -> list[Interlock]:
    return [each for each in live.plant.interlocks if len(set(each.of) - live.normally_off) > each.at_most]


def broken_interlocks(view: Observation) -> list[Interlock]:
    """Those with more switches on than they allow."""
    live = view.live
    touched = (
        each for name in sorted(live.normally_off - view.off) for each in live.interlocks_of.get(name, ())
    )
    return list(filter(view.excess, dict.fromkeys((*_broken_normally(live), *touched))))


class Interlocks(Rule):
    order = 30
    cause = "interlock"
    in_figures = "honoured"

    def applies(self) -> bool:
        return bool(self.plant.interlocks)

    def objection(self, move: Move) -> Objection | None:
        for interlock in filter(move.after.excess, self.live.interlocks_of.get(move.name, ())):
            if move.closes:
                return Objection(self, f"break the interlock on {everyone(interlock.of)}", interlock.of)
        return None

    def danger(self, view: Observation) -> float:
        return sum(map(view.excess, broken_interlocks(view)))

    def constrain(self, model: Positions) -> None:
        for interlock in self.plant.interlocks:
            most = interlock.at_most + model.floor.excess(interlock)
            model.programme.require(((model.on[name], 1) for name in interlock.of), most=most)

    def warnings(self, end: Observation) -> Iterator[str]:
        for interlock in broken_interlocks(end):
            yield f"The interlock on {everyone(interlock.of)} stays broken."
