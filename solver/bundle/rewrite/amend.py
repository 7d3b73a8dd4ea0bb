"""Gives a bundle more people, another opening or other limits. A replan stays a replan.

Each writes the shift's files again and reads them, so each raises InputError as the reader does.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace

from solver.bundle.parsers.limits import PERIODS
from solver.bundle.read import Bundle
from solver.bundle.rewrite.airspace import airspace_of, opening_after
from solver.bundle.rewrite.check_events import check_period
from solver.bundle.rewrite.events import Arrives, ChangesConfiguration
from solver.bundle.rewrite.replan_files import replan_bundle
from solver.bundle.rewrite.sheet import LimitRow, Sheet, StaffRow, hours_for
from solver.bundle.rewrite.story import ToldBundle
from solver.bundle.rewrite.transcribe import sheet_of
from solver.bundle.rewrite.write_files import rewritten
from solver.people import Controller, Limit
from solver.problem import Problem

WORDS = {kind: word for word, kind in PERIODS.items()}


def with_people(bundle: Bundle, extra: Iterable[Controller]) -> Bundle:
    """The bundle with `extra` people, of whom the name, core, rating, start and end count.

    In a replan they arrive at their start. Hours that no shift type has become their own.
    """
    problem, sheet = bundle.problem, sheet_of(bundle)
    arrivals = []
    for person in extra:
        start, end = problem.clock(person.start), problem.clock(person.end)
        rows = hours_for(sheet, person.core)
        fitting = (r for r in rows if r.end == end and (problem.plan or r.start == start))
        row = next(fitting, None)
        kind, own_hours = (row or rows[0]).type, row is None or row.core != person.core
        until = person.end if own_hours else None
        arrivals.append(Arrives(person.name, person.start, person.rating, person.core, kind, until))
        listed = StaffRow(person.name, person.rating, person.core, kind)
        hours = [LimitRow(person.name, "HORARIO", start, end)] if own_hours else []
        sheet = replace(sheet, staff=(*sheet.staff, listed), limits=(*sheet.limits, *hours))
    if problem.plan:
        return replan_bundle(bundle, problem.plan, problem.now, arrivals, proposed=arrivals)
    return rewritten(bundle, sheet)


def without_people(bundle: Bundle, names: Collection[str]) -> Bundle:
    """A shift that is not a replan, without the people of those `names` or anything about them."""
    sheet = sheet_of(bundle)
    return rewritten(bundle, sheet.with_staff(p for p in sheet.staff if p.name not in names))


def with_opening(bundle: Bundle, changes: Iterable[ChangesConfiguration]) -> Bundle:
    """The bundle with `changes` to its opening, each on top of the last. A replan's past stays."""
    problem = bundle.problem
    changes = [
        replace(change, start=max(change.start, problem.now), end=change.end or problem.slots)
        for change in changes
    ]
    if problem.plan:
        return replan_bundle(bundle, problem.plan, problem.now, changes, proposed=changes)
    sheet = sheet_of(bundle)
    rows = sheet.opening
    for change in changes:
        check_period(problem, change.start, change.end or problem.slots)
        rows = opening_after(problem, airspace_of(bundle.files), rows, change)
    return rewritten(bundle, replace(sheet, opening=rows))


def with_limits(
    bundle: Bundle,
    add: Mapping[str, Iterable[Limit]] | None = None,
    remove: Mapping[str, Iterable[Limit]] | None = None,
) -> Bundle:
    """The bundle without the limits in `remove` and with those in `add`, both by person's name."""
    problem = bundle.problem
    gone, new = (
        [limit_row(problem, name, limit) for name, own in (given or {}).items() for limit in own]
        for given in (remove, add)
    )

    def amended(sheet: Sheet) -> Sheet:
        # A sector on a line that takes none is no part of the limit.
        kept = (r for r in sheet.limits if r not in gone and r._replace(sector="") not in gone)
        return replace(sheet, limits=tuple(dict.fromkeys([*kept, *new])))

    if isinstance(bundle, ToldBundle):
        bundle = replace(bundle, story=replace(bundle.story, planned=amended(bundle.story.planned)))
    return rewritten(bundle, amended(sheet_of(bundle)))


def limit_row(problem: Problem, name: str, limit: Limit) -> LimitRow:
    check_period(problem, limit.start, limit.end)
    start, end = problem.exact_clock(limit.start), problem.exact_clock(limit.end)
    return LimitRow(name, WORDS[limit.kind], start, end, limit.sector or "", limit.note)
