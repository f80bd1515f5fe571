"""A rule's solver rows admit just the end states that obey it. The conditions here are model-labelled."""

from itertools import product

import pytest

from lineup.states import state_of
from lineup_advisor.encoding.positions import Positions
from lineup_advisor.linear import ONE, ZERO, Constraint, Programme, minimise
from lineup_advisor.rules.dead_equipment import DeadEquipment
from lineup_advisor.rules.faults import Faults
from lineup_advisor.rules.interlocks import Interlocks
from lineup_advisor.rules.machines import Machines
from lineup_advisor.rules.radiality import Radiality
from lineup_advisor.rules.rule import Occasion
from lineup_advisor.simulation.state import LivePlant
from tests.rules.small_plants import small_plant

TIED = {"TIE": {"normally": "on"}}
ENGINE = {"ENGINE": {"source": "air", "to_start": ["power"]}, "Q1": {"to": "ENGINE"}}
BAY = {"J": {}, "Q1": {"to": "J"}, "D1": {"from": "J", "to": "B1", "switch": "disconnector"}}
RADIAL = {"radial": ["power"]}


def admitted(rule, plant, free, running="", **reported):
    """The values of the `free` switches, and then of the `running` elements, that the rows allow."""
    live, free, running = LivePlant(plant.plant), free.split(), running.split()
    start, programme = live.observe(state_of(live.plant, **reported)), Programme()
    on = {name: ZERO if name in start.off else ONE for name in live.plant.components}
    on |= {name: programme.binary() for name in free}
    runs = {name: programme.binary() for name in running}
    rule(start, Occasion()).constrain(Positions(programme, on, start.but(off=start.off.union(free)), runs))
    columns = [*map(on.get, free), *map(runs.get, running)]

    def is_feasible(values):
        fixed = [Constraint({column: 1}, x, x) for column, x in zip(columns, values, strict=True)]
        return minimise(programme, {}, fixed, 60).values is not None

    return set(filter(is_feasible, product((0, 1), repeat=len(columns))))


def where(condition):
    return {each for each in product((0, 1), repeat=condition.__code__.co_argcount) if condition(*each)}


@pytest.mark.parametrize(
    ("changes", "free", "reported", "safe"),
    [
        ({}, "Q1 Q2 TIE", {"faulted": "B1"}, lambda q1, q2, tie: not q1 and not (tie and q2)),
        ({}, "Q1 Q2", {"faulted": "B1"}, lambda q1, q2: not q1),
        (TIED, "Q1 Q2", {"faulted": "L1", "failed": "B2"}, lambda q1, q2: not q1),
        # G1 feeds the fault whatever is done, which is no reason to let G2 feed it too.
        ({}, "Q2 TIE", {"faulted": "B1"}, lambda q2, tie: not (tie and q2)),
        ({"L1": {"switch": "breaker"}}, "L1 Q1", {"faulted": "L1"}, lambda own, q1: not (own and q1)),
        ({"L1": {"switch": "starter"}}, "L1 Q1", {"faulted": "L1"}, lambda own, q1: not q1),
    ],
)
def test_no_fault_is_fed(changes, free, reported, safe):
    assert admitted(Faults, small_plant("two-boards", changes), free, **reported) == where(safe)


@pytest.mark.parametrize(
    ("at_most", "free", "safe"),
    [(2, "Q1 Q2 TIE", lambda q1, q2, tie: q1 + q2 + tie <= 2), (1, "TIE", lambda tie: not tie)],
)
def test_no_interlock_is_broken_further_than_it_must_be(at_most, free, safe):
    plant = small_plant("two-boards", (), {"interlocks": [{"at_most": at_most, "of": ["Q1", "Q2", "TIE"]}]})
    assert admitted(Interlocks, plant, free) == where(safe)


@pytest.mark.parametrize(
    ("changes", "sections", "free", "reported", "safe"),
    [
        ({}, RADIAL, "Q1 Q2 TIE", {}, lambda q1, q2, tie: q1 + q2 + tie <= 2),
        ({}, RADIAL, "Q1 TIE", {"failed": "G1"}, lambda q1, tie: True),
        ({}, {}, "TIE", {}, lambda tie: True),
        # No line-up is radial, so none is ruled out for that.
        (TIED, RADIAL, "F1", {}, lambda f1: True),
    ],
)
def test_no_sources_of_a_radial_network_are_joined(changes, sections, free, reported, safe):
    assert admitted(Radiality, small_plant("two-boards", changes, sections), free, **reported) == where(safe)


def test_a_radial_link_carries_only_while_it_is_on():
    live, programme = LivePlant(small_plant("two-boards", (), RADIAL).plant), Programme()
    start, tie = live.observe(state_of(live.plant)), programme.binary()
    model = Positions(programme, dict.fromkeys(live.plant.components, ONE) | {"Q2": ZERO, "TIE": tie}, start)
    Radiality(start, Occasion()).constrain(model)
    carries = model.toward["TIE", "B2"]
    for position in (0, 1):
        most = minimise(programme, {carries: -10}, [Constraint({tie: 1}, position, position)], 60)
        assert most.values[carries] == pytest.approx(position)


def test_a_radial_link_carries_one_way_at_a_time():
    live, programme = LivePlant(small_plant("two-boards", (), RADIAL).plant), Programme()
    start = live.observe(state_of(live.plant))
    model = Positions(programme, dict.fromkeys(live.plant.components, ONE) | {"Q1": ZERO, "Q2": ZERO}, start)
    Radiality(start, Occasion()).constrain(model)
    ways = [model.toward["TIE", board] for board in ("B1", "B2")]
    most = minimise(programme, dict.fromkeys(ways, -10), [], 60)
    assert sum(most.values[way] for way in ways) == pytest.approx(1)


def test_a_machine_that_is_on_runs():
    found = admitted(Machines, small_plant("cooled-sets"), "G2", "G1 G2")
    assert found == where(lambda on, first, second: first and (second or not on))


@pytest.mark.parametrize(
    ("changes", "running", "reported", "safe"),
    [
        ({}, "B1 G1", {}, lambda q1, board, source: source or not (q1 and board)),
        ({}, "G1", {"failed": "B1"}, lambda q1, source: not (q1 and source)),
        ({}, "B1 G1", {"failed": "Q1"}, lambda q1, board, source: True),
        ({}, "G1", {"failed": "B1", "locked": "Q1"}, lambda q1, source: True),
        # A board that rides through may run with nothing to send back.
        ({"B1": {"ride_through": {"power": 60}}}, "B1 G1", {}, lambda q1, board, source: True),
        # So may an engine that needs the power only to start.
        (ENGINE, "ENGINE G1", {}, lambda q1, engine, source: True),
        # The joint behind a disconnector is live with no source, so it is not asked to run.
        (BAY, "B1 J G1", {}, lambda q1, board, joint, source: source or not (q1 and joint)),
    ],
)
def test_nothing_is_fed_back(changes, running, reported, safe):
    assert admitted(DeadEquipment, small_plant("two-boards", changes), "Q1", running, **reported) == where(
        safe
    )
