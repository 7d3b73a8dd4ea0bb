"""`estadillo backup` and `estadillo restore`: the whole history as one file."""

from __future__ import annotations

import datetime
from pathlib import Path
from typing import Annotated

import typer

from commands.support.common import Json, LanguageOption, reporting
from commands.support.outputs import unwritable
from solver.errors import InputError, Note
from solver.text import Text
from store import back_up, restore_backup


def backup(
    target: Annotated[
        Path, typer.Argument(metavar="[FILE]", help="A file, or a folder to put a dated one in.")
    ] = Path(),
    as_json: Json = False,
    language: LanguageOption = "en",
) -> None:
    """Copy the whole history to one file. Runs may be under way."""
    with reporting(as_json, language) as out:
        if target.is_dir():
            target /= f"estadillo-{datetime.datetime.now():%Y%m%d-%H%M%S}.duckdb"
        if why := unwritable(target):
            raise InputError(Note(why, str(target)))
        count = back_up(target)
        out.json({"file": str(target), "runs": count})
        out.say(
            Text(
                f"Backed up the history to {target}. Runs: {count}.",
                f"Historial copiado en {target}. Ejecuciones: {count}.",
            )
        )


def restore(
    source: Annotated[Path, typer.Argument(metavar="FILE", help="Made by `estadillo backup`.")],
    as_json: Json = False,
    language: LanguageOption = "en",
) -> None:
    """Replace the history with a backup. The present one is kept beside it."""
    with reporting(as_json, language) as out:
        count, previous = restore_backup(source)
        out.json({"runs": count, "previous": previous and str(previous)})
        out.say(
            Text(
                f"Restored the history. Runs: {count}.",
                f"Historial restaurado. Ejecuciones: {count}.",
            )
        )
        if previous:
            out.say(
                Text(f"To undo this, restore {previous}.", f"Para deshacerlo, restaure {previous}.")
            )
