"""A real dashboard server, and ways to drive it as a planner would."""

import os
import re
import shutil
import socket
import subprocess
import sys
import urllib.request
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

import store
from store.jobs.process import Process
from tests.support.runs import wait_until

ROOT = Path(__file__).resolve().parents[2]
PATIENCE = int(os.environ.get("ESTADILLO_TEST_PATIENCE", 90))  # seconds that a failing test waits
_UNWANTED_FEATURES = [
    # The address bar's pop-ups are web pages, which each new window would load unseen.
    "WebUIOmniboxPopup",
    "WebUIOmniboxAimPopup",
    # This list replaces Playwright's own, so it repeats what keeps a test steady and quiet.
    "AimEnabled",
    "AvoidUnnecessaryBeforeUnloadCheckSync",
    "DestroyProfileOnBrowserClose",
    "HttpsUpgrades",
    "LensOverlay",
    "NetworkTimeServiceQuerying",
    "OptimizationHints",
    "PaintHolding",
    "PreconnectToSearch",
]
CHROMIUM_FLAGS = [
    f"--disable-features={','.join(_UNWANTED_FEATURES)}",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    # A test notes any request for an outside host, but none may leave.
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
]
# The server refuses and notes any attempt to reach beyond this computer.
_LAUNCH = """
import sys

from tests.support.loopback import stay_home
stay_home()
from tests.support.centre_clock import follow_clock_file
follow_clock_file()
from commands.dashboard import serve
serve(port=int(sys.argv[1]))
"""
_SETTLED = """() => document.querySelector(".screen .content > *")
  || document.querySelector(".st-key-menu")?.checkVisibility()
  && document.querySelector('[data-testid="stApp"]').dataset.testScriptState === "notRunning"
"""


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def answers(url):
    try:
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(url, timeout=5):
            return True
    except OSError:
        return False


class Server:
    """The dashboard, started from `folder`, with its history in `home`.

    `path` is the one that its secrets file will serve it under.
    """

    def __init__(self, folder, path=""):
        self.folder = Path(folder)
        self.home = self.folder / "home"
        self.log = self.folder / "server.log"
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}{path}"

    def start(self):
        env = os.environ | {"ESTADILLO_HOME": str(self.home), "PYTHONPATH": str(ROOT)}
        with self.log.open("a") as log:
            self.process = subprocess.Popen(
                [sys.executable, "-c", _LAUNCH, str(self.port)],
                cwd=self.folder,
                env=env,
                stdout=log,
                stderr=log,
            )

        def is_up():
            assert self.process.poll() is None, self.log.read_text()
            return answers(f"{self.url}/_stcore/health")

        wait_until(is_up, "the server")
        return self

    def stop(self):
        self.process.kill()
        self.process.wait()

    def restart(self):
        self.stop()
        self.start()

    def stop_work(self):
        """Ask every search and study in its history to stop. Return whether none is left."""
        works = [Process(Path(folder)) for folder, _, _ in os.walk(self.home)]
        begun = [w for w in works if any((w.folder / f).exists() for f in ("lock", "starting"))]
        living = [work for work in begun if work.alive]
        for work in living:
            work.ask_to_stop()
        return not living

    def reset(self):
        """Leave it running with an empty history, which is far quicker than starting another."""
        wait_until(self.stop_work, "the last test's searches to stop")
        shutil.rmtree(self.home, ignore_errors=True)
        if self.process.poll() is not None:
            self.start()


def settle(page):
    """Wait until the page's script has run to its end, or a screen has been drawn."""
    # Not `expect`, which looks ever more seldom and so notices the end up to a second late.
    page.wait_for_function(_SETTLED, polling=25, timeout=PATIENCE * 1000)


def visit(page, path):
    """Load an address afresh, and wait until its page is drawn."""
    page.goto(path)
    settle(page)


def press(place, name):
    """Click the first button of this name, with or without an icon, on a page or a part of one."""
    place.get_by_role("button", name=re.compile(rf"(^| ){re.escape(name)}$")).first.click()


def run_on(page, path="run", *, after=None):
    """Wait for the browser to reach `/<path>?id=`, and return that run. It is not `after`."""
    other = f"(?!{after.id})" if after else ""
    page.wait_for_url(re.compile(rf"/{path}\?id={other}"))
    return store.load_run(parse_qs(urlsplit(page.url).query)["id"][0])


def upload(page, files, nth=0):
    """Drop `InputFile`s on the page's nth upload area."""
    payloads = [
        {"name": Path(f.name).name, "mimeType": "application/octet-stream", "buffer": f.content}
        for f in files
    ]
    page.get_by_test_id("stFileUploaderDropzoneInput").nth(nth).set_input_files(payloads)


def choose(page, label, option):
    """Pick an option of a select box."""
    box = page.get_by_role("combobox", name=label)
    box.click()
    box.fill(option)  # a long list draws only the options in view
    page.get_by_role("option", name=option).first.click()


def download(page, button):
    """Press a download button, and return the file's name and content."""
    with page.expect_download() as started:
        page.get_by_role("button", name=button).click()
    return started.value.suggested_filename, Path(started.value.path()).read_bytes()
