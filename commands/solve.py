"""`estadillo solve`: from a bundle to a roster."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import Annotated, Literal

import typer

from commands.support.common import (
    Assignments,
    Json,
    LanguageOption,
    Paths,
    RunName,
    Zone,
    reporting,
)
from commands.support.inputs import read_values, roster_file, settings_at
from commands.support.outputs import OutFiles, check_targets
from commands.support.searching import (
    HELP,
    Iterations,
    Seed,
    TimeLimit,
    WithRemedies,
    Workers,
    search,
)
from solver import InputError, Settings
from solver.bundle import gather, read_roster_refining
from solver.bundle.resolve.other_days import with_day_checked
from solver.settings import METHODS, VARIANT_A, VARIANT_B, from_dict
from solver.text import Text
from store import new_run, read_shift

VARIANTS = {"A": VARIANT_A, "B": VARIANT_B, None: None}


def solve(
    paths: Paths,
    method: Annotated[
        str | None, typer.Option(metavar="|".join(METHODS), help=HELP["method"])
    ] = None,
    staff: Annotated[str | None, typer.Option(metavar="all|fewest|N", help=HELP["staff"])] = None,
    start_from: Annotated[
        Path | None, typer.Option(metavar="ROSTER", help="Improve this roster.")
    ] = None,
    goal: Annotated[str | None, typer.Option(metavar="best|repair", help=HELP["goal"])] = None,
    remedies: WithRemedies = False,
    time_limit: TimeLimit = None,
    iterations: Iterations = None,
    seed: Seed = None,
    workers: Workers = None,
    variant: Annotated[
        Literal["A", "B"] | None,
        typer.Option(case_sensitive=False, help="The neighbourhood order of --method vns."),
    ] = None,
    assignments: Assignments = None,
    zone: Zone = None,
    name: RunName = "",
    targets: OutFiles = None,
    as_json: Json = False,
    language: LanguageOption = "en",
) -> None:
    """Find a roster and keep it in the history. Exit 0 if it is legal, else 1.

    Ctrl+C ends the search early with its best roster so far.
    """
    with reporting(as_json, language) as out:
        flags = {"method": method, "staff": staff, "goal": goal, "time_limit": time_limit}
        flags |= {"iterations": iterations, "seed": seed, "workers": workers}
        values = read_values({**flags, "vns.order": VARIANTS[variant]}, assignments)
        _check_flags(from_dict(Settings, values), variant, start_from)
        check_targets(targets or [])
        bundle, start = read_shift(gather(paths), zone), None
        if start_from:
            file = roster_file(start_from)
            problem, start = read_roster_refining(file, bundle.problem)
            bundle = replace(bundle, problem=with_day_checked(problem, file))
        out.warn(bundle.problem.warnings)
        settings = settings_at(bundle.problem.centre, values, out)
        run = new_run(bundle, settings, start_from=start, name=name)
        raise typer.Exit(search(run, targets or [], out, remedies=remedies))


def _check_flags(settings: Settings, variant: str | None, start_from: Path | None) -> None:
    problems = []
    if variant and settings.method != "vns":
        problems.append(
            Text(
                "--variant is for the VNS method. Add --method vns.",
                "--variant es para el método VNS. Añada --method vns.",
            )
        )
    if settings.goal == "repair" and start_from is None:
        problems.append(
            Text(
                "--goal repair needs a roster to repair. Add --start-from ROSTER.",
                "--goal repair necesita un estadillo que reparar. Añada --start-from ESTADILLO.",
            )
        )
    if problems:
        raise InputError(*problems)
