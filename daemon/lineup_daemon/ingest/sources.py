"""Who reports come from, whether they live, and the alarms about those that do not."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal

from lineup_models.messages import Source
from lineup_models.text import listed

_MOST_APART = 8


@dataclass
class Sender:
    """A gateway, a mapped topic, or a Sparkplug node or device."""

    name: str
    state: Literal["alive", "dead", "never_heard"] = "never_heard"
    components: dict[str, None] = field(default_factory=dict)
    """Those that it answers for, in order."""

    def source(self) -> Source:
        return Source(name=self.name, state=self.state, components=tuple(self.components))


def source_alarms(sources: Iterable[Source], overdue: bool) -> dict[str, str]:
    """By subject. One that was never heard is worth an alarm once it is `overdue`. Many alike make one."""
    kinds = {"dead": "is dead"} | ({"never_heard": "has not been heard since the start"} if overdue else {})
    sources, alarms = list(sources), {}
    for state, words in kinds.items():
        found = [source for source in sources if source.state == state]
        if len(found) > _MOST_APART:
            names = listed([source.name for source in found], _MOST_APART)
            alarms[f"sources {state}"] = f"Each of the sources {names} {words}"
            continue
        for source in found:
            behind = f", so {listed(source.components)} cannot be watched" if source.components else ""
            alarms[f"source {source.name}"] = f"The source {source.name} {words}{behind}"
    return alarms
