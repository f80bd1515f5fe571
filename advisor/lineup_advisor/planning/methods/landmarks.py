"""What a draft plan still lacks.

A landmark is a list of switches, one of which must move once more in every safe plan that includes the
draft's moves and reaches the aim. The likeliest switch comes first.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import TypeAlias

from lineup_advisor.planning.problem import Casualty, Stage
from lineup_advisor.simulation.goals import Score, holds
from lineup_advisor.simulation.ratings import Overload
from lineup_advisor.simulation.state import Observation
from lineup_models.expression import Name
from lineup_models.network import Arc, Network

Landmark: TypeAlias = list[str]

_ENOUGH = 12
"""Landmarks of one kind beyond this many cost more to find than they save."""


def breaches(casualty: Casualty, seen: Observation) -> Iterator[Landmark]:
    """The switches that could end each fed fault, broken interlock and loop that switching can end."""
    floor, movable = casualty.floor, casualty.movable
    fed_anyway = {(zone.fault, zone.resource, feeder) for zone in floor.zones for feeder in zone.feeders}
    for zone in seen.zones:
        feeders = (name for name in zone.feeders if (zone.fault, zone.resource, name) not in fed_anyway)
        for feeder in islice(feeders, _ENOUGH):
            yield _isolators(casualty, seen, zone.path(feeder))
    if seen.breaches[1] > floor.breaches[1]:
        for interlock in casualty.live.plant.interlocks:
            if seen.excess(interlock) > floor.excess(interlock):
                yield [name for name in interlock.of if name in movable and name not in seen.off]
    for loop in seen.loops:
        if switches := [name for name in loop if name in movable]:
            yield switches


def _isolators(casualty: Casualty, seen: Observation, path: Sequence[str]) -> Landmark:
    """The switches that can cut a path from a fault, nearest first."""
    reach = path if casualty.live.topology.isolates_itself(path[0]) else path[1:]
    return [name for name in reach if name in casualty.movable and name not in seen.off]


@dataclass
class _Cut:
    """Switches that stand between some stopped elements and their supply."""

    switches: dict[str, None] = field(default_factory=dict)
    dead: set[str] = field(default_factory=set)
    """The components that stay dead while those switches stay as they are."""
    searched: int = 0
    traced: bool = True
    """It follows resources straight to their sources, so it is a landmark without further proof."""


class Landmarks:
    def __init__(self, casualty: Casualty, aim: Score) -> None:
        self._casualty, self._live, self._aim = casualty, casualty.live, aim
        goals = self._live.goals
        required: list[str] = []
        for tier, wanted, most in zip(goals.tiers, aim, casualty.top_score, strict=True):
            if wanted < most:
                break
            required += (name for name in tier if name in casualty.attainable)
        self._conjuncts = goals.conjuncts(required)
        self._optional = self._live.loads - {part.name for part in self._conjuncts if isinstance(part, Name)}

    def beyond_ratings(self) -> bool:
        """Whether the loads that the aim requires overload even a plant with everything on."""
        casualty = self._casualty
        blocked = casualty.useless | casualty.start.sure.doubted
        return any(grid.overload(casualty.ceiling[-1], blocked, self._optional) for grid in self._live.grids)

    def of(self, moves: Sequence[str], draft: Stage) -> list[Landmark]:
        """Empty when nothing is wrong with the draft's end state."""
        found = [*breaches(self._casualty, draft.seen), *self._unmet(moves, draft.sure)]
        if not found:
            for index, view in enumerate(draft.views):
                if view.overloads:
                    return [self._relief(moves, index, view)]
        return found

    def _unmet(self, moves: Sequence[str], view: Observation) -> Iterator[Landmark]:
        if view.score >= self._aim:
            return
        goals, broken, hopeful = self._live.goals, view.broken | view.doubted, self._casualty.ceiling[-1]
        unmet = [part for part in self._conjuncts if not holds(part, view.true_names, broken)]
        wanted = [goals.elements_wanted(part, view.true_names, broken) for part in unmet]
        if not unmet:
            lost = (Name(entry) for entry in goals.tier_of if entry in self._casualty.attainable)
            wanted = [
                [name for part in lost for name in goals.elements_wanted(part, view.true_names, broken)]
            ]
        wanted = [[name for name in names if name in hopeful] for names in wanted]
        if view.dead:
            # What lies nearest to a fault has the fewest switches that could free it.
            distance = {name: place for zone in view.zones for place, name in enumerate(zone.toward_fault)}
            wanted.sort(key=lambda names: max((distance.get(name, 0) for name in names), default=0))
        searched = 0
        for names in wanted:
            cut = self._cut(-1, view, names)
            yield self._proven(moves, -1, view, names, cut)
            searched += cut.searched + len(cut.switches)
            if not cut.traced or searched > _ENOUGH * 10:
                return

    def _proven(
        self, moves: Sequence[str], index: int, view: Observation, targets: Sequence[str], near: _Cut
    ) -> Landmark:
        """A landmark for getting any of the targets to run."""
        if near.traced:
            return list(near.switches)
        casualty = self._casualty
        never_on = casualty.start.seen.off.difference(moves)
        deep = self._cut(index, view, targets, every_need=True, deep=True)
        wide = self._cut(index, view, targets, every_need=True)
        for cut in sorted((near, deep, wide), key=lambda cut: len(cut.switches)):
            startable = casualty.startable(never_on.intersection(cut.switches))[index]
            blocked = casualty.useless | view.doubted | cut.dead | view.off.intersection(cut.switches)
            if self._live.supply.largest(blocked, startable).isdisjoint(targets):
                return list(cut.switches)
        return list(casualty.movable)

    def _cut(
        self,
        index: int,
        view: Observation,
        targets: Iterable[str],
        every_need: bool = False,
        deep: bool = False,
    ) -> _Cut:
        """Searches upstream to the first switches that are off or, if `deep`, to the last."""
        casualty, network, cut = self._casualty, self._live.network, _Cut()
        hopeful, movable = casualty.ceiling[index], casualty.movable
        # Each element with the need through which the resource asked of it comes; "" for the targets.
        order: list[tuple[str, str | None]] = [(name, "") for name in targets]
        visited = set(order)
        for name, drawn in order:
            if name in view.dead:
                zone = next(zone for zone in view.zones if name in zone.toward_fault)
                cut.switches.update(dict.fromkeys(_isolators(casualty, view, zone.path(name))))
                cut.dead.add(name)
                continue
            needs = self._live.unsupplied(name, view.running, view.blocked)
            if name in view.off and not (deep and needs):
                cut.switches[name] = None
                continue
            cut.traced &= bool(needs) and (drawn == "" or drawn in needs)
            if not every_need:
                needs = [drawn] if drawn in needs else needs[:1]
            onward = [
                (arc.link, arc.sender, network.drawn_from(arc.sender, resource))
                for resource in needs
                for arc in network.inputs[name][resource]
            ]
            if every_need or not needs:
                for resource in network.duties[name]:
                    onward += ((arc.link, arc.receiver, None) for arc in network.outputs[name][resource])
            for link, other, other_drawn in onward:
                if other not in hopeful or link in casualty.useless or link in view.doubted:
                    continue
                if link in view.off and (not deep or other in view.running):
                    if link in movable:
                        cut.switches[link] = None
                elif other not in view.running and (other, other_drawn) not in visited:
                    visited.add((other, other_drawn))
                    order.append((other, other_drawn))
        cut.searched = len(order)
        return cut

    def _relief(self, moves: Sequence[str], index: int, view: Observation) -> Landmark:
        """An overload ends only with more supply past its bottleneck, or with a load stopped behind it."""
        overload = view.overloads[0]
        grid = self._live.grid_of[overload.resource]
        optional = self._optional.intersection(overload.starved | overload.drained, grid.demand)
        if optional and (even_so := grid.overload(view.running, view.blocked, self._optional)):
            overload, optional = even_so, frozenset()
        ways = ways_in(self._casualty, index, view, overload)
        stopped = [arc.sender for arc in ways if arc.link not in view.off]
        starting = self._proven(moves, index, view, stopped, self._cut(index, view, stopped))
        closing = [arc for arc in ways if arc.link in view.off]
        ties = (
            arc.link
            for arc in closing
            if arc.sender in view.running and not _is_feeder(self._live.network, arc)
        )
        stopping = self._stopping(moves, index, view, optional)
        return list(dict.fromkeys((*ties, *starting, *(arc.link for arc in closing), *stopping)))

    def _stopping(
        self, moves: Sequence[str], index: int, view: Observation, loads: frozenset[str]
    ) -> Landmark:
        """A landmark for stopping any of the loads."""
        if not loads:
            return []
        casualty, network, supply = self._casualty, self._live.network, self._live.supply
        start = casualty.start.views[index]
        undisturbed = supply.largest(start.blocked.union(moves), start.running)
        if any(network.duties.values()) or not loads <= supply.settled(view.blocked, undisturbed):
            return list(casualty.movable)
        order = sorted(loads, key=lambda name: (-casualty.precedence.serves[name], name))
        upstream = dict.fromkeys(order)
        for name in order:
            for resource in network.needs[name]:
                for arc in network.inputs[name][resource]:
                    if arc.link in view.conducting:
                        upstream[arc.link] = None
                        if arc.sender not in upstream:
                            upstream[arc.sender] = None
                            order.append(arc.sender)
        return [name for name in upstream if name in casualty.movable]


def ways_in(casualty: Casualty, index: int, view: Observation, overload: Overload) -> list[Arc]:
    """The idle links that could bring more supply past a bottleneck: ties, standby supplies, then feeders."""
    network, precedence = casualty.live.network, casualty.precedence
    ways = [
        arc
        for name in overload.starved
        for arc in network.inputs[name].get(overload.resource, ())
        if (arc.link in view.off or arc.sender not in view.running)
        and arc.link not in casualty.useless
        and arc.link not in view.doubted
        and arc.sender in casualty.ceiling[index]
        and arc.sender not in overload.drained
    ]

    def place(arc: Arc) -> tuple[bool, bool, int, int]:
        stopped = arc.sender not in view.running
        return _is_feeder(network, arc), stopped, precedence.depth[arc.receiver], precedence.listed[arc.link]

    return sorted(ways, key=place)


def _is_feeder(network: Network, arc: Arc) -> bool:
    return arc.resource not in network.outputs[arc.receiver]
