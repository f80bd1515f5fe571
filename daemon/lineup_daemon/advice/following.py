"""A written order in place of the daemon's own: taking it up, and judging what is left of it."""

import re
from collections.abc import Iterator, Sequence

from lineup_advisor.advisor import Advisor
from lineup_advisor.simulation.observation import Observation
from lineup_advisor.simulation.state import action_of
from lineup_advisor.verification.orders import verify
from lineup_advisor.verification.steps import is_move
from lineup_daemon.advice.work import Followed, Work, WrittenStep
from lineup_models.documents.advice import Advice, Step
from lineup_models.documents.orders import Instruction, Order, Verification, VerifiedStep
from lineup_models.documents.telemetry import PlantState
from lineup_models.errors import InputError, LineupError
from lineup_models.presentation.order_file import situation
from lineup_models.reading.orders.order import lines_of, read_order
from lineup_models.text import listed, printable

_MOST_STEPS = 500
"""What is left of the order is judged again, and journalled, at every change."""
_NUMBER = re.compile(r"^\d+[.)]\s+")

_NO_CHECKS = "Why: ", "Caution: Stops ", "Caution: Interrupts "
"""What a step stops is worked out again for the plant as it is."""


class OrderUnsafe(LineupError):
    """The rest of a written order must not be carried out. The message says why."""


def take_up(advisor: Advisor, state: PlantState, text: str, title: str, way_back: bool) -> Work:
    """The work of following an order's text. Raises LineupError unless all of it is safe from the state."""
    plant = advisor.live.plant
    whole = read_order(plant, lines_of(text, title))
    order = whole.way_back if way_back else whole
    if order is None:
        raise InputError(f"{title} has no way back")
    if len(order.steps) > _MOST_STEPS:
        raise InputError(f"{title} has more than {_MOST_STEPS} steps")
    written_for = None if way_back else whole.written_for
    to_mode = next((x for x in plant.modes if (written_for or "").endswith(f" to {x}")), None)
    verdict = verify(advisor, state, Order(order.steps, isolates=order.isolates), to_mode)
    _insist_on_safety(verdict)
    steps, closing = _with_notes(verdict.steps, order.notes, titled=whole.written_for is not None)
    moves = (is_move(each, advisor.live.automatic) for each in verdict.steps)
    steps = [each._replace(check_only=not moved) for each, moved in zip(steps, moves, strict=True)]
    if all(each.check_only for each in steps):
        raise InputError(f"{title} has no step that moves anything")
    while steps[-1].check_only:
        last = steps.pop().step
        closing = [*last.checks, last.text, *closing]
    warnings = list(order.warnings)
    if written_for not in (None, situation(plant, state, to_mode)):
        warnings.append(f"The order was written for another state: {written_for}.")
    stops = sorted({name for step in verdict.steps for name in step.stops})
    followed = Followed(title, tuple(steps), tuple(stops), tuple(warnings), tuple(closing))
    return Work(isolate=order.isolates, to_mode=to_mode, followed=followed)


def _with_notes(
    steps: Sequence[VerifiedStep], first_notes: Sequence[str], titled: bool
) -> tuple[list[WrittenStep], list[str]]:
    """A note is shown with the step after it, but for the reason and cautions below a step that Lineup wrote.

    Such a file is `titled`: the comment above an operation's first step is its title.
    """
    found, title, before = [], "", list(first_notes)
    for each in steps:
        if titled and before and before[-1].startswith("# ") and not before[-1].startswith("# Done at"):
            title = before[-1].removeprefix("# ")
        own = [note for note in each.notes if note.startswith(("Why: ", "Caution: "))]
        cautions = (x.removeprefix("Caution: ") for x in own if not x.startswith(_NO_CHECKS))
        step = Step(
            component=each.component,
            to=each.to,
            limit=each.limit,
            text=printable(_NUMBER.sub("", each.text)),
            reason=next((x.removeprefix("Why: ") for x in own if x.startswith("Why: ")), f"line {each.line}"),
            operation=title,
            checks=(*(note for note in before if not note.startswith("#")), *cautions),
        )
        found.append(WrittenStep(step, each.check_only, each.racking))
        before = [note for note in each.notes if note not in own]
    return found, [note for note in before if not note.startswith("#")]


def advanced(followed: Followed, seen: Observation, doubtful: frozenset[str]) -> Followed:
    """Without the steps at its head that the plant shows as done. A check goes with the move after it."""
    done, unmet = 0, set[str]()
    for count, (step, check_only, _) in enumerate(followed.steps, 1):
        holds = step.component not in doubtful and seen.has(action_of(step))
        if check_only:
            unmet |= set() if holds else {step.component}
        elif holds and unmet <= {step.component}:  # 'Close Q1' itself undoes the check in 'rack in Q1'.
            done, unmet = count, set()
        else:
            break
    return followed._replace(steps=followed.steps[done:])


def followed_advice(advisor: Advisor, state: PlantState, work: Work, followed: Followed) -> Advice:
    """The rest of the order as an advice. Raises OrderUnsafe if it is no longer what was taken up."""
    instructions = tuple(
        Instruction(
            component=x.component, to=x.to, limit=x.limit, text=x.text, check_only=check, racking=racking
        )
        for x, check, racking in followed.steps
    )
    verdict = verify(advisor, state, Order(instructions, isolates=work.isolate), work.to_mode)
    _insist_on_safety(verdict)
    for step in verdict.steps:
        # Losing a load breaks no rule, but nobody has agreed to lose this one.
        if more := [name for name in step.stops if name not in followed.may_stop]:
            raise OrderUnsafe(f"'{step.text}' would now stop {listed(more, 8)}")

    # How the plant stands before any step is the same whoever wrote the order.
    now = advisor.advise(state, budget=0, to_mode=work.to_mode)
    steps, plant = tuple(_moves(followed, verdict)), advisor.live.plant
    vector = {name: "on" if state.position(plant, name) == "on" else "off" for name in plant.switches}
    vector |= {step.component: step.to for step in steps if step.limit is None}
    kept = {
        "plant",
        "policy",
        "mode",
        "from_mode",
        "met_now",
        "stopped",
        "assumed",
        "suspect",
        "borrowed_now",
    }
    return Advice(
        **now.model_dump(include=kept),
        status="reconfigure" if steps else "hold",
        met=verdict.met,
        lost=verdict.lost,
        switching_vector=vector,
        steps=steps,
        proven_best=False,
        warnings=(*followed.warnings, *verdict.warnings),
        purpose="isolate" if work.isolate else "restore",
        isolating=work.isolate,
        earths=tuple(name for name in plant.earths if vector[name] == "on"),
        off_normal=tuple(verdict.off_normal),
        limits=verdict.limits,
        borrowed=verdict.borrowed,
    )


def _insist_on_safety(verdict: Verification) -> None:
    for step in verdict.steps:
        if not step.ok:
            raise OrderUnsafe(f"'{step.text}' would {step.objections[0].harm}")
    if not verdict.safe:
        raise OrderUnsafe(f"it would leave a danger. {' '.join(verdict.dangers)}".rstrip(". "))


def _moves(followed: Followed, verdict: Verification) -> Iterator[Step]:
    checks: list[str] = []
    for index, ((step, check_only, _), judged) in enumerate(zip(followed.steps, verdict.steps, strict=True)):
        if check_only:
            checks += (*step.checks, step.text)
            continue
        later = verdict.steps[index + 1 :]
        back = {name for each in later for name in each.starts}
        yield step.model_copy(
            update={
                "checks": tuple(dict.fromkeys((*checks, *step.checks, *judged.checks))),
                "starts": judged.starts,
                "interrupts": tuple(name for name in judged.stops if name in back),
                "sheds": tuple(name for name in judged.stops if name not in back),
            }
        )
        checks = []
