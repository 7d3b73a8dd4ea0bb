"""Writes what happened during a shift as a replan's files, and reads it back from them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace

from solver.bundle.parsers.roles import CHANGE_ROLES
from solver.bundle.read import Bundle, read_bundle
from solver.bundle.resolve.apply_optional_files import left_out
from solver.bundle.rewrite.airspace import airspace_of, opening_after, slot_of, slots_of
from solver.bundle.rewrite.amend import advanced_to, hours_for, limit_row, with_opening_changes
from solver.bundle.rewrite.events import (
    Arrives,
    ChangesConfiguration,
    Event,
    Leaves,
    OpeningEvent,
    OtherDuty,
    ReplacesOpening,
    Returns,
)
from solver.bundle.rewrite.sheet import OpeningRow, Sheet, StaffChangeRow
from solver.bundle.rewrite.transcribe import sheet_of
from solver.bundle.rewrite.write_files import plan_file, rewritten
from solver.bundle.tabular.spelling import fold
from solver.errors import InputError, Note
from solver.people import Limit
from solver.problem import Problem
from solver.roster import Roster, runs
from solver.text import Text


def replan_bundle(bundle: Bundle, roster: Roster, now: int, events: Iterable[Event]) -> Bundle:
    """A replan, written as files and read back. Raises InputError if the events make no sense.

    Args:
        bundle: The shift. If it is a replan, its events stay. If it is not, `events` replace any
            Modificacion files among its own, and a caution names what is then left out.
        roster: The plan.
        now: The first slot that may change. It cannot lie before an earlier replan's.
        events: What has happened since, or will.
    """
    problem, sheet, events = bundle.problem, sheet_of(bundle), list(events)
    _check_times(problem, now, events)
    dropped: list[Note] = []
    if problem.plan:
        sheet = advanced_to(problem, sheet, now)
    else:
        dropped = _left_out_caution(bundle, sheet, events)
        never = {fold(row.name) for row in sheet.staff_changes} - {
            *(fold(row.name) for row in sheet.staff),
            *(fold(event.person) for event in events if isinstance(event, Arrives)),
        }
        limits = tuple(row for row in sheet.limits if fold(row.name) not in never)
        sheet = replace(sheet, limits=limits, staff_changes=(), opening_changes=())
    for event in events:
        sheet = _with_event(bundle, sheet, event, now)
    replan = rewritten(bundle, sheet, plan_file(problem, roster, now))
    notes = (*replan.problem.warnings, *dropped)
    return replace(replan, problem=replace(replan.problem, warnings=notes))


def events_in(bundle: Bundle) -> list[Event]:
    """What the Modificacion files of `bundle` tell of. Other duty is a limit, and is not listed.

    If it is not a replan, it is read as one, which raises InputError if that cannot be done.
    """
    if not bundle.files.keys() & set(CHANGE_ROLES):
        return []
    if bundle.problem.plan is None:
        bundle = read_bundle(bundle.files.values(), replan=True)
    sheet = sheet_of(bundle)
    cores = dict.fromkeys(row.core for row in sheet.opening_changes)
    return [
        *_staff_events(bundle.problem, sheet),
        *(event for core in cores for event in _opening_events(bundle, sheet, core)),
    ]


def _check_times(problem: Problem, now: int, events: list[Event]) -> None:
    if not problem.now <= now < problem.slots:
        when, hours = problem.clock(now), problem.hours(problem.now, problem.slots - 1)
        en = f"This roster cannot be replanned from {when}"
        es = f"No se puede replanificar desde las {when}"
        if 0 <= now < problem.now:
            en += ", which was already past when it was made"
            es += ", que ya habían pasado cuando se hizo este estadillo"
        raise InputError(
            Text(f"{en}. Give a time within {hours}.", f"{es}. Indique una hora dentro de {hours}.")
        )
    for event in events:
        if isinstance(event, Leaves | Returns | Arrives) and not 0 <= event.at <= problem.slots:
            what, hours = event.message(problem), problem.hours(0, problem.slots)
            raise InputError(
                Text(
                    f"{what.en}, outside the shift. Give a time within {hours}.",
                    f"{what.es}, fuera del turno. Indique una hora dentro de {hours}.",
                )
            )


def _with_event(bundle: Bundle, sheet: Sheet, event: Event, now: int) -> Sheet:
    problem = bundle.problem
    if isinstance(event, OpeningEvent):
        return with_opening_changes(bundle, sheet, [event], now)
    if isinstance(event, OtherDuty):
        duty = Limit("other_duty", event.start, event.end, None, event.note)
        limits = (*sheet.limits, limit_row(problem, event.person, duty))
        return replace(sheet, limits=tuple(dict.fromkeys(limits)))
    kind = "BAJA" if isinstance(event, Leaves) else "ALTA"
    row = StaffChangeRow(kind, event.person, problem.clock(event.at))
    if isinstance(event, Arrives):
        known = {fold(r.name) for r in (*sheet.rows("staff"), *sheet.rows("staff_changes"))}
        if fold(event.person) in known:  # the file would take it for that person's return
            raise InputError(
                Text(
                    f"{event.person} is already on this shift's list. Say that they return, or "
                    "give the new person another name.",
                    f"{event.person} ya está en la lista de este turno. Indique que vuelve o, si "
                    "es otra persona, póngale otro nombre.",
                )
            )
        shift_type = event.shift_type or hours_for(sheet, event.core)[0].type
        row = row._replace(rating=event.rating, core=event.core, type=shift_type)
    return replace(sheet, staff_changes=(*sheet.staff_changes, row))


def _left_out_caution(bundle: Bundle, sheet: Sheet, events: list[Event]) -> list[Note]:
    """A caution for each person or core that the files change, and `events` do not mention."""
    people = {fold(e.person) for e in events if isinstance(e, Leaves | Returns | Arrives)}
    cores = {event.core for event in events if isinstance(event, OpeningEvent)}
    rows = (row for row in sheet.staff_changes if fold(row.name) not in people)
    told = [Text(words, words) for words in (f"{r.kind} {r.name} {r.time}" for r in rows)]
    for core in dict.fromkeys(row.core for row in sheet.opening_changes if row.core not in cores):
        old, new = _old_and_new_rows(sheet, core)
        if set(old) != set(new):
            told.append(Text(f"a new opening for {core}", f"una nueva apertura de {core}"))
    return [Note(left_out(told))] if told else []


def _staff_events(problem: Problem, sheet: Sheet) -> Iterator[Event]:
    people = {fold(person.name): person for person in problem.controllers}
    to_come = {key for key, person in people.items() if person.arrives}
    for row in sorted(sheet.staff_changes, key=lambda row: slot_of(problem, row.time)):
        person, at = people[fold(row.name)], slot_of(problem, row.time)
        if row.kind == "BAJA":
            yield Leaves(person.name, at)
        elif fold(row.name) in to_come:
            to_come.remove(fold(row.name))
            yield Arrives(person.name, at, person.rating, person.core, row.type)
        else:
            yield Returns(person.name, at)


def _opening_events(bundle: Bundle, sheet: Sheet, core: str) -> list[OpeningEvent]:
    """A core's new opening as changes of configuration, or as a whole if those cannot tell it."""
    problem = bundle.problem
    old, new = _old_and_new_rows(sheet, core)
    was, wanted = _open_from_now(problem, old), _open_from_now(problem, new)
    news = (
        next((name for kind, _, name in now - before if kind == "CONF"), None)
        for before, now in zip(was, wanted, strict=True)
    )
    events: list[OpeningEvent] = [
        ChangesConfiguration(core, name, start, end)
        for name, start, end in runs(news, problem.now)
        if name
    ]
    for event in events:
        old = opening_after(problem, airspace_of(bundle.files), old, event)
    same = _open_from_now(problem, old) == wanted and _night_sectors(old) == _night_sectors(new)
    return events if same else [ReplacesOpening(core, new)]


def _old_and_new_rows(sheet: Sheet, core: str) -> list[tuple[OpeningRow, ...]]:
    files = sheet.opening, sheet.opening_changes
    return [tuple(row for row in rows if row.core == core) for rows in files]


def _open_from_now(problem: Problem, rows: Iterable[OpeningRow]) -> list[set[tuple[str, str, str]]]:
    """What is open in each slot from now on."""
    slots: list[set[tuple[str, str, str]]] = [set() for _ in range(problem.slots)]
    for row in rows:
        for slot in slots_of(problem, row):
            slots[slot].add((row.kind, row.group, row.name))
    return slots[problem.now :]


def _night_sectors(rows: Iterable[OpeningRow]) -> set[tuple[str, str]]:
    return {(row.group, row.name) for row in rows if row.kind == "SECTORNOCTURNO"}
