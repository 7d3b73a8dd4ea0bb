"""Restricciones."""

import pytest

from solver import Limit
from solver.bundle import InputFile, read_bundle
from solver.bundle.tabular.fixes import fixes_of
from tests.support.bundles import files
from tests.support.incidents import person, read, refusal, slot


def test_every_kind_of_limit_reaches_its_person():
    bundle = read(
        limits=[
            "C1;HORARIO;17:00;23:00;;",
            "c1;otra;18:00;18:45;;Reunión",
            "C2;DESCANSO;20:00;20:30",
            "C2;EJECUTIVO;18:00;19:00;alto;",
            "C3;PLANIFICADOR;18:00;19:00;ALTO;",
            "C3;VETO;;;BAJO;",
        ]
    )
    one, two, three = (person(bundle, name) for name in ("C1", "C2", "C3"))
    assert (one.start, one.end) == (slot("17:00"), slot("23:00"))
    assert one.limits == (Limit("other_duty", slot("18:00"), slot("18:45"), None, "Reunión"),)
    assert two.limits == (
        Limit("rest", slot("20:00"), slot("20:30")),
        Limit("executive", slot("18:00"), slot("19:00"), "ALTO"),
    )
    assert (three.limits[0].kind, three.barred) == ("planner", {"BAJO"})
    assert not bundle.problem.warnings


def test_a_header_alone_limits_nobody():
    assert read(limits=[]).problem == read().problem


def test_the_file_is_known_by_its_header():
    file = InputFile("hoy.csv", b"Controlador;Tipo;Inicio;Fin\nC1;OTRA;18:00;18:30")
    assert person(read_bundle([*files(), file]), "C1").limits


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        (["C11;OTRA;18:00;19:00"], ['"C11" is not among', "Did you mean C1?"]),
        (["C1;OTRO;18:00;19:00"], ['"OTRO" is not a type', "OTRA"]),
        (["C1;OTRA;18:00;"], ["needs a start and an end"]),
        (["C1;OTRA;18:02;19:00"], ["18:00 or 18:05"]),
        (["C1;OTRA;19:00;18:00"], ["19:00–18:00 is outside the shift"]),
        (["C1;HORARIO;15:00;20:00"], ["within 15:40–00:00"]),
        (["C1;VETO;;;ALTOS"], ['"ALTOS"', "Did you mean ALTO?"]),
        (["C1;EJECUTIVO;18:00;19:00"], ["needs a sector"]),
        (["C1;EJECUTIVO;17:00;19:00;ALTO"], ["closed at 17:00"]),
        (["C1;EJECUTIVO;18:00;19:00;CAÑADA"], ["may not work that sector (LC1, LC2)"]),
        (["C1;EJECUTIVO;16:00;17:00;TODO"], ["not on duty yet"]),
        (["C1;HORARIO;17:00;20:00", "C1;EJECUTIVO;19:00;21:00;ALTO"], ["ends at 20:00"]),
        (["C1;VETO;;;ALTO", "C1;EJECUTIVO;18:00;19:00;ALTO"], ["(VETO)"]),
        (["C1;HORARIO;17:00;20:00", "C1;HORARIO;17:00;21:00"], ["other hours", "line 2"]),
        (["C1;OTRA;18:00;19:00", "C1;DESCANSO;18:30;20:00"], ["18:30–19:00", "line 2"]),
        (
            ["C1;EJECUTIVO;18:00;19:00;ALTO", "C2;EJECUTIVO;18:55;20:00;ALTO"],
            ["that C1 holds on line 2", "ALTO at 18:55"],
        ),
    ],
)
def test_a_fault_names_file_line_value_and_fix(lines, words):
    note = refusal(limits=lines)
    assert (note.file[:13], note.line) == ("Restricciones", len(lines) + 1)
    assert all(word in str(note) for word in words), note


def test_a_mistyped_name_offers_its_fix():
    assert [fix.right for fix in fixes_of(refusal(limits=["C11;VETO;;;ALTO"]))] == ["C1"]


@pytest.mark.parametrize("line", ["C1;VETO;18:00;19:00;ALTO", "C1;DESCANSO;18:00;19:00;ALTO"])
def test_a_cell_that_has_no_effect_gets_a_caution(line):
    (caution,) = read(limits=[line]).problem.cautions
    assert caution.line == 2


def test_limits_of_another_day_get_a_caution():
    file = InputFile("Restricciones_Id1t-01-03-2031.csv", b"C1;OTRA;18:00;18:30")
    (caution,) = read_bundle([*files(), file]).problem.cautions
    assert "another day" in str(caution)
