"""The versions in constraints.txt must have wheels for each Python and system in the README.

    .venv/bin/python .ci/check_platforms.py

The README's command for the tests installs the development group, so that is checked as well.
"""

from __future__ import annotations

import itertools
import subprocess
import sys
from pathlib import Path

from uv import find_uv_bin

ROOT = Path(__file__).resolve().parents[1]
PYTHONS = ("3.11", "3.12", "3.13", "3.14", "3.15")
# numba has no wheel for a Mac with an Intel processor.
SYSTEMS = (
    "x86_64-manylinux_2_28",
    "aarch64-manylinux_2_28",
    "aarch64-apple-darwin",
    "x86_64-pc-windows-msvc",
)


def resolves(python: str, system: str) -> bool:
    command = [find_uv_bin(), "pip", "compile", "--quiet", "pyproject.toml"]
    command += ["--group=dev", "--all-extras", "--only-binary=:all:"]
    command += ["--constraints=constraints.txt"]
    command += [f"--python-version={python}", f"--python-platform={system}"]
    works = subprocess.run(command, cwd=ROOT, stdout=subprocess.DEVNULL).returncode == 0
    print(f"Python {python} on {system}:", "resolves" if works else "FAILS", flush=True)
    return works


if __name__ == "__main__":
    verdicts = [resolves(*pair) for pair in itertools.product(PYTHONS, SYSTEMS)]
    sys.exit(not all(verdicts))
