"""Each way of bounding on cases that are small enough to work out, and when the work ends."""

import itertools
import math
from types import SimpleNamespace

import pytest
from oxidd.util import DDMemoryError

from lineup_advisor.budget import OutOfTime
from lineup_advisor.compiled import CompiledPlant
from lineup_advisor.reliability.bounds import goal, pruning, search
from lineup_advisor.reliability.bounds.enumeration import narrow_by_enumeration
from lineup_advisor.reliability.bounds.goal import structural_bounds
from lineup_advisor.reliability.bounds.many_states import Verdicts
from lineup_advisor.reliability.bounds.search import Bounding
from lineup_models.plant.model import Plant

PLENTY = 600
SOURCE = {"source": "power", "ideal": True}


def bounds(elements, links, expression, time=None, seconds=PLENTY):
    document = {"name": "p", "defaults": {"links": {"resource": "power"}}, "goals": {"g": expression}}
    plant = Plant.model_validate(document | {"elements": elements, "links": links})
    return structural_bounds(CompiledPlant(plant), "g", time, seconds)


def fed(loads):
    """The elements and links of these loads on one ideal source."""
    return {"S": SOURCE} | loads, {f"to_{name}": {"from": "S", "to": name, "ideal": True} for name in loads}


def states(failed):
    """Each set of healthy components, with its chance."""
    for healths in itertools.product((True, False), repeat=len(failed)):
        up = frozenset(itertools.compress(failed, healths))
        yield up, math.prod(1 - chance if name in up else chance for name, chance in failed.items())


def test_the_likeliest_states_are_judged_and_the_chance_of_the_rest_is_the_gap():
    failed, judged = {"a": 0.002, "b": 0.3, "c": 0.011, "d": 0.93, "e": 0.05, "f": 0.0007}, set()

    def judge(healthy, count):
        judged.update(frozenset(x for x in healthy if healthy[x] >> bit & 1) for bit in range(count))
        return Verdicts(healthy["b"], healthy["b"])

    found, chances = Bounding(failed, math.inf), dict(states(failed))
    narrow_by_enumeration(found, judge, monotone=False)
    rest = [chance for up, chance in chances.items() if up not in judged]
    assert max(rest) < min(map(chances.get, judged))
    assert found.low == pytest.approx(sum(chances[up] for up in judged if "b" not in up))
    assert found.high - found.low == pytest.approx(sum(rest), rel=1e-4)


@pytest.mark.parametrize("probability", [0, 0.3, 0.5, 0.7, 1])
def test_a_component_may_be_as_likely_to_fail_as_not_or_more(probability):
    found = bounds(*fed({"A": {"probability": probability}, "B": {"probability": 0.9}}), "A and B")
    assert found["unreliability"] == pytest.approx([1 - 0.9 * probability] * 2)


@pytest.mark.parametrize("negated", [False, True])
def test_only_a_state_that_takes_a_mutual_link_both_ways_stays_undecided(negated):
    """Two branches from a source to an outlet, with a tie. B cannot be both fed and drained through that."""
    elements = {"S": SOURCE} | {name: {"ideal": True} for name in "ABO"}
    links = {
        ends: {"from": ends[0], "to": ends[1], "mutual": True, "two_way": ends == "AB", "probability": 0.8}
        for ends in ("SA", "SB", "AB", "AO", "BO")
    }
    paths = {"SB", "BO"}, {"SA", "AB", "BO"}, {"SB", "AB", "AO"}
    runs = sum(chance for up, chance in states(dict.fromkeys(links, 0.2)) if any(map(up.issuperset, paths)))
    undecided = 0.8**3 * 0.2**2
    expected = (runs, runs + undecided) if negated else (1 - runs - undecided, 1 - runs)
    assert bounds(elements, links, "not B" if negated else "B")["unreliability"] == pytest.approx(expected)


def test_other_two_way_links_each_take_their_own_direction():
    tie = {"two_way": True, "probability": 0.9}
    links = {"T1": tie | {"from": "S", "to": "A"}, "T2": tie | {"from": "B", "to": "A"}}
    found = bounds({"S": SOURCE, "A": {"ideal": True}, "B": {"ideal": True}}, links, "B")
    assert found["unreliability"] == pytest.approx([0.19] * 2)


FAILED = dict(zip("ABCDEFG", (0.1, 0.2, 0.15, 0.05, 0.25, 0.12, 0.3), strict=True))
LOADS = {name: {"probability": 1 - chance} for name, chance in FAILED.items()}
VOTES = {
    "E and atleast(2, A, B, C, D)": lambda up: "E" in up and len(up & {*"ABCD"}) >= 2,
    "atleast(2, A, B, C, D) and atleast(3, C, D, E, F)": (
        lambda up: len(up & {*"ABCD"}) >= 2 and len(up & {*"CDEF"}) >= 3
    ),
    "not atleast(3, A, B, C, D, E)": lambda up: len(up & {*"ABCDE"}) < 3,
    "atleast(2, A, B, C, not D)": lambda up: len((up ^ {"D"}) & {*"ABCD"}) >= 2,
}


def loss(is_met):
    return sum(chance for up, chance in states(FAILED) if not is_met(up))


@pytest.mark.parametrize("expression", VOTES)
def test_wide_votes_among_other_terms(expression):
    low, high = bounds(*fed(LOADS), expression)["unreliability"]
    assert low <= loss(VOTES[expression]) <= high <= 1.0011 * low


@pytest.fixture
def without_enumeration(monkeypatch):
    monkeypatch.setattr(goal, "narrow_by_enumeration", lambda *_, **__: None)


@pytest.mark.usefixtures("without_enumeration")
def test_pure_logic_needs_no_enumeration():
    assert bounds(LOADS, {}, "A or B")["unreliability"] == pytest.approx([0.1 * 0.2] * 2)


@pytest.mark.parametrize("full_at", range(4))
def test_a_gate_for_which_the_memory_runs_out_decides_nothing(full_at, monkeypatch):
    calls, at_least = itertools.count(), pruning.at_least

    def cramped(*arguments, **options):
        if next(calls) == full_at:
            raise DDMemoryError
        return at_least(*arguments, **options)

    monkeypatch.setattr(pruning, "at_least", cramped)
    expression = "atleast(2, A, B, C, D) and atleast(3, C, D, E, F)"
    assert bounds(LOADS, {}, expression)["unreliability"] == pytest.approx([loss(VOTES[expression])] * 2)


@pytest.mark.usefixtures("without_enumeration")
@pytest.mark.parametrize(
    "always", ["S", "atleast(2, ok(to_A), ok(to_B), ok(to_C), ok(to_D))", "(A or B or S or C or D or E)"]
)
def test_a_wide_vote_lies_between_votes_of_neighbours_whatever_else_holds(always):
    """Of seven alike, in groups of four and three: each loses one at most, or each gives its share."""
    loads = {name: {"probability": 0.9} for name in "ABCDEFG"}
    found = bounds(*fed(loads), f"atleast(6, {', '.join(loads)}) and {always}")
    four, three = 0.9**4 + 4 * 0.9**3 * 0.1, 0.9**3 + 3 * 0.9**2 * 0.1
    assert found["unreliability"] == pytest.approx((1 - four * three, 1 - four * 0.9**3))


@pytest.mark.usefixtures("without_enumeration")
def test_the_votes_go_on_while_one_index_is_loose():
    """At the start nothing has failed, so the unreliability is known at once."""
    plant = fed({name: {"failure_rate": 1, "repair_rate": 9} for name in "ABCDE"})
    at_once, later = (bounds(*plant, "atleast(4, A, B, C, D, E)", time) for time in (0, 1))
    assert at_once["unavailability"] == later["unavailability"]


@pytest.mark.parametrize(
    ("life", "time", "indices"),
    [
        ({}, 10, set()),
        ({"failure_rate": 0.1}, None, set()),
        ({"failure_rate": 0.1}, 10, {"unreliability"}),
        ({"failure_rate": 0}, None, {"unreliability", "unavailability"}),
        ({"failure_rate": 1, "repair_rate": 9}, None, {"unavailability"}),
    ],
)
def test_only_what_the_data_allow_is_bounded(life, time, indices):
    assert bounds({"A": life}, {}, "A", time).keys() == indices


@pytest.mark.parametrize(
    ("low", "high", "tight"),
    [
        (0, 0, True),
        (0.01, 0.010009, True),
        (0.01, 0.010011, False),
        (0.99, 0.990009, True),
        (0.99, 0.990012, False),
        (0.9999995, 1, True),
    ],
)
def test_bounds_are_tight_within_a_thousandth_of_the_chance_of_loss_and_of_success(low, high, tight):
    assert Bounding({}, low=low, high=high).is_tight == tight


def test_the_votes_leave_a_fifth_of_the_time_and_the_indices_share_what_is_left(monkeypatch):
    now, ended = 0, []

    def work_to_the_end(found, **_):
        nonlocal now
        with pytest.raises(OutOfTime):
            while True:
                found.check()
                now += 1
        ended.append(now)

    for module, name in (goal, "clock"), (search, "time"):
        monkeypatch.setattr(module, name, SimpleNamespace(monotonic=lambda: now))
    monkeypatch.setattr(goal, "narrow_by_votes", lambda searches, *_: work_to_the_end(searches[0]))
    monkeypatch.setattr(goal, "narrow_by_enumeration", work_to_the_end)
    bounds(*fed({"A": {"mttf": 100, "mttr": 1}}), "A", time=10, seconds=100)
    assert ended == [80, 90, 100]
