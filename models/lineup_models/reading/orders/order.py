"""Reads the lines of a switching order into its steps, its notes and its way back."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from lineup_models.documents.orders import Instruction, Order
from lineup_models.errors import InputError, LimitError, Problem
from lineup_models.limits import MAX_ORDER_LINES, MAX_PROBLEMS
from lineup_models.plant.model import Plant
from lineup_models.presentation.order_file import FORMAT
from lineup_models.reading.documents import capped
from lineup_models.reading.orders.names import Names, plain
from lineup_models.reading.orders.phrases import Phrases
from lineup_models.text import shown

_LONGEST = 2000
_LEAD = re.compile(
    r"(?:[-*•·] ?|\[[ x✓]?\] ?|\d\d?:\d\d(?::\d\d)? )*"
    r"(?:(?:step |no\.? ?)?\(?(?P<number>\d{1,6})(?:\.\d+)*[a-z]?(?:[.):,;]+ ?| (?:- )?)|[a-z]\d?[.)] )?"
    r"(?:\d\d?:\d\d(?::\d\d)? )?",
    re.IGNORECASE,
)
_MARKED_NOTE = re.compile(
    r"#(?!\d)|//|(?:note|nb|why|caution|warning|remark|comment|title|purpose) ?:", re.IGNORECASE
)
_FORMAT = re.compile(r"lineup switching order\W+format (\S+)", re.IGNORECASE)
_FIELD = re.compile(r"(plant|written for|isolates|repaired) ?: ?(.*)", re.IGNORECASE)
_WAY_BACK = re.compile(r"(?:the )?way back:?", re.IGNORECASE)
_PRINTED = re.compile(r".*: (?:HOLD|RECONFIGURE|NO CONFIGURATION)\. ")
_CONSOLE_SHEET = "SWITCHING ORDER: "


class Line(NamedTuple):
    """A line of text, or a row of a sheet."""

    text: str
    number: int
    file: str | None = None
    remarks: tuple[str, ...] = ()
    """The row's other cells."""


def lines_of(text: str, file: str | None = None) -> list[Line]:
    """The lines of a text, numbered from 1."""
    return [Line(each, number, file) for number, each in enumerate(text.split("\n"), 1)]


def read_order(plant: Plant, lines: Iterable[Line]) -> Order:
    """The order that some lines give for a plant.

    Raises `InputError` with the place of every line that looks like a step and cannot be read.
    """
    filled = [line for line in lines if line.text.strip() or line.remarks]
    if len(filled) > MAX_ORDER_LINES:
        raise LimitError(str(Problem(f"more than the limit of {MAX_ORDER_LINES:,} lines", filled[0].file)))
    return _Reader(plant, filled).order() if filled else Order(())


@dataclass
class _Part:
    """The order itself, or its way back."""

    steps: list[Instruction] = field(default_factory=list)
    notes: list[list[str]] = field(default_factory=lambda: [[]])
    """Before the first step, and after each."""
    numbers: list[tuple[int, int]] = field(default_factory=list)
    """The steps' own numbers, each with its line."""
    isolates: list[str] = field(default_factory=list)
    repaired: list[str] = field(default_factory=list)

    def order(self) -> Order:
        steps = zip(self.steps, self.notes[1:], strict=True)
        return Order(
            tuple(step.model_copy(update={"notes": tuple(notes)}) for step, notes in steps),
            tuple(self.notes[0]),
            tuple(
                f"Step {later} stands after step {earlier} on line {line}, and is judged where it stands."
                for (earlier, _), (later, line) in pairwise(self.numbers)
                if later < earlier
            ),
            isolates=tuple(self.isolates),
            repaired=tuple(self.repaired),
        )


class _Reader:
    def __init__(self, plant: Plant, lines: list[Line]) -> None:
        self._plant, self._names = plant, Names(plant)
        first = plain(lines[0].text)
        is_sheet = first.startswith(_CONSOLE_SHEET) and any(x.text.startswith("=" * 70) for x in lines)
        self._lines = _unwrapped(lines) if is_sheet else lines
        self._is_printed = is_sheet or bool(_PRINTED.match(first))
        """Lineup printed it, with notes that nothing marks as such."""
        self._is_saved = False
        self._is_numbered = any(_split(line.text)[0] is not None for line in lines)
        self._parts = [_Part()]
        self._written_for: str | None = None

    def order(self) -> Order:
        problems: list[Problem] = []
        for index, line in enumerate(self._lines):
            try:
                self._read(index, line)
            except InputError as error:
                problems.append(Problem(str(error), line.file, line.number))
                if len(problems) > MAX_PROBLEMS or _FORMAT.match(plain(line.text)):
                    break
        order, *back = (part.order() for part in self._parts)
        if not (problems or order.steps or self._is_printed or self._is_saved):
            problems.append(
                Problem("no step was found; write one to a line, as in 'open Q1'", self._lines[0].file)
            )
        if problems:
            raise InputError(capped(problems))
        return replace(order, written_for=self._written_for, way_back=next(iter(back), None))

    def _read(self, index: int, line: Line) -> None:
        text, (number, words) = plain(line.text), _split(line.text)
        if self._is_field(text):
            return
        part, steps = self._parts[-1], []
        if not _MARKED_NOTE.match(words) and not self._is_title(index):
            is_printed = self._is_printed and number is None
            steps = self._printed_steps(index, words) if is_printed else self._steps(text)
        for step in steps:
            said = text if len(steps) == 1 else f"{text} [{step.component}]"
            part.steps.append(step.model_copy(update={"text": said, "line": line.number}))
            part.notes.append([])
        if steps and number is not None:
            part.numbers.append((number, line.number))
        if text and not steps:
            part.notes[-1].append(text)
        for remark in map(plain, line.remarks):
            # Beside a step, a remark may describe it. Beside a note, it may be the step.
            others = self._if_plain(remark) if steps else self._steps(remark)
            describes = steps and all(x.check_only for x in others)
            if others and others != steps and not describes:
                raise InputError(f"{shown(remark)} is a step outside the column of actions")
            part.notes[-1].append(remark)

    def _is_title(self, index: int) -> bool:
        """The first line over numbered steps, unless it begins as a step does."""
        number, words = _split(self._lines[index].text)
        if index or number is not None or not self._is_numbered:
            return False
        if len(words.split()) < 3 and self._if_plain(words):
            return False
        return not Phrases(self._plant, self._names, words[:_LONGEST]).begins_with_a_verb

    def _steps(self, text: str) -> list[Instruction]:
        """Empty for a note."""
        if len(text) > _LONGEST:
            raise InputError(f"the line is longer than {_LONGEST:,} characters; begin a note with #")
        number, words = _split(text)
        phrases = Phrases(self._plant, self._names, words)
        # An id such as 52A looks like the number of a step.
        steps = phrases.steps() or ([] if words == text else self._if_plain(text))
        if not steps:
            phrases.insist_on_a_note(number is None and (self._is_numbered or words.endswith(":")))
        return steps

    def _if_plain(self, words: str) -> list[Instruction]:
        """The steps of words that are expected to be a note, if they plainly are steps."""
        with suppress(InputError):
            phrases = Phrases(self._plant, self._names, words[:_LONGEST])
            return phrases.steps() if phrases.begins_with_its_step else []
        return []

    def _printed_steps(self, index: int, words: str) -> list[Instruction]:
        """A line without a number among Lineup's own is a step only if someone has added it."""
        lines, line, steps = self._lines, self._lines[index], self._if_plain(words)
        after_a_gap = index > 0 and lines[index - 1].number < line.number - 1
        if after_a_gap and index + 1 < len(lines) and _split(lines[index + 1].text)[0] is not None:
            # The title 'Stop CP1' stands over a step that makes the same move.
            is_title = (
                not steps
                or words.startswith("Isolate ")
                or self._last_made.get((steps[0].component, steps[0].to), 0) > index
            )
            return [] if is_title else steps
        is_terse = len(words.split()) <= 3 and not line.text.startswith(" ") and not re.search("[:.]", words)
        return self._steps(words) if is_terse else steps

    @cached_property
    def _last_made(self) -> dict[tuple[str, str], int]:
        """The index of the last line that makes each move."""
        each = enumerate(self._if_plain(_split(line.text)[1]) for line in self._lines)
        return {(step.component, step.to): index for index, steps in each for step in steps}

    def _is_field(self, text: str) -> bool:
        """Takes in a line of a saved order's frame."""
        if stated := _FORMAT.match(text):
            if stated[1] != str(FORMAT):
                raise InputError(
                    f"format {shown(stated[1])} needs a newer Lineup; this one reads format {FORMAT}"
                )
            self._is_saved = True
            return True
        if _WAY_BACK.fullmatch(text):
            if len(self._parts) > 1:
                raise InputError("an order has only one way back")
            self._parts.append(_Part())
            return True
        found = _FIELD.fullmatch(text)
        key = found[1].lower() if found else ""
        if not found or not (self._is_saved or key in ("isolates", "repaired")):
            return False
        if key == "plant" and found[2] != plain(self._plant.name):
            raise InputError(f"this order is for the plant {shown(found[2])}, not for {self._plant.name}")
        if key == "written for":
            self._written_for = found[2]
        if key == "isolates":
            self._parts[-1].isolates += self._components(found[2])
        if key == "repaired":
            if len(self._parts) == 1 or self._parts[1].steps:
                raise InputError("'Repaired' belongs under 'Way back', before its first step")
            self._parts[1].repaired += self._components(found[2])
        return True

    def _components(self, text: str) -> Iterator[str]:
        while text:
            if not (found := self._names.leading(text)):
                raise InputError(f"no component {shown(text)} in {self._plant.name}")
            yield found[0]
            text = found[1].lstrip(",. ").removeprefix("and ")


def _split(text: str) -> tuple[int | None, str]:
    """A line's own number, and its words without that and without any bullet, box or time of day."""
    text = plain(text)
    lead = _LEAD.match(text)
    assert lead
    return int(lead["number"]) if lead["number"] else None, text[lead.end() :]


def _unwrapped(lines: list[Line]) -> list[Line]:
    """The console's sheet breaks a long step, and goes on under its first word."""
    joined: list[Line] = []
    for line in lines:
        lead = re.match(r"\[.\] +\d+\. ", joined[-1].text) if joined else None
        indent = len(line.text) - len(line.text.lstrip())
        is_detail = line.text.lstrip().startswith(("Why:", "[ ] Check:", "CAUTION:"))
        if lead and indent == lead.end() and not is_detail:
            joined[-1] = joined[-1]._replace(text=joined[-1].text + line.text)
        else:
            joined.append(line)
    return joined
