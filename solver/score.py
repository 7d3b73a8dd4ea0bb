"""The score in plain Python. Every reported score comes from here."""

from __future__ import annotations

import statistics
from dataclasses import dataclass
from itertools import pairwise
from operator import eq, ne

from solver.problem import Problem
from solver.roster import (
    Roster,
    executive_share,
    positions,
    rests,
    sectors_worked,
    work_stretches,
    workload,
)
from solver.settings import OBJECTIVES, ScoreSettings
from solver.text import Text

PART_NAMES = {
    **OBJECTIVES,
    "position_length": Text("Time in position", "Tiempo en posición"),
    "work_length": Text("Time between rests", "Tiempo entre descansos"),
    "executive_share": Text("Executive share", "Reparto de ejecutivo"),
    "currency": Text("Ratings kept current", "Habilitación al día"),
}


@dataclass(frozen=True)
class Score:
    """The score and its parts, all better when higher. The comments give the thesis's names."""

    total: float
    conditions: float  # g1, the mean of the next three
    position_length: float  # g11
    work_length: float  # g12
    executive_share: float  # g13
    structure: float  # g2
    rests: float  # g3
    balance: float  # g4
    currency: float  # objective 3(b)


@dataclass(frozen=True)
class Scales:
    """The thesis's worst cases for one row, which bring each part near the range 0 to 1."""

    position_minutes: int
    work_minutes: int
    rests: int

    @classmethod
    def of(cls, problem: Problem, settings: ScoreSettings) -> Scales:
        most_rests = max(2, problem.length_minutes // 30)
        most_positions = 8 * max(1, problem.length_minutes // 150)
        return cls(
            position_minutes=settings.position_scale_minutes * most_positions,
            work_minutes=settings.work_scale_minutes * most_rests,
            rests=most_rests,
        )


def score_roster(problem: Problem, roster: Roster, settings: ScoreSettings) -> Score:
    rows = list(roster.rows.values())
    people, scales = len(rows), Scales.of(problem, settings)

    off_position = sum(
        abs(settings.ideal_position_minutes - problem.minutes(end - start))
        for row in rows
        for _, start, end in positions(row)
    )
    off_work = sum(
        abs(settings.ideal_work_minutes - problem.minutes(end - start))
        for row in rows
        for start, end in work_stretches(row)
    )
    off_share = sum(
        max(settings.min_executive_share - share, share - settings.max_executive_share, 0)
        for share in map(executive_share, rows)
        if share is not None
    )
    conditions = {
        "position_length": 1 - off_position / people / scales.position_minutes,
        "work_length": 1 - off_work / people / scales.work_minutes,
        "executive_share": 1 - off_share / people / settings.share_scale,
    }
    loads = [workload(row) for row in rows]
    rests_each = sum(len(rests(row)) for row in rows) / people
    objectives = {
        "conditions": sum(conditions.values()) / 3,
        "structure": _structure(problem, roster),
        "rests": (scales.rests - rests_each) / (scales.rests - 1),
        "balance": 1 - statistics.pstdev(loads) / (statistics.fmean(loads) or 1),
        "currency": _currency(problem, roster),
    }
    total = sum(weight * objectives[name] for name, weight in settings.weights.items())
    return Score(total=total, **conditions, **objectives)


def _structure(problem: Problem, roster: Roster) -> float:
    """The share of neighbouring 5-minute cells that are alike, whatever the problem's step."""
    slots = problem.slots // problem.grid_slots
    grid = [[cell.sector if cell else None for cell in row] for row in roster.rows.values()]
    beside = len(grid) * (slots - 1) - sum(sum(map(ne, line, line[1:])) for line in grid)
    above = sum(sum(map(eq, upper, lower)) for upper, lower in pairwise(grid)) / problem.grid_slots
    return (beside + above) / (2 * max(1, len(grid) - 1) * max(1, slots - 1))


def _currency(problem: Problem, roster: Roster) -> float:
    airspace = {part for sector in problem.opened for part in sector.elementary}
    seen = (
        {part for name in sectors_worked(row) for part in problem.sectors[name].elementary}
        for row in roster.rows.values()
    )
    return statistics.fmean(len(parts & airspace) for parts in seen) / max(1, len(airspace))
