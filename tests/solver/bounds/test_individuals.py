"""The proofs where people have limits, absences and a past."""

import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from solver import Limit
from solver.bounds import crews, impossibility, shortage, staffing_bound
from solver.bounds.questions import in_words
from solver.bounds.slow.explain import impossible_part
from solver.bounds.slow.prover import provable
from solver.bounds.steps import holds_at_any_times
from solver.bundle import gather, read_bundle
from solver.cancelling import never_cancelled
from solver.settings import RuleSettings
from tests.support.incidents import incidents
from tests.support.tiny import people, problem, roster, sector

RULES = RuleSettings()
DAY = 96


def changed(staff, **changes):
    return [replace(person, **changes.get(person.name, {})) for person in staff]


def replan(opening, pasts, *, night=False, sectors=(), **changes):
    """Each line is someone's past, as `tiny.row` writes it."""
    slots = sum(length for _, length in opening)
    staff = changed(people(len(pasts), slots), **changes)
    plan = roster(*(line.ljust(slots, ".") for line in pasts))
    return problem(opening, staff, night=night, sectors=sectors).replanned(plan, len(pasts[0]))


def names(crew):
    return [seat.controller.name for seat in crew]


def test_the_past_needs_no_cover_and_its_brief_openings_are_let_be():
    shift = replan([("ABC", 10), ("B", 2), ("A", 24)], ["." * 12] * 3)
    assert impossibility(shift, RULES) is None
    assert staffing_bound(shift, RULES).people == 2


def test_past_work_counts_against_what_is_left():
    shift = replan([("A", 48)], ["A" * 24, "a" * 24, "." * 24])
    assert staffing_bound(shift, RULES).shortage.en.startswith("From 09:00 to 09:30")
    assert staffing_bound(shift, RULES).people == 4


def test_other_duty_is_not_rest():
    def shift(kind):
        limits = {"limits": (Limit(kind, 0, 12),)}
        return problem([("", 12), ("A", 24), ("", 12)], changed(people(2, 48), C1=limits))

    assert shortage(shift("rest"), RULES) is None
    assert "at least 1 controller short" in shortage(shift("other_duty"), RULES).en


def test_whoever_is_pinned_is_in_every_crew():
    pin = {"limits": (Limit("planner", 0, 6, "A"),)}
    shift = problem(
        [("A", DAY)],
        changed(people(6, DAY), C5=pin, C6={"limits": (Limit("executive", 0, 6, "A"),)}),
    )
    assert [names(crew) for crew in crews(shift, RULES, 3)] == [["C1", "C5", "C6"]]
    assert [names(crew) for crew in crews(shift, RULES, 1)] == [["C5", "C6"]]
    assert "cannot be released" in shortage(shift, RULES, 1).en


@pytest.mark.parametrize(
    "limits",
    [
        {"limits": (Limit("other_duty", 0, 72),)},
        {"limits": (Limit("rest", 0, 40), Limit("rest", 42, DAY))},
        {"start": 10, "end": 15},
        {"barred": frozenset("A")},
    ],
)
def test_someone_with_no_room_to_work_has_no_place(limits):
    shift = problem([("A", DAY)], changed(people(5, DAY), C1=limits))
    assert "LC14" in shortage(shift, RULES).en
    assert shortage(shift, RULES, 4) is None
    assert [names(crew) for crew in crews(shift, RULES, 4)] == [["C2", "C3", "C4", "C5"]]


def test_pins_that_break_a_rule_by_themselves_are_named():
    def reason(*limits):
        staff = changed(people(5, DAY), C2={"limits": limits})
        return impossibility(problem([("A", DAY)], staff), RULES).en

    too_long = reason(Limit("planner", 30, 60, "A"))
    assert too_long.startswith("The positions pinned for C2 leave too little rest")
    too_short = reason(Limit("rest", 0, 30), Limit("planner", 30, 32, "A"), Limit("rest", 32, 40))
    assert too_short.startswith("What is fixed for C2")


def test_a_relief_joins_a_night_crew_only_for_someone_who_leaves():
    def shift(**changes):
        pasts = ["AAA...", "aaa...", "...AAA", "...aaa", "......"]
        sectors = [sector("A", night_group="1")]
        return replan([("A", DAY)], pasts, night=True, sectors=sectors, **changes)

    (crew,) = crews(shift(C1={"end": 6, "leaves": True}), RULES, 5)
    assert [seat.night_group for seat in crew] == ["1"] * 5
    assert "outside the night crews" in shortage(shift(), RULES).en


def test_a_position_left_just_before_it_closes_cannot_be_taken():
    pasts = ["AAAAAA", "aaaaaa", "......", "......"]
    shift = replan([("A", 8), ("B", 20)], pasts, C2={"end": 7, "leaves": True})
    assert impossibility(shift, RULES).en == (
        "A needs another planner between 07:30 and 07:40, when it closes, but a position must be "
        "held for 15 min (Shortest position, LC11). More people would not help."
    )


@pytest.mark.parametrize("opening", [[("A", 7), ("B", 20)], [("A", 7)], [("A", 6), ("B", 1)]])
def test_an_orphaned_position_may_be_taken_for_however_short_a_time(opening):
    pasts = ["...AAA", "...aaa", "AAA...", "aaa..."]
    rules = replace(RULES, day_rest_percent=0)
    assert not impossibility(replan(opening, pasts, C2={"end": 6, "leaves": True}), rules)


def test_someone_who_has_only_waited_may_start_at_once():
    changes = {"C2": {"end": 1, "leaves": True}, "C3": {"limits": (Limit("rest", 9, 12),)}}
    shift = replan([("A", 12)], ["A", "a", ".", "."], **changes, C4={"start": 3})
    assert not impossibility(shift, RULES)


def test_a_return_does_not_overfill_a_night_crew():
    pasts = ["AAA...", "aaa...", "...AAA", "...aaa", "AAA..."]
    night = {"night": True, "sectors": [sector("A", night_group="1")]}
    assert (
        "may have 4 (Night crews, LC4)"
        in impossibility(replan([("A", 24)], pasts, **night), RULES).en
    )
    assert not impossibility(replan([("A", 24)], pasts, **night, C5={"away": ((3, 9),)}), RULES)


def test_the_seat_order_may_be_all_that_stands_in_the_way():
    pin = {"limits": (Limit("executive", 6, 9, "A"),)}
    shift = replan([("A", 24)], ["AAAAAA", "aaaaaa", "......", "......"], C3=pin)
    assert not impossibility(shift, replace(RULES, seat_order="executive_first"))
    assert impossibility(shift, replace(RULES, seat_order="planner_first"))


def test_a_hurried_proof_still_holds_at_any_times():
    shift = tied_up()
    part = impossible_part(shift, RULES, never_cancelled)
    reason = in_words(shift, RULES, part, never_cancelled, hurried=lambda: True)
    assert reason.en.startswith("Between 07:30 and 07:50") and holds_at_any_times(shift, reason)


def tied_up():
    """C2 leaves A. C3 and C4 have just taken B, and C5 is barred from A."""
    pasts = ["AAAAAA", "aaaaaa", ".....B", ".....b", "......", "......", "......"]
    barred = {"barred": frozenset("A")}
    leaves, late = {"end": 6, "leaves": True}, {"start": 8}
    return replan([("A", 5), ("AB", 15)], pasts, C2=leaves, C5=barred, C6=late, C7=late)


def test_people_may_be_at_hand_and_unable_to_move():
    assert staffing_bound(tied_up(), RULES).shortage is None
    reason = impossibility(tied_up(), RULES).en
    assert reason.startswith("Between 07:30 and 07:35, the 3 controllers available cannot cover A,")
    assert reason.endswith("at least 1 controller short, of core Core, rated CON or PTD.")


def test_the_slow_proof_gives_up_once_cancelled():
    asked = iter([False, False])
    assert impossibility(tied_up(), RULES, cancelled=lambda: next(asked, True)) is None


def test_cancelled_may_also_be_given_by_position_or_as_pointless():
    assert impossibility(tied_up(), RULES, lambda: False)
    assert impossibility(tied_up(), RULES, lambda: True) is None
    assert impossibility(tied_up(), RULES, pointless=lambda: True) is None


def run_apart(code):
    prelude = (
        "import runpy, sys; from solver.bounds import *\n"
        f"globals().update(runpy.run_path({__file__!r}))\n"
    )
    command = [sys.executable, "-c", prelude + code]
    return subprocess.check_output(command, cwd=Path(__file__).parents[3], text=True).strip()


@pytest.mark.slow
def test_the_slow_proof_loads_no_data_frames():
    code = "print(bool(impossibility(tied_up(), RULES)), 'pandas' in sys.modules)"
    assert run_apart(code) == "True False"


def test_without_or_tools_only_the_quick_proofs_are_made(without_or_tools):
    assert impossibility(tied_up(), RULES) is None
    assert "at least 1 controller short" in impossibility(problem([("A", DAY)], 2), RULES).en


def test_the_slow_proof_also_works_on_a_finer_step():
    shift = tied_up().refined(1.25)
    assert holds_at_any_times(shift, impossibility(shift, RULES))
    assert provable(problem([("A", 144)], 50).refined(1.25))


def test_the_real_incidents(shared):
    expected = dict(
        line.split(",")[:3:2]
        for line in (shared / "incidents/incidents.csv").read_text().splitlines()
    )
    for case, (paths, is_replan) in incidents().items():
        shift = read_bundle(gather(paths), replan=is_replan).problem
        if expected[case] == "infeasible":
            assert holds_at_any_times(shift, impossibility(shift, RULES)), case
        else:
            assert staffing_bound(shift, RULES).shortage is None, case
