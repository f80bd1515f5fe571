"""Change over between supplies that may not be joined: break, then make. A bypass avoids the break."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from lineup_advisor.operations.operation import Operation, Stuck, moved
from lineup_advisor.operations.plan import Purpose
from lineup_advisor.rules.interlocks import Interlocks, broken_interlocks
from lineup_advisor.rules.radiality import Radiality
from lineup_advisor.rules.stage import Refusal, Stage
from lineup_advisor.rules.synchronising import Synchronising, sources_of
from lineup_advisor.simulation.actions import Action, off, on
from lineup_advisor.simulation.goals import Score
from lineup_advisor.simulation.observation import Observation
from lineup_advisor.simulation.service import relied_on
from lineup_advisor.simulation.shedders import feeding_switches

_OPEN_POINTS = 6
"""How many of a loop's switches are tried as its open point."""


class ChangeOver(Operation):
    clears = Interlocks, Radiality, Synchronising

    def clear(self, refusal: Refusal, actions: Sequence[Action]) -> None:
        move, rule = refusal.move, refusal.objection.rule
        self.job = replace(self.job, begun=self.job.begun - {move.name})
        if isinstance(rule, Synchronising):
            if self._by_bypass(move.before, move.name):
                return
            options = list(self._other_feeds(move.before, move.name))
            reason = f"{move.name} cannot synchronise, so it closes only on a dead side"
        else:
            points = self._open_points(move.before, set(refusal.objection.components) - {move.name})
            points = [name for name in points if name not in self.job.route] or points
            options = [[name] for name in points[:_OPEN_POINTS]]
            joined = (
                "is interlocked with it" if isinstance(rule, Interlocks) else "would close a loop with it"
            )
            reason = f"makes way for {move.name}, which {joined}"
        self._break_then_make(options, move.action, reason)

    def _title(self, name: str) -> str:
        link = self.plant.links.get(name)
        if link is None:
            return f"Change over to {name}"
        sender, receiver = link.start, link.end
        if link.two_way and sender not in self.plan.end.sure.running:
            sender, receiver = receiver, sender
        return f"Change {receiver} over to {sender}"

    def _open_points(self, view: Observation, names: Iterable[str]) -> list[str]:
        """The closed switches among some, those that are least missed first."""
        job, ends = self.job, self.live.network.ends
        doubted = self.plan.end.doubted

        def worth(name: str) -> tuple[bool, bool, bool]:
            stopped_source = any(
                self.plant.elements[end].source and end not in view.running for end in ends(name)
            )
            unwanted = name in doubted or bool(job.guide and name in job.guide.off)
            return not unwanted, name in view.conducting, not stopped_source

        usable = (name for name in names if name in job.reach.free and name not in view.off | job.begun)
        switches = sorted(self.live.precedence.in_order(usable), key=worth)
        return [x for x in switches if self.circuits.kind(x) != "fuse" or x not in view.conducting]

    def _other_feeds(self, view: Observation, name: str) -> Iterator[list[str]]:
        """For each side of a switch that it can feed, the switches that feed that side now."""
        link = self.plant.links.get(name)
        for end in (link.end, link.start)[: 1 + link.two_way] if link else ():
            assert link
            feeds = self._feeds(view, end, link.resource, {name})
            if feeds:
                yield feeds

    def _feeds(self, view: Observation, end: str, resource: str, others: set[str]) -> list[str]:
        """The nearest switches that bring an element its supply, but for some others."""
        without = view.but(off=view.off | others)
        return feeding_switches(without, end, resource)

    def _break_then_make(self, options: list[list[str]], action: Action, reason: str) -> None:
        stage, ends = self.plan.end, self.live.network.ends(action.component)
        outcomes = [(stage.after(*map(off, names), action), names) for names in options]
        useful = [(after, names) for after, names in outcomes if after.seen.running.issuperset(ends)]
        if self.circuits.kind(action.component) == "disconnector":
            useful = useful or outcomes  # It closes dead.
        guide, failure = self.job.guide, None

        def worth(outcome: tuple[Stage, list[str]]) -> tuple[bool, Score, int]:
            """What is about to be isolated is left on its old supply, and not fed from the new side."""
            after, names = outcome
            left = stage.doubted and stage.doubted & stage.after(*map(off, names)).seen.running
            return bool(guide and guide.off.issuperset(names)), after.score, len(left)

        useful.sort(key=worth, reverse=True)
        title = self._title(action.component)
        for _, names in useful:
            attempt = ChangeOver(self.job, self.plan)
            try:
                attempt.prepare(*map(off, names), action)
                for name in names:
                    attempt.move(off(name), Purpose(title, reason, by_itself=True))
                attempt.step(action, self.job.purpose._replace(operation=title))
            except Stuck as stuck:
                failure = failure or stuck
                continue
            self.plan = attempt.plan
            return
        raise failure or Stuck

    def _by_bypass(self, view: Observation, name: str) -> bool:
        """Puts one side on the other's source by a switch that can synchronise, as a static bypass does."""
        link = self.plant.links.get(name)
        for side, other in ((link.end, link.start), (link.start, link.end)) if link else ():
            assert link
            for board, bypass in self._bypasses(
                view, side, sources_of(view, other, link.resource), link.resource
            ):
                title = f"Change {board} over to its bypass {bypass}"
                job = replace(self.job, tier=self.job.last_tier + 1)
                if side == link.start:  # It is on only for a moment, so even a last resort will do.
                    job = replace(job, avoided=job.avoided - (self.live.last_resorts & {bypass}))
                attempt = ChangeOver(job, self.plan)
                with suppress(Stuck):
                    attempt.step(on(bypass), Purpose(title, f"puts {board} on the same source as {other}"))
                    for feed in self._feeds(view, board, link.resource, {bypass}):
                        attempt.move(
                            off(feed), Purpose(title, f"so that {name} will join nothing out of phase")
                        )
                    if attempt.plan.end.refusal(on(name)) is None:
                        self.plan = attempt.plan
                        return True
        return False

    def _bypasses(
        self, view: Observation, side: str, sources: set[str], resource: str
    ) -> Iterator[tuple[str, str]]:
        """The boards that feed a side, each with an open switch that can synchronise it to those sources."""
        for board in self.live.precedence.in_order(relied_on(view, {side})):
            for link, sender, *_ in self.live.network.inputs[board].get(resource, ()):
                idle = link in view.off and sender in view.running and self.plant.links[link].synchronises
                if idle and not sources.isdisjoint(sources_of(view, sender, resource)):
                    yield board, link

    def end_parallels(self, closed: Iterable[str]) -> None:
        """Where a new supply has been synchronised onto an inverter that runs on its battery, that
        comes off.
        """
        live, topology = self.live, self.live.topology
        for name in closed if live.stores else ():
            link, view = self.plant.links[name], self.plan.end.sure
            alternating = link.resource in topology.electrical - topology.direct and not link.non_return
            for feed, sender, *_ in live.network.inputs[link.end][link.resource] if alternating else ():
                failing = feed in view.conducting and sender not in view.lasting | live.stores | live.machines
                if (
                    failing
                    and self.circuits.kind(feed) == "breaker"
                    and self.circuits.is_source((sender, link.resource))
                ):
                    purpose = Purpose(self._title(name), f"takes {sender} out of parallel")
                    with suppress(Stuck):
                        longer = moved(replace(self.job, purpose=purpose), self.plan, off(feed))
                        self.plan = longer if longer.end.score >= self.plan.end.score else self.plan

    def part_supplies(self) -> None:
        """Opens a switch of each interlock that is broken and of each loop in a radial network."""
        for index in range(len(self.plan.end.positions)):
            failed: set[tuple[str, ...]] = set()
            while True:
                view = self.plan.end.positions[index]
                breaches = [(each.of, "clears its interlock") for each in broken_interlocks(view)]
                breaches += ((tuple(loop), "makes the network radial again") for loop in view.loops)
                breach = next((each for each in breaches if each[0] not in failed), None)
                if breach is None:
                    break
                if not self._open_one_of(view, *breach):
                    failed.add(breach[0])

    def _open_one_of(self, view: Observation, names: tuple[str, ...], reason: str) -> bool:
        carried, plans = view.flows.one_flow(), []
        points = sorted(self._open_points(view, names), key=lambda name: carried.get(name, 0.0))
        job = replace(self.job, purpose=Purpose("Part the supplies", reason))
        for name in points[:_OPEN_POINTS]:
            with suppress(Stuck):
                plans.append(moved(job, self.plan, off(name)))
        normally_off = self.live.normally_off
        self.plan = max(
            plans,
            key=lambda x: (x.end.score, -len(x.actions), x.actions[-1].component in normally_off),
            default=self.plan,
        )
        return bool(plans)
