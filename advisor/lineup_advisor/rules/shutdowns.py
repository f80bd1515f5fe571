"""What is under an emergency shutdown is taken off supply, and no step brings it back."""

from collections.abc import Iterator, Set

from lineup_advisor.rules.rule import Move, Objection, Rule
from lineup_advisor.simulation.observation import Observation
from lineup_models.presentation.wording import everyone


def still_supplied(view: Observation) -> frozenset[str]:
    """The inhibited elements that run, carry or are fed electricity, and the inhibited links that are
    live.
    """
    live, found = view.live, set()
    for name in view.health.inhibited:
        if link := live.plant.links.get(name):
            supplied = name not in view.off and not view.running.isdisjoint(
                (link.start, link.end)[: 1 + link.two_way]
            )
        elif not live.network.needs[name] and not live.circuits.kind(name):
            # A tank or a mains cannot be stopped, but only shut off.
            outlets = (x for x in live.links_at[name] if x in live.switches or x in view.conducting)
            supplied = name in view.running and not view.blocked.issuperset(outlets)
        else:
            inputs = (live.network.inputs[name].get(each, ()) for each in live.topology.electrical)
            fed = any(
                arc.sender in view.running and arc.link not in view.blocked for arcs in inputs for arc in arcs
            )
            supplied = name in view.running or (
                fed and (name not in view.off or live.circuits.kind(name) == "starter")
            )
        if supplied:
            found.add(name)
    return frozenset(found)


class Shutdowns(Rule):
    order = 25
    cause = "inhibit"
    in_figures = "live_only"

    def applies(self) -> bool:
        return bool(self.start.health.inhibited)

    def kept_off(self) -> Set[str]:
        return self.start.health.inhibited

    def objection(self, move: Move) -> Objection | None:
        back = still_supplied(move.after) - still_supplied(move.before)
        own = {move.name, self.live.circuits.machine_of.get(move.name)} if move.closes else set()
        names = self.live.precedence.in_order(back | (self.kept_off() & own))
        if not names:
            return None
        return Objection(self, f"supply {everyone(names)} during an emergency shutdown", names)

    def danger(self, view: Observation) -> float:
        return len(still_supplied(view))

    def warnings(self, end: Observation) -> Iterator[str]:
        if names := everyone(self.live.precedence.in_order(still_supplied(end))):
            yield f"No safe switching takes {names} off supply for the emergency shutdown. Use other means."
