"""The revision block of a plant file, which heads its report."""

from lineup_models.fields import Section


class Revision(Section):
    number: str | None = None
