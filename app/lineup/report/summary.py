"""The few sentences that a reader should take away."""

from collections.abc import Iterator, Sequence

from markupsafe import Markup

from lineup.report.findings import Findings
from lineup.report.index_tables import ALIKE, figure
from lineup.report.numbers import hours_text, number
from lineup.report.svg import tag
from lineup_advisor.outlook.contingencies import baseline_notes
from lineup_models.indices import GoalIndices
from lineup_models.text import counted, listed


def plant_summary(found: Findings, hours: float | None) -> Iterator[str]:
    if not found.analysis.goals:
        yield "The plant has no goals, so it has no indices. Name some under 'goals' in the plant file."
    for name in found.goals:
        goal = found.analysis.goals[name]
        reasons = [f"{gap.reason.rstrip('.')}" for gap in goal.left_out if gap.cause == "limit"][:1]
        facts = list(_goal_facts(goal, hours)) or reasons
        yield tag("b", name) + ": " + Markup("; ").join(facts or ["see its indices"]) + "."
    if found.failures:
        yield from baseline_notes(found.plant)
    if found.failures and found.plant.switches:
        harmful = [row for row in found.failures if row.lost_before or row.overloaded or row.lost_after]
        restored = sum(not (row.lost_after or row.stays_overloaded) for row in harmful)
        if harmful:
            yield (
                f"Single failures that cost a priority or overload the plant: {len(harmful):,} of "
                f"{len(found.failures):,}. Switching restores everything after {restored:,} of those."
            )
        else:
            yield "No single failure costs a priority or overloads the plant."
    if found.forecast and found.forecast.service_first:
        yield f"By the wear forecast, service {found.plant.title(found.forecast.service_first)} first."


def _goal_facts(goal: GoalIndices, hours: float | None) -> Iterator[str]:
    if goal.reliability is not None:
        at = "" if hours is None else f" at {hours_text(hours)}"
        yield Markup("reliability {}{}").format(figure(goal, "reliability"), at)
    if goal.availability is not None:
        yield Markup("availability {}").format(figure(goal, "availability"))
    if goal.minimal_configurations == 0:
        yield "no configuration meets it"
    elif points := goal.single_points_of_failure:
        yield f"{counted(len(points), 'single point')} of failure ({listed(points, 6)})"
    elif tolerated := goal.tolerated_failures:
        yield "survives any single failure" if tolerated == 1 else f"survives any {tolerated} failures"
    if goal.single_common_causes:
        yield f"lost to one common cause ({listed(goal.single_common_causes)})"


def comparison_summary(
    plants: Sequence[Findings], goals: Sequence[str], hours: float | None
) -> Iterator[str]:
    if not goals:
        yield "No two of these plants have a goal of the same name, so they are not ranked."
    at = "" if hours is None else f" within {hours_text(hours)}"
    for goal in goals:
        facts = [
            *_lead(plants, goal, "unreliability", f"the chance of losing it{at} without repair"),
            *_lead(plants, goal, "unavailability", "unavailability"),
        ]
        if facts:
            yield tag("b", goal) + ": " + Markup("; ").join(facts) + "."


def _lead(plants: Sequence[Findings], goal: str, key: str, words: str) -> Iterator[str]:
    """Which plant has the least of an index, by what margin over the next."""
    indices = ((found.analysis.goals[goal], found.title) for found in plants if goal in found.analysis.goals)
    values = [(getattr(one, key), title) for one, title in indices]
    if any(value is None for value, _ in values):
        return
    (least, best), (following, runner_up), *_ = sorted(values)
    if following - least <= ALIKE * following:
        yield f"{words} is about the same for {best} and {runner_up}"
    else:
        form = Markup("{} is lowest for {}, {} against {} for {}")
        yield form.format(words, best, number(least, 3), number(following, 3), runner_up)
