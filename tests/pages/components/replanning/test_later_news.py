"""Later news, corrections and real people on the pages, driven without a browser."""

from dataclasses import replace

import pytest

import store
from solver import Controller, Position, Roster, assess
from solver.bundle.rewrite.amend import with_people
from solver.bundle.rewrite.events import (
    Arrives,
    ChangesConfiguration,
    Leaves,
    NeverComes,
    OtherDuty,
    Recalled,
    Returns,
    Swaps,
    TakesBack,
    Worked,
)
from solver.bundle.rewrite.opening_news import planned_opening
from solver.bundle.rewrite.story import story_of
from tests.support.apps import box, button, choices, opened, sent, shown
from tests.support.centre_clock import set_clock
from tests.support.demo_runs import demo_bundle, saved_run

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("started")]

CORE = demo_bundle().problem.controllers[0].core
RELIEF = Arrives("Ana", 60, "CON", CORE, "MC")
MEETING = OtherDuty("C5", 62, 68)


def version(run, now, events):
    made = store.judged_replan(run, now, events)
    store.save_runs([made])
    store.put_in_force(made.id, "", replaces=None, reason="As it is")
    return made


def form(run, kind, at="09:00"):
    return opened("replan", id=run.id, at=at, say=kind)


def last_event(run):
    return story_of(run.bundle).news[-1].event


@pytest.mark.parametrize(
    ("kind", "boxes", "event"),
    [
        ("leaves", {"Who": ["C3"], "Leaves at": 44}, Leaves("C3", 44)),
        ("returns", {"Who": ["C3"], "Back at": 52}, Returns("C3", 52)),
        ("never_comes", {"Who": ["Ana"]}, NeverComes("Ana")),
        ("arrives", {"Who": "Ana", "Arrives at": 66}, replace(RELIEF, at=66)),
        ("swaps", {"Which two": ["C1", "C2"], "From": 48}, Swaps("C1", "C2", 48)),
        ("takes_back", {"No longer so": 3}, TakesBack(MEETING)),
    ],
)
def test_later_news_can_be_told_of_anyone(kind, boxes, event):
    run = version(saved_run(), 30, [Leaves("C3", 50), Returns("C3", 70), RELIEF, MEETING])
    app = form(run, kind)
    for label, value in boxes.items():
        (choices if isinstance(value, list) else box)(app, label).set_value(value).run()
    assert last_event(sent(app)) == event


def test_someone_from_the_centres_list_arrives_with_their_rating_and_bars():
    plan = saved_run()
    store.set_centre_people(plan.centre, [store.Person("Eva", "PTD", CORE, frozenset({"HAYA"}))])
    app = box(form(plan, "arrives"), "Who").set_value("Eva").run()
    eva = sent(app).problem.controllers[-1]
    assert (eva.name, eva.rating, eva.barred, eva.start) == ("Eva", "PTD", {"HAYA"}, 42)


def test_a_reload_keeps_the_form_but_a_new_visit_does_not():
    plan = saved_run()
    app = form(plan, "other_duty")
    choices(app, "Who").set_value(["C3"]).run()
    box(app, "Until").set_value(50).run()
    box(app, "Replan from").set_value(44).run()
    run = sent(opened("replan", **app.query_params))
    assert (run.problem.now, last_event(run)) == (44, OtherDuty("C3", 44, 50))
    assert choices(form(plan, "other_duty"), "Who").value == []


def test_a_change_of_configuration_shows_the_plan_and_spares_the_next_one():
    plan = saved_run()
    first, second, *_ = (row for row in planned_opening(plan.bundle, CORE) if row.kind == "CONF")
    app = form(plan, "configuration", at="05:45")
    box(app, "Configuration").set_value(second.name).run()
    assert any(second.name in caption.value for caption in app.caption)
    assert any(f"It displaces **{first.name}" in text.value for text in app.markdown)
    event = last_event(sent(app))
    assert event == ChangesConfiguration(CORE, second.name, 3, event.end)
    assert plan.problem.clock(event.end) == second.start


def test_who_covered_is_asked_until_it_is_said():
    run = version(saved_run(), 24, [Leaves("C9", 14), Returns("C9", 21)])
    assert "nobody is on record" in shown(opened("run", id=run.id))
    app = form(run, "cover", at="07:30")
    app.selectbox[1].set_value("C1").run()  # who is due on another sector at 06:50
    assert "06:50" in app.selectbox[2].label.replace("\\", "")
    app.selectbox[2].set_value("C11").run()
    made = sent(app, "Save the correction")
    seat = Position("HAYA", True)
    assert store.what_happened(made, run) == [
        Worked("C1", 14, 16, seat),
        Worked("C11", 16, 21, seat),
    ]
    assert not story_of(made.bundle).open_gaps


@pytest.mark.usefixtures("stopped_clock")
def test_the_past_can_be_corrected_after_the_shift_without_a_search(started):
    plan = saved_run()
    store.put_in_force(plan.id, "", replaces=None)
    set_clock(plan.centre, "15:00")
    app = opened("replan", id=plan.id, say="worked")
    for label, value in {"Who": "C1", "Really worked": "HAYA True", "From": 0, "Until": 6}.items():
        box(app, label).set_value(value).run()
    made = sent(app, "Save the correction")
    assert (made.roster.rows["C1"][0], made.roster.rows["C9"][0]) == (Position("HAYA", True), None)
    assert started == []


def call_in_for_c3():
    """A plan in force, a replan without C3, and its remedy: EXTRA1 works what C3 would have."""
    plan = saved_run()
    store.put_in_force(plan.id, "", replaces=None)
    bundle = store.replan_of(plan, 30, [Leaves("C3", 30)])
    failed = store.new_run(bundle, plan.settings, parent=plan.id)
    failed = failed.ended(replace(assess(bundle.problem, plan.roster), status="infeasible"))
    extra = with_people(bundle, [Controller("EXTRA1", CORE, "CON", 33, 93)])
    remedy = store.new_run(extra, plan.settings, parent=failed.id)
    remedy = remedy.ended(assess(extra.problem, handed_over(plan.roster, "C3", "EXTRA1", 30)))
    store.save_runs([failed, replace(remedy, remedy="call_in")])
    return plan, failed, remedy


def handed_over(roster, name, taker, slot):
    row = roster.rows[name]
    rest = (None,) * len(row)
    return Roster({**roster.rows, name: row[:slot] + rest[slot:], taker: rest[:slot] + row[slot:]})


def test_a_call_in_who_cannot_be_there_in_time_is_searched_again_and_not_put_in_force(started):
    plan, failed, _ = call_in_for_c3()
    store.set_centre_people(plan.centre, [store.Person("Eva", "CON", CORE)])
    app = opened("run", id=failed.id)
    app.selectbox[0].set_value("Eva")
    box(app, "Here at").set_value(45)
    button(app, "Adopt and put in force").click().run()
    (again,) = started
    eva = again.problem.controllers[-1]
    assert (eva.name, eva.start, again.parent) == ("Eva", 45, plan.id)
    assert store.in_force_for(plan).run.id == plan.id


def test_a_placeholder_in_force_stays_a_caution_and_can_be_named_later():
    plan, failed, remedy = call_in_for_c3()
    button(opened("run", id=failed.id), "Adopt and put in force").click().run()
    assert store.in_force_for(plan).run.id == remedy.id
    app = opened("run", id=remedy.id)
    assert "es-warning" in shown(app).replace(".es-warning", "")
    button(app, "Name EXTRA1").click().run()
    app.text_input[0].set_value("Eva")
    button(app, "Name EXTRA1").click()  # without a browser, a dialog lasts for one run
    button(app, "Save and put in force").click().run()
    rows = store.load_run(store.in_force_for(plan).run.id).roster.rows
    assert (rows["Eva"], "EXTRA1" in rows) == (remedy.roster.rows["EXTRA1"], False)


@pytest.mark.parametrize("answer", ["Confirm", "Show it without Eva"])
def test_someone_released_is_asked_from_when_or_done_without(answer, started):
    bundle = with_people(demo_bundle(), [Controller("Eva", CORE, "CON", 0, 93)])
    plan = saved_run(bundle, roster=saved_run().roster)
    replan = store.replan_of(plan, 30, [Leaves("C3", 30)])
    run = saved_run(replan, roster=handed_over(plan.roster, "C3", "Eva", 30), parent=plan.id)
    app = opened("run", id=run.id)
    assert "Say from when Eva" in shown(button(app, "Confirm").click().run())
    box(app, "Eva can be here at").set_value(34).run()
    made = sent(app, answer)
    if answer == "Confirm":
        assert (last_event(made), made.roster, started) == (Recalled("Eva", 34), run.roster, [])
        assert (store.unasked_recalls(made), made.result.remarks) == ([], ())
    else:
        assert (last_event(made), made.id) == (NeverComes("Eva"), started[0].id)


@pytest.mark.usefixtures("stopped_clock")
def test_a_call_in_who_is_named_too_late_meets_the_gate_and_is_searched_from_now(started):
    plan, failed, _ = call_in_for_c3()
    store.set_centre_people(plan.centre, [store.Person("Eva", "CON", CORE)])
    set_clock(plan.centre, "08:44")  # Eva would have sat down at 08:35
    app = opened("run", id=failed.id)
    app.selectbox[0].set_value("Eva")
    assert "Were they already made?" in shown(button(app, "Adopt and put in force").click().run())
    assert store.in_force_for(plan).run.id == plan.id
    button(app, "Put in force").click()
    again = sent(app, "No, redo it from now")
    assert (again.now, again.problem.controllers[-1].name) == ("08:45", "Eva")
    assert again.status == "legal" or again.id == started[0].id
