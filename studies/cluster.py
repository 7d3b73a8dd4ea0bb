"""Workers behind a Dask scheduler, which gives a lost worker's tasks to another."""

from __future__ import annotations

import sys
from collections.abc import Callable
from concurrent.futures import Future
from typing import Any, TypeVar

from solver.cancelling import Cancelled, never_cancelled
from solver.errors import InputError
from solver.text import Text

T = TypeVar("T")
CONNECT_SECONDS = 10


class ClusterPool:
    def __init__(self, address: str) -> None:
        try:
            import distributed
        except ImportError:
            raise InputError(
                Text(
                    '--scheduler needs Dask. In Estadillo\'s folder: pip install ".[cluster]"',
                    "--scheduler necesita Dask. En la carpeta de Estadillo: pip install "
                    '".[cluster]"',
                )
            ) from None
        self._address = address
        client: Any = distributed.Client
        try:
            # Checked first: a client that trips on its address hangs when it is thrown away.
            distributed.comm.addressing.get_address_host_port(address)
            self._client = client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError, RuntimeError) as error:
            raise self._unreachable(error) from None
        self._executor = self._client.get_executor(pure=False)

    def processors(self) -> int:
        """Count the workers' threads now, as workers come and go."""
        try:
            if self._client.status != "running":
                raise OSError("the connection was lost")
            return sum(self._client.nthreads().values())
        except (OSError, RuntimeError) as error:
            raise self._unreachable(error) from None

    def submit(self, function: Callable[..., T], *arguments: object) -> Future[T]:
        future: Future[T] = self._executor.submit(function, *arguments)
        return future

    def close(self) -> None:
        self._client.close(timeout=CONNECT_SECONDS)

    def _unreachable(self, error: Exception) -> InputError:
        cause = str(error).partition("\n")[0]
        return InputError(
            Text(
                f"No Dask scheduler answers at {self._address} ({cause}). Check the address, such "
                "as tcp://127.0.0.1:8786, and run the study again: it resumes.",
                f"Ningún planificador de Dask responde en {self._address} ({cause}). Compruebe la "
                "dirección, como tcp://127.0.0.1:8786, y repita el estudio: se reanuda.",
            )
        )


def task_cancelled() -> Cancelled:
    """Give a callback that says whether the current Dask task's study has stopped or died.

    Dask cannot end a thread: it only marks a task that nobody waits for as cancelled.
    """
    distributed: Any = sys.modules.get("distributed")
    try:
        worker = distributed.get_worker()
    except (AttributeError, ValueError):
        return never_cancelled
    task = worker.state.tasks[worker.get_current_task()]
    return lambda: bool(task.state == "cancelled")
