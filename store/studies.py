"""The record of a study. Its runs are ordinary runs that carry its id."""

from __future__ import annotations

import datetime
import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from solver.bundle import InputFile
from solver.errors import InputError
from solver.text import Text
from store.db import codec
from store.db.attachments import attach, attached, detach, sweep
from store.db.database import reading, writing
from store.db.guard import check_allowed
from store.runs.run import now
from store.runs.saving import remove_runs


@dataclass(frozen=True)
class Study:
    id: str
    name: str
    manifest: Mapping[str, Any]  # anything that JSON can hold
    failures: Mapping[str, Text] = field(default_factory=dict)  # the reason, by shift
    author: str = ""
    created: datetime.datetime = field(default_factory=now)


def save_study(study: Study, files: Sequence[InputFile] | None = None) -> None:
    """Add or replace a study. Files, if given, replace those kept with it."""
    check_allowed()
    manifest, failures = (codec.encode(part).decode() for part in (study.manifest, study.failures))
    row = (study.id, study.name, manifest, failures, study.author, study.created)
    with writing() as db:
        db.run("INSERT OR REPLACE INTO studies VALUES (?, ?, ?, ?, ?, ?)", *row)
        if files is not None:
            detach(db, "study", [study.id])
            attach(db, "study", {study.id: {str(n): file for n, file in enumerate(files)}})
            sweep(db)


def list_studies() -> list[Study]:
    """List the studies, newest first."""
    with reading() as db:
        return [_study(*row) for row in db.run("SELECT * FROM studies ORDER BY created DESC")]


def load_study(id: str) -> Study:
    with reading() as db:
        rows = db.run("SELECT * FROM studies WHERE id = ?", id)
    if not rows:
        raise InputError(
            Text(
                f"There is no study {id} in the history. It may have been deleted.",
                f"No hay ningún estudio {id} en el historial. Puede que se haya eliminado.",
            )
        )
    return _study(*rows[0])


def study_files(id: str) -> list[InputFile]:
    with reading() as db:
        return list(attached(db, "study", id).values())


def delete_study(id: str) -> None:
    """Delete a study and its runs. If one of them has been in force, nothing is deleted."""
    check_allowed()
    with writing() as db:
        db.run("DELETE FROM studies WHERE id = ?", id)
        detach(db, "study", [id])
        remove_runs(db, [run for (run,) in db.run("SELECT id FROM runs WHERE study = ?", id)])


def _study(
    id: str, name: str, manifest: str, failures: str, author: str, created: datetime.datetime
) -> Study:
    reasons = {shift: Text(**reason) for shift, reason in json.loads(failures).items()}
    return Study(id, name, json.loads(manifest), reasons, author, created)
