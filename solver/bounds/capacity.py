"""The most that one person can work in each period of a shift.

Every table here is indexed [first slot − now, length − 1]. A period that would overrun the shift is
cut at its end.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from solver.problem import SLOT_MINUTES, Problem
from solver.settings import RuleSettings

Ints = NDArray[np.int64]


def shortest_work(rules: RuleSettings) -> int:
    """The slots in the shortest stretch of work, by LC9 and LC11."""
    return max(rules.min_work_minutes, rules.min_position_minutes) // SLOT_MINUTES


def least_work(rules: RuleSettings) -> int:
    """The slots that anyone on a roster works, by LC9, LC11 and LC14."""
    return max(rules.min_total_work_minutes // SLOT_MINUTES, shortest_work(rules))


@lru_cache(maxsize=8)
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
    """All the periods from now on, with the work that they hold and that a duty can give."""

    def __init__(self, slots: int, now: int, night: bool, rules: RuleSettings) -> None:
        self.slots, self.now, self._night, self._rules = slots, now, night, rules
        ahead = slots - now
        self.starts = np.arange(ahead)[:, None]
        self.ends = np.minimum(self.starts + np.arange(1, ahead + 1), ahead)

    @classmethod
    def of(cls, problem: Problem, rules: RuleSettings) -> Periods:
        return cls(problem.slots, problem.now, problem.night, rules)

    def work(self, positions: Ints | Sequence[int]) -> Ints:
        """The slots of work in each period, given the positions to fill in each slot from now."""
        so_far = np.concatenate(([0], np.cumsum(positions)))
        work: Ints = so_far[self.ends] - so_far[self.starts]
        return work

    def capacity(self, start: int, end: int) -> Ints:
        """The most that someone on duty from `start` to `end` works in each: adds LC3 and LC6."""
        on_duty = np.minimum(self.ends, end - self.now) - np.maximum(self.starts, start - self.now)
        in_all = self._rules.most_work(end - start, self._night)
        by_length = most_work_by_length(self.slots, self._rules)
        most: Ints = np.minimum(by_length, in_all)[np.maximum(on_duty, 0)]
        return most

    @cached_property
    def anyone(self) -> Ints:
        """The most that any extra person could work in each, whatever their hours."""
        return self.capacity(0, self.slots)

    def people_for(self, positions: Ints | Sequence[int]) -> int:
        """The fewest who could fill these positions, were all of them on duty throughout."""
        return int((-(-self.work(positions) // np.maximum(self.anyone, 1))).max())
