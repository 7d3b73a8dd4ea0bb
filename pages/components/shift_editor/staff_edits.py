"""Changes to a sheet's staff, with their limits, and what a centre remembers of its people."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import replace
from itertools import count

from solver.bundle import Bundle, Role
from solver.bundle.rewrite.sheet import LimitRow, Sheet, StaffRow
from solver.bundle.tabular.spelling import fold, tidy
from solver.placeholders import is_placeholder
from store import Person

_ABOUT_PEOPLE: tuple[Role, ...] = ("limits", "staff_changes")


def usual_type(sheet: Sheet, core: str) -> str:
    """The shift type of a new person: most of their core's, or else the first that it has."""
    types = [row.type for row in sheet.shift if row.core == core] or [r.type for r in sheet.shift]
    worked = [person.type for person in sheet.staff if person.core == core]
    return max(types, key=worked.count, default="")


def with_numbered(sheet: Sheet, how_many: int, rating: str, core: str, kind: str = "") -> Sheet:
    """Add people called C1, C2… after the last so called, on a `kind` of shift."""
    taken = [int(p.name[1:]) for p in sheet.staff if re.fullmatch(r"C[0-9]{1,4}", p.name)]
    numbers = count(max(taken, default=0) + 1)
    kind = kind or usual_type(sheet, core)
    new = (StaffRow(f"C{next(numbers)}", rating, core, kind) for _ in range(how_many))
    return replace(sheet, staff=(*sheet.staff, *new))


def renamed(place: int, sheet: Sheet, name: str) -> Sheet:
    """Rename someone. Their limits and trainees follow, unless the name is empty or shared."""
    old, name = sheet.staff[place].name, tidy(name)
    others = {fold(person.name) for n, person in enumerate(sheet.staff) if n != place}
    if name and not {fold(old), fold(name)} & others:
        for role in _ABOUT_PEOPLE:
            rows = (r._replace(name=name) if r.name == old else r for r in sheet.rows(role))
            sheet = sheet.with_rows(role, rows)
        for number, other in enumerate(sheet.others):
            if old and other.instructor == old:
                sheet = sheet.with_cells("others", number, instructor=name)
    return sheet.with_cells("staff", place, name=name)


def with_people(sheet: Sheet, people: Iterable[StaffRow], known: list[Person]) -> Sheet:
    """Add or update `people`, with the bars that the centre remembers for them."""
    staff = list(sheet.staff)
    places = {fold(person.name): place for place, person in enumerate(staff)}
    names = set()
    for person in people:
        person = person._replace(type=person.type or usual_type(sheet, person.core))
        if (place := places.pop(fold(person.name), None)) is None:
            staff.append(person)
        else:
            staff[place] = person
        names.add(person.name)
    sheet = replace(sheet, staff=tuple(staff))
    bars = (row for row in missing_bars(sheet, known) if row.name in names)
    return replace(sheet, limits=(*sheet.limits, *bars))


def missing_bars(sheet: Sheet, known: list[Person]) -> list[LimitRow]:
    """The sectors that the centre bars someone on this shift from, and the sheet does not."""
    barred = {fold(person.name): person.barred for person in known}
    listed = {(fold(row.name), row.sector) for row in sheet.limits if row.kind == "VETO"}
    return [
        LimitRow(person.name, "VETO", sector=sector)
        for person in sheet.staff
        for sector in sorted(barred.get(fold(person.name), ()))
        if (fold(person.name), sector) not in listed
    ]


def learnt(known: list[Person], bundle: Bundle) -> list[Person]:
    """Add a shift's people, except placeholders, to the centre's. No known bar is lifted."""
    people = {fold(person.name): person for person in known}
    for person in bundle.problem.controllers:
        if not is_placeholder(person.name):
            before = people.get(fold(person.name))
            barred = person.barred | (before.barred if before else frozenset())
            people[fold(person.name)] = Person(person.name, person.rating, person.core, barred)
    return list(people.values())
