"""Login, against a mock OIDC provider on loopback. The dashboard is served under a sub-path."""

import re
import threading
import time

import oidc_provider_mock
import pytest
from playwright.sync_api import expect
from werkzeug.serving import make_server

import store
from tests.support.browser import ROOT, Server, settle, visit
from tests.support.demo_runs import saved_run
from tests.support.in_force import put, run_at

SECRETS = """
[auth]
redirect_uri = "{url}/oauth2callback"
cookie_secret = "a secret that only these tests will ever use"
client_id = "estadillo"
client_secret = "unchecked"
server_metadata_url = "{provider}/.well-known/openid-configuration"

[access]
allowed = ["@centre.example"]
viewers = ["wall@centre.example"]
viewer_login_hours = 48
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
    server = Server(tmp_path_factory.mktemp("locked"), "/ops/rosters")
    (server.folder / ".streamlit").mkdir()
    secrets = SECRETS.format(url=server.url, provider=provider)
    (server.folder / ".streamlit" / "secrets.toml").write_text(secrets, encoding="utf-8-sig")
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
    if page.locator(".screen").count():
        return " ".join(page.locator(".screen").inner_text().split())
    expect(page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")
    return " ".join(page.get_by_test_id("stMain").inner_text().split())


def test_no_page_shows_anything_before_sign_in(locked, run, new_page):
    page = new_page(locked)
    others = {script.stem for script in (ROOT / "pages").glob("[a-z]*.py")} - {"run"}
    # The deep link first, while the server has never run its home page.
    for name in ("run", "", *sorted(others)):
        page.goto(f"{locked.url}/{name}?id={run.id}&runs={run.id}&from={run.id}")
        expect(page.get_by_role("button", name="Sign in")).to_be_visible()
        assert everything_shown(page) == "Estadillo Sign in to see the rosters. Sign in", name


def test_a_stranger_who_signs_in_is_turned_away(locked, run, new_page):
    page = new_page(locked)
    page.goto(f"{locked.url}/run?id={run.id}")
    sign_in(page, "stranger@elsewhere.example")
    expect(page.get_by_text("has no access")).to_be_visible()
    page.goto(f"{locked.url}/run?id={run.id}")
    expect(page.get_by_text("has no access")).to_be_visible()
    assert "Confidential" not in everything_shown(page)
    assert "Refused 'stranger@elsewhere.example': neither" in locked.log.read_text()


def test_a_colleague_lands_on_the_link_and_is_recorded_as_author(locked, run, new_page):
    page = new_page(locked)
    page.goto(f"{locked.url}/run?id={run.id}")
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
    page.goto(f"{locked.url}/run?id={run.id}")
    expect(page.get_by_role("button", name="Sign in")).to_be_visible()


def test_a_viewer_reads_everything_and_is_offered_no_change(locked, run, new_page):
    worked = put(run_at("Viewed")).run
    page = new_page(locked)
    page.goto(f"{locked.url}/room?centre=Viewed&at=09:00")
    sign_in(page, "wall@centre.example")
    expect(page.get_by_role("region", name="On position")).to_be_visible()
    expect(page.get_by_role("link", name=re.compile("Replan|Time zone"))).to_have_count(0)
    page.get_by_role("link", name="Phones").click()
    expect(page.get_by_test_id("stCode")).to_contain_text(f"{locked.url}/duty?centre=Viewed")
    page.get_by_role("link", name="Room view").click()
    page.get_by_role("button", name="ES", exact=True).click()
    expect(page.get_by_role("region", name="En posición")).to_be_visible()
    paths = {c["path"] for c in page.context.cookies() if c["name"] == "estadillo_language"}
    assert paths == {"/ops/rosters"}
    page.get_by_role("button", name="EN", exact=True).click()
    expect(page.get_by_role("region", name="On position")).to_be_visible()

    changing = re.compile(
        "Put in force|Replan|Delete|Archive|Name and notes|Import|Solve|Make the|Save|Improve|Start"
    )
    before = store.list_runs(archived=None)
    for name in ("", *sorted(script.stem for script in (ROOT / "pages").glob("[a-z]*.py"))):
        for id in (run.id, worked.id) if name == "run" else (run.id,):
            query = "" if name == "study" else f"?id={id}&from={id}&centre=Viewed&person=C1"
            visit(page, f"{locked.url}/{name}{query}")
            offered = page.get_by_role("button", name=changing, disabled=False)
            assert offered.all_inner_texts() == [], name
    assert store.list_runs(archived=None) == before


def test_a_screen_is_sent_a_roster_only_while_the_login_allows_it(locked, run, provider, new_page):
    put(run_at("Guarded"))
    page, frames = new_page(locked), []
    page.on("websocket", lambda socket: socket.on("framereceived", lambda f: frames.append(f)))
    address = f"{locked.url}/duty?centre=Guarded&person=C1&at=09:00"

    def come_as(email, hours_ago):
        claims = {"email": email, "iat": int(time.time() - hours_ago * 3600)}
        assert page.request.put(f"{provider}/users/someone", data=claims).ok
        sign_in(page, "someone")

    def roster_sent():
        return any(isinstance(frame, str) and "version 1" in frame for frame in frames)

    began = time.monotonic()
    assert "version 1" not in page.goto(address).text()
    for email, words in (("x@elsewhere.example", "has no access"), ("a@centre.example", "expired")):
        come_as(email, hours_ago=13)
        expect(page.get_by_test_id("stMain").get_by_text(words)).to_be_visible()
        page.goto(address)
        expect(page.locator(".screen").get_by_text(words)).to_be_visible()
    assert not roster_sent()

    # The login must outlast one more signing in, however slow this computer is just now.
    seconds_left = 4 + time.monotonic() - began
    come_as("wall@centre.example", hours_ago=48 - seconds_left / 3600)
    expect(page.get_by_role("region", name="Now")).to_be_visible()
    expect(page.get_by_text("This screen's login ends in")).to_be_visible()
    assert roster_sent()
    expect(page.get_by_text("Your login has expired")).to_be_visible()
    assert "version 1" not in everything_shown(page)
    assert page.request.get(f"{locked.url}/health").text() == "ok"


def test_a_page_left_open_is_shut_when_its_login_grows_old(locked, run, provider, new_page):
    page, began = new_page(locked), time.monotonic()
    page.goto(f"{locked.url}/run?id={run.id}")
    expect(page.get_by_role("button", name="Sign in")).to_be_visible()

    def signed_in_ago(seconds):
        claims = {"email": "late@centre.example", "iat": int(time.time() - seconds)}
        assert page.request.put(f"{provider}/users/late", data=claims).ok

    # The login must outlast one more page load, however slow this computer is just now.
    seconds_left = 4 + 3 * (time.monotonic() - began)
    signed_in_ago(12 * 3600 - seconds_left)
    sign_in(page, "late")
    expect(page.get_by_role("heading", name="Confidential")).to_be_visible()
    expect(page.get_by_text("Your login ends at")).to_be_visible()
    expect(page.get_by_text("Your login has expired")).to_be_visible()
    assert "Confidential" not in everything_shown(page)
    assert "more than 12 hours old" in locked.log.read_text()

    signed_in_ago(0)
    sign_in(page, "late")
    expect(page.get_by_role("heading", name="Confidential")).to_be_visible()
