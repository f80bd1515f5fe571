"""A pandapower network's tables as the few kinds of thing that a plant needs, in kVA and kW."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from lineup_models.errors import InputError, Problem

# Each table of branches: the letter that `switch.et` has for it, and the prefix of each end's columns.
_BRANCHES = {
    "line": ("l", ("from", "to")),
    "trafo": ("t", ("hv", "lv")),
    "trafo3w": ("t3", ("hv", "mv", "lv")),
    "impedance": ("", ("from", "to")),
    "tcsc": ("", ("from", "to")),
}
_LOADS = ("load", "motor", "asymmetric_load")
_SOURCES = ("ext_grid", "gen", "sgen")
READ = frozenset({"bus", "switch", *_BRANCHES, *_LOADS, *_SOURCES})

# Converters write these, or more, where a case has no limit.
_NO_LIMIT_MVA = 99_999
_NO_LIMIT_KA = 9_999


class Row:
    def __init__(self, table: str, index: int, cells: dict[str, Any]) -> None:
        self.id = f"{table}{index}"
        self.index = index
        self.cells = cells
        self.in_service = self.flag("in_service", True)

    def text(self, column: str) -> str | None:
        value = self.cells.get(column)
        return None if value is None else " ".join(str(value).split()) or None

    def flag(self, column: str, default: bool) -> bool:
        return bool(self.number(column, default))

    def number(self, column: str, default: float | None = None) -> float:
        value = self.cells.get(column)
        try:
            return float(default if value is None else value)  # type: ignore[arg-type]
        except (TypeError, ValueError):
            raise InputError(Problem(f"'{column}' is not a number", component=self.id)) from None


@dataclass
class End:
    """Where a branch meets a bus, with the switches between them."""

    side: str
    bus: str
    capacity: float | None = None
    switches: list[Row] = field(default_factory=list)


@dataclass
class Branch:
    row: Row
    ends: list[End]
    capacity: float | None


@dataclass
class Load:
    row: Row
    bus: str
    active: float
    apparent: float


@dataclass
class Source:
    row: Row
    bus: str
    active: float | None
    """The most that it can give."""
    forming: bool
    """It sets the voltage and frequency, so it can feed a network alone."""
    dispatched: bool


class Tables:
    def __init__(self, net: Any) -> None:
        self._net = net
        self.buses = {row.id: row for row in self._rows("bus")}
        self.couplers: list[Branch] = []
        """The switches between two buses."""
        self.branches = list(self._branches())
        self.loads = [self._load(table, row) for table in _LOADS for row in self._rows(table)]
        self.sources = [self._source(table, row) for table in _SOURCES for row in self._rows(table)]
        self.unread = {
            name: len(table)
            for name, table in net.items()
            if hasattr(table, "columns") and len(table) and name not in READ
            if not name.startswith(("_", "res_"))
        }

    def _rows(self, name: str) -> Iterator[Row]:
        if (table := self._net.get(name)) is None:
            return
        if table.index.has_duplicates:
            raise InputError(
                f"the table {name} has the index {table.index[table.index.duplicated()][0]} twice"
            )
        for index, cells in table.astype(object).where(table.notna(), None).to_dict("index").items():
            yield Row(name, index, cells)

    def _bus(self, row: Row, column: str = "bus") -> str:
        if (bus := f"bus{row.number(column):.0f}") not in self.buses:
            raise InputError(
                Problem(f"'{column}' names {bus}, which is not in the network", component=row.id)
            )
        return bus

    def _kva(self, bus: str, kiloamperes: float) -> float | None:
        if not 0 < kiloamperes < _NO_LIMIT_KA:
            return None
        return 1e3 * math.sqrt(3) * self.buses[bus].number("vn_kv") * kiloamperes

    def _branches(self) -> Iterator[Branch]:
        ends: dict[tuple[str | None, float, str], End] = {}
        for table, (letter, sides) in _BRANCHES.items():
            for row in self._rows(table):
                branch = Branch(row, [End(side, self._bus(row, f"{side}_bus")) for side in sides], None)
                self._rate(table, branch)
                ends |= {(letter, row.index, end.bus): end for end in branch.ends}
                yield branch
        for row in self._rows("switch"):
            bus = self._bus(row)
            if row.text("et") == "b":
                pair = [End("from", bus), End("to", self._bus(row, "element"))]
                self.couplers.append(Branch(row, pair, self._kva(bus, row.number("in_ka", 0))))
            elif end := ends.get((row.text("et"), row.number("element"), bus)):
                end.switches.append(row)
                ratings = (end.capacity, self._kva(bus, row.number("in_ka", 0)))
                end.capacity = min(filter(None, ratings), default=None)
            else:
                raise InputError(
                    Problem(f"the branch that it switches does not end at {bus}", component=row.id)
                )

    def _rate(self, table: str, branch: Branch) -> None:
        row = branch.row
        allowed = (row.number("max_loading_percent", 100) or 100) / 100
        share = allowed * row.number("df", 1) * row.number("parallel", 1)

        def scaled(kva: float | None) -> float | None:
            return kva and kva * share

        def stated(column: str) -> float | None:
            return 1e3 * mva if 0 < (mva := row.number(column, 0)) < _NO_LIMIT_MVA else None

        if table == "line":
            branch.capacity = scaled(self._kva(branch.ends[0].bus, row.number("max_i_ka", 0)))
        elif table == "trafo3w":
            for end in branch.ends:
                end.capacity = scaled(stated(f"sn_{end.side}_mva"))
        # An impedance's sn_mva is only its per-unit base, unless it came from a MATPOWER rating.
        elif table == "trafo" or (table == "impedance" and "_from_ppc_lookups" in self._net):
            branch.capacity = scaled(stated("sn_mva"))

    def _load(self, table: str, row: Row) -> Load:
        if table == "motor":
            active = row.number("pn_mech_mw") * row.number("loading_percent", 100)
            active /= row.number("efficiency_percent", 100)
            apparent = abs(active) / row.number("cos_phi")
        else:
            phases = ("_a", "_b", "_c") if table == "asymmetric_load" else ("",)
            active = sum(row.number(f"p{phase}_mw") for phase in phases)
            apparent = math.hypot(active, sum(row.number(f"q{phase}_mvar", 0) for phase in phases))
        scaling = 1e3 * row.number("scaling", 1)
        return Load(row, self._bus(row), active * scaling, apparent * abs(scaling))

    def _source(self, table: str, row: Row) -> Source:
        forming = table == "ext_grid" or row.flag("slack", False)
        most = row.number(
            "max_p_mw", math.inf if forming else row.number("p_mw", 0) * row.number("scaling", 1)
        )
        dispatched = forming or table == "gen" or row.flag("controllable", False)
        # A slack with no output stands for a missing limit, as in cases made for a power flow alone.
        unlimited = most >= _NO_LIMIT_MVA or (forming and most <= 0)
        return Source(row, self._bus(row), None if unlimited else 1e3 * most, forming, dispatched)
