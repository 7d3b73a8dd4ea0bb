"""Workers on this computer."""

from __future__ import annotations

import multiprocessing
import multiprocessing.connection
import os
import signal
import threading
from collections.abc import Callable
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from typing import Any, TypeVar

T = TypeVar("T")


class LocalPool:
    """Has an executor for each worker, because one that loses a process fails all its tasks."""

    def __init__(self, processors: int) -> None:
        self._processors = processors
        self._context = multiprocessing.get_context("spawn")
        self._lifeline, self._held_end = self._context.Pipe(duplex=False)
        self._latest: dict[ProcessPoolExecutor, Future[Any]] = {}

    def processors(self) -> int:
        return self._processors

    def submit(self, function: Callable[..., T], *arguments: object) -> Future[T]:
        while True:
            idle = next((each for each, task in self._latest.items() if task.done()), None)
            worker = idle or ProcessPoolExecutor(1, self._context, _begin, (self._lifeline,))
            try:
                self._latest[worker] = future = worker.submit(function, *arguments)
                return future
            except BrokenProcessPool:
                del self._latest[worker]

    def close(self) -> None:
        for worker, task in self._latest.items():
            if task.done():
                worker.shutdown()
        self._held_end.close()
        for worker in self._latest:
            worker.shutdown()
        self._lifeline.close()


def _begin(lifeline: multiprocessing.connection.Connection) -> None:
    """Make a worker end when the pipe closes, as it also does if the coordinator is killed."""

    def end_with_it() -> None:
        multiprocessing.connection.wait([lifeline])
        os._exit(0)

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is the coordinator's to handle
    threading.Thread(target=end_with_it, daemon=True).start()
