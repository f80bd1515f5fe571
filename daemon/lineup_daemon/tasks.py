"""Running coroutines together and in the background."""

import asyncio
from abc import ABC, abstractmethod
from collections.abc import Coroutine, Iterable
from typing import Any, Self, TypeVar

Result = TypeVar("Result")


async def first_of(*work: Coroutine[Any, Any, Result]) -> Result:
    """Runs all until one ends, then stops the others. Returns or raises as that one did."""
    tasks = [asyncio.create_task(one) for one in work]
    try:
        done, _ = await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
    finally:
        await _stop(tasks)
    return next(task for task in tasks if task in done).result()


async def _stop(tasks: Iterable[asyncio.Task[Any]], patience: float = 3) -> None:
    # Before Python 3.12, wait_for can swallow a cancellation that comes together with its result.
    while running := [task for task in tasks if task.cancel()]:
        await asyncio.wait(running, timeout=patience)
    for task in tasks:
        if not task.cancelled():
            task.exception()


class Background(ABC):
    """`async with` runs `run` in the background for the length of the block."""

    _task: asyncio.Task[None] | None = None

    @abstractmethod
    async def run(self) -> None: ...

    async def __aenter__(self) -> Self:
        self._task = asyncio.create_task(self.run())
        return self

    async def __aexit__(self, kind: object, *_: object) -> None:
        assert self._task
        await _stop([self._task], patience=15)
        if kind is None and not self._task.cancelled():
            self._task.result()

    async def _unless_ended(self, waiting: Coroutine[Any, Any, object]) -> None:
        """Waits, but raises at once what `run` raises."""

        async def ended(task: asyncio.Task[None]) -> None:
            await asyncio.shield(task)

        await (first_of(waiting, ended(self._task)) if self._task else waiting)
