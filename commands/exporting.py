"""`estadillo runs export` and `import`: a stored run as files, and back."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated, Literal

import typer

import store
from commands.support.common import Json, LanguageOption, Output, RunId, reporting
from commands.support.describe import saved_as, say_result
from commands.support.json_fields import cautions_json, run_json
from commands.support.outputs import OutFiles, cannot_write, check_targets, write_run
from solver.bundle import InputFile, plain_files
from solver.bundle.parsers.roles import role_by_name
from solver.errors import InputError, Note
from solver.text import Text
from store import read_archive_file


def export(
    id: RunId,
    targets: OutFiles = None,
    inputs: Annotated[
        Path | None, typer.Option(metavar="FOLDER", help="Write its input files, as plain CSV.")
    ] = None,
    sheet: Annotated[
        Literal["roster", "changes", "reliefs", "slips"] | None,
        typer.Option(help="Make --out FILE.html this page to print, in place of the report."),
    ] = None,
    as_json: Json = False,
    language: LanguageOption = "en",
) -> None:
    """Write a run to a file, in the format that its extension names, or its inputs to a folder."""
    with reporting(as_json, language) as out:
        paths = targets or []
        if not (paths or inputs):
            raise InputError(
                Text(
                    "Give --out FILE or --inputs FOLDER.",
                    "Indique --out ARCHIVO o --inputs CARPETA.",
                )
            )
        if sheet and not any(path.suffix.lower() == ".html" for path in paths):
            raise InputError(
                Text("--sheet needs --out FILE.html.", "--sheet necesita --out ARCHIVO.html.")
            )
        run = store.load_run(id)
        written = _write_inputs(run, inputs, out) if inputs else []
        check_targets(paths)
        write_run(run, paths, out, sheet)
        if paths and run.controllers and run.status != "legal":
            out.tell(Text("This roster is not legal.", "Este estadillo no es legal."))
        files = list(map(str, [*paths, *written]))
        out.json(
            {"run_id": id, "status": run.status, "files": files} | cautions_json(run, language)
        )


def import_(
    path: Annotated[Path, typer.Argument(metavar="FILE", help="A run archive (.zip).")],
    as_json: Json = False,
    language: LanguageOption = "en",
) -> None:
    """Add a run that was exported elsewhere. Its roster is judged again."""
    with reporting(as_json, language) as out:
        run = store.import_archive(read_archive_file(path))
        out.json(run_json(run, language))
        say_result(run, out, brief=True)
        out.say(saved_as(run))


def _write_inputs(run: store.Run, folder: Path, out: Output) -> list[Path]:
    files = {folder / file.name: file.content for file in plain_files(run.bundle)}
    try:
        folder.mkdir(parents=True, exist_ok=True)
        others = (path.name for path in sorted(folder.iterdir()) if path not in files)
        if strays := ", ".join(name for name in others if role_by_name(InputFile(name, b""))):
            message = Text(
                f"It holds files that would be read as this run's: {strays}. Give another folder.",
                f"Contiene archivos que se leerían como de este estadillo: {strays}. Indique otra "
                "carpeta.",
            )
            raise InputError(Note(message, str(folder)))
        for path, content in files.items():
            path.write_bytes(content)
    except OSError as error:
        raise InputError(Note(cannot_write(error), str(folder))) from error
    out.say(
        Text(
            f"Wrote {len(files)} input files in {folder}.",
            f"Se han escrito {len(files)} archivos de entrada en {folder}.",
        )
    )
    out.warn(run.problem.cautions)  # writing them plainly hides what was in doubt
    return list(files)
