"""What a cell means. Whatever could mean two things is refused, with the way to settle it."""

import re
from collections.abc import Iterable, Set
from decimal import Decimal
from typing import Literal, TypeAlias

from lineup_models.errors import InputError
from lineup_models.importing.columns import Column, folded
from lineup_models.importing.sheets import Cell
from lineup_models.text import did_you_mean, shown

DecimalMark: TypeAlias = Literal[".", ","]

NUMERIC = frozenset({
    "demand", "capacity", "priority", "weight", "probability", "failure_probability",
    "failure_rate", "mttf", "repair_rate", "mttr", "cost", "max_age",
})  # fmt: skip
PLACEHOLDERS = frozenset({"-", "--", "–", "—", "n/a"})

# Spreadsheets write true and false in the language that they run in.
_YES = frozenset({"yes", "y", "true", "1", "x", "да", "истина", "ja", "wahr", "oui", "vrai"})
_NO = frozenset({"no", "n", "false", "0", "none", "нет", "ложь", "nein", "falsch", "non", "faux"})
_ON = frozenset({"on", "running", "run", "duty", "вкл"})
_OFF = frozenset({"off", "stopped", "stop", "standby", "откл", "выкл"})
_OPEN = frozenset({"open", "opened", "normallyopen"})
_CLOSED = frozenset({"closed", "close", "shut", "nc", "normallyclosed"})
_SWITCHES = {
    "breaker": "breaker",
    "circuitbreaker": "breaker",
    "cb": "breaker",
    "valve": "valve",
    "starter": "starter",
}

_HOURS = {
    **dict.fromkeys(("h", "hr", "hrs", "hour", "hours", "ч", "час"), Decimal(1)),
    **dict.fromkeys(("d", "day", "days"), Decimal(24)),
    **dict.fromkeys(("y", "yr", "a", "year", "years", "год", "лет"), Decimal(8760)),
    **dict.fromkeys(("min", "minutes", "мин"), 1 / Decimal(60)),
    **dict.fromkeys(("s", "sec", "seconds"), 1 / Decimal(3600)),
}
_FORMS = {
    mark: re.compile(
        rf"[-+]?(?:(?:[0-9]+|[1-9][0-9]{{0,2}}(?:[ '’{other}][0-9]{{3}})+)(?:[{mark}][0-9]*)?|[{mark}][0-9]+)"
        r"(?:[eE][-+]?[0-9]{1,3})?"
    )
    for mark, other in (".,", ",.")
}


def truth(text: str) -> bool | None:
    """None when the text is neither a yes nor a no."""
    word = text.casefold()
    return True if word in _YES else False if word in _NO else None


def yes_or_no(text: str) -> bool:
    if (answer := truth(text)) is None:
        raise InputError(f"expected yes or no, found {shown(text)}")
    return answer


def switch_kind(text: str) -> str | bool:
    """The device; or True for one that the cell does not name, and False for none."""
    if (kind := _SWITCHES.get(folded(text), truth(text))) is None:
        hint = did_you_mean(text, _SWITCHES.values())
        raise InputError(f"expected breaker, valve, starter, yes or no, found {shown(text)}{hint}")
    return kind


def is_on(text: str, switch: str | None, column_words: Set[str]) -> bool:
    """`column_words` are the folded words of the whole column, which tell a plain no from 'normally open'."""
    word = folded(text)
    if word == "no" and switch == "valve" and "yes" not in column_words:
        if "nc" in column_words or "." in text or "/" in text:
            return True
        if text == "NO":
            raise InputError("'NO' may mean no or normally open, which differ for a valve; write on or off")
    if word in _OPEN or word in _CLOSED:
        if switch not in ("breaker", "valve"):
            raise InputError(
                f"{shown(text)} fits only a breaker or a valve; name the switch, or write on or off"
            )
        return (word in _OPEN) == (switch == "valve")
    if word in _ON or word in _OFF or word == "no":
        return word in _ON
    if (answer := truth(text)) is None:
        raise InputError(f"expected on, off, open or closed, found {shown(text)}")
    return answer


def scale(column: Column) -> Decimal:
    """What turns a column's numbers into the plant file's units."""
    unit = column.unit.casefold().rstrip(".")
    if not unit or column.field in ("demand", "capacity", "priority", "cost"):
        return Decimal(1)
    if column.field in ("mttf", "mttr", "max_age") and unit in _HOURS:
        return _HOURS[unit] * (3600 if column.field == "max_age" else 1)
    if column.field in ("failure_rate", "repair_rate"):
        if unit == "fit":
            return Decimal("1e-9")
        if (per := re.fullmatch(r"(?:1? ?/|per) ?(\w+)", unit)) and per[1] in _HOURS:
            return 1 / _HOURS[per[1]]
    if column.field in ("probability", "failure_probability") and unit == "%":
        return Decimal("0.01")
    raise InputError(f"the unit {shown(column.unit)} is not one that {column.field} can be converted from")


def _digits(cell: Cell, column: Column) -> str:
    text = cell.text.replace("\u2212", "-").removesuffix("%")
    if column.unit and text.casefold().endswith(column.unit.casefold()):
        text = text[: -len(column.unit)]
    return text.strip()


def _readings(text: str) -> dict[str, Decimal]:
    """The number under each decimal mark with which the text is well formed."""
    return {
        mark: Decimal(re.sub(f"[^-+0-9eE{mark}]", "", text).replace(",", "."))
        for mark, form in _FORMS.items()
        if len(text) < 100 and form.fullmatch(text)
    }


def decimal_mark(cells: Iterable[tuple[Cell, Column]], delimiter: str | None) -> str | None:
    """The mark that the sheet's unambiguous numbers use, if they agree."""
    readings = (_readings(_digits(cell, column)) for cell, column in cells if cell.number is None)
    marks = {next(iter(reading)) for reading in readings if len(reading) == 1}
    if len(marks) == 1:
        return marks.pop()
    return "either" if marks or delimiter != "," else None


def number(cell: Cell, column: Column, mark: str | None, stated: bool) -> float:
    """`mark` is that of `decimal_mark`, or the user's own when `stated`."""
    factor = scale(column)
    if cell.text.endswith("%"):
        if column.field not in ("probability", "failure_probability"):
            raise InputError(f"{shown(cell.text)} is a percentage, which {column.field} cannot be")
        factor = Decimal(1) if cell.number is not None else Decimal("0.01")
    if cell.number is not None:
        return float(Decimal(repr(cell.number)) * factor)
    text = _digits(cell, column)
    readings = _readings(text)
    if not readings or (stated and mark not in readings):
        wanted = f" with the decimal mark '{mark}'" if stated else ""
        raise InputError(f"expected a number{wanted}, found {shown(cell.text)}")
    if mark is None and "," not in text:  # Where commas part the cells, a point is a decimal point.
        mark = "."
    if mark not in readings and len(set(readings.values())) > 1:
        low, high = sorted(readings.values())
        raise InputError(
            f"{shown(text)} may be {low.normalize():f} or {high:f}; give --decimal point or comma"
        )
    return float(readings.get(mark or "", next(iter(readings.values()))) * factor)
