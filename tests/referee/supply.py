"""What runs, given the components that are healthy and on."""

from functools import cache
from itertools import product

from tests.referee.layout import reached


class Supply:
    """`waived` are the ports that need no supply for now: ride-through, and a charged store's own."""

    def __init__(self, layout):
        self.layout = layout
        self.to_start, self.to_run, self.feeds, self.duties = {}, {}, {}, set()
        for name, element in layout.elements.items():
            needs = layout.needs[name] | ({element.source} if element.endurance else set())
            self.to_start[name] = {(name, need) for need in needs}
            self.to_run[name] = {(name, need) for need in needs - layout.start_only[name]}
        for link, sender, receiver, resource in layout.arcs:
            element = layout.elements[sender]
            drawn = layout.made_of(sender, resource) or (element.source if element.endurance else None)
            origin = (sender, drawn) if drawn else "sources"
            self.feeds.setdefault(origin, []).append((link, sender, (receiver, resource)))
            if layout.links[link].mutual:
                self.duties.add((sender, resource))
        self.either_way = [name for name, link in layout.links.items() if link.mutual and link.two_way]
        self.largest = cache(self.largest)

    def supplied(self, members, waived, barred=()):
        """The ports to which links bring something from a source. `barred` has links with their senders."""
        found, pending = set(), ["sources", *waived]
        while pending:
            for link, sender, port in self.feeds.get(pending.pop(), ()):
                if (
                    port not in found
                    and link in members
                    and sender in members
                    and (link, sender) not in barred
                ):
                    found.add(port)
                    pending.append(port)
        return found

    def delivers(self, port, members, barred):
        def onward(at):
            return [
                (receiver, at[1])
                for link, receiver in self.layout.out_of[at]
                if self.layout.links[link].mutual
                and {link, receiver} <= members
                and (link, at[0]) not in barred
            ]

        return not reached([port], onward) <= self.duties

    def operable(self, usable, waived, barred=()):
        members = set(usable)
        while True:
            supplied = self.supplied(members, waived, barred) | waived
            elements = members & self.to_run.keys()
            lacking = {name for name in elements if not self.to_run[name] <= supplied}
            lacking |= {
                port[0]
                for port in self.duties
                if port[0] in members and not self.delivers(port, members, barred)
            }
            if not lacking:
                return frozenset(elements)
            members -= lacking

    def largest(self, usable, waived=frozenset()):
        """The elements of every operable configuration. A mutual link is tried in each direction."""
        most = self.operable(usable, waived)
        links = [
            name for name in self.either_way if name in usable and most.issuperset(self.layout.ends(name))
        ]
        if not links:
            return most
        found = frozenset()
        for senders in product(*map(self.layout.ends, links)):
            found |= self.operable(usable, waived, set(zip(links, senders, strict=True)))
            if found == most:
                break
        return found

    def can_start(self, name, links, running, waived):
        return all(
            any(link in links and sender in running for link, sender in self.layout.into[port])
            for port in self.to_start[name] - waived
        )

    def running(self, usable, ran, waived):
        """What ran goes on while it can; the rest starts only when all that it needs is there."""
        links = usable.difference(self.layout.elements)
        allowed = self.largest(usable, waived)
        while not allowed <= ran:
            running = set(self.largest(links | (allowed & ran), waived))
            while starting := [
                name for name in allowed - running if self.can_start(name, links, running, waived)
            ]:
                running.update(starting)
            if running == allowed:
                break
            allowed = self.largest(links | running, waived)
        return allowed
