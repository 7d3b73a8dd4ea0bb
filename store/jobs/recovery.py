"""Getting a run from its job folder into the history, whatever became of its process."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

from solver import InputError, Result
from solver.text import Text, join
from store.db.database import StorageError
from store.jobs.folder import Job
from store.runs.rejudge import rejudged
from store.runs.run import Run, State
from store.runs.saving import keep_runs
from store.runs.zip_file import DAMAGE

NOT_SAVED = Text("This run is not saved yet.", "Esta ejecución aún no está guardada.")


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
    """Put the runs under way into the history. It is left to whoever needs them there, so that
    no search waits for the database."""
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
