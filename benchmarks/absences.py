"""Sudden absences: how many a plan survives, with the reserve and without, and how soon.

python -m benchmarks.absences [survival] [foresight] [score] [tight] [fewest]
    [--absences N] [--seed N] [--seeds N] [--demos] [CASE…]

With no part named, all are run. `--seed` draws other plans and absences, and `--seeds` is how
often the other parts are repeated.
"""

from __future__ import annotations

import random
import sys
from collections import Counter
from collections.abc import Iterable
from functools import cache
from statistics import fmean, median

from benchmarks.cases import SEEDS, Case, incidents, option, passes, shifts
from solver import Problem, Progress, Result, Settings, solve
from solver.bounds import staffing_bound
from solver.bounds.cp_sat import installed
from solver.bundle import Bundle
from solver.bundle.rewrite.events import Leaves
from solver.bundle.rewrite.replan_files import replan_bundle
from solver.reserve import reserve_gaps
from solver.solving import compile_methods

WITH_ONE_TO_SPARE = ("thesis-1", "thesis-3", "thesis-5", "madrid-morning", "madrid-nine-sectors")
TIGHT_REPLANS = ("real-sick", "real-sick-and-relieved")
ABSENCES, SEED = option("--absences", 60), option("--seed", 1)
REPLAN_SECONDS = 1.0


def picked(cases: list[Case], usual: Iterable[str]) -> list[Case]:
    """The cases named on the command line, or else the usual ones, or else all."""
    named = [case for case in cases if case.name in sys.argv]
    return named or [case for case in cases if case.name in usual] or cases


@cache
def shift(name: str) -> Bundle:
    return next(case for case in shifts() if case.name == name).read()


@cache
def plan(name: str, reserve: bool, seed: int) -> Result:
    result = solve(shift(name).problem, Settings(reserve=reserve, seed=seed))
    assert passes(shift(name), result), name
    return result


def absences(name: str) -> list[Leaves]:
    """Draw times, and someone on duty at each who leaves for good, the same for any plan."""
    problem, draw = shift(name).problem, random.Random(f"{name} {SEED}")
    slots = [draw.randrange(1, problem.slots) for _ in range(ABSENCES)]
    return [
        Leaves(draw.choice([p.name for p in problem.controllers if p.start < slot < p.end]), slot)
        for slot in slots
    ]


def until_legal(problem: Problem, settings: Settings, most_people: int) -> Result:
    """Search until a roster of no more than so many people is legal."""
    reports: list[Progress] = []

    def found() -> bool:
        return any(r.point.best_score and r.point.controllers <= most_people for r in reports)

    return solve(problem, settings, reports.append, cancelled=found)


def settled(bundle: Bundle, seed: int, reserve: bool = False) -> Result:
    """Replan until the first legal roster or proof. The judge must pass a legal one."""
    settings = Settings(goal="repair", time_limit=REPLAN_SECONDS, seed=seed, reserve=reserve)
    result = until_legal(bundle.problem, settings, len(bundle.problem.controllers))
    assert result.status != "legal" or passes(bundle, result)
    return result


def outcomes(name: str, reserve: bool, *, foreseen: bool = False) -> Counter[str]:
    """Count how the absences end. One that is foreseen is told before the shift begins."""
    roster, found = plan(name, reserve, SEED).roster, Counter[str]()
    assert roster
    for absence in absences(name):
        replan = replan_bundle(shift(name), roster, 0 if foreseen else absence.at, [absence])
        found[settled(replan, SEED, reserve).status] += 1
    return found


def show_outcomes(title: str, reserve: bool, *, foreseen: bool = False) -> None:
    print(f"\n| {title} | Legal in 1 s | Proven impossible | Neither |\n|---|--:|--:|--:|")
    total, statuses = Counter[str](), ("legal", "infeasible", "not_found")
    for case in picked(shifts(), WITH_ONE_TO_SPARE):
        total += (found := outcomes(case.name, reserve, foreseen=foreseen))
        print(f"| {case.name} |", *(f"{found[status]} |" for status in statuses), flush=True)
    print("| All |", *(f"{total[s]} ({total[s] / total.total():.1%}) |" for s in statuses))


def survival() -> None:
    show_outcomes("Reserve on", reserve=True)
    show_outcomes("Reserve off", reserve=False)


def foresight() -> None:
    show_outcomes("With foresight", reserve=False, foreseen=True)


def score() -> None:
    print("\n| Shift | Score at 10 s | Given up | Nobody on call (min) | With the reserve |")
    print("|---|--:|--:|--:|--:|")
    for case in picked(shifts(), WITH_ONE_TO_SPARE):
        problem, scores, gaps = shift(case.name).problem, [], []
        for reserve in (False, True):
            results = [plan(case.name, reserve, SEED + seed - 1) for seed in SEEDS]
            scores.append(fmean(result.score.total for result in results if result.score))
            found = (reserve_gaps(problem, r.roster, Settings().rules) for r in results if r.roster)
            slots = sum(gap.end - gap.start for each in found for gap in each)
            gaps.append(problem.minutes(slots) / len(results))
        given_up = f"{scores[0]:.4f} | {scores[0] - scores[1]:.4f}"
        print(f"| {case.name} | {given_up} | {gaps[0]:.0f} | {gaps[1]:.0f} |", flush=True)


def tight() -> None:
    print("\n| Incident | Status | Settled in 1 s | Legal after (s) |\n|---|---|--:|--:|")
    for case in picked([case for case in incidents() if case.replan], TIGHT_REPLANS):
        results = [settled(case.read(), seed) for seed in SEEDS]
        statuses = [result.status for result in results if result.status != "not_found"]
        waits = [result.seconds_to_legal for result in results if result.seconds_to_legal]
        wait = f"{median(waits):.2f} ({max(waits):.2f} at worst)" if waits else "–"
        count = f"{len(statuses)} of {len(results)}"
        print(
            f"| {case.name} | {', '.join(sorted(set(statuses)))} | {count} | {wait} |", flush=True
        )


def fewest() -> None:
    print("\n| Shift | Least crew | Reached after (s) | At worst |\n|---|--:|--:|--:|")
    for case in picked(shifts(), ()):
        waits, problem = [], shift(case.name).problem
        for seed in SEEDS:
            settings = Settings(staff="fewest", seed=seed)
            result = until_legal(problem, settings, staffing_bound(problem, settings.rules).people)
            assert passes(shift(case.name), result), case.name
            least = (
                p for p in result.trace if p.best_score and p.controllers == result.lower_bound
            )
            waits.append(min((point.seconds for point in least), default=float("inf")))
        print(
            f"| {case.name} | {result.lower_bound} | {median(waits):.2f} | {max(waits):.2f} |",
            flush=True,
        )


if __name__ == "__main__":
    compile_methods([])
    installed()  # as the dashboard's waiting worker has done
    parts = (survival, foresight, score, tight, fewest)
    for part in [part for part in parts if part.__name__ in sys.argv] or parts:
        part()
