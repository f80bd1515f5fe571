"""Seeded small plants: the advice against every safe sequence, as the referee finds them."""

from dataclasses import replace
from random import Random

import pytest

from lineup_advisor.planning import fewest
from tests.planning.advising import advisor_for, referee_for
from tests.planning.casualties import casualty

# Seeds whose best plans need temporary steps, which are rare.
SEEDS = [*range(60), *[557, 1060, 1349, 2012, 2041, 2290]]


def _outcome(referee, advice):
    end = referee.replay(advice)
    return (referee.score(end), len(advice.steps)) if referee.safe(end) else None


@pytest.mark.parametrize("seed", SEEDS)
def test_fewest_is_the_best_safe_sequence(seed, monkeypatch):
    plant, state = casualty(seed)
    referee = referee_for(plant, state)
    best = referee.best()
    advice = advisor_for(plant).advise(state)
    assert advice.proven_best
    assert _outcome(referee, advice) == best
    assert best or advice.warnings

    hurried = advisor_for(plant, budget=0).advise(state)
    assert _outcome(referee, hurried) == best or not hurried.proven_best

    # The solver is meant for large plants, so it has to be forced on these.
    monkeypatch.setattr(fewest, "_FEW_SWITCHES", 0)
    monkeypatch.setattr(fewest, "ENUMERABLE", 0)
    monkeypatch.setattr(fewest.Fewest, "_searched", lambda self, ticks: False)
    solved = advisor_for(plant).advise(state)
    assert _outcome(referee, solved) == best or not solved.proven_best
    assert _outcome(referee, solved) or not best


@pytest.mark.parametrize("seed", [seed for seed in range(100, 160) if seed % 4 != 3])
def test_unknown_health_costs_no_priority_and_is_relied_on_only_as_stated(seed):
    plant, state = casualty(seed, switches=6)
    state = replace(state, faulted=frozenset())
    unknown = frozenset(Random(seed).sample(sorted(plant.components.keys() - state.failed), 2))
    advice = advisor_for(plant).advise(replace(state, unknown=unknown))
    referee = referee_for(plant, state)
    best, outcome = referee.best(), _outcome(referee, advice)
    assert (best and best[0]) == (outcome and outcome[0])
    if best:
        end = referee.replay(advice)
        spared = unknown.difference(advice.relies_on_unknown)
        without = referee_for(plant, replace(state, failed=state.failed | spared))
        assert without.score((end[0], without.settle(*end))) == best[0]


@pytest.mark.parametrize("seed", range(3, 200, 4))
def test_ranked_takes_the_first_configuration_that_can_be_reached(seed):
    plant, state = casualty(seed)
    state = replace(state, locked=frozenset())
    referee = referee_for(plant, state)
    advice = advisor_for(plant, policy="ranked", goal="single").advise(state)
    end = referee.replay(advice)
    meeting = [each for each in referee.reachable() if referee.safe(each) and "single" in referee.met(each)]
    vectors = [
        frozenset(referee.switches).difference(members)
        for members in referee.brute.configurations(referee.brute.frs("single"))
        if referee.broken.isdisjoint(members)
    ]
    reachable = [off for off in vectors if off in dict(meeting)]
    if referee.start in meeting:
        assert not advice.steps
    elif reachable:
        assert end[0] == reachable[0] and end in meeting
    else:
        assert advice.warnings
