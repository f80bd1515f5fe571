"""Loops in a directed graph that is given by its successors."""

from collections.abc import Callable, Hashable, Iterable
from typing import TypeVar

Vertex = TypeVar("Vertex", bound=Hashable)


def strong_components(
    roots: Iterable[Vertex], successors: Callable[[Vertex], Iterable[Vertex]]
) -> list[list[Vertex]]:
    """The strongly connected components below the roots, each after those that it leads to.

    Members come in depth-first order, so that the result does not depend on their hashes.
    """
    onward: dict[Vertex, Iterable[Vertex]] = {}
    pending = list(roots)[::-1]
    while pending:
        vertex = pending.pop()
        if vertex not in onward:
            onward[vertex] = following = list(successors(vertex))
            pending += reversed(following)
    if not onward:
        return []
    import networkx as nx  # It takes longer to import than most commands take to run.

    met = {vertex: at for at, vertex in enumerate(onward)}
    graph: nx.DiGraph[Vertex] = nx.DiGraph(onward)
    groups = nx.strongly_connected_components(graph)
    return [sorted(group, key=met.__getitem__) for group in groups]
