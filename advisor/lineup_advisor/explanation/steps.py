"""A plan as steps for an operator: what to move, and why."""

from collections.abc import Iterable, Iterator, Set

from lineup_advisor.planning.problem import Casualty, Plan, Stage
from lineup_models.advice import Step
from lineup_models.fields import Position
from lineup_models.text import listed

_ORDERS = {
    ("breaker", "on"): "Close breaker",
    ("breaker", "off"): "Open breaker",
    ("load_break", "on"): "Close switch",
    ("load_break", "off"): "Open switch",
    ("disconnector", "on"): "Close disconnector",
    ("disconnector", "off"): "Open disconnector",
    ("fuse", "on"): "Fit fuse",
    ("fuse", "off"): "Pull fuse",
    ("valve", "on"): "Open valve",
    ("valve", "off"): "Close valve",
    ("starter", "on"): "Start",
    ("starter", "off"): "Stop",
}


class UnsafePlan(AssertionError):
    """A planner proposed a step that the rules forbid."""


class Wording:
    """Replays the plan from the start, so no step is worded that the rules have not passed."""

    def __init__(self, casualty: Casualty, plan: Plan) -> None:
        self._casualty, self._moves = casualty, plan.moves
        self._live, self._plant = casualty.live, casualty.live.plant
        self._stages = [casualty.start]
        for switch in plan.moves:
            after = self._stages[-1].moved(switch)
            if not self._stages[-1].allows(switch, after):
                raise UnsafePlan(switch)
            self._stages.append(after)
        self.end = self._stages[-1]

    def steps(self) -> Iterator[Step]:
        for index, switch in enumerate(self._moves):
            before, after = self._stages[index].seen, self._stages[index + 1].seen
            to: Position = "on" if switch in before.off else "off"
            stops = self._consumers(before.running - after.running)
            yield Step(
                component=switch,
                to=to,
                text=f"{self._order(index)} {self._plant.title(switch)}",
                reason=self._why_on(index) if to == "on" else self._why_off(index),
                temporary=switch in self._moves[index + 1 :],
                starts=tuple(self._in_order(after.running - before.running)),
                interrupts=tuple(name for name in stops if name in self.end.seen.running),
                sheds=tuple(name for name in stops if name not in self.end.seen.running),
            )

    def _in_order(self, names: Iterable[str]) -> list[str]:
        return sorted(names, key=self._casualty.precedence.listed.__getitem__)

    def _consumers(self, names: Set[str]) -> list[str]:
        """Those that an operator would call loads, the most important first."""
        live, serves = self._live, self._casualty.precedence.serves
        loads = (
            name
            for name in names
            if name in live.loads or name in live.goals.tier_of or not live.network.outputs[name]
        )
        return sorted(self._in_order(loads), key=lambda name: (name not in live.goals.tier_of, serves[name]))

    def _why_on(self, index: int) -> str:
        switch, before, after = self._moves[index], self._stages[index], self._stages[index + 1]
        started = after.seen.running - before.seen.running
        loads = [name for name in self._consumers(started) if name != switch]
        link = self._plant.links.get(switch)
        fed = [end for end in (link.end, link.start) if end in started] if link else []
        if link and fed:
            origin = self._origin(before, link.start if fed[0] == link.end else link.end, link.resource)
            return f"feeds {listed(loads or fed[:1])} from {origin}"
        if loads:
            return f"brings back {listed(loads)}"
        if after.danger.shortfall < before.danger.shortfall:
            return f"relieves {self._overloaded(before)}"
        if secured := self._consumers(after.sure.running - before.sure.running - started):
            return f"supplies {listed(secured)} without relying on unknown health"
        if switch in self._moves[:index]:
            return "goes back on, now that it is safe"
        needed = self._needed(index) or "part of the chosen configuration"
        if link is None:
            return needed
        if link.two_way:
            does = f"joins {link.start} and {link.end}"
        elif self._live.network.produces(link.start, link.resource) and self._live.network.outputs[
            link.end
        ].get(link.resource):
            does = f"connects {link.start} to {link.end}"
        else:
            does = f"gives {link.end} its {link.resource}"
        return f"{does}; {needed}"

    def _why_off(self, index: int) -> str:
        switch, before, after = self._moves[index], self._stages[index], self._stages[index + 1]
        seen, later = before.seen, self._moves[index + 1 :]
        if switch not in later and (fault := self.end.seen.fence.get(switch)):
            back = self._consumers(after.seen.running - seen.running)
            return f"isolates the fault on {fault}" + (f" and brings back {listed(back)}" if back else "")
        for interlock in self._live.interlocks_of.get(switch, ()):
            others = [name for name in interlock.of if name != switch]
            if seen.excess(interlock):
                return f"clears its interlock with {listed(others)}"
            if waiting := [name for name in later if name in others and name in seen.off]:
                return f"makes way for {waiting[0]}, which is interlocked with it"
        if len(after.seen.loops) < len(seen.loops):
            return "opens a loop or parts two sources, to make the network radial"
        shed = self._consumers(seen.running - after.seen.running)
        verb = "sheds" if self.end.seen.running.isdisjoint(shed) else "interrupts"
        if after.danger.shortfall < before.danger.shortfall:
            return (
                f"{verb} {listed(shed)} to relieve {self._overloaded(before)}"
                if shed
                else f"relieves {self._overloaded(before)}"
            )
        if switch in self._moves[:index]:
            return "no longer needed"
        if needed := self._needed(index):
            return f"{verb} {listed(shed)}; {needed}" if shed else needed
        return "not part of the chosen configuration"

    def _needed(self, index: int) -> str | None:
        """What would go wrong further on without this step."""
        switch, stage = self._moves[index], self._stages[index]
        for step, other in enumerate(self._moves[index + 1 :], index + 1):
            if other == switch:
                continue
            after = stage.moved(other)
            if self._casualty.clock.left < 0:
                return "prepares the steps that follow"
            if not stage.allows(other, after):
                if len(after.seen.loops) > len(stage.seen.loops):
                    return f"keeps the network radial when {other} {self._goes(step)}"
                if after.danger.shortfall:
                    return f"keeps {self._overloaded(after)} from overloading when {other} {self._goes(step)}"
                return f"lets {other} be moved safely"
            stage = after
        if stage.danger.shortfall > self.end.danger.shortfall:
            return f"needed to relieve {self._overloaded(stage)}"
        if lost := [name for name in self._live.goals.tier_of if name in self.end.sure.met - stage.sure.met]:
            doubt = " without relying on unknown health" if stage.seen.met.issuperset(lost) else ""
            return f"needed for {listed(lost)}{doubt}"
        return None

    def _order(self, index: int) -> str:
        switch = self._moves[index]
        to = "on" if switch in self._stages[index].seen.off else "off"
        return _ORDERS[self._plant.components[switch].switch or "", to]

    def _goes(self, index: int) -> str:
        """'opens', 'closes', 'starts' or 'stops'."""
        return self._order(index).split()[0].lower() + "s"

    def _overloaded(self, stage: Stage) -> str:
        view = next(view for view in stage.views if view.overloads)
        doubt = "" if view is stage.seen else " should unknown components have failed"
        return listed(view.overloads[0].limits) + doubt

    def _origin(self, stage: Stage, sender: str, resource: str) -> str:
        """The running sources or converters that the sender draws on; else the sender itself."""
        network, order, origins = self._live.network, [sender], []
        visited = {sender}
        for name in order:
            if resource not in network.needs[name]:
                origins.append(name)
                continue
            for arc in network.inputs[name][resource]:
                if arc.link in stage.seen.conducting and arc.sender not in visited:
                    visited.add(arc.sender)
                    order.append(arc.sender)
        return listed(origins) if 0 < len(origins) <= 2 else sender
