"""Changing a filled cell of a shift's files changes the problem, or is reported."""

import random
from dataclasses import replace

import pytest

from solver.bundle import ROLE_PREFIXES, InputFile, read_bundle
from solver.errors import InputError
from tests.support.bundles import CLEAN, PEOPLE, as_text, cells, files
from tests.support.workbooks import FORMATS, Page

SHIFT = {
    "shift": CLEAN["shift"],
    "opening": CLEAN["opening"],
    "staff": PEOPLE,
    "roster": CLEAN["roster"].replace("15:40:00", "17:00"),
    "limits": """\
CONTROLADOR;TIPO;INICIO;FIN;SECTOR;NOTA
C1;OTRA;19:00;20:00;-;Curso
C2;VETO;-;-;ALTO;Sin habilitar
C3;HORARIO;15:40;23:00;-;Conciliación
C4;EJECUTIVO;02/03/2031 19:00;02/03/2031 19:30;CAÑADA;Evaluación
""",
    "staff_changes": """\
BAJA|ALTA;CONTROLADOR;MOMENTO;ACREDITACION;NUCLEO;TURNO
BAJA;C2;18:00;CON;Peña Ruta;TC
ALTA;C2;2031-03-02 19:00;CON;Peña Ruta;TC
BAJA;C5;21:00;-;-;-
ALTA;R1;18:30;PTD;Peña Aproximación;TC
""",
    "opening_changes": """\
NUCLEO;TIPO;# SECTORNOCTURNO;NOMBRE;INICIO;FIN
Peña Ruta;CONF;0;1A;17:00;20:00
Peña Ruta;CONF;0;2A;20:00;24:00
""",
    "others": """\
NOMBRE;FUNCION;INSTRUCTOR
S1;Supervisor;-
A1;Alumno;C4
A2;Alumna;R1
""",
}
WORDS = ["zzz", "vuelve luego", "7", "18:35", "21:15", "2031-03-09 19:00", "#N/A", "C3", "C9"]
WORDS += ["PTD", "CON", "TL", "MC", "N", "BAJO", "2A", "ALTA", "VETO", "SECTOR", "Peña Ruta"]


def carries_no_meaning(role, row, column, value):
    """Whether a change is to one of the few cells that say nothing, or only repeats a fact."""
    if role == "limits":
        return column == 5 and row[1] in ("VETO", "HORARIO")  # a note that is shown nowhere
    if role == "shift":
        return (row[1], column, value) == ("TC", 1, "MC")  # by day, only the hours count
    same_facts = [("C5", 3, "PTD"), ("R1", 5, "TL")]  # the staff's rating; a type that ends alike
    return role == "staff_changes" and (row[1], column, value) in same_facts


def outcome(tables, suffix="csv"):
    """The problem without its warnings, and the cautions. None after an error."""
    given = files(**dict.fromkeys(SHIFT))
    for role, rows in tables.items():
        content = as_text(rows).encode() if suffix == "csv" else FORMATS[suffix](Page(rows))
        given.append(InputFile(f"{ROLE_PREFIXES[role]}_02-03-2031.{suffix}", content))
    try:
        problem = read_bundle(given, replan=True).problem
    except InputError:
        return None
    return replace(problem, warnings=()), [note.message for note in problem.warnings]


@pytest.mark.parametrize("role", [*SHIFT, "head counts"])
def test_no_changed_cell_goes_unnoticed(role):
    rng = random.Random(role)
    tables = {name: cells(text) for name, text in SHIFT.items()}
    if role == "head counts":
        role, tables["staff"] = "staff", cells(CLEAN["staff"])
    before = outcome(tables)
    assert before is not None
    assert before[1] == []
    unnoticed = []
    for number, row in enumerate(tables[role]):
        for column, old in enumerate([*row, "a cell beyond the table"]):
            if number == 0 and column == len(row) and role != "roster":
                continue  # a heading over nothing
            for value in {*rng.sample(WORDS, 3), f"#{old}"} - {old}:
                if number == 0 and value == f"#{old}":
                    continue  # the same heading
                changed = [list(each) for each in tables[role]]
                changed[number][column : column + 1] = [value]
                noticed = outcome(tables | {role: changed}) != before
                if not noticed and not carries_no_meaning(role, row, column, value):
                    unnoticed.append((number + 1, old, value))
    assert unnoticed == []


@pytest.mark.parametrize("suffix", ["csv", *FORMATS])
@pytest.mark.parametrize("column", [3, 4, 5, 6])
def test_a_return_typed_beside_a_departure_is_named(suffix, column):
    tables = {name: cells(text) for name, text in SHIFT.items()}
    tables["staff_changes"][3][column : column + 1] = ["22:00"]
    (caution,) = outcome(tables, suffix)[1]
    assert '"22:00"' in caution.en
