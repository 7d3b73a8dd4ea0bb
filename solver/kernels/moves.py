"""A move is any number of block swaps, then `weigh`, then `keep` or `undo`.

Swapping a block between two rows never uncovers a position, so LC13 needs no checking. Only the
rows that a move touches are scored again.
"""

import math

from solver.kernels.chance import chance
from solver.kernels.compiling import entry, inlined, kernel
from solver.kernels.layout import MAX_TOUCHED, Board, BoardRow, Tally, u
from solver.kernels.limits import tally
from solver.kernels.on_call import count_gaps
from solver.kernels.reserve import changes_turns, note_reserve, reserve_cost, weigh_reserve
from solver.kernels.rows import WRONG_CREW_SIZE, change_cost, count_alike, find_cuts
from solver.kernels.strain import count_strain
from solver.kernels.vectors import WORD, copy_word, exchange

TINY = 1e-9  # less than any real gain, more than rounding


@inlined
def _copy_tally(target: Tally, source: Tally) -> None:
    target.merit, target.faults, target.broken = source.merit, source.faults, source.broken
    target.work, target.night_group, target.person = source.work, source.night_group, source.person
    target.partner = source.partner


@inlined
def touch(board: Board, index: int) -> None:
    row = board.rows[u(index)]
    if not row.touched:
        row.touched = 1
        saved = board.saved[u(board.touched)]
        board.touched += 1
        saved.row = index
        _copy_tally(saved.tally, row.tally)
        slot = 0
        while slot < board.span:
            copy_word(saved.cells, row.cells, slot)
            slot += WORD


@kernel
def swap(board: Board, a: int, b: int, start: int, end: int) -> None:
    start = max(start, board.now)
    if a != b and board.touched + 2 <= MAX_TOUCHED:
        touch(board, a)
        touch(board, b)
        slot = 0
        while slot < board.span:
            exchange(board.rows[u(a)].cells, board.rows[u(b)].cells, slot, start, end)
            slot += WORD


@inlined
def _either_first(board: Board, pair: Tally) -> None:
    if pair.partner >= 0 and chance(board, 0.5):
        pair.person, pair.partner = pair.partner, pair.person


@kernel
def trade_people(board: Board, a: int, b: int) -> None:
    """Two people take each other's rows, which stay where they are."""
    touch(board, a)
    touch(board, b)
    first, second = board.rows[u(a)].tally, board.rows[u(b)].tally
    _either_first(board, first)
    _either_first(board, second)
    first.person, second.person = second.person, first.person


@inlined
def _imbalance(board: Board, squares: int) -> float:
    spread = math.sqrt(max(0, squares * board.row_count - board.work * board.work))
    return board.balance_cost * board.row_count * spread / max(1, board.work)


@inlined
def _could_pay(board: Board, fault_cost: float, floor: float) -> bool:
    """Whether shedding all its rows' faults could pay for the cells that a move changes."""
    gain = 0.0
    if board.night_groups and board.faults:
        gain = fault_cost * board.crew_weight * WRONG_CREW_SIZE * board.grid_slots * board.touched
    for k in range(board.touched):
        row, old = board.rows[u(board.saved[k].row)], board.saved[k].tally
        gain += fault_cost * row.weight * old.faults - old.merit
        gain -= change_cost(board, row.cells, board.people[u(row.tally.person)])
    return gain > floor


@kernel
def weigh(board: Board, fault_cost: float, floor: float, hope: float) -> bool:
    """Does merit, less `fault_cost` for each fault, change by more than `floor`?

    It gives up once that would need a row not yet read to shed all its faults and also gain more
    than `hope`. With an infinite hope it is exact, and always fills in the new totals.
    """
    if board.ignores_score and not _could_pay(board, fault_cost, floor):
        return False
    merit, faults, squares = 0.0, 0, board.squares
    weighed = unread_faults = 0.0
    for k in range(board.touched):
        row = board.rows[u(board.saved[k].row)]
        unread_faults += row.weight * row.tally.faults
        place = u(row.place)
        above = board.rows[u(board.order[place - u(1)])]
        if row.place > 1 and not above.touched:
            alike = board.new_alike[place - u(1)] = count_alike(board, above, row)
            merit += alike - board.alike[place - u(1)]
        if row.place < board.row_count:
            below = board.rows[u(board.order[place + u(1)])]
            alike = board.new_alike[place] = count_alike(board, row, below)
            merit += alike - board.alike[place]
    merit *= board.alike_merit
    for k in range(board.touched):
        if merit + fault_cost * (unread_faults - weighed) + hope * (board.touched - k) <= floor:
            return False
        row, old = board.rows[u(board.saved[k].row)], board.saved[k].tally
        tally(board, row)
        merit += row.tally.merit - old.merit
        faults += row.tally.faults - old.faults
        weighed += row.weight * (row.tally.faults - old.faults)
        unread_faults -= row.weight * old.faults
        squares += row.tally.work * row.tally.work - old.work * old.work
    if board.night_groups:
        crews = _move_crews(board, 1)
        faults, weighed = faults + crews, weighed + board.crew_weight * crews
        _move_crews(board, -1)
    board.new_squares, board.new_imbalance = squares, _imbalance(board, squares)
    merit += board.imbalance - board.new_imbalance
    if board.gap_cost:
        if not weigh_reserve(board, floor + fault_cost * weighed - merit, hope):
            return False
        merit += board.gap_cost * (board.gaps - board.new_gaps)
        merit += board.strain_cost * (board.strain - board.new_strain)
    board.new_merit, board.new_faults = board.merit + merit, board.faults + faults
    return merit - fault_cost * weighed > floor


@inlined
def _crew_faults(board: Board, group: int) -> int:
    too_few = max(0, board.night_crew - board.crew_size[u(group)])
    too_many = max(0, board.staying[u(group)] - board.night_crew)
    return WRONG_CREW_SIZE * board.grid_slots * int(too_few + too_many)


@kernel
def _join_crew(board: Board, member: Tally, people: int) -> int:
    """Add people to a row's night crew, or take them off. Returns the change in faults."""
    group = member.night_group
    if not group:
        return 0
    before, person = _crew_faults(board, group), board.people[u(member.person)]
    board.crew_size[u(group)] += people * (person.night_group == 0)  # else it is in `past_crew`
    board.staying[u(group)] += people * person.stays
    return _crew_faults(board, group) - before


@kernel
def _move_crews(board: Board, direction: int) -> int:
    faults = 0
    for k in range(board.touched):
        saved = board.saved[k]
        faults += _join_crew(board, saved.tally, -direction)
        faults += _join_crew(board, board.rows[u(saved.row)].tally, direction)
    return faults


@inlined
def _note_cuts(board: Board, row: BoardRow) -> None:
    """Note the slots at which a move may cut the row."""
    row.runs = find_cuts(board, row.cells, row.cuts)
    row.cuts[0] = board.now
    if board.now:
        gone = 0
        while row.cuts[u(gone + 1)] <= board.now:
            gone += 1
        row.runs -= gone
        for run in range(1, row.runs + 1):
            row.cuts[u(run)] = row.cuts[u(run + gone)]


@kernel
def keep(board: Board) -> None:
    """Accept a move that `weigh` has read to the end."""
    if board.night_groups:
        _move_crews(board, 1)
    turns_changed = board.gap_cost != 0 and changes_turns(board)
    if turns_changed:
        board.gaps, board.strain = board.new_gaps, board.new_strain
    for k in range(board.touched):
        row = board.rows[u(board.saved[k].row)]
        row.touched = 0
        _note_cuts(board, row)
        if turns_changed:
            note_reserve(board, row)
        if row.place > 1:
            board.alike[row.place - 1] = board.new_alike[row.place - 1]
        if row.place < board.row_count:
            board.alike[row.place] = board.new_alike[row.place]
    board.touched = 0
    board.merit, board.faults = board.new_merit, board.new_faults
    board.squares, board.imbalance = board.new_squares, board.new_imbalance


@inlined
def undo(board: Board) -> None:
    for k in range(board.touched):
        saved = board.saved[k]
        row = board.rows[u(saved.row)]
        row.touched = 0
        _copy_tally(row.tally, saved.tally)
        slot = 0
        while slot < board.span:
            copy_word(row.cells, saved.cells, slot)
            slot += WORD
    board.touched = 0


@kernel
def relink(board: Board) -> None:
    """Bring places, neighbours and merit up to date after board.order has changed."""
    for place in range(1, board.row_count + 1):
        row, alike = board.rows[board.order[place]], 0
        row.place = place
        if place < board.row_count:
            alike = count_alike(board, row, board.rows[board.order[place + 1]])
        board.merit += board.alike_merit * (alike - board.alike[place])
        board.alike[place] = alike


@entry
def recount(board: Board) -> None:
    """Work out every total from the cells alone."""
    board.merit, board.work, board.squares = 0.0, 0, 0
    board.faults = 0
    for group in range(1, board.night_groups + 1):
        board.crew_size[group] = board.past_crew[group]
        board.staying[group] = board.past_staying[group]
        board.faults += _crew_faults(board, group)
    for index in range(board.row_count):
        row = board.rows[index]
        row.weight = board.crew_weight = 1.0
        tally(board, row)
        _note_cuts(board, row)
        board.merit += row.tally.merit
        board.faults += row.tally.faults + _join_crew(board, row.tally, 1)
        board.work += row.tally.work
        board.squares += row.tally.work * row.tally.work
        board.alike[index + 1] = 0
        if board.gap_cost:
            note_reserve(board, row)
    board.gaps = count_gaps(board) if board.gap_cost else 0
    board.strain = count_strain(board) if board.strain_cost else 0
    board.imbalance = _imbalance(board, board.squares)
    board.merit -= board.imbalance + reserve_cost(board)
    relink(board)
    remember_if_best(board)


@kernel
def remember_if_best(board: Board) -> None:
    if board.row_count == board.best_row_count and (
        board.faults > board.best_faults
        or (board.faults == board.best_faults and board.merit <= board.best_merit + TINY)
    ):
        return
    board.best_row_count, board.best_faults, board.best_merit = (
        board.row_count,
        board.faults,
        board.merit,
    )
    board.best_reserve_cost = reserve_cost(board)
    for place in range(board.row_count):
        row = board.rows[board.order[place + 1]]
        board.best_people[place], board.best_partners[place] = row.tally.person, row.tally.partner
        slot = 0
        while slot < board.span:
            copy_word(board.best_cells[place], row.cells, slot)
            slot += WORD
