"""Whole numbers that satisfy linear conditions: finding them, or proving that there are none."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from solver.bounds.capacity import Ints
from solver.bounds.conditions import Condition

# Effort is counted, not timed, so that every machine gives the same answer.
MOST_STEPS = 4000
MOST_CELLS = 20_000_000
CP_SAT_EFFORT = 1.0


class UndecidedError(Exception):
    """The search ran out of effort, so its silence proves nothing."""


@dataclass(frozen=True, eq=False)
class System:
    """`gives @ counts >= needs`, with `0 <= counts <= most`."""

    gives: Ints
    needs: Ints
    most: Ints

    @classmethod
    def of(cls, conditions: Sequence[Condition], posts: list[int], most: Ints) -> System:
        """The conditions on these posts, whose columns come in the order given."""
        column = {post: i for i, post in enumerate(posts)}
        own = [condition for condition in conditions if condition.posts[0] in column]
        needs = np.array([need for condition in own for need in condition.needs], np.int64)
        gives, row = np.zeros((len(needs), len(posts)), np.int64), 0
        for condition in own:
            columns = [column[post] for post in condition.posts]
            gives[row : row + len(condition.needs), columns] = condition.gives
            row += len(condition.needs)
        return cls(gives, needs, most[posts])

    def holds(self, counts: Ints) -> bool:
        return bool((self.gives @ counts >= self.needs).all())

    def solutions(self, fewest: int, most: int) -> Iterator[Ints]:
        """Every solution whose counts add up to between `fewest` and `most`."""
        gives, needs = self._with_total(fewest, most)
        helps, hurts = np.maximum(gives, 0), np.maximum(-gives, 0)
        allowed = steps = min(MOST_STEPS, MOST_CELLS // max(1, gives.size))
        boxes = [(np.zeros_like(self.most), self.most)]
        while boxes:
            if (steps := steps - 1) < 0:
                raise UndecidedError
            low, high = boxes.pop()
            spare = (helps @ high - hurts @ low - needs)[:, None]
            if (spare < 0).any() or (low > high).any():
                continue
            # No count may stray further from its best end than any row can spare.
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
        """The rows, the limits on the total, and what follows from both together."""
        best = self.gives.max(axis=1, initial=0)
        useful = best > 0
        # Whoever gives less than the best post does uses up some of what `most` people can spare.
        lost = self.gives[useful] - best[useful, None]
        ones = np.ones_like(self.most)
        return (
            np.vstack((self.gives, lost, ones, -ones)),
            np.concatenate((self.needs, self.needs[useful] - best[useful] * most, [fewest, -most])),
        )

    def smallest(self) -> tuple[int, Ints | None] | None:
        """A proven least total, with a solution if one was found. None: there is no solution."""
        best = np.maximum(self.gives.max(axis=1, initial=0), 1)
        size, limit = int((-(-self.needs // best)).max(initial=0)), int(self.most.sum())
        try:
            if next(self.solutions(size, limit), None) is None:
                return None
            while (counts := next(self.solutions(size, size), None)) is None:
                size += 1
        except UndecidedError:
            return self._smallest_by_cp_sat(size)
        return size, counts

    def _smallest_by_cp_sat(self, at_least: int) -> tuple[int, Ints | None] | None:
        from ortools.sat.python import cp_model

        model = cp_model.CpModel()
        counts = [model.new_int_var(0, most, "") for most in self.most.tolist()]
        for row, need in zip(self.gives.tolist(), self.needs.tolist(), strict=True):
            model.add(cp_model.LinearExpr.weighted_sum(counts, row) >= need)
        model.minimize(sum(counts))
        solver = cp_model.CpSolver()
        solver.parameters.num_workers = 1
        solver.parameters.max_deterministic_time = CP_SAT_EFFORT
        solver.parameters.catch_sigint_signal = False
        status = solver.solve(model)
        if status == cp_model.INFEASIBLE:
            return None
        if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            return at_least, None
        proven = solver.response_proto.inner_objective_lower_bound
        return max(at_least, proven), np.array([solver.value(count) for count in counts])
