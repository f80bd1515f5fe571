"""The sets that normally run in parallel with the mains, and are left as an island."""

from lineup_advisor.lazy import remembered
from lineup_advisor.simulation.facts import PlantFacts
from lineup_advisor.simulation.observation import Observation, normal_line_up
from lineup_advisor.simulation.supply import Inlet


def islands(view: Observation) -> dict[str, Inlet]:
    """The sets that carry load without their usual mains, each with its board."""
    live, usual = view.live, _beside_the_mains(view.live)
    return {
        name: board
        for name, board in usual.items()
        if name in view.running
        and not view.conducting.isdisjoint(live.circuits.outgoing[name])
        and not _has_mains(view, board)
    }


@remembered
def _beside_the_mains(live: PlantFacts) -> dict[str, Inlet]:
    normal, links = normal_line_up(live), live.plant.links
    boards = {
        name: (live.circuits.fed_by(breaker)[0], links[breaker].resource)
        for breaker, name in live.circuits.machine_of.items()
        if breaker in normal.conducting
    }
    return {name: board for name, board in boards.items() if _has_mains(normal, board)}


def _has_mains(view: Observation, board: Inlet) -> bool:
    live = view.live
    origins = live.topology.origins([board[0]], board[1], view.conducting, through="transformers")
    return any(map(live.is_mains, origins))
