"""Seconds to a legal roster or replan, against CP-SAT in turn on the same machine.

    python -m benchmarks.against_cpsat [--replans] [--patience S] [--seeds N] [--demos] [CASE…]

The CP-SAT models are in ../shared. Without them only Estadillo's own times are given.
"""

from __future__ import annotations

import sys
import tempfile
from pathlib import Path
from statistics import geometric_mean, median

from benchmarks.cases import (
    SEEDS,
    SHARED,
    Case,
    chosen,
    incidents,
    json_from,
    option,
    seconds_to_legal,
    shifts,
)

# Seconds, which is also what a failure counts as.
PATIENCE = option("--patience", 60)
# The exact model as it is, but stopped at its first roster, since only that time is compared.
FIRST_REPLAN = """
import json, pathlib, sys
sys.path.insert(0, sys.argv[1])
import exact_cpsat as exact
note = exact.FirstRoster.on_solution_callback
exact.FirstRoster.on_solution_callback = lambda self: (note(self), self.stop_search())
problem = exact.judge.load_problem([pathlib.Path(sys.argv[3])], True)
print(json.dumps(exact.solve(problem, float(sys.argv[2]))[0]))
"""


def cp_sat(case: Case) -> float:
    with tempfile.TemporaryDirectory() as name:
        folder = case.write(Path(name))
        if case.replan:
            answer = json_from("-c", FIRST_REPLAN, SHARED, PATIENCE, folder)
            return float(answer.get("seconds_to_legal") or PATIENCE)
        people = len(case.read().problem.controllers)
        return min(
            PATIENCE, float(json_from(SHARED / "baseline_cpsat.py", people, folder)["seconds"])
        )


def main() -> None:
    cases, ratios = shifts(), []
    if "--replans" in sys.argv:
        cases = [c for c in incidents() if c.replan and c.known.get("expected", "legal") == "legal"]
    print("| Case | CP-SAT (s) | Estadillo (s) |\n|---|--:|--:|")
    for case in chosen(cases):
        problem = case.read().problem
        ours = median(seconds_to_legal(problem, seed) for seed in SEEDS)
        theirs = cp_sat(case) if SHARED.is_dir() else None
        ratios += [theirs / ours] if theirs else []
        print(f"| {case.name} | {f'{theirs:.2f}' if theirs else '–'} | {ours:.3f} |", flush=True)
    if ratios:
        print(f"\nGeometric mean: {geometric_mean(ratios):.0f} times sooner.")


if __name__ == "__main__":
    main()
