"""`estadillo check`: judge a roster file."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from commands.support.common import (
    NOT_LEGAL,
    Assignments,
    Json,
    LanguageOption,
    Paths,
    RunName,
    Zone,
    reporting,
)
from commands.support.describe import saved_as, say_result
from commands.support.inputs import read_values, roster_file, settings_at
from commands.support.json_fields import findings_json
from commands.support.outputs import OutFiles, check_targets, write_run
from solver import assess
from solver.bundle import Bundle, InputFile, gather, read_roster_refining, sort_files
from solver.bundle.resolve.other_days import with_day_checked
from solver.clock import GRID_MINUTES
from store import StorageError, new_run, read_shift, save_runs


def check(
    roster: Annotated[Path, typer.Argument(metavar="ROSTER", help="A roster or a printed sheet.")],
    paths: Paths,
    save: Annotated[
        bool, typer.Option("--save", help="Keep it in the history as the centre's own plan.")
    ] = False,
    replan: Annotated[
        bool, typer.Option("--replan", help="From now on, against the plan among the files.")
    ] = False,
    zone: Zone = None,
    name: RunName = "",
    assignments: Assignments = None,
    targets: OutFiles = None,
    as_json: Json = False,
    language: LanguageOption = "en",
) -> None:
    """Judge a roster: the rules that it breaks, and its score. Exit 0 if it is legal, else 1."""
    with reporting(as_json, language) as out:
        values = read_values({}, assignments)
        check_targets(targets or [])
        file = roster_file(roster)
        files = gather(paths)
        bundle = read_shift(_without(file, files) if replan else files, zone, replan=replan)
        settings = settings_at(bundle.problem.centre, values, out)
        asked = bundle.problem.refined(settings.step_minutes or GRID_MINUTES)
        problem, given = read_roster_refining(file, asked)
        problem = with_day_checked(problem, file)
        out.warn(problem.warnings)
        result = assess(problem, given, settings)
        # A replan's roster file is its plan.
        checked = Bundle(problem, bundle.files if replan else {**bundle.files, "roster": file})
        run = new_run(checked, settings, origin="own", name=name).ended(result)
        say_result(run, out)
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
                **findings_json(run, language),
                "controllers": run.controllers,
                "lower_bound": run.lower_bound,
                "released": list(result.released),
                "run_id": run.id if save else None,
            }
        )
        if result.status != "legal":
            raise typer.Exit(NOT_LEGAL)


def _without(roster: InputFile, files: list[InputFile]) -> list[InputFile]:
    """The files without the checked roster, unless that would leave them with no plan."""
    rest = [file for file in files if file.content != roster.content]
    return rest if sort_files(rest).candidates["roster"] else files
