"""What real bundles do, and the right reading of it."""

import pytest

from tests.support.bundles import CLEAN, PEOPLE, errors, files, problem, understood, warnings

EXPECTED = understood(files())
NIGHT = {
    "shift": "NUCLEO;TIPO;INICIO;FIN\nPeña Ruta;N;22:00;7:30\n",
    "opening": """\
NUCLEO;TIPO;# SECTORNOCTURNO;NOMBRE;INICIO;FIN
Peña Ruta;SECTORNOCTURNO;1;TODO;22:00;0:00
Peña Ruta;SECTORNOCTURNO;1,0;ALTO;0:00;7:30
Peña Ruta;SECTOR;0;BAJO;0:00;7:30
Peña Aproximación;SECTORNOCTURNO;2;CAÑADA;22:00;7:30
""",
}


@pytest.mark.parametrize("role", ["configurations", "opening", "staff"])
def test_a_core_spelt_otherwise_is_resolved_and_reported(role):
    change = {role: ("Peña Aproximación", "Peña APP")}
    assert understood(files(**change)) == EXPECTED
    (warning,) = warnings(**change)
    assert '"Peña APP" is read as "Peña Aproximación"' in warning


def test_a_core_is_known_by_its_sectors_whatever_it_is_called():
    change = ("Peña Aproximación", "Torre")
    assert understood(files(configurations=change, opening=change, staff=change)) == EXPECTED


def test_two_respelt_cores_are_told_apart_by_their_abbreviations():
    staff = CLEAN["staff"].replace("Peña Ruta", "Peña R").replace("Aproximación", "Aprox.")
    assert understood(files(staff=staff)) == EXPECTED


@pytest.mark.parametrize(
    ("change", "lines"),
    [
        # Both cores have a configuration 1A, and both have staff.
        ({"opening": "NUCLEO;TIPO;NOMBRE;INICIO;FIN\nPeña;CONF;1A;15:40;24:00\n"}, [2]),
        ({"staff": "NUCLEO;CON;PTD\nPeña 1;3;0\nPeña 2;0;2\n"}, [2, 3]),
        # A slip in one core's name must not hand the person to the other core.
        ({"staff": "\n".join(PEOPLE.splitlines()[:3]) + "\nC3;PTD;Peña Rtua;TC"}, [4]),
        ({"staff": ("Peña Aproximación", "Otro centro")}, [3]),
        ({"configurations": ("2A;ALTO;A;Peña Ruta", "2A;ALTO;A;Peña")}, [4]),
        ({"shift": ("Peña Ruta;TL", "Peña Rtua;TL")}, [3]),
    ],
)
def test_a_core_with_two_readings_is_refused(change, lines):
    notes = errors(**change)
    assert [note.line for note in notes] == lines
    assert all("Write one of: Peña Ruta, Peña Aproximación" in str(note) for note in notes)


def windows(rows):
    read = problem(shift="NUCLEO;TIPO;INICIO;FIN\n" + rows)
    return [(c.start, c.end) for c in read.controllers[1:4]]  # short, long, and the other core's


def test_duty_windows():
    assert windows("Peña Ruta;TC;15:40;24:00") == [(0, 100)] * 3
    assert windows("Peña Ruta;TL;15:40;24:00") == [(0, 100)] * 3
    assert windows("Nadie;T;15:40;24:00") == [(0, 100)] * 3
    assert windows("Peña Ruta;TC;15:40;23:00\nPeña Ruta;TL;15:40;24:00") == [
        (0, 88),
        (0, 100),
        (0, 88),
    ]
    assert windows("Peña Ruta;TC;16:00;24:00\nPeña Aproximación;TL;15:40;24:00") == [
        (4, 100),
        (4, 100),
        (0, 100),
    ]


def test_a_core_without_a_row_cannot_choose_between_two_hours():
    sectors = CLEAN["sectors"].replace("Aproximación", "Aproximación;Mar")
    (note,) = errors(sectors=sectors, shift=("Peña Ruta;TL", "Mar;TC"))
    assert "Peña Aproximación has no row" in str(note)


def test_matrix_rows_are_matched_by_name():
    header, *rows = CLEAN["affinity"].splitlines()
    assert problem(affinity="\n".join([header, *reversed(rows)])) == problem()


@pytest.mark.parametrize("label", ["'BAJ1';", "'ALTO';", ";"])
def test_damaged_matrix_labels_follow_the_header(label):
    change = {"affinity": ("\n'BAJO';", "\n" + label)}
    assert understood(files(**change)) == EXPECTED
    (warning,) = warnings(**change)
    assert "line 3" in warning
    assert "header's order" in warning


def test_damaged_labels_on_shuffled_rows_are_refused():
    header, *rows = CLEAN["affinity"].replace("\n'BAJO'", "\n'BAJ1'").splitlines()
    (note,) = errors(affinity="\n".join([header, *reversed(rows)]))
    assert note.line == 4
    assert '"BAJ1"' in str(note)


def test_an_empty_matrix_cell_is_zero():
    assert problem(affinity=(";0", ";")) == problem()


def test_untidiness_that_touches_no_open_sector_is_silent():
    read = problem(
        sectors=CLEAN["sectors"] + "NUEVO;RUTA;x\nALTO;Ruta;X;X\n",
        configurations=CLEAN["configurations"] + "1A;TODO;A;Peña Ruta\n9Z;VIEJO;V;Peña Ruta\n"
        "1A;AJENO;V;Otro núcleo\n",
        elementary=CLEAN["elementary"] + "VIEJO;\n",
    )
    assert read.warnings == ()
    assert read.open_sectors == problem().open_sectors
    assert read.sectors["NUEVO"].volumes == read.sectors["NUEVO"].elementary == {"NUEVO"}


@pytest.mark.parametrize("nothing", ["", "-", "#N/A"])
def test_sectors_without_volumes_share_none(nothing):
    text = CLEAN["configurations"].replace("ALTO;A", f"ALTO;{nothing}")
    read = problem(configurations=text.replace("BAJO;B", f"BAJO;{nothing}"))
    assert [read.sectors[name].volumes for name in ("ALTO", "BAJO")] == [{"ALTO"}, {"BAJO"}]
    assert "without volumes: ALTO, BAJO" in str(read.warnings[0])


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"elementary": ("ALTO;\n", "")}, "missing from this list: ALTO"),
        ({"affinity": ("CAÑADA", "OTRO")}, "missing from the matrix: CAÑADA"),
        ({"affinity": ("'ALTO';1;0", "'ALTO';1;1")}, "ALTO is affine to BAJO, but not"),
        ({"sectors": ("BAJO;Ruta;X;", "BAJO;Ruta;;X")}, "line 3: Peña Ruta opens BAJO, which"),
        ({"opening": ("18:00", "15:55")}, "line 2: The configuration 1A is held only 15 min"),
        ({"opening": ("1A;15:40", "1A;16:00")}, "No sector is open during 15:40–16:00"),
        ({"opening": ("CAÑADA;16:30", "ALTO;18:00")}, "ALTO is opened here and by Peña"),
        ({"opening": ("SECTOR;0;CAÑ", "SECTOR;2;CAÑ")}, 'Night group "2" is ignored'),
        ({"shift": "NUCLEO;TIPO;INICIO;FIN\nX;T;15:40;24:00"}, "Every core takes its hours"),
        ({"staff": PEOPLE.replace(";TC", ";MC").replace(";TL", ";ML")}, "right staff file?"),
    ],
)
def test_what_touches_the_shift_is_a_warning(change, words):
    (warning,) = warnings(**change)
    assert words in warning


def test_twenty_minutes_of_a_configuration_are_enough_even_over_two_rows():
    assert warnings(opening=("18:00", "16:00")) == []
    assert warnings(opening=("1A;15:40;", "1A;15:40;15:45\nPeña Ruta;CONF;0;1A;15:45;")) == []


def test_night_groups():
    read = problem(**NIGHT)
    assert read.night
    assert read.night_groups == {"1": {"TODO", "ALTO"}, "2": {"CAÑADA"}}
    assert [sorted(read.open_sectors[slot]) for slot in (23, 24)] == [
        ["CAÑADA", "TODO"],
        ["ALTO", "BAJO", "CAÑADA"],
    ]


def test_night_groups_exist_only_at_night():
    read = problem(opening=("SECTOR;0;CAÑ", "SECTORNOCTURNO;1;CAÑ"))
    assert read.night_groups == {}
    assert read.open_sectors == problem().open_sectors
    assert "not a night shift" in str(read.warnings[0])


def test_a_sector_cannot_be_in_two_night_groups():
    opening = NIGHT["opening"] + "Peña Ruta;SECTORNOCTURNO;3;TODO;7:00;7:30\n"
    (note,) = errors(shift=NIGHT["shift"], opening=opening)
    assert note.line == 6
    assert "TODO is in night group 3 here and in group 1 on line 2" in str(note)
