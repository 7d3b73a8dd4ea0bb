"""Ten renamed copies of one shift as a single problem: time to a legal roster, and memory."""

from __future__ import annotations

import statistics
import sys
from dataclasses import replace
from pathlib import Path

import psutil

from solver import Problem, Progress, Settings, solve
from solver.bundle import gather, read_bundle

COPIES = 10
SEEDS = range(1, 6)


def multiplied(problem: Problem, *, one_core: bool) -> Problem:
    copies = range(COPIES)

    def renamed(names: frozenset[str], copy: int) -> frozenset[str]:
        return frozenset(f"{name}-{copy}" for name in names)

    sectors = [
        replace(
            sector,
            name=f"{sector.name}-{copy}",
            cores=sector.cores if one_core else renamed(sector.cores, copy),
            volumes=renamed(sector.volumes, copy),
            elementary=renamed(sector.elementary, copy),
            night_group=sector.night_group and f"{sector.night_group}-{copy}",
        )
        for copy in copies
        for sector in problem.sectors.values()
    ]
    return replace(
        problem,
        sectors={sector.name: sector for sector in sectors},
        open_sectors=tuple(
            frozenset().union(*(renamed(names, copy) for copy in copies))
            for names in problem.open_sectors
        ),
        affine=frozenset((f"{a}-{k}", f"{b}-{k}") for a, b in problem.affine for k in copies),
        controllers=tuple(
            replace(p, name=f"{p.name}-{copy}", core=p.core if one_core else f"{p.core}-{copy}")
            for copy in copies
            for p in problem.controllers
        ),
    )


def measure(problem: Problem) -> str:
    memory, times = [], []
    for seed in SEEDS:
        reports: list[Progress] = []

        def legal(reports: list[Progress] = reports) -> bool:
            memory.append(psutil.Process().memory_info().rss)
            return any(report.point.best_score for report in reports)

        result = solve(problem, Settings(seed=seed, time_limit=30), reports.append, cancelled=legal)
        times.append(result.seconds_to_legal or float("inf"))
    return (
        f"{len(problem.controllers)} controllers, legal in {statistics.median(times):.3f} s "
        f"({min(times):.3f} to {max(times):.3f}), {max(memory) / 1e6:.0f} MB"
    )


def main() -> None:
    problem = read_bundle(gather(map(Path, sys.argv[1:]))).problem
    print("As it is:", measure(problem))
    print("Ten cores:", measure(multiplied(problem, one_core=False)))
    print("One core:", measure(multiplied(problem, one_core=True)))


if __name__ == "__main__":
    main()
