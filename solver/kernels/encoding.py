"""Problems and rosters into the kernels' numbers, and back."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from solver.errors import InputError
from solver.kernels.layout import (
    LENGTHS,
    MAX_PARTS,
    MAX_SECTORS,
    PAST_END,
    REST,
    Array,
    Board,
    Parts,
    allocate,
)
from solver.kernels.moves import recount
from solver.kernels.people import write_people
from solver.kernels.rows import FAULTS_PER_VIOLATION
from solver.kernels.vectors import WORD
from solver.placeholders import imaginary_names
from solver.problem import SLOT_MINUTES, Problem
from solver.roster import Cell, Position, Roster, sectors_worked
from solver.score import Scales, score_roster
from solver.settings import Settings
from solver.text import Text


@dataclass(frozen=True)
class Grid:
    """A roster in numbers, in display order."""

    cells: Array  # rows by slots
    people: Array  # an index into the problem's controllers; one past the last is imaginary
    partners: Array | None = None  # where each row is a pair, the second of it


class Encoding:
    def __init__(self, problem: Problem, settings: Settings) -> None:
        self.problem, self.settings = problem, settings
        names = {sector.name for sector in problem.opened}
        names.update(*map(sectors_worked, problem.plan.rows.values() if problem.plan else ()))
        self.sectors = [problem.sectors[name] for name in sorted(names)]
        parts = sum(len(s.volumes) + len(s.elementary) for s in self.sectors)
        if len(self.sectors) > MAX_SECTORS or parts > MAX_PARTS:
            raise InputError(
                Text(
                    f"The shift opens {len(self.sectors)} different sectors of {parts} parts. "
                    f"The limit is {MAX_SECTORS} sectors and {MAX_PARTS} parts.",
                    f"El turno abre {len(self.sectors)} sectores distintos con {parts} partes. "
                    f"El límite es de {MAX_SECTORS} sectores y {MAX_PARTS} partes.",
                )
            )
        self.airspace = {part for sector in problem.opened for part in sector.elementary}
        self.number = {sector.name: i for i, sector in enumerate(self.sectors, 1)}
        self.person = {person.name: i for i, person in enumerate(problem.controllers)}
        self.imaginary = len(problem.controllers)
        self.all_alike = len({person.kind for person in problem.controllers}) == 1
        self.cells: list[Cell] = [None, None]
        self.cells += [Position(s.name, role) for s in self.sectors for role in (False, True)]
        self.code = {cell: i for i, cell in enumerate(self.cells) if cell or i == REST}

    def grid(self, roster: Roster) -> Grid:
        """Work on a sector that never opens becomes rest."""
        cells = [[self.code.get(cell, REST) for cell in row] for row in roster.rows.values()]
        people = [self.person.get(name, self.imaginary) for name in roster.rows]
        return Grid(np.array(cells, np.int16), np.array(people))

    def roster(self, grid: Grid) -> Roster:
        listed, spare = list(self.person), imaginary_names(self.person)
        names = [listed[p] if p < self.imaginary else next(spare) for p in grid.people]
        rows = (tuple(map(self.cells.__getitem__, row)) for row in grid.cells.tolist())
        return Roster(dict(zip(names, rows, strict=True)))

    def in_listed_order(self, grid: Grid) -> Grid:
        """People of one kind are interchangeable, and a planner finds C1, C2, C3 easier to read."""
        kinds = [person.kind for person in self.problem.controllers] + [None]
        queues: dict[object, list[int]] = {}
        for person in sorted(grid.people.tolist(), reverse=True):
            queues.setdefault(kinds[person], []).append(person)
        return Grid(grid.cells, np.array([queues[kinds[person]].pop() for person in grid.people]))

    def without_idle_rows(self, grid: Grid) -> Grid:
        """In a replan, whoever has no work is released. Someone who leaves keeps their row."""
        leaves = np.array([*(person.leaves for person in self.problem.controllers), False])
        kept = grid.cells.any(axis=1) | leaves[grid.people]
        return Grid(grid.cells[kept], grid.people[kept]) if kept.any() else grid

    def score(self, grid: Grid) -> float:
        return score_roster(self.problem, self.roster(grid), self.settings.score).total

    def board(self, seed: Sequence[int]) -> Board:
        """An empty board for this problem."""
        board = allocate(Board)
        board.random[0] = np.random.SeedSequence(seed).generate_state(1, np.uint64)[0]
        self._write_rules(board)
        self._write_sectors(board)
        write_people(self, board)
        return board

    def _write_rules(self, board: Board) -> None:
        rules, slots = self.settings.rules, self.problem.slots
        board.slots, board.span = slots, -(-slots // WORD) * WORD
        board.now = self.problem.now
        board.window = rules.window_minutes // SLOT_MINUTES
        board.window_work = board.window - rules.window_rest_minutes // SLOT_MINUTES
        if board.window > slots:  # no window fits in the shift
            board.window_work = board.window
        board.max_work = rules.max_work_minutes // SLOT_MINUTES
        board.min_work = rules.min_work_minutes // SLOT_MINUTES
        board.min_rest = rules.min_rest_minutes // SLOT_MINUTES
        board.min_position = rules.min_position_minutes // SLOT_MINUTES
        board.min_total_work = rules.min_total_work_minutes // SLOT_MINUTES
        board.max_sectors = rules.max_sectors
        board.goal.worst_faults = FAULTS_PER_VIOLATION * (20 if self.problem.night else 18)

    def _write_sectors(self, board: Board) -> None:
        count, number = len(self.sectors), self.number
        board.sector_key[1 : count + 1] = np.random.default_rng(0).integers(1, 2**63, count)
        pairs = [
            (number[a], number[b]) for a, b in self.problem.affine if a in number and b in number
        ]
        board.affine[[a for a, _ in pairs], [b for _, b in pairs]] = 1
        for slot in range(board.now, board.slots) if board.now else ():
            opened = self.problem.open_sectors[slot]
            board.closed[slot, 1 : count + 1] = [name not in opened for name in number]
        groups = self.problem.night_groups
        board.night_groups = len(groups)
        for group, names in enumerate(groups.values(), 1):
            board.night_group[[number[name] for name in names]] = group
        _write_parts(board.volumes, _widest_volumes([s.volumes for s in self.sectors]))
        airspace = self.airspace
        _write_parts(board.elementary, [sorted(s.elementary & airspace) for s in self.sectors])

    def write_score(self, board: Board, size: int) -> None:
        """Set up for `size` single people. Merit plus base_merit is then `size` times the score."""
        score, slots = self.settings.score, self.problem.slots
        weights, scales = score.weights, Scales.of(slots, score)
        board.roles, board.night_crew = 1, self.settings.rules.night_crew
        third, minutes = weights["conditions"] / 3, SLOT_MINUTES * np.arange(1, LENGTHS)
        off_position = abs(minutes - score.ideal_position_minutes)
        board.position_cost[1:] = third * off_position / scales.position_minutes
        board.stretch_cost[1:] = (
            third * abs(minutes - score.ideal_work_minutes) / scales.work_minutes
        )
        board.share_cost = third / score.share_scale
        board.min_share, board.max_share = score.min_executive_share, score.max_executive_share
        neighbours = 2 * max(1, size - 1) * max(1, slots - 1)
        board.alike_merit = board.beside_merit = weights["structure"] * size / neighbours
        board.rest_cost = weights["rests"] / (scales.rests - 1)
        board.balance_cost = weights["balance"]
        board.currency_merit = weights["currency"] / max(1, len(self.airspace))
        board.base_merit = size * (
            weights["conditions"]
            + weights["balance"]
            + board.rest_cost * scales.rests
            + board.beside_merit * (slots - 1)
        )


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


def load(board: Board, grid: Grid) -> None:
    """Put a roster on the board, and forget the best one."""
    size, slots = grid.cells.shape
    rows: Any = board.rows[:size]
    rows["cells"][:, :slots], rows["cells"][:, slots:] = grid.cells, PAST_END
    rows["tally"]["person"] = grid.people
    rows["tally"]["partner"] = -1 if grid.partners is None else grid.partners
    board.order[1 : size + 1] = np.arange(size)
    board.row_count, board.best_row_count = size, 0
    recount(board)


def current(board: Board) -> Grid:
    order, rows = board.order[1 : board.row_count + 1], np.asarray(board.rows)
    return Grid(rows["cells"][order, : board.slots], rows["tally"]["person"][order])


def best(board: Board) -> Grid:
    size = board.best_row_count
    cells, people = board.best_cells[:size, : board.slots].copy(), board.best_people[:size].copy()
    partners = board.best_partners[:size].copy()
    return Grid(cells, people, partners if partners[0] >= 0 else None)
