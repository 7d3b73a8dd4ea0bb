import csv
import re

from playwright.sync_api import expect

import store
from solver.settings.methods import REGISTRY
from studies import Overrides, create_study, season_manifest, stop_study, watch_study
from tests.support.browser import download, settle, upload, visit
from tests.support.studies import demo_files, spoiled, zipped


def test_a_zip_of_shifts_starts_a_study(page):
    shifts = {"monday": demo_files("morning"), "tuesday": demo_files("two-cores")}
    visit(page, "/study")
    upload(page, [zipped("*May*.zip", shifts | {"broken": spoiled(demo_files("night"))})])
    expect(page.get_by_text("Shifts ready: 2")).to_be_visible()
    for method in (entry.label.en for name, entry in REGISTRY.items() if name != "hybrid"):
        settle(page)
        page.get_by_role("button", name=method, exact=True).click()
    limit = page.get_by_role("spinbutton", name="Time limit")
    limit.fill("1")
    limit.press("Enter")
    expect(page.get_by_text(re.compile("It takes about [12] s,"))).to_be_visible()
    page.get_by_role("button", name="Start the study").click()

    expect(page.get_by_role("heading", name="*May*")).to_be_visible()
    expect(page.get_by_role("alert")).to_contain_text("CONFUSO")
    expect(page.get_by_text("A closer look")).to_be_visible()
    expect(page.get_by_role("table", name="People listed and needed")).to_contain_text("tuesday")
    settle(page)
    # Exact, because the chart loads after the page settles and brings a "Download as PNG".
    expect(page.get_by_test_id("stVegaLiteChart")).to_be_visible()
    page.get_by_role("button", name="Download", exact=True).click()
    _, content = download(page, "Every run (CSV)")
    lines = list(csv.DictReader(content.decode("utf-8-sig").splitlines()))
    assert [(line["shift"], line["variant"]) for line in lines] == [
        ("monday", "hybrid"),
        ("tuesday", "hybrid"),
        ("tuesday", "own"),
        ("broken", ""),
    ]
    for button in ("Report (HTML)", "Tables (Markdown)", "Tables (CSV)"):
        assert b"monday" in download(page, button)[1]


def test_an_unfinished_study_is_resumed_stopped_and_deleted(page):
    endless = Overrides("Endless", ["hybrid"], 1, {"time_limit": 600})
    study = create_study(season_manifest(demo_files("morning"), endless))
    visit(page, "/study")
    page.get_by_role("button", name="Endless").click()
    try:
        page.get_by_role("button", name="Resume").click()
        expect(page.get_by_text("0 of 1 runs · about 10 min left")).to_be_visible()
        page.get_by_role("button", name="Stop").click()
        expect(page.get_by_text("stopped with 0 of its 1 runs")).to_be_visible()
    finally:
        stop_study(study.id)
    assert watch_study(study.id) is None
    page.get_by_role("link", name="Studies").click()
    expect(page).to_have_url(re.compile("/study$"))  # or the next click would come back here
    page.get_by_role("button", name="Endless").click()
    page.get_by_role("button", name="Delete").click()
    page.get_by_role("button", name="Yes, delete").click()
    expect(page.get_by_role("heading", name="Studies", exact=True)).to_be_visible()
    assert study.id not in [kept.id for kept in store.list_studies()]
