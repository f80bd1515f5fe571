"""Walks over directed graphs that are too deep for recursion."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import TypeVar

Vertex = TypeVar("Vertex", bound=Hashable)


def strong_components(
    roots: Iterable[Vertex], successors: Callable[[Vertex], Iterable[Vertex]]
) -> Iterator[list[Vertex]]:
    """Tarjan's strongly connected components below the roots, each after those that it leads to."""
    lowest: dict[Vertex, int] = {}
    done: set[Vertex] = set()
    open_vertices: list[Vertex] = []
    path: list[tuple[Vertex, int, Iterator[Vertex]]] = []

    def enter(vertex: Vertex) -> None:
        lowest[vertex] = len(open_vertices)
        path.append((vertex, len(open_vertices), iter(successors(vertex))))
        open_vertices.append(vertex)

    for root in roots:
        if root not in lowest:
            enter(root)
        while path:
            vertex, position, rest = path[-1]
            for successor in rest:
                if successor not in lowest:
                    enter(successor)
                    break
                if successor not in done:
                    lowest[vertex] = min(lowest[vertex], lowest[successor])
            else:
                path.pop()
                if lowest[vertex] < position:
                    parent = path[-1][0]
                    lowest[parent] = min(lowest[parent], lowest[vertex])
                else:
                    component = open_vertices[position:]
                    del open_vertices[position:]
                    done.update(component)
                    yield component
