"""How a study scales: the same short runs on one processor and on two, with memory over time.

python -m benchmarks.study_scaling [--runs 200] [--iterations N]
"""

from __future__ import annotations

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

from data import demos

SAMPLE_SECONDS = 0.25
MEGABYTE = 2**20


@dataclass(frozen=True)
class Measured:
    seconds: float
    memory: list[tuple[float, float]]  # MB of the coordinator and of its workers, evenly in time
    scores: list[float]


def measure(shift: Path, runs: int, iterations: int, processors: int) -> Measured:
    """The whole command, from its start to its tables, with an empty history."""
    command = [sys.executable, "-m", "cli", "study", str(shift), "--method", "hybrid", "--json"]
    command += ["--seeds", str(runs), "--iterations", str(iterations), "--cores", str(processors)]
    with tempfile.TemporaryDirectory() as home, tempfile.TemporaryFile() as output:
        began = time.perf_counter()
        env = os.environ | {"ESTADILLO_HOME": home}
        process = psutil.Popen(command, env=env, stdout=output)
        if hasattr(process, "cpu_affinity"):  # or "one processor" would save its runs on a second
            process.cpu_affinity(process.cpu_affinity()[:processors])
        memory = []
        while process.poll() is None:
            with suppress(psutil.Error):
                workers = sum(child.memory_info().rss for child in process.children())
                memory.append((process.memory_info().rss / MEGABYTE, workers / MEGABYTE))
            with suppress(subprocess.TimeoutExpired, psutil.TimeoutExpired):
                process.wait(SAMPLE_SECONDS)
        seconds = time.perf_counter() - began
        output.seek(0)
        answer = json.load(output)
    if not answer.get("complete"):
        sys.exit("The study did not finish.")
    return Measured(seconds, memory, [run["score"] for run in answer["runs"]])


def peaks(measured: Measured, part: int) -> str:
    """The most memory in each quarter of the time."""
    samples = [sample[part] for sample in measured.memory]
    edges = [len(samples) * quarter // 4 for quarter in range(5)]
    return ", ".join(f"{max(samples[edges[n] : edges[n + 1]], default=0):.0f}" for n in range(4))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=200)
    parser.add_argument("--iterations", type=int, default=400_000)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        shift = Path(folder)
        for file in demos()[0].files:
            (shift / file.name).write_bytes(file.content)
        measure(shift, 1, 1, 1)  # compiles, if that is still to do
        one, two = (
            measure(shift, options.runs, options.iterations, processors) for processors in (1, 2)
        )
    print("| Processors | Seconds | Coordinator, MB by quarter | Workers, MB by quarter |")
    print("|--:|--:|---|---|")
    for count, measured in enumerate((one, two), 1):
        print(f"| {count} | {measured.seconds:.1f} | {peaks(measured, 0)} | {peaks(measured, 1)} |")
    gain = one.seconds / two.seconds
    print(f"\n{options.runs} runs: two processors are {gain:.2f} times as fast.")
    if one.scores != two.scores:
        sys.exit("The two studies gave different scores.")


if __name__ == "__main__":
    main()
