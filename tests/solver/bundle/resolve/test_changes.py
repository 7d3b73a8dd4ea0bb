"""ModificacionRecursos and ModificacionSectorizaciones."""

import pytest

import store
from solver import Position, Settings
from solver.bundle import InputFile, read_bundle
from solver.errors import InputError
from tests.support.bundles import CLEAN, files
from tests.support.incidents import person, read, refusal, slot

NIGHT = {
    "shift": "NUCLEO;TIPO TURNO;INICIO;FIN\nPeña Ruta;N;15:40;24:00",
    "opening": ("SECTOR;0;CAÑADA", "SECTORNOCTURNO;1;CAÑADA"),
}


def test_the_roster_file_is_the_plan_and_its_first_line_is_now():
    problem = read("19:00").problem
    assert (problem.now, problem.plan) == (slot("19:00"), read().planned_roster())


def test_leaving_before_now_empties_the_past_since_then():
    one = person(read("19:00", staff_changes=["BAJA;C1;18:30"]), "C1")
    assert (one.end, one.leaves) == (slot("18:30"), True)
    assert one.past[slot("18:25") :] == (Position("ALTO", True), *[None] * 6)


def test_someone_who_never_comes_has_a_duty_of_nothing():
    two = person(read("15:40", staff_changes=["BAJA;C2;15:40"]), "C2")
    assert (two.start, two.end, two.leaves) == (0, 0, True)


def test_changes_are_followed_in_order_of_time():
    lines = ["ALTA;C1;20:00", "BAJA;C1;22:00", "BAJA;C1;19:00"]
    one = person(read("19:00", staff_changes=lines), "C1")
    assert (one.away, one.end) == (((slot("19:00"), slot("20:00")),), slot("22:00"))


def test_a_new_person_serves_from_their_arrival_and_may_have_limits_and_a_row():
    given = {"staff_changes": ["ALTA;r1;18:00;PTD;Peña Ruta;TC"], "limits": ["R1;VETO;;;TODO"]}
    new = person(read("19:00", roster=CLEAN["roster"].replace("C1;", "R1;"), **given), "R1")
    assert (new.start, new.end, new.arrives, new.barred) == (slot("18:00"), 100, True, {"TODO"})
    assert [each.name for each in read(**given).problem.controllers][-1] == "C5"


def test_a_plan_may_hold_imaginary_rows():
    assert "X1" in read("19:00", roster=CLEAN["roster"].replace("C1;", "X1;")).problem.plan.rows


def test_an_absence_outranks_a_pin_and_frees_its_position():
    pins = ["C1;EJECUTIVO;19:00;21:00;ALTO", "C2;EJECUTIVO;20:00;21:00;ALTO"]
    bundle = read("19:00", limits=pins, staff_changes=["BAJA;C1;20:00"])
    assert max(person(bundle, "C1").pinned) == slot("19:55")


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        (["BAJA;C11;19:00"], ['"C11"', "Did you mean C1?"]),
        (["BAJO;C1;19:00"], ['"BAJO" is not a change']),
        (["BAJA;C1;19:03"], ["19:00 or 19:05"]),
        (["BAJA;C1;15:00"], ["outside the shift"]),
        (["BAJA;C1;19:00", "BAJA;C1;20:00"], ["already left, at 19:00 on line 2"]),
        (["ALTA;C1;19:00;CON;Peña Ruta;TC"], ["has not left by 19:00"]),
        (["ALTA;R1;19:00"], ["rating, core and shift type"]),
        (["ALTA;R1;19:00;ATC;Peña Ruta;TC"], ['"ATC" is not a rating']),
        (["ALTA;R1;19:00;CON;Sevilla;TC"], ['"Sevilla" is not a core']),
        (["ALTA;R1;19:00;CON;Peña Ruta;MC"], ["is on shift MC"]),
        (["ALTA;R1;24:00;CON;Peña Ruta;TC"], ["is over"]),
    ],
)
def test_a_faulty_change_of_staff_stops_only_a_replan(lines, words):
    note = refusal("19:00", staff_changes=lines)
    assert (note.file[:20], note.line) == ("ModificacionRecursos", len(lines) + 1)
    assert all(word in str(note) for word in words), note
    (caution,) = read(staff_changes=lines).problem.cautions
    assert "leaves out" in str(caution)


def test_changes_must_agree_with_own_hours():
    late = refusal("19:00", limits=["C1;HORARIO;17:00;20:00"], staff_changes=["BAJA;C1;21:00"])
    assert "after the end of C1's duty, at 20:00" in str(late)
    arrival = ["ALTA;R1;19:00;CON;Peña Ruta;TC"]
    early = refusal("19:00", limits=["R1;HORARIO;17:00;22:00"], staff_changes=arrival)
    assert "hours of their own, 17:00–22:00" in str(early)


def test_another_persons_details_get_a_caution():
    (caution,) = read("19:00", staff_changes=["BAJA;C1;19:00;PTD;Peña Ruta;TC"]).problem.cautions
    assert "right person" in str(caution)


def test_a_new_opening_holds_from_now_and_only_for_its_core():
    problem = read("19:00", opening_changes=["Peña Ruta;CONF;0;1A;15:40;24:00"]).problem
    assert problem.open_sectors[slot("18:55")] == {"ALTO", "BAJO", "CAÑADA"}
    assert problem.open_sectors[slot("19:00")] == {"TODO", "CAÑADA"}
    assert not problem.warnings


def test_a_core_left_shut_gets_a_caution():
    problem = read("19:00", opening_changes=["Peña Ruta;CONF;0;1A;20:00;24:00"]).problem
    assert "Peña Ruta now opens nothing during 19:00–20:00" in str(problem.cautions[0])


def test_night_groups_follow_the_new_opening():
    assert read("19:00", **NIGHT).problem.night_groups == {"1": {"CAÑADA"}}
    lines = ["Peña Aproximación;SECTOR;0;CAÑADA;16:30;22:10"]
    assert read("19:00", opening_changes=lines, **NIGHT).problem.night_groups == {}


def test_a_faulty_new_opening_is_told_at_its_own_line():
    lines = ["Peña Ruta;CONF;0;2A;15:40;19:00", "Peña Ruta;CONF;0;2B;19:00;24:00"]
    note = refusal("19:00", opening_changes=lines)
    assert (note.file[:15], note.line) == ("ModificacionSec", 3)


def test_a_new_opening_makes_a_pin_lapse_with_a_caution():
    closing, pin = ["Peña Ruta;CONF;0;1A;15:40;24:00"], "C1;EJECUTIVO;18:00;{};ALTO"
    assert not read("19:00", opening_changes=closing, limits=[pin.format("19:00")]).problem.cautions
    (note,) = read("19:00", opening_changes=closing, limits=[pin.format("19:30")]).problem.cautions
    assert "ALTO lapses at 19:00–19:30" in str(note)
    assert note.line == 2


def test_files_with_only_a_header_change_nothing():
    assert read("19:00", staff_changes=[], opening_changes=[]).problem == read("19:00").problem
    assert not read(staff_changes=[], opening_changes=[]).problem.warnings


def test_a_replan_needs_a_plan_that_says_the_time():
    with pytest.raises(InputError, match="Add DistribucionInicial"):
        read_bundle(files(roster=None), replan=True)
    with pytest.raises(InputError, match="does not say what time it is"):
        read_bundle(files(roster=("Momento Actual;15:40:00\n", "")), replan=True)


def test_what_is_left_out_is_named_again_when_the_kept_files_are_read():
    bundle = read(staff_changes=["BAJA;C1;19:00"], opening_changes=["Peña Ruta;CONF;0;1A;16;24"])
    staff, opening = map(str, bundle.problem.cautions)
    assert "C1 leaves at 19:00" in staff
    assert "a new opening for Peña Ruta" in opening
    assert bundle.problem.controllers == read().problem.controllers
    assert read_bundle(bundle.files.values()).problem == bundle.problem


def test_a_stored_run_keeps_that_caution_through_export_and_import(home):
    run = store.new_run(read(staff_changes=["BAJA;C1;19:00"]), Settings()).ended(None)
    imported = store.import_archive(InputFile("run.zip", store.export_archive(run)))
    (caution,) = store.load_run(imported.id).problem.cautions
    assert "C1 leaves at 19:00" in str(caution)
    assert imported.files == run.files
