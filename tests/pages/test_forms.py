"""What the pages decide, driven without a browser."""

import datetime
import io
import sys
import zipfile
from dataclasses import replace

import pytest
from streamlit.testing.v1 import AppTest

import data
import store
from pages.components.widgets import charts
from solver import Roster, Settings
from solver.bundle import CENTRE_ROLES, SHIFT_ROLES, InputFile, read_bundle
from solver.result import TracePoint
from solver.settings import METHODS, OBJECTIVES, describe, with_values
from solver.settings.methods import REGISTRY
from solver.text import Text
from tests.support.browser import ROOT
from tests.support.demo_runs import demo_bundle, finished_run, saved_run

pytestmark = pytest.mark.slow


@pytest.fixture(autouse=True)
def started(home, monkeypatch):
    """The runs that a page handed to the workers. They are stored, but never searched."""
    runs = []

    def start_runs(new):
        runs.extend(new)
        store.save_runs([run.ended(None) for run in new])

    monkeypatch.setattr(store, "start_runs", start_runs)
    monkeypatch.setenv("ESTADILLO_LOGIN", "off")
    # Streamlit leaves the page as __main__, which a later test's child process would run.
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])
    return runs


def opened(name, **query):
    app = AppTest.from_file(ROOT / "app.py", default_timeout=90).switch_page(f"pages/{name}.py")
    app.query_params.update(query)
    return app.run()


def with_files(files):
    app = opened("plan")
    app.file_uploader[0].set_value([(f.path.name, f.content, "text/csv") for f in files])
    return app.run()


def shown(app):
    text = " ".join(element.proto.body for element in app.get("html"))
    assert "Something went wrong" not in text
    return text


def button(app, label):
    return next((button for button in app.button if button.label == label), None)


def test_two_files_for_one_role_are_asked_about(started):
    bundle = demo_bundle()
    staff = bundle.files["staff"]
    other = InputFile("RecursosDisponibles (1).csv", staff.content + b"\n")
    app = with_files([*bundle.files.values(), other])
    assert button(app, "Make the roster") is None
    app.selectbox(key="plan.staff").select_index(1).run()
    button(app, "Make the roster").click().run()
    assert started[0].files["staff"] == other


def test_a_zip_will_do_and_one_button_runs_all_methods(started):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for file in demo_bundle().files.values():
            archive.writestr(f"monday/{file.path.name}", file.content)
    app = with_files([InputFile("monday.zip", packed.getvalue())])
    app.number_input(key="plan.new.seed").set_value(7)
    button(app, "Compare all methods").click().run()
    assert [(run.method, run.settings.seed) for run in started] == [(m, 7) for m in METHODS]


def test_a_faulty_file_is_named_and_its_centre_not_remembered():
    files = demo_bundle().files
    opening = files["opening"]
    files["opening"] = replace(opening, content=opening.content.replace(b":00", b":01", 1))
    app = with_files(files.values())
    assert f"{opening.path.name}, line " in shown(app)
    assert shown(app).count('class="es-faulty"') == 1
    assert button(app, "Make the roster").disabled
    assert store.list_centres() == []


def test_a_shift_finds_its_own_among_the_remembered_centres(started):
    bundles = {b.problem.centre: b for b in (read_bundle(demo.files) for demo in data.demos())}
    earlier, later, *_ = bundles.values()
    store.remember_centre(earlier)
    store.remember_centre(later)
    app = with_files(earlier.files[role] for role in SHIFT_ROLES)
    button(app, "Make the roster").click().run()
    for role in CENTRE_ROLES:
        assert started[0].files[role].content == earlier.files[role].content


def test_too_few_people_and_contradictory_rules_are_told_before_solving():
    app = opened("plan", **{"from": saved_run().id})
    assert "No legal roster is possible" not in shown(app)
    fields = {field.label: field.key for field in app.number_input}
    app.number_input(key=fields["Rest by day (%)"]).set_value(60).run()
    assert "No legal roster is possible" in shown(app)
    app.number_input(key=fields["Longest work (min)"]).set_value(10).run()
    assert "is more than" in shown(app)
    assert button(app, "Make the roster").disabled


def test_the_form_gives_back_every_setting_of_an_earlier_run(started):
    numbers = {
        name: value + about.step
        for name, about, value in describe(Settings())
        if about.kind == "int" and isinstance(value, int)
    }
    others = {"method": "vns", "staff": 12, "iterations": 999, "workers": 1, "sa.cooling": 0.5}
    orders = {"vns.order": (4, 3, 2, 1), "score.ranking": tuple(reversed(OBJECTIVES))}
    settings = with_values(Settings(), numbers | others | orders | {"vns.scheme": "basic"})
    earlier = store.new_run(demo_bundle(), settings).ended(None)
    store.save_runs([earlier])
    button(opened("plan", **{"from": earlier.id}), "Make the roster").click().run()
    assert started[0].settings == settings
    assert started[0].files == earlier.files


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


def test_the_history_filters_by_method_status_and_date():
    today = datetime.date.today()
    legal = finished_run(name="legal")
    short = Roster(dict(list(legal.result.roster.rows.items())[1:]))
    old = replace(finished_run(name="old"), created=legal.created - datetime.timedelta(days=9))
    store.save_runs([legal, old, finished_run(name="illegal", roster=short, method="sa")])
    app = opened("history")

    def names():
        return [box.label.removeprefix("Select ") for box in app.run().checkbox[1:]]

    assert names() == ["illegal", "legal", "old"]
    app.selectbox(key="method").select("sa")
    assert names() == ["illegal"]
    app.selectbox(key="method").select(None)
    app.selectbox(key="status").select("legal")
    assert names() == ["legal", "old"]
    app.date_input(key="days").set_value((today - datetime.timedelta(days=1), today))
    assert names() == ["legal"]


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


def _search_tab(run_id):
    import store
    from pages.components.run.record import record_tabs

    record_tabs(store.load_run(run_id))["The search"]()


def test_every_registered_method_is_in_both_forms():
    labels = [entry.label.en for entry in REGISTRY.values()]
    tuned = {entry.label.en for entry in REGISTRY.values() if entry.settings}
    plan, study = with_files(demo_bundle().files.values()), opened("study")
    study.button_group(key="study.source").set_value("demo").run()
    assert plan.button_group(key="plan.new.method.buttons").options == labels
    assert study.button_group(key="study.methods").options[:-1] == labels[::-1]
    for app in (plan, study):
        assert tuned <= {tab.label for tab in app.tabs}
