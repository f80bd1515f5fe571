"""Which of two plans an engineer would rather carry out."""

from lineup_advisor.operations.allocation import WORTHWHILE
from lineup_advisor.operations.plan import Plan
from lineup_advisor.rules.isolation import Isolation
from lineup_advisor.rules.stage import Danger, Stage
from lineup_advisor.simulation.goals import Score
from lineup_advisor.simulation.islands import islands

WORTH_A_DETOUR = 2
"""A longer order is preferred only if it cuts a tier's interruption or outage by this factor."""


def compare_ends(one: Stage, other: Stage) -> int:
    """Positive if the first is the better end: by its outcome, the last resorts in use, and the islands."""
    return (
        compare_outcomes(one, other)
        or _last_resorts(other) - _last_resorts(one)
        or len(islands(other.seen)) - len(islands(one.seen))
    )


def compare_outcomes(one: Stage, other: Stage, noise: float = WORTHWHILE) -> int:
    """Positive if the first has less danger or, failing that, meets more.

    Limits that differ by less than `noise` of a load's demand count as equal.
    """
    if one.danger != other.danger:
        return 1 if one.danger < other.danger else -1
    tiers, limited = one.seen.live.goals.tiers, one.sure.shares.keys() | other.sure.shares.keys()
    for index, (mine, theirs) in enumerate(zip(one.score, other.score, strict=True)):
        tier = tiers[index % len(tiers)]
        margin = noise * min((tier[name] for name in limited if name in tier), default=0.0)
        if mine != theirs and abs(mine - theirs) >= margin:
            return 1 if mine > theirs else -1
    return 0


def _last_resorts(stage: Stage) -> int:
    return len(stage.seen.live.last_resorts & (stage.sure.conducting | stage.sure.running))


def is_better(plan: Plan, other: Plan) -> bool:
    """By the end, then by what the steps interrupt, and then by outage and time."""
    if ends := compare_ends(plan.end, other.end):
        return ends > 0
    for lost, lost_otherwise in zip(interruptions(plan), interruptions(other), strict=True):
        halved = max(lost, lost_otherwise) >= WORTH_A_DETOUR * min(lost, lost_otherwise)
        if lost != lost_otherwise and (halved or plan.seconds == other.seconds):
            return lost < lost_otherwise
    mine, theirs = _outages(plan, other)
    for lost, lost_otherwise in zip(mine, theirs, strict=True):
        if max(lost, lost_otherwise) > WORTH_A_DETOUR * min(lost, lost_otherwise):
            return lost < lost_otherwise
    if dry := _dry_starts(other) - _dry_starts(plan):
        return dry > 0
    return (plan.seconds, _left_idle(plan), mine, len(plan.actions)) < (
        other.seconds,
        _left_idle(other),
        theirs,
        len(other.actions),
    )


def _dry_starts(plan: Plan) -> int:
    """How many machines it starts without a supply that they can only ride through."""
    starts = ((name, after.seen.riding) for _, (name, verb, _), _, after in plan.steps() if verb == "on")
    return sum(any(each == name for each, _ in riding) for name, riding in starts)


def _left_idle(plan: Plan) -> int:
    """How many of the elements that normally run are left stopped."""
    return len(plan.end.seen.live.normally_running - plan.end.seen.running)


def is_better_way(start: Plan, plan: Plan, other: Plan, tier: int) -> bool:
    """Of two ways to win a priority of one tier.

    What else they win counts last, for its turn is yet to come.
    """
    goals = start.end.seen.live.goals

    def cost(way: Plan) -> tuple[Danger, bool, Danger, int, Score, Score]:
        end, lost = way.end, start.end.sure.met - way.end.sure.met
        # To open a point of isolation early is a gain only among the ways that disturb something anyway.
        rules = zip(end.rules, end.danger, strict=True)
        harms = tuple(amount for rule, amount in rules if not isinstance(rule, Isolation))
        disturbs = bool(end.doubted) and not _is_calm(start, way)
        return harms, disturbs, end.danger, _last_resorts(end), goals.score(lost), interruptions(way)

    def wait(way: Plan) -> float:
        won = sum(way.end.score[: tier + 1]) - sum(start.end.score[: tier + 1])
        return (way.seconds - start.seconds) / max(won, 1e-9)

    if cost(plan) != cost(other):
        return cost(plan) < cost(other)
    if max(wait(plan), wait(other)) > WORTH_A_DETOUR * min(wait(plan), wait(other)):
        return wait(plan) < wait(other)
    return (plan.end.score, -plan.seconds) > (other.end.score, -other.seconds)


def _is_calm(start: Plan, way: Plan) -> bool:
    """Whether it drops no priority at any step, and takes up no last resort or emergency set."""
    live = start.end.seen.live
    taken_up = {name for name, verb, _ in way.actions[len(start.actions) :] if verb == "on"}
    kept = all(before.seen.met <= after.seen.met for before, _, _, after in way.steps(start))
    return kept and taken_up.isdisjoint(live.last_resorts | live.emergency_sets)


def interruptions(plan: Plan) -> Score:
    """For each tier, the weight that a step takes away and a later one gives back."""
    dropped = (before.seen.met - after.seen.met for before, _, _, after in plan.steps())
    return plan.end.seen.live.goals.score(plan.end.seen.met & frozenset().union(*dropped))


def _outages(*plans: Plan) -> list[Score]:
    """For each plan and tier, weight times the seconds without supply.

    What waits equally in all is left out.
    """
    times, tiers = [waits(plan) for plan in plans], plans[0].end.seen.live.goals.tiers
    differing = {name for each in times for name in each if any(x.get(name) != each[name] for x in times)}
    return [
        tuple(round(sum(tier[x] * each.get(x, 0.0) for x in tier if x in differing), 6) for tier in tiers)
        for each in times
    ]


def waits(plan: Plan) -> dict[str, float]:
    """The seconds without supply of each priority that the plan ends by meeting."""
    live, seconds = plan.end.seen.live, dict[str, float]()
    for before, action, _, _ in plan.steps():
        for name in plan.end.seen.met - before.seen.met:
            seconds[name] = seconds.get(name, 0.0) + live.seconds(action)
    return seconds
