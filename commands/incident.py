"""Makes the bundle that `estadillo replan` solves, from files or a stored run and its flags."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import store
from commands.news_flags import NewsFlags
from commands.support.inputs import roster_file
from solver import Controller, InputError, Problem, Roster
from solver.bundle import Bundle, InputFile, gather, read_roster, sort_files
from solver.bundle.parsers.roles import CENTRE_ROLES, CHANGE_ROLES, SHIFT_ROLES, role_by_name
from solver.bundle.parsers.roster_reader import (
    read_now,
    read_roster_refining,
    with_roster_warnings,
)
from solver.bundle.resolve.other_days import with_day_checked
from solver.bundle.rewrite.check_events import check_now
from solver.bundle.rewrite.events import Arrives, Event
from solver.bundle.rewrite.replan_files import events_in, replan_bundle, with_story
from solver.bundle.rewrite.story import ToldBundle, news_beyond, story_of
from solver.bundle.rewrite.write_files import plan_file
from solver.bundle.tabular.exported_workbook import is_export
from solver.bundle.tabular.spelling import fold
from solver.errors import Note
from solver.roster import rests, runs
from solver.text import Text
from store import Run

NO_PLAN = Text(
    "There is no roster to replan. Give the one that is being worked, with --plan ROSTER.",
    "No hay estadillo que replanificar. Indique el que está en uso, con --plan ESTADILLO.",
)
NAME_ARRIVALS = Text(
    "If this plan has someone who came during the shift, add --arrives NAME=RATING@HH:MM.",
    "Si en este plan hay alguien que llegó durante el turno, añada --arrives NOMBRE=CON|PTD@HH:MM.",
)
# A replan's file does not say who is away. Rests this long, in minutes, suggest it.
IDLE_FROM_NOW, IDLE_LATER = 45, 90


def from_files(paths: list[Path], plan: Path | None, flags: NewsFlags, zone: str | None) -> Bundle:
    """Make a replan's bundle from a centre's files and the flags."""
    checklist = sort_files(gather(paths))
    found = checklist.candidates
    others = [file for role in found if role != "roster" for file in found[role]]
    plans = [roster_file(plan)] if plan else found["roster"]
    others += [file for file in checklist.unused if not _is_among(file, plans)]
    seven = [file for role in (*CENTRE_ROLES, *SHIFT_ROLES) for file in found[role]]
    shift = store.read_shift([*seven, *checklist.unused], zone).problem  # enough to read a time by
    if not plans:
        raise InputError(NO_PLAN)
    # A replan that was saved beside the shift's files is not the centre's own plan.
    own = _is_among(plans[0], found["roster"]) and _is_centres_plan(plans[0])
    as_filed = own and not plan and flags.at is None and read_now(plans[0], shift) is not None
    if len(plans) > 1 or (as_filed and not _exported_from(plans[0], shift)):
        bundle = with_story(store.read_shift([*others, *plans], zone, replan=True))
        assert bundle.problem.plan is not None
        return _told(bundle, bundle.problem.plan, bundle.problem.now, flags) if flags else bundle
    written = _time_in(plans[0], shift) if flags.at is not None else read_now(plans[0], shift)
    now = flags.now(shift, written)
    # The files' changes have held since the first replan that was made from them.
    times = (written, *(_time_in(file, shift) for file in found["roster"]))
    since = min(now, *filter(None, times)) if written else now
    blank = Roster({shift.controllers[0].name: (None,) * shift.slots})
    filed = store.read_shift([*others, plan_file(shift, blank, since)], zone, replan=True)
    return _from_plan_file(filed, plans[0], flags, written_serves=True, own=own)


def from_run(run: Run, plan: Path | None, flags: NewsFlags) -> Bundle:
    """Make a replan's bundle from a stored run, the changes in its files, and the flags."""
    bundle, problem = run.bundle, run.problem
    if plan:
        return _from_plan_file(bundle, roster_file(plan), flags, written_serves=False)
    if not (run.roster or problem.plan):
        raise InputError(NO_PLAN)
    now = flags.now(problem, _own_time(bundle, flags))
    return _told(bundle, store.worked_from(run), now, flags)


def _is_among(file: InputFile, files: list[InputFile]) -> bool:
    return any(file.content == other.content for other in files)


def _is_centres_plan(file: InputFile) -> bool:
    return role_by_name(file) == "roster" and not is_export(file)


def _own_time(bundle: Bundle, flags: NewsFlags) -> int | None:
    """The time in a stored run's files, if nothing but a repetition of it can be meant."""
    told = bundle.problem.plan or bundle.files.keys() & set(CHANGE_ROLES)
    if flags.at is None and not flags and told and "roster" in bundle.files:
        return read_now(bundle.files["roster"], bundle.problem)
    return None


def _told(bundle: Bundle, roster: Roster, now: int, flags: NewsFlags) -> ToldBundle:
    events: list[Event] = []
    if bundle.problem.plan is None and bundle.files.keys() & set(CHANGE_ROLES):
        files = {**bundle.files, "roster": plan_file(bundle.problem, roster, now)}
        events = events_in(Bundle(bundle.problem, files))
    events += flags.events(bundle, now)
    replan = replan_bundle(bundle, roster, now, events)
    if covers := list(flags.covers(replan.problem, replan.story.gaps)):
        return replan_bundle(bundle, roster, now, [*events, *covers])
    return replan


def _from_plan_file(
    bundle: Bundle, file: InputFile, flags: NewsFlags, *, written_serves: bool, own: bool = False
) -> Bundle:
    """Replan a roster file. If it is a stored replan's, all that was known then is kept.

    With `written_serves`, the file's own time is now unless the flags give one. It is `own` if it
    is the centre's plan among the shift's files, which then tell of every absence.
    """
    if earlier := _exported_from(file, bundle.problem):
        earlier = earlier.refined(bundle.problem.step_minutes)
        problem = with_roster_warnings(bundle.problem.refined(earlier.problem.step_minutes), file)
        bundle, roster = _knowing(replace(bundle, problem=problem), earlier), earlier.roster
        assert roster is not None
    else:
        problem, roster = _read_plan(file, bundle, flags)
    bundle = replace(bundle, problem=with_day_checked(problem, file))
    written = _time_in(file, problem)
    now = flags.now(problem, written if written_serves else _own_time(bundle, flags))
    # The time on a centre's own plan only proposes a now. That on a replan marks what is past.
    is_replan = (
        earlier or is_export(file) or (not own and any(_idle(problem, roster, written or 0)))
    )
    check_now(problem, now, max(written or 0, problem.now) if is_replan else problem.now)
    replan = _told(bundle, roster, now, flags)
    notes = _if_rejected(earlier) if earlier else []
    if not (earlier or own):
        notes = list(_doubts(replan.problem, roster, written or 0))
        if written and "opening_changes" not in replan.files:
            notes += _other_opening(replan.problem, roster)
    warnings = (*replan.problem.warnings, *(Note(note, file.name) for note in notes))
    return replace(replan, problem=replace(replan.problem, warnings=warnings))


def _read_plan(file: InputFile, bundle: Bundle, flags: NewsFlags) -> tuple[Problem, Roster]:
    """Read a plan on the step that it needs. It may have rows for those who --arrives names."""
    problem = bundle.problem
    listed = {fold(person.name) for person in problem.controllers}
    idle = (None,) * problem.now
    comers = {
        fold(e.person): Controller(e.person, e.core, e.rating, 0, problem.slots, past=idle)
        for e in flags.events(bundle, problem.now)
        if isinstance(e, Arrives) and fold(e.person) not in listed
    }
    try:
        people = (*problem.controllers, *comers.values())
        read, roster = read_roster_refining(file, replace(problem, controllers=people))
    except InputError as error:
        if _time_in(file, problem):
            raise InputError(*error.notes, NAME_ARRIVALS) from error
        raise
    return replace(read, controllers=problem.refined(read.step_minutes).controllers), roster


def _time_in(file: InputFile, problem: Problem) -> int | None:
    with suppress(InputError):
        return read_now(file, problem)
    return None


def _exported_from(file: InputFile, shift: Problem) -> Run | None:
    """The latest stored replan of a shift whose now and roster a file has."""
    if (written := _time_in(file, shift)) is None:
        return None
    wanted = (shift.shift, shift.start_minute, shift.length_minutes, shift.clock(written))
    with suppress(store.StorageError):
        for found in store.list_runs(centre=shift.centre, archived=None):
            if (found.shift, found.start_minute, found.minutes, found.now) == wanted:
                with suppress(InputError):
                    run = store.load_run(found.id)
                    rows = read_roster(file, run.problem).rows
                    if run.roster and rows == run.roster.rows:
                        return run
    return None


def _knowing(bundle: Bundle, earlier: Run) -> ToldBundle:
    """The bundle with a stored replan's news, and then whatever it knows besides."""
    problem, own, known = bundle.problem, story_of(bundle), story_of(earlier.bundle)
    besides = news_beyond(own.news, known.news)
    story = replace(own, news=(*known.news, *besides), gaps=known.gaps)
    return ToldBundle(problem, bundle.files, story=story)


def _if_rejected(earlier: Run) -> list[Text]:
    if store.worked_from(earlier) == earlier.roster:
        return []
    return [
        Text(
            f"This is the rejected roster of run {earlier.id}, and is taken as worked. If it was "
            f"not, replan with --run {earlier.id}.",
            f"Este es el estadillo descartado del cálculo {earlier.id}, y se da por trabajado. "
            f"Si no lo fue, replanifique con --run {earlier.id}.",
        )
    ]


def _idle(problem: Problem, roster: Roster, written: int) -> Iterator[tuple[str, int, int]]:
    """Yield each rest after a plan's own now that is so long that it may be an absence."""
    breaks = (rests(row[:written])[1:-1] for row in roster.rows.values())
    usual = max((end - start for own in breaks for start, end in own), default=0)
    for person in problem.controllers if written else ():
        row = roster.rows.get(person.name, ())[: person.end]
        for start, end in rests(row[written:], written):
            free = sum(map(person.free_at, range(start, end)))
            from_now, to_the_end = start == written, end == person.end
            if from_now and to_the_end:
                long = problem.minutes(free) >= IDLE_FROM_NOW
            else:
                long = problem.minutes(free) > IDLE_LATER and free > usual
            if long and end > problem.now and (from_now or to_the_end):
                yield person.name, start, end


def _doubts(problem: Problem, roster: Roster, written: int) -> Iterator[Text]:
    """Yield the cautions for a plan that may be a replan, of which nothing else is known."""
    idle = _idle(problem, roster, written)
    if names := ", ".join(f"{name} ({problem.hours(start, end)})" for name, start, end in idle):
        yield Text(
            f"This plan does not say who is away. It has no duties for {names}, who may now be "
            "given some. Name anyone who is away with --off.",
            f"Este plan no dice quién falta. No da puesto a {names}, que ahora puede recibirlo. "
            "Indique con --off quién no está.",
        )
    if problem.now < written:
        when = problem.clock(written)
        yield Text(
            f"This plan says that it is {when}. Hours before that may have been worked already.",
            f"Este plan dice que son las {when}. Puede que lo anterior ya se haya trabajado.",
        )


def _other_opening(problem: Problem, roster: Roster) -> Iterator[Text]:
    """Yield a caution if a plan that may be a replan staffs other sectors than the files open."""
    rows = roster.rows.values()
    differs = (
        {cell.sector for row in rows if (cell := row[slot])} != opened
        for slot, opened in enumerate(problem.open_sectors)
    )
    periods = [(start, end) for other, start, end in runs(differs) if other and end > problem.now]
    if hours := ", ".join(problem.hours(*period) for period in periods):
        yield Text(
            f"This plan staffs other sectors than the files open, {hours}, and the files are "
            "followed. If the configuration was changed, say so with --open.",
            f"Este plan cubre otros sectores que los que abren los archivos, {hours}, y se siguen "
            "los archivos. Si cambió la configuración, indíquelo con --open.",
        )
