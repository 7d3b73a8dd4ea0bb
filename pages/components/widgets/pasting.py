"""Splits text that was pasted from a spreadsheet into rows."""

from __future__ import annotations

import csv
import io
import re

from solver.bundle.tabular.spelling import tidy
from solver.bundle.tabular.table import InputRow


def pasted_rows(text: str) -> list[InputRow]:
    """The lines that hold something. A cell in quotes may have line breaks, as Excel copies it."""
    try:
        lines = list(csv.reader(io.StringIO(text.replace(";", "\t")), "excel-tab", strict=True))
    except csv.Error:
        lines = [re.split(r"[\t;]", line) for line in text.splitlines()]
    rows = (InputRow(number, tuple(map(tidy, cells))) for number, cells in enumerate(lines, 1))
    return [row for row in rows if row.filled]
