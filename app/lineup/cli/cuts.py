"""`lineup cuts`."""

from itertools import islice
from typing import Any

from lineup.cli.options import GoalOption, JsonFlag, NodeLimitOption, PlantFiles
from lineup.cli.output import print_json, print_table, say
from lineup.cli.sets_output import STRUCTURAL, LimitOption, for_each_goal, heading, roughly

_SIZES_SHOWN = 8


def command(
    plant: PlantFiles,
    goal: GoalOption = None,
    limit: LimitOption = 20,
    node_limit: NodeLimitOption = None,
    as_json: JsonFlag = False,
) -> None:
    """The minimal cuts, smallest first, and their exact total."""
    from lineup.files import open_within

    compiled = open_within(plant, node_limit)

    def answer(name: str) -> dict[str, Any]:
        by_size = compiled.cuts_by_size(name)
        cuts = list(islice(compiled.cuts(name), limit)) if limit else []
        return {"total": sum(by_size.values()), "by_size": by_size, "cuts": cuts}

    answers = for_each_goal(compiled, goal, plant[0], answer)
    if as_json:
        print_json({"plant": compiled.plant.name, "goals": answers})
        return
    for name, found in answers.items():
        if "left_out" in found:
            continue
        say(heading(name, found["total"], "minimal cut", len(found["cuts"])))
        if found["total"]:
            say(_sizes(found["by_size"]))
        rows = [
            (len(cut), ", ".join(map(compiled.plant.title, cut)) or "(the goal is not met with all healthy)")
            for cut in found["cuts"]
        ]
        if rows:
            print_table(("Size", "Failed components"), rows)
        say()
    say(STRUCTURAL)


def _sizes(by_size: dict[int, int]) -> str:
    parts = [f"{roughly(count)} of size {size}" for size, count in islice(by_size.items(), _SIZES_SHOWN)]
    if len(by_size) > _SIZES_SHOWN:
        parts.append(f"the rest up to size {max(by_size)}")
    return "; ".join(parts)
