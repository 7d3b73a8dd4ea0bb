"""Which head counts and crews a method tries, until it has a legal roster."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import count, cycle, islice

from solver.bounds import Seat, crews, shortage
from solver.kernels.encoding import Encoding, Grid, sector_numbers
from solver.methods.engine.search import Search, legal_size

Crew = tuple[Seat, ...]
# One bounded try at a legal roster. Its number is unique among the searches, and grows.
Legalise = Callable[[Search, Crew, int], None]

CREWS_TRIED = 12
FEWEST_SHARE = 0.75  # of the limit; the rest is kept for the score


def crew_of(encoding: Encoding, grid: Grid) -> Crew:
    """The people on a legal roster, with the night groups that they work."""
    groups = [None, *(sector.night_group for sector in encoding.sectors)]
    return tuple(
        Seat(encoding.problem.controllers[person], groups[sector_numbers(row.max())])
        for person, row in zip(grid.people, grid.cells, strict=True)
    )


def attempts(search: Search, size: int) -> Iterator[tuple[Crew, int]]:
    """Yield crews to try, each with its try's number. The best crew gets two turns in three."""
    options = crews(search.encoding.problem, search.settings.rules, size)
    first = next(options)
    others = cycle(islice(options, CREWS_TRIED))
    for turn in count():
        crew = next(others, first) if turn % 3 == 2 else first
        yield crew, turn * len(search.race.searches) + search.index


def with_exactly(search: Search, legalise: Legalise, size: int) -> None:
    """Try crews of this size until one has a legal roster, or the search is over."""
    for crew, attempt in attempts(search, size):
        legalise(search, crew, attempt)
        if search.best and search.best.legal:
            search.race.finish_early()
            return
        if search.over:
            return


def with_fewest(search: Search, legalise: Legalise, bound: int) -> None:
    """Go up from the bound in doubling steps, and then keep trying below the best head count."""
    problem, rules = search.encoding.problem, search.settings.rules
    listed = len(problem.controllers)
    tries: dict[int, Iterator[tuple[Crew, int]]] = {}
    while True:
        ceiling = legal_size(search.best) or listed + 1
        steps = {bound + 2**k - 1 for k in range(listed.bit_length())} | {ceiling - 1}
        sizes = [size for size in sorted(steps) if bound <= size < ceiling]
        for size in [s for s in sizes if not shortage(problem, rules, s)] or [ceiling - 1]:
            legalise(search, *next(tries.setdefault(size, attempts(search, size))))
            reached = legal_size(search.best)
            if reached == bound:
                search.race.finish_early()
                return
            if search.over or (reached and search.used > FEWEST_SHARE):
                return
            if reached == size:
                break
