"""The facts that orders depend on and a plant file does not state, each with what is assumed meanwhile."""

from collections.abc import Callable, Iterable, Iterator

from lineup_advisor.rules.synchronising import sources_of
from lineup_advisor.simulation.observation import Observation
from lineup_models.text import listed

_MOST_NAMED = 12


def questions(normal: Observation) -> Iterator[str]:
    """`normal` is the healthy plant in its normal line-up.

    A stated fact, even a default, ends its question.
    """
    for find, question in _QUESTIONS:
        if names := normal.live.precedence.in_order(set(find(normal))):
            yield f"{listed(names, _MOST_NAMED)}: {question}"


def _unstated(view: Observation, name: str, *fields: str) -> bool:
    return view.live.plant.components[name].model_fields_set.isdisjoint(fields)


def _engines_without_starters(view: Observation) -> Iterable[str]:
    live = view.live
    for name, element in live.plant.elements.items():
        generates = element.source in live.topology.electrical and name not in live.stores
        if generates and live.network.needs[name] and _unstated(view, name, "switch", "restarts"):
            yield name


def _standbys_with_closed_breakers(view: Observation) -> Iterable[str]:
    live = view.live
    return (name for name in live.sets & live.normally_off if not live.circuits.outgoing[name])


def _may_not_restart(view: Observation) -> Iterable[str]:
    live = view.live
    driven = (name for name, element in live.plant.elements.items() if element.switch == "starter")
    return (name for name in driven if name not in live.machines and _unstated(view, name, "restarts"))


def _no_ride_through(view: Observation) -> Iterable[str]:
    live = view.live
    return (name for name in live.sets if live.supply.needs[name] and _unstated(view, name, "ride_through"))


def _unrated_supplies(view: Observation) -> Iterable[str]:
    live = view.live
    rated = live.loads.capacities.keys()
    loaded = (
        name for name in (live.sets | live.stores | live.topology.windings.keys()) - rated if live.loads.names
    )
    return (name for name in loaded if _unstated(view, name, "capacity", "electrical"))


def _stores_in_parallel(view: Observation) -> Iterable[str]:
    live = view.live
    for name in live.stores & live.loads.capacities.keys():
        senders = {
            x.sender
            for board in live.circuits.fed_by(name)
            for arcs in live.network.inputs[board].values()
            for x in arcs
        }
        if not live.sets.isdisjoint(senders) and _unstated(view, name, "short_time_capacity"):
            yield name


def _loads_without_demands(view: Observation) -> Iterable[str]:
    live = view.live
    for name in live.consumers - live.loads.names:
        rated = (need for need in live.network.needs[name] if live.loads.grids[need].rated)
        if not live.topology.electrical.isdisjoint(rated) and _unstated(view, name, "demand"):
            yield name


def _open_ties(view: Observation) -> Iterator[tuple[str, bool]]:
    """The open breakers that may join two live sides, each with whether those have a source in common."""
    live = view.live
    for name in live.links & view.off - live.interlocks_of.keys() - live.circuits.machine_of.keys():
        link = live.plant.links[name]
        free = link.resource not in live.plant.radial and _unstated(view, name, "synchronises", "on_when")
        joins = view.running.issuperset((link.start, link.end)) and not link.non_return
        if free and joins and link.switch in ("breaker", "load_break"):
            one, other = (sources_of(view, end, link.resource) for end in (link.start, link.end))
            yield name, not one.isdisjoint(other) or link.resource in live.topology.direct


def _standbys_in_parallel(view: Observation) -> Iterable[str]:
    live = view.live
    for breaker, machine in live.circuits.machine_of.items():
        board = (
            live.circuits.far_end(breaker, live.network.ends(breaker)[-1])
            if breaker in live.links
            else breaker
        )
        senders = {arc.sender for arcs in live.network.inputs[board].values() for arc in arcs} - {machine}
        alone = machine in live.normally_off and senders and senders.isdisjoint(live.sets)
        if (
            alone
            and breaker not in live.interlocks_of
            and _unstated(view, breaker, "synchronises", "on_when")
        ):
            yield breaker


def _unsaid_automation(view: Observation) -> Iterable[str]:
    live = view.live
    standbys = (name for name in live.normally_off if name in live.interlocks_of or name in live.sets)
    return (name for name in standbys if _unstated(view, name, "operated"))


def _two_feeds_joined(view: Observation) -> Iterable[str]:
    live = view.live
    for name in live.consumers:
        for resource in (
            live.topology.electrical & live.network.inputs[name].keys() - live.network.outputs[name].keys()
        ):
            feeds = [arc.link for arc in live.network.inputs[name][resource] if arc.link in view.conducting]
            if len(feeds) > 1 and all(_unstated(view, each, "non_return") for each in feeds):
                yield name


def _no_outlet_valve(view: Observation) -> Iterable[str]:
    live = view.live
    for name, runs in live.circuits.pipes.items():
        for run in (each for each in runs if each.outlet):
            header = live.circuits.far_end(run.parts[0], live.plant.links[run.parts[0]].end)
            shared = len(live.network.inputs[header].get(run.resource, ())) > 1
            if shared and "valve" not in map(live.circuits.kind, run.parts):
                yield name


def _may_not_run_shut_in(view: Observation) -> Iterable[str]:
    live = view.live
    for name in live.machines - live.sets:
        outlets = [x.link for each in live.topology.piped for x in live.network.outputs[name].get(each, ())]
        if outlets and all(_unstated(view, each, "mutual") for each in outlets):
            yield name


def _may_be_transformers(view: Observation) -> Iterable[str]:
    live = view.live
    for name in live.loads.capacities.keys() & live.plant.elements.keys() - live.topology.windings.keys():
        beside = map(live.circuits.kind, live.links_at[name])
        if (
            live.network.needs[name]
            and "disconnector" in beside
            and _unstated(view, name, "draws", "electrical")
        ):
            yield name


def _may_be_inverters(view: Observation) -> Iterable[str]:
    live = view.live
    pairs = set(live.topology.windings.values())
    both_ways = (name for name, pair in live.topology.windings.items() if pair[::-1] in pairs)
    return (
        name for name in both_ways if not set(live.topology.windings[name]) <= live.plant.resources.keys()
    )


def _beside_a_battery(view: Observation) -> Iterable[str]:
    live = view.live
    for store in live.stores:
        for board in live.circuits.fed_by(store):
            for arc in (arc for arcs in live.network.inputs[board].values() for arc in arcs):
                converts = live.network.drawn_from(arc.sender, arc.resource) not in (None, arc.resource)
                if (
                    converts
                    and arc.link in view.conducting & live.switches
                    and _unstated(view, arc.link, "non_return")
                ):
                    yield arc.link


def _beside_a_bypass(view: Observation) -> Iterable[str]:
    live = view.live
    for name in live.links & view.conducting & live.switches - live.interlocks_of.keys():
        link = live.plant.links[name]
        if link.switch != "breaker" or link.resource in live.topology.direct:
            continue
        bypassed = any(arc.link in view.off for arc in live.network.inputs[link.end][link.resource])
        if bypassed and not link.non_return and _unstated(view, name, "synchronises", "on_when"):
            sources = sources_of(view, link.start, link.resource) - live.sets
            if any(live.topology.direct.intersection(live.network.needs[x]) for x in sources):
                yield name


def _may_run_in_sequence(view: Observation) -> Iterable[str]:
    live = view.live
    for tier in live.goals.tiers if not live.plant.conditions else ():
        drives = [x for x in tier if x in live.machines and not live.network.outputs[x]]
        yield from (x for x in drives if len(drives) > 2 and _unstated(view, x, "on_when"))


def _serve_nothing(view: Observation) -> Iterable[str]:
    live = view.live
    none = len(live.goals.tiers)
    return (name for name in live.consumers & view.running if none and live.precedence.serves[name] == none)


_QUESTIONS: tuple[tuple[Callable[[Observation], Iterable[str]], str], ...] = (
    (
        _engines_without_starters,
        "must it be started and synchronised? Then give it 'switch: starter'."
        " It is taken to run whenever it is supplied.",
    ),
    (
        _standbys_with_closed_breakers,
        "has it a breaker that is open while it stands by? Then say so."
        " It is taken to pick up load as it starts.",
    ),
    (
        _may_not_restart,
        "does it start again by itself when its supply returns? It is taken to. If not,"
        " give 'restarts: false'.",
    ),
    (
        _no_ride_through,
        "how long does it run, or may it start, without each of its supplies?"
        " Give 'ride_through' and 'to_start'."
        " It is taken to need them all at every moment.",
    ),
    (_unrated_supplies, "what is its 'capacity'? It is taken to carry any load."),
    (
        _stores_in_parallel,
        "what is its 'short_time_capacity'? It is taken to bear any overload until a standby set is on line.",
    ),
    (_loads_without_demands, "what is its 'demand'? It is taken to draw nothing."),
    (
        lambda view: (name for name, in_phase in _open_ties(view) if not in_phase),
        "can it synchronise two separate supplies? It is taken to. If not, give 'synchronises:"
        " false' or an interlock.",
    ),
    (
        lambda view: (name for name, in_phase in _open_ties(view) if in_phase),
        "may it close with both sides live, given the fault level? It is taken to. If not,"
        " give an interlock; if"
        " so, 'synchronises: true'.",
    ),
    (
        _standbys_in_parallel,
        "may its set run in parallel with the board's other supply? It is taken to. If not,"
        " give an interlock.",
    ),
    (
        _unsaid_automation,
        "does it act by itself when a supply is lost? Give 'operated'. It is taken to wait for an order.",
    ),
    (
        _two_feeds_joined,
        "has it a power supply or diode in each feed? Then give the links 'non_return: true'."
        " A fault is taken to"
        " pass through it.",
    ),
    (_no_outlet_valve, "has it a valve in its outlet? Without one it cannot be isolated from its header."),
    (
        _may_not_run_shut_in,
        "must it stop when its flow has nowhere to go?"
        " Then give the links from it to its users 'mutual: true'."
        " It is taken to recirculate.",
    ),
    (
        _may_be_transformers,
        "is it a transformer? Then give it 'draws', or another resource on each side."
        " A disconnector is taken to"
        " be able to make it live.",
    ),
    (
        _may_be_inverters,
        "is it a rectifier or an inverter? Then give its DC resource 'synchronise: false'."
        " It is taken for a transformer.",
    ),
    (
        _beside_a_battery,
        "is it the output of a rectifier or UPS? Then give it 'non_return: true'."
        " The battery is taken to feed back through it, so it is opened when its supply is lost.",
    ),
    (
        _beside_a_bypass,
        "may it close while the inverter runs and the bypass is on? It is taken to synchronise them."
        " If not, give 'synchronises: false'.",
    ),
    (
        _may_run_in_sequence,
        "may it run only while another does, as a conveyor? Then give it 'on_when'."
        " It is taken to run alone, and to start in the order of 'priorities'.",
    ),
    (
        _serve_nothing,
        "which tier of 'priorities' is it in? It is taken to be shed first,"
        " and no order is given for its sake.",
    ),
)
