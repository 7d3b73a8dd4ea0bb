"""The whole history as one file, and back."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

from solver.errors import InputError, Note
from solver.text import Text
from store.db.connection import connect
from store.db.database import (
    HistoryInUse,
    NewerHistory,
    StorageError,
    cause_of,
    explained,
    locked,
    reading,
)
from store.db.guard import check_allowed
from store.db.location import copy_database, database_path, home, put_in_place, workshop
from store.jobs.folder import Job
from store.jobs.process import Process
from store.jobs.recovery import record_started, recover
from store.rebuild import Incomplete, rebuild
from store.runs.run import now
from store.version_numbers import Restoration, VersionRecord, note_restore, read_record


class Restored(NamedTuple):
    runs: int
    previous: Path | None  # where the replaced history was put
    shifts: list[Restoration]  # those in which another roster, or none, is now in force


def back_up(target: Path) -> int:
    """Copy the history to a file, even with runs under way. Returns the number of runs."""
    source = database_path()
    if target.resolve() == source.resolve() or (target.exists() and not _is_database(target)):
        message = Text(
            "A backup may replace only an earlier backup. Choose another file.",
            "Una copia solo puede sustituir a otra copia anterior. Elija otro archivo.",
        )
        raise InputError(Note(message, str(target)))
    recover()
    record_started()
    if not source.exists():
        raise InputError(
            Text(
                f"There is no history in {home()}, so no backup was made. Use the account that "
                "runs Estadillo, or set ESTADILLO_HOME to its data folder.",
                f"No hay historial en {home()}, así que no se ha hecho la copia. Use la cuenta "
                "que ejecuta Estadillo, o indique su carpeta de datos en ESTADILLO_HOME.",
            )
        )
    with reading():  # refuses a newer, held or damaged history in its own name
        pass
    with explained(target), workshop(target.parent) as folder:
        copy, draft = folder / "copy.duckdb", folder / "draft.duckdb"
        with locked(needed=False):
            copy_database(source, copy)
        failure = Text(
            "No backup was made, and any earlier one is as it was. Either this history is "
            "damaged, or the backup's disk is full",
            "No se ha hecho la copia, y las anteriores siguen como estaban. O este historial "
            "está dañado, o el disco de la copia está lleno",
        )
        count = _rebuilt(copy, draft, source, failure)
        put_in_place(draft, target)
    return count


def restore_backup(source: Path) -> Restored:
    """Replace the history with a backup, and keep the replaced one in the data folder."""
    check_allowed()
    path = database_path()
    others = (Process(f) for kind in ("studies", "remedies") for f in home().glob(f"{kind}/*"))
    if any(process.alive for process in (*Job.all(), *others)):
        raise InputError(
            Text(
                "Some runs are still under way. Stop them, or wait, before restoring.",
                "Hay cálculos en curso. Deténgalos, o espere, antes de restaurar.",
            )
        )
    if not source.is_file():
        raise InputError(Note(Text("There is no such file.", "No existe."), str(source)))
    recover()
    try:
        with reading():
            pass
    except (NewerHistory, HistoryInUse):
        raise
    except StorageError:  # a damaged history is what backups are for
        pass
    with explained(path), locked(), workshop(home()) as folder:
        copy, draft = folder / "copy.duckdb", folder / "draft.duckdb"
        copy_database(source, copy)
        failure = Text(
            "Nothing has been changed. This is not a backup of Estadillo, or it is damaged",
            "No se ha cambiado nada. No es una copia de Estadillo, o está dañada",
        )
        count = _rebuilt(copy, draft, source, failure)
        with connect(draft) as db:
            shifts = note_restore(db, _record_in(path))
            db.run("CHECKPOINT")
        previous = None
        if path.exists():
            previous = home() / f"before-restore-{now():%Y%m%d-%H%M%S-%f}.duckdb"
            copy_database(path, previous)
        put_in_place(draft, path)
    return Restored(count, previous, shifts)


def _record_in(path: Path) -> VersionRecord | None:
    """The versions that a history has given, or None if it is missing or damaged."""
    try:
        with explained(path), connect(path, read_only=True) as db:
            return read_record(db)
    except HistoryInUse:
        raise
    except StorageError:
        return None


def _is_database(path: Path) -> bool:
    with explained(path), path.open("rb") as file:
        return file.read(12)[8:] == b"DUCK"


def _rebuilt(copy: Path, draft: Path, original: Path, failure: Text) -> int:
    import duckdb

    try:
        return rebuild(copy, draft, original)
    except (duckdb.Error, Incomplete) as error:
        cause = cause_of(error).replace(str(copy), original.name)
        message = Text(f"{failure.en} ({cause}).", f"{failure.es} ({cause}).")
        raise StorageError(Note(message, str(original))) from error
