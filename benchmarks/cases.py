"""The shifts that benchmarks run on: the real ones in ../shared, or else the demos."""

from __future__ import annotations

import csv
import json
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import psutil

import data
from solver import Problem, Progress, Result, Roster, Settings, solve
from solver.bundle import Bundle, InputFile, gather, plain_files, read_bundle
from solver.bundle.parsers.roles import role_by_name, standard_name
from solver.export import roster_csv
from solver.request import on_serving_step

SHARED = Path(__file__).resolve().parents[2] / "shared"
# `--demos` asks for the demos even where the real shifts are at hand.
REAL = SHARED.is_dir() and "--demos" not in sys.argv


def option(flag: str, default: int) -> int:
    return int(sys.argv[sys.argv.index(flag) + 1]) if flag in sys.argv else default


SEEDS = range(1, 1 + option("--seeds", 5))


@dataclass(frozen=True)
class Case:
    name: str
    files: list[InputFile]
    known: dict[str, str]  # what is known beforehand of its result
    replan: bool = False

    def read(self) -> Bundle:
        """Read it. A demo is put on the step that serves it, as the dashboard would."""
        bundle = read_bundle(self.files, replan=self.replan)
        if REAL:
            return bundle
        return replace(bundle, problem=on_serving_step(bundle.problem, Settings())[0])

    def write(self, folder: Path) -> Path:
        return _written(self.files, folder)


def shifts(expected: str = "legal") -> list[Case]:
    """List the shifts of one kind. The demos can all be staffed."""
    if not REAL:
        return _demos(replan=False) if expected == "legal" else []
    cases = SHARED / "cases"
    return [
        Case(
            row["case"],
            gather([cases / "shifts" / row["case"], cases / "units" / row["unit"]]),
            row,
        )
        for row in _rows(cases / "reference.csv")
        if row["expected"] == expected
    ]


def incidents() -> list[Case]:
    """Replans, and shifts with personal limits."""
    if not REAL:
        return _demos(replan=True) + _demo_troubles()
    return [
        Case(row["case"], gather(SHARED / path for path in row["paths"].split()), row, replan)
        for row in _rows(SHARED / "incidents" / "incidents.csv")
        for replan in [row["command"] == "replan"]
    ]


def chosen(cases: list[Case]) -> list[Case]:
    """Pick the shifts named on the command line, or else all."""
    return [case for case in cases if case.name in sys.argv] or cases


def judged(bundle: Bundle, roster: Roster, seat_order: str = "any") -> Any:
    """What the independent judge says of a roster; None without it."""
    if not SHARED.is_dir():
        return None
    with tempfile.TemporaryDirectory() as name:
        folder = _written(plain_files(bundle), Path(name))
        (folder / "roster.txt").write_bytes(roster_csv(bundle.problem, roster))
        flags = ["--replan", "--amended"] if bundle.problem.plan else []
        flags += [] if seat_order == "any" else [f"--{seat_order.replace('_', '-')}"]
        return json_from(SHARED / "judge.py", *flags, folder / "roster.txt", folder)


def passes(bundle: Bundle, result: Result, seat_order: str = "any") -> bool:
    """Whether a result is legal, and the judge, if any, agrees on that and on the score."""
    if not (result.status == "legal" and result.roster and result.score):
        return False
    verdict = judged(bundle, result.roster, seat_order)
    return not verdict or (verdict["legal"] and abs(verdict["score"] - result.score.total) < 1e-9)


def seconds_to_legal(problem: Problem, seed: int) -> float:
    """The seconds until a roster is legal, or infinity if 15 s are not enough."""
    settings = Settings(seed=seed, time_limit=15, goal="repair" if problem.plan else "best")
    return until_legal(problem, settings).seconds_to_legal or float("inf")


def until_legal(problem: Problem, settings: Settings) -> Result:
    """Solve, and stop at the first legal roster."""
    reports: list[Progress] = []
    return solve(
        problem,
        settings,
        reports.append,
        cancelled=lambda: any(r.point.best_score for r in reports),
    )


def command(name: str, case: Case, *options: object) -> dict[str, Any]:
    """The answer of `estadillo`, with its whole time and its most memory."""
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile() as output:
        arguments = map(str, (name, case.write(Path(folder, "in")), *options, "--json"))
        began, memory = time.perf_counter(), 0
        process = psutil.Popen(
            [sys.executable, "-m", "cli", *arguments], stdout=output, stderr=subprocess.DEVNULL
        )
        while process.poll() is None:
            with suppress(psutil.Error):
                memory = max(memory, process.memory_info().rss)
            time.sleep(0.02)
        wall = time.perf_counter() - began
        output.seek(0)
        answer: dict[str, Any] = json.load(output)
    return answer | {"wall": wall, "overhead": wall - answer["seconds"], "MB": memory / 1e6}


def json_from(*arguments: object) -> Any:
    """Run a Python script, whatever its exit code, and read what it prints."""
    command = [sys.executable, *map(str, arguments)]
    return json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=False).stdout)


def _demos(*, replan: bool) -> list[Case]:
    return [Case(d.key, d.files, {}, replan) for d in data.demos() if d.replan == replan]


def _demo_troubles() -> list[Case]:
    """Make shifts that are impossible or have personal limits, since no demo is such."""
    files = {demo.key: demo.files for demo in data.demos()}
    absences = "BAJA|ALTA;CONTROLADOR;MOMENTO\nBAJA;C6;10:10\nBAJA;C7;10:10\n"
    limits = "CONTROLADOR;TIPO;INICIO;FIN\nC4;OTRA;08:00;08:45\nC7;DESCANSO;12:00;13:15\n"
    two_sick = [
        InputFile(file.name, absences.encode()) if role_by_name(file) == "staff_changes" else file
        for file in files["incident"]
    ]
    limited = [*files["morning"], InputFile(standard_name("limits", ""), limits.encode())]
    return [
        Case("two-sick", two_sick, {"expected": "infeasible"}, replan=True),
        Case("limits", limited, {}),
    ]


def _rows(path: Path) -> list[dict[str, str]]:
    return list(csv.DictReader(path.read_text().splitlines()))


def _written(files: list[InputFile], folder: Path) -> Path:
    folder.mkdir(exist_ok=True)
    for file in files:
        (folder / Path(file.name).name).write_bytes(file.content)
    return folder
