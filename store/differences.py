"""What changes for the control room when one roster takes the place of another."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from solver import Controller, Problem, Roster
from solver.changes import list_changes
from solver.clock import DAY_MINUTES
from solver.roster import Row
from solver.text import Text
from store.runs.run import Run


def differences_between(before: Run, after: Run) -> tuple[tuple[str, ...], tuple[Text, ...]]:
    """The people whose duties differ, and the changes in words. Both runs have a roster."""
    old, new = _aligned(before, after), _roster(after)
    changed = {name for name, _ in new.changes_from(old)}
    people = tuple(name for name in dict.fromkeys([*new.rows, *old.rows]) if name in changed)
    return people, tuple(_in_words(before, after, old, new))


def _roster(run: Run) -> Roster:
    assert run.result is not None and run.result.roster is not None
    return run.result.roster


def _aligned(before: Run, after: Run) -> Roster:
    """The earlier roster on the later one's slots."""
    half_day = DAY_MINUTES // 2
    minutes = (after.start_minute - before.start_minute + half_day) % DAY_MINUTES - half_day
    first = after.problem.slots_in(minutes)
    slots = range(first, first + after.problem.slots)

    def moved(row: Row) -> Row:
        return tuple(row[slot] if 0 <= slot < len(row) else None for slot in slots)

    return Roster({name: moved(row) for name, row in _roster(before).rows.items()})


def _in_words(before: Run, after: Run, old: Roster, new: Roster) -> Iterator[Text]:
    problem = after.problem
    if before.hours != after.hours:
        yield Text(
            f"The shift is {after.hours}, and was {before.hours}",
            f"El turno es de {after.hours}, y era de {before.hours}",
        )
    people = {person.name: person for person in problem.controllers}
    for name, row in old.rows.items():
        if name not in people and any(row):
            yield Text(f"{name} is no longer on the shift", f"{name} ya no está en el turno")
    for name, person in people.items():
        row = old.rows.get(name, ())
        served = person.as_served(row) if row else ()
        if lost := [slot for slot, cell in enumerate(row) if cell and not served[slot]]:
            when = problem.clock(lost[0])
            yield Text(
                f"{when} {name} is away, and loses what was planned",
                f"{when} {name} se ausenta y deja lo que tenía previsto",
            )
    # From the start of the shift: a rewritten past is a change too, and the worst to overlook.
    plan = Roster({name: _known(row, problem) for name, row in old.rows.items() if name in people})
    compared = problem.replanned(plan, 0, controllers=map(_unpinned, people.values()))
    yield from (change.message for change in list_changes(compared, new))


def _known(row: Row, problem: Problem) -> Row:
    """A row without the sectors that the centre's files no longer have."""
    return tuple(cell if cell and cell.sector in problem.sectors else None for cell in row)


def _unpinned(person: Controller) -> Controller:
    """A person without their pins, which need not be possible in a replan's past."""
    return replace(person, limits=tuple(limit for limit in person.limits if not limit.sector))
