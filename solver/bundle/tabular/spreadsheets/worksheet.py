"""One sheet of a workbook, the same whatever the workbook's format."""

from __future__ import annotations

import datetime
import re
from bisect import bisect_left
from collections import Counter
from dataclasses import dataclass, field
from itertools import product

from solver.errors import InputError, Note
from solver.text import Text

MAX_CELLS = 2_000_000
LAST_ROW, LAST_COLUMN = 2**20, 2**14  # as in Excel
NO_RESULT = "#FORMULA?"  # stands for a formula that was never calculated
LONGEST_DAYS = 2_900_000  # no date or duration is as many days

Place = tuple[int, int]  # row and column, from 0

TOO_WIDE = Text(
    "The sheet spans more than 2 million cells. Delete those far from the table.",
    "La hoja abarca más de 2 millones de celdas. Borre las alejadas de la tabla.",
)


@dataclass
class Worksheet:
    name: str
    cells: dict[Place, object] = field(default_factory=dict)  # those that hold something
    merged: list[tuple[Place, Place]] = field(default_factory=list)  # first and last cell
    hidden_rows: list[range] = field(default_factory=list)
    hidden_columns: list[range] = field(default_factory=list)
    struck: set[Place] = field(default_factory=set)  # cells that are struck out, even in part
    comments: dict[Place, str] = field(default_factory=dict)
    height: int = 0
    width: int = 0

    def reach(self, row: int, column: int) -> None:
        """Grow the sheet to include a cell. Raises InputError past the limit."""
        self.height, self.width = max(self.height, row + 1), max(self.width, column + 1)
        if self.height * self.width > MAX_CELLS or row >= LAST_ROW or column >= LAST_COLUMN:
            raise InputError(Note(TOO_WIDE, line=row + 1))

    def put(self, row: int, column: int, value: object) -> None:
        if value != "":
            self.reach(row, column)
            self.cells[row, column] = value

    def among(self, spans: list[range], axis: int) -> list[int]:
        """The rows (axis 0) or columns (axis 1) within the spans that hold something."""
        filled = sorted({place[axis] for place in self.cells}) if spans else []
        parts = (filled[bisect_left(filled, s.start) : bisect_left(filled, s.stop)] for s in spans)
        return sorted({number for part in parts for number in part})

    def covered(self) -> dict[Place, Place]:
        """Each cell of a merged range, with the range's first cell."""
        firsts: dict[Place, Place] = {}
        area = 0
        for (top, left), (bottom, right) in self.merged:
            rows = range(top, min(bottom + 1, self.height))
            columns = range(left, min(right + 1, self.width))
            if (area := area + len(rows) * len(columns)) > MAX_CELLS:
                raise InputError(Note(TOO_WIDE, line=top + 1))
            firsts |= dict.fromkeys(product(rows, columns), (top, left))
        return firsts

    def shown(self) -> dict[int, dict[int, object]]:
        """The values by row and column, in order, without any that a merged range hides."""
        covered = self.covered()
        rows: dict[int, dict[int, object]] = {}
        for place in sorted(self.cells):
            if covered.get(place, place) == place:
                rows.setdefault(place[0], {})[place[1]] = self.cells[place]
        return rows

    def copies(self) -> dict[int, dict[int, object]]:
        """The values that merged cells repeat into a table, by row and column.

        A title across a table adds nothing, nor does a row or column that only makes room.
        """
        shown = self.shown()
        columns = Counter(column for row in shown.values() for column in row)
        rows: dict[int, dict[int, object]] = {}
        for (row, column), first in self.covered().items():
            title = row == first[0] and len(shown.get(row, ())) == 1 and column != first[1]
            if (row, column) != first and row in shown and columns[column] and not title:
                rows.setdefault(row, {})[column] = self.cells.get(first, "")
        return rows


def written(value: object) -> str:
    """A cell's value as it would be in a CSV file."""
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, datetime.time):
        value = datetime.datetime.combine(datetime.date.min, value) - datetime.datetime.min
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02d}:{seconds:02d}"
    if isinstance(value, datetime.datetime):
        return f"{value.date()} {written(value.time())}"
    if isinstance(value, datetime.date):
        return f"{value} 0:00:00"
    return str(value)


def with_zeros(value: object, number_format: str) -> object:
    """A whole number as a format such as 0000 or 00":"00 shows it. Other values are unchanged."""
    pattern = re.sub(r'["\\]', "", number_format.partition(";")[0])
    if not (isinstance(value, int | float) and value >= 0 and float(value).is_integer()):
        return value
    if re.fullmatch(r"0{3,20}", pattern):
        return f"{int(value):0{len(pattern)}d}"
    if re.fullmatch(r"[#0]?0[:h]00", pattern):
        return "{}:{:02d}".format(*divmod(int(value), 100))
    return value


def column_letters(column: int) -> str:
    """A for 0, and AA for 26."""
    before, last = divmod(column, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)
