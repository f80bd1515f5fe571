"""Rounds proven bounds for print, so that they still hold."""

from decimal import ROUND_CEILING, ROUND_FLOOR, Context


def rounded_down(bound: float, digits: int) -> float:
    return float(Context(digits, ROUND_FLOOR).create_decimal(repr(bound)))


def rounded_up(bound: float, digits: int) -> float:
    return float(Context(digits, ROUND_CEILING).create_decimal(repr(bound)))
