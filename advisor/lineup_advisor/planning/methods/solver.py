"""The best end state by a solver, tier by tier and then by steps, for what the search cannot settle."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from math import gcd, inf

from lineup_advisor.planning.methods.formulation import Formulation
from lineup_advisor.planning.methods.linear import ZERO, Row, minimise
from lineup_advisor.planning.problem import Casualty, OutOfTime, Plan
from lineup_advisor.simulation.goals import Score
from lineup_models.expression import Name


@dataclass(frozen=True)
class Proposal:
    moves: tuple[str, ...]
    score: Score
    optimal: bool
    """No end state that is still allowed has a better score, or the same with fewer moves."""


class Solver:
    def __init__(self, casualty: Casualty) -> None:
        self._casualty, self._live = casualty, casualty.live
        self._model = Formulation(casualty)
        self._programme = self._model.programme
        self._start = casualty.start.seen
        self._on_meanwhile: dict[str, int] = {}
        """Columns for switches that go on only to start something, and then off again."""
        self._start_up(self._start.off)

    def proposals(self, known: Plan) -> Iterator[Proposal]:
        """Ever better end states than the known plan's. The last is optimal unless time ran out."""
        casualty = self._casualty
        safe = known.end.danger == casualty.safe
        score = known.score if safe else None
        held: list[Row] = []
        for index, tier in enumerate(self._live.goals.tiers):
            grain = _grain(list(tier.values()))
            worth = {
                self._model.holds[name]: weight / grain
                for name, weight in tier.items()
                if name in casualty.attainable
            }
            if score is None or score[index] < casualty.top_score[index]:
                better = [] if score is None else [_at_least(worth, score[index] / grain + 1)]
                if found := self._solve(worth, held + better):
                    if score is None or found.score > score:
                        score = found.score
                        yield replace(found, optimal=False)
                    if not found.optimal:
                        raise OutOfTime
                elif score is None:
                    return
            held.append(_at_least(worth, score[index] / grain))
        if found := self._solve(None, held, len(known.moves) if safe and score == known.score else inf):
            yield found

    def exclude(self, proposal: Proposal) -> None:
        """Rules out the proposal's end positions."""
        off = self._casualty.draft(proposal.moves).seen.off
        terms = [(self._model.on[name], 1 if name in off else -1) for name in self._casualty.movable]
        self._programme.require(terms, least=1 - sum(sign < 0 for _, sign in terms))

    def _step_costs(self) -> dict[int, float]:
        on, off = self._model.on, self._start.off
        costs = {on[name]: 1.0 if name in off else -1.0 for name in self._casualty.movable}
        return costs | dict.fromkeys(self._on_meanwhile.values(), 2.0)

    def _solve(
        self, worth: Mapping[int, float] | None, rows: list[Row], below: float = inf
    ) -> Proposal | None:
        """Maximises the worth or, with none, minimises the steps, adding any rule found missing."""
        casualty, model = self._casualty, self._model
        while True:
            casualty.clock.tick()
            costs = self._step_costs()
            if worth is None:
                opened_already = sum(cost < 0 for cost in costs.values())
                limits = [*rows, Row(costs, -inf, below - 1 - opened_already)]
            else:
                # All the steps together count for a hundredth of a grain: they only deter needless moves.
                nudge, limits = 0.01 / (1 + 3 * len(casualty.movable)), rows
                costs = {column: nudge * cost for column, cost in costs.items()}
                costs |= {column: -weight for column, weight in worth.items()}
            values, proven = minimise(self._programme, costs, limits, casualty.clock.left * 0.8)
            if values is None:
                if proven:
                    return None
                raise OutOfTime
            chosen = {column for column, value in enumerate(values) if value > 0.5}
            moves = [
                name for name in casualty.movable if (model.on[name] in chosen) == (name in self._start.off)
            ]
            meanwhile = [name for name, column in self._on_meanwhile.items() if column in chosen]
            moves += 2 * [name for name in meanwhile if name not in moves]
            if not (proven and self._tightened(moves, chosen)):
                met = {name for name, column in model.holds.items() if column in chosen}
                return Proposal(tuple(moves), self._live.score(met & casualty.attainable), proven)

    def _tightened(self, moves: list[str], chosen: set[int]) -> bool:
        casualty, model, programme, goals = self._casualty, self._model, self._programme, self._live.goals
        rows, draft = len(programme.rows), casualty.draft(moves)
        for loop in draft.seen.loops:
            if switches := [model.on[name] for name in loop if name in casualty.movable]:
                programme.follows_from(ZERO, switches)
        never_on = self._start.off.difference(moves)
        for runs, startable in zip(model.runs, casualty.startable(never_on), strict=True):
            if any(column in chosen and name not in startable for name, column in runs.items()):
                self._start_up(never_on)
        if goals.cyclic:
            # A cycle of definitions may not hold merely because it holds.
            broken = draft.sure.broken | draft.sure.doubted
            true = goals.true_names(
                {name for name, column in model.runs[-1].items() if column in chosen}, broken
            )
            for name in goals.order:
                if model.holds[name] in chosen and name not in true:
                    wanted = goals.elements_wanted(Name(name), true, broken)
                    programme.needs_one_of(
                        model.holds[name], (model.holds.get(each, ZERO) for each in wanted)
                    )
        return len(programme.rows) > rows

    def _start_up(self, never_on: frozenset[str]) -> None:
        """While a loop could run but not start, requires one of the switches that could start anything."""
        casualty, supply = self._casualty, self._live.supply
        for index, (view, runs) in enumerate(zip(casualty.start.views, self._model.runs, strict=True)):
            barred, off = casualty.useless | view.doubted, never_on
            while (
                cold := supply.largest(barred | off, casualty.ceiling[index]) - casualty.startable(off)[index]
            ):
                warm = casualty.startable(off)[index]
                starters = self._starters(index, warm, off, cold)
                ever_on = [
                    column for name in starters for column in (self._model.on[name], self._meanwhile(name))
                ]
                any_on = self._programme.column()
                self._programme.needs_one_of(any_on, ever_on)
                for name in runs:
                    if name in cold:
                        self._programme.needs_one_of(runs[name], [any_on])
                if not starters:
                    break
                off = off.difference(starters)

    def _starters(
        self, index: int, warm: frozenset[str], off: frozenset[str], cold: frozenset[str]
    ) -> list[str]:
        """Switches of which one must go on before any cold element starts: the frontier of the warm ones."""
        casualty, network = self._casualty, self._live.network
        idle = [name for name in casualty.movable if name in off]
        order = sorted(cold)
        upstream, frontier = set(order), set()
        for name in order:
            needs = self._live.unsupplied(
                name, warm, casualty.useless | casualty.start.views[index].doubted | off
            )
            if not needs:
                frontier.add(name)
            for arc in (arc for need in needs for arc in network.inputs[name][need]):
                if arc.sender in warm:
                    frontier.add(arc.link)
                elif arc.sender not in upstream and arc.sender in casualty.ceiling[index]:
                    upstream.add(arc.sender)
                    order.append(arc.sender)
        starters = [name for name in idle if name in frontier]
        return starters if casualty.startable(frozenset(starters))[index].isdisjoint(cold) else idle

    def _meanwhile(self, name: str) -> int:
        if name not in self._on_meanwhile:
            self._on_meanwhile[name] = self._programme.binary()
        return self._on_meanwhile[name]


def _at_least(worth: dict[int, float], grains: float) -> Row:
    return Row(worth, grains - 0.01, inf)


def _grain(weights: list[float]) -> float:
    """The least by which two sums of the weights can differ, or that a solver can tell apart."""
    common = gcd(*(round(weight * 1e6) for weight in weights)) / 1e6
    return min([max(common, 1e-5 * sum(weights)), *weights]) or 1.0
