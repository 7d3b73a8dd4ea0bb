"""The night that the clocks change, from its files to the wall."""

import datetime

import pytest

import store
from pages.components.control_room.room import Room
from pages.components.screens.drawing import draw
from pages.components.screens.view import ScreenView
from solver import InputError, Settings, solve
from solver.bundle import InputFile, read_bundle, read_roster, read_roster_refining
from solver.bundle.rewrite.events import ChangesConfiguration, Leaves, Returns
from solver.bundle.rewrite.replan_files import replan_bundle
from solver.bundle.rewrite.write_files import plain_files
from solver.bundle.tabular.fixes import fixes_of
from solver.roster import runs
from tests.support import bundles
from tests.support.runs import write_bundle

MADRID, OCTOBER, MARCH = "Europe/Madrid", "26-10-2030", "30-03-2030"


def files(day, at="04:00", hours="22:00;07:00", **more):
    start, end = hours.split(";")
    shift = {
        "Turno": f"NUCLEO;TIPO;INICIO;FIN\nPeña Ruta;N;{hours}",
        "AperturaSectorizaciones": "NUCLEO;TIPO;NOMBRE;INICIO;FIN\n"
        f"Peña Ruta;CONF;2A;{start};{at}\nPeña Ruta;CONF;1A;{at};{end}",
        "RecursosDisponibles": "NUCLEO;CON;PTD\nPeña Ruta;8;0",
        **more,
    }
    own = [InputFile(f"{name}_{day}.csv", text.encode()) for name, text in shift.items()]
    return [*bundles.files()[:4], *own]


def night(day, zone=MADRID, **about):
    return read_bundle(files(day, **about), zone=zone)


def opening(problem):
    return [(problem.minutes(b - a), problem.hours(a, b)) for _, a, b in runs(problem.open_sectors)]


@pytest.mark.parametrize(
    ("day", "zone", "at", "minutes"),
    [
        (OCTOBER, MADRID, "01:55", (235, 365)),
        (OCTOBER, MADRID, "02:30A", (270, 330)),
        (OCTOBER, MADRID, "02:00B", (300, 300)),
        (OCTOBER, MADRID, "03:00", (360, 240)),
        (OCTOBER, "Atlantic/Canary", "01:30B", (270, 330)),
        (MARCH, MADRID, "01:55", (235, 245)),
        (MARCH, MADRID, "03:00", (240, 240)),
        (OCTOBER, "UTC", "02:30", (270, 270)),
        (OCTOBER, None, "02:30", (270, 270)),
        ("27-10-2030", MADRID, "02:30", (270, 270)),
    ],
)
def test_slots_count_the_time_that_passes_and_files_are_written_back_so(day, zone, at, minutes):
    bundle = night(day, zone, at=at)
    assert opening(bundle.problem) == [(minutes[0], f"22:00–{at}"), (minutes[1], f"{at}–07:00")]
    again = read_bundle(plain_files(bundle), zone=zone).problem
    assert store.problem_key(again) == store.problem_key(bundle.problem)


def test_a_shift_may_end_in_the_repeated_hour_but_not_start_in_the_second():
    assert night(OCTOBER, at="23:00", hours="22:00;02:30B").problem.length_minutes == 330
    assert night("27-10-2030", hours="02:30A;07:00").problem.length_minutes == 330
    with pytest.raises(InputError, match="cannot start in the second"):
        night("27-10-2030", hours="02:30B;07:00")


def test_a_shift_with_no_change_keeps_its_fingerprint():
    keys = {store.problem_key(night("25-10-2030", zone).problem) for zone in (None, MADRID)}
    assert len(keys) == 1


@pytest.mark.parametrize(
    ("day", "at", "words", "choices"),
    [
        (OCTOBER, "02:30", "comes twice", ["02:30A", "02:30B"]),
        (MARCH, "02:30", "does not exist", ["03:00", "03:30"]),
        (OCTOBER, "03:30B", "not known to come twice", ["03:30"]),
        ("25-10-2030", "02:30B", "not known to come twice", ["02:30"]),
    ],
)
def test_a_time_in_doubt_is_refused_with_its_readings(day, at, words, choices):
    with pytest.raises(InputError, match=words) as refusal:
        night(day, at=at)
    assert [fix.right for fix in fixes_of(refusal.value.notes[0])] == choices


def test_a_time_just_before_the_shift_stays_outside_it():
    with pytest.raises(InputError, match="outside"):
        night(OCTOBER, Restricciones="CONTROLADOR;TIPO;INICIO;FIN\nC1;DESCANSO;21:30;23:00")


def test_pins_and_printed_sheets_take_the_marks():
    pin = "CONTROLADOR;TIPO;INICIO;FIN;SECTOR\nC1;EJECUTIVO;02:47:30A;02:15B;ALTO"
    problem = night(OCTOBER, Restricciones=pin).problem
    (limit,) = problem.controllers[0].limits
    assert problem.minutes(limit.end - limit.start) == 27.5
    sheet = "N;22:00;02:30A;02:30B\nC1;;E-ALTO;"
    _, roster = read_roster_refining(InputFile("hoja.csv", sheet.encode()), problem)
    assert problem.minutes(sum(map(bool, roster.rows["C1"]))) == 60
    with pytest.raises(InputError, match=r"line 1.*comes twice"):
        read_roster(InputFile("hoja.csv", sheet.replace("A;", ";").encode()), problem)


def planned(bundle):
    settings = Settings(method="template")
    return store.new_run(bundle, settings).ended(solve(bundle.problem, settings))


def test_a_replan_in_the_second_hour_survives_its_files_exports_and_archive(home):
    plan = planned(night(OCTOBER))
    events = [Leaves("C1", 57), Returns("C1", 66), ChangesConfiguration("Peña Ruta", "1A", 64)]
    bundle = replan_bundle(plan.bundle, plan.roster, 63, events)
    problem = bundle.problem
    assert (problem.clock(problem.now), problem.controllers[0].away) == ("02:15B", ((57, 66),))
    assert opening(problem) == [(320, "22:00–02:20B"), (280, "02:20B–07:00")]
    run = store.new_run(bundle, Settings())
    run = run.ended(solve(problem, Settings(goal="repair", iterations=1000, workers=1)))
    imported = store.import_archive(InputFile("run.zip", store.export_archive(run)))
    (listed,) = store.list_runs()
    assert store.load_run(imported.id).problem.clock_change == problem.clock_change
    assert (listed.hours, listed.minutes, listed.now) == ("22:00–07:00", 600, "02:15B")
    for kind in (".csv", ".xlsx"):
        file = InputFile(f"roster{kind}", store.export_run(run, kind, "en"))
        again = read_bundle({**run.files, "roster": file}.values(), replan=True, zone=MADRID)
        assert (again.problem.now, again.problem.plan) == (63, run.roster)


def test_a_run_made_without_the_zone_keeps_its_slots_in_a_replan(home):
    plan = planned(night(OCTOBER, None))
    store.set_centre_zone("Peña", MADRID)
    problem = store.replan_of(plan, 60, []).problem
    assert (problem.slots, problem.clock(problem.now)) == (108, "03:00")


def test_the_wall_tells_the_two_hours_apart(home):
    run = planned(night(OCTOBER))
    store.save_runs([run])
    store.set_centre_zone("Peña", MADRID)
    entry = store.put_in_force(run.id, "ana", replaces=None, reason="A test")
    assert entry.ends == datetime.datetime(2030, 10, 27, 7)
    room, now = Room.read("Peña"), datetime.datetime.now(datetime.UTC)
    first, second = (
        draw(ScreenView("Peña", at=at, day="2030-10-27"), room, now) for at in ("02:55", "02:55B")
    )
    assert (first.mark, second.mark, second.still - first.still) == ("A", "B", 3600)
    assert "at=02:00B" in first.controls
    last = datetime.datetime(2030, 10, 27, 5, 59, tzinfo=datetime.UTC)
    assert [shift.slot_at(last) for shift in room.under_way(last)] == [119]


def test_the_rest_between_two_duties_is_the_time_that_passes(home):
    rows = "".join(f"\nAna {number};CON;Peña Ruta;N" for number in range(8))
    staff = {"RecursosDisponibles": f"CONTROLADORES;ACREDITACION;NUCLEO;TURNO{rows}"}
    evening = planned(night(MARCH, at="20:00", hours="15:00;22:00", **staff))
    morning = planned(night("31-03-2030", at="12:00", hours="10:00;15:00", **staff))
    store.save_runs([evening, morning])
    store.put_in_force(evening.id, "ana", replaces=None, reason="A test")
    assert "has 11 h between" in store.review_for_force(morning).short_rests[0].en


def test_flags_take_the_marks_and_refuse_a_time_without_one(estadillo, tmp_path):
    write_bundle(tmp_path / "night", files(OCTOBER))
    quick = ("--iterations", "1000", "--workers", "1", "--json")
    plan = estadillo("solve", "night", "--zone", MADRID, *quick).json["run_id"]
    replan = ("replan", "--run", plan, *quick)
    assert "02:30A for the first" in estadillo(*replan, "--at", "02:30").err
    told = estadillo(*replan, "--at", "02:30A", "--off", "C1@02:45A-02:15B").json
    assert told["now"] == "02:30A"
    assert store.load_run(told["run_id"]).problem.controllers[0].away == ((57, 63),)
    put = ("runs", "put-in-force", plan, "--reason", "A test", "--json", "--at")
    assert "comes twice" in estadillo(*put, "02:30").err
    assert estadillo(*put, "02:30B").json["end"] == "07:00"
    assert store.centre_zone("Peña") == MADRID
