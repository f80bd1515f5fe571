"""The errors that Lineup raises on purpose."""

from collections.abc import Iterable
from dataclasses import dataclass, replace


class LineupError(Exception):
    """Base of every error whose message is meant for the user."""


@dataclass(frozen=True)
class Problem:
    """One thing wrong with an input, and where it is."""

    message: str
    file: str | None = None
    line: int | None = None
    component: str | None = None

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.file, self.line) if part is not None)
        return ": ".join(part for part in (place, self.component, self.message) if part)


class InputError(LineupError):
    """A file, message or argument cannot be used; `problems` lists every cause found."""

    def __init__(self, problems: str | Problem | Iterable[Problem]) -> None:
        if isinstance(problems, str):
            problems = Problem(problems)
        self.problems = (problems,) if isinstance(problems, Problem) else tuple(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))

    def in_file(self, file: str) -> "InputError":
        """The same error, with the file named wherever none is."""
        return InputError(replace(problem, file=problem.file or file) for problem in self.problems)


class LimitError(LineupError):
    """The work outgrew a stated limit; the message says what to try."""
