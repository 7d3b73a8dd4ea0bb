"""What a worker does. All that it needs comes in the call, and it never opens the history."""

from __future__ import annotations

import solver
from solver import Problem, Result, Settings
from store import product_version
from studies.cluster import task_cancelled


def solve_task(problem: Problem, settings: Settings, version: str) -> Result:
    if version != product_version():  # the run is stored under the coordinator's version
        raise RuntimeError(f"a worker has Estadillo {product_version()}, not {version}")
    result = solver.solve(problem, settings, cancelled=task_cancelled())
    if result.stopped:  # Dask may want a task again after all, and must not get half of one
        raise RuntimeError("the run was given up")
    return result
