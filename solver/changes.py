"""How far a replan lies from its plan, and what each person must be told."""

from __future__ import annotations

import math
from dataclasses import dataclass

from solver.problem import Problem
from solver.roster import Cell, Position, Roster, Row, runs
from solver.settings import Settings
from solver.text import Text


@dataclass(frozen=True)
class Disruption:
    cells: frozenset[tuple[str, int]]  # (controller, slot) from now on, within their duty
    people: int  # with a changed cell
    total: int  # the changed cells, plus a price for each of those people
    changed_cells: int = 0  # counted in 5-minute cells, whatever the step


@dataclass(frozen=True)
class Change:
    """One person does something else than planned for a period."""

    controller: str
    start: int  # slots, end excluded
    end: int
    position: Cell  # None is rest
    instead_of: Cell  # what the plan gave them at the start
    relieves: str | None  # whom the plan had in that position then
    message: Text


def disruption(problem: Problem, roster: Roster, settings: Settings) -> Disruption:
    """How much a roster disturbs the plan of a problem that is a replan."""
    cells = frozenset(
        (person.name, slot)
        for person in problem.controllers
        for planned, row in [(problem.planned(person.name), _row(problem, roster, person.name))]
        for slot in range(max(problem.now, person.start), person.end)
        if row[slot] != planned[slot]
    )
    people = len({name for name, _ in cells})
    changed = math.ceil(len(cells) / problem.grid_slots)
    return Disruption(cells, people, changed + settings.person_price * people, changed)


def called_in(problem: Problem, roster: Roster) -> tuple[str, ...]:
    """The people whom the plan had released, and this roster needs."""
    if problem.plan is None:
        return ()
    released = (p.name for p in problem.controllers if not p.arrives)
    return tuple(n for n in released if not any(problem.planned(n)) and any(roster.rows.get(n, ())))


def recalls(problem: Problem, roster: Roster) -> tuple[Text, ...]:
    """A remark that names the released people whom this roster needs, if there are any."""
    if not (names := ", ".join(called_in(problem, roster))):
        return ()
    return (
        Text(
            f"Released in the plan, and needed now: {names}. Check that they can come.",
            f"El plan liberaba a {names}, y ahora hace falta. Compruebe que puede venir.",
        ),
    )


def list_changes(problem: Problem, roster: Roster) -> list[Change]:
    """Every change from the plan in a supervisor's words, the most urgent first."""
    changes = []
    for person in problem.controllers:
        planned, row = problem.planned(person.name), _row(problem, roster, person.name)
        first = max(problem.now, person.start)
        # Nobody need be told to rest while they are away.
        served = person.as_served(planned)
        cells = ((row[t] != served[t], row[t]) for t in range(first, person.end))
        for (changed, _), start, end in runs(cells, first):
            if changed:
                changes.append(_change(problem, person.name, row, start, end))
    # At one time, positions come before rests.
    return sorted(changes, key=lambda change: (change.start, change.position is None))


def _row(problem: Problem, roster: Roster, name: str) -> Row:
    return roster.rows.get(name) or (None,) * problem.slots


def _change(problem: Problem, name: str, row: Row, start: int, end: int) -> Change:
    position, planned, relieves = row[start], problem.planned(name)[start], None
    # The plan may go on with the same thing, and the person needs to know when it really ends.
    until = problem.clock(next(last for _, _, last in runs(row[start:], start)))
    if position is None:
        assert planned is not None
        if start in next(p for p in problem.controllers if p.name == name).other_duty:
            en, es = "has other duty", "tiene otra tarea"
        else:
            en, es = "rests", "descansa"
        en += f" instead of working {planned.sector}"
        es += f" en vez de trabajar en {planned.sector}"
        until = problem.clock(end)
    else:
        rows = problem.plan.rows if problem.plan else {}
        relieves = next((other for other, own in rows.items() if own[start] == position), None)
        en, es = _takes(position, stays=start > 0 and row[start - 1] == position, whom=relieves)
    when = problem.clock(start)
    message = Text(f"{when} {name} {en}, until {until}", f"{when} {name} {es}, hasta las {until}")
    return Change(name, start, end, position, planned, relieves, message)


def _takes(position: Position, *, stays: bool, whom: str | None) -> tuple[str, str]:
    en, es = ("executive", "ejecutivo") if position.executive else ("planner", "planificador")
    sector, instead = position.sector, f" en lugar de {whom}" if whom else ""
    if stays:
        place = f" in place of {whom}" if whom else ""
        return f"stays on {sector} as {en}{place}", f"sigue en {sector} de {es}{instead}"
    source = f" from {whom}" if whom else ""
    return f"takes {sector} as {en}{source}", f"toma {sector} de {es}{instead}"
