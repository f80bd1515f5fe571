"""The last stage of planning: every step is replayed against the rules, from the start."""

from lineup_advisor.planning.plan import Plan
from lineup_advisor.planning.problem import Problem


class UnsafePlan(AssertionError):
    """A method proposed a step that the rules forbid."""


def verified(problem: Problem, plan: Plan) -> Plan:
    """The plan as its actions alone make it. Nothing that a method worked out is taken on trust."""
    replayed = problem.hold
    for action in plan.actions:
        longer = replayed.attempt(action)
        if not isinstance(longer, Plan):
            raise UnsafePlan(f"{action.component} {action.verb} would {longer.objection.harm}")
        replayed = longer
    return replayed
