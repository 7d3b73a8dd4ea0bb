"""Start, follow and stop runs."""

from __future__ import annotations

import time
import traceback
from collections.abc import Callable, Iterable
from contextlib import ExitStack
from dataclasses import dataclass, replace

import solver
from solver import Progress, Roster
from solver.cancelling import Cancelled, never_cancelled
from solver.present.captions import PHASE_NAMES
from solver.request import check_request
from solver.result import TracePoint
from solver.settings.search import processors
from solver.text import Text
from store.db.database import explained
from store.db.guard import check_allowed
from store.db.location import home
from store.jobs.folder import Job
from store.jobs.found_remedies import remedy_search
from store.jobs.process import Process
from store.jobs.queue import fair_share, runs_ahead
from store.jobs.recovery import rescued, settle
from store.jobs.remedy_search import save_remedies, searching
from store.jobs.standby import start_worker
from store.runs.run import Run, State, is_id, with_serving_step


@dataclass(frozen=True)
class Live:
    """A run that is under way."""

    state: State
    ahead: int  # runs that must end before it starts
    points: tuple[TracePoint, ...]
    done: float  # share of its limit
    roster: Roster | None  # the best so far, not yet judged
    stopping: bool

    @property
    def caption(self) -> Text:
        """What it is doing, in a few words."""
        if self.stopping:
            return PHASE_NAMES["stopping"]
        if self.points:
            return PHASE_NAMES[self.points[-1].phase]
        return PHASE_NAMES["queued" if self.ahead else "starting"]


def start_runs(runs: Iterable[Run]) -> None:
    """Give each run a worker process. Runs that start together share the processors evenly."""
    check_allowed()
    runs = list(runs)
    for run in runs:
        check_request(run.problem, run.settings, run.start_from)
    with explained(home()):
        jobs = [Job.create(with_serving_step(run)) for run in runs]
        for job in jobs:
            start_worker(job)


def watch(id: str) -> Live | None:
    """The progress of a run, or None once it has ended or died."""
    job = Job.find(id)
    if job is None or not job.alive:
        return None
    reports, running = job.progress(), job.running
    return Live(
        state="running" if running else "queued",
        ahead=0 if running else runs_ahead(job),
        points=tuple(report.point for report in reports),
        done=reports[-1].done if reports else 0.0,
        roster=job.best_roster(),
        stopping=job.stopping,
    )


def stop_run(id: str) -> None:
    """Ask a run to end with its best roster so far, or to look for no more remedies."""
    check_allowed()
    with explained(home()):
        if job := Job.find(id):
            job.ask_to_stop()
        if is_id(id) and remedy_search(id).alive:
            remedy_search(id).ask_to_stop()


def solve_run(
    run: Run,
    on_progress: Callable[[Progress], None] | None = None,
    cancelled: Cancelled = never_cancelled,
) -> Run:
    """Solve in this process, without queueing. If saving fails, `unsaved` says why."""
    check_allowed()
    check_request(run.problem, run.settings, run.start_from)
    run = with_serving_step(run)
    run = replace(run, state="running", cores=run.settings.workers or processors())
    try:
        job = Job.create(run)
    except OSError:  # nothing can be written anywhere, but the roster is still wanted
        return settle(_solved(run, on_progress, cancelled), None)
    with ExitStack() as holding:
        holding.enter_context(job.held())
        return _conclude(_search(job, run, on_progress, cancelled), job, holding, cancelled)


def work(job: Job, get_ready: Callable[[Process], None]) -> None:
    """Wait for the solver and for a turn, then search and save. This is a run's worker."""
    with ExitStack() as holding:
        holding.enter_context(job.held())
        run = job.request()
        get_ready(job)
        while runs_ahead(job) and not job.stopping:
            time.sleep(0.2)
        if job.stopping:
            settle(run.ended(None), job)
            return
        run = replace(run, state="running", cores=run.settings.workers or fair_share())
        _conclude(_search(job, run), job, holding)


def _conclude(
    run: Run, job: Job, holding: ExitStack, cancelled: Cancelled = never_cancelled
) -> Run:
    if not (run.wants_remedies and run.searched_in_vain):
        return settle(run, job)
    with searching(run.id):  # first, so that whoever sees the run end knows that more is to come
        run = settle(run, job)
        holding.close()
        save_remedies(run, cancelled=cancelled)
    return run


def _search(
    job: Job,
    run: Run,
    on_progress: Callable[[Progress], None] | None = None,
    cancelled: Cancelled = never_cancelled,
) -> Run:
    def report(progress: Progress) -> None:
        job.report(progress)
        if on_progress:
            on_progress(progress)

    job.leave_queue(run.cores)
    try:
        return _solved(run, report, lambda: job.stopping or cancelled())
    except Exception as error:
        cause = traceback.format_exception_only(error)[-1].strip()
        failure = Text(
            f"The search failed through a fault in Estadillo ({cause}).",
            f"La búsqueda falló por un error de Estadillo ({cause}).",
        )
        return replace(rescued(job, run, "failed"), failure=failure)


def _solved(run: Run, on_progress: Callable[[Progress], None] | None, cancelled: Cancelled) -> Run:
    settings = replace(run.settings, workers=run.cores)
    return run.ended(
        solver.solve(
            run.problem, settings, on_progress, start_from=run.start_from, cancelled=cancelled
        )
    )
