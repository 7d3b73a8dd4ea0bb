import re
from urllib.parse import parse_qs, urlsplit

import pytest
from playwright.sync_api import expect

import data
import store
from solver import Position, assess
from solver.bundle import InputFile, read_bundle
from solver.editing import Swap, apply_edit, stand_ins
from solver.export import roster_csv
from tests.support.browser import choose, settle, upload, visit, wait_until
from tests.support.demo_runs import saved_run

pytestmark = pytest.mark.usefixtures("server_home")

# A legal plan in which C1 starts as planner of MAR from 07:15 to 07:55, while C2 rests.
FILES = next(demo.files for demo in data.demos() if demo.key == "two-cores")
BUNDLE = read_bundle(FILES)
PROBLEM, PLAN = BUNDLE.problem, BUNDLE.planned_roster()
SHORT_REST = apply_edit(PROBLEM, PLAN, Swap("C1", "C2", 6, 8))


def press(page, name):
    page.get_by_role("button", name=name, exact=True).first.click()


def block(page, tip):
    return page.locator(f'.listening .block[title^="{tip}"]').first


def run_on(page, path):
    """The run whose page the browser has gone to."""
    expect(page).to_have_url(re.compile(rf"/{path}\?id="))
    return store.load_run(parse_qs(urlsplit(page.url).query)["id"][0])


def test_a_roster_is_checked_kept_edited_and_saved_as_a_child(page):
    visit(page, "/check")
    upload(page, FILES)
    verdict = page.locator(".st-key-verdict")
    expect(verdict).to_contain_text(f"score {assess(PROBLEM, PLAN).score.total:.4f}")

    page.get_by_text("Check another roster file").click()
    stranger = roster_csv(PROBLEM, PLAN).replace(b"C9;", b"Nadie;")
    upload(page, [InputFile("mine.csv", stranger)], nth=1)
    expect(page.get_by_role("alert")).to_contain_text(re.compile("mine.csv, line 11.*Nadie"))
    expect(verdict).to_have_count(0)
    upload(page, [InputFile("mine.csv", roster_csv(PROBLEM, SHORT_REST))], nth=1)
    expect(verdict).to_contain_text("Not legal")
    expect(page.locator(".track .broken b")).to_have_attribute("title", re.compile("LC10 · C1"))

    press(page, "Keep, then edit or improve")
    kept = run_on(page, "edit")
    assert (kept.method, kept.status, kept.result.roster) == ("own", "illegal", SHORT_REST)
    standing, panel = page.locator(".st-key-standing"), page.locator(".st-key-panel")
    panel.get_by_text("Swap", exact=True).click()
    expect(panel).to_contain_text("the other person's row")
    block(page, "C1 · Rest · 07:45").click()
    expect(page.locator(".chosen")).to_have_count(1)
    block(page, "C2 · Rest").click()
    expect(panel).to_contain_text(re.compile("will be legal.*It mends.*LC10 · C1", re.S))
    expect(standing).to_contain_text("Preview. Until now: Not legal")
    press(page, "Apply this change")
    expect(standing).to_contain_text(re.compile(r"^Legal.*4 cells changed"))

    press(page, "Save as a new run")
    page.get_by_role("textbox", name="Name").fill("Mended by hand")
    press(page, "Save")
    child = run_on(page, "run")
    assert (child.parent, child.method, child.name) == (kept.id, "edited", "Mended by hand")
    assert (child.status, child.result.roster) == ("legal", PLAN)
    assert child.notes == "07:45–07:55: C1 and C2 swap."
    assert store.load_run(kept.id) == kept


def test_a_block_is_handed_over_with_a_preview_and_undo(new_page, server):
    run = saved_run(BUNDLE, roster=PLAN)
    page = new_page(server, locale="es-ES")
    visit(page, f"/edit?id={run.id}")
    standing, panel = page.locator(".st-key-standing"), page.locator(".st-key-panel")
    block(page, "C1 · MAR, planificador").click()
    found = stand_ins(PROBLEM, PLAN, Position("MAR", False), 0, 8, run.settings)
    offered = panel.get_by_test_id("stRadio").locator("strong")
    expect(offered).to_have_text([stand_in.name for stand_in in found])
    offered.first.click()
    expect(panel).to_contain_text("El estadillo será legal")

    choose(page, "O asígnelo a cualquiera", "C3 (deja su puesto)")
    expect(panel).to_contain_text("sin ejecutivo durante 40 min")
    press(page, "Aplicar el cambio")
    expect(standing).to_contain_text("No es legal")
    settle(page)
    block(page, "Sin cubrir · MAR, ejecutivo").click()
    offered.get_by_text("C1", exact=True).click()
    press(page, "Aplicar el cambio")
    expect(standing).to_contain_text(re.compile("^Legal.*16 celdas cambiadas"))

    press(page, "Deshacer")
    expect(standing).to_contain_text("No es legal")
    press(page, "Deshacer")
    expect(standing).not_to_contain_text("sin guardar")
    expect(page.locator(".track .changed")).to_have_count(0)


@pytest.mark.parametrize("goal", ["repair", "best"])
def test_a_roster_is_improved_into_a_new_run_that_shows_what_changed(page, goal):
    start = SHORT_REST if goal == "repair" else PLAN
    parent = saved_run(BUNDLE, roster=start, origin="own")
    visit(page, f"/edit?id={parent.id}")
    page.get_by_text("Improve", exact=True).click()
    page.get_by_role("spinbutton", name="Time limit").fill("1")
    press(page, "Start")
    run_id = run_on(page, "run").id
    wait_until(lambda: store.watch(run_id) is None, "the search to end")
    run = store.load_run(run_id)
    assert (run.parent, run.start_from, run.settings.goal) == (parent.id, start, goal)
    assert (run.status, run.controllers) == ("legal", parent.controllers)
    changed = len(run.result.roster.changes_from(start))
    if goal == "repair":
        assert 0 < changed <= 0.15 * len(start.rows) * PROBLEM.slots
    else:
        assert run.score >= parent.score
    expect(page.locator(".st-key-lineage")).to_contain_text(f"changed: {changed} ")
