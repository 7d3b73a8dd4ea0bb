"""Phase 1 of the thesis: ten starts from the 3x1 template, repaired, with people assigned."""

from __future__ import annotations

import numpy as np

from solver.kernels.encoding import Encoding, Grid, current, load, sector_numbers
from solver.kernels.layout import MAX_ROWS, REST, Array
from solver.kernels.phases import LEGALITY, begin_phase, swap_if_better
from solver.methods.construction.covering import cover, misfits, unavailable
from solver.methods.construction.lane_patterns import (
    NIGHT_CREW,
    TEAM_LANES,
    THREE_BY_ONE,
    lane_rows,
    team_rows,
)
from solver.methods.construction.sector_chains import SectorLane
from solver.methods.engine.head_count import Crew
from solver.methods.engine.search import Search
from solver.roster import runs

# Those nearest the ideal position come first, since a run may end before the last.
REST_MINUTES = (45, 40, 50, 35, 55, 30, 60, 25, 20, 15)


def template_start(search: Search, crew: Crew, number: int) -> Grid:
    encoding = search.encoding
    if search.race.time_used >= 1:  # templates take a while on a large shift
        return cover(encoding, crew)
    rest = encoding.problem.slots_in(REST_MINUTES[number % len(REST_MINUTES)])
    cells = _templates(encoding, search.race.lanes, rest, crew)
    if len(cells) > MAX_ROWS:
        cells = cover(encoding, crew, cells[: len(crew)]).cells
    cells = _repair(search, cells)
    return assign(encoding, crew, cells[cells.any(axis=1)])


def _templates(encoding: Encoding, lanes: list[SectorLane], rest: int, crew: Crew) -> Array:
    problem = encoding.problem
    patterns = {
        lane: NIGHT_CREW
        if any(name and problem.sectors[name].night_group for name in lane)
        else THREE_BY_ONE
        for lane in lanes
    }
    teams: list[list[SectorLane]] = []
    # Random swaps seldom find a team's exact rests, for the sake of which a finer step is taken.
    if problem.grid_slots > 1:
        rows_too_many = max(0, sum(map(len, patterns.values())) - len(crew))
        by_day = [lane for lane in lanes if patterns[lane] == THREE_BY_ONE]
        teams = _in_threes(encoding, by_day, crew)[:rows_too_many]  # each team saves one
    alone = [lane for lane in lanes if not any(lane in team for team in teams)]
    rows = [team_rows(encoding, team) for team in teams]
    return np.vstack(rows + [lane_rows(encoding, lane, patterns[lane], rest) for lane in alone])


def _in_threes(encoding: Encoding, lanes: list[SectorLane], crew: Crew) -> list[list[SectorLane]]:
    """As many sets of three lanes as there are, where the same people may work all three."""
    by_people: dict[tuple[bool, ...], list[SectorLane]] = {}
    for lane in lanes:
        sectors = [encoding.problem.sectors[name] for name in set(lane) if name]
        able = tuple(all(map(seat.controller.may_work, sectors)) for seat in crew)
        by_people.setdefault(able, []).append(lane)
    return [
        alike[last - TEAM_LANES : last]
        for alike in by_people.values()
        for last in range(TEAM_LANES, len(alike) + 1, TEAM_LANES)
    ]


def _repair(search: Search, cells: Array) -> Array:
    """Give each position that is too short to whoever holds it next door, or lengthen it."""
    board, slots = search.board, cells.shape[1]
    load(board, Grid(cells, np.full(len(cells), search.encoding.imaginary)))
    begin_phase(board, LEGALITY)
    for row in range(len(cells)):
        if search.race.time_used >= 1:
            break
        for cell, start, end in runs(cells[row].tolist()):
            if cell == REST or (missing := board.min_position - (end - start)) <= 0:
                continue
            for beside, borrowed in (
                (start - 1, (start - missing, start)),
                (end, (end, end + missing)),
            ):
                if borrowed[0] < 0 or borrowed[1] > slots or cells[row, start] != cell:
                    continue
                for other in np.flatnonzero(cells[:, beside] == cell).tolist():
                    if any(swap_if_better(board, row, other, *b) for b in ((start, end), borrowed)):
                        cells = current(board).cells
    return cells


def assign(encoding: Encoding, crew: Crew, cells: Array) -> Grid:
    """Give rows to people who may work them. Rows left over go to imaginary controllers."""
    slots = encoding.problem.slots
    cells = np.vstack([cells, np.zeros((max(0, len(crew) - len(cells)), slots), np.int16)])
    time_on = np.array(
        [np.bincount(sector_numbers(row), minlength=len(encoding.sectors) + 1) for row in cells]
    )
    off_duty = unavailable(encoding, crew)
    load_share = (cells > 0).mean(axis=1)
    # In floats, which numpy multiplies many times faster.
    cost = misfits(encoding, crew) @ time_on.T.astype(float) + off_duty @ (cells > 0).T.astype(
        float
    )
    # The most restricted people choose first, and each takes the fullest row that suits them.
    wish = cost - load_share
    people = np.full(len(cells), encoding.imaginary)
    for seat in np.argsort((cost == 0).sum(axis=1), kind="stable"):
        row = np.argmin(wish[seat])
        people[row], wish[:, row] = encoding.person[crew[seat].controller.name], np.inf
    return Grid(cells, people)
