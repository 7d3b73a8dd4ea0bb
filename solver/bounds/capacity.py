"""The most that one person can work in each period of a shift.

Every table here is indexed [first slot − now, length − 1]. A period that would overrun the shift is
cut at its end. Work is counted in `parts` of a slot, and LC3 is rounded up to a part. Nothing else
depends on where in a slot a relief falls, so with `UNROUNDED` parts a table holds for any times.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

from solver.bounds.steps import UNROUNDED
from solver.problem import Problem
from solver.settings import RuleSettings
from solver.settings.rules import SlotRules

Ints = NDArray[np.int64]


def running_total(values: ArrayLike) -> Ints:
    """The sums of the first 0, 1, 2… values. The sum from a to b is `total[b] - total[a]`."""
    return np.concatenate(([0], np.cumsum(values)))


def divide_up(amounts: Ints, each: Ints) -> Ints:
    """Divide and round up, without floats. A divisor below 1 counts as 1."""
    whole, remainder = np.divmod(amounts, np.maximum(each, 1))
    return np.where(remainder, whole + 1, whole)


def shortest_work(lengths: SlotRules) -> int:
    """The slots in the shortest stretch of work, by LC9 and LC11."""
    return max(lengths.min_work, lengths.min_position)


def excused_ends(problem: Problem, lengths: SlotRules) -> frozenset[int]:
    """The slots at which a turn begun now may end too soon, because its orphaned sector closes."""
    now, opened = problem.now, (*problem.open_sectors, frozenset[str]())
    orphans = {position.sector for position in problem.orphaned}
    soon = range(now + 1, min(now + shortest_work(lengths), len(opened)))
    return frozenset(slot for slot in soon if orphans & opened[slot - 1] - opened[slot])


def least_work(problem: Problem, rules: RuleSettings) -> int:
    """The fewest slots that anyone on a roster works, by LC9, LC11 and LC14."""
    lengths = rules.in_slots(problem)
    turns = [shortest_work(lengths), *(end - problem.now for end in excused_ends(problem, lengths))]
    return max(lengths.min_total_work, min(turns))


@lru_cache(maxsize=8)
def most_work_by_length(slots: int, lengths: SlotRules) -> Ints:
    """For 0 to `slots` slots in a row, the most of them that LC5, LC7 and LC10 let one work."""
    spans = np.arange(slots + 1)
    stretch, most = lengths.max_work, spans
    if lengths.window <= slots:  # a shorter shift holds no window, so LC7 asks nothing of it
        per_window = lengths.window - lengths.window_rest
        most = _in_cycles(spans, per_window, lengths.window)
        stretch = min(stretch, per_window)
    most = np.minimum(most, _in_cycles(spans, stretch, stretch + lengths.min_rest))
    # A period holds no more than its two parts do, and each part may be limited by another rule.
    for span in range(2, slots + 1):
        most[span] = (most[: span + 1] + most[span::-1]).min()
    return most


def _in_cycles(spans: Ints, work: int, cycle: int) -> Ints:
    """The slots worked in each span by someone who works the first `work` of every `cycle`."""
    return spans // cycle * work + np.minimum(spans % cycle, work)


class Periods:
    """All the periods from now on, with the work that they hold and that a duty can give."""

    def __init__(
        self, slots: int, now: int, night: bool, rules: RuleSettings, lengths: SlotRules, parts: int
    ) -> None:
        self.slots, self.now, self.lengths, self.parts = slots, now, lengths, parts
        self._night, self._rules = night, rules
        ahead = slots - now
        self.starts = np.arange(ahead)[:, None]
        self.ends = np.minimum(self.starts + np.arange(1, ahead + 1), ahead)

    @classmethod
    def of(cls, problem: Problem, rules: RuleSettings, parts: int = 1) -> Periods:
        return cls(problem.slots, problem.now, problem.night, rules, rules.in_slots(problem), parts)

    def work(self, positions: Ints | Sequence[int]) -> Ints:
        """The work in each period, given the positions to fill in each slot from now."""
        so_far = running_total(positions) * self.parts
        work: Ints = so_far[self.ends] - so_far[self.starts]
        return work

    def capacity(self, start: int, end: int) -> Ints:
        """The most that someone on duty from `start` to `end` can work in each period."""
        on_duty = np.minimum(self.ends, end - self.now) - np.maximum(self.starts, start - self.now)
        in_all = self._rules.most_work((end - start) * self.parts, self._night)
        by_length = most_work_by_length(self.slots, self.lengths) * self.parts
        most: Ints = np.minimum(by_length, in_all)[np.maximum(on_duty, 0)]
        return most

    @cached_property
    def anyone(self) -> Ints:
        """The most that any extra person could work in each period, whatever their hours."""
        return self.capacity(0, self.slots)

    def people_for(self, positions: Ints | Sequence[int]) -> int:
        """The fewest people who could fill these positions if all were on duty throughout."""
        return int(divide_up(self.work(positions), self.anyone).max())


def people_for_workload(problem: Problem, rules: RuleSettings) -> int:
    """The fewest people that the work from now on takes, ignoring cores, ratings and hours."""
    return Periods.of(problem, rules, UNROUNDED).people_for(problem.demand[problem.now :])
