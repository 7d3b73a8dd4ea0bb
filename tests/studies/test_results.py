import csv
import io

import pytest

from solver.text import Text
from store import Study
from studies import StudyResults, export_study, runs_csv
from studies.compare import compare
from studies.forecast import Forecast
from studies.plan import Task
from studies.spare_staff import SpareStaff
from tests.support.markup import Document
from tests.support.studies import figures

HOSTILE = "=1+1 | <b>[x](http://x.test)\n# *y*"


def results(*runs, references=None, failures=None, name="May"):
    study = Study("id", name, {}, failures or {})
    return StudyResults(study, list(runs), len(runs), compare(runs), references or {})


def records(content, **dialect):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig")), **dialect))


@pytest.mark.parametrize(
    ("listed", "needed", "fewest", "finding"),
    [
        (14, 15, None, "At least 1 short"),
        (15, 15, None, "No legal roster"),
        (15, 15, 15, "Nobody to spare, proven"),
        (16, 14, 16, "Perhaps up to 2 to spare"),
        (16, 14, 15, "1 to spare, perhaps 2"),
        (16, 14, 14, "2 to spare, proven"),
    ],
)
def test_people_are_spare_only_when_a_legal_roster_does_without(listed, needed, fewest, finding):
    assert SpareStaff(listed, needed, fewest).finding.en == finding


def test_an_illegal_roster_spares_nobody():
    (case,) = compare([figures("template", 12, status="illegal"), figures("sa", 16)]).cases
    assert SpareStaff.of(case).fewest == 16


def test_a_gap_needs_a_legal_roster_at_the_head_count_of_the_reference():
    other = {"case": "b", "problem_key": "b"}
    found = results(
        figures("template", 16, 0.99, case="a", status="illegal"),
        figures("sa", 14, 0.5, case="a"),
        figures("hybrid", 16, 0.91, case="a"),
        figures("hybrid", 16, 0.93, case="a", seed=2),
        figures("hybrid", 15, 0.84, **other),
        references={"a": {16: 0.9, 15: 0.8}, "b": {15: 0.85}},
    )
    assert found.sections("en")[-1].table.texts() == [
        ["a", "16 · 0.9000", "–", "–", "+0.0200\n+0.0100 … +0.0300"],
        ["b", "15 · 0.8500", "–", "–", "-0.0100"],
        ["Mean", "", "–", "–", "+0.0050"],
        ["Worst", "", "–", "–", "-0.0100"],
    ]
    gaps = [row["gap"] for row in records(runs_csv(found, "en"))]
    assert gaps == ["", "", "0.01", "0.03", "-0.01"]


def test_the_csv_is_written_for_the_excel_of_its_language():
    found = results(figures(score=0.875, case="a"))
    assert records(export_study(found, ".csv", "en"))[0]["score"] == "0.875"
    assert records(export_study(found, ".csv", "es"), delimiter=";")[0]["score"] == "0,875"


def test_names_stay_text_in_every_export():
    run = figures(case=HOSTILE, variant=HOSTILE)
    found = results(run, name=HOSTILE, failures={HOSTILE: Text(HOSTILE, HOSTILE)})
    for content in (export_study(found, ".csv", "en"), runs_csv(found, "en")):
        made, failed = records(content)
        assert made["shift"] == made["variant"] == failed["failure"] == "'" + HOSTILE

    from markdown_it import MarkdownIt

    markdown = export_study(found, ".md", "en").decode()
    assert "http://" not in markdown  # which some readers link even in plain text
    for html in (
        MarkdownIt().enable("table").render(markdown),
        export_study(found, ".html", "en").decode(),
    ):
        page = Document(html)
        assert not {element.tag for element in page.elements} & {"a", "b", "em"}
        assert [element.tag for element in page.elements].count("h1") == 1
        assert "=1+1 | <b>[x](http:" in next(e.text for e in page.elements if e.tag == "td")


def test_time_left_goes_by_the_limits_and_then_by_what_runs_really_take():
    search = Task("", None, "sa", {"method": "sa", "time_limit": 10})
    template = Task("", None, "template", {"method": "template", "time_limit": 10})
    forecast = Forecast([search] * 4 + [template] * 4)
    assert forecast.seconds_left(2, []) == 20
    assert forecast.seconds_left(2, [(search, 4), (search, 4)]) == 16
    forecast.ended(search, 2)
    assert forecast.seconds_left(2, []) == 3


def test_time_left_knows_that_wide_runs_go_one_at_a_time_and_when_it_cannot_know():
    wide = Task("", None, "sa", {"method": "sa", "time_limit": 10, "workers": 2})
    assert Forecast([wide] * 4).seconds_left(3, []) == 40
    assert Forecast([Task("", None, "sa", {"iterations": 9})]).seconds_left(2, []) is None
