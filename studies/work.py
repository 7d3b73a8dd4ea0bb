"""What a worker does. All that it needs comes in the call, and it never opens the history."""

from __future__ import annotations

import solver
from solver import Problem, Result, Settings
from store.run import product_version


def solve_task(problem: Problem, settings: Settings, version: str) -> Result:
    if version != product_version():  # the run is stored under the coordinator's version
        raise RuntimeError(f"a worker has Estadillo {product_version()}, not {version}")
    return solver.solve(problem, settings)


def compile_kernels(problem: Problem) -> None:
    """Any search fills the cache on disk, from which the other workers then load."""
    solver.solve(problem, Settings(iterations=1, time_limit=0.01, workers=1))
