import io
import zipfile
from dataclasses import replace

import openpyxl
import psutil
from playwright.sync_api import expect

from solver import Roster
from solver.bundle import InputFile, read_bundle, read_roster
from tests.support.browser import choose, download, settle, upload, visit
from tests.support.demo_runs import demo_bundle, saved_run

MARKUP = (
    "<img src=x> ![a](/x) [b](/x) **c** `d` $e$ :red[f] :smile: :material/home: "
    "www.example.org http://example.org a@example.org -> &amp; '; --"
)


def test_a_cold_deep_link_opens_after_a_restart_with_every_download(page, server):
    run = saved_run(name="Shared by link")
    server.restart()
    visit(page, f"/run?id={run.id}")
    expect(page.locator(".st-key-verdict")).to_contain_text(
        f"Legal roster with {run.controllers} controllers · score {run.score:.4f}"
    )

    name, content = download(page, "Roster CSV")
    assert read_roster(InputFile(name, content), run.problem) == run.result.roster
    name, content = download(page, "Excel")
    assert name.endswith(".xlsx")
    assert openpyxl.load_workbook(io.BytesIO(content)).sheetnames[0] == "Roster"
    page.get_by_role("button", name="Share").click()
    expect(page.get_by_test_id("stCode")).to_have_text(f"{server.url}/run?id={run.id}")
    expect(page.get_by_text("colleagues and phones cannot open it")).to_be_visible()
    assert b"Shared by link" in download(page, "Report")[1]
    assert zipfile.is_zipfile(io.BytesIO(download(page, "Run archive")[1]))
    page.keyboard.press("Escape")

    page.get_by_role("button", name="Papers").click()
    assert b"Takes it from" in download(page, "Slips")[1]
    page.keyboard.press("Escape")

    page.locator('.lane[data-person="C7"] .name').click()
    expect(page.get_by_role("dialog").get_by_role("table", name="Duties of C7")).to_be_visible()
    page.keyboard.press("Escape")

    page.get_by_role("tab", name="One person's duties").click()
    last = [c.name for c in run.problem.controllers if c.name in run.result.roster.rows][-1]
    duties = page.locator(".st-key-duties table")
    first_persons = duties.inner_text()
    choose(page, "Controller", last)
    expect(duties).not_to_have_text(first_persons, use_inner_text=True)
    page.get_by_role("tab", name="Input files").click()
    staff = run.files["staff"]
    assert download(page, staff.path.name) == (staff.path.name, staff.content)
    inputs = InputFile(*download(page, "All of them, as plain CSV"))
    assert read_bundle([inputs]).problem == run.problem


def test_an_illegal_edit_is_told_in_the_browsers_language_until_another_is_chosen(new_page, server):
    parent = saved_run(name="The original")
    rows = dict(parent.result.roster.rows)
    name, row = next(iter(rows.items()))
    edited = Roster(rows | {name: (None,) * len(row)})
    changed = sum(cell is not None for cell in row)
    run = saved_run(
        roster=edited, origin="edited", parent=parent.id, start_from=parent.result.roster
    )

    page = new_page(server, locale="es-ES")
    visit(page, f"/run?id={run.id}")
    expect(page.locator(".st-key-verdict")).to_contain_text("No es legal")
    expect(page.get_by_role("cell", name=run.result.violations[0].message.es)).to_be_visible()
    expect(page.locator(".st-key-lineage")).to_contain_text(
        f"Cambios: {run.problem.duration(changed)} para 1 controlador"
    )
    assert "NO-LEGAL" in download(page, "CSV del estadillo")[0]

    page.get_by_text("EN", exact=True).click()
    expect(page.locator(".st-key-verdict")).to_contain_text("Not legal")
    page.wait_for_function("document.cookie.includes('estadillo_language=en')")
    page.reload()
    page.get_by_role("link", name="Made from “The original”").click()
    expect(page.get_by_role("heading", name="The original")).to_be_visible()
    expect(page).to_have_url(f"{server.url}/run?id={parent.id}")


def test_names_and_notes_stay_text(page):
    def assert_inert():
        settle(page)
        main = page.get_by_test_id("stMain")
        assert MARKUP in main.inner_text().replace("\N{WORD JOINER}", "")
        live = "img, .katex, code, a[href*='example.org'], a[href$='/x']"
        expect(main.locator(live)).to_have_count(0)

    bundle = demo_bundle()
    people = bundle.problem.controllers
    odd_person = (replace(people[0], name=MARKUP), *people[1:])
    problem = replace(bundle.problem, centre=MARKUP, controllers=odd_person)
    parent = saved_run(name=MARKUP)
    run = saved_run(
        replace(bundle, problem=problem), name=MARKUP, notes=MARKUP, author=MARKUP, parent=parent.id
    )
    visit(page, f"/run?id={run.id}")
    page.get_by_role("tab", name="People").click()
    expect(page.get_by_role("cell", name=MARKUP)).to_be_visible()
    assert_inert()

    page.get_by_role("link", name="Home", exact=True).click()
    link = page.locator(".st-key-runs").get_by_role("link").first
    assert link.inner_text().replace("\N{WORD JOINER}", "").endswith(MARKUP)
    assert_inert()

    page.get_by_role("link", name="History", exact=True).click()
    expect(page.get_by_role("button", name="Import")).to_be_visible()
    settle(page)
    page.get_by_role("button", name="Morning of").first.click()
    expect(page.locator(".es-run")).to_be_visible()
    assert_inert()

    page.get_by_role("link", name="Plan a shift").click()
    expect(page.get_by_test_id("stFileUploaderDropzone").first).to_be_visible()
    upload(page, [InputFile("<img src=x> **c**.txt", b"?")])
    expect(page.locator(".es-notice", has_text="<img src=x> **c**.txt")).to_be_visible()


def test_the_browser_is_told_to_load_nothing_from_elsewhere(page):
    policy = page.request.get("/run").headers["content-security-policy"]
    assert policy.startswith("default-src 'self' ")
    assert "*" not in policy
    assert "http" not in policy


def test_the_server_listens_on_loopback_alone(server):
    connections = psutil.Process(server.process.pid).net_connections()
    assert {c.laddr.ip for c in connections if c.status == "LISTEN"} == {"127.0.0.1"}
