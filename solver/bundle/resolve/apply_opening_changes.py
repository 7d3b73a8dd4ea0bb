"""ModificacionSectorizaciones: a new opening, from now on, for each core that it names."""

from __future__ import annotations

from dataclasses import replace

from solver.bundle.parsers.opening import LAYOUT, Opening, is_opening_row, read_opening
from solver.bundle.resolve import timetable
from solver.bundle.resolve.context import Context, resolve_openings
from solver.bundle.resolve.timetable import Opened
from solver.bundle.tabular.spelling import listed
from solver.bundle.tabular.table import InputTable
from solver.bundle.tabular.times import Hours
from solver.clock import DAY_MINUTES
from solver.problem import Problem
from solver.roster import resampled, runs


def read_opening_changes(table: InputTable) -> list[Opening]:
    """Read the new opening's rows. A file with only its header has none."""
    idle = any(map(LAYOUT.is_header, table.rows[-1:])) and not any(map(is_opening_row, table.rows))
    return [] if idle else read_opening(table)


def apply_opening_changes(
    table: InputTable, context: Context, problem: Problem, now: int
) -> Problem:
    """The problem with the changes in `table` from the slot `now`; as it was if they are faulty."""
    horizon = Hours.of(problem)
    changed = resolve_openings(table, read_opening_changes(table), context)
    cores = {row.core for row in changed}
    kept = {row: names for row, names in context.opened.items() if row.core not in cores}
    replaced = {row: names for row, names in context.opened.items() if row.core in cores}
    groups = timetable.night_groups(table, kept | changed, problem.night) if changed else {}
    alone = table.scratch()
    timetable.open_sectors(alone, changed, horizon)
    table.errors += alone.errors
    if table.errors or not changed:
        return problem

    ahead = _during(changed, problem, now, problem.slots)
    before, after = table.scratch(), table.scratch()
    timetable.open_sectors(before, context.opened, horizon)
    rows = kept | _during(replaced, problem, 0, now) | ahead
    open_sectors = resampled(timetable.open_sectors(after, rows, horizon), problem.grid_slots)
    # These rows come from two files, so what is new is told without a line.
    told = {note.message for note in before.warnings}
    table.warnings += [replace(n, line=None) for n in after.warnings if n.message not in told]
    table.errors += [replace(note, line=None) for note in after.errors]
    if table.errors:
        return problem
    told_of: list[set[str]] = [set() for _ in open_sectors]
    for core in sorted(cores):
        closed = _open_slots(replaced, core, problem) - _open_slots(ahead, core, problem)
        _warn_of_closing(table, problem, core, {slot for slot in closed if slot >= now})
        own = {name for row, names in replaced.items() if row.core == core for name in names}
        for slot in closed:
            told_of[slot] |= own
    _warn_of_airspace(table, problem, open_sectors, told_of, now)
    sectors = {
        name: replace(sector, night_group=groups.get(name))
        for name, sector in problem.sectors.items()
    }
    return replace(problem, open_sectors=open_sectors, sectors=sectors)


def _during(opened: Opened, problem: Problem, first: int, last: int) -> Opened:
    """The rows, cut to the slots from `first` to `last`."""
    cut = {}
    for row, names in opened.items():
        slots = row.hours.slots(problem) if row.hours else range(0)
        start, end = max(slots.start, first), min(slots.stop, last)
        if start < end:
            minute = int(problem.minute_at(start)) % DAY_MINUTES
            hours = Hours(minute, int(problem.minutes(end - start)), clock=problem)
            cut[replace(row, hours=hours)] = names
    return cut


def _open_slots(opened: Opened, core: str, problem: Problem) -> set[int]:
    periods = (row.hours for row in opened if row.core == core and row.hours)
    return {slot for hours in periods for slot in hours.slots(problem)}


def _warn_of_closing(table: InputTable, problem: Problem, core: str, closed: set[int]) -> None:
    """Warn where a core now opens nothing, as when only the changed period is listed."""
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


def _warn_of_airspace(
    table: InputTable,
    problem: Problem,
    opened: tuple[frozenset[str], ...],
    told_of: list[set[str]],
    now: int,
) -> None:
    """Warn where planned sectors close, and no others take over all of their airspace."""

    def dropped(slot: int) -> str:
        sectors = [problem.sectors[name] for name in opened[slot]]
        volumes = {volume for sector in sectors for volume in sector.volumes}
        parts = {part for sector in sectors for part in sector.elementary}
        closed = (problem.sectors[name] for name in problem.open_sectors[slot] - told_of[slot])
        lost = (s.name for s in closed if not (s.volumes <= volumes or s.elementary <= parts))
        return listed(sorted(lost))

    for names, start, end in runs(map(dropped, range(now, problem.slots)), now):
        if names:
            hours = problem.hours(start, end)
            table.warn(
                None,
                f"The new opening leaves airspace of {names} with no open sector during {hours}. "
                "It replaces all that its core had planned. Is a sector missing?",
                f"La nueva apertura deja espacio aéreo de {names} sin sector abierto en {hours}. "
                "Sustituye todo lo previsto en su núcleo. ¿Falta algún sector?",
            )
