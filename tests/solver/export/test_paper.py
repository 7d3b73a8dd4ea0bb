"""What is printed: the report, the workbook, and the pages of changes, reliefs and slips."""

import datetime
import io
from dataclasses import replace

import openpyxl
import pytest

from solver import Controller, InputError, Roster, Settings, assess, formats
from solver.errors import Note
from solver.export import RunReport, printable_html, printable_sheets, run_report_html, workbook
from solver.text import Text
from tests.support import tiny
from tests.support.markup import Document
from tests.support.replans import PLAN, RELIEVED, relieved_problem

MADE = datetime.datetime(2030, 3, 4, 7, 5, tzinfo=datetime.UTC)
IMPRINT = ("Version r7", formats.stamp(MADE), "In force", "R&D said so", "1 caution")


def replan_report():
    problem = replace(relieved_problem(), warnings=(Note(Text("Mind this.", "Ojo.")),))
    standing = Text("In force", "En vigor")
    report = RunReport("Morning", problem, Settings(), assess(problem, RELIEVED))
    return replace(report, version="r7", made=MADE, standing=standing, stated_reason="R&D said so")


def sheets_of(report):
    book = openpyxl.load_workbook(io.BytesIO(workbook(report, "en")))
    return {sheet.title: sheet for sheet in book if sheet.sheet_state == "visible"}


def crowd():
    """33 people with long names, each in a position for a quarter of an hour."""
    names = [f"María del Carmen Fernández de la Torre {number}" for number in range(33)]
    people = [Controller(name, "Core", "CON", 0, 99) for name in names]
    rows = {name: tiny.row(("..." * n + "AAA").ljust(99, ".")) for n, name in enumerate(names)}
    problem = tiny.problem([("A", 99)], people)
    return RunReport("Crowd", problem, Settings(), assess(problem, Roster(rows)))


def test_every_page_and_slip_carries_the_verdict_and_the_version():
    report = replan_report()
    pages = [printable_html(report, sheet, "en") for sheet in printable_sheets(report)]
    changes, reliefs, slips, wall, whole = map(Document, [*pages, run_report_html(report, "en")])
    assert all(words in wall.text for words in (*IMPRINT, "Mind this."))
    for page in (changes, reliefs, slips, whole):
        assert "Mind this." in page.with_class("verdict", "warning")[0].text
        (header,) = (element for element in page.elements if element.tag == "header")
        for part in (header, *page.with_class("slip")):
            assert all(words in part.text for words in IMPRINT)
    assert len(slips.with_class("slip")) == len(whole.with_class("slip")) == 4
    for page in (changes, whole):
        assert "C4 takes A as planner from C1, until 08:30" in page.text
    assert "Already broken before 08:00" in whole.text


def test_every_sheet_of_the_workbook_carries_them_too():
    sheets = sheets_of(replan_report())
    assert " ".join(sheets) == "Roster By sector Changes Reliefs Slips Summary Violations"
    for sheet in sheets.values():
        top = " ".join(sheet[f"A{row}"].value for row in (2, 3, 4))
        footer = sheet.oddFooter.left.text.replace("&&", "&")
        assert all(words in top and words in footer for words in IMPRINT)
        assert "Mind this." in top
    assert [sheets["Roster"][at].value for at in ("A5", "B5")] == ["Now", "08:00"]


def test_rosters_with_no_history_still_have_different_versions():
    report = replace(replan_report(), version="")
    other = replace(report, result=replace(report.result, roster=PLAN))
    assert report.edition != other.edition


def test_only_a_replan_has_changes_to_print():
    problem = tiny.problem([("A", 24)], 3)
    report = RunReport("Morning", problem, Settings(), assess(problem, PLAN))
    with pytest.raises(InputError, match="It has reliefs, slips, roster"):
        printable_html(report, "changes", "en")
    assert printable_sheets(replace(report, result=replace(report.result, roster=None))) == []


def test_in_excel_a_name_that_does_not_fit_gives_way_to_initials_with_a_key():
    sheet = sheets_of(crowd())["By sector"]
    written = [cell for row in sheet.iter_rows() for cell in row if cell.value]
    assert not [cell for cell in written if cell.alignment.shrink_to_fit or cell.font.size < 8]
    shown = [cell.value for cell in sheet[7][1:100] if cell.value]
    assert len(set(shown)) == 33
    for number, tag in enumerate(shown):
        assert f"{tag}: María del Carmen Fernández de la Torre {number}" in written[-1].value


def test_no_page_break_parts_blocks_from_their_times_or_cuts_a_slip():
    sheets = sheets_of(crowd())
    for sheet in (sheets["Roster"], sheets["Slips"]):
        firsts = [sheet.cell(page.id + 1, 1).value for page in sheet.row_breaks.brk]
        assert firsts
        assert all(first.startswith(("María", "Uncovered")) for first in firsts)
