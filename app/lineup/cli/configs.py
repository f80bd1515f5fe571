"""`lineup configs`."""

from itertools import islice
from typing import Any

from lineup.cli.options import GoalOption, JsonFlag, NodeLimitOption, PlantFiles
from lineup.cli.output import print_json, print_table, say
from lineup.cli.sets_output import STRUCTURAL, LimitOption, for_each_goal, heading


def command(
    plant: PlantFiles,
    goal: GoalOption = None,
    limit: LimitOption = 10,
    node_limit: NodeLimitOption = None,
    as_json: JsonFlag = False,
) -> None:
    """The minimal operable configurations in rank order, and their exact total."""
    from lineup.files import open_within
    from lineup_advisor.frs.configuration import MISSION_HOURS

    compiled = open_within(plant, node_limit)

    def answer(name: str) -> dict[str, Any]:
        total = compiled.count_configurations(name)
        return {
            "total": total,
            "configurations": [each._asdict() for each in islice(compiled.configurations(name), limit)],
        }

    answers = for_each_goal(compiled, goal, plant[0], answer)
    if as_json:
        print_json({"plant": compiled.plant.name, "hours": MISSION_HOURS, "goals": answers})
        return
    standby = {name for name in compiled.plant.switches if compiled.plant.components[name].normally == "off"}
    for name, found in answers.items():
        if "left_out" in found:
            continue
        rows = [
            (
                rank,
                f"{each['cost']:.12g}",
                "-" if each["reliability"] is None else f"{each['reliability']:.8g}",
                ", ".join(filter(standby.__contains__, each["components"])) or "-",
                ", ".join(each["components"]) or "(none is needed)",
            )
            for rank, each in enumerate(found["configurations"], 1)
        ]
        say(heading(name, found["total"], "minimal configuration", len(rows)))
        if rows:
            print_table(("Rank", "Cost", "Reliability", "Normally off", "Components"), rows)
        say()
    say(f"Ranked by cost, then by reliability over {MISSION_HOURS} h, then by ids.")
    say(STRUCTURAL)
