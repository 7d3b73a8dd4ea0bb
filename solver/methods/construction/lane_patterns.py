"""The plainest patterns on one lane, as rows for a search to start from."""

from __future__ import annotations

import numpy as np

from solver.kernels.encoding import Encoding
from solver.kernels.layout import REST, Array
from solver.methods.construction.sector_chains import SectorLane

PLANNER, EXECUTIVE, OFF = 0, 1, -1
THREE_BY_ONE = (PLANNER, EXECUTIVE, OFF)
NIGHT_CREW = (PLANNER, EXECUTIVE, OFF, OFF)  # a night group needs four people, not three


def lane_rows(encoding: Encoding, lane: SectorLane, pattern: tuple[int, ...], block: int) -> Array:
    """A row for each step of the pattern, staggered by blocks of so many slots."""
    planner = np.array([encoding.sector_cell(name) if name else REST for name in lane])
    steps = np.arange(len(lane)) // block + np.arange(len(pattern))[:, None]
    roles = np.array(pattern)[steps % len(pattern)]
    if encoding.settings.rules.seat_order == "executive_first":
        roles = np.where(roles == OFF, OFF, EXECUTIVE - roles)
    return np.where((planner == REST) | (roles == OFF), REST, planner + roles).astype(np.int16)
