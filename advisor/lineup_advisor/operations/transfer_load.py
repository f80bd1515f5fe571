"""Transfer load between the feeders of a radial network, to keep within ratings and voltage limits."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from lineup_advisor.operations.job import Guide, Job
from lineup_advisor.operations.operation import Operation, Stuck, moved
from lineup_advisor.operations.plan import Plan, Purpose
from lineup_advisor.rules.stage import Refusal
from lineup_advisor.rules.voltage import Voltage
from lineup_advisor.simulation.actions import Action, off
from lineup_advisor.simulation.observation import Observation
from lineup_advisor.simulation.radial.exchange import Sums, transfers
from lineup_advisor.simulation.radial.feeders import Feeders
from lineup_advisor.simulation.reach import Reach

_BEAM = 6


class TransferLoad(Operation):
    clears = ahead = (Voltage,)

    @property
    def _reach(self) -> Reach:
        return self.job.reach.holding(self.job.begun | (self.job.avoided & self.plan.end.seen.off))

    def relieved(self, view: Observation) -> Plan | None:
        """The plan with the transfers that lessen an overload on a radial network, if any do."""
        resource = view.overloads[0].resource
        if resource not in self.plant.radial or view.loops:
            return None
        sums = Sums(view)
        excess = sums.excess(Feeders(self._reach, view, resource, view.off))
        guided = self._as_guided(view, resource)
        return self._transferred(guided or transfers(self._reach, view, resource, excess, sums, _BEAM))

    def _as_guided(self, view: Observation, resource: str) -> list[Action]:
        """The guide's ties and open points among what is live."""
        guide, ends = self.job.guide, self.live.network.ends
        differing = (
            self.live.precedence.in_order((guide.off ^ view.off) & self._reach.movable) if guide else ()
        )
        links = (
            name
            for name in differing
            if name in self.live.links and self.plant.links[name].resource == resource
        )
        moves = [view.flip(name) for name in links if view.running.issuperset(ends(name))]
        return moves if any(each.verb == "on" for each in moves) else []

    def clear(self, refusal: Refusal, actions: Sequence[Action]) -> None:
        rule, view = refusal.objection.rule, refusal.move.after
        assert isinstance(rule, Voltage)
        if self.job.reinforcing:
            longer = self._transferred(rule.relief.transfers(self._reach, view))
            if longer and rule.danger(longer.end.after(*actions).seen) < rule.danger(view):
                self.plan = longer
                return
        self.shed_for_voltage(rule, view)

    def shed_for_voltage(self, rule: Voltage, view: Observation) -> None:
        """Takes off what ends most of the excess for the least weight."""
        kept = self.job.wanted | (self.plan.end.sure.running if self.job.tier >= 0 else frozenset())
        served = self.live.precedence.serves
        spared = {
            name for name in kept & self.live.consumers if served[name] <= self.job.tier
        } | self.job.wanted
        purpose = Purpose("Shed load", "keeps voltages and currents within their limits")
        for action in rule.relief.shedding(self._reach, view, spared) if self.job.may_shed else ():
            with suppress(Stuck):
                self.move(action, purpose) if action.verb == "off" else self.step(action, purpose)
                return
        raise Stuck

    def _transferred(self, moves: list[Action]) -> Plan | None:
        """Each tie closes by a changeover, in any order that the rules allow. Dead open points come first."""
        view, plan = self.plan.end.seen, self.plan
        opened = frozenset(name for name, verb, _ in moves if verb == "off")
        ties = [each for each in moves if each.verb == "on"]
        purpose = Purpose("Transfer load", "shares the load between the feeders", names_what_it_feeds=True)
        guide = Guide(opened | view.off.difference(each.component for each in ties), view.running)
        job = replace(self.job, purpose=purpose, guide=guide, reinforcing=0, may_shed=False)
        if not ties:
            return None
        with suppress(Stuck):
            for name in self.live.precedence.in_order(opened - view.conducting):
                dividing = purpose._replace(reason="divides the dead load between the feeders")
                plan = moved(replace(job, purpose=dividing), plan, off(name))
            while ties:
                plan, ties = self._one_of(job, plan, ties)
            return plan
        return None

    def _one_of(self, job: Job, plan: Plan, ties: list[Action]) -> tuple[Plan, list[Action]]:
        for tie in ties:
            with suppress(Stuck):
                return moved(job, plan, tie), [each for each in ties if each != tie]
        raise Stuck
