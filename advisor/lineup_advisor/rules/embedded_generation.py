"""No embedded generator stays joined to a fault.

Its loss-of-mains protection keeps it from holding the fault up meanwhile, so no step has to wait for it.
"""

from collections.abc import Iterator

from lineup_advisor.lazy import remembered
from lineup_advisor.rules.rule import Rule, Unheeded
from lineup_advisor.simulation.facts import PlantFacts
from lineup_advisor.simulation.observation import Observation
from lineup_advisor.simulation.topology import FaultZone
from lineup_models.plant.circuit import embedded_generators


@remembered
def _generators(live: PlantFacts) -> frozenset[str]:
    return embedded_generators(live.plant)


def joined_to_faults(view: Observation) -> list[tuple[FaultZone, str]]:
    """Each embedded generator that closed switches join to a fault, after that fault's zone."""
    generators = _generators(view.live)
    return [(zone, name) for zone in view.zones for name in sorted(generators & zone.toward_fault.keys())]


class EmbeddedGeneration(Rule):
    order = 85
    in_figures = Unheeded("taking embedded generators off a fault", lambda rule: bool(_generators(rule.live)))

    def applies(self) -> bool:
        return bool(self.start.health.faults and _generators(self.live))

    def danger(self, view: Observation) -> float:
        return len(joined_to_faults(view))

    def warnings(self, end: Observation) -> Iterator[str]:
        for zone, name in joined_to_faults(end):
            yield (
                f"The generator {name} stays joined to the fault on {zone.fault}. Disconnect it by"
                " other means."
            )
