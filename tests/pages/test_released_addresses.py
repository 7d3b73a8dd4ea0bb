"""The released addresses, which people have bookmarked and shared. Only ever add to it."""

import json
import re

import pytest
from playwright.sync_api import expect

import cli
from tests.released.stored_day import CALL_IN, write_day
from tests.support.browser import Server, visit
from tests.support.demo_runs import saved_run
from tests.support.runs import write_bundle


def test_every_released_address_shows_what_it_names(page, server_home, tmp_path, capsys):
    first, second = saved_run(name="Bookmarked"), saved_run(method="sa")
    both = f"{first.id},{second.id}"
    shift = write_bundle(tmp_path / "shift")
    cli.run(["study", str(shift), "--method=template", "--name=Season", "--cores=1", "--json"])
    study = json.loads(capsys.readouterr().out)["study_id"]
    for address, shown in {
        f"/run?id={first.id}": "Bookmarked",
        f"/edit?id={first.id}": "Bookmarked",
        f"/plan?from={first.id}": first.centre,
        "/compare": "Controllers · score",
        f"/compare?shifts={first.problem_key}": "Controllers · score",
        f"/compare?runs={both}": "Controllers · score",
        f"/compare?runs={both}&show={both}&pair={both}": "The score in its parts",
        f"/study?id={study}": "Season",
    }.items():
        visit(page, address)
        expect(page.get_by_text(shown).locator("visible=true").first).to_be_visible()


@pytest.fixture(scope="module")
def stored_day(chromium, tmp_path_factory):
    """A server of its own, whose history was stored by the second release."""
    server = Server(tmp_path_factory.mktemp("day"))
    write_day(server.home)
    yield server.start()
    server.stop()


def expect_each(page, addresses):
    for address, texts in addresses.items():
        page.goto(address)
        for text in texts:
            expect(page.get_by_text(text).locator("visible=true").first).to_be_visible()


def test_the_addresses_of_the_room(new_page, stored_day):
    room, duty = "/room?centre=Valdemora", "/duty?centre=Valdemora&person=R1"
    nothing = "No roster is in force"
    expect_each(
        new_page(stored_day),
        {
            "/room": ["Valdemora"],
            room: [nothing],
            f"{room}&at=10:30": ["version 5", "set by hand", "EXTRA1"],
            f"{room}&at=10:30&day=2030-03-05": [nothing, "set by hand"],
            duty: ["R1", "version 5"],
            f"{duty}&at=10:30&day=2030-03-04": ["version 5", "set by hand"],
            f"{duty}&at=10:30&shift=2030-03-04T09:00": ["version 5", "set by hand"],
            f"{duty}&shift=2030-03-05T09:00": ["No roster in force"],
            "/": ["Valdemora"],
            "/history": ["Lunes"],
            "/check": ["Check a roster"],
            "/replan?id=edit": ["Replan from", "Lunes"],
            "/plan?from=plan&day=next": [re.compile("05.03.2030|2030.03.05")],
        },
    )


def test_stored_replans_keep_their_stories(new_page, stored_day):
    left = [f"{name} leaves at 09:30" for name in ("C2", "C9", "C11")]
    relief = ["R1 (CON, Valdemora Norte) arrives at 09:00", "Valdemora Norte opens 5A, 11:00–11:45"]
    page = new_page(stored_day)
    expect_each(
        page,
        {
            "/run?id=absence": ["C6 leaves at 07:00"],
            f"/run?id={CALL_IN}": [*left, "Call in 1 controller"],
            "/run?id=edit": [*left, "Call in 1 controller"],
            "/replan?id=absence&like=relief": relief,
            "/run?id=relief": relief,
        },
    )
    expect(page.get_by_text("C6 leaves")).to_have_count(0)  # its plan knew that already


def test_stored_drafts_open_whole(new_page, stored_day, monkeypatch, capsys):
    page = new_page(stored_day)
    expect_each(page, {"/edit?id=edit": ["1 h 30 min changed"]})
    pin = re.compile("Pinned · C1 · HAYA, planner · 12:30–13:00")
    expect(page.get_by_role("button", name=pin)).to_be_visible()

    visit(page, "/plan?draft=tuesday")
    page.get_by_role("button", name="Make the roster").click()
    page.wait_for_url("**/run?id=*")
    id = page.url.partition("id=")[2]
    monkeypatch.setenv("ESTADILLO_HOME", str(stored_day.home))
    cli.run(["runs", "stop", id])
    capsys.readouterr()
    cli.run(["runs", "show", id, "--json"])
    run = json.loads(capsys.readouterr().out)
    # The fingerprint covers the shift, its personal limit and the changed rule value.
    assert (run["name"], run["fingerprint"]) == ("Martes", "e146acfff1e308c6")
    assert run["settings"].items() >= {"seed": 7, "staff": "fewest", "person_price": 5}.items()
