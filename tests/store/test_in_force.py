import datetime
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

import store
from solver import InputError, Roster, assess
from solver.bundle import Bundle
from store.db import read_cache
from store.db.connection import Connection
from tests.support.runs import QUICK, broken_roster, bundle, finished_run, legal_result

pytestmark = pytest.mark.usefixtures("home")
DAY = datetime.date(2030, 3, 4)


def saved(roster=None, **changes):
    """A stored run of the demo shift, with any of its problem's fields changed."""
    problem = replace(bundle().problem, **changes)
    run = store.new_run(Bundle(problem, bundle().files), QUICK)
    run = run.ended(assess(problem, roster or legal_result().roster))
    store.save_runs([run])
    return run


def in_force():
    return [entry.run.id for entry in store.list_in_force()]


def test_a_later_roster_replaces_it_and_the_record_says_what_changed():
    (a, first), (b, second), *rest = legal_result().roster.rows.items()
    old, new = saved(), saved(Roster({a: second, b: first, **dict(rest)}))
    store.put_in_force(old.id, "ana", replaces=None)
    assert store.in_force_for(new).run.id == old.id
    entry = store.put_in_force(new.id, "luis", replaces=old.id, reason=" A swap ")

    assert store.list_in_force(new.centre, DAY, DAY) == (entry,)
    assert (entry.version, entry.replaces, entry.reason) == (2, old.id, "A swap")
    assert entry.people == (a, b)
    assert entry.changes[0].en.startswith(f"{new.problem.clock(0)} ")
    assert f"{entry.begins:%H:%M}–{entry.ends:%H:%M}" == new.hours
    latest, earlier = store.force_record(new.centre, DAY)
    assert (latest, earlier.author, earlier.ended) == (entry, "ana", entry.since)
    assert not store.list_in_force("elsewhere")
    assert not store.list_in_force(since=DAY + datetime.timedelta(1))


def test_of_people_acting_at_once_only_one_succeeds():
    def attempt(run):
        try:
            return store.put_in_force(run.id, "", replaces=None).run.id
        except store.Overtaken:
            return None

    with ThreadPoolExecutor(3) as pool:
        winners = list(filter(None, pool.map(attempt, [saved() for _ in range(3)])))
    assert len(winners) == 1
    assert in_force() == winners


def test_other_hours_are_the_same_shift_unless_they_only_meet_at_a_handover():
    morning = saved()
    later = saved(start_minute=morning.start_minute + 30)
    afternoon = saved(start_minute=morning.start_minute + morning.minutes)
    store.put_in_force(morning.id, "", replaces=None)
    store.put_in_force(afternoon.id, "", replaces=None)
    entry = store.put_in_force(later.id, "", replaces=morning.id)
    assert in_force() == [later.id, afternoon.id]
    assert later.hours in entry.changes[0].en


def test_what_needs_a_reason_a_day_a_centre_or_a_roster():
    illegal, undated, empty = saved(broken_roster()), saved(date=None), finished_run(result=None)
    store.save_runs([empty])
    for run, why in [
        (illegal, "state the reason"),
        (undated, "which day"),
        (saved(centre=""), "names no centre"),
        (empty, "no finished roster"),
    ]:
        with pytest.raises(InputError, match=why):
            store.put_in_force(run.id, "", replaces=None, reason=" ")
    store.put_in_force(illegal.id, "", replaces=None, reason="Nobody to call")
    store.put_in_force(undated.id, "", replaces=None, day=DAY + datetime.timedelta(1))
    assert in_force() == [illegal.id, undated.id]


def test_a_run_that_has_been_in_force_can_be_archived_but_not_deleted():
    run = finished_run(study="season")
    store.save_study(store.Study("season", "Season", {}))
    store.save_runs([run])
    entry = store.put_in_force(run.id, "ana", replaces=None)
    store.withdraw(entry.number, "luis")
    with pytest.raises(store.Overtaken):
        store.withdraw(entry.number, "eva")
    assert (in_force(), store.force_record(run_id=run.id)[0].withdrawn_by) == ([], "luis")
    for delete in (lambda: store.delete_runs([run.id]), lambda: store.delete_study("season")):
        with pytest.raises(InputError, match="has been in force"):
            delete()
    store.set_archived([run.id], True)
    assert store.load_run(run.id).archived
    assert store.load_study("season")


def test_polling_opens_the_database_only_after_a_change(monkeypatch):
    first, second = saved(), saved()
    store.put_in_force(first.id, "", replaces=None)
    monkeypatch.setattr(read_cache, "SETTLED_SECONDS", 0)
    answer = in_force(), store.load_run(first.id), store.centre_zone(first.centre)
    with monkeypatch.context() as patch:
        patch.delattr(Connection, "run")
        assert (in_force(), store.load_run(first.id), store.centre_zone(first.centre)) == answer
    store.put_in_force(second.id, "", replaces=first.id)
    assert in_force() == [second.id]
