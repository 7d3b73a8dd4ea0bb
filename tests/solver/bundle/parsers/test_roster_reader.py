import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solver.bundle import InputFile, read_bundle, read_roster
from solver.bundle.parsers.roster_reader import read_now
from solver.errors import InputError
from solver.export import roster_csv
from solver.roster import Position, Roster
from tests.support.bundles import CLEAN, PEOPLE, as_text, cells, files, problem


def test_case_is_the_role_and_widths_may_change():
    rows = read_bundle(files()).planned_roster().rows
    assert list(rows) == ["C1", "C3", "C4", "C5"]
    assert rows["C1"] == (None,) * 28 + (Position("ALTO", True),) * 72
    assert rows["C5"] == (None,) * 10 + (Position("CAÑADA", False),) * 68 + (None,) * 22


@pytest.mark.parametrize("first_line", ["", "Momento Actual;20:10:00\n"])
def test_the_first_line_is_ignored(first_line):
    text = first_line + CLEAN["roster"].split("\n", 1)[1]
    assert read_bundle(files(roster=text)).planned_roster() == read_bundle(files()).planned_roster()


@pytest.mark.parametrize("off", ["000", "0"])
def test_off_duty_is_read_as_rest(off):
    read = read_bundle(files(roster=("C1;111", f"C1;{off}"))).planned_roster()
    assert read == read_bundle(files()).planned_roster()


@pytest.mark.parametrize(("time", "slot"), [("15:40:00", 0), ("16:00", 4), ("23:55;;", 99)])
def test_the_first_line_gives_now(time, slot):
    file = InputFile("r.csv", f"Momento Actual;{time}\n-;500\nC1;111".encode())
    assert read_now(file, problem()) == slot
    assert read_now(InputFile("r.csv", b"-;500\nC1;111"), problem()) is None


@pytest.mark.parametrize("time", ["15:35", "00:00", "16:02", "ahora"])
def test_a_faulty_now_is_refused(time):
    with pytest.raises(InputError, match=f'line 1: "{time}"'):
        read_now(InputFile("r.csv", f"Momento Actual;{time}\n-;500".encode()), problem())


def test_unlisted_x_rows_are_imaginary():
    roster = read_roster(InputFile("r.csv", b"-;500\nX1;ALTO\nx2;alto"), problem())
    assert list(roster.rows) == ["X1", "X2"]


def test_a_faulty_roster_does_not_stop_the_bundle():
    bundle = read_bundle(files(roster=b"\x81"))
    assert bundle.problem == problem()
    with pytest.raises(InputError):
        bundle.planned_roster()


def test_a_roster_is_optional():
    assert read_bundle(files(roster=None)).planned_roster() is None


def test_two_rosters_stop_only_those_who_ask_for_one():
    bundle = read_bundle([*files(), InputFile("salida.csv", b"-;500\nC1;111")])
    assert "salida.csv" in str(bundle.problem.warnings[0])
    with pytest.raises(InputError, match="More than one file could be the planned roster"):
        bundle.planned_roster()


def round_trip(name, sector="NUEVO"):
    staff = cells(PEOPLE)
    staff[1][0] = name
    sectors = [*cells(CLEAN["sectors"]), [sector, "Ruta", "X"]]
    read = problem(staff=as_text(staff), sectors=as_text(sectors))
    name, sector = read.controllers[0].name, list(read.sectors)[-1]
    roster = Roster({name: (Position(sector, True), Position(sector, False)) * 50})
    return roster, InputFile("r.csv", roster_csv(read, roster)), read


@pytest.mark.parametrize(
    "name", ["=1+1", "+34", "-a", "@b", "Pérez; Ana", 'a,"b",c', "O'Neil", "111", "Momento Actual"]
)
def test_an_awkward_name_comes_back_unchanged(name):
    roster, file, read = round_trip(name, "=A;B")
    assert list(roster.rows) == [name]
    assert read_roster(file, read) == roster


NAMES = st.text("'\"=+-@;, \t1aAñßİǅ–\u0301", min_size=1, max_size=5)


@settings(max_examples=80)
@given(name=NAMES, sector=NAMES)
def test_any_name_that_is_accepted_survives_export(name, sector):
    try:
        roster, file, read = round_trip(name, sector + "z")
    except InputError:
        return
    assert read_roster(file, read) == roster
