"""DistribucionInicial: writes a roster in the centres' own layout."""

from __future__ import annotations

from itertools import pairwise

from solver import formats
from solver.bundle.tabular.delimited import csv_bytes, escape_formula
from solver.problem import Problem
from solver.roster import Cell, Roster, runs

REST = "111"


def roster_csv(problem: Problem, roster: Roster, now: int | None = None) -> bytes:
    """Write a roster file. All rows share one set of columns, so hours line up in a spreadsheet.

    The first line has the time of the slot `now`: by default a replan's now, or the shift's start.
    """
    handovers = {start for row in roster.rows.values() for _, start, _ in runs(row)}
    edges = sorted({0, *handovers, problem.slots})
    now = problem.now if now is None else now
    time = ["Momento Actual", f"{formats.clock(problem.shown_at(now))}:00{problem.mark_at(now)}"]
    lengths = (problem.minutes(end - start) for start, end in pairwise(edges))
    widths = ["-", *(formats.number(length, "g").es for length in lengths)]
    rows = ([name, *(cell_text(row[s]) for s in edges[:-1])] for name, row in roster.rows.items())
    return csv_bytes([time, widths, *(map(escape_formula, row) for row in rows)])


def cell_text(cell: Cell) -> str:
    if cell is None:
        return REST
    return cell.sector if cell.executive else cell.sector.lower()
