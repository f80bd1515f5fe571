"""Solver rows for start-up: a loop that has stopped runs again only if something outside it was put on."""

from collections.abc import Sequence

from lineup_advisor.planning.methods.formulation import Formulation
from lineup_advisor.planning.problem import Problem
from lineup_advisor.simulation.actions import Action
from lineup_advisor.simulation.reach import Reach


class StartUp:
    """Adds its rows for the plant as it stands, and more for each solution that could not be started."""

    def __init__(self, problem: Problem, model: Formulation) -> None:
        self._model, self._programme = model, model.programme
        self.meanwhile: dict[str, int] = {}
        """Columns for switches that go on only to start something, and then off again."""
        for reach in model.views:
            self._require_starters(reach, problem.start.seen.off)

    def tighten(self, actions: Sequence[Action], solution: Sequence[float]) -> None:
        for reach, runs in self._model.views.items():
            never_on = reach.never_on(actions)
            if any(
                solution[column] and name not in reach.startable(never_on) for name, column in runs.items()
            ):
                self._require_starters(reach, never_on)

    def _require_starters(self, reach: Reach, off: frozenset[str]) -> None:
        """While a loop could run but not start, requires one of the switches that could start anything."""
        programme, runs = self._programme, self._model.views[reach]
        while True:
            cold = reach.start.supply.largest(reach.useless | off, reach.ceiling) - reach.startable(off)
            if not cold:
                return
            starters = _starters(reach, off, cold)
            for name in starters:
                if name not in self.meanwhile:
                    self.meanwhile[name] = programme.binary()
            any_on = programme.column()
            programme.needs_one_of(
                any_on, [each[name] for name in starters for each in (self._model.on, self.meanwhile)]
            )
            for name in runs:
                if name in cold:
                    programme.needs_one_of(runs[name], [any_on])
            if not starters:
                return
            off = off.difference(starters)


def _starters(reach: Reach, off: frozenset[str], cold: frozenset[str]) -> list[str]:
    """Switches of which one must go on before any cold element starts: the frontier of the warm ones."""
    network, warm = reach.live.network, reach.startable(off)
    idle = [name for name in reach.movable if name in off]
    order = sorted(cold)
    upstream, frontier = set(order), set()
    for name in order:
        needs = reach.start.supply.unsupplied(name, warm, reach.useless | off, starting=True)
        if not needs:
            frontier.add(name)
        for arc in (arc for need in needs for arc in network.inputs[name][need]):
            if arc.sender in warm:
                frontier.add(arc.link)
            elif arc.sender not in upstream and arc.sender in reach.ceiling:
                upstream.add(arc.sender)
                order.append(arc.sender)
    starters = [name for name in idle if name in frontier]
    return starters if reach.startable(frozenset(starters)).isdisjoint(cold) else idle
