"""Gives out the roles in a team's rows so that whoever joins a sector takes the first seat."""

from __future__ import annotations

from collections.abc import Sequence

from solver.problem import Problem
from solver.roster import Cell, Position, Row, runs
from solver.settings import RuleSettings


def seated(problem: Problem, rows: Sequence[Row], rules: RuleSettings) -> list[Row]:
    """The rows with new roles. Each sector has two people, who never join it at the same time."""
    seats = _by_arrival(problem, rows, rules.seat_order == "executive_first")
    shortest = rules.in_slots(problem).min_position
    for row in seats:
        for cell, _, end in list(runs(row))[:-1]:
            if _breaks_affinity(problem, cell, row[end]):
                _trade_roles_before(problem, seats, row, end, shortest)
    return [tuple(row) for row in seats]


def _by_arrival(problem: Problem, rows: Sequence[Row], executive_first: bool) -> list[list[Cell]]:
    """Seat the later arrival on each sector in the first seat."""
    seats: list[list[Cell]] = [[None] * problem.slots for _ in rows]

    def before(person: int, slot: int) -> Cell:
        return seats[person][slot - 1] if slot else None

    def first_seat(sector: str, pair: list[int], slot: int) -> int:
        staying = [p for p in pair if (held := before(p, slot)) and held.sector == sector]
        if len(staying) == 1:
            return next(p for p in pair if p not in staying)
        if staying:
            return next(p for p in pair if before(p, slot) == Position(sector, executive_first))

        # A sector that opens is free of the order, which leaves a choice to keep LC8.
        def drawback(first: int) -> tuple[bool, int]:
            executive = first if executive_first else next(p for p in pair if p != first)
            strange = _breaks_affinity(problem, before(executive, slot), Position(sector, True))
            _, _, stay = next(iter(runs(rows[first][slot:])))
            return strange, -stay

        return min(pair, key=drawback)

    for slot, cells in enumerate(zip(*rows, strict=True)):
        pairs: dict[str, list[int]] = {}
        for person, cell in enumerate(cells):
            if cell:
                pairs.setdefault(cell.sector, []).append(person)
        for sector, pair in pairs.items():
            first = first_seat(sector, pair, slot)
            for person in pair:
                seats[person][slot] = Position(sector, (person == first) == executive_first)
    return seats


def _breaks_affinity(problem: Problem, old: Cell, new: Cell) -> bool:
    """Whether going straight from one cell to the other breaks LC8."""
    if not (old and new and old.executive and new.executive):
        return False
    return old.sector != new.sector and (old.sector, new.sector) not in problem.affine


def _trade_roles_before(
    problem: Problem, seats: list[list[Cell]], row: list[Cell], end: int, shortest: int
) -> None:
    """Let an executive leave as planner, by trading roles halfway, if there is time."""
    held = row[end - 1]
    assert held is not None
    planner = Position(held.sector, False)
    for colleague in seats:
        if colleague[end - 1] == planner and not _breaks_affinity(problem, held, colleague[end]):
            _, start, _ = list(runs(zip(row[:end], colleague[:end], strict=True)))[-1]
            half = (end - start) // 2
            if half >= shortest:
                row[end - half : end] = [planner] * half
                colleague[end - half : end] = [held] * half
            return
