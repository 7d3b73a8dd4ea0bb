"""Moves a second on one processor, for each method that searches.

python -m benchmarks.speed [--plain-loops] [--demos] [METHOD…] [SHIFT]
"""

from __future__ import annotations

import os
import sys
import tempfile
import time
from statistics import median

from benchmarks.cases import SEEDS, chosen, shifts
from benchmarks.plain_loops import put_in_place
from solver import Settings, solve
from solver.settings.methods import REGISTRY
from solver.solving import compile_methods

MOVES = 1_000_000


def main() -> None:
    problem = chosen(shifts())[0].read().problem
    methods = [name for name, entry in REGISTRY.items() if entry.searches]
    for method in [name for name in methods if name in sys.argv] or methods:
        compile_methods([method])
        rates = []
        for seed in SEEDS:
            began = time.process_time()
            result = solve(problem, Settings(method=method, iterations=MOVES, seed=seed, workers=1))
            rates.append(result.iterations / (time.process_time() - began))
        print(f"{method}: {median(rates) / 1e6:.2f} million moves a second")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as cache:
        if "--plain-loops" in sys.argv:
            os.environ["ESTADILLO_CACHE"] = cache
            put_in_place()
        main()
