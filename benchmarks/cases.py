"""The real cases and their independent judge, in ../shared beside the project."""

from __future__ import annotations

import csv
import json
import subprocess
import sys
from pathlib import Path
from typing import Any

SHARED = Path(__file__).resolve().parents[2] / "shared"


def case_paths(case: str) -> list[Path]:
    rows = csv.DictReader((SHARED / "cases" / "reference.csv").read_text().splitlines())
    unit = next(row["unit"] for row in rows if row["case"] == case)
    return [SHARED / "cases" / "shifts" / case, SHARED / "cases" / "units" / unit]


def json_from(*arguments: object) -> Any:
    """Run a Python script, whatever its exit code, and read what it prints."""
    command = [sys.executable, *map(str, arguments)]
    return json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=False).stdout)
