"""The folder of a run that is not yet safe in the history.

It holds all that is needed to finish or rescue the run, so a run goes ahead even when the
database cannot be written. Each file is replaced whole or only appended to.
"""

from __future__ import annotations

import json
import os
import shutil
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from solver import Progress, Roster
from solver.result import TracePoint
from store.db import codec
from store.db.keys import digest
from store.db.location import home
from store.jobs.process import STARTING_SECONDS, Process, write_whole
from store.runs.run import Run, State, is_id
from store.runs.zip_file import DAMAGE, pack, unpack


@dataclass(frozen=True)
class Job(Process):
    @classmethod
    def create(cls, run: Run) -> Job:
        """Make a run's folder in the data folder or, failing that, among the temporary files."""
        try:
            return cls(home() / "jobs" / run.id)._begin(run)
        except OSError:
            return cls(_spare_folder(create=True) / run.id)._begin(run)

    def _begin(self, run: Run) -> Job:
        try:
            self.expect()
            write_whole(self.folder / "request.zip", pack(run))
        except OSError:
            shutil.rmtree(self.folder, ignore_errors=True)
            raise
        return self

    @classmethod
    def all(cls) -> list[Job]:
        """List the jobs, oldest first."""
        found: dict[str, tuple[int, Job]] = {}
        for root in _roots():
            for request in root.glob("*/request.zip"):
                with suppress(OSError):  # it has just ended
                    job = cls(request.parent)
                    found.setdefault(job.id, (request.stat().st_mtime_ns, job))
        return [job for _, job in sorted(found.values(), key=lambda pair: (pair[0], pair[1].id))]

    @classmethod
    def find(cls, id: str) -> Job | None:
        folders = (root / id for root in _roots() if is_id(id))
        return next((cls(path) for path in folders if (path / "request.zip").exists()), None)

    @classmethod
    def sweep(cls) -> None:
        """Remove what is left of saved runs: on Windows a worker cannot delete its open files."""
        for folder in (home() / "jobs").glob("*"):
            with suppress(OSError):
                old = time.time() - folder.stat().st_mtime > STARTING_SECONDS
                if old and not any(folder.glob("*.zip")):
                    shutil.rmtree(folder)

    @property
    def id(self) -> str:
        return self.folder.name

    def request(self) -> Run:
        return unpack((self.folder / "request.zip").read_bytes())

    @property
    def running(self) -> bool:
        """Whether it has left the queue."""
        return (self.folder / "running").exists()

    def leave_queue(self, processors: int | None) -> None:
        with suppress(OSError):
            write_whole(self.folder / "running", codec.encode(processors))

    def under_way(self) -> Run:
        """The request, in the state that it has reached."""
        run = replace(self.request(), state="queued")
        with suppress(FileNotFoundError, ValueError):
            processors = json.loads((self.folder / "running").read_bytes() or b"null")
            return replace(run, state="running", cores=processors)
        return run

    def recorded(self, state: State | None = None) -> bool:
        """Whether the history holds the run in that state, or in any if none is given."""
        return any(self.folder.glob(f"recorded-{state or '*'}"))

    def note_recorded(self, state: State) -> None:
        with suppress(OSError):
            (self.folder / f"recorded-{state}").touch()

    def report(self, progress: Progress) -> None:
        if progress.roster is not None:
            with suppress(OSError):  # a full disk must not end the search
                self._write("best.json", codec.encode(progress.roster))
        self.add_report([progress.done, progress.point])

    def progress(self) -> list[Progress]:
        found = []
        for report in self.reports():
            with suppress(ValueError, TypeError):  # garbled by a power cut
                done, point = report
                found.append(Progress(TracePoint(**point), done))
        return found

    def best_roster(self) -> Roster | None:
        try:
            return codec.read_roster(json.loads(self._read("best.json")))
        except (ValueError, TypeError):
            return None

    def keep_outcome(self, run: Run) -> None:
        with suppress(OSError):  # the best roster is still there
            self._write("outcome.zip", pack(run))

    def outcome(self) -> Run | None:
        """The run as it ended, if it did."""
        try:
            return unpack(self._read("outcome.zip"))
        except DAMAGE:
            return None

    def set_aside(self) -> None:
        """Stop treating the folder as a job, but keep its files."""
        with suppress(OSError):
            (self.folder / "request.zip").replace(self.folder / "unreadable.zip")

    def remove(self) -> None:
        for root in _roots():
            with suppress(OSError):  # first, so that half a folder is never taken for a job
                (root / self.id / "request.zip").unlink()
            shutil.rmtree(root / self.id, ignore_errors=True)

    def _write(self, name: str, content: bytes) -> None:
        try:
            write_whole(self.folder / name, content)
        except OSError:
            folder = _spare_folder(create=True) / self.id
            folder.mkdir(exist_ok=True)
            write_whole(folder / name, content)

    def _read(self, name: str) -> bytes:
        """The latest copy, wherever it could be written. Empty if there is none."""
        copies = [(0, b"")]
        for root in _roots():
            with suppress(OSError):
                path = root / self.id / name
                copies.append((path.stat().st_mtime_ns, path.read_bytes()))
        return max(copies)[1]


def _roots() -> list[Path]:
    roots = [home() / "jobs"]
    with suppress(OSError):
        roots.append(_spare_folder(create=False))
    return roots


def _spare_folder(*, create: bool) -> Path:
    folder = Path(tempfile.gettempdir()) / f"estadillo-{digest(os.fsencode(home()))[:16]}"
    if create:
        folder.mkdir(mode=0o700, exist_ok=True)
    # Temporary files may be shared with other users, whose runs must not enter this history.
    owner = folder.lstat().st_uid
    if hasattr(os, "getuid") and owner != os.getuid():
        raise PermissionError(f"{folder} belongs to another user")
    return folder
