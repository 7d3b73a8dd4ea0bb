"""A legal roster that differs from a given one in as few cells as can be found."""

from __future__ import annotations

from itertools import count

import numpy as np

from solver.kernels.encoding import Grid
from solver.kernels.layout import PAST_END
from solver.methods.hybrid.annealer import Annealer, Schedule
from solver.methods.hybrid.legality import FAULT_TEMPERATURES, FIRST_EFFORT
from solver.methods.race import Search

# In changed cells. Each costs 1, so the score only breaks ties.
SCHEDULES = (
    Schedule((3.0, 0.6), (3.0, 12.0), insist_from=0.3),
    Schedule((6.0, 0.8), (8.0, 16.0), insist_from=0.3),
)
MIX = {"reorder": 0.0, "restore": 0.15, "role_swap": 0.02, "paired": 0.1, "hope": 20.0}
MOVES_PER_ROW = 100_000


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
            temperature = FAULT_TEMPERATURES[turn % len(FAULT_TEMPERATURES)]
            Annealer(search, start).shed_faults(2 * FIRST_EFFORT * rows * (turn + 1), temperature)
        annealer = Annealer(search, search.best.grid if turn % 2 else start)
        annealer.use(MIX)
        moves = min(MOVES_PER_ROW * rows * (turn + 1) // 4, search.moves_left())
        annealer.cool(moves, SCHEDULES[turn // 2 % len(SCHEDULES)])
