"""Families of sets of components as zero-suppressed diagrams: counted and ranked without being listed."""

import heapq
from collections.abc import Iterator, Mapping, Set
from dataclasses import dataclass
from functools import cached_property
from itertools import compress, pairwise

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class Family:
    """Sets of which none contains another, laid out like a `Diagram`.

    Each path to node 1 is one set: the variables at which it follows `high`.
    """

    variables: tuple[str, ...]
    level: NDArray[np.int32]
    low: NDArray[np.int32]
    high: NDArray[np.int32]
    root: int

    @cached_property
    def layers(self) -> list[tuple[str, slice]]:
        """Each variable with its nodes, children before parents."""
        edges = [*(np.flatnonzero(np.diff(self.level)) + 1).tolist(), len(self.level)]
        return [(self.variables[self.level[start]], slice(start, stop)) for start, stop in pairwise(edges)]

    @cached_property
    def count(self) -> int:
        sets = np.zeros(len(self.level), object)
        sets[1] = 1
        for _, nodes in self.layers:
            sets[nodes] = sets[self.low[nodes]] + sets[self.high[nodes]]
        return int(sets[self.root])

    def count_by_size(self, largest: int | None = None) -> dict[int, int]:
        """How many sets there are of each size, up to `largest`."""
        # A node's counts are the digits of one integer, so that two rows are added in one operation.
        digit = self.count.bit_length()
        sizes = 1 + (len(self.variables) if largest is None else min(largest, len(self.variables)))
        kept = np.array([(1 << digit * sizes) - 1], object)
        last_use = np.arange(len(self.level))
        for children in (self.low, self.high):
            np.maximum.at(last_use, children, np.arange(len(self.level)))
        last_use[self.root] = len(self.level)
        rows = np.zeros(len(self.level), object)
        rows[1] = 1
        for _, nodes in self.layers:
            low, high = self.low[nodes], self.high[nodes]
            rows[nodes] = rows[low] + ((rows[high] << digit) & kept)
            for children in (low, high):
                rows[children[last_use[children] < nodes.stop]] = 0
        counts, row = [], int(rows[self.root])
        while row:
            counts.append(row & (1 << digit) - 1)
            row >>= digit
        return {size: count for size, count in enumerate(counts) if count}

    def ranked(
        self, weights: Mapping[str, int], without: Set[str] = frozenset()
    ) -> Iterator[tuple[str, ...]]:
        """The sets that avoid `without`: lightest first, and equal ones as their sorted ids compare."""
        return iter(_Ranking(self, weights, without))


class _Ranking:
    """Shortest paths in order: each next one leaves an earlier path at one node and then goes the best way.

    A set is an integer with a higher bit for an earlier id. As no set contains another, the greater
    integer is the one that sorts first. Weights are whole numbers, so ties are exact.
    """

    def __init__(self, family: Family, weights: Mapping[str, int], without: Set[str]) -> None:
        self._root = family.root
        self._names = sorted(family.variables)
        bit = {name: 1 << at for at, name in enumerate(reversed(self._names))}
        self._never = 1 + sum(weights[name] for name in family.variables)
        weight = {name: self._never if name in without else weights[name] for name in family.variables}
        self._steps = [(weight[name], bit[name]) for name in family.variables]
        self._level, self._low, self._high = family.level.data, family.low.data, family.high.data

        lightest = np.array([self._never, 0], object).repeat([1, len(family.level) - 1])
        for name, nodes in family.layers:
            taken = lightest[family.high[nodes]] + np.array([weight[name]], object)
            lightest[nodes] = np.minimum(lightest[family.low[nodes]], taken)
        self._lightest: list[int] = lightest.tolist()
        self._first = {1: 0}

    def __iter__(self) -> Iterator[tuple[str, ...]]:
        # An offer is (weight, minus its set, the part of its set above the node, node). The set is worked
        # out only when the offer's weight comes up; until then it stands in as one that beats all others.
        unknown = -1 << len(self._names)
        lightest = self._lightest
        offers = [(lightest[self._root], unknown, 0, self._root)]
        while offers and offers[0][0] < self._never:
            total, negated, above, node = heapq.heappop(offers)
            if negated == unknown:
                heapq.heappush(offers, (total, -(above | self._first_below(node)), above, node))
                continue
            chosen = -negated
            yield tuple(compress(self._names, map("1".__eq__, f"{chosen:0{len(self._names)}b}")))
            while node > 1:
                weight, bit = self._steps[self._level[node]]
                low, high, spent = self._low[node], self._high[node], total - lightest[node]
                if chosen & bit:
                    other = spent + lightest[low], unknown, above, low
                    node, above = high, above | bit
                else:
                    other = spent + weight + lightest[high], unknown, above | bit, high
                    node = low
                if other[0] < self._never:
                    heapq.heappush(offers, other)

    def _first_below(self, top: int) -> int:
        """Of the lightest sets below a node, the one that sorts first."""
        first, lightest = self._first, self._lightest
        pending = [top]
        while pending:
            if (node := pending[-1]) in first:
                pending.pop()
                continue
            weight, bit = self._steps[self._level[node]]
            ways = (self._low[node], 0, 0), (self._high[node], weight, bit)
            best = [(child, added) for child, step, added in ways if lightest[child] + step == lightest[node]]
            if unsolved := [child for child, _ in best if child not in first]:
                pending += unsolved
            else:
                first[node] = max(first[child] | added for child, added in best)
        return first[top]
