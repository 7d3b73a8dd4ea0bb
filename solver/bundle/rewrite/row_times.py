"""Turns the times in a sheet's rows into slots, and cuts and joins an opening's rows."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from solver.bundle.rewrite.sheet import OpeningRow
from solver.bundle.tabular.times import between_marks, read_time
from solver.problem import Problem


def slot_of(problem: Problem, time: str) -> int:
    """The slot of a time that the reader has accepted."""
    if (minute := between_marks(time, problem) or read_time(time, problem)) is None:
        raise ValueError(time)
    return problem.slot_at(minute)


def slots_of(problem: Problem, row: OpeningRow) -> range:
    """The slots of a row that the reader has accepted."""
    # Only a shift of 24 hours has rows that end at the time of its start.
    return range(slot_of(problem, row.start), slot_of(problem, row.end) or problem.slots)


def cut_rows(
    problem: Problem, rows: Iterable[OpeningRow], first: int, last: int
) -> Iterator[OpeningRow]:
    """The rows, cut to the slots from `first` to `last`."""
    for row in rows:
        slots = slots_of(problem, row)
        start, end = max(slots.start, first), min(slots.stop, last)
        if start < end:
            yield row._replace(start=problem.clock(start), end=problem.clock(end))


def join_rows(problem: Problem, rows: Iterable[OpeningRow]) -> tuple[OpeningRow, ...]:
    """Sort rows by core and time, and make one of any two that continue each other."""
    rows = list(rows)
    cores = list(dict.fromkeys(row.core for row in rows))
    found: list[OpeningRow] = []
    for row in sorted(rows, key=lambda r: (cores.index(r.core), slots_of(problem, r).start)):
        key = row.core, row.kind, row.group, row.name, row.start
        same = (n for n, r in enumerate(found) if (r.core, r.kind, r.group, r.name, r.end) == key)
        if (place := next(same, None)) is None:
            found.append(row)
        else:
            found[place] = found[place]._replace(end=row.end)
    return tuple(found)
