"""What a worker does. All that it needs comes in the call, and it never opens the history."""

from __future__ import annotations

from collections.abc import Iterable

import solver
from solver import Problem, Result, Settings
from solver.solving import compile_methods
from store.runs.run import product_version
from studies.cluster import abandonment


def solve_task(problem: Problem, settings: Settings, version: str) -> Result:
    if version != product_version():  # the run is stored under the coordinator's version
        raise RuntimeError(f"a worker has Estadillo {product_version()}, not {version}")
    result = solver.solve(problem, settings, cancelled=abandonment())
    if result.stopped:  # Dask may want a task again after all, and must not get half of one
        raise RuntimeError("the run was given up")
    return result


def compile_kernels(methods: Iterable[str]) -> None:
    """The first worker fills the cache on disk, from which the others then load."""
    compile_methods(methods)
