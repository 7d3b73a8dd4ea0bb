"""Makes a run that the gate refused again, from the version in force."""

from __future__ import annotations

from dataclasses import replace

from solver import InputError
from solver.bundle.rewrite.events import Event
from solver.text import Text
from store.gate.agreement import as_corrections, own_news, past_differences
from store.gate.review import Review, on_one_step
from store.jobs.recovery import load_run
from store.runs.run import Run, new_run
from store.versions import judged_replan


def redone(run: Run, review: Review, author: str = "", *, as_worked: bool = False) -> Run:
    """A run's own events and duties, on top of the past and the events of the version in force.

    Args:
        run: The one that was reviewed.
        review: What the gate found.
        author: Who asks.
        as_worked: The room really worked as `run` says, so its past corrects the one in force.

    Returns:
        An unsaved run. If those duties are legal, or were set by hand, it has ended and is for
        `save_runs`. Otherwise it is `active`, and is for `start_runs` or `solve_run`.
    """
    if review.replaces is None:
        raise InputError(
            Text(
                "No roster is in force for this shift, so there is none to redo it from.",
                "No hay ningún estadillo en vigor en este turno desde el que rehacerlo.",
            )
        )
    if run.hours != (old := load_run(review.replaces)).hours:
        raise InputError(
            Text(
                f"The version in force has other hours, {old.hours}. Replan that one.",
                f"La versión en vigor tiene otro horario, {old.hours}. Replanifique esa.",
            )
        )
    run, old = on_one_step(run, old)
    now = max(run.problem.slots_in(review.takes_effect), old.problem.now)
    events: list[Event] = [item.event for item in own_news(run, old) if not item.remedy]
    if as_worked:
        events += as_corrections(past_differences(run, old, now))
    made = judged_replan(old, now, events, run.roster, author)
    if made.status == "legal" or run.origin != "solved":
        return made
    settings = replace(run.settings, goal="repair", method="hybrid", staff="all")
    return new_run(
        made.bundle, settings, name=run.name, author=author, parent=old.id, remedies=True
    )
