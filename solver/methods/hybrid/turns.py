"""A roster of turns: who works when, without saying in which position.

Where rests only just fit, most moves on a real roster fail for a position that they cut short. On
turns they do not, so the rests are fitted there first, and the positions given out afterwards.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from solver.kernels.encoding import Encoding, Grid, sector_numbers
from solver.kernels.layout import REST, Array
from solver.methods.engine.search import Found, Search
from solver.methods.hybrid.annealer import Annealer
from solver.methods.hybrid.tuning import TUNING, Schedule, in_turn


def through_turns(search: Search, start: Grid, moves: int, attempt: int) -> Found:
    """Try once for a legal roster, with so many moves for the turns and as many for positions."""
    table, replan = TurnTable(search.encoding), search.encoding.problem.plan is not None
    with table.searching(search) as part:
        annealer = Annealer(part, table.fold(start), ignore_score=True)
        annealer.use(TUNING.single_moves.for_turns())
        turns = annealer.shed_faults(moves, *in_turn(TUNING.turn_tries, attempt))
    annealer = Annealer(search, table.unfold(turns.grid, start), ignore_score=replan)
    annealer.use(TUNING.unfolded_moves)
    moves = moves if turns.legal else int(moves * TUNING.unfitted_share)
    return annealer.shed_faults(moves, *in_turn(TUNING.unfolded_tries, attempt))


def near_turns(search: Search, start: Grid, moves: int, schedule: Schedule) -> Grid:
    """Draft a repair: turns with few faults and changes, in the start's positions if possible."""
    table = TurnTable(search.encoding)
    with table.searching(search) as part:
        own, priced = np.asarray(part.board.people), np.asarray(search.board.people)
        people, slots = search.encoding.imaginary + 1, search.encoding.problem.slots
        own["anchor"][:people] = priced["anchor"][:people]
        own["anchor"][:people, :slots] = table.stand_in[priced["anchor"][:people, :slots]]
        own["told_cost"][:people] = priced["told_cost"][:people]
        part.board.change_cost = search.board.change_cost
        annealer = Annealer(part, table.fold(start), ignore_score=True)
        annealer.use(TUNING.repair_moves.for_turns())
        turns = annealer.cool(moves, schedule)
    return table.unfold(turns.grid, start, keep_cells=True)


class TurnTable:
    """Lets one cell stand for all the positions that the same people may hold."""

    def __init__(self, encoding: Encoding) -> None:
        self.encoding, people = encoding, encoding.problem.controllers
        pinned = {cell for person in people for cell in person.pinned.values()}
        self.stand_in = np.arange(len(encoding.cells), dtype=np.int16)
        unpinned = (sector for sector in encoding.sectors if pinned.isdisjoint(sector.positions))
        for names in encoding.pools(unpinned).values():
            cells = [encoding.code[position] for position in encoding.problem.positions_of(names)]
            self.stand_in[cells] = encoding.sector_cell(min(names))

    @contextmanager
    def searching(self, search: Search) -> Iterator[Search]:
        """A search apart, without the rules that only real positions can break."""
        with search.part(self.encoding) as part:
            part.board.may_release = search.board.may_release
            part.board.wrong_seat_cost, part.board.max_sectors = 0, len(self.encoding.sectors)
            yield part

    def fold(self, grid: Grid) -> Grid:
        return Grid(self.stand_in[grid.cells], grid.people)

    def unfold(self, turns: Grid, start: Grid, *, keep_cells: bool = False) -> Grid:
        """Give out the positions of `start` to the turns that were searched from it.

        People stay where they are for as long as they work. A newcomer gets a sector that they
        know if one is vacant. With `keep_cells`, each row's own cell in `start` comes before both.
        """
        cells, now = start.cells.copy(), self.encoding.problem.now
        known = [set(sector_numbers(row[:now]).tolist()) for row in cells]
        for slot in range(now, cells.shape[1]):
            held = start.cells[:, slot]
            wishes = [*([held] if keep_cells else []), cells[:, slot - 1] if slot else held]
            cells[:, slot] = self._column(turns.cells[:, slot], held, wishes, known)
        return Grid(cells, turns.people)

    def _column(
        self, turns: Array, held: Array, wishes: list[Array], known: list[set[int]]
    ) -> list[int]:
        vacant, column = set(held.tolist()) - {REST}, [REST] * len(turns)
        stand_in, wanted = self.stand_in.tolist(), turns.tolist()

        def give(row: int, cell: int) -> None:
            if column[row] == REST and cell in vacant and stand_in[cell] == wanted[row]:
                column[row] = cell
                vacant.remove(cell)
                known[row].add(sector_numbers(cell))

        for wish in wishes:
            for row, cell in enumerate(wish.tolist()):
                give(row, cell)
        for strangers in (False, True):
            for cell in sorted(vacant):
                for row, sectors in enumerate(known):
                    if strangers or sector_numbers(cell) in sectors:
                        give(row, cell)
        return column
