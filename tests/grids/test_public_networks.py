"""Advice on public networks, confirmed by pandapower. benchmarks/grids.py tries every line."""

from functools import cache

import pytest

from lineup_advisor.advisor import Advisor
from lineup_advisor.compiled import CompiledPlant
from lineup_advisor.outlook.outlook import outlooks
from lineup_models.advice import Step
from lineup_models.telemetry import PlantState
from tests.support import need_module

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning:pandapower")


@pytest.fixture(scope="module")
def grids(tmp_path_factory):
    need_module("pandapower")
    from tests.restoration import Restoration

    return cache(lambda name: Restoration(name, tmp_path_factory.mktemp(name), budget=20))


@pytest.fixture
def grid(request, grids):
    return grids(request.param)


@pytest.mark.parametrize("grid", ["case33bw"], indirect=True)
def test_case33bw_has_its_known_number_of_radial_configurations(grid):
    assert CompiledPlant(grid.plant).count_configurations("all_loads") == 50_751


@pytest.mark.parametrize(
    ("grid", "every"), [("case33bw", 3), ("cigre_mv", 2), ("mv_oberrhein", 45)], indirect=["grid"]
)
def test_each_line_fault_is_isolated_and_every_load_within_reach_is_supplied(grid, every):
    for line in grid.net.line.index[:140:every]:
        advice = grid.advise(line)
        assert grid.carry_out(line, advice)[1] == [], line
        assert set(advice.met) == grid.reachable_loads(line), line


@pytest.mark.parametrize("grid", ["cigre_mv_switchable"], indirect=True)
def test_a_rating_keeps_some_loads_off(grid):
    """The second transformer has about 4 MVA to spare, and the first feeder draws more."""
    advice = grid.advise(0)
    assert grid.carry_out(0, advice)[1] == []
    assert set(advice.met) < grid.reachable_loads(0)


@pytest.mark.parametrize("grid", ["case33bw"], indirect=True)
def test_advice_needs_no_frs_and_the_outlook_says_what_is_missing(grid):
    advisor = Advisor(CompiledPlant(grid.plant, node_limit=50), budget=20)
    state = PlantState(faulted=frozenset({"line5"}))
    advice = advisor.advise(state)
    assert (len(advice.met), grid.carry_out(5, advice)[1]) == (32, [])
    outlook = next(outlook for outlook in outlooks(advisor, state, advice) if outlook.missing)
    assert outlook.risks == ()
    assert "all_loads: the FRS outgrows the limit of 50 nodes" in outlook.missing[0]


@pytest.mark.parametrize("grid", ["case33bw"], indirect=True)
def test_the_judge_finds_each_kind_of_wrong_plan(grid):
    advice = grid.advise(5)

    def verdict(*moves):
        steps = tuple(Step(component=name, to=to, text="", reason="") for name, to in moves)
        return " ".join(grid.carry_out(5, advice.model_copy(update={"steps": steps}))[1])

    assert "not isolated" in verdict()
    assert "promised and supplied differ" in verdict(("line5", "off"))
    assert "not radial" in verdict(("line5", "off"), ("line36", "on"))
    assert "feeds the fault" in verdict(("line5", "off"), ("line5", "on"))
