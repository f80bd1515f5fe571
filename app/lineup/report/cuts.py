"""The leading cuts of each goal: numbered in tables, and shown by those numbers on the diagram."""

from markupsafe import Markup

from lineup.report.findings import Findings
from lineup.report.numbers import number, percent
from lineup.report.svg import tag
from lineup.report.tables import Table, bar, first_of, named, span

_MARKED_OF_A_GOAL = 3
_MOST_MARKED = 9


class Cuts:
    """A cut has one number, whichever goals it defeats. The likeliest of each goal get the lowest."""

    def __init__(self, found: Findings, prefix: str) -> None:
        self._found, self._plant, self._prefix = found, found.plant, prefix
        cuts = [goal.cuts for goal in found.goals.values()]
        leading = (cut for rank in range(_MARKED_OF_A_GOAL) for some in cuts for cut in some[rank : rank + 1])
        self._marked = list(filter(None, dict.fromkeys(leading)))[:_MOST_MARKED]
        self._goals: dict[tuple[str, ...], list[str]] = {cut: [] for cut in self._marked}
        for name, goal in found.goals.items():
            for cut in goal.cuts:
                self._goals.setdefault(cut, []).append(name)
        self._numbers = {cut: number for number, cut in enumerate(filter(None, self._goals), 1)}

    def table(self, name: str) -> Table | None:
        goal = self._found.goals[name]
        if not goal.cuts:
            return None
        headings = ["Cut", "These failures together defeat the goal"]
        rows: list[list[str]] = [[self._link(cut), self._members(cut)] for cut in goal.cuts]
        if not goal.likeliest:
            total = self._found.analysis.goals[name].minimal_cuts
            return Table(headings, rows, title="Smallest cuts, by structure" + first_of(len(rows), total))
        for row, cut in zip(rows, goal.likeliest, strict=True):
            row += bar(cut.share), percent(cut.share), number(cut.probability, 3)
        return Table(
            [*headings, "Share", "", "Probability"], rows, [3, 4], f"Likeliest cuts, {goal.cut_basis}"
        )

    def marks(self) -> dict[str, str]:
        """The components of the leading cuts, each with its cuts' numbers."""
        numbers: dict[str, list[str]] = {}
        for cut in self._marked:
            for name in self._components(cut):
                numbers.setdefault(name, []).append(str(self._numbers[cut]))
        return {name: ",".join(marks) for name, marks in numbers.items()}

    def key(self) -> Table | None:
        rows = [[self._link(cut), self._members(cut), ", ".join(self._goals[cut])] for cut in self._marked]
        note = "On screen, the number of any cut, here or under Weak points, picks it out on the diagram."
        return Table(["Cut", "Failures", "Among the leading cuts of"], rows, note=note) if rows else None

    def pickers(self) -> Markup:
        """A caption for each cut, and the style that dims the rest of the diagram while it is the target."""
        captions: list[Markup] = []
        selectors: list[str] = []
        for cut, count in self._numbers.items():
            key = f"{self._prefix}cut-{count}"
            words = Markup("Cut {}, of {}: {}. ").format(
                count, ", ".join(self._goals[cut]), self._members(cut)
            )
            back = tag("a", "Back to the weak points", href=f"#{self._prefix}weak-points")
            captions.append(tag("p", words, back, id=key, class_="picked"))
            selectors += (
                f'#{key}:target ~ * [data-component="{_css(name)}"]' for name in self._components(cut)
            )
        rule = Markup(f"<style>{', '.join(selectors)} {{ opacity: 1; filter: var(--glow); }}</style>")
        return Markup().join(captions) + rule if selectors else Markup()

    def _components(self, cut: tuple[str, ...]) -> list[str]:
        causes = self._plant.common_causes
        return [member for name in cut for member in (causes[name].of if name in causes else [name])]

    def _link(self, cut: tuple[str, ...]) -> str:
        return (
            tag("a", str(self._numbers[cut]), href=f"#{self._prefix}cut-{self._numbers[cut]}") if cut else ""
        )

    def _members(self, cut: tuple[str, ...]) -> str:
        def member(name: str) -> Markup:
            is_cause = name in self._plant.common_causes
            return named(self._plant, name) + (" " + span("common cause", style="quiet") if is_cause else "")

        return Markup(" + ").join(map(member, cut)) or "not met even with no failure"


def _css(text: str) -> str:
    """Any text as the inside of a string in a style sheet."""
    return "".join(char if char.isascii() and char.isalnum() else f"\\{ord(char):06x}" for char in text)
