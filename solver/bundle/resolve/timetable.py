"""Turns the opening rows into the sectors that are open in each slot."""

from __future__ import annotations

from collections.abc import Iterable

from solver.bundle.parsers.opening import Opening
from solver.bundle.tabular.fixes import Fix
from solver.bundle.tabular.spelling import fold
from solver.bundle.tabular.table import Table
from solver.bundle.tabular.times import Hours
from solver.clock import DAY_MINUTES
from solver.formats import clock
from solver.problem import MAX_OPEN_SECTORS, SLOT_MINUTES
from solver.roster import runs

SHORTEST_CONFIGURATION_MINUTES = 20


def open_sectors(
    table: Table, opened: dict[Opening, frozenset[str]], horizon: Hours
) -> tuple[frozenset[str], ...]:
    """One set per slot, from each row (with its core resolved) and the sectors that it opens."""
    placed = {row: slots for row in opened if (slots := _slots(table, row, horizon))}
    _check_configurations(table, placed, horizon)
    if table.hopeless:
        return ()
    openers: list[dict[str, Opening]] = [{} for _ in horizon.slots(horizon)]
    for row, slots in placed.items():
        shared: dict[str, Opening] = {}
        for slot in slots:
            for name in opened[row]:
                if (first := openers[slot].setdefault(name, row)).core != row.core:
                    shared.setdefault(name, first)
            if len(openers[slot]) > MAX_OPEN_SECTORS:
                _too_many(table, row, len(openers[slot]), _time(horizon, slot))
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
            hours = Hours(horizon.start + start * SLOT_MINUTES, (end - start) * SLOT_MINUTES)
            table.warn(
                None,
                f"No sector is open during {hours}. Is a row missing?",
                f"No hay ningún sector abierto en {hours}. ¿Falta una fila?",
            )
    return tuple(map(frozenset, openers))


def check_without_shift(table: Table, rows: Iterable[Opening]) -> None:
    """Overlaps can be found even while the shift's own hours are faulty."""
    timed = {row: row.hours for row in rows if row.hours}
    if timed:
        day = Hours(next(iter(timed.values())).start, DAY_MINUTES)
        placed = {row: hours.slots(day) for row, hours in timed.items() if hours.within(day)}
        _check_configurations(table, placed, day)


def night_groups(
    table: Table, opened: dict[Opening, frozenset[str]], night: bool
) -> dict[str, str]:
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


def _time(horizon: Hours, slot: int) -> str:
    return clock(horizon.start + slot * SLOT_MINUTES)


def _slots(table: Table, row: Opening, horizon: Hours) -> range | None:
    if row.hours is None or row.hours.within(horizon):
        return row.hours.slots(horizon) if row.hours else None
    table.error(
        row.line,
        f"{row.name} opens {row.hours}, outside the shift. Keep it within {horizon}, with the "
        "start before the end.",
        f"{row.name} se abre {row.hours}, fuera del turno. Debe quedar dentro de {horizon}, con el "
        "inicio antes del fin.",
    )
    return None


def _check_configurations(table: Table, placed: dict[Opening, range], horizon: Hours) -> None:
    """A core holds one configuration at a time, and each for a while."""
    by_core: dict[str, list[Opening]] = {}
    for row in sorted(placed, key=lambda row: placed[row].start):
        if row.kind == "CONF":
            by_core.setdefault(row.core, []).append(row)
    for core, rows in by_core.items():
        latest = rows[0]
        for row in rows[1:]:
            if placed[row].start < placed[latest].stop:
                begins, ends = (
                    _time(horizon, placed[row].start),
                    _time(horizon, placed[latest].stop),
                )
                table.error(
                    row.line,
                    f"{core} has two configurations at once: {row.name} starts at {begins}, but "
                    f"{latest.name} on line {latest.line} lasts until {ends}. Start {row.name} at "
                    f"{ends}, or end {latest.name} at {begins}.",
                    f"{core} tiene dos configuraciones a la vez: {row.name} abre a las {begins}, "
                    f"pero {latest.name}, en la línea {latest.line}, dura hasta las {ends}. Abra "
                    f"{row.name} a las {ends} o cierre {latest.name} a las {begins}.",
                    _ways_apart(latest, row, placed, horizon),
                )
            latest = max(latest, row, key=lambda row: placed[row].stop)
        held = {slot: row for row in rows for slot in placed[row]}
        names = (slot in held and fold(held[slot].name) for slot in horizon.slots(horizon))
        for name, start, end in runs(names):
            if name and (minutes := (end - start) * SLOT_MINUTES) < SHORTEST_CONFIGURATION_MINUTES:
                row, least = held[start], SHORTEST_CONFIGURATION_MINUTES
                table.warn(
                    row.line,
                    f"The configuration {row.name} is held only {minutes} min, under {least}.",
                    f"La configuración {row.name} dura solo {minutes} min, menos de {least}.",
                    harmless=True,  # it is rostered as written
                )


def _ways_apart(
    first: Opening, second: Opening, placed: dict[Opening, range], horizon: Hours
) -> list[Fix]:
    """The changes of one time that part two overlapping rows, and leave something of each."""
    one, other = placed[first], placed[second]
    begins, ends = _time(horizon, other.start), _time(horizon, one.stop)
    later = [Fix(second.line, "start", begins, ends)] if one.stop < other.stop else []
    sooner = [Fix(first.line, "end", ends, begins)] if one.start < other.start else []
    return later + sooner


def _too_many(table: Table, row: Opening, count: int, time: str) -> None:
    table.error(
        row.line,
        f"With {row.name}, {count} sectors are open at {time}, over the limit of "
        f"{MAX_OPEN_SECTORS}. Plan the cores separately.",
        f"Con {row.name} hay {count} sectores abiertos a las {time}, más que el límite de "
        f"{MAX_OPEN_SECTORS}. Planifique los núcleos por separado.",
    )
