"""No closed electrical switch joins a running element to a stopped supply, a failed board or a faulted
motor.
"""

from collections.abc import Iterator
from typing import NamedTuple

from lineup_advisor.encoding.positions import Positions
from lineup_advisor.lazy import remembered
from lineup_advisor.rules.rule import Move, Objection, Rule, Unheeded
from lineup_advisor.simulation.facts import PlantFacts
from lineup_advisor.simulation.observation import Observation
from lineup_models.plant.model import ELECTRICAL
from lineup_models.presentation.wording import everyone


class BackFeed(NamedTuple):
    link: str
    live: str
    dead: str


class _Hazards(NamedTuple):
    """By element, the back-feeds that it suffers when their link is on and their other end runs."""

    stopped: dict[str, list[BackFeed]]
    failed: dict[str, list[BackFeed]]
    faulted: dict[str, list[BackFeed]]


@remembered
def _hazards(live: PlantFacts) -> _Hazards:
    network, normal, hazards = live.network, live.normally_running, _Hazards({}, {}, {})
    for name, link in live.plant.links.items():
        if link.switch not in ELECTRICAL:
            continue
        forward, back = BackFeed(name, link.start, link.end), BackFeed(name, link.end, link.start)
        possible = [forward] if link.non_return else [forward, back]
        senders = [each for each in possible if each is back or link.two_way]
        if name not in live.normally_off and any(
            each.live in normal and each.dead not in normal for each in senders
        ):
            senders = []  # Its author means it to close by itself.
        for each in possible:
            converted = (network.drawn_from(each.dead, sent) for sent in network.outputs[each.dead])
            if each in senders and each.dead in live.stores:
                hazards.failed.setdefault(each.dead, []).append(each)  # An empty one is there to be charged.
            elif each in senders:
                hazards.stopped.setdefault(each.dead, []).append(each)
            elif link.resource in converted or each.dead in live.stores:
                hazards.failed.setdefault(each.dead, []).append(each)
            elif live.plant.elements[each.dead].fault_spreads is None:
                hazards.faulted.setdefault(each.dead, []).append(each)
    return hazards


def _ends_at_a_joint(view: Observation, back_feed: BackFeed) -> bool:
    """The joint between a breaker and its disconnectors may be live, while the other side is open."""
    circuits = view.live.circuits
    links = circuits.joints.get(back_feed.dead, ())
    beyond = (x for x in links if circuits.kind(x) != circuits.kind(back_feed.link))
    return bool(links) and back_feed.dead not in view.broken and view.off.issuperset(beyond)


@remembered
def back_feeds(view: Observation) -> list[BackFeed]:
    """The closed switches through which something live feeds equipment that must not be fed."""
    hazards, running, broken = _hazards(view.live), view.running, view.broken
    possible = [each for name in hazards.stopped.keys() - running for each in hazards.stopped[name]]
    possible += (each for name in broken for each in hazards.failed.get(name, ()))
    for name in view.health.faults.keys() - view.health.leaks:
        possible += hazards.faulted.get(name, ())
    return sorted(
        each
        for each in possible
        if each.live in running
        and each.link not in broken
        and each.link not in view.off
        and _is_live(view, each)
        and not _ends_at_a_joint(view, each)
    )


def _is_live(view: Observation, back_feed: BackFeed) -> bool:
    """An engine that runs on without its auxiliary power feeds nothing back into that."""
    network, name = view.live.network, back_feed.live
    resource = network.plant.links[back_feed.link].resource
    if network.produces(name, resource) or network.plant.elements[name].source == resource:
        return True
    return any(arc.link in view.conducting for arc in network.inputs[name].get(resource, ()))


def made_by(move: Move) -> list[BackFeed]:
    """The back-feeds that a step makes. One whose supply runs out during the step is made anew by it."""
    made = back_feeds(move.after)
    known = {each.link for each in back_feeds(move.before) if each.live in move.ran} if made else set()
    return [each for each in made if each.link not in known]


class DeadEquipment(Rule):
    order = 80
    in_figures = Unheeded("back-feed into stopped or failed equipment", lambda rule: any(_hazards(rule.live)))

    def objection(self, move: Move) -> Objection | None:
        made = made_by(move)
        if not made:
            return None
        dead = everyone(dict.fromkeys(each.dead for each in made))
        return Objection(self, f"feed back into {dead}", tuple(each.link for each in made))

    def danger(self, view: Observation) -> float:
        return len(back_feeds(view))

    def constrain(self, model: Positions) -> None:
        hazards, broken = _hazards(self.live), self.start.broken
        possible = [each for group in hazards.stopped.values() for each in group]
        possible += (each for name in sorted(broken) for each in hazards.failed.get(name, ()))
        stuck = [each for each in back_feeds(self.start) if each.link in self.start.locked]
        for each in possible:
            element, resource = self.plant.elements[each.live], self.plant.links[each.link].resource
            may_lack = resource in element.to_start or resource in element.ride_through
            joint = each.dead in self.live.circuits.joints
            if each.link not in broken and each not in stuck and not may_lack and not joint:
                model.programme.follows_from(
                    model.running(each.dead), (model.on[each.link], model.running(each.live))
                )

    def warnings(self, end: Observation) -> Iterator[str]:
        for link, live, dead in back_feeds(end):
            yield (
                f"{live} feeds back into {dead} through {link}, and no safe switching ends it."
                " Disconnect it by other means."
            )
