"""An executor on a Dask cluster, which hands the work of a lost worker to another."""

import hashlib
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Executor, Future
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import lineup_advisor
import lineup_models
from lineup_models.errors import InputError, LimitError
from lineup_models.text import listed, shown

_CONNECT_SECONDS = 10
_WORKER_SECONDS = 60


@contextmanager
def cluster(address: str) -> Iterator[Executor]:
    try:
        import distributed
    except ImportError as error:
        raise InputError("--scheduler needs Dask: pip install 'plant-lineup[cluster]'") from error
    dask: Any = distributed
    if not address.strip():  # Dask would start a cluster of its own.
        raise InputError("--scheduler needs an address, such as tcp://127.0.0.1:8786")
    try:
        client = dask.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {shown(address)}: {error}") from error
    with client:
        try:
            client.wait_for_workers(1, timeout=_WORKER_SECONDS)
        except TimeoutError as error:
            raise LimitError(f"no worker joined {shown(address)} within {_WORKER_SECONDS} s") from error
        _check_workers(client)
        try:
            with _Watched(client) as executor:
                yield executor
        except dask.KilledWorker as error:
            raise LimitError(
                "one batch of cases outlived several workers, perhaps for want of memory"
            ) from error
        except (CancelledError, dask.client.ClosedClientError) as error:
            raise LimitError(
                f"the Dask scheduler at {shown(address)} was lost, or cancelled the work"
            ) from error


class _Watched(Executor):
    """Dask never settles a task if the scheduler goes while its result is fetched. This cancels it."""

    def __init__(self, client: Any) -> None:
        self._client, self._executor = client, client.get_executor(pure=False)
        self._unsettled: set[Future[Any]] = set()
        self._over = threading.Event()
        threading.Thread(target=self._watch, daemon=True).start()

    def submit(self, work: Callable[..., Any], /, *arguments: Any, **keywords: Any) -> Future[Any]:
        future: Future[Any] = self._executor.submit(work, *arguments, **keywords)
        self._unsettled.add(future)
        future.add_done_callback(self._unsettled.discard)
        return future

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        self._over.set()

    def _watch(self) -> None:
        while not self._over.wait(0.5):
            if self._client.status == "closed":
                for future in self._unsettled.copy():
                    future.cancel()


def _check_workers(client: Any) -> None:
    """A worker with other code would give other results."""
    try:
        found = client.run(_build, on_error="return")
    except ImportError as error:
        raise InputError(f"the cluster's scheduler and workers need Lineup installed: {error}") from error
    own = _build()
    odd = [worker for worker, build in found.items() if build != own and not isinstance(build, OSError)]
    if odd:
        raise InputError(f"install this same version of Lineup on the workers {listed(odd)}")


def _build() -> str:
    digest = hashlib.sha256()
    for package in lineup_models, lineup_advisor:
        for path in sorted(Path(package.__path__[0]).rglob("*.py"), key=Path.as_posix):
            digest.update(path.read_text("utf-8").encode())
    return digest.hexdigest()
