"""What some operations are for, what they may cost, and the routes that they may take."""

from collections.abc import Set
from dataclasses import dataclass, field, replace
from math import inf, log10
from typing import NamedTuple

from lineup_advisor.lazy import remembered
from lineup_advisor.operations.plan import Plan, Purpose
from lineup_advisor.simulation.facts import PlantFacts
from lineup_advisor.simulation.observation import Observation
from lineup_advisor.simulation.reach import Reach
from lineup_advisor.simulation.routes import Routes

LAST_RESORT = 1e7
"""The seconds added to a route for a last resort, so that any other route comes first."""
_UNWANTED = 1e5
"""Likewise for a switch that the guide has off, or whose machine has been motoring."""
_TIE_BREAK = 1e-3
_SECOND_THOUGHTS = 60_000
"""The work allowed for better ways: the steps tried, times the size of the plant."""


class Guide(NamedTuple):
    """A line-up to steer towards where the operations have a choice."""

    off: frozenset[str]
    running: frozenset[str]


@dataclass
class Effort:
    """The steps tried so far. Work is limited by this count, so that no order depends on the clock."""

    steps: int = 0
    most: float = inf
    """Past this, every operation is stuck. Only a try that can be done without has such a limit."""


@dataclass(frozen=True)
class Job:
    """The terms under which operations are carried out."""

    reach: Reach
    planned: bool = False
    guide: Guide | None = None
    avoided: frozenset[str] = frozenset()
    """The switches not to put on."""
    purpose: Purpose = field(default_factory=Purpose)
    """What plain switching is for."""
    tier: int = -1
    """The tier for whose sake it is: nothing that serves an earlier one may stop. A danger has -1."""
    wanted: frozenset[str] = frozenset()
    """The elements that it is to supply."""
    route: frozenset[str] = frozenset()
    """The switches that it is going to put on."""
    begun: frozenset[str] = frozenset()
    """The switches whose steps wait for this one."""
    unaided: bool = False
    """Only automatic switches may move."""
    harmless: bool = True
    """False only to find out what a lower tier would cost an earlier one."""
    reinforcing: int = 2
    """How deep it may call up more supply: a standby pump may need a standby set."""
    may_shed: bool = True
    effort: Effort = field(default_factory=Effort)

    @property
    def live(self) -> PlantFacts:
        return self.reach.live

    @property
    def last_tier(self) -> int:
        """The tier of whatever serves no priority."""
        return len(self.live.goals.tiers)

    @property
    def work_left(self) -> float:
        """How many more steps may be tried in looking for a better way than one that has been found."""
        return _SECOND_THOUGHTS / (len(self.live.plant.components) + 150) - self.effort.steps

    def as_a_trial(self) -> "Job":
        """The same job with a limited allowance of its own, for a question that need not be answered."""
        return replace(self, effort=Effort(most=replace(self, effort=Effort()).work_left))

    def titled(self, operation: str, reason: str) -> "Job":
        return replace(self, purpose=Purpose(operation, reason, names_what_it_feeds=True, by_itself=True))

    def acts_by_itself(self, view: Observation, name: str) -> bool:
        """Whether an automatic switch goes on when a supply is lost: a standby, or a side of a transfer
        switch.
        """
        live = self.live
        transfers_back = name in live.interlocks_of and live.network.ends(name)[0] in view.running
        standby = name in live.normally_off or name in live.circuits.machine_of or transfers_back
        return not self.planned and name in live.automatic and standby and name not in view.health.unasked

    def supplied(self, plan: Plan, given_up: Set[str] = frozenset()) -> frozenset[str]:
        """What runs on neither a store nor anything doubted, though some of it may lack an auxiliary."""
        live, seen, sure = self.live, plan.end.seen, plan.end.sure
        if not (live.borrows or sure.doubted or given_up):
            return seen.running
        supply = live.lasting_supply(live.auxiliaries.union(live.ride_through))
        return supply.largest(sure.blocked.union(live.idle_stores, given_up), seen.running)

    def routes(self, plan: Plan, given_up: Set[str] = frozenset(), *, lasting: bool = True) -> Routes:
        """The ways to supply each element: lastingly, or else on borrowed time."""
        live, seen, sure = self.live, plan.end.seen, plan.end.sure
        barred = self.reach.useless.union(self.avoided & seen.off, sure.doubted, given_up)
        if self.unaided:
            barred |= {name for name in seen.off if not self.acts_by_itself(seen, name)}

        def toll(name: str) -> float:
            return self._toll(seen, name)

        if not lasting:
            return Routes(seen, sure.supply, sure.running, barred, toll)
        if live.borrows:
            barred |= self.reach.ceiling - self.reach.lasting
        waived = frozenset(x for x, seconds in live.ride_through.items() if seen.ridden.get(x, 0.0) < seconds)
        return Routes(seen, live.lasting_supply(waived), self.supplied(plan, given_up), barred, toll)

    def displaced(self, view: Observation, name: str) -> list[str]:
        """For each interlock that would stop a switch from closing, the partner most likely to open."""
        found = []
        for interlock in self.live.interlocks_of.get(name, ()):
            closed = [each for each in interlock.of if each not in view.off and each != name]
            if closed and len(closed) >= interlock.at_most:
                found.append(min(closed, key=view.conducting.__contains__))
        return list(dict.fromkeys(found))

    def _toll(self, view: Observation, name: str) -> float:
        """About the seconds that it takes to put a switch on, with the openings that go with it."""
        live = self.live
        times, seconds = live.operating_times, _plain_tolls(live)[name]
        if name in live.interlocks_of and (partners := self.displaced(view, name)):
            seconds += sum(times[each] for each in partners)
            link = live.plant.links.get(name)
            if link and link.resource not in live.network.outputs[link.end]:
                # Bringing the board back instead would serve its other loads too.
                seconds += sum(times[each] for each in (name, *partners))
        if live.emergency_sets & view.running and name in live.links and _feeds_back(view, name):
            seconds += _UNWANTED / 2
        if name in live.sets:
            seconds += 2 * sum(times[each] for each in live.circuits.outgoing[name] if each not in view.off)
        return seconds + _UNWANTED * (
            name in view.health.motored or bool(self.guide and name in self.guide.off)
        )


def _feeds_back(view: Observation, link: str) -> bool:
    """Whether a link would put a dead board on an emergency set.

    That is for when no main supply can be had.
    """
    live, ends = view.live, view.live.network.ends(link)
    two_way = live.plant.links[link].two_way
    return (
        two_way and not live.on_emergency(view.running).isdisjoint(ends) and not view.running.issuperset(ends)
    )


@remembered
def _plain_tolls(live: PlantFacts) -> dict[str, float]:
    """Of equal routes: the normal one, then a standby before a tie, and the larger machine first."""
    tolls = {}
    for name in live.switches:
        link = live.plant.links.get(name)
        size = (
            1 + 2 * link.two_way if link else 1 / (2 + log10(1 + (live.plant.components[name].capacity or 0)))
        )
        tolls[name] = live.operating_times[name] + _TIE_BREAK * (size + 4 * (name in live.normally_off))
        tolls[name] += LAST_RESORT * (name in live.last_resorts or name in live.plant.earths)
    return tolls
