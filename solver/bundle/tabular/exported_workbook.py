"""Reads Estadillo's own workbook back, with a planner's edits, as the rows of a roster file."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from solver.bundle.tabular.files import InputFile, RawRow
from solver.bundle.tabular.seal import FINER_VERSION, SEAL_SHEET, VERSION, Seal, checksum, read_seal
from solver.bundle.tabular.spelling import clean, fold, shown
from solver.bundle.tabular.spreadsheets import is_workbook, worksheets
from solver.bundle.tabular.spreadsheets.worksheet import Worksheet, column_letters, written
from solver.errors import InputError, Note
from solver.text import Text

FIRST_SHEETS = (["Roster", "By sector"], ["Estadillo", "Por sector"])  # of one without a seal
MOST_FAULTS = 20

EXPORT_AGAIN = Text(
    "This workbook cannot be read back: it comes from another version of Estadillo, or has lost "
    "a sheet. Export the run again and copy your edits into that workbook, or export it as CSV.",
    "Este libro no se puede volver a leer: es de otra versión de Estadillo o ha perdido una hoja. "
    "Exporte de nuevo el estadillo y copie sus cambios en ese libro, o expórtelo como CSV.",
)


def is_export(file: InputFile) -> bool:
    try:
        names = [sheet.name for sheet in worksheets(file)] if is_workbook(file) else []
    except InputError:
        return False
    return SEAL_SHEET in names or names[:2] in FIRST_SHEETS


def seal_of(file: InputFile) -> Seal:
    """Read an export's seal. Raises InputError if it has none that this version can read."""
    sheets = {sheet.name: sheet for sheet in worksheets(file)}
    lines = sheets[SEAL_SHEET].shown().values() if SEAL_SHEET in sheets else ()
    seal = read_seal([written(line.get(column, "")) for column in range(3)] for line in lines)
    known = seal.version in (VERSION, FINER_VERSION) and seal.slots
    if not known or (grid := _grid_name(seal, sheets)) is None:
        raise InputError(Note(EXPORT_AGAIN, file.name))
    return replace(seal, grid=grid, rows=seal.rows | {grid: seal.rows.get(seal.grid, set())})


def _grid_name(seal: Seal, sheets: dict[str, Worksheet]) -> str | None:
    """What the roster's sheet is called now. A renamed one is told by the rows that it keeps."""
    if seal.grid in sheets:
        return seal.grid
    own = seal.rows.get(seal.grid, set())
    kept = {
        name: sum(checksum(cells.items()) in own for cells in sheet.shown().values())
        for name, sheet in sheets.items()
        if name not in (SEAL_SHEET, *seal.rows)
        and _row_sums(sheet) not in seal.rows.values()
        and any(clean(written(value)) in seal.names for value in sheet.cells.values())
    }
    return max(kept, key=kept.__getitem__) if any(kept.values()) else None


def exported_rows(file: InputFile) -> tuple[Worksheet, list[RawRow]]:
    """An export's roster sheet, and its rows. Raises InputError at any edit not understood."""
    seal = seal_of(file)
    sheets = {sheet.name: sheet for sheet in worksheets(file) if sheet.name != SEAL_SHEET}
    grid = _Grid(file, seal, sheets.pop(seal.grid))
    rows = grid.read()
    edited = (sheet for sheet in sheets.values() if _row_sums(sheet) not in seal.rows.values())
    if faults := [*grid.faults[:MOST_FAULTS], *(_edited(file, seal, sheet) for sheet in edited)]:
        raise InputError(*faults)
    return grid.sheet, rows


def _row_sums(sheet: Worksheet) -> set[str]:
    return {checksum(cells.items(), row) for row, cells in sheet.shown().items()} - {""}


def _edited(file: InputFile, seal: Seal, sheet: Worksheet) -> Note:
    known = seal.rows.get(sheet.name, set()) | {""}
    rows = (row + 1 for row, c in sheet.shown().items() if checksum(c.items(), row) not in known)
    name, grid = shown(sheet.name), shown(seal.grid)
    message = Text(
        f"The sheet {name} has been edited, but only {grid} is read. Make the change there, and "
        f"undo it here or delete {name}.",
        f"Se ha editado la hoja {name}, pero solo se lee {grid}. Haga el cambio allí, y "
        f"deshágalo aquí o elimine {name}.",
    )
    return Note(message, file.name, next(rows, None))


class _Grid:
    """The roster's sheet: a name in column A, then a column for each slot."""

    def __init__(self, file: InputFile, seal: Seal, sheet: Worksheet) -> None:
        self.file, self.seal, self.sheet = file, seal, sheet
        self.columns = range(1, seal.slots + 1)
        self.covered = sheet.covered()
        self.faults: list[Note] = []

    def read(self) -> list[RawRow]:
        seal, people = self.seal, dict[int, list[str]]()
        now = RawRow(1, ["Momento Actual", seal.shift.clock(0)])
        for row, cells in self.sheet.shown().items():
            first = clean(written(cells.get(0, "")))
            blocks = [clean(written(cells[c])) for c in self.columns if c in cells]
            if fold(first) in ("now", "ahora") and len(cells) == 2 and first not in seal.names:
                now = RawRow(row + 1, ["Momento Actual", written(cells[max(cells)])])
            elif checksum(cells.items()) in seal.rows.get(seal.grid, ()):
                continue
            elif first in seal.names or (first and blocks and not _are_times(blocks)):
                people[row] = [seal.names.get(first, first), *self.blocks(row, first)]
                beside = {c: value for c, value in cells.items() if c > seal.slots}
                if checksum(beside.items()) not in {"", *seal.beside}:
                    self.refuse_edit(row)
            elif first or not self.gives_start_times(cells, people.get(row - 1)):
                self.refuse_edit(row)
        widths = RawRow(1, ["-", *[str(seal.shift.step_minutes)] * seal.slots])
        return [now, widths, *(RawRow(row + 1, cells) for row, cells in people.items())]

    def blocks(self, row: int, name: str) -> Iterator[str]:
        """Yield a person's cell for each slot. A blank left by unmerging a block is refused."""
        resting = self.seal.rests.get(f"{row} {name}", "")
        for text, run in groupby(self.columns, lambda column: self.text(row, column, resting)):
            columns = list(run)
            meanings = self.seal.labels.get(text, {text})
            if not text or len(meanings) > 1:
                ends = dict.fromkeys((columns[0], columns[-1]))
                where = ":".join(f"{column_letters(column)}{row + 1}" for column in ends)
                self.refuse(
                    row,
                    f"It is not clear what {shown(name)} does in {where}, from "
                    f"{self.time(columns[0])}. Write a sector in each cell, or 111 for rest.",
                    f"No está claro qué hace {shown(name)} en {where}, desde las "
                    f"{self.time(columns[0])}. Escriba un sector en cada celda, o 111 si descansa.",
                )
            yield from [min(meanings)] * len(columns)

    def text(self, row: int, column: int, resting: str) -> str:
        first = self.covered.get((row, column))
        text = clean(written(self.sheet.cells.get(first or (row, column), "")))
        return text or ("111" if first or resting[column - 1 : column] == "r" else "")

    def gives_start_times(self, cells: dict[int, object], above: list[str] | None) -> bool:
        """Whether a row of small print is unedited, or has the start times of the blocks above."""
        return above is not None and all(
            column in self.columns
            and above[column] != above[column - 1]
            and re.fullmatch(f"0?{self.time(column).removeprefix('0')}(:\\d\\d)?", written(value))
            for column, value in cells.items()
            if checksum([(column, value)]) not in self.seal.under
        )

    def time(self, column: int) -> str:
        return self.seal.shift.clock(column - 1)

    def refuse_edit(self, row: int) -> None:
        self.refuse(
            row,
            "This row has an edit that cannot be understood. Undo it: only names and their blocks "
            "may change, and no column may be added or removed.",
            "Esta fila tiene un cambio que no se entiende. Deshágalo: solo pueden cambiar los "
            "nombres y sus bloques, y no se pueden añadir ni quitar columnas.",
        )

    def refuse(self, row: int, en: str, es: str) -> None:
        self.faults.append(Note(Text(en, es), self.file.name, row + 1))


def _are_times(texts: list[str]) -> bool:
    return all(text[2:3] == ":" for text in texts[:3])
