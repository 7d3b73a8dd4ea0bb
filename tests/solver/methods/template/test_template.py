from dataclasses import replace

import pytest

from solver.bundle import gather, read_bundle
from solver.methods.template import template_roster
from solver.placeholders import looks_imaginary
from solver.request import on_serving_step
from solver.roster import work_stretches, workload
from solver.rules import find_violations
from solver.score import score_roster
from solver.settings import RuleSettings, Settings
from tests.support.random_shifts import small_shift
from tests.support.shared import case_paths, judge_problem, judge_rows
from tests.support.tiny import people, problem, sector

DAY = 96


def plan(shift, **settings):
    """The roster's names, and the rules that it breaks."""
    chosen = Settings(method="template", **settings)
    roster = template_roster(shift, chosen)
    return list(roster.rows), [v.rule for v in find_violations(shift, roster, chosen.rules)]


def first(count):
    return [f"C{i + 1}" for i in range(count)]


@pytest.mark.parametrize(("sectors", "needed"), [("A", 3), ("AB", 6), ("ABC", 8), ("ABCDE", 14)])
def test_three_lanes_take_eight_people_and_one_takes_three(sectors, needed):
    assert plan(problem([(sectors, DAY)], 16)) == (first(needed), [])


def test_each_of_an_8x3_rests_a_quarter():
    roster = template_roster(problem([("ABC", DAY)], 8), Settings())
    assert [workload(row) for row in roster.rows.values()] == [72] * 8


def test_where_a_quarter_is_no_whole_number_of_slots_only_one_pair_falls_short():
    assert plan(problem([("ABC", 90)], 8)) == (first(8), ["LC3", "LC3"])


@pytest.mark.parametrize("order", ["any", "planner_first", "executive_first"])
@pytest.mark.parametrize(("slots", "step"), [(72, 5), (73, 1.25), (90, 2.5), (95, 1.25), (96, 5)])
def test_eight_people_are_legal_on_the_coarsest_step_that_divides_the_shift(slots, step, order):
    rules = RuleSettings(seat_order=order)
    shift, _ = on_serving_step(
        problem([("ABC", slots)], 8), Settings(method="template", rules=rules)
    )
    assert (shift.step_minutes, *plan(shift, rules=rules)) == (step, first(8), [])


def test_under_a_seat_order_each_stretch_of_an_8x3_is_on_one_sector():
    settings = Settings(rules=RuleSettings(seat_order="planner_first"))
    for row in template_roster(problem([("ABC", DAY)], 8), settings).rows.values():
        assert all(len({cell.sector for cell in row[a:b]}) == 1 for a, b in work_stretches(row))


@pytest.mark.parametrize("order", ["planner_first", "executive_first"])
@pytest.mark.parametrize("case", ["thesis-1", "thesis-4", "two-cores-tight"])
def test_the_judge_passes_either_seat_order(judge, case, order):
    shift = read_bundle(gather(case_paths(case))).problem
    roster = template_roster(shift, Settings(rules=RuleSettings(seat_order=order)))
    assert judge.violations(judge_rows(roster), judge_problem(judge, shift, order)) == []


@pytest.mark.parametrize(("percent", "needed"), [(33, 9), (50, 12)])
def test_more_rest_calls_for_a_lighter_pattern(percent, needed):
    rules = RuleSettings(day_rest_percent=percent)
    assert plan(problem([("ABC", DAY)], 16), rules=rules) == (first(needed), [])


@pytest.mark.parametrize("crew", [3, 4])
def test_a_night_group_gets_a_crew_of_its_own(crew):
    shift = problem([("AB", 114)], 9, sectors=[sector("A", night_group="1")], night=True)
    assert plan(shift, rules=RuleSettings(night_crew=crew)) == (first(crew + 3), [])


def test_handovers_move_to_suit_changes_between_sectors_that_are_not_affine():
    assert plan(problem([("A", 19), ("B", 34), ("C", 43)], 3)) == (first(3), [])


def test_rows_beyond_the_list_or_the_number_asked_are_imaginary():
    expected = ([*first(6), "X1", "X2"], ["LC13", "LC13"])
    assert plan(problem([("ABC", DAY)], 6)) == expected
    assert plan(problem([("ABC", DAY)], 10), staff=6) == expected


def test_people_are_placed_by_rating_and_shift():
    staff = [
        *people(3, DAY, rating="PTD", start=12),
        *people(3, DAY, first=4),
        *people(2, DAY, start=12, first=7),
    ]
    shift = problem([("A", 12), ("AB", 84)], staff, sectors=[sector("B", approach=True)])
    names, broken = plan(shift)
    assert broken == []
    assert len(names) == 6


def test_an_8x3_is_given_up_where_nobody_may_work_across_its_lanes():
    sectors = [sector("A", cores=["East"]), sector("B", cores=["West"]), sector("C", approach=True)]
    staff = [
        *people(3, DAY, core="East"),
        *people(3, DAY, core="West", first=4),
        *people(3, DAY, rating="PTD", first=7),
    ]
    assert plan(problem([("ABC", DAY)], staff, sectors=sectors)) == (first(9), [])


def test_an_8x3_spans_two_cores_through_a_shared_sector():
    cores = {"A": ["East", "West"], "B": ["East"], "C": ["West"]}
    staff = people(4, DAY, core="East") + people(4, DAY, core="West", first=5)
    shift = problem([("ABC", DAY)], staff, sectors=[sector(n, cores=c) for n, c in cores.items()])
    names, broken = plan(shift)
    assert (sorted(names), broken) == (first(8), [])


@pytest.mark.parametrize(
    ("order", "shifts"), [("any", 100), ("planner_first", 30), ("executive_first", 30)]
)
def test_any_shift_is_covered_by_people_who_may_work_it_or_by_imaginary_ones(order, shifts):
    for seed in range(shifts):
        shift, rules = small_shift(seed)
        rules = replace(rules, seat_order=order)
        roster = template_roster(shift, Settings(rules=rules))
        for violation in find_violations(shift, roster, rules):
            assert violation.rule not in ("LC1", "LC2", "LC6", "SEAT"), seed
            if violation.rule == "LC13":
                assert looks_imaginary(violation.controller) and violation.sector is None, seed


@pytest.mark.parametrize(
    ("case", "needed", "published"),
    [("thesis-1", 16, 0.8616), ("thesis-2", 14, 0.8624), ("thesis-3", 16, 0.8571)],
)
def test_the_thesis_cases_take_the_people_that_it_reports(judge, case, needed, published):
    shift, settings = read_bundle(gather(case_paths(case))).problem, Settings()
    roster = template_roster(shift, settings)
    assert len(roster.rows) == needed
    assert judge.violations(judge_rows(roster), judge.load_problem(case_paths(case))) == []
    assert score_roster(shift, roster, settings.score).total >= published
