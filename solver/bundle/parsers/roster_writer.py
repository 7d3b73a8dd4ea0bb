"""A roster in the centres' own layout, the `DistribucionInicial` file."""

from __future__ import annotations

import re
from itertools import pairwise

from solver.problem import SLOT_MINUTES, Problem
from solver.roster import Cell, Roster, runs

REST = "111"
# Apostrophes before the sign count too, so that taking one off always gives the name back.
_FORMULA = re.compile(r"'*[=+\-@\t\r]")


def roster_csv(problem: Problem, roster: Roster) -> bytes:
    """One set of columns serves every row, so that the hours line up in a spreadsheet.

    The first line's time is a replan's now, and else the start of the shift.
    """
    edges = _handovers(problem, roster)
    lines = [
        ["Momento Actual", f"{problem.clock(problem.now)}:00"],
        ["-", *(str((end - start) * SLOT_MINUTES) for start, end in pairwise(edges))],
        *(
            [_field(name), *(_field(cell_text(row[slot])) for slot in edges[:-1])]
            for name, row in roster.rows.items()
        ),
    ]
    # Without the byte order mark Excel reads the file as Windows-1252 and garbles accents.
    return "".join(";".join(line) + "\r\n" for line in lines).encode("utf-8-sig")


def _handovers(problem: Problem, roster: Roster) -> list[int]:
    """The slots at which anyone's cell changes, and both ends of the shift."""
    starts = {start for row in roster.rows.values() for _, start, _ in runs(row)}
    return sorted({0, *starts, problem.slots})


def cell_text(cell: Cell) -> str:
    if cell is None:
        return REST
    return cell.sector if cell.executive else cell.sector.lower()


def escape_formula(text: str) -> str:
    """Text for a CSV cell, behind an apostrophe if a spreadsheet would take it for a formula."""
    return f"'{text}" if _FORMULA.match(text) else text


def _field(text: str) -> str:
    """Commas are quoted too: an English Excel splits at them, and a formula could follow one."""
    text = escape_formula(text)
    return '"{}"'.format(text.replace('"', '""')) if set(text) & set(';,"\t\r\n') else text
