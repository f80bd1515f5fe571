"""The minimal sets of a function with `not`, by Rauzy's method: a set absorbs those that contain it.

OxiDD has no such operation, and the closure that would stand in for it can be vastly larger than the sets.
"""

import numpy as np

from lineup_advisor.frs.diagram import Diagram
from lineup_advisor.frs.families import Family
from lineup_models.errors import LimitError

_DEPTH = 400
_NODES_PER_PAIR = 3
"""A remembered pair takes the memory of this many of OxiDD's nodes."""


class _TooDeep(Exception):
    """Carries the pair at which the recursion stopped, to be solved first."""


class Absorption:
    """One derivation, with its nodes and the pairs that it has solved."""

    def __init__(self, diagram: Diagram, node_limit: int) -> None:
        self._diagram = diagram
        self._most_pairs = node_limit // _NODES_PER_PAIR
        self._level = [len(diagram.variables)] * 2
        self._low, self._high = [0, 1], [0, 1]
        self._nodes: dict[tuple[int, int, int], int] = {}
        self._pairs: dict[int, int] = {}

    def minimal_sets(self) -> Family:
        """With its nodes in the order in which they were made, and some that are not reached."""
        diagram, sets = self._diagram, [0, 1]
        for level, low, high in zip(
            diagram.level.data[2:], diagram.low.data[2:], diagram.high.data[2:], strict=True
        ):
            pending = [(sets[high], sets[low])]
            while pending:
                try:
                    unabsorbed = self._without_supersets(*pending[-1], _DEPTH)
                    pending.pop()
                except _TooDeep as stop:
                    pending.append(stop.args)
            sets.append(self._node(level, sets[low], unabsorbed))
        levels, lows, highs = np.array([self._level, self._low, self._high], np.int32)
        return Family(diagram.variables, levels, lows, highs, sets[diagram.root])

    def _node(self, level: int, low: int, high: int) -> int:
        if not high:
            return low
        node = self._nodes.setdefault((level, low, high), len(self._level))
        if node == len(self._level):
            self._level.append(level)
            self._low.append(low)
            self._high.append(high)
        return node

    def _without_supersets(self, sets: int, of: int, depth: int) -> int:
        if not sets:
            return 0
        level, low = self._level, self._low
        top = level[sets]
        while level[of] < top:
            of = low[of]
        if not of:
            return sets
        if of in (1, sets):
            return 0
        if (kept := self._pairs.get(pair := sets << 32 | of)) is None:
            if not depth:
                raise _TooDeep(sets, of)
            if len(self._pairs) >= self._most_pairs:
                raise LimitError
            high = self._high[sets]
            if level[of] == top:
                high = self._without_supersets(high, self._high[of], depth - 1)
                of = low[of]
            high = self._without_supersets(high, of, depth - 1)
            kept = self._pairs[pair] = self._node(
                top, self._without_supersets(low[sets], of, depth - 1), high
            )
        return kept
