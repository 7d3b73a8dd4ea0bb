"""The addresses of release 0.1.0, which people have bookmarked and shared. Only ever add to it."""

import json

from playwright.sync_api import expect

import cli
from tests.support.browser import visit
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
