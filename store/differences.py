"""What changes for the control room when one roster takes the place of another."""

from __future__ import annotations

from collections.abc import Iterator

from solver import Roster
from solver.changes import Version, list_changes
from solver.clock import DAY_MINUTES
from solver.roster import Row
from solver.text import Text
from store.runs.run import Run


def differences_between(before: Run, after: Run) -> tuple[tuple[str, ...], tuple[Text, ...]]:
    """The people whose duties differ, and the changes in words. Both runs have a roster."""
    step = min(before.problem.step_minutes, after.problem.step_minutes)
    before, after = before.refined(step), after.refined(step)
    old, new = aligned(before, after), _roster(after)
    changed = {name for name, _ in new.changes_from(old)}
    people = tuple(name for name in dict.fromkeys([*new.rows, *old.rows]) if name in changed)
    return people, tuple(_in_words(before, after, old, new))


def _roster(run: Run) -> Roster:
    assert run.result is not None and run.result.roster is not None
    return run.result.roster


def offset_between(before: Run, after: Run) -> int:
    """The slot of the earlier run at which the later one's shift begins. They share a step."""
    half_day = DAY_MINUTES // 2
    minutes = (after.start_minute - before.start_minute + half_day) % DAY_MINUTES - half_day
    return after.problem.slots_in(minutes)


def aligned(before: Run, after: Run) -> Roster:
    """The earlier roster on the later one's slots. They share a step."""
    first = offset_between(before, after)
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
            absences = (left for left, back in person.away if left <= lost[0] < back)
            when = problem.clock(next(absences, person.end))
            yield Text(
                f"{when} {name} is away, and loses what was planned",
                f"{when} {name} se ausenta y deja lo que tenía previsto",
            )
    # From the start of the shift: a rewritten past is a change too, and the worst to overlook.
    changes = list_changes(problem, new, Version(before.problem, _roster(before)), first=0)
    yield from (change.message for change in changes)
