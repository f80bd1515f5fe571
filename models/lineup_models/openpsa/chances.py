"""Expressions, parameters and common-cause factors, as the failure data of elements."""

import math
import re
from typing import Any, NamedTuple

from lineup_models.assessment import Limited
from lineup_models.openpsa.model import Definition, Model, bottom_up, descendants
from lineup_models.openpsa.tags import Tag

_NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")
_RATE_UNITS = {"hours-1": "hours", "years-1": "years"}
_UNITS = {"bool", "int", "float", "demands", "fit", *_RATE_UNITS, *_RATE_UNITS.values()}


class _Value(NamedTuple):
    kind: str
    """number; time, for the mission time; or rate, for 1 - exp(-number x mission time)."""
    number: float = 0
    unit: str | None = None


class Chances:
    def __init__(self, model: Model) -> None:
        self._model = model
        self._parameters: dict[Definition, _Value] = {}
        for parameter in bottom_up(model.parameters.values(), self._uses):
            value = self._value(parameter.tag.only_child("expression"), parameter.tree)
            self._parameters[parameter] = _with_unit(value, parameter.tag)

    def of_event(self, event: Definition) -> dict[str, Any]:
        """The element fields for a basic event; in a group, for its independent failures."""
        if event.group:
            return self._share(event.group, 1 - self._beta(event.group))
        return self._fields(event.tag, event.tree, 1) if event.tag.content else {}

    def of_group(self, group: Definition) -> dict[str, Any]:
        """The element fields for the failure that takes a whole group."""
        return self._share(group, self._beta(group))

    def _share(self, group: Definition, share: float) -> dict[str, Any]:
        return self._fields(_part(group, "distribution"), group.tree, share)

    def _beta(self, group: Definition) -> float:
        if (model := group.tag.required("model")) != "beta-factor":
            group.tag.refuse(f"the common-cause model '{model}' is not supported; only beta-factor is")
        if (size := len(_part(group, "members").children)) < 2:
            group.tag.refuse(f"the group '{group.name}' needs at least two members")
        factor = _part(group, "factor", "factors")
        if factor.name == "factors":
            factor = factor.only_child("factor in the beta-factor model")
        if factor.attributes.get("level", str(size)).strip() != str(size):
            factor.refuse(f"the level of a beta factor is the number of members, {size}")
        beta = self._value(factor.only_child("expression"), group.tree)
        if beta.kind != "number" or not 0 <= beta.number <= 1:
            factor.refuse(f"the beta factor of '{group.name}' must be a constant from 0 to 1")
        return beta.number

    def _fields(self, holder: Tag, tree: str | None, share: float) -> dict[str, Any]:
        expression = holder.only_child("expression")
        value = self._value(expression, tree)
        if value.kind == "rate" and share == 1:
            return {"failure_rate": value.number}
        if value.kind == "rate" and share and value.number:
            return {"lifetime": Limited(law="limited", share=share, rate=value.number)}
        if value.kind == "rate":
            return {"failure_rate": 0.0}
        if value.kind == "time":
            expression.refuse("the mission time is not a probability")
        if value.unit in ("fit", *_RATE_UNITS):
            expression.refuse(f"a rate in {value.unit} is not a probability; put it in <exponential>")
        if not 0 <= value.number <= 1:
            expression.refuse(f"a probability lies from 0 to 1, and {value.number:g} does not")
        return {"failure_probability": share * value.number}

    def _uses(self, parameter: Definition) -> list[Definition]:
        references = (tag for tag in descendants(parameter.tag) if tag.name == "parameter")
        return [self._model.resolve(tag, parameter.tree) for tag in references]

    def _value(self, tag: Tag, tree: str | None) -> _Value:
        if tag.name == "parameter":
            return _with_unit(self._parameters[self._model.resolve(tag, tree)], tag)
        if tag.name == "system-mission-time":
            return _with_unit(_Value("time", unit="hours"), tag)
        if tag.name == "exponential":
            return self._exponential(tag, tree)
        if tag.name == "bool":
            return _Value("number", float(tag.truth()))
        text = tag.required("value")
        if not _NUMBER.fullmatch(text) or not math.isfinite(number := float(text)):
            tag.refuse(f"'{text[:40]}' is not a number" + ("; use a decimal point" if "," in text else ""))
        if tag.name == "int" and not number.is_integer():
            tag.refuse(f"'{text[:40]}' is not a whole number; use <float>")
        return _Value("number", number + 0.0)

    def _exponential(self, tag: Tag, tree: str | None) -> _Value:
        if len(tag.children) != 2:
            tag.refuse(f"<exponential> takes a rate and a time, not {len(tag.children)} values")
        rate, time = (self._value(child, tree) for child in tag.children)
        if rate.kind != "number" or time.kind == "rate" or min(rate.number, time.number) < 0:
            tag.refuse(
                "<exponential> takes a constant rate, then a constant or the mission time; neither below 0"
            )
        # SCRAM multiplies the numbers whatever their units, so converting would silently disagree with it.
        period = "years" if time.unit == "years" else "hours"
        if rate.unit in ("fit", *_RATE_UNITS) and _RATE_UNITS.get(rate.unit) != period:
            tag.refuse(f"the rate is in {rate.unit} and the time in {period}; state the rate in {period}-1")
        if time.kind == "time":
            return _Value("rate", rate.number)
        return _Value("number", -math.expm1(-rate.number * time.number))


def _with_unit(value: _Value, tag: Tag) -> _Value:
    if (unit := tag.attributes.get("unit")) is None:
        return value
    if unit not in _UNITS:
        tag.refuse(f"the unit '{unit}' is not supported; use one of {', '.join(sorted(_UNITS))}")
    if value.unit not in (None, unit):
        tag.refuse(f"the unit '{unit}' is given to a value in {value.unit}; units are not converted")
    return value._replace(unit=unit)


def _part(group: Definition, *names: str) -> Tag:
    parts = [tag for tag in group.tag.children if tag.name in names]
    if len(parts) != 1:
        group.tag.refuse(f"the group '{group.name}' takes one <{names[0]}>, not {len(parts)}")
    return parts[0]
