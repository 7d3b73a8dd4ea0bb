"""The slots in which a row is on call, and the gaps, in which a pool has nobody.

A pool is the sectors that the same people may work. Sets of slots are bits, 64 to a word.
solver/reserve.py has the definition.
"""

from solver.kernels.compiling import inlined, kernel
from solver.kernels.layout import REST, Array, Board, BoardRow, Pool, u, wide
from solver.kernels.rows import find_cuts, work_within
from solver.kernels.vectors import WORD, count_bits


@inlined
def _bits_from(slot: int) -> int:
    """The bits of one word from this slot on, which may lie before or after the word."""
    return 0 if slot >= WORD else -1 << max(0, slot)


@inlined
def _first_within_lc7(board: Board, slot: int, end: int) -> int:
    """In a rest, the first slot from this one in which a call would keep LC7."""
    while slot < end:
        until = min(slot + board.call_length, board.slots)
        first = max(0, until - board.window)
        worked = work_within(board.busy, first, slot) if first < slot else 0
        excess = worked + until - slot - board.window_work
        if excess <= 0:
            break
        slot += excess  # each further slot of rest takes at most one off
    return slot


@kernel
def find_calls(board: Board, row: BoardRow, calls: Array) -> None:
    """Write the slots in which the row is on call."""
    person, busy = board.people[u(row.tally.person)], board.busy
    for slot in range(board.span + 1):
        busy[u(slot)] = max(row.cells[u(slot)], person.other_duty[u(slot)])
    words = board.span // WORD
    for word in range(words):
        calls[u(word)] = 0
    start = 0
    for run in range(find_cuts(board, busy, board.cuts)):
        end = wide(board.cuts[u(run + 1)])
        if busy[u(start)] == REST:
            first = _first_within_lc7(board, start + board.min_rest * (start > 0), end)
            for word in range(words):
                within = _bits_from(first - word * WORD) & ~_bits_from(end - word * WORD)
                calls[u(word)] |= within & person.free_for_a_call[u(word)]
        start = end


@inlined
def serves(board: Board, row: BoardRow, pool: Pool) -> bool:
    """Whether the row's person may work the pool, and is in no other night crew."""
    person = board.people[u(row.tally.person)]
    crew = person.night_group or row.tally.night_group
    tied_elsewhere = crew != 0 and crew != board.night_group[u(pool.sector)]
    return not (board.barred[u(person.kind), u(pool.sector)] or tied_elsewhere)


@kernel
def count_gaps(board: Board) -> int:
    """The slots in which a pool is open and has nobody on call, with the move in hand made."""
    gaps = 0
    for number in range(board.pool_count):
        pool = board.pools[u(number)]
        for word in range(board.span // WORD):
            bare = pool.open[u(word)]
            for index in range(board.row_count):
                row = board.rows[u(index)]
                if serves(board, row, pool):
                    bare &= ~(row.new_calls[u(word)] if row.touched else row.calls[u(word)])
            gaps += count_bits(bare)
    return gaps
