"""Gives people their limits, and refuses those that contradict each other or the shift."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from itertools import combinations

from solver.bundle.parsers.limits import PERIODS, LimitLine
from solver.bundle.tabular.fixes import replacements
from solver.bundle.tabular.spelling import fold, nearest, shown, suggestion
from solver.bundle.tabular.table import InputTable
from solver.people import Controller, Limit
from solver.problem import Problem
from solver.text import Text
from solver.validation import contradiction, impossible_pin, lapse

ADD_PERSON = Text(
    "Add them to the staff, or delete the row.", "Añádalo al personal o borre la fila."
)


def own_hours(table: InputTable, lines: Iterable[LimitLine]) -> dict[str, LimitLine]:
    """The HORARIO line of each person who has one, by folded name."""
    found: dict[str, LimitLine] = {}
    for line in lines:
        if line.kind == "HORARIO":
            first = found.setdefault(fold(line.name), line)
            if first.slots != line.slots:
                table.error(
                    line.line,
                    f"{line.name} has other hours of their own on line {first.line}. Keep one.",
                    f"{line.name} tiene otro horario propio en la línea {first.line}. Deje uno.",
                )
    return found


def with_own_hours(person: Controller, hours: dict[str, LimitLine]) -> Controller:
    own = hours.get(fold(person.name))
    return replace(person, start=own.slots.start, end=own.slots.stop) if own else person


def apply_limits(
    table: InputTable, lines: Iterable[LimitLine], problem: Problem
) -> tuple[Controller, ...]:
    """The problem's people with their limits. They are fit for use only if `table` has no error."""
    own: dict[str, list[LimitLine]] = {fold(person.name): [] for person in problem.controllers}
    for line in lines:
        if fold(line.name) in own:
            own[fold(line.name)].append(line)
        elif not table.hopeless:
            refuse_stranger(table, line.line, line.name, problem.controllers, ADD_PERSON)
    people = []
    pins: list[tuple[int, str, Limit]] = []
    for person in problem.controllers:
        mine = own[fold(person.name)]
        periods = {_limit(line): line.line for line in mine if line.kind in PERIODS}
        barred = frozenset(line.sector for line in mine if line.kind == "VETO" and line.sector)
        person = replace(person, barred=barred, limits=tuple(periods))
        _check_together(table, problem, person.name, periods)
        for limit, number in periods.items():
            if limit.sector:
                pinned = replace(person, limits=(limit,))
                if problem.plan:
                    pinned = pinned.lapsing(problem.open_sectors, problem.now)
                for part in pinned.lapsed:
                    caution = lapse(problem, person.name, part)
                    table.warn(number, caution.en, caution.es)
                held = pinned.limits_in_force
                _check_pin(table, number, problem, person, limit, held)
                pins += [(number, person.name, part) for part in held]
        people.append(person)
    _check_doubled(table, problem, pins)
    return tuple(people)


def refuse_stranger(
    table: InputTable, line: int, name: str, people: Iterable[Controller], otherwise: Text
) -> None:
    """An error for a name that is nobody's, with the likely ones, or else with `otherwise`."""
    names = [person.name for person in people]
    fix = suggestion(name, names, otherwise)
    table.error(
        line,
        f"{shown(name)} is not among this shift's controllers. {fix.en}",
        f"{shown(name)} no está entre los controladores de este turno. {fix.es}",
        replacements(line, "name", name, nearest(name, names)),
    )


def _limit(line: LimitLine) -> Limit:
    return Limit(PERIODS[line.kind], line.slots.start, line.slots.stop, line.sector, line.note)


def _check_together(
    table: InputTable, problem: Problem, name: str, lines: dict[Limit, int]
) -> None:
    for first, second in combinations(lines, 2):
        if table.hopeless:
            return
        if fault := contradiction(problem, first, second):
            table.error(
                lines[second],
                f"{name}: {fault.en} The other is on line {lines[first]}. Move or delete one.",
                f"{name}: {fault.es} La otra está en la línea {lines[first]}. Mueva o borre una.",
            )


def _check_pin(
    table: InputTable,
    line: int,
    problem: Problem,
    person: Controller,
    pin: Limit,
    held: tuple[Limit, ...],
) -> None:
    """Refuse a pin that cannot be worked. `held` is what absences and closures leave of it."""
    fault = next(filter(None, (impossible_pin(problem, person, part) for part in held)), None)
    if not fault and not person.leaves and pin.end > max(person.end, problem.now):
        where = f"{pin.sector}, {problem.hours(pin.start, pin.end)}"
        end = problem.clock(person.end)
        fault = Text(
            f"is pinned to {where}, but their duty ends at {end}.",
            f"tiene fijado {where}, pero su turno acaba a las {end}.",
        )
    if fault:
        table.error(
            line,
            f"{person.name} {fault.en} Change this limit, or delete it.",
            f"{person.name} {fault.es} Cambie esta restricción o bórrela.",
        )


def _check_doubled(table: InputTable, problem: Problem, pins: list[tuple[int, str, Limit]]) -> None:
    holders: dict[object, tuple[int, str]] = {}
    for line, name, pin in sorted(pins):
        for slot in range(max(pin.start, problem.now), pin.end):
            first, other = holders.setdefault((slot, pin.position), (line, name))
            if other != name:
                when = problem.clock(slot)
                table.error(
                    line,
                    f"{name} is pinned to the position that {other} holds on line {first}: "
                    f"{pin.sector} at {when}. Change a role or the hours.",
                    f"{name} tiene fijado el puesto que ocupa {other} en la línea {first}: "
                    f"{pin.sector} a las {when}. Cambie un puesto o las horas.",
                )
                break
