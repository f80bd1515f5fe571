"""Which elements of one resource's network are bus bars, on which side they stand and in what order."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations

from lineup_models.plant import Link

LEFT, RIGHT = 0, 1
_SEARCH_WORK = 20_000


class Arrangement:
    """Buses stand left and right, in bays of one or two. All else hangs between them, in chains."""

    def __init__(self, elements: Sequence[str], links: Mapping[str, Link]) -> None:
        self.links = links
        self.rank = {name: index for index, name in enumerate(elements)}
        self.joins: dict[str, list[tuple[str, str]]] = {name: [] for name in elements}
        """Each element's links, with the element at the far end."""
        for name, link in links.items():
            self.joins[link.start].append((name, link.end))
            self.joins[link.end].append((name, link.start))

        self.buses = self._choose_buses()
        self.chains = list(self._chains())
        self.neighbours: dict[str, set[str]] = {bus: set() for bus in self.buses}
        """The buses that a bus bar has to reach: those tied to it, and those that share a chain with it."""
        for bus in self.buses:
            self.neighbours[bus].update(far for _, far in self.joins[bus] if far in self.buses)
        for chain in self.chains:
            for bus in (reached := self.buses_of(chain)):
                self.neighbours[bus].update(reached - {bus})
        self.side = self._choose_sides()
        self.bays = self._order(self._pair())

    def buses_of(self, chain: Sequence[str]) -> set[str]:
        return {far for name in chain for _, far in self.joins[name] if far in self.buses}

    def sends(self, name: str) -> bool:
        return any(self.links[link].start == name or self.links[link].two_way for link, _ in self.joins[name])

    def receives(self, name: str) -> bool:
        return any(self.links[link].end == name or self.links[link].two_way for link, _ in self.joins[name])

    def _choose_buses(self) -> set[str]:
        """Whatever branches, and then enough others to leave nothing but simple chains."""
        buses = {name for name, joins in self.joins.items() if len(joins) > 2 and self.sends(name)}
        buses |= {name for name, joins in self.joins.items() if sum(far not in buses for _, far in joins) > 2}
        seen = set(buses)
        for name in self.joins:
            if name not in seen:
                group = self._reach(name, buses)
                seen.update(group)
                ends = sum(far not in buses for member in group for _, far in self.joins[member])
                if ends >= 2 * len(group):  # a closed ring
                    buses.add(name)
        return buses

    def _reach(self, start: str, buses: set[str]) -> list[str]:
        group, seen = [start], {start}
        for name in group:
            for _, far in self.joins[name]:
                if far not in buses and far not in seen:
                    seen.add(far)
                    group.append(far)
        return group

    def _chains(self) -> Iterator[list[str]]:
        """Each runs from its upstream end."""
        seen = set(self.buses)
        for name in sorted(self.joins, key=lambda name: (self.receives(name), not self.sends(name))):
            if name not in seen and sum(far not in self.buses for _, far in self.joins[name]) < 2:
                chain = self._reach(name, self.buses)
                seen.update(chain)
                yield chain

    def _alternatives(self) -> Iterator[tuple[str, str]]:
        """Pairs of buses joined to one element, such as a load's normal and alternate feed."""
        for name, joins in self.joins.items():
            if name not in self.buses:
                yield from combinations(
                    sorted({far for _, far in joins} & self.buses, key=self.rank.__getitem__), 2
                )

    def _ties(self) -> list[Link]:
        return [link for link in self.links.values() if link.start in self.buses and link.end in self.buses]

    def _choose_sides(self) -> dict[str, int]:
        """Alternatives face each other and tied buses share a side, the stronger wish first."""
        wishes = [(*pair, 1) for pair, _ in Counter(self._alternatives()).most_common()]
        wishes += [
            (tie.start, tie.end, 0) for tie in sorted(self._ties(), key=lambda tie: tie.normally == "off")
        ]
        side = dict.fromkeys(sorted(self.buses, key=self.rank.__getitem__), LEFT)
        group = {bus: [bus] for bus in side}
        for one, other, apart in wishes:
            kept, joined = sorted((group[one], group[other]), key=lambda members: self.rank[members[0]])
            if kept is not joined:
                flip = side[one] ^ side[other] ^ apart
                for bus in joined:
                    side[bus] ^= flip
                    group[bus] = kept
                kept.extend(joined)
        return side

    def _pair(self) -> list[tuple[str, ...]]:
        """Two facing buses make one bay if they have more to do with each other than with the rest."""
        shared: Counter[tuple[str, str]] = Counter()
        for one, other in [*self._alternatives(), *((tie.start, tie.end) for tie in self._ties())]:
            if self.side[one] != self.side[other]:
                shared[(one, other) if self.side[one] == LEFT else (other, one)] += 1
        partners = Counter(bus for pair in shared for bus in pair)
        bay_of: dict[str, tuple[str, ...]] = {}
        for pair in sorted(shared, key=lambda pair: -shared[pair] / (partners[pair[0]] * partners[pair[1]])):
            if bay_of.keys().isdisjoint(pair):
                bay_of |= dict.fromkeys(pair, pair)
        return list(dict.fromkeys(bay_of.get(bus, (bus,)) for bus in self.side))

    def _order(self, bays: list[tuple[str, ...]]) -> list[tuple[str, ...]]:
        """The order, of those tried, in which the fewest bars run side by side."""
        if not bays:
            return []
        _, swept = self._sweep(bays, bays[0])
        # The far end of one sweep is a good start for a long plant whose file begins in the middle.
        starts = [bays[0], swept[-1], *bays[1 : _SEARCH_WORK // len(bays) ** 2]]
        rank = {bay: index for index, bay in enumerate(bays)}

        def badness(sweep: tuple[int, list[tuple[str, ...]]]) -> tuple[int, int]:
            return sweep[0], sum(abs(rank[bay] - index) for index, bay in enumerate(sweep[1]))

        return min((self._sweep(bays, start) for start in dict.fromkeys(starts)), key=badness)[1]

    def _sweep(
        self, bays: list[tuple[str, ...]], start: tuple[str, ...]
    ) -> tuple[int, list[tuple[str, ...]]]:
        """Always takes the bay that leaves the fewest bars unfinished. Returns their sum and the order."""
        bay_of = {bus: bay for bay in bays for bus in bay}
        waiting = dict.fromkeys(bays)
        unreached = {bus: set(near) for bus, near in self.neighbours.items()}
        unfinished: set[str] = set()
        frontier: dict[tuple[str, ...], int] = {start: 0}
        order: list[tuple[str, ...]] = []
        cost = 0

        def merit(bay: tuple[str, ...]) -> tuple[int, int, int]:
            near = {other for bus in bay for other in self.neighbours[bus]} & unfinished
            opened = sum(not unreached[bus].issubset(bay) for bus in bay)
            return (
                opened - sum(unreached[bus].issubset(bay) for bus in near),
                -frontier[bay],
                self.rank[bay[0]],
            )

        while waiting:
            bay = min(frontier, key=merit) if frontier else next(iter(waiting))
            frontier.pop(bay, None)
            del waiting[bay]
            order.append(bay)
            for bus in bay:
                for other in self.neighbours[bus]:
                    unreached[other].discard(bus)
                    if bay_of[other] in waiting:
                        frontier[bay_of[other]] = len(order)
            unfinished = {bus for bus in (*unfinished, *bay) if unreached[bus]}
            cost += len(unfinished) + len(unfinished.difference(bay))  # A bar that passes a bay counts twice.
        return cost, order
