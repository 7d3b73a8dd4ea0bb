"""Login, against a mock OIDC provider on loopback."""

import re
import threading

import oidc_provider_mock
import pytest
from playwright.sync_api import expect
from werkzeug.serving import make_server

import store
from tests.support.browser import ROOT, Server, settle
from tests.support.demo_runs import saved_run

SECRETS = """
[auth]
redirect_uri = "{url}/oauth2callback"
cookie_secret = "a secret that only these tests will ever use"
client_id = "estadillo"
client_secret = "unchecked"
server_metadata_url = "{provider}/.well-known/openid-configuration"

[access]
allowed = ["@centre.example"]
"""


@pytest.fixture(scope="module")
def provider():
    app = oidc_provider_mock.app()

    @app.after_request
    def without_its_outside_style_sheet(response):
        response.set_data(re.sub(rb"<link[^>]*>", b"", response.get_data()))
        return response

    running = make_server("127.0.0.1", 0, app, threaded=True)
    threading.Thread(target=running.serve_forever, daemon=True).start()
    yield f"http://127.0.0.1:{running.server_port}"
    running.shutdown()


@pytest.fixture(scope="module")
def locked(chromium, provider, tmp_path_factory):
    server = Server(tmp_path_factory.mktemp("locked"))
    (server.folder / ".streamlit").mkdir()
    secrets = SECRETS.format(url=server.url, provider=provider)
    (server.folder / ".streamlit" / "secrets.toml").write_text(secrets)
    yield server.start()
    server.stop()


@pytest.fixture
def run(locked, monkeypatch):
    monkeypatch.setenv("ESTADILLO_HOME", str(locked.home))
    return saved_run(name="Confidential")


def sign_in(page, address):
    page.get_by_role("button", name="Sign in").click()
    page.get_by_placeholder("sub").fill(address)
    page.get_by_role("button", name="Authorize").click()


def everything_shown(page):
    expect(page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")
    return " ".join(page.get_by_test_id("stMain").inner_text().split())


def test_no_page_shows_anything_before_sign_in(locked, run, new_page):
    page = new_page(locked)
    others = {script.stem for script in (ROOT / "pages").glob("[a-z]*.py")} - {"run"}
    # The deep link first, while the server has never run its home page.
    for name in ("run", "", *sorted(others)):
        page.goto(f"/{name}?id={run.id}&runs={run.id}&from={run.id}")
        expect(page.get_by_role("button", name="Sign in")).to_be_visible()
        assert everything_shown(page) == "Estadillo Sign in to see the rosters. Sign in", name


def test_a_stranger_who_signs_in_is_turned_away(locked, run, new_page):
    page = new_page(locked)
    page.goto(f"/run?id={run.id}")
    sign_in(page, "stranger@elsewhere.example")
    expect(page.get_by_text("has no access")).to_be_visible()
    page.goto(f"/run?id={run.id}")
    expect(page.get_by_text("has no access")).to_be_visible()
    assert "Confidential" not in everything_shown(page)


def test_a_colleague_lands_on_the_link_and_is_recorded_as_author(locked, run, new_page):
    page = new_page(locked)
    page.goto(f"/run?id={run.id}")
    sign_in(page, "planner@centre.example")
    expect(page.get_by_role("heading", name="Confidential")).to_be_visible()

    page.get_by_role("tab", name="Settings").click()
    page.get_by_role("button", name="Run again with these").click()
    expect(page.locator(".es-title")).to_contain_text("planner@centre.example")
    expect(page.get_by_text("Legal roster with")).to_be_visible()
    assert store.list_runs(limit=1)[0].author == "planner@centre.example"

    settle(page)
    page.get_by_role("button", name="Account").click()
    page.get_by_role("button", name="Sign out").click()
    page.get_by_role("button", name=re.compile("Sign in|End session")).wait_for()
    page.goto(f"/run?id={run.id}")
    expect(page.get_by_role("button", name="Sign in")).to_be_visible()
