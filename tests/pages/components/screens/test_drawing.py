"""What the wall and a phone say at a given time, without a browser."""

import datetime
from dataclasses import replace

import pytest

import store
from pages.components.control_room.clock import day_of, instant_at, nearest
from pages.components.control_room.room import Room
from pages.components.control_room.shift import Shift, room_query
from pages.components.screens.drawing import Screen, draw
from pages.components.screens.view import ScreenView
from solver import Roster, formats
from solver.errors import Note
from solver.people import OtherPerson
from solver.reserve import on_call
from solver.text import Text
from tests.support.demo_runs import saved_run
from tests.support.in_force import bundle_at, moved, put, run_at, version_of
from tests.support.markup import Document

pytestmark = pytest.mark.usefixtures("home")
CENTRE = "Testa"


def at(day, time, language="en"):
    room = Room.read(CENTRE)
    instant = instant_at(datetime.datetime.fromisoformat(f"2030-03-{day} {time}"), room.zone)
    return Screen(ScreenView(CENTRE, language=language), room, instant)


def words(html, region=None):
    """The text of some HTML, or of its sections with that label."""
    whole = Document(html)
    parts = [e for e in whole.elements if e.attributes.get("aria-label") == region]
    return " ".join((" ".join(part.text for part in parts) if region else whole.text).split())


def wall(screen, region=None):
    return words(screen.wall(), region)


def phone(screen, name, within="", region=None):
    return words(replace(screen, view=replace(screen.view, shift=within)).phone(name), region)


def with_person(run, name, **fields):
    """A copy of a run in which one person has other fields, such as `away`."""
    people = (replace(p, **fields) if p.name == name else p for p in run.problem.controllers)
    return moved(run, controllers=tuple(people))


def test_a_night_shift_is_followed_past_midnight_to_its_end():
    run = run_at(CENTRE, "night")  # from 22:15 on the 7th to 07:30
    shift = Shift.of(put(run))
    assert shift.slot_at(at("08", "01:04").instant) == 33
    name, row = next((n, row) for n, row in run.result.roster.rows.items() if row[33])
    until = run.problem.clock(next(t for t in range(33, len(row)) if row[t] != row[33]))
    assert f"{name} {until}" in wall(at("08", "01:04"))
    assert f"Now {row[33].sector}" in phone(at("08", "01:04"), name)
    assert f"until {until}" in phone(at("08", "01:04"), name)
    for early in (at("07", "01:04"), at("07", "22:14")):
        assert "No roster is in force for this time. The next shift is 07/03/2030" in wall(early)
        assert "The shift has not begun" in phone(early, name)
    assert "No roster is in force" not in wall(at("08", "07:29"))
    assert wall(at("08", "07:30")).endswith("No roster is in force for this time.")
    one = nearest(datetime.time(1), shift.entry.begins, [shift.entry])
    assert one == datetime.datetime(2030, 3, 8, 1)


def test_the_time_is_the_centres_and_is_never_guessed():
    assert store.centre_now(CENTRE) is None
    assert "time is not known" in Screen(ScreenView(CENTRE), Room.read(CENTRE), None).wall()
    store.set_centre_zone(CENTRE, "Asia/Tokyo")
    ahead = store.centre_now(CENTRE) - datetime.datetime.now(datetime.UTC).replace(tzinfo=None)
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
    assert next(later.room.shifts_of("C1", later.instant)).entry == second
    assert "This shift has ended" in phone(later, "C1", f"{first.begins:%Y-%m-%dT%H:%M}")


def test_the_wall_and_a_phone_carry_on_into_the_next_shift():
    morning = run_at(CENTRE)  # 05:30 to 13:15
    put(morning)
    assert wall(at("04", "12:30"), "Next shift") == ""
    put(moved(morning, start_minute=13 * 60 + 15))
    rows = morning.result.roster.rows
    at_end = {row[-1] for row in rows.values()} - {None}
    taker, post = next((name, row[0]) for name, row in rows.items() if row[0] in at_end)
    giver = next(name for name, row in rows.items() if row[-1] == post)
    first_relief = min(t for row in rows.values() for t in range(1, 20) if row[t] != row[0])
    assert wall(at("04", "12:00"), "Next shift") == ""
    following = wall(at("04", "12:30"), "Next shift")
    assert f"{taker} relieves {giver}" in following
    assert formats.clock(13 * 60 + 15 + 5 * first_relief) in following
    assert f"until 13:15 · relieved by {taker}" in phone(at("04", "13:14"), giver)
    assert f"you relieve {giver}" in phone(at("04", "13:14"), taker, region="Your following shift")
    assert "Your following shift" not in phone(at("04", "13:14"), taker, "2030-03-04T09:00")


def test_each_shifts_link_opens_that_shift():
    morning = run_at(CENTRE)
    entries = put(morning), put(moved(morning, start_minute=13 * 60))
    for entry, other in (entries, entries[::-1]):
        view = ScreenView.of("room", room_query(entry), "en", planner=False)
        shown = draw(view, Room.read(CENTRE), datetime.datetime.now(datetime.UTC)).content
        assert entry.run.hours in words(shown) and other.run.hours not in words(shown)
        assert words(shown, "On position")


def test_whoever_is_away_is_not_listed_as_resting():
    plan = run_at(CENTRE)
    name = next(name for name, row in plan.result.roster.rows.items() if not any(row[:3]))
    put(plan)
    assert name in wall(at("04", "05:35"), "Resting").split()
    put(with_person(plan, name, away=((0, 3),)), "Late")
    assert name not in wall(at("04", "05:35"), "Resting").split()
    assert f"{name} Absent" in wall(at("04", "05:35"), "Not available")


def test_the_screens_show_cautions_but_not_what_the_search_proved():
    plan = run_at(CENTRE)
    proof = Text("It is proven that fewer will not do.", "Está demostrado.")
    run = moved(plan, warnings=(Note(Text("Mind the radar.", "Ojo al radar.")),))
    run = replace(run, id=store.new_id()).ended(replace(run.result, remarks=(proof,)))
    store.save_runs([run])
    assert proof.en in Shift.of(put(run)).cautions("en")
    for text in (wall(at("04", "06:00")), phone(at("04", "06:00"), "C1")):
        assert "Mind the radar" in text and "proven" not in text


@pytest.mark.parametrize("leaves_one", [True, False])
def test_a_restore_is_told_until_its_shift_ends(leaves_one, tmp_path):
    plan = run_at(CENTRE)
    if leaves_one:
        put(plan)
    store.back_up(tmp_path / "copy.duckdb")
    version = put(version_of(plan, {})).version
    store.restore_backup(tmp_path / "copy.duckdb")
    for text in (wall(at("04", "06:00")), phone(at("04", "06:00"), "C1")):
        assert f"Version {version} left force" in text
    assert "left force" not in wall(at("04", "13:15"))


def test_only_a_planner_is_offered_changes_and_never_on_the_wall_itself():
    put(run_at(CENTRE))
    for planner in (True, False):
        view = ScreenView(CENTRE, at="09:00", planner=planner)
        picture = draw(view, Room.read(CENTRE), datetime.datetime.now(datetime.UTC))
        assert ("Replan" in picture.controls) is ("Time zone" in picture.controls) is planner
        assert "Phones" in picture.controls
        assert not {e.tag for e in Document(picture.content).elements} & {"a", "button", "input"}


def test_a_finer_step_is_followed_to_the_second_and_shown_cut_to_the_minute():
    plan = run_at(CENTRE)
    put(plan)
    rows = plan.result.roster.refined(4).rows
    later = Roster({name: (row[0], *row[:-1]) for name, row in rows.items()})  # by 1.25 min
    fine = replace(plan.bundle, problem=plan.problem.refined(1.25))
    shift = Shift.of(put(saved_run(fine, roster=later), "Finer"))
    name, row = next((name, row) for name, row in later.rows.items() if row[0])
    end = next(slot for slot, cell in enumerate(row) if cell != row[0])
    due = shift.instant_of(end)
    assert due.second == 15
    assert f"until {due:%H:%M}" in phone(at("04", f"{due:%H:%M}:14"), name, region="Now")
    assert f"until {due:%H:%M}" not in phone(at("04", f"{due:%H:%M}:15"), name, region="Now")
    assert {end - start for start, end, *_ in shift.changes(name)} == {1}


def test_a_shift_goes_on_by_real_time_when_the_clocks_go_back():
    entry = put(run_at(CENTRE, "night"), day=datetime.date(2030, 10, 26))  # from 22:15
    shift = Shift.of(entry, "Europe/Madrid")
    change = datetime.datetime(2030, 10, 27, 1, tzinfo=datetime.UTC)
    slot = shift.slot_at(change)
    assert shift.slot_at(change - datetime.timedelta(seconds=1)) == slot - 1
    assert shift.hours(slot - 1, slot) == "02:55A–02:00B"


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
    put(saved_run(replace(bundle, problem=problem), roster=roster))
    for html in (at("04", "06:00").wall(), at("04", "06:00").phone(hostile)):
        assert hostile in Document(html).text and "<img" not in html


def test_the_wall_marks_who_is_on_call_now():
    run = run_at(CENTRE, "night")
    put(run)
    found = on_call(run.problem, run.result.roster, run.settings.rules)
    for people in (max(found[24:], key=len), min(found[24:], key=len)):  # after midnight
        shown = wall(at("08", run.problem.clock(found.index(people, 24))), "Resting")
        marked = {name for name in run.result.roster.rows if f" {name} on call" in shown}
        assert marked == {person.name for person in people}
        assert ("Nobody on call" in shown) == (not people)
    assert any(found[24:])


def test_the_wall_names_the_others_and_a_trainees_phone_follows_each_version():
    first = run_at(CENTRE)
    own, other = list(first.result.roster.rows)[:2]
    others = (OtherPerson("Eva", "Supervisor"), OtherPerson("Luis", "Trainee", own))
    first = moved(first, others=others)
    rows = first.result.roster.rows
    seen = []
    for run in (first, version_of(first, {own: rows[other], other: rows[own]})):
        put(run, reason="Agreed")
        screen = at("04", "07:00")
        assert f"Supervisor: Eva · Trainee: Luis (with {own})" in wall(screen)
        assert phone(screen, "Luis") == phone(screen, own).replace(own, f"Luis (with {own})", 1)
        seen.append(phone(screen, "Luis", region="The rest of the shift"))
    assert seen[0] != seen[1]
