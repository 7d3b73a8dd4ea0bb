"""Makes a run that the gate refused again, from the version in force."""

from __future__ import annotations

from dataclasses import replace

from solver import InputError, Roster
from solver.bundle.rewrite.events import Arrives, ChangesConfiguration, Worked
from solver.bundle.rewrite.story import News, story_of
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
    # The version in force may have been made ahead of time, but what it corrects is past.
    known = (item.event for item in story_of(old.bundle).news)
    corrected = [event.end for event in known if isinstance(event, Worked)]
    now = max([run.problem.slots_in(review.takes_effect), *corrected])
    news = own_news(run, old)
    if not as_worked:
        news = list(filter(None, (_from_now(item, now) for item in news)))
    events, proposed = [item.event for item in news], [item.event for item in news if item.remedy]
    if as_worked:
        events += as_corrections(past_differences(run, old, now))
    ahead = _only_the_edit(run, old) if review.forgotten else run.roster
    made = judged_replan(old, now, events, ahead, author, proposed, earliest=0)
    # Naming a call-in makes an edited run too, but leaves its duties as the search set them.
    by_hand = run.origin != "solved" and run.roster != run.start_from
    if made.status == "legal" or by_hand:
        return made
    settings = run.settings.as_quick_repair()
    return new_run(
        made.bundle, settings, name=run.name, author=author, parent=old.id, remedies=True
    )


def _from_now(item: News, now: int) -> News | None:
    """The news, but a remedy that nobody has applied yet cannot begin before `now`."""
    event = item.event
    if item.remedy and isinstance(event, Arrives):
        over = event.until is not None and event.until <= now
        return None if over else item._replace(event=replace(event, at=max(event.at, now)))
    if item.remedy and isinstance(event, ChangesConfiguration):
        over = event.end is not None and event.end <= now
        return None if over else item._replace(event=replace(event, start=max(event.start, now)))
    return item


def _only_the_edit(run: Run, old: Run) -> Roster | None:
    """The roster in force with the cells that were changed by hand in `run`, if there are any."""
    if not (run.origin == "edited" and run.start_from and run.roster and old.roster):
        return None
    rest = (None,) * run.problem.slots
    rows = {name: list(row) for name, row in old.roster.rows.items()}
    for name, slot in sorted(run.roster.changes_from(run.start_from)):
        rows.setdefault(name, list(rest))[slot] = run.roster.rows.get(name, rest)[slot]
    return Roster({name: tuple(row) for name, row in rows.items()})
