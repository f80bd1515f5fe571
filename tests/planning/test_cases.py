"""One runner for the plants that carry their own `x-cases`."""

import pytest

import lineup
from tests.planning.advising import UNHURRIED
from tests.planning.worked import advice_for, check, worked_cases

CASES = worked_cases()


@pytest.mark.parametrize("budget", [0, UNHURRIED])
@pytest.mark.parametrize("name", CASES)
def test_case(name, budget):
    path, case = CASES[name]
    advice = advice_for(path, case, budget=budget)
    if case.get("needs_solver") and not budget:
        assert advice.safe
        assert not advice.best_outcome
    else:
        check(case, advice)


def test_lost_loads_that_share_a_label_are_told_apart():
    fans = {name: {"label": "Fan"} for name in ("F1", "F2")}
    links = {f"Q{name}": {"from": "G", "to": name, "resource": "power"} for name in fans}
    plant = {"elements": {"G": {"source": "power"}} | fans, "links": links, "priorities": [[*fans]]}
    assert "F1 (Fan) and F2 (Fan): cut off" in str(lineup.advise(plant, failed="G"))
