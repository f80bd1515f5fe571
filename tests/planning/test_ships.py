import os
import subprocess
from dataclasses import replace
from random import Random

import pytest
import yaml

from lineup.files import load_plant
from lineup_models.plant import Plant
from lineup_models.telemetry import PlantState
from tests.planning.advising import advise, advisor_for, moves, referee_for
from tests.ships import zonal_ship
from tests.support import LINEUP


def _next_event(chance, ship, state):
    """Repairs grow likelier with the damage, which hovers at about ten components."""
    damage = sorted(state.failed | state.faulted | state.locked)
    if chance.random() < len(damage) / (len(damage) + 10):
        fixed = {chance.choice(damage)}
        return replace(
            state, failed=state.failed - fixed, faulted=state.faulted - fixed, locked=state.locked - fixed
        )
    kind = chance.choice(["failed", "failed", "faulted", "locked"])
    generators = [name for name in ship.elements if name.startswith("GEN")]
    pool = ship.switches if kind == "locked" else chance.choice([ship.elements, ship.components, generators])
    struck = chance.choice([name for name in pool if name not in damage] or list(ship.links))
    return replace(state, **{kind: getattr(state, kind) | {struck}})


@pytest.mark.parametrize("seed", range(4))
def test_every_plan_of_a_thousand_events_passes_the_referee(seed):
    ship = Plant.model_validate(zonal_ship(12))
    advisor, chance, state = advisor_for(ship, budget=1), Random(seed), PlantState()
    plans = 0
    for _ in range(250):
        state = _next_event(chance, ship, state)
        advice = advisor.advise(state)
        referee = referee_for(ship, state)
        off, running = end = referee.replay(advice)
        assert referee.safe(end) or any(
            "cannot be isolated" in each or "remains" in each for each in advice.warnings
        )
        if referee.safe(referee.start):
            assert referee.score(end) >= referee.score(referee.start)
        plans += bool(advice.steps)
        state = replace(state, moved=off ^ advisor.live.normally_off, running=running)
    assert plans > 50


def test_a_short_circuit_blacks_the_ship_out_and_the_emergency_set_restarts_it():
    advice = advise(Plant.model_validate(zonal_ship(4)), faulted="HOTELS3")
    assert moves(advice) == ["S3-HOTELS3 off", "EDG on", "EDG-P1 on"]
    assert (advice.met_now, advice.lost, advice.proven_best) == ((), ("HOTELS3",), True)


def test_a_large_ship_gets_a_safe_plan_with_no_time_at_all():
    ship = Plant.model_validate(zonal_ship(40))
    failed = frozenset(f"GEN{n}" for n in range(1, 16))
    advice = advisor_for(ship, budget=0).advise(PlantState(failed=failed))
    referee = referee_for(ship, PlantState(failed=failed))
    assert referee.safe(referee.replay(advice))
    assert {f"VITAL{n}" for n in range(1, 41)} <= set(advice.met)


def test_the_same_state_gives_the_same_advice_in_every_process(tmp_path):
    path = tmp_path / "ship.yaml"
    path.write_text(yaml.safe_dump(zonal_ship(4), sort_keys=False))
    command = [
        LINEUP,
        "advise",
        path,
        "--failed",
        "GEN1,GEN2",
        "--faulted",
        "S3",
        "--budget",
        "120",
        "--json",
    ]
    answers = {subprocess.check_output(command, env=os.environ | {"PYTHONHASHSEED": seed}) for seed in "123"}
    assert len(answers) == 1


def test_a_black_start_restores_the_first_tier_first():
    steps = advise(load_plant("ship"), failed="DG1,DG4").steps
    started = [name for step in steps for name in step.starts]
    assert max(map(started.index, ["STEER", "NAV", "FIRE"])) < started.index("PROP_P")
