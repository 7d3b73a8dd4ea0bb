"""Turns the opening rows into the sectors that are open in each slot."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import combinations

from solver.bundle.parsers.opening import Opening
from solver.bundle.tabular.fixes import Fix
from solver.bundle.tabular.spelling import fold, listed
from solver.bundle.tabular.table import InputTable
from solver.bundle.tabular.times import Hours
from solver.clock import DAY_MINUTES, BareClock, ShiftClock
from solver.problem import MAX_OPEN_SECTORS, Problem
from solver.roster import runs
from solver.sector import Sector

SHORTEST_CONFIGURATION_MINUTES = 20

Opened = dict[Opening, frozenset[str]]  # each row, with its core resolved, and what it opens


def open_sectors(table: InputTable, opened: Opened, horizon: Hours) -> tuple[frozenset[str], ...]:
    """The sectors that are open in each slot. Overlaps and gaps are reported in `table`."""
    shift = BareClock(horizon.start, clock_change=horizon.clock_change)
    placed = {
        row: row.hours.slots(shift)
        for row in opened
        if row.hours and _check_within(table, row, row.hours, horizon)
    }
    _check_configurations(table, placed, shift)
    if table.hopeless:
        return ()
    openers: list[dict[str, Opening]] = [{} for _ in horizon.slots(shift)]
    for row, slots in placed.items():
        shared: dict[str, Opening] = {}
        for slot in slots:
            for name in opened[row]:
                if (first := openers[slot].setdefault(name, row)).core != row.core:
                    shared.setdefault(name, first)
            if len(openers[slot]) > MAX_OPEN_SECTORS:
                _too_many(table, row, len(openers[slot]), shift.clock(slot))
                return ()
        for name, first in sorted(shared.items()):
            table.warn(
                row.line,
                f"{name} is opened here and by {first.core} on line {first.line} at the same "
                "time. It is staffed once.",
                f"{name} se abre aquí y a la vez en {first.core}, en la línea {first.line}. "
                "Se cubre una sola vez.",
            )
    for busy, start, end in runs(map(bool, openers)):
        if not busy:
            hours = shift.hours(start, end)
            table.warn(
                None,
                f"No sector is open during {hours}. Is a row missing?",
                f"No hay ningún sector abierto en {hours}. ¿Falta una fila?",
            )
    return tuple(map(frozenset, openers))


def check_without_shift(table: InputTable, rows: Iterable[Opening]) -> None:
    """Check the configurations against each other while the shift's own hours are faulty."""
    timed = {row: row.hours for row in rows if row.hours}
    if timed:
        day = Hours(next(iter(timed.values())).start, DAY_MINUTES)
        shift = ShiftClock(day.start)
        placed = {row: hours.slots(shift) for row, hours in timed.items() if hours.within(day)}
        _check_configurations(table, placed, shift)


def night_groups(table: InputTable, opened: Opened, night: bool) -> dict[str, str]:
    """The night group of each sector that has one."""
    grouped = [(row, name) for row, names in opened.items() if row.group for name in names]
    if grouped and not night:
        table.warn(
            grouped[0][0].line,
            "This is not a night shift (N), so SECTORNOCTURNO is read as SECTOR.",
            "El turno no es de noche (N), así que SECTORNOCTURNO se lee como SECTOR.",
        )
        return {}
    firsts: dict[str, Opening] = {}
    for row, name in grouped:
        if (first := firsts.setdefault(name, row)).group != row.group:
            table.error(
                row.line,
                f"{name} is in night group {row.group} here and in group {first.group} on line "
                f"{first.line}. Put it in one.",
                f"{name} está en el grupo nocturno {row.group} aquí y en el {first.group} en la "
                f"línea {first.line}. Póngalo en uno solo.",
            )
    return {name: row.group for name, row in firsts.items() if row.group}


def warn_of_overlaps(table: InputTable, problem: Problem, opened: Opened) -> None:
    """Warn in `table`, the opening file, of a sector that is open together with its own parts."""
    by_set = {names: _open_parts(problem, names) for names in set(problem.open_sectors)}
    for name in sorted({name for parts in by_set.values() for name in parts}):
        for parts, start, end in runs(by_set[names].get(name) for names in problem.open_sectors):
            if parts:
                hours, others = problem.hours(start, end), listed(parts)
                rows = (row for row in opened if name in opened[row])
                lines = (r.line for r in rows if r.hours and start in r.hours.slots(problem))
                table.warn(
                    next(lines, None),
                    f"{name} is open together with {others}, which it contains, during {hours}. "
                    "All are staffed. Should one close?",
                    f"{name} está abierto a la vez que {others}, que forma parte de él, en "
                    f"{hours}. Se cubren todos. ¿Debería cerrarse alguno?",
                )


def _check_within(table: InputTable, row: Opening, hours: Hours, horizon: Hours) -> bool:
    if hours.within(horizon):
        return True
    table.error(
        row.line,
        f"{row.name} opens {row.hours}, outside the shift. Keep it within {horizon}, with the "
        "start before the end.",
        f"{row.name} se abre {row.hours}, fuera del turno. Debe quedar dentro de {horizon}, con el "
        "inicio antes del fin.",
    )
    return False


def _check_configurations(
    table: InputTable, placed: dict[Opening, range], shift: ShiftClock
) -> None:
    """Refuse two configurations of a core at once, and warn of one that is held only briefly."""
    by_core: dict[str, list[Opening]] = {}
    for row in sorted(placed, key=lambda row: placed[row].start):
        if row.kind == "CONF":
            by_core.setdefault(row.core, []).append(row)
    for core, rows in by_core.items():
        latest = rows[0]
        for row in rows[1:]:
            if placed[row].start < placed[latest].stop:
                begins, ends = shift.clock(placed[row].start), shift.clock(placed[latest].stop)
                table.error(
                    row.line,
                    f"{core} has two configurations at once: {row.name} starts at {begins}, but "
                    f"{latest.name} on line {latest.line} lasts until {ends}. Start {row.name} at "
                    f"{ends}, or end {latest.name} at {begins}.",
                    f"{core} tiene dos configuraciones a la vez: {row.name} abre a las {begins}, "
                    f"pero {latest.name}, en la línea {latest.line}, dura hasta las {ends}. Abra "
                    f"{row.name} a las {ends} o cierre {latest.name} a las {begins}.",
                    _overlap_fixes(latest, row, placed, shift),
                )
            latest = max(latest, row, key=lambda row: placed[row].stop)
        held = {slot: row for row in rows for slot in placed[row]}
        names = (fold(held[slot].name) if slot in held else None for slot in range(max(held) + 1))
        for name, start, end in runs(names):
            if name and (minutes := shift.minutes(end - start)) < SHORTEST_CONFIGURATION_MINUTES:
                row, least = held[start], SHORTEST_CONFIGURATION_MINUTES
                table.warn(
                    row.line,
                    f"The configuration {row.name} is held only {minutes} min, under {least}.",
                    f"La configuración {row.name} dura solo {minutes} min, menos de {least}.",
                    harmless=True,  # it is rostered as written
                )


def _overlap_fixes(
    first: Opening, second: Opening, placed: dict[Opening, range], shift: ShiftClock
) -> list[Fix]:
    """The changes of one time that part two overlapping rows, and leave something of each."""
    one, other = placed[first], placed[second]
    begins, ends = shift.clock(other.start), shift.clock(one.stop)
    later = [Fix(second.line, "start", begins, ends)] if one.stop < other.stop else []
    sooner = [Fix(first.line, "end", ends, begins)] if one.start < other.start else []
    return later + sooner


def _too_many(table: InputTable, row: Opening, count: int, time: str) -> None:
    table.error(
        row.line,
        f"With {row.name}, {count} sectors are open at {time}, over the limit of "
        f"{MAX_OPEN_SECTORS}. Plan the cores separately.",
        f"Con {row.name} hay {count} sectores abiertos a las {time}, más que el límite de "
        f"{MAX_OPEN_SECTORS}. Planifique los núcleos por separado.",
    )


def _open_parts(problem: Problem, names: frozenset[str]) -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for a, b in combinations([problem.sectors[name] for name in sorted(names)], 2):
        for whole, part in ((a, b), (b, a)):
            if _contains(whole, part):
                found.setdefault(whole.name, []).append(part.name)
                break
    return found


def _contains(whole: Sector, part: Sector) -> bool:
    return part.elementary < whole.elementary or part.volumes < whole.volumes
