from dataclasses import replace

from playwright.sync_api import expect

import store
from solver.bundle import InputFile
from tests.support.browser import choose, press, settle, upload, visit
from tests.support.demo_runs import finished_run


def listed(page):
    """The runs of the shifts that are open."""
    return page.locator("[class*=st-key-inside-]").get_by_role("link")


def search(page, words):
    page.get_by_role("textbox", name="Search").fill(words)
    page.keyboard.press("Enter")


def tick(page, name):
    page.locator("label").filter(has=page.get_by_role("checkbox", name=f"Select {name}")).click()


def test_runs_are_filtered_named_archived_restored_and_deleted(page):
    first = finished_run(name="Tidy one")
    second = replace(finished_run(name="Tidy two", method="vns"), centre="Elsewhere")
    store.save_runs([first, second])
    visit(page, "/history")
    search(page, "tidy")
    expect(page.locator(".es-shift small:last-child:only-child")).to_have_text(
        ["Tidy two", "Tidy one"]
    )
    press(page, "Filters")
    choose(page, "Centre", first.centre)
    expect(listed(page)).to_have_text(["Tidy one"])
    expect(page.locator(".es-run")).to_contain_text(f"{first.score:.4f}")
    # A choice outlives a change of language, though its label changes.
    choose(page, "Method", "Template")
    settle(page)
    page.get_by_role("radio", name="ES", exact=True).click()
    expect(page.get_by_role("button", name="Filtros (2)")).to_be_visible()
    expect(page.locator(".es-run")).to_contain_text("Rotación fija")
    page.get_by_role("radio", name="EN", exact=True).click()
    expect(page.get_by_role("button", name="Filters (2)")).to_be_visible()

    tick(page, "Tidy one")
    press(page, "Name and notes")
    page.get_by_role("textbox", name="Name").fill("Tidy Monday")
    page.get_by_role("textbox", name="Notes").fill("Agreed with the supervisor")
    press(page, "Save")
    expect(listed(page)).to_contain_text(["Tidy Monday"])
    assert store.load_run(first.id).notes == "Agreed with the supervisor"

    press(page, "Archive")
    expect(page.get_by_text("No shift matches")).to_be_visible()
    page.get_by_text("Archived", exact=True).click()
    tick(page, "Tidy Monday")
    press(page, "Restore")
    expect(page.get_by_text("No shift matches")).to_be_visible()
    page.get_by_text("Archived", exact=True).click()

    tick(page, "Tidy Monday")
    press(page, "Delete")
    expect(page.get_by_role("dialog")).to_contain_text("Tidy Monday")
    assert store.list_runs(ids=[first.id]), "nothing goes before the confirmation"
    press(page, "Yes, delete")
    expect(page.get_by_text("Tidy Monday")).to_have_count(0)
    assert [run.id for run in store.list_runs(search="tidy", archived=None)] == [second.id]


def test_an_archive_from_elsewhere_is_imported_whole(page):
    foreign = finished_run(name="From another centre", notes="With its notes")
    visit(page, "/history")
    press(page, "Import")
    upload(page, [InputFile("not-a-run.zip", b"nonsense")])
    expect(page.get_by_role("alert")).to_contain_text("not-a-run.zip")
    settle(page)
    upload(page, [InputFile("run.zip", store.export_archive(foreign))])
    expect(page.get_by_role("heading", name="From another centre")).to_be_visible()
    assert store.load_run(foreign.id).result.roster == foreign.result.roster
