"""Put every roster that the history calls legal before the independent judge."""

from __future__ import annotations

import sys

import store
from benchmarks.cases import SHARED, passes


def main() -> None:
    if not SHARED.is_dir():
        sys.exit("There is no judge in ../shared.")
    runs = [store.load_run(summary.id) for summary in store.list_runs(status="legal")]
    refused = [run.id for run in runs if not (run.result and passes(run.bundle, run.result))]
    print(f"{len(runs)} legal rosters; the judge disagrees on {len(refused)}.", *refused)
    sys.exit(bool(refused) or not runs)


if __name__ == "__main__":
    main()
