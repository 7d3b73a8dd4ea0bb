"""Reads a roster as a centre prints it: a header of times, and cells such as E-ASV."""

from __future__ import annotations

import re
from collections.abc import Sequence

from solver import formats
from solver.bundle.parsers.printed_header import Header, is_header, read_header
from solver.bundle.parsers.roster_names import RosterNames
from solver.bundle.tabular.spelling import DASHES, listed, sector_key, shown, suggestion, tidy
from solver.bundle.tabular.table import InputRow, InputTable
from solver.problem import Problem
from solver.roster import Cell, Position, Roster, Row
from solver.text import Text

SEAT = re.compile(rf"([EP])(?: ?[:{re.escape(''.join(DASHES))}] ?| )(.+)", re.IGNORECASE)
WRITE_OPEN_SECTOR = Text(
    "Write an open sector's name, or its end.", "Escriba el nombre de un sector abierto o su final."
)


def is_printed_sheet(rows: Sequence[InputRow]) -> bool:
    """Whether some row is a header of times, and some cell a seat and a sector."""
    return any(map(_holds_work, rows)) and any(map(is_header, rows))


def headers_of(table: InputTable, problem: Problem) -> dict[int, Header | None]:
    """Each header that has work under it, by its line. None stands for a faulty one."""
    found: dict[int, Header | None] = {}
    latest = None
    for row in table.rows:
        if is_header(row):
            latest = row  # a title may hold times too, but has no work under it
        elif latest and latest.line not in found and _holds_work(row):
            found[latest.line] = read_header(table, latest, problem)
    return found


def warn_of_reading(table: InputTable, problem: Problem) -> None:
    """Tell of times that were rounded, and of rows among the people's that are not read."""
    headers, names = headers_of(table, problem), RosterNames(table, problem)
    for line in (line for line, header in headers.items() if header and header.rounded):
        step = formats.minutes(problem.step_minutes)
        table.warn(
            line,
            f"These times do not divide the shift into equal parts, so each is taken to the "
            f"nearest {step.en}.",
            f"Estas horas no dividen el turno en partes iguales, así que cada una se redondea a "
            f"pasos de {step.es}.",
            harmless=True,
        )
    for row, below in zip(table.rows, [*table.rows[1:], None], strict=True):
        heads_team = row.line <= min(headers, default=0) or (below and below.line in headers)
        if not (heads_team or row.line in headers or _is_of_person(row, names)):
            words = listed(shown(row.cells[place]) for place in row.filled)
            table.warn(
                row.line,
                f"This row names no controller and no position, so it is not read: {words}.",
                f"Esta fila no nombra a ningún controlador ni posición, y no se lee: {words}.",
                harmless=True,
            )


def _holds_work(row: InputRow) -> bool:
    return any(map(SEAT.fullmatch, row.cells[1:]))


def _is_of_person(row: InputRow, names: RosterNames) -> bool:
    return _holds_work(row) or bool(names.listed.find(row.at(0)))


class PrintedSheetReader:
    """Reads a printed sheet for a shift. Faults go to its table."""

    def __init__(self, table: InputTable, problem: Problem) -> None:
        self.table, self.problem = table, problem
        self.names = RosterNames(table, problem)
        self.keys = {name: sector_key(tidy(name)) for name in problem.sectors}

    def read(self) -> Roster:
        headers = headers_of(self.table, self.problem)
        rows: dict[str, Row] = {}
        above: InputRow | None = None
        for row in self.table.rows:
            if self.table.hopeless or not self.names.has_room(row):
                break
            if row.line in headers:
                above = row
                self.check_step(row, headers[row.line])
            elif not _is_of_person(row, self.names):
                continue
            elif above is None:
                self.refuse(
                    row,
                    "has no times above it. Add them, as in Nombre;07:30;08:07.",
                    "no tiene horas encima. Añádalas, como en Nombre;07:30;08:07.",
                )
            else:
                name, header = self.names.person(row), headers[above.line]
                rows[name] = self.cells(row, above, header) if header else ()
        return Roster(rows)

    def check_step(self, row: InputRow, header: Header | None) -> None:
        if header and any(start % self.problem.step_minutes for start in header.starts.values()):
            own = formats.minutes(self.problem.step_minutes)
            self.table.error(
                row.line,
                f"These times need a finer step than the shift's, which is {own.en}.",
                f"Estas horas necesitan un paso más fino que el del turno, que es de {own.es}.",
            )

    def cells(self, row: InputRow, above: InputRow, header: Header) -> Row:
        problem = self.problem
        starts = [problem.slots_in(minutes) for minutes in header.starts.values()]
        cells: list[Cell] = [None] * starts[0]
        timed = set()
        for place, start, end in zip(
            header.starts, starts, [*starts[1:], problem.slots], strict=True
        ):
            if start < end:  # a last time may only mark the end of the shift
                cells += [self.cell(row, row.at(place), start, end)] * (end - start)
                timed.add(place)
        for place in range(1, len(row.cells)):
            value, heading = row.at(place), above.at(place)
            merged = place - 1 in timed and heading in ("", above.at(place - 1))
            if merged and value in ("", row.at(place - 1)):
                timed.add(place)
            elif place not in timed and SEAT.fullmatch(value):
                self.refuse(
                    row,
                    f"has {shown(value)} in column {place + 1}, but line {above.line} gives no "
                    "time at which that column starts. Write one, or delete the cell.",
                    f"tiene {shown(value)} en la columna {place + 1}, pero la línea {above.line} "
                    "no dice a qué hora empieza esa columna. Escríbala o borre la celda.",
                )
        return tuple(cells)

    def cell(self, row: InputRow, value: str, start: int, end: int) -> Cell:
        if value in ("", *DASHES):
            return None
        if not (seat := SEAT.fullmatch(value)):
            self.refuse(
                row,
                f"has {shown(value)}, which is not a position. Write E or P and the sector, as in "
                "E-ASV, or leave it empty for rest.",
                f"tiene {shown(value)}, que no es una posición. Escriba E o P y el sector, como en "
                "E-ASV, o déjela vacía si descansa.",
            )
            return None
        fitting = self.sectors_called(sector_key(seat[2]), start, end)
        if len(fitting) == 1:
            return Position(fitting[0], seat[1].upper() == "E")
        if fitting:
            en = f"has {shown(value)}, which fits {listed(fitting)}. Write the whole name."
            es = f"tiene {shown(value)}, que encaja con {listed(fitting)}. Escríbalo entero."
        else:
            opened = (sector.name for sector in self.problem.opened)
            fix = suggestion(seat[2], opened, WRITE_OPEN_SECTOR)
            en = f"has {shown(value)}, which fits no open sector. {fix.en}"
            es = f"tiene {shown(value)}, que no encaja con ningún sector abierto. {fix.es}"
        self.refuse(row, en, es)
        return None

    def sectors_called(self, key: str, start: int, end: int) -> list[str]:
        """The sectors that a name may mean: of those open then, else in the shift, else any."""
        open_sectors = self.problem.open_sectors
        whole = [name for name, own in self.keys.items() if own == key]
        for period in (open_sectors[start:end], open_sectors):
            opened = frozenset[str]().union(*period)
            if opened.intersection(whole):
                return whole
            if key and (ending := sorted(n for n in opened if self.keys[n].endswith(key))):
                return ending
        return whole

    def refuse(self, row: InputRow, en: str, es: str) -> None:
        who = shown(row.at(0))
        self.table.error(row.line, f"The row of {who} {en}", f"La fila de {who} {es}")
