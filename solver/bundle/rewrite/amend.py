"""Gives a bundle more people, another opening or other limits. A replan stays a replan.

Each writes the shift's files again and reads them, so each raises InputError as the reader does.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace

from solver.bundle.parsers.limits import PERIODS
from solver.bundle.read import Bundle
from solver.bundle.rewrite.airspace import airspace_of, cut_rows, join_rows, opening_after
from solver.bundle.rewrite.events import ChangesConfiguration, OpeningEvent
from solver.bundle.rewrite.sheet import (
    HoursRow,
    LimitRow,
    OpeningRow,
    Sheet,
    StaffChangeRow,
    StaffRow,
)
from solver.bundle.rewrite.transcribe import sheet_of
from solver.bundle.rewrite.write_files import rewritten
from solver.errors import InputError
from solver.people import Controller, Limit
from solver.problem import Problem
from solver.text import Text

WORDS = {kind: word for word, kind in PERIODS.items()}


def with_people(bundle: Bundle, extra: Iterable[Controller]) -> Bundle:
    """The bundle with `extra` people, of whom the name, core, rating, start and end count.

    In a replan they arrive at their start. Hours that no shift type has become their own.
    """
    problem, sheet = bundle.problem, sheet_of(bundle)
    for person in extra:
        start, end = problem.clock(person.start), problem.clock(person.end)
        rows = hours_for(sheet, person.core)
        fitting = (r for r in rows if r.end == end and (problem.plan or r.start == start))
        row = next(fitting, None)
        kind = (row or rows[0]).type
        if problem.plan:
            new = StaffChangeRow("ALTA", person.name, start, person.rating, person.core, kind)
            sheet = replace(sheet, staff_changes=(*sheet.staff_changes, new))
        else:
            listed = StaffRow(person.name, person.rating, person.core, kind)
            sheet = replace(sheet, staff=(*sheet.staff, listed))
        if row is None or row.core != person.core:
            own = LimitRow(person.name, "HORARIO", start, end)
            sheet = replace(sheet, limits=(*sheet.limits, own))
    return rewritten(bundle, sheet)


def without_people(bundle: Bundle, names: Collection[str]) -> Bundle:
    """A shift that is not a replan, without the people of those `names` or anything about them."""
    sheet = sheet_of(bundle)
    return rewritten(bundle, sheet.with_staff(p for p in sheet.staff if p.name not in names))


def with_opening(bundle: Bundle, changes: Iterable[OpeningEvent]) -> Bundle:
    """The bundle with `changes` to its opening, each on top of the last. A replan's past stays."""
    problem, sheet = bundle.problem, sheet_of(bundle)
    if problem.plan:
        return rewritten(bundle, with_opening_changes(bundle, sheet, changes, problem.now))
    rows = sheet.opening
    for change in changes:
        check_period(problem, change)
        rows = opening_after(problem, airspace_of(bundle.files), rows, change)
    return rewritten(bundle, replace(sheet, opening=rows))


def with_limits(
    bundle: Bundle,
    add: Mapping[str, Iterable[Limit]] | None = None,
    remove: Mapping[str, Iterable[Limit]] | None = None,
) -> Bundle:
    """The bundle without the limits in `remove` and with those in `add`, both by person's name."""
    problem, sheet = bundle.problem, sheet_of(bundle)
    gone, new = (
        [limit_row(problem, name, limit) for name, own in (given or {}).items() for limit in own]
        for given in (remove, add)
    )
    # A sector on a line that takes none is no part of the limit.
    kept = (r for r in sheet.limits if r not in gone and r._replace(sector="") not in gone)
    return rewritten(bundle, replace(sheet, limits=tuple(dict.fromkeys([*kept, *new]))))


def limit_row(problem: Problem, name: str, limit: Limit) -> LimitRow:
    _check_slots(problem, limit.start, limit.end)
    start, end = problem.exact_clock(limit.start), problem.exact_clock(limit.end)
    return LimitRow(name, WORDS[limit.kind], start, end, limit.sector or "", limit.note)


def hours_for(sheet: Sheet, core: str) -> list[HoursRow]:
    """The shift types that someone of a `core` can be on, the longest first."""
    rows = [row for row in sheet.shift if row.core == core] or sheet.shift
    return sorted(rows, key=lambda row: not row.type.endswith("L"))


def with_opening_changes(
    bundle: Bundle, sheet: Sheet, changes: Iterable[OpeningEvent], now: int
) -> Sheet:
    """The `sheet` of a replan from `now`, with more `changes` in its file of opening changes."""
    problem, airspace = bundle.problem, airspace_of(bundle.files)
    cores = {row.core for row in sheet.opening_changes}
    rows = (*(row for row in sheet.opening if row.core not in cores), *sheet.opening_changes)
    for change in changes:
        if isinstance(change, ChangesConfiguration):
            change = replace(change, start=max(change.start, now))
        check_period(problem, change)
        rows = opening_after(problem, airspace, rows, change)
        cores.add(change.core)
    return replace(sheet, opening_changes=tuple(row for row in rows if row.core in cores))


def advanced_to(problem: Problem, sheet: Sheet, now: int) -> Sheet:
    """A replan's `sheet` for a later `now`: what its changes opened until then is the past."""
    cores = {row.core for row in sheet.opening_changes}
    replaced = [row for row in sheet.opening if row.core in cores]
    rows = [
        *cut_rows(problem, replaced, 0, problem.now),
        *cut_rows(problem, sheet.opening_changes, problem.now, now),
        *cut_rows(problem, replaced, now, problem.slots),
    ]
    others = (row for row in sheet.opening if row.core not in cores)
    regrouped = join_rows(problem, (_regrouped(problem, row) for row in rows))
    return replace(sheet, opening=(*others, *regrouped))


def _regrouped(problem: Problem, row: OpeningRow) -> OpeningRow:
    """The row in its sector's present night group, since one file cannot hold the old one too."""
    if row.kind == "CONF":
        return row
    group = problem.sectors[row.name].night_group
    return row._replace(kind="SECTORNOCTURNO" if group else "SECTOR", group=group or "0")


def check_period(problem: Problem, change: OpeningEvent) -> None:
    if isinstance(change, ChangesConfiguration):
        _check_slots(problem, change.start, problem.slots if change.end is None else change.end)


def _check_slots(problem: Problem, start: int, end: int) -> None:
    if not 0 <= start < end <= problem.slots:
        given, shift = problem.hours(start, end), problem.hours(0, problem.slots)
        raise InputError(
            Text(
                f"{given} is not a period within the shift, {shift}. It must end after it starts.",
                f"{given} no es un periodo dentro del turno, {shift}. Debe acabar tras empezar.",
            )
        )
