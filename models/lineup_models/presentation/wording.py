"""An advice in sentences, for the command line, the console and the printed order.

Every list of names is complete unless `most` is given, which only a crowded screen should do.
"""

import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence

from lineup_models.documents.advice import Advice, RedundancyStatus, Step
from lineup_models.plant.model import Plant
from lineup_models.text import counted, listed

_REDUNDANCY = {
    "intact": "intact",
    "off_normal": "off normal, but survives any single failure",
    "lost": "lost",
}


def duration(seconds: float) -> str:
    """'45 s', '4 min 30 s', '2 h 5 min'. It rounds down, so that time left is never overstated."""
    if not math.isfinite(seconds):
        return "an unknown time"
    minutes, rest = divmod(max(0, int(seconds + 1e-6)), 60)
    hours, minutes = divmod(minutes, 60)
    days, hours = divmod(hours, 24)
    parts = [(min(days, 9999), "d"), (hours, "h"), (minutes, "min"), (rest, "s")]
    while len(parts) > 1 and not parts[0][0]:
        del parts[0]
    return " ".join(f"{count} {unit}" for count, unit in parts[:2] if count or len(parts) == 1)


def everyone(names: Iterable[str], most: int | None = None) -> str:
    """'A, B and C', however many there are."""
    words = list(names)
    return listed(words, most or len(words))


def called(plant: Plant, name: str) -> str:
    """What people call a component or a goal."""
    component = plant.components.get(name)
    return (component and component.label) or name


def verdict(advice: Advice, left: int | None = None, begun: bool = False) -> str:
    """What the advice comes to. `left` of its steps are still to do, and `begun` says that some are done."""
    left = len(advice.steps) if left is None else left
    to_go = f"{counted(left, 'step')} to go"
    if left and left == len(advice.steps) and advice.seconds:
        to_go += f" ({duration(advice.seconds)})"
    result = _outcome(advice)

    if advice.purpose == "isolate":
        work = everyone(advice.isolating)
        if not advice.safe:
            return (
                f"Isolating {work}: NOT safe to work on. {to_go.capitalize() + '.' if left else ''}".rstrip()
            )
        if left:
            return f"Isolating {work}: {to_go}, then {result}."
        return f"No step is left to isolate {work}. Prove each point before work starts."
    danger = "" if advice.safe else " A DANGER REMAINS: see the warnings."
    if advice.purpose == "restore":
        if left:
            title = f"From {advice.from_mode} to {advice.mode}" if advice.from_mode else "The way back"
            return f"{title}: {to_go}, then {result}.{danger}"
        return (
            "As near to normal as the plant allows." if advice.off_normal else "The line-up is normal."
        ) + danger
    if advice.status == "no_configuration":
        none = "No priority can be met." if advice.best_outcome else "No way was found to meet any priority."
        return none + (danger or " These steps make the plant safe." * bool(left))
    if left:
        return f"{to_go}, then {result}.{danger}"
    hold = "Order complete" if begun else "Hold"
    if advice.lost:
        more = "No switching can win back more." if advice.best_outcome else "No better plan was found."
        return f"{hold}. {result[0].upper()}{result[1:]}. {more}{danger}"
    nothing = "; there is nothing to switch" * (not begun and not advice.borrowed and advice.safe)
    return f"{hold}. {result[0].upper()}{result[1:]}{nothing}.{danger}"


def _outcome(advice: Advice) -> str:
    """How many priorities are met after the steps. 'Every priority is met' is said only if that lasts."""
    total = len(advice.met) + len(advice.lost)
    if advice.borrowed:
        seconds = min(advice.borrowed.values())
        first = everyone((name for name, time in advice.borrowed.items() if time == seconds), 3)
        return (
            f"{len(advice.met)} of {total} priorities are met for now,"
            f" but {first} will be lost in {duration(seconds)}"
        )
    result = f"{len(advice.met)} of {total} priorities are met" if advice.lost else "every priority is met"
    return f"{result}, with {everyone(advice.limits, 3)} limited" if advice.limits else result


def cautions(advice: Advice, most: int | None = None) -> Iterator[str]:
    """What to know before the first step."""
    yield from advice.warnings
    if unknown := _unsaid(advice.relies_on_unknown, advice.warnings):
        yield f"Relies on {everyone(unknown, most)}, whose state is unknown."
    if suspect := _unsaid(advice.suspect, advice.warnings):
        yield f"Suspect after a trip, and treated as faulted: {everyone(suspect, most)}."


def _unsaid(names: Iterable[str], warnings: Iterable[str]) -> list[str]:
    text = "\n".join(warnings)
    return [name for name in names if not re.search(rf"(?<![\w-]){re.escape(name)}(?![\w-])", text)]


def instruction(step: Step) -> str:
    """The step, with its time where the plant states one."""
    return f"{step.text} [{duration(step.seconds)}]" if step.seconds else step.text


def step_cautions(plant: Plant, step: Step, most: int | None = None) -> Iterator[str]:
    """What the step costs. What to make sure of first is in `step.checks`."""
    if step.interrupts:
        yield f"Interrupts {_all_called(plant, step.interrupts, most)} until a later step."
    if step.sheds and step.sheds != (step.component,):
        yield f"Stops {_all_called(plant, step.sheds, most)}."
    if step.temporary:
        yield "Temporary: a later step undoes it."


def losses(plant: Plant, advice: Advice, most: int | None = None) -> Iterator[tuple[str, str]]:
    """The priorities that stay lost, and why: one pair for each cause."""
    by_cause: dict[str, list[str]] = {}
    for name in advice.lost:
        loss = advice.why_lost.get(name)
        by_cause.setdefault(loss.text if loss else "", []).append(name)
    for cause, names in by_cause.items():
        yield _all_called(plant, names, most), cause


def restrictions(plant: Plant, advice: Advice, most: int | None = None) -> Iterator[str]:
    """What must be kept to after the steps: tags, limits and borrowed time."""
    after = " after the steps" if advice.steps else ""
    if advice.isolation_points:
        yield f"Tag out, off, before work starts: {everyone(map(plant.title, advice.isolation_points))}."
    if advice.earths:
        yield f"Earthed or bled{after}: {everyone(map(plant.title, advice.earths))}."
    for name, limit in advice.limits.items():
        element = plant.elements.get(name)
        resource = next(iter(element.min_demand), "") if element else ""
        yield f"{plant.title(name)} is limited to {plant.amount(limit, resource)}{after}."
    for time, names in by_time_left(advice.borrowed).items():
        yield f"On borrowed time, with {time} left{after}: {_all_called(plant, names, most)}."


def by_time_left(borrowed: Mapping[str, float]) -> dict[str, list[str]]:
    """The priorities on borrowed time, grouped by the time left in words, the shortest first."""
    grouped: dict[str, list[str]] = {}
    for name in sorted(borrowed, key=borrowed.__getitem__):
        grouped.setdefault(duration(borrowed[name]), []).append(name)
    return grouped


def redundancy(status: RedundancyStatus, failures: Sequence[str], most: int | None = 4) -> str:
    """How a goal stands, as in 'position: one failure from loss (TIE690)'."""
    if status != "at_risk":
        return _REDUNDANCY[status]
    return (
        f"one failure from loss ({everyone(failures, most)})"
        if failures
        else "met, but overloaded or on borrowed time"
    )


def redundancies(advice: Advice) -> Iterator[str]:
    for goal, each in advice.redundancy.items():
        now, after = (
            redundancy(each.status, each.failures),
            redundancy(each.status_after, each.failures_after),
        )
        yield (
            f"Redundancy of {goal}: {now}."
            if now == after
            else f"Redundancy of {goal}: now {now}; after the steps {after}."
        )


def footnotes(advice: Advice, most: int | None = None) -> Iterator[str]:
    """What is worth knowing, and asks for nothing."""
    after = " after the steps" if advice.steps else ""
    if advice.off_normal:
        positions = (f"{name} {advice.switching_vector.get(name, '')}".strip() for name in advice.off_normal)
        yield f"Off normal{after}: {everyone(positions, most)}."
    if advice.standbys_lost:
        yield f"No longer in reserve{after}: {everyone(advice.standbys_lost, most)}."
    if flow := advice.power_flow:
        text = f"Lowest voltage{after}: {flow.lowest_voltage:.3f} pu at {flow.lowest_voltage_at}."
        if flow.highest_loading is not None:
            text += f" Highest loading: {flow.highest_loading:.0%} in {flow.highest_loading_at}."
        yield text
    if advice.lost and not advice.best_outcome and advice.purpose != "restore":
        opening = "This advice is safe, but one" if advice.safe else "An order"
        yield f"{opening} that meets more was not ruled out."


def _all_called(plant: Plant, names: Iterable[str], most: int | None) -> str:
    """Those that share a label get their ids too."""
    labels = {name: called(plant, name) for name in names}
    counts = Counter(labels.values())
    return everyone(
        (x if counts[x] == 1 or x == name else plant.title(name) for name, x in labels.items()), most
    )
