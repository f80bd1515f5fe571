"""One moment of a plant, live or supposed, with what the panels need to know about it."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, TypeAlias

from lineup_models.advice import Advice
from lineup_models.messages import ComponentView, View
from lineup_models.network import Network
from lineup_models.outlook import Outlook
from lineup_models.plant import Plant
from lineup_tui.checklist import Entry

Standing: TypeAlias = Literal["met", "at risk", "down", "lost", "unknown"]
"""`down` is not met now, and will be once the order is carried out."""

_UNHEARD_OF = ComponentView(condition="standby", health="unknown")


@dataclass(frozen=True, eq=False)
class Picture:
    network: Network
    view: View
    advice: Advice
    entries: tuple[Entry, ...]
    outlook: Outlook | None = None
    mode: Literal["live", "updating", "stale", "what_if"] = "live"
    replaced: bool = False
    """The order took the place of an unfinished one."""

    @property
    def plant(self) -> Plant:
        return self.network.plant

    @property
    def trusted(self) -> bool:
        return self.mode in ("live", "what_if")

    def component(self, name: str) -> ComponentView:
        return self.view.components.get(name, _UNHEARD_OF)

    def name_of(self, name: str) -> str:
        """What people call a component or a goal."""
        component = self.plant.components.get(name)
        return (component and component.label) or name

    @cached_property
    def pending(self) -> tuple[Entry, ...]:
        return tuple(entry for entry in self.entries if not entry.done)

    @property
    def next_step(self) -> Entry | None:
        """None also while the advice cannot be trusted: nothing may then invite an action."""
        return self.pending[0] if self.pending and self.trusted else None

    @cached_property
    def _first_steps(self) -> dict[str, Entry]:
        return {entry.step.component: entry for entry in reversed(self.pending)} if self.trusted else {}

    def step_on(self, name: str) -> Entry | None:
        return self._first_steps.get(name)

    @cached_property
    def broken(self) -> list[str]:
        return [
            name for name in self.plant.components if self.component(name).condition in ("faulted", "failed")
        ]

    @cached_property
    def stopped(self) -> frozenset[str]:
        """The elements that ought to run."""
        return frozenset(self.plant.elements.keys() & self.advice.stopped)

    @cached_property
    def planned(self) -> frozenset[str]:
        """What the order brings into service: the elements that start and the links that come alive."""
        if not self.next_step:
            return frozenset()
        running = {name for name in self.plant.elements if self.component(name).condition == "running"}
        after = set(running)
        for entry in self.pending:
            step = entry.step
            after.difference_update(step.sheds, [step.component] if step.to == "off" else ())
            after.update(step.starts)
        links = {
            name
            for name, link in self.plant.links.items()
            if self.component(name).condition in ("standby", "stopped")
            and self.advice.switching_vector.get(name, "on") == "on"
            and {link.start, link.end} <= after
        }
        return frozenset(after - running | links)

    def lacks(self, name: str) -> list[str]:
        """The resources that nothing brings to an element."""

        def brings(link: str, sender: str) -> bool:
            seen = self.component(link)
            usable = seen.position != "off" and seen.condition not in ("failed", "faulted")
            return usable and self.component(sender).condition == "running"

        inputs = self.network.inputs[name]
        return [
            resource.replace("_", " ")
            for resource in self.network.needs[name]
            if not any(brings(arc.link, arc.sender) for arc in inputs[resource])
        ]

    @cached_property
    def standings(self) -> dict[str, Standing]:
        """Every priority, the most important first."""
        advice = self.advice
        met, met_now = set(advice.met), set(advice.met_now)
        threatened = {name for entry in self.pending for name in entry.step.interrupts}
        threatened.update(advice.relies_on_unknown, self.outlook.at_risk if self.outlook else ())

        def standing(name: str) -> Standing:
            if self.mode == "stale" or (name not in met and name not in advice.lost):
                return "unknown"
            if self.mode == "updating":
                # The advice is older than the view, so it counts only where the view bears it out.
                running = self.component(name).condition == "running"
                if name not in self.plant.elements or running != (name in met_now):
                    return "unknown"
            if name not in met_now:
                return "down" if name in met else "lost"
            return "at risk" if name not in met or name in threatened or self.view.overloaded else "met"

        return {name: standing(name) for tier in self.plant.tiers for name in tier}

    def with_standing(self, standing: Standing) -> list[str]:
        return [name for name, found in self.standings.items() if found == standing]
