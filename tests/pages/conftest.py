"""One server and one browser for all the page tests.

What a page decides is cheapest to test without a browser: use `started` and tests/support/apps.py.
For what only a browser shows, save the runs that the test needs (tests/support/demo_runs.py), ask
for `page`, and drive it with tests/support/browser.py. End a search with `stop_when_legal`, and
move the browser's time with `page.clock`, rather than wait for either.
"""

import functools
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright
from streamlit import config
from streamlit.components.v2 import manifest_scanner

import store
from tests.support.browser import CHROMIUM_FLAGS, PATIENCE, Server
from tests.support.centre_clock import clock_from_file


@pytest.fixture(scope="session")
def shared_server(chromium, tmp_path_factory):
    """The one dashboard that this process starts. Tests ask for `server` instead."""
    running = Server(tmp_path_factory.mktemp("dashboard")).start()
    yield running
    running.stop()


@pytest.fixture
def server(shared_server, monkeypatch):
    """The dashboard, with an empty history that `store` in this process reads and writes too.

    A test may stop or restart it. Whatever search the test leaves running is stopped.
    """
    shared_server.reset()
    monkeypatch.setenv("ESTADILLO_HOME", str(shared_server.home))
    yield shared_server
    shared_server.stop_work()


@pytest.fixture
def server_home(server):
    """The folder of the dashboard's history."""
    return server.home


@pytest.fixture(scope="package")
def browser(chromium):
    """The one Chromium of the page tests. Tests ask for `page` or `new_page` instead."""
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
def spanish_page(new_page, server):
    """A Spanish browser at laptop width."""
    return new_page(server, locale="es-ES")


@pytest.fixture(scope="package", autouse=True)
def quick_app_tests():
    """Spares each AppTest the work that the real server either never does or does only once."""
    for option in ("runner.magicEnabled", "runner.postScriptGC"):
        config.set_option(option, False)
    with pytest.MonkeyPatch.context() as patch:
        scan = functools.cache(manifest_scanner.scan_component_manifests)
        patch.setattr(manifest_scanner, "scan_component_manifests", scan)
        yield


@pytest.fixture
def stopped_clock(monkeypatch):
    """Makes this process follow `set_clock`, as the dashboard's does."""
    monkeypatch.setattr(store.centres, "now", clock_from_file)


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
