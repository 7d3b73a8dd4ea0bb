"""The process that coordinates a study, as others see it: start, follow and stop it."""

from __future__ import annotations

import json
import shutil
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import asdict, dataclass
from typing import Literal

from solver.errors import InputError
from solver.text import Text, join
from store.database import explained, home
from store.jobs.process import Busy, Process
from store.study_records import delete_study, load_study

UNDER_WAY = Text(
    "This study is already under way. Wait for it, or stop it on the Studies page.",
    "Este estudio ya está en curso. Espere a que acabe o deténgalo en la página Estudios.",
)


@dataclass(frozen=True)
class StudyProgress:
    phase: Literal["starting", "waiting", "compiling", "solving", "stopping"]
    done: int = 0
    total: int = 0
    seconds_left: float | None = None  # None until there is something to go by

    @property
    def text(self) -> Text:
        count = Text(
            f"{self.done} of {self.total} runs", f"{self.done} de {self.total} ejecuciones"
        )
        parts = [count if self.total else None, _PHASES.get(self.phase) or self._time_left()]
        return join(filter(None, parts), " · ")

    def _time_left(self) -> Text | None:
        if self.seconds_left is None or self.done == self.total:
            return None
        left = duration(self.seconds_left)
        return Text(f"about {left} left", f"tiempo restante: {left}")


def duration(seconds: float) -> str:
    """The same in both languages."""
    if seconds < 100:
        return f"{max(1, round(seconds))} s"
    hours, minutes = divmod(round(seconds / 60), 60)
    return f"{hours} h {minutes} min" if hours else f"{minutes} min"


_PHASES = {
    "starting": Text("Starting", "Arrancando"),
    "waiting": Text("Waiting for Dask workers", "Esperando a los procesos de Dask"),
    "compiling": Text(
        "Loading the solver (the first time, compiling it takes up to a minute)",
        "Cargando el motor de cálculo (la primera vez, compilarlo tarda hasta un minuto)",
    ),
    "stopping": Text("Stopping", "Deteniendo"),
}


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
            stack.callback(self._forget, "stop", "progress.json")
            try:
                yield
            except InputError as error:
                self._write("failure.json", asdict(join(note.text for note in error.notes)))
                raise

    def forget_last_time(self) -> None:
        """A coordinator that was killed leaves these behind."""
        if not self.alive:
            self._forget("stop", "progress.json")

    def report(self, progress: StudyProgress) -> None:
        self._write("progress.json", asdict(progress))

    def progress(self) -> StudyProgress:
        with suppress(OSError, ValueError):
            return StudyProgress(**json.loads((self.folder / "progress.json").read_bytes()))
        return StudyProgress("starting")

    def failure(self) -> Text | None:
        with suppress(OSError, ValueError):
            return Text(**json.loads((self.folder / "failure.json").read_bytes()))
        return None

    def _write(self, name: str, value: object) -> None:
        with suppress(OSError):  # it is only news
            draft = self.folder / "draft"
            draft.write_text(json.dumps(value))
            draft.replace(self.folder / name)

    def _forget(self, *names: str) -> None:
        for name in names:
            with suppress(OSError):
                (self.folder / name).unlink()


def start_study(id: str) -> None:
    """Start or resume a study in a process of its own, and return at once."""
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
    with explained(home()):
        StudyProcess.of(load_study(id).id).ask_to_stop()


def remove_study(id: str) -> None:
    """For good, with its runs."""
    process = StudyProcess.of(load_study(id).id)
    process.require_idle()
    delete_study(id)
    shutil.rmtree(process.folder, ignore_errors=True)
