"""What the wall and a phone say at a given time, without a browser."""

import datetime
from dataclasses import replace

import pytest

import store
from pages.components.control_room.clock import centre_now, day_of, nearest
from pages.components.control_room.screens import Screen
from pages.components.control_room.shift import Shift, not_over, on_screen, shift_of
from solver import Roster
from tests.support.demo_runs import saved_run
from tests.support.in_force import bundle_at, moved, put, run_at, version_of
from tests.support.markup import Document

pytestmark = pytest.mark.usefixtures("home")
CENTRE = "Testa"


def at(day, time, language="en"):
    moment = datetime.datetime.fromisoformat(f"2030-03-{day} {time}")
    return Screen(CENTRE, moment, False, language, store.centre_zone(CENTRE))


def wall(screen):
    return " ".join(Document(screen.wall(*on_screen(CENTRE, screen.moment))).text.split())


def phone(screen, name, within=None):
    shift = shift_of(CENTRE, screen.moment, name, within)
    return " ".join(Document(screen.phone(shift, name)).text.split())


def test_a_night_shift_is_followed_past_midnight_to_its_end():
    run = run_at(CENTRE, "night")  # from 22:15 on the 7th to 07:45
    shift = Shift.of(put(run))
    assert shift.slot_at(at("08", "01:04").moment) == 33
    name, row = next((n, row) for n, row in run.result.roster.rows.items() if row[33])
    until = run.problem.clock(next(t for t in range(33, len(row)) if row[t] != row[33]))
    assert f"{name} {until}" in wall(at("08", "01:04"))
    assert f"Now {row[33].sector}" in phone(at("08", "01:04"), name)
    assert f"until {until}" in phone(at("08", "01:04"), name)
    for early in (at("07", "01:04"), at("07", "22:14")):
        assert "No roster is in force for this time. The next shift is 07/03/2030" in wall(early)
        assert "The shift has not begun" in phone(early, name)
    assert "No roster is in force" not in wall(at("08", "07:44"))
    assert not_over(CENTRE, at("08", "07:45").moment) == []
    one = nearest(datetime.time(1), at("07", "22:15").moment, [shift.entry])
    assert one == at("08", "01:00").moment


def test_the_time_is_the_centres_and_is_never_guessed():
    assert centre_now(CENTRE) is None
    assert "time is not known" in Screen(CENTRE, None, False, "en").wall([], None)
    store.set_centre_zone(CENTRE, "Asia/Tokyo")
    ahead = centre_now(CENTRE) - datetime.datetime.now(datetime.UTC).replace(tzinfo=None)
    assert round(ahead.total_seconds() / 3600) == 9


@pytest.mark.parametrize(("zone", "warned"), [("Europe/Madrid", True), ("UTC", False)])
def test_a_clock_change_on_the_day_that_was_said_is_a_caution(zone, warned):
    store.set_centre_zone(CENTRE, zone)
    put(run_at(CENTRE, "night"), day=datetime.date(2030, 3, 30))
    assert ("The clocks go forward" in wall(at("30", "23:00"))) is warned


def test_a_roster_that_is_not_legal_is_marked_with_its_reason_and_its_gaps():
    plan = run_at(CENTRE)
    name = next(name for name, row in plan.result.roster.rows.items() if row[0])
    put(plan)
    assert "NOT LEGAL" not in wall(at("04", "05:30"))
    put(version_of(plan, {name: (None,) * plan.problem.slots}), "Nobody <b>else</b>")
    for text in (wall(at("04", "05:30")), phone(at("04", "05:30"), name)):
        assert "NOT LEGAL" in text and "Nobody <b>else</b>" in text
    assert "UNCOVERED" in wall(at("04", "05:30"))
    assert "NO ES LEGAL" in wall(at("04", "05:30", "es"))


def test_a_phone_warns_whoever_would_leave_an_open_position_to_nobody():
    plan = run_at(CENTRE)
    name, row = next((name, row) for name, row in plan.result.roster.rows.items() if row[0])
    put(plan)
    assert "Nobody relieves you" not in phone(at("04", "05:30"), name)
    put(version_of(plan, {name: (row[0], *(None,) * (len(row) - 1))}), "Called away")
    assert "Nobody relieves you" in phone(at("04", "05:30"), name)


def test_a_phone_tells_only_its_owners_changes_from_the_version_before():
    plan = run_at(CENTRE)
    rows = plan.result.roster.rows
    one, other, third, *_ = rows
    assert Shift.of(put(plan)).changes(one) is None
    shift = Shift.of(put(version_of(plan, {one: rows[other], other: rows[one]})))
    told = {t: (new, old) for start, end, new, old in shift.changes(one) for t in range(start, end)}
    pairs = enumerate(zip(rows[other], rows[one], strict=True))
    assert told == {t: cells for t, cells in pairs if cells[0] != cells[1]} != {}
    assert "None of your positions" in phone(at("04", "06:00"), third)
    assert "No roster in force lists this name" in phone(at("04", "06:00"), "Nobody")


def test_both_shifts_of_a_handover_are_shown_and_a_link_keeps_to_its_own():
    morning = run_at(CENTRE)  # 05:30 to 13:15
    first, second = put(morning), put(moved(morning, start_minute=13 * 60))
    assert {"05:30–13:15", "13:00–20:45"} <= set(wall(at("04", "13:05")).split())
    later = at("04", "14:00")
    assert shift_of(CENTRE, later.moment, "C1", None).entry == second
    assert "This shift has ended" in phone(later, "C1", first.begins)


def test_a_version_without_a_date_takes_the_day_said_for_its_plan():
    plan, day = moved(run_at(CENTRE), date=None), datetime.date(2031, 1, 2)
    version = version_of(plan, {})
    assert day_of(version) is None
    put(plan, day=day)
    assert day_of(version) == day


def test_a_name_is_never_markup():
    bundle, hostile = bundle_at(CENTRE), "<img src=x onerror=alert(1)>"
    first, *rest = bundle.problem.controllers
    rows = run_at(CENTRE).result.roster.rows
    problem = replace(bundle.problem, controllers=(replace(first, name=hostile), *rest))
    roster = Roster({hostile if name == first.name else name: row for name, row in rows.items()})
    shift = Shift.of(put(saved_run(replace(bundle, problem=problem), roster=roster)))
    for html in (at("04", "06:00").wall([shift], None), at("04", "06:00").phone(shift, hostile)):
        assert hostile in Document(html).text and "<img" not in html
