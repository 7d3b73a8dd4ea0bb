"""The whole `estadillo solve` command: compilation, overhead, memory, refusals and repairs."""

from __future__ import annotations

import json
import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from statistics import median
from typing import Any

import psutil

from benchmarks.cases import case_paths

SEEDS = range(1, 6)


def solve(case: str, *options: object) -> dict[str, Any]:
    """The command's answer, with its whole time and its most memory."""
    arguments = map(str, (*case_paths(case), *options, "--json"))
    with tempfile.TemporaryFile() as output:
        began, memory = time.perf_counter(), 0
        command = [sys.executable, "-m", "cli", "solve", *arguments]
        process = psutil.Popen(command, stdout=output, stderr=subprocess.DEVNULL)
        while process.poll() is None:
            with suppress(psutil.Error):
                memory = max(memory, process.memory_info().rss)
            time.sleep(0.02)
        wall = time.perf_counter() - began
        output.seek(0)
        answer: dict[str, Any] = json.load(output)
    return answer | {"wall": wall, "overhead": wall - answer["seconds"], "MB": memory / 1e6}


def report(title: str, answers: list[dict[str, Any]], *fields: str) -> None:
    figures = []
    for field in fields:
        values = [answer[field] for answer in answers]
        figures.append(f"{field} {median(values):.4g} ({min(values):.4g} to {max(values):.4g})")
    print(title, *{answer["status"] for answer in answers}, *figures, sep=" | ", flush=True)


def main() -> None:
    with tempfile.TemporaryDirectory() as cache:
        os.environ["ESTADILLO_CACHE"] = cache
        report("First solve", [solve("thesis-1", "--time-limit", 1)], "overhead", "MB")
        for method in ("hybrid", "vns"):
            options = "--method", method, "--time-limit", 2
            answers = [solve("thesis-1", *options, "--seed", seed) for seed in SEEDS]
            report(f"Later solves, {method}", answers, "overhead", "MB")
        for case in ("short-staffed", "short-staffed-mixed-shifts"):
            report(case, [solve(case, "--seed", seed) for seed in SEEDS], "wall")
        for case, goal in (
            ("planned-barcelona", "repair"),
            ("planned-madrid-tma", "repair"),
            ("planned-palma", "best"),
        ):
            start = "--start-from", next(case_paths(case)[0].glob("Distribucion*")), "--goal", goal
            answers = [solve(case, *start, "--time-limit", 5, "--seed", seed) for seed in SEEDS]
            report(f"{case}, {goal}", answers, "changed_cells", "score")


if __name__ == "__main__":
    main()
