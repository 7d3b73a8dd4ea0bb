"""One search, the rosters that it finds, and what it shares with the others in its race."""

from __future__ import annotations

import copy
import itertools
import math
import threading
import time
from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np

from solver.kernels.board_setup import changes_cost, new_board, violation_faults
from solver.kernels.encoding import Encoding, Grid, best
from solver.kernels.layout import Board
from solver.methods.construction.sector_chains import SectorLane, chain_lanes
from solver.result import Phase, TracePoint
from solver.roster import Roster

CHUNK = 20_000  # moves between two looks at the limits


@dataclass(frozen=True)
class Found:
    grid: Grid
    faults: int
    score: float  # 0 where a repair has not worked it out
    changes: int = 0  # what they cost, in a repair
    reserve_cost: float = 0.0  # what its lack of a reserve is taken to cost, as a score

    @property
    def legal(self) -> bool:
        return self.faults == 0

    @property
    def rank(self) -> tuple[bool, int, int, int, float]:
        """A key that sorts legal rosters first, then by people, faults, changes and worth."""
        people = len(self.grid.people)
        return not self.legal, people, self.faults, self.changes, self.reserve_cost - self.score


def better(*options: Found | None) -> Found | None:
    return min(filter(None, options), key=lambda found: found.rank, default=None)


def legal_size(found: Found | None) -> int | None:
    """The head count of a legal roster, or None if it is missing or illegal."""
    return len(found.grid.people) if found and found.legal else None


class RaceState:
    """What the searches of one race share: the clock, the signal to halt, and each other's work."""

    def __init__(self, encoding: Encoding, began: float, start_from: Roster | None) -> None:
        self.encoding, self.began, self.start_from = encoding, began, start_from
        self.seconds_allowed = encoding.settings.seconds_allowed
        self.repeatable = encoding.settings.iterations is not None  # timing must then not matter
        self.halted = threading.Event()
        self.searches: list[Search] = []
        self.improved_at = 0.0  # when the best roster last gained in more than its score
        self._shared: dict[int, dict[Hashable, Grid]] = {}
        self._lanes: list[SectorLane] = []
        self._chaining = threading.Lock()

    @property
    def lanes(self) -> list[SectorLane]:
        """The shift's lanes, which are chained once for all template starts."""
        with self._chaining:
            self._lanes = self._lanes or chain_lanes(self.encoding.problem)
        return self._lanes

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self.began

    @property
    def time_used(self) -> float:
        return self.seconds / self.seconds_allowed if self.seconds_allowed else 0.0

    @property
    def best(self) -> Found | None:
        return better(*(search.best for search in self.searches))

    @property
    def stalled(self) -> bool:
        """Whether the patience, if any, has run out. A repeatable race must not go by the clock."""
        patience = self.encoding.settings.patience
        return bool(patience and not self.repeatable and self.seconds > self.improved_at + patience)

    def end_within(self, seconds: float) -> None:
        """Bring the time limit forward, if there is one."""
        if self.seconds_allowed:
            self.seconds_allowed = min(self.seconds_allowed, self.seconds + seconds)

    def shared_by(self, search: Search) -> dict[Hashable, Grid]:
        """Where searches leave each other their work. In a repeatable race each has its own."""
        return self._shared.setdefault(search.index if self.repeatable else 0, {})

    def finish_early(self) -> None:
        """Halt the others, since one search has done the work, unless the race is repeatable."""
        if not self.repeatable:
            self.halted.set()


class Search:
    """One thread's board, random numbers, share of the limit and best roster."""

    def __init__(self, race: RaceState, index: int, searches: int, iterations: int | None) -> None:
        self.race, self.index, self.iterations = race, index, iterations
        self.encoding, self.settings = race.encoding, race.encoding.settings
        self.board = new_board(self.encoding, [self.settings.seed, index])
        self.random = np.random.default_rng([self.settings.seed, index])
        self.phase: Phase = "starts"
        self.line = index  # the number under which its trace is filed
        self.lines = itertools.count(index, searches)  # those that no other search uses
        self.best: Found | None = None
        self.seconds_to_legal: float | None = None
        self.trace: list[TracePoint] = []
        self._traced: Found | None = None
        self._from, self._until = 0.0, 1.0  # the shares of the race's limit that are its own

    @contextmanager
    def part(self, encoding: Encoding, share: float = 1.0) -> Iterator[Search]:
        """A search of part of the shift, with this share of what is left of the limit."""
        part = copy.copy(self)
        part.encoding, part.board = (
            encoding,
            new_board(encoding, [int(self.random.integers(2**31))]),
        )
        part.best, part.trace, part.board.moves = None, [], self.board.moves
        part._from = self._spent
        part._until = part._from + share * (self._until - part._from)
        yield part
        self.board.moves = part.board.moves

    @property
    def _spent(self) -> float:
        """The share of the race's limit that is spent, by iterations if those are limited."""
        if self.iterations is not None:
            return float(self.board.moves / self.iterations)
        return self.race.time_used

    @property
    def used(self) -> float:
        """The share of its own limit that is spent."""
        length = self._until - self._from
        return (self._spent - self._from) / length if length > 0 else 1.0

    @property
    def over(self) -> bool:
        return self.race.halted.is_set() or self.used >= 1 or self.race.time_used >= 1

    def moves_left(self) -> int:
        """How many moves remain, estimated from the pace unless there is an iteration limit."""
        if self.iterations is not None:
            return int(self._until * self.iterations - self.board.moves)
        return self.moves_in(1 - self.used)

    def moves_in(self, share: float) -> int:
        """How many moves this share of its own limit holds, at the pace so far."""
        in_race = self.iterations or max(self.board.moves, 100_000) / self._spent
        return int(in_race * max(0.0, self._until - self._from) * max(0.0, share))

    def chunk(self, moves: int) -> int:
        """As many of these moves as may be tried before the next look at the limits."""
        left = CHUNK if self.iterations is None else self.moves_left()
        return max(1, min(int(moves), left, CHUNK))

    def offer(self, board: Board) -> Found:
        """Consider the best roster that the board has seen since it was loaded."""
        grid = best(board)
        imaginary = int(np.sum(grid.people == self.encoding.imaginary) * board.grid_slots)
        changes = changes_cost(board, grid) if board.change_cost else 0
        reserve_cost = float(board.best_reserve_cost) / len(grid.people)
        score = (board.base_merit + board.best_merit + changes) / len(grid.people) + reserve_cost
        score = 0 if board.ignores_score else score
        faults = int(board.best_faults) + imaginary
        found = Found(grid, faults, float(score), math.ceil(changes), reserve_cost)
        self.consider(found)
        return found

    def catch_up(self) -> None:
        """Take the best roster of any search, unless the race must be repeatable."""
        if self in self.race.searches and not self.race.repeatable:
            self.best = self.race.best

    def consider(self, found: Found) -> None:
        if better(self.best, found) is not self.best:
            if (leader := self.race.best) is None or found.rank[:-1] < leader.rank[:-1]:
                self.race.improved_at = self.race.seconds
            self.best = found
            if found.legal and self.seconds_to_legal is None:
                self.seconds_to_legal = self.race.seconds

    def point(self, found: Found, moves: int) -> TracePoint:
        """Describe a best roster as a point of the trace."""
        people = len(found.grid.people)
        violations = found.faults / violation_faults(self.board)
        score = (found.score or self.race.encoding.score(found.grid)) if found.legal else None
        f2 = float(1 - found.faults / self.board.goal.worst_faults / people)
        objective = f2 if score is None else score
        phase: Phase = "score" if found.legal and self.phase == "legality" else self.phase
        seconds = self.race.seconds
        return TracePoint(seconds, moves, phase, people, violations, objective, score, self.line)

    def trace_best(self) -> None:
        """Add the best roster to the trace, if it has changed."""
        if self.best and self.best is not self._traced:
            self._traced = self.best
            self.trace.append(self.point(self.best, int(self.board.moves)))
