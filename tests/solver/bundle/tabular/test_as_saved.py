"""However a file is saved, it says what the clean one says."""

import csv
import datetime
import re
import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solver.bundle import InputFile, read_bundle
from tests.support.bundles import (
    CLEAN,
    NO_ACCENTS,
    PEOPLE,
    as_text,
    as_workbook,
    cells,
    errors,
    files,
    problem,
    understood,
    warnings,
)

SAMPLES = [*CLEAN.items(), ("staff", PEOPLE)]
CLEAN_BUNDLE = read_bundle(files())
EXPECTED = understood(files())
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]


def typed(cell):
    """A cell as Excel takes it when it is typed."""
    if cell == "24:00":
        return datetime.timedelta(days=1)
    if re.fullmatch(r"\d\d(:\d\d)+", cell):
        return datetime.time.fromisoformat(cell)
    return int(cell) if cell.isdigit() else cell.removeprefix("'")


def reordered(role, rows, order):
    if role == "roster":
        return rows  # its columns are not named
    return [[row[i] for i in order if i < len(row)] for row in rows]


WAYS = {
    **{encoding: lambda text, e=encoding: text.encode(e) for encoding in ENCODINGS},
    "decomposed accents": lambda text: unicodedata.normalize("NFD", text),
    "commas": lambda text: as_text(cells(text), ","),
    "tabs": lambda text: as_text(cells(text), "\t"),
    "sep line": lambda text: "sep=,\n" + as_text(cells(text), ","),
    "sep line with another mark": lambda text: '"sep=|"\r\n' + as_text(cells(text), "|"),
    "quoted": lambda text: as_text(cells(text), quoting=csv.QUOTE_ALL),
    "quoted and padded": lambda text: as_text(cells(text), quoting=csv.QUOTE_ALL).replace(
        ";", " ; "
    ),
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "CR": lambda text: text.replace("\n", "\r"),
    "Ctrl-Z": lambda text: text + "\x1a",
    "padded": lambda text: text.replace(";", "\u00a0 ;\t "),
    "empty rows": lambda text: "\n;;\n" + text.replace("\n", "\n\n ; ;\n"),
    "trailing separators": lambda text: text.replace("\n", ";;;\n"),
    "title": lambda text: "Turno de tarde, sala 2, versión 3\n\n" + text,
    "title of several cells": lambda text: "Informe;02/03/2031;10:30\n" + text,
    "no accents": lambda text: text.translate(NO_ACCENTS),
    "workbook of text": lambda text: as_workbook(cells(text)),
    "workbook as typed": lambda text: as_workbook([map(typed, row) for row in cells(text)], []),
    "workbook from C3": lambda text: as_workbook(cells(text), first_cell=(2, 2)),
}


def test_the_clean_files_are_understood():
    read = problem()
    assert (read.centre, read.shift) == ("Peña", "Id1t-02-03-2031")
    assert read.date == datetime.date(2031, 3, 2)
    assert (read.clock(0), read.slots, read.night, read.warnings) == ("15:40", 100, False, ())
    assert [sorted(read.open_sectors[slot]) for slot in (9, 10, 28, 78)] == [
        ["TODO"],
        ["CAÑADA", "TODO"],
        ["ALTO", "BAJO", "CAÑADA"],
        ["ALTO", "BAJO"],
    ]
    assert [(c.name, *c.kind) for c in read.controllers] == [
        ("C1", "Peña Ruta", "CON", 10, 100),
        ("C2", "Peña Ruta", "CON", 10, 100),
        ("C3", "Peña Ruta", "CON", 0, 100),
        ("C4", "Peña Aproximación", "PTD", 10, 100),
        ("C5", "Peña Aproximación", "PTD", 10, 100),
    ]
    assert read.sectors["TODO"].volumes == {"A", "B"}
    assert read.sectors["TODO"].elementary == {"ALTO", "BAJO"}
    assert read.sectors["ALTO"].elementary == {"ALTO"}
    assert read.sectors["ALTO"].cores == {"Peña Ruta", "Peña Aproximación"}
    assert [s.name for s in read.sectors.values() if s.approach] == ["CAÑADA"]
    assert {b for a, b in read.affine if a == "ALTO"} == {"ALTO", "TODO"}


@pytest.mark.parametrize("way", WAYS)
def test_each_file_saved_another_way_gives_the_same_result(way):
    for role, text in SAMPLES:
        saved = files(**{role: WAYS[way](text)})
        assert understood(saved) == EXPECTED, role
        assert read_bundle(saved).problem.warnings == (), role


@pytest.mark.parametrize("case", [str.upper, str.lower, str.title])
def test_letter_case_does_not_matter_outside_the_roster(case):
    for role, text in SAMPLES:
        if role != "roster":
            assert understood(files(**{role: case(text)})) == EXPECTED, role


@settings(max_examples=80)
@given(
    sample=st.sampled_from(SAMPLES),
    order=st.permutations(range(7)),
    separator=st.sampled_from(";,\t"),
    declared=st.booleans(),
    end=st.sampled_from(["\n", "\r\n", "\r"]),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    pad=st.sampled_from(["", " ", "  "]),
    title=st.sampled_from([[], [["Datos"]], [["a, b; c"], []], [["", "Sala 2"]]]),
    trailing=st.integers(0, 3),
    encoding=st.sampled_from([*ENCODINGS, "xlsx"]),
    renamed=st.booleans(),
)
def test_any_mix_of_ways_gives_the_same_result(
    sample, order, separator, declared, end, quoting, pad, title, trailing, encoding, renamed
):
    role, text = sample
    rows = title + reordered(role, cells(text), order)
    rows = [[pad + cell + pad for cell in row] + [""] * trailing for row in rows]
    if encoding == "xlsx":
        content = as_workbook(rows)
    else:
        start = f"sep={separator}{end}" if declared else ""
        content = (start + as_text(rows, separator, end, quoting)).encode(encoding)
    saved = [*files(**{role: None}), InputFile("Libro1.csv", content)]
    read = read_bundle(saved if renamed else files(**{role: content}))
    assert read.planned_roster() == CLEAN_BUNDLE.planned_roster()
    assert read.problem.controllers == CLEAN_BUNDLE.problem.controllers
    assert read.problem.open_sectors == CLEAN_BUNDLE.problem.open_sectors
    assert read.problem.sectors == CLEAN_BUNDLE.problem.sectors
    assert read.problem.affine == CLEAN_BUNDLE.problem.affine


def test_rows_pasted_in_another_encoding_keep_their_accents():
    first, rest = CLEAN["configurations"].split("\n", 1)
    mixed = f"{first}\n".encode("cp1252") + rest.encode()
    assert problem(configurations=mixed) == problem()


@pytest.mark.parametrize(
    ("role", "header"),
    [
        ("configurations", "Config;Sector;Bloque;Sala"),
        ("elementary", "Sector;Partes"),
        ("shift", "Core;Shift type;From;To"),
        ("shift", "Hora;Clase;Empieza;Acaba"),
        ("opening", "Núcleo;Tipo;Nº;Código;Hora de inicio;Hora de fin"),
    ],
)
def test_headers_may_be_worded_otherwise(role, header):
    text = header + "\n" + CLEAN[role].split("\n", 1)[1]
    assert understood(files(**{role: text})) == EXPECTED


@pytest.mark.parametrize(("role", "text"), [s for s in SAMPLES if s[1] != CLEAN["staff"]])
def test_no_row_is_lost_for_want_of_a_header_above_it(role, text):
    header, first, *rest = text.splitlines(keepends=True)
    if role in ("sectors", "roster"):
        assert errors(**{role: "".join([rest[0], header, first, *rest[1:]])})
    elif role == "affinity":
        assert errors(affinity="".join([first, header, *rest]))
    else:
        assert understood(files(**{role: "".join([first, *rest])})) == EXPECTED
        assert understood(files(**{role: "".join([first, header, *rest])})) == EXPECTED


def test_head_counts_above_their_header_are_kept():
    header, first, second = CLEAN["staff"].splitlines(keepends=True)
    assert problem(staff=first + header + second) == problem()


@pytest.mark.parametrize("two", ["2,0", "2.0", "2,00", "02", "+2", "2,00E+00"])
@pytest.mark.parametrize("none", ["", "0,0", "-"])
def test_counts_as_spreadsheets_write_them(two, none):
    staff = CLEAN["staff"].replace(";0", f";{none}").replace(";2", f";{two}")
    assert problem(staff=staff) == problem()


def test_moving_a_count_column_does_not_change_who_is_who():
    staff = "CONl;NUCLEO;PTDc;CONc\n1;Peña Ruta;;2\n;Peña Aproximación;2;\n"
    assert problem(staff=staff).controllers == problem().controllers
    (warning,) = warnings(staff=staff)
    assert "usual order" in warning


def test_a_column_that_is_not_used_is_named():
    staff = PEOPLE.replace("TURNO", "TURNO;Sale a las").replace(";TL", ";TL;20:00")
    (warning,) = warnings(staff=staff)
    assert 'line 4: Column "Sale a las" is not used' in warning
