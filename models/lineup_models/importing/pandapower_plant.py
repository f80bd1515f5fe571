"""A pandapower network as a plant. Ids are the table's name and the row's index, such as `line12`."""

from collections import defaultdict
from typing import Any

import networkx as nx

from lineup_models.errors import InputError
from lineup_models.importing.pandapower_tables import Branch, End, Load, Row, Source, Tables
from lineup_models.importing.result import Imported
from lineup_models.text import listed

_LEAST_WEIGHT = 0.001
_OUT_OF_SERVICE = "out of service"
_SPARE = "out of service; --all-switchable keeps such a branch, normally off"


def convert_network(
    net: Any, name: str, *, all_switchable: bool = False, radial: bool | None = None
) -> Imported:
    return _Conversion(Tables(net), all_switchable).imported(name, radial)


class _Conversion:
    def __init__(self, tables: Tables, all_switchable: bool) -> None:
        self._tables = tables
        self._all_switchable = all_switchable
        self._elements: dict[str, dict[str, Any]] = {}
        self._links: dict[str, dict[str, Any]] = {}
        self._left_out: dict[str, list[str]] = defaultdict(list)
        self._notes = ["Demands and capacities are in kVA; each load's weight is its active power in kW."]

    def imported(self, name: str, radial: bool | None) -> Imported:
        tables = self._tables
        for bus in tables.buses.values():
            if self._keeps(bus, _OUT_OF_SERVICE if not bus.in_service else None):
                self._elements[bus.id] = _label(bus)
        for branch in tables.branches:
            spare = not (branch.row.in_service or self._all_switchable)
            if self._keeps(branch.row, _SPARE if spare else self._ends_objection(branch)):
                self._add_branch(branch)
        for coupler in tables.couplers:
            if self._keeps(coupler.row, self._ends_objection(coupler)):
                start, end = (end.bus for end in coupler.ends)
                self._join(coupler.row.id, start, end, _switch(coupler.row) | _capacity(coupler.capacity))

        sources = [source for source in tables.sources if self._keeps(source.row, self._objection(source))]
        radial = self._decide_radial(radial, [source.bus for source in sources if source.forming])
        sources = [source for source in sources if self._keeps(source.row, _source_objection(source, radial))]
        if not sources:
            raise InputError("the network has no external grid or generator in service that could feed it")
        self._drop_unfed([source.bus for source in sources])
        loads = [load for load in tables.loads if self._keeps(load.row, self._objection(load))]
        if not loads:
            raise InputError("the network has no load in service that a source could reach")
        self._add_sources_and_loads(sources, loads)

        supplied = [load.row.id for load in loads]
        document = {
            "format": 1,
            "name": name,
            "defaults": {"links": {"resource": "power"}},
            "elements": self._elements,
            "links": self._links,
            "goals": {"all_loads": " and ".join(supplied)},
            "priorities": [supplied],
        } | ({"radial": ["power"]} if radial else {})
        return Imported(document, self._omissions(), self._remarks())

    def _keeps(self, row: Row, objection: str | None) -> bool:
        if objection:
            self._left_out[objection].append(row.id)
        return not objection

    def _ends_objection(self, branch: Branch) -> str | None:
        buses = [end.bus for end in branch.ends if end.bus in self._elements]
        if len(buses) < 2:
            return "at a bus that is left out"
        return "both ends at one bus" if len(set(buses)) < len(buses) else None

    def _objection(self, item: Load | Source) -> str | None:
        if not item.row.in_service:
            return _OUT_OF_SERVICE
        if item.bus not in self._elements:
            return "at a bus that is left out"
        return (
            "a negative load, which cannot feed others"
            if isinstance(item, Load) and item.active < 0
            else None
        )

    def _join(self, name: str, start: str, end: str, fields: dict[str, Any]) -> None:
        self._links[name] = {"from": start, "to": end, "two_way": True} | fields

    def _add_branch(self, branch: Branch) -> None:
        row = branch.row
        fields = _label(row) | _capacity(branch.capacity)
        added = _breaker(row.in_service) if self._all_switchable else {}
        if len(branch.ends) == 2 and not any(end.switches for end in branch.ends):
            self._join(row.id, branch.ends[0].bus, branch.ends[1].bus, fields | added)
            return
        # A switch opens one end only, and a fault stays joined to the other: the branch must be an element.
        self._elements[row.id] = fields | ({} if row.in_service else added)
        for end in branch.ends:
            if end.bus in self._elements:
                self._add_end(row.id, end, _breaker(True) if self._all_switchable else {"ideal": True})

    def _add_end(self, branch: str, end: End, bare: dict[str, Any]) -> None:
        if not end.switches:
            self._join(f"{branch}_{end.side}", end.bus, branch, bare | _capacity(end.capacity))
        near = end.bus
        for switch in end.switches:
            far = branch if switch is end.switches[-1] else f"{switch.id}_joint"
            self._elements.setdefault(far, {"ideal": True})
            self._join(switch.id, near, far, _switch(switch) | _capacity(end.capacity))
            near = far

    def _decide_radial(self, asked: bool | None, fed: list[str]) -> bool:
        off = {name for name, fields in (self._elements | self._links).items() if "normally" in fields}
        graph: nx.MultiGraph[str] = nx.MultiGraph([("", bus) for bus in fed])
        for name, link in self._links.items():
            if off.isdisjoint((name, link["from"], link["to"])):
                graph.add_edge(link["from"], link["to"])
        saved = bool(fed) and nx.is_forest(graph)
        if asked is None:
            self._notes.append(
                "The saved line-up is radial, so the advice keeps it radial; --meshed allows loops."
                if saved
                else "The saved line-up is not radial, so the advice may close loops; --radial forbids them."
            )
        elif asked and not saved:
            self._notes.append(
                "The saved line-up is not radial, so the first advice will be to open its loops."
            )
        return saved if asked is None else asked

    def _drop_unfed(self, fed: list[str]) -> None:
        graph: nx.Graph[str] = nx.Graph([("", bus) for bus in fed])
        graph.add_edges_from((link["from"], link["to"]) for link in self._links.values())
        reached = nx.node_connected_component(graph, "")
        unfed = [name for name in self._elements if name not in reached]
        unfed += [name for name, link in self._links.items() if link["from"] not in reached]
        for name in unfed:
            self._elements.pop(name, None)
            self._links.pop(name, None)
            self._left_out["no source can reach it in any line-up"].append(name)

    def _add_sources_and_loads(self, sources: list[Source], loads: list[Load]) -> None:
        # Sources are rated in kW. At the loads' overall power factor the total balance stays exact.
        active = sum(load.active for load in loads)
        kva_per_kw = sum(load.apparent for load in loads) / active if active else 1.0
        for source in sources:
            name, rating = source.row.id, source.active and source.active * kva_per_kw
            self._elements[name] = _label(source.row) | {"source": "power"} | _capacity(rating)
            self._links[f"{name}_feed"] = {"from": name, "to": source.bus, "ideal": True}
        for load in loads:
            name, weight = load.row.id, max(round(load.active, 3), _LEAST_WEIGHT)
            demand = {"power": _rounded(load.apparent)}
            self._elements[name] = _label(load.row) | {"demand": demand, "weight": weight}
            self._links[f"{name}_feed"] = {"from": load.bus, "to": name, "ideal": True}
        if following := [source.row.id for source in sources if not source.forming]:
            self._notes.append(f"{listed(following)}: taken as able to feed an island, though not a slack.")

    def _omissions(self) -> tuple[str, ...]:
        named = {*self._links, *(name for names in self._left_out.values() for name in names)}
        switches = (row.id for branch in self._tables.branches for end in branch.ends for row in end.switches)
        self._left_out["its branch or bus is left out"] = [name for name in switches if name not in named]
        return (
            "Impedances, voltages, taps and losses: the plant's flow is lossless and has no voltage limits.",
            *(f"{listed(names, 12)}: {reason}." for reason, names in self._left_out.items() if names),
            *(
                f"The table {name} ({rows} row{'s' * (rows != 1)}): a plant has no such data."
                for name, rows in self._tables.unread.items()
            ),
        )

    def _remarks(self) -> tuple[str, ...]:
        if not any("switch" in fields for fields in self._links.values()):
            self._notes.append("The network has no switches; --all-switchable gives every branch a breaker.")
        else:
            self._notes.append("Every switch is taken as a breaker that may be moved under load.")
        self._notes.append(
            "A network has no failure rates; add them under 'defaults' for reliability figures."
        )
        return tuple(self._notes)


def _source_objection(source: Source, radial: bool) -> str | None:
    if source.forming:
        return None
    if radial or not source.dispatched:
        return "generation that needs a live grid; the ratings are checked without its help"
    return "gives no active power" if source.active is not None and source.active <= 0 else None


def _label(row: Row) -> dict[str, Any]:
    name = row.text("name")
    return {"label": name} if name and name not in (row.id, str(row.index)) else {}


def _rounded(value: float) -> float:
    return float(f"{value:.6g}")


def _capacity(kva: float | None) -> dict[str, Any]:
    return {} if kva is None else {"capacity": _rounded(kva)}


def _breaker(closed: bool) -> dict[str, Any]:
    return {"switch": "breaker"} | ({} if closed else {"normally": "off"})


def _switch(row: Row) -> dict[str, Any]:
    return _label(row) | _breaker(row.flag("closed", True))
