"""A thin interface to CP-SAT, on one worker. OR-Tools is optional: ask `installed` first.

Its usual front end imports pandas, which costs a search about 80 MB and a second or two. The
models here need so little that they are written straight into the solver's own messages.
"""

from __future__ import annotations

import threading
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from solver.cancelling import Cancelled, never_cancelled

POLL_SECONDS = 0.02
UNBOUNDED = 2**40

Flag: TypeAlias = int  # a variable's number; `~flag` is its negation
TRUE: Flag = 0
FALSE: Flag = ~TRUE


def installed() -> bool:
    try:
        import ortools.sat.python.cp_model_helper  # noqa: F401
    except ImportError:
        return False
    return True


@dataclass
class Effort:
    """A budget in CP-SAT's deterministic seconds, so that every machine gives the same answer."""

    left: float
    cancelled: Cancelled = never_cancelled

    @property
    def spent(self) -> bool:
        return self.left <= 0 or self.cancelled()


@dataclass(frozen=True)
class Answer:
    """What CP-SAT found: a proof that there is no solution, a solution, or neither."""

    impossible: bool = False
    solution: Sequence[int] | None = None  # the best found, by variable
    least: int = 0  # no solution's objective is lower

    @property
    def undecided(self) -> bool:
        return not self.impossible and self.solution is None


class Model:
    """A CP-SAT model of whole numbers from zero up, under clauses and linear conditions."""

    def __init__(self) -> None:
        from ortools.sat.python.cp_model_helper import CpModelProto

        self._proto = CpModelProto()
        self._proto.variables.add().domain.extend([1, 1])  # TRUE
        self.size = 1

    def variable(self, most: int = 1) -> int:
        self._proto.variables.add().domain.extend([0, most])
        self.size += 1
        return self.size - 1

    def any_of(self, flags: Iterable[Flag]) -> None:
        if TRUE not in (clause := [flag for flag in flags if flag != FALSE]):
            self._proto.constraints.add().bool_or.literals.extend(clause)

    def between(
        self,
        low: int,
        variables: Sequence[int],
        high: int = UNBOUNDED,
        weights: Sequence[int] | None = None,
    ) -> None:
        """Bound a sum of variables, none of them negated. Each weighs 1, unless given `weights`."""
        linear = self._proto.constraints.add().linear
        linear.vars.extend(list(variables))
        linear.coeffs.extend(list(weights or [1] * len(variables)))
        linear.domain.extend([low, high])

    def sum_equals(self, total: int, parts: Sequence[int]) -> None:
        """Require that the variables `parts` add up to the variable `total`."""
        self.between(0, [total, *parts], 0, [-1] + [1] * len(parts))

    def minimise(self, variables: Sequence[int], weights: Sequence[int]) -> None:
        self._proto.clear_objective()
        if variables:
            self._proto.objective.vars.extend(list(variables))
            self._proto.objective.coeffs.extend(list(weights))

    def solve(self, effort: Effort, most: float = UNBOUNDED, **parameters: object) -> Answer:
        """Solve with CP-SAT's own `parameters`, and take no more than `most` from the `effort`."""
        from ortools.sat.python.cp_model_helper import CpSolverStatus, SatParameters, SolveWrapper

        if effort.spent:
            return Answer()
        solver, chosen, ended = SolveWrapper(), SatParameters(), threading.Event()
        chosen.num_workers, chosen.catch_sigint_signal = 1, False
        chosen.max_deterministic_time = min(effort.left, most)
        for name, value in parameters.items():
            setattr(chosen, name, value)
        solver.set_parameters(chosen)

        def watch() -> None:
            while not ended.wait(POLL_SECONDS):
                if effort.cancelled():
                    solver.stop_search()

        watcher = threading.Thread(target=watch)
        watcher.start()
        try:
            response = solver.solve(self._proto)  # type: ignore[no-untyped-call]
        finally:
            ended.set()
            watcher.join()
        effort.left -= response.deterministic_time
        assert response.status != CpSolverStatus.MODEL_INVALID, response.solution_info
        if response.status not in (CpSolverStatus.OPTIMAL, CpSolverStatus.FEASIBLE):
            return Answer(impossible=response.status == CpSolverStatus.INFEASIBLE)
        return Answer(False, list(response.solution), response.inner_objective_lower_bound)
