"""Finds whole numbers that satisfy linear conditions, or proves that there are none."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solver.bounds.capacity import Ints, divide_up
from solver.bounds.cp_sat import Effort, Model, installed
from solver.bounds.quick.conditions import Condition

# Effort is counted, not timed, so that every machine gives the same answer.
MOST_STEPS = 4000
BRIEF_STEPS = 200
MOST_CELLS = 20_000_000
CP_SAT_EFFORT = 1.0


class UndecidedError(Exception):
    """The search ran out of effort, so it has not proven that there are no more solutions."""


class Smallest(NamedTuple):
    people: int  # proven: no solution adds up to less
    counts: Ints | None  # the smallest solution found, which may add up to more


@dataclass(frozen=True, eq=False)
class System:
    """The inequalities `gives @ counts >= needs`, in whole counts from 0 to `most`."""

    gives: Ints
    needs: Ints
    most: Ints
    brief: bool = False  # give up sooner, and load no CP-SAT

    @classmethod
    def of(
        cls, conditions: Sequence[Condition], posts: list[int], most: Ints, brief: bool = False
    ) -> System:
        """Build the system of the conditions on these posts, with their columns in that order."""
        column = {post: i for i, post in enumerate(posts)}
        own = [condition for condition in conditions if condition.posts[0] in column]
        needs = np.array([need for condition in own for need in condition.needs], np.int64)
        gives, row = np.zeros((len(needs), len(posts)), np.int64), 0
        for condition in own:
            columns = [column[post] for post in condition.posts]
            gives[row : row + len(condition.needs), columns] = condition.gives
            row += len(condition.needs)
        return cls(gives, needs, most[posts], brief)

    def solutions(self, fewest: int, most: int) -> Iterator[Ints]:
        """Yield every solution whose counts add up to between `fewest` and `most`."""
        gives, needs = self._with_total(fewest, most)
        helps, hurts = np.maximum(gives, 0), np.maximum(-gives, 0)
        allowed = steps = min(
            BRIEF_STEPS if self.brief else MOST_STEPS, MOST_CELLS // max(1, gives.size)
        )
        boxes = [(np.zeros_like(self.most), self.most)]
        while boxes:
            if (steps := steps - 1) < 0:
                raise UndecidedError
            low, high = boxes.pop()
            spare = (helps @ high - hurts @ low - needs)[:, None]
            if (spare < 0).any() or (low > high).any():
                continue
            # No count may stray further from its best end than any row can spare. With the
            # others at their best, g·x ≥ need gives x[i] ≥ high[i] − ⌊spare / g[i]⌋ if g[i] > 0,
            # and x[i] ≤ low[i] + ⌊spare / −g[i]⌋ if g[i] < 0.
            width = high - low
            leeway = spare // np.maximum(helps + hurts, 1)
            new_low = high - np.minimum(np.where(helps, leeway, width).min(axis=0), width)
            new_high = low + np.minimum(np.where(hurts, leeway, width).min(axis=0), width)
            if (new_high - new_low != width).any():
                boxes.append((new_low, new_high))
            elif width.any():
                post = np.flatnonzero(width)[0]
                above, below = low.copy(), high.copy()
                below[post] = (low[post] + high[post]) // 2
                above[post] = below[post] + 1
                boxes += [(low, below), (above, high)]
            else:
                yield low
                steps = allowed

    def _with_total(self, fewest: int, most: int) -> tuple[Ints, Ints]:
        """The system's rows, plus the limits on the total and two cuts that follow from both.

        `solutions` looks at one row at a time, and so would not see what the cuts say. Below, x is
        the counts, and Σx ≤ most their total.
        """
        best = self.gives.max(axis=1, initial=0)
        useful = best > 0
        ones = np.ones_like(self.most)
        teams, heads = self._separate_teams
        spare = most - heads.sum()
        rows = [
            (self.gives, self.needs),
            # Σx ≥ fewest, and −Σx ≥ −most.
            (np.stack((ones, -ones)), np.array([fewest, -most])),
            # Whoever gives less than the best post does uses up what `most` people can spare.
            # To a row g·x ≥ need add best × (−Σx ≥ −most), where best is the largest of g:
            #     Σ (g[i] − best) x[i] ≥ need − best × most
            (self.gives[useful] - best[useful, None], self.needs[useful] - best[useful] * most),
            # A team can have only the people that the other teams leave. Each team u has
            # x(u) ≥ heads[u]. Add that, for every u but t, to −Σx ≥ −most:
            #     −x(t) − x(in no team) ≥ −heads[t] − (most − Σ heads)
            (teams.sum(axis=0) - 1 - teams, -heads - spare),
        ]
        return np.vstack([gives for gives, _ in rows]), np.hstack([needs for _, needs in rows])

    @cached_property
    def _separate_teams(self) -> tuple[Ints, Ints]:
        """Sets of posts that do not overlap, as rows of 0 and 1, and the fewest people in each.

        A row g·x ≥ need has a team: the posts with g > 0. None of them gives more than the largest
        of g, so x(team) ≥ ⌈need / largest⌉.
        """
        helping = self.gives > 0
        heads = divide_up(self.needs, self.gives.max(axis=1, initial=1))
        left, kept = np.argsort(-heads, kind="stable"), list[int]()
        left = left[(heads[left] > 0) & helping[left].any(axis=1)]
        while len(left):
            kept.append(row := left[0])
            left = left[~(helping[left] & helping[row]).any(axis=1)]
        return helping[kept].astype(np.int64), heads[kept]

    def smallest(self) -> Smallest | None:
        """The solution with the smallest total, or None if there is no solution."""
        size, limit = int(self._separate_teams[1].sum()), int(self.most.sum())
        try:
            if next(self.solutions(size, limit), None) is None:
                return None
            while (counts := next(self.solutions(size, size), None)) is None:
                size += 1
        except UndecidedError:
            if self.brief or not installed():
                return Smallest(size, None)
            return self._smallest_by_cp_sat(size)
        return Smallest(size, counts)

    def _smallest_by_cp_sat(self, at_least: int) -> Smallest | None:
        model = Model()
        counts = [model.variable(most) for most in self.most.tolist()]
        for row, need in zip(self.gives.tolist(), self.needs.tolist(), strict=True):
            model.between(need, counts, weights=row)
        model.minimise(counts, [1] * len(counts))
        answer = model.solve(Effort(CP_SAT_EFFORT))
        if answer.impossible:
            return None
        if answer.solution is None:
            return Smallest(at_least, None)
        return Smallest(max(at_least, answer.least), np.array(answer.solution)[counts])
