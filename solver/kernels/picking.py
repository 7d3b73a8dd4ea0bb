"""How the hybrid method picks the rows and the cuts of a move."""

from solver.kernels.chance import below, chance
from solver.kernels.compiling import inlined, kernel
from solver.kernels.layout import REST, Board, u, wide
from solver.kernels.vectors import differing, lowest_bit

NOBODY = -1
NEAR_NOW = 8  # 5-minute slots


@inlined
def some_slot(board: Board) -> int:
    return board.now + below(board, board.slots - board.now)


@inlined
def off_grid(board: Board) -> bool:
    """Whether this move may use a finer step. The others go by five minutes, and so further."""
    return board.grid_slots > 1 and chance(board, board.mix.off_grid)


@inlined
def _free_cut(board: Board, slot: int) -> int:
    """The slot, or the last before it that lies on the 5-minute grid."""
    return slot if off_grid(board) else slot & -board.grid_slots  # which is a power of two


@inlined
def holder(board: Board, cell: int, slot: int) -> int:
    found = NOBODY
    for index in range(board.row_count):
        found = index if board.rows[u(index)].cells[u(slot)] == cell else found
    return found


@kernel
def turning(board: Board, cell: int, slot: int, other: int) -> int:
    """A row that holds `cell` in `slot`, and not in the slot `other` beside it."""
    if cell != REST:
        return holder(board, cell, slot)
    index = below(board, board.row_count)
    for _ in range(board.row_count):
        index = index + 1 if index + 1 < board.row_count else 0
        row = board.rows[u(index)]
        if (row.cells[u(slot)] == REST) & (row.cells[u(other)] != REST):
            return index
    return NOBODY


@inlined
def mate_of(board: Board, index: int) -> int:
    """The neighbouring row that is more like this one."""
    place = board.rows[u(index)].place
    if place > 1 and board.alike[u(place - 1)] >= board.alike[u(place)]:
        return wide(board.order[u(place - 1)])
    return wide(board.order[u(min(place + 1, board.row_count))])


@inlined
def _any_row(board: Board) -> int:
    index = below(board, board.row_count)
    if board.mix.changed_row and chance(board, board.mix.changed_row):
        for _ in range(4):
            if board.rows[u(index)].tally.merit <= -1:  # what one changed cell costs
                break
            index = below(board, board.row_count)
    return index


@inlined
def some_row(board: Board) -> int:
    index = _any_row(board)
    if board.faults and chance(board, board.mix.focus):
        for _ in range(board.row_count):
            if board.rows[u(index)].tally.faults:
                break
            index = index + 1 if index + 1 < board.row_count else 0
    return index


@kernel
def partner_for(board: Board, a: int) -> int:
    row = board.rows[u(a)]
    if chance(board, board.mix.related_partner):
        # Someone who works one of the same sectors is unlikely to break LC12.
        cell = row.cells[u(some_slot(board))]
        if cell != REST:
            b = holder(board, cell ^ (below(board, 2) & board.roles), some_slot(board))
            if b != NOBODY and b != a:
                return b
    if board.mix.changed_row:
        return _any_row(board)
    b = below(board, board.row_count - 1)
    return b + (b >= a)


@inlined
def _splinters(board: Board, a: int, b: int, slot: int) -> bool:
    """Would joining a's past to b's future leave a run that is too short?"""
    past, future = board.rows[u(a)].cells, board.rows[u(b)].cells
    if slot == 0 or slot == board.slots:
        return False
    least = min(board.min_position, board.min_rest)
    if slot < least or slot + least > board.slots:
        return bool(past[u(slot - 1)] != future[u(slot)])
    last, first = past[u(slot - 1)], future[u(slot)]
    short = (last != past[u(slot - least)]) | (first != future[u(slot + least - 1)])
    return bool((last != first) & short)


@kernel
def some_cut(board: Board, a: int, b: int) -> int:
    """A slot at which the two rows can be cut and crossed over."""
    slot = 0
    for _ in range(4):
        row = board.rows[u(a if chance(board, 0.5) else b)]
        slot = wide(row.cuts[u(below(board, row.runs + 1))])
        if chance(board, board.mix.free_cut):
            slot = _free_cut(board, some_slot(board))
        if board.mix.planned_cut and chance(board, board.mix.planned_cut):
            anchor, slot = board.people[u(row.tally.person)].anchor, some_slot(board)
            slot = min(
                board.slots, slot + 1 + lowest_bit(differing(anchor, slot, anchor, slot + 1))
            )
        if board.now and board.faults and chance(board, board.mix.near_now):
            soon = board.now + below(board, NEAR_NOW * board.grid_slots)
            slot = _free_cut(board, min(board.slots, soon))
        if not (_splinters(board, a, b, slot) | _splinters(board, b, a, slot)):
            break
    return slot
