"""Runs into the database, and out of it again."""

from __future__ import annotations

import json
import time
from collections.abc import Iterable
from dataclasses import replace
from typing import Any, Self

from solver.errors import InputError
from solver.text import Text
from store.db import codec
from store.db.attachments import attach, attached, detach, sweep
from store.db.connection import AMONG, Connection
from store.db.database import reading, writing
from store.db.earlier_proofs import qualified
from store.db.guard import check_allowed
from store.db.read_cache import recalled
from store.runs.parts import SUMMARY_FIELDS, assemble, parts_of, summary_of
from store.runs.run import Run, RunSummary

COLUMNS = ", ".join(f'"{name}"' for name in SUMMARY_FIELDS)
LABELS = ("name", "notes", "archived")  # all that may change in a run that has ended


def save_runs(runs: Iterable[Run]) -> None:
    """Store runs in one transaction. A run that is already stored as ended stays as it is."""
    check_allowed()
    keep_runs(runs)


def keep_runs(runs: Iterable[Run]) -> None:
    """Store runs without asking the guard, for what no user does, such as a run's end."""
    by_id = {run.id: run for run in runs}
    if not by_id:
        return
    parts = {id: parts_of(run) for id, run in by_id.items()}
    with writing() as db:
        stored = {run.id: run for run in select(db, f"id {AMONG}", list(by_id))}
        # News that a run is queued may arrive after the news that it is running.
        unended = [id for id, run in stored.items() if run.active and by_id[id].state != "queued"]
        if unended:
            db.run(f"DELETE FROM runs WHERE id {AMONG}", unended)
            detach(db, "run", unended)
        ids = [id for id in by_id if id not in stored or id in unended]
        db.insert(f"runs ({COLUMNS}, people)", [_row(by_id[id], stored.get(id)) for id in ids])
        attach(db, "run", {id: parts[id] for id in ids})
        if unended:
            sweep(db)


class RunSaver:
    """Saves many short runs a batch at a time, since each connection costs as much as a run."""

    def __init__(self, seconds: float = 2.0, size: int = 100) -> None:
        self._seconds, self._size = seconds, size
        self._waiting: list[Run] = []
        self._saved_at = time.monotonic()

    def add(self, run: Run) -> None:
        self._waiting.append(run)
        if len(self._waiting) >= self._size or time.monotonic() >= self._saved_at + self._seconds:
            self.flush()

    def flush(self) -> None:
        save_runs(self._waiting)
        self._waiting, self._saved_at = [], time.monotonic()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.flush()


@recalled
def stored_run(id: str) -> Run | None:
    with reading() as db:
        return read_run(db, id)


def read_run(db: Connection, id: str) -> Run | None:
    found = select(db, "id = ?", id)
    run = assemble(summary_of(found[0]), attached(db, "run", id)) if found else None
    if run and run.result and "step_minutes" not in run.setting_names:
        return replace(
            run, result=qualified(run.result, run.problem, run.settings, run.lower_bound)
        )
    return run


def select(
    db: Connection, condition: str, *values: object, limit: int | None = None
) -> list[RunSummary]:
    """The summaries of the runs that meet an SQL condition, newest first."""
    query = f"SELECT {COLUMNS} FROM runs WHERE {condition} ORDER BY created DESC, id LIMIT ?"
    return [_summary(row) for row in db.run(query, *values, limit)]


def remove_runs(db: Connection, ids: list[str]) -> None:
    if worked := db.run(f"SELECT DISTINCT run FROM in_force WHERE run {AMONG} ORDER BY run", ids):
        raise InputError(
            *(
                Text(
                    f"Run {id} has been in force, so it cannot be deleted. Archive it instead.",
                    f"El estadillo {id} ha estado en vigor y no puede eliminarse. Archívelo.",
                )
                for (id,) in worked
            )
        )
    db.run(f"DELETE FROM runs WHERE id {AMONG}", ids)
    db.run(f"DELETE FROM remedy_searches WHERE run {AMONG}", ids)
    detach(db, "run", ids)
    sweep(db)


def _row(run: Run, stored: RunSummary | None) -> list[object]:
    # Someone may have named or archived the run while it ran.
    labels = {name: getattr(stored or run, name) for name in LABELS}
    people = "\n".join(person.name for person in run.problem.controllers)
    return [*(summary_of(run) | labels).values(), people]


def _summary(row: tuple[Any, ...]) -> RunSummary:
    values = dict(zip(SUMMARY_FIELDS, row, strict=True))
    for name in ("failure", "remedy_message"):
        values[name] = values[name] and codec.read_text(json.loads(values[name]))
    return RunSummary(**values)
