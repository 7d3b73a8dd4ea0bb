"""The summary, the workbook and the HTML report."""

import io
from dataclasses import replace

import openpyxl
import pytest

from solver import Position, Roster, Settings, assess
from solver.errors import Note
from solver.export import RunReport, line_chart_html, run_report_html, workbook
from solver.people import Controller
from solver.present import summary
from solver.result import TracePoint
from solver.rules import FIRST_RULES
from solver.settings import RuleSettings
from solver.text import Text
from tests.support import tiny
from tests.support.markup import Document

PROBLEM = tiny.problem([("A", 9)], 4)
LEGAL = tiny.roster("AAAaaa...", "...AAAaaa", "aaa...AAA")
ILLEGAL = tiny.roster("AAAaaa...", "...AAAaaa", "aaa....AA")


def report_of(roster, problem=PROBLEM, title="Morning", **more):
    return RunReport(title, problem, Settings(), assess(problem, roster), **more)


def opened(report, language="en"):
    return openpyxl.load_workbook(io.BytesIO(workbook(report, language)))


def visible(book):
    return [sheet for sheet in book if sheet.sheet_state == "visible"]


def cells(sheet):
    return [cell for row in sheet.iter_rows() for cell in row if cell.value is not None]


def test_the_verdict_gives_the_head_count_the_proof_and_who_is_released():
    verdict = summary.verdict(assess(PROBLEM, LEGAL), "en")
    assert (verdict.legal, verdict.headline) == (True, "Legal roster with 3 controllers")
    assert "proven minimum" in verdict.details[0]
    assert verdict.details[1] == "Released: C4."


def test_a_roster_that_is_not_legal_is_never_a_proven_minimum():
    verdict = summary.verdict(assess(PROBLEM, ILLEGAL), "en")
    assert not verdict.legal
    assert "3 violations" in verdict.details[0]
    assert "(LC9), Shortest position (LC11), Every position staffed (LC13)" in verdict.details[0]
    assert "proven" not in " ".join(verdict.details)


def test_legal_under_other_rule_values_says_which_in_both_exports():
    report = replace(report_of(LEGAL), settings=Settings(rules=RuleSettings(min_rest_minutes=10)))
    said = "not the standard ones: Shortest rest (min) 10."
    assert said in opened(report)["Roster"]["A4"].value
    assert said in Document(run_report_html(report, "en")).with_class("verdict")[0].text
    assert "standard" not in opened(report_of(LEGAL))["Roster"]["A4"].value


def test_the_rule_states_pick_out_what_is_broken():
    states = summary.rule_states(PROBLEM, assess(PROBLEM, ILLEGAL), "en")
    assert [row[1] for row in states.rows] == list(FIRST_RULES)
    assert [states.rows[index][1] for index in sorted(states.alerts)] == ["LC9", "LC11", "LC13"]


def test_the_score_parts_add_up_to_the_total():
    score = assess(PROBLEM, LEGAL).score
    parts = summary.score_parts(score, Settings(), "es")
    assert sum(row[3] or 0 for row in parts.rows[:-1]) == pytest.approx(score.total)
    assert parts.texts()[0][2] == "0,52"


def test_a_persons_figures_and_duties_leave_out_the_time_off_duty():
    problem = tiny.problem([("A", 15)], tiny.people(1, 15, start=3))
    roster = tiny.roster("...AAAAAAaaa...")
    assert summary.people_figures(problem, roster, "en").texts() == [
        ["C1", "Core", "CON", "07:15–08:15", "45", "67%", "1", "25%", "A"]
    ]
    assert summary.duty_list(problem, roster, "C1", "en").rows == (
        ("07:00", "07:15", "Off duty", "", 15),
        ("07:15", "07:45", "Executive", "A", 30),
        ("07:45", "08:00", "Planner", "A", 15),
        ("08:00", "08:15", "Rest", "", 15),
    )


def test_the_workbook_has_the_coloured_roster_with_its_times_and_prints_it_on_one_landscape_page():
    book = opened(report_of(LEGAL))
    assert [sheet.title for sheet in visible(book)] == [
        "Roster",
        "By sector",
        "Reliefs",
        "Slips",
        "Summary",
    ]
    for sheet in (book["Roster"], book["By sector"], book["Summary"]):
        setup = sheet.page_setup
        assert setup.orientation == "landscape"
        assert sheet.sheet_properties.pageSetUpPr.fitToPage
        assert {setup.fitToWidth, setup.fitToHeight} <= {None, 1}  # 1 is the default
    roster = book["Roster"]
    assert [roster[at].value for at in ("A7", "B7", "E7", "H7")] == ["C1", "A", "a", 111]
    assert [roster[at].value for at in ("B8", "E8", "H8")] == ["07:00", "07:15", "07:30"]
    assert {"B7:D7", "E7:G7"} <= {str(merged) for merged in roster.merged_cells.ranges}
    assert len({roster[at].fill.fgColor.rgb for at in ("B7", "E7", "H7")}) == 3
    assert [book["By sector"][at].value for at in ("B7", "E7", "H7")] == ["C1", "C2", "C3"]
    score = assess(PROBLEM, LEGAL).score.total
    assert pytest.approx(score) in [cell.value for cell in cells(book["Summary"])]


@pytest.mark.parametrize("status", ["illegal", "infeasible", "not_found"])
@pytest.mark.parametrize(("language", "words"), [("en", "Not legal"), ("es", "No es legal")])
def test_a_roster_that_is_not_legal_says_so_on_every_sheet_and_in_the_report(
    status, language, words
):
    report = report_of(ILLEGAL)
    report = replace(report, result=replace(report.result, status=status))
    book, page = opened(report, language), Document(run_report_html(report, language))
    assert [sheet["A3"].value.startswith(words) for sheet in visible(book)] == [True] * 6
    assert page.with_class("verdict")[0].text.strip().startswith(words)
    for violation in report.result.violations:
        assert violation.message.say(language) in page.text
        assert violation.message.say(language) in [c.value for c in cells(visible(book)[-1])]


def test_a_run_without_a_roster_still_gives_its_reason():
    report = report_of(LEGAL)
    empty = {"roster": None, "score": None, "reason": Text("Two short.", "Faltan dos.")}
    report = replace(report, result=replace(report.result, status="infeasible", **empty))
    assert "Two short." in opened(report)["Summary"]["A4"].value
    assert "Two short." in Document(run_report_html(report, "en")).text


def test_the_report_counts_and_marks_what_changed():
    report = report_of(LEGAL, started_from=ILLEGAL)
    assert ("Changed", "5 min for 1 controller") in report.overview("en").rows
    assert Document(run_report_html(report, "en")).with_class("changed")


def test_the_report_draws_the_search_and_needs_no_other_file():
    report = report_of(LEGAL)
    trace = tuple(TracePoint(t, t, "score", 3, 0, 0.8, 0.8 + t / 100) for t in range(3))
    html = run_report_html(replace(report, result=replace(report.result, trace=trace)), "en")
    page = Document(html)
    assert "Best score" in next(e.text for e in page.elements if e.tag == "svg")
    assert not [e for e in page.elements if {"src", "href"} & {*e.attributes} or e.tag == "script"]
    assert "url(" not in html
    assert "@import" not in html


def test_the_search_chart_ends_on_the_fewest_people_even_at_a_lower_score():
    report = report_of(LEGAL)
    found = [(1, 4, 0.9), (2, 3, 0.8), (3, 4, 0.95)]
    trace = tuple(TracePoint(t, t, "score", people, 0, s, s) for t, people, s in found)
    html = run_report_html(replace(report, result=replace(report.result, trace=trace)), "en")
    assert (
        line_chart_html({"Best score": [(1, 0.9), (2, 0.8), (3, 0.8)]}, "Seconds", "Best score")
        in html
    )


@pytest.mark.parametrize("points", [[(0, 0)], [(2, 0.9), (5, 0.9)], [(0, -3), (1e6, 1e-9)]])
def test_a_chart_keeps_any_points_inside_its_frame(points):
    (end,) = [
        e for e in Document(line_chart_html({"a": points}, "x", "y")).elements if e.tag == "circle"
    ]
    assert 0 < float(end.attributes["cx"]) < 640
    assert 0 < float(end.attributes["cy"]) < 280


def report_naming_everything(text):
    """An illegal run in which every name, title and note is this text."""
    sector = tiny.sector(text.upper(), cores=[text])
    problem = tiny.problem(
        [([sector.name], 30)], [Controller(text, text, "CON", 0, 30)], sectors=[sector]
    )
    problem = replace(problem, centre=text, shift=text, warnings=(Note(Text(text, text), text),))
    roster = Roster({text: (Position(sector.name, True),) * 30})
    return report_of(roster, problem, text, note=text, facts=((Text("By", "De"), text),))


@pytest.mark.parametrize("text", ['"><img src=x onerror=alert(1)>', "</style></title><b>{{ 7*7 }}"])
def test_text_stays_text_in_html(text):
    def skeleton(page):
        return [(element.tag, list(element.attributes)) for element in page.elements]

    page, plain = (
        Document(run_report_html(report_naming_everything(t), "en")) for t in (text, "someone")
    )
    assert skeleton(page) == skeleton(plain)
    assert page.text.count(text) == plain.text.count("someone")


@pytest.mark.parametrize("text", ["=1+1", "{=SUM(A1)}", "http://127.0.0.1/", "@a", "<r>&x</r>"])
def test_text_stays_text_in_excel(text):
    book = opened(report_naming_everything(text))
    written = [cell for sheet in book for cell in cells(sheet)]
    assert {cell.data_type for cell in written} == {"s", "n"}
    assert not any(cell.hyperlink for cell in written)
    assert [book["Roster"][at].value for at in ("A1", "A7")] == [text, text]
