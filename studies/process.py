"""The process that coordinates a study, as others see it: start, follow and stop it."""

from __future__ import annotations

import shutil
from dataclasses import dataclass, replace
from typing import Literal

from solver.formats import rough_duration
from solver.present.captions import PHASE_NAMES
from solver.text import Text, join
from store import (
    StudyProcess,
    check_allowed,
    delete_study,
    load_study,
)


@dataclass(frozen=True)
class StudyProgress:
    phase: Literal["starting", "waiting", "loading", "solving", "stopping"]
    done: int = 0
    total: int = 0
    seconds_left: float | None = None  # None until there is something to go by

    @property
    def text(self) -> Text:
        count = Text(f"{self.done} of {self.total} runs", f"{self.done} de {self.total} cálculos")
        parts = [count if self.total else None, PHASE_NAMES.get(self.phase) or self._time_left()]
        return join(filter(None, parts), " · ")

    def _time_left(self) -> Text | None:
        if self.seconds_left is None or self.done == self.total:
            return None
        left = rough_duration(self.seconds_left)
        return Text(f"about {left} left", f"tiempo restante: {left}")


def start_study(id: str) -> None:
    """Start or resume a study in a process of its own, and return at once."""
    check_allowed()
    StudyProcess.of(load_study(id).id).start("studies.detached")


def watch_study(id: str) -> StudyProgress | None:
    """The progress of a study, or None unless it is under way. It opens no database."""
    process = StudyProcess.of(id)
    if not process.alive:
        return None
    reports = process.reports()
    progress = StudyProgress(**reports[-1]) if reports else StudyProgress("starting")
    return replace(progress, phase="stopping", seconds_left=None) if process.stopping else progress


def stop_study(id: str) -> None:
    """Ask a study to stop. Runs under way are dropped, and made again on resuming."""
    check_allowed()
    StudyProcess.of(load_study(id).id).stop()


def remove_study(id: str) -> None:
    """Delete a study, its runs and its folder."""
    process = StudyProcess.of(load_study(id).id)
    process.require_idle()
    delete_study(id)
    shutil.rmtree(process.folder, ignore_errors=True)
