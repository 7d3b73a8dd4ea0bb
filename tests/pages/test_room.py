"""From a run's page to the wall and a phone."""

import datetime
import re
import shutil

from playwright.sync_api import expect

import store
from solver.changes import list_changes
from tests.support.browser import choose, press, settle, visit
from tests.support.in_force import moved, put, run_at, version_of


def test_the_wall_and_a_phone_follow_a_replan_made_in_another_tab(page, new_page, server):
    plan = run_at("Followed")
    slot = 48  # 09:30
    ill, post = next((n, row[slot]) for n, row in plan.result.roster.rows.items() if row[slot])
    visit(page, f"/run?id={plan.id}")
    press(page, "Put in force")
    choose(page, "files are in", "Europe/Madrid")
    expect(page.get_by_text("On that clock it is now")).to_be_visible()
    press(page, "Yes, put it in force")
    expect(page.get_by_text("In force: 04/03/2030 05:30–13:15 · version 1")).to_be_visible()
    assert store.centre_zone("Followed") == "Europe/Madrid"

    wall, phone = new_page(server), new_page(server)
    phone.set_viewport_size({"width": 390, "height": 844})
    visit(wall, "/room?centre=Followed&at=09:25")
    press(wall, "+5 min")
    expect(wall.locator(".clock b")).to_have_text("09:30")
    sector = wall.get_by_role("row").filter(has=wall.get_by_text(post.sector, exact=True))
    holder = sector.locator(".name").nth(0 if post.executive else 1)
    expect(holder).to_have_text(ill)
    expect(wall.locator(".countdown").first).to_have_text(re.compile(r"in \d+ min"))
    wall.get_by_role("link", name="Phones").click()
    choose(wall, "Whose duties", ill)
    expect(wall.get_by_text("colleagues and phones cannot open it")).to_be_visible()
    expect(wall.get_by_test_id("stCode")).to_contain_text(f"person={ill}&")
    visit(phone, wall.get_by_test_id("stCode").inner_text().strip() + "&at=09:30")
    wall.get_by_role("link", name="Room view").click()
    expect(holder).to_have_text(ill)
    expect(phone.get_by_role("region", name="Now")).to_contain_text(post.sector)
    for screen in (wall, phone):
        screen.evaluate("window.neverReloaded = true")

    visit(page, "/room?centre=Followed&at=09:30")
    page.get_by_role("link", name="Replan").click()
    page.get_by_role("radio", name="Other duty").click()
    expect(page.get_by_role("combobox", name="Until")).to_be_visible()
    settle(page)
    page.get_by_role("button", name=ill, exact=True).click()
    settle(page)
    choose(page, "Until", "09:45")
    expect(page.locator(".st-key-go")).to_contain_text("09:45")
    press(page, "Find the changes")
    expect(page.locator(".st-key-so_far")).to_contain_text("Best so far: legal")
    press(page, "Take this roster")
    expect(page.locator(".st-key-verdict")).to_contain_text("Legal")
    settle(page)
    press(page, "Put in force")
    expect(page.get_by_role("dialog")).to_contain_text("It replaces version 1")
    press(page, "Yes, replace it")
    expect(page.get_by_text("In force: 04/03/2030 05:30–13:15 · version 2")).to_be_visible()

    replan = store.load_run(store.list_in_force("Followed")[0].run.id)
    changes = list_changes(replan.problem, replan.result.roster)
    expect(holder).to_have_text(next(c.controller for c in changes if c.position == post))
    expect(phone.get_by_role("region", name="Now")).to_contain_text("Other duty")
    expect(phone.get_by_role("region", name="What changed")).to_contain_text(f"was {post.sector}")
    assert wall.evaluate("window.neverReloaded") and phone.evaluate("window.neverReloaded")


def test_nobody_replaces_a_roster_unawares_or_without_a_reason(page):
    plan = run_at("Contested")
    mine = version_of(plan, {"C1": (None,) * plan.problem.slots}, name="Mine")
    put(plan)
    visit(page, f"/run?id={mine.id}")
    press(page, "Put in force")
    dialog = page.get_by_role("dialog")
    press(page, "Yes, replace it")
    expect(dialog).to_contain_text("state the reason")

    theirs = put(version_of(plan, {}))
    dialog.get_by_role("textbox", name="Reason").fill("C1 has gone home")
    page.keyboard.press("Enter")
    expect(dialog).not_to_contain_text("state the reason")
    press(page, "Yes, replace it")
    expect(dialog).to_contain_text("Look at it before you replace it")
    assert store.list_in_force("Contested") == (theirs,)

    press(page, "Yes, replace it")
    expect(page.get_by_text("In force, and NOT LEGAL")).to_be_visible()
    settle(page)
    press(page, "Record")
    for words in ("Version 3", "C1 has gone home", "by ana@centre.example", "C1 rests instead"):
        expect(dialog).to_contain_text(words)
    for path in ("/", "/history"):
        visit(page, path)
        expect(page.get_by_text("In force, NOT LEGAL").first).to_be_visible()


def test_the_wall_keeps_the_centres_time_and_says_when_its_server_is_lost(page, server):
    begins = datetime.datetime.now(datetime.UTC) + datetime.timedelta(hours=9 - 2)  # in Tokyo
    put(moved(run_at("Faraway"), date=begins.date(), start_minute=begins.hour * 60))
    page.clock.install()
    visit(page, "/")
    page.locator('.st-key-day a[href*="centre=Faraway"]').click()
    press(page, "Back to now")
    expect(page.get_by_text("time is not known")).to_be_visible()
    page.get_by_role("link", name="Time zone").click()
    choose(page, "files are in", "Asia/Tokyo")
    press(page, "Save the time zone")
    expect(page.get_by_role("region", name="On position")).to_be_visible()

    press(page, "−5 min")
    expect(page.get_by_text("Time set by hand")).to_be_visible()
    press(page, "Back to now")
    expect(page.get_by_text("Time set by hand")).to_have_count(0)

    expect(page.get_by_role("region", name="On position")).to_be_visible()

    press(page, "Full screen")
    warning = page.get_by_text("No contact with the server")
    expect(warning).to_have_count(0)
    server.stop()
    page.clock.set_system_time(datetime.datetime(2001, 1, 1))
    page.clock.run_for("00:10")
    expect(warning).to_be_visible()
    server.start()
    expect(warning).to_have_count(0)
    assert page.evaluate("document.fullscreenElement.className") == "screen"


def test_a_screen_heals_after_a_swallowed_connection_and_a_missing_history(page, server, tmp_path):
    put(run_at("Healing"))
    shutil.move(server.home / "history.duckdb", tmp_path)
    connections = []

    def swallow_the_first(route):
        connections.append(route)
        if len(connections) > 1:
            route.connect_to_server()

    page.route_web_socket(re.compile("screen/feed"), swallow_the_first)
    page.clock.install()
    page.goto("/room?centre=Healing&at=09:30")
    page.clock.run_for("00:09")
    expect(page.get_by_text("No contact with the server")).to_be_visible()
    page.clock.run_for("00:05")
    expect(page.get_by_text("No run is of a centre called Healing")).to_be_visible()
    assert "A screen of 'Healing' had no contact" in server.log.read_text()
    shutil.move(tmp_path / "history.duckdb", server.home)
    expect(page.get_by_role("region", name="On position")).to_be_visible()
    expect(page.get_by_text("No contact with the server")).to_have_count(0)
