"""Sala, the file of others in the room."""

import pytest

import store
from solver import InputError, assess
from solver.bundle import InputFile, plain_files, read_bundle, sort_files
from solver.bundle.rewrite.amend import without_people
from solver.bundle.rewrite.events import Arrives, Leaves
from solver.bundle.rewrite.replan_files import replan_bundle
from solver.people import OtherPerson
from tests.support.bundles import cells
from tests.support.demo_runs import demo_bundle, finished_run, saved_run
from tests.support.workbooks import FORMATS, Page

HEADER = "NOMBRE;FUNCION;INSTRUCTOR\n"
TEXT = HEADER + "Eva Peña;Jefa de sala;\nLuis;Alumno;c2\n"
OTHERS = (OtherPerson("Eva Peña", "Jefa de sala"), OtherPerson("Luis", "Alumno", "C2"))


def with_room(content=TEXT, name="Sala.csv"):
    content = content.encode() if isinstance(content, str) else content
    return read_bundle([*demo_bundle().files.values(), InputFile(name, content)])


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("Sala.csv", TEXT),
        ("Sala.csv", TEXT.removeprefix(HEADER)),
        ("Sala.csv", "Sala de control;04/03/2030\n" + TEXT),
        ("hoy.txt", "Instructor\tFunción\tNombre\n\tJefa de sala\tEva Peña\nC2\tAlumno\tLuis\n"),
        *((f"Sala.{suffix}", write(Page(cells(TEXT)))) for suffix, write in FORMATS.items()),
    ],
    ids=lambda value: value[:12] if isinstance(value, str) else "",
)
def test_it_is_read_in_every_format_and_written_back(name, content):
    bundle = with_room(content, name)
    assert (bundle.problem.others, bundle.problem.cautions) == (OTHERS, ())
    assert read_bundle(plain_files(bundle)).problem.others == OTHERS


@pytest.mark.parametrize(
    ("row", "fault"),
    [
        ("Ana;Alumno;C222", 'line 4.*"C222", the instructor of Ana, is not on this shift'),
        ("luis;Supervisor;", "also on line 3"),
        ("c1;Supervisor;", "C1 is also on the staff"),
        ("Ana;;C1", "lacks the function"),
        (";Supervisor;", "lacks the name"),
    ],
)
def test_a_faulty_row_is_refused(row, fault):
    with pytest.raises(InputError, match=fault):
        with_room(TEXT + row)


def test_a_file_that_only_begins_alike_is_not_taken_for_it():
    assert sort_files([InputFile("Salamanca.csv", b"a;b\n1;2\n")]).unused


def test_a_trainee_whose_instructor_is_taken_off_the_shift_gets_a_caution():
    (caution,) = without_people(with_room(), ["C2"]).problem.cautions
    assert "Luis is a trainee without an instructor" in caution.message.en


def test_they_change_no_fingerprint_or_verdict():
    plain, room = finished_run(), finished_run(with_room())
    assert room.fingerprint == plain.fingerprint
    assert room.result == assess(plain.problem, plain.result.roster, plain.settings)


def test_they_outlive_a_replan_the_history_and_an_archive(home):
    first = finished_run(with_room())
    replan = replan_bundle(first.bundle, first.result.roster, 24, [Leaves("C2", 24)])
    run = store.load_run(saved_run(replan, roster=replan.problem.plan).id)
    imported = store.import_archive(InputFile("run.zip", store.export_archive(run)))
    assert run.problem.others == imported.problem.others == OTHERS

    called = Arrives("Eva Peña", 30, "CON", run.problem.controllers[0].core)
    again = replan_bundle(run.bundle, run.result.roster, 30, [called])
    assert again.problem.others == OTHERS[1:]
