"""What the replan form and its remedies decide, driven without a browser."""

import datetime
from dataclasses import replace

import pytest

import data
import store
from pages.components.auth import login
from pages.components.control_room import clock
from solver import Settings, assess
from solver.bundle import read_bundle
from solver.bundle.rewrite.airspace import airspace_of
from solver.bundle.rewrite.events import Arrives, ChangesConfiguration, Leaves, OtherDuty, Returns
from solver.bundle.rewrite.replan_files import events_in, replan_bundle
from tests.support.apps import box, button, choices, opened, sent, shown
from tests.support.demo_runs import demo_bundle, finished_run, saved_run

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("started")]

INCIDENT = read_bundle(next(demo.files for demo in data.demos() if demo.replan))
CORE = INCIDENT.problem.controllers[0].core


def saved_replan(plan, now, events):
    bundle = replan_bundle(plan.bundle, plan.result.roster, now, events)
    return saved_run(bundle, roster=plan.result.roster, parent=plan.id)


@pytest.mark.parametrize(
    ("there", "preset"),
    [
        ("2030-03-04 10:12", "10:15"),
        ("2030-03-04 05:29", None),
        ("2030-03-04 13:12", None),
        ("2030-03-05 10:12", None),
        (None, None),
    ],
)
def test_the_time_is_preset_only_while_the_shift_is_under_way(monkeypatch, there, preset):
    monkeypatch.setattr(
        clock, "centre_now", lambda _: there and datetime.datetime.fromisoformat(there)
    )
    plan = saved_run()
    app = opened("replan", id=plan.id)
    choices(app, "Who").set_value(["C3"]).run()
    run = sent(app)
    assert (run and run.now) == preset
    assert preset or "Choose the time." in shown(app)


def test_a_time_that_has_gone_by_is_pointed_out(monkeypatch):
    monkeypatch.setattr(clock, "centre_now", lambda _: datetime.datetime(2030, 3, 4, 10, 12))
    app = opened("replan", id=saved_run().id)
    assert "already" not in shown(app)
    assert "It is already 10:10" in shown(box(app, "Replan from").set_value(40).run())
    plan = saved_run()
    assert "It is already" in shown(opened("run", id=saved_replan(plan, 40, []).id))
    assert "It is already" not in shown(opened("run", id=saved_replan(plan, 56, []).id))


def test_a_card_that_is_half_filled_is_never_left_out():
    app = opened("replan", id=saved_run().id, at="09:00")
    choices(app, "Who").set_value(["C3"]).run()
    button(app, "Something else happened too").click().run()
    assert sent(app) is None
    assert "Choose who leaves" in shown(app)


def test_with_no_card_a_roster_is_only_mended_from_that_time():
    app = opened("replan", id=saved_run().id, at="09:00")
    run = sent(button(app, "Remove").click().run())
    assert (run.now, events_in(run.bundle)) == ("09:00", [])


def test_every_kind_of_event_comes_back_in_the_form_and_is_sent_again():
    plan = saved_run()
    events = [
        Leaves("C3", 40),
        Returns("C3", 60),
        Arrives("Ana *B*", 45, "PTD", CORE, "MC"),
        OtherDuty("C5", 50, 56, "Meeting"),
        ChangesConfiguration(
            CORE, next(iter(airspace_of(plan.bundle.files).configurations[CORE])), 70, 80
        ),
    ]
    first = saved_replan(plan, 42, events)
    again = sent(opened("replan", id=plan.id, like=first.id))
    assert again.problem == first.problem
    assert (again.parent, again.wants_remedies, again.settings.goal) == (plan.id, True, "repair")


def test_a_replan_keeps_its_plans_rules_but_not_its_method_or_staffing():
    rules = replace(Settings().rules, max_sectors=4)
    run = store.new_run(demo_bundle(), Settings(method="vns", staff="fewest", rules=rules))
    store.save_runs([run.ended(finished_run().result)])
    app = opened("replan", id=run.id, at="09:00")
    settings = sent(choices(app, "Who").set_value(["C3"]).run()).settings
    assert (settings.method, settings.staff, settings.rules) == ("hybrid", "all", rules)


def test_changes_in_the_files_stand_beside_the_verdict_and_fill_the_replan_in():
    app = opened("check")
    files = INCIDENT.files.values()
    app.file_uploader[0].set_value([(f.path.name, f.content, "text/csv") for f in files]).run()
    assert "es-good" not in shown(app).replace(".es-good", "")
    assert shown(app).count("C6 leaves at 10:10") == 1
    button(app, "Replan with these changes").click().run()
    (plan,) = store.list_runs()
    assert "C6 leaves at 10:10" in shown(opened("run", id=plan.id))
    run = sent(opened("replan", id=plan.id))
    assert (run.parent, run.now, events_in(run.bundle)) == (plan.id, "10:10", events_in(INCIDENT))
    assert not run.problem.cautions


def impossible_with_least_breach(plan):
    failed = saved_replan(plan, 42, [Leaves("C3", 42)])
    breach = assess(failed.problem, plan.result.roster)
    run = store.new_run(failed.bundle, Settings(), parent=plan.id)
    run = run.ended(replace(breach, status="infeasible"))
    remedy = store.new_run(failed.bundle, Settings(), parent=run.id).ended(breach)
    store.save_runs([run, replace(remedy, remedy="least_breach")])
    return run, remedy


@pytest.mark.parametrize("in_force", ["the plan", "another", "nothing"])
def test_a_remedy_goes_in_force_only_in_place_of_its_plan(in_force):
    plan, other = saved_run(), saved_run()
    if before := {"the plan": plan, "another": other}.get(in_force):
        store.put_in_force(before.id, "", replaces=None)
    run, remedy = impossible_with_least_breach(plan)
    app = opened("run", id=run.id)
    app.text_input(key=f"reason.{remedy.id}").set_value("Nobody answers")
    label = "Adopt and put in force" if before is plan else "Adopt"
    assert "Nobody answers" in shown(button(app, label).click().run())
    entry = store.in_force_for(plan)
    expected = remedy if before is plan else before
    assert (entry and entry.run.id) == (expected and expected.id)


def test_a_viewer_is_offered_nothing_that_changes_anything(monkeypatch):
    plan = saved_run()
    run, _ = impossible_with_least_breach(plan)
    monkeypatch.setattr(login, "_access", lambda: login.Access("viewer"))
    for name, id in (("run", plan.id), ("run", run.id), ("replan", plan.id)):
        app = opened(name, id=id)
        shown(app)
        assert {each.label for each in app.button} <= {"Print"}
