"""Reaches a given line-up by the standard operations: the way back to normal, or a ranked configuration."""

from collections import Counter
from collections.abc import Set
from contextlib import suppress
from dataclasses import replace

from lineup_advisor.operations.job import Guide, Job
from lineup_advisor.operations.operation import Stuck, moved
from lineup_advisor.operations.plan import Plan, Purpose
from lineup_advisor.operations.shed_load import ShedLoad
from lineup_advisor.planning.securing import secured
from lineup_advisor.rules.rule import Move
from lineup_advisor.rules.synchronising import joins_supplies
from lineup_advisor.simulation.actions import Action, off, on
from lineup_advisor.simulation.observation import Observation

_RESTARTS = 6


class LiningUp:
    """Closes from the sources outwards, and opens once something else has taken the load."""

    def __init__(self, job: Job, plan: Plan, target_off: frozenset[str], kept: Set[str], why: str) -> None:
        """The `kept` priorities are met after every operation. `why` is each step's reason."""
        live = self._live = job.live
        self.plan, self._off, self._kept, self._why = plan, target_off, kept, why
        running = live.supply_without(frozenset()).largest(job.reach.useless | target_off)
        self._could_run = running
        self._tried: set[str] = set()
        self._job = replace(job, guide=Guide(target_off, running), route=live.switches - target_off)

    def run(self, *, loads_apart: bool = False) -> Plan:
        """First all that interrupts nothing, and then one interruption at a time.

        With `loads_apart`, as in a change of mode, loads go off before the supplies change, and on after.
        """
        calm = replace(self._job, tier=self._job.last_tier + 1, may_shed=False, reinforcing=0)
        tries = calm, replace(calm, tier=-1), replace(self._job, tier=0, reinforcing=0)
        done: Counter[Action] = Counter()
        while True:
            todo = [action for action in self._pending() if done[action] < self._tries(action)]
            groups = self._loads_apart(todo) if loads_apart else self._lesser_starts_last(todo)
            attempts = ((job, action) for group in groups for job in tries for action in group)
            action = next((action for job, action in attempts if self._take(job, action)), None)
            if action is None:  # A changeover may need a standby for what it stops.
                aided, partnered = replace(self._job, tier=0, may_shed=False), self._live.interlocks_of
                changeovers = (x for x in todo if x.verb == "on" and x.component in partnered)
                action = next((x for x in changeovers if self._take(aided, x)), None)
            if action is None and self._started_from_cold():
                continue
            if action is None:
                break
            done[action] += 1
            if action.verb == "on":
                self._end_parallel(calm, action.component)
        if limited := list(self.plan.end.sure.limits):
            shedding = ShedLoad(calm, self.plan)
            with suppress(Stuck):
                shedding.raise_limits(limited)
                self.plan = shedding.plan
        return self.plan

    def _loads_apart(self, actions: list[Action]) -> list[list[Action]]:
        network = self._live.network
        loads = [x for x in actions if not network.outputs[network.ends(x.component)[-1]]]
        leaving = [
            x for x in loads if x.verb == "off" and network.ends(x.component)[-1] not in self._could_run
        ]
        coming = [x for x in loads if x.verb == "on"]
        return [leaving, [x for x in actions if x not in leaving and x not in coming], coming]

    def _lesser_starts_last(self, actions: list[Action]) -> list[list[Action]]:
        """Machines that serve the lower half of the tiers wait until the supplies are back to normal."""
        live = self._live
        lesser = [
            x
            for x in actions
            if x.verb == "on"
            and x.component in live.machines
            and not live.network.outputs[x.component]
            and live.precedence.serves[x.component] >= (len(live.goals.tiers) + 1) // 2
        ]
        closings = [x for x in actions if x.verb == "on" and x not in lesser]
        return [[x for x in actions if x not in lesser], lesser] if closings and lesser else [actions]

    def _tries(self, action: Action) -> int:
        """A later changeover may stop a machine that has been started, or open what has been closed."""
        return 1 if action.verb == "off" else _RESTARTS if action.component in self._live.machines else 2

    def _started_from_cold(self) -> bool:
        """Wins back a priority of the target line-up that needs a standby to get it going."""
        job, goals, view = self._job, self._live.goals, self.plan.end.sure
        job = replace(job, route=frozenset(), avoided=job.avoided | self._live.last_resorts)
        due = (
            job.reach.met(self._could_run) & job.reach.attainable_lastingly - view.met_lastingly - self._tried
        )
        for entry in (name for name in goals.tier_of if name in due):
            self._tried.add(entry)
            with suppress(Stuck):
                longer = secured(replace(job, tier=goals.tier_of[entry], may_shed=False), self.plan, entry)
                if longer.end.sure.met >= view.met:
                    self.plan = longer
                    return True
        return False

    def _pending(self) -> list[Action]:
        """The moves that are due, in the order in which they are tried."""
        stage, live, reach = self.plan.end, self._live, self._job.reach
        differing = (stage.seen.off ^ self._off).union(
            *(view.off ^ stage.seen.off for view in stage.positions)
        )
        names = live.precedence.in_order(differing & reach.free)
        closings = [name for name in names if name not in self._off and self._may_close(name)]
        openings = [name for name in names if name in self._off]
        earths = [name for name in openings if name in live.plant.earths]
        return [
            *map(off, earths),
            *map(on, sorted(closings, key=self._closing_turn)),
            *map(
                off,
                sorted(
                    (x for x in openings if x not in earths and not self._goes_with_its_set(x)),
                    key=self._opening_turn,
                ),
            ),
        ]

    def _may_close(self, name: str) -> bool:
        """Nothing is closed onto what cannot run, nor before its supply is there."""
        live, view, reach = self._live, self.plan.end.seen, self._job.reach
        ends = live.network.ends(name)
        if name in reach.useless or not reach.ceiling.issuperset(ends):
            return False
        link = live.plant.links.get(name)
        if link is None:
            own = {name, *live.links_at[name]} - self._off
            return name in view.but(off=view.off - own).running
        senders = ends[: 1 + link.two_way]
        if len({each.running.isdisjoint(senders) for each in self.plan.end.positions}) > 1:
            return False  # Whether it would be live hangs on a switch that cannot be checked.
        if self._could_run.isdisjoint(senders):  # Such as the outlet of a standby, which stands open.
            return not reach.ceiling.isdisjoint(senders)
        return link.switch in ("disconnector", "fuse", "valve") or not view.running.isdisjoint(senders)

    def _closing_turn(self, name: str) -> tuple[bool, bool, int, int, int]:
        """By the tier served. Equipment opens its own valves, and what needs synchronising waits."""
        live, kind = self._live, self._live.circuits.kind(name)
        if kind in ("disconnector", "fuse"):
            turn = (
                2
                if any(old in self.plan.end.seen.conducting for old, _ in live.circuits.selections(name))
                else 0
            )
        elif name in live.links and joins_supplies(Move(self.plan.end.seen, on(name), self.plan.end.seen)):
            turn = 3
        elif live.stores and self._would_run_on_a_store(name):
            turn = 3  # Its charger goes on first.
        else:
            turn = 1 if kind == "starter" else 2
        return turn > 0, turn > 2, live.precedence.serves[name], turn, live.precedence.depth[name]

    def _would_run_on_a_store(self, name: str) -> bool:
        live, view = self._live, self.plan.end.seen
        fed = live.network.ends(name)[-1]
        senders = {arc.sender for arcs in live.network.inputs[fed].values() for arc in arcs}
        return not live.stores.isdisjoint(senders) and view.running.isdisjoint(senders - live.stores)

    def _goes_with_its_set(self, name: str) -> bool:
        machine = self._live.circuits.machine_of.get(name)
        return (
            machine in self._off and machine not in self.plan.end.seen.off and machine in self._job.reach.free
        )

    def _opening_turn(self, name: str) -> tuple[int, float]:
        """Loads, then ties, then sets with the smallest first, then their auxiliaries, and at last what
        is dead.
        """
        live, view = self._live, self.plan.end.seen
        kind, depth = live.circuits.kind(name), live.precedence.depth[name]
        if name in live.sets:
            return 2, live.plant.components[name].capacity or 0.0
        if not any(live.network.outputs[end] for end in live.network.ends(name)[-1:]):
            return 0 if kind != "disconnector" else 5, -depth
        if kind == "starter":
            return 3, -depth
        return (
            1
            if name in view.conducting and kind in ("breaker", "load_break")
            else 5
            if kind == "disconnector"
            else 4
        ), -depth

    def _end_parallel(self, job: Job, closed: str) -> None:
        """The supply that a closing has replaced comes off at once."""
        live = self._live
        ends = live.network.ends(closed)
        pending = self._pending() if live.circuits.kind(closed) in ("breaker", "load_break") else []
        couplers = {
            x for name, _, _ in pending for _, coupler in live.circuits.selections(name) for x in coupler
        }
        bypasses = self._job.reach.start.off  # What was put on for the closing comes off in its own turn.
        for action in (each for each in pending if each.component not in couplers | bypasses):
            name = action.component
            beside = name in self.plan.end.seen.conducting and not set(ends).isdisjoint(
                live.network.ends(name)
            )
            if action.verb == "off" and beside and live.circuits.kind(name) in ("breaker", "load_break"):
                self._take(job, action)

    def _take(self, job: Job, action: Action) -> bool:
        """Moves one switch, if the kept priorities can still be met afterwards."""
        name, before = action.component, self.plan.end
        job = replace(
            job,
            purpose=self._purpose(action),
            avoided=job.avoided | (self._off & before.seen.off & self._live.last_resorts),
        )
        going = self._live.equipment - self._could_run
        try:
            job = replace(job, reach=job.reach.only_for(self._kept))
            longer = moved(job, self.plan, action)
            restoring = replace(job, avoided=job.avoided | self._off)
            for entry in self._live.goals.tier_of:
                if entry in self._kept and entry in before.sure.met_lastingly - longer.end.sure.met_lastingly:
                    longer = secured(replace(restoring, tier=self._live.goals.tier_of[entry]), longer, entry)
            if cut_back := _cut_back(before.seen, longer.end.seen):
                shedding = ShedLoad(replace(restoring, reinforcing=2), longer)
                shedding.raise_limits(cut_back)
                longer = shedding.plan
        except Stuck:
            return False
        end = longer.end
        stopped = self._live.equipment & (before.seen.running - end.seen.running) - going - {name}
        kept = self._kept & before.sure.met <= end.sure.met and not stopped & self._could_run - end.seen.off
        if not kept or _cut_back(before.seen, end.seen) or end.danger > before.danger or not end.has(action):
            return False
        self.plan = longer
        return True

    def _purpose(self, action: Action) -> Purpose:
        name, live = action.component, self._live
        if name in live.plant.earths:
            return Purpose(
                f"Hand {live.plant.earths[name]} back", "earths and bleeds come off before any point goes on"
            )
        if live.circuits.kind(name) == "starter":
            return Purpose(f"Stop {name}", self._why, names_what_it_feeds=True)
        title = "Switch in" if action.verb == "on" else "Switch out"
        return Purpose(title, self._why, names_what_it_feeds=True)


def _cut_back(before: Observation, after: Observation) -> list[str]:
    """The loads that get less than they did."""
    return [name for name, share in after.shares.items() if share < before.shares.get(name, 1.0)]
