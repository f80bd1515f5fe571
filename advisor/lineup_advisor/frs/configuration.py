"""A minimal operable configuration."""

from typing import NamedTuple

MISSION_HOURS = 100
"""The time over which the reliability of configurations is compared."""


class Configuration(NamedTuple):
    components: tuple[str, ...]
    """Its elements and links, sorted by id."""
    cost: float
    """The number of normally-off components in it, where their `cost` fields do not say otherwise."""
    reliability: float | None
    """The chance that all of it stays healthy for `MISSION_HOURS`; None when a component has no data."""
