"""What a run's page decides, driven without a browser."""

import subprocess
import sys
from dataclasses import replace

import pytest

import store
from solver import Position, Roster, Settings
from solver.present import summary
from solver.result import TracePoint
from solver.text import Text
from tests.support.apps import button, opened, shown
from tests.support.browser import ROOT
from tests.support.demo_runs import demo_bundle, finished_run, saved_run

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("started")]


def test_a_queued_run_says_so(monkeypatch):
    run = store.new_run(demo_bundle(), Settings())
    monkeypatch.setattr(store, "load_run", lambda _: run)
    monkeypatch.setattr(store, "watch", lambda _: store.Live("queued", 3, (), 0, None, False))
    assert "after 3 more end" in shown(opened("run", id=run.id))


def test_a_run_that_could_not_be_saved_still_gives_its_roster(monkeypatch):
    run = replace(finished_run(), unsaved=Text("The disk is full.", "El disco está lleno."))
    monkeypatch.setattr(store, "load_run", lambda _: run)
    app = opened("run", id=run.id)
    assert "The disk is full." in shown(app)
    assert "Roster CSV" in [element.proto.label for element in app.get("download_button")]


@pytest.mark.parametrize("query", [{}, {"id": "gone"}, {"id": "../<b>"}])
def test_a_link_to_no_run_is_explained(query):
    text = shown(opened("run", **query))
    assert "This run cannot be opened" in text
    assert "../<b>" not in text


def test_two_people_in_one_position_are_counted_alike_all_over_the_page():
    rows = dict(finished_run().result.roster.rows)
    run = saved_run(roster=Roster(rows | {"C3": rows["C1"]}))
    count = len(summary.distinct(run.result.violations))
    assert count < len(run.result.violations)
    app = opened("run", id=run.id)
    assert f"has {count} violations" in shown(app)
    assert f"({count}" in app.subheader[0].value


def test_the_best_so_far_is_not_called_legal_on_the_searchs_word(monkeypatch):
    run, roster = store.new_run(demo_bundle(), Settings()), finished_run().result.roster
    monkeypatch.setattr(store, "load_run", lambda _: run)
    claim = (TracePoint(0.1, 1, "score", 16, 0, 0.9, 0.9),)
    row = (Position("TEJO", True),) * run.problem.slots
    for best, legal in ((roster, True), (Roster({**roster.rows, "C1": row}), False)):
        live = store.Live("running", 0, claim, 0.1, best, False)
        monkeypatch.setattr(store, "watch", lambda _, live=live: live)
        app = opened("run", id=run.id)
        assert ("Best so far: legal" in shown(app)) is legal
        assert bool(button(app, "Take this roster")) is legal


def test_a_roster_above_the_bound_offers_to_try_with_fewer():
    plan = saved_run()
    shown(button(opened("run", id=plan.id), f"Try with {plan.lower_bound}").click().run())
    assert store.list_runs()[0].settings.staff == plan.lower_bound < plan.controllers


def test_the_way_to_the_first_roster_imports_no_charts():
    code = """
import sys
from streamlit.testing.v1 import AppTest
app = AppTest.from_file("app.py", default_timeout=90).switch_page("pages/run.py")
app.query_params["id"] = sys.argv[1]
assert any("est-timeline" in html.proto.body for html in app.run().get("html"))
print(*{"altair", "pandas"} & set(sys.modules))
"""
    command = [sys.executable, "-c", code, saved_run().id]
    assert subprocess.check_output(command, cwd=ROOT, text=True).split() == []
