"""One server and one browser for all the page tests."""

from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

import store
from tests.support.browser import CHROMIUM_FLAGS, PATIENCE, Server


@pytest.fixture(scope="session")
def server(chromium, tmp_path_factory):
    running = Server(tmp_path_factory.mktemp("dashboard")).start()
    yield running
    running.stop()


@pytest.fixture
def server_home(server, monkeypatch):
    """Points this process at the server's history, to put runs there or to read them back."""
    monkeypatch.setenv("ESTADILLO_HOME", str(server.home))
    return server.home


@pytest.fixture(scope="module")
def browser(chromium):
    # Not for the whole session: Playwright keeps an event loop running, which Dask would trip on.
    expect.set_options(timeout=PATIENCE * 1000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=CHROMIUM_FLAGS)


@pytest.fixture
def new_page(browser):
    """Opens fresh browsers. The test fails if a page crashed or either side left this computer."""
    contexts, asked, log_starts = [], [], {}

    def open_page(server, locale="en-GB", **options):
        log_starts.setdefault(server, len(server.log.read_text()))
        size = {"width": 1366, "height": 768}
        context = browser.new_context(base_url=server.url, locale=locale, viewport=size, **options)
        context.set_default_timeout(PATIENCE * 1000)
        context.on("request", lambda request: asked.append(urlsplit(request.url)))
        contexts.append(context)
        return context.new_page()

    yield open_page
    for context in contexts:
        context.close()
    assert {url.hostname for url in asked if url.scheme.startswith("http")} <= {"127.0.0.1"}
    for server, start in log_starts.items():
        log = server.log.read_text()[start:]
        assert not any(sign in log for sign in ("A page failed", "Uncaught app", "OUTSIDE")), log


@pytest.fixture
def page(new_page, server):
    """An English browser at laptop width. Paths are relative: `visit(page, "/history")`."""
    return new_page(server)


@pytest.fixture
def started(home, monkeypatch):
    """The runs that a page in this process handed to the workers, stored but never searched."""
    runs = []

    def start_runs(new):
        runs.extend(new)
        store.save_runs([run.ended(None) for run in new])

    monkeypatch.setattr(store, "start_runs", start_runs)
    monkeypatch.setenv("ESTADILLO_LOGIN", "off")
    return runs
