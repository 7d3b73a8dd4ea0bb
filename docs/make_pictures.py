"""Make the pictures of the planner's guide, in each language. The README shows one of them.

    python -m docs.make_pictures

It needs Chromium, and shows only an invented demo, in a history of its own.
"""

from __future__ import annotations

import io
import os
import shutil
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import Page, expect, sync_playwright

import store
from solver import Settings, solve
from tests.support import browser
from tests.support.centre_clock import set_clock
from tests.support.demo_runs import demo_bundle

GUIDE = Path(__file__).parent / "planners" / "guide"
LOCALES = {"en": "en-GB", "es": "es-ES"}
WINDOW = {"width": 1280, "height": 820}
TIME = "09:05"
COLOURS = 128  # few enough to keep the files small
DRAWING_MILLISECONDS = 1500  # charts and fonts come after the page's script has ended


def solved_demo() -> store.Run:
    bundle, settings = demo_bundle(), Settings(iterations=3_000_000)
    run = store.new_run(bundle, settings).ended(solve(bundle.problem, settings))
    store.save_runs([run])
    return run


def save(page: Page, file: Path) -> None:
    browser.settle(page)
    page.mouse.move(0, 0)
    expect(page.get_by_test_id("stSkeleton")).to_have_count(0)
    page.wait_for_timeout(DRAWING_MILLISECONDS)
    picture = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
    file.parent.mkdir(exist_ok=True)
    picture.quantize(COLOURS, Image.Quantize.FASTOCTREE).save(file, optimize=True)
    print(file)


def before_the_shift(page: Page, run: store.Run, folder: Path) -> None:
    browser.visit(page, f"/plan?from={run.id}")
    expect(page.locator(".st-key-bar button").last).to_be_enabled()
    save(page, folder / "plan.png")
    browser.visit(page, f"/run?id={run.id}")
    save(page, folder / "roster.png")


def during_the_shift(page: Page, run: store.Run, folder: Path) -> None:
    browser.visit(page, f"/room?centre={run.centre}&at={TIME}")
    save(page, folder / "wall.png")
    browser.visit(page, f"/replan?id={run.id}")
    browser.press(page, "C3")
    expect(page.locator(".st-key-go")).to_contain_text("C3")
    save(page, folder / "replan.png")


def make_pictures(url: str) -> None:
    run = solved_demo()
    chromium = shutil.which(os.environ.get("ESTADILLO_CHROMIUM", "chromium"))
    expect.set_options(timeout=browser.PATIENCE * 1000)
    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=chromium, args=browser.CHROMIUM_FLAGS)
        pages = {
            GUIDE / language: launched.new_page(base_url=url, locale=locale, viewport=WINDOW)
            for language, locale in LOCALES.items()
        }
        for folder, page in pages.items():
            before_the_shift(page, run, folder)
        store.put_in_force(run.id, "", replaces=None)
        set_clock(run.centre, TIME)
        for folder, page in pages.items():
            during_the_shift(page, run, folder)


def main() -> None:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        server = browser.Server(folder)
        os.environ["ESTADILLO_HOME"] = str(server.home)
        server.start()
        try:
            make_pictures(server.url)
        finally:
            server.stop()


if __name__ == "__main__":
    main()
