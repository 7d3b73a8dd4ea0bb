"""Sala: the others in the room, such as supervisors and trainees, who hold no position."""

from __future__ import annotations

import re
from collections.abc import Collection

from solver.bundle.parsers.staff import NameIndex, person_name
from solver.bundle.tabular.columns import Layout, Record
from solver.bundle.tabular.fixes import replacements
from solver.bundle.tabular.spelling import DASHES, fold, nearest, shown, squash, suggestion
from solver.bundle.tabular.table import InputRow, InputTable
from solver.people import OtherPerson
from solver.text import Text

LAYOUT = Layout(
    "NOMBRE;FUNCION;INSTRUCTOR",
    {
        "name": r"nombre|persona|name|person",
        "function": r"funci.{0,2}n(es)?|cargo|puesto|function|role",
        "instructor": r"instructor(es|a|s)?|ojti",
    },
    least_filled=2,
    most_rows=100,
    optional=("instructor",),
)
TRAINEE = re.compile(r"alumn|trainee|student|enformacion|enpracticas")
A_NAME, A_FUNCTION = Text("the name", "el nombre"), Text("the function", "la función")
NAME_A_CONTROLLER = Text("Name someone on the staff.", "Indique a alguien del personal.")


def is_other_row(row: InputRow) -> bool:
    """Whether a row may be a person's: it is no header, and no title followed by a date."""
    if len(row.filled) < 2 or len(LAYOUT.named(row)) > 1:
        return False
    return not row.cells[row.filled[1]][0].isdigit()


def is_whole_header(row: InputRow) -> bool:
    """Whether a row names all three columns, as no list of staff would."""
    return len(LAYOUT.named(row)) == len(LAYOUT.columns)


def read_others(
    table: InputTable, staff: Collection[str], to_come: Collection[str], *, replan: bool
) -> tuple[OtherPerson, ...]:
    """Read the file. An instructor is one of the `staff`, or of those `to_come` with an ALTA.

    Nothing about who is on the staff stops a `replan`, in which a supervisor may be called to a
    position, and an instructor may be gone.
    """
    on_staff, instructors = NameIndex(staff), [*to_come, *staff]
    lines: dict[str, int] = {}
    others = []
    for record in LAYOUT.records(table, is_other_row):
        line, name = record.line, person_name(record["name"])
        named = table.require(line, name, A_NAME)
        if not (table.require(line, record["function"], A_FUNCTION) and named):
            continue
        if (first := lines.setdefault(fold(name), line)) != line:
            table.error(
                line,
                f"{name} is also on line {first}. Keep one row.",
                f"{name} está también en la línea {first}. Deje una fila.",
            )
        elif not on_staff.find(name):
            instructor = _instructor(table, record, instructors, replan)
            others.append(OtherPerson(name, record["function"], instructor))
        elif replan:
            table.warn(
                line,
                f"{name} is now on the staff, and no longer among the others in the room.",
                f"{name} figura ahora en el personal, y ya no entre los otros en sala.",
                harmless=True,
            )
        else:
            table.error(
                line,
                f"{name} is also on the staff, and may be given positions. Keep them in one list.",
                f"{name} figura también en el personal, y puede ocupar posiciones. Déjelo en una "
                "sola lista.",
            )
    return tuple(others)


def _instructor(table: InputTable, record: Record, names: list[str], replan: bool) -> str:
    """The instructor of a row as the staff spells them, or "" if it has none."""
    line, trainee, cell = record.line, record["name"], record["instructor"]
    if cell in ("", *DASHES):
        if TRAINEE.match(squash(record["function"])):
            table.warn(
                line,
                f"{trainee} is a trainee without an instructor, and so has no duties.",
                f"{trainee} está en formación y no tiene instructor, así que no tiene servicio.",
            )
        return ""
    if found := NameIndex(names).find(cell):
        return found
    en = f"{shown(cell)}, the instructor of {trainee}, is not on this shift."
    es = f"{shown(cell)}, instructor de {trainee}, no está en este turno."
    if replan:
        table.warn(line, en, es)
    else:
        fix = suggestion(cell, names, NAME_A_CONTROLLER)
        fixes = replacements(line, "instructor", cell, nearest(cell, names))
        table.error(line, f"{en} {fix.en}", f"{es} {fix.es}", fixes)
    return ""
