"""A real dashboard server, and ways to drive it as a planner would."""

import os
import socket
import subprocess
import sys
import urllib.request
from pathlib import Path

from playwright.sync_api import expect

from tests.support.runs import wait_until

ROOT = Path(__file__).resolve().parents[2]
PATIENCE = int(os.environ.get("ESTADILLO_TEST_PATIENCE", 90))  # seconds that a failing test waits
CHROMIUM_FLAGS = [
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
from commands.dashboard import serve
serve(port=int(sys.argv[1]))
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


def settle(page):
    """Wait until the page's script has run to its end."""
    expect(page.locator(".st-key-menu")).to_be_visible()
    expect(page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")


def visit(page, path):
    page.goto(path)
    settle(page)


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
