"""Reads a workbook as one table's rows, or splits it into a file for each sheet."""

from __future__ import annotations

from collections.abc import Iterator

from solver.bundle.tabular.exported_workbook import exported_rows, is_export
from solver.bundle.tabular.files import InputFile, RawRow
from solver.bundle.tabular.spelling import listed, shown, tidy
from solver.bundle.tabular.spreadsheets import is_workbook, saved_alone, worksheets
from solver.bundle.tabular.spreadsheets.worksheet import Worksheet, column_letters, written
from solver.errors import InputError, Note
from solver.text import Text

MAX_SHEETS = 100  # to be read as files


def sheet_rows(file: InputFile, warnings: list[Note]) -> Iterator[RawRow]:
    """Yield each row of the workbook's one sheet with data, and add any doubts to `warnings`."""
    sheets = worksheets(file)
    if is_export(file):
        sheet, rows = exported_rows(file)
        warnings += [*_hidden(file, sheet), *_marked(file, sheet)]
        yield from rows
        return
    if len(sheets) > 1:
        names = listed(sheet.name for sheet in sheets)
        message = Text(
            f"Several sheets hold data ({names}). Save each as a file of its own.",
            f"Hay varias hojas con datos ({names}). Guarde cada una en su propio archivo.",
        )
        raise InputError(Note(message, file.name))
    for sheet in sheets:
        warnings += [*_hidden(file, sheet), *_marked(file, sheet)]
        copies = sheet.copies()
        for row, own in sheet.shown().items():
            values = own | copies.get(row, {})
            cells = [written(values.get(column, "")) for column in range(sheet.width)]
            yield RawRow(row + 1, cells, frozenset(copies.get(row, ())))


def sheets_as_files(file: InputFile) -> list[InputFile]:
    """A file for each sheet, as lunes.xlsx/Turno.xlsx. Empty unless there are several sheets."""
    try:
        sheets = worksheets(file) if is_workbook(file) and not is_export(file) else []
    except InputError:
        return []  # reported when the file is read
    if not 1 < len(sheets) <= MAX_SHEETS:
        return []
    return [InputFile(f"{file.name}/{sheet.name}.xlsx", saved_alone(sheet)) for sheet in sheets]


def _hidden(file: InputFile, sheet: Worksheet) -> Iterator[Note]:
    """Warn that hidden rows and columns are read, in case someone meant to leave them out."""
    if rows := sheet.among(sheet.hidden_rows, axis=0):
        cells = sheet.shown()
        firsts = (written(next(iter(cells.get(row, {}).values()), "")) for row in rows)
        names = listed(f"{row + 1} ({shown(cell)})" for row, cell in zip(rows, firsts, strict=True))
        message = Text(
            f"Hidden rows are read like the others: {names}. Delete any that should not count, "
            "or show them.",
            f"Las filas ocultas se leen como las demás: {names}. Borre las que no deban contar, "
            "o muéstrelas.",
        )
        yield Note(message, file.name, rows[0] + 1)
    if columns := listed(map(column_letters, sheet.among(sheet.hidden_columns, axis=1))):
        message = Text(
            f"Hidden columns are read like the others: {columns}. Delete any that should not "
            "count, or show them.",
            f"Las columnas ocultas se leen como las demás: {columns}. Borre las que no deban "
            "contar, o muéstrelas.",
        )
        yield Note(message, file.name)


def _marked(file: InputFile, sheet: Worksheet) -> Iterator[Note]:
    """Warn that struck-out cells are read, and that comments are not."""
    struck: dict[int, str] = {}
    for place in sorted(sheet.struck & sheet.cells.keys()):
        struck.setdefault(place[0] + 1, written(sheet.cells[place]))
    if names := listed(f"{line} ({shown(cell)})" for line, cell in struck.items()):
        message = Text(
            f"Rows with struck-out text are read like the others: {names}. Delete what should "
            "not count, or remove the line through it.",
            f"Las filas con texto tachado se leen como las demás: {names}. Borre lo que no deba "
            "contar, o quite el tachado.",
        )
        yield Note(message, file.name, min(struck))
    comments = [(place, tidy(words)) for place, words in sorted(sheet.comments.items())]
    if told := listed(f"{column_letters(c)}{r + 1} ({shown(w)})" for (r, c), w in comments if w):
        message = Text(
            f"Comments on cells are not read: {told}. Put what should count in the table.",
            f"Los comentarios de las celdas no se leen: {told}. Ponga en la tabla lo que deba "
            "contar.",
        )
        yield Note(message, file.name, comments[0][0][0] + 1)
