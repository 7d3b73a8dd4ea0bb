"""The course of the published methods: a template start, fewer rows, fewer faults, more score."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from solver.kernels import phases
from solver.kernels.board_setup import violation_faults
from solver.kernels.encoding import Grid, best, current, load
from solver.methods.construction.covering import cover
from solver.methods.engine.head_count import Crew
from solver.methods.engine.search import Search
from solver.methods.published.template_starts import assign, template_start
from solver.result import Phase, TracePoint

_CODES: dict[Phase, int] = {
    "head_count": phases.HEAD_COUNT,
    "legality": phases.LEGALITY,
    "score": phases.SCORE,
}


class Course:
    """One roster on a search's board. It moves on to the next phase as soon as it can."""

    def __init__(self, search: Search, start: Grid, crew: Crew = ()) -> None:
        self.search, self.board, self.crew = search, search.board, crew
        self.size = len(crew) or len(start.people)
        # f1 is lowest with the work spread over every row, highest with it packed into the last.
        rows, work, slots = len(start.people), int(np.sum(start.cells > 0)), start.cells.shape[1]
        packed = np.diff(np.clip(work - slots * np.arange(self.size, -1, -1), 0, None))
        goal = self.board.goal
        goal.lowest_pyramid = work * (rows + 1) / 2 / rows**2
        goal.highest_pyramid = packed @ np.arange(1, self.size + 1) / self.size**2 + 1e-9
        self.put(start)
        self.record()

    @classmethod
    def from_template(cls, search: Search, crew: Crew, number: int) -> Course:
        search.phase = "starts"
        return cls(search, template_start(search, crew, number), crew)

    @property
    def phase(self) -> Phase:
        return self.search.phase

    @property
    def value(self) -> float:
        return float(self.board.goal.value)

    @property
    def grid(self) -> Grid:
        return current(self.board)

    def put(self, grid: Grid) -> None:
        search, board = self.search, self.board
        search.encoding.write_score(board, len(grid.people))
        load(board, grid)
        search.phase = "legality" if board.faults else "score"
        if len(grid.people) > self.size:
            search.phase = "head_count"
        phases.begin_phase(board, _CODES[search.phase])

    def legalise(self, walk: Callable[[Course], bool]) -> None:
        """Run Phase 2. `walk` searches until it gives up, and returns whether the phase ended."""
        while self.phase == "head_count" and not self.search.over:
            if not walk(self):
                self.drop_lightest_row()
        if self.phase == "legality":
            walk(self)
        self.record()

    def raise_score(self, walk: Callable[[Course], bool]) -> None:
        """Phase 3: walk again and again, each time from the best roster so far."""
        while not self.search.over:
            walk(self)
            self.put(best(self.board))

    def advance(self) -> bool:
        """Drop an empty row or enter Phase 3, if due. Returns whether the objective changed."""
        if self.phase == "legality" and not self.board.faults:
            self.put(self.grid)
            return True
        if self.phase == "head_count" and not self.grid.cells.any(axis=1).all():
            self.drop_lightest_row()
            return True
        return False

    def drop_lightest_row(self) -> None:
        """Drop the row with least work, and give that to people at rest, whatever it breaks."""
        encoding, cells = self.search.encoding, self.grid.cells
        lightest = np.argmin((cells > 0).sum(axis=1))
        kept = np.delete(cells, lightest, axis=0)
        if cells[lightest].any():
            kept = cover(encoding, (), kept).cells
        self.put(assign(encoding, self.crew, kept))

    def record(
        self,
        neighbourhood: str | None = None,
        size: int | None = None,
        explored: float | None = None,
    ) -> None:
        """Offer the best roster so far, and trace the present one."""
        search, board = self.search, self.board
        found = search.offer(board)
        rows = int(board.row_count)
        faults = int(board.faults + (rows - self.size) * board.grid_slots)
        point = TracePoint(
            seconds=search.race.seconds,
            iteration=int(board.moves),
            phase=self.phase,
            controllers=rows,
            violations=faults / violation_faults(board),
            objective=self.value,
            best_score=found.score if found.legal else None,
            search=search.line,
            neighbourhood=neighbourhood,
            neighbourhood_size=size,
            explored=explored,
        )
        search.trace.append(point)
