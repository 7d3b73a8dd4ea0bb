"""The default method on every shift, against the best scores known.

python -m benchmarks.quality SECONDS [--fewest] [--seeds N] [--demos] [SHIFT…]
"""

from __future__ import annotations

import sys
from statistics import fmean, median

from benchmarks.cases import SEEDS, chosen, passes, shifts
from solver import Settings, solve


def main() -> None:
    seconds, fewest, gaps = float(sys.argv[1]), "--fewest" in sys.argv, []
    print("| Shift | People | Proven | Legal after (s) | Score | Range | Below the best known |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    for case in chosen(shifts()):
        bundle = case.read()
        settings = (
            Settings(time_limit=seconds, seed=seed, staff="fewest" if fewest else "all")
            for seed in SEEDS
        )
        results = [solve(bundle.problem, each) for each in settings]
        assert all(passes(bundle, result) for result in results), case.name
        scores = [result.score.total for result in results if result.score]
        known = case.known.get("score_fewest" if fewest else "score_all")
        gaps += [float(known) - median(scores)] if known else []
        print(
            f"| {case.name} | {max(result.controllers for result in results)} "
            f"| {sum(result.proven_minimum for result in results)} of {len(results)} "
            f"| {median(result.seconds_to_legal or 0 for result in results):.2f} "
            f"| {median(scores):.4f} | {min(scores):.4f}–{max(scores):.4f} "
            f"| {f'{gaps[-1]:.4f}' if known else '–'} |",
            flush=True,
        )
    if gaps:
        print(f"\nBelow the best known: mean {fmean(gaps):.4f}, worst {max(gaps):.4f}.")


if __name__ == "__main__":
    main()
