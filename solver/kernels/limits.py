"""The rules again, for someone with personal limits or a past. `rows` is quicker for the others.

A breach counts only if the slots from `board.now` on have a part in it: see rules/measures.py.
"""

from solver.kernels import layout
from solver.kernels.compiling import inlined, kernel
from solver.kernels.layout import OTHER_DUTY, REST, Array, Board, BoardPerson, BoardRow, u, wide
from solver.kernels.rows import (
    change_cost,
    find_cuts,
    grade,
    grade_seats,
    tally_row,
    work_outside_night_group,
    work_within,
)
from solver.kernels.sectors import judge_sectors
from solver.kernels.vectors import WORD, count_bits, differing, same_sector


@inlined
def tally(board: Board, row: BoardRow) -> None:
    """Fill in a row's tally, for whoever works it."""
    person = board.people[u(row.tally.person)]
    if person.limited | (row.tally.partner >= 0):
        _tally_in_full(board, row)
    else:
        tally_row(board, row)


@kernel
def _tally_in_full(board: Board, row: BoardRow) -> None:
    person = board.people[u(row.tally.person)]
    if board.ignores_score:
        row.tally.merit = -change_cost(board, row.cells, person)
    else:
        tally_row(board, row)
    if person.limited | board.ignores_score:
        _judge(board, row, person)
    if row.tally.partner >= 0 and board.people[u(row.tally.partner)].kind != person.kind:
        faults = row.tally.faults
        _judge(board, row, board.people[u(row.tally.partner)])
        row.tally.faults = max(faults, row.tally.faults)


@inlined
def _short_by(
    board: Board, person: BoardPerson, last: int, start: int, end: int, least: int
) -> int:
    """The slots that a run lacks. `last` is its last cell."""
    if end - start >= least or end < board.now:
        return 0
    if start <= board.now:
        closes = board.closed[u(end), u(last >> 1)]
        if start < board.now:
            waited = last == REST and start == person.start
            if person.fixed[u(end)] or closes or waited:
                return 0
        else:
            takes_orphan = board.orphaned[u(last)] and board.busy[u(start)] == last
            if takes_orphan and (closes or end == board.slots):
                return 0
    return least - (end - start)


@inlined
def _overfull(board: Board, cells: Array, first: int) -> int:
    """LC7's excess in one window, if that holds a position from now on."""
    first = max(0, min(first, board.slots - board.window))
    last = min(first + board.window, board.slots)
    if last <= board.now:
        return 0
    excess = work_within(board.busy, first, last) - board.window_work
    return excess if excess > 0 and work_within(cells, max(first, board.now), last) else 0


@inlined
def _unkept_pins(board: Board, cells: Array, person: BoardPerson) -> int:
    wrong = slot = 0
    while slot < board.span:
        if board.roles:
            differ = differing(cells, slot, person.pins, slot)
        else:
            differ = ~same_sector(cells, person.pins, slot)
        wrong += count_bits(differ & person.pinned[u(slot // WORD)])
        slot += WORD
    return wrong


@kernel
def _judge(board: Board, row: BoardRow, person: BoardPerson) -> None:
    cells, busy, now, barred = row.cells, board.busy, board.now, board.barred[u(person.kind)]
    for slot in range(board.span + 1):
        busy[u(slot)] = max(cells[u(slot)], person.other_duty[u(slot)])
    board.stamp += 1
    stamp = board.seen[0] = board.stamp

    unqualified = lc5 = lc6 = lc7 = lc8 = lc9 = lc10 = lc11 = 0
    start = before = work = ahead = on_duty = sectors = key = 0
    busy_from = held_from = ahead_until = 0
    runs = find_cuts(board, busy, board.cuts)
    for run in range(runs):
        end, cell = wide(board.cuts[u(run + 1)]), wide(busy[u(start)])
        after = wide(busy[u(end)])
        first, last = max(start, person.start), min(end, person.end)
        if cell == REST:
            if 0 < last - first < board.min_rest and (
                (first == start and before > OTHER_DUTY) or (last == end and after > OTHER_DUTY)
            ):
                lc10 += _short_by(board, person, REST, first, last, board.min_rest)
            start, before = end, cell
            continue
        on_duty += max(0, last - first)
        # A fullest window begins with a stretch, or ends where work first comes into it.
        if before == REST:
            busy_from = start
            lc7 += _overfull(board, cells, start)
        if cell > OTHER_DUTY:
            sector, begins = u(cell >> 1), max(start, now)
            work += end - start
            held_from = held_from if before > OTHER_DUTY else start
            if end > now:
                if ahead == 0 or ahead_until <= begins + 1 - board.window:
                    lc7 += _overfull(board, cells, begins + 1 - board.window)
                ahead, ahead_until = ahead + end - begins, end
                unqualified += barred[sector] * (end - begins)
                lc6 += end - begins - max(0, last - max(first, now))
                if start >= now and before > OTHER_DUTY:
                    lc8 += cell & before & ~board.affine[u(before >> 1), sector] & 1
            lc11 += _short_by(board, person, cell, start, end, board.min_position)
            if after <= OTHER_DUTY:
                lc9 += _short_by(board, person, cell, held_from, end, board.min_work)
            if board.seen[sector] != stamp:
                board.seen[sector] = stamp
                board.worked[u(sectors)] = sector
                sectors += 1
                key ^= board.sector_key[sector]
        if after <= REST and ahead_until > busy_from:
            lc5 += max(0, end - busy_from - board.max_work)
        start, before = end, cell

    lc4 = lc12 = 0
    if sectors > max(board.max_sectors, person.past_sectors):
        lc12 = judge_sectors(board, sectors, key).excess
    if board.night_groups:
        lc4 = work_outside_night_group(board, row, runs, person.night_group)
    lc3 = max(0, on_duty - person.most_work) * (ahead > 0)
    lc14 = max(0, person.least_work - work) * (work > 0 or not board.may_release)
    grade(board, row.tally, unqualified, lc3, lc4, lc5, lc6, lc7, lc8, lc9, lc10, lc11, lc12, lc14)
    if board.wrong_seat_cost:
        grade_seats(board, row, runs)
    pins = _unkept_pins(board, cells, person)
    if pins:
        row.tally.broken |= 1 << layout.PIN
        row.tally.faults += pins + board.grid_slots * layout.BREAKING
    row.tally.faults += board.unworkable_cost * (unqualified + lc6 + pins)
    row.tally.work = work
