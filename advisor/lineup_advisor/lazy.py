"""Facts that are worked out when first asked for.

`lazy` is `functools.cached_property` without the lock that Python 3.11 takes, which slows planning by a
sixth.
"""

from collections.abc import Callable
from functools import wraps
from typing import TYPE_CHECKING, TypeVar

_Subject = TypeVar("_Subject")
_Fact = TypeVar("_Fact")

if TYPE_CHECKING:
    from functools import cached_property as lazy
else:

    class lazy:
        def __init__(self, derive):
            self._derive, self._name, self.__doc__ = derive, derive.__name__, derive.__doc__

        def __get__(self, instance, owner=None):
            if instance is None:
                return self
            value = instance.__dict__[self._name] = self._derive(instance)
            return value


__all__ = ["lazy"]


def remembered(derive: Callable[[_Subject], _Fact]) -> Callable[[_Subject], _Fact]:
    """Keeps a fact on the plant or line-up that it is about, as `cached_property` would."""
    key = f"{derive.__module__}.{derive.__name__}"

    @wraps(derive)
    def recall(subject: _Subject) -> _Fact:
        facts: dict[str, _Fact] = vars(subject)
        if key not in facts:
            facts[key] = derive(subject)
        return facts[key]

    return recall
