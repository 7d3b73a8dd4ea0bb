"""The most that one person can work in each period of a shift.

Every table here is indexed [first slot, length − 1]. A period that would overrun the shift is cut
at its end.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from solver.problem import SLOT_MINUTES, Problem
from solver.settings import RuleSettings

Ints = NDArray[np.int64]


def least_work(rules: RuleSettings) -> int:
    """The slots that anyone on a roster works, by LC9, LC11 and LC14."""
    minutes = max(rules.min_total_work_minutes, rules.min_work_minutes, rules.min_position_minutes)
    return minutes // SLOT_MINUTES


def most_work_by_length(slots: int, rules: RuleSettings) -> Ints:
    """For 0 to `slots` slots in a row, the most of them that LC5, LC7 and LC10 let one work."""
    lengths = np.arange(slots + 1)
    stretch, most = rules.max_work_minutes // SLOT_MINUTES, lengths
    window = rules.window_minutes // SLOT_MINUTES
    if window <= slots:  # a shorter shift holds no window, so LC7 asks nothing of it
        per_window = window - rules.window_rest_minutes // SLOT_MINUTES
        most = _in_cycles(lengths, per_window, window)
        stretch = min(stretch, per_window)
    cycle = stretch + rules.min_rest_minutes // SLOT_MINUTES
    most = np.minimum(most, _in_cycles(lengths, stretch, cycle))
    # A period holds no more than its two parts do, and each part may be limited by another rule.
    for length in range(2, slots + 1):
        most[length] = (most[: length + 1] + most[length::-1]).min()
    return most


def _in_cycles(lengths: Ints, work: int, cycle: int) -> Ints:
    return lengths // cycle * work + np.minimum(lengths % cycle, work)


class Periods:
    """All the periods of one shift, with the work that they hold and that a duty can give."""

    def __init__(self, problem: Problem, rules: RuleSettings) -> None:
        self.slots, self._night, self._rules = problem.slots, problem.night, rules
        self._starts = np.arange(self.slots)[:, None]
        self._ends = np.minimum(self._starts + np.arange(1, self.slots + 1), self.slots)
        self._by_length = most_work_by_length(self.slots, rules)
        self._capacities: dict[tuple[int, int], Ints] = {}

    def work(self, positions: Ints | Sequence[int]) -> Ints:
        """The slots of work in each period, given the positions to fill in each slot."""
        so_far = np.concatenate(([0], np.cumsum(positions)))
        work: Ints = so_far[self._ends] - so_far[self._starts]
        return work

    def capacity(self, start: int, end: int) -> Ints:
        """The most that someone on duty from `start` to `end` works in each: adds LC3 and LC6."""
        if (start, end) not in self._capacities:
            on_duty = np.maximum(np.minimum(self._ends, end) - np.maximum(self._starts, start), 0)
            in_all = self._rules.most_work(end - start, self._night)
            self._capacities[start, end] = np.minimum(self._by_length, in_all)[on_duty]
        return self._capacities[start, end]

    def people_for(self, positions: Ints | Sequence[int]) -> int:
        """The fewest who could fill these positions, were all of them on duty throughout."""
        each = np.maximum(self.capacity(0, self.slots), 1)
        return int((-(-self.work(positions) // each)).max())
