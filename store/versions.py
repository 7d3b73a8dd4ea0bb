"""The versions of a shift: making the next one from a run, and what a run adds to the last."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from contextlib import suppress
from dataclasses import replace

from solver import InputError, Roster, assess
from solver.bundle.rewrite.events import (
    Event,
    NamesCallIn,
    OpeningEvent,
    OtherDuty,
    Recalled,
    ReplacesOpening,
    refined_event,
)
from solver.bundle.rewrite.latest_news import as_changes, still_holding
from solver.bundle.rewrite.opening_news import planned_opening
from solver.bundle.rewrite.replan_files import replan_bundle
from solver.bundle.rewrite.story import News, ToldBundle, news_beyond, story_of
from solver.bundle.rewrite.worked_past import served_plan
from solver.changes import Version, called_in
from solver.text import Text
from store.db.database import StorageError
from store.in_force import force_record, in_force_for
from store.jobs.recovery import load_run
from store.runs.run import NO_LEGAL_ROSTER, Run, new_run

NO_ROSTER = Text("This run has no roster to replan.", "Este cálculo no tiene estadillo.")


def worked_from(run: Run) -> Roster:
    """The roster that the room has if it follows this run. Raises InputError if there is none.

    A replan that found no legal roster leaves its plan standing, unless it was put in force.
    """
    rejected = run.status in NO_LEGAL_ROSTER or run.roster is None
    if run.problem.plan and rejected and not _has_been_in_force(run):
        return run.problem.plan
    if run.roster is None:
        raise InputError(NO_ROSTER)
    return run.roster


def replan_of(run: Run, now: int, events: Iterable[Event] = ()) -> ToldBundle:
    """The replan of a run from the slot `now`, with more events. It is ready for `new_run`."""
    return replan_bundle(run.bundle, worked_from(run), now, events)


def retold(run: Run, events: Iterable[Event]) -> ToldBundle:
    """A replan's own question with more events: the same plan, and the same now."""
    if run.problem.plan is None:
        return replan_of(run, 0, events)
    return replan_bundle(run.bundle, run.problem.plan, run.problem.now, events)


def judged_replan(
    run: Run,
    now: int,
    events: Iterable[Event] = (),
    ahead: Roster | None = None,
    author: str = "",
    proposed: Collection[Event] = (),
    *,
    earliest: int | None = None,
) -> Run:
    """An unsaved next version of a run that is judged from `now`, and not searched.

    Args:
        run: Its parent.
        now: A slot. Past the end of the shift it stands for the last five minutes.
        events: Such as corrections, a swap or a call-in's name.
        ahead: The roster from now on. By default the run's own, as the events leave it.
        author: Who makes it.
        proposed: Those of `events` that are a remedy.
        earliest: The first slot that is not past, if that is before the run's own now.
    """
    now = min(now, run.problem.slots - run.problem.grid_slots)
    bundle = replan_bundle(run.bundle, worked_from(run), now, events, proposed, earliest=earliest)
    made = new_run(
        bundle, run.settings, origin="edited", name=run.name, author=author, parent=run.id
    )
    return made.ended(assess(bundle.problem, served_plan(bundle.problem, ahead), run.settings))


def from_now(run: Run, now: int) -> Run:
    """A run as the editor must see it while its shift is under way: a replan from `now`.

    It keeps the run's id, so that what is made from it has the right parent. Never save it.
    """
    if run.problem.plan and now <= run.problem.now:
        return run
    view = judged_replan(run, now)
    assert view.result is not None
    return replace(
        run, problem=view.problem, files=view.files, story=view.story, now=view.now
    ).ended(view.result, run.state)


def plan_of(run: Run) -> Run | None:
    """The run that was replanned, if the history has it. Remedies and edits may lie between."""
    seen, earlier = {run.id}, run
    with suppress(InputError):
        while run.problem.plan and earlier.parent and earlier.parent not in seen:
            seen.add(earlier.parent)
            child, earlier = earlier, load_run(earlier.parent)
            rejected = earlier.status in NO_LEGAL_ROSTER and not _has_been_in_force(earlier)
            same_question = (
                earlier.problem.refined(run.problem.step_minutes).plan == child.problem.plan
            )
            if earlier.problem.plan is None or not (rejected or (same_question and _amends(child))):
                return earlier
    return None


def sources_of(run: Run) -> list[Run]:
    """A run, the one that it replans, edits or remedies, and so on back to the first plan."""
    found = {run.id: run}
    with suppress(InputError):
        while (run.now or _amends(run)) and run.parent and run.parent not in found:
            run = load_run(run.parent)
            found[run.id] = run
    return list(found.values())


def version_before(run: Run) -> Run | None:
    """The roster that the room must be told a run's changes from, or None if there is none.

    That is the version which it replaced in force, or else the one in force, or else its plan.
    """
    with suppress(InputError):
        if record := force_record(run_id=run.id):
            return load_run(record[0].replaces) if record[0].replaces else plan_of(run)
        if (run.problem.plan or run.from_roster) and (current := in_force_for(run)):
            return load_run(current.run.id)
    return plan_of(run)


def told_since(run: Run) -> Version | None:
    """What a run's changes are listed against, as `since`. None if that is simply its own plan."""
    before = version_before(run) if run.problem.plan or run.from_roster else None
    if before is None or before.roster is None or before.roster == run.problem.plan:
        return None
    with suppress(StorageError):
        if record := force_record(run_id=before.id):
            number = record[0].version
            name = Text(f"version {number}", f"la versión {number}")
            return Version(before.problem, before.roster, name)
    return Version(before.problem, before.roster, Text("the plan", "el plan"))


def what_happened(run: Run, since: Run | None) -> list[Event]:
    """The events that a replan knows of and `since` does not, on the replan's step.

    Left out are a remedy's own changes, and whatever later news has replaced.
    Without `since`, they are those told for this replan.
    """
    step = min(run.problem.step_minutes, (since or run).problem.step_minutes)
    factor, own = int(run.problem.step_minutes // step), _news(run, since)
    if since is None:
        fresh = [item for item in own if item.told == run.problem.now]
    else:
        finer = {n._replace(event=refined_event(n.event, factor)): n for n in own}
        known = [*story_of(since.refined(step).bundle).news]
        known += _other_duty(since.refined(step)) if run.story is None else []
        fresh = [finer[item] for item in news_beyond(finer, known)]
    events = (item.event for item in still_holding(run.bundle, fresh) if not item.remedy)
    return [part for event in events for part in briefly(event, run, since)]


def briefly(event: Event, run: Run, since: Run | None) -> list[Event]:
    """A run's event, but a whole new opening as only what differs from that of `since`."""
    if not isinstance(event, ReplacesOpening):
        return [event]
    if since and since.hours == run.hours:
        return as_changes(run.problem, event, planned_opening(since.bundle, event.core))
    planned = story_of(run.bundle).planned.opening
    return as_changes(run.problem, event, [row for row in planned if row.core == event.core])


def unasked_recalls(run: Run) -> list[str]:
    """The released people whom a replan needs, and of whom nobody has said when they can come."""
    if run.roster is None or run.problem.plan is None:
        return []
    events = (item.event for item in story_of(run.bundle).standing)
    asked = {event.person for event in events if isinstance(event, Recalled | NamesCallIn)}
    return [name for name in called_in(run.problem, run.roster) if name not in asked]


def _has_been_in_force(run: Run) -> bool:
    with suppress(StorageError):
        return bool(force_record(run_id=run.id))
    return False


def _amends(run: Run) -> bool:
    """Whether a run answers its parent's question again, as a remedy or an edit does."""
    return bool(run.remedy or run.from_roster)


def _news(run: Run, since: Run | None) -> list[News]:
    """A run's news. One that was stored without its story has only its files' rows."""
    news = list(story_of(run.bundle).news) if run.problem.plan else []
    if run.story or not run.problem.plan:
        return news
    if run.remedy == "reduce_opening":  # its rows are the remedy's, so those before it are told
        news = [item for item in news if not isinstance(item.event, OpeningEvent)]
        with suppress(InputError):
            asked = story_of(load_run(run.parent or "").bundle).news
            news += [item for item in asked if isinstance(item.event, OpeningEvent)]
    return [*news, *(_other_duty(run) if since else ())]


def _other_duty(run: Run) -> list[News]:
    return [
        News(OtherDuty(person.name, limit.start, limit.end, limit.note), run.problem.now)
        for person in run.problem.controllers
        for limit in person.limits
        if limit.kind == "other_duty"
    ]
