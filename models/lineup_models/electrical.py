"""The parts of a plant file that only the power flow reads."""

from lineup_models.fields import Positive, Section


class Electrical(Section):
    """A component's electrical data."""

    kv: Positive | None = None
    """Rated voltage, line to line."""
