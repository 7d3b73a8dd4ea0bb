"""Short connections to the history, one at a time.

DuckDB lets only one process hold a file, so every use takes a side lock, connects and closes.
"""

from __future__ import annotations

import atexit
import functools
import logging
import re
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from solver.errors import InputError
from solver.text import Text
from store.db.connection import Connection, connect
from store.db.location import (
    Stamp,
    copy_database,
    database_path,
    home,
    log_of,
    put_in_place,
    stamp_of,
)
from store.db.schema import MIGRATIONS, migrate

LOCK_SECONDS = 60
# How DuckDB says that another process has the file, on Unix and on Windows, or another connection.
HELD = re.compile(
    "Conflicting lock is held|File is already open|used by another process|different configuration"
)


class StorageError(InputError):
    """The history cannot be read or written."""


class NewerHistory(StorageError):
    """The database was written by a later release."""


class HistoryInUse(StorageError):
    """Another program holds the database. Nothing is wrong with it."""


@contextmanager
def reading() -> Iterator[Connection]:
    path = database_path()
    with explained(path), locked(needed=False):
        if not path.exists():
            with connect(None) as empty:
                migrate(empty, 0)
                yield empty
            return
        with connect(path, read_only=True) as db:
            if version_of(db, path) == len(MIGRATIONS):
                yield db
                return
        with connect(_up_to_date(path), read_only=True) as db:
            yield db


def _up_to_date(path: Path) -> Path:
    """Migrate an older database, or a copy of it if it cannot be written. Returns the path."""
    try:
        with explained(path), _transaction(path):
            return path
    except StorageError:
        return _migrated_copy(path, stamp_of(path))


@functools.lru_cache(maxsize=1)
def _migrated_copy(path: Path, stamp: Stamp | None) -> Path:
    copy = Path(tempfile.mkdtemp(prefix="estadillo-")) / path.name
    atexit.register(shutil.rmtree, copy.parent, ignore_errors=True)
    copy_database(path, copy)
    with connect(copy) as db:
        migrate(db, version_of(db, path))
    return copy


@contextmanager
def writing() -> Iterator[Connection]:
    """Open the history for one transaction, of which all is kept or none."""
    path = database_path()
    with explained(path), locked():
        if not path.exists():
            _create(path)
        elif log_of(path).exists():
            # Opening for writing would fold the log in, and a newer database must stay untouched.
            with connect(path, read_only=True) as db:
                version_of(db, path)
        with _transaction(path) as db:
            yield db


@contextmanager
def locked(*, needed: bool = True) -> Iterator[None]:
    with ExitStack() as stack:
        try:
            home().mkdir(parents=True, exist_ok=True)
            lock = FileLock(home() / "history.lock")
            stack.enter_context(lock.acquire(LOCK_SECONDS, poll_interval=0.01))
        except OSError as error:
            # On a read-only disk there is no lock to take, and no writer to wait for.
            if needed or isinstance(error, Timeout):
                raise
        yield


@contextmanager
def explained(path: Path) -> Iterator[None]:
    """Turn a failure of the disk or the database into a message."""
    try:
        yield
    except Exception as error:
        import duckdb  # only now: starting a run does not wait for it

        if not isinstance(error, OSError | duckdb.Error):
            raise
        cause = cause_of(error)
        if isinstance(error, Timeout) or HELD.search(str(error)):
            raise HistoryInUse(
                Text(
                    f"Another program is using the history in {path} ({cause}). Close it, or "
                    "wait for it, and try again.",
                    f"Otro programa está usando el historial de {path} ({cause}). Ciérrelo, o "
                    "espere a que acabe, y vuelva a intentarlo.",
                )
            ) from error
        raise StorageError(
            Text(
                f"The history in {path} cannot be used ({cause}). Check that its disk has room "
                "and can be written to. If the file is damaged, restore a backup.",
                f"No se puede usar el historial de {path} ({cause}). Compruebe que el disco tiene "
                "espacio y admite escritura. Si el archivo está dañado, restaure una copia.",
            )
        ) from error


def cause_of(error: Exception) -> str:
    return str(error).partition("\n")[0].partition(" See also ")[0].rstrip(".")


def version_of(db: Connection, path: Path, table: str = "schema_version") -> int:
    """The schema version, which must be one that this release knows."""
    version: int = db.run(f"SELECT coalesce(max(version), 0) FROM {table}")[0][0]
    if version > len(MIGRATIONS):
        raise NewerHistory(
            Text(
                f"{path} was written by a newer Estadillo (format {version}; this one reads up "
                f"to {len(MIGRATIONS)}). It has not been touched. Update Estadillo to open it.",
                f"{path} es de un Estadillo más reciente (formato {version}; este lee hasta el "
                f"{len(MIGRATIONS)}). No se ha modificado. Actualice Estadillo para abrirlo.",
            )
        )
    return version


@contextmanager
def _transaction(path: Path) -> Iterator[Connection]:
    with ExitStack() as stack:  # closing before the commit rolls back
        db = stack.enter_context(connect(path))
        version = version_of(db, path)
        if version < len(MIGRATIONS):
            stack.close()  # folds the log in, and lets the file be copied
            _keep_before_upgrade(path, version)
            db = stack.enter_context(connect(path))
        db.run("BEGIN")
        migrate(db, version)
        yield db
        db.run("COMMIT")


def _keep_before_upgrade(path: Path, version: int) -> None:
    """Copy a database as it is, so that the release which wrote it can still restore it."""
    kept = path.with_name(f"before-upgrade-from-format-{version}.duckdb")
    with tempfile.TemporaryDirectory(dir=path.parent) as folder:
        put_in_place(shutil.copyfile(path, Path(folder) / kept.name), kept)
    logging.getLogger(__name__).warning("Upgrading the history. The old one is kept as %s", kept)


def _create(path: Path) -> None:
    """Create the database under another name first, so that a kill leaves no broken file."""
    draft = path.with_name("new.duckdb")
    for leftover in (draft, log_of(draft), log_of(path)):
        leftover.unlink(missing_ok=True)
    with connect(draft) as db:
        migrate(db, 0)
        db.run("CHECKPOINT")
    draft.replace(path)
