"""A thread with a large stack: OxiDD recurses once for each variable, and an overflow is fatal."""

import atexit
import threading
from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")

_STACK_BYTES = 128 << 20
_SECONDS_TO_STOP = 10
_stack_size_lock = threading.Lock()
_working: dict[int, threading.Event] = {}


def on_deep_stack(work: Callable[[], T]) -> T:
    """The caller only waits, so Ctrl-C reaches it during a long operation."""
    results: list[T] = []
    errors: list[BaseException] = []
    done = threading.Event()

    def attempt() -> None:
        try:
            _working[threading.get_ident()] = done
            results.append(work())
        except BaseException as error:
            errors.append(error)
        finally:
            _working.pop(threading.get_ident(), None)
            done.set()

    thread = threading.Thread(target=attempt, name="lineup-diagrams", daemon=True)
    try:
        _start(thread)
        done.wait()
    finally:
        if thread.ident and not done.is_set():
            _stop(thread.ident)
    if errors:
        raise errors.pop()
    return results[0]


def _start(thread: threading.Thread) -> None:
    with _stack_size_lock:
        usual = threading.stack_size(_STACK_BYTES)
        try:
            thread.start()
        except RuntimeError:
            raise MemoryError from None
        finally:
            threading.stack_size(usual)


def _stop(ident: int) -> None:
    """Raises SystemExit in the thread when its present operation returns."""
    import ctypes

    if done := _working.get(ident):
        ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(ident), ctypes.py_object(SystemExit))
        done.wait(_SECONDS_TO_STOP)


@atexit.register
def _stop_all() -> None:
    """A thread that is still inside OxiDD when the interpreter ends would crash it."""
    for ident in list(_working):
        _stop(ident)
