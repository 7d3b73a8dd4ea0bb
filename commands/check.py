"""`estadillo check`: judge a roster file."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from commands.common import NOT_LEGAL, Assignments, Json, LanguageOption, Paths, reporting
from commands.describe import findings_json, saved_as, say_result
from commands.inputs import read_settings, roster_file
from commands.outputs import OutFiles, check_targets, write_run
from solver import assess
from solver.bundle import Bundle, gather, read_bundle, read_roster
from store import StorageError, new_run, save_runs


def check(
    roster: Annotated[Path, typer.Argument(metavar="ROSTER", help="In the centres' own layout.")],
    paths: Paths,
    save: Annotated[
        bool, typer.Option("--save", help="Keep it in the history as the centre's own plan.")
    ] = False,
    name: Annotated[str, typer.Option(help="A name for the run.")] = "",
    assignments: Assignments = None,
    targets: OutFiles = None,
    as_json: Json = False,
    language: LanguageOption = "en",
) -> None:
    """Judge a roster: the rules that it breaks, and its score. Exit 0 if it is legal, else 1."""
    with reporting(as_json, language) as out:
        settings = read_settings({}, assignments)
        check_targets(targets or [])
        file = roster_file(roster)
        bundle = read_bundle(gather(paths))
        problem = bundle.problem
        out.warn(problem.warnings)
        result = assess(problem, read_roster(file, problem), settings)
        say_result(result, settings, out)

        checked = Bundle(problem, {**bundle.files, "roster": file})
        run = new_run(checked, settings, origin="own", name=name).ended(result)
        if save:
            try:
                save_runs([run])
                out.say(saved_as(run))
            except StorageError as error:  # the verdict stands all the same
                out.errors(error)
                save = False
        write_run(run, targets or [], out)
        out.json(
            {
                "legal": result.status == "legal",
                "score": run.score,
                **findings_json(problem, result, language),
                "controllers": run.controllers,
                "lower_bound": run.lower_bound,
                "released": list(result.released),
                "run_id": run.id if save else None,
            }
        )
        if result.status != "legal":
            raise typer.Exit(NOT_LEGAL)
