"""A shift's own files as rows that can be edited, and written back as files.

Every value is the text of a cell, so that a faulty one can be held until it is mended. A row's
fields are named as its file's columns are, and the sheet's as the files' roles.
"""

from __future__ import annotations

import datetime
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from solver.bundle.parsers import limits, opening, others, shift, staff, staff_changes
from solver.bundle.parsers.roles import SHIFT_ROLES, Role, standard_name
from solver.bundle.tabular.columns import Layout
from solver.bundle.tabular.dates import find_date
from solver.bundle.tabular.delimited import csv_bytes, escape_formula
from solver.bundle.tabular.files import InputFile
from solver.bundle.tabular.fixes import Fix
from solver.bundle.tabular.spelling import fold
from solver.bundle.tabular.table import InputRow

FIRST_LINE = 2  # of a written file's rows, under its header


class HoursRow(NamedTuple):
    core: str
    type: str  # M, MC, ML, T, TC, TL or N
    start: str  # HH:MM, like every time here
    end: str


class OpeningRow(NamedTuple):
    core: str
    kind: str  # CONF, SECTOR or SECTORNOCTURNO
    group: str  # a night group's number, or "0"
    name: str
    start: str
    end: str


class StaffRow(NamedTuple):
    name: str
    rating: str
    core: str
    type: str


class LimitRow(NamedTuple):
    name: str
    kind: str  # a key of `limits.KIND_NAMES`
    start: str = ""
    end: str = ""
    sector: str = ""
    note: str = ""


class StaffChangeRow(NamedTuple):
    kind: str  # BAJA or ALTA
    name: str
    time: str
    rating: str = ""
    core: str = ""
    type: str = ""


class OtherRow(NamedTuple):
    name: str
    function: str
    instructor: str = ""


class Part(NamedTuple):
    """How one of the files is laid out."""

    row: Callable[..., Any]
    layout: Layout
    is_data: Callable[[InputRow], bool]


PARTS: dict[Role, Part] = {
    "shift": Part(HoursRow, shift.LAYOUT, shift.is_shift_row),
    "opening": Part(OpeningRow, opening.LAYOUT, opening.is_opening_row),
    "staff": Part(StaffRow, staff.PEOPLE, staff.is_person_row),
    "limits": Part(LimitRow, limits.LAYOUT, limits.is_limit_row),
    "staff_changes": Part(StaffChangeRow, staff_changes.LAYOUT, staff_changes.is_change_row),
    "opening_changes": Part(OpeningRow, opening.LAYOUT, opening.is_opening_row),
    "others": Part(OtherRow, others.LAYOUT, others.is_other_row),
}


@dataclass(frozen=True)
class Sheet:
    identifier: str = ""  # ends each file's name, and may hold the date
    shift: tuple[HoursRow, ...] = ()
    opening: tuple[OpeningRow, ...] = ()
    staff: tuple[StaffRow, ...] = ()
    limits: tuple[LimitRow, ...] = ()
    staff_changes: tuple[StaffChangeRow, ...] = ()
    opening_changes: tuple[OpeningRow, ...] = ()
    others: tuple[OtherRow, ...] = ()

    @classmethod
    def of(cls, identifier: str, rows: Mapping[Role, Iterable[Iterable[str]]]) -> Sheet:
        """Make a sheet from each file's `rows` of cells, by role."""
        sheet = cls(identifier)
        for role, cells in rows.items():
            sheet = sheet.with_rows(role, (PARTS[role].row(*row) for row in cells))
        return sheet

    def rows(self, role: Role) -> tuple[Any, ...]:
        found: tuple[Any, ...] = getattr(self, role)
        return found

    def with_rows(self, role: Role, rows: Iterable[Any]) -> Sheet:
        changes: dict[str, Any] = {role: tuple(rows)}
        return replace(self, **changes)

    def with_cells(self, role: Role, place: int, **cells: str) -> Sheet:
        """The sheet with `cells` changed, by column, in the row at `place` (from 0) of a file."""
        rows = list(self.rows(role))
        rows[place] = rows[place]._replace(**cells)
        return self.with_rows(role, rows)

    def dated(self, date: datetime.date) -> Sheet:
        """The sheet with `date` in its identifier, in place of any other."""
        day = f"{date:%d-%m-%Y}"
        if found := find_date(self.identifier):
            return replace(self, identifier=self.identifier.replace(found[1], day))
        return replace(self, identifier=f"{self.identifier}-{day}".lstrip("-"))

    def with_staff(self, staff: Iterable[StaffRow]) -> Sheet:
        """The sheet with just this `staff`, and no mention of those who are gone."""
        staff = tuple(staff)
        gone = {fold(p.name) for p in self.staff} - {fold(p.name) for p in staff}
        limits = tuple(row for row in self.limits if fold(row.name) not in gone)
        changes = tuple(row for row in self.staff_changes if fold(row.name) not in gone)
        others = tuple(
            row._replace(instructor="") if fold(row.instructor) in gone else row
            for row in self.others
        )
        return replace(self, staff=staff, limits=limits, staff_changes=changes, others=others)

    def mended(self, role: Role, fix: Fix) -> Sheet:
        """The sheet with a `fix` that the reader offered for one of its `files`."""
        if fix.column == "rating":  # it is asked once, for everyone who has it
            rows = (
                row._replace(rating=fix.right) if fold(row.rating) == fold(fix.wrong) else row
                for row in self.rows(role)
            )
            return self.with_rows(role, rows)
        return self.with_cells(role, fix.line - FIRST_LINE, **{fix.column: fix.right})

    def files(self) -> dict[Role, InputFile]:
        """The shift's three files, and each optional one that has rows."""
        return {
            role: csv_file(role, self.identifier, [part.layout.header.split(";"), *self.rows(role)])
            for role, part in PARTS.items()
            if role in SHIFT_ROLES or self.rows(role)
        }


def hours_for(sheet: Sheet, core: str) -> list[HoursRow]:
    """The shift types that someone of a `core` can be on, the longest first."""
    rows = [row for row in sheet.shift if row.core == core] or sheet.shift
    return sorted(rows, key=lambda row: not row.type.endswith("L"))


def csv_file(role: Role, identifier: str, rows: Iterable[Iterable[str]]) -> InputFile:
    """Write `rows` as plain `;` CSV under the role's standard name, one to a line."""
    lines = ([escape_formula(" ".join(cell.split())) for cell in row] for row in rows)
    return InputFile(standard_name(role, identifier), csv_bytes(lines))
