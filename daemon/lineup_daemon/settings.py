"""The daemon's settings, as its settings file states them."""

from pathlib import Path
from typing import Annotated, Literal

from pydantic import Field

from lineup_models.advice import Policy
from lineup_models.fields import Positive, Section
from lineup_models.reading.documents import read_model

Key = Literal["health", "position", "locked", "running", "parameter"]


class Chatter(Section):
    """A signal chatters from so many `changes` `within` so many seconds, until `calm` seconds pass."""

    changes: Annotated[int, Field(ge=2, le=1000)] = 6
    within: Positive = 10
    calm: Positive = 3


class Signal(Section):
    """How one value from the plant becomes one key of a component's report."""

    component: str | None = None
    """Left out where the topic or metric has `{id}` in its place."""
    sets: Key
    above: float | None = None
    """The signal is true above this value."""
    below: float | None = None
    """The signal is true below this value."""
    invert: bool = False
    """True means failed, off, free or stopped, as with a trip contact."""
    fails_as: Literal["failed", "faulted"] = "failed"
    values: dict[str, str | bool] = {}
    """The sender's own words or codes, each with what it means."""


class TopicSignal(Signal):
    topic: str
    field: str | None = None
    """Where the value is in a JSON payload, as a path with dots."""
    ts_field: str | None = None
    """Where its time is."""


class MetricSignal(Signal):
    metric: str
    device: str | None = None
    """Left out for a metric of the edge node itself."""


class EdgeNode(Section):
    group: str
    node: str
    metrics: tuple[MetricSignal, ...]


class Settings(Section):
    format: Literal[1] = 1
    broker: str | None = None
    username: str | None = None
    password_file: Path | None = None
    ca_file: Path | None = None
    cert_file: Path | None = None
    key_file: Path | None = None

    policy: Policy = "fewest"
    goal: str | None = None
    budget: Annotated[float, Field(ge=0, le=3600)] = 1
    """Seconds of search for one advice."""
    look_ahead: bool = True
    outlook: bool = True

    heartbeat: Annotated[float, Field(ge=0.1, le=600)] = 2
    chatter: Chatter | None = Chatter()
    max_payload: Annotated[int, Field(ge=64)] = 1 << 20
    """Bytes."""
    max_depth: Annotated[int, Field(ge=3, le=100)] = 16
    mapping: tuple[TopicSignal, ...] = ()
    sparkplug: tuple[EdgeNode, ...] = ()

    journal: Path | None = None
    journal_megabytes: Annotated[float, Field(ge=1, le=1e6)] = 200
    metrics_port: Annotated[int, Field(ge=0, le=65535)] | None = None
    metrics_host: str = "127.0.0.1"

    @property
    def patience(self) -> float:
        """Seconds of silence from the broker after which the link counts as dead."""
        return max(2, 3 * self.heartbeat)


def read_settings(path: Path) -> Settings:
    """Relative paths in the file start from the file's folder."""
    settings = read_model(path, Settings)
    paths = {key: path.parent / value for key, value in settings if isinstance(value, Path)}
    return settings.model_copy(update=paths)
