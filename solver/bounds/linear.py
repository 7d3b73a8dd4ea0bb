"""The models of `cp_sat`, solved in fractions instead of whole numbers."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence

from solver.bounds.cp_sat import FALSE, TRUE, UNBOUNDED, Answer, Effort, Flag, Model

PIVOTS_PER_EFFORT = 100_000  # of the simplex method, in about one deterministic second of CP-SAT


class LinearModel(Model):
    """A model whose variables may be fractions. It is good only for proving that none will do."""

    def __init__(self) -> None:
        from ortools.linear_solver.pywraplp import Solver  # type: ignore[import-untyped]

        self._solver = Solver.CreateSolver("GLOP")
        self._variables = [self._solver.NumVar(1, 1, "")]  # TRUE
        self.size = 1

    def variable(self, most: int = 1) -> int:
        self._variables.append(self._solver.NumVar(0, most, ""))
        self.size += 1
        return self.size - 1

    def any_of(self, flags: Iterable[Flag]) -> None:
        """Require one of the flags. Longer clauses say little of fractions, and are left out."""
        if TRUE not in (clause := [flag for flag in flags if flag != FALSE]) and len(clause) <= 2:
            weights = [1 if flag >= 0 else -1 for flag in clause]
            variables = [flag if flag >= 0 else ~flag for flag in clause]
            self.between(1 - weights.count(-1), variables, weights=weights)

    def between(
        self,
        low: int,
        variables: Sequence[int],
        high: int = UNBOUNDED,
        weights: Sequence[int] | None = None,
    ) -> None:
        terms: Counter[int] = Counter()
        for variable, weight in zip(variables, weights or [1] * len(variables), strict=True):
            terms[variable] += weight
        row = self._solver.Constraint(low, self._solver.infinity() if high == UNBOUNDED else high)
        for variable, weight in terms.items():
            row.SetCoefficient(self._variables[variable], weight)

    def minimise(self, variables: Sequence[int], weights: Sequence[int]) -> None:
        """Do nothing, since only whether there is a solution is asked."""

    def solve(self, effort: Effort, most: float = UNBOUNDED, **parameters: object) -> Answer:
        """Try to prove that there is no solution. CP-SAT's `parameters` do not apply."""
        if effort.spent:
            return Answer()
        pivots = int(min(effort.left, most) * PIVOTS_PER_EFFORT)
        self._solver.SetSolverSpecificParametersAsString(f"max_number_of_iterations: {pivots}")
        impossible = self._solver.Solve() == self._solver.INFEASIBLE
        effort.left -= self._solver.iterations() / PIVOTS_PER_EFFORT
        return Answer(impossible)
