"""A database made anew from another's rows.

A copy of the file would carry a damaged index, which no scan notices, and what was deleted.
"""

from __future__ import annotations

import zlib
from pathlib import Path

from store.db.connection import Connection, connect
from store.db.database import version_of
from store.db.keys import digest
from store.db.schema import migrate
from store.runs.parts import DOCUMENTS
from store.runs.saving import select

CONTENTS_AT_ONCE = 500


class Incomplete(Exception):
    """The rows could be read, but do not make a whole history."""


def rebuild(source: Path, target: Path, original: Path) -> int:
    """Write a new `target` in the latest schema, try it, and return its number of runs.

    `source` is a copy that nothing else uses. Messages call it by the `original`'s name.
    """
    with connect(target, beside=source) as db:
        version = version_of(db, original, "beside.schema_version")
        if version < 1:
            raise Incomplete("it has no version")
        migrate(db, 0, version)
        tables = "SELECT table_name FROM duckdb_tables() WHERE database_name = current_database()"
        for (table,) in db.run(f"{tables} AND table_name <> 'schema_version'"):
            db.run(f"INSERT INTO {table} SELECT * FROM beside.{table}")
        migrate(db, version)
        db.run("CHECKPOINT")
    with connect(target) as db:
        try:
            _check_parts(db)
            db.run("UPDATE schema_version SET version = version")
            return len(select(db, "true"))
        except (zlib.error, ValueError, LookupError, TypeError) as error:
            raise Incomplete("a part of it cannot be read") from error


def _check_parts(db: Connection) -> None:
    lacking = [
        "attachments WHERE digest NOT IN (SELECT digest FROM contents)",
        "in_force WHERE run NOT IN (SELECT id FROM runs)",
        *(
            f"runs WHERE id NOT IN (SELECT owner FROM attachments WHERE role = '{role}')"
            for role in DOCUMENTS
        ),
    ]
    if any(db.run(f"SELECT 1 FROM {rows} LIMIT 1") for rows in lacking):
        raise Incomplete("a part of it is missing")
    batch = "SELECT * FROM contents WHERE rowid >= ? AND rowid < ?"
    for first in range(0, db.run("SELECT count(*) FROM contents")[0][0], CONTENTS_AT_ONCE):
        rows = db.run(batch, first, first + CONTENTS_AT_ONCE)
        if any(digest(zlib.decompress(compressed)) != key for key, compressed in rows):
            raise Incomplete("a part of it has been altered")
