"""The tables of one plant: what its goals rest on, its levels, zones, wear and data."""

from collections.abc import Iterator, Mapping, Sequence

from markupsafe import Markup

from lineup.report.findings import Findings
from lineup.report.numbers import ABSENT, chance, hours_text, number, percent
from lineup.report.symbols import is_off
from lineup.report.tables import Table, abreast, bar, chips, named, span, verdict
from lineup_models.forecast import GoalForecast, Survivability
from lineup_models.indices import GoalIndices, Importance, LevelFigures
from lineup_models.plant import Component, Plant

_LEADING = 8
_MOST_PAIRS = 30


def importance_table(plant: Plant, goal: GoalIndices) -> Table | None:
    """By criticality where the data allow, else by structure alone."""
    if ranking := goal.importance or goal.availability_importance:
        return _criticality(plant, ranking, goal.availability_importance if goal.importance else None, goal)
    if not goal.significance:
        return None
    leading = sorted(goal.significance.items(), key=lambda item: -abs(item[1]))[:_LEADING]
    top = abs(leading[0][1]) or 1
    return Table(
        ["Component", "Structural significance", ""],
        [[named(plant, name), bar(abs(value) / top), number(value, 3)] for name, value in leading],
        [2],
        "Most important components",
        "Significance is the share of the operable states that the failure of the component would end.",
    )


def _criticality(
    plant: Plant,
    ranking: Mapping[str, Importance],
    repaired: Mapping[str, Importance] | None,
    goal: GoalIndices,
) -> Table:
    def weight(name: str) -> tuple[float, float]:
        return abs(ranking[name].criticality or 0), abs(ranking[name].birnbaum)

    def share(row: Importance | None) -> str:
        return percent(row.criticality if row else None)

    leading = sorted(ranking, key=weight, reverse=True)[:_LEADING]
    top = weight(leading[0])[0] or 1
    headings = ["Component", "Criticality", "", *["With repair"] * bool(repaired), "Birnbaum", "RAW", "RRW"]
    rows = [
        [
            named(plant, name),
            bar(weight(name)[0] / top),
            share(row := ranking[name]),
            *([share(repaired.get(name))] if repaired else []),
            *(
                number(value, 3)
                for value in (row.birnbaum, row.risk_achievement_worth, row.risk_reduction_worth)
            ),
        ]
        for name in leading
    ]
    title = f"Components most important to {'reliability' if goal.importance else 'availability'}"
    return Table(headings, rows, range(2, len(headings)), title + _first_of(len(rows), len(ranking)))


def _first_of(shown: int, total: int | None) -> str:
    return Markup(": the first {} of {}").format(shown, number(total)) if total and total > shown else ""


def cut_table(found: Findings, goal: str) -> Table | None:
    plant, cuts = found.plant, found.goals[goal].cuts
    rows = [
        [
            str(len(cut)),
            named(plant, cut[0])
            if len(cut) == 1
            else chips(plant, cut)
            if cut
            else "not met even with no failure",
        ]
        for cut in cuts
    ]
    title = "Minimal cuts" + _first_of(len(rows), found.analysis.goals[goal].minimal_cuts)
    return Table(["Size", "These failures together defeat the goal"], rows, [0], title) if rows else None


def configuration_table(found: Findings, goal: str) -> Table | None:
    plant, ranked = found.plant, found.goals[goal].configurations
    if not ranked:
        return None
    first = ranked[0].components
    # Long configurations that differ in a few places are easier to tell apart by those places.
    by_difference = len(first) > 10
    standby = [name for name, component in plant.components.items() if is_off(component)]
    rows = []
    for rank, one in enumerate(ranked, 1):
        members: str = chips(plant, one.components, 60, standby) if one.components else "none is needed"
        if by_difference and rank > 1:
            added = [name for name in one.components if name not in first]
            dropped = [name for name in first if name not in one.components]
            members = Markup("as 1, with {} for {}").format(
                chips(plant, added, 20, standby), chips(plant, dropped, 20)
            )
        rows.append([str(rank), members, *([number(one.cost)] if plant.switches else [])])
    title = "Minimal configurations" + _first_of(len(rows), found.analysis.goals[goal].minimal_configurations)
    note = (
        "A framed id is normally off."
        if any(name in standby for one in ranked for name in one.components)
        else ""
    )
    headings = ["Rank", "These components together meet the goal", *["Cost"] * bool(plant.switches)]
    return Table(headings, rows, [0, 2], title, note)


def level_tables(found: Findings) -> Iterator[Table]:
    if not (levels := found.analysis.levels):
        return
    hours = hours_text(found.analysis.time or 0)
    for title, figures in (
        ("In the steady state", levels.steady),
        (f"At {hours} and up to then, with repair", levels.with_repair),
        (f"At {hours} and up to then, without repair", levels.without_repair),
    ):
        if figures:
            yield _level_table(title, figures)
    if levels.steady and (moves := levels.steady.frequency):
        for names in abreast(list(moves), 6):
            rows = [
                [origin, *(number(row.get(to) or None, 3) for to in names)] for origin, row in moves.items()
            ]
            headings = ["From", *(f"to {name}" for name in names)]
            yield Table(headings, rows, range(1, len(headings)), "Transitions per hour in the steady state")


def _level_table(title: str, figures: LevelFigures) -> Table:
    columns = {
        "Entries per hour": figures.frequency_into,
        "Mean stay, h": figures.mean_stay,
        "Time spent, h": figures.time_spent,
        "Entries": figures.entries,
    }
    shown = {heading: values for heading, values in columns.items() if values}
    rows = [
        [name, bar(share), chance(share), *(number(values.get(name)) for values in shown.values())]
        for name, share in figures.probability.items()
    ]
    totals = {
        "Declines": figures.declines,
        "Declines per hour": figures.decline_frequency if figures.declines is None else None,
        "Income per hour": figures.income_rate if figures.effectiveness is None else None,
        "Effectiveness": figures.effectiveness,
        "Effectiveness retention": figures.effectiveness_retention,
    }
    stated = (
        Markup("{}: {}.").format(name, number(value)) for name, value in totals.items() if value is not None
    )
    return Table(
        ["Level", "Probability", "", *shown], rows, range(2, 3 + len(shown)), title, Markup(" ").join(stated)
    )


def zone_tables(found: Findings) -> Iterator[Table]:
    plant, losses = found.plant, found.analysis.zones or ()
    alone = {loss.zones[0]: loss for loss in losses if len(loss.zones) == 1}
    judged = {goal for loss in alone.values() for goal in (*loss.lost, *loss.survives)}
    if not (goals := [goal for goal in found.analysis.goals if goal in judged]):
        return
    pairs = [loss for loss in losses if len(loss.zones) == 2]
    worse = [pair for pair in pairs if set(pair.lost).difference(*(alone[zone].lost for zone in pair.zones))]
    rest = (
        f"The other {len(pairs) - len(worse)} pairs lose what their zones do alone."
        if len(worse) < len(pairs)
        else ""
    )
    for names in abreast(goals):

        def outcome(lost: Sequence[str], names: Sequence[str] = names) -> list[str]:
            return [
                verdict(False, "lost") if goal in lost else span("survives", style="survives")
                for goal in names
            ]

        rows = [
            [zone, chips(plant, plant.zones[zone], 12), *outcome(loss.lost)] for zone, loss in alone.items()
        ]
        note = "No pair of zones loses more than its zones do alone." if pairs and not worse else ""
        yield Table(["Zone", "Takes", *names], rows, title="Loss of one zone", note=note)
        if worse:
            rows = [[" and ".join(pair.zones), *outcome(pair.lost)] for pair in worse[:_MOST_PAIRS]]
            title = "Pairs that lose more than their zones do alone" + _first_of(len(rows), len(worse))
            yield Table(["Zones", *names], rows, title=title, note=rest)


def service_table(plant: Plant, goal: str, forecast: GoalForecast) -> Table | None:
    ranked = forecast.service[:5]
    if not ranked:
        return None
    rows = [
        [
            named(plant, one.component),
            bar(one.gain / (ranked[0].gain or 1)),
            number(one.gain, 3),
            number(one.probability, 3),
            number(one.danger_at),
        ]
        for one in ranked
    ]
    headings = ["Component", "Gain if renewed", "", "Own failure probability", "In danger from, h"]
    return Table(
        headings,
        rows,
        [2, 3, 4],
        f"What to service first for {goal}, at {hours_text(forecast.service_at, 4)}",
    )


def impact_table(impact: Survivability) -> Table | None:
    ideal = impact.ideal_voters
    rows = []
    for name, goal in impact.goals.items():
        struck = [goal, *([ideal.goals[name]] if ideal else [])]
        rows.append(
            [name, chance(goal.natural[-1]), *(chance(one.with_impact[-1], one.lost[-1]) for one in struck)]
        )
    headings = ["Goal", "Without the impact", "With it", *["With it, ideal voters"] * bool(ideal)]
    title = f"Probability of being met at {hours_text(impact.hours[-1])}"
    return Table(headings, rows, [1, 2, 3], title) if rows else None


def data_table(plant: Plant) -> Table:
    """Components with the same figures share a row."""
    alike: dict[tuple[str, str], list[str]] = {}
    for name, component in plant.components.items():
        alike.setdefault(_data(component), []).append(name)
    rows = [
        [named(plant, names[0]) if len(names) == 1 else chips(plant, names, 80), *data]
        for data, names in alike.items()
    ]
    note = f"and {len(rows) - 100:,} more rows; the plant file has them all." if len(rows) > 100 else ""
    return Table(["Components", "Failure", "Repair"], rows[:100], [1, 2], note=note)


def _data(component: Component) -> tuple[str, str]:
    if component.ideal:
        return "ideal", ABSENT
    forms = {
        "probability": "healthy with {:.15g}",
        "failure_probability": "failed with {:.15g}",
        "failure_rate": "{:.6g} per hour",
        "mttf": "MTTF {:,.10g} h",
        "repair_rate": "{:.6g} per hour",
        "mttr": "MTTR {:,.10g} h",
    }
    stated = {
        key: form.format(value)
        for key, form in forms.items()
        if (value := getattr(component, key)) is not None
    }
    repair = stated.pop("repair_rate", None) or stated.pop("mttr", ABSENT)
    if component.survives:
        return (
            f"survives {component.survives.hours:,.10g} h with {component.survives.probability:.15g}",
            repair,
        )
    if component.lifetime:
        law, *parameters = component.lifetime.model_dump().items()
        return ", ".join([law[1], *(f"{key} {value:,.6g}" for key, value in parameters)]), repair
    return next(iter(stated.values()), "by its wear" if component.wear else "no data"), repair
