"""The centres' own sheets, finer steps and seat orders. The judge must pass every roster.

python -m benchmarks.room [PART…] [--seeds N] [--seconds N] [SHIFT…]

The parts are sheets, team, short, seats, sevilla and memory.
"""

from __future__ import annotations

import math
import sys
import time
from collections.abc import Callable
from dataclasses import replace
from statistics import fmean, median
from typing import get_args

from benchmarks.cases import (
    REAL,
    SEEDS,
    SHARED,
    Case,
    chosen,
    command,
    json_from,
    option,
    passes,
    shifts,
    until_legal,
)
from solver import Result, Settings, assess, formats, solve
from solver.bundle import Bundle, InputFile, gather
from solver.bundle.parsers.roster_reader import read_roster_refining
from solver.request import on_serving_step
from solver.settings import RuleSettings
from solver.settings.rules import SeatOrder
from solver.solving import compile_methods

ROOM = SHARED / "room"
SHEETS = {
    "sevilla": [ROOM / "sevilla"],
    "barcelona": [ROOM / "barcelona", SHARED / "cases" / "units" / "barcelona-2019"],
}
SECONDS = option("--seconds", 10)  # of a run whose score counts
ORDERS: tuple[SeatOrder, ...] = get_args(SeatOrder)
TEAM_MINUTES = range(6 * 60, 8 * 60 + 1, 5)


def sheet_case(name: str) -> Case:
    return Case(name, gather(SHEETS[name]), {})


def team_case(minutes: int) -> Case:
    """Barcelona's eight people on three sectors, on a shift of another length."""
    case = sheet_case("barcelona")
    problem = case.read().problem
    end = problem.clock(problem.slots).encode()
    other_end = formats.clock(problem.start_minute + minutes).encode()
    files = [InputFile(file.name, file.content.replace(end, other_end)) for file in case.files]
    return replace(case, files=files)


def asking(seed: int, order: SeatOrder = "any", method: str = "hybrid") -> Settings:
    rules = RuleSettings(seat_order=order)
    return Settings(method=method, seed=seed, time_limit=SECONDS, rules=rules)


def run(bundle: Bundle, settings: Settings, *, stop_if_legal: bool = False) -> tuple[float, Result]:
    """Choose the step and solve. Returns the seconds until everyone listed has a legal roster too.

    The seconds are infinite if there is no such roster.
    """
    began = time.perf_counter()
    problem, _ = on_serving_step(bundle.problem, settings)
    choosing = time.perf_counter() - began
    result = (until_legal if stop_if_legal else solve)(problem, settings)
    if result.seconds_to_legal is None or result.released:
        return math.inf, result
    assert passes(replace(bundle, problem=problem), result, settings.rules.seat_order)
    return choosing + result.seconds_to_legal, result


def times_in_words(times: list[float]) -> str:
    legal = f"{sum(map(math.isfinite, times))} of {len(times)} legal"
    return f"{legal}, after {median(times):.2f} s (slowest {max(times):.2f})"


def scores_in_words(scores: list[float]) -> str:
    return f"score {fmean(scores):.4f} ({min(scores):.4f}–{max(scores):.4f})"


def scored_runs(case: Case, order: SeatOrder) -> tuple[list[float], list[float]]:
    """Print a shift's line, and return the time to a legal roster and the score of each seed."""
    bundle = case.read()
    runs = [run(bundle, asking(seed, order)) for seed in SEEDS]
    times = [seconds for seconds, _ in runs]
    scores = [r.score.total if r.score and r.status == "legal" else 0.0 for _, r in runs]
    print(case.name, order, times_in_words(times), scores_in_words(scores), sep=" | ", flush=True)
    return times, scores


def sheets() -> None:
    """Each sheet, as printed and exact, against the judge's score of the exact one."""
    for name, paths in SHEETS.items():
        exact = ROOM / "rosters" / f"{name}-exact.csv"
        theirs = json_from(SHARED / "judge.py", exact, *paths)["score"]
        for path in (exact, exact.with_stem(f"{name}-as-printed")):
            file = InputFile(path.name, path.read_bytes())
            result = assess(*read_roster_refining(file, sheet_case(name).read().problem))
            assert result.score
            print(f"{path.stem} | {result.status} | {result.score.total:.6f} | judge {theirs:.6f}")


def team() -> None:
    """Eight people on three sectors, on every shift of 6 to 8 hours."""
    bundles = [team_case(minutes).read() for minutes in TEAM_MINUTES]
    assert [bundle.problem.length_minutes for bundle in bundles] == list(TEAM_MINUTES)
    for order in ORDERS:
        for method, seeds in (("hybrid", SEEDS), ("template", SEEDS[:1])):
            times = [
                run(bundle, asking(seed, order, method), stop_if_legal=True)[0]
                for bundle in bundles
                for seed in seeds
            ]
            print("Team of eight", order, method, times_in_words(times), sep=" | ", flush=True)


def short() -> None:
    """The shifts that are short of staff with reliefs on the 5-minute grid."""
    for case in shifts("infeasible"):
        bundle = case.read()
        runs = [run(bundle, asking(seed), stop_if_legal=True) for seed in SEEDS]
        statuses = ", ".join(sorted({result.status for _, result in runs}))
        times = times_in_words([seconds for seconds, _ in runs])
        print(case.name, f"{len(bundle.problem.controllers)} listed", statuses, times, sep=" | ")


def seats() -> None:
    """Either seat order on the real shifts, with everyone listed."""
    for order in ORDERS[1:]:
        lines = [scored_runs(case, order) for case in chosen(shifts())]
        times = [seconds for own, _ in lines for seconds in own]
        scores = [score for _, own in lines for score in own]
        print("All shifts", order, times_in_words(times), scores_in_words(scores), sep=" | ")


def sevilla() -> None:
    """Sevilla's shift in its own seat order."""
    scored_runs(sheet_case("sevilla"), "planner_first")


def memory() -> None:
    """The whole command on the finest step, for the shift with most people."""
    case = max(shifts(), key=lambda each: len(each.read().problem.controllers))
    options = "--set", "step_minutes=1.25", "--set", "rules.seat_order=planner_first"
    answer = command("solve", case, "--time-limit", SECONDS, *options)
    print(case.name, answer["status"], f"{answer['MB']:.0f} MB", sep=" | ")


def main() -> None:
    if not REAL:
        sys.exit("The real shifts and the judge are not in ../shared.")
    compile_methods([])
    parts: list[Callable[[], None]] = [sheets, team, short, seats, sevilla, memory]
    for part in [part for part in parts if part.__name__ in sys.argv] or parts:
        part()


if __name__ == "__main__":
    main()
