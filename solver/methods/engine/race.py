"""Independent searches, one to a thread, under one limit."""

from __future__ import annotations

import math
import threading
from collections.abc import Callable
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait

import numpy as np

from solver.cancelling import Cancelled
from solver.kernels.encoding import Encoding
from solver.methods.construction.starting_roster import with_own_people
from solver.methods.engine.search import Found, RaceState, Search, legal_size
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


class Race(RaceState):
    """Runs the searches on threads, and reports their progress."""

    def __init__(
        self,
        encoding: Encoding,
        began: float,
        start_from: Roster | None,
        on_progress: Callable[[Progress], None],
        cancelled: Cancelled,
    ) -> None:
        settings = encoding.settings
        super().__init__(encoding, began, start_from)
        self.on_progress, self.cancelled, self.stopped = on_progress, cancelled, False
        self.threads = settings.workers or processors()
        count = REPEATABLE_SEARCHES if self.repeatable else self.threads
        share = math.ceil(settings.iterations / count) if settings.iterations else None
        self.searches = [Search(self, index, count, share) for index in range(count)]
        if allowed := settings.seconds_allowed:  # which must also cover the final check
            judging = JUDGING_SECONDS * len(encoding.person) * encoding.problem.slots
            self.seconds_allowed = max(allowed - judging, allowed / 10)
        self._reported: Found | None = None
        self._beside: list[threading.Thread] = []

    @property
    def moves(self) -> int:
        return sum(int(search.board.moves) for search in self.searches)

    @property
    def seconds_to_legal(self) -> float | None:
        return min(filter(None, (s.seconds_to_legal for s in self.searches)), default=None)

    def roster(self, found: Found) -> Roster:
        """Name a result's rows. People keep the rows that they had in a given roster."""
        encoding = self.encoding
        if encoding.problem.plan:
            return encoding.roster(encoding.without_idle_rows(found.grid))
        if self.start_from is None:
            return encoding.roster(encoding.in_listed_order(found.grid))
        return encoding.roster(with_own_people(encoding, found.grid, self.start_from))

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

    def cut_short(self) -> None:
        """Shorten the limit to the little that is spent once no legal roster can exist."""
        self.end_within(HOPELESS_SECONDS)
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
        """All searches' points in time order. Long lines are thinned evenly, and keep both ends."""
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
