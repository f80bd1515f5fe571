"""An advice as people read it."""

from lineup.cli.output import say
from lineup_models.advice import Advice
from lineup_models.plant import Plant
from lineup_models.text import counted, listed

_MOST = 12


def print_advice(plant: Plant, advice: Advice) -> None:
    count = len(advice.steps)
    steps = counted(count, "step")
    headline = {
        "hold": "HOLD: no switching is needed." if not advice.lost else "HOLD: no switching is advised.",
        "reconfigure": f"RECONFIGURE in {steps}.",
        "no_configuration": "NO CONFIGURATION: nothing can be met."
        + f" Make the plant safe in {steps}." * bool(count),
    }
    say(f"{advice.plant}: {headline[advice.status]}")
    if not advice.proven_best:
        say("This plan is safe, but not proven best. A larger --budget may find a better one.")
    for warning in advice.warnings:
        say(f"Warning: {warning}")
    if advice.stopped:
        say(f"Stopped now: {listed(advice.stopped, _MOST)}")

    if advice.steps:
        say()
    for number, step in enumerate(advice.steps, 1):
        say(f"{number:>3}. {step.text}{' (for the time being)' * step.temporary}")
        say(f"     {step.reason}")
        if step.interrupts:
            say(f"     interrupts {listed(step.interrupts, _MOST)} until a later step")

    say()
    say(f"Met{' after the steps' * bool(count)}: {listed(advice.met, 2 * _MOST) or 'nothing'}")
    if advice.lost:
        say("Lost:")
    for name in advice.lost:
        say(f"  {plant.title(name)}: {advice.why_lost[name].text}")
