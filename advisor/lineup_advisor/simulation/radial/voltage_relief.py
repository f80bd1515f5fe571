"""Ways to bring a power flow back within its limits: load transfers, and then the least shedding."""

from collections.abc import Hashable, Iterator, Sequence, Set
from typing import TypeVar

from lineup_advisor.simulation import borrowed_time
from lineup_advisor.simulation.ac.power_flow import TOLERANCE, PowerFlow, Solution, Violation
from lineup_advisor.simulation.actions import Action, limit, off
from lineup_advisor.simulation.facts import PlantFacts
from lineup_advisor.simulation.goals import Score
from lineup_advisor.simulation.observation import Observation, normal_line_up
from lineup_advisor.simulation.radial.exchange import transfers
from lineup_advisor.simulation.radial.feeders import Feeders
from lineup_advisor.simulation.reach import Reach
from lineup_models.plant.circuit import Circuit, data_of, embedded_generators

_COLLAPSE = 1e3
"""The excess of a flow that does not converge. Each running element adds 1, so that shedding is progress."""
_OPEN_POINTS = 7
_CUTS = 7
_BEAM = 3
_WORK = 1_200_000
"""No more transfers are looked for once the power flows solved, times the size of the plant, pass this."""

_Item = TypeVar("_Item")


class Grid:
    """A plant's power flow, and how far its normal line-up is beyond each limit."""

    def __init__(self, live: PlantFacts) -> None:
        plant = live.plant
        self.flow, self.resources = PowerFlow(plant), sorted(Circuit(plant).resources)
        self.radial = next((each for each in self.resources if each in plant.radial), None)
        self.generation = {
            name: data_of(plant.elements[name]).generation_kw or 0.0 for name in embedded_generators(plant)
        }
        self._leaving = {
            name for name in live.loads.draws if live.network.outputs[name].keys().isdisjoint(self.resources)
        }
        normal = normal_line_up(live)
        self.normal = self.flow.solve(normal.running, normal.blocked, self.demands(normal))

    def demands(self, view: Observation) -> dict[str, float]:
        """What is drawn where that is not the stated demand."""
        names = (view.measured.keys() | view.shares.keys() | self._leaving) & view.running
        drawn = [view.flows.demands.get(resource, {}) for resource in self.resources] if names else []
        return {name: amounts[name] for amounts in drawn for name in names if name in amounts}


class Relief:
    """For the plans from one state."""

    def __init__(self, grid: Grid, start: Observation) -> None:
        self._grid = grid
        self._solutions: dict[Hashable, Solution] = {}
        self._allowed: dict[tuple[str, str], float] = {}
        for name, kind, excess in (*grid.normal.violations, *self.solved(start).violations):
            self._allowed[name, kind] = max(excess, self._allowed.get((name, kind), 0.0))

    def solved(
        self, view: Observation, off: frozenset[str] | None = None, lost: Set[str] = frozenset()
    ) -> Solution:
        """With `off`, as if those were the open switches and the same elements ran, but for the `lost`."""
        blocked = view.blocked if off is None else (view.blocked - view.off) | off
        running, demands = view.running - lost if lost else view.running, self._grid.demands(view)
        key = running, blocked, frozenset(demands.items())
        if key not in self._solutions:
            self._solutions[key] = self._grid.flow.solve(running, blocked, demands)
        return self._solutions[key]

    def broken(self, solution: Solution) -> list[Violation]:
        """The violations that are new or have grown, the worst first."""
        grown = (
            each for each in solution.violations if each.excess > self._allowed.get(each[:2], 0.0) + TOLERANCE
        )
        return sorted(grown, key=lambda each: -each.excess)

    def excess(
        self, view: Observation, off: frozenset[str] | None = None, lost: Set[str] = frozenset()
    ) -> float:
        solution = self.solved(view, off, lost)
        if not solution.converged:
            return _COLLAPSE + len(view.running - lost)
        return round(sum(each.excess - self._allowed.get(each[:2], 0.0) for each in self.broken(solution)), 7)

    def _feeders(self, reach: Reach, view: Observation) -> Feeders:
        return Feeders(reach, view, self._grid.radial or self._grid.resources[0], view.off)

    def _strained(self, reach: Reach, view: Observation, feeders: Feeders) -> set[str]:
        """The components that carry the current which breaks the worst limit."""
        solution = self.solved(view, feeders.off)
        places = [each.component for each in self.broken(solution)[:1] if each.component in feeders.parent]
        if not solution.converged:
            places = [name for name in feeders.order if name in reach.start.off]
        return {name for place in places for name in feeders.to_source(place)} or set(feeders.order)

    def transfers(self, reach: Reach, view: Observation) -> list[Action]:
        """The switchings that move load between feeders so as to lessen the excess most."""

        def judge(feeders: Feeders) -> Iterator[Iterator[tuple[float, frozenset[str]]]]:
            strained = self._strained(reach, view, feeders)
            for loop in feeders.loops():
                if not strained.isdisjoint(loop.giving):
                    points = list(feeders.open_points(loop))
                    # Opening a switch that the plan closes costs no step, so it is always tried.
                    tried = {*_spread(points, _OPEN_POINTS), *reach.start.off}
                    pairs = (frozenset((loop.tie, name)) for name in points if name in tried)
                    yield ((self.excess(view, feeders.off ^ pair), pair) for pair in pairs)

        spent = len(self._solutions) * len(view.live.plant.components) > _WORK
        if not self._grid.radial or view.loops or spent:
            return []
        return transfers(reach, view, self._grid.radial, self.excess(view), judge, _BEAM)

    def shedding(self, reach: Reach, view: Observation, spared: Set[str]) -> Iterator[Action]:
        """What ends most of the excess for the least weight lost."""
        feeders = self._feeders(reach, view)
        if self._has_surplus(view, feeders):
            yield from self._generation_off(reach, view, feeders)
        strained, excess = self._strained(reach, view, feeders), self.excess(view)
        nearness = {"": 0}  # How much of its way from the source each node shares with the violation.
        for name in feeders.order:
            nearness[name] = nearness[feeders.parent[name]] + (name in strained)
        kept = feeders.beyond(dict.fromkeys(spared, 1.0))
        cuts = [
            name for name in feeders.order if name in reach.movable and feeders.load[name] and not kept[name]
        ]
        cuts.sort(key=lambda name: (-nearness[name], feeders.load[name]))
        nearest = [name for name in cuts if nearness[name] >= nearness[cuts[0]] / 2]
        tried = [*cuts[:2], *_spread(sorted(nearest, key=feeders.load.__getitem__), _CUTS)]
        goals, results = view.live.goals, dict[Action, tuple[float, Score]]()
        for name in dict.fromkeys(tried):
            lost = feeders.fed_by(name)
            left = goals.score(goals.met(view.running - lost, view.broken), view.shares)
            results[off(name)] = self.excess(view, view.off | {name}, lost), left
        for name in filter(view.can_limit, feeders.order):
            after = borrowed_time.after(view, limit(name, view.least(name)))
            results[limit(name, view.least(name))] = self.excess(after), goals.score(after.met, after.shares)
        prices = {}
        for action, (remaining, score) in results.items():
            eased = 1 - remaining / excess
            if eased > 0:
                prices[action] = (
                    [(was - now) / eased for was, now in zip(view.score, score, strict=True)],
                    -eased,
                )
        yield from sorted(prices, key=prices.__getitem__)

    def _has_surplus(self, view: Observation, feeders: Feeders) -> bool:
        """Whether it is generation, not load, that breaks the worst limit."""
        for name, kind, _ in self.broken(self.solved(view))[:1]:
            generation = feeders.beyond(self._grid.generation)
            place = name if name in feeders.parent else ""
            return kind == "overvoltage" or (kind == "overload" and generation[place] > feeders.load[place])
        return False

    def _generation_off(self, reach: Reach, view: Observation, feeders: Feeders) -> list[Action]:
        """The generators nearest to the violation, the largest first."""
        strained, generation = self._strained(reach, view, feeders), self._grid.generation
        breakers = {}
        for name in feeders.order:
            path = feeders.to_source(name) if generation.get(name, 0.0) > 0 else []
            breaker = next((each for each in path if each in reach.movable), None)
            if breaker and not feeders.load[breaker]:
                breakers[breaker] = len(strained.intersection(path)) * generation[name]
        return [off(name) for name in sorted(breakers, key=breakers.__getitem__, reverse=True)]


def _spread(items: Sequence[_Item], most: int) -> list[_Item]:
    """Evenly, with the first and the last."""
    if len(items) <= most:
        return list(items)
    return [items[round(index * (len(items) - 1) / (most - 1))] for index in range(most)]
