"""The plainest patterns on lanes, as rows for a search to start from."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from solver.kernels.encoding import Encoding
from solver.kernels.layout import REST, Array
from solver.methods.construction.sector_chains import SectorLane
from solver.roster import even_parts

PLANNER, EXECUTIVE, OFF = 0, 1, -1
THREE_BY_ONE = (PLANNER, EXECUTIVE, OFF)
NIGHT_CREW = (PLANNER, EXECUTIVE, OFF, OFF)  # a night group needs four people, not three
EIGHT_BY_THREE = (PLANNER,) * 3 + (EXECUTIVE,) * 3 + (OFF,) * 2  # each turn on the next lane
TEAM_LANES = 3


def lane_rows(encoding: Encoding, lane: SectorLane, pattern: tuple[int, ...], block: int) -> Array:
    """A row for each step of the pattern, staggered by blocks of so many slots."""
    steps = np.arange(len(lane)) // block + np.arange(len(pattern))[:, None]
    roles = np.array(pattern)[steps % len(pattern)]
    return _seated(encoding, _planner_cells(encoding, lane), roles)


def team_rows(encoding: Encoding, lanes: Sequence[SectorLane]) -> Array:
    """Eight rows on three lanes, each at rest for a quarter of the time that all three are open.

    One person returns in each block, to each lane in turn, so they keep a seat order too.
    """
    planners = np.array([_planner_cells(encoding, lane) for lane in lanes])
    blocks = _team_blocks(encoding, np.flatnonzero(planners.all(axis=0)))
    cycle = len(EIGHT_BY_THREE)
    steps = (blocks + np.arange(cycle)[:, None]) % cycle
    planner = planners[(blocks - steps) % TEAM_LANES, np.arange(len(blocks))]
    return _seated(encoding, planner, np.array(EIGHT_BY_THREE)[steps])


def _team_blocks(encoding: Encoding, all_open: Array) -> Array:
    """The number of the block that holds each slot. The end blocks run to the shift's ends."""
    problem, cycle = encoding.problem, len(EIGHT_BY_THREE)
    start, end = (all_open[0], all_open[-1] + 1) if len(all_open) else (0, problem.slots)
    longest = max(1, encoding.settings.rules.in_slots(problem).max_work // (cycle - 2))
    cycles = math.ceil((end - start) / (cycle * longest))
    # A rest is two neighbouring steps of the cycle, so the longer steps alternate with the others.
    steps = [half for rest in even_parts(end - start, cycle // 2) for half in even_parts(rest, 2)]
    lengths = np.transpose([even_parts(step, cycles) for step in steps]).ravel()
    return np.searchsorted(start + np.cumsum(lengths[:-1]), np.arange(problem.slots), "right")


def _planner_cells(encoding: Encoding, lane: SectorLane) -> Array:
    return np.array([encoding.sector_cell(name) if name else REST for name in lane])


def _seated(encoding: Encoding, planner: Array, roles: Array) -> Array:
    """Cells for these roles, which are the other way round where the executive comes first."""
    if encoding.settings.rules.seat_order == "executive_first":
        roles = np.where(roles == OFF, OFF, EXECUTIVE - roles)
    return np.where((planner == REST) | (roles == OFF), REST, planner + roles).astype(np.int16)
