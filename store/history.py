"""Browse the runs and keep them tidy."""

from __future__ import annotations

import datetime
from collections.abc import Iterable

from solver.errors import InputError
from solver.text import Text
from store.db.connection import AMONG, Connection
from store.db.database import reading, writing
from store.db.guard import check_allowed
from store.jobs.folder import Job
from store.jobs.found_remedies import remedy_search
from store.jobs.recovery import close_abandoned, record_started, recover, unknown_runs
from store.runs.run import RunSummary
from store.runs.saving import remove_runs, select

OneOrSeveral = str | Iterable[str] | None


def list_runs(
    *,
    ids: Iterable[str] | None = None,
    centre: OneOrSeveral = None,
    method: OneOrSeveral = None,
    status: OneOrSeveral = None,
    state: OneOrSeveral = None,
    study: OneOrSeveral = None,
    in_study: bool | None = None,
    parent: OneOrSeveral = None,
    since: datetime.date | None = None,
    until: datetime.date | None = None,
    shift_since: datetime.date | None = None,
    shift_until: datetime.date | None = None,
    search: str | None = None,
    archived: bool | None = False,
    limit: int | None = None,
) -> list[RunSummary]:
    """List runs, newest first. None leaves a filter out, and some take several values.

    `since` and `until` are the local days on which runs were made, both included. `search` looks
    in the id, name, notes, author, centre and shift, and in the names of the shift's people.
    """
    choices = {"id": ids, "centre": centre, "method": method, "status": status}
    choices |= {"state": state, "study": study, "parent": parent}
    words = "concat_ws(' ', id, name, notes, author, centre, shift, people)"
    tests: dict[str, object] = {
        **{f"{column} {AMONG}": _several(chosen) for column, chosen in choices.items()},
        "created >= ?": since and _local(since, datetime.time.min),
        "created <= ?": until and _local(until, datetime.time.max),
        "shift_date >= ?": shift_since,
        "shift_date <= ?": shift_until,
        f"contains(strip_accents(lower({words})), strip_accents(lower(?)))": search,
        "(study IS NOT NULL) = ?": in_study,
        "archived = ?": archived,
    }
    used = {test: value for test, value in tests.items() if value is not None}
    unsaved = recover()
    record_started()
    while True:
        with reading() as db:
            runs = select(db, " AND ".join(used) or "true", *used.values(), limit=limit)
        if not close_abandoned(runs):
            return [unsaved.get(run.id, run) for run in runs]


def run_centres() -> list[str]:
    """The centres that have runs."""
    record_started()
    with reading() as db:
        rows = db.run("SELECT DISTINCT centre FROM runs WHERE centre <> '' ORDER BY centre")
    return [centre for (centre,) in rows]


def annotate(id: str, *, name: str | None = None, notes: str | None = None) -> None:
    check_allowed()
    record_started()
    with writing() as db:
        _existing(db, [id])
        query = "UPDATE runs SET name = coalesce(?, name), notes = coalesce(?, notes) WHERE id = ?"
        db.run(query, name, notes, id)


def set_archived(ids: Iterable[str], archived: bool) -> None:
    """Hide runs from the usual lists, or show them there again."""
    check_allowed()
    ids = list(ids)
    record_started()
    with writing() as db:
        _existing(db, ids)
        db.run(f"UPDATE runs SET archived = ? WHERE id {AMONG}", archived, ids)


def delete_runs(ids: Iterable[str]) -> None:
    """Delete runs. If any is unknown, under way or has been in force, none is deleted."""
    check_allowed()
    ids = list(ids)
    recover()
    record_started()
    with writing() as db:
        if busy := [run.id for run in _existing(db, ids) if _busy(run)]:
            raise InputError(
                *(
                    Text(
                        f"Run {id} is still under way. Stop it before deleting it.",
                        f"El cálculo {id} sigue en curso. Deténgalo antes de eliminarlo.",
                    )
                    for id in busy
                )
            )
        remove_runs(db, ids)


def _busy(run: RunSummary) -> bool:
    return bool(run.active and Job.find(run.id)) or remedy_search(run.id).alive


def _existing(db: Connection, ids: list[str]) -> list[RunSummary]:
    runs = select(db, f"id {AMONG}", ids)
    if missing := set(ids) - {run.id for run in runs}:
        raise unknown_runs(sorted(missing))
    return runs


def _several(chosen: OneOrSeveral) -> list[str] | None:
    if chosen is None:
        return None
    return [chosen] if isinstance(chosen, str) else list(chosen)


def _local(day: datetime.date, time: datetime.time) -> datetime.datetime:
    return datetime.datetime.combine(day, time).astimezone()
