"""Which loads keep their supply when there is not enough for all, and how far the others are limited."""

from collections.abc import Collection, Iterator, Mapping, Sequence, Set
from math import floor, inf, log10
from typing import NamedTuple

from lineup_advisor.operations.job import Job
from lineup_advisor.simulation.flows.loading import Loading
from lineup_advisor.simulation.flows.loads import Loads
from lineup_advisor.simulation.observation import Observation
from lineup_advisor.simulation.service import tiers_served
from lineup_advisor.simulation.shedders import ON_LOAD, shedders

WORTHWHILE = 0.1
"""The least share of its demand by which a limit must rise to be worth an operation."""
_NEWTON_ROUNDS = 8


class Cut(NamedTuple):
    """Some switches, and the loads that stop when they are off."""

    switches: tuple[str, ...]
    loads: frozenset[str]
    resource: str
    amount: float
    tier: int
    """The first that its loads serve."""


class Bottleneck(NamedTuple):
    """Boards that share one limit, and how much of it is left."""

    resource: str
    boards: frozenset[str]
    room: float

    def excludes(self, view: Observation, load: str, amount: float, barred: Set[str]) -> bool:
        """Whether a load is too large, and has no feed but from these boards."""
        arcs = view.live.network.inputs[load].get(self.resource, ())
        senders = {arc.sender for arc in arcs if arc.link not in barred and arc.sender not in barred}
        return amount > self.room and bool(senders) and senders <= self.boards


class Allocation:
    """Shares the supply out in one pass, tier by tier. Within a tier, limited loads get equal shares."""

    def __init__(
        self,
        job: Job,
        now: Observation,
        views: Sequence[Observation],
        *,
        briefly: bool = False,
        any_switch: bool = False,
        ratings: Loads | None = None,
    ) -> None:
        """`views` must come within their ratings, and `now` is the plant as it stands.

        `briefly`, a standby will follow, so limits come before any shedding. With `any_switch`, even the
        breaker of an overloaded supply may open. `ratings` stand in for the continuous ones.
        """
        self._job, self._now, self._views, self._live = job, now, views, job.live
        self._view = view = max(views, key=lambda each: each.shortfall)
        self._ratings = ratings
        self._stopped: dict[tuple[str, ...], frozenset[str]] = {}
        self._served = tiers_served(view, job.reach.attainable)
        # Behind two bottlenecks a load is shed by its breaker, since a shut valve does not stop its motor.
        behind = {
            x: y
            for each in views
            for overload in sorted(
                each.overloads, key=lambda one: one.resource not in job.live.topology.piped
            )
            for x, y in each.flows.behind(overload).items()
        }
        self._behind = {name: behind[name] for name in self._live.precedence.in_order(behind)}
        self._most = {
            name: max(each.wants(name) * each.shares.get(name, 1.0) for each in views)
            for name in self._behind
            if any(each.can_limit(name) for each in views) and self.limit_tier(name) >= job.tier
        }
        self._all_cuts = list(self._possible_cuts(any_switch))
        self._fill(briefly, spared={})
        if not briefly and (spared := self._not_worth_shedding()):
            self._fill(briefly, spared)
        self.limits = {name: amount for name, amount in self._amounts.items() if amount < self._most[name]}
        dropped = [cut for cut in reversed(self._all_cuts) if cut in self._dropped]
        groups = [cut for cut in dropped if len(cut.loads) > 1]
        self.cuts = [cut for cut in dropped if not any(cut.loads < group.loads for group in groups)]
        """The least important first."""
        for cut in self.cuts:
            self.limits = {name: self.limits[name] for name in self.limits if name not in cut.loads}

    @property
    def first_tier_cut(self) -> int:
        """The first tier that is shed or limited; 0 if even all that will not do."""
        tiers = *(cut.tier for cut in self.cuts), *map(self.limit_tier, self.limits)
        return 0 if self.shortfall else min(tiers, default=0)

    def _tier(self, name: str) -> int:
        return self._served.get(name, self._job.last_tier)

    def limit_tier(self, name: str) -> int:
        """A goal counts a limited load in full, so a limit costs only the load's own tier."""
        return self._live.goals.tier_of.get(name, self._tier(name))

    def _is_given_up(self, name: str) -> bool:
        return self._job.guide is not None and name not in self._job.guide.running

    def _may_stop(self, name: str) -> bool:
        job = self._job
        if name in job.wanted:
            return False
        if self._is_given_up(name) and (self._tier(name) >= job.tier or not job.harmless):
            return True
        return name not in self._now.running or self._tier(name) > job.tier

    def _possible_cuts(self, any_switch: bool) -> list[Cut]:
        """Those that are most worth keeping first."""
        view, job, found = self._view, self._job, dict[tuple[str, ...], Cut]()
        supplies = () if any_switch else {name for overload in view.overloads for name in overload.limits}
        for name, resource in self._behind.items():
            switches = (
                self._switches_for(name, resource, supplies, any_switch) if self._may_stop(name) else ()
            )
            if not switches or switches in found or not job.begun.isdisjoint(switches):
                continue
            loads = frozenset({name})
            if switches != (name,) and not (
                set(switches) <= set(self._live.links_at[name])
                and resource not in self._live.network.outputs[name]
            ):
                loads = self._stopped_by(switches)
            if all(map(self._may_stop, loads)):
                demands = view.flows.demands[resource]
                amount = sum(demands.get(each, 0.0) for each in loads)
                tier = min(map(self._tier, loads), default=job.last_tier)
                given_up = all(map(self._is_given_up, loads))
                found[switches] = Cut(
                    switches, loads, resource, amount, job.last_tier + 1 if given_up else tier
                )
        return sorted(found.values(), key=self._worth)

    def _switches_for(
        self, load: str, resource: str, supplies: Collection[str], any_switch: bool
    ) -> tuple[str, ...]:
        """A fuse or disconnector holds a dead load back, where the nearest breaker would take others
        with it.
        """
        switches = tuple(shedders(self._view, load, resource, supplies))
        dead = load not in self._now.running
        if (switches and set(switches) <= {load, *self._live.links_at[load]}) or not (dead or any_switch):
            return switches
        nearer = tuple(
            shedders(self._view, load, resource, supplies, ON_LOAD | {"disconnector", "fuse" * dead})
        )
        fewer = nearer != switches and (not switches or self._stopped_by(nearer) < self._stopped_by(switches))
        return nearer if fewer else switches

    def _stopped_by(self, switches: tuple[str, ...]) -> frozenset[str]:
        view = self._view
        if switches not in self._stopped:
            running = view.changed(view.off.union(switches), view.limits).running
            self._stopped[switches] = self._live.equipment & (view.running - running)
        return self._stopped[switches]

    def _worth(self, cut: Cut) -> tuple[int, bool, float, bool, float]:
        """Auxiliaries before the loads that depend on them, and then the most weight for each unit."""
        tiers = self._live.goals.tiers
        weight = sum(tiers[cut.tier].get(name, 0.0) for name in cut.loads) if cut.tier < len(tiers) else 1.0
        stopped = self._now.running.isdisjoint(cut.loads)
        return cut.tier, bool(weight), -weight / (cut.amount or inf), stopped, -cut.amount

    def _flows(self, dropped: Set[Cut], amounts: Mapping[str, float]) -> tuple[float, Loading]:
        """The worst shortfall among the views, with its flows."""
        found = []
        for view in self._views:
            shares = view.shares | {
                x: min(1.0, amount / (view.wants(x) or inf)) for x, amount in amounts.items()
            }
            measured = {name: load for name, load in view.measured.items() if name in view.running}
            demands = {x: dict(each) for x, each in self._live.loads.demands(measured, shares).items()}
            stopped = [name for cut in dropped for name in cut.loads]
            for each in demands.values():
                each.update(dict.fromkeys(each.keys() & stopped, 0.0))
            flows = view.flows_with(demands, self._ratings)
            found.append((float(f"{sum(each.shortfall for each in flows.overloads):.9g}"), flows))
        return max(found, key=lambda each: each[0])

    def _fill(self, briefly: bool, spared: Mapping[Cut, int]) -> None:
        """`spared` are cuts to make only if the limits of an earlier tier cannot make room for them."""
        self._dropped = set(self._all_cuts)
        self._amounts = {name: min(self._view.least(name), most) for name, most in self._most.items()}
        self.shortfall, self._least_flows = self._flows(self._dropped, self._amounts)
        """What is still lacking when all has been shed that may be."""
        tiers = range(self._job.last_tier + 2)
        for tier in tiers:
            self._keep([cut for cut in self._all_cuts if spared.get(cut, cut.tier) == tier])
            if not briefly:
                self._raise([name for name in self._most if self.limit_tier(name) == tier])
        for tier in tiers if briefly else ():
            self._raise([name for name in self._most if self.limit_tier(name) == tier])

    def _keep(self, cuts: list[Cut]) -> None:
        """Keeps the longest run of the loads that fits, passes over the next, and goes on."""
        while cuts:
            fitting, failing = 0, len(cuts)
            excess, flows = self._excess(self._dropped.difference(cuts), self._amounts)
            if excess <= 0:
                self._dropped.difference_update(cuts)
                return
            while failing - fitting > 1:
                middle = self._guess(cuts, fitting, failing, excess)
                over, tried = self._excess(self._dropped.difference(cuts[:middle]), self._amounts)
                if over <= 0:
                    fitting = middle
                else:
                    failing, excess, flows = middle, over, tried
            self._dropped.difference_update(cuts[:fitting])
            full = list(_bottlenecks(flows, cuts[fitting].resource, cuts[fitting].amount - excess))
            cuts = [cut for cut in cuts[failing:] if not any(self._excludes(each, cut) for each in full)]

    def _guess(self, cuts: list[Cut], fitting: int, failing: int, excess: float) -> int:
        """How many may fit, judging by the amounts."""
        while failing > fitting + 1:
            failing -= 1
            excess -= cuts[failing].amount
            if excess <= 0:
                break
        return failing

    def _excludes(self, bottleneck: Bottleneck, cut: Cut) -> bool:
        if len(cut.loads) > 1 or not cut.loads.isdisjoint(self._most):
            return False
        return all(bottleneck.excludes(self._view, x, cut.amount, self._view.blocked) for x in cut.loads)

    def _excess(self, dropped: Set[Cut], amounts: Mapping[str, float]) -> tuple[float, Loading]:
        shortfall, flows = self._flows(dropped, amounts)
        return shortfall - self.shortfall, flows

    def _raise(self, names: list[str]) -> None:
        """Raises the loads together. Those behind the first bottleneck stay there, and the rest go on."""
        stopped = {name for cut in self._dropped for name in cut.loads}
        names, least = [name for name in names if name not in stopped], dict(self._amounts)
        demand = {name: max(view.wants(name) for view in self._views) for name in names}

        def amounts_at(share: float) -> dict[str, float]:
            raised = {x: min(self._most[x], max(least[x], share * demand[x])) for x in names}
            return self._amounts | raised

        while names:
            share, tight = max(self._most[x] / (demand[x] or inf) for x in names), set(names)
            for _ in range(_NEWTON_ROUNDS):
                excess, flows = self._excess(self._dropped, amounts_at(share))
                if excess <= 1e-9 * sum(demand.values()):
                    break
                tight = {name for overload in flows.overloads for name in flows.behind(overload)} & set(
                    names
                ) or tight
                nudge = min(share, excess / sum(demand[name] for name in tight)) / 4
                slope = (excess - self._excess(self._dropped, amounts_at(share - nudge))[0]) / (nudge or inf)
                share = max(0.0, share - (excess / slope if slope > 0 else share / 2))
            else:
                share = 0.0
            for name, amount in amounts_at(share).items():
                if name in tight:
                    self._amounts[name] = (
                        amount if amount >= self._most[name] else max(least[name], _rounded_down(amount))
                    )
            names = [name for name in names if name not in tight]

    def _not_worth_shedding(self) -> dict[Cut, int]:
        """A tier is shed for a limited load only if that raises its limit enough, or ends most of the
        overload.
        """
        stopped = {name for cut in self._dropped for name in cut.loads}
        limited = [
            name
            for name in self._most
            if (self._amounts[name] < self._most[name] or name in self._now.limits) and name not in stopped
        ]
        if not limited:
            return {}
        first = min(map(self.limit_tier, limited))
        demand = sum(self._view.wants(name) for name in limited if self.limit_tier(name) == first)
        # A limit that is in place already costs no more to set lower.
        saves_a_limit = self._now.limits.keys().isdisjoint(limited)
        enough = min(WORTHWHILE * demand, self._view.shortfall / 2 if saves_a_limit else inf)
        lower = [cut for cut in self._all_cuts if cut in self._dropped and cut.tier > first]
        gains: dict[int, float] = {}
        for cut in lower:
            gains[cut.tier] = gains.get(cut.tier, 0.0) + cut.amount * (cut.amount >= WORTHWHILE * enough)
        return {cut: first for cut in lower if gains[cut.tier] < enough or cut.amount < WORTHWHILE * enough}

    def bottlenecks(self, amount: float) -> list[Bottleneck]:
        """Where a wanted load of that size does not fit."""
        overloads = self._least_flows.overloads
        return (
            list(_bottlenecks(self._least_flows, overloads[0].resource, amount - self.shortfall))
            if overloads
            else []
        )


def _bottlenecks(flows: Loading, resource: str, room: float) -> Iterator[Bottleneck]:
    return (Bottleneck(resource, each.drained, room) for each in flows.overloads if each.resource == resource)


def _rounded_down(amount: float) -> float:
    """To four figures."""
    if amount <= 0:
        return 0.0
    digits = 3 - floor(log10(amount))
    return round(floor(amount * 10.0**digits + 1e-6) / 10.0**digits, digits)
