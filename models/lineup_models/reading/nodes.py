"""A parsed file: plain dicts, lists and strings that remember their lines."""

from collections.abc import Sequence
from typing import Any, TypeAlias

Route: TypeAlias = tuple[str | int, ...]
"""The keys and indices that lead to a value."""


class Bare(str):
    """A scalar without quotes. Whether `010` is an id or a number depends on the field that it is in."""

    __slots__ = ()


class JsonNull(Bare):
    """Empty like a YAML key with nothing after it, but never the sign of a stray comma."""

    __slots__ = ()


class Table(dict[str, Any]):
    __slots__ = ("known", "lines")

    def __init__(self) -> None:
        self.lines: dict[str, int] = {}
        self.known: Sequence[str] = ()
        """The keys that may stand here, once the table has been matched with a model."""


class Items(list[Any]):
    __slots__ = ("lines",)

    def __init__(self) -> None:
        self.lines: list[int] = []


def holds(node: Any, step: str | int) -> bool:
    if isinstance(node, dict):
        return step in node
    return isinstance(node, list) and isinstance(step, int) and 0 <= step < len(node)


def value_at(node: Any, route: Route) -> Any:
    for step in route:
        node = node[step]
    return node


def line_of(node: Any, route: Route) -> int | None:
    """The line of the value, or of the nearest thing around it that the file has."""
    line = None
    for step in route:
        if not holds(node, step):
            break
        if isinstance(node, Table):
            line = node.lines.get(str(step), line)
        elif isinstance(node, Items) and node.lines:
            line = node.lines[int(step)]
        node = node[step]
    return line


def size(node: Any) -> int:
    """The values in it, itself included."""
    parts = node.values() if isinstance(node, dict) else node if isinstance(node, list) else ()
    return 1 + sum(map(size, parts))


def remove(node: Any, route: Route) -> None:
    parent = value_at(node, route[:-1])
    del parent[route[-1]]
    if isinstance(parent, Items) and parent.lines:
        del parent.lines[int(route[-1])]
