"""Writes a problem onto a board: its rules, sectors and people, and the price of changes."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from solver.kernels.encoding import Encoding, Grid
from solver.kernels.layout import (
    OTHER_DUTY,
    PAST_END,
    SEVERAL_GROUPS,
    WIDTH,
    WORDS,
    Array,
    Board,
    Parts,
    allocate,
)
from solver.kernels.rows import FAULTS_PER_VIOLATION, WRONG_SEAT
from solver.kernels.vectors import WORD
from solver.people import Controller
from solver.reserve import call_length, free_for_a_call
from solver.roster import Roster, sectors_worked


def new_board(encoding: Encoding, seed: Sequence[int]) -> Board:
    """A board for this problem, with no roster on it yet."""
    board = allocate(Board)
    board.random[0] = np.random.SeedSequence(seed).generate_state(1, np.uint64)[0]
    _write_rules(encoding, board)
    _write_sectors(encoding, board)
    _write_seat_order(encoding, board)
    _write_people(encoding, board)
    if encoding.settings.seeks_reserve:
        _write_reserve(encoding, board)
    return board


def _write_rules(encoding: Encoding, board: Board) -> None:
    rules, slots = encoding.settings.rules, encoding.problem.slots
    board.slots, board.span = slots, math.ceil(slots / WORD) * WORD
    board.now, board.grid_slots = encoding.problem.now, encoding.problem.grid_slots
    lengths = rules.in_slots(encoding.problem)
    board.window, board.window_work = lengths.window, lengths.window - lengths.window_rest
    if board.window > slots:  # no window fits in the shift
        board.window_work = board.window
    board.max_work, board.min_work = lengths.max_work, lengths.min_work
    board.min_rest, board.min_position = lengths.min_rest, lengths.min_position
    board.min_total_work = lengths.min_total_work
    board.max_sectors = rules.max_sectors
    board.goal.worst_faults = violation_faults(board) * (20 if encoding.problem.night else 18)


def violation_faults(board: Board) -> int:
    """The faults of breaking one rule by five minutes, which charts show as one violation."""
    return FAULTS_PER_VIOLATION * int(board.grid_slots)


def _write_sectors(encoding: Encoding, board: Board) -> None:
    count, number = len(encoding.sectors), encoding.number
    board.sector_key[1 : count + 1] = np.random.default_rng(0).integers(1, 2**63, count)
    pairs = [
        (number[a], number[b]) for a, b in encoding.problem.affine if a in number and b in number
    ]
    board.affine[[a for a, _ in pairs], [b for _, b in pairs]] = 1
    for slot in range(board.now, board.slots) if board.now else ():
        opened = encoding.problem.open_sectors[slot]
        board.closed[slot, 1 : count + 1] = [name not in opened for name in number]
    board.orphaned[[encoding.code[position] for position in encoding.problem.orphaned]] = 1
    groups = encoding.problem.night_groups
    board.night_groups = len(groups)
    for group, names in enumerate(groups.values(), 1):
        board.night_group[[number[name] for name in names]] = group
    _write_parts(board.volumes, _widest_volumes([s.volumes for s in encoding.sectors]))
    airspace = encoding.airspace
    _write_parts(board.elementary, [sorted(s.elementary & airspace) for s in encoding.sectors])


def _write_seat_order(encoding: Encoding, board: Board) -> None:
    problem, order = encoding.problem, encoding.settings.rules.seat_order
    if order == "any":
        return
    board.first_seat = order == "executive_first"
    board.wrong_seat_cost = WRONG_SEAT * problem.grid_slots
    for slot in range(max(1, problem.now), problem.slots):
        sectors = [encoding.number[name] for name in problem.open_sectors[slot - 1]]
        board.seat_binds[sectors, slot] = 1
    for position in problem.orphaned:
        board.seat_binds[encoding.number[position.sector], problem.now] = 0


def _widest_volumes(volumes: list[frozenset[str]]) -> list[list[str]]:
    """Drop each volume whose sectors all share another, since LC12 never needs it."""
    sectors: dict[str, set[int]] = {}
    for i, own in enumerate(volumes):
        for volume in sorted(own):
            sectors.setdefault(volume, set()).add(i)
    name = {frozenset(within): volume for volume, within in sectors.items()}
    families = [{frozenset(sectors[volume]) for volume in own} for own in volumes]
    return [sorted(name[f] for f in own if not any(f < g for g in own)) for own in families]


def _write_parts(parts: Parts, by_sector: Iterable[list[str]]) -> None:
    number: dict[str, int] = {}
    lists = [[number.setdefault(name, len(number)) for name in names] for names in by_sector]
    parts.first[2 : len(lists) + 2] = np.cumsum([len(items) for items in lists])
    flat = [item for items in lists for item in items]
    parts.items[: len(flat)] = flat


def _write_people(encoding: Encoding, board: Board) -> None:
    problem, rules = encoding.problem, encoding.settings.rules
    imaginary = Controller("", "", "PTD", 0, problem.slots)
    kinds: dict[object, int] = {imaginary.kind: 0}  # kind 0 may work anywhere
    records: Any = board.people
    for record, person in zip(records, (*problem.controllers, imaginary), strict=False):
        if person.kind not in kinds:
            kinds[person.kind] = len(kinds)
            barred = [not person.may_work(sector) for sector in encoding.sectors]
            board.barred[kinds[person.kind], 1 : len(barred) + 1] = barred
        duty, excused = person.end - person.start, person.leaves or any(person.past)
        record.kind, record.start, record.end = kinds[person.kind], person.start, person.end
        record.most_work = rules.most_work(duty, problem.night)
        record.least_work = 0 if excused else board.min_total_work
        record.stays = not person.leaves
        record.other_duty[problem.slots :] = PAST_END
        # The quick reading knows only of the hours, and of rests at the ends of a long enough duty.
        details = problem.plan or person.limits or person.away or excused
        if details or duty < board.min_rest:
            record.limited = 1
            _write_limits(encoding, board, record, person)
    board.imaginary = encoding.imaginary


def _write_limits(encoding: Encoding, board: Board, record: Any, person: Controller) -> None:
    problem = encoding.problem
    record.other_duty[sorted(person.other_duty)] = OTHER_DUTY
    required = {**dict.fromkeys(person.other_duty), **person.pinned}
    record.fixed[[*required, *range(person.end, problem.slots + 1)]] = 1
    ahead = [slot for slot in required if slot >= problem.now]
    record.pins[ahead] = [encoding.code[required[slot]] for slot in ahead]
    record.pinned[:] = _as_bits(ahead)

    worked = [encoding.number[name] for name in sectors_worked(person.past)]
    record.past_sectors = len(worked)
    groups = sorted(set(board.night_group[worked].tolist()) - {0})
    record.night_group = SEVERAL_GROUPS if len(groups) > 1 else sum(groups)
    board.past_crew[groups] += 1
    if groups and not person.away:  # whoever has been away stays only by working again
        board.past_staying[groups] += record.stays
        record.stays = 0


def _write_reserve(encoding: Encoding, board: Board) -> None:
    problem, rules = encoding.problem, encoding.settings.rules
    board.call_length, slots = call_length(problem, rules), range(problem.slots)

    def write_totals(target: Array, by_slot: Sequence[int]) -> None:
        totals = np.cumsum([0, *by_slot])[:: problem.grid_slots]
        target[: len(totals)] = totals

    for record, person in zip(board.people, problem.controllers, strict=False):
        free = np.flatnonzero(free_for_a_call(problem, person, rules))
        record.free_for_a_call[:] = _as_bits(free)
        write_totals(record.free_before, [person.free_at(slot) for slot in slots])
    pools = encoding.pools(problem.opened)
    board.pool_count = len(pools)
    for pool, ((group, people), names) in zip(board.pools, pools.items(), strict=False):
        pool.sector = encoding.number[min(names)]
        pool.open[:] = _as_bits(
            [t for t in slots[problem.now :] if problem.open_sectors[t] & names]
        )
        narrower = (own for (crew, able), own in pools.items() if crew == group and able <= people)
        theirs = set[str]().union(*narrower)
        due = {
            opened: len(problem.positions_of(opened & theirs)) for opened in {*problem.open_sectors}
        }
        write_totals(pool.work_before, [due[opened] for opened in problem.open_sectors])


def _as_bits(slots: Sequence[int] | Array) -> Array:
    flags = np.zeros(WORD * WORDS, bool)
    flags[slots] = True
    return np.packbits(flags, bitorder="little").view("<i8")


def write_anchors(encoding: Encoding, board: Board, roster: Roster) -> None:
    """Price every cell that differs from this roster, from now on and within the person's duty."""
    problem = encoding.problem
    anchors = np.zeros((encoding.imaginary + 1, WIDTH), np.int16)
    anchors[:, problem.slots :] = PAST_END
    for anchor, person in zip(anchors, problem.controllers, strict=False):
        row = roster.rows.get(person.name, ())
        anchor[: len(row)] = [encoding.code.get(cell, 0) for cell in row]
        if problem.plan:
            anchor[: person.start] = anchor[person.end : problem.slots] = 0
            anchor[: problem.now] = [encoding.code[cell] for cell in person.past]
    np.asarray(board.people)["anchor"][: len(anchors)] = anchors
    if problem.plan:
        np.asarray(board.people)["told_cost"][: board.imaginary] = encoding.settings.person_price
    board.change_cost = 1 / problem.grid_slots


def drop_anchors(board: Board) -> None:
    board.change_cost = np.asarray(board.people)["told_cost"][: board.imaginary] = 0


def changes_cost(board: Board, grid: Grid) -> float:
    """What the kernels charge for a roster's changes from the anchors."""
    people = np.asarray(board.people)
    changed = (grid.cells != people["anchor"][grid.people, : board.slots]).sum(axis=1)
    return float(
        board.change_cost * changed.sum() + people["told_cost"][grid.people] @ (changed > 0)
    )
