"""The minimal configurations and minimal cuts of a diagram."""

from collections.abc import Set
from functools import partial

import numpy as np
from numpy.typing import NDArray
from oxidd.zbdd import ZBDDManager

from lineup_advisor.frs.absorption import Absorption
from lineup_advisor.frs.deep_stack import on_deep_stack
from lineup_advisor.frs.diagram import Diagram
from lineup_advisor.frs.engine import Allowance, by_level, node_arrays, within_limit
from lineup_advisor.frs.families import Family

Numbers = NDArray[np.int32]


def minimal_configurations(diagram: Diagram, monotone: bool, node_limit: int) -> Family:
    if monotone:
        return within_limit(partial(_minimal_sets, diagram), node_limit, 4 * len(diagram.level))
    sets = on_deep_stack(Absorption(diagram, node_limit).minimal_sets)
    return Family(sets.variables, *_reached(*by_level(sets.level, sets.low, sets.high, sets.root)))


def minimal_cuts(diagram: Diagram, ideal: Set[str], monotone: bool, node_limit: int) -> Family:
    return minimal_configurations(_failures(diagram, ideal), monotone, node_limit)


def _failures(diagram: Diagram, ideal: Set[str]) -> Diagram:
    """The loss of the goal, with `high` for a component that has failed. Not necessarily reduced."""
    fixed = np.array([name in ideal for name in diagram.variables] + [False])[diagram.level]
    target = np.where(fixed, diagram.high, np.arange(len(fixed), dtype=np.int32))
    while fixed[target].any():
        target = target[target]
    target = np.where(target < 2, 1 - target, target)
    low, high = target[diagram.high], target[diagram.low]
    low[:2] = high[:2] = 0, 1
    return Diagram(diagram.variables, *_reached(diagram.level, low, high, int(target[diagram.root])))


def _reached(level: Numbers, low: Numbers, high: Numbers, root: int) -> tuple[Numbers, Numbers, Numbers, int]:
    """The nodes below the root, renumbered."""
    reached = np.zeros(len(level), bool)
    reached[[0, 1, root]] = True
    for nodes in reversed(np.split(np.arange(len(level)), np.flatnonzero(np.diff(level)) + 1)):
        live = nodes[reached[nodes]]
        reached[low[live]] = reached[high[live]] = True
    number = (np.cumsum(reached) - 1).astype(np.int32)
    return level[reached], number[low[reached]], number[high[reached]], int(number[root])


def _minimal_sets(diagram: Diagram, allowance: Allowance) -> Family:
    """In a monotone function, a variable joins the minimal sets of `high` that are not those of `low`."""
    # Each variable takes a node at once, and OxiDD aborts when there is no room for that.
    manager = ZBDDManager(allowance.nodes + len(diagram.variables), allowance.cache, 1)
    variables = [manager.singleton(number) for number in manager.add_vars(len(diagram.variables))]
    sets = [manager.empty(), manager.base()]
    for start in range(2, len(diagram.level), 256):
        allowance.check()
        batch = (
            column[start : start + 256].tolist() for column in (diagram.level, diagram.low, diagram.high)
        )
        for level, low, high in zip(*batch, strict=True):
            sets.append(variables[level].make_node(sets[high] - sets[low], sets[low]))
    levels, lows, highs, root = node_arrays(sets[diagram.root], sets[0], sets[1])
    levels[:2] = len(variables)
    return Family(diagram.variables, *by_level(levels, lows, highs, root))
