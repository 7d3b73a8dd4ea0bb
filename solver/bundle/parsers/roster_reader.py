"""DistribucionInicial: reads a roster in the centres' own layout, or as they print it."""

from __future__ import annotations

import re
from dataclasses import replace
from itertools import takewhile

from solver import formats
from solver.bundle.parsers import printed_sheet
from solver.bundle.parsers.roster_names import RosterNames
from solver.bundle.tabular.columns import MAX_TITLE_ROWS, Record
from solver.bundle.tabular.exported_workbook import is_export, seal_of
from solver.bundle.tabular.files import InputFile
from solver.bundle.tabular.seal import Seal
from solver.bundle.tabular.spelling import (
    DASHES,
    fold,
    listed,
    sector_key,
    shown,
    squash,
    suggestion,
    tidy,
    whole_number,
)
from solver.bundle.tabular.table import InputRow, InputTable, in_line_order
from solver.bundle.tabular.times import Hours, TimeReader, looks_like_time, span_of
from solver.clock import STEPS, step_holding, step_in_words
from solver.errors import InputError, Note
from solver.problem import Problem
from solver.roster import Cell, Position, Roster
from solver.text import Text

REST, OFF_DUTY = 111, 0  # the second is written 000, which Excel shortens
FRACTION = re.compile(r"\d{1,4}[.,]\d{1,12}")
AXIS_CAPTIONS = ("controller", "controlador", "sector")  # in an exported workbook

AS_GIVEN = Text("the given roster needs them", "así lo exige el estadillo dado")
SAVED_AS_CSV = Text(
    "This is a sheet of an exported workbook, saved by itself. That loses where each block ends, "
    "so it cannot be read. Give the whole workbook, as .xlsx, .xls or .ods, or export the run "
    "as CSV.",
    "Es una hoja de un libro exportado, guardada por separado. Así se pierde dónde acaba cada "
    "bloque, y no se puede leer. Use el libro entero, como .xlsx, .xls u .ods, o exporte el "
    "estadillo como CSV.",
)
WRITE_SECTOR = Text("Write a sector, or 111 for rest.", "Escriba un sector, o 111 si descansa.")


def read_roster(file: InputFile, problem: Problem) -> Roster:
    """The roster in `file`, a roster file or an exported workbook, for the shift of `problem`.

    One that needs a finer step than the problem's is refused: see `read_roster_refining`.
    """
    table = InputTable(file)
    if table.rows and is_export(file):
        _check_hours(table, seal_of(file), problem)
    elif is_exported_sheet(table.rows) and not is_printed(table.rows):
        raise InputError(Note(SAVED_AS_CSV, file.name))
    reader = printed_sheet.PrintedSheetReader if is_printed(table.rows) else _RosterReader
    roster = reader(table, problem).read()
    if table.errors:
        raise InputError(*in_line_order(table.errors))
    return roster


def read_roster_refining(file: InputFile, problem: Problem) -> tuple[Problem, Roster]:
    """The problem with the file's warnings and on any finer step that it needs, and its roster."""
    problem = with_roster_warnings(refined_for_roster(problem, InputTable(file)), file)
    return problem, read_roster(file, problem)


def refined_for_roster(problem: Problem, table: InputTable) -> Problem:
    """The problem on the coarsest step that holds its own slots and a roster file's columns."""
    headers = []
    if is_printed(table.rows):
        headers = list(filter(None, printed_sheet.headers_of(table.scratch(), problem).values()))
        step = step_holding(start for header in headers for start in header.starts.values())
    else:
        cells = (cell for row in table.rows if is_widths_row(row) for cell in _values(row))
        step = step_holding(map(_minutes, cells))
    if any(header.rounded for header in headers):
        problem = replace(problem, rounded=True)
    return problem.refined(step, step_in_words(step, AS_GIVEN))


def with_roster_warnings(problem: Problem, file: InputFile) -> Problem:
    """The problem, with the warnings about how its roster file was saved, such as hidden rows."""
    known = {(note.message, note.line) for note in problem.warnings}
    table = InputTable(file)
    _warn_of_titles(table)
    if is_printed(table.rows):
        printed_sheet.warn_of_reading(table, problem)
    new = (note for note in table.warnings if (note.message, note.line) not in known)
    return replace(problem, warnings=(*problem.warnings, *new))


def _warn_of_titles(table: InputTable) -> None:
    """Warn of what stands beside the time on the first line, and of a second such line."""
    titles = takewhile(lambda row: not is_widths_row(row), table.rows)
    nows = [row for row in titles if squash(row.at(0)) == "momentoactual"]
    for row in nows:
        if cells := listed(shown(cell) for cell in row.cells[2 if row is nows[0] else 1 :] if cell):
            table.warn(
                row.line,
                f"Only the first time after Momento Actual is read, and not {cells}.",
                f"Solo se lee la primera hora tras Momento Actual, y no {cells}.",
            )


def _check_hours(table: InputTable, seal: Seal, problem: Problem) -> None:
    own = Hours(seal.shift.start_minute, int(seal.shift.minutes(seal.slots)), clock=seal.shift)
    due = Hours.of(problem)
    if own != due:
        message = Text(
            f"This workbook is of a shift of {own}, but this shift is {due}.",
            f"Este libro es de un turno de {own}, pero este turno es de {due}.",
        )
        raise InputError(Note(message, table.name))


def read_now(file: InputFile, problem: Problem) -> int | None:
    """The slot of the time on a roster file's first line, or None if it has no such line.

    Raises InputError if the time is faulty, or is outside the shift of `problem`.
    """
    table, slot = InputTable(file), None
    table.span = span_of(problem)
    titles = takewhile(lambda row: not is_widths_row(row), table.rows)
    if row := next((row for row in titles if squash(row.at(0)) == "momentoactual"), None):
        record = Record(row.line, {"now": row.at(1)})
        minute = TimeReader(table, [record], ["now"]).minute(record, "now")
        slot = None if minute is None else problem.slot_at(minute)
        if slot is not None and slot >= problem.slots:
            horizon = Hours.of(problem)
            table.error(
                row.line,
                f"{shown(row.at(1))} is not within the shift, {horizon}. Write the time from "
                "which the roster may change.",
                f"{shown(row.at(1))} no está dentro del turno, {horizon}. Escriba la hora desde "
                "la que puede cambiar el estadillo.",
            )
    if table.errors:
        raise InputError(*table.errors)
    return slot


def is_widths_row(row: InputRow) -> bool:
    return row.at(0) in DASHES


def is_printed(rows: list[InputRow]) -> bool:
    """Whether rows are of a printed sheet. The other layouts write rest as 111."""
    coded = any(whole_number(cell) == REST for row in rows for cell in row.cells[1:])
    other = coded and (is_exported_sheet(rows) or any(map(is_widths_row, rows)))
    return not other and printed_sheet.is_printed_sheet(rows)


def is_exported_sheet(rows: list[InputRow]) -> bool:
    """Whether rows are of an exported workbook's timeline, which has times instead of minutes."""
    axes = (row for row in rows[:MAX_TITLE_ROWS] if fold(row.at(0)) in AXIS_CAPTIONS)
    timed = any(all(looks_like_time(row.at(column)) for column in (1, 2, 3)) for row in axes)
    return timed and not any(is_widths_row(row) for row in rows)


def _values(row: InputRow) -> tuple[str, ...]:
    """The cells after the first, without trailing separators."""
    return row.cells[1 : row.filled[-1] + 1]


def _minutes(cell: str) -> float:
    """A column's length, written 45, 37,5 or 37.5. It is 0 if the cell is no number."""
    return float(cell.replace(",", ".")) if FRACTION.fullmatch(cell) else whole_number(cell) or 0


class _RosterReader:
    def __init__(self, table: InputTable, problem: Problem) -> None:
        self.table, self.problem = table, problem
        self.names = RosterNames(table, problem)
        self.sectors = {sector_key(tidy(name)): name for name in problem.sectors}

    def read(self) -> Roster:
        table = self.table
        rows: dict[str, tuple[Cell, ...]] = {}
        widths: list[int] | None = None
        for row in table.rows if any(map(is_widths_row, table.rows)) else ():
            if table.hopeless:
                break
            if is_widths_row(row):
                widths = self.widths(row)
            elif widths is None:
                self.check_title(row)
            elif not self.names.has_room(row):
                break
            else:
                name = self.names.person(row)
                rows[name] = self.cells(row, widths)
        table.require_some(
            rows,
            "No roster is found. It needs a row of minutes, such as -;45;45;30, and under it "
            "a row for each controller. Or else a row of times, such as Nombre;07:30;08:07, over "
            "cells such as E-ASV.",
            "No hay ningún estadillo. Hace falta una fila de minutos, como -;45;45;30, y "
            "debajo una fila por controlador. O bien una fila de horas, como Nombre;07:30;08:07, "
            "sobre celdas como E-ASV.",
        )
        return Roster(rows)

    def check_title(self, row: InputRow) -> None:
        """Refuse someone's work above the first row of minutes, where it would be skipped."""
        works = (whole_number(c) == REST or sector_key(c) in self.sectors for c in _values(row))
        listed = self.names.listed.find(row.at(0))
        if fold(row.at(0)) != "momento actual" and (listed or any(works)):
            self.table.error(
                row.line,
                f"The row of {shown(row.at(0))} has no row of minutes above it. Add one, such as "
                "-;45;45;30.",
                f"La fila de {shown(row.at(0))} no tiene encima una fila de minutos. Añádala, "
                "como -;45;45;30.",
            )

    def widths(self, row: InputRow) -> list[int]:
        """Each column's slots. A faulty row gives zeros, so that those below are still checked."""
        problem = self.problem
        minutes = [_minutes(cell) for cell in _values(row)]
        wrong = [n for n, width in enumerate(minutes) if not width or width % STEPS[-1]]
        for column in wrong:
            value = shown(row.at(column + 1))
            self.table.error(
                row.line,
                f"{value} in column {column + 2} is not a length. Write minutes, in multiples of "
                "1.25: 45, 37.5, 18.75…",
                f"{value} en la columna {column + 2} no es una duración. Escriba minutos, en "
                "múltiplos de 1,25: 45; 37,5; 18,75…",
            )
        if wrong:
            return [0] * len(minutes)
        due, step = problem.length_minutes, step_holding(minutes)
        if sum(minutes) != due:
            hours, total = Hours.of(problem), formats.minutes(sum(minutes))
            self.table.error(
                row.line,
                f"The columns add up to {total.en}, but the shift ({hours}) lasts {due}. "
                "Correct the minutes, or check that the roster is this shift's.",
                f"Las columnas suman {total.es}, pero el turno ({hours}) dura {due}. "
                "Corrija los minutos o compruebe que el estadillo es de este turno.",
            )
        elif step < problem.step_minutes:
            needed, own = formats.minutes(step), formats.minutes(problem.step_minutes)
            self.table.error(
                row.line,
                f"These columns need a step of {needed.en}, but the shift is on one of {own.en}.",
                f"Estas columnas necesitan un paso de {needed.es}, y el del turno es de {own.es}.",
            )
        else:
            return [problem.slots_in(width) for width in minutes]
        return [0] * len(minutes)

    def cells(self, row: InputRow, widths: list[int]) -> tuple[Cell, ...]:
        values, who = _values(row), shown(row.at(0))
        if len(values) != len(widths):
            en, es = ("short", "corta") if len(values) < len(widths) else ("long", "larga")
            self.table.error(
                row.line,
                f"The row of {who} is too {en}: {len(values)} cells for {len(widths)} columns of "
                "minutes. Give it one cell for each, with 111 for rest.",
                f"La fila de {who} es demasiado {es}: {len(values)} celdas para {len(widths)} "
                "columnas de minutos. Ponga una celda en cada una, con 111 si descansa.",
            )
        read = {value: self.cell(row, value) for value in dict.fromkeys(values)}
        return tuple(
            read[v] for v, width in zip(values, widths, strict=False) for _ in range(width)
        )

    def cell(self, row: InputRow, value: str) -> Cell:
        if whole_number(value) in (REST, OFF_DUTY) or self.table.hopeless:
            return None
        sector, who = self.sectors.get(sector_key(value)), shown(row.at(0))
        if sector and (value.isupper() or value.islower()):
            return Position(sector, value.isupper())
        if sector:
            en = (
                f"{shown(value)} in the row of {who} mixes upper and lower case. Write {sector} "
                f"for executive or {sector.lower()} for planner."
            )
            es = (
                f"{shown(value)} en la fila de {who} mezcla mayúsculas y minúsculas. Escriba "
                f"{sector} si es ejecutivo o {sector.lower()} si es planificador."
            )
        elif value:
            fix = suggestion(value, self.problem.sectors, WRITE_SECTOR)
            en = f"{shown(value)} in the row of {who} is not a sector of this centre. {fix.en}"
            es = f"{shown(value)} en la fila de {who} no es un sector de este centro. {fix.es}"
        else:
            column = row.cells.index("", 1) + 1
            en = f"The row of {who} is empty in column {column}. {WRITE_SECTOR.en}"
            es = f"La fila de {who} está vacía en la columna {column}. {WRITE_SECTOR.es}"
        self.table.error(row.line, en, es)
        return None
