"""The whole history as one file, and back."""

from __future__ import annotations

import shutil
import tempfile
from contextlib import suppress
from pathlib import Path

from solver.errors import InputError, Note
from solver.text import Text
from store.database import (
    NewerHistory,
    StorageError,
    connect,
    database_path,
    explained,
    home,
    locked,
    log_of,
    migrate,
    reading,
    version_of,
)
from store.guard import check_allowed
from store.jobs.folder import Job
from store.jobs.process import Process
from store.jobs.recovery import recover
from store.run import now
from store.saving import select


def back_up(target: Path) -> int:
    """Safe while runs are under way. Returns the number of runs in the copy."""
    source = database_path()
    if target.resolve() == source.resolve() or (target.exists() and not _is_database(target)):
        message = Text(
            "A backup may replace only an earlier backup. Choose another file.",
            "Una copia solo puede sustituir a otra copia anterior. Elija otro archivo.",
        )
        raise InputError(Note(message, str(target)))
    recover()
    with reading():  # refuses a newer or damaged history in its own name
        pass
    with explained(target), tempfile.TemporaryDirectory(dir=target.parent) as folder:
        draft = Path(folder) / source.name
        with locked(needed=False):
            if source.exists():
                _copy(source, draft)
            else:
                with connect(draft) as db:
                    migrate(db, 0)
        count = _verify(draft, source)
        draft.replace(target)
    return count


def restore_backup(source: Path) -> tuple[int, Path | None]:
    """Returns the number of runs restored, and where the history that they replace was put."""
    check_allowed()
    path = database_path()
    studies = map(Process, home().glob("studies/*"))
    if any(process.alive for process in (*Job.all(), *studies)):
        raise InputError(
            Text(
                "Some runs are still under way. Stop them, or wait, before restoring.",
                "Hay ejecuciones en curso. Deténgalas, o espere, antes de restaurar.",
            )
        )
    if not source.is_file():
        raise InputError(Note(Text("There is no such file.", "No existe."), str(source)))
    recover()
    try:
        with reading():
            pass
    except NewerHistory:
        raise
    except StorageError:  # a damaged history is what backups are for
        pass
    with explained(path), locked(), tempfile.TemporaryDirectory(dir=home()) as folder:
        draft = Path(folder) / path.name
        _copy(source, draft)
        try:
            with explained(source):
                count = _verify(draft, source)
        except NewerHistory:
            raise
        except StorageError as error:
            message = Text(
                "This is not a backup of Estadillo, or it is damaged. Nothing has been changed.",
                "No es una copia de Estadillo, o está dañada. No se ha cambiado nada.",
            )
            raise InputError(Note(message, str(source))) from error
        previous = None
        if path.exists():
            previous = home() / f"before-restore-{now():%Y%m%d-%H%M%S-%f}.duckdb"
            _copy(path, previous)
        log_of(path).unlink(missing_ok=True)
        draft.replace(path)
    return count, previous


def _is_database(path: Path) -> bool:
    with explained(path), path.open("rb") as file:
        return file.read(12)[8:] == b"DUCK"


def _copy(source: Path, target: Path) -> None:
    shutil.copyfile(source, target)
    with suppress(FileNotFoundError):
        shutil.copyfile(log_of(source), log_of(target))


def _verify(copy: Path, original: Path) -> int:
    """Read all of a copy, and fold its log in so that it is one file. Returns its runs."""
    with connect(copy) as db:
        migrate(db, version_of(db, original))
        for table in ("attachments", "centres", "contents", "studies"):
            # DuckDB checks each block's checksum as it reads it.
            db.run(f"SELECT max(hash(COLUMNS(*))) FROM {table}")
        db.run("CHECKPOINT")
        return len(select(db, "true"))
