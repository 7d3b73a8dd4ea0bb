"""Time a drag in the editor, from letting go to its verdict in a real browser."""

from __future__ import annotations

import argparse
import os
import shutil
import tempfile
import time
from collections.abc import Iterator
from itertools import islice, pairwise
from statistics import median

from playwright.sync_api import Page, expect, sync_playwright

import store
from benchmarks.first_roster import PATIENCE_SECONDS, dashboard, stored_plan
from solver import InputError, Problem, Roster
from solver.editing import MoveHandover, apply_edit
from solver.roster import positions

PAUSE_SECONDS = 1  # between drags, as a planner reads the verdict
# Timed in the page, to the frame after the new verdict and the new timeline are both there.
STOPWATCH = """
(timeline) => {
  window.waited = 0;
  addEventListener("pointerup", (release) => {
    const look = () => {
      const verdict = document.querySelector(".st-key-standing").textContent;
      if (verdict.includes("not saved") && !timeline.isConnected) {
        requestAnimationFrame(() => { window.waited = performance.now() - release.timeStamp; });
      } else {
        requestAnimationFrame(look);
      }
    };
    look();
  }, { capture: true, once: true });
}
"""
Place = tuple[str, float]  # a person's lane, and a slot


def handovers(problem: Problem, roster: Roster) -> Iterator[tuple[Place, Place]]:
    """Each person's first handover that can come five minutes sooner."""
    for name, row in roster.rows.items():
        at = positions(row)[0][2]
        try:
            apply_edit(problem, roster, MoveHandover(name, at, at - 1), within_hours=True)
        except InputError:
            continue
        yield (name, at), (name, at - 1)


def blocks(problem: Problem, roster: Roster) -> Iterator[tuple[Place, Place]]:
    """Each person's first block, to the next person who is on duty for it."""
    people, names = {person.name: person for person in problem.controllers}, list(roster.rows)
    for name, taker in pairwise(names):
        _, start, end = positions(roster.rows[name])[0]
        if people[taker].kind == people[name].kind:
            yield (name, (start + end) / 2), (taker, (start + end) / 2)


def seconds_for(page: Page, run: store.Run, source: Place, target: Place) -> float:
    """Drag, take the time, and undo it."""

    def move_to(name: str, slot: float) -> None:
        track = page.locator(f'.lane[data-person="{name}"] .track')
        track.scroll_into_view_if_needed()
        box = track.bounding_box()
        assert box
        x = box["x"] + box["width"] * slot / run.problem.slots
        page.mouse.move(x, box["y"] + box["height"] / 2, steps=3)

    move_to(*source)
    page.mouse.down()
    move_to(*target)
    page.locator(".est-timeline").evaluate(STOPWATCH)
    time.sleep(PAUSE_SECONDS)
    page.mouse.up()
    waited: float = page.wait_for_function("window.waited", polling=250).json_value()
    page.get_by_role("button", name="Undo").click()
    expect(page.locator(".st-key-standing")).not_to_contain_text("not saved")
    time.sleep(PAUSE_SECONDS)
    return waited / 1000


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--drags", type=int, default=10, help="of each kind")
    count = parser.parse_args().drags
    chromium = shutil.which(os.environ.get("ESTADILLO_CHROMIUM", "chromium"))
    expect.set_options(timeout=PATIENCE_SECONDS * 1000)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        os.environ["ESTADILLO_HOME"] = home
        run = stored_plan(seed=1)
        assert run.result
        assert run.result.roster
        with dashboard() as url, sync_playwright() as playwright:
            browser = playwright.chromium.launch(executable_path=chromium, args=["--disable-gpu"])
            page = browser.new_page(
                base_url=url, locale="en-GB", viewport={"width": 1366, "height": 768}
            )
            page.set_default_timeout(PATIENCE_SECONDS * 1000)
            page.goto(f"/edit?id={run.id}")
            print(f"{run.title}: {run.controllers} people, {run.problem.slots} slots")
            for title, drags in (("A handover", handovers), ("A block", blocks)):
                chosen = islice(drags(run.problem, run.result.roster), count)
                waits = [seconds_for(page, run, *drag) for drag in chosen]
                figures = f"median {median(waits):.2f} s | slowest {max(waits):.2f} s"
                print(f"{title} | {figures} | {len(waits)} drags", flush=True)


if __name__ == "__main__":
    main()
