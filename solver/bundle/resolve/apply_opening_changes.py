"""ModificacionSectorizaciones: a new opening, from now on, for each core that it names."""

from __future__ import annotations

from dataclasses import replace

from solver.bundle.parsers.opening import LAYOUT, Opening, is_opening_row, read_opening
from solver.bundle.resolve import timetable
from solver.bundle.resolve.context import Context, horizon_of, resolve_openings, scratch
from solver.bundle.tabular.table import Table
from solver.bundle.tabular.times import Hours
from solver.clock import DAY_MINUTES
from solver.problem import SLOT_MINUTES, Problem
from solver.roster import runs

Opened = dict[Opening, frozenset[str]]


def read_opening_changes(table: Table) -> list[Opening]:
    """A file with only its header changes nothing."""
    idle = any(map(LAYOUT.is_header, table.rows[-1:])) and not any(map(is_opening_row, table.rows))
    return [] if idle else read_opening(table)


def reopened(table: Table, context: Context, problem: Problem, now: int) -> Problem:
    """The problem with the changes in `table` from the slot `now`; as it was if they are faulty."""
    horizon = horizon_of(problem)
    changed = resolve_openings(table, read_opening_changes(table), context)
    cores = {row.core for row in changed}
    kept = {row: names for row, names in context.opened.items() if row.core not in cores}
    replaced = {row: names for row, names in context.opened.items() if row.core in cores}
    groups = timetable.night_groups(table, kept | changed, problem.night) if changed else {}
    alone = scratch(table)
    timetable.open_sectors(alone, changed, horizon)
    table.errors += alone.errors
    if table.errors or not changed:
        return problem

    ahead = _during(changed, horizon, now, problem.slots)
    before, after = scratch(table), scratch(table)
    timetable.open_sectors(before, context.opened, horizon)
    rows = kept | _during(replaced, horizon, 0, now) | ahead
    open_sectors = timetable.open_sectors(after, rows, horizon)
    # These rows come from two files, so what is new is told without a line.
    told = {note.message for note in before.warnings}
    table.warnings += [replace(n, line=None) for n in after.warnings if n.message not in told]
    table.errors += [replace(note, line=None) for note in after.errors]
    if table.errors:
        return problem
    for core in sorted(cores):
        closed = _busy(replaced, core, horizon) - _busy(ahead, core, horizon)
        _warn_of_closing(table, problem, core, {slot for slot in closed if slot >= now})
    sectors = {
        name: replace(sector, night_group=groups.get(name))
        for name, sector in problem.sectors.items()
    }
    return replace(problem, open_sectors=open_sectors, sectors=sectors)


def _during(opened: Opened, horizon: Hours, first: int, last: int) -> Opened:
    """The rows, cut to the slots from `first` to `last`."""
    cut = {}
    for row, names in opened.items():
        slots = row.hours.slots(horizon) if row.hours else range(0)
        start, end = max(slots.start, first), min(slots.stop, last)
        if start < end:
            minute = (horizon.start + start * SLOT_MINUTES) % DAY_MINUTES
            cut[replace(row, hours=Hours(minute, (end - start) * SLOT_MINUTES))] = names
    return cut


def _busy(opened: Opened, core: str, horizon: Hours) -> set[int]:
    periods = (row.hours for row in opened if row.core == core and row.hours)
    return {slot for hours in periods for slot in hours.slots(horizon)}


def _warn_of_closing(table: Table, problem: Problem, core: str, closed: set[int]) -> None:
    """Someone who lists only the period that changes would shut the core for the rest."""
    for shut, start, end in runs(slot in closed for slot in range(problem.slots)):
        if shut:
            hours = problem.hours(start, end)
            table.warn(
                None,
                f"{core} now opens nothing during {hours}, because these rows replace all of its "
                "opening. Is a row missing?",
                f"{core} ya no abre nada en {hours}, porque estas filas sustituyen toda su "
                "apertura. ¿Falta una fila?",
            )
