"""Unknown health: a component is relied on only where nothing else meets the same priorities."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass

from lineup_advisor.planning.fewest import Fewest
from lineup_advisor.planning.problem import Casualty, Clock, OutOfTime, Plan, best_of
from lineup_advisor.simulation.precedence import Precedence
from lineup_advisor.simulation.state import Observation


@dataclass(frozen=True)
class Decision:
    casualty: Casualty
    plan: Plan
    proven: bool


def decide(
    seen: Observation,
    unknown: frozenset[str],
    known: Sequence[Sequence[str]],
    precedence: Precedence,
    clock: Clock,
) -> Decision:
    """The best plan that relies on no unknown needlessly. `known` are moves to keep if they are as good."""

    def doubting(doubted: frozenset[str]) -> Casualty:
        return Casualty.of(seen, doubted, precedence, clock)

    def planned(casualty: Casualty) -> Decision:
        plans = [plan for moves in known if (plan := casualty.hold.followed_by(moves))]
        fewest = Fewest(casualty, best_of(*plans) if plans else None)
        return Decision(casualty, fewest.plan, fewest.proven)

    best = trusting = planned(doubting(frozenset()))
    if not unknown:
        return best
    aim, proven = trusting.plan.rank[:2], trusting.proven

    def replayed(doubted: frozenset[str]) -> Decision | None:
        casualty = doubting(doubted)
        plan = casualty.hold.followed_by(trusting.plan.moves)
        return Decision(casualty, plan, trusting.proven) if plan and plan.rank[:2] <= aim else None

    def replanned(doubted: frozenset[str]) -> Decision | None:
        nonlocal proven
        clock.tick()
        if (casualty := doubting(doubted)).top_score < trusting.plan.score:
            return None
        decision = planned(casualty)
        proven &= decision.proven
        return decision if decision.plan.rank[:2] <= aim else None

    def dispensable(group: frozenset[str]) -> bool:
        clock.tick()
        running = seen.live.supply.settled(trusting.casualty.useless | group, seen.running)
        return seen.live.score(seen.live.goals.met(running, seen.broken | group)) >= trusting.plan.score

    def doubted_too(group: frozenset[str]) -> bool:
        nonlocal best
        clock.tick()
        wider = replayed(best.casualty.start.sure.doubted | group)
        best = wider or best
        return wider is not None

    if unaffected := replayed(unknown):
        return unaffected
    with suppress(OutOfTime):
        names = sorted(unknown, key=precedence.listed.__getitem__)
        spare = unknown.difference(_failing(names, dispensable))
        if found := replayed(spare) or replanned(spare):
            return Decision(found.casualty, found.plan, proven)
        for name in list(_failing([name for name in names if name in spare], doubted_too)):
            best = replanned(best.casualty.start.sure.doubted | {name}) or best
        return Decision(best.casualty, best.plan, proven)
    return Decision(best.casualty, best.plan, proven=False)


def _failing(names: Sequence[str], passes: Callable[[frozenset[str]], bool]) -> Iterator[str]:
    """The names that fail a test, found by halving the groups that fail it."""
    if names and not passes(frozenset(names)):
        if len(names) == 1:
            yield names[0]
        else:
            yield from _failing(names[: len(names) // 2], passes)
            yield from _failing(names[len(names) // 2 :], passes)
