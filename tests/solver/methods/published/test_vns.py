from dataclasses import replace
from itertools import pairwise, permutations

import numpy as np
import pytest

from solver import Settings, solve
from solver.bounds import crews
from solver.cancelling import never_cancelled
from solver.kernels.compiling import prepare
from solver.kernels.encoding import Encoding
from solver.kernels.neighbourhoods import list_neighbours
from solver.methods.engine.race import Race
from solver.methods.published.template_starts import REST_MINUTES, template_start
from solver.methods.published.three_phases import Course
from solver.methods.published.vns.explorer import Explorer
from solver.methods.published.vns.schemes import SCHEMES
from solver.rules import find_violations
from solver.settings import VARIANT_A, RuleSettings, VnsSettings
from tests.support import tiny

SHIFT = tiny.problem([("AB", 25), ("ABC", 12), ("AD", 23)], 7, affine=["BD"])
VNS = Settings(method="vns", iterations=1_000_000)


@pytest.fixture(scope="module", autouse=True)
def compiled():
    prepare(lambda: None)


@pytest.fixture
def search():
    return Race(Encoding(SHIFT, VNS), 0, None, print, never_cancelled).searches[0]


@pytest.fixture
def crew():
    return next(crews(SHIFT, VNS.rules, 7))


def test_ten_starts_cover_the_shift_with_imaginary_people_for_the_rows_left_over(search, crew):
    starts = [search.encoding.roster(template_start(search, crew, n)) for n in range(10)]
    assert sorted(REST_MINUTES) == list(range(15, 61, 5))
    assert len(set(starts)) == 10
    for start in starts:
        uncovered = {
            v.controller for v in find_violations(SHIFT, start, VNS.rules) if v.rule == "LC13"
        }
        assert uncovered == {name for name in start.rows if name.startswith("X")}
    assert {"X1", "X2"} <= set(starts[0].rows)


def test_the_repair_mends_positions_that_a_sector_change_cuts_short():
    # With blocks of 9 slots, B opens for the last slot of the first block.
    shift = tiny.problem([("A", 8), ("AB", 28)], 6)
    search = Race(Encoding(shift, VNS), 0, None, print, never_cancelled).searches[0]
    start = template_start(search, next(crews(shift, VNS.rules, 6)), REST_MINUTES.index(45))
    assert find_violations(shift, search.encoding.roster(start), VNS.rules) == []


def neighbours(board, neighbourhood, length):
    return {
        tuple(swap) for swap in board.neighbours[: list_neighbours(board, neighbourhood, length)]
    }


@pytest.mark.parametrize("length", [1, 4, 15])
def test_the_neighbourhoods_are_those_of_the_thesis(search, length):
    course = Course(search, search.encoding.grid(solve(SHIFT, Settings(iterations=200_000)).roster))
    busy = np.pad(course.grid.cells > 0, ((0, 0), (1, 1)))
    expected = {number: set() for number in VARIANT_A}
    for a, b in permutations(range(7), 2):
        for start in range(SHIFT.slots - length + 1):
            given, taken = (busy[row, start + 1 : start + length + 1] for row in (a, b))
            prolongs = (given[0] and busy[b, start]) or (given[-1] and busy[b, start + length + 1])
            if given.any():
                expected[1 + taken.any() + 2 * (not prolongs)].add((a, b, start))
    assert {number: neighbours(course.board, number, length) for number in VARIANT_A} == expected


def test_work_only_goes_down_the_pyramid_and_its_objective_is_the_thesiss(search, crew):
    course = Course.from_template(search, crew, 0)
    explorer = Explorer(course)
    assert any(explorer.local_search(step) for step in explorer.steps)
    assert course.phase == "head_count"
    loads, goal = (course.grid.cells > 0).sum(axis=1), course.board.goal
    swaps = set().union(*(neighbours(course.board, number, 5) for number in VARIANT_A))
    assert swaps
    assert all(loads[a] <= loads[b] for a, b, _ in swaps)
    f1 = np.sort(loads) @ np.arange(1, len(loads) + 1) / len(loads) ** 2
    f1 = (f1 - goal.lowest_pyramid) / (goal.highest_pyramid - goal.lowest_pyramid)
    f2 = 1 - course.board.faults / 2 / (18 * len(loads))
    assert 0 <= f1 <= 1
    assert course.value == pytest.approx(0.4 * f1 + 0.6 * f2)


def test_the_trace_holds_what_the_thesis_plots():
    trace = [p for p in solve(SHIFT, VNS).trace if p.search == 0]
    assert [*dict.fromkeys(p.phase for p in trace)] == ["head_count", "legality", "score"]
    assert (trace[0].controllers, trace[-1].controllers) == (9, 7)
    gains = [p for p in trace if p.neighbourhood]
    assert {"1", "2'"} <= {p.neighbourhood for p in gains}
    assert all(p.neighbourhood_size > 0 and 0 < p.explored <= 1 for p in gains)
    scores = [p.objective for p in gains if p.phase == "score"]
    assert all(a < b for a, b in pairwise(scores))


@pytest.mark.parametrize("scheme", SCHEMES)
def test_every_scheme_reaches_a_legal_roster_and_improves_it(scheme):
    result = solve(SHIFT, replace(VNS, vns=VnsSettings(scheme=scheme)))
    assert result.status == "legal"
    assert result.score.total > next(p.best_score for p in result.trace if p.best_score) + 0.02


@pytest.mark.parametrize(
    "change",
    [{"order": VARIANT_A}, {"pyramid_order": (4, 3, 2, 1)}, {"seeds": 3}, {"walk_percent": 60}],
)
def test_each_setting_steers_the_search(change):
    settings = replace(VNS, iterations=200_000)
    assert (
        solve(SHIFT, replace(settings, vns=VnsSettings(**change))).roster
        != solve(SHIFT, settings).roster
    )


def test_laps_end_the_search_before_its_limit():
    small, endless = tiny.problem([("A", 24)], 3), replace(VNS, iterations=10**12)
    few, many = (
        solve(small, replace(endless, vns=VnsSettings(laps=laps, starts=4))) for laps in (1, 8)
    )
    assert few.iterations < many.iterations < 10**8


def test_each_start_has_a_line_of_its_own_whatever_its_head_count():
    shift, rules = tiny.problem([("ABC", 60)], 10), RuleSettings(max_sectors=1)
    result = solve(shift, replace(VNS, staff="fewest", rules=rules, iterations=12_000_000))
    assert result.controllers > result.lower_bound
    for line in {point.search for point in result.trace}:
        rows = [point.controllers for point in result.trace if point.search == line]
        assert rows == sorted(rows, reverse=True)
