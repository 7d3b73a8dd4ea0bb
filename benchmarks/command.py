"""The whole `estadillo solve` command: compilation, overhead, memory, refusals and repairs."""

from __future__ import annotations

import os
import tempfile
from pathlib import Path
from statistics import median
from typing import Any

from benchmarks.cases import SEEDS, command, shifts


def report(title: str, answers: list[dict[str, Any]], *fields: str) -> None:
    figures = []
    for field in fields:
        values = [answer[field] for answer in answers]
        figures.append(f"{field} {median(values):.4g} ({min(values):.4g} to {max(values):.4g})")
    print(title, *{answer["status"] for answer in answers}, *figures, sep=" | ", flush=True)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        os.environ["ESTADILLO_CACHE"], first = folder, shifts()[0]
        report("First solve", [command("solve", first, "--time-limit", 1)], "overhead", "MB")
        answers = [command("solve", first, "--time-limit", 1, "--seed", seed) for seed in SEEDS]
        report("Later solves", answers, "overhead", "MB")
        for case in shifts("infeasible"):
            report(case.name, [command("solve", case, "--seed", seed) for seed in SEEDS], "wall")
        for case in shifts():
            if plan := case.read().files.get("roster"):
                (path := Path(folder, "plan.csv")).write_bytes(plan.content)
                options = "--start-from", path, "--goal", "repair", "--time-limit", 2
                answers = [command("solve", case, *options, "--seed", seed) for seed in SEEDS]
                report(f"{case.name}, repaired", answers, "changed_cells")


if __name__ == "__main__":
    main()
