"""A legal roster that differs from a given one in as few cells as can be found."""

from __future__ import annotations

from itertools import count

import numpy as np

from solver.kernels.encoding import Grid
from solver.kernels.layout import PAST_END
from solver.methods.hybrid.annealer import Annealer
from solver.methods.hybrid.legality import legalising_temperature
from solver.methods.hybrid.tuning import TUNING
from solver.methods.race import Search


def repair(search: Search, start: Grid, original: Grid) -> None:
    search.phase, board = "legality", search.board
    anchors = np.asarray(board.people)["anchor"]
    anchors[:, board.slots :] = PAST_END
    listed = original.people != search.encoding.imaginary
    anchors[original.people[listed], : board.slots] = original.cells[listed]
    board.change_cost = 1.0
    if Annealer(search, start).finish().legal:
        return
    rows = len(start.people)
    for turn in count():
        assert search.best
        if search.over:
            return
        if not search.best.legal:  # first any legal roster, however many cells it changes
            moves = 2 * TUNING.legalising_moves_per_row * rows * (turn + 1)
            Annealer(search, start).shed_faults(moves, legalising_temperature(turn))
        annealer = Annealer(search, search.best.grid if turn % 2 else start)
        annealer.use(TUNING.repair_moves)
        moves = min(TUNING.repair_moves_per_row * rows * (turn + 1), search.moves_left())
        annealer.cool(moves, TUNING.repair_schedules[turn // 2 % len(TUNING.repair_schedules)])
