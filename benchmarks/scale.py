"""Copies of one shift as a single problem: time to a legal roster, memory, and overrun."""

from __future__ import annotations

import math
import resource
import statistics
import time
from dataclasses import replace
from itertools import cycle, islice

from benchmarks.cases import SEEDS, chosen, seconds_to_legal, shifts
from solver import Problem, Settings, solve
from solver.bounds import staffing_bound
from solver.clock import DAY_MINUTES
from solver.problem import MAX_CONTROLLERS
from solver.settings.methods import REGISTRY
from solver.solving import compile_methods

SPARE = 1.1  # staff in the largest shift, over its bound


def multiplied(problem: Problem, times: int, *, one_core: bool) -> Problem:
    copies = range(times)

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


def largest(problem: Problem, *, one_core: bool) -> Problem:
    """Its opening over and over for 24 hours, in as many copies as 500 people can staff."""
    slots = problem.slots_in(DAY_MINUTES)
    first = replace(problem.controllers[0], rating="PTD", start=0, end=slots)
    day = replace(
        problem,
        open_sectors=tuple(islice(cycle(problem.open_sectors), slots)),
        sectors={n: replace(s, cores=frozenset([first.core])) for n, s in problem.sectors.items()},
        controllers=tuple(replace(first, name=f"C{i}") for i in range(100)),
    )
    each = math.ceil(SPARE * staffing_bound(day, Settings().rules).people)
    day = replace(day, controllers=day.controllers[:each])
    many = multiplied(day, MAX_CONTROLLERS // each, one_core=one_core)
    size = math.ceil(SPARE * staffing_bound(many, Settings().rules).people)
    return replace(many, controllers=many.controllers[:size]) if one_core else many


def time_to_legal(problem: Problem) -> str:
    times = [seconds_to_legal(problem, seed) for seed in SEEDS]
    memory = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss  # the most so far, in kB on Linux
    return (
        f"{len(problem.controllers)} controllers, legal in {statistics.median(times):.3f} s "
        f"({min(times):.3f} to {max(times):.3f}), {memory / 1e3:.0f} MB"
    )


def overrun(problem: Problem, method: str) -> float:
    """The most by which `solve` returned late, over several limits."""
    late = []
    for seed, limit in enumerate((0.5, 1.0, 3.0)):
        began = time.perf_counter()
        solve(problem, Settings(method=method, seed=seed, time_limit=limit))
        late.append(time.perf_counter() - began - limit)
    return max(late)


def main() -> None:
    searches = [name for name, entry in REGISTRY.items() if entry.searches]
    compile_methods(searches)
    problem = chosen(shifts())[0].read().problem
    problems = {
        "As it is": problem,
        "Ten copies, ten cores": multiplied(problem, 10, one_core=False),
        "Ten copies, one core": multiplied(problem, 10, one_core=True),
        "24 hours, many cores": largest(problem, one_core=False),
        "24 hours, one core": largest(problem, one_core=True),
    }
    for name, each in problems.items():
        print(f"{name}: {time_to_legal(each)}", flush=True)
    for name in ("As it is", "24 hours, one core"):
        late = (f"{method} {overrun(problems[name], method):.2f} s" for method in searches)
        print(f"Overrun. {name}:", ", ".join(late), flush=True)


if __name__ == "__main__":
    main()
