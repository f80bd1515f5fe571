"""Walks a graph that is given by a function."""

from collections.abc import Callable, Iterable
from typing import TypeVar

T = TypeVar("T")


def reached(starts: Iterable[T], onward: Callable[[T], Iterable[T]]) -> dict[T, None]:
    """The starts and all that they lead to, in the order in which they were found."""
    found = dict.fromkeys(starts)
    pending = list(found)
    for one in pending:
        for other in onward(one):
            if other not in found:
                found[other] = None
                pending.append(other)
    return found
