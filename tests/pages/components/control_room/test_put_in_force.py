"""The gate's answers in the Put in force box, and the other shifts, driven without a browser."""

import datetime
from dataclasses import replace

import pytest

import store
from solver import Roster
from solver.bundle.rewrite.transcribe import sheet_of
from solver.bundle.rewrite.write_files import rewritten
from tests.support.apps import button, choices, opened, sent, shown
from tests.support.centre_clock import set_clock
from tests.support.demo_runs import demo_bundle, saved_run
from tests.support.in_force import moved, put, version_of

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("started", "stopped_clock")]


def dialog(run):
    return button(opened("run", id=run.id), "Put in force").click().run()


def kept_open(app):
    """Without a browser, a dialog lasts only for the run in which its button is pressed."""
    button(app, "Put in force").click()
    return app


def swapped_all_day():
    plan = saved_run()
    put(plan)
    set_clock(plan.centre, "10:39")
    return plan, version_of(plan, {"C1": plan.roster.rows["C2"], "C2": plan.roster.rows["C1"]})


def test_a_roster_that_rewrites_the_past_is_redone_from_now():
    plan, edit = swapped_all_day()
    app = dialog(edit)
    assert "C1, 06:50–07:40" in shown(app)
    assert button(app, "Yes, replace it") is None
    row = sent(kept_open(app), "Redo it from the version in force").roster.rows["C1"]
    assert row == plan.roster.rows["C1"][:62] + plan.roster.rows["C2"][62:]


def test_a_roster_that_was_really_worked_corrects_the_past():
    _, edit = swapped_all_day()
    made = sent(kept_open(dialog(edit)), "It was worked this way")
    assert made.roster == edit.roster
    button(kept_open(dialog(made)), "Yes, replace it").click().run()
    assert store.in_force_for(edit).run.id == made.id


def morning_of_ana():
    bundle, rows = demo_bundle(), saved_run().roster.rows
    sheet = sheet_of(bundle)
    staff = (sheet.staff[0]._replace(name="Ana"), *sheet.staff[1:])
    roster = Roster({"Ana" if name == "C1" else name: row for name, row in rows.items()})
    return saved_run(rewritten(bundle, replace(sheet, staff=staff)), roster=roster)


def test_a_short_rest_between_shifts_needs_a_reason():
    morning = morning_of_ana()
    put(morning)
    evening = moved(morning, start_minute=14 * 60)
    app = dialog(evening)
    assert "Ana has 45 min between" in shown(app)
    assert "state the reason" in shown(button(kept_open(app), "Yes, put it in force").click().run())
    app.text_input[0].set_value("Nobody else")
    button(kept_open(app), "Yes, put it in force").click().run()
    assert store.in_force_for(evening).reason == "Nobody else"


def test_two_positions_at_once_leave_nothing_to_say_yes_to():
    morning = morning_of_ana()
    put(morning)
    app = dialog(moved(morning, start_minute=11 * 60))
    assert "Ana would hold two positions" in shown(app)
    assert button(app, "Yes, put it in force") is None


def test_an_absence_points_to_other_shifts_and_the_staff_list_shows_who_works():
    morning = morning_of_ana()
    put(morning)
    put(moved(morning, date=datetime.date(2030, 3, 5)))
    app = choices(opened("replan", id=morning.id, at="09:00"), "Who").set_value(["Ana"]).run()
    assert any("Ana also works 05/03" in link.proto.label for link in app.get("page_link"))
    app = opened("plan", **{"from": morning.id})
    app.session_state["sheet.tab"] = "Staff"
    captions = [caption.value for caption in app.run().caption]
    assert any("Already working 04/03" in text and "Ana" in text for text in captions)


def test_an_edit_before_the_shift_is_told_against_the_version_in_force_everywhere():
    plan = saved_run()
    put(plan)
    rows = {"C1": plan.roster.rows["C2"], "C2": plan.roster.rows["C1"]}
    edit = version_of(plan, rows, origin="edited", start_from=plan.roster)
    change = "C1 takes TEJO as planner from C4, until 07:40"
    assert shown(dialog(edit)).count(change) == 2  # on the page, and in the box
    assert change in store.export_run(edit, ".html", "en", "changes").decode()


def test_a_dialog_stays_open_when_the_search_for_remedies_ends(monkeypatch):
    plan = saved_run()
    put(plan)
    failed = store.new_run(plan.bundle, plan.settings)
    store.save_runs([failed.ended(replace(plan.result, status="infeasible"))])
    app = opened("run", id=failed.id)
    searching = iter([True])
    monkeypatch.setattr(
        store, "remedies_of", lambda _: store.Remedies((), next(searching, False), False, None)
    )
    assert "Version 1" in shown(button(app, "Record").click().run())
