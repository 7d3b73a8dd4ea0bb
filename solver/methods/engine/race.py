"""Independent searches, one to a thread, under one limit."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable, Hashable
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait

import numpy as np

from solver.kernels.encoding import Encoding, Grid
from solver.methods.construction.sector_chains import Lane, chain_lanes
from solver.methods.construction.starting_roster import with_own_people
from solver.methods.engine.search import Found, Search, better, legal_size
from solver.result import Progress, TracePoint
from solver.roster import Roster
from solver.settings.search import processors

REPORT_SECONDS = 0.25
LOOK_SECONDS = 0.05  # so that the first legal roster need not wait for a report
# With an iteration limit the number of searches is fixed, so that any machine gives one roster.
REPEATABLE_SEARCHES = 2
POINTS_PER_SEARCH = 500
JUDGING_SECONDS = 4e-6  # for each cell of a roster
# What is spent on the least bad roster once a legal one is proven impossible.
HOPELESS_SECONDS = 0.5
HOPELESS_MOVES = 750_000  # in each search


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
        self.threads = settings.workers or processors()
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
        self._lanes: list[Lane] = []
        self._chaining = threading.Lock()

    @property
    def lanes(self) -> list[Lane]:
        """Chained once, for every template start of every search."""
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
