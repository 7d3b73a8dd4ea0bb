"""The thesis's objective in each phase, for one block swap between two rows."""

import math

from solver.kernels.chance import below, tolerated_loss
from solver.kernels.compiling import entry, kernel
from solver.kernels.layout import Board
from solver.kernels.moves import TINY, keep, remember_if_best, swap, undo, weigh

HEAD_COUNT, LEGALITY, SCORE = range(3)
PYRAMID_WEIGHT = 0.4
# One fault outweighs any merit, and so `weigh` gives up early only where it is sure.
FAULT_COST = 1e6
HOPE = 1e4


@kernel
def _objective(board: Board, rows: int, pyramid: int, faults: int, merit: float) -> float:
    goal = board.goal
    if goal.phase == SCORE:
        return (board.base_merit + merit) / rows
    f2 = 1 - faults / (goal.worst_faults * rows)
    if goal.phase == LEGALITY:
        return f2
    f1 = (pyramid / rows**2 - goal.lowest_pyramid) / (goal.highest_pyramid - goal.lowest_pyramid)
    return PYRAMID_WEIGHT * f1 + (1 - PYRAMID_WEIGHT) * f2


@entry
def begin_phase(board: Board, phase: int) -> None:
    """Call it after each load. Over sorted rows, Σ rank × workload is Σ max over all pairs."""
    goal = board.goal
    goal.phase, goal.pyramid = phase, 0
    goal.first_slot, goal.last_slot = 0, board.slots
    for a in range(board.row_count):
        for b in range(a + 1):
            goal.pyramid += max(board.rows[a].tally.work, board.rows[b].tally.work)
    goal.value = _objective(board, board.row_count, goal.pyramid, board.faults, board.merit)


@kernel
def _pyramid_objective(board: Board) -> float:
    first, second = board.rows[board.saved[0].row].tally, board.rows[board.saved[1].row].tally
    old_first, old_second = board.saved[0].tally.work, board.saved[1].tally.work
    pyramid = board.goal.pyramid + max(first.work, second.work) - max(old_first, old_second)
    for index in range(board.row_count):
        if not board.rows[index].touched:
            work = board.rows[index].tally.work
            pyramid += max(work, first.work) + max(work, second.work)
            pyramid -= max(work, old_first) + max(work, old_second)
    board.goal.new_pyramid = pyramid
    rows, faults = board.row_count, board.new_faults
    if min(first.work, second.work) == 0:  # the empty row goes, and every rank falls by one
        rows, pyramid = rows - 1, pyramid - board.work
        faults -= first.faults if first.work == 0 else second.faults
    return _objective(board, rows, pyramid, faults, 0.0)


@kernel
def try_swap(board: Board, a: int, b: int, start: int, end: int, floor: float) -> float:
    """Make a swap and leave it in hand. Returns the objective, or -inf if not above `floor`."""
    goal = board.goal
    board.moves += 1
    swap(board, a, b, start, end)
    least = -math.inf
    if goal.phase == SCORE:
        least = -FAULT_COST / 2
    elif goal.phase == LEGALITY:
        least = FAULT_COST * ((floor - goal.value) * goal.worst_faults * board.row_count - 0.5)
    if not (board.touched and weigh(board, FAULT_COST, least, HOPE)):
        return -math.inf
    if goal.phase == HEAD_COUNT:
        value = _pyramid_objective(board)
    else:
        value = _objective(board, board.row_count, 0, board.new_faults, board.new_merit)
    return value if value > floor else -math.inf


@kernel
def make_swap(board: Board, a: int, b: int, start: int, end: int, floor: float) -> bool:
    value = try_swap(board, a, b, start, end, floor)
    if value == -math.inf:
        undo(board)
        return False
    keep(board)
    board.goal.value, board.goal.pyramid = value, board.goal.new_pyramid
    remember_if_best(board)
    return True


@entry
def swap_if_better(board: Board, a: int, b: int, start: int, end: int) -> bool:
    return make_swap(board, a, b, start, end, board.goal.value + TINY)


@entry
def wander(board: Board, moves: int, temperature: float, shortest: int, longest: int) -> None:
    """Random swaps under Metropolis's rule, until a row empties or the roster turns legal."""
    goal = board.goal
    for _ in range(moves):
        a, b = below(board, board.row_count), below(board, board.row_count - 1)
        b += b >= a
        length = shortest + below(board, longest - shortest + 1)
        # Blocks may hang over either end, or the first and last slots would seldom move.
        start = below(board, board.slots + length - 1) - length + 1
        floor = goal.value - tolerated_loss(board, temperature) - TINY
        if make_swap(board, a, b, max(0, start), min(board.slots, start + length), floor):
            if goal.phase == LEGALITY and board.faults == 0:
                return
            lightest = min(board.rows[a].tally.work, board.rows[b].tally.work)
            if goal.phase == HEAD_COUNT and lightest == 0:
                return
