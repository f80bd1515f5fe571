"""Flows within capacities, against networkx and against sums worked by hand."""

from random import Random

import networkx as nx
import pytest

from lineup_advisor.simulation.facts import PlantFacts
from lineup_advisor.simulation.flows.maximum import Flow, Pipe
from lineup_advisor.simulation.flows.ratings import Running
from lineup_advisor.simulation.flows.rows import feasible_sendings
from lineup_advisor.simulation.flows.sharing import levelled
from lineup_advisor.simulation.observation import normal_line_up
from tests.rules.small_plants import small_plant


def normally(name, changes):
    return normal_line_up(PlantFacts(small_plant(name, changes).plant))


def test_a_flow_meets_as_much_demand_as_networkx_finds_and_overloads_no_pipe():
    for random in map(Random, range(50)):
        balance = [random.randint(-9, 9) for _ in range(7)]
        pairs = {(random.randrange(end), end) for end in (*range(1, 7), *random.sample(range(1, 7), 2))}
        pipes = [Pipe(*pair, random.randint(0, 6), random.randint(0, 6)) for pair in sorted(pairs)]
        edges = [("supply", node, max(amount, 0)) for node, amount in enumerate(balance)]
        edges += [(node, "demand", max(-amount, 0)) for node, amount in enumerate(balance)]
        for start, end, forward, backward in pipes:
            edges += (start, end, forward), (end, start, backward)
        graph = nx.DiGraph((start, end, {"capacity": most}) for start, end, most in edges)
        flow = Flow(balance, pipes, 1e-9)
        met = sum(left - amount for amount, left in zip(balance, flow.balance, strict=True) if amount < 0)
        assert met == nx.maximum_flow_value(graph, "supply", "demand")
        assert all(-x.backward <= amount <= x.forward for x, amount in zip(pipes, flow.carried, strict=True))


def test_parallel_supplies_share_only_the_demand_that_can_be_reached():
    """They feed 20 at their own board, and 5 of the 50 beyond it."""
    pipes = [Pipe(0, 1, 10, 0), Pipe(0, 1, 30, 0), Pipe(1, 2, 5, 0)]
    shared = levelled([100, -20, -50], pipes, [0, 1], 1e-9)
    assert [pipe.forward for pipe in shared] == pytest.approx([25 / 4, 75 / 4, 5])


def test_the_nearest_supply_gives_no_more_than_its_capacity():
    seen = normally(
        "two-boards", {"G1": {"capacity": 10}, "L1": {"demand": {"power": 30}}, "TIE": {"normally": "on"}}
    )
    assert seen.flows.one_flow()["Q1"] <= 10


@pytest.mark.parametrize(("feeder", "sendings"), [(10, {"T1": pytest.approx(10), "T2": 0}), (9, None)])
def test_the_solver_feeds_a_load_only_within_the_rating_of_its_feeder(feeder, sendings):
    changes = {name: {"draws": {"hv": 1.02}} for name in ("T1", "T2")}
    changes |= {"P1": {"capacity": 20}, "F1": {"capacity": feeder}, "L1": {"demand": {"lv": 10}}}
    seen = normally("two-transformers", changes)
    assert feasible_sendings(seen.live.loads, Running(seen.running, seen.blocked), seen.demands) == sendings
