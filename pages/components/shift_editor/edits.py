"""Changes to a sheet's date, hours and opening, each with what must change along with it."""

from __future__ import annotations

import datetime
from dataclasses import replace

from solver.bundle import Role
from solver.bundle.rewrite.sheet import HoursRow, OpeningRow, Sheet
from solver.bundle.tabular.changed_hour import split_mark
from solver.bundle.tabular.fixes import Fix
from solver.bundle.tabular.times import read_time
from solver.clock import DAY_MINUTES, GRID_MINUTES
from solver.formats import clock
from solver.placeholders import looks_called_in

USUAL_HOURS = {"M": ("07:00", "15:00"), "T": ("15:00", "22:00"), "N": ("22:00", "07:00")}


def minute(cell: str) -> int | None:
    """The minute of the day in a cell. None unless it is exactly HH:MM, on the grid."""
    cell = split_mark(cell)[0]
    read = read_time(cell)
    return read if read is not None and clock(read) == cell and read % GRID_MINUTES == 0 else None


def length(start: str, end: str) -> int:
    """The minutes from one time to another, or 0 if either is faulty."""
    first, last = minute(start), minute(end)
    return 0 if first is None or last is None else (last - first) % DAY_MINUTES or DAY_MINUTES


def horizon(sheet: Sheet) -> tuple[str, str]:
    """The start and end of the longest shift."""
    periods = ((row.start, row.end) for row in sheet.shift)
    return max(periods, key=lambda period: length(*period), default=("", ""))


def unchanged(sheet: Sheet) -> Sheet:
    """The edit that only has the sheet written to files as it is shown."""
    return sheet


def next_day(sheet: Sheet, date: datetime.date) -> Sheet:
    """Copy the shift of `date` to the next day, without what held for that day alone."""
    sheet = sheet.with_staff(p for p in sheet.staff if not looks_called_in(p.name))
    barred = tuple(
        r for r in sheet.limits if r.kind == "VETO" and r.name in {p.name for p in sheet.staff}
    )
    copy = replace(sheet, limits=barred, staff_changes=(), opening_changes=())
    return copy.dated(date + datetime.timedelta(days=1))


def begun(sheet: Sheet, cores: list[str], kind: str, date: datetime.date) -> Sheet:
    """Give every core the usual hours of a `kind` of shift."""
    sheet = sheet if sheet.identifier else sheet.dated(date)
    return replace(sheet, shift=tuple(HoursRow(core, kind, *USUAL_HOURS[kind]) for core in cores))


def with_hours(sheet: Sheet, places: list[int], column: str, value: str) -> Sheet:
    """Change a cell of the hours. People follow a new type, and the opening a new end."""
    old, before = sheet.shift[places[0]], horizon(sheet)
    for place in places:
        sheet = sheet.with_cells("shift", place, **{column: value})
    if column == "type":
        cores = {sheet.shift[place].core for place in places}
        stays = any(row.type == old.type for row in sheet.shift)
        follows = (p.core in cores or not stays for p in sheet.staff)
        staff = (
            person._replace(type=value) if own and person.type == old.type else person
            for person, own in zip(sheet.staff, follows, strict=True)
        )
        return sheet.with_rows("staff", staff)
    edge = getattr(old, column)
    alone = not any(getattr(row, column) == edge for row in sheet.shift)
    if column in ("start", "end") and alone and (edge in before or minute(edge) is None):
        return _replaced(sheet, "opening", (column,), edge, value)
    return sheet


def with_other_length(sheet: Sheet) -> Sheet:
    """Add a long shift beside a short one, or the reverse, with the same hours."""
    others = (
        row._replace(type=row.type[0] + ("C" if row.type.endswith("L") else "L"))
        for row in sheet.shift
    )
    return replace(sheet, shift=(*sheet.shift, *others))


def without_hours(sheet: Sheet, places: list[int]) -> Sheet:
    """Remove rows of hours, and move their people to a shift type that is left."""
    rows = [row for place, row in enumerate(sheet.shift) if place not in places]
    types = {row.type for row in rows}
    staff = (
        p if p.type in types or not rows else p._replace(type=rows[0].type) for p in sheet.staff
    )
    return sheet.with_rows("shift", rows).with_rows("staff", staff)


def with_period_edge(sheet: Sheet, place: int, column: str, value: str) -> Sheet:
    """Move a period's start or end, and the edge of the configuration that meets it."""
    row, other = sheet.opening[place], "end" if column == "start" else "start"
    for number, near in enumerate(sheet.opening):
        beside = number != place and getattr(near, other) == getattr(row, column)
        if beside and near.core == row.core and near.kind == row.kind == "CONF":
            sheet = sheet.with_cells("opening", number, **{other: value})
    return sheet.with_cells("opening", place, **{column: value})


def with_configuration(sheet: Sheet, core: str, name: str) -> Sheet:
    """Open a configuration for the rest of the shift, or the last period's second half."""
    start, end = horizon(sheet)
    own = [n for n, row in enumerate(sheet.opening) if (row.core, row.kind) == (core, "CONF")]
    if own:
        place = max(own, key=lambda n: length(start, sheet.opening[n].end))
        last = sheet.opening[place]
        start, first = last.end, minute(last.start)
        if last.end == end and first is not None:
            half = length(last.start, last.end) // 2
            start = clock(first + max(half - half % 30, GRID_MINUTES))
            sheet = sheet.with_cells("opening", place, end=start)
    return replace(sheet, opening=(*sheet.opening, OpeningRow(core, "CONF", "0", name, start, end)))


def with_sector(sheet: Sheet, core: str, name: str, *, night: bool) -> Sheet:
    """Open a sector for the whole shift. A `night` sector starts a group of its own."""
    groups = {row.group for row in sheet.opening}
    group = next(str(n) for n in range(1, len(groups) + 2) if str(n) not in groups)
    kind, group = ("SECTORNOCTURNO", group) if night else ("SECTOR", "0")
    row = OpeningRow(core, kind, group, name, *horizon(sheet))
    return replace(sheet, opening=(*sheet.opening, row))


def without_period(sheet: Sheet, place: int) -> Sheet:
    """Remove a period, and extend the configuration before it so the core stays open."""
    row = sheet.opening[place]
    for number, near in enumerate(sheet.opening):
        if (near.core, near.kind, near.end) == (row.core, "CONF", row.start) and row.kind == "CONF":
            sheet = sheet.with_cells("opening", number, end=row.end)
    return without_row(sheet, "opening", place)


def without_row(sheet: Sheet, role: Role, place: int) -> Sheet:
    return sheet.with_rows(role, (row for n, row in enumerate(sheet.rows(role)) if n != place))


def mended(sheet: Sheet, role: Role, fix: Fix) -> Sheet:
    """Apply a fix. A misspelt core or a faulty time is mended wherever it stands."""
    if fix.column == "core":
        return _replaced(sheet, role, ("core",), fix.wrong, fix.right)
    if fix.column in ("start", "end") and minute(fix.wrong) is None:
        roles: list[Role] = [role, "opening"] if role == "shift" else [role]
        for each in roles:
            sheet = _replaced(sheet, each, ("start", "end"), fix.wrong, fix.right)
    return sheet.mended(role, fix)


def _replaced(sheet: Sheet, role: Role, columns: tuple[str, ...], old: str, new: str) -> Sheet:
    rows = (
        row._replace(**{column: new for column in columns if getattr(row, column) == old})
        for row in sheet.rows(role)
    )
    return sheet.with_rows(role, rows)
