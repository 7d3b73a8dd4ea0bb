"""`estadillo backup` and `estadillo restore`: the whole history as one file."""

from __future__ import annotations

import datetime
import os
from pathlib import Path
from typing import Annotated

import typer

from commands.support.common import Json, LanguageOption, reporting
from commands.support.outputs import cannot_write, unwritable
from solver.errors import InputError, Note
from solver.text import Text
from store import Restoration, back_up, home, restore_backup

DATED_NAMES = f"estadillo-{'[0-9]' * 8}-{'[0-9]' * 6}.duckdb"


def backup(
    place: Annotated[
        str, typer.Argument(metavar="[FILE]", help="A file, or a folder to put a dated one in.")
    ] = ".",
    keep: Annotated[
        int | None,
        typer.Option(min=1, metavar="N", help="Then delete all but the folder's last N backups."),
    ] = None,
    as_json: Json = False,
    language: LanguageOption = "en",
) -> None:
    """Copy the whole history to one file. Runs may be under way."""
    with reporting(as_json, language) as out:
        target = _target(place, must_be_folder=keep is not None)
        count = back_up(target)
        out.say(
            Text(
                f"Backed up the history in {home()} to {target}. Runs: {count}.",
                f"Historial de {home()} copiado en {target}. Cálculos: {count}.",
            )
        )
        deleted = _delete_older(target, keep) if keep else []
        for path in deleted:
            out.say(
                Text(f"Deleted the older backup {path}.", f"Eliminada la copia antigua {path}.")
            )
        pruned = {"deleted": list(map(str, deleted))} if keep else {}
        out.json({"file": str(target), "runs": count} | pruned)


def restore(
    source: Annotated[Path, typer.Argument(metavar="FILE", help="Made by `estadillo backup`.")],
    as_json: Json = False,
    language: LanguageOption = "en",
) -> None:
    """Replace the history with a backup. The present one is kept beside it."""
    with reporting(as_json, language) as out:
        count, previous, shifts = restore_backup(source)
        changed = [_shift_json(each) for each in shifts]
        out.json({"runs": count, "previous": previous and str(previous), "in_force": changed})
        out.say(
            Text(
                f"Restored the history. Runs: {count}.",
                f"Historial restaurado. Cálculos: {count}.",
            )
        )
        for each in shifts:
            out.say(_shift_line(each))
        if not all(each.known for each in shifts):
            out.say(
                Text(
                    "There was no readable history to compare with. Check those rosters with the "
                    "control room, which may have seen later versions.",
                    "No había un historial legible con el que comparar. Compruebe esos estadillos "
                    "con la sala, que puede haber visto versiones posteriores.",
                )
            )
        if previous:
            out.say(
                Text(f"To undo this, restore {previous}.", f"Para deshacerlo, restaure {previous}.")
            )


def _target(place: str, *, must_be_folder: bool) -> Path:
    """The file to write. A new name without an extension is taken for a folder that is missing."""
    target = Path(place)
    try:
        is_folder, is_new = target.is_dir(), not target.exists()
    except OSError as error:
        raise InputError(Note(cannot_write(error), place)) from error
    if is_folder:
        target /= f"estadillo-{datetime.datetime.now():%Y%m%d-%H%M%S}.duckdb"
    elif must_be_folder or place.endswith(("/", os.sep)) or (is_new and not target.suffix):
        why = Text(
            f"There is no folder {place}, so no backup was made. Create it first, or name a file "
            "that ends in .duckdb, without --keep.",
            f"No existe la carpeta {place}, así que no se ha hecho la copia. Créela antes, o "
            "indique un archivo que acabe en .duckdb, sin --keep.",
        )
        raise InputError(why)
    if obstacle := unwritable(target):
        raise InputError(Note(obstacle, str(target)))
    return target


def _delete_older(newest: Path, keep: int) -> list[Path]:
    """Delete the dated backups beside this one, but for the latest. Returns those deleted."""
    others = sorted(set(newest.parent.glob(DATED_NAMES)) - {newest}, reverse=True)
    surplus = others[keep - 1 :]
    for path in surplus:
        try:
            path.unlink()
        except OSError as error:
            why = Text(
                f"The backup was made, but this older one cannot be deleted ({error.strerror}).",
                f"La copia se ha hecho, pero no se puede eliminar esta antigua ({error.strerror}).",
            )
            raise InputError(Note(why, str(path))) from error
    return surplus


def _shift_line(change: Restoration) -> Text:
    en, es = (
        f"{change.shift.label}: {outcome}" for outcome in (change.outcome.en, change.outcome.es)
    )
    if change.left_run:
        en += f" The run that left force is {change.left_run}."
        es += f" El estadillo que deja de estar en vigor es {change.left_run}."
    return Text(en, es)


def _shift_json(change: Restoration) -> dict[str, object]:
    return {
        "centre": change.shift.centre,
        "day": change.shift.day.isoformat(),
        "start": f"{change.shift.begins:%H:%M}",
        "left_run_id": change.left_run,
        "left_version": change.left_version,
        "run_id": change.run,
        "version": change.version,
    }
