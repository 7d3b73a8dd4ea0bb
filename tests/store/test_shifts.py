"""The history by shift, and the search for a person."""

import datetime
from dataclasses import replace

import pytest

import store
from tests.released.stored_day import write_day
from tests.support.demo_runs import demo_bundle, finished_run, saved_run
from tests.support.in_force import put, run_at, version_of

pytestmark = pytest.mark.usefixtures("home")


@pytest.mark.parametrize(
    ("start", "minutes", "name"),
    [
        ("05:30", 465, "Mañana"),
        ("12:20", 460, "Tarde"),
        ("19:30", 590, "Noche"),
        ("00:00", 420, "Noche"),
    ],
)
def test_a_shift_is_named_by_its_middle(start, minutes, name):
    time = datetime.time.fromisoformat(start)
    run = replace(finished_run(), start_minute=60 * time.hour + time.minute, minutes=minutes)
    assert store.shift_name(run).es == f"{name} del 04/03/2030 · Valdemora"
    assert (
        store.shift_name(replace(run, shift_date=None, shift="A")).es == f"{name} · A · Valdemora"
    )


def test_a_shift_holds_its_versions_and_tries_even_with_other_hours():
    plan, night = run_at("North"), run_at("North", "night")
    later, elsewhere = version_of(plan, {}), run_at("South")
    put(plan)
    put(later)
    longer = replace(plan, id="longer", minutes=plan.minutes + 30)
    morning, *others = store.by_shift([longer, night, later, elsewhere, plan])
    assert [(entry.version, entry.run.id) for entry in morning.versions] == [
        (1, plan.id),
        (2, later.id),
    ]
    assert (morning.leading.id, morning.tries) == (later.id, [longer])
    assert [(shift.runs, shift.versions) for shift in others] == [([night], []), ([elsewhere], [])]


def test_a_run_with_no_date_is_of_each_day_on_which_it_was_in_force():
    bundle = demo_bundle()
    plan = saved_run(replace(bundle, problem=replace(bundle.problem, date=None)))
    monday, tuesday = datetime.date(2030, 3, 4), datetime.date(2030, 3, 5)
    put(plan, day=monday)
    put(plan, day=tuesday)
    child = version_of(plan, {})
    days = {shift.day: shift.runs for shift in store.by_shift([child, plan])}
    assert days == {monday: [plan], tuesday: [child, plan]}


def test_search_finds_a_person_whatever_the_accents():
    bundle = demo_bundle()
    first, *rest = bundle.problem.controllers
    problem = replace(bundle.problem, controllers=(replace(first, name="Inés Muñoz"), *rest))
    hers, _ = saved_run(replace(bundle, problem=problem)), saved_run()
    assert [run.id for run in store.list_runs(search="ines MUNOZ")] == [hers.id]


def test_search_finds_a_person_in_the_runs_of_an_earlier_release():
    store.home().mkdir(parents=True, exist_ok=True)
    write_day(store.home())
    everyone = {run.id: store.load_run(run.id).problem.controllers for run in store.list_runs()}
    theirs = {id for id, people in everyone.items() if "EXTRA1" in {p.name for p in people}}
    assert set() < theirs < set(everyone)
    assert {run.id for run in store.list_runs(search="extra1")} == theirs
