"""Studies on a real Dask cluster, on loopback."""

import json
import os
import signal
import socket

import pytest

from lineup.files import open_plant
from lineup.workers import worker_pool
from lineup_advisor.outlook.contingencies import contingencies
from lineup_advisor.reliability.operated.indices import OperatedRun
from lineup_models.errors import InputError, LimitError
from tests.support import CASES, need_module, run_lineup

WORKS = CASES / "operated" / "works.yaml"


def local_cluster(workers, processes=True):
    return need_module("distributed").LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        processes=processes,
        protocol="tcp",
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        worker_dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
        silence_logs=50,
    )


@pytest.fixture(scope="module")
def cluster():
    with local_cluster(2) as cluster:
        yield cluster


def test_the_command_prints_the_same_with_a_scheduler(cluster):
    study = "contingencies", WORKS, "--faults", "--json", "--budget", 60
    alone, spread = (
        run_lineup(*study, "--jobs", 1),
        run_lineup(*study, "--scheduler", cluster.scheduler_address),
    )
    assert (spread.returncode, spread.stderr) == (0, "")
    assert spread.stdout == alone.stdout and json.loads(alone.stdout)["contingencies"]


def test_the_indices_as_operated_are_the_same_to_the_last_digit(cluster):
    with worker_pool(0, scheduler=cluster.scheduler_address) as executor:
        spread = OperatedRun(open_plant(WORKS), executor).study(60)
    assert spread == OperatedRun(open_plant(WORKS)).study(60)


def test_a_worker_killed_in_mid_study_loses_no_row(cluster):
    plant = open_plant(CASES / "blackstart.yaml")
    with worker_pool(0, scheduler=cluster.scheduler_address) as executor:
        study = contingencies(plant, 2, faults=True, budget=60, executor=executor)
        rows = [next(study)]
        busy = {address for address, worker in cluster.scheduler.workers.items() if worker.processing}
        victim = next(nanny for nanny in cluster.workers.values() if nanny.worker_address in busy)
        os.kill(victim.pid, signal.SIGKILL)
        rows += study
    assert rows == list(contingencies(plant, 2, faults=True, budget=60))


def test_a_lost_scheduler_ends_the_study_with_its_name():
    impatient = need_module("dask").config.set({"distributed.comm.timeouts.connect": "2s"})
    with impatient, local_cluster(1, processes=False) as cluster:
        lost = pytest.raises(LimitError, match=r"127\.0\.0\.1.* was lost")
        with lost, worker_pool(0, scheduler=cluster.scheduler_address) as executor:
            study = contingencies(open_plant("ring"), 2, executor=executor)
            next(study)
            cluster.sync(cluster.scheduler.close)
            list(study)


def test_a_result_that_is_lost_with_the_scheduler_is_not_waited_for(monkeypatch):
    async def cut_off(*_, **__):
        raise OSError("the connection was reset")

    monkeypatch.setattr(need_module("distributed").Future, "_result", cut_off)
    monkeypatch.setattr("lineup.cluster._CONNECT_SECONDS", 3)
    impatient = need_module("dask").config.set({"distributed.comm.timeouts.connect": "2s"})
    with impatient, local_cluster(1, processes=False) as cluster:
        lost = pytest.raises(LimitError, match="was lost")
        with lost, worker_pool(0, scheduler=cluster.scheduler_address) as executor:
            future = executor.submit(int)
            cluster.sync(cluster.scheduler.close)
            future.result()


def test_an_address_without_a_scheduler_is_refused(monkeypatch):
    need_module("distributed")
    monkeypatch.setattr("lineup.cluster._CONNECT_SECONDS", 0.2)
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        for address in f"tcp://127.0.0.1:{reserved.getsockname()[1]}", "tcp://127.0.0.1:port", " ":
            with pytest.raises(InputError, match="scheduler"), worker_pool(0, scheduler=address):
                pass
