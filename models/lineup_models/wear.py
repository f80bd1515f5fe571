"""The parts of a plant file that describe wear and impacts."""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import TYPE_CHECKING, Annotated

from pydantic import Field

from lineup_models.errors import Problem
from lineup_models.fields import Amount, Positive, Probability, Section
from lineup_models.text import did_you_mean, listed

if TYPE_CHECKING:
    from lineup_models.plant import Plant

MAX_RUNS = 100_000
MAX_STEPS = 10_000

Chance = Annotated[float, Field(gt=0, lt=1)]


class Signal(Section):
    """When an external signal has the component in use."""

    windows: Annotated[tuple[tuple[Amount, Amount], ...], Field(min_length=1)]
    """Pairs of hours from the start of the forecast, [from, until], in rising order."""
    period: Positive | None = None
    """The windows repeat after this many hours."""


class Switchings(Section):
    """A life counted in switchings. It adds to a life in hours, if the component has one too."""

    probability: Chance
    """The chance of surviving `count` switchings."""
    count: Positive
    shape: Positive = 1
    """The Weibull shape; above 1, each switching is riskier than the last."""
    per_hour: Amount
    """How often it is switched."""
    done: Amount = 0
    """Its switchings so far."""


class Parameter(Section):
    """A quantity that drifts as the component wears, in the units of its telemetry."""

    label: str | None = None
    nominal: float = 0
    danger: float
    """Where the danger zone begins."""
    failure: float
    """Where the component counts as failed; above or below `nominal`."""
    both_ways: bool = False
    """The same limits hold on the other side of `nominal`."""
    sigma: Positive | None = None
    """The standard deviation of one reading."""


class Wear(Section):
    """How one component is used and how its parameter drifts. By default it runs all the time."""

    alternates_with: tuple[str, ...] = ()
    """The components that take turns with it, one at a time, in the order of the file."""
    turn: Positive | None = None
    """The hours of one turn. Without it they share every hour equally."""
    standby_for: str | None = None
    """The main unit. This one does not age until it takes over, and the main unit then stops."""
    takeover: Chance | None = None
    """The main unit's failure probability at which this one takes over; by default 0.5."""
    signal: Signal | None = None
    duty: Annotated[float, Field(ge=0, le=1)] = 1
    """The share of its time in use for which it runs."""
    switchings: Switchings | None = None
    hours: Amount = 0
    """Its running hours so far."""
    parameter: Parameter | None = None


class Neighbours(Section):
    """The components that one component disturbs from its danger zone."""

    direct: tuple[str, ...] = ()
    indirect: tuple[str, ...] | None = None
    """By default, the direct neighbours of its direct neighbours."""


class StateWeights(Section):
    """How readily a mean shifts, by the zone that its own parameter is in."""

    normal: Amount = 1
    danger: Amount = 2
    failed: Amount = 0


class DistanceWeights(Section):
    """How far a mean shifts, by its distance from the nearest component in a danger zone."""

    itself: Amount = 3
    direct: Amount = 2
    indirect: Amount = 1


class Coupling(Section):
    """How a parameter in its danger zone shifts those of its neighbours."""

    strength: Amount = 0.15
    """Scales every shift; 0 turns coupling off."""
    period: Positive = 10_000
    """The hours over which one whole shift builds up."""
    samples: Annotated[int, Field(ge=1)] = 10
    """The readings that are averaged to tell which zone a parameter is in."""
    danger: Chance = 2 / 3
    """Where the danger zone of a component without a `parameter` begins, as a share of the failure limit."""
    state: StateWeights = StateWeights()
    distance: DistanceWeights = DistanceWeights()
    neighbours: dict[str, Neighbours] = {}
    """A component that is not listed takes its neighbours from the links."""


class ForecastSettings(Section):
    """What `lineup forecast` does when no option says otherwise."""

    hours: Positive | None = None
    """The horizon; by default long enough for the goals to pass `limit`."""
    steps: Annotated[int, Field(ge=1, le=MAX_STEPS)] = 150
    runs: Annotated[int, Field(ge=1, le=MAX_RUNS)] = 200
    seed: Annotated[int, Field(ge=0)] = 0
    limit: Chance = 0.1
    """The failure probability that a goal should not pass."""


class Impact(Section):
    """An event that destroys some of the exposed components."""

    probability: Probability = 1
    """The chance that it comes."""
    destroys: Annotated[int, Field(ge=0)] = 1
    """How many distinct components it destroys, drawn uniformly from the exposed ones."""
    exposed: tuple[str, ...] | None = None
    """Components and zones; by default every component that is not ideal."""
    hours: Positive | None = None
    """The end of the curves, when no time is asked for."""


def rotations(plant: "Plant") -> dict[str, tuple[str, ...]]:
    """For each component that alternates, its whole group in the order of the file."""
    place = {name: index for index, name in enumerate(plant.components)}
    groups: dict[str, tuple[str, ...]] = {}
    for name, component in plant.components.items():
        if component.wear and component.wear.alternates_with:
            group = tuple(
                sorted({name, *component.wear.alternates_with} & place.keys(), key=place.__getitem__)
            )
            groups = dict.fromkeys(group, group) | groups
    return groups


def exposed_components(plant: "Plant", impact: Impact) -> tuple[str, ...]:
    if impact.exposed is None:
        return tuple(name for name, component in plant.components.items() if not component.ideal)
    members = ((name,) if name in plant.components else plant.zones.get(name, ()) for name in impact.exposed)
    return tuple(dict.fromkeys(name for names in members for name in names))


def wear_problems(plant: "Plant") -> Iterator[Problem]:
    """What is wrong with `wear`, `coupling`, `voting` and `impact`, beyond the types of their fields."""
    groups = rotations(plant)
    standbys: dict[str, str] = {}
    for name, component in plant.components.items():
        if wear := component.wear:
            messages = (
                *_rotation_faults(plant, name, wear, groups),
                *_standby_faults(plant, name, wear, standbys),
                *_signal_faults(wear.signal),
                *_parameter_faults(wear.parameter),
            )
            yield from (Problem(f"wear: {message}", component=name) for message in messages)
    for name, row in (plant.coupling.neighbours if plant.coupling else {}).items():
        for message in _unknown((name, *row.direct, *(row.indirect or ())), plant.components):
            yield Problem(message, component=f"coupling.neighbours.{name}")
    for group, voting in plant.voting.items():
        added = voting.written_out(group)
        for section, defined in (("logic", plant.logic), ("goals", plant.goals)):
            for name in (name for name, text in added[section].items() if defined.get(name, text) != text):
                message = f"it defines '{name}', which is already under '{section}'; rename one of them"
                yield Problem(message, component=f"voting.{group}")
    if plant.impact:
        yield from impact_problems(plant, plant.impact)


def impact_problems(plant: "Plant", impact: Impact) -> Iterator[Problem]:
    messages = [f"exposed: {text}" for text in _unknown(impact.exposed or (), plant.components, plant.zones)]
    if not messages and impact.destroys > (count := len(exposed_components(plant, impact))):
        messages.append(f"it cannot destroy {impact.destroys} of {count} exposed components")
    return (Problem(message, component="impact") for message in messages)


def _unknown(names: Iterable[str], *known: Iterable[str]) -> Iterator[str]:
    for name in names:
        if not any(name in some for some in known):
            yield f"there is no '{name}'" + did_you_mean(name, (other for some in known for other in some))


def _rotation_faults(
    plant: "Plant", name: str, wear: Wear, groups: dict[str, tuple[str, ...]]
) -> Iterator[str]:
    if unknown := list(_unknown(wear.alternates_with, plant.components)):
        yield from (f"alternates_with: {message}" for message in unknown)
    elif name in wear.alternates_with:
        yield "it cannot alternate with itself"
    elif wear.alternates_with:
        stated = {name, *wear.alternates_with}
        if clash := next((other for other in sorted(stated) if set(groups[other]) != stated), None):
            yield f"{clash} already takes turns in another group: {listed(groups[clash])}"
    if name not in groups:
        if wear.turn:
            yield "'turn' needs 'alternates_with'"
        return
    if wear.signal:
        yield "it cannot both alternate and follow a signal"
    for other in groups[name][: groups[name].index(name)]:
        theirs = plant.components[other].wear
        if wear.turn and theirs and theirs.turn not in (None, wear.turn):
            yield f"its turn of {wear.turn:g} h differs from that of {other}, with which it alternates"


def _standby_faults(plant: "Plant", name: str, wear: Wear, standbys: dict[str, str]) -> Iterator[str]:
    main = wear.standby_for
    if main is None:
        if wear.takeover:
            yield "'takeover' needs 'standby_for'"
        return
    yield from (f"standby_for: {message}" for message in _unknown([main], plant.components))
    if (first := standbys.setdefault(main, name)) != name:
        yield f"{main} already has the standby {first}; make this one the standby for {first}"
    chain = {name}
    while main is not None and main in plant.components and main not in chain:
        chain.add(main)
        above = plant.components[main].wear
        main = above.standby_for if above else None
    if main == name:
        yield "it stands by for itself, directly or through others, so it would never start"


def _signal_faults(signal: Signal | None) -> Iterator[str]:
    if signal is None:
        return
    edges = [edge for window in signal.windows for edge in window]
    if any(start >= end for start, end in signal.windows) or any(a > b for a, b in pairwise(edges)):
        yield "signal: each window must be [from, until], after the one before it"
    elif signal.period and edges[-1] > signal.period:
        yield f"signal: the last window ends at {edges[-1]:g} h, after the period of {signal.period:g} h"


def _parameter_faults(parameter: Parameter | None) -> Iterator[str]:
    if parameter is None:
        return
    low, high = sorted((parameter.nominal, parameter.failure))
    if not low < parameter.danger < high:
        yield "parameter: 'danger' must lie between 'nominal' and 'failure'"
