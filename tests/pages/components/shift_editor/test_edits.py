"""What goes along with an edit of a shift, and which files a drop replaces."""

import datetime
from dataclasses import replace

import pytest

from pages.components.shift_editor import edits, staff_edits
from pages.components.shift_editor.pasted_staff import read_pasted
from pages.components.upload.dropped_files import GatheredFiles
from solver.bundle import CENTRE_ROLES, SHIFT_ROLES, InputFile
from solver.bundle.rewrite.sheet import LimitRow, StaffRow
from solver.bundle.rewrite.transcribe import sheet_of
from store import Person
from tests.support.incidents import read

ROUTE, APPROACH = "Peña Ruta", "Peña Aproximación"
BUNDLE = read(limits=["C1;OTRA;18:00;19:00", "C1;VETO;;;ALTO"], staff_changes=["BAJA;C1;20:00"])
SHEET = sheet_of(BUNDLE)


def periods(sheet):
    return [f"{row.name} {row.start} {row.end}" for row in sheet.opening if row.core == ROUTE]


def test_a_change_of_configuration_moves_as_one():
    moved = edits.with_period_edge(SHEET, 0, "end", "19:00")
    assert periods(moved) == ["1A 15:40 19:00", "2A 19:00 00:00"]
    added = edits.with_configuration(SHEET, ROUTE, "1A")
    assert periods(added) == ["1A 15:40 18:00", "2A 18:00 21:00", "1A 21:00 00:00"]
    assert edits.without_period(added, 3) == SHEET


def test_the_opening_follows_the_ends_of_the_shift_and_people_their_type():
    long = [n for n, row in enumerate(SHEET.shift) if row.type == "TL"]
    assert periods(edits.with_hours(SHEET, long, "start", "15:00"))[0] == "1A 15:00 18:00"
    # The short shift still ends at midnight.
    assert periods(edits.with_hours(SHEET, long, "end", "23:00")) == periods(SHEET)
    assert [p.type for p in edits.with_hours(SHEET, long, "type", "ML").staff[1:3]] == ["TC", "ML"]


def test_tomorrow_keeps_barred_sectors_and_nothing_of_the_day():
    copy = edits.next_day(SHEET, datetime.date(2031, 3, 31))
    assert (copy.identifier, copy.staff_changes) == ("Id1t-01-04-2031", ())
    assert copy.limits == (LimitRow("C1", "VETO", sector="ALTO"),)


def test_tomorrow_leaves_out_an_unnamed_call_in():
    sheet = SHEET.with_staff([*SHEET.staff, SHEET.staff[0]._replace(name="EXTRA1")])
    assert edits.next_day(sheet, datetime.date(2031, 3, 31)).staff == SHEET.staff


def test_limits_go_with_their_person():
    renamed = staff_edits.renamed(0, SHEET, " Ana ")
    assert {row.name for row in (*renamed.limits, *renamed.staff_changes)} == {"Ana"}
    assert staff_edits.renamed(0, SHEET, "c2").limits == SHEET.limits
    assert SHEET.with_staff(SHEET.staff[1:]).limits == ()


def test_a_pasted_list_takes_what_it_lacks_from_the_centre():
    known = [Person("Luis", "PTD", APPROACH, frozenset({"CAÑADA"}))]
    text = "Nombre\tNúcleo\nAna\tRuiz\tpeña ruta\tptd\ttl\n\nluis\nEva;CON;Sevilla\nMar"
    people = read_pasted(text, StaffRow("", "CON", ROUTE, ""), [ROUTE, APPROACH], known).people
    sheet = staff_edits.with_people(SHEET, people, known)
    assert sheet.staff[5:] == (
        ("Ana Ruiz", "PTD", ROUTE, "TL"),
        ("luis", "PTD", APPROACH, "TC"),
        ("Eva", "CON", "Sevilla", "TC"),
        ("Mar", "CON", ROUTE, "TC"),
    )
    assert sheet.limits[-1] == LimitRow("luis", "VETO", sector="CAÑADA")


@pytest.mark.parametrize(
    ("text", "unused"),
    [
        ("ID\tNOMBRE\tOBSERVACIONES\n7\tAna\tde baja", ['"7" (Ana)', '"de baja" (Ana)']),
        ("7\tAna\tCON", ['"7" (Ana)']),
        ("Ana;CON;Peña Ruta;hasta las 10:00", ['"hasta las 10:00" (Ana)']),
        ("Ana;CON;PTD", ['"PTD" (Ana)']),
        ('Ana\tCON\tPeña Ruta\t"curso\nsala 2"', ['"curso sala 2" (Ana)']),
        ("Ana;CON;-", []),
    ],
)
def test_what_is_pasted_but_not_used_is_named(text, unused):
    pasted = read_pasted(text, StaffRow("", "CON", ROUTE, ""), [ROUTE, APPROACH], [])
    assert (pasted.people, pasted.unused) == ([("Ana", "CON", ROUTE, "")], unused)
    assert bool(pasted.remark) == bool(unused)


def test_a_centre_learns_real_names_and_loses_no_bar():
    staff = "CONTROLADOR;ACREDITACION;NUCLEO;TURNO\nAna;PTD;Peña Ruta;TC"
    staff += "".join(f"\n{name};CON;Peña Ruta;TC" for name in ("C2", "X1", "EXTRA1"))
    known = [Person("Ana", "CON", ROUTE, frozenset({"BAJO"}))]
    learnt = staff_edits.learnt(known, read(staff=staff, limits=["Ana;VETO;;;ALTO"]))
    assert learnt == [Person("Ana", "PTD", ROUTE, frozenset({"ALTO", "BAJO"}))]


def test_a_mended_file_replaces_the_one_of_its_name():
    old = BUNDLE.files["opening"]
    new = InputFile(f"otra/{old.name}", old.content + b"\n")
    gathered = GatheredFiles().with_drop(BUNDLE.files.values()).with_drop([new])
    assert set(gathered.dropped) == {*BUNDLE.files.values(), new} - {old}


def test_another_days_shift_does_not_inherit_limits_or_changes():
    same = [BUNDLE.files[role] for role in SHIFT_ROLES]
    other = [replace(file, name=file.name.replace("02-03", "03-03")) for file in same]
    for gathered in (
        GatheredFiles(kept=BUNDLE.files),
        GatheredFiles().with_drop(BUNDLE.files.values()),
    ):
        again, later = (
            {*t.dropped, *t.kept.values()} for t in map(gathered.with_drop, (same, other))
        )
        assert again == set(BUNDLE.files.values())
        assert later == {*other, *(BUNDLE.files[role] for role in CENTRE_ROLES)}
