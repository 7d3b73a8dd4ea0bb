import io
import re
import zipfile

from playwright.sync_api import expect

import store
from solver import assess
from solver.bundle import CENTRE_ROLES, SHIFT_ROLES, InputFile, read_roster
from solver.settings import VARIANT_A
from tests.support.browser import download, run_on, settle, upload, visit
from tests.support.demo_runs import demo_bundle


def test_from_upload_through_live_chart_reload_and_stop_to_download(page):
    bundle = demo_bundle()
    visit(page, "/plan")
    blank = zipfile.ZipFile(io.BytesIO(download(page, "Blank example files")[1]))
    assert len(blank.namelist()) >= 7
    upload(page, [bundle.files[role] for role in SHIFT_ROLES])
    expect(page.locator(".es-checklist .es-in")).to_have_count(3)
    expect(page.locator(".es-checklist .es-missing")).to_have_count(4)
    upload(page, [bundle.files[role] for role in CENTRE_ROLES])
    expect(page.get_by_text("Fewest people needed")).to_be_visible()

    # All of these are one click away, with no scrolling.
    options = page.get_by_role("button", name="Method and settings")
    expect(options).to_be_in_viewport(ratio=1)
    options.click()
    for role, names in {
        "radio": ("Hybrid", "Template", "Variant A", "Other"),
        "spinbutton": ("Time limit", "Starts", "Laps", "Walks per", "Walk (%)"),
        "button": ("Compare all methods",),
    }.items():
        for name in names:
            expect(page.get_by_role(role, name=name).first).to_be_in_viewport(ratio=0.99)

    page.get_by_role("radio", name="VNS").click()
    page.get_by_role("radio", name="Variant A").click()
    for label, value in {"Starts": "150", "Laps": "1000", "Time limit": "300"}.items():
        page.get_by_role("spinbutton", name=label).fill(value)
        page.keyboard.press("Enter")
    settle(page)
    page.keyboard.press("Escape")
    # What was chosen must outlive a change of language, though every label changes.
    page.get_by_role("radio", name="ES", exact=True).click()
    page.get_by_role("button", name="Hacer el estadillo").click()
    run_id = run_on(page).id
    page.get_by_role("radio", name="EN", exact=True).click()
    expect(page.locator(".st-key-so_far")).to_contain_text("Best so far: legal")
    expect(page.locator(".st-key-timeline .block").first).to_be_visible()
    line = page.get_by_test_id("stVegaLiteChart").first.locator(".mark-line path")
    expect(line).to_have_attribute("d", re.compile("L"))
    expect(line).not_to_have_attribute("d", line.get_attribute("d"))
    score = page.locator(".st-key-so_far").get_by_text(re.compile(r"score 0\.\d{4}"))
    chart, last_row = page.get_by_test_id("stVegaLiteChart").first, ".lane[data-person]"
    for together in (score, chart, page.locator(last_row).last):
        expect(together).to_be_in_viewport(ratio=0.99)

    page.go_back()
    expect(page.get_by_text("Fewest people needed")).to_be_visible()
    settle(page)  # a page that is still being drawn would write its query over the next address
    page.go_forward()
    expect(page.locator(".st-key-so_far")).to_be_visible()
    page.reload()
    page.get_by_role("button", name="Take this roster").click()
    expect(page.locator(".st-key-verdict")).to_be_visible()
    expect(page.get_by_text("This run was stopped early")).to_have_count(0)

    settings = store.load_run(run_id).settings
    assert (settings.method, settings.vns.order, settings.vns.laps) == ("vns", VARIANT_A, 1000)
    assert (settings.vns.starts, settings.time_limit) == (150, 300)
    expect(page.locator(".st-key-verdict")).to_contain_text("Legal roster")
    roster = read_roster(InputFile(*download(page, "Roster CSV")), bundle.problem)
    assert assess(bundle.problem, roster).status == "legal"
    page.get_by_role("tab", name="The search").click()
    expect(page.get_by_text("Neighbourhood of each gain")).to_be_visible()

    # Tomorrow takes three files.
    page.get_by_role("link", name="Plan a shift").click()
    expect(page.locator(".es-checklist .es-missing")).to_have_count(3)
    upload(page, [bundle.files[role] for role in SHIFT_ROLES])
    expect(page.get_by_role("button", name="Make the roster")).to_be_visible()


def test_one_click_solves_a_demo(page):
    visit(page, "/")
    page.get_by_role("button", name="Solve a demo").click()
    expect(page.locator(".st-key-verdict")).to_contain_text("Legal roster")
    run = run_on(page)
    timeline = page.locator(".st-key-timeline")
    for name in run.result.roster.rows:
        expect(timeline.get_by_text(name, exact=True).first).to_be_visible()
    by_controller = timeline.inner_text()
    page.get_by_role("radio", name="By sector").click()
    expect(timeline).not_to_have_text(by_controller, use_inner_text=True)
