"""Finds a table's header under any title rows, and its columns in any order or wording."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from itertools import takewhile

from solver.bundle.tabular.spelling import shown, squash
from solver.bundle.tabular.table import MAX_ROWS, InputRow, InputTable

MAX_TITLE_ROWS = 20

# Headings that several files share, as patterns over `heading(cell)`.
CORE = r"(nombre(del?)?)?n.{0,2}cleos?|cores?"
START = r"(hora(de)?)?(inicio|comienzo|apertura|entrada)|desde|start(time)?|from"
END = r"(hora(de)?)?(fin|final|cierre|salida)|hasta|end(time)?|to|until"
SHIFT_TYPE = r"(tipo(de)?)?turno|tipo|shift(type)?|type"
SECTOR = r"(nombre(del?)?)?sector(es)?|sectors|sectorname"


def heading(cell: str) -> str:
    """A header cell without the hint in brackets that often follows it."""
    return squash(cell.partition("(")[0])


@dataclass(frozen=True)
class Record:
    line: int
    values: Mapping[str, str]

    def __getitem__(self, column: str) -> str:
        return self.values.get(column, "")


@dataclass(frozen=True)
class Layout:
    """The columns that one kind of file has, and how to find them."""

    header: str  # the usual one, to show in messages
    columns: Mapping[str, str]  # in their usual order, each with the pattern of its headings
    least_filled: int  # cells in a row of data; a row with fewer may be a title
    most_rows: int = MAX_ROWS
    optional: tuple[str, ...] = ()
    may_fail: tuple[str, ...] = ()  # columns in which #N/A is a way of saying "none"
    extras_harmless: bool = False  # not in a shift's file, where a remark may tell of an absence

    def named(self, row: InputRow) -> dict[str, list[int]]:
        """The places in a row whose heading names each column."""
        found: dict[str, list[int]] = {}
        for place in row.filled[:100]:
            word = heading(row.cells[place])
            for column, pattern in self.columns.items():
                if re.fullmatch(pattern, word):
                    found.setdefault(column, []).append(place)
                    break
        return found

    def is_header(self, row: InputRow) -> bool:
        return {*self.named(row), *self.optional} == set(self.columns)

    def records(self, table: InputTable, is_data: Callable[[InputRow], bool]) -> Iterator[Record]:
        """The rows under the header. `is_data` tells them from titles, so none is dropped."""
        header = self._find_header(table, is_data)
        places = self._places(table, header)
        if not table.rows or places is None:
            return
        rows = [
            row
            for row in table.rows
            if header is None
            or (row.line > header.line and row.cells != header.cells)
            # Sorting a sheet can leave rows above its header.
            or (row.line < header.line and len(row.filled) >= self.least_filled and is_data(row))
        ]
        if len(rows) > self.most_rows:
            table.error(
                rows[self.most_rows].line,
                f"The file has more rows than its limit of {self.most_rows}.",
                f"El archivo supera su límite de {self.most_rows} filas.",
            )
            return
        used = set(places.values())
        for row in rows:
            if table.hopeless:
                return
            for place in row.filled:
                if place not in used:
                    used.add(place)
                    warn_unread(table, header, row, place, self.extras_harmless)
            values = {column: row.at(place) for column, place in places.items()}
            needed = (value for column, value in values.items() if column not in self.may_fail)
            if all(table.has_result(row.line, value) for value in needed):
                yield Record(row.line, values)

    def _find_header(
        self, table: InputTable, is_data: Callable[[InputRow], bool]
    ) -> InputRow | None:
        """The row that names every column; else the likeliest of those above the data."""
        first_rows = table.rows[:MAX_TITLE_ROWS]
        if header := next(filter(self.is_header, first_rows), None):
            return header
        above = takewhile(lambda row: not is_data(row), first_rows)
        return max(above, key=lambda row: (len(self.named(row)), len(row.filled)), default=None)

    def _places(self, table: InputTable, header: InputRow | None) -> dict[str, int] | None:
        usual = {column: place for place, column in enumerate(self.columns)}
        if header is None:
            return usual
        named = self.named(header)
        places = {column: found[0] for column, found in named.items()}
        missing = [column for column in usual if column not in named]
        spare = [place for place in header.filled if place not in places.values()]
        if all(len(found) == 1 for found in named.values()):
            if len(missing) == len(spare) == 1:
                return places | {missing[0]: spare[0]}
            if self.is_header(header):
                return places
            # Headings in other words are read by position, if the known ones are in theirs.
            if places.items() <= usual.items():
                if len(places) < 2:
                    table.warn(
                        header.line,
                        f"This line is taken for the header, and the columns for {self.header}.",
                        f"Esta línea se toma por la cabecera, y las columnas por {self.header}.",
                    )
                return usual
        found = shown(";".join(header.cells).rstrip(";"))
        table.error(
            header.line,
            f"The header {found} does not name each column once. Write it as {self.header}.",
            f"La cabecera {found} no nombra cada columna una vez. Escríbala como {self.header}.",
        )
        return None


def warn_unread(
    table: InputTable, header: InputRow | None, row: InputRow, place: int, harmless: bool
) -> None:
    column = shown(header.at(place)) if header and header.at(place) else str(place + 1)
    value = shown(row.cells[place])
    table.warn(
        row.line,
        f"Column {column} is not used, so {value} and the values below it are ignored.",
        f"La columna {column} no se usa, así que se ignoran {value} y los valores de debajo.",
        harmless=harmless,
    )
