"""Writes the answer about an unknown rating into the file that has it."""

from __future__ import annotations

from solver.bundle.parsers.staff import PEOPLE
from solver.bundle.tabular.delimited import csv_bytes, escape_formula
from solver.bundle.tabular.files import InputFile
from solver.bundle.tabular.fixes import Fix
from solver.bundle.tabular.spelling import fold
from solver.bundle.tabular.table import read_rows


def with_rating(file: InputFile, fix: Fix) -> InputFile:
    """The file as plain CSV, with the fix made for everyone who has the same rating."""
    rows = read_rows(file)
    # Someone's initials may be a rating too, so only its column is changed.
    headed = (place for row in rows for place in PEOPLE.named(row).get("rating", ()))
    column = next(headed, list(PEOPLE.columns).index("rating"))
    lines = (
        [
            fix.right if place == column and fold(cell) == fold(fix.wrong) else escape_formula(cell)
            for place, cell in enumerate(row.cells)
        ]
        for row in rows
    )
    return InputFile(str(file.path.with_suffix(".csv")), csv_bytes(lines))
