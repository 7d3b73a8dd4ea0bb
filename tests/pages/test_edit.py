import re

from playwright.sync_api import expect

import data
import store
from solver import Position, assess
from solver.bundle import InputFile, read_bundle
from solver.bundle.rewrite.replan_files import replan_bundle
from solver.editing import Swap, apply_edit, stand_ins
from solver.editing.pins import pins_in
from solver.export import roster_csv
from tests.support.browser import choose, press, run_on, settle, upload, visit
from tests.support.demo_runs import saved_run
from tests.support.dragging import block, drag, swipe
from tests.support.runs import wait_for_end

# A legal plan in which C1 starts as planner of MAR from 07:15 to 07:55, while C2 rests.
FILES = next(demo.files for demo in data.demos() if demo.key == "two-cores")
BUNDLE = read_bundle(FILES)
PROBLEM, PLAN = BUNDLE.problem, BUNDLE.planned_roster()
SHORT_REST = apply_edit(PROBLEM, PLAN, Swap("C1", "C2", 6, 8))


def test_a_roster_is_checked_kept_edited_and_saved_as_a_child(page):
    visit(page, "/check")
    upload(page, FILES)
    verdict = page.locator(".st-key-verdict")
    expect(verdict).to_contain_text(f"score {assess(PROBLEM, PLAN).score.total:.4f}")

    settle(page)
    page.get_by_text("Check another roster").click()
    stranger = roster_csv(PROBLEM, PLAN).replace(b"C9;", b"Nadie;")
    upload(page.locator(".st-key-check-roster"), [InputFile("mine.csv", stranger)])
    expect(page.get_by_role("alert")).to_contain_text(re.compile("mine.csv, line 11.*Nadie"))
    expect(verdict).to_have_count(0)
    upload(
        page.locator(".st-key-check-roster"),
        [InputFile("mine.csv", roster_csv(PROBLEM, SHORT_REST))],
    )
    expect(verdict).to_contain_text("Not legal")
    expect(page.locator(".track .broken b")).to_have_attribute(
        "title", re.compile(r"rest \(LC10\) · C1")
    )

    press(page, "Keep, then edit or improve")
    kept = run_on(page, "edit")
    assert (kept.method, kept.status, kept.result.roster) == ("own", "illegal", SHORT_REST)
    standing, panel = page.locator(".st-key-standing"), page.locator(".st-key-panel")
    drag(page, ("C1", 6), ("C1", 4))
    expect(panel).to_contain_text("C1's handover at 07:45 moves to 07:35.")
    page.keyboard.press("Control+z")
    expect(standing).not_to_contain_text("not saved")
    page.keyboard.press("Control+y")
    expect(standing).to_contain_text("not saved")
    press(page, "Undo")
    expect(standing).not_to_contain_text("not saved")
    block(page, "C2", 6).click()
    choose(page, re.compile(r"\bTo$"), "07:55")
    expect(panel).to_contain_text(re.compile(r"C1 · is resting"))
    settle(page)
    panel.get_by_role("button", name="C1 · is resting").click()
    expect(panel).to_contain_text(re.compile(r"It mends.*\(LC10\) · C1", re.S))
    expect(standing).to_contain_text(re.compile(r"^Legal.*20 min changed"))

    press(page, "Save…")
    page.get_by_role("textbox", name="Name").fill("Mended by hand")
    press(page, "Save")
    child = run_on(page, "run")
    assert (child.parent, child.method, child.name) == (kept.id, "edited", "Mended by hand")
    assert (child.status, child.result.roster) == ("legal", PLAN)
    assert child.notes == "07:45–07:55: C1 takes MAR, planner."
    assert store.load_run(kept.id) == kept


def test_everything_is_done_from_the_keyboard(spanish_page):
    page, run = spanish_page, saved_run(BUNDLE, roster=PLAN)
    visit(page, f"/edit?id={run.id}")
    standing, panel = page.locator(".st-key-standing"), page.locator(".st-key-panel")
    page.get_by_role("button", name="Toda la fila: C1 ·").focus()
    for key in ("ArrowRight", "ArrowRight"):
        page.keyboard.press(key)
    page.keyboard.down("Shift")
    for key in ("ArrowLeft", "ArrowLeft"):
        page.keyboard.press(key)
    page.keyboard.up("Shift")
    expect(page.locator(".spoken")).to_contain_text("de las 07:55 pasa a las 07:45")
    expect(block(page, "C1", 6)).to_be_focused()
    page.get_by_role("button", name="Deshacer").press("Enter")
    expect(standing).not_to_contain_text("sin guardar")

    page.get_by_role("button", name="C1 · MAR, planificador · 07:15").press("Enter")
    found = stand_ins(PROBLEM, PLAN, Position("MAR", False), 0, 8, run.settings)
    offered = page.locator(".st-key-stand_ins button:visible")
    expect(offered.locator("strong")).to_have_text([stand_in.name for stand_in in found])
    choose(page, "Asignarlo a", "Nadie")
    expect(panel).to_contain_text("sin planificador durante 40 min")
    expect(standing).to_contain_text(re.compile("^No es legal.*1 incumplimiento "))
    page.get_by_role("button", name="Sin cubrir · MAR, planificador").press("Enter")
    offered.filter(has=page.get_by_text("C1", exact=True)).press("Enter")
    expect(standing).to_contain_text(re.compile("^Estadillo legal.* 0 min de cambios"))
    expect(page.locator(".est-timeline :focus")).to_have_count(1)


def improved(page):
    press(page, "Improve…")
    page.get_by_role("spinbutton", name="Time limit").fill("1")
    press(page, "Start")
    run_id = run_on(page, "run").id
    wait_for_end(run_id)
    return store.load_run(run_id)


def test_a_roster_is_repaired_into_a_new_run_that_shows_what_changed(page):
    parent = saved_run(BUNDLE, roster=SHORT_REST, origin="own")
    visit(page, f"/edit?id={parent.id}")
    run = improved(page)
    assert (run.parent, run.start_from, run.settings.goal) == (parent.id, SHORT_REST, "repair")
    assert (run.status, run.controllers) == ("legal", parent.controllers)
    changed = len(run.result.roster.changes_from(SHORT_REST))
    assert 0 < changed <= 0.15 * len(PLAN.rows) * PROBLEM.slots
    expect(page.locator(".st-key-lineage")).to_contain_text(
        f"Changed: {PROBLEM.duration(changed)} for "
    )


def test_a_pinned_row_stays_through_an_improvement_and_is_unpinned_after(page):
    parent = saved_run(BUNDLE, roster=PLAN, origin="own")
    visit(page, f"/edit?id={parent.id}")
    panel, pins = page.locator(".st-key-panel"), page.locator(".track .pin")
    page.get_by_role("button", name="Whole row: C1 ·").click()
    panel.get_by_role("button", name=re.compile("Pin$")).click()
    expect(pins).not_to_have_count(0)
    drag(page, ("C1", 4), ("C2", 4))
    expect(panel).to_contain_text("C1, 07:15–07:55: is pinned to MAR.")
    run = improved(page)
    assert (run.settings.goal, run.status) == ("best", "legal")
    assert run.score >= parent.score
    assert run.result.roster.rows["C1"] == PLAN.rows["C1"]
    assert pins_in(read_bundle(run.files.values()).problem) == pins_in(run.problem) != set()

    visit(page, f"/edit?id={run.id}")
    page.get_by_role("button", name="Whole row: C1 ·").click()
    panel.get_by_role("button", name="Unpin").click()
    expect(pins).to_have_count(0)


def test_a_replan_is_edited_by_touch_only_from_now_and_stays_a_replan(new_page, server):
    plan = saved_run(BUNDLE, roster=PLAN)
    bundle = replan_bundle(BUNDLE, PLAN, 3, [])
    roster = apply_edit(bundle.problem, PLAN, Swap("C1", "C2", 60, PROBLEM.slots))
    replan = saved_run(bundle, roster=roster, parent=plan.id)
    page = new_page(server, has_touch=True)
    visit(page, f"/edit?id={replan.id}")
    panel = page.locator(".st-key-panel")
    swipe(page, ("C1", 5), ("C2", 5))
    expect(panel).to_contain_text("07:30–07:55: C2 takes MAR, planner.")
    block(page, "C1", 3).tap()
    panel.get_by_role("button", name=re.compile("Pin$")).click()
    expect(panel).to_contain_text("C1 is pinned")
    run = improved(page)
    assert (run.status, run.settings.goal, run.now) == ("legal", "repair", "07:30")
    assert run.result.roster.rows["C1"][:8] == (*PLAN.rows["C1"][:3], *[None] * 5)
    assert store.plan_of(run).id == store.plan_of(store.load_run(run.parent)).id == plan.id
    assert read_bundle(run.files.values(), replan=True).problem.plan == PLAN


def test_a_draft_outlasts_a_reload_and_a_restart(page, server):
    run = saved_run(BUNDLE, roster=PLAN)
    visit(page, f"/edit?id={run.id}")
    drag(page, ("C1", 4), ("C2", 4))
    expect(page.locator(".st-key-kept")).to_contain_text("Edits: 1")
    page.reload()
    block(page, "C2", 0).click()
    page.get_by_role("button", name=re.compile("Pin$")).click()
    expect(page.locator(".st-key-kept")).to_contain_text("Edits: 2")
    server.restart()
    # The same tab, not reloaded: its choice went with its session, which shows that it is back.
    expect(page.locator(".st-key-panel")).to_contain_text("Drag a block")
    settle(page)
    press(page, "Save…")
    press(page, "Save")
    child = run_on(page, "run")
    assert child.result.roster == apply_edit(PROBLEM, PLAN, Swap("C1", "C2", 0, 8))
    assert [name for name, _ in pins_in(child.problem)] == ["C2"]
    assert store.list_drafts("this computer") == []
