"""The memory that a search works in.

It is one record of fixed size, so a kernel takes one pointer and knows every offset when it is
compiled. Pages that a small shift does not touch are never allocated.

A cell is 0 for rest, else twice the sector's number (from 1), plus 1 for the executive.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Annotated, Any, TypeVar, cast, get_args, get_type_hints

import numpy as np

from solver.clock import DAY_MINUTES, GRID_MINUTES
from solver.kernels.vectors import WORD
from solver.problem import MAX_CONTROLLERS, MAX_OPEN_SECTORS, MAX_SLOTS

T = TypeVar("T")
Array = np.ndarray[Any, Any]

wide = cast(Callable[[Any], int], np.int64)  # one integer type, so each kernel compiles once
u = np.uint64  # an unsigned index spares numba's check for a negative one

REST = 0
OTHER_DUTY = 1  # only in Board.busy
SEVERAL_GROUPS = -1
PAST_END = -2  # fills a row after its last slot
WIDTH = MAX_SLOTS + WORD
MAX_ROWS = MAX_CONTROLLERS + 3 * MAX_OPEN_SECTORS
MAX_SECTORS = 2000  # that open at some time in one shift
MAX_PARTS = 100_000  # volumes, or elementary sectors, summed over those
MAX_TOUCHED = 16  # rows in one move
REMEMBERED = 1 << 13
MAX_NEIGHBOURS = 1 << 16  # few enough that one walk cannot overrun a time limit
SECTORS = MAX_SECTORS + 1
LENGTHS = MAX_SLOTS + 1
MAX_GRID = DAY_MINUTES // GRID_MINUTES
TIMES = MAX_GRID + 1  # on the five-minute grid
WORDS = -(-MAX_SLOTS // WORD)  # that hold a bit for each slot

# The faults that a row can have. LC1, LC2 and VETO are all UNQUALIFIED.
UNQUALIFIED, LC3, LC4, LC5, LC6, LC7, LC8, LC9, LC10, LC11, LC12, LC14, PIN, SEAT = range(14)
BREAKING = 1  # added once for each rule that a row breaks, in 5-minute slots


class BoardPerson:
    kind: int  # equal for interchangeable people, and a row of Board.barred
    start: int
    end: int
    most_work: int
    limited: int  # their rules need the full reading, which the fields after `anchor` are for
    told_cost: float  # of changing their row at all
    stays: int  # 1 if work from now on adds them to those who stay in a night crew
    anchor: Annotated[Array, np.int16, WIDTH]  # their row in the roster that is being repaired
    least_work: int
    past_sectors: int  # how many they have worked
    night_group: int  # that their past ties them to, if any
    pinned: Annotated[Array, np.int64, WORDS]  # a bit for each pinned slot
    pins: Annotated[Array, np.int16, WIDTH]  # the cell that each of those must hold
    other_duty: Annotated[Array, np.int16, WIDTH]
    fixed: Annotated[Array, np.int8, WIDTH]  # where a pin, other duty or the duty's end cuts a run
    free_for_a_call: Annotated[Array, np.int64, WORDS]  # for the reserve, as the next is
    free_before: Annotated[Array, np.int16, TIMES]  # the slots in which they may hold a position


class Tally:
    """What a row is worth by itself."""

    merit: float  # its share of the score, times the number of rows
    faults: int  # graded by size; 0 only if it keeps every rule
    broken: int  # a bit for each fault above
    work: int
    night_group: int
    person: int
    partner: int  # in a row for a pair whose two may differ, the second of them; else -1


class BoardRow:
    cells: Annotated[Array, np.int16, WIDTH]
    tally: Tally
    place: int  # in display order, from 1
    touched: int
    weight: float  # of its faults, in deciding on a move
    runs: int
    cuts: Annotated[Array, np.int16, WIDTH]  # now, then the end of each later run of equal cells
    calls: Annotated[Array, np.int64, WORDS]  # when it is on call, where the reserve is sought
    new_calls: Annotated[Array, np.int64, WORDS]  # the same, after the move in hand
    worked: Annotated[Array, np.int16, MAX_GRID + TIMES]  # see strain.py
    new_worked: Annotated[Array, np.int16, MAX_GRID + TIMES]


class Saved:
    """A row as it was before the move in hand."""

    cells: Annotated[Array, np.int16, WIDTH]
    tally: Tally
    row: int


class SectorSet:
    """What one set of sectors means for LC12 and for objective 3(b)."""

    key: int
    excess: int
    elementary: int


class Pool:
    """The sectors that the same people may work, for which one person on call is enough."""

    sector: int  # any one of them
    open: Annotated[Array, np.int64, WORDS]  # the slots from now on in which any is open
    work_before: Annotated[Array, np.int32, TIMES]  # the work that only its people may do


class Parts:
    """Each sector's volumes, or its elementary sectors: `items[first[s] : first[s + 1]]`."""

    first: Annotated[Array, np.int32, SECTORS + 1]
    items: Annotated[Array, np.int32, MAX_PARTS]
    marks: Annotated[Array, np.int64, MAX_PARTS]  # scratch, left at zero


class Mix:
    """How often each kind of move is tried: see MoveMix in methods/hybrid/tuning.py."""

    reorder: float
    shift: float
    role_swap: float
    trade: float
    restore: float
    paired: float
    related_partner: float
    free_cut: float
    to_the_end: float
    second_block: float
    third_row: float
    long_shift: float
    off_grid: float
    next_handover: float
    focus: float
    changed_row: float
    planned_cut: float
    near_now: float
    ring: float
    weight_increase: float
    weight_decrease: float
    hope: float


class Goal:
    """The objective of the thesis's methods, which changes with the phase."""

    phase: int
    lowest_pyramid: float  # the bounds that scale f1
    highest_pyramid: float
    worst_faults: float  # of one row; it scales f2
    pyramid: int  # the sum of rank times workload
    new_pyramid: int
    value: float
    first_slot: int  # neighbourhoods keep to this period
    last_slot: int


class Board:
    # The shift and the rules, with lengths in slots.
    slots: int
    span: int  # the slots, rounded up to whole words
    grid_slots: int  # in five minutes
    now: int  # the first slot that may change
    window: int
    window_work: int
    max_work: int
    min_work: int
    min_rest: int
    min_position: int
    min_total_work: int
    call_length: int
    pool_count: int
    safe_margin: int  # see strain.py
    lost_margin: int  # below it, an absence is taken to be past saving
    length_stride: int  # between the lengths that a margin looks at
    max_sectors: int
    night_groups: int
    night_crew: int
    first_seat: int  # the role that a newcomer takes under a seat order
    wrong_seat_cost: int  # the faults of taking the other, or 0 where there is no seat order
    roles: int  # 1, or 0 where a row stands for a pair and cells have no role
    imaginary: int  # the person who fills any row that no listed controller does
    may_release: int  # an empty row is no fault, because it will be dropped
    unworkable_cost: int  # extra faults for each slot of work by someone absent or unqualified
    ignores_score: int  # merit is only the cost of changes, where that saves time
    # The score, times the number of rows.
    base_merit: float
    rest_cost: float
    alike_merit: float
    beside_merit: float
    share_cost: float
    min_share: float
    max_share: float
    balance_cost: float
    currency_merit: float
    change_cost: float
    gap_cost: float  # of a slot in which a pool has nobody on call; 0 unless the reserve is sought
    strain_cost: float  # 0 wherever `gap_cost` is
    position_cost: Annotated[Array, np.float64, LENGTHS]
    stretch_cost: Annotated[Array, np.float64, LENGTHS]
    # The roster as a whole.
    row_count: int
    merit: float  # of rows, neighbours, balance and the reserve
    gaps: int  # in the reserve
    strain: int
    faults: int
    work: int
    squares: int  # of workloads
    imbalance: float
    crew_weight: float  # as a row's, for the night crews' sizes
    random: Annotated[Array, np.uint64, 1]
    moves: int  # tried so far
    mix: Mix
    goal: Goal
    # The move in hand, and what it would make of the totals.
    touched: int
    new_merit: float
    new_faults: int
    new_gaps: int
    new_strain: int
    new_squares: int
    new_imbalance: float
    # The best roster seen: fewest faults, then most merit.
    best_row_count: int
    best_faults: int
    best_merit: float
    best_reserve_cost: float

    stamp: int
    cuts: Annotated[Array, np.int16, WIDTH]
    busy: Annotated[Array, np.int16, WIDTH]  # a row with its other duty
    turns: Annotated[Array, np.int16, WIDTH]
    worked: Annotated[Array, np.int16, WIDTH]
    room: Annotated[Array, np.int16, TIMES]
    most_room: Annotated[Array, np.int16, TIMES]
    margin: Annotated[Array, np.int32, TIMES]
    stack: Annotated[Array, np.int64, (2, WORD)]
    saved: Annotated[list[Saved], Saved, MAX_TOUCHED]
    order: Annotated[Array, np.int16, MAX_ROWS + 2]  # rows by place, from 1
    alike: Annotated[Array, np.int16, MAX_ROWS + 2]  # equal cells between a place and the next
    new_alike: Annotated[Array, np.int16, MAX_ROWS + 2]
    crew_size: Annotated[Array, np.int16, SECTORS]  # by night group, as the next three are
    staying: Annotated[Array, np.int16, SECTORS]
    past_crew: Annotated[Array, np.int16, SECTORS]
    past_staying: Annotated[Array, np.int16, SECTORS]
    night_group: Annotated[Array, np.int16, SECTORS]
    group_work: Annotated[Array, np.int16, SECTORS]
    seen: Annotated[Array, np.int64, SECTORS]
    sector_key: Annotated[Array, np.int64, SECTORS]
    rows: Annotated[list[BoardRow], BoardRow, MAX_ROWS]
    people: Annotated[list[BoardPerson], BoardPerson, MAX_CONTROLLERS + 1]
    best_cells: Annotated[Array, np.int16, (MAX_ROWS, WIDTH)]
    best_people: Annotated[Array, np.int16, MAX_ROWS]
    best_partners: Annotated[Array, np.int16, MAX_ROWS]
    sector_sets: Annotated[list[SectorSet], SectorSet, REMEMBERED]
    barred: Annotated[Array, np.int8, (MAX_CONTROLLERS + 1, SECTORS)]
    closed: Annotated[Array, np.int8, (LENGTHS, SECTORS)]  # by slot, in a replan
    orphaned: Annotated[Array, np.int8, 2 * SECTORS]  # by cell, at a replan's now
    seat_binds: Annotated[Array, np.int8, (SECTORS, LENGTHS)]  # whoever joins it in that slot
    affine: Annotated[Array, np.int8, (SECTORS, SECTORS)]
    neighbours: Annotated[Array, np.int16, (MAX_NEIGHBOURS, 3)]  # two rows and a slot
    pools: Annotated[list[Pool], Pool, SECTORS]
    volumes: Parts
    elementary: Parts


@cache
def dtype_of(kind: Any) -> np.dtype[Any]:
    if details := get_args(kind)[1:]:
        return np.dtype((dtype_of(details[0]), details[1]))
    if issubclass(kind, np.generic):
        return cast(np.dtype[Any], np.dtype(kind))
    if kind in (int, float):
        return np.dtype(np.int64 if kind is int else np.float64)
    fields = get_type_hints(kind, include_extras=True)
    return np.dtype([(name, dtype_of(hint)) for name, hint in fields.items()], align=True)


def allocate(kind: type[T]) -> T:
    """A zeroed numpy record with the fields that the class declares."""
    return cast(T, np.zeros(1, dtype_of(cast(Any, kind))).view(np.recarray)[0])
