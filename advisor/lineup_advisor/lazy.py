"""`functools.cached_property` without the lock that Python 3.11 takes, which slows planning by a sixth."""

from typing import TYPE_CHECKING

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
