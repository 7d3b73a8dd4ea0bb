"""The real cases and the independent judge, which live outside the project."""

import csv
import importlib.util
import sys
from pathlib import Path

SHARED = Path(__file__).resolve().parents[3] / "shared"


def reference():
    """The rows of reference.csv by case; empty where the cases are absent."""
    path = SHARED / "cases" / "reference.csv"
    if not path.exists():
        return {}
    return {row["case"]: row for row in csv.DictReader(path.read_text().splitlines())}


def case_paths(case):
    cases = SHARED / "cases"
    return [cases / "shifts" / case, cases / "units" / reference()[case]["unit"]]


def load_judge():
    spec = importlib.util.spec_from_file_location("judge", SHARED / "judge.py")
    module = sys.modules["judge"] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def judge_rows(roster):
    """A roster in the judge's own form."""
    return {
        name: [cell and (cell.sector, "E" if cell.executive else "P") for cell in row]
        for name, row in roster.rows.items()
    }
