"""The history, and the same shifts on Home and Compare, driven without a browser."""

import datetime
from dataclasses import replace
from urllib.parse import parse_qs

import pytest
from streamlit.testing.v1 import AppTest

import store
from solver import Roster
from solver.bundle.rewrite.events import Arrives, Leaves
from studies import Overrides, create_study, season_manifest
from tests.released.stored_day import write_day
from tests.support import mornings
from tests.support.apps import box, button, opened, sent, shown
from tests.support.browser import ROOT
from tests.support.centre_clock import set_clock
from tests.support.demo_runs import finished_run
from tests.support.in_force import moved, put, run_at
from tests.support.studies import demo_files

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("started")]
MORNING = "Morning of 04/03/2030 · Valdemora"


def lines(app):
    """The name of each line in sight."""
    shown(app)
    return [tick.label.removeprefix("Select ").replace("\\", "") for tick in app.checkbox[1:]]


def unfold(app, words):
    next(each for each in app.button if words in each.label).click().run()


def home_page():
    return AppTest.from_file(ROOT / "app.py", default_timeout=90).run()


@pytest.fixture
def morning(started):
    """Two versions of a shift and a try. In the second, C2 leaves and EXTRA1 is called in."""
    plan, at = mornings.plan_in_force(), mornings.slot("09:00")
    events = Leaves("C2", at), Arrives("EXTRA1", at, "CON", mornings.CORE)
    replan = mornings.replanned(plan, "09:00", *events)
    mornings.put(replan, "09:00")
    store.save_runs([finished_run(name="A try")])
    return plan, replan


def test_a_shift_is_one_line_that_opens_into_its_versions_and_then_its_tries(morning):
    run_at("Valdemora", "night")
    study = create_study(season_manifest(demo_files("morning"), Overrides("Season")))
    run_at("Valdemora", "evening", study=study.id)
    app, night = opened("history"), "Night of 07/03/2030 · Valdemora"
    assert lines(app) == [night, MORNING]
    assert "Study: Season" in [link.proto.label for link in app.get("page_link")]
    unfold(app, MORNING)
    assert lines(app) == [night, MORNING, "Version 1", "Version 2"]
    first, second = shown(app).split('class="es-run"')[1:]
    assert "16 controllers" in first
    assert "C2 leaves at 09:00" in second
    assert not any(word in second for word in ("Hybrid", "score", "minimum", "17 controllers"))
    unfold(app, "not adopted (1)")
    assert lines(app)[-1] == "A try"
    assert lines(app.text_input(key="search").set_value("extra1").run()) == [MORNING, "Version 2"]
    assert lines(app.text_input(key="search").set_value("night 07/03/2030").run())[0] == night


def test_the_versions_of_an_earlier_release_say_what_happened():
    store.home().mkdir(parents=True, exist_ok=True)
    write_day(store.home())
    app = opened("history")
    unfold(app, MORNING)
    assert lines(app)[-5:] == [f"Version {number}" for number in range(1, 6)]
    assert shown(app).count("C6 leaves at 07:00") == 1


def test_a_ticked_shift_is_archived_whole(morning):
    app = opened("history")
    app.checkbox[1].check().run()
    assert button(app, "Copy to the next day")
    assert button(app, "Delete").disabled
    button(app, "Archive").click().run()
    assert (len(store.list_runs()), len(store.list_runs(archived=True))) == (0, 3)


@pytest.mark.parametrize("imported", [False, True])
def test_a_replan_is_copied_to_the_next_day_as_it_was_planned(morning, imported):
    plan, replan = morning
    if imported:  # without the plan that it comes from
        replan = mornings.kept(replace(replan, id="imported", parent="elsewhere"))
    assert button(opened("run", id=replan.id), "Copy to the next day")
    copy = sent(opened("plan", **{"from": replan.id, "day": "next"}), "Make the roster")
    assert copy.shift_date == plan.shift_date + datetime.timedelta(days=1)
    assert (copy.problem_key, copy.settings.goal) == (plan.problem_key, "best")


def test_two_versions_are_compared_as_rosters_under_their_numbers(morning):
    app = opened("compare", runs=",".join(run.id for run in morning))
    assert [box(app, side).value for side in ("Above", "Below")] == [
        "Version 2 · in force",
        "Version 1",
    ]
    assert any("They differ by" in text.value for text in app.text)
    assert "Controllers · score · search time" not in shown(app)
    app = opened("compare")
    assert app.multiselect(key="shifts").value == [MORNING]
    assert MORNING in shown(app)
    assert "Longest stretch" not in shown(app)


def test_each_shift_on_home_links_to_its_own_room_view(stopped_clock):
    morning = run_at("Real")
    evening = moved(morning, start_minute=14 * 60)
    set_clock("Real", "09:00")
    put(morning, reason="Agreed")
    put(evening, reason="Agreed")
    links = [link.proto for link in home_page().get("page_link") if "Room view" in link.proto.label]
    under_way, later = (parse_qs(link.query_string) for link in links)
    assert under_way == {"centre": ["Real"]}
    assert later["at"] == ["14:00"]


def test_the_demo_goes_from_home_once_a_real_shift_is_in_force():
    put(run_at("Valdemora"))
    assert button(home_page(), "Solve a demo")
    put(run_at("Real"))
    app = home_page()
    assert not button(app, "Solve a demo")
    assert button(app, "Plan a shift")
    assert "Morning of 04/03/2030 · Real" in shown(app)


def test_the_history_filters_by_method_status_and_date():
    today = datetime.date.today()
    legal = finished_run(name="legal")
    short = Roster(dict(list(legal.result.roster.rows.items())[1:]))
    old = replace(finished_run(name="old"), created=legal.created - datetime.timedelta(days=9))
    store.save_runs([legal, old, finished_run(name="illegal", roster=short, method="sa")])
    app = opened("history")
    unfold(app, MORNING)
    unfold(app, "not adopted")

    def names():
        return lines(app.run())[1:]

    assert names() == ["legal", "illegal", "old"]
    app.selectbox(key="method").select("sa")
    assert names() == ["illegal"]
    app.selectbox(key="method").select(None)
    app.selectbox(key="status").select("legal")
    assert names() == ["legal", "old"]
    app.date_input(key="days").set_value((today - datetime.timedelta(days=1), today))
    assert names() == ["legal"]
