"""Advice carried out on a pandapower network, and judged by pandapower's own functions."""

import copy
import re
from dataclasses import dataclass

import networkx as nx
import pandapower
from pandapower import networks, topology

from lineup_advisor.advisor import Advisor
from lineup_advisor.compiled import CompiledPlant
from lineup_models.importing.pandapower import import_network
from lineup_models.reading.plant_file import plant_from_document
from lineup_models.telemetry import PlantState

# Each public network, and whether every line is made switchable.
NETWORKS = {
    "case33bw": (networks.case33bw, True),
    "cigre_mv": (networks.create_cigre_network_mv, False),
    "cigre_mv_switchable": (networks.create_cigre_network_mv, True),
    "mv_oberrhein": (networks.mv_oberrhein, False),
}


@dataclass
class Flow:
    loading: float
    """The greatest, in percent; infinite when the power flow does not converge."""
    lowest: float
    highest: float


class Restoration:
    def __init__(self, name, folder, budget=1.0):
        make, all_switchable = NETWORKS[name]
        self.net = make()
        pandapower.to_json(self.net, str(path := folder / f"{name}.json"))
        self.plant = plant_from_document(import_network(path, all_switchable=all_switchable).document)
        self.advisor = Advisor(CompiledPlant(self.plant), budget=budget)
        self._switches = {name: self._operated_by(name) for name in self.plant.switches}

    def _operated_by(self, component):
        """The network's switches for one of the plant's. Those that the import added are made here."""
        table, index, side = re.fullmatch(r"([a-z]+)(\d+)_?(\w*)", component).groups()
        if table == "switch":
            return [int(index)]
        row = self.net[table].loc[int(index)]
        self.net[table].loc[int(index), "in_service"] = True
        sides = [side] if side else {"line": ("from", "to"), "trafo": ("hv", "lv")}[table]
        return [
            pandapower.create_switch(self.net, row[f"{side}_bus"], int(index), table[0], bool(row.in_service))
            for side in sides
        ]

    def advise(self, line):
        return self.advisor.advise(PlantState(faulted=frozenset({f"line{line}"})))

    def carry_out(self, line, advice):
        """The network after the steps, and everything that is wrong with them."""
        net, wrong = copy.deepcopy(self.net), []
        for step in advice.steps:
            was_isolated = is_isolated(net, line)
            net.switch.loc[self._switches[step.component], "closed"] = step.to == "on"
            if not is_radial(net):
                wrong.append(f"not radial after {step.component}")
            if was_isolated and not is_isolated(net, line):
                wrong.append(f"{step.component} feeds the fault")
        if not is_isolated(net, line):
            wrong.append("the fault is not isolated")
        if differing := supplied_loads(net) ^ set(advice.met):
            wrong.append(f"promised and supplied differ in {sorted(differing)}")
        return net, wrong

    def reachable_loads(self, line):
        """The loads that some line-up could supply, ratings aside, with the fault's section cut out."""
        net = copy.deepcopy(self.net)
        ends = set(net.line.loc[line, ["from_bus", "to_bus"]])
        ends -= set(net.switch.bus[(net.switch.et == "l") & (net.switch.element == line)])
        net.switch["closed"] = False
        sections = topology.create_nxgraph(net)
        dead = {bus for end in ends for bus in topology.connected_component(sections, end)}
        net.switch["closed"] = True
        net.line.loc[line, "in_service"] = False
        net.bus.loc[list(dead), "in_service"] = False
        return supplied_loads(net)


def is_isolated(net, line):
    opened = net.switch[(net.switch.et == "l") & (net.switch.element == line) & ~net.switch.closed]
    joined = set(net.line.loc[line, ["from_bus", "to_bus"]]) - set(opened.bus)
    return joined <= topology.unsupplied_buses(net)


def is_radial(net):
    graph = topology.create_nxgraph(net)
    parts = topology.connected_components(graph)
    return nx.is_forest(graph) and all(net.ext_grid.bus.isin(part).sum() <= 1 for part in parts)


def supplied_loads(net):
    dead = topology.unsupplied_buses(net) | set(net.bus.index[~net.bus.in_service])
    return {f"load{index}" for index, bus in net.load.bus.items() if bus not in dead}


def power_flow(net):
    try:
        pandapower.runpp(net, numba=False)
    except pandapower.LoadflowNotConverged:
        return Flow(float("inf"), 0, float("inf"))
    loadings = [*net.res_line.loading_percent.fillna(0), *net.res_trafo.loading_percent.fillna(0)]
    return Flow(max(loadings), net.res_bus.vm_pu.min(), net.res_bus.vm_pu.max())
