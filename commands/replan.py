"""`estadillo replan`: mend a roster in mid-shift."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer

import store
from commands import news_flags as news
from commands.support.common import Assignments, Json, LanguageOption, RunName, Zone, reporting
from commands.support.inputs import read_values, settings_at
from commands.support.outputs import OutFiles, check_targets
from commands.support.searching import (
    Iterations,
    Seed,
    TimeLimit,
    WithRemedies,
    Workers,
    keep_judged,
    search,
)
from solver import InputError, assess
from solver.bundle.rewrite.events import Leaves, NeverComes
from solver.bundle.rewrite.worked_past import served_plan
from solver.settings import to_dict
from solver.text import Text
from store import Run, load_run, new_run


def replan(
    paths: Annotated[
        list[Path] | None,
        typer.Argument(metavar="PATH...", help="The shift, its plan and its Modificacion files."),
    ] = None,
    run_id: Annotated[
        str | None, typer.Option("--run", metavar="ID", help="Replan this stored run instead.")
    ] = None,
    plan: Annotated[
        Path | None, typer.Option(metavar="ROSTER", help="The roster that is being worked.")
    ] = None,
    at: Annotated[
        str | None, typer.Option(metavar="HH:MM", help="Now: nothing before it changes.")
    ] = None,
    off: news.Off = None,
    back: news.Back = None,
    never_comes: news.NotComing = None,
    covered: news.Covered = None,
    arrives: news.Arriving = None,
    recall: news.Recall = None,
    call_in: news.CallIn = None,
    other_duty: news.Meeting = None,
    opens: news.Opens = None,
    swap: news.Swapping = None,
    worked: news.Correction = None,
    goal: Annotated[
        str | None,
        typer.Option(metavar="repair|best", help="Few changes (the default), or a high score."),
    ] = None,
    remedies: WithRemedies = False,
    time_limit: TimeLimit = None,
    iterations: Iterations = None,
    seed: Seed = None,
    workers: Workers = None,
    assignments: Assignments = None,
    zone: Zone = None,
    name: RunName = "",
    targets: OutFiles = None,
    as_json: Json = False,
    language: LanguageOption = "en",
) -> None:
    """Replan from now on, and list the changes. Exit 0 if that is legal, else 1."""
    from commands import incident

    with reporting(as_json, language) as out:
        if bool(paths) == (run_id is not None):
            raise InputError(
                Text(
                    "Give either the shift's files or --run ID.",
                    "Indique o bien los archivos del turno, o bien --run ID.",
                )
            )
        parent = None if run_id is None else load_run(run_id)
        flags = {"goal": goal, "time_limit": time_limit, "iterations": iterations}
        values = read_values(flags | {"seed": seed, "workers": workers}, assignments)
        values = {"goal": "repair", **_inherited(parent, values), **values}
        check_targets(targets or [])
        given = {
            **{"--off": off, "--back": back, "--never-comes": never_comes, "--covered": covered},
            **{"--arrives": arrives, "--recall": recall, "--call-in": call_in, "--open": opens},
            **{"--other-duty": other_duty, "--swap": swap, "--worked": worked},
        }
        told = news.NewsFlags(at, {flag: values or [] for flag, values in given.items()})
        if parent:
            bundle = incident.from_run(parent, plan, told)
        else:
            bundle = incident.from_files(paths or [], plan, told, zone)
        settings = settings_at(bundle.problem.centre, values, out)
        out.warn(bundle.problem.warnings)
        if at is None and bundle.problem.now == 0:
            out.tell(
                Text(
                    "The whole shift may change. If it has begun, give --at HH:MM.",
                    "Puede cambiar el turno entero. Si ya ha empezado, indique --at HH:MM.",
                )
            )
        if told.after_the_shift(bundle.problem):  # nothing is left to search
            run = new_run(bundle, settings, origin="edited", name=name, parent=run_id)
            judged = assess(bundle.problem, served_plan(bundle.problem), settings)
            raise typer.Exit(keep_judged(run.ended(judged), targets or [], out))
        run = new_run(bundle, settings, name=name, parent=run_id)
        for hint in _hints(run, parent):
            out.tell(hint)
        raise typer.Exit(search(run, targets or [], out, remedies=remedies))


def _hints(run: Run, parent: Run | None) -> Iterator[Text]:
    """Yield what the rosters in force add: a newer version, and an absent person's other shifts."""
    with suppress(store.StorageError):
        current = store.in_force_for(run)
        if current and parent:
            newer = store.load_run(current.run.id)
            for event in store.what_happened(newer, run):
                what = event.message(newer.problem)
                yield Text(
                    f"Run {newer.id} is in force, and knows what this replan does not: {what.en}.",
                    f"El estadillo {newer.id} está en vigor, y recoge algo que este no: {what.es}.",
                )
        for event in store.what_happened(run, parent):
            if isinstance(event, Leaves | NeverComes):
                for duty in store.other_shifts(run, event.person):
                    yield Text(
                        f"{duty.person} is also in the roster in force for {duty.hours}.",
                        f"{duty.person} figura también en el estadillo en vigor del {duty.hours}.",
                    )


def _inherited(parent: Run | None, given: dict[str, object]) -> dict[str, object]:
    """The parent's rule and score settings, so that a replan is judged as its plan was."""
    if parent is None:
        return {}
    # A ranking and weights exclude each other, so the score is inherited whole or not at all.
    rescored = any(name.startswith("score.") for name in given)
    kept = ("rules.", "person_price", "reserve", *(() if rescored else ("score.",)))
    return {name: v for name, v in to_dict(parent.settings).items() if name.startswith(kept)}
