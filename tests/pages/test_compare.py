"""Runs compared side by side, in a browser."""

from dataclasses import replace

from playwright.sync_api import expect

import store
from solver import Settings, assess
from solver.settings import METHODS
from tests.support.browser import choose, download, settle, visit
from tests.support.markup import Document
from tests.support.runs import ENDLESS, broken_roster, bundle, finished_run, wait_for_legal

SCORES = "Controllers · score · search time"


def test_a_comparison_of_methods_opens_on_its_two_tables(spanish_page):
    page = spanish_page
    runs = [finished_run(Settings(method=method)) for method in METHODS]
    store.save_runs(runs)
    for address in ("/compare?runs=" + ",".join(run.id for run in runs), "/compare"):
        visit(page, address)
        for name in ("tiempo hasta ser legal", "puntuación · tiempo"):
            expect(page.get_by_role("table", name=name).first).to_be_in_viewport(ratio=1)
        expect(page.get_by_role("combobox", name="Arriba")).to_have_count(0)


def test_a_comparison_waits_for_its_runs_and_is_shared(page, new_page, server):
    plan = store.new_run(bundle(), Settings(), origin="own")
    plan = plan.ended(assess(bundle().problem, broken_roster()))
    earlier = replace(finished_run(), variant="<i>Short</i> *one*")
    running = store.new_run(bundle(), ENDLESS)
    store.save_runs([plan, earlier])
    store.start_runs([running])
    visit(page, f"/compare?runs={plan.id},{earlier.id},{running.id},gone")
    scores = page.get_by_role("table", name=SCORES)
    expect(scores).to_contain_text("<i>Short</i> *one*")
    expect(scores).to_contain_text("Breaks rules")
    expect(scores).not_to_contain_text("★")
    expect(page.get_by_text("not in the history")).to_be_visible()
    wait_for_legal(running.id)
    page.get_by_role("button", name="Stop all").click()
    expect(scores).to_contain_text("★")
    page.get_by_text("Show two rosters").click()
    expect(page.get_by_text("Longest stretch")).to_be_visible()
    expect(page.get_by_test_id("stVegaLiteChart")).to_be_visible()

    settle(page)
    choose(page, "Below", "Centre's own plan")
    expect(page.get_by_text("Centre's own plan · Breaks rules")).to_be_visible()
    settle(page)
    name, report = download(page, "Report")
    assert name.endswith(".html")
    for words in (SCORES, "Settings that differ", "Centre's own plan · Breaks rules"):
        assert words in Document(report.decode()).text

    page.get_by_role("button", name="Share").click()
    link = page.get_by_test_id("stCode").inner_text().strip()
    page.close()
    server.restart()
    colleague = new_page(server, locale="es-ES")
    visit(colleague, link)
    expect(colleague.get_by_text("Plan del centro · Incumple reglas")).to_be_visible()
