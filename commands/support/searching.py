"""What `solve` and `replan` share: their options, the search, and the report of its end."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer

from commands.support.common import BAD_INPUT, NOT_LEGAL, Output
from commands.support.describe import remedy_line, saved_as, say_result, say_search
from commands.support.json_fields import run_json
from commands.support.outputs import hand_over, write_run
from commands.support.progress import progress_bar, stop_on_signal
from solver import InputError, Settings
from solver.cancelling import Cancelled
from solver.settings import describe
from solver.text import Text
from store import Run, RunSummary, save_runs, solve_remedies, solve_run, unasked_recalls

VIOLATIONS_SHOWN = 15
HELP = {name: about.help.en for name, about, _ in describe(Settings())}

# Settings arrive as text, so that solver.settings alone judges them, all at once.
TimeLimit = Annotated[str | None, typer.Option(metavar="S", help=HELP["time_limit"])]
Iterations = Annotated[str | None, typer.Option(metavar="N", help=HELP["iterations"])]
Seed = Annotated[str | None, typer.Option(metavar="N", help=HELP["seed"])]
Workers = Annotated[
    str | None, typer.Option(metavar="N", help="Processors to use; all unless given.")
]
WithRemedies = Annotated[
    bool, typer.Option("--remedies", help="If no legal roster is found, look for what to do.")
]


def search(run: Run, targets: list[Path], out: Output, *, remedies: bool) -> int:
    """Solve a run, report it, write its files, and return the exit code."""
    with stop_on_signal() as cancelled:
        with progress_bar(out) as show:
            run = solve_run(run, show, cancelled)
        _say_end(run, out)
        errors = _write(run, targets, out)
        found: Sequence[RunSummary] = ()
        if run.searched_in_vain and remedies:
            found = _remedies(run, out, cancelled)
        elif run.searched_in_vain:
            out.say(
                Text("Add --remedies to see what to do.", "Añada --remedies para ver qué hacer.")
            )
        out.json(run_json(run, out.language, found) | {"errors": errors})
    if run.status != "legal":
        return NOT_LEGAL
    return BAD_INPUT if errors else 0


def keep_judged(run: Run, targets: list[Path], out: Output) -> int:
    """Store a run that needed no search, report it, write its files, and return the exit code."""
    save_runs([run])
    say_result(run, out)
    out.say(saved_as(run))
    write_run(run, targets, out)
    out.json(run_json(run, out.language))
    return 0 if run.status == "legal" else NOT_LEGAL


def _say_end(run: Run, out: Output) -> None:
    if run.failure:
        out.tell(run.failure)
    if run.state == "stopped":
        out.tell(Text("Stopped early, as asked.", "Detenido antes de tiempo, como se pidió."))
    say_result(run, out, most=VIOLATIONS_SHOWN)
    for name in unasked_recalls(run):
        out.tell(
            Text(
                f"{name} was released. Add --recall {name}@HH:MM for when they can be there, or "
                f"--never-comes {name} to do without them.",
                f"{name} estaba libre. Añada --recall {name}@HH:MM con la hora a la que puede "
                f"llegar, o --never-comes {name} para prescindir de esa persona.",
            )
        )
    say_search(run, out)
    if run.unsaved:
        out.tell(run.unsaved)
    else:
        out.say(saved_as(run))


def _write(run: Run, targets: list[Path], out: Output) -> list[dict[str, object]]:
    errors = []
    try:
        write_run(run, targets, out)
    except InputError as error:
        errors = out.errors(error)
    if run.unsaved and run.controllers and (errors or not targets):
        hand_over(run, out)
    return errors


def _remedies(run: Run, out: Output, cancelled: Cancelled) -> Sequence[RunSummary]:
    def show(remedy: Run) -> None:
        out.say(remedy_line(remedy))
        if remedy.unsaved:
            out.tell(remedy.unsaved)
            hand_over(remedy, out)

    out.say()
    out.tell(Text("Looking for remedies.", "Buscando soluciones."))
    found = solve_remedies(run, show, cancelled)
    if found.failure:
        out.tell(found.failure)
    elif not found.runs:
        out.tell(Text("No remedy was found.", "No se ha encontrado ninguna solución."))
    return found.runs
