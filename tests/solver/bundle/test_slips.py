"""Slips in saving and typing that must be put right, or told of."""

import datetime

import pytest

from solver import Settings, assess
from solver.bundle import CENTRE_ROLES, InputFile, gather, read_bundle, read_roster
from solver.errors import InputError
from tests.support.bundles import (
    CLEAN,
    PEOPLE,
    as_text,
    as_workbook,
    errors,
    files,
    problem,
    understood,
)
from tests.support.workbooks import Page, as_xls

EXPECTED = understood(files())


@pytest.mark.parametrize("encoding", ["cp1252", "mac_roman", "cp850"])
def test_any_file_may_be_in_a_legacy_encoding(encoding):
    assert problem(**{role: text.encode(encoding) for role, text in CLEAN.items()}) == problem()


@pytest.mark.parametrize("encoding", ["cp1252", "mac_roman", "cp850"])
@pytest.mark.parametrize("name", ["Muñoz", "MUÑOZ", "García", "Agüero", "Raúl", "Ángel Ibáñez"])
def test_one_name_shows_the_encoding(encoding, name):
    text = f"ID;ACREDITACION;NUCLEO;TURNO\n{name};CON;Pena Ruta;TC"
    assert problem(staff=text.encode(encoding)).controllers[0].name == name


@pytest.mark.parametrize("name", ["O’Neil", "Ana – jefa", "Marcel·lí", "Mª Luz", "Gonçal"])
def test_windows_punctuation_is_not_taken_for_letters(name):
    text = f"ID;ACREDITACION;NUCLEO;TURNO\n{name};CON;Pena Ruta;TC"
    assert problem(staff=text.encode("cp1252")).controllers[0].name == name


def test_an_encoding_in_doubt_is_a_caution():
    text = "ID;ACREDITACION;NUCLEO;TURNO\nMartí;CON;Pena Ruta;TC"
    (note,) = problem(staff=text.encode("mac_roman")).cautions
    assert "line 2: The file's encoding is in doubt" in str(note)


@pytest.mark.parametrize("save", [as_text, as_workbook])
@pytest.mark.parametrize("separator", ";,\t")
def test_lines_in_one_cell_are_split(save, separator):
    def packed(text):
        return save([[line.replace(";", separator)] for line in text.splitlines()])

    assert understood(files(**{role: packed(text) for role, text in CLEAN.items()})) == EXPECTED


def test_a_stray_legacy_letter_spoils_no_other():
    text = CLEAN["sectors"].encode().replace("ó".encode(), "ó".encode("cp1252"))
    assert problem(sectors=text) == problem()


def test_totals_and_remarks_are_not_data():
    matrix = CLEAN["affinity"].replace("\n", ";visto\n") + "Total;2;2;3;1"
    saved = {"affinity": matrix, "staff": CLEAN["staff"] + "Total;0;2;1;0;2;0"}
    assert (understood(files(**saved)), problem(**saved).cautions) == (EXPECTED, ())
    assert '"Total" is not a core' in str(*errors(staff=CLEAN["staff"] + "Total;0;9;1;0;2;0"))


def test_limits_gain_all_that_other_files_do():
    rows = [["CONTROLADOR", "TIPO", "INICIO", "FIN", "SECTOR"], [41, "VETO", "", "", "BAJO"]]
    sheet = Page([*rows, ["", "VETO", "", "", "ALTO"]], hidden_rows=(2,), merged=[(1, 0, 2, 0)])
    given = [*files(staff=PEOPLE.replace("C1", "0041")), InputFile("Libro1.xls", as_xls(sheet))]
    read = read_bundle(given).problem
    assert read.controllers[0].barred == {"ALTO", "BAJO"}
    assert "line 3: Hidden rows" in str(*read.cautions)


def test_one_line_in_a_cell_is_split():
    staff = PEOPLE.replace("C2;CON;Peña Ruta;TC", '"C2;CON;Peña Ruta;TC"')
    assert understood(files(staff=staff)) == EXPECTED


@pytest.mark.parametrize(
    ("role", "edit", "words", "harmless"),
    [
        ("configurations", ("\n2A;ALTO", "\n9Z;ALTO.;Z;Peña Ruta\n2A;ALTO"), "line 4", False),
        ("configurations", ("\n2A;ALTO", "\n9Z;ATLO;Z;Peña Ruta\n2A;ALTO"), "mean ALTO?", False),
        ("configurations", ("2A;BAJO", "2A.;BAJO"), "so BAJO does not open with it", False),
        ("configurations", ("BAJO;B", "BAJO;B."), '"B." is not taken for "B" on line 3', False),
        ("configurations", ("TODO;B", "TODO;#REF!"), "line 3: A volume of TODO", False),
        ("elementary", ("TODO;BAJO", "TOOD;BAJO"), "Did you mean TODO?", True),
        ("elementary", ("TODO;BAJO", "TODO;BAJO."), "Did you mean BAJO?", True),
        ("affinity", ("'BAJO'", "'BAJA'"), "Did you mean BAJO?", False),
    ],
)
def test_a_typo_in_a_centres_list_is_told_of(role, edit, words, harmless):
    (note,) = (note for note in problem(**{role: edit}).warnings if words in str(note))
    assert note.harmless == harmless


def test_a_sector_open_with_its_parts():
    (note,) = problem(opening=CLEAN["opening"] + "Peña Ruta;SECTOR;0;TODO;19:00;20:00").cautions
    assert "line 5: TODO is open together with ALTO, BAJO" in str(note)
    assert "19:00–20:00" in str(note)


@pytest.mark.parametrize("shuffled", [False, True])
@pytest.mark.parametrize("row", ["", "OTRO;1;1;1;1;1"])
def test_a_closed_sector_may_lack_its_row_or_column(shuffled, row):
    header, *rows = CLEAN["affinity"].splitlines()
    rows = [*(f"{line};1" for line in rows), row]
    affinity = "\n".join([f"{header};NUEVO", *(rows[::-1] if shuffled else rows)])
    read = problem(sectors=CLEAN["sectors"] + "NUEVO;Ruta;X\nOTRO;Ruta;X", affinity=affinity)
    assert read.warnings == ()
    assert {pair for pair in read.affine if not {"NUEVO", "OTRO"} & set(pair)} == problem().affine
    assert not any(one == "NUEVO" for one, _ in read.affine)


def test_an_id_is_found_without_its_zeros_unless_two_share_its_value():
    staff = PEOPLE.replace("C1", "0041").replace("C2", "0415")
    assert "0041" in read_bundle(files(staff=staff, roster=("C1", "41"))).planned_roster().rows
    (note,) = errors(staff=staff.replace("0415", "041"), roster=("C1", "41"))
    assert '"41" is not among' in str(note)


@pytest.mark.parametrize("name", ["Id1t-02-03-2031", "Id9m-01-01-2030", "Peña_20310302"])
def test_the_centre_is_not_named_after_a_shift(name):
    given = [InputFile(f.name.replace("_Peña", f"_{name}"), f.content) for f in files()]
    read = read_bundle([*given[:3], *files()[3:]]).problem
    assert (read.centre, read.warnings) == ("Peña", ())


def night(day, zone=None, hours="22:00;07:00"):
    shift = {
        "Turno": f"NUCLEO;TIPO;INICIO;FIN\nPeña Ruta;N;{hours}",
        "AperturaSectorizaciones": "NUCLEO;TIPO;NOMBRE;INICIO;FIN\nPeña Ruta;CONF;1A;22:00;07:00",
        "RecursosDisponibles": CLEAN["staff"],
    }
    given = [InputFile(f"{name}_{day}.csv", text.encode()) for name, text in shift.items()]
    return read_bundle([*files()[: len(CENTRE_ROLES)], *given], zone=zone).problem


@pytest.mark.parametrize(
    ("day", "zone", "words"),
    [
        ("25-10-2031", None, "60 min longer"),
        ("29-03-2031", None, "60 min shorter"),
        ("25-10-2031", "Atlantic/Canary", "really passes, 10 h"),
        ("01-11-2031", "America/New_York", "really passes, 10 h"),
        ("25-10-2031", "UTC", None),
        ("26-10-2031", None, None),
    ],
)
def test_a_clock_change(day, zone, words):
    assert [words in str(note) for note in night(day, zone).warnings] == [True] * bool(words)


def test_the_date_may_be_in_the_hours():
    read = night("sábado", hours="25/10/2031 22:00;26/10/2031 07:00")
    assert read.date == datetime.date(2031, 10, 25)
    assert "clocks go back" in str(*read.cautions)


def test_an_unknown_zone_is_refused():
    with pytest.raises(InputError, match="Did you mean Europe/Madrid"):
        night("lunes", "Europa/Madrid")


def test_an_unused_file_is_a_caution_only_if_it_could_be_a_table():
    for name, content, cautions in (("Léeme.txt", b"Hola", 0), ("bajas.csv", b"C1;10:00", 1)):
        read = read_bundle([*files(), InputFile(name, content)]).problem
        assert (len(read.warnings), len(read.cautions)) == (1, cautions)


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ("hidden-rows", ['"C7"']),
        ("merged-cells", []),
        ("mac-dos-encoding", []),
        ("volume-row-typo", ["line 3", "Did you mean VALLE?"]),
        ("centre-named-after-shift", []),
        ("overlapping-sectors", ["TODO", "PICO, VALLE", "09:00–11:00"]),
        ("clock-change", ["clocks go back"]),
        ("matrix-row-column-mismatch", []),
        ("core-without-centre-name", ['read as "Sierra Ruta Este"', 'as "Sierra Ruta Oeste"']),
        ("error-cell-in-hidden-sheet", []),
        ("leading-zeros", []),
        ("lines-in-one-cell", []),
        ("workbook-not-explained", []),
        ("exported-xlsx", []),
    ],
)
def test_the_known_faults(shared, fault, words):
    bundle = read_bundle(gather([shared / "faults" / fault]))
    read, said = bundle.problem, " ".join(map(str, bundle.problem.cautions))
    assert read.centre == "Sierra"
    assert all(word in said for word in words) if words else not read.warnings
    if fault in ("merged-cells", "leading-zeros"):
        assert assess(read, bundle.planned_roster(), Settings()).status == "legal"
    if fault == "mac-dos-encoding":
        assert read.controllers[1].name == "José Peña"
    if fault == "exported-xlsx":
        with pytest.raises(InputError, match="Export the run again"):
            read_roster(*gather([shared / "faults/exported-xlsx-edited.xlsx"]), read)
