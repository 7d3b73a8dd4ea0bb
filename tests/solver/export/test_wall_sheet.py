"""The sheet for the wall, and what all papers share."""

import datetime
import re
from dataclasses import replace

from solver import Controller, Roster, Settings, assess
from solver.bundle import InputFile, gather, read_bundle, read_roster_refining
from solver.export import RunReport, printable_html, printable_sheets, run_report_html
from solver.people import OtherPerson
from tests.solver.export.test_paper import replan_report
from tests.support import tiny
from tests.support.markup import Document


def lines_of(report):
    sheet = Document(printable_html(report, "roster", "en"))
    named = (e for e in sheet.elements if "data-person" in e.attributes)
    return {e.attributes["data-person"]: " ".join(e.text.split()) for e in named}


def test_a_real_sheet_is_printed_with_its_own_times(shared):
    bundle = read_bundle(gather([shared / "room/sevilla"]))
    text = (shared / "room/rosters/sevilla-as-printed.csv").read_text(encoding="utf-8-sig")
    problem, roster = read_roster_refining(InputFile("sheet.csv", text.encode()), bundle.problem)
    lines = lines_of(RunReport("", problem, Settings(), assess(problem, roster)))
    assert problem.step_minutes < 5
    for name, *cells in (row.split(";") for row in text.splitlines()):
        if name == "Nombre":
            times = cells
            continue
        starts = zip(times, cells, [None, *cells], strict=False)
        duties = (f"{time} {cell}".strip() for time, cell, before in starts if cell != before)
        assert lines.pop(name) == " ".join([name, *duties])
    assert not lines


def test_a_replan_marks_its_changes_and_a_trainee_follows_the_instructor():
    report = replan_report()
    others = (OtherPerson("Eva <b>", "Supervisor"), OtherPerson("Luis", "Trainee", "C4"))
    report = replace(report, problem=replace(report.problem, others=others))
    assert lines_of(report)["C4"] == "C4 + Luis 08:00► P-A 08:30"
    assert lines_of(report)["C3"].endswith("07:55 Absent")
    text = Document(printable_html(report, "roster", "en")).text
    assert "Supervisor: Eva <b> Trainee: Luis (with C4)" in text
    *_, instructor, trainee = Document(printable_html(report, "slips", "en")).with_class("slip")
    assert trainee.text == instructor.text.replace("C4", "Luis (with C4)", 1)


def test_more_than_forty_people_are_shared_evenly_among_pages():
    people = [Controller(f"C{n}", "Core", "CON", 0, 12) for n in range(42)]
    problem = tiny.problem([("A", 12)], people)
    roster = Roster({person.name: tiny.row("A" * 12) for person in people})
    report = RunReport("", problem, Settings(), assess(problem, roster))
    pages = Document(printable_html(report, "roster", "en")).with_class("sheet")
    assert [page.text.count("E-A") for page in pages] == [21, 21]
    assert all("Not legal" in page.text for page in pages)


def test_every_paper_has_one_heading_and_one_date_format():
    report = replan_report()
    about = {"centre": "Sierra", "shift": "Id1m-04-03-2030", "date": datetime.date(2030, 3, 4)}
    problem = replace(report.problem, **about)
    report = replace(report, title="Sierra · Id1m-04-03-2030", problem=problem)
    papers = [printable_html(report, sheet, "es") for sheet in printable_sheets(report)]
    for paper in map(Document, [*papers, run_report_html(report, "es")]):
        (header,) = (element for element in paper.elements if element.tag == "header")
        assert header.text.count("Sierra") == 1
        assert set(re.findall(r"\d+[-/]\d+[-/]\d+", paper.text)) == {"04/03/2030"}
