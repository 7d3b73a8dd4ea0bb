"""Strain: how near a roster comes to where LC7 would leave too few people after an absence.

Someone on call covers an absence's first minutes. The hours after it fail if too many rests then
fall due together. So for each time and each length of what follows, this adds up the work that LC7
still allows a pool's people, takes out whoever could do most, and compares that with the work to
be done. The least surplus is the time's margin, and strain is what margins lack of a safe one.

Times and lengths count five minutes on any step, and work counts slots. The loops over time keep
to 16 bits, so that they are compiled to vector instructions.
"""

import numpy as np

from solver.kernels.compiling import inlined, kernel
from solver.kernels.layout import MAX_GRID, REST, Array, Board, BoardRow, Pool, u
from solver.kernels.on_call import serves

short = np.int16


@kernel
def add_up_work(board: Board, row: BoardRow, worked: Array) -> None:
    """Write the row's work and other duty before each time, after MAX_GRID zeros."""
    other_duty, total, slot = board.people[u(row.tally.person)].other_duty, 0, 0
    for time in range(board.slots // board.grid_slots):
        for _ in range(board.grid_slots):
            total += (row.cells[u(slot)] | other_duty[u(slot)]) != REST
            slot += 1
        worked[u(MAX_GRID + time + 1)] = total


@inlined
def _add_room(board: Board, row: BoardRow, length: int, first: int, end: int) -> None:
    """Add what LC7 and their hours let a row work in this length, from each time."""
    worked = row.new_worked if row.touched else row.worked
    free, room, most = board.people[u(row.tally.person)].free_before, board.room, board.most_room
    begins, allowed = MAX_GRID + length - board.window // board.grid_slots, short(board.window_work)
    for time in range(first, end):
        left = short(allowed - short(worked[u(MAX_GRID + time)] - worked[u(begins + time)]))
        own = max(short(0), min(left, short(free[u(time + length)] - free[u(time)])))
        room[u(time)] = short(room[u(time)] + own)
        most[u(time)] = max(most[u(time)], own)


@kernel
def _pool_strain(board: Board, pool: Pool) -> int:
    first, times = -(-board.now // board.grid_slots), board.slots // board.grid_slots
    margin, people_per_row = board.margin, 2 - board.roles
    for time in range(first, times):
        margin[u(time)] = board.safe_margin
    for length in range(board.window // board.grid_slots, 2, -board.length_stride):
        end = times - length + 1
        for time in range(first, end):
            board.room[u(time)] = board.most_room[u(time)] = 0
        for index in range(board.row_count):
            if serves(board, board.rows[u(index)], pool):
                _add_room(board, board.rows[u(index)], length, first, end)
        for time in range(first, end):
            due = pool.work_before[u(time + length)] - pool.work_before[u(time)]
            surplus = people_per_row * board.room[u(time)] - board.most_room[u(time)] - due
            margin[u(time)] = min(margin[u(time)], surplus if due else board.safe_margin)
    strain = 0
    for time in range(first, times):
        strain += board.safe_margin - max(margin[u(time)], board.lost_margin)
    return strain


@kernel
def count_strain(board: Board) -> int:
    """The strain of every pool, with the move in hand made."""
    strain = 0
    for number in range(board.pool_count):
        strain += _pool_strain(board, board.pools[u(number)])
    return strain
