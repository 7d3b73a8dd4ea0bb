"""Copies a shift's files to a sheet: in the centre's own spelling if sound, else as they are."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from solver.bundle.parsers import limits, opening, staff_changes
from solver.bundle.parsers.roles import (
    CENTRE_ROLES,
    CHANGE_ROLES,
    SHIFT_ROLES,
    Role,
    date_in,
    shift_label,
)
from solver.bundle.parsers.shift import SHIFT_TYPES, duty_hours
from solver.bundle.parsers.staff import RATINGS, ListedPerson, NameIndex, counts_header, read_staff
from solver.bundle.read import Bundle
from solver.bundle.resolve.apply_opening_changes import read_opening_changes
from solver.bundle.resolve.context import Context, read_context, resolve_openings
from solver.bundle.resolve.shift_span import set_span
from solver.bundle.rewrite.sheet import PARTS, HoursRow, Sheet, StaffRow
from solver.bundle.tabular.changed_hour import split_mark
from solver.bundle.tabular.columns import Record
from solver.bundle.tabular.files import InputFile
from solver.bundle.tabular.spelling import DASHES, fold, squash, whole_number
from solver.bundle.tabular.table import InputTable
from solver.bundle.tabular.times import TimeReader, between_marks
from solver.errors import InputError, Note
from solver.formats import exact_clock
from solver.text import Text

TIMES = ("start", "end", "time")
KINDS = {**opening.KINDS, **limits.KINDS, **staff_changes.KINDS}
ABSENT = Note(Text("There is no such file.", "No existe ese archivo."))


def sheet_of(bundle: Bundle) -> Sheet:
    """The sheet whose files, with the centre's, read as `bundle` does."""
    return sheet_in(bundle.files)


def sheet_in(files: Mapping[Role, InputFile]) -> Sheet:
    """The sheet of some `files` by role, which may be faulty, or lack any but the centre's.

    Raises InputError where a fault leaves it in doubt what the rows are, as a broken header does.
    """
    tables = tables_of(files)
    context = read_context(tables)
    if changes := tables.get("opening_changes"):  # for its spellings of cores
        resolve_openings(changes.scratch(), read_opening_changes(changes.scratch()), context)
    for record in _records(tables, "staff_changes"):
        if record["core"]:
            context.cores.learn(tables["staff_changes"].scratch(), {record["core"]: record.line})
    counted = counts_header(tables["staff"].rows) is not None
    names = NameIndex(person.name for person in context.staff.people)
    rows = {
        role: list(_cells(role, tables, context, names))
        for role in PARTS
        if role in files and not (role == "staff" and counted)
    }
    identifier = shift_label(files)
    sheet = Sheet.of(identifier, rows)
    if context.horizon and context.horizon.day and not date_in(identifier):
        sheet = sheet.dated(context.horizon.day)  # a sheet's times have no dates
    if counted:
        probe = tables["staff"].scratch()
        people = read_staff(probe).people
        if people and probe.errors:
            raise InputError(*probe.errors)
        sheet = replace(sheet, staff=tuple(_head_count_row(person, context) for person in people))
    return replace(sheet, shift=tuple(_hours_by_core(sheet, context, tables["shift"])))


def lost_cautions(files: Mapping[Role, InputFile]) -> list[Note]:
    """The cautions about how `files` were saved, which their sheet no longer gives rise to."""
    if not (cautions := _saving_cautions(files)):
        return []
    kept = {note.message for note in _saving_cautions({**files, **sheet_in(files).files()})}
    return [note for note in cautions if note.message not in kept]


def _saving_cautions(files: Mapping[Role, InputFile]) -> list[Note]:
    tables = tables_of(files)
    for role in PARTS.keys() & files.keys():
        if role == "staff":
            read_staff(tables[role])
        else:
            list(PARTS[role].layout.records(tables[role], PARTS[role].is_data))
    own = (tables[role] for role in PARTS if role in files)
    return [note for table in own for note in table.warnings if not note.harmless]


def tables_of(files: Mapping[Role, InputFile]) -> dict[Role, InputTable]:
    """A table for each of the seven, there or not, and for the optional `files` but the roster."""
    roles = (*CENTRE_ROLES, *(role for role in PARTS if role in SHIFT_ROLES or role in files))
    tables = {role: InputTable(files.get(role, ABSENT)) for role in roles}
    set_span(tables, shift_label(files))
    return tables


def _records(tables: Mapping[Role, InputTable], role: Role) -> list[Record]:
    if role not in tables:
        return []
    probe = tables[role].scratch()
    records = list(PARTS[role].layout.records(probe, PARTS[role].is_data))
    if probe.errors and role not in CHANGE_ROLES:  # those stop only a replan
        raise InputError(*probe.errors)
    return records


def _cells(
    role: Role, tables: Mapping[Role, InputTable], context: Context, names: NameIndex
) -> Iterator[list[str]]:
    records, columns = _records(tables, role), PARTS[role].layout.columns
    times = TimeReader(tables[role].scratch(), records, TIMES)
    for record in records:
        cells = {column: "" if record[column] in DASHES else record[column] for column in columns}
        for column in cells.keys() & TIMES:
            minute = between_marks(cells[column]) or times.minute(record, column)
            if cells[column] and minute is not None:
                cells[column] = exact_clock(minute) + split_mark(cells[column])[1]
        kind, core, rating = record["kind"], record["core"], record["rating"]
        sector, shift_type = context.catalogue.centre.find(record["sector"]), record["type"]
        cells |= {
            "kind": KINDS.get(squash(kind), kind),
            "core": context.cores.find(core) or core,
            "rating": RATINGS.get(fold(rating), rating),
            "type": next((t for t in SHIFT_TYPES if t == squash(shift_type).upper()), shift_type),
            "sector": sector.name if sector else cells.get("sector", ""),
        }
        if "group" in columns:
            number = whole_number(record["group"])
            group = record["group"] if number is None else str(number)
            cells["group"] = group if cells["kind"] == "SECTORNOCTURNO" else "0"
            cells["name"] = _opened_name(cells["kind"], record["name"], context)
        elif "name" in columns:
            cells["name"] = names.find(record["name"]) or record["name"]
        if "instructor" in columns:
            cells["instructor"] = names.find(cells["instructor"]) or cells["instructor"]
        yield [cells[column] for column in columns]


def _opened_name(kind: str, name: str, context: Context) -> str:
    if kind == "CONF":
        rows = context.catalogue.rows.get(fold(name))
        return rows[0].name if rows else name
    return sector.name if (sector := context.catalogue.centre.find(name)) else name


def _head_count_row(person: ListedPerson, context: Context) -> StaffRow:
    """A row for someone who was only counted, with the shift type of the hours that they get."""
    core = context.cores.find(person.core) or person.core
    rows = [row for row in context.shifts if row.core == core] or context.shifts
    rows = [row for row in rows if row.long == person.long] or rows
    return StaffRow(person.name, person.rating, core, rows[0].type if rows else "")


def _hours_by_core(sheet: Sheet, context: Context, table: InputTable) -> Iterable[HoursRow]:
    """The shift's rows, with its own for each core with people, so no hours are left to infer."""
    if len(context.shifts) != len(sheet.shift) or not sheet.shift:
        return sheet.shift  # some row is faulty
    alike = len({row.hours for row in context.shifts}) == 1
    rows = [row for row in sheet.shift if row.core in context.cores.names or not alike]
    listed = {row.core for row in rows}
    manned = {row.core for row in sheet.staff} | {row.core for row in sheet.staff_changes}
    for core in (c for c in context.cores.names if c in manned - listed):
        for long in (False, True):
            probe = table.scratch()
            hours = duty_hours(probe, context.shifts, core, long)
            like = [row for row in context.shifts if row.hours == hours]
            given = next((row for row in like if row.long == long), like[0])
            if not probe.errors:
                rows.append(sheet.shift[context.shifts.index(given)]._replace(core=core))
    return dict.fromkeys(rows or sheet.shift)
