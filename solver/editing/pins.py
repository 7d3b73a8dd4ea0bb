"""Pins: personal limits that hold a part of a row as it stands."""

from __future__ import annotations

from solver.editing.refusals import in_the_past
from solver.errors import InputError
from solver.people import Controller, Limit, LimitKind
from solver.problem import Problem
from solver.roster import Roster, runs
from solver.text import Text

# Their note, which reads in both languages. A limit without it is the shift's own, and stays.
NOTE = "editor"

Pins = frozenset[tuple[str, Limit]]  # each with its person's name


def pins_in(problem: Problem) -> Pins:
    """Those limits of `problem` that were pinned in the editor."""
    return frozenset(
        (person.name, limit)
        for person in problem.controllers
        for limit in person.limits
        if limit.note == NOTE and limit.kind != "other_duty"
    )


def pins_for(problem: Problem, roster: Roster, name: str, start: int, end: int) -> Pins:
    """The pins needed to hold someone's row as it is: an empty set if limits already do.

    Args:
        problem: The shift, with the limits so far.
        roster: What is to be held.
        name: Whose row.
        start: The first slot. Anything before a replan's now is left out.
        end: The slot after the last.
    """
    person = _listed(problem, name)
    if end <= problem.now:
        raise InputError(in_the_past(problem, start))
    row, first = roster.rows[name], max(start, problem.now)
    cells = ((person.free_at(t) and t not in person.pinned, row[t]) for t in range(first, end))
    pins = set()
    for (loose, cell), since, until in runs(cells, first):
        if loose:
            kind: LimitKind = "rest" if not cell else "executive" if cell.executive else "planner"
            pins.add((name, Limit(kind, since, until, cell.sector if cell else None, NOTE)))
    return frozenset(pins)


def without_pins(pins: Pins, name: str, start: int, end: int) -> Pins:
    """`pins`, less whatever holds the person `name` from the slot `start` until `end`."""
    kept = {(who, limit) for who, limit in pins if who != name}
    for _, pin in pins - kept:
        ends = pin._replace(end=min(pin.end, start)), pin._replace(start=max(pin.start, end))
        kept |= {(name, part) for part in ends if part.start < part.end}
    return frozenset(kept)


def _listed(problem: Problem, name: str) -> Controller:
    for person in problem.controllers:
        if person.name == name:
            return person
    raise InputError(
        Text(
            f"{name} is not a listed person, so nothing can be pinned for them.",
            f"{name} no figura en la lista, así que no se le puede fijar nada.",
        )
    )
