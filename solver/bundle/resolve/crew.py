"""Gives each listed person a core and a duty window."""

from __future__ import annotations

from dataclasses import replace

from solver.bundle.parsers.shift import ShiftRow, check_core_hours, duty_hours
from solver.bundle.parsers.staff import ListedPerson, Staff
from solver.bundle.resolve.cores import Cores
from solver.bundle.tabular.spelling import listed, shown
from solver.bundle.tabular.table import InputTable
from solver.bundle.tabular.times import Hours
from solver.clock import ShiftClock
from solver.people import Controller


def place_people(
    table: InputTable, staff: Staff, cores: Cores, active: set[str]
) -> list[ListedPerson]:
    """The people with their cores resolved. `active` are the cores that open something."""
    manned = {person.core for person in staff.people}
    # An unknown core with nobody in it is harmless, and must not compete for a reading.
    lines = {name: line for name, line in staff.cores.items() if name in manned or cores.find(name)}
    cores.learn(table, lines, expected=active)
    people = []
    counted: dict[str, int] = {}
    for person in staff.people:
        core = cores.find(person.core)
        if core is None:
            cores.refuse(table, staff.cores[person.core], person.core)
            continue
        people.append(replace(person, core=core))
        if staff.counted and (first := counted.setdefault(core, person.line)) != person.line:
            table.error(
                person.line,
                f"{core} has head counts here and on line {first}. Keep one row.",
                f"{core} tiene personal aquí y en la línea {first}. Deje una sola fila.",
            )
    return people


def place_shifts(
    table: InputTable, rows: list[ShiftRow], cores: Cores, people: list[ListedPerson]
) -> list[ShiftRow]:
    """The shift's rows with their cores resolved, where it can be told."""
    lines = {row.core: row.line for row in reversed(rows)}
    cores.learn(table, lines, expected={person.core for person in people})
    same_hours = len({row.hours for row in rows}) == 1
    for spelling, line in lines.items():
        if cores.find(spelling):
            continue
        if same_hours:
            table.warn(
                line,
                f"{shown(spelling)} is not a core of this centre. Every core takes its hours.",
                f"{shown(spelling)} no es un núcleo de este centro. Todos toman sus horas.",
                harmless=not cores.is_foreign(spelling),
            )
        else:
            cores.refuse(table, line, spelling)
    placed = [replace(row, core=cores.find(row.core) or row.core) for row in rows]
    check_core_hours(table, placed)
    return placed


def check_shift_types(table: InputTable, people: list[ListedPerson], rows: list[ShiftRow]) -> None:
    """Refuse people listed for another time of day than the shift's, or warn if all are."""
    periods = {row.type[0] for row in rows}
    strays = [person for person in people if person.type and person.type[0] not in periods]
    types = listed(sorted({row.type for row in rows}))
    if periods and strays and len(strays) == len(people):
        table.warn(
            strays[0].line,
            f"Nobody is listed for this shift ({types}), so everyone is taken to work it. "
            "Is this the right staff file?",
            f"Nadie figura en este turno ({types}), así que se entiende que todos lo trabajan. "
            "¿Es este el archivo de personal correcto?",
        )
    elif periods:
        for person in strays:
            table.error(
                person.line,
                f"{person.name} is on shift {person.type}, but this shift is {types}. "
                "Correct the type, or delete the row.",
                f"{person.name} tiene turno {person.type}, pero este turno es {types}. "
                "Corrija el tipo o borre la fila.",
            )


def controllers(
    table: InputTable, rows: list[ShiftRow], people: list[ListedPerson], horizon: Hours
) -> tuple[Controller, ...]:
    """Give each person their duty window. Any fault goes to `table`, the shift's file."""
    shift = ShiftClock(horizon.start)
    kinds = dict.fromkeys((person.core, person.long) for person in people)
    windows = {kind: duty_hours(table, rows, *kind).slots(shift) for kind in kinds}
    return tuple(
        Controller(p.name, p.core, p.rating, (own := windows[p.core, p.long]).start, own.stop)
        for p in people
    )
