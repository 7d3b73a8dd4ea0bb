"""Problems and rosters into the kernels' numbers, and back."""

from __future__ import annotations

from collections.abc import Iterable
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
)
from solver.kernels.moves import recount
from solver.placeholders import imaginary_names
from solver.problem import Problem
from solver.roster import Cell, Position, Roster, sectors_worked
from solver.score import Scales, score_roster
from solver.sector import Sector
from solver.settings import Settings
from solver.text import Text


@dataclass(frozen=True)
class Grid:
    """A roster in numbers, in display order."""

    cells: Array  # rows by slots
    people: Array  # an index into the problem's controllers; one past the last is imaginary
    partners: Array | None = None  # where each row is a pair, the second of it


class Encoding:
    """The numbers that stand for one problem's sectors, cells and people."""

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

    def sector_cell(self, name: str) -> int:
        """The cell for a sector with no role, as a pair holds it. Its executive's is one more."""
        return self.code[Position(name, executive=False)]

    def pools(self, sectors: Iterable[Sector]) -> dict[tuple[str | None, frozenset[str]], set[str]]:
        """The names of these sectors, by their night group and by who may work them."""
        pools: dict[tuple[str | None, frozenset[str]], set[str]] = {}
        for sector in sectors:
            able = frozenset(p.name for p in self.problem.controllers if p.may_work(sector))
            pools.setdefault((sector.night_group, able), set()).add(sector.name)
        return pools

    def grid(self, roster: Roster) -> Grid:
        """Turn a roster into numbers. Work on a sector that never opens becomes rest."""
        cells = [[self.code.get(cell, REST) for cell in row] for row in roster.rows.values()]
        people = [self.person.get(name, self.imaginary) for name in roster.rows]
        return Grid(np.array(cells, np.int16), np.array(people))

    def roster(self, grid: Grid) -> Roster:
        listed, spare = list(self.person), imaginary_names(self.person)
        names = [listed[p] if p < self.imaginary else next(spare) for p in grid.people]
        rows = (tuple(map(self.cells.__getitem__, row)) for row in grid.cells.tolist())
        return Roster(dict(zip(names, rows, strict=True)))

    def in_listed_order(self, grid: Grid) -> Grid:
        """Put interchangeable people in listed order, which a planner finds easier to read."""
        kinds = [person.kind for person in self.problem.controllers] + [None]
        queues: dict[object, list[int]] = {}
        for person in sorted(grid.people.tolist(), reverse=True):
            queues.setdefault(kinds[person], []).append(person)
        return Grid(grid.cells, np.array([queues[kinds[person]].pop() for person in grid.people]))

    def without_idle_rows(self, grid: Grid) -> Grid:
        """Drop a replan's rows that hold no work, except those of people who leave."""
        leaves = np.array([*(person.leaves for person in self.problem.controllers), False])
        kept = grid.cells.any(axis=1) | leaves[grid.people]
        return Grid(grid.cells[kept], grid.people[kept]) if kept.any() else grid

    def score(self, grid: Grid) -> float:
        return score_roster(self.problem, self.roster(grid), self.settings.score).total

    def write_score(self, board: Board, size: int) -> None:
        """Set up for `size` single people. Merit plus base_merit is then `size` times the score."""
        score, grid_slots = self.settings.score, self.problem.grid_slots
        slots = self.problem.slots // grid_slots  # of five minutes, as the score counts them
        weights, scales = score.weights, Scales.of(self.problem, score)
        board.roles, board.night_crew = 1, self.settings.rules.night_crew
        third, minutes = (
            weights["conditions"] / 3,
            self.problem.step_minutes * np.arange(1, LENGTHS),
        )
        off_position = abs(minutes - score.ideal_position_minutes)
        board.position_cost[1:] = third * off_position / scales.position_minutes
        board.stretch_cost[1:] = (
            third * abs(minutes - score.ideal_work_minutes) / scales.work_minutes
        )
        board.share_cost = third / score.share_scale
        board.min_share, board.max_share = score.min_executive_share, score.max_executive_share
        neighbours = 2 * max(1, size - 1) * max(1, slots - 1)
        board.beside_merit = weights["structure"] * size / neighbours
        board.alike_merit = board.beside_merit / grid_slots
        board.rest_cost = weights["rests"] / (scales.rests - 1)
        board.balance_cost = weights["balance"]
        board.currency_merit = weights["currency"] / max(1, len(self.airspace))
        board.base_merit = size * (
            weights["conditions"]
            + weights["balance"]
            + board.rest_cost * scales.rests
            + board.beside_merit * (slots - 1)
        )


def sector_numbers(cells: Any) -> Any:
    """The number of the sector in a cell, or in each of an array of cells. Rest is 0."""
    return cells // 2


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
