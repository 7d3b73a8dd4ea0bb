"""The price of a roster's lack of reserve: its gaps (see on_call.py) and its strain."""

from solver.kernels.compiling import inlined, kernel
from solver.kernels.layout import Board, BoardRow, u
from solver.kernels.on_call import count_gaps, find_calls
from solver.kernels.strain import add_up_work, count_strain
from solver.kernels.vectors import WORD, working


@inlined
def reserve_cost(board: Board) -> float:
    return board.gap_cost * board.gaps + board.strain_cost * board.strain


@inlined
def changes_turns(board: Board) -> bool:
    """Whether the move changes who works when, or in which night crew."""
    for k in range(board.touched):
        row, old = board.rows[u(board.saved[k].row)], board.saved[k]
        if row.tally.person != old.tally.person or row.tally.night_group != old.tally.night_group:
            return True
        for slot in range(0, board.span, WORD):
            if working(row.cells, slot) != working(old.cells, slot):
                return True
    return False


@kernel
def weigh_reserve(board: Board, floor: float, hope: float) -> bool:
    """Fill in the new gaps and strain, unless they plainly cannot gain more than `floor`.

    Less strain is taken to gain no more than `hope`.
    """
    board.new_gaps, board.new_strain = board.gaps, board.strain
    relief = min(board.strain_cost * board.strain, hope)
    if board.gap_cost * board.gaps + relief <= floor:
        return False
    if not changes_turns(board):
        return True
    for k in range(board.touched):
        row = board.rows[u(board.saved[k].row)]
        find_calls(board, row, row.new_calls)
    board.new_gaps = count_gaps(board)
    if board.gap_cost * (board.gaps - board.new_gaps) + relief <= floor:
        return False
    if board.strain_cost:
        for k in range(board.touched):
            row = board.rows[u(board.saved[k].row)]
            add_up_work(board, row, row.new_worked)
        board.new_strain = count_strain(board)
    return True


@kernel
def note_reserve(board: Board, row: BoardRow) -> None:
    find_calls(board, row, row.calls)
    if board.strain_cost:
        add_up_work(board, row, row.worked)
