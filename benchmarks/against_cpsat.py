"""Seconds to a legal roster, against the CP-SAT baseline in turn on the same machine."""

from __future__ import annotations

from statistics import geometric_mean, median

from benchmarks.cases import SHARED, case_paths, json_from
from solver import Settings, solve
from solver.bundle import gather, read_bundle

CASES = ("thesis-1", "thesis-2", "thesis-3", "thesis-5")
SEEDS = range(1, 6)
BASELINE_RUNS = 3


def main() -> None:
    ratios = []
    print("| Case | CP-SAT (s) | Hybrid (s) | Times sooner |\n|---|--:|--:|--:|")
    for case in CASES:
        paths = case_paths(case)
        problem = read_bundle(gather(paths)).problem
        baseline = SHARED / "baseline_cpsat.py", len(problem.controllers), *paths
        theirs = median(json_from(*baseline)["seconds"] for _ in range(BASELINE_RUNS))
        results = [solve(problem, Settings(seed=seed, time_limit=0.5)) for seed in SEEDS]
        ours = median(result.seconds_to_legal or float("inf") for result in results)
        ratios.append(theirs / ours)
        print(f"| {case} | {theirs:.2f} | {ours:.3f} | {ratios[-1]:.0f} |")
    print(f"\nGeometric mean: {geometric_mean(ratios):.0f} times sooner.")


if __name__ == "__main__":
    main()
