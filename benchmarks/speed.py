"""Moves a second on one processor, for each method that searches.

python -m benchmarks.speed [--plain-loops] [--demos] [METHOD…] [SHIFT]

With --plain-loops, each run is followed by the same run without the vector code.
"""

from __future__ import annotations

import os
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from statistics import median

from benchmarks.cases import SEEDS, chosen, shifts
from benchmarks.plain_loops import put_in_place
from solver import Problem, Settings, solve
from solver.settings.methods import REGISTRY
from solver.solving import compile_methods

MOVES = 1_000_000


def millions_a_second(problem: Problem, method: str, seed: int) -> float:
    compile_methods([method])
    began = time.process_time()
    result = solve(problem, Settings(method=method, iterations=MOVES, seed=seed, workers=1))
    return result.iterations / (time.process_time() - began) / 1e6


def use_plain_loops(cache: str) -> None:
    os.environ["ESTADILLO_CACHE"] = cache
    put_in_place()


def main(plain_loops: ProcessPoolExecutor) -> None:
    problem = chosen(shifts())[0].read().problem
    methods = [name for name, entry in REGISTRY.items() if entry.searches]
    for method in [name for name in methods if name in sys.argv] or methods:
        rates, gains = [], []
        for seed in SEEDS:
            rates.append(millions_a_second(problem, method, seed))
            if "--plain-loops" in sys.argv:
                plain = plain_loops.submit(millions_a_second, problem, method, seed).result()
                gains.append(rates[-1] / plain)
        print(f"{method}: {median(rates):.2f} million moves a second", flush=True)
        if gains:
            print(f"  {median(gains):.2f} times plain loops ({min(gains):.2f} to {max(gains):.2f})")


if __name__ == "__main__":
    with (
        tempfile.TemporaryDirectory() as cache,
        ProcessPoolExecutor(1, get_context("spawn"), use_plain_loops, (cache,)) as pool,
    ):
        main(pool)
