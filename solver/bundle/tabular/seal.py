"""The hidden sheet by which an exported workbook reads back as a roster.

The roster is read from the visible sheet. This one says what its labels mean and which cells were
blank, and has a checksum of every other row, so that an edit outside the blocks is noticed.
"""

from __future__ import annotations

import zlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from solver.bundle.tabular.spelling import clean, whole_number
from solver.clock import GRID_MINUTES, STEPS, BareClock, ClockChange
from solver.problem import MAX_SLOTS, Problem
from solver.roster import Roster

SEAL_SHEET = "_estadillo"
# Only a workbook on a finer step is of version 2, so that older releases read all the others.
VERSION, FINER_VERSION = "1", "2"
Written = Mapping[tuple[int, int], object]  # a sheet's texts and numbers, by row and column from 0


def add_seal(
    book: Any,
    written: Mapping[str, Written],
    problem: Problem,
    roster: Roster,
    rows: Mapping[str, int],
) -> None:
    """Make an xlsxwriter `book` readable as a roster. Call it after the last visible sheet.

    `written` is all that was written, by sheet name, the roster's sheet first. `rows` gives each
    person's row on that sheet, which has their name in column A and a column per slot from B on.
    """
    grid, people = next(iter(written)), {row: name for name, row in rows.items()}
    version = ("version", VERSION, "")
    if problem.step_minutes != GRID_MINUTES:
        version = ("version", FINER_VERSION, str(problem.step_minutes))
    lines = [version, ("shift", str(problem.start_minute), str(problem.slots))]
    if change := problem.clock_change:
        lines.append(("clocks", str(change.minute), str(change.gained)))
    lines.append(("grid", grid, ""))
    for sheet, cells in written.items():
        by_row: dict[int, list[tuple[int, object]]] = {}
        for (row, column), value in sorted(cells.items()):
            name = people.get(row, "") if sheet == grid else ""
            if name not in roster.rows or column > problem.slots:
                by_row.setdefault(row, []).append((column, value))
            elif column == 0:
                rests = "".join("w" if cell else "r" for cell in roster.rows[name])
                lines += [("name", str(value), name), ("rests", f"{row} {value}", rests)]
            elif isinstance(value, str) and value:
                cell = roster.rows[name][column - 1]
                meaning = cell and (cell.sector if cell.executive else cell.sector.lower())
                lines.append(("label", value, meaning or "111"))
        for row, values in by_row.items():
            if sheet == grid and row - 1 in people:
                lines += [("under", sheet, checksum([cell])) for cell in values]
            beside = sheet == grid and people.get(row) in roster.rows
            # The roster's rows may move, as people are added or removed.
            if total := checksum(values, None if sheet == grid else row):
                lines.append(("beside" if beside else "row", sheet, total))
    page = book.add_worksheet(SEAL_SHEET)
    page.very_hidden()
    for number, line in enumerate(dict.fromkeys(lines)):
        for column, text in enumerate(line):
            page.write_string(number, column, text)


def checksum(cells: Iterable[tuple[int, object]], row: int | None = None) -> str:
    """A checksum of a row's (column, value) pairs that survives saving, or "" if it is empty."""
    texts = ((c, f"{v:.6g}" if isinstance(v, int | float) else str(v or "")) for c, v in cells)
    kept = [(c, word) for c, text in texts if (word := "".join(filter(str.isalnum, text)))]
    return f"x{zlib.crc32(ascii((row, kept)).encode()):08x}" if kept else ""


@dataclass
class Seal:
    version: str = ""
    shift: BareClock = field(default=BareClock(0))  # gives each column's time
    slots: int = 0
    grid: str = ""  # the roster's sheet
    names: dict[str, str] = field(default_factory=dict)  # by the text in column A
    rests: dict[str, str] = field(default_factory=dict)  # "r" for each slot, by row and that text
    labels: dict[str, set[str]] = field(default_factory=dict)  # to cells of a roster file
    rows: dict[str, set[str]] = field(default_factory=dict)  # checksums, by sheet
    beside: set[str] = field(default_factory=set)  # of what is to the right of people's blocks
    under: set[str] = field(default_factory=set)  # of each cell of the small print below them


def read_seal(lines: Iterable[list[str]]) -> Seal:
    """Read the lines of the hidden sheet, of either version."""
    seal, step = Seal(), STEPS[0]
    for kind, key, value in lines:
        if kind == "version":
            seal.version = key
            step = next((finer for finer in STEPS if str(finer) == value), step)
        elif kind == "shift":
            seal.shift = BareClock(whole_number(key) or 0, step)
            seal.slots = min(whole_number(value) or 0, MAX_SLOTS)
        elif kind == "clocks":
            size = whole_number(value.removeprefix("-")) or 0
            change = ClockChange(whole_number(key) or 0, -size if value.startswith("-") else size)
            seal.shift = replace(seal.shift, clock_change=change)
        elif kind == "rests":
            seal.rests[clean(key)] = value
        elif kind == "grid":
            seal.grid = key
        elif kind == "name":
            seal.names[clean(key)] = value
        elif kind == "label":
            seal.labels.setdefault(clean(key), set()).add(value)
        elif kind == "row":
            seal.rows.setdefault(key, set()).add(value)
        elif kind == "under":
            seal.under.add(value)
        elif kind == "beside":
            seal.beside.add(value)
    return seal
