"""One connection to a DuckDB file, and the form in which values cross it."""

from __future__ import annotations

import datetime
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Any

from solver.text import Text
from store.db import codec
from store.db.location import reachable

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

ROWS_PER_INSERT = 200
AMONG = "IN (SELECT unnest(?::VARCHAR[]))"  # takes a list as one parameter


class Connection:
    def __init__(self, connection: DuckDBPyConnection) -> None:
        self._connection = connection

    def run(self, sql: str, *values: object) -> list[tuple[Any, ...]]:
        """Run a statement with its values as parameters, and return its rows."""
        rows = self._connection.execute(sql, [_stored(value) for value in values]).fetchall()
        return [tuple(map(_read, row)) for row in rows]

    def insert(self, table: str, rows: Sequence[Sequence[object]]) -> None:
        for first in range(0, len(rows), ROWS_PER_INSERT):
            batch = rows[first : first + ROWS_PER_INSERT]
            marks = ", ".join([f"({', '.join('?' * len(batch[0]))})"] * len(batch))
            self.run(f"INSERT INTO {table} VALUES {marks}", *(v for row in batch for v in row))


def _stored(value: object) -> object:
    if isinstance(value, str):  # a file name or an argument may hold bytes that are not text
        return value.encode(errors="replace").decode()
    if isinstance(value, list):
        return [_stored(item) for item in value]
    if isinstance(value, datetime.datetime):
        return value.astimezone(datetime.UTC).replace(tzinfo=None)
    return _stored(codec.encode(value).decode()) if isinstance(value, Text) else value


def _read(value: object) -> object:
    return value.replace(tzinfo=datetime.UTC) if isinstance(value, datetime.datetime) else value


@contextmanager
def connect(
    path: Path | None, *, read_only: bool = False, beside: Path | None = None
) -> Iterator[Connection]:
    """Open a database, in memory if `path` is None. It can read no other file but `beside`."""
    import duckdb

    config: dict[str, Any] = {
        "autoinstall_known_extensions": False,
        "autoload_known_extensions": False,
        "enable_external_access": beside is not None,
        "threads": 1,  # the processors are for searching
    }
    with (
        reachable(path, read_only=read_only) if path else nullcontext(":memory:") as place,
        duckdb.connect(place, read_only=read_only, config=config) as connection,
    ):
        if beside:
            quoted = str(beside).replace("'", "''")  # ATTACH takes no parameter
            connection.execute(f"ATTACH '{quoted}' AS beside (TYPE duckdb, READ_ONLY)")
            connection.execute("SET enable_external_access = false")
        yield Connection(connection)
