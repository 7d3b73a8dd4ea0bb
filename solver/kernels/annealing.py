"""The hybrid method's moves, and the loop that anneals with them."""

from solver.kernels.chance import below, chance, fraction, tolerated_loss
from solver.kernels.compiling import entry, inlined, kernel
from solver.kernels.layout import REST, Board, u, wide
from solver.kernels.moves import keep, relink, remember_if_best, swap, trade_people, undo, weigh
from solver.kernels.picking import (
    NOBODY,
    holder,
    mate_of,
    off_grid,
    partner_for,
    some_cut,
    some_row,
    some_slot,
    turning,
)
from solver.kernels.rows import count_alike
from solver.kernels.seats import reseat, trade_roles_somewhere

REWEIGH_MOVES = 512
HEAVIEST = 1000.0


@kernel
def _swap_block(board: Board, a: int, b: int, paired: bool) -> None:
    one, other = some_cut(board, a, b), some_cut(board, a, b)
    if chance(board, board.mix.to_the_end):
        other = board.slots * below(board, 2)
    start, end = min(one, other), max(one, other)
    if start == end:
        return
    swap(board, a, b, start, end)
    mate, second = mate_of(board, a), mate_of(board, b)
    if paired and mate != b and second != a:
        swap(board, mate, second, start, end)
    elif board.mix.ring and chance(board, board.mix.ring):
        swap(board, b, partner_for(board, b), start, end)
    elif chance(board, board.mix.second_block):
        # A second block can give back the work that the first one moved.
        if chance(board, board.mix.third_row):
            a, b = (a if chance(board, 0.5) else b), below(board, board.row_count)
        one, other = some_cut(board, a, b), some_cut(board, a, b)
        swap(board, a, b, min(one, other), max(one, other))


@kernel
def _shift_handover(board: Board, a: int, slot: int, shift: int) -> None:
    """Move a's change at `slot`, and with it the whole ring of people who relieve each other."""
    start, end = min(slot, slot + shift), max(slot, slot + shift)
    if start < 0 or end > board.slots or slot == 0 or slot == board.slots:
        return
    kept, lost = (slot - 1, slot) if shift > 0 else (slot, slot - 1)
    for _ in range(5):
        cells = board.rows[u(a)].cells
        if cells[u(kept)] == cells[u(lost)]:
            return
        b = turning(board, wide(cells[u(kept)]), lost, kept)
        if b == NOBODY:
            return
        swap(board, a, b, start, end)
        a = b


@kernel
def _shift(board: Board, a: int, paired: bool) -> None:
    row = board.rows[u(a)]
    shift = 1 + (below(board, 4) if chance(board, board.mix.long_shift) else 0)
    shift *= board.grid_slots
    if off_grid(board):
        shift -= below(board, board.grid_slots)
    shift = shift if chance(board, 0.5) else -shift
    run = 1 + below(board, row.runs - 1)
    while True:
        _shift_handover(board, a, wide(row.cuts[u(run)]), shift)
        if paired:
            _shift_handover(board, mate_of(board, a), wide(row.cuts[u(run)]), shift)
        run += 1
        if run >= row.runs or not chance(board, board.mix.next_handover):
            return


@kernel
def _restore(board: Board, a: int) -> None:
    """Give a row back a piece of what it held in the roster that is being repaired."""
    cells = board.rows[u(a)].cells
    anchor = board.people[u(board.rows[u(a)].tally.person)].anchor
    start = some_slot(board)
    while start < board.slots and cells[u(start)] == anchor[u(start)]:
        start += 1
    if start == board.slots:
        return
    back = 1 - 0.05 / board.grid_slots
    while start > board.now and cells[u(start - 1)] != anchor[u(start - 1)] and chance(board, back):
        start -= 1
    while cells[u(start)] != anchor[u(start)]:
        end = start + 1
        while cells[u(end)] == cells[u(start)] and anchor[u(end)] == anchor[u(start)]:
            end += 1
        b = holder(board, wide(anchor[u(start)]), start)
        if anchor[u(start)] == REST:
            b = below(board, board.row_count)
        if b == NOBODY:
            return
        swap(board, a, b, start, end)
        start = end
        if chance(board, 0.3):
            return


@kernel
def _alike_at(board: Board, upper: int, lower: int) -> int:
    if min(upper, lower) < 1 or max(upper, lower) > board.row_count:
        return 0
    return count_alike(board, board.rows[board.order[upper]], board.rows[board.order[lower]])


@kernel
def _reverse(board: Board, first: int, last: int) -> None:
    while first < last:
        board.order[first], board.order[last] = board.order[last], board.order[first]
        first, last = first + 1, last - 1


@kernel
def _reorder(board: Board, floor: float) -> bool:
    """Turn a block of rows over, or let it change places with the block below."""
    x, y, z = (
        below(board, board.row_count + 1),
        below(board, board.row_count + 1),
        below(board, board.row_count + 1),
    )
    top, bottom = min(x, y, z), max(x, y, z)
    middle = x + y + z - top - bottom
    if top == bottom:
        return False
    lost = board.alike[top] + board.alike[bottom]
    if middle in (top, bottom) or chance(board, 0.3):
        gained = _alike_at(board, top, bottom) + _alike_at(board, top + 1, bottom + 1)
        if board.alike_merit * (gained - lost) <= floor:
            return False
    else:
        turn = below(board, 3)
        upper_first, upper_last = (middle, top + 1) if turn == 1 else (top + 1, middle)
        lower_first, lower_last = (bottom, middle + 1) if turn == 2 else (middle + 1, bottom)
        gained = _alike_at(board, top, lower_first) + _alike_at(board, lower_last, upper_first)
        gained += _alike_at(board, upper_last, bottom + 1)
        if board.alike_merit * (gained - lost - board.alike[middle]) <= floor:
            return False
        if turn != 1:
            _reverse(board, top + 1, middle)
        if turn != 2:
            _reverse(board, middle + 1, bottom)
    _reverse(board, top + 1, bottom)
    relink(board)
    return True


@inlined
def _reweighed(board: Board, weight: float, faults: int) -> float:
    if faults:
        return min(HEAVIEST, weight * (1 + board.mix.weight_increase))
    return max(1.0, weight * (1 - board.mix.weight_decrease))


@kernel
def _reweigh(board: Board) -> None:
    """Make faults dearer in the rows that keep them, until passing them on to another pays."""
    in_crews = board.faults
    for index in range(board.row_count):
        row = board.rows[index]
        row.weight = _reweighed(board, row.weight, row.tally.faults)
        in_crews -= row.tally.faults
    board.crew_weight = _reweighed(board, board.crew_weight, in_crews)


@entry
def anneal(board: Board, moves: int, temperature: float, fault_cost: float, stop: bool) -> None:
    """Try moves at one temperature. With `stop`, end at the first legal roster."""
    mix = board.mix
    for _ in range(moves):
        if stop and board.faults == 0:
            return
        board.moves += 1
        if mix.weight_increase and board.moves % REWEIGH_MOVES == 0:
            _reweigh(board)
        floor = -tolerated_loss(board, temperature)
        kind = fraction(board)
        if kind < mix.reorder:
            if _reorder(board, floor):
                remember_if_best(board)
            continue
        a, paired = some_row(board), chance(board, mix.paired)
        kind -= mix.reorder
        if kind < mix.shift:
            _shift(board, a, paired)
        elif kind < mix.shift + mix.trade:
            trade_people(board, a, below(board, board.row_count))
        elif kind < mix.shift + mix.trade + mix.restore:
            _restore(board, a)
        else:
            roles = kind < mix.shift + mix.trade + mix.restore + mix.role_swap
            if roles and board.wrong_seat_cost:  # the neighbouring row is then no steady partner
                trade_roles_somewhere(board, a)
            else:
                _swap_block(board, a, mate_of(board, a) if roles else partner_for(board, a), paired)
        if board.wrong_seat_cost:
            reseat(board)
        if board.touched and weigh(board, fault_cost, floor, mix.hope):
            keep(board)
            remember_if_best(board)
        else:
            undo(board)
