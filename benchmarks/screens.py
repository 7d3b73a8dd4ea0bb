"""What a room full of screens costs, and how soon they follow a new version. Linux only.

Each screen is a connection on loopback that listens as a browser does. One in twenty is a wall, and
the rest are the phones of the shift's people. The supervisor works in a real browser.
"""

from __future__ import annotations

import argparse
import asyncio
import json
import os
import re
import shutil
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from itertools import pairwise
from statistics import median
from urllib.parse import urlencode

import psutil
from playwright.sync_api import Page, expect, sync_playwright
from websockets.asyncio.client import connect

import store
from benchmarks.first_roster import dashboard, stored_plan
from benchmarks.history_list import fill

PATIENCE_SECONDS = 60
SILENCE_SECONDS = 8  # after which a browser says that it has no contact
MOST_SCREENS = 500
FEW_FILES, FEW_SCREENS = 256, 40
_DRAWN = """() => document.querySelector(".st-key-menu")
  && document.querySelector('[data-testid="stApp"]').dataset.testScriptState === "notRunning"
"""


@dataclass
class Listener:
    """What one screen has received."""

    heard: list[float] = field(default_factory=list)  # when, but for messages of trouble
    size: int = 0
    versions: dict[int, float] = field(default_factory=dict)  # when each first came

    async def listen(self, address: str) -> None:
        async with connect(address, proxy=None, open_timeout=PATIENCE_SECONDS) as socket:
            async for message in socket:
                self.size += len(message)
                if "trouble" not in (news := json.loads(message)):
                    self.heard.append(time.monotonic())
                if found := re.search(r"version (\d+)", news.get("picture", {}).get("content", "")):
                    self.versions.setdefault(int(found[1]), time.monotonic())


def wait_for(condition: Callable[[], object]) -> None:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not condition():
        if time.monotonic() > deadline:
            raise SystemExit(f"Some screens were still waiting after {PATIENCE_SECONDS} s.")
        time.sleep(0.05)


@contextmanager
def screens(url: str, plan: store.Run, count: int) -> Iterator[list[Listener]]:
    """Keep screens open, in a thread of their own."""
    listeners, done = [Listener() for _ in range(count)], threading.Event()
    names = [person.name for person in plan.problem.controllers]

    def address(number: int) -> str:
        query = {"page": "duty" if number % 20 else "room", "person": names[number % len(names)]}
        return f"ws{url.removeprefix('http')}/screen/feed?{urlencode(query)}&centre={plan.centre}"

    async def listen() -> None:
        tasks = asyncio.gather(*(each.listen(address(n)) for n, each in enumerate(listeners)))
        await asyncio.to_thread(done.wait)
        tasks.cancel()
        with suppress(asyncio.CancelledError):
            await tasks

    thread = threading.Thread(target=asyncio.run, args=(listen(),))
    thread.start()
    try:
        wait_for(lambda: all(each.versions for each in listeners))
        yield listeners
    finally:
        done.set()
        thread.join()


def at_rest(server: psutil.Process, listeners: list[Listener], seconds: float) -> str:
    def used() -> tuple[float, int]:
        return sum(server.cpu_times()[:2]), sum(each.size for each in listeners)

    time.sleep(2)
    before = used()
    time.sleep(seconds)
    cores, size = ((new - old) / seconds for new, old in zip(used(), before, strict=True))
    return f"{cores:.3f} of a core | {size / len(listeners):.0f} bytes of messages a second each"


def put_copy_in_force(plan: store.Run) -> store.InForce:
    """Make a copy of the plan the next version."""
    copy, current = replace(plan, id=store.new_id()), store.in_force_for(plan)
    store.save_runs([copy])
    return store.put_in_force(copy.id, "", replaces=current.run.id if current else None)


def seconds_to_follow(plan: store.Run, listeners: list[Listener]) -> float:
    """From a new version's being stored to its arrival on the last screen."""
    for each in listeners:
        each.versions.clear()
    version, stored = put_copy_in_force(plan).version, time.monotonic()
    wait_for(lambda: all(version in each.versions for each in listeners))
    return max(each.versions[version] for each in listeners) - stored


def supervise(page: Page, plan: store.Run) -> float:
    """Seconds from Home to a replan in force. The screens' version rises by one."""
    current, problem = store.in_force_for(plan), plan.problem
    assert current

    def drawn() -> None:
        page.wait_for_function(_DRAWN, polling=25)

    def press(name: str | re.Pattern[str]) -> None:
        page.get_by_role("button", name=name).first.click()

    began = time.monotonic()
    page.goto("/")
    drawn()
    page.goto(f"/replan?id={current.run.id}&at={problem.clock(problem.slots // 2)}")
    page.get_by_role("button", name=problem.controllers[0].name, exact=True).click()
    expect(page.locator(".st-key-go")).to_contain_text("leaves at")
    press("Find the changes")
    expect(page.locator(".st-key-so_far")).to_contain_text(": legal")
    press("Take this roster")
    expect(page.locator(".st-key-verdict")).to_contain_text("Legal roster")
    drawn()
    press("Put in force")
    press(re.compile("^Yes"))
    page.get_by_text(re.compile(rf"In force: .* version {current.version + 1}")).wait_for()
    return time.monotonic() - began


def replans(page: Page, plan: store.Run, repeats: int) -> float:
    """The median of `supervise`, each time from a history in which nobody has left."""
    times = []
    for _ in range(repeats):
        times.append(supervise(page, plan))
        current = store.in_force_for(plan)
        assert current
        store.withdraw(current.number, "")
        put_copy_in_force(plan)
        time.sleep(2)  # for the next worker to get ready
    return median(times)


def longest_silence(listeners: list[Listener]) -> float:
    now = time.monotonic()
    return max(b - a for each in listeners for a, b in pairwise([*each.heard, now]))


def measure(url: str, page: Page, plan: store.Run, options: argparse.Namespace) -> None:
    server = next(p for p in psutil.Process().children() if "serve(" in " ".join(p.cmdline()))
    replans(page, plan, 1)  # the first loads the pages' code
    alone = replans(page, plan, options.repeats)
    for count, files in ((options.screens, None), (min(options.screens, FEW_SCREENS), FEW_FILES)):
        title = f"{count} screens" + (f", {files} open files" if files else "")
        if files:
            server.rlimit(psutil.RLIMIT_NOFILE, (files, files))
        page.goto("about:blank")
        with screens(url, plan, count) as listeners:
            print(f"{title}, at rest | {at_rest(server, listeners, options.rest)}", flush=True)
            slowest = max(seconds_to_follow(plan, listeners) for _ in range(options.repeats))
            print(f"{title}, a new version | on the last after {slowest:.2f} s", flush=True)
            busy = replans(page, plan, 1 if files else options.repeats)
            silence = longest_silence(listeners)
            print(
                f"{title}, a replan put in force | {busy:.1f} s, {busy / alone:.2f} times the "
                f"{alone:.1f} s with none | longest silence {silence:.1f} s, so contact was "
                f"{'kept' if silence <= SILENCE_SECONDS else 'LOST'}",
                flush=True,
            )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=3000, help="stored in the history")
    parser.add_argument("--screens", type=int, default=200, help=f"up to {MOST_SCREENS}")
    parser.add_argument("--rest", type=float, default=10, help="seconds measured at rest")
    parser.add_argument("--repeats", type=int, default=2, choices=range(1, 11))
    options = parser.parse_args()
    if not 0 < options.screens <= MOST_SCREENS or not 0 < options.rest <= 600:
        parser.error(f"Give 1 to {MOST_SCREENS} screens, and a rest of up to 600 s.")
    chromium = shutil.which(os.environ.get("ESTADILLO_CHROMIUM", "chromium"))
    expect.set_options(timeout=PATIENCE_SECONDS * 1000)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        os.environ["ESTADILLO_HOME"] = home
        fill(options.runs)
        plan = stored_plan(seed=1)
        store.set_centre_zone(plan.centre, "Europe/Madrid")
        put_copy_in_force(plan)
        with dashboard() as url, sync_playwright() as playwright:
            browser = playwright.chromium.launch(executable_path=chromium, args=["--disable-gpu"])
            page = browser.new_page(
                base_url=url, locale="en-GB", viewport={"width": 1366, "height": 768}
            )
            page.set_default_timeout(PATIENCE_SECONDS * 1000)
            measure(url, page, plan, options)


if __name__ == "__main__":
    main()
