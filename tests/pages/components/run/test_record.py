"""The charts of a run's search, driven without a browser."""

from dataclasses import replace

import pytest
from streamlit.testing.v1 import AppTest

import store
from pages.components.widgets import charts
from solver.bundle import read_bundle
from solver.bundle.rewrite.revisions import revision_of
from solver.result import TracePoint
from tests.support.apps import shown
from tests.support.demo_runs import finished_run

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("started")]


def test_each_vns_start_is_charted_from_its_own_first_move(monkeypatch):
    charted, overviews = [], []
    monkeypatch.setattr(charts, "show_search", lambda points, _: charted.append(points))
    monkeypatch.setattr(charts, "show_starts", lambda *shown: overviews.append(shown))
    run = finished_run(method="vns")
    # Start, moves on its core, people and score. The second start has one person too many.
    kept = run.score
    points = [(0, 10, 9, 0.7), (1, 400, 10, 0.95), (41, 9000, 9, 0.6), (41, 9500, 9, kept)]
    trace = [TracePoint(m / 1000, m, "score", n, 0, s, s, line) for line, m, n, s in points]
    store.save_runs([replace(run, result=replace(run.result, trace=tuple(trace)))])
    app = AppTest.from_function(_search_tab, args=(run.id,), default_timeout=90).run()
    assert app.selectbox[0].options == ["Start 1", "Start 2", "Start 42 (the best)"]
    assert [point.iteration for point in charted[-1]] == [0, 500]
    assert overviews == [({"1": 0.7, "42": kept}, "42", "vns")]


def test_a_repair_shows_the_search_that_was_kept_though_another_scored_higher():
    run = finished_run(method="hybrid")
    trace = [TracePoint(1, 1, "score", 9, 0, s, s, n) for n, s in enumerate([0.99, run.score])]
    store.save_runs([replace(run, result=replace(run.result, trace=tuple(trace)))])
    app = AppTest.from_function(_search_tab, args=(run.id,), default_timeout=90).run()
    assert app.selectbox[0].options == ["Search 1", "Search 2 (the best)"]


def test_a_run_shows_its_revision_and_how_the_remembered_one_differs():
    run = finished_run()
    store.save_runs([run])
    code, old = revision_of(run.files), run.files["elementary"]
    assert code in dict(store.run_facts(run)).values()
    newer = run.files | {"elementary": replace(old, content=old.content + b"OTRO;\n")}
    store.remember_centre(read_bundle(newer.values()))
    page = shown(AppTest.from_function(_files_tab, args=(run.id,), default_timeout=90).run())
    assert f"This run used revision {code}" in page
    assert f"revision {revision_of(newer)}" in page


def _files_tab(run_id):
    import store
    from pages.components.run.record import record_tabs

    record_tabs(store.load_run(run_id))["Input files"]()


def _search_tab(run_id):
    import store
    from pages.components.run.record import record_tabs

    record_tabs(store.load_run(run_id))["The search"]()
