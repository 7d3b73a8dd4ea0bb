"""Finds whose each row of a roster file is, in either layout."""

from __future__ import annotations

from solver.bundle.parsers.staff import NameIndex
from solver.bundle.tabular.spelling import shown, suggestion
from solver.bundle.tabular.table import InputRow, InputTable
from solver.placeholders import looks_imaginary
from solver.problem import MAX_CONTROLLERS, Problem
from solver.text import Text

MAX_ROSTER_ROWS = 2 * MAX_CONTROLLERS  # room for imaginary controllers
ADD_PERSON = Text("Add them to the staff file.", "Añádalo al archivo de personal.")


class RosterNames:
    """The people met so far in a roster file. Faults go to its table."""

    def __init__(self, table: InputTable, problem: Problem) -> None:
        self.table, self.problem = table, problem
        self.listed = NameIndex(person.name for person in problem.controllers)
        self.lines: dict[str, int] = {}

    def has_room(self, row: InputRow) -> bool:
        """Whether one more row is within the limit. Adds an error if it is not."""
        if len(self.lines) < MAX_ROSTER_ROWS:
            return True
        self.table.error(
            row.line,
            f"The roster has more rows than the limit of {MAX_ROSTER_ROWS}.",
            f"El estadillo supera el límite de {MAX_ROSTER_ROWS} filas.",
        )
        return False

    def person(self, row: InputRow) -> str:
        """The name of a row's person. Adds an error if they are unknown, or have a row already."""
        cell = row.at(0)
        known = self.listed.find(cell)
        name = known or cell.upper()
        if not known and not looks_imaginary(name):
            absent = [p.name for p in self.problem.controllers if p.name not in self.lines]
            fix = suggestion(cell, absent, ADD_PERSON)
            self.table.error(
                row.line,
                f"{shown(cell)} is not among this shift's controllers. {fix.en}",
                f"{shown(cell)} no está entre los controladores de este turno. {fix.es}",
            )
        elif (first := self.lines.setdefault(name, row.line)) != row.line:
            self.table.error(
                row.line,
                f"{shown(name)} has two rows, this one and line {first}. Keep one.",
                f"{shown(name)} tiene dos filas, esta y la línea {first}. Deje una.",
            )
        return name
