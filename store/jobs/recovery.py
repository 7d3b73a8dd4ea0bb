"""Getting a run from its job folder into the history, whatever became of its process."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

from solver import InputError, Result
from solver.text import Text, join
from store.db.connection import AMONG
from store.db.database import StorageError, writing
from store.jobs.folder import Job
from store.runs.rejudge import rejudged
from store.runs.run import ACTIVE, Run, RunSummary, State
from store.runs.saving import keep_runs, stored_run
from store.runs.zip_file import DAMAGE

NOT_SAVED = Text("This run is not saved yet.", "Este estadillo aún no está guardado.")


def settle(run: Run, job: Job | None) -> Run:
    """Save a run that has ended. If that fails, its job keeps it for a later try."""
    if job:
        job.keep_outcome(run)
    try:
        keep_runs([run])
    except StorageError as error:
        return replace(run, unsaved=join([NOT_SAVED, *(note.text for note in error.notes)]))
    if job:
        job.remove()
    return run


def record_started() -> None:
    """Put the runs under way into the history. Readers do this, so that no search waits."""
    started = {}
    for job in Job.all():
        with suppress(OSError, *DAMAGE):  # it has just ended, or `recover` will see to it
            if not job.recorded("running" if job.running else "queued") and job.alive:
                started[job] = job.under_way()
    with suppress(StorageError):  # the user hears of it if the result cannot be saved either
        keep_runs(started.values())
        for job, run in started.items():
            job.note_recorded(run.state)


def recover() -> dict[str, Run]:
    """Save the runs of dead processes. Returns those that still cannot be saved, by id."""
    unsaved = {}
    for job in Job.all():
        if job.alive:
            continue
        try:
            request = job.request()
        except OSError:  # another process has just recovered it
            continue
        except DAMAGE:  # by a power cut: the history's own record of the run is what remains
            job.set_aside()
            continue
        if outcome := job.outcome():
            run = _judged(request, outcome.result, outcome.state)
            run = replace(run, cores=outcome.cores, failure=outcome.failure)
        else:
            run = rescued(job, request, "interrupted")
        if (run := settle(run, job)).unsaved:
            unsaved[run.id] = run
    Job.sweep()
    return unsaved


def rescued(job: Job, run: Run, state: State) -> Run:
    """The run with the last best roster that it reported."""
    trace = tuple(r.point for r in job.progress() if r.point.phase != "compiling")
    roster = job.best_roster()
    if roster is None:
        return run.ended(None, state)
    claimed = Result(
        status="not_found",
        roster=roster,
        violations=(),
        score=None,
        lower_bound=0,
        released=(),
        seconds=trace[-1].seconds if trace else 0.0,
        seconds_to_legal=next((p.seconds for p in trace if p.best_score is not None), None),
        iterations=trace[-1].iteration if trace else 0,
        stopped=True,
        trace=trace,
    )
    return _judged(run, claimed, state)


def _judged(run: Run, claimed: Result | None, state: State) -> Run:
    try:
        return run.ended(claimed and rejudged(claimed, run.problem, run.settings), state)
    except InputError:  # the roster does not fit the shift
        return run.ended(None, state)


def load_run(id: str) -> Run:
    """Load a whole run, even one that is under way or could not be saved."""
    if unsaved := recover().get(id):
        return unsaved
    # The job first: by the time that it has gone, the history has the run.
    request = None
    with suppress(OSError):
        if job := Job.find(id):
            request = job.under_way()
            if not job.recorded():
                return request
    try:
        run = stored_run(id)
    except StorageError:
        if request is None:
            raise
        run = None
    if run is None:
        if request is None:
            raise unknown_runs([id])
        return request
    return load_run(id) if close_abandoned([run]) else run


def close_abandoned(runs: Iterable[RunSummary]) -> bool:
    """Mark active runs that have no job as interrupted, and say whether there were any."""
    if ids := [run.id for run in runs if run.active and Job.find(run.id) is None]:
        with suppress(StorageError):
            with writing() as db:
                query = f"UPDATE runs SET state = 'interrupted' WHERE id {AMONG} AND state {AMONG}"
                db.run(query, ids, list(ACTIVE))
            return True
    return False


def unknown_runs(ids: list[str]) -> InputError:
    return InputError(
        *(
            Text(
                f"There is no run {id} in the history. It may have been deleted.",
                f"No hay ningún estadillo {id} en el historial. Puede que se haya eliminado.",
            )
            for id in ids
        )
    )
