"""Incidents and personal limits: time to a legal roster or a proof, disruption, and remedies.

python -m benchmarks.replans legal|limits|infeasible|remedies [--seeds N] [--seconds N] [--demos]
    [CASE…]
"""

from __future__ import annotations

import sys
import time
from dataclasses import replace
from statistics import fmean, median

from benchmarks.cases import SEEDS, Case, chosen, command, incidents, judged, option, passes, shifts
from solver import Problem, Settings, solve
from solver.bounds import shortage
from solver.changes import disruption
from solver.remedies import find_remedies
from solver.request import on_serving_step
from solver.solving import compile_methods

REPAIR = Settings(goal="repair", time_limit=option("--seconds", 10))


def expecting(*results: str, replan: bool = True) -> list[Case]:
    cases = [case for case in incidents() if case.replan == replan]
    return [case for case in cases if case.known.get("expected", "legal") in results]


def spread(values: list[float], form: str) -> str:
    return f"{median(values):{form}} ({min(values):{form}}–{max(values):{form}})"


def legal() -> None:
    ratios, times = [], []
    print("| Incident | Legal after (s) | Disruption | Least known before |\n|---|--:|--:|--:|")
    for case in chosen(expecting("legal", "open")):
        bundle = case.read()
        results = [solve(bundle.problem, replace(REPAIR, seed=seed)) for seed in SEEDS]
        assert all(passes(bundle, result) for result in results), case.name
        totals = [
            float(disruption(bundle.problem, r.roster, REPAIR).total) for r in results if r.roster
        ]
        waits, known = [r.seconds_to_legal or 0 for r in results], case.known.get("disruption")
        times.append(median(waits))
        ratios += [median(totals) / int(known)] if known else []
        print(
            f"| {case.name} | {spread(waits, '.3f')} | {spread(totals, '.0f')} | {known or '–'} |",
            flush=True,
        )
    print(f"\nThe median case is legal after {median(times):.3f} s.")
    if ratios:
        print(f"Of the least known: mean {fmean(ratios):.3f}, worst {max(ratios):.3f}.")


def limits() -> None:
    print("| Shift | Legal after (s) | Score | A known roster's |\n|---|--:|--:|--:|")
    for case in chosen(expecting("legal", replan=False)):
        bundle = case.read()
        results = [solve(bundle.problem, Settings(seed=seed)) for seed in SEEDS]
        assert all(passes(bundle, result) for result in results), case.name
        waits = spread([result.seconds_to_legal or 0 for result in results], ".3f")
        scores = spread([result.score.total for result in results if result.score], ".4f")
        known = case.known.get("score", "–")
        print(f"| {case.name} | {waits} | {scores} | {known} |", flush=True)


def infeasible() -> None:
    """Run whole commands, so that each proof starts with nothing loaded or remembered."""
    print("| Incident | Status | Search (s) | Most memory (MB) |\n|---|---|--:|--:|")
    for case in chosen(expecting("infeasible")):
        answers = [command("replan", case, "--seed", seed) for seed in SEEDS]
        statuses = ", ".join(sorted({answer["status"] for answer in answers}))
        seconds, memory = (
            spread([a["seconds"] for a in answers], ".2f"),
            max(a["MB"] for a in answers),
        )
        print(f"| {case.name} | {statuses} | {seconds} | {memory:.0f} |", flush=True)


def is_short(problem: Problem) -> bool:
    """Whether a shift has too few people on every step."""
    served, _ = on_serving_step(problem, Settings())
    return shortage(served, Settings().rules) is not None


def remedies() -> None:
    short = [case for case in shifts("infeasible") if is_short(case.read().problem)]
    for case in chosen(expecting("infeasible") + short):
        for seed in SEEDS:
            began, settings = (
                time.perf_counter(),
                replace(REPAIR if case.replan else Settings(), seed=seed),
            )
            found = [(r, time.perf_counter() - began) for r in find_remedies(case.read(), settings)]
            print(f"{case.name}, seed {seed}: all in {time.perf_counter() - began:.1f} s")
            for remedy, seconds in found:
                assert remedy.result.roster
                if remedy.kind != "least_breach":
                    assert passes(remedy.bundle, remedy.result), case.name
                elif verdict := judged(remedy.bundle, remedy.result.roster):
                    assert not any(line.startswith("LC13") for line in verdict["violations"])
                print(
                    f"  {seconds:4.1f} s {remedy.kind}: {remedy.message}",
                    flush=True,
                )


if __name__ == "__main__":
    compile_methods([])
    {f.__name__: f for f in (legal, limits, infeasible, remedies)}[sys.argv[1]]()
