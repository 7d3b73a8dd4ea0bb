"""What the searching methods share: choose the crew, reach a legal roster, then raise its score.

A method is a module with three functions, each of which works on one `Search`:

    legalise(search, crew, attempt)   one bounded try at a legal roster with this crew
    mend(search, start)               one bounded try at making a given roster legal
    improve(search, start)            raise a legal roster's score until the search is over
"""

from __future__ import annotations

from functools import partial

from solver.bounds import crews, staffing_bound
from solver.kernels.encoding import Grid, load
from solver.methods import hybrid
from solver.methods.covering import cover
from solver.methods.head_count import with_exactly, with_fewest
from solver.methods.race import Race, Search, legal_size
from solver.methods.starting_roster import starting_grid
from solver.settings.methods import REGISTRY


def drive(race: Race) -> None:
    problem, settings, start_from = race.encoding.problem, race.encoding.settings, race.start_from
    method = REGISTRY[settings.method].load()
    legalise, mend, improve = method.legalise, method.mend, method.improve
    size = settings.staff if isinstance(settings.staff, int) else len(problem.controllers)
    if start_from is not None:
        start = starting_grid(race.encoding, start_from)
        size = min(size, len(start.people))
        if settings.goal == "repair":
            race.run(partial(method.repair, start=start, original=race.encoding.grid(start_from)))
            return
        for search in race.searches:
            _offer(search, start)
        if not legal_size(race.best):
            race.run(partial(mend, start=start))
    if settings.staff == "fewest":
        bound = staffing_bound(problem, settings.rules).people
        if legal_size(race.best) != bound:
            race.run(partial(with_fewest, legalise=legalise, bound=bound))
    elif not legal_size(race.best):
        race.run(partial(with_exactly, legalise=legalise, size=size))
    if (found := race.best) and found.legal:
        race.run(partial(improve, start=found.grid))


def least_bad(race: Race) -> None:
    """Where no legal roster exists: as few faults as the limit allows."""
    encoding, settings = race.encoding, race.encoding.settings
    if race.start_from is not None:
        start = starting_grid(encoding, race.start_from)
    else:
        size = settings.staff if isinstance(settings.staff, int) else len(encoding.person)
        start = cover(encoding, next(crews(encoding.problem, settings.rules, size)))
    race.run(partial(hybrid.make_the_best_of, start=start))


def _offer(search: Search, grid: Grid) -> None:
    search.encoding.write_score(search.board, len(grid.people))
    load(search.board, grid)
    search.offer(search.board)
    search.trace_best()
