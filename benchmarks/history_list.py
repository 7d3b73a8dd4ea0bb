"""How long the history takes to open with many runs.

python -m benchmarks.history_list [RUNS]
"""

from __future__ import annotations

import datetime
import os
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from streamlit.testing.v1 import AppTest

import store
from data import demos
from solver import Settings, solve
from solver.bundle import read_bundle
from solver.settings import METHODS


def fill(count: int) -> None:
    """Add runs of the demo shifts to the history, 24 to a day, each with a result of its own."""
    bundles = [read_bundle(demo.files) for demo in demos()]
    results = [solve(bundle.problem, Settings(time_limit=1)) for bundle in bundles]
    with store.RunSaver() as saver:
        for number in range(count):
            shift = number % len(bundles)
            settings = Settings(method=METHODS[number % len(METHODS)], seed=number)
            run = store.new_run(bundles[shift], settings, name=f"Run {number}")
            created = run.created - datetime.timedelta(hours=number)
            run = replace(run, created=created, shift_date=created.date())
            saver.add(run.ended(replace(results[shift], seconds=1 + number / count)))


def median_seconds(action: Callable[[], object]) -> float:
    times = []
    for _ in range(5):
        start = time.perf_counter()
        action()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def open_page() -> None:
    """From the request to the last element sent, without the browser's drawing."""
    app = AppTest.from_file(Path(__file__).parents[1] / "app.py", default_timeout=60)
    app.switch_page("pages/history.py").run()
    if len(app.checkbox) < 2:
        raise SystemExit("The page listed no shifts.")


def main(count: int) -> None:
    with tempfile.TemporaryDirectory() as home:
        os.environ["ESTADILLO_HOME"] = home
        fill(count)
        unopened = [run.id for run in store.list_runs()]  # an opened run is remembered
        oldest = store.load_run(unopened.pop())
        actions: dict[str, Callable[[], object]] = {
            "Build the History page": open_page,
            "List every run": lambda: [(run.title, run.method) for run in store.list_runs()],
            "List by centre and method": lambda: store.list_runs(
                centre=oldest.centre, method="vns"
            ),
            "Search names and notes": lambda: store.list_runs(search="run 42"),
            "Search for a person": lambda: store.list_runs(search="C12"),
            "Open one run": lambda: store.load_run(unopened.pop()),
            "Save one run": lambda: store.save_runs([replace(oldest, id=store.new_id())]),
        }
        print(f"{count} runs, {(store.home() / 'history.duckdb').stat().st_size / 1e6:.1f} MB\n")
        print("| Action | Median of 5 (s) |\n|---|---|")
        for name, action in actions.items():
            print(f"| {name} | {median_seconds(action):.3f} |")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 5000)
