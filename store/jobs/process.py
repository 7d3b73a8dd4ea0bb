"""Work in a process that outlives whoever started it.

The process holds a lock file while it lives. The system frees the lock however the process ends,
so a free lock on unfinished work means that it died.
"""

from __future__ import annotations

import json
import os
import subprocess
import sys
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from store.db import codec
from store.db.location import home

STARTING_SECONDS = 60  # how long a new process may take to reach its lock
LOG = "log.txt"
PROGRESS = "progress.jsonl"
MOST_REPORTS = 2000


class Busy(Exception):
    """Another process is already doing this work."""


@dataclass(frozen=True)
class Process:
    folder: Path

    def expect(self) -> None:
        """Count as alive from now on, although nothing holds the lock yet."""
        self.folder.mkdir(parents=True, exist_ok=True)
        (self.folder / "starting").touch()

    def launch(self, module: str, *arguments: str) -> None:
        """Run `python -m module`, which should enter `held` at once."""
        self.expect()
        (self.folder / "stop").unlink(missing_ok=True)
        with (self.folder / LOG).open("ab") as log:
            self.follow(detached(module, arguments, subprocess.DEVNULL, log.fileno()))

    def follow(self, child: subprocess.Popen[bytes]) -> None:
        """Notice at once if the process dies before it reaches the lock."""
        threading.Thread(target=self._reap, args=[child], daemon=True).start()

    def _reap(self, child: subprocess.Popen[bytes]) -> None:
        child.wait()
        self.started()

    def started(self) -> None:
        """Undo `expect`, so that only the lock tells whether the process lives."""
        with suppress(OSError):
            (self.folder / "starting").unlink()

    @contextmanager
    def held(self) -> Iterator[None]:
        self.folder.mkdir(parents=True, exist_ok=True)
        try:
            # Not at once or never: `alive` takes the lock for a moment to test it.
            lock = FileLock(self.folder / "lock").acquire(timeout=2, poll_interval=0.01)
        except Timeout:
            raise Busy from None
        with lock:
            self.started()
            yield

    @property
    def alive(self) -> bool:
        with suppress(OSError):
            if time.time() - (self.folder / "starting").stat().st_mtime < STARTING_SECONDS:
                return True
        if not self.folder.is_dir():
            return False
        try:
            with FileLock(self.folder / "lock", timeout=0):
                return False
        except OSError as error:
            return isinstance(error, Timeout)

    def ask_to_stop(self) -> None:
        with suppress(FileNotFoundError):  # it has just ended
            (self.folder / "stop").touch()

    @property
    def stopping(self) -> bool:
        return (self.folder / "stop").exists()

    def add_report(self, report: object) -> None:
        """Tell whoever watches how far it has come."""
        # It is only news: a full disk must not end the work.
        with suppress(OSError), (self.folder / PROGRESS).open("ab") as file:
            file.write(codec.encode(report) + b"\n")

    def reports(self) -> list[Any]:
        """The reports so far, as JSON values; those of long work are thinned out."""
        try:
            lines = (self.folder / PROGRESS).read_bytes().splitlines()
        except OSError:
            return []
        reports = []
        for line in lines[: -2 : 1 + len(lines) // MOST_REPORTS] + lines[-2:]:
            with suppress(ValueError):  # a line that is half written
                reports.append(json.loads(line))
        return reports


def detached(
    module: str, arguments: Sequence[str], stdin: int, output: int
) -> subprocess.Popen[bytes]:
    """Start `python -m module` with this data folder, so that it outlives this process."""
    return subprocess.Popen(
        # -P keeps a `store` or `data` in the current folder from shadowing ours.
        [sys.executable, "-P", "-m", module, *arguments],
        stdin=stdin,
        stdout=output,
        stderr=output,
        env=os.environ | {"ESTADILLO_HOME": str(home())},
        # Each system ignores the other's way to escape the parent's Ctrl+C and terminal.
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0)
        | getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
    )


def write_whole(path: Path, content: bytes) -> None:
    """Replace a file, so that a reader finds the old content or the new and never a part."""
    draft = path.with_suffix(".new")
    draft.write_bytes(content)
    draft.replace(path)
