"""The few sentences that a reader should take away."""

from collections.abc import Iterator, Sequence

from markupsafe import Markup

from lineup.effects import Effects, service_figures
from lineup.report.findings import Findings
from lineup.report.index_tables import ALIKE, ranking_value
from lineup.report.numbers import hours_text, number
from lineup.report.svg import tag
from lineup_advisor.outlook.contingencies import baseline_notes


def plant_summary(found: Findings) -> Iterator[str]:
    if not found.analysis.goals:
        yield "The plant has no goals, so it has no indices. Name some under 'goals' in the plant file."
    for name in found.goals:
        goal = found.analysis.goals[name]
        reasons = [gap.reason.rstrip(".") for gap in goal.left_out if gap.cause == "limit"]
        if reasons and goal.single_points_of_failure is None:
            yield tag("b", name) + f": {reasons[0]}."
    if found.failures:
        yield from baseline_notes(found.plant)
        effects = Effects(found.plant)
        rows = [row for row in map(effects.note, found.failures) if row.group is None]
        harmful = [row for row in rows if not effects.is_harmless(row)]
        restored = sum(not (effects.is_lasting(row) or row.goals_lost_after) for row in harmful)
        if not harmful:
            yield "No single failure costs a goal or priority, or overloads the plant."
        elif found.plant.switches:
            yield (
                f"Of {len(rows):,} failure modes, {len(harmful):,} cost a goal or priority or overload the "
                f"plant. Switching restores everything after {restored:,} of those."
            )
        yield from effects.verdicts()
    if found.analysis.service:
        yield f"As operated: {'; '.join(service_figures(found.plant, found.analysis.service))}."
    if found.forecast and found.forecast.service_first:
        yield f"By the wear forecast, service {found.plant.title(found.forecast.service_first)} first."


def comparison_summary(
    plants: Sequence[Findings], goals: Sequence[str], hours: float | None
) -> Iterator[str]:
    if not goals:
        yield "No two of these plants have a goal of the same name, so they are not ranked."
    at = "" if hours is None else f" within {hours_text(hours)}"
    for goal in goals:
        facts = [
            *_lead(plants, goal, "operated.interruptions_per_year", "the number of interruptions a year"),
            *_lead(plants, goal, "rated.unreliability", f"the chance of losing it{at} without repair"),
            *_lead(plants, goal, "rated.unavailability", "unavailability"),
        ]
        if facts:
            yield tag("b", goal) + ": " + Markup("; ").join(facts) + "."


def _lead(plants: Sequence[Findings], goal: str, key: str, words: str) -> Iterator[str]:
    """Which plant has the least of an index, by what margin over the next."""
    indices = ((found.analysis.goals[goal], found.title) for found in plants if goal in found.analysis.goals)
    values = [(ranking_value(one, key), title) for one, title in indices]
    known = [(value, title) for value, title in values if value is not None]
    if len(known) < len(values):
        return
    (least, best), (following, runner_up), *_ = sorted(known)
    if following - least <= ALIKE * following:
        yield f"{words} is about the same for {best} and {runner_up}"
    else:
        form = Markup("{} is lowest for {}, {} against {} for {}")
        yield form.format(words, best, number(least, 3), number(following, 3), runner_up)
