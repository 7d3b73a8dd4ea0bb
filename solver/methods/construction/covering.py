"""A first roster that fills every position, whatever else it breaks."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from solver.bounds import Seat
from solver.kernels.encoding import Encoding, Grid, sector_numbers
from solver.kernels.layout import REST, Array
from solver.sector import Sector


def misfits(encoding: Encoding, crew: Sequence[Seat]) -> Array:
    """How ill each seat suits each sector, by sector number. It is 0 where they belong."""
    by_kind = {(seat.controller.kind, seat.night_group): seat for seat in crew}
    costs = {
        kind: [0, *(_misfit(seat, sector) for sector in encoding.sectors)]
        for kind, seat in by_kind.items()
    }
    return np.array([costs[seat.controller.kind, seat.night_group] for seat in crew])


def _misfit(seat: Seat, sector: Sector) -> int:
    cost = 0 if seat.controller.may_work(sector) else 2
    return cost if seat.night_group == sector.night_group else cost + 1


def unavailable(encoding: Encoding, crew: Sequence[Seat]) -> Array:
    """For each seat and slot, whether the person may hold no position then."""
    slots, kinds = encoding.problem.slots, {seat.controller.kind: seat.controller for seat in crew}
    rows = {kind: [not one.free_at(slot) for slot in range(slots)] for kind, one in kinds.items()}
    return np.array([rows[seat.controller.kind] for seat in crew], bool).reshape(len(crew), slots)


def cover(
    encoding: Encoding, crew: Sequence[Seat], given: Array | None = None, *, pairs: bool = False
) -> Grid:
    """Keep the `given` cells that hold an open position once, and fill what is left.

    People stay in a position until it closes. Imaginary rows are added if the crew is smaller than
    the positions. The past stays as given. With `pairs`, a row stands for two people and takes a
    sector whole.
    """
    problem, away = encoding.problem, unavailable(encoding, crew)
    lacking = np.array([*map(len, problem.open_sectors)] if pairs else problem.demand) - len(crew)
    if problem.plan:  # the rows of those who have left fill nothing
        lacking += away.sum(axis=0)
    size = max(len(crew) + max(0, lacking[problem.now :].max()), 0 if given is None else len(given))
    cells = np.zeros((size, problem.slots), np.int16)
    if given is not None:
        cells[: len(given)] = given
    misfit = np.full((size, len(encoding.sectors) + 1), 4)
    if crew:
        misfit[: len(crew)] = misfits(encoding, crew)
    # Those who can do least choose first, for the sectors that fewest can work.
    versatility, takers = (misfit == 0).mean(axis=1), (misfit == 0).sum(axis=0)
    off_duty = np.zeros((size, problem.slots), bool)
    off_duty[: len(crew)] = away
    for slot, names in list(enumerate(problem.open_sectors))[problem.now :]:
        if slot and given is None and names == problem.open_sectors[slot - 1]:
            cells[:, slot] = cells[:, slot - 1]
            continue
        if pairs:
            vacant = set(map(encoding.sector_cell, names))
        else:
            vacant = {encoding.code[position] for position in problem.positions_of(names)}
        column = [REST] * size
        for source in (cells[:, slot], cells[:, slot - 1] if slot else ()):
            for row, cell in enumerate(map(int, source)):
                if cell in vacant and column[row] == REST:
                    column[row] = cell
                    vacant.remove(cell)
        cells[:, slot] = column
        for cell in sorted(vacant, key=lambda cell: (takers[sector_numbers(cell)], cell)):
            cost = 2 * (misfit[:, sector_numbers(cell)] + off_duty[:, slot]) + versatility
            cost[cells[:, slot] != REST] += 100
            cells[np.argmin(cost), slot] = cell
    people = [encoding.person[seat.controller.name] for seat in crew]
    return Grid(cells, np.array(people + [encoding.imaginary] * (size - len(crew))))
