"""Judges an order: whether it is safe, whether its advice is true, and how good it is."""

from functools import cache
from math import inf
from typing import NamedTuple

from pytest import approx

from lineup_models.documents.telemetry import PlantState
from lineup_models.plant.expression import Name
from tests.referee import search
from tests.referee.loads import SLACK
from tests.referee.reports import Reports
from tests.referee.rules import Move

WELL_UNDER = 0.9
"""A load that is measured under this part of its limit is not held back by it."""


class State(NamedTuple):
    """A world for each way that the unknown positions may have been. Priorities count in the first."""

    worlds: tuple
    unsettled: frozenset

    @property
    def off(self):
        return self.worlds[0].off

    @property
    def running(self):
        return self.worlds[0].running


class Outcome(NamedTuple):
    """What decides between plans, in order. `time` is in seconds if the plant states any, else in steps."""

    safe: bool
    lasting: tuple
    score: tuple
    last_resorts: int
    interruption: tuple
    time: float

    @property
    def rank(self):
        """The greater the better."""
        return *self[:3], -self.last_resorts, [-weight for weight in self.interruption], -self.time


class WayBack(NamedTuple):
    """How a way back to normal ends. `kept` says that no priority is worse off."""

    safe: bool
    kept: bool


class Referee:
    def __init__(self, plant, state=None):
        state = state or PlantState()
        reports = Reports(plant, state)
        self.plant, self.layout, self.live, self.rules = plant, reports.layout, reports.live, reports.rules
        self.suspect, self.stated = reports.suspect, reports.stated
        self.start = State(reports.worlds, state.position_unknown)
        self.timed = any(part.seconds is not None for part in self.layout.parts.values())
        locked_off = (state.locked & self.start.off) - state.position_unknown
        usable = self.layout.names - self.live.faults.broken - locked_off
        self.able = self.live.supply.largest(usable, frozenset(self.live.allowed))
        self.met_by = cache(self.met_by)

    def seconds(self, move):
        part = self.layout.parts[move.component]
        stated = part.seconds
        if move.to == "off" and move.component in self.layout.machines and part.operated != "local":
            stated = None if (stated or 0) > 60 else stated
        return 10 if stated is None else stated

    def stops_by_itself(self, world, machine):
        """Whether its ride-through is too short to take it off line in order."""
        switches = {machine, *self.layout.outgoing(machine)} - (world.off - self.start.unsettled)
        needed = sum(self.seconds(Move(name, "off")) for name in switches)
        return machine in world.running - self.live.elapsed(world, needed).running

    def attempt(self, state, move, planned=False):
        """The first world just before a step acts, and the state after it; or why the step is unsafe."""
        waited = [self.live.elapsed(world, self.seconds(move)) for world in state.worlds]
        worlds = []
        for before, world in zip(state.worlds, waited, strict=True):
            for machine in sorted(self.layout.machines & (before.running - world.running)):
                if not any(self.stops_by_itself(first, machine) for first in self.start.worlds):
                    return f"borrowed time runs out for {machine}"
            # What may come next is decided when the step begins.
            act = self.rules.act if self.rules.excess(before) > SLACK else self.rules.moved
            worlds.append(act(world, move, planned))
            if isinstance(worlds[-1], str):
                return worlds[-1]
        unsettled = state.unsettled - {move.component} if move.limit is None else state.unsettled
        return waited[0], State(tuple(dict.fromkeys(worlds)), unsettled)

    def step(self, state, component, to=None, limit=None):
        """The state after a safe step, by default to the other position; None after an unsafe one."""
        result = self.attempt(
            state, Move(component, to or ("on" if component in state.off else "off"), limit)
        )
        return None if isinstance(result, str) else result[1]

    def danger(self, state):
        """Why a plan may not end in this state; None if it may."""
        return next(filter(None, map(self.rules.danger, state.worlds)), None)

    def safe(self, state):
        return not self.danger(state)

    def met_by(self, running, failed=frozenset()):
        entries, broken = (
            [name for tier in self.plant.tiers for name in tier],
            self.live.faults.broken | failed,
        )
        return frozenset(name for name in entries if self.layout.holds(Name(name), running, broken))

    def holds(self, goal, state):
        return self.layout.holds(Name(goal), state.running, self.live.faults.broken)

    def met(self, state, lastingly=False):
        return self.met_by(self.live.lasting(state.worlds[0]) if lastingly else state.running)

    def shares(self, state, lastingly=False):
        """Each priority that is met, with the part of its weight that counts."""
        world, shares = state.worlds[0], dict.fromkeys(self.met(state, lastingly), 1)
        for load, limit in world.limits:
            wanted = dict(world.measured).get(load, self.stated(load))
            if wanted >= WELL_UNDER * dict(self.start.worlds[0].limits).get(load, inf):
                wanted = max(wanted, self.stated(load))
            if load in shares and limit < wanted:
                shares[load] = limit / wanted
        return shares

    def weigh(self, shares):
        return tuple(
            round(sum(weight * shares.get(name, 0) for name, weight in tier.items()), 6)
            for tier in self.plant.tiers
        )

    def score(self, state, lastingly=False):
        return self.weigh(self.shares(state, lastingly))

    def borrowed(self, state):
        """The priorities on borrowed time, each with the seconds until it is lost."""
        live, left = self.live, dict.fromkeys(self.met(state) - self.met(state, lastingly=True), inf)
        short_already = live.short(*live.network(state.worlds[0])) if left else set()
        for clock, world in live.run_down(state.worlds[0]) if left else ():
            short = live.short(*live.network(world)) - short_already
            # What a bottleneck starves counts as lost at once, whatever could ride through its loss.
            waived = live.waived(world.used) - {
                port for port in live.rides if self.starved(world, short, port)
            }
            served = live.supply.largest(live.members(world) - short, waived)
            left |= {name: min(left[name], clock) for name in left.keys() - self.met_by(served)}
        return left

    def starved(self, world, short, port):
        live, waived = self.live, self.live.waived(world.used)
        members = live.members(world)
        return port in live.unsupplied(members - short, waived) - live.unsupplied(members, waived)

    def off_normal(self, state):
        return (state.off ^ self.layout.normally_off) | state.unsettled

    def onto_dead_equipment(self, move):
        """The way back closes no switch onto equipment that cannot run, and takes up no last resort.

        A danger comes before that.
        """
        name = move.component
        if (
            move.to == "on"
            and self.layout.parts[name].last_resort
            and name in self.start.off & self.layout.normally_off
        ):
            return move.limit is None and self.safe(self.start)
        ends = self.layout.ends(name) if name in self.layout.links else [name]
        return move.to == "on" and move.limit is None and not self.able.issuperset(ends)

    def advance(self, order, move, planned=False):
        """The order with one more step, or why that step is unsafe."""
        result = self.attempt(order.state, move, planned)
        if isinstance(result, str):
            return result
        waited, state = result
        before, during, after = map(self.met_by, (order.state.running, waited.running, state.running))
        taken = order.taken | (before - during) | (during - after)
        time = order.time + (self.seconds(move) if self.timed else 1)
        stopped = order.stopped | (self.start.running - (waited.running & state.running))
        interrupted = order.interrupted | (taken & after)
        return search.Order(state, taken, interrupted, stopped, time, (*order.moves, move))

    def outcome(self, order, restore=False):
        state, time = order.state, round(order.time, 6)
        interruption = self.weigh(dict.fromkeys(order.interrupted, 1))
        if restore:
            kept = all(
                self.shares(state, lastingly).get(name, 0) >= share
                for lastingly in (False, True)
                for name, share in self.shares(self.start, lastingly).items()
            )
            return WayBack(self.safe(state), kept)
        last_resorts = sum(
            self.layout.parts[name].last_resort for name in set(self.layout.switches) - state.off
        )
        lasting = self.score(state, lastingly=True)
        return Outcome(self.safe(state), lasting, self.score(state), last_resorts, interruption, time)

    def follow(self, steps, restore=False, planned=False):
        """The order that these steps make, having checked each. The way back is always planned work."""
        order = search.Order(self.start)
        for number, step in enumerate(steps, 1):
            move, state = Move(step.component, step.to, step.limit), order.state
            place = f"step {number} ({move})"
            if move.limit is None:
                assert move.component in self.layout.switches, f"{place} names no switch"
                moves = any((move.component in world.off) == (move.to == "on") for world in state.worlds)
                # A set that its own breaker has just starved is still stopped in due form.
                starved = move.to == "off" and move.component in self.layout.machines & order.stopped
                assert moves or starved or move.component in state.unsettled, f"{place} moves nothing"
            assert not (restore and self.onto_dead_equipment(move)), (
                f"{place} is onto equipment that cannot run"
            )
            order = self.advance(order, move, planned or restore)
            assert not isinstance(order, str), f"{place} is unsafe: {order}"
        return order

    def replay(self, advice):
        """The outcome of the advice, having checked each step and what it promises."""
        restore = advice.purpose == "restore"
        order = self.follow(advice.steps, restore, advice.purpose == "isolate")
        state = order.state

        def check(field, said, true):
            assert said == true, f"{field}: the advice says {said}, the referee {true}"

        def of_running(limits):
            return {name: amount for name, amount in dict(limits).items() if name in state.running}

        check("switching_vector", sorted(advice.switching_vector), sorted(self.layout.switches))
        said_off = {name for name, position in advice.switching_vector.items() if position == "off"}
        check(
            "switching_vector, off", sorted(said_off - state.unsettled), sorted(state.off - state.unsettled)
        )
        check("met", sorted(set(advice.met)), sorted(self.met(state)))
        # Doubt about a position may make more suspect, but never less.
        suspect = self.suspect.intersection(advice.suspect) if self.start.unsettled else advice.suspect
        check("suspect", sorted(suspect), sorted(self.suspect))
        check("limits", of_running(advice.limits), approx(of_running(state.worlds[0].limits)))
        # To be cautious, a store may be taken to drain while a source still rides through.
        early = max(self.live.rides.values(), default=0) if self.live.stores else 0
        middle = {name: left - early / 2 for name, left in self.borrowed(state).items()}
        check("borrowed", advice.borrowed, approx(middle, abs=1 + early / 2))
        assert not advice.safe or self.safe(state), f"safe: the advice says so, but {self.danger(state)}"
        left_on = set(advice.isolation_points) - (state.off - state.unsettled)
        assert not (left_on and advice.safe), f"isolation_points: {sorted(left_on)} do not end off"
        return self.outcome(order, restore)

    def reachable(self):
        """Every state that safe steps reach, with the least time to it."""
        orders = sorted(search.orders(self, search.extremes(self)), key=lambda order: -order.time)
        return {order.state: order.time for order in orders}

    def best_order(self):
        """The best order of single moves, whether or not operations would make it."""
        return search.best(self)

    def best(self):
        """The outcome of the best order. If that is not safe, no end state is."""
        return self.outcome(self.best_order())
