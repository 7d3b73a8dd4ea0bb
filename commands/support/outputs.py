"""The files that commands write."""

from __future__ import annotations

import os
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer

from commands.support.common import Output
from solver.errors import InputError, Note
from solver.text import Text
from store import EXTENSIONS, Run, export_run

OutFiles = Annotated[
    list[Path] | None,
    typer.Option(
        "--out",
        metavar="FILE",
        help="Write the roster (.csv), workbook (.xlsx), report (.html) or run archive (.zip).",
    ),
]


def check_targets(paths: list[Path]) -> None:
    """Refuse now what could not be written after a long search."""
    obstacles = ((path, unknown_format(path, EXTENSIONS) or unwritable(path)) for path in paths)
    if problems := [Note(why, str(path)) for path, why in obstacles if why]:
        raise InputError(*problems)


def unknown_format(path: Path, extensions: tuple[str, ...]) -> Text | None:
    if path.suffix.lower() in extensions:
        return None
    known = ", ".join(extensions)
    return Text(
        f"The extension chooses the format. Use one of {known}.",
        f"La extensión elige el formato. Use una de {known}.",
    )


def unwritable(path: Path) -> Text | None:
    try:
        if not path.parent.is_dir():
            return Text(
                f"There is no folder {path.parent}. Create it first.",
                f"No existe la carpeta {path.parent}. Créela antes.",
            )
        # Trying it also finds a folder of that name, or a file that Excel holds open.
        is_new = not os.path.lexists(path)
        path.open("ab").close()
        if is_new:
            path.unlink()
    except OSError as error:
        return cannot_write(error)
    return None


def cannot_write(error: OSError) -> Text:
    return Text(
        f"It cannot be written ({error.strerror}). Choose another place.",
        f"No se puede escribir ({error.strerror}). Elija otro lugar.",
    )


def write_run(run: Run, paths: list[Path], out: Output, sheet: str | None = None) -> None:
    """Write every file that can be written, and then raise for the rest."""
    problems: list[Note] = []
    for path in paths:
        try:
            path.write_bytes(export_run(run, path.suffix.lower(), out.language, sheet))
            out.say(Text(f"Wrote {path}.", f"Se ha escrito {path}."))
            if path.suffix.lower() == ".csv":
                _tell_cautions(run, out)
        except InputError as error:
            problems += error.notes
        except OSError as error:
            problems.append(Note(cannot_write(error), str(path)))
    if problems:
        raise InputError(*problems)


def _tell_cautions(run: Run, out: Output) -> None:
    from solver.present.summary import verdict

    assert run.result is not None
    if cautions := verdict(run.result, out.language, run.settings.rules, run.problem).cautions:
        out.tell(
            Text(
                "A CSV has no place for this, so pass it on with the file:",
                "Un CSV no tiene sitio para esto; comuníquelo junto con el archivo:",
            )
        )
        for caution in cautions:
            out.tell(f"  {caution}")


def hand_over(run: Run, out: Output) -> None:
    """Give the user a roster that is neither in the history nor in a file that they asked for."""
    content = export_run(run, ".csv", out.language)
    for find_folder in (Path.cwd, tempfile.gettempdir):
        with suppress(OSError):
            path = Path(find_folder()) / f"estadillo-{run.id}.csv"
            path.write_bytes(content)
            out.tell(Text(f"The roster is in {path}.", f"El estadillo está en {path}."))
            _tell_cautions(run, out)
            return
    out.tell(Text("No disk takes the roster. Here it is:", "Ningún disco admite el estadillo:"))
    out.tell("\n".join(content.decode("utf-8-sig").splitlines()))
