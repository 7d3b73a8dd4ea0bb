"""The process of one piece of work.

python -m store.jobs.worker JOB_FOLDER
python -m store.jobs.worker REMEDIES_FOLDER AUTHOR
python -m store.jobs.worker         loads the solver, and waits for those arguments as JSON
"""

from __future__ import annotations

import json
import os
import sys
import threading
from contextlib import suppress
from pathlib import Path

from data import demos
from solver import Progress, Settings, solve
from solver.bundle import read_bundle
from store.jobs.folder import Job
from store.jobs.process import LOG, Process
from store.jobs.remedy_search import remedy_stored
from store.jobs.running import work


class Rehearsal(threading.Thread):
    """A moment's search of a demo, which loads or compiles all that a real one needs."""

    compiling: Progress | None = None

    def run(self) -> None:
        problem = read_bundle(demos()[0].files).problem
        solve(problem, Settings(iterations=1, workers=1), self._note)

    def _note(self, progress: Progress) -> None:
        if progress.point.phase == "compiling":
            self.compiling = progress

    def wait(self, process: Process) -> None:
        while self.is_alive() and not process.stopping:
            if self.compiling and isinstance(process, Job) and not process.reports():
                process.report(self.compiling)
            self.join(0.1)


def main(arguments: list[str]) -> None:
    rehearsal = Rehearsal(daemon=True)
    if not arguments:
        rehearsal.start()
        if not (line := sys.stdin.buffer.readline()):  # whoever kept it waiting has ended
            return
        arguments = json.loads(line)
        with suppress(OSError), Path(arguments[0], LOG).open("ab") as log:
            os.dup2(log.fileno(), sys.stderr.fileno())
    folder, *author = arguments
    if author:
        remedy_stored(Path(folder).name, author[0], rehearsal.wait)
    else:
        work(Job(Path(folder)), rehearsal.wait)


if __name__ == "__main__":
    main(sys.argv[1:])
    os._exit(0)  # everything is saved, and a compilation must not hold it up
