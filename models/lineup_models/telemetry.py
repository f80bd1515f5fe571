"""What is reported about components, and the state of a plant that the reports add up to."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Literal, TypeAlias

from lineup_models.errors import InputError, Problem
from lineup_models.fields import Position, Section
from lineup_models.plant import Plant
from lineup_models.text import did_you_mean

Health: TypeAlias = Literal["ok", "failed", "faulted", "unknown"]


class Report(Section):
    """The payload of `state/<id>`. An absent key keeps its value."""

    health: Health | None = None
    position: Position | None = None
    locked: bool | None = None
    running: bool | None = None
    parameter: float | None = None
    """The measured value of the component's wear parameter."""
    ts: float | datetime | None = None


class Batch(Section):
    """The payload of `state`, and of a state file: reports applied as one change."""

    components: dict[str, Report] = {}
    ts: float | datetime | None = None


@dataclass(frozen=True, slots=True)
class PlantState:
    """How a plant departs from its healthy, normal line-up. Hashable, so that it can key a cache."""

    failed: frozenset[str] = frozenset()
    faulted: frozenset[str] = frozenset()
    unknown: frozenset[str] = frozenset()
    locked: frozenset[str] = frozenset()
    moved: frozenset[str] = frozenset()
    """The switches that are not in their normal position."""
    seen_running: frozenset[str] = frozenset()
    seen_stopped: frozenset[str] = frozenset()
    reported: frozenset[str] = frozenset()
    """The components heard from; the others are assumed."""
    running: frozenset[str] | None = None
    """The elements that ran when the plant last settled; None when there is no history."""

    def health(self, name: str) -> Health:
        if name in self.faulted:
            return "faulted"
        if name in self.failed:
            return "failed"
        return "unknown" if name in self.unknown else "ok"

    def position(self, plant: Plant, name: str) -> Position:
        component = plant.components[name]
        normally_on = component.switch is None or component.normally == "on"
        return "on" if normally_on != (name in self.moved) else "off"

    def updated(self, plant: Plant, reports: Mapping[str, Report]) -> "PlantState":
        """The state with these reports applied. `running` stays as it was until the plant is settled."""
        if problems := [problem for item in reports.items() if (problem := misfit(plant, *item))]:
            raise InputError(problems)
        flips: dict[str, set[str]] = {}
        for name, report in reports.items():
            member = {"reported": True}
            if report.health is not None:
                member |= {health: report.health == health for health in ("failed", "faulted", "unknown")}
            if report.position is not None and plant.components[name].switch:
                member["moved"] = report.position != plant.components[name].normally
            if report.locked is not None:
                member["locked"] = report.locked
            if report.running is not None and name in plant.elements:
                member |= {"seen_running": report.running, "seen_stopped": not report.running}
            for field, belongs in member.items():
                if belongs != (name in getattr(self, field)):
                    flips.setdefault(field, set()).add(name)
        return replace(self, **{field: getattr(self, field) ^ names for field, names in flips.items()})


def misfit(plant: Plant, name: str, report: Report) -> Problem | None:
    """Why a report cannot be about this plant, if it cannot."""
    if name not in plant.components:
        return Problem(
            f"no such component in {plant.name}{did_you_mean(name, plant.components)}", component=name
        )
    if report.position == "off" and plant.components[name].switch is None:
        return Problem("it has no switch, so it cannot be off; report it as failed", component=name)
    return None
