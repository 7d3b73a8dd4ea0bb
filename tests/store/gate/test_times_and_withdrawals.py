"""The gate before and after a shift, with versions made ahead of time, and after a withdrawal."""

import datetime
from dataclasses import replace

import pytest

import store
from solver import Roster, assess
from solver.bundle import Bundle
from solver.bundle.rewrite.events import Leaves, OtherDuty, Worked
from store import centres
from store.gate import decision
from tests.support.mornings import at, kept, on_position, plan_in_force, put, slot
from tests.support.runs import QUICK, bundle, legal_result

pytestmark = pytest.mark.usefixtures("home")


def told(run, time, *events):
    return kept(store.judged_replan(run, slot(time), events))


def with_rows_traded(plan):
    (one, *_), (other, *_) = on_position(plan, "07:00")
    rows = {**plan.roster.rows, one: plan.roster.rows[other], other: plan.roster.rows[one]}
    edit = store.new_run(plan.bundle, QUICK, origin="edited")
    return kept(edit.ended(assess(plan.problem, Roster(rows))))


@pytest.mark.parametrize(("time", "minutes"), [("21:00", 0), ("00:10", 130), ("06:30", 465)])
def test_a_time_just_after_a_night_is_not_taken_for_its_eve(time, minutes):
    night = replace(bundle().problem, start_minute=22 * 60)
    run = store.new_run(Bundle(night, bundle().files), QUICK).ended(legal_result())
    assert store.review_for_force(run, at=at(time)).takes_effect == minutes


@pytest.mark.parametrize(("decided", "worked"), [(4, True), (14, False)])
def test_a_shift_that_is_over_keeps_its_past_if_it_was_worked(monkeypatch, decided, worked):
    def utc(hour):
        return datetime.datetime(2030, 3, 4, hour, tzinfo=datetime.UTC)

    monkeypatch.setattr(decision, "now", lambda: utc(decided))
    plan = plan_in_force()
    store.set_centre_zone(plan.centre, "UTC")
    monkeypatch.setattr(centres, "now", lambda: utc(15))
    assert bool(store.review_for_force(with_rows_traded(plan)).rewritten) == worked


def test_what_a_withdrawn_version_knew_is_a_caution():
    plan = plan_in_force()
    store.withdraw(put(told(plan, "09:00", Leaves("C3", slot("09:00"))), "09:00").number, "ana")
    (caution,) = put(plan, "09:30").cautions
    assert caution.en.endswith("withdrawn version did: C3 leaves at 09:00.")


def test_a_version_made_ahead_of_time_is_redone_from_the_real_now():
    plan = plan_in_force()
    put(told(plan, "13:05", Leaves("C9", slot("13:05"))), "08:00")
    sick = told(plan, "09:00", Leaves("C3", slot("09:00")))
    again = store.redone(sick, store.review_for_force(sick, at=at("09:00")))
    assert (again.now, again.story.gaps) == ("09:00", ())
    assert {person.name for person in again.problem.controllers if person.leaves} == {"C3", "C9"}


def test_a_breach_before_a_replans_own_now_is_a_caution_until_it_is_past():
    plan = plan_in_force()
    (gone, *_), _ = on_position(plan, "09:00")
    ahead = told(plan, "12:00", Leaves(gone, slot("09:00")))
    assert "holds only from 12:00" in store.review_for_force(ahead, at=at("09:00")).cautions[0].en
    assert not store.review_for_force(ahead, at=at("12:00")).cautions


def test_an_earlier_time_does_not_undo_a_correction():
    plan = plan_in_force()
    (who, *_), _ = on_position(plan, "09:00")
    put(told(plan, "10:00", Worked(who, slot("09:00"), slot("09:05"), None)), "10:00")
    review = store.review_for_force(plan, at=at("08:00"))
    assert review.people == (who,)
    assert store.redone(plan, review).problem.planned(who)[slot("09:00")] is None


def test_other_duty_that_is_told_late_asks_who_covered():
    plan = plan_in_force()
    (who, *_), (cover, *_) = on_position(plan, "05:30")
    late = told(plan, "07:00", OtherDuty(who, 0, 3))
    put(late, "07:00")
    later = told(late, "07:30")
    (gap,) = later.story.open_gaps
    assert (gap.absent, gap.start, gap.end) == (who, 0, 3)
    assert not told(later, "07:30", Worked(cover, 0, 3, gap.position)).story.gaps
