"""Tells which file is which: by its name, else by its content."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property

from solver.bundle.parsers import (
    affinity,
    configurations,
    elementary,
    limits,
    opening,
    others,
    sectors,
    shift,
    staff,
    staff_changes,
)
from solver.bundle.parsers.roles import (
    CENTRE_ROLES,
    CHANGE_ROLES,
    ROLE_NAMES,
    ROLE_PREFIXES,
    SHIFT_ROLES,
    Role,
    date_in,
    is_replanning,
    label,
    role_by_name,
)
from solver.bundle.parsers.roster_reader import is_printed, is_widths_row
from solver.bundle.tabular.columns import MAX_TITLE_ROWS
from solver.bundle.tabular.dates import find_date
from solver.bundle.tabular.exported_workbook import is_export
from solver.bundle.tabular.files import TABLE_SUFFIXES, InputFile, unpack
from solver.bundle.tabular.spelling import sector_key, squash, whole_number
from solver.bundle.tabular.table import InputRow, read_rows
from solver.bundle.tabular.workbook import sheets_as_files
from solver.errors import InputError

UNREAD_TABLE_SUFFIXES = (".fods", ".xlsb", ".numbers", ".gsheet", ".slk", ".dif", ".dbf")


@dataclass(frozen=True)
class Checklist:
    candidates: dict[Role, list[InputFile]]  # every role is a key
    unused: list[InputFile]

    @property
    def missing(self) -> list[Role]:
        """The roles, of the seven that a shift needs, for which there is no file."""
        return [role for role in (*CENTRE_ROLES, *SHIFT_ROLES) if not self.candidates.get(role)]

    @property
    def ambiguous(self) -> list[Role]:
        return [role for role, files in self.candidates.items() if len(files) > 1]

    @property
    def centre(self) -> str:
        """The centre's name, from its files' names or the sector list's title; else ""."""
        named = next(map(label, self.centre_files_named), "")
        return _undated(named) or self._title or next(filter(None, self._labels(CENTRE_ROLES)), "")

    @property
    def centre_files_named(self) -> list[InputFile]:
        """A file for each centre that the names give. Some systems name them by the shift."""
        shifts = {squash(_undated(name)) for name in self._labels(SHIFT_ROLES)}
        title = squash(self._title)
        named: dict[str, InputFile] = {}
        for file in (file for role in CENTRE_ROLES for file in self.candidates.get(role, [])):
            name = squash(_undated(label(file)))
            by_shift = name in shifts or (title and date_in(label(file)))
            if name and (name == title or not by_shift):
                named.setdefault(name, file)
        return list(named.values())

    @cached_property
    def _title(self) -> str:
        titles = (sectors.centre_in_title(_peek(f)) for f in self.candidates.get("sectors", []))
        return next(titles, "")

    def _labels(self, roles: Iterable[Role]) -> list[str]:
        return [label(file) for role in roles for file in self.candidates.get(role, [])]


def _undated(name: str) -> str:
    """A name without the date at its end: Sierra for Sierra_20300304."""
    found = find_date(name)
    return name.removesuffix(found[1]).rstrip(" _-") if found else name


def sort_files(files: Iterable[InputFile]) -> Checklist:
    checklist = Checklist({role: [] for role in ROLE_NAMES}, [])
    # The very same file may arrive twice, loose and in its folder.
    distinct = {(file.path.name, file.content): file for file in single_tables(files)}
    for file in distinct.values():
        role = role_of(file)
        (checklist.candidates[role] if role else checklist.unused).append(file)
    # An export saved beside the centre's own plan must not put that plan in doubt.
    rosters = checklist.candidates["roster"]
    if plans := [file for file in rosters if not is_export(file)]:
        checklist.unused.extend(file for file in rosters if file not in plans)
        checklist.candidates["roster"] = plans
    return checklist


def single_tables(files: Iterable[InputFile]) -> list[InputFile]:
    """The files with zips expanded, and with each sheet of a workbook as a file of its own."""
    tables = []
    for file in unpack(files):
        roles = {sheet: role_of(sheet) for sheet in sheets_as_files(file)}
        found: list[Role | None] = [role for role in roles.values() if role]
        if not found or found.count(role_by_name(file)) > 1:
            tables.append(file)
            continue
        if is_replanning(file):
            roles = {s: "opening_changes" if r == "opening" else r for s, r in roles.items()}
        alone = len(found) == 1 and role_by_name(file)
        identifier = label(file) or file.path.stem
        for sheet, role in roles.items():
            # A name in the usual form carries the workbook's identifier, and so its date.
            stem = file.path.stem if alone else role and f"{ROLE_PREFIXES[role]}_{identifier}"
            usual = f"{sheet.name.removesuffix('.xlsx')}/{stem}.xlsx"
            tables.append(replace(sheet, name=usual) if role and not label(sheet) else sheet)
    return tables


def role_of(file: InputFile) -> Role | None:
    if is_export(file):
        return "roster"
    named = role_by_name(file)
    rows = _peek(file)
    if is_replanning(file):  # its content would pass for the opening or the staff
        if not named and rows:
            fits = {"staff_changes": SIGNS["staff_changes"], "opening_changes": _is_opening}
            named = next((role for role in CHANGE_ROLES if fits[role](rows)), None)
        rows = []
    # The name yields only to content that is plainly something else: "Turno 3, personal.csv".
    for role in sorted(SIGNS, key=lambda role: role != named) if rows else ():
        if SIGNS[role](rows):
            return role
    return named if file.path.suffix.lower() in TABLE_SUFFIXES else None


def may_matter(unused: InputFile) -> bool:
    """Could a file without a role be a table that was meant to be used, unlike a manual?"""
    if unused.path.suffix.lower() not in TABLE_SUFFIXES:
        return unused.path.suffix.lower() in UNREAD_TABLE_SUFFIXES
    if unused.path.suffix.lower() not in ("", ".txt"):
        return True
    rows = _peek(unused)
    return sum(len(row.filled) > 2 for row in rows) > len(rows) / 2


def _peek(file: InputFile) -> list[InputRow]:
    try:
        return read_rows(file, MAX_TITLE_ROWS)
    except InputError:
        return []  # reported when the file is read, if its name gives it a role


def _is_roster(rows: list[InputRow]) -> bool:
    return is_printed(rows) or any(is_widths_row(r) and whole_number(r.at(1)) for r in rows)


def _is_opening(rows: list[InputRow]) -> bool:
    with_kind = (row for row in rows if any(squash(cell) in opening.KINDS for cell in row.cells))
    return any(map(opening.is_opening_row, with_kind)) or any(map(opening.LAYOUT.is_header, rows))


def _is_sector_list(rows: list[InputRow]) -> bool:
    found = sectors.find_header(rows)
    typed = [row for row in rows if found and squash(row.at(found[1])) in sectors.IS_APPROACH]
    return any(cell.lower() == "x" for row in typed for cell in row.cells)


def _is_matrix(rows: list[InputRow]) -> bool:
    header, below = affinity.split_header(rows)
    names = set(map(sector_key, header.cells[1:])) - {""}
    bits = {whole_number(cell or "0") for row in below[:3] for cell in row.cells[1:]}
    return bits - {0} == {1} and any(sector_key(row.at(0)) in names for row in below)


# What shows each role in a file's first rows, the most telling first.
SIGNS: dict[Role, Callable[[list[InputRow]], bool]] = {
    "roster": _is_roster,
    "limits": lambda rows: any(map(limits.LAYOUT.is_header, rows)) and not _is_opening(rows),
    "staff_changes": lambda rows: any(map(staff_changes.LAYOUT.is_header, rows)),
    "opening": _is_opening,
    "staff": lambda rows: bool(staff.counts_header(rows)) or any(map(staff.PEOPLE.is_header, rows)),
    "shift": lambda rows: any(map(shift.LAYOUT.is_header, rows)) and not _is_opening(rows),
    "configurations": lambda rows: any(map(configurations.LAYOUT.is_header, rows)),
    "elementary": lambda rows: any(map(elementary.LAYOUT.is_header, rows)),
    "sectors": _is_sector_list,
    "affinity": _is_matrix,
    "others": lambda rows: any(map(others.is_whole_header, rows)),
}
