"""What the derivations need of OxiDD: safe calls, many-term operators and flat arrays."""

import math
import mmap
import operator
import os
import time
from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from contextlib import suppress
from functools import reduce
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray
from oxidd.bcdd import BCDDFunction, BCDDManager
from oxidd.util import DDMemoryError
from oxidd.zbdd import ZBDDFunction

from lineup_advisor.frs.deep_stack import on_deep_stack
from lineup_advisor.frs.diagram import Diagram
from lineup_models.errors import LimitError

T = TypeVar("T")
Node = TypeVar("Node", BCDDFunction, ZBDDFunction)

_SECONDS_PER_NODE = 5e-6
_BYTES_PER_NODE = 120

# Each manager would reserve 1 GB of stack for a worker that stays idle, and fail under a cap on memory.
os.environ.setdefault("OXIDD_STACK_SIZE", str(16 << 20))


class Allowance:
    """The room and the time for one attempt.

    When OxiDD's cache overflows, it repeats its work for hours and makes hardly a node. So processor time is
    bounded too, at several times what that many nodes take. `until` is the user's own limit, by
    `time.monotonic`.
    """

    def __init__(self, nodes: int, until: float = math.inf) -> None:
        self._until = until
        self.nodes = nodes
        self.cache = min(2 * nodes, 1 << 25)
        self._deadline = time.thread_time() + 1 + nodes * _SECONDS_PER_NODE

    def check(self) -> None:
        if time.monotonic() > self._until:
            raise TimeoutError
        if time.thread_time() > self._deadline:
            raise DDMemoryError


def within_limit(
    work: Callable[[Allowance], T], node_limit: int, expected: int, until: float = math.inf
) -> T:
    """Starts with room for `expected` nodes and then tries with more: a large cache is slow to set up."""

    def attempts() -> T:
        nodes = 1 << max(expected, 1 << 12).bit_length()
        while True:
            wanted = nodes = node_limit if 2 * nodes > node_limit else nodes
            while not _has_memory_for(nodes):
                nodes //= 2
            with suppress(DDMemoryError):
                return work(Allowance(nodes, until))
            if nodes < wanted:
                raise MemoryError
            if nodes == node_limit:
                raise LimitError(f"a diagram outgrows the limit of {node_limit:,} nodes")
            nodes *= 64

    return on_deep_stack(attempts)


def _has_memory_for(nodes: int) -> bool:
    """Asks the system first, because OxiDD aborts the process when it is refused memory."""
    try:
        mmap.mmap(-1, nodes * _BYTES_PER_NODE + (16 << 20)).close()
    except (OSError, OverflowError):
        if nodes < 1 << 12:
            raise MemoryError from None
        return False
    return True


def joined(join: Callable[[T, T], T], terms: Iterable[T], empty: T) -> T:
    """Joins neighbours pairwise: a running total would be rebuilt for every term."""
    row = list(terms)
    while len(row) > 1:
        row = [reduce(join, row[at : at + 2]) for at in range(0, len(row), 2)]
    return row[0] if row else empty


def at_least(
    manager: BCDDManager,
    count: int,
    terms: Sequence[BCDDFunction],
    *,
    provided: BCDDFunction | None = None,
    place: Callable[[BCDDFunction], int | None] = BCDDFunction.node_level,
    check: Callable[[], None] = lambda: None,
) -> BCDDFunction:
    """`count` of the terms hold, and `provided` too. `place` is the level around which a term is decided."""
    false, provided = manager.false(), manager.true() if provided is None else provided
    terms = sorted(terms, key=lambda term: place(term) or 0)
    check()
    if not 0 < count <= len(terms):
        return provided if count <= 0 else false
    if count in (1, len(terms)):
        return provided & joined(operator.or_ if count == 1 else operator.and_, terms, false)
    reached = [provided] + [false] * count
    for taken, term in enumerate(reversed(terms), 1):
        for k in range(min(taken, count), max(0, count - 1 - len(terms) + taken), -1):
            check()
            reached[k] = term.ite(reached[k - 1], reached[k])
    return reached[count]


class Exists:
    """Quantifies variables away, node by node from the bottom. Variables must be numbered by level.

    OxiDD's own operator cannot be stopped, and its partial results get pushed out of its cache.
    """

    def __init__(self, manager: BCDDManager, variables: Set[int], allowance: Allowance) -> None:
        self._manager = manager
        self._variables = variables
        self._allowance = allowance
        self._results = {constant: constant for constant in (manager.false(), manager.true())}

    def __call__(self, function: BCDDFunction) -> BCDDFunction:
        results = self._results
        by_variable: dict[int, list[tuple[BCDDFunction, ...]]] = {}
        pending = [function]
        for node in pending:
            if node not in results:
                results[node] = node
                children = node.cofactors() or ()
                by_variable.setdefault(node.node_var() or 0, []).append((node, *children))
                pending += children
        for number in sorted(by_variable, reverse=True):
            join = operator.or_ if number in self._variables else self._manager.var(number).ite
            for count, (node, high, low) in enumerate(by_variable.pop(number)):
                if count % 64 == 63:
                    self._allowance.check()
                results[node] = join(results[high], results[low])
        return results[function]


def flatten(function: BCDDFunction, names: Mapping[int, str]) -> Diagram:
    """The function as arrays. `names` has the component of each variable, in the order of their levels."""
    manager = function.manager
    variable, low, high, root = node_arrays(function, manager.false(), manager.true())
    used = sorted(set(variable[2:].tolist()), key=manager.var_to_level)
    level_of = np.zeros(manager.num_vars() + 1, np.int32)
    level_of[used] = np.arange(len(used))
    level_of[-1] = len(used)
    return Diagram(tuple(names[number] for number in used), *by_level(level_of[variable], low, high, root))


def node_arrays(
    root: Node, zero: Node, one: Node
) -> tuple[NDArray[np.int32], NDArray[np.int32], NDArray[np.int32], int]:
    """Each node's variable, low child and high child, and the root. The terminals' variable is -1."""
    number = {zero: 0, one: 1}
    nodes: list[Node] = [] if root in number else [root]
    number.setdefault(root, 2)
    children = [0, 0, 1, 1]
    size = len(number)
    for node in nodes:
        for child in node.cofactors() or ():
            index = number.setdefault(child, size)
            children.append(index)
            if index == size:
                nodes.append(child)
                size += 1
    variable = np.array([-1, -1, *[node.node_var() for node in nodes]], np.int32)
    pairs = np.array(children, np.int32)
    return variable, pairs[1::2], pairs[::2], number[root]


def by_level(
    level: NDArray[np.int32], low: NDArray[np.int32], high: NDArray[np.int32], root: int
) -> tuple[NDArray[np.int32], NDArray[np.int32], NDArray[np.int32], int]:
    """The nodes renumbered by falling level."""
    order = np.argsort(-level, kind="stable")
    number = np.empty(len(order), np.int32)
    number[order] = np.arange(len(order))
    return level[order], number[low[order]], number[high[order]], int(number[root])
