"""The rules and the score of one row, read run by run and not slot by slot.

Three tricks keep it free of branches, which a processor cannot predict on a changing roster:

- A comparison of 64 cells gives one integer, with bit k for the k-th cell (see `vectors`). Counting
  its bits counts cells, and its lowest bit is the first such cell.
- A cell is `2 * sector + executive`. So `cell >> 1` is the sector, `cell & 1` the role, and rest
  is sector 0.
- A truth value is 0 or 1, so `x * condition` stands for `x if condition else 0`.
"""

from solver.kernels import layout
from solver.kernels.compiling import inlined, kernel
from solver.kernels.layout import (
    BREAKING,
    REST,
    Array,
    Board,
    BoardPerson,
    BoardRow,
    Tally,
    u,
    wide,
)
from solver.kernels.sectors import judge_sectors
from solver.kernels.vectors import (
    WORD,
    count_bits,
    differing,
    lowest_bit,
    same_sector,
    without_lowest,
    working,
)

# Faults are counted in slots. These say how many 5-minute slots the others are like.
FAULTS_PER_VIOLATION = BREAKING + 1  # the least that one can be on that step
EXECUTIVE_CHANGE = 2
EXTRA_SECTOR = 3
WRONG_CREW_SIZE = 4
WRONG_SEAT = 4


@inlined
def find_cuts(board: Board, cells: Array, cuts: Array) -> int:
    """Write the end of each run of equal cells from cuts[1] on, and count the runs."""
    runs = 0
    slot = 0
    while slot < board.span:
        # The row against itself, one slot on: a bit for the last cell of each run. The padding
        # differs from every cell, so it ends the last run and begins no other.
        ends = differing(cells, slot, cells, slot + 1)
        found = count_bits(ends)
        # Writing ten whether or not they exist avoids a branch that cannot be predicted.
        for k in range(10):
            cuts[u(runs + k + 1)] = slot + lowest_bit(ends) + 1
            ends = without_lowest(ends)
        for k in range(10, found):
            cuts[u(runs + k + 1)] = slot + lowest_bit(ends) + 1
            ends = without_lowest(ends)
        runs += found
        slot += WORD
    return runs


@inlined
def work_within(cells: Array, start: int, end: int) -> int:
    work = 0
    while end - start > WORD:
        work += count_bits(working(cells, start))
        start += WORD
    # Shifting left drops the bits of the cells from `end` on.
    return work + count_bits(working(cells, start) << (WORD - (end - start)))


@inlined
def count_alike(board: Board, upper: BoardRow, lower: BoardRow) -> int:
    alike = board.slots - board.span  # the padding is alike in both rows, and must not count
    slot = 0
    while slot < board.span:
        alike += count_bits(same_sector(upper.cells, lower.cells, slot))
        slot += WORD
    return alike


@inlined
def change_cost(board: Board, cells: Array, person: BoardPerson) -> float:
    changes = 0
    slot = 0
    while slot < board.span:
        changes += count_bits(differing(cells, slot, person.anchor, slot))
        slot += WORD
    return board.change_cost * changes + person.told_cost * (changes > 0)


@kernel
def tally_row(board: Board, row: BoardRow) -> None:
    """Fill in a row's tally. A search spends its time here, so it is one function, unbranched."""
    cells, tally = row.cells, row.tally
    person = board.people[u(tally.person)]
    barred = board.barred[u(person.kind)]
    board.stamp += 1
    stamp = board.seen[0] = board.stamp  # a new stamp empties `seen`, but for rest

    cost = 0.0
    start = before = executive = turns = sector_changes = sectors = key = 0
    unqualified = lc8 = lc11 = 0
    runs = find_cuts(board, cells, board.cuts)
    for run in range(runs):
        end, cell = wide(board.cuts[u(run + 1)]), wide(cells[u(start)])
        sector, length, busy = u(cell >> 1), end - start, wide(cell != REST)
        cost += board.position_cost[u(length * busy)]
        lc11 += max(0, board.min_position - length) * busy
        unqualified += barred[sector] * length
        executive += (cell & 1) * length
        # The lowest bit is set if both cells are executive and their sectors are not affine.
        lc8 += cell & before & ~board.affine[u(before >> 1), sector] & 1
        sector_changes += cell >> 1 != before >> 1
        # Both lists are always written to, and grow only if the entry belongs there.
        board.turns[u(turns)] = start  # where work begins or ends
        turns += busy != (before != REST)
        new = wide(board.seen[sector] != stamp)
        board.seen[sector] = stamp
        board.worked[u(sectors)] = sector
        sectors += new
        key ^= board.sector_key[sector] * new  # random keys, so the XOR names the set of sectors
        start, before = end, cell
    board.turns[u(turns)] = board.slots

    work = on_duty = lc5 = lc7 = lc9 = lc10 = 0
    rest_from = person.start
    for turn in range(0, turns, 2):
        start, end = wide(board.turns[u(turn)]), wide(board.turns[u(turn + 1)])
        length = end - start
        work += length
        cost += board.stretch_cost[u(length)]
        on_duty += max(0, min(end, person.end) - max(start, person.start))
        lc5 += max(0, length - board.max_work)
        lc9 += max(0, board.min_work - length)
        # The fullest window begins with a stretch of work.
        lc7 += max(
            0, work_within(cells, start, min(start + board.window, board.slots)) - board.window_work
        )
        rest = min(start, person.end) - rest_from
        lc10 += max(0, board.min_rest - rest) * (rest > 0)
        rest_from = max(end, person.start)
    lc10 += max(0, board.min_rest - (person.end - rest_from)) * (person.end > rest_from)

    begins_working = wide(cells[0] != REST)
    rests = (turns >> 1) + 1 - begins_working
    cost += board.rest_cost * rests + board.beside_merit * (sector_changes - begins_working)
    if work:
        share = executive / work
        cost += board.share_cost * max(board.min_share - share, share - board.max_share, 0.0)
    lc4 = lc12 = 0
    if sectors > board.max_sectors or (board.currency_merit and sectors):
        sector_set = judge_sectors(board, sectors, key)
        lc12 = sector_set.excess
        cost -= board.currency_merit * sector_set.elementary
    if board.night_groups:
        lc4 = work_outside_night_group(board, row, runs, 0)
    if board.change_cost:
        cost += change_cost(board, cells, person)

    lc3 = max(0, on_duty - person.most_work)
    lc6 = work - on_duty
    lc14 = max(0, board.min_total_work - work)
    grade(board, tally, unqualified, lc3, lc4, lc5, lc6, lc7, lc8, lc9, lc10, lc11, lc12, lc14)
    if board.wrong_seat_cost:
        grade_seats(board, row, runs)
    tally.faults += board.unworkable_cost * (unqualified + lc6)
    tally.merit = -cost
    tally.work = work


@inlined
def grade(
    board: Board,
    tally: Tally,
    unqualified: int,
    lc3: int,
    lc4: int,
    lc5: int,
    lc6: int,
    lc7: int,
    lc8: int,
    lc9: int,
    lc10: int,
    lc11: int,
    lc12: int,
    lc14: int,
) -> None:
    """Set a row's faults from how far it breaks each rule."""
    tally.broken = (
        (unqualified > 0) << layout.UNQUALIFIED
        | (lc3 > 0) << layout.LC3
        | (lc4 > 0) << layout.LC4
        | (lc5 > 0) << layout.LC5
        | (lc6 > 0) << layout.LC6
        | (lc7 > 0) << layout.LC7
        | (lc8 > 0) << layout.LC8
        | (lc9 > 0) << layout.LC9
        | (lc10 > 0) << layout.LC10
        | (lc11 > 0) << layout.LC11
        | (lc12 > 0) << layout.LC12
        | (lc14 > 0) << layout.LC14
    )
    slots_off = unqualified + lc3 + lc4 + lc5 + lc6 + lc7 + lc9 + lc10 + lc11 + lc14
    others = EXECUTIVE_CHANGE * lc8 + EXTRA_SECTOR * lc12
    tally.faults = slots_off + board.grid_slots * (others + BREAKING * count_bits(tally.broken))


@inlined
def takes_wrong_seat(board: Board, cells: Array, slot: int) -> int:
    """1 if the row joins a sector in this slot, which is not the first, against the seat order."""
    cell = wide(cells[u(slot)])
    joins = wide(cell >> 1 != cells[u(slot - 1)] >> 1)
    return joins & wide(board.seat_binds[u(cell >> 1), u(slot)]) & (cell ^ board.first_seat)


@kernel
def grade_seats(board: Board, row: BoardRow, runs: int) -> None:
    """Add the faults of SEAT to a graded row, whose runs are in `board.cuts`."""
    wrong = 0
    for run in range(1, runs):
        wrong += takes_wrong_seat(board, row.cells, wide(board.cuts[u(run)]))
    row.tally.broken |= (wrong > 0) << layout.SEAT
    row.tally.faults += board.wrong_seat_cost * wrong + board.grid_slots * BREAKING * (wrong > 0)


@kernel
def work_outside_night_group(board: Board, row: BoardRow, runs: int, tied_to: int) -> int:
    """Place the row in the group (0 for none) where it works most, and count its other slots.

    Someone whose past ties them to a group can be placed in no other.
    """
    work = most = row.tally.night_group = 0
    for run in range(runs):
        cell = row.cells[u(board.cuts[u(run)])]
        length = board.cuts[u(run + 1)] - max(wide(board.cuts[u(run)]), board.now)
        if cell != REST and length > 0:
            group = board.night_group[u(cell >> 1)]
            board.group_work[u(group)] += length
            work += length
            if board.group_work[u(group)] > most and (group == tied_to or not tied_to):
                most = board.group_work[u(group)]
                row.tally.night_group = group
    for run in range(runs):
        board.group_work[u(board.night_group[u(row.cells[u(board.cuts[u(run)])] >> 1)])] = 0
    return work - most
