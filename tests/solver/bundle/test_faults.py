"""A faulty file gets a message with its file, line, value and likely fix."""

import pytest

from tests.support.bundles import CLEAN, PEOPLE, as_workbook, cells, errors, file_name


def people(old, new):
    return PEOPLE.replace(old, new)


FAULTS = [
    ("sectors", ("BAJO;Ruta", "BAJO;Torre"), 4, '"Torre" is not a sector type. Write Ruta or APP'),
    ("sectors", ("ALTO;Ruta;X;X", "ALTO;Ruta;X;?"), 3, '"?" under "Peña Aproximación"'),
    ("sectors", ("BAJO;Ruta;X;", "BAJO;Ruta;X;;X"), 4, "column 5, which names no core"),
    ("sectors", CLEAN["sectors"] + "alto;APP;X;X", 7, "ALTO is also on line 3"),
    ("sectors", CLEAN["sectors"] + "A,=B1;Ruta;X", 7, "Remove the comma"),
    ("sectors", CLEAN["sectors"] + "111;Ruta;X", 7, 'cannot be called "111"'),
    ("sectors", CLEAN["sectors"] + "1-2;Ruta;X", 7, 'cannot be called "1-2"'),
    ("sectors", CLEAN["sectors"] + ";Ruta;X", 7, "lacks the sector"),
    ("sectors", ("Aproximación", "Aproximación;PEÑA RUTA"), 2, "heads two columns"),
    ("configurations", ("2A;BAJO", "2A;BAJA"), 5, "Did you mean BAJO?"),
    ("configurations", ("2A;BAJO", ";BAJO"), 5, "lacks the configuration"),
    ("configurations", "Sectorizacion;Sector;Volumen;Nucleo", 1, "No configuration is listed"),
    ("affinity", ("'BAJO';0;1;1;0", "'BAJO';0;1;2;0"), 3, '"2" under "TODO" is neither 0 nor 1'),
    ("affinity", ("'BAJO';0;1;1;0", "'BAJO';1;1;0"), 3, "3 values for 4 columns"),
    ("affinity", ("'BAJO';0;1;1;0", "'BAJO';0;0;1;1;0"), 3, "5 values for 4 columns"),
    ("affinity", ("'BAJO';0;1;1;0\n", ""), 1, "4 columns but 3 rows"),
    ("affinity", (";'BAJO';", ";'ALTO';"), 1, "names ALTO more than once"),
    ("elementary", ("TODO;BAJO", ";BAJO"), 5, "lacks the sector"),
    ("shift", (";TC;", ";Tarde;"), 2, '"Tarde" is not a shift type. Write one of M, MC'),
    ("shift", ("16:30;24:00", "17:00;0:30"), 2, "17:00–00:30 is outside the longest shift"),
    ("shift", (";TC;", ";N;"), 2, "mix day and night"),
    ("shift", (";TL;", ";T;"), 3, "Keep one short shift"),
    ("shift", "Peña Ruta;TL;16:30;24:00\nPeña Ruta;TC;15:40;24:00", 1, "types swapped?"),
    ("shift", ("FIN", "INICIO"), 1, "does not name each column once"),
    ("shift", "NUCLEO;TIPO;INICIO;FIN", 1, "No shift is listed"),
    ("opening", (";2A;", ";2B;"), 3, 'no configuration "2B". Did you mean one of 2A?'),
    ("opening", ("SECTOR;0;CAÑADA", "CONF;0;2A"), 4, "It exists in Peña Ruta"),
    ("opening", ("SECTOR;0;CAÑADA", "CONF;0;CAÑADA"), 4, "write SECTOR"),
    ("opening", (";CAÑADA", ";CANADAS"), 4, "Did you mean CAÑADA?"),
    ("opening", ("2A;18:00", "2A;17:55"), 3, "Start 2A at 18:00, or end 1A at 17:55"),
    ("opening", ("1A;15:40", "1A;15:35"), 2, "Keep it within 15:40–00:00"),
    ("opening", ("18:00;24:00", "18:00;0:05"), 3, "outside the shift"),
    ("opening", ("16:30;22:10", "22:10;16:30"), 4, "start before the end"),
    ("opening", ("16:30;22:10", "16:30;16:30"), 4, "outside the shift"),
    ("opening", ("SECTOR;0;CAÑ", "SECTRO;0;CAÑ"), 4, '"SECTRO" is not a type'),
    ("opening", ("SECTOR;0;CAÑ", "SECTORNOCTURNO;;CAÑ"), 4, "not a night group's number"),
    ("staff", ("0;2;1", "0;2,5;1"), 2, '"2,5" is not a head count'),
    ("staff", ("0;2;1", "0;-2;1"), 2, '"-2" is not a head count'),
    ("staff", ("0;2;1", "0;2.000;1"), 2, '"2.000" is not a head count'),
    ("staff", ("0;2;1;0;0;0", "0;2;0;1;0;0;0"), 2, "column 8"),
    ("staff", "NUCLEO;CON;PTD;CONI\nPeña Ruta;1;1;2", 2, '"2" is in column "CONI"'),
    ("staff", ("CONl", "CONc"), 1, "does not name each column once"),
    ("staff", CLEAN["staff"] + "PENA RUTA;1", 4, "head counts here and on line 2"),
    ("staff", "NUCLEO;CON;PTD\nPeña Ruta;0;0", 2, "No controller is listed"),
    ("staff", "Peña Ruta;0;2;1;0;0;0", 1, "No header is found"),
    ("staff", people("C3", "c1"), 4, '"C1" is listed twice, here and on line 2'),
    ("staff", people("C3", "-"), 4, 'cannot be called "-"'),
    ("staff", people("C3", ""), 4, "lacks the controller's name"),
    ("staff", people("C3", "x" * 101), 4, "limit of 100 characters"),
    ("staff", people("C3;CON", "C3;APP"), 4, '"APP" is not a rating that Estadillo knows'),
    ("staff", people(";TL", ";ML"), 4, "C3 is on shift ML, but this shift is TC, TL"),
    ("staff", people("C3", '"C3'), 4, "is not closed"),
    ("staff", people("Ruta;TC", 'Ruta;TC;"'), 2, "is not closed"),  # ditto marks
    ("staff", people("C3", "C\x003"), 4, "unprintable character"),
    ("staff", b"\x89PNG\x81\x8d", None, "not a text file"),
    ("staff", " ;;\n", None, "empty"),
    ("staff", b"PK\x03\x04 and no more", None, "workbook is damaged"),
    ("staff", b"\xd0\xcf\x11\xe0 an old workbook", None, "Save it as .xlsx or CSV"),
    ("staff", as_workbook(cells(PEOPLE), cells(PEOPLE)), None, "Several sheets hold data"),
    ("staff", as_workbook(cells(people("C3", "C1")), first_cell=(4, 1)), 8, "on line 6"),
    ("roster", ("C1;111;ALTO", "C1;111"), 3, '"C1" is too short: 1 cells for 2 columns'),
    ("roster", ("C1;111;ALTO", "C1;111;ALTO;111"), 3, '"C1" is too long: 3 cells for 2'),
    ("roster", ("C1;111;ALTO", "C1;;ALTO"), 3, '"C1" is empty in column 2'),
    ("roster", ("C1;", "C11;"), 3, '"C11" is not among this shift\'s controllers. Did you mean C1'),
    ("roster", ("C4;", "c1;"), 6, '"C1" has two rows, this one and line 3'),
    ("roster", ("bajo", "baja"), 4, '"baja" in the row of "C3" is not a sector'),
    ("roster", ("bajo", "Bajo"), 4, "Write BAJO for executive or bajo for planner"),
    (
        "roster",
        ("140;360", "140;355"),
        2,
        "add up to 495 min, but the shift (15:40–00:00) lasts 500",
    ),
    ("roster", ("140;360", "140;1000000000"), 2, "add up to 1000000140 min"),
    ("roster", ("140;360", "142;360"), 2, '"142" in column 2 is not a length'),
    ("roster", ("-;140;360\nC1;111;ALTO", "C1;111;ALTO\n-;140;360"), 2, "no row of minutes above"),
    ("roster", "Momento Actual;15:40:00\n-;500", 2, "No roster is found"),
]


@pytest.mark.parametrize(("role", "change", "line", "words"), FAULTS, ids=[f[3] for f in FAULTS])
def test_a_fault_gets_one_message(role, change, line, words):
    (note,) = errors(**{role: change})
    assert (note.file, note.line) == (file_name(role), line)
    assert words in note.message.en
    assert note.message.es not in ("", note.message.en)


def test_all_problems_come_at_once():
    notes = errors(
        affinity=(";0;1;1;0", ";0;1;x;0"),
        elementary=None,
        shift=(";TC;", ";Z;"),
        opening=CLEAN["opening"].replace("2A;18:00", "2B;17:00").replace("22:10", "22:11"),
        staff=people("C2", "C1").replace("C5;PTD", "C5;PDT"),
    )
    assert [(note.file and note.file[:5], note.line) for note in notes] == [
        ("Matri", 3),
        (None, None),
        ("Turno", 2),
        ("Apert", 3),
        ("Apert", 3),
        ("Apert", 4),
        ("Recur", 3),
        ("Recur", 6),
    ]
    assert "Add ListaSectoresElementales" in str(notes[1])


def test_the_same_mistake_on_every_row_is_cut_short():
    notes = errors(staff=PEOPLE + "C1;CON;Peña Ruta;TC\n" * 400)
    assert len(notes) == 101
    assert "only the first 100" in str(notes[-1])
