"""What the planning page decides, driven without a browser."""

from dataclasses import replace

import pytest

import data
import store
from pages.components.shift_editor import draft
from pages.components.upload.dropped_files import GatheredFiles
from solver import Settings
from solver.bundle import CENTRE_ROLES, SHIFT_ROLES, read_bundle
from solver.text import Text
from tests.support.apps import button, opened, shown, with_files
from tests.support.browser import ROOT
from tests.support.demo_runs import demo_bundle, saved_run

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("started")]

USER = "this computer"
DEMOS = {demo.key: demo for demo in data.demos()}


def widget(widgets, label):
    return next(each for each in widgets if each.label.replace("\\", "").startswith(label))


def on_tab(app, name):
    app.session_state["sheet.tab"] = name
    return app.run()


def from_run(**query):
    return opened("plan", **{"from": saved_run().id}, **query)


def test_a_centre_that_the_shift_does_not_name_is_never_preselected():
    store.remember_centre(read_bundle(DEMOS["night"].files))
    app = with_files(demo_bundle().files[role] for role in SHIFT_ROLES)
    assert widget(app.selectbox, "Remembered centre").value is None
    assert button(app, "Make the roster") is None


def test_two_centres_that_fit_are_asked_about():
    bundle = demo_bundle()
    store.remember_centre(bundle)
    store.remember_centre(replace(bundle, problem=replace(bundle.problem, centre="Valdemora 2")))
    app = with_files(bundle.files[role] for role in SHIFT_ROLES)
    assert button(app, "Make the roster") is None
    widget(app.selectbox, "Remembered centre").select("Valdemora").run()
    assert not button(app, "Make the roster").disabled


def test_a_centres_four_files_are_enough_to_begin_a_shift():
    app = with_files(demo_bundle().files[role] for role in CENTRE_ROLES)
    button(app, "Evening").click().run()
    assert "Say what each core opens" in shown(app)
    assert widget(app.text_input, "From, shift").value == "15:00"


def test_files_that_tell_of_changes_offer_the_replan():
    app = with_files(DEMOS["incident"].files)
    assert "C6 leaves at 10:10" in shown(app)
    assert button(app, "Replan with these changes")


def test_the_fewest_are_tried_without_whoever_is_chosen(started):
    app = from_run()
    widget(app.multiselect, "Who is released").select("C4").run()
    button(app, "Try with 15").click().run()
    names = [person.name for person in started[0].problem.controllers]
    assert (started[0].settings.staff, len(names), "C4" in names) == (15, 15, False)


def test_a_crew_is_ticked_off_the_centres_list_with_its_bars(started):
    problem = demo_bundle().problem
    barred = frozenset([problem.opened[0].name])
    store.set_centre_people(problem.centre, [store.Person("Ana", "PTD", "Valdemora Norte", barred)])
    app = on_tab(from_run(), "Staff")
    widget(app.button_group, "Valdemora Norte").set_value(["Ana"])
    button(on_tab(app, "Staff"), "Make the roster").click().run()
    ana = started[0].problem.controllers[-1]
    assert (ana.name, ana.rating, ana.barred) == ("Ana", "PTD", barred)
    assert store.list_drafts(USER, draft.OPEN) == []


def test_a_remembered_bar_that_the_shift_lacks_must_be_settled():
    problem = demo_bundle().problem
    barred = frozenset([problem.opened[0].name])
    store.set_centre_people(problem.centre, [store.Person("C1", "CON", "Valdemora Norte", barred)])
    app = from_run()
    assert button(app, "Make the roster").disabled
    button(app, "They no longer apply").click().run()
    assert not button(app, "Make the roster").disabled
    assert store.centre_people(problem.centre)[0].barred == set()


def test_settings_and_edits_are_in_the_draft_and_an_edit_can_be_undone():
    app = from_run(day="next")
    assert store.list_drafts(USER) == []
    widget(app.number_input, "Rest by day").set_value(26).run()
    widget(app.text_input, "Until, 3A").set_value("6.45").run()
    again = opened("plan", draft=store.list_drafts(USER)[0].key)
    assert widget(again.number_input, "Rest by day").value == 26
    assert widget(again.text_input, "Until, 3A").value == "06:45"
    button(app, "Undo").click().run()
    assert widget(app.text_input, "Until, 3A").value == "06:30"
    # The other window must not write the undone edit back.
    widget(again.text_input, "Until, 6A").set_value("12:00").run()
    assert "changed in another window" in shown(again)
    assert widget(again.text_input, "Until, 3A").value == "06:30"


def test_a_draft_is_its_own_users():
    draft.save(
        "someone@example.org", "theirs", draft.ShiftDraft(GatheredFiles(kept=demo_bundle().files))
    )
    app = opened("plan", draft="theirs")
    assert "That draft is not here" in shown(app)
    assert button(app, "Make the roster") is None


def test_a_draft_that_cannot_be_stored_says_so_and_goes_on(monkeypatch):
    def full(*_):
        raise store.StorageError(Text("The disk is full.", "El disco está lleno."))

    monkeypatch.setattr(store, "save_draft", full)
    app = from_run()
    widget(app.text_input, "Until, 3A").set_value("06:45").run()
    assert "The disk is full" in shown(app)
    assert widget(app.text_input, "Until, 3A").value == "06:45"


def test_a_draft_of_the_first_format_still_opens():
    old = draft.decode((ROOT / "tests/fixtures/shift-draft-1.json").read_bytes())
    problem = read_bundle([*old.gathered.dropped, *old.gathered.kept.values()]).problem
    assert (old.name, old.settings, problem.centre) == ("Lunes", Settings(seed=7), "Ejemplo")
