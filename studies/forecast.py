"""How long the rest of a study will take."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable

from solver.settings import DEFAULT_SECONDS
from studies.plan import Task

# Runs of one kind take about as long: their column, their time limit and their processors.
RunKind = tuple[str, float | None, int]


class Forecast:
    """Expects each kind of run to take its mean time so far or, until then, its time limit."""

    def __init__(self, tasks: Iterable[Task]) -> None:
        self._left = Counter(map(_kind, tasks))
        self._timed: Counter[RunKind] = Counter()
        self._spent: dict[RunKind, float] = {}

    def ended(self, task: Task, seconds: float | None) -> None:
        kind = _kind(task)
        self._left[kind] -= 1
        if seconds is not None:
            self._timed[kind] += 1
            self._spent[kind] = self._spent.get(kind, 0) + seconds

    def seconds_left(
        self, processors: int, under_way: Iterable[tuple[Task, float]]
    ) -> float | None:
        """Estimate the time left, given the runs under way and their seconds so far."""
        each = {kind: self._seconds_each(kind) for kind in self._left if self._left[kind] > 0}
        known = {kind: seconds for kind, seconds in each.items() if seconds is not None}
        if len(known) < len(each) or not processors:
            return None
        work = {kind: seconds * self._left[kind] for kind, seconds in known.items()}
        longest = 0.0
        for task, spent in under_way:
            kind = _kind(task)
            work[kind] -= min(spent, known[kind])
            longest = max(longest, known[kind] - spent)
        shared = sum(
            seconds / max(1, processors // workers) for (_, _, workers), seconds in work.items()
        )
        return max(shared, longest)

    def _seconds_each(self, kind: RunKind) -> float | None:
        if self._timed[kind]:
            return self._spent[kind] / self._timed[kind]
        if (limit := kind[1]) is not None:
            return limit
        searches = [other for other in self._spent if other[1] != 0]
        timed = sum(self._timed[other] for other in searches)
        return sum(self._spent[other] for other in searches) / timed if timed else None


def _kind(task: Task) -> RunKind:
    values = task.values
    limit = values.get("time_limit") or (None if values.get("iterations") else DEFAULT_SECONDS)
    return task.variant, limit if task.searches else 0, values.get("workers") or 1
