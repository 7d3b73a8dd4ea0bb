"""The process that coordinates a study, as others see it: start, follow and stop it."""

from __future__ import annotations

import json
import shutil
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from typing import Literal

from solver.errors import InputError
from solver.formats import rough_duration
from solver.text import Text, join
from store.db import codec
from store.db.database import explained
from store.db.guard import check_allowed
from store.db.location import home
from store.jobs.process import PROGRESS, Busy, Process, write_whole
from store.runs.captions import PHASE_NAMES
from store.studies import delete_study, load_study

UNDER_WAY = Text(
    "This study is already under way. Wait for it, or stop it on the Studies page.",
    "Este estudio ya está en curso. Espere a que acabe o deténgalo en la página Estudios.",
)


@dataclass(frozen=True)
class StudyProgress:
    phase: Literal["starting", "waiting", "loading", "solving", "stopping"]
    done: int = 0
    total: int = 0
    seconds_left: float | None = None  # None until there is something to go by

    @property
    def text(self) -> Text:
        count = Text(
            f"{self.done} of {self.total} runs", f"{self.done} de {self.total} ejecuciones"
        )
        parts = [count if self.total else None, PHASE_NAMES.get(self.phase) or self._time_left()]
        return join(filter(None, parts), " · ")

    def _time_left(self) -> Text | None:
        if self.seconds_left is None or self.done == self.total:
            return None
        left = rough_duration(self.seconds_left)
        return Text(f"about {left} left", f"tiempo restante: {left}")


@dataclass(frozen=True)
class StudyProcess(Process):
    @classmethod
    def of(cls, id: str) -> StudyProcess:
        return cls(home() / "studies" / id)

    def require_idle(self) -> None:
        if self.alive:
            raise InputError(UNDER_WAY)

    @contextmanager
    def coordinating(self) -> Iterator[None]:
        """One coordinator at a time. If bad input ends it, `failure` keeps the reason."""
        with ExitStack() as stack:
            try:
                with explained(self.folder):
                    stack.enter_context(self.held())
            except Busy:
                raise InputError(UNDER_WAY) from None
            self._forget("failure.json")
            stack.callback(self._forget, "stop", PROGRESS)
            try:
                yield
            except InputError as error:
                reason = join(note.text for note in error.notes)
                with suppress(OSError):
                    write_whole(self.folder / "failure.json", codec.encode(reason))
                raise

    def forget_last_time(self) -> None:
        """A coordinator that was killed leaves these behind."""
        if not self.alive:
            self._forget("stop", PROGRESS)

    def progress(self) -> StudyProgress:
        reports = self.reports()
        return StudyProgress(**reports[-1]) if reports else StudyProgress("starting")

    def failure(self) -> Text | None:
        with suppress(OSError, ValueError):
            return Text(**json.loads((self.folder / "failure.json").read_bytes()))
        return None

    def _forget(self, *names: str) -> None:
        for name in names:
            with suppress(OSError):
                (self.folder / name).unlink()


def start_study(id: str) -> None:
    """Start or resume a study in a process of its own, and return at once."""
    check_allowed()
    process = StudyProcess.of(load_study(id).id)
    process.require_idle()
    with explained(process.folder):
        process.forget_last_time()
        process.launch("studies.detached", id)


def watch_study(id: str) -> StudyProgress | None:
    """None unless the study is under way. It does not open the database."""
    process = StudyProcess.of(id)
    if not process.alive:
        return None
    progress = process.progress()
    return (
        StudyProgress("stopping", progress.done, progress.total) if process.stopping else progress
    )


def stop_study(id: str) -> None:
    """Runs that have ended are kept. Those under way are dropped, and made again on resuming."""
    check_allowed()
    with explained(home()):
        StudyProcess.of(load_study(id).id).ask_to_stop()


def remove_study(id: str) -> None:
    """For good, with its runs."""
    process = StudyProcess.of(load_study(id).id)
    process.require_idle()
    delete_study(id)
    shutil.rmtree(process.folder, ignore_errors=True)
