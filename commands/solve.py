"""`estadillo solve`: from a bundle to a roster."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated, Literal

import typer

from commands.common import (
    BAD_INPUT,
    NOT_LEGAL,
    Assignments,
    Json,
    LanguageOption,
    Output,
    Paths,
    reporting,
)
from commands.describe import run_json, saved_as, say_result, say_search
from commands.inputs import read_settings, roster_file
from commands.outputs import OutFiles, check_targets, hand_over, write_run
from commands.progress import progress_bar, stop_on_signal
from solver import InputError, Settings
from solver.bundle import gather, read_bundle, read_roster
from solver.settings import METHODS, VARIANT_A, VARIANT_B, describe
from solver.text import Text
from store import Run, new_run, solve_run

VARIANTS = {"A": VARIANT_A, "B": VARIANT_B, None: None}
VIOLATIONS_SHOWN = 15
_HELP = {name: about.help.en for name, about, _ in describe(Settings())}


def solve(
    paths: Paths,
    # Settings arrive as text, so that solver.settings alone judges them, all at once.
    method: Annotated[
        str | None, typer.Option(metavar="|".join(METHODS), help=_HELP["method"])
    ] = None,
    staff: Annotated[str | None, typer.Option(metavar="all|fewest|N", help=_HELP["staff"])] = None,
    start_from: Annotated[
        Path | None, typer.Option(metavar="ROSTER", help="Improve this roster.")
    ] = None,
    goal: Annotated[str | None, typer.Option(metavar="best|repair", help=_HELP["goal"])] = None,
    time_limit: Annotated[str | None, typer.Option(metavar="S", help=_HELP["time_limit"])] = None,
    iterations: Annotated[str | None, typer.Option(metavar="N", help=_HELP["iterations"])] = None,
    seed: Annotated[str | None, typer.Option(metavar="N", help=_HELP["seed"])] = None,
    workers: Annotated[
        str | None, typer.Option(metavar="N", help="Processor cores to use; all unless given.")
    ] = None,
    variant: Annotated[
        Literal["A", "B"] | None,
        typer.Option(case_sensitive=False, help="The neighbourhood order of --method vns."),
    ] = None,
    assignments: Assignments = None,
    name: Annotated[str, typer.Option(help="A name for the run.")] = "",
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
        settings = read_settings({**flags, "vns.order": VARIANTS[variant]}, assignments)
        _check_flags(settings, variant, start_from)
        check_targets(targets or [])
        bundle = read_bundle(gather(paths))
        out.warn(bundle.problem.warnings)
        start = read_roster(roster_file(start_from), bundle.problem) if start_from else None
        with stop_on_signal() as cancelled:
            with progress_bar(out) as show:
                run = new_run(bundle, settings, start_from=start, name=name)
                run = solve_run(run, show, cancelled)
            code = _deliver(run, targets or [], out)
        raise typer.Exit(code)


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


def _deliver(run: Run, targets: list[Path], out: Output) -> int:
    """Report a run that has ended, write its files, and return the exit code."""
    if run.failure:
        out.tell(run.failure)
    if run.state == "stopped":
        out.tell(Text("Stopped early, as asked.", "Detenida antes de tiempo, como se pidió."))
    if run.result:
        say_result(run.result, run.settings, out, most=VIOLATIONS_SHOWN)
    say_search(run, out)
    if run.unsaved:
        out.tell(run.unsaved)
    else:
        out.say(saved_as(run))

    has_roster = bool(run.controllers)
    errors = []
    try:
        write_run(run, targets, out)
    except InputError as error:
        errors = out.errors(error)
    if run.unsaved and has_roster and (errors or not targets):
        hand_over(run, out)
    out.json(run_json(run, out.language) | {"errors": errors})
    if run.status != "legal":
        return NOT_LEGAL
    return BAD_INPUT if errors else 0
