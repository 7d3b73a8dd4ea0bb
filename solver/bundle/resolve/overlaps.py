"""Notices airspace that is open twice over: a sector together with its own parts."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import combinations

from solver.bundle.parsers.opening import Opening
from solver.bundle.tabular.spelling import listed
from solver.bundle.tabular.table import Table
from solver.bundle.tabular.times import Hours
from solver.problem import SLOT_MINUTES, Problem
from solver.roster import runs
from solver.sector import Sector


def warn_of_overlaps(
    table: Table, problem: Problem, opened: Mapping[Opening, frozenset[str]]
) -> None:
    """`table` is the opening file, and `opened` has the sectors that each of its rows opens."""
    horizon = Hours(problem.start_minute, problem.slots * SLOT_MINUTES)
    by_set = {names: _parts(problem, names) for names in set(problem.open_sectors)}
    for name in sorted({name for parts in by_set.values() for name in parts}):
        for parts, start, end in runs(by_set[names].get(name) for names in problem.open_sectors):
            if parts:
                hours, others = problem.hours(start, end), listed(parts)
                rows = (row for row in opened if name in opened[row])
                table.warn(
                    next(
                        (r.line for r in rows if r.hours and start in r.hours.slots(horizon)), None
                    ),
                    f"{name} is open together with {others}, which it contains, during {hours}. "
                    "All are staffed. Should one close?",
                    f"{name} está abierto a la vez que {others}, que forma parte de él, en "
                    f"{hours}. Se cubren todos. ¿Debería cerrarse alguno?",
                )


def _parts(problem: Problem, names: frozenset[str]) -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for a, b in combinations([problem.sectors[name] for name in sorted(names)], 2):
        for whole, part in ((a, b), (b, a)):
            if _contains(whole, part):
                found.setdefault(whole.name, []).append(part.name)
                break
    return found


def _contains(whole: Sector, part: Sector) -> bool:
    return part.elementary < whole.elementary or part.volumes < whole.volumes
