"""A small invented bundle as text, and the ways in which people save it."""

import csv
import io
import zipfile

import pytest
import xlsxwriter

from solver.bundle import ROLE_PREFIXES, InputFile, read_bundle
from solver.errors import InputError

CLEAN = {
    "sectors": """\
;;Núcleos Peña;
;Tipo Sector;Peña Ruta;Peña Aproximación
ALTO;Ruta;X;X
BAJO;Ruta;X;
TODO;Ruta;X;
CAÑADA;APP;;X
""",
    "configurations": """\
Sectorización;Sector;Volumen;Núcleo
1A;TODO;A;Peña Ruta
1A;TODO;B;Peña Ruta
2A;ALTO;A;Peña Ruta
2A;BAJO;B;Peña Ruta
1A;CAÑADA;C;Peña Aproximación
""",
    "affinity": """\
[];'ALTO';'BAJO';'TODO';'CAÑADA'
'ALTO';1;0;1;0
'BAJO';0;1;1;0
'TODO';1;1;1;0
'CAÑADA';0;0;0;1
""",
    "elementary": """\
SECTOR;Sectores Elementales
ALTO;
BAJO;BAJO
TODO;ALTO
TODO;BAJO
CAÑADA;
""",
    "shift": """\
NÚCLEO;TIPO TURNO (M|T|N);INICIO;FIN
Peña Ruta;TC;16:30;24:00
Peña Ruta;TL;15:40;24:00
""",
    "opening": """\
NÚCLEO;TIPO (SECTOR|SECTORNOCTURNO|CONF);# SECTORNOCTURNO;NOMBRE;INICIO;FIN
Peña Ruta;CONF;0;1A;15:40;18:00
Peña Ruta;CONF;0;2A;18:00;24:00
Peña Aproximación;SECTOR;0;CAÑADA;16:30;22:10
""",
    "staff": """\
NÚCLEO;CON;CONc;CONl;PTD;PTDc;PTDl
Peña Ruta;0;2;1;0;0;0
Peña Aproximación;0;0;0;0;2;0
""",
    "roster": """\
Momento Actual;15:40:00
-;140;360
C1;111;ALTO
C3;todo;bajo
-;50;340;110
C4;111;CAÑADA;111
C5;111;cañada;111
""",
}
PEOPLE = """\
CONTROLADORES;ACREDITACIÓN (PTD|CON);NÚCLEO;TURNO
C1;CON;Peña Ruta;TC
C2;CON;Peña Ruta;TC
C3;CON;Peña Ruta;TL
C4;PTD;Peña Aproximación;TC
C5;PTD;Peña Aproximación;TC
"""


def file_name(role):
    shift = role in ("shift", "opening", "staff", "roster")
    return f"{ROLE_PREFIXES[role]}_{'Id1t-02-03-2031' if shift else 'Peña'}.csv"


def files(**changes):
    """The clean files, but for each role given: text, bytes, an (old, new) edit, or None."""
    made = []
    for role, clean in CLEAN.items():
        content = changes.get(role, clean)
        if isinstance(content, tuple):
            assert content[0] in clean
            content = clean.replace(*content)
        if content is not None:
            data = content.encode() if isinstance(content, str) else content
            made.append(InputFile(file_name(role), data))
    return made


def problem(**changes):
    return read_bundle(files(**changes)).problem


def warnings(**changes):
    return [str(note) for note in problem(**changes).warnings]


def errors(**changes):
    with pytest.raises(InputError) as raised:
        read_bundle(files(**changes)).planned_roster()
    return raised.value.notes


def understood(given):
    """All that the files say, without the warnings or the spelling of cores and sectors."""
    bundle = read_bundle(given)
    read = bundle.problem
    sectors = {
        name: (s.approach, sorted(s.cores), sorted(s.volumes), sorted(s.elementary), s.night_group)
        for name, s in read.sectors.items()
    }
    whole = (
        (read.start_minute, read.night, read.controllers, bundle.planned_roster()),
        ([sorted(names) for names in read.open_sectors], sorted(read.affine), sectors),
    )
    return repr(whole).lower().translate(NO_ACCENTS)


NO_ACCENTS = str.maketrans("áéíóúñÁÉÍÓÚÑ", "aeiounAEIOUN")


def cells(text):
    return [line.split(";") for line in text.splitlines()]


def as_text(rows, separator=";", end="\n", quoting=csv.QUOTE_MINIMAL):
    out = io.StringIO()
    csv.writer(out, delimiter=separator, lineterminator=end, quoting=quoting).writerows(rows)
    return out.getvalue()


def as_workbook(*sheets, first_cell=(0, 0)):
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True, "default_date_format": "h:mm"}) as book:
        for rows in sheets:
            sheet = book.add_worksheet()
            for number, row in enumerate(rows):
                sheet.write_row(first_cell[0] + number, first_cell[1], row)
    return out.getvalue()


def zipped(entries, method=zipfile.ZIP_DEFLATED):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", method, compresslevel=1) as archive:
        for name, content in entries.items():
            archive.writestr(name, content)
    return out.getvalue()
