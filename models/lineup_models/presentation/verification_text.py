"""The verdict on an order as people read it."""

from collections.abc import Iterator

from lineup_models.documents.orders import Verification, VerifiedStep
from lineup_models.plant.model import Plant
from lineup_models.presentation.wording import called, duration, everyone
from lineup_models.text import counted


def verification_lines(plant: Plant, result: Verification) -> Iterator[str]:
    parts = [result, *filter(None, [result.way_back])]
    steps = [step for part in parts for step in part.steps]
    refused = [str(step.line) for step in steps if not step.ok]
    if refused:
        places = dict.fromkeys(refused)  # A line may check several switches.
        lines = f"line{'s' * (len(places) > 1)} {everyone(places)}"
        yield f"{result.plant}: REFUSED. {len(refused)} of {counted(len(steps), 'step')}, on {lines}."
    elif result.safe:
        yield f"{result.plant}: ALLOWED. {counted(len(steps), 'step')}, and no rule is broken.{_cost(parts)}"
    else:
        yield f"{result.plant}: A DANGER REMAINS, though no step is refused."
    for part in parts:
        if part is not result:
            yield ""
            yield "Way back"
        yield f"Judged from: {part.judged_from}"
        for warning in part.warnings:
            yield f"Warning: {warning}"
        yield ""
        yield "Line  Verdict  Step"
        yield from _notes(part.notes)
        for step in part.steps:
            yield f"{step.line:>4}  {'allowed' if step.ok else 'REFUSED'}  {step.text}"
            for line in _findings(plant, step):
                yield f"{'':17}{line}"
            yield from _notes(step.notes)
        yield ""
        yield from _end(plant, part)


def _cost(parts: list[Verification]) -> str:
    """Losing a load breaks no rule, but may be the very mistake."""
    result = parts[0]
    lost = [name for name in result.dropped if name in result.lost]
    interrupted = dict.fromkeys(name for part in parts for name in part.dropped if name not in lost)
    costs = (
        ("loses {}", lost),
        ("interrupts {}", interrupted),
        ("leaves {} on borrowed time", result.borrowed),
    )
    said = [words.format(everyone(names, 6)) for words, names in costs if names]
    return f" But it {'; it '.join(said)}." if said else ""


def _notes(notes: tuple[str, ...]) -> Iterator[str]:
    """A line that was only taken for a note is shown, so that a step cannot hide among them."""
    for note in notes:
        if not note.startswith(("#", "Why:", "Caution:", "Warning:")):
            yield f"{'':6}note     {note}"


def _findings(plant: Plant, step: VerifiedStep) -> Iterator[str]:
    for objection in step.objections:
        yield f"It would {objection.harm} (rule: {objection.rule})."
    for verb, names in (("Starts", step.starts), ("Stops", step.stops)):
        if names:
            yield f"{verb} {everyone(called(plant, name) for name in names)}."
    yield from step.checks


def _end(plant: Plant, result: Verification) -> Iterator[str]:
    yield from (f"DANGER: {danger}" for danger in result.dangers)
    yield f"Lost at the end: {everyone(called(plant, name) for name in result.lost) or 'nothing'}"
    for name, seconds in result.borrowed.items():
        yield f"On borrowed time: {called(plant, name)}, {duration(seconds)} left"
    for name, limit in result.limits.items():
        yield f"Limited: {name} to {plant.amount(limit, next(iter(plant.elements[name].min_demand), ''))}"
    yield f"Off normal: {everyone(f'{name} {to}' for name, to in result.off_normal.items()) or 'nothing'}"
