"""Two live sides with no source in common are synchronised first, or not joined at all."""

from collections.abc import Iterator

from lineup_advisor.lazy import remembered
from lineup_advisor.reach import reached
from lineup_advisor.rules.rule import Move, Objection, Rule, Unheeded
from lineup_advisor.simulation.facts import PlantFacts
from lineup_advisor.simulation.observation import Observation
from lineup_advisor.simulation.service import relied_on
from lineup_models.plant.model import Link
from lineup_models.presentation.wording import everyone


@remembered
def _any_unable(live: PlantFacts) -> bool:
    return not all(component.synchronises for component in live.plant.components.values())


def sources_of(view: Observation, name: str, resource: str) -> set[str]:
    """What keeps an element in phase. Only conductors and transformers lead back to it."""
    return set(view.live.topology.origins([name], resource, view.conducting, through="transformers"))


def _live_at(view: Observation, end: str) -> set[str]:
    """What makes one end of a switch live. A joint is live from beyond too, whichever way its links point."""
    if end in view.running:
        return {end}
    closed = (x for x in view.live.circuits.joints.get(end, ()) if x not in view.blocked)
    return {each for link in closed for each in view.live.network.ends(link)} & view.running


def _sources_behind(view: Observation, end: str, resource: str) -> set[str]:
    return set().union(*(sources_of(view, name, resource) for name in _live_at(view, end)))


def joins_supplies(move: Move) -> str | None:
    """The resource, if a step joins two live sides that have no source in common."""
    view, live, name = move.before, move.before.live, move.name
    link = live.plant.links.get(name)
    if not move.closes or (link and link.non_return):
        return None
    if link:
        one, other = (_sources_behind(view, end, link.resource) for end in (link.start, link.end))
        return link.resource if one and other and one.isdisjoint(other) else None
    for resource in live.network.outputs[name]:
        links = (each for each in live.topology.neighbours[resource][name] if each in move.after.conducting)
        sides = [end for each in links for end in live.network.ends(each) if end in view.running]
        origins = [sources_of(view, side, resource) for side in sides]
        if name in move.after.running and live.network.produces(name, resource):
            origins.append(sources_of(move.after, name, resource))
        if any(one and other and one.isdisjoint(other) for one in origins for other in origins):
            return resource
    return None


class Synchronising(Rule):
    order = 60
    in_figures = Unheeded("switches that cannot synchronise")

    def applies(self) -> bool:
        return _any_unable(self.live)

    def objection(self, move: Move) -> Objection | None:
        if self.plant.components[move.name].synchronises or not joins_supplies(move):
            return None
        return Objection(
            self, f"join two supplies through {move.name}, which cannot synchronise", (move.name,)
        )


@remembered
def _transformers(live: PlantFacts) -> set[str]:
    """A file with one resource for all voltages has only a rating to show a transformer by."""
    rated = (name for name, x in live.plant.elements.items() if x.capacity and not x.source)
    return {*live.topology.windings, *(name for name in rated if name not in live.equipment)}


class WeakCoupling(Rule):
    """No opening leaves two sources in parallel only by way of the low-voltage sides of their
    transformers.
    """

    order = 61
    in_figures = "order_only"

    def applies(self) -> bool:
        return len(_transformers(self.live)) > 1

    def objection(self, move: Move) -> Objection | None:
        link, after = self.plant.links.get(move.name), move.after
        if not (link and move.opens and link.resource in self.live.topology.electrical):
            return None
        if move.name not in move.before.conducting or not after.running.issuperset((link.start, link.end)):
            return None
        one, other = (sources_of(after, end, link.resource) for end in (link.start, link.end))
        if not one.isdisjoint(other):
            return None
        if not (through := self._transformers_between(after, link)):
            return None
        sources = everyone(self.live.precedence.in_order(one | other))
        return Objection(self, f"leave {sources} in parallel only through their transformers", through)

    def checks(self, move: Move) -> Iterator[str]:
        """A closing may do it for a while, since many a site has no other way to change over on load."""
        link = self.plant.links.get(move.name)
        if not link or link.resource not in self.live.topology.electrical or not joins_supplies(move):
            return
        view, live, ends = move.before, self.live, (link.start, link.end)
        one, other = (relied_on(view, _live_at(view, end)) for end in ends)
        mains = set().union(*(_sources_behind(view, end, link.resource) for end in ends))
        transformers = _transformers(live)
        behind_them = transformers & one and transformers & other and one.isdisjoint(other)
        if behind_them and all(map(live.is_mains, mains)):
            yield (
                f"It parallels {everyone(live.precedence.in_order(mains))} through their transformers."
                " Couple them on the high side first if you can, and keep the parallel short."
            )

    def _transformers_between(self, after: Observation, link: Link) -> tuple[str, ...]:
        """Those by which the two ends of an open link are still joined, if that takes two or more."""
        carrying = after.running.union(x for x in after.conducting if not self.plant.links[x].non_return)
        joined = reached(
            [(link.start, link.resource)],
            lambda x: (y for y in self.live.circuits.beside(x) if y[0] in carrying),
        )
        through = self.live.precedence.in_order(
            {name for name, _ in joined} & self.live.topology.windings.keys()
        )
        return through if (link.end, link.resource) in joined and len(through) > 1 else ()
