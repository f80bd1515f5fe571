"""MATPOWER case files, read into the arrays that pandapower converts.

A `.m` file is a program. It is never run: its tables are read, and of the code after them only the
scaling of loads, which the distribution cases use to give kW. Other code that changes a table is refused.
"""

import io
import re
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np

from lineup_models.errors import InputError, Problem
from lineup_models.reading.text import read_bytes, read_text

_COLUMNS = {"bus": 13, "gen": 10, "branch": 11}
_PD, _QD, _BASE_KV, _GEN_COLUMNS, _BRANCH_COLUMNS = 2, 3, 9, 21, 13
_SAVE_IT = "load the case in MATPOWER, save it with savecase and import the result"

_COMMENT = re.compile(r"('[^'\n]*')|^[ \t]*%\{[ \t]*$(?s:.*?)(?:^[ \t]*%\}|\Z)|%.*", re.MULTILINE)
_BOUNDARY = re.compile(r"'[^'\n]*'|\.\.\..*\n|[\[\]{}();\n]")
_FIELD = re.compile(r"(\w+)\.(\w+)\s*=\s*(.*)", re.DOTALL)
_CHANGE = re.compile(r"\b\w+\.(?:bus|gen|branch)\b[^=]*=(?!=)")
_IMPEDANCES = re.compile(r"\w+\.branch\(:,\[?(?:BR_[RXB],?)+\]?\)=")
_LOAD_SCALING = re.compile(r"\w+\.bus\(:,\[?([PQD,]+)\]?\)=\w+\.bus\(:,\[?([PQD,]+)\]?\)([*/])(.+)")


def read_case(path: Path) -> tuple[dict[str, Any], list[str]]:
    """The case for `from_ppc`, and a sentence for each field that was not read."""
    fields = _mat_fields(read_bytes(path)) if path.suffix.lower() == ".mat" else _m_fields(read_text(path))
    case: dict[str, Any] = {"version": "2", "baseMVA": 100.0}  # The base only scales impedances.
    for name, width in _COLUMNS.items():
        if name not in fields:
            raise InputError(f"there is no table mpc.{name}; is this a MATPOWER case of version 2?")
        case[name] = table = np.array(fields[name], dtype=float, ndmin=2)
        if table.shape[1] < width:
            raise InputError(f"mpc.{name} has {table.shape[1]} columns and needs at least {width}")
    for name, width in (("gen", _GEN_COLUMNS), ("branch", _BRANCH_COLUMNS)):
        case[name] = np.pad(case[name], ((0, 0), (0, max(0, width - case[name].shape[1]))))
    _check_buses(case)
    # Some cases give no voltages. Ratings are in MVA, so any voltage converts them back unchanged.
    case["bus"][case["bus"][:, _BASE_KV] <= 0, _BASE_KV] = 1.0
    case["branch_name"] = np.array(
        [f"branch {row}, {ends[0]:.0f}-{ends[1]:.0f}" for row, ends in enumerate(case["branch"], 1)]
    )
    case["gen_name"] = np.array([f"generator {row}" for row in range(1, len(case["gen"]) + 1)])
    if len(names := fields.get("bus_name", ())) == len(case["bus"]):
        case["bus_name"] = [str(name) for name in names]
    unread = sorted(fields.keys() - case.keys())
    return case, [f"mpc.{name}: a plant has no such data." for name in unread]


def _check_buses(case: dict[str, Any]) -> None:
    numbers, counts = np.unique(case["bus"][:, 0], return_counts=True)
    if counts.max() > 1:
        raise InputError(f"mpc.bus lists bus {numbers[counts.argmax()]:g} more than once")
    for name, ends in (("gen", 1), ("branch", 2)):
        for row, column in np.argwhere(~np.isin(case[name][:, :ends], numbers)):
            raise InputError(f"row {row + 1} of mpc.{name}: there is no bus {case[name][row, column]:g}")
    for row, _ in np.argwhere(~np.isfinite(case["bus"][:, [_PD, _QD]])):
        raise InputError(f"row {row + 1} of mpc.bus: the load is not a number")


def _mat_fields(content: bytes) -> dict[str, Any]:
    try:
        loadmat = import_module("scipy.io").loadmat
    except ImportError:
        raise InputError("importing a network needs pandapower: pip install 'pandapower>=3'") from None
    saved = loadmat(io.BytesIO(content), simplify_cells=True)
    cases = [value for value in saved.values() if isinstance(value, dict) and "branch" in value]
    if len(cases) > 1:
        raise InputError(f"the file holds {len(cases)} cases; save one of them alone")
    fields = cases[0] if cases else saved
    return {name: value for name, value in fields.items() if np.size(value) and not name.startswith("__")}


def _m_fields(text: str) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    numbers: dict[str, float] = {}
    case, depth = None, 0
    for line, statement in _statements(text):
        # MATLAB lets a space stand for a comma between names.
        code = re.sub(r"\s+", "", re.sub(r"(?<=\w)\s+(?=\w)", ",", statement[:400]))
        keyword = re.match(r"(?:if|for|while|switch|end)\b", statement)
        if keyword:
            depth = max(0, depth - 1) if keyword[0] == "end" else depth + 1
        if (found := _FIELD.fullmatch(statement)) and not depth:
            variable, name, value = found.groups()
            if name in _COLUMNS:
                case, fields[name] = variable, _table(name, value, line)
            else:
                fields[name] = re.findall(r"'([^']*)'", value)
        elif (found := re.fullmatch(r"(\w+)=(.*)", code)) and found[1] != case:
            numbers[found[1]] = _factor(found[2], numbers) if not depth else np.nan
        elif not (found or _CHANGE.search(code)) or _IMPEDANCES.match(code):
            continue
        elif depth or not _scale_loads(code, fields, numbers):
            raise InputError(Problem(f"this code changes a table and is not run; {_SAVE_IT}", line=line))
    return fields


def _statements(text: str) -> Iterator[tuple[int, str]]:
    """Each statement without its comments, and the line that it starts on."""
    text = _COMMENT.sub(lambda found: found[1] or "\n" * found[0].count("\n"), text) + "\n"
    depth, start, line = 0, 0, 1
    for found in _BOUNDARY.finditer(text):
        depth += (found[0] in "[{(") - (found[0] in "]})")
        if depth <= 0 and found[0] in ";\n":
            if statement := text[start : found.start()].strip():
                yield line, statement
            line += text.count("\n", start, found.end())
            depth, start = 0, found.end()
    if depth:
        raise InputError(Problem("a bracket is never closed; is the file cut short?", line=line))


def _table(name: str, text: str, line: int) -> Any:
    if not (text.startswith("[") and text.endswith("]")):
        raise InputError(Problem(f"mpc.{name} is computed, not written out; {_SAVE_IT}", line=line))
    rows: list[list[float]] = []
    carried = ""
    for number, written in enumerate(text[1:-1].split("\n"), line):
        part, continues, _ = written.partition("...")
        carried += f" {part}"
        if continues:
            continue
        for cells in filter(None, (row.replace(",", " ").split() for row in carried.split(";"))):
            try:
                rows.append([float(cell) for cell in cells])
            except ValueError as error:
                cell = str(error).partition(": ")[2][:40]
                raise InputError(
                    Problem(f"{cell} in mpc.{name} is not a plain number", line=number)
                ) from None
            if len(cells) != len(rows[0]):
                message = f"this row of mpc.{name} has {len(cells)} columns and the first has {len(rows[0])}"
                raise InputError(Problem(message, line=number))
        carried = ""
    return np.array(rows, ndmin=2)


def _factor(code: str, numbers: dict[str, float]) -> float:
    """A number, a variable that holds one, or the reactive share for a power factor; else NaN."""
    if found := re.fullmatch(r"sin\(acos\(([\w.]+)\)\)", code):
        return float(np.sin(np.arccos(_factor(found[1], numbers))))
    try:
        return float(code)
    except ValueError:
        return numbers.get(code, np.nan)


def _scale_loads(code: str, fields: dict[str, Any], numbers: dict[str, float]) -> bool:
    """Applies a statement such as `mpc.bus(:, [PD, QD]) = mpc.bus(:, [PD, QD]) / 1e3`, if it is one."""
    found = _LOAD_SCALING.fullmatch(code)
    if not found or "bus" not in fields or not (factor := _factor(found[4], numbers)) > 0:
        return False
    to, of = ([{"PD": _PD, "QD": _QD}[name] for name in found[side].split(",")] for side in (1, 2))
    fields["bus"][:, to] = fields["bus"][:, of] * (factor if found[3] == "*" else 1 / factor)
    return True
