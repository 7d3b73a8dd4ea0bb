"""The search for a run's remedies, each of which is saved as soon as it is found."""

from __future__ import annotations

import shutil
import traceback
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace

from solver import InputError
from solver.cancelling import Cancelled, never_cancelled
from solver.text import Text, join
from store.db.database import StorageError, explained, writing
from store.db.guard import check_allowed
from store.db.keys import digest
from store.jobs.folder import Job
from store.jobs.found_remedies import Remedies, in_order, remedies_of, remedy_search
from store.jobs.process import Busy, Process
from store.jobs.recovery import load_run, settle
from store.jobs.standby import start_worker
from store.runs.run import Run, new_run


def start_remedies(run_id: str, author: str = "") -> None:
    """Look for a stored run's remedies in a worker process; follow it with `remedies_of`.

    Nothing happens if that is under way, or has been done. `author` is that of the remedies.
    """
    check_allowed()
    run = load_run(run_id)
    if run.active or run.status == "legal":
        raise InputError(
            Text(
                f"Remedies are for a run that has ended without a legal roster, unlike {run_id}.",
                "Las soluciones son para un cálculo que haya acabado sin un estadillo legal, "
                f"y {run_id} no lo es.",
            )
        )
    known = remedies_of(run_id)
    if not (known.searching or known.complete):
        with explained(remedy_search(run_id).folder):
            start_worker(remedy_search(run_id), author)


def remedy_stored(run_id: str, author: str, get_ready: Callable[[Process], None]) -> None:
    """Find and save a stored run's remedies. This is all that a remedies worker does."""
    with suppress(Busy), searching(run_id):
        get_ready(remedy_search(run_id))
        save_remedies(replace(load_run(run_id), author=author))


def solve_remedies(run: Run, on_found: Callable[[Run], None], cancelled: Cancelled) -> Remedies:
    """Look for a run's remedies in this process, and give each to `on_found` once it is saved."""
    check_allowed()
    found: list[Run] = []

    def keep(remedy: Run) -> None:
        found.append(remedy)
        on_found(remedy)

    with searching(run.id):
        failure = save_remedies(run, keep, cancelled)
    return Remedies(in_order(found), False, not (failure or cancelled()), failure)


@contextmanager
def searching(run_id: str) -> Iterator[None]:
    """Hold the search's lock, so that `remedies_of` says that more may come."""
    process = remedy_search(run_id)
    with ExitStack() as stack:
        with suppress(OSError):  # nothing can be written, but the remedies are still wanted
            stack.enter_context(process.held())
        stack.callback(shutil.rmtree, process.folder, ignore_errors=True)
        yield


def save_remedies(
    run: Run,
    on_found: Callable[[Run], None] = lambda _: None,
    cancelled: Cancelled = never_cancelled,
) -> Text | None:
    """Search in this process, inside `searching`. Returns the fault that ended it, if any."""

    def cancelled_or_stopped() -> bool:
        return remedy_search(run.id).stopping or cancelled()

    failure = None
    try:
        for remedy in _remedies(run, cancelled_or_stopped):
            on_found(_kept(remedy))
    except InputError as error:
        failure = join(note.text for note in error.notes)
    except Exception as error:
        cause = traceback.format_exception_only(error)[-1].strip()
        failure = Text(
            f"The search for remedies failed through a fault in Estadillo ({cause}).",
            f"La búsqueda de soluciones falló por un error de Estadillo ({cause}).",
        )
    if failure or not cancelled_or_stopped():
        with suppress(StorageError), writing() as db:
            db.run("INSERT OR REPLACE INTO remedy_searches VALUES (?, ?)", run.id, failure)
    return failure


def _remedies(run: Run, cancelled: Cancelled) -> Iterator[Run]:
    from solver.remedies import find_remedies

    counts: Counter[str] = Counter()
    for remedy in find_remedies(run.bundle, run.settings, cancelled, run.roster):
        counts[remedy.kind] += 1
        # A search that is stopped and begun again adds none of them twice.
        id = digest(f"{run.id} {remedy.kind} {counts[remedy.kind]}".encode())[:12]
        child = new_run(remedy.bundle, remedy.settings, id=id, author=run.author, parent=run.id)
        child = replace(child, name=run.name, remedy=remedy.kind, remedy_message=remedy.message)
        yield child.ended(remedy.result, "finished")


def _kept(run: Run) -> Run:
    if (settled := settle(run, None)).unsaved:
        with suppress(OSError):  # as a dead job, it is saved once the history can be written
            job = Job.create(run)
            job.keep_outcome(run)
            job.started()
    return settled
