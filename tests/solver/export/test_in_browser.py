"""What only a browser can tell: that names stay in sight, and what is left on paper."""

import re

import pytest
from playwright.sync_api import sync_playwright

from solver import Controller, Roster, Settings, assess
from solver.export import RunReport, printable_html, run_report_html, timeline_html
from tests.solver.export.test_paper import crowd
from tests.support import tiny
from tests.support.browser import CHROMIUM_FLAGS

NAMES = [f"María del Carmen Fernández {surname}" for surname in ("Ruiz", "Gil", "Soto", "Vega")]
PROBLEM = tiny.problem([("A", 114)], [Controller(name, "Core", "CON", 0, 114) for name in NAMES])
LINES = ("A", ".AAA", "....AAAAAAAAA", "." * 13 + "A" * 101)
ROSTER = Roster({n: tiny.row(line.ljust(114, ".")) for n, line in zip(NAMES, LINES, strict=True)})
OVERFLOWING = """boxes => boxes.filter(box =>
  box.scrollWidth > box.clientWidth || box.scrollHeight > box.clientHeight + 1)"""
FONT_SIZES = """labels => labels.map(label =>
  [null, "::after"].map(part => parseFloat(getComputedStyle(label, part).fontSize)))"""


@pytest.fixture(scope="module")
def phone(chromium):
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=CHROMIUM_FLAGS)
        yield browser.new_page(viewport={"width": 390, "height": 800})


def test_on_a_phone_the_names_stay_while_the_hours_scroll(phone):
    phone.set_content(timeline_html(PROBLEM, ROSTER, "en"))
    assert phone.eval_on_selector(
        ".est-timeline", "e => { e.scrollLeft = 300; return e.scrollLeft }"
    )
    name = phone.locator(".lane[data-person] .name").first.bounding_box()
    assert name["x"] >= 0
    assert 80 < name["width"] < 195


def test_every_block_shows_either_its_name_or_its_initials(phone):
    phone.set_content(timeline_html(PROBLEM, ROSTER, "en", by="sector"))
    sizes = phone.eval_on_selector_all(".block.executive span", FONT_SIZES)
    assert [(whole >= 7, brief >= 7) for whole, brief in sizes] == [(False, True)] * 3 + [
        (True, False)
    ]
    assert all(min(pair) == 0 for pair in sizes)


def test_the_printed_report_has_no_heading_with_nothing_under_it(phone):
    report = RunReport("Night", PROBLEM, Settings(), assess(PROBLEM, ROSTER))
    phone.set_content(run_report_html(report, "en"))
    assert "Settings" in phone.locator("summary:visible").all_inner_texts()
    phone.emulate_media(media="print")
    assert phone.locator("summary:visible").all_inner_texts() == ["Reliefs", "Slips"]
    assert phone.locator(".slip:visible").count() == 4
    phone.emulate_media(media="screen")


def test_the_sheet_for_the_wall_is_one_page_at_33_people_with_nothing_cut(phone):
    phone.set_content(printable_html(crowd(), "roster", "en"))
    assert len(re.findall(rb"/Type\s*/Page\b", phone.pdf(prefer_css_page_size=True))) == 1
    assert phone.eval_on_selector_all(".block, .name", OVERFLOWING) == []
    assert min(size for size, _ in phone.eval_on_selector_all(".executive", FONT_SIZES)) > 7
