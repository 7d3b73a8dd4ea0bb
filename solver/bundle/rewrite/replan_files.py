"""Makes a replan: adds events to a shift's story, and writes its files from the whole of it."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from dataclasses import replace

from solver.bundle.parsers.roles import CHANGE_ROLES
from solver.bundle.read import Bundle, read_bundle
from solver.bundle.resolve.apply_optional_files import left_out
from solver.bundle.rewrite.check_events import check_now, check_presence, checked
from solver.bundle.rewrite.events import (
    Event,
    NamesCallIn,
    OpeningEvent,
    Recalled,
    people_in,
)
from solver.bundle.rewrite.opening_news import with_opening_news
from solver.bundle.rewrite.sheet import Sheet
from solver.bundle.rewrite.staff_news import with_staff_news
from solver.bundle.rewrite.story import News, Story, ToldBundle, story_of
from solver.bundle.rewrite.transcribe import sheet_of
from solver.bundle.rewrite.worked_past import as_worked, corrected
from solver.bundle.rewrite.write_files import plan_file, rewritten
from solver.bundle.tabular.spelling import fold
from solver.errors import Note
from solver.placeholders import looks_imaginary
from solver.problem import Problem
from solver.roster import Roster
from solver.text import Text


def replan_bundle(
    bundle: Bundle,
    roster: Roster,
    now: int,
    events: Iterable[Event],
    proposed: Collection[Event] = (),
    *,
    earliest: int | None = None,
) -> ToldBundle:
    """A replan, written as files and read back. Raises InputError if the events make no sense.

    Args:
        bundle: The shift. If it is a replan, its events stay. If it is not, `events` replace any
            Modificacion files among its own, and a caution names what is then left out.
        roster: What has been worked from.
        now: The first slot that may change. It cannot lie before an earlier replan's.
        events: What has happened since, or will. Each replaces what it contradicts.
        proposed: Those of `events` that are a remedy, and not something that happened.
        earliest: The earliest `now`, if the bundle is a replan that was made ahead of time.
    """
    problem, story = bundle.problem, story_of(bundle)
    check_now(problem, now, problem.now if earliest is None else earliest)
    told: list[Event] = []
    for event in events:
        told.append(checked(bundle, story, roster, now, event))
        roster = corrected(roster, told[-1:])
        story = replace(story, news=(*story.news, News(told[-1], now, event in proposed)))
    sheet = sheet_from(bundle, story, now)
    draft = _without_strangers(problem, roster, sheet)
    replan = rewritten(bundle, sheet, plan_file(problem, draft, now))
    for event in told:
        check_presence(replan.problem, event)
    late = _late_comers(replan.problem, story)
    plan, gaps = as_worked(replan.problem, roster, story.gaps, told, late)
    if plan.rows and plan != draft:
        replan = rewritten(bundle, sheet, plan_file(problem, plan, now))
    dropped = [] if problem.plan else _left_out_caution(bundle, told)
    outdated = story_of(bundle).cautions(problem) if isinstance(bundle, ToldBundle) else ()
    notes = (*(note for note in replan.problem.warnings if note not in outdated), *dropped)
    replan = replace(replan, problem=replace(replan.problem, warnings=notes))
    return with_story(replan, replace(story, gaps=gaps))


def with_story(replan: Bundle, story: Story | None = None) -> ToldBundle:
    """A replan with a story and its cautions: by default, the one that its files tell."""
    story, problem = story or story_of(replan), replan.problem
    notes = tuple(dict.fromkeys([*problem.warnings, *story.cautions(problem)]))
    return ToldBundle(replace(problem, warnings=notes), replan.files, story=story)


def sheet_from(bundle: Bundle, story: Story, now: int) -> Sheet:
    """The files of a replan from `now` that has this story."""
    return with_opening_news(bundle, story, with_staff_news(bundle.problem, story), now)


def events_in(bundle: Bundle) -> list[Event]:
    """A replan's events, or else those that a bundle's Modificacion files tell of.

    In the second case it is read as a replan, which raises InputError if that cannot be done.
    """
    if bundle.problem.plan is None and bundle.files.keys() & set(CHANGE_ROLES):
        read = read_bundle(bundle.files.values(), replan=True, zone=bundle.problem.zone)
        bundle = Bundle(read.problem.refined(bundle.problem.step_minutes), read.files)
    return [item.event for item in story_of(bundle).news]


def _without_strangers(problem: Problem, roster: Roster, sheet: Sheet) -> Roster:
    """The roster without the rows of those who are no longer on the shift."""
    names = [*(row.name for row in sheet.staff), *(row.name for row in sheet.staff_changes)]
    rows = {n: row for n, row in roster.rows.items() if n in names or looks_imaginary(n)}
    return Roster(rows or {names[0]: (None,) * problem.slots})


def _late_comers(problem: Problem, story: Story) -> set[str]:
    """Those whose duty begins when the news says."""
    events = (item.event for item in story.standing)
    called = {event.person for event in events if isinstance(event, Recalled | NamesCallIn)}
    return called | {person.name for person in problem.controllers if person.arrives}


def _left_out_caution(bundle: Bundle, events: list[Event]) -> list[Note]:
    """A caution for each person or core that the files change, and `events` do not mention."""
    if not bundle.files.keys() & set(CHANGE_ROLES):
        return []
    sheet, people = sheet_of(bundle), {fold(name) for e in events for name in people_in(e)}
    cores = {event.core for event in events if isinstance(event, OpeningEvent)}
    rows = (row for row in sheet.staff_changes if fold(row.name) not in people)
    told = [Text(words, words) for words in (f"{r.kind} {r.name} {r.time}" for r in rows)]
    for core in dict.fromkeys(row.core for row in sheet.opening_changes if row.core not in cores):
        told.append(Text(f"a new opening for {core}", f"una nueva apertura de {core}"))
    return [Note(left_out(told))] if told else []
