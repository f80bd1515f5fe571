"""Short runs of the model of unreliable senders. benchmarks/telemetry.py makes the long ones."""

import pytest

from tests.daemon.unreliable import run_on_the_bench, run_through_mosquitto


@pytest.mark.parametrize("seed", range(3))
def test_nothing_is_believed_better_than_its_newest_report(seed):
    counts = run_on_the_bench(seed, 1500)
    assert min(counts["broker restarts"], counts["daemon restarts"]) > 3


async def test_nor_through_mosquitto_while_the_status_calls_the_advice_current(rig):
    counts = await run_through_mosquitto(rig, seed=1, events=400, restarts=2)
    assert counts["checks"] > 30
