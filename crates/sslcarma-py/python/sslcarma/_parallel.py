"""Hands independent tasks to the caller's executor, which does all the scheduling."""

import operator
import os
import signal
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from types import FrameType
from typing import Any, Protocol, TypeVar

from ._result import Data

T = TypeVar("T")

MAX_REPLICATIONS = 1_000_000


class Executor(Protocol):
    """A `concurrent.futures` executor or a Dask client."""

    def submit(self, function: Callable[[], Any], /) -> Any: ...


def gather(executor: Executor, tasks: Iterable[Callable[[], list[T]]]) -> list[T]:
    """The tasks' results, joined in the tasks' order. An error or Ctrl-C cancels those that have not begun."""
    if hasattr(executor, "get_executor"):
        # Dask's own adapter fetches each result when it is ready, so a worker that is lost later takes none with it.
        executor = executor.get_executor(pure=False)
    if not hasattr(executor, "submit"):
        raise TypeError(f"executor must be a concurrent.futures executor or a Dask client, not {executor!r}")
    futures = []
    try:
        with _ctrl_c_deferred() as pressed:
            for task in tasks:
                futures.append(executor.submit(task))
                if pressed:
                    pressed.pop()()
        return [item for future in futures for item in future.result()]
    except BaseException:
        for future in futures:
            future.cancel()
        raise


@contextmanager
def _ctrl_c_deferred() -> Iterator[list[Callable[[], object]]]:
    """Queues the calls of the SIGINT handler. Raised inside `submit`, it can leave an executor's lock held for ever."""
    pressed: list[Callable[[], object]] = []
    handler, pid = signal.getsignal(signal.SIGINT), os.getpid()
    if not callable(handler) or threading.current_thread() is not threading.main_thread():
        yield pressed
        return

    def defer(number: int, frame: FrameType | None) -> None:
        if os.getpid() == pid:
            pressed.append(partial(handler, number, frame))
        else:  # a worker that `submit` forked
            handler(number, frame)

    signal.signal(signal.SIGINT, defer)
    try:
        yield pressed
    finally:
        signal.signal(signal.SIGINT, handler)
    if pressed:
        pressed.pop()()


def replicate(
    run: Callable[[tuple[int, int], int | None], list[Data]],
    replications: int,
    least: int,
    executor: Executor | None,
    chunk: int | None,
    threads: int | None,
) -> list[Data]:
    """Calls `run` on ranges of indices. A replication depends on its index alone, so any split gives the same."""
    if not least <= operator.index(replications) <= MAX_REPLICATIONS:
        raise ValueError(f"replications is {replications}; give {least} to {MAX_REPLICATIONS}")
    size = max(10, replications // 2000) if chunk is None else operator.index(chunk)
    if size < 1:
        raise ValueError(f"chunk is {chunk}; give at least 1 replication for each task")
    if executor is None:
        return run((0, replications), threads)
    ranges = ((start, min(start + size, replications)) for start in range(0, replications, size))
    return gather(executor, (partial(run, indices, task_threads(threads)) for indices in ranges))


def task_threads(threads: int | None) -> int:
    """The executor keeps the cores busy, so by default a task takes one."""
    return 1 if threads is None else threads
