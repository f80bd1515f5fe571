"""Each condition of each rule, refused and allowed, and each cautious choice of the simulation."""

import pytest

import lineup
from lineup_advisor.rules import every_rule
from tests.planning.worked import INPUTS, advice_for, check
from tests.rules.small_plants import cases, plant_for
from tests.support import need_module

ORDERS, JOBS = cases("x-orders"), cases("x-cases")
SETTING = {"name", "with", "plant", "needs"}
ANSWERS = {
    *("refused", "says", "names", "danger", "checks", "never_checks"),
    *("stops", "lost", "borrowed", "limits", "warns"),
}


def has(words, sentences):
    """Empty words ask for no sentence at all."""
    return words in " ".join(sentences) if words else not sentences


@pytest.mark.parametrize("name", ORDERS)
def test_order(name):
    """`refused` lists all the rules that object to each step, and `says` and `names` are of the first."""
    plant, case = ORDERS[name]
    assert case.keys() <= {"steps", "state", *SETTING, *INPUTS, *ANSWERS}
    if "needs" in case:
        need_module(case["needs"])
    result = lineup.verify(
        plant_for(plant, case),
        case["steps"].split(", ") if case["steps"] else [],
        state={"components": case.get("state", {})},
        **{key: case[key] for key in INPUTS & case.keys()},
    )
    steps = dict(enumerate(result.steps, 1))
    objections = [each for step in result.steps for each in step.objections]
    refused = {at: {each.rule for each in step.objections} for at, step in steps.items() if not step.ok}
    expected = {at: set(rules.split(" + ")) for at, rules in case.get("refused", {}).items()}
    assert refused == expected, [each.harm for each in objections]
    if "says" in case:
        assert case["says"] in objections[0].harm
    if "names" in case:
        assert set(objections[0].components) == set(case["names"])
    if "danger" in case or not refused:
        assert has(case.get("danger"), result.dangers), result.dangers
    assert result.safe == (not refused and not case.get("danger"))
    for at, words in case.get("checks", {}).items():
        assert has(words, steps[at].checks), steps[at].checks
    for at, words in case.get("never_checks", {}).items():
        assert words not in " ".join(steps[at].checks)
    for at, names in case.get("stops", {}).items():
        assert set(steps[at].stops) == set(names)
    assert set(result.lost) == set(case.get("lost", result.lost))
    assert result.borrowed == pytest.approx(case.get("borrowed", result.borrowed), abs=0.01)
    assert result.limits == case.get("limits", result.limits)
    assert case.get("warns", "") in " ".join(result.warnings)


@pytest.mark.parametrize("name", JOBS)
def test_job(name):
    plant, case = JOBS[name]
    if "needs" in case:
        need_module(case["needs"])
    advice = advice_for(plant_for(plant, case), case, budget=0)
    check({key: case[key] for key in case.keys() - SETTING}, advice)


def test_every_rule_that_can_object_refuses_some_order():
    objecting = {rule.__name__.lower() for rule in every_rule() if "objection" in vars(rule)}
    tried = " + ".join(rules for _, case in ORDERS.values() for rules in case.get("refused", {}).values())
    assert objecting <= set(tried.replace(" ", "").split("+"))
