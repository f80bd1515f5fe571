"""What the import makes of each part of a pandapower network or a MATPOWER case."""

import copy
import json
import math
import sys

import pytest

from lineup_models.errors import InputError
from lineup_models.importing.pandapower import import_network
from lineup_models.reading.plant_file import plant_from_document, read_plant
from tests.support import need_module, run_lineup

CASE = """\
function mpc = feeder
% A feeder with a spare tie; loads are in kW. It's made up.
mpc.version = '2';
mpc.baseMVA = 10;
mpc.bus = [
    10 3 0   0   0 0 1 1 0 11 1 1.1 0.9;  % the substation
    20 1 300 400 0 0 1 1 0 11 1 1.1 0.9
    30, 1, 60, 80, 0, 0, ...
        1, 1, 0, 11, 1, 1.1, 0.9;
];
mpc.gen = [10 0 0 10 -10 1 100 1 3 0];
mpc.branch = [
    10 20 0.01 0.02 0 2 0 0 0 0 1 -360 360;
    20 30 0.01 0.02 0 0 0 0 0 0 1 -360 360;
    10 30 0.01 0.02 0 1 0 0 0 0 0 -360 360;
];
mpc.gencost = [2 0 0 3 0 20 0];
mpc.bus_name = {'Main; 50% [A]'; 'Mill'; 'Farm'};
%{
mpc.bus(2, PD) = 0;
%}
mpc.branch(:, [BR_R BR_X]) = mpc.branch(:, [BR_R BR_X]) / 12.1;
mpc.bus(:, [PD, QD]) = mpc.bus(:, [PD, QD]) / 1e3;
"""


@pytest.fixture(scope="module")
def pp():
    return need_module("pandapower")


@pytest.fixture
def net(template):
    return copy.deepcopy(template)


@pytest.fixture(scope="module")
def template(pp):
    """A grid, a transformer and two lines in a row, with a load at the end."""
    net = pp.create_empty_network()
    pp.create_buses(net, 4, [110, 20, 20, 20])
    pp.create_ext_grid(net, 0)
    pp.create_transformer(net, 0, 1, "25 MVA 110/20 kV", parallel=2)
    pp.create_lines_from_parameters(net, [1, 2], [2, 3], 1, 0.1, 0.1, 0, max_i_ka=0.2, df=0.5)
    pp.create_load(net, 3, p_mw=0.6, q_mvar=0.8, scaling=0.5, name="Насос 1")
    return net


@pytest.fixture
def imported(pp, tmp_path):
    def convert(source, **options):
        path = tmp_path / ("feeder.m" if isinstance(source, str) else "my net+1.json")
        path.write_text(source if isinstance(source, str) else pp.to_json(source))
        result = import_network(path, **options)
        return plant_from_document(result.document), "\n".join(result.left_out)

    return convert


def test_ratings_and_demands_are_in_kva(net, imported):
    plant, _ = imported(net)
    load = plant.elements["load0"]
    assert (load.label, load.demand, load.weight) == ("Насос 1", {"power": 500}, 300)
    assert plant.links["trafo0"].capacity == 50_000
    assert plant.links["line0"].capacity == pytest.approx(math.sqrt(3) * 20 * 100, rel=1e-5)
    assert (plant.name, plant.radial, plant.switches) == ("my-net-1", ("power",), ())


def test_a_switch_opens_only_its_own_end(pp, net, imported):
    pp.create_switch(net, 2, 1, "l", closed=False, in_ka=0.05)
    pp.create_switch(net, 2, 1, "l")
    plant, _ = imported(net)
    chain = [plant.links[name] for name in ("switch0", "switch1", "line1_to")]
    assert [(link.start, link.end, link.switch, link.normally) for link in chain] == [
        ("bus2", "switch0_joint", "breaker", "off"),
        ("switch0_joint", "line1", "breaker", "on"),
        ("bus3", "line1", None, "on"),
    ]
    assert chain[0].capacity == pytest.approx(math.sqrt(3) * 20 * 50, rel=1e-5)
    everything = imported(net, all_switchable=True)[0].switches
    assert set(everything) == {"trafo0", "line0", "switch0", "switch1", "line1_to"}


def test_three_windings_bus_couplers_and_other_loads(pp, net, imported):
    pp.create_buses(net, 3, [20, 10, 10])
    pp.create_transformer3w(net, 0, 4, 5, "63/25/38 MVA 110/20/10 kV")
    pp.create_switch(net, 5, 0, "t3")
    pp.create_switch(net, 5, 6, "b", closed=False)
    pp.create_motor(net, 6, pn_mech_mw=0.9, cos_phi=0.8, efficiency_percent=90)
    pp.create_asymmetric_load(net, 4, p_a_mw=0.1, p_b_mw=0.2)
    plant, _ = imported(net)
    windings = [plant.links[name].capacity for name in ("trafo3w0_hv", "trafo3w0_mv", "switch0")]
    assert windings == [63_000, 25_000, 38_000]
    assert (plant.links["switch1"].end, plant.links["switch1"].normally) == ("bus6", "off")
    assert [plant.elements[name].demand["power"] for name in ("motor0", "asymmetric_load0")] == [1250, 300]


def test_whatever_is_left_out_is_named(pp, net, imported):
    pp.create_buses(net, 2, 20, in_service=[False, True])
    pp.create_lines_from_parameters(net, [3, 1], [4, 3], 1, 0.1, 0.1, 0, 0.2, in_service=[True, False])
    pp.create_switch(net, 1, 3, "l")
    pp.create_loads(net, [5, 3, 3], [1, -1, 1], in_service=[True, True, False])
    pp.create_sgen(net, 3, 1)
    pp.create_storage(net, 3, 1, 1)
    plant, left_out = imported(net)
    for name in ("bus4", "bus5", "line2", "line3", "switch0", "load1", "load2", "load3", "sgen0", "storage"):
        assert name not in plant.components
        assert name in left_out
    assert imported(net, all_switchable=True)[0].elements["line3"].normally == "off"


def test_generators_are_sources_only_in_a_meshed_network(pp, net, imported):
    pp.create_gen(net, 2, p_mw=1, max_p_mw=3)
    assert "gen0" not in imported(net)[0].elements
    assert imported(net, radial=False)[0].elements["gen0"].capacity == 3000 / 0.6
    pp.create_line_from_parameters(net, 1, 2, 1, 0.1, 0.1, 0, 0.2)
    assert imported(net)[0].radial == ()
    assert imported(net, radial=True)[0].radial == ("power",)


def test_two_grids_joined_are_not_radial(pp, net, imported):
    pp.create_ext_grid(net, 3)
    assert imported(net)[0].radial == ()


@pytest.mark.parametrize(
    ("table", "column", "value", "message"),
    [
        ("line", "to_bus", 9, "line0: 'to_bus' names bus9"),
        ("load", "p_mw", math.nan, "load0: 'p_mw' is not a number"),
        ("ext_grid", "in_service", False, "no external grid"),
        ("load", "in_service", False, "no load"),
    ],
)
def test_a_broken_network_is_refused(net, imported, table, column, value, message):
    net[table].loc[0, column] = value
    with pytest.raises(InputError, match=message):
        imported(net)


def test_no_module_that_a_file_names_is_imported(pp, net, tmp_path):
    saved = json.loads(pp.to_json(net))
    saved["_object"]["extra"] = {"_module": "this", "_class": "s", "_object": "{}"}
    (tmp_path / "net.json").write_text(json.dumps(saved))
    assert "load0" in import_network(tmp_path / "net.json").document["elements"]
    assert "this" not in sys.modules


def test_a_matpower_case_keeps_its_bus_numbers_and_its_conversion_from_kw(imported):
    plant, left_out = imported(CASE, all_switchable=True)
    assert [plant.elements[name].demand["power"] for name in ("load0", "load1")] == [500, 100]
    lines = [plant.links[f"line{number}"] for number in range(3)]
    assert [(line.start, line.end, line.capacity, line.normally) for line in lines] == [
        ("bus10", "bus20", 2000, "on"),
        ("bus20", "bus30", None, "on"),
        ("bus10", "bus30", 1000, "off"),
    ]
    assert (plant.elements["bus10"].label, plant.elements["ext_grid0"].capacity) == ("Main; 50% [A]", 5000)
    assert "gencost" in left_out


def test_a_power_factor_in_a_case_is_applied(imported):
    code = (
        "pf = 0.8;\nmpc.bus(:, QD) = mpc.bus(:, PD) * sin(acos(pf));\nmpc.bus(:, PD) = mpc.bus(:, PD) * pf;\n"
    )
    load = imported(CASE + code)[0].elements["load0"]
    assert (load.demand["power"], load.weight) == (300, 240)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CASE + "mpc.bus(2, PD) = 7;", r"feeder.m:24: this code changes a table"),
        (CASE + "mpc = scale_load(2, mpc);", r":24: this code changes a table"),
        (CASE + "if heavy\nmpc.bus(:, PD) = mpc.bus(:, PD) * 2;\nend", r":25: this code changes a table"),
        (CASE.replace("300 400", "300 400/3"), r":7: '400/3' in mpc.bus is not a plain number"),
        (CASE.replace("300 400", "300"), r":7: this row of mpc.bus has 12 columns"),
        (CASE.replace("20 30 0.01", "20 31 0.01"), "row 2 of mpc.branch: there is no bus 31"),
        (CASE[: CASE.index("    20 30")], r":12: a bracket is never closed"),
        ("x = 1;", "no table mpc.bus"),
    ],
    ids=range(8),
)
def test_a_case_that_cannot_be_read_faithfully_is_refused(imported, text, message):
    with pytest.raises(InputError, match=message):
        imported(text)


def test_a_mat_file_gives_the_same_loads_and_ratings(pp, net, tmp_path):
    from pandapower.converter.matpower import to_mpc

    net.line["max_loading_percent"] = net.trafo["max_loading_percent"] = 100.0
    to_mpc(net, str(tmp_path / "net.mat"), init="flat", mode="opf")
    plant = plant_from_document(import_network(tmp_path / "net.mat").document)
    assert plant.elements["load0"].demand == {"power": 500}
    capacities = sorted(link.capacity for link in plant.links.values() if link.capacity)
    assert capacities == pytest.approx([3464.1, 3464.1, 50_000], rel=1e-5)


def test_without_pandapower_the_message_says_what_to_install(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "pandapower.converter.pypower", None)
    (tmp_path / "feeder.m").write_text(CASE)
    with pytest.raises(InputError, match="pip install"):
        import_network(tmp_path / "feeder.m")


def test_from_a_case_to_advice_on_the_command_line(pp, tmp_path):
    (tmp_path / "feeder.m").write_text(CASE)
    done = run_lineup("import", "feeder.m", "--all-switchable", "-o", "feeder.yaml", cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    assert read_plant(tmp_path / "feeder.yaml").radial == ("power",)
    advice = json.loads(run_lineup("advise", tmp_path / "feeder.yaml", "--faulted", "line0", "--json").stdout)
    assert [(step["component"], step["to"]) for step in advice["steps"]] == [
        ("line0", "off"),
        ("line2", "on"),
    ]
