"""Put every roster that the history calls legal before the independent judge."""

from __future__ import annotations

import sys
import tempfile
from pathlib import Path

import store
from benchmarks.cases import SHARED, json_from
from solver.export import roster_csv


def main() -> None:
    runs, disagreements = store.list_runs(status="legal"), 0
    for run in map(store.load_run, (summary.id for summary in runs)):
        assert run.result and run.result.roster and run.result.score
        with tempfile.TemporaryDirectory() as folder:
            for file in run.files.values():
                Path(folder, Path(file.name).name).write_bytes(file.content)
            roster = Path(folder, "roster.txt")
            roster.write_bytes(roster_csv(run.problem, run.result.roster))
            verdict = json_from(SHARED / "judge.py", roster, folder)
        if not verdict["legal"] or abs(verdict["score"] - run.result.score.total) > 1e-9:
            disagreements += 1
            print(run.id, verdict)
    print(f"{len(runs)} legal rosters; the judge disagrees on {disagreements}.")
    sys.exit(disagreements > 0 or not runs)


if __name__ == "__main__":
    main()
