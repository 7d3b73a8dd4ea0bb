"""`estadillo study`: many shifts, methods and seeds in one go."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from commands.support.common import BAD_INPUT, Assignments, Json, LanguageOption, Output, reporting
from commands.support.inputs import read_values
from commands.support.outputs import cannot_write, unknown_format, unwritable
from commands.support.progress import bar_on_stderr, stop_on_signal
from solver.errors import InputError, Note
from solver.settings import METHODS
from solver.text import Text

if TYPE_CHECKING:
    from studies import StudyProgress, StudyResults

UNFINISHED = 1
LOG_SECONDS = 15  # between lines of progress, where there is no terminal to draw a bar on


def study(
    paths: Annotated[
        list[Path],
        typer.Argument(metavar="MANIFEST", help="A TOML manifest, or folders and zips of shifts."),
    ],
    methods: Annotated[
        list[str] | None,
        typer.Option("--method", metavar="|".join([*METHODS, "own"]), help="Repeat for several."),
    ] = None,
    seeds: Annotated[int | None, typer.Option(metavar="N", help="Run seeds 1 to N.")] = None,
    staff: Annotated[str | None, typer.Option(metavar="all|fewest|N", help="Per run.")] = None,
    time_limit: Annotated[str | None, typer.Option(metavar="S", help="Per run.")] = None,
    iterations: Annotated[str | None, typer.Option(metavar="N", help="Per run.")] = None,
    workers: Annotated[
        str | None, typer.Option(metavar="N", help="Processors per run; one unless given.")
    ] = None,
    assignments: Assignments = None,
    reference: Annotated[
        Path | None, typer.Option(metavar="CSV", help="Scores to measure the gap to.")
    ] = None,
    name: Annotated[str, typer.Option(help="A new name starts a new study.")] = "",
    cores: Annotated[
        int | None, typer.Option(min=1, max=256, help="Processors for the study; all by default.")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Send the runs to this Dask scheduler.")
    ] = None,
    targets: Annotated[
        list[Path] | None,
        typer.Option("--out", metavar="FILE", help="Write the tables as .md, .csv or .html."),
    ] = None,
    runs_file: Annotated[
        Path | None, typer.Option("--runs-csv", metavar="FILE", help="Write a line for each run.")
    ] = None,
    as_json: Json = False,
    language: LanguageOption = "en",
) -> None:
    """Run shifts × methods × seeds and compare them. Run it again to resume.

    Exit 0 when every run was made, 1 if it was interrupted, 2 if a shift or a run failed.
    """
    import studies

    with reporting(as_json, language) as out:
        flags = {"staff": staff, "time_limit": time_limit}
        flags |= {"iterations": iterations, "workers": workers}
        values = read_values(flags, assignments)
        _check_flags(targets or [], runs_file, cores, scheduler)
        overrides = studies.Overrides(name, methods or (), seeds, values, reference)
        id = studies.create_study(studies.read_manifest(paths, overrides)).id
        _announce(studies.study_results(id), out)
        with stop_on_signal() as cancelled, _progress(out) as show:
            studies.run_study(
                id,
                processor_count=cores,
                scheduler=scheduler,
                on_progress=show,
                cancelled=cancelled,
            )
        results = studies.study_results(id)
        _print(results, out)
        files = {
            p: studies.export_study(results, p.suffix.lower(), language) for p in targets or []
        }
        if runs_file:
            files[runs_file] = studies.runs_csv(results, language)
        _write(files, out)
        out.json(_as_json(results, out))
        if results.failures:
            raise typer.Exit(BAD_INPUT)
        raise typer.Exit(0 if results.complete else UNFINISHED)


def _check_flags(
    targets: list[Path], runs_file: Path | None, cores: int | None, scheduler: str | None
) -> None:
    """Refuse now what would otherwise fail after hours."""
    from studies import EXTENSIONS

    problems = [Note(why, str(p)) for p in targets if (why := unknown_format(p, EXTENSIONS))]
    files = [*targets, runs_file] if runs_file else targets
    problems += [Note(why, str(path)) for path in files if (why := unwritable(path))]
    if runs_file in targets:
        twice = Text("--out and --runs-csv need a file each.", "Use un archivo para cada opción.")
        problems.append(Note(twice, str(runs_file)))
    if cores and scheduler:
        both = Text(
            "--cores is for this computer. With --scheduler the workers' threads decide.",
            "--cores es para este equipo. Con --scheduler deciden los hilos de sus procesos.",
        )
        problems.append(Note(both))
    if problems:
        raise InputError(*problems)


def _announce(results: StudyResults, out: Output) -> None:
    study, done = results.study, len(results.runs)
    out.tell(
        Text(
            f"Study {study.name} ({study.id}). Runs: {results.total}; already made: {done}.",
            f"Estudio {study.name} ({study.id}). Cálculos: {results.total}; ya hechos: {done}.",
        )
    )
    if skipped := ", ".join(study.failures):
        out.tell(
            Text(
                f"Left out for faults in their files, given at the end: {skipped}.",
                f"Se omiten por fallos en sus archivos, detallados al final: {skipped}.",
            )
        )


@contextmanager
def _progress(out: Output) -> Iterator[Callable[[StudyProgress], None]]:
    bar = bar_on_stderr()
    task = bar.add_task("")
    phase, told_at = "", 0.0

    def show(progress: StudyProgress) -> None:
        nonlocal phase, told_at
        line = out.words(progress.text)
        bar.update(task, completed=progress.done, total=progress.total, description=line)
        if bar.disable and (progress.phase != phase or time.monotonic() > told_at + LOG_SECONDS):
            out.tell(line)
            phase, told_at = progress.phase, time.monotonic()

    with bar:
        yield show


def _print(results: StudyResults, out: Output) -> None:
    for section in results.sections(out.language):
        out.say()
        out.say(section.table.title)
        out.summary(section.table)
        for note in section.notes:
            out.say(note)
    out.say()
    for line in (*results.failures, *results.cautions):
        out.tell(line)
    if not results.complete:
        out.tell(Text("Run the same command to resume.", "Repita la orden para reanudarlo."))
    link = f"/study?id={results.study.id}"
    out.say(Text(f"In the dashboard: {link}", f"En el panel: {link}"))


def _write(files: dict[Path, bytes], out: Output) -> None:
    problems = []
    for path, content in files.items():
        try:
            path.write_bytes(content)
            out.say(Text(f"Wrote {path}.", f"Se ha escrito {path}."))
        except OSError as error:
            problems.append(Note(cannot_write(error), str(path)))
    if problems:
        raise InputError(*problems)


def _as_json(results: StudyResults, out: Output) -> dict[str, object]:
    from studies.exports import cell_records, run_records

    return {
        "study_id": results.study.id,
        "name": results.study.name,
        "complete": results.complete,
        "total": results.total,
        "cells": [row for row in cell_records(results, out.language) if "variant" in row],
        "runs": [row for row in run_records(results, out.language) if "variant" in row],
        "failures": {name: why.say(out.language) for name, why in results.study.failures.items()},
    }
