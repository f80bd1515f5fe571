"""The definitions in a model's files, and what their references point to."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from lineup_models.openpsa.tags import Tag
from lineup_models.text import did_you_mean

_NAME = re.compile(r"\w[\w.-]*")


@dataclass(slots=True, eq=False)
class Definition:
    kind: str
    """gate, basic-event, house-event, parameter or CCF-group."""
    name: str
    """Unique in the model: a private name has its fault tree's name before it."""
    tag: Tag
    tree: str | None
    group: "Definition | None" = None
    """The common-cause group that a basic event belongs to."""


class Model:
    def __init__(self, roots: Iterable[Tag]) -> None:
        self.events: dict[str, Definition] = {}
        self.parameters: dict[str, Definition] = {}
        self.groups: dict[str, Definition] = {}
        self.trees: list[Tag] = []
        for root in roots:
            self._collect(root, None)

    def _collect(self, container: Tag, tree: str | None) -> None:
        for tag in container.content:
            if tag.name == "model-data":
                self._collect(tag, None)
            elif tag.name == "define-fault-tree":
                self.trees.append(tag)
                self._collect(tag, tag.required("name"))
            elif tag.name == "define-parameter":
                self._define(self.parameters, tag, tree)
            elif tag.name == "define-CCF-group":
                group = self._define(self.groups, tag, tree)
                for members in tag.children:
                    for member in members.children if members.name == "members" else ():
                        self._define(self.events, member, tree).group = group
            else:
                self._define(self.events, tag, tree)

    def _define(self, table: dict[str, Definition], tag: Tag, tree: str | None) -> Definition:
        name, role = tag.required("name"), tag.attributes.get("role", "public")
        if not _NAME.fullmatch(name):
            tag.refuse(f"'{name}' is not an Open-PSA name; use letters, digits, '_' and '-'")
        if role not in ("public", "private"):
            tag.refuse(f"the role of '{name}' is public or private, not '{role}'")
        if role == "private" and tree:
            name = f"{tree}.{name}"
        if first := table.get(name):
            hint = (
                " (a common-cause group defines its members)"
                if "basic-event" in (tag.name, first.tag.name)
                else ""
            )
            tag.refuse(f"'{name}' is already defined at {first.tag.file}:{first.tag.line}{hint}")
        table[name] = Definition(tag.name.removeprefix("define-"), name, tag, tree)
        return table[name]

    def find(self, reference: Tag, tree: str | None) -> Definition | None:
        """What a reference inside that fault tree names: its own private names come first."""
        table = self.parameters if reference.name == "parameter" else self.events
        name = reference.required("name")
        if found := table.get(f"{tree}.{name}") or table.get(name):
            return found
        owner, _, short = name.rpartition(".")
        found = table.get(short)
        return found if found and found.tree == owner else None

    def resolve(self, reference: Tag, tree: str | None) -> Definition:
        found, kind = self.find(reference, tree), reference.attributes.get("type", reference.name)
        if found is None:
            name = reference.required("name")
            hint = did_you_mean(name, self.parameters if kind == "parameter" else self.events)
            reference.refuse(f"the {kind} '{name}' is not defined (name every file of the model){hint}")
        if kind not in ("event", found.kind):
            reference.refuse(f"'{found.name}' is used as a {kind} but defined as a {found.kind}")
        return found


def descendants(tag: Tag) -> Iterator[Tag]:
    pending = tag.children[::-1]
    while pending:
        yield (part := pending.pop())
        pending += part.children[::-1]


def bottom_up(
    definitions: Iterable[Definition], uses: Callable[[Definition], Iterable[Definition]]
) -> Iterator[Definition]:
    """The definitions, each after all that it uses. Chains may be longer than Python's stack."""
    done: set[Definition] = set()
    for start in definitions:
        path = {} if start in done else {start: iter(uses(start))}
        while path:
            last = next(reversed(path))
            used = next((each for each in path[last] if each not in done), None)
            if used is None:
                done.add(path.popitem()[0])
                yield last
            elif used in path:
                names = [each.name for each in path]
                loop = names[names.index(used.name) :]
                shown = loop if len(loop) <= 8 else [*loop[:4], "...", *loop[-3:]]
                used.tag.refuse(
                    f"the {used.kind} '{used.name}' depends on itself: {' -> '.join([*shown, used.name])}"
                )
            else:
                path[used] = iter(uses(used))
