"""A roster that the planner brings, made ready for a search to start from."""

from __future__ import annotations

from collections import Counter
from itertools import count, islice

import numpy as np

from solver.bounds import Seat, crews, shortage
from solver.kernels.encoding import Encoding, Grid
from solver.methods.covering import cover
from solver.problem import Controller
from solver.roster import Roster
from solver.rules import find_violations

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
    """The roster's own people, unless a head count is given or they cannot do the shift."""
    problem, rules, staff = encoding.problem, encoding.settings.rules, encoding.settings.staff
    own: Counter[object] = Counter(p.kind for p in problem.controllers if p.name in roster.rows)
    size = staff if isinstance(staff, int) else max(1, own.total())
    if size == own.total() and not find_violations(problem, roster, rules):
        return own
    mixes: list[Counter[object]] = [
        Counter(seat.controller.kind for seat in crew)
        for crew in islice(crews(problem, rules, size), MIXES_COMPARED)
    ]
    if isinstance(staff, int) or (own in mixes and not shortage(problem, rules, size)):
        return max(mixes, key=lambda mix: (mix & own).total())
    return Counter(person.kind for person in problem.controllers)
