"""The editor without a browser: whose draft it is, and what stands beside its verdict."""

from dataclasses import replace

import pytest
from streamlit.testing.v1 import AppTest

import store
from pages.components.auth import login
from pages.components.auth.access import Access
from pages.components.roster_editor.actions import OVERTAKEN, attempt, take_refusal
from pages.components.roster_editor.draft import KIND, RosterDraft
from pages.components.roster_editor.verdict import judge
from solver import InputError, Limit, Position, assess
from solver.bundle import Bundle
from solver.editing import Swap
from solver.errors import Note
from solver.text import Text
from tests.support.browser import ROOT
from tests.support.demo_runs import demo_bundle, saved_run

pytestmark = pytest.mark.usefixtures("home")


def a_swap(draft):
    rows = draft.roster.rows
    first = next(name for name in rows if rows[name][0])
    return Swap(first, next(name for name in rows if not rows[name][0]), 0, 1)


def test_a_draft_is_its_users_own_and_can_be_undone_after_it_is_read_back():
    run = saved_run()
    draft = RosterDraft("ana", run)
    swap = a_swap(draft)
    draft.apply(swap)
    draft.pin(swap.first, 0, 1)
    draft.keep()
    assert RosterDraft("luis", run).steps == ()
    again = RosterDraft("ana", run)
    assert (again.steps, again.problem) == (draft.steps, draft.problem)
    assert judge(again).violations == assess(again.problem, again.roster).violations != ()
    again.undo()
    assert again.problem == run.problem
    again.undo()
    again.keep()
    assert store.list_drafts("ana") == []


def test_what_is_undone_can_be_redone_until_another_edit_is_made():
    draft = RosterDraft("ana", saved_run())
    swap = a_swap(draft)
    draft.apply(swap)
    draft.pin(swap.first, 0, 1)
    steps = draft.steps
    for step in (draft.undo, draft.undo, draft.undo, draft.redo, draft.redo):
        step()
    assert draft.steps == steps
    draft.undo()
    draft.pin(swap.second, 0, 1)
    draft.redo()
    assert len(draft.steps) == 2
    assert draft.steps != steps


def test_a_draft_as_first_stored_still_opens():
    run = saved_run()
    content = b"""[{"told": {"en": "a", "es": "b"}, "roster": [["C1", [[["S", true], 2]]]],
        "pins": [["C1", ["executive", 0, 2, "S", "editor"]]]}]"""
    store.save_draft("ana", KIND, run.id, content)
    step = RosterDraft("ana", run).last
    assert step.roster.rows == {"C1": (Position("S", True),) * 2}
    assert step.pins == {("C1", Limit("executive", 0, 2, "S", "editor"))}


def test_neither_a_stale_tab_nor_a_viewer_changes_a_draft(monkeypatch):
    draft = RosterDraft("ana", saved_run())
    seen = draft.revision
    draft.apply(a_swap(draft))
    attempt(draft, seen, draft.undo)
    assert take_refusal() == [OVERTAKEN]
    monkeypatch.setattr(login, "_access", lambda: Access("viewer"))
    attempt(draft, draft.revision, draft.undo)
    assert take_refusal() == [login.VIEWER]
    assert len(draft.steps) == 1


@pytest.mark.parametrize("role", ["planner", "viewer"])
def test_a_planner_sees_the_cautions_and_a_viewer_gets_no_editor(role, monkeypatch):
    bundle, doubt = demo_bundle(), Note(Text("C16 went home", "C16 went home"))
    run = saved_run(Bundle(replace(bundle.problem, warnings=(doubt,)), bundle.files))
    monkeypatch.setattr("store.db.guard._guard", None)  # and so back to none afterwards
    monkeypatch.setattr("streamlit.page_link", lambda *_, **__: None)  # this app has no pages
    monkeypatch.setattr(login, "_access", lambda: Access(role))
    app = AppTest.from_file(str(ROOT / "pages/edit.py"), default_timeout=60)
    app.query_params["id"] = run.id
    shown = " ".join(element.proto.body for element in app.run().get("html"))
    edits = role == "planner"
    assert ("<b>C16 went home</b>" in shown, bool(app.button)) == (edits, edits)
    assert (login.VIEWER.en in shown) != edits


def test_a_shift_under_way_is_edited_from_now():
    run = saved_run()
    draft = RosterDraft("ana", run)
    draft.follow_clock(62)
    draft.apply(Swap("C1", "C2", 62, 93))
    saved = draft.as_run()
    assert (saved.now, saved.parent) == ("10:40", run.id)
    assert saved.roster.rows["C1"] == run.roster.rows["C1"][:62] + run.roster.rows["C2"][62:]
    with pytest.raises(InputError):
        draft.apply(Swap("C1", "C2", 20, 30))


@pytest.mark.parametrize(("later", "frozen"), [(64, 62), (70, 70)])
def test_unsaved_edits_stay_whole_only_while_the_room_may_be_working_them(later, frozen):
    run = saved_run()
    draft = RosterDraft("ana", run)
    draft.follow_clock(60)
    draft.apply(Swap("C1", "C2", 62, 93))
    draft.follow_clock(later)
    assert (draft.problem.now, draft.overtaken) == (frozen, frozen == later)
    assert (
        draft.roster.rows["C1"] == run.roster.rows["C1"][:frozen] + run.roster.rows["C2"][frozen:]
    )
