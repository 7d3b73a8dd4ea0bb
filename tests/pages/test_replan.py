"""A supervisor's way from a run to what must be done, in a browser."""

import re

from playwright.sync_api import expect

import store
from solver import assess
from solver.bundle.rewrite.events import Leaves
from solver.bundle.rewrite.replan_files import events_in
from solver.changes import list_changes
from tests.support.browser import choose, press, run_on, settle, visit
from tests.support.demo_runs import saved_run

# In every frame, before its own scripts. A headless browser has no print dialog to look at.
SPY = """
addEventListener("click", (event) => { top.clicks = (top.clicks ?? 0) + event.isTrusted; }, true);
new MutationObserver(() => {
  const frame = document.querySelector("iframe")?.contentWindow;
  if (frame) frame.print = () => { top.printed = frame.document.body.innerText; };
}).observe(document, { childList: true, subtree: true });
"""


def test_five_clicks_replan_an_absence_and_the_changes_are_printed(page):
    plan = saved_run()
    page.add_init_script(SPY)
    visit(page, f"/run?id={plan.id}")
    press(page, "Replan")
    expect(page.get_by_role("combobox", name="Replan from")).to_have_value("")
    choose(page, "Replan from", "10:10")
    press(page, "C3")
    expect(page.locator(".st-key-go")).to_contain_text(re.compile("C3 leaves at 10.*10"))
    press(page, "Find the changes")
    run = run_on(page, after=plan)
    assert page.evaluate("clicks") == 5

    expect(page.locator(".st-key-so_far")).to_contain_text("Best so far: legal")
    expect(page.locator('.lane[data-person="C3"] .block.away')).to_be_visible()
    press(page, "Take this roster")
    expect(page.locator(".st-key-verdict .es-good")).to_contain_text("Legal roster from 10:10")
    settle(page)
    expect(page.locator(".es-warning")).to_have_count(0)
    run = store.load_run(run.id)
    problem, roster = run.problem, run.result.roster
    assert (run.parent, run.settings.goal, problem.plan) == (plan.id, "repair", plan.result.roster)
    assert run.settings.patience == 2
    assert not any(roster.rows["C3"][problem.now :])
    changes = [change.message.en.split(" ", 1)[1] for change in list_changes(problem, roster)]
    expect(page.locator(".st-key-changes td:nth-child(2)")).to_have_text(changes)

    press(page, "Print the changes")
    printed = page.wait_for_function("window.printed").json_value()
    assert "Legal roster from 10:10" in printed
    assert all(change in printed for change in changes)

    press(page, "Replan")
    expect(page.get_by_role("button", name="C4", exact=True)).to_be_visible()
    expect(page.get_by_role("button", name="C3", exact=True)).to_have_count(0)
    page.get_by_role("link", name="Back to the roster").click()
    page.get_by_role("link", name="The plan before it").click()
    expect(page).to_have_url(re.compile(f"id={plan.id}"))


def test_an_impossible_replan_ends_in_a_remedy_in_force(spanish_page):
    page, plan = spanish_page, saved_run()
    store.put_in_force(plan.id, "", replaces=None)
    visit(page, f"/replan?id={plan.id}&at=09:00")
    for name in ("C1", "C2", "C3"):
        press(page, name)
        expect(page.locator(".st-key-go")).to_contain_text(f"{name} se va")
    press(page, "Buscar los cambios")
    run = run_on(page, after=plan)
    assert events_in(run.bundle) == [Leaves(name, run.problem.now) for name in ("C1", "C2", "C3")]
    verdict = page.locator(".st-key-verdict")
    expect(verdict).to_contain_text("no hay estadillo legal posible desde las 09:00")
    expect(verdict).to_contain_text(store.load_run(run.id).result.reason.es)

    breach = page.locator(".st-key-remedy_least_breach")
    expect(breach.get_by_role("alert")).to_contain_text("No es legal")
    expect(breach.get_by_text("Es el menor incumplimiento")).to_be_hidden()
    expect(page.locator(".st-key-timeline")).to_have_count(0)
    press(breach, "Adoptar y poner en vigor")
    expect(breach).to_contain_text("Para adoptarlo, indique el motivo")
    assert store.in_force_for(plan).run.id == plan.id

    press(page.locator(".st-key-remedy_call_in"), "Adoptar y poner en vigor")
    remedy = run_on(page, after=run)
    expect(page.locator(".st-key-in_force")).to_contain_text("En vigor")
    expect(verdict).to_contain_text(remedy.remedy_message.es.partition(". ")[0])
    expect(verdict).to_be_in_viewport()
    assert (remedy.remedy, remedy.parent) == ("call_in", run.id)
    assert assess(remedy.problem, remedy.result.roster).status == "legal"
    entry = store.in_force_for(plan)
    assert (entry.run.id, entry.replaces) == (remedy.id, plan.id)
