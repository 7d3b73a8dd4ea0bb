"""Works out when a shift is, before its files are read, so that their times can be checked."""

from __future__ import annotations

from collections.abc import Mapping

from solver import formats
from solver.bundle.parsers.roles import Role, date_in
from solver.bundle.parsers.shift import read_shift
from solver.bundle.tabular.dates import ShiftSpan
from solver.bundle.tabular.table import InputTable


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
