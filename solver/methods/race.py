"""Independent searches, one to a thread, under one limit."""

from __future__ import annotations

import copy
import itertools
import threading
import time
from collections.abc import Callable, Hashable, Iterator
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np

from solver.kernels.encoding import Encoding, Grid, best
from solver.kernels.layout import Board
from solver.kernels.people import changes_cost
from solver.kernels.rows import FAULTS_PER_VIOLATION
from solver.machine import cores
from solver.methods.starting_roster import with_own_people
from solver.result import Phase, Progress, TracePoint
from solver.roster import Roster

REPORT_SECONDS = 0.25
LOOK_SECONDS = 0.05  # so that the first legal roster need not wait for a report
# With an iteration limit the number of searches is fixed, so that any machine gives one roster.
REPEATABLE_SEARCHES = 2
POINTS_PER_SEARCH = 500
CHUNK = 20_000
JUDGING_SECONDS = 4e-6  # for each cell of a roster
# What is spent on the least bad roster once a legal one is proven impossible.
HOPELESS_SECONDS = 0.5
HOPELESS_MOVES = 750_000  # in each search


@dataclass(frozen=True)
class Found:
    grid: Grid
    faults: int
    score: float  # 0 where a repair has not worked it out
    changes: float = 0  # what they cost, in a repair

    @property
    def legal(self) -> bool:
        return self.faults == 0

    @property
    def rank(self) -> tuple[bool, int, int, float, float]:
        """Lower is better: legal, then fewer people, fewer faults, fewer changes, more score."""
        people = len(self.grid.people)
        return not self.legal, people, self.faults, self.changes, -self.score


def better(*options: Found | None) -> Found | None:
    return min(filter(None, options), key=lambda found: found.rank, default=None)


def legal_size(found: Found | None) -> int | None:
    """The head count, if there is a legal roster."""
    return len(found.grid.people) if found and found.legal else None


class Search:
    """One thread's board, random numbers, share of the limit and best roster."""

    def __init__(self, race: Race, index: int, searches: int, iterations: int | None) -> None:
        self.race, self.index, self.iterations = race, index, iterations
        self.encoding, self.settings = race.encoding, race.encoding.settings
        self.board = self.encoding.board([self.settings.seed, index])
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
        part.encoding, part.board = encoding, encoding.board([int(self.random.integers(2**31))])
        part.best, part.trace, part.board.moves = None, [], self.board.moves
        part._from = self._spent
        part._until = part._from + share * (self._until - part._from)
        yield part
        self.board.moves = part.board.moves

    @property
    def _spent(self) -> float:
        """The share of the race's limit. Iterations come first, being repeatable."""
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
        """An estimate from the pace so far, unless there is an iteration limit."""
        if self.iterations is not None:
            return int(self._until * self.iterations - self.board.moves)
        spent = self._spent
        return int(max(self.board.moves, 100_000) * (self._until - spent) / spent)

    def chunk(self, moves: int) -> int:
        """As many of these moves as may be tried before the next look at the limits."""
        left = CHUNK if self.iterations is None else self.moves_left()
        return max(1, min(int(moves), left, CHUNK))

    def offer(self, board: Board) -> Found:
        """Consider the best roster that the board has seen since it was loaded."""
        grid = best(board)
        imaginary = int(np.sum(grid.people == self.encoding.imaginary))
        changes = changes_cost(board, grid) if board.change_cost else 0
        score = (board.base_merit + board.best_merit + changes) / len(grid.people)
        score = 0 if board.ignores_score else score
        found = Found(grid, int(board.best_faults) + imaginary, float(score), changes)
        self.consider(found)
        return found

    def catch_up(self) -> None:
        """Take the best roster of any search, unless the race must be repeatable."""
        if self in self.race.searches and not self.race.repeatable:
            self.best = self.race.best

    def consider(self, found: Found) -> None:
        if better(self.best, found) is not self.best:
            self.best = found
            if found.legal and self.seconds_to_legal is None:
                self.seconds_to_legal = self.race.seconds

    def point(self, found: Found, moves: int) -> TracePoint:
        """A point that describes a best roster."""
        people = len(found.grid.people)
        violations = found.faults / FAULTS_PER_VIOLATION
        score = self.race.true_score(found) if found.legal else None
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


class Race:
    def __init__(
        self,
        encoding: Encoding,
        began: float,
        start_from: Roster | None,
        on_progress: Callable[[Progress], None],
        cancelled: Callable[[], bool],
    ) -> None:
        settings = encoding.settings
        self.encoding, self.began, self.start_from = encoding, began, start_from
        self.on_progress, self.cancelled = on_progress, cancelled
        self.halted, self.stopped = threading.Event(), False
        self.threads = settings.workers or cores()
        self.repeatable = settings.iterations is not None
        count = REPEATABLE_SEARCHES if self.repeatable else self.threads
        share = settings.iterations and -(-settings.iterations // count)
        self.searches = [Search(self, index, count, share) for index in range(count)]
        self.seconds_allowed = allowed = settings.seconds_allowed
        if allowed:  # the limit also covers the last word, which the plain rules have
            judging = JUDGING_SECONDS * len(encoding.person) * encoding.problem.slots
            self.seconds_allowed = max(allowed - judging, allowed / 10)
        self._reported: Found | None = None
        self._shared: dict[int, dict[Hashable, Grid]] = {}
        self._beside: list[threading.Thread] = []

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
    def moves(self) -> int:
        return sum(int(search.board.moves) for search in self.searches)

    @property
    def seconds_to_legal(self) -> float | None:
        return min(filter(None, (s.seconds_to_legal for s in self.searches)), default=None)

    def roster(self, found: Found) -> Roster:
        """In a given roster, people keep their own rows."""
        encoding = self.encoding
        if encoding.problem.plan:
            return encoding.roster(encoding.without_idle_rows(found.grid))
        if self.start_from is None:
            return encoding.roster(encoding.in_listed_order(found.grid))
        return encoding.roster(with_own_people(encoding, found.grid, self.start_from))

    def true_score(self, found: Found) -> float:
        return found.score or self.encoding.score(found.grid)

    def run(self, work: Callable[[Search], object]) -> None:
        """Let every search do the work, and then share the best roster among them."""
        if not self.stopped:
            self.halted.clear()
        with ThreadPoolExecutor(self.threads) as pool:
            running = [pool.submit(work, search) for search in self.searches]
            due = self.seconds + REPORT_SECONDS
            try:
                while True:
                    done, left = wait(running, LOOK_SECONDS, FIRST_EXCEPTION)
                    for future in done:
                        future.result()
                    if not left or self.seconds >= due or self._newly_legal:
                        self._report()
                        due = self.seconds + REPORT_SECONDS
                    if not left:
                        break
            finally:
                self.halted.set()  # or an error, or Ctrl+C, would wait for the limit
        if found := self.best:
            for search in self.searches:
                search.best = found

    def shared_by(self, search: Search) -> dict[Hashable, Grid]:
        """Where searches leave each other their work. A repeatable race cannot depend on timing."""
        return self._shared.setdefault(search.index if self.repeatable else 0, {})

    def cut_short(self) -> None:
        """No legal roster exists, so only a little more is spent on the least bad one."""
        if self.seconds_allowed:
            self.seconds_allowed = min(self.seconds_allowed, self.seconds + HOPELESS_SECONDS)
        for search in self.searches:
            if search.iterations is not None:
                search.iterations = min(search.iterations, int(search.board.moves) + HOPELESS_MOVES)

    def beside(self, work: Callable[[], None]) -> None:
        """Start other work, which must end soon after the searches do."""
        self._beside.append(threading.Thread(target=work))
        self._beside[-1].start()

    def close(self) -> None:
        for thread in self._beside:
            thread.join()
        self.searches.clear()  # they point back at the race, so their boards would linger

    def finish_early(self) -> None:
        """One search has done what all were doing. A repeatable race cannot depend on who won."""
        if not self.repeatable:
            self.halted.set()

    @property
    def _newly_legal(self) -> bool:
        return bool(legal_size(self.best) and not legal_size(self._reported))

    def _report(self) -> None:
        if found := self.best:
            fresh, self._reported = found is not self._reported, found
            leader = self.searches[0]
            done = min(1.0, max(self.time_used, *(search.used for search in self.searches)))
            roster = self.roster(found) if fresh else None
            self.on_progress(Progress(leader.point(found, self.moves), done, roster))
        if self.cancelled():
            self.stopped = True
            self.halted.set()

    def trace(self) -> tuple[TracePoint, ...]:
        """In time order. Long lines are thinned evenly, and keep both ends."""
        lines: dict[int, list[TracePoint]] = {}
        for search in self.searches:
            for point in search.trace:
                lines.setdefault(point.search, []).append(point)
        kept = [
            line[i]
            for line in lines.values()
            for i in np.linspace(0, len(line) - 1, min(len(line), POINTS_PER_SEARCH), dtype=int)
        ]
        return tuple(sorted(kept, key=lambda point: point.seconds))
