"""Under a seat order, the roles that follow from a move.

Roles depend on who came to a sector last. A move that changes the arrivals nearly always leaves
them wrong, so they are given out again before the move is weighed.
"""

from solver.kernels.chance import chance
from solver.kernels.compiling import inlined, kernel
from solver.kernels.layout import REST, SEAT, Board, BoardRow, u, wide
from solver.kernels.moves import swap
from solver.kernels.picking import NOBODY, holder, some_slot
from solver.kernels.rows import find_cuts, takes_wrong_seat


@inlined
def _fixed_at(board: Board, row: BoardRow, slot: int) -> bool:
    return bool(board.people[u(row.tally.person)].fixed[u(slot)])


@kernel
def _trade_roles(board: Board, a: int, b: int, start: int) -> None:
    """Two people on one sector trade roles, until either has another cell or a pin."""
    first, second = board.rows[u(a)], board.rows[u(b)]
    cell, end = wide(first.cells[u(start)]), start
    while (
        first.cells[u(end)] == cell
        and second.cells[u(end)] == cell ^ 1
        and not (_fixed_at(board, first, end) or _fixed_at(board, second, end))
    ):
        end += 1
    if end > start:
        swap(board, a, b, start, end)


@kernel
def trade_roles_somewhere(board: Board, a: int) -> None:
    """From a slot at random, or from the start of its position, trade roles with the colleague."""
    cells, slot = board.rows[u(a)].cells, some_slot(board)
    cell = wide(cells[u(slot)])
    b = holder(board, cell ^ 1, slot)
    if cell != REST and b != NOBODY:
        if chance(board, 0.5):
            while slot > board.now and cells[u(slot - 1)] == cell:
                slot -= 1
        if board.rows[u(b)].cells[u(slot)] == cell ^ 1:
            _trade_roles(board, a, b, slot)


@kernel
def _reseat_row(board: Board, a: int) -> None:
    cells, cuts = board.rows[u(a)].cells, board.cuts
    for run in range(1, find_cuts(board, cells, cuts)):
        earlier, start, end = wide(cuts[u(run - 1)]), wide(cuts[u(run)]), wide(cuts[u(run + 1)])
        cell = wide(cells[u(start)])
        if takes_wrong_seat(board, cells, start):
            b = holder(board, cell ^ 1, start)
            # Where both are newcomers, no choice of roles helps.
            if b != NOBODY and board.rows[u(b)].cells[u(start - 1)] >> 1 == cell >> 1:
                _trade_roles(board, a, b, start)
        elif (
            cells[u(start - 1)] == cell ^ 1
            and earlier >= board.now
            and min(start - earlier, end - start) < board.min_position
        ):
            # A change of roles that no arrival calls for, and that leaves a position too short.
            b = holder(board, cell ^ 1, start)
            if b != NOBODY and board.rows[u(b)].cells[u(start - 1)] == cell:
                _trade_roles(board, a, b, start)


@kernel
def reseat(board: Board) -> None:
    """Add to the move in hand the trades of roles that give each newcomer the first seat."""
    for k in range(board.touched):
        _reseat_row(board, board.saved[k].row)
    if board.faults and board.touched:  # one of two newcomers may now be the only one
        for index in range(board.row_count):
            if board.rows[u(index)].tally.broken >> SEAT & 1 and not board.rows[u(index)].touched:
                _reseat_row(board, index)
