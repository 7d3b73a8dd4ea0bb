"""The folder and the lock of the process that coordinates a study."""

from __future__ import annotations

import json
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress

from solver.errors import InputError
from solver.text import Text, join
from store.db import codec
from store.db.database import explained
from store.db.location import home
from store.jobs.process import PROGRESS, Busy, Process, write_whole

UNDER_WAY = Text(
    "This study is already under way. Wait for it, or stop it on the Studies page.",
    "Este estudio ya está en curso. Espere a que acabe o deténgalo en la página Estudios.",
)


class StudyProcess(Process):
    @classmethod
    def of(cls, id: str) -> StudyProcess:
        return cls(home() / "studies" / id)

    def require_idle(self) -> None:
        if self.alive:
            raise InputError(UNDER_WAY)

    @contextmanager
    def coordinating(self) -> Iterator[None]:
        """Hold the study's lock. If bad input ends the work, `failure` keeps the reason."""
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

    def clear_leftovers(self) -> None:
        """Delete the stop request and the progress that a killed coordinator left."""
        if not self.alive:
            self._forget("stop", PROGRESS)

    def start(self, module: str) -> None:
        """Run `python -m module ID`, unless the study is already under way."""
        self.require_idle()
        with explained(self.folder):
            self.clear_leftovers()
            self.launch(module, self.folder.name)

    def stop(self) -> None:
        with explained(home()):
            self.ask_to_stop()

    def failure(self) -> Text | None:
        with suppress(OSError, ValueError):
            return Text(**json.loads((self.folder / "failure.json").read_bytes()))
        return None

    def _forget(self, *names: str) -> None:
        for name in names:
            with suppress(OSError):
                (self.folder / name).unlink()
