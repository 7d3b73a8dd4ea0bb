"""The gate: what it refuses, what it says, and the ways on."""

import datetime
from dataclasses import replace

import pytest

import store
from solver import Controller, InputError, Roster, assess
from solver.bundle import Bundle, InputFile
from solver.bundle.rewrite.amend import with_people
from solver.bundle.rewrite.events import Arrives, Leaves, Swaps, Worked
from store.gate import decision
from tests.released.stored_day import CALL_IN, REDUCTION, write_day
from tests.support.mornings import (
    CORE,
    REPAIR,
    at,
    kept,
    on_position,
    plan_in_force,
    put,
    replanned,
    slot,
)
from tests.support.runs import QUICK, bundle, legal_result

pytestmark = pytest.mark.usefixtures("home")


def refusal(run, time=None, **answers):
    with pytest.raises(store.Refused) as refused:
        put(run, time, **answers)
    return refused.value


def test_a_swap_of_whole_rows_in_mid_shift_is_refused_and_redone_from_now():
    plan = plan_in_force()
    (one, *_), (other, *_) = on_position(plan, "07:00")
    rows = {**plan.roster.rows, one: plan.roster.rows[other], other: plan.roster.rows[one]}
    edit = store.new_run(plan.bundle, QUICK, origin="edited", parent=plan.id)
    edit = kept(edit.ended(assess(plan.problem, Roster(rows))))
    refused = refusal(edit, "10:39", already_made=True)
    assert set(refused.review.people) == {one, other}
    assert f"{one}, " in str(refused)

    again, now = store.redone(edit, refused.review), slot("10:40")
    assert again.roster.rows[one] == plan.roster.rows[one][:now] + rows[one][now:]
    truth = kept(store.redone(edit, refused.review, as_worked=True))
    assert truth.roster.rows == rows
    assert put(truth, "10:39").version == 2


def test_the_centres_clock_is_the_default(monkeypatch):
    plan = plan_in_force()
    replan = replanned(plan, "09:00", Leaves(on_position(plan, "09:00")[0][0], slot("09:00")))
    monkeypatch.setattr(decision, "centre_now", lambda _: datetime.datetime(2030, 3, 4, 9, 7))
    review = refusal(replan).review
    assert (review.asks_if_made, review.changes_began) == (True, "09:00")
    assert not store.review_for_force(replan, at=at("10:00")).asks_if_made
    assert put(replan, already_made=True).run.id == replan.id


def test_a_stale_run_is_told_what_it_forgets_and_is_redone_with_both_events():
    plan = plan_in_force()
    gone = Leaves(on_position(plan, "09:00")[1][0], slot("09:00"))
    entry = put(replanned(plan, "09:00", gone), "09:00")
    said = gone.message(plan.problem)
    assert entry.happened == (said,)
    assert entry.changes[0].en.startswith(f"09:00 {gone.person} is away")
    assert said.en in str(refusal(plan))

    relief = Arrives("Eva", slot("09:00"), "PTD", CORE)
    stale = replanned(plan, "09:00", relief)
    refused = refusal(stale, "09:00", already_made=True)
    assert said.en in str(refused)
    again = kept(store.redone(stale, refused.review))
    assert [item.event for item in again.story.news] == [gone, relief]
    assert store.what_happened(again, store.version_before(again)) == [relief]
    assert put(again, "09:00").version == 3


def test_versions_on_different_steps_are_compared_by_the_clock():
    plan = plan_in_force()
    gone = Leaves("C3", 2 * slot("09:00"))
    fine = kept(store.judged_replan(plan.refined(2.5), gone.at, [gone]))
    assert put(fine, "09:00").happened[0].en == "C3 leaves at 09:00"
    assert "C3 leaves at 09:00" in str(refusal(plan))
    assert put(replanned(plan, "09:00", Leaves("C3", slot("09:00"))), "09:00").happened == ()


def test_a_rejected_roster_never_becomes_the_past():
    plan = plan_in_force()
    impossible = replanned(plan, "09:00", *(Leaves(f"C{n}", slot("09:00")) for n in range(1, 9)))
    assert impossible.status == "infeasible"
    assert store.replan_of(impossible, slot("09:30")).problem.plan == plan.roster


def test_the_past_can_be_corrected_after_the_shift_and_the_archive_keeps_it(tmp_path, monkeypatch):
    plan = plan_in_force()
    (one, *_), (other, *_) = on_position(plan, "09:00")
    held = plan.roster.rows[one][slot("09:00")]
    events = [Worked(other, slot("09:00"), slot("09:05"), held), Swaps(one, other, slot("12:00"))]
    corrected = kept(store.judged_replan(plan, plan.problem.slots, events))
    assert corrected.roster.rows[one][slot("09:00")] is None
    assert len(put(corrected, "15:00").happened) == 2
    assert store.load_run(corrected.id).story == corrected.story

    archive = InputFile("run.zip", store.export_archive(corrected))
    monkeypatch.setenv("ESTADILLO_HOME", str(tmp_path / "elsewhere"))
    assert store.import_archive(archive).story == corrected.story
    lying = replace(corrected.story, news=(corrected.story.news[0]._replace(event=Leaves(one, 9)),))
    with pytest.raises(InputError, match="damaged"):
        store.import_archive(
            InputFile("run.zip", store.export_archive(replace(corrected, story=lying)))
        )


def test_runs_stored_without_events_keep_their_stories(home):
    write_day(home)

    def story(id):
        run = store.load_run(id)
        return [e.message(run.problem).en for e in store.what_happened(run, store.plan_of(run))]

    (absence,) = story("absence")
    assert absence.startswith("C6 leaves")
    arrival, opening = story("relief")
    assert arrival.startswith("R1") and opening == f"{CORE} opens 5A, 11:00–11:45"
    assert len(story("impossible")) == 3
    assert story(CALL_IN) == story(REDUCTION) == story("edit") == story("impossible")
    later = store.replan_of(store.load_run("edit"), store.load_run("edit").problem.now + 1)
    assert later.problem.open_sectors == store.load_run("edit").problem.open_sectors
    assert "EXTRA1 is a placeholder" in " ".join(map(str, later.problem.cautions))


def with_ana(hours_later):
    """The morning's roster some hours later, with a named person in its first row."""
    problem, rows = bundle().problem, legal_result().roster.rows
    first = next(iter(rows))
    people = [replace(p, name="Ana") if p.name == first else p for p in problem.controllers]
    start = problem.start_minute + int(60 * hours_later)
    date = problem.date + datetime.timedelta(days=start // 1440)
    problem = replace(problem, controllers=tuple(people), start_minute=start % 1440, date=date)
    roster = Roster({"Ana" if name == first else name: row for name, row in rows.items()})
    run = store.new_run(Bundle(problem, bundle().files), QUICK)
    return kept(run.ended(assess(problem, roster)))


def test_across_shifts():
    morning = with_ana(0)
    put(morning)
    assert "Ana would hold two positions" in str(refusal(with_ana(4), reason="Needed"))

    evening = with_ana(7.5)
    assert "Ana has 0 min between" in str(refusal(evening))
    cautions = [text.en for text in put(evening, reason="Agreed").cautions]
    assert any("two crews" in text for text in cautions) and "Ana" in cautions[0]
    assert put(with_ana(7.5)).version == 2  # the reason has been given
    assert not put(with_ana(27.25)).cautions

    assert {d.person for d in store.duties_on(morning.centre, morning.shift_date)} == {"Ana"}
    assert [f"{d.begins:%H:%M}" for d in store.other_shifts(morning, "ana")] == ["13:00", "08:45"]


def test_a_remedy_that_is_adopted_late_is_redone_with_its_call_in():
    plan = plan_in_force()
    gone = Leaves(on_position(plan, "09:00")[0][0], slot("09:00"))
    extra = Controller("EXTRA1", CORE, "PTD", slot("09:00"), plan.problem.slots)
    called = with_people(store.replan_of(plan, slot("09:00"), [gone]), [extra])
    remedy = kept(store.new_run(called, REPAIR, parent=plan.id))
    again = kept(store.redone(remedy, refusal(remedy, "10:00").review))
    assert again.problem.controllers[-1].start == slot("10:00")
    assert put(again, "10:00").happened == (gone.message(plan.problem),)
