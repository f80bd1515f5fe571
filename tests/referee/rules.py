"""Which steps and which end states are safe, with every position known."""

from functools import cache
from itertools import combinations
from math import inf
from typing import NamedTuple

from tests.referee.layout import ELECTRICAL
from tests.referee.loads import SLACK, load_resource


class Move(NamedTuple):
    """A step: a switch and its new position, or a load and its limit."""

    component: str
    to: str
    limit: float | None = None

    def __str__(self):
        return f"{self.component} {self.to}" if self.limit is None else f"{self.component} to {self.limit:g}"


class Rules:
    """`barred` are the tripped switches that may never close; `normal` is the normal line-up."""

    def __init__(self, live, locked, tripped, barred, normal):
        self.live, self.layout, self.faults = live, live.layout, live.faults
        self.locked, self.tripped, self.barred = locked, tripped, barred
        layout = self.layout
        self.arcs = [arc for arc in layout.arcs if layout.links[arc[0]].switch in ELECTRICAL]
        self.self_closing = {
            link
            for link, sender, receiver, _ in self.arcs
            if link not in normal.off and receiver in normal.running and sender not in normal.running
        }
        self.loads = layout.consumers | {name for name in layout.elements if not layout.sends[name]}
        self.short_time = any(part.short_time_capacity is not None for part in layout.parts.values())
        for method in ("back_feeds", "loops", "overloaded", "danger", "can_shed", "act"):
            setattr(self, method, cache(getattr(self, method)))

    def back_feeds(self, off, running):
        layout, broken, found = self.layout, self.faults.broken, set()
        for link, sender, receiver, resource in self.arcs:
            if link in off or link in broken:
                continue
            if sender in running and receiver in broken and resource in layout.passes[receiver]:
                found.add(link)
            if receiver in running and sender not in running and not layout.links[link].non_return:
                failed_board = sender in broken and resource in layout.passes[sender]
                charging = sender in layout.stores and sender not in broken
                if failed_board or (link not in self.self_closing and not charging):
                    found.add(link)
        return found

    def loops(self, off):
        """How many links close a loop of a radial resource, with all its sources taken as one node."""
        layout, out, count, leader = self.layout, off | self.faults.broken, 0, {}

        def group(name, resource):
            node = ("sources", resource, None) if layout.produces(name, resource) else (name, resource)
            while node in leader:
                node = leader[node]
            return node

        for name, link in layout.links.items():
            if link.resource in layout.plant.radial and out.isdisjoint((name, link.start, link.end)):
                one, other = group(link.start, link.resource), group(link.end, link.resource)
                if one == other:
                    count += 1
                else:
                    leader[one] = other
        return count

    def broken_interlocks(self, off):
        return [each.of for each in self.layout.plant.interlocks if len(set(each.of) - off) > each.at_most]

    def overloaded(self, world):
        return self.live.shortfall(world) > SLACK

    def danger(self, world):
        """Why a plan may not end here; None if it may."""
        if self.faults.at(world.off)[1]:
            return "a fault is fed"
        if self.broken_interlocks(world.off):
            return "an interlock is broken"
        if self.loops(world.off):
            return "a radial resource has a loop"
        if links := self.back_feeds(world.off, world.running):
            return f"{sorted(links)} back-feed"
        return "it is overloaded" if self.overloaded(world) else None

    def out_of_step(self, world, switch):
        """Whether the switch lies between two live sides that have no source in common."""
        layout, members = self.layout, self.live.members(world)
        if switch in layout.links:
            link = layout.links[switch]
            ports = [] if link.non_return else [(end, link.resource) for end in layout.ends(switch)]
        else:
            links = [link for passed in layout.passes[switch] for link in layout.touching[switch, passed]]
            links = [link for link in links if link in members and not layout.links[link].non_return]
            ports = [(end, layout.links[link].resource) for link in links for end in layout.ends(link)]
        sides = [layout.sources(*port, members) & members for port in ports if port[0] in members]
        return any(one and other and one.isdisjoint(other) for one, other in combinations(sides, 2))

    def against_closing(self, world, switch):
        part, off = self.layout.parts[switch], world.off - {switch}
        dead, fed = self.faults.at(off)
        if switch in self.faults.broken:
            return "it puts a failed component on"
        if part.switch == "fuse":
            return "it closes a fuse"
        if switch in fed:
            return "it feeds a fault"
        if switch in self.barred or (switch in self.tripped and switch in dead):
            return "it closes a tripped switch with the cause not isolated"
        if any(switch in members for members in self.broken_interlocks(off)):
            return "it breaks an interlock"
        if self.loops(off) > self.loops(world.off):
            return "it closes a loop of a radial resource"
        if not part.synchronises and self.out_of_step(world, switch):
            return "it joins two supplies and cannot synchronise"
        return None

    def switched(self, world, switch, to):
        kind = self.layout.parts[switch].switch
        if switch in self.locked:
            return "it moves a locked switch"
        if to == "on" and (reason := self.against_closing(world, switch)):
            return reason
        if kind in ("load_break", "disconnector") and self.faults.carries_current(world.off, switch):
            return "it breaks fault current"
        after = self.live.settle(world._replace(off=world.off ^ {switch}))
        if to == "on" and switch in after.off:
            return "the machine does not start"
        if stopped := (self.layout.machines & world.running) - after.running - {switch}:
            return f"it stops {sorted(stopped)}"
        if kind == "disconnector" and self.loads & (world.running ^ after.running):
            return "a disconnector starts or stops a load"
        if links := self.back_feeds(after.off, after.running) - self.back_feeds(world.off, world.running):
            return f"it makes {sorted(links)} back-feed"
        if self.layout.consumers & (after.running - world.running) and self.overloaded(after):
            return "it starts a load and leaves an overload"
        return after

    def limited(self, world, load, amount):
        element = self.layout.elements.get(load)
        if not (element and element.min_demand):
            return "it limits what cannot be limited"
        resource, limits = load_resource(element), dict(world.limits)
        if amount < element.min_demand[resource] - SLACK:
            return "it limits a load below its least demand"
        drawn = min(limits.pop(load, inf), dict(world.measured).get(load, element.demand[resource]))
        raised = load in world.running and min(amount, dict(world.measured).get(load, inf)) > drawn
        limits[load] = amount
        if amount >= max(element.demand[resource], dict(world.measured).get(load, 0)):
            del limits[load]
        after = world._replace(limits=frozenset(limits.items()))
        return "it raises a limit and leaves an overload" if raised and self.overloaded(after) else after

    def excess(self, world):
        return self.live.shortfall(world, rating="short_time_capacity") if self.short_time else 0

    def can_shed(self, world):
        """Whether some load that is above a short-time rating can still be shed or limited."""
        layout = self.layout
        afters = [self.switched(world, name, "off") for name in layout.switches if name not in world.off]
        for name in world.running:
            afters += [
                self.limited(world, name, least) for least in layout.elements[name].min_demand.values()
            ]
        return any(not isinstance(after, str) and self.relieves(world, after) for after in afters)

    def relieves(self, world, after):
        sheds = after.off > world.off or after.limits != world.limits
        return sheds and self.excess(after) < self.excess(world) - SLACK

    def act(self, world, move):
        """The world after a safe step, or in words why the step is unsafe."""
        if move.limit is not None:
            after = self.limited(world, move.component, move.limit)
        elif (move.component in world.off) == (move.to == "on"):
            after = self.switched(world, move.component, move.to)
        else:
            after = world
        if isinstance(after, str) or self.excess(world) <= SLACK or self.relieves(world, after):
            return after
        return "a short-time rating is exceeded, so shedding comes first" if self.can_shed(world) else after
