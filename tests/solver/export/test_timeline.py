from dataclasses import replace

import pytest

from solver import Limit, Roster, assess
from solver.export import opening_html, timeline_html
from solver.present.palette import COLOURS, initials, prefix_length
from solver.present.timeline_layout import controller_lanes, sector_lanes
from solver.rules import Violation, find_violations
from solver.settings import RuleSettings
from solver.text import Text
from tests.support import tiny
from tests.support.markup import Document
from tests.support.replans import RELIEVED, relieved_problem

PROBLEM = tiny.problem([("A", 9)], 3)
LEGAL = tiny.roster("AAAaaa...", "...AAAaaa", "aaa...AAA")


def broken(problem, roster):
    return find_violations(problem, roster, RuleSettings())


def shapes(lane):
    return [(block.kind, block.start, block.end, block.label) for block in lane.blocks]


def test_a_persons_lane_tells_roles_rest_and_off_duty_apart():
    problem = tiny.problem([("A", 12)], tiny.people(1, 12, start=3))
    assert shapes(controller_lanes(problem, tiny.roster("......AAAaaa"), "en")[0]) == [
        ("off", 0, 3, ""),
        ("rest", 3, 6, ""),
        ("executive", 6, 9, "A"),
        ("planner", 9, 12, "a"),
    ]


def test_a_sectors_lane_shows_doubled_uncovered_and_closed_periods():
    problem = tiny.problem([("A", 9), ("", 3)], 2)
    executive, _ = sector_lanes(problem, tiny.roster("AAAAAA......", "...AAA......"), "es")
    assert shapes(executive) == [
        ("executive", 0, 3, "C1"),
        ("executive", 3, 6, "C1 + C2"),
        ("uncovered", 6, 9, "Sin cubrir"),
        ("off", 9, 12, ""),
    ]


def test_uncovered_positions_get_as_few_lanes_as_will_hold_them():
    lanes = controller_lanes(PROBLEM, tiny.roster("AAA...aaa"), "en")
    assert [shapes(lane) for lane in lanes[1:]] == [
        [("uncovered", 0, 6, "a")],
        [("uncovered", 3, 9, "A")],
    ]
    assert len(controller_lanes(PROBLEM, LEGAL, "en")) == 3


def test_a_violation_is_marked_where_it_happens_with_its_message():
    roster = tiny.roster("AAaaaa...", "...AAAaaa", "aaA...AAA")
    violations = [v for v in broken(PROBLEM, roster) if v.controller == "C1"]
    page = Document(timeline_html(PROBLEM, roster, "en", violations=violations))
    _, mark = page.with_class("broken")  # the first is the key
    assert mark.attributes["style"] == "--a:0;--n:2"
    assert f"Shortest position (LC11) · {violations[0].message.en}" in [
        e.attributes.get("title") for e in page.elements
    ]
    assert [lane.text.split()[0] for lane in page.with_class("lane", "alert")] == ["C1"]


def test_by_sector_a_violation_is_marked_on_the_positions_that_the_person_holds():
    roster = tiny.roster("AAA.aaa..", "...AAAAAA", "aaaa...aa")
    short_rest = [v for v in broken(PROBLEM, roster) if (v.rule, v.start) == ("LC10", 3)]
    lanes = sector_lanes(PROBLEM, roster, "en", short_rest)
    assert [[(v.start, v.end) for v in lane.violations] for lane in lanes] == [[(2, 3)], [(4, 5)]]


def test_a_violation_of_no_one_person_has_a_lane_of_its_own():
    problem = tiny.problem([("A", 9)], 3, sectors=[tiny.sector("A", night_group="1")], night=True)
    team = controller_lanes(problem, LEGAL, "en", broken(problem, LEGAL))[-1]
    assert (team.name, [v.rule for v in team.violations]) == ("Whole team", ["LC4"])


def test_changed_cells_are_marked_in_both_views():
    after = tiny.roster("aaaaaa...", "...AAAaaa", "AAA...AAA")
    changed = after.changes_from(LEGAL)
    marks = [lane.changed for lane in controller_lanes(PROBLEM, after, "en", (), changed)]
    assert marks == [[(0, 3)], [], [(0, 3)]]
    page = Document(timeline_html(PROBLEM, after, "en", by="sector", changed=changed))
    assert [e.attributes["style"] for e in page.with_class("changed")[1:]] == ["--a:0;--n:3"] * 2


def test_the_axis_crosses_midnight():
    problem = replace(tiny.problem([("A", 42)], 1), start_minute=22 * 60 + 30)
    page = Document(timeline_html(problem, Roster({"C1": tiny.row("A" * 42)}), "en"))
    assert page.with_class("hours")[0].text.strip() == "22:3023:0000:0001:0002:00"
    assert "22:30–02:00 (3 h 30 min)" in page.with_class("block")[0].attributes["title"]


def test_an_hour_too_close_to_the_start_of_the_shift_has_no_label():
    problem = replace(tiny.problem([("A", 90)], 1), start_minute=7 * 60 + 30)
    hours = Document(opening_html(problem, "en")).with_class("hours")[0]
    assert hours.text.strip().startswith("07:3009:00")


def test_the_opening_shows_each_sectors_hours_and_how_many_are_open():
    page = Document(opening_html(tiny.problem([("A", 6), ("BC", 6), ("A", 12)], 1), "en"))
    assert [block.text for block in page.with_class("block")] == [
        *("07:00–07:30", "08:00–09:00", "07:30–08:00", "07:30–08:00"),
        *("1", "2", "1"),
    ]


@pytest.mark.parametrize(
    ("names", "length"),
    [
        ("ZZZZNOR ZZZZSUR", 4),
        ("ZZZZLVA ZZZZLVB", 4),
        ("ZZYYNOR ZZYYSUR ZZXXAPN ZZXXAPS", 4),
        ("ZZYYNOR ZZYYSUR ZZXXNOR ZZXXSUR", 2),
        ("LEVANTE PONIENTE", 0),
        ("A B", 0),
        ("", 0),
    ],
)
def test_short_blocks_drop_only_a_prefix_that_tells_nothing(names, length):
    assert prefix_length(names.split()) == length


@pytest.mark.parametrize("colour", COLOURS)
def test_white_names_can_be_read_on_every_colour(colour):
    light = [((part / 255 + 0.055) / 1.055) ** 2.4 for part in bytes.fromhex(colour[1:])]
    luminance = 0.2126 * light[0] + 0.7152 * light[1] + 0.0722 * light[2]
    assert 1.05 / (luminance + 0.05) >= 4.5


def test_personal_limits_are_drawn_from_the_problem():
    first, second, third = tiny.people(3, 9)
    limits = (Limit("executive", 0, 3, "A"), Limit("other_duty", 6, 9, note="medical"))
    people = [replace(first, limits=limits), replace(second, away=((0, 3),))]
    problem = tiny.problem([("A", 9)], [*people, replace(third, barred=frozenset("A"))])
    lanes = controller_lanes(problem, LEGAL, "en")
    assert shapes(lanes[0])[-1] == ("other_duty", 6, 9, "medical")
    assert shapes(lanes[1])[0] == ("away", 0, 3, "Absent")
    pin = (0, 3, "Pinned · C1 · A, executive · 07:00–07:15")
    assert [lane.pins for lane in lanes] == [[pin], [], []]
    assert [lane.pins for lane in sector_lanes(problem, LEGAL, "en")] == [[pin], []]
    assert Document(timeline_html(problem, LEGAL, "en")).with_class("barred")[-1].text == "A"


@pytest.mark.parametrize("by", ["controller", "sector"])
def test_the_past_is_veiled_and_what_it_broke_raises_no_alarm(by):
    problem = relieved_problem()
    past = [
        *assess(problem, RELIEVED).past_violations,
        Violation("LC11", "C3", 6, 11, Text("", "")),
    ]
    page = Document(timeline_html(problem, RELIEVED, "en", by=by, past_violations=past))
    assert page.with_class("now")[0].text == "Now 08:00"
    assert {e.attributes["style"] for e in page.with_class("past")[1:]} == {"--a:0;--n:12"}
    assert (len(page.with_class("lapsed")), len(page.with_class("broke"))) == (1, 2)  # and the key
    assert not [name for name in ("alert", "broken", "uncovered") if page.with_class(name)]


@pytest.mark.parametrize("by", ["controller", "sector"])
def test_blocks_tell_browser_code_what_they_are_and_paper_when_they_begin(by):
    block = Document(timeline_html(PROBLEM, LEGAL, "en", by=by, times=True)).with_class("block")[0]
    data = {name[5:]: value for name, value in block.attributes.items() if name[:5] == "data-"}
    whose = {"person": "C1", "sector": "A", "role": "executive"}
    assert data == {"kind": "executive", "start": "0", "end": "3", **whose}
    assert block.text.startswith("07:00")


def test_initials_stand_for_one_person_each():
    names = ["Ana Ruiz", "Alba Rey", "AR", "María de la Paz Gil", "Etxeberria", "C16", "- - -"]
    short = initials(names)
    assert [short[name] for name in names] == ["AR2", "AR3", "AR", "MPG", "Etx", "C16", "- -"]
