"""Getting a run from its job folder into the history, whatever became of its process."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

from solver import InputError, Result
from solver.text import Text, join
from store.database import StorageError
from store.job import Job
from store.packing import DAMAGE
from store.run import Run, State
from store.saving import save_runs
from store.verdict import rejudged

NOT_SAVED = Text("This run is not saved yet.", "Esta ejecución aún no está guardada.")


def settle(run: Run, job: Job | None) -> Run:
    """Save a run that has ended. If that fails, its job keeps it for a later try."""
    if job:
        job.keep_outcome(run)
    try:
        save_runs([run])
    except StorageError as error:
        return replace(run, unsaved=join([NOT_SAVED, *(note.text for note in error.notes)]))
    if job:
        job.remove()
    return run


def recover() -> dict[str, Run]:
    """Save the runs of dead processes. Returns those that still cannot be saved, by id."""
    unsaved = {}
    for job in Job.all():
        if job.alive:
            continue
        try:
            run = _last_known(job)
        except OSError:  # another process has just recovered it
            continue
        except DAMAGE:  # by a power cut: the history's own record of the run is what remains
            job.remove()
            continue
        if (run := settle(run, job)).unsaved:
            unsaved[run.id] = run
    return unsaved


def _last_known(job: Job) -> Run:
    with suppress(*DAMAGE):
        if run := job.outcome():
            result = run.result and rejudged(run.result, run.problem, run.settings)
            return run.ended(result, run.state)
    return rescued(job, job.request(), "interrupted")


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
    try:
        return run.ended(rejudged(claimed, run.problem, run.settings), state)
    except InputError:  # the roster does not fit the shift
        return run.ended(None, state)
