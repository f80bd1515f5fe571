"""Short ways to write a plant, ask for advice and check it."""

import yaml

from lineup.states import components_of, state_of
from lineup_advisor.advisor import Advisor
from lineup_advisor.compiled import CompiledPlant
from lineup_models.reading.plant_file import plant_from_document
from tests.referee.referee import Referee

UNHURRIED = 120
"""A budget that no test reaches, so that results do not depend on the machine."""


def plant(text):
    return plant_from_document(
        {"name": "test", "defaults": {"links": {"resource": "power"}}} | yaml.safe_load(text)
    )


def advisor_for(plant, **options):
    return Advisor(CompiledPlant(plant), **{"budget": UNHURRIED} | options)


def advise(
    plant,
    policy="fewest",
    goal=None,
    budget=UNHURRIED,
    reports=None,
    restore=False,
    isolate=(),
    protection=False,
    **lists,
):
    """The advice, once the referee has replayed it."""
    state = state_of(plant, {"components": reports or {}}, **lists)
    advisor = advisor_for(plant, policy=policy, goal=goal, budget=budget)
    state = advisor.live.protect(state) if protection else state
    advice = advisor.advise(state, restore=restore, isolate=components_of(plant, isolate))
    if not state.seen_running | state.seen_stopped:
        Referee(plant, state).replay(advice)
    return advice


def moves(advice):
    return [f"{step.component} {step.to if step.limit is None else 'limit'}" for step in advice.steps]
