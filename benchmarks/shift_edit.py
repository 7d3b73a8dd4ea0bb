"""From a change in the shift editor to its new answer, drawn in a real browser."""

from __future__ import annotations

import os
import shutil
import tempfile
import time
from statistics import median

from playwright.sync_api import expect, sync_playwright

import store
from benchmarks.cases import SEEDS, chosen, shifts
from benchmarks.first_roster import PATIENCE_SECONDS, dashboard
from solver import Settings

PAUSE_SECONDS = 2  # between changes, as a planner reads the answer


def main() -> None:
    bundle = chosen(shifts())[0].read()
    listed, waits = len(bundle.problem.controllers), []
    chromium = shutil.which(os.environ.get("ESTADILLO_CHROMIUM", "chromium"))
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        os.environ["ESTADILLO_HOME"] = home
        store.save_runs([run := store.new_run(bundle, Settings()).ended(None)])
        with dashboard() as url, sync_playwright() as playwright:
            browser = playwright.chromium.launch(executable_path=chromium, args=["--disable-gpu"])
            page = browser.new_page(base_url=url, locale="en-GB")
            page.goto(f"/plan?from={run.id}")
            page.get_by_role("tab", name="Staff").click(timeout=PATIENCE_SECONDS * 1000)
            remove = page.get_by_role("button", name="Remove").locator("visible=true").first
            expect(remove).to_be_visible()
            for _ in SEEDS:
                time.sleep(PAUSE_SECONDS)
                remove.hover()
                began = time.perf_counter()
                page.mouse.down()
                page.mouse.up()
                page.wait_for_function(
                    "text => document.querySelector('.st-key-bar').textContent.includes(text)",
                    arg=f"{listed - 1} listed",
                )
                waits.append(time.perf_counter() - began)
                page.get_by_role("button", name="Undo").click()
                expect(page.locator(".st-key-bar")).to_contain_text(f"{listed} listed")
    print(f"{listed} people: median {median(waits):.2f} s, slowest {max(waits):.2f} s")


if __name__ == "__main__":
    main()
