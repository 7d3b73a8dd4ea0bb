"""What the searching methods share: choose the crew, reach a legal roster, then raise its score."""

from __future__ import annotations

from collections import Counter
from functools import partial
from itertools import count, islice

import numpy as np

from solver.bounds import Seat, crews, shortage, staffing_bound
from solver.kernels.encoding import Encoding, Grid, load
from solver.methods import hybrid, sa, vns
from solver.methods.covering import cover
from solver.methods.hybrid.repair import repair
from solver.methods.race import Race, Search
from solver.methods.staffing import with_exactly, with_fewest
from solver.roster import Roster
from solver.rules import find_violations

MIXES_COMPARED = 200
METHODS = {
    "hybrid": (hybrid.legalise, hybrid.mend, hybrid.improve),
    "vns": (vns.legalise, vns.mend, vns.improve),
    "sa": (sa.legalise, sa.mend, sa.improve),
}


def drive(race: Race, start_from: Roster | None) -> None:
    problem, settings = race.encoding.problem, race.encoding.settings
    legalise, mend, improve = METHODS[settings.method]
    size = settings.staff if isinstance(settings.staff, int) else len(problem.controllers)
    if start_from is not None:
        start = _starting_grid(race.encoding, start_from)
        size = min(size, len(start.people))
        if settings.goal == "repair":
            race.run(partial(repair, start=start, original=race.encoding.grid(start_from)))
            return
        for search in race.searches:
            _offer(search, start)
        if not _legal_size(race):
            race.run(partial(mend, start=start))
    if settings.staff == "fewest":
        bound = staffing_bound(problem, settings.rules).people
        if _legal_size(race) != bound:
            race.run(partial(with_fewest, legalise=legalise, bound=bound))
    elif not _legal_size(race):
        race.run(partial(with_exactly, legalise=legalise, size=size))
    if (found := race.best) and found.legal:
        race.run(partial(improve, start=found.grid, restarts=start_from is None))


def least_bad(race: Race, start_from: Roster | None) -> None:
    """Where no legal roster exists: as few faults as the limit allows."""
    encoding, settings = race.encoding, race.encoding.settings
    if start_from is not None:
        start = _starting_grid(encoding, start_from)
    else:
        size = settings.staff if isinstance(settings.staff, int) else len(encoding.person)
        start = cover(encoding, next(crews(encoding.problem, settings.rules, size)))
    race.run(partial(hybrid.make_the_best_of, start=start))


def _legal_size(race: Race) -> int | None:
    found = race.best
    return len(found.grid.people) if found and found.legal else None


def _offer(search: Search, grid: Grid) -> None:
    search.encoding.write_score(search.board, len(grid.people))
    load(search.board, grid)
    search.offer(search.board)
    search.trace_best()


def _starting_grid(encoding: Encoding, roster: Roster) -> Grid:
    """The roster with every position filled, and with the crew that the settings ask for.

    Its own people stay, unless a head count is given or they are proven not to suffice.
    """
    problem, settings = encoding.problem, encoding.settings
    given = encoding.grid(roster)
    own = [problem.controllers[p] for p in given.people if p != encoding.imaginary]
    size = settings.staff if isinstance(settings.staff, int) else len(own)
    kinds = Counter(person.kind for person in own)
    mixes = [
        Counter(seat.controller.kind for seat in crew)
        for crew in islice(crews(problem, settings.rules, max(1, size)), MIXES_COMPARED)
    ]
    wanted = max(mixes, key=lambda mix: (mix & kinds).total())
    if size == len(own) and not find_violations(problem, roster, settings.rules):
        wanted = kinds
    elif not isinstance(settings.staff, int) and (
        wanted != kinds or shortage(problem, settings.rules, size)
    ):
        wanted = Counter(person.kind for person in problem.controllers)

    # The busiest keep their rows. Newcomers take the rows left over, and then empty ones.
    rows: dict[int, int] = {}
    for row in np.argsort(-(given.cells > 0).sum(axis=1), kind="stable"):
        person = given.people[row]
        if person != encoding.imaginary and wanted[problem.controllers[person].kind] > 0:
            wanted[problem.controllers[person].kind] -= 1
            rows[row] = person
    spare = (row for row in count() if row not in rows)
    for person, controller in enumerate(problem.controllers):
        if person not in rows.values() and wanted[controller.kind] > 0:
            wanted[controller.kind] -= 1
            rows[next(spare)] = person
    order = sorted(rows)
    cells = np.vstack([given.cells, np.zeros((len(rows), problem.slots), np.int16)])[order]
    return cover(encoding, [Seat(problem.controllers[rows[row]], None) for row in order], cells)
