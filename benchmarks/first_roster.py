"""From the button to a legal roster drawn in a real browser, for a shift and for a replan.

The dashboard has been open a while, as it has in a control room: its worker is ready.
"""

from __future__ import annotations

import argparse
import os
import re
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from statistics import median

from playwright.sync_api import Page, expect, sync_playwright

import data
import store
from solver import Settings, solve
from solver.bundle import read_bundle

IDLE_SECONDS = 5  # for the next worker to get ready, as it does while a planner reads
PATIENCE_SECONDS = 120
# Timed in the page, from the click to the frame after the verdict and the roster are both there.
STOPWATCH = """
() => addEventListener("click", (click) => {
  const look = () => {
    const verdict = document.querySelector(".st-key-so_far")?.innerText ?? "";
    if (verdict.includes(": legal") && document.querySelector(".st-key-timeline .block")) {
      requestAnimationFrame(() => { window.waited = performance.now() - click.timeStamp; });
    } else {
      requestAnimationFrame(look);
    }
  };
  look();
}, { capture: true, once: true })
"""


@contextmanager
def dashboard() -> Iterator[str]:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    code = f"from commands.dashboard import serve; serve(port={port})"
    with subprocess.Popen([sys.executable, "-c", code], stdout=subprocess.PIPE) as server:
        try:
            assert server.stdout
            server.stdout.readline()  # its address, once it has started
            time.sleep(IDLE_SECONDS)
            yield f"http://127.0.0.1:{port}"
        finally:
            server.terminate()


def seconds_from(page: Page, button: str) -> float:
    """Press a button that starts a run, and take the first legal roster that is drawn."""
    start = page.get_by_role("button", name=button)
    expect(start).to_be_enabled()
    time.sleep(IDLE_SECONDS)
    page.evaluate(STOPWATCH)
    start.click()
    waited: float = page.wait_for_function("window.waited", polling=250).json_value()
    page.get_by_role("button", name="Take this roster").click()
    expect(page.locator(".st-key-verdict")).to_contain_text("Legal roster")
    return waited / 1000


def shift(page: Page, plan: store.Run) -> float:
    page.goto(f"/plan?from={plan.id}")
    return seconds_from(page, "Make the roster")


def replan(page: Page, plan: store.Run) -> float:
    """Time a replan in which the first person listed leaves in the middle of the shift."""
    problem = plan.problem
    page.goto(f"/replan?id={plan.id}&at={problem.clock(problem.slots // 2)}")
    page.get_by_role("button", name=problem.controllers[0].name, exact=True).click()
    expect(page.locator(".st-key-go")).to_contain_text(re.compile("leaves at"))
    return seconds_from(page, "Find the changes")


def stored_plan(seed: int) -> store.Run:
    """A run of the first demo. Whatever is started from it has its seed."""
    bundle = read_bundle(data.demos()[0].files)
    result = solve(bundle.problem, Settings(seed=seed, time_limit=1))
    run = store.new_run(bundle, Settings(seed=seed)).ended(result)
    store.save_runs([run])
    return run


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=5)
    seeds = range(1, parser.parse_args().seeds + 1)
    chromium = shutil.which(os.environ.get("ESTADILLO_CHROMIUM", "chromium"))
    expect.set_options(timeout=PATIENCE_SECONDS * 1000)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        os.environ["ESTADILLO_HOME"] = home
        plans = [stored_plan(seed) for seed in seeds]
        with dashboard() as url, sync_playwright() as playwright:
            browser = playwright.chromium.launch(executable_path=chromium, args=["--disable-gpu"])
            page = browser.new_page(
                base_url=url, locale="en-GB", viewport={"width": 1366, "height": 768}
            )
            page.set_default_timeout(PATIENCE_SECONDS * 1000)
            for title, measure in (("A shift", shift), ("A replan", replan)):
                waits = [measure(page, plan) for plan in plans]
                each = ", ".join(f"{wait:.2f}" for wait in waits)
                print(f"{title} | median {median(waits):.2f} s | by seed {each}", flush=True)


if __name__ == "__main__":
    main()
