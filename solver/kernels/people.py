"""What is known of each person, written onto a board."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from solver.kernels.layout import OTHER_DUTY, PAST_END, SEVERAL_GROUPS, WIDTH, Board
from solver.people import Controller
from solver.problem import SLOT_MINUTES
from solver.roster import Roster, sectors_worked

if TYPE_CHECKING:
    from solver.kernels.encoding import Encoding, Grid


def write_people(encoding: Encoding, board: Board) -> None:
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
        if details or duty * SLOT_MINUTES < rules.min_rest_minutes:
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
    flags = np.zeros(64 * len(record.pinned), bool)
    flags[ahead] = True
    record.pinned[:] = np.packbits(flags, bitorder="little").view("<i8")

    worked = [encoding.number[name] for name in sectors_worked(person.past)]
    record.past_sectors = len(worked)
    groups = sorted(set(board.night_group[worked].tolist()) - {0})
    record.night_group = SEVERAL_GROUPS if len(groups) > 1 else sum(groups)
    board.past_crew[groups] += 1
    board.past_staying[groups] += record.stays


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
    board.change_cost = 1.0


def drop_anchors(board: Board) -> None:
    board.change_cost = np.asarray(board.people)["told_cost"][: board.imaginary] = 0


def changes_cost(board: Board, grid: Grid) -> float:
    """What the kernels charge for a roster's changes from the anchors."""
    people = np.asarray(board.people)
    changed = (grid.cells != people["anchor"][grid.people, : board.slots]).sum(axis=1)
    return float(changed.sum() + people["told_cost"][grid.people] @ (changed > 0))
