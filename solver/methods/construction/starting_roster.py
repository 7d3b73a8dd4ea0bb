"""A roster that the planner brings, made ready for a search to start from."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace
from itertools import count, islice

import numpy as np

from solver.bounds import Seat, crews, shortage, staffing_bound
from solver.kernels.encoding import Encoding, Grid
from solver.methods.construction.covering import cover
from solver.people import Controller
from solver.roster import Roster

MIXES_COMPARED = 200


def starting_grid(encoding: Encoding, roster: Roster) -> Grid:
    """The roster with every position filled, and with the crew that the settings ask for."""
    problem, given = encoding.problem, encoding.grid(roster)
    wanted = _kinds_wanted(encoding, roster)
    # The busiest keep their rows. Newcomers take the rows left over, and then empty ones.
    rows: dict[int, Controller] = {}
    for row in np.argsort(-(given.cells > 0).sum(axis=1), kind="stable").tolist():
        if given.people[row] != encoding.imaginary:
            person = problem.controllers[given.people[row]]
            if wanted[person.kind] > 0:
                wanted[person.kind] -= 1
                rows[row] = person
    spare = (row for row in count() if row not in rows)
    for person in problem.controllers:
        if wanted[person.kind] > 0 and person not in rows.values():
            wanted[person.kind] -= 1
            rows[next(spare)] = person
    order = sorted(rows)
    cells = np.vstack([given.cells, np.zeros((len(rows), problem.slots), np.int16)])[order]
    return cover(encoding, [Seat(rows[row], None) for row in order], cells)


def _kinds_wanted(encoding: Encoding, roster: Roster) -> Counter[object]:
    """How many of each kind to use: the roster's own, unless the head count must differ."""
    problem, rules, staff = encoding.problem, encoding.settings.rules, encoding.settings.staff
    people = tuple(p for p in problem.controllers if p.name in roster.rows or p.indispensable)
    own: Counter[object] = Counter(person.kind for person in people)
    size = staff if isinstance(staff, int) else len(people)
    if people and size == len(people) and not shortage(replace(problem, controllers=people), rules):
        return own
    if isinstance(staff, int):
        return _likest(own, _mixes(encoding, size))
    return _likest(own, _mixes(encoding, _workable_size(encoding, size)))


def _workable_size(encoding: Encoding, near: int) -> int:
    """The number listed or, if that is too many, the workable head count nearest to `near`."""
    problem, rules = encoding.problem, encoding.settings.rules
    listed, bound = len(problem.controllers), staffing_bound(problem, rules)
    if bound.shortage or not shortage(problem, rules, listed):
        return listed
    sizes = sorted(range(bound.people, listed), key=lambda size: (abs(size - near), -size))
    return next((size for size in sizes if not shortage(problem, rules, size)), listed)


def _mixes(encoding: Encoding, size: int) -> list[Counter[object]]:
    options = islice(crews(encoding.problem, encoding.settings.rules, size), MIXES_COMPARED)
    return [Counter(seat.controller.kind for seat in crew) for crew in options]


def _likest(own: Counter[object], mixes: list[Counter[object]]) -> Counter[object]:
    return max(mixes, key=lambda mix: (mix & own).total())


def with_own_people(encoding: Encoding, grid: Grid, roster: Roster) -> Grid:
    """Give rows back to the roster's own people, where a search took others just like them."""
    listed, people = encoding.problem.controllers, grid.people.tolist()
    own = [i for i, person in enumerate(listed) if person.name in roster.rows]
    left_out: dict[object, list[int]] = {}
    for person in own:
        if person not in people:
            left_out.setdefault(listed[person].kind, []).append(person)
    for row, person in enumerate(people):
        newcomer = person != encoding.imaginary and person not in own
        if newcomer and (alike := left_out.get(listed[person].kind)):
            people[row] = alike.pop(0)
    return Grid(grid.cells, np.array(people))
