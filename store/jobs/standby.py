"""A worker that has loaded the solver before anyone asks for a run."""

from __future__ import annotations

import json
import subprocess
import threading
from contextlib import suppress
from pathlib import Path

from store.db.location import home
from store.jobs.process import Process, detached

WORKER = "store.jobs.worker"
# Loading its successor takes a processor, which a run's first roster needs more.
REPLACE_AFTER_SECONDS = 2.0


class Standby:
    """Keeps one worker waiting on a pipe. The worker ends when this process does."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._wanted = False
        self._waiting: tuple[Path, subprocess.Popen[bytes]] | None = None

    def keep(self) -> None:
        self._wanted = True
        self._replace()

    def dismiss(self) -> None:
        self._wanted = False
        if waiting := self._take():
            waiting[1].communicate()

    def hand(self, process: Process, arguments: list[str]) -> bool:
        """Give work to the waiting worker, and say whether it took it."""
        if not self._wanted:
            return False
        waiting = self._take()
        successor = threading.Timer(REPLACE_AFTER_SECONDS, self._replace)
        successor.daemon = True
        successor.start()
        if waiting is None:
            return False
        folder, child = waiting
        assert child.stdin is not None
        with suppress(OSError), child.stdin:  # it has died, and its pipe with it
            if folder == home():
                process.expect()
                child.stdin.write(json.dumps(arguments).encode() + b"\n")
                child.stdin.flush()
                process.follow(child)
                return True
        child.wait()
        return False

    def _take(self) -> tuple[Path, subprocess.Popen[bytes]] | None:
        with self._lock:
            waiting, self._waiting = self._waiting, None
        return waiting

    def _replace(self) -> None:
        with self._lock, suppress(OSError):  # without one, a run only starts later
            if self._wanted and self._waiting is None:
                self._waiting = home(), detached(WORKER, [], subprocess.PIPE, subprocess.DEVNULL)


STANDBY = Standby()


def keep_worker_ready() -> None:
    """Until this process ends, keep a worker waiting with the solver compiled and loaded."""
    STANDBY.keep()


def start_worker(process: Process, *arguments: str) -> None:
    """Give work to the waiting worker, or else to a new one."""
    (process.folder / "stop").unlink(missing_ok=True)
    if not STANDBY.hand(process, [str(process.folder), *arguments]):
        process.launch(WORKER, str(process.folder), *arguments)
