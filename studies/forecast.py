"""How long the rest of a study will take."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable

from solver.settings import DEFAULT_SECONDS
from studies.plan import Task

# Runs of one kind take about as long: their column, their time limit and their cores.
Kind = tuple[str, float | None, int]


class Forecast:
    """Each kind of run takes what it has taken so far or, until then, its time limit."""

    def __init__(self, tasks: Iterable[Task]) -> None:
        self._left = Counter(map(_kind, tasks))
        self._timed: Counter[Kind] = Counter()
        self._spent: dict[Kind, float] = {}

    def ended(self, task: Task, seconds: float | None) -> None:
        kind = _kind(task)
        self._left[kind] -= 1
        if seconds is not None:
            self._timed[kind] += 1
            self._spent[kind] = self._spent.get(kind, 0) + seconds

    def seconds_left(self, cores: int, under_way: Iterable[tuple[Task, float]]) -> float | None:
        """`under_way` holds the runs that have begun, each with its seconds so far."""
        each = {kind: self._seconds_each(kind) for kind in +self._left}
        known = {kind: seconds for kind, seconds in each.items() if seconds is not None}
        if len(known) < len(each) or not cores:
            return None
        work = {kind: seconds * self._left[kind] for kind, seconds in known.items()}
        longest = 0.0
        for task, spent in under_way:
            kind = _kind(task)
            work[kind] -= min(spent, known[kind])
            longest = max(longest, known[kind] - spent)
        shared = sum(
            seconds / max(1, cores // workers) for (_, _, workers), seconds in work.items()
        )
        return max(shared, longest)

    def _seconds_each(self, kind: Kind) -> float | None:
        if self._timed[kind]:
            return self._spent[kind] / self._timed[kind]
        if (limit := kind[1]) is not None:
            return limit
        searches = [other for other in self._spent if other[1] != 0]
        timed = sum(self._timed[other] for other in searches)
        return sum(self._spent[other] for other in searches) / timed if timed else None


def _kind(task: Task) -> Kind:
    values = task.values
    limit = values.get("time_limit") or (None if values.get("iterations") else DEFAULT_SECONDS)
    return task.variant, limit if task.searches else 0, values.get("workers") or 1
