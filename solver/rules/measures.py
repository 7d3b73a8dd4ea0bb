"""What the rules measure in one person's row. Checks and margins both read these measures.

In a replan the past counts towards every limit, but a measure in which the slots from now on have
no part is marked as past. Before the shift, now is slot 0.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

from solver.people import Controller
from solver.problem import Problem
from solver.roster import Row, positions, runs, sectors_worked, work_stretches, workload
from solver.settings import RuleSettings


class Measure(NamedTuple):
    """Something that a rule sets a limit on, and the period in which it is measured."""

    value: int  # slots, unless it counts sectors
    start: int
    end: int
    past: bool
    sector: str | None = None


class MeasuredRow:
    """One row and the person who works it. A bare name stands for an imaginary controller."""

    def __init__(
        self, problem: Problem, who: Controller | str, row: Row, rules: RuleSettings
    ) -> None:
        self.problem, self.row, self.now = problem, row, problem.now
        self.rules, self.lengths = rules, rules.in_slots(problem)
        self.imaginary = isinstance(who, str)
        self.person = Controller(who, "", "PTD", 0, problem.slots) if isinstance(who, str) else who
        self.start, self.end = self.person.start, self.person.end
        other_duty = self.person.other_duty
        self.busy = [bool(cell) or slot in other_duty for slot, cell in enumerate(row)]

    def is_past(self, start: int, end: int) -> bool:
        """Whether they hold no position in this period from now on."""
        return not any(self.row[max(start, self.now) : end])

    def total_rest(self) -> Iterator[Measure]:
        """The rest in their duty, if they work at all (LC3)."""
        if any(self.row) and self.start < self.end:
            rest = self.busy[self.start : self.end].count(False)
            yield Measure(rest, self.start, self.end, self.is_past(0, len(self.row)))

    def total_work(self) -> Iterator[Measure]:
        """All their work, unless they leave early or have worked before now (LC14)."""
        if not (self.person.leaves or any(self.row[: self.now])):
            yield Measure(workload(self.row), self.start, self.end, past=False)

    def busy_stretches(self) -> Iterator[Measure]:
        """Each time without a rest that holds a position. Other duty is no rest (LC5)."""
        for busy, start, end in runs(self.busy):
            if busy and any(self.row[start:end]):
                yield Measure(end - start, start, end, self.is_past(start, end))

    def window_rests(self, below: float = math.inf) -> Iterator[Measure]:
        """The rest in each window that holds a position, if it is less than `below` (LC7)."""
        width, busy_until = self.lengths.window, list(accumulate(self.busy, initial=0))
        for start, end in enumerate(range(width, len(busy_until))):
            rest = width - (busy_until[end] - busy_until[start])
            if rest < below and any(self.row[start:end]):
                yield Measure(rest, start, end, self.is_past(start, end))

    def work_stretches(self) -> Iterator[Measure]:
        """Each unbroken time in positions (LC9)."""
        for start, end in work_stretches(self.row):
            yield from self._unless_excused(start, end, self.lengths.min_work)

    def rests(self) -> Iterator[Measure]:
        """Each rest in their duty that lies next to a position (LC10)."""
        for busy, start, end in runs(self.busy[self.start : self.end], self.start):
            if not busy and any(self.row[max(0, start - 1) : end + 1]):
                yield from self._unless_excused(start, end, self.lengths.min_rest)

    def positions(self) -> Iterator[Measure]:
        """Each stay in one position (LC11)."""
        for position, start, end in positions(self.row):
            yield from self._unless_excused(start, end, self.lengths.min_position, position.sector)

    def sector_count(self) -> Iterator[Measure]:
        """Their sectors, those with a shared volume as one, up to one over the limit (LC12)."""
        names, most = sectors_worked(self.row), self.rules.max_sectors
        volumes = [self.problem.sectors[name].volumes for name in sorted(names)]
        count = next((n for n in range(1, most + 1) if volumes_suffice(volumes, n)), most + 1)
        yield Measure(count, self.start, self.end, names == sectors_worked(self.row[: self.now]))

    def _unless_excused(
        self, start: int, end: int, least: int, sector: str | None = None
    ) -> Iterator[Measure]:
        """Measure a run, unless it is too short for a reason that a replan excuses."""
        if end - start >= least or not self._excused(start, end):
            yield Measure(end - start, start, end, end < self.now, sector)

    def _excused(self, start: int, end: int) -> bool:
        """Whether a run may be as short as it is, because the replan had no choice in it."""
        first = self.row[start]
        if start < self.now:
            waits_to_begin = first is None and start == self.start
            return waits_to_begin or (self.now <= end and self._must_stop_at(end))
        takes_orphan = start == self.now and first in self.problem.orphaned
        to_the_last = end == len(self.row) or self._closes_at(end)
        return takes_orphan and self.row[end - 1] == first and to_the_last

    def _must_stop_at(self, slot: int) -> bool:
        """Whether the duty's end, a pin, other duty or a closing sector ends a run there."""
        if slot >= self.end or slot in self.person.pinned or slot in self.person.other_duty:
            return True
        return self._closes_at(slot)

    def _closes_at(self, slot: int) -> bool:
        """Whether the sector that they work until a slot closes there."""
        last = self.row[slot - 1]
        return last is not None and last.sector not in self.problem.open_sectors[slot]


def volumes_suffice(sectors: list[frozenset[str]], allowed: int) -> bool:
    """Whether `allowed` volumes can touch every sector, each sector given as its volumes."""
    if len(sectors) <= allowed:
        return True
    if allowed == 0:
        return False
    # One of the volumes must lie in the smallest sector, so trying each of those is exact.
    untouched = {tuple(s for s in sectors if v not in s) for v in min(sectors, key=len)}
    return any(volumes_suffice(list(rest), allowed - 1) for rest in untouched)
