"""Works out when a shift is, before its files are read, so that their times can be checked."""

from __future__ import annotations

import datetime
from collections.abc import Mapping
from dataclasses import replace

from solver import formats
from solver.bundle.parsers.roles import Role, date_in
from solver.bundle.parsers.shift import read_shift
from solver.bundle.parsers.zones import check_zone
from solver.bundle.resolve.clock_changes import can_follow, change_during
from solver.bundle.tabular.dates import ShiftSpan
from solver.bundle.tabular.table import InputTable
from solver.clock import BareClock


def set_span(tables: Mapping[Role, InputTable], identifier: str) -> None:
    """Tell each table the shift's hours and day, from Turno's cells or else the `identifier`."""
    rows = read_shift(tables["shift"].scratch())
    if not rows:
        return
    longest = max(rows, key=lambda row: row.hours.length)
    written, named = longest.hours.days, date_in(identifier)
    days = written
    if named and (not written or named.toordinal() in written):
        days = frozenset([named.toordinal()])
    elif named:
        day = formats.day(named)
        tables["shift"].warn(
            longest.line,
            f"The date written here is not the one in the files' names, {day}. Correct one.",
            f"La fecha escrita aquí no es la del nombre de los archivos, {day}. Corrija una.",
        )
    for table in tables.values():
        table.span = ShiftSpan(longest.hours.start, longest.hours.length, days)


def set_clock(tables: Mapping[Role, InputTable], zone: str | None) -> None:
    """After `set_span`, have each table's times follow any change of the clocks in `zone`."""
    if (span := tables["shift"].span) is None:
        return
    change = None
    if zone and len(span.days) == 1:
        day = datetime.date.fromordinal(min(span.days))
        change = change_during(day, span.start, span.length, check_zone(zone))
    followed = change if change and can_follow(change, span.length) else None
    for table in tables.values():
        table.span = replace(span, clock=BareClock(span.start, clock_change=followed))
