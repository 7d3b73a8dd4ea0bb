"""The thesis's objective in each phase, for one block swap between two rows."""

import math

from solver.kernels.chance import below, tolerated_loss
from solver.kernels.compiling import entry, inlined, kernel
from solver.kernels.layout import REST, Board, u
from solver.kernels.moves import TINY, keep, remember_if_best, swap, undo, weigh
from solver.kernels.seats import reseat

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
    """Set the objective after a load. Over sorted rows, Σ rank × workload is Σ max over pairs."""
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
        if index != board.saved[0].row and index != board.saved[1].row:
            work = board.rows[index].tally.work
            pyramid += max(work, first.work) + max(work, second.work)
            pyramid -= max(work, old_first) + max(work, old_second)
    board.goal.new_pyramid = pyramid
    rows, faults = board.row_count, board.new_faults
    if min(first.work, second.work) == 0:  # the empty row goes, and every rank falls by one
        rows, pyramid = rows - 1, pyramid - board.work
        faults -= first.faults if first.work == 0 else second.faults
    return _objective(board, rows, pyramid, faults, 0.0)


@inlined
def _cuts_short(board: Board, a: int, b: int, start: int, end: int) -> bool:
    """Is it plain, without making the swap, that b's block would break LC11 in a's row?"""
    own, block, least = board.rows[u(a)].cells, board.rows[u(b)].cells, board.min_position
    if start < least or end + least > board.slots:
        return False
    before, first, last, after = own[u(start - 1)], block[u(start)], block[u(end - 1)], own[u(end)]
    early, late = start + least - 1, end - least
    first_held = block[u(early)] if early < end else own[u(early)]
    last_held = block[u(late)] if late >= start else own[u(late)]
    left = ((before != REST) & (own[u(start - least)] != before)) | (
        (first != REST) & (first_held != first)
    )
    right = ((after != REST) & (own[u(end + least - 1)] != after)) | (
        (last != REST) & (last_held != last)
    )
    return bool(((before != first) & left) | ((last != after) & right))


@inlined
def _swap_and_reseat(board: Board, a: int, b: int, start: int, end: int) -> None:
    swap(board, a, b, start, end)
    if board.wrong_seat_cost:
        reseat(board)


@kernel
def try_swap(board: Board, a: int, b: int, start: int, end: int, floor: float) -> float:
    """Make a swap and leave it in hand. Returns the objective, or -inf if not above `floor`."""
    goal = board.goal
    board.moves += 1
    if goal.phase == SCORE and (
        _cuts_short(board, a, b, start, end) or _cuts_short(board, b, a, start, end)
    ):
        return -math.inf
    _swap_and_reseat(board, a, b, start, end)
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


@inlined
def random_swap(board: Board, shortest: int, longest: int) -> tuple[int, int, int, int]:
    a, b = below(board, board.row_count), below(board, board.row_count - 1)
    length = shortest + below(board, longest - shortest + 1)
    # Blocks may hang over either end, or the first and last slots would seldom move.
    start = below(board, board.slots + length - 1) - length + 1
    return a, b + (b >= a), max(0, start), min(board.slots, start + length)


@inlined
def ends_stage(board: Board, a: int, b: int) -> bool:
    """Has a swap between these rows emptied a row too many, or made the roster legal?"""
    if board.goal.phase == HEAD_COUNT:
        return min(board.rows[a].tally.work, board.rows[b].tally.work) == 0
    return board.goal.phase == LEGALITY and board.faults == 0


@entry
def shake(board: Board, moves: int, temperature: float, fault_cost: float, longest: int) -> None:
    """Random swaps until the roster is legal. The score counts a little, to keep it tidy."""
    for _ in range(moves):
        if board.faults == 0:
            return
        board.moves += 1
        a, b, start, end = random_swap(board, 1, longest)
        if _cuts_short(board, a, b, start, end) or _cuts_short(board, b, a, start, end):
            continue
        _swap_and_reseat(board, a, b, start, end)
        if weigh(board, fault_cost, -tolerated_loss(board, temperature), fault_cost):
            keep(board)
            remember_if_best(board)
        else:
            undo(board)


@entry
def wander(board: Board, moves: int, temperature: float, shortest: int, longest: int) -> None:
    """Random swaps under Metropolis's rule, until a row empties or the roster turns legal."""
    goal = board.goal
    for _ in range(moves):
        a, b, start, end = random_swap(board, shortest, longest)
        floor = goal.value - tolerated_loss(board, temperature) - TINY
        if make_swap(board, a, b, start, end, floor) and ends_stage(board, a, b):
            return
