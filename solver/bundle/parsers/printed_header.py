"""A printed sheet's header: the times that it shows, and the true times that they stand for."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from solver.bundle.tabular.spelling import shown, squash, whole_number
from solver.bundle.tabular.table import InputRow, InputTable
from solver.bundle.tabular.times import looks_like_time, readings_of
from solver.clock import DAY_MINUTES, GRID_MINUTES, STEPS
from solver.errors import InputError, Note
from solver.problem import MAX_SLOTS, Problem

MOST_PARTS = 48


@dataclass(frozen=True)
class Header:
    starts: dict[int, float]  # by its place in the row, each column's minutes into the shift
    rounded: bool  # its times fit no equal parts, so each went to the nearest step


def is_header(row: InputRow) -> bool:
    """Whether most of what follows a row's first cell is times of day."""
    cells = [cell for cell in row.cells[1:] if cell]
    # A bare number is a length or a code of the other layout, unless it has a zero before it.
    bare = all(whole_number(cell) is not None and len(cell) < 4 for cell in cells)
    if bare or squash(row.at(0)) == "momentoactual":
        return False
    return 2 * sum(map(looks_like_time, cells)) > len(cells)


def read_header(table: InputTable, row: InputRow, problem: Problem) -> Header | None:
    """When each column starts. None, after an error, if the times do not fit the shift."""
    cells = {place: row.cells[place] for place in row.filled if place}
    cells = {place: cell for place, cell in cells.items() if looks_like_time(cell)}
    # A merged cell repeats its time.
    cells = {place: cell for place, cell in cells.items() if cells.get(place - 1) != cell}
    try:
        ways = readings_of(list(cells.values()), problem)
    except InputError as error:
        table.errors += [Note(note.message, table.name, row.line) for note in error.notes]
        return None
    readings = [[(minute - problem.start_minute) % DAY_MINUTES for minute in way] for way in ways]
    printed = min(readings, key=lambda minutes: len(_misplaced(minutes, problem)))
    starts, rounded = true_times(printed, problem.length_minutes)
    if wrong := _misplaced(printed, problem) or _misplaced(starts, problem):
        cell, hours = shown(list(cells.values())[wrong[0]]), problem.hours(0, problem.slots)
        if printed[wrong[0]] > problem.length_minutes:
            en = f"{cell} is not within the shift, {hours}. Check that the sheet is this shift's."
            es = f"{cell} no está dentro del turno, {hours}. Compruebe que la hoja es de este."
        else:
            en = f"{cell} does not come after the time to its left. Correct one of them."
            es = f"{cell} no es posterior a la hora de su izquierda. Corrija una de las dos."
        table.error(row.line, en, es)
        return None
    return Header(dict(zip(cells, starts, strict=True)), rounded)


def true_times(printed: Sequence[float], length: int) -> tuple[list[float], bool]:
    """The minutes into a shift that printed ones stand for, and whether they had to be rounded."""
    if not any(minute % GRID_MINUTES for minute in printed):
        return list(printed), False
    finest = min(step for step in STEPS if length / step <= MAX_SLOTS)
    for count in range(1, MOST_PARTS + 1):
        part = length / count
        bounds = _nearest(printed, part)
        near = all(abs(bound - minute) < 1 for bound, minute in zip(bounds, printed, strict=True))
        if near and not part % finest:
            return bounds, False
    nearest = _nearest(printed, finest)
    return nearest, nearest != list(printed)


def _nearest(minutes: Sequence[float], unit: float) -> list[float]:
    return [round(minute / unit) * unit for minute in minutes]


def _misplaced(minutes: Sequence[float], problem: Problem) -> list[int]:
    """The places of the times that are outside the shift, or else of those out of order."""
    outside = [place for place, minute in enumerate(minutes) if minute > problem.length_minutes]
    pairs = enumerate(pairwise(minutes), 1)
    return outside or [place for place, (before, minute) in pairs if minute <= before]
