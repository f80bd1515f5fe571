"""The warnings of an advice: dangers that no step ends, and reports that do not add up."""

from collections.abc import Iterator, Sequence

from lineup_advisor.simulation.state import Observation
from lineup_models.telemetry import PlantState
from lineup_models.text import listed


def cautions(
    state: PlantState, now: Observation, end: Observation, relied_on: Sequence[str]
) -> Iterator[str]:
    for zone in end.zones:
        if zone.feeders:
            yield (
                f"The fault on {zone.fault} cannot be isolated from {listed(zone.feeders)} by any switch that"
                " may move. Isolate it by other means."
            )
    for interlock in filter(end.excess, end.live.plant.interlocks):
        yield f"The interlock on {listed(interlock.of)} stays broken."
    for loop in end.loops:
        yield f"The network is not radial, and stays so, through {listed(loop)}."
    for overload in end.overloads:
        yield (
            f"The overload of {listed(overload.limits)} remains, by {overload.shortfall:.6g} of"
            f" {overload.resource}: no safe switching was found that ends it."
        )
    for overload in () if end.overloads else now.overloads:
        limits = listed(overload.limits)
        yield f"Overloaded now: {limits}, by {overload.shortfall:.6g} of {overload.resource}."
    if stalled := sorted(now.broken - state.failed - state.faulted):
        yield f"Reported stopped though on and supplied, so taken as failed: {listed(stalled)}."
    if unexplained := sorted(state.seen_running - now.running - now.broken):
        yield f"Reported running with no known supply, so not relied on: {listed(unexplained)}."
    if relied_on:
        yield f"This advice relies on {listed(relied_on)}, whose health is unknown."
