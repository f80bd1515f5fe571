"""One runner for the plants that carry their own `x-cases`."""

import pytest

import lineup
from tests.referee.referee import Referee
from tests.referee.worked import plant_and_state, worked_cases

CASES = worked_cases()
INPUTS = ("failed", "faulted", "unknown", "locked", "tripped", "restore", "isolate", "protection")


def _signed(step):
    return ("=" if step.limit is not None else "+" if step.to == "on" else "-") + step.component


@pytest.mark.parametrize("name", CASES)
def test_case(name):
    path, case = CASES[name]
    inputs = {key: case[key] for key in INPUTS if key in case}
    advice = lineup.advise(path, state={"components": case.get("state", {})}, budget=120, **inputs)
    Referee(*plant_and_state(path, case)).replay(advice)
    assert advice.proven_best

    steps = list(map(_signed, advice.steps))
    for group in case.get("steps", ()):
        assert sorted(steps[: len(group)]) == sorted(group)
        del steps[: len(group)]
    assert not steps or "steps" not in case

    lost = case.get("lost", {})
    assert {entry: lost.get(entry) and loss.cause for entry, loss in advice.why_lost.items()} == lost
    document = advice.model_dump(mode="json")
    for key in case.keys() - {*INPUTS, "state", "steps", "lost"}:
        assert document[key] == case[key]
