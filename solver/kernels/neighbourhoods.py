"""The thesis's four neighbourhoods, and its local search within one (Algorithm 6)."""

import math

from solver.kernels.chance import below
from solver.kernels.compiling import entry, kernel
from solver.kernels.layout import MAX_NEIGHBOURS, REST, Board, BoardRow, u, wide
from solver.kernels.moves import TINY, undo
from solver.kernels.phases import HEAD_COUNT, LEGALITY, make_swap, try_swap
from solver.kernels.rows import work_within

MOST_LOOKED_AT = 4_000_000  # swaps in one listing, which bounds its time


@kernel
def _may_give(board: Board, a: int, b: int, row_faults: int) -> bool:
    giver, taker = board.rows[a].tally, board.rows[b].tally
    if board.goal.phase == HEAD_COUNT:  # work only goes down the pyramid
        return (giver.work, a) < (taker.work, b)
    if board.goal.phase == LEGALITY and row_faults == board.faults:
        return a != b and giver.faults + taker.faults > 0  # no other swap can gain
    return a != b


@kernel
def _prolongs(giver: BoardRow, taker: BoardRow, start: int, end: int) -> bool:
    before = start > 0 and giver.cells[u(start)] != REST and taker.cells[u(start - 1)] != REST
    return bool(before or (giver.cells[u(end - 1)] != REST and taker.cells[u(end)] > REST))


@entry
def list_neighbours(board: Board, neighbourhood: int, length: int) -> int:
    """Fill board.neighbours with the swaps of one block length, and count them.

    A block with some work goes to a row that rests throughout it (1 and 3) or does not (2 and 4),
    and there prolongs a stretch of work (1 and 2) or does not (3 and 4).
    """
    onto_work, prolonging = neighbourhood % 2 == 0, neighbourhood <= 2
    count = row_faults = looked = 0
    for a in range(board.row_count):
        row_faults += board.rows[a].tally.faults
    # A huge roster overflows the list, so each listing begins at another row.
    first = below(board, board.row_count)
    for offset in range(board.row_count):
        if looked > MOST_LOOKED_AT:
            break
        a, looked = (first + offset) % board.row_count, looked + board.row_count * board.slots
        for b in range(board.row_count):
            if not _may_give(board, a, b, row_faults):
                continue
            giver, taker = board.rows[a], board.rows[b]
            for start in range(board.goal.first_slot, board.goal.last_slot - length + 1):
                end = start + length
                if (
                    _prolongs(giver, taker, start, end) == prolonging
                    and (work_within(taker.cells, start, end) > 0) == onto_work
                    and work_within(giver.cells, start, end) > 0
                ):
                    swap = board.neighbours[count]
                    swap[0], swap[1], swap[2] = a, b, start
                    count += 1
                    if count == MAX_NEIGHBOURS:
                        return count
    return count


@kernel
def _make(board: Board, neighbour: int, length: int, floor: float) -> bool:
    swap = board.neighbours[neighbour]
    return make_swap(board, wide(swap[0]), wide(swap[1]), wide(swap[2]), swap[2] + length, floor)


@entry
def walk(board: Board, count: int, length: int, seeds: int, patience: int) -> bool:
    """From a random point in each of `seeds` parts of the list, walk one way while gains keep
    coming. Then make the best swap seen, if it is a gain."""
    best, best_value = -1, board.goal.value
    for part in range(seeds):
        low, high = count * part // seeds, count * (part + 1) // seeds
        at, step, idle = low + below(board, high - low), 2 * below(board, 2) - 1, 0
        while 0 <= at < count and idle <= patience:
            swap = board.neighbours[at]
            a, b, start = wide(swap[0]), wide(swap[1]), wide(swap[2])
            value = try_swap(board, a, b, start, start + length, best_value + TINY)
            undo(board)
            idle += 1
            if value > best_value:
                best, best_value, idle = at, value, 0
            at += step
    return best >= 0 and _make(board, best, length, board.goal.value)


@entry
def draw(board: Board, count: int, length: int, tries: int, any_value: bool) -> int:
    """Make the first of some random swaps that gains, or with `any_value` that the phase allows.
    Returns its first slot, or -1."""
    for _ in range(tries):
        neighbour = below(board, count)
        if _make(board, neighbour, length, -math.inf if any_value else board.goal.value + TINY):
            return wide(board.neighbours[neighbour, 2])
    return -1
