"""Finds a table's header under any title rows, and its columns in any order or wording."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import takewhile

from solver.bundle.tabular.spelling import fold, is_formula_error, listed, shown, squash
from solver.bundle.tabular.table import MAX_ROWS, InputRow, InputTable

MAX_TITLE_ROWS = 20

# Headings that several files share, as patterns over `heading(cell)`.
CORE = r"(nombre(del?)?)?n.{0,2}cleos?|cores?"
START = r"(hora(de)?)?(inicio|comienzo|apertura|entrada)|desde|start(time)?|from"
END = r"(hora(de)?)?(fin|final|cierre|salida)|hasta|end(time)?|to|until"
SHIFT_TYPE = r"(tipo(de)?)?turno|tipo|shift(type)?|type"
SECTOR = r"(nombre(del?)?)?sector(es)?|sectors|sectorname"
IDENTIFIER = r"id(controlador(es|a)?)?|identificador"  # names people only if no other column does
DURATION = re.compile(r"duraci|duration|length|^(min(ut[oe]s)?|horas|hours|tiempo)$")
# How people cross out or query a value in plain text: #BAJA, //Ana, (VETO), BAJA?
SET_ASIDE = re.compile(r"[#*~!%(\[¿]\D.*|(//|--).*\w.*|.*\w ?\?+|.*\u0336.*")


def heading(cell: str) -> str:
    """A header cell without the hint in brackets that often follows it."""
    return squash(fold(cell).partition("(")[0])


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
        if len(names := found.get("name", [])) > 1:
            worded = [p for p in names if not re.fullmatch(IDENTIFIER, heading(row.cells[p]))]
            found["name"] = worded or names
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
        if header:
            self._warn_of_skipped(table, header, is_data)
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
            if not self.extras_harmless:
                warn_if_set_aside(table, row.line, (v for c, v in values.items() if c != "note"))
            needed = (value for column, value in values.items() if column not in self.may_fail)
            if all(table.has_result(row.line, value) for value in needed):
                yield Record(row.line, values)

    def _warn_of_skipped(
        self, table: InputTable, header: InputRow, is_data: Callable[[InputRow], bool]
    ) -> None:
        """Warn of a row above the header that is too like data to pass for a title."""
        for row in takewhile(lambda row: row.line < header.line, table.rows):
            short_data = 1 < len(row.filled) < self.least_filled and is_data(row)
            misspelt = len(row.filled) >= max(4, self.least_filled) and not is_data(row)
            if short_data or misspelt:
                table.warn(
                    row.line,
                    f"This row, {shown(row.cells[row.filled[0]])}, is above the header and is "
                    "taken for a title. If it should count, move it below.",
                    f"Esta fila, {shown(row.cells[row.filled[0]])}, está sobre la cabecera y se "
                    "toma por un título. Si debe contar, póngala debajo.",
                    harmless=self.extras_harmless,
                )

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
        if clash := next((found for found in named.values() if len(found) > 1), None):
            both = listed(shown(header.cells[place]) for place in clash)
            table.error(
                header.line,
                f"The header does not name each column once: {both} mean the same. Keep one, as "
                f"in {self.header}.",
                f"La cabecera no nombra cada columna una vez: {both} significan lo mismo. Deje "
                f"una, como en {self.header}.",
            )
            return None
        if len(missing) == len(spare) == 1:
            return self._guessed(table, header, places, {missing[0]: spare[0]})
        if self.is_header(header):
            return self._guessed(table, header, places, {})
        # Headings in other words are read by position, if the known ones are in theirs.
        if places.items() <= usual.items():
            return self._guessed(table, header, places, {c: usual[c] for c in missing})
        found = shown(";".join(header.cells).rstrip(";"))
        table.error(
            header.line,
            f"The header {found} does not name each column once. Write it as {self.header}.",
            f"La cabecera {found} no nombra cada columna una vez. Escríbala como {self.header}.",
        )
        return None

    def _guessed(
        self, table: InputTable, header: InputRow, named: dict[str, int], guesses: dict[str, int]
    ) -> dict[str, int] | None:
        """The places of all columns, with a warning of those guessed. A duration is refused."""
        places, usual = (
            named | guesses,
            dict(zip(self.columns, self.header.split(";"), strict=True)),
        )
        for column in places.keys() & {"start", "end"}:
            if DURATION.search(squash(cell := header.at(places[column]))):
                table.error(
                    header.line,
                    f"{shown(cell)} is a length of time, but {usual[column]} is needed: a time of "
                    "day. Write those times, under that heading.",
                    f"{shown(cell)} es una duración, pero hace falta {usual[column]}: una hora del "
                    "día. Escriba esas horas, con esa cabecera.",
                )
                return None
        if guesses and len(named) < 2 and len(guesses) > 1:
            table.warn(
                header.line,
                f"This line is taken for the header, and the columns for {self.header}.",
                f"Esta línea se toma por la cabecera, y las columnas por {self.header}.",
            )
            return places
        for column, place in guesses.items():
            if any(row.at(place) for row in table.rows if row.line > header.line):
                warn_of_guess(table, header, place, usual[column])
        return places


def warn_of_guess(table: InputTable, header: InputRow, place: int, usual: str) -> None:
    """Warn that a column with an unknown heading is read as the missing column `usual`."""
    given = shown(header.at(place)) if header.at(place) else place + 1
    table.warn(
        header.line,
        f"Column {given} is read as {usual}, which the header lacks. If that is right, give it "
        "that heading.",
        f"La columna {given} se lee como {usual}, que falta en la cabecera. Si es correcto, "
        "póngale ese nombre.",
    )


def warn_if_set_aside(table: InputTable, line: int, cells: Iterable[str]) -> None:
    """Warn that a row is read although one of its `cells` looks crossed out or in doubt."""
    marked = (cell for cell in cells if SET_ASIDE.fullmatch(cell[:200]))
    if cell := next((cell for cell in marked if not is_formula_error(cell)), None):
        table.warn(
            line,
            f"{shown(cell)} looks crossed out or in doubt, but its row is read like the others. "
            "Delete the row if it should not count, or else the mark.",
            f"{shown(cell)} parece anulado o en duda, pero su fila se lee como las demás. Borre "
            "la fila si no debe contar o, si debe, la marca.",
        )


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
