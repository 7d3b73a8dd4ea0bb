"""The kernels, the plain Python and the independent judge give one verdict and one score."""

import math
import random
from collections import Counter
from dataclasses import replace
from itertools import pairwise
from unittest import mock

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solver import Position, Roster, Settings, solve
from solver.bounds import Seat
from solver.bundle import gather, read_bundle
from solver.changes import disruption
from solver.clock import STEPS
from solver.kernels import layout
from solver.kernels.annealing import anneal
from solver.kernels.board_setup import changes_cost, new_board, write_anchors
from solver.kernels.compiling import prepare
from solver.kernels.encoding import Encoding, current, load
from solver.methods.construction.covering import cover
from solver.methods.hybrid.tuning import MoveMix
from solver.people import Controller
from solver.reserve import on_call_slots, reserve_gaps
from solver.roster import sectors_worked
from solver.rules import RULE_NAMES, find_violations
from solver.score import score_roster
from solver.settings import RuleSettings, ScoreSettings
from tests.support import tiny
from tests.support.random_limits import as_replan, with_limits
from tests.support.shared import case_paths, judge_problem, judge_rows

pytestmark = pytest.mark.slow

BITS = {f"LC{n}": getattr(layout, f"LC{n}") for n in (3, 5, 6, 7, 8, 9, 10, 11, 12, 14)}
BITS |= {"LC1": layout.UNQUALIFIED, "LC2": layout.UNQUALIFIED, "VETO": layout.UNQUALIFIED}
BITS |= {"PIN": layout.PIN, "SEAT": layout.SEAT}
JUDGES_PARTS = {
    "score": "total",
    "g11": "position_length",
    "g12": "work_length",
    "g13": "executive_share",
    "g2": "structure",
    "g3": "rests",
    "g4": "balance",
}


@pytest.fixture(scope="module", autouse=True)
def compiled():
    prepare(lambda: None)


def board_with(encoding, grid, seed=0):
    board = new_board(encoding, [seed])
    encoding.write_score(board, len(grid.people))
    load(board, grid)
    return board


def assert_agrees(encoding, board):
    """The board's running totals against plain Python's reading of its cells."""
    problem, roster = encoding.problem, encoding.roster(current(board))
    violations = find_violations(problem, roster, encoding.settings.rules)
    assert (board.faults == 0) == (not violations)
    for place, name in enumerate(roster.rows, 1):
        broken = board.rows[board.order[place]].tally.broken & ~(1 << layout.LC4)
        bits = {BITS[v.rule] for v in violations if v.controller == name and v.rule != "LC4"}
        assert broken == sum(1 << bit for bit in bits)
    in_rows = sum(int(row.tally.faults) for row in board.rows[: board.row_count])
    strays = any(row.tally.broken >> layout.LC4 & 1 for row in board.rows[: board.row_count])
    assert (strays or board.faults > in_rows) == any(v.rule == "LC4" for v in violations)
    score = score_roster(problem, roster, encoding.settings.score).total
    assert (board.merit + board.base_merit) / board.row_count == pytest.approx(score, abs=1e-9)
    return violations


def random_shift(rng):
    """Any step and length, with cores, ratings, night groups and unusual rule values."""
    night, names = rng.random() < 0.3, "ABCDEFGH"
    sectors = [
        tiny.sector(
            name,
            approach=rng.random() < 0.2,
            cores=rng.choice([["Core"], ["Core"], ["Core", "Other"], ["Other"]]),
            volumes=rng.sample("pqrstuvwxyz", rng.randint(1, 3)),
            night_group=rng.choice([None, None, "1", "2"]) if night else None,
        )
        for name in names
    ]
    slots = rng.choice([7, 16, 29, 30, 63, 64, 65, 96, 128, 144, 200, 288])
    cuts = [0, *sorted(rng.sample(range(1, slots), 3)), slots]
    opening = [(rng.sample(names, rng.randint(1, 3)), b - a) for a, b in pairwise(cuts)]
    staff = [
        Controller(
            f"C{i}",
            rng.choice(["Core", "Core", "Other"]),
            rng.choice(["CON", "PTD"]),
            rng.choice([0, 0, 2]),
            slots - rng.choice([0, 0, 3]),
        )
        for i in range(rng.randint(6, 11))
    ]
    problem = tiny.problem(opening, staff, sectors=sectors, night=night)
    step = rng.choice([5, 5, 2.5, 1.25 if slots <= 144 else 5])
    one_way = frozenset((a, b) for a in names for b in names if rng.random() < 0.5)
    rules = RuleSettings(
        night_crew=rng.randint(2, 4),
        max_work_minutes=rng.choice([40, 120, 400]),
        window_minutes=rng.choice([60, 150, 320, 500]),
        min_work_minutes=rng.choice([5, 15, 30]),
        min_rest_minutes=rng.choice([5, 15, 20]),
        min_position_minutes=rng.choice([5, 15, 20]),
        max_sectors=rng.randint(1, 4),
        seat_order=rng.choice(["any", "any", "planner_first", "executive_first"]),
    )
    score = ScoreSettings(
        currency_weight=rng.choice([0, 0.2]), ideal_work_minutes=rng.choice([60, 90])
    )
    return replace(problem, affine=one_way).refined(step), Settings(rules=rules, score=score)


def wandering(encoding, seed, given=None):
    """A board after ever cooler moves of every kind, from a first cover."""
    crew = [Seat(person, None) for person in encoding.problem.controllers]
    # Absent people get work too, in place of imaginary rows, and the rules must find that.
    nobody_away = np.zeros((len(crew), encoding.problem.slots), bool)
    with mock.patch("solver.methods.construction.covering.unavailable", return_value=nobody_away):
        board = board_with(encoding, cover(encoding, crew, given), seed)
    for name, share in vars(MoveMix(trade=0 if encoding.problem.plan else 0.01)).items():
        setattr(board.mix, name, share)
    for temperature in (100.0, 0.05, 0.01):
        anneal(board, 1500, temperature, 0.02 / board.grid_slots, False)
        yield board


@settings(max_examples=120)
@given(st.integers(0, 10**6), st.sampled_from([0, 12]))
def test_running_totals_match_plain_python_after_any_moves(seed, limits):
    rng = random.Random(seed)
    problem, values = random_shift(rng)
    encoding = Encoding(with_limits(problem, rng, limits), values)
    for board in wandering(encoding, seed):
        assert_agrees(encoding, board)


def random_replan(rng, problem, values):
    """Its plan was made without the limits, and is more or less tidy."""
    encoding = Encoding(problem, values)
    plans = [encoding.roster(current(board)) for board in wandering(encoding, 0)]
    return as_replan(with_limits(problem, rng, rng.choice([0, 8])), rng.choice(plans), rng)


def rosters_of(encoding, seed):
    problem = encoding.problem
    rows = {p.name: p.past + problem.planned(p.name)[problem.now :] for p in problem.controllers}
    return wandering(encoding, seed, encoding.grid(Roster(rows)).cells)


@settings(max_examples=150)
@given(st.integers(0, 10**6))
def test_running_totals_match_plain_python_in_any_replan(seed):
    rng = random.Random(seed)
    problem, values = random_shift(rng)
    encoding = Encoding(random_replan(rng, problem, values), values)
    for board in rosters_of(encoding, seed):
        assert_agrees(encoding, board)


@settings(max_examples=60)
@given(st.integers(0, 10**6), st.booleans())
def test_the_kernels_find_the_reserve_as_plain_python_does(seed, replan):
    rng = random.Random(seed)
    problem, values = random_shift(rng)
    problem = random_replan(rng, problem, values) if replan else with_limits(problem, rng, 4)
    encoding = Encoding(problem, replace(values, reserve=True))
    *_, board = rosters_of(encoding, seed)
    board.gap_cost, board.strain_cost = 0.01, 0.001 * (board.window <= board.slots)
    board.safe_margin, board.lost_margin, board.length_stride = 20, -200, rng.choice([2, 7])
    load(board, current(board))
    anneal(board, 500, 0.02, 0.02, False)
    merit = board_with(encoding, current(board)).merit
    assert merit - board.merit == pytest.approx(0.01 * board.gaps + 0.001 * board.strain)
    roster, rows = encoding.roster(current(board)), board.rows[: board.row_count]
    listed = [row for row in rows if row.tally.person != encoding.imaginary]
    for row in listed:
        person = problem.controllers[row.tally.person]
        calls = np.flatnonzero(np.unpackbits(row.calls.view(np.uint8), bitorder="little"))
        assert set(calls) == on_call_slots(problem, person, roster.rows[person.name], values.rules)
    strays = any(row.tally.broken >> layout.LC4 & 1 for row in rows)
    if not strays:  # whoever breaks LC4 has no one crew
        assert board.gaps == sum(
            (gap.end - gap.start) * len({pool_of(problem, name) for name in gap.sectors})
            for gap in reserve_gaps(problem, roster, values.rules)
        )
        if board.strain_cost and problem.slots < 150:
            assert board.strain == sum(
                20 - max(-200, min([20, *surpluses(problem, roster, pool, start, board)]))
                for pool in {pool_of(problem, sector.name) for sector in problem.opened}
                for start in range(0, problem.slots, problem.grid_slots)
                if start >= problem.now
            )


def surpluses(problem, roster, pool, start, board):
    """For each length from `start`, the work that a pool's people may do beyond what is due."""
    group, *able = pool
    theirs = {
        sector.name
        for sector in problem.opened
        if sector.night_group == group
        and all(a or not p.may_work(sector) for a, p in zip(able, problem.controllers, strict=True))
    }
    barred = {p.name for a, p in zip(able, problem.controllers, strict=True) if not a}
    elsewhere = set().union(*(names for g, names in problem.night_groups.items() if g != group))
    people = [
        (person, row)
        for person in problem.controllers
        if person.name not in barred
        and not sectors_worked(row := roster.rows[person.name]) & elsewhere
    ]
    step = problem.grid_slots
    for length in range(board.window, 2 * step, -board.length_stride * step):
        ahead, past = (
            range(start, start + length),
            range(max(0, start + length - board.window), start),
        )
        if ahead.stop > problem.slots:
            continue
        rooms = [0]
        for person, row in people:
            worked = sum(bool(row[t]) or t in person.other_duty for t in past)
            rooms.append(max(0, min(board.window_work - worked, sum(map(person.free_at, ahead)))))
        if due := sum(len(problem.positions_of(problem.open_sectors[t] & theirs)) for t in ahead):
            yield sum(rooms) - max(rooms) - due


def pool_of(problem, name):
    sector = problem.sectors[name]
    return sector.night_group, *(person.may_work(sector) for person in problem.controllers)


def test_the_rules_of_a_replan_are_the_judges(judge):
    seen = Counter()
    for seed in range(200):
        rng = random.Random(seed)
        problem, values = random_shift(rng)
        rules = RuleSettings(seat_order=values.rules.seat_order)  # the judge knows no other values
        problem = random_replan(rng, problem, Settings(rules=rules))
        judged = judge_problem(judge, problem, rules.seat_order)
        encoding = Encoding(problem, Settings(rules=rules))
        for board in rosters_of(encoding, seed):
            roster = encoding.roster(current(board))
            if rng.random() < 0.2:
                roster = disturbed(roster, problem, rng)
                roster = Roster(dict(list(roster.rows.items())[1:]))
            found, rows = find_violations(problem, roster, rules), judge_rows(roster)
            theirs = {tuple(line.split()[:2]) for line in judge.violations(rows, judged)}
            whole = {"LC4": "group", "LC13": "slot"}
            assert {(v.rule, whole.get(v.rule, v.controller)) for v in found} == theirs, seed
            ours = disruption(problem, roster, Settings())
            assert ours.total == judge.disruption(rows, judged)["disruption"]
            seen.update({v.rule for v in found})
    assert set(seen) == set(RULE_NAMES)


def test_the_kernels_price_changes_as_the_disruption_does():
    for seed in range(30):
        rng = random.Random(seed)
        problem, values = random_shift(rng)
        encoding = Encoding(problem := random_replan(rng, problem, values), values)
        *_, board = rosters_of(encoding, seed)
        grid, merit = current(board), board.merit
        write_anchors(encoding, board, problem.plan)
        load(board, grid)
        assert merit - board.merit == pytest.approx(changes_cost(board, grid))
        roster = encoding.roster(grid)
        if not any(v.rule == "LC6" for v in find_violations(problem, roster, values.rules)):
            assert math.ceil(changes_cost(board, grid)) == disruption(problem, roster, values).total


def disturbed(roster, problem, rng):
    """After a few block swaps, which keep LC13, and sometimes a stray cell, which does not."""
    rows = {name: list(row) for name, row in roster.rows.items()}
    for _ in range(rng.choice([0, 1, 1, 1, 2, 8])):
        a, b = (rows[name] for name in rng.sample(list(rows), 2))
        start = rng.randrange(problem.slots)
        block = slice(start, start + rng.choice([1, 2, 3, 9, 30, 99]))
        a[block], b[block] = b[block], a[block]
    if rng.random() < 0.15:
        cell = rng.choice([None, Position(rng.choice(problem.opened).name, True)])
        rng.choice(list(rows.values()))[rng.randrange(problem.slots)] = cell
    return Roster({name: tuple(row) for name, row in rows.items()})


def test_all_three_agree_on_real_shifts(judge):
    rng, seen = random.Random(1), Counter()
    for case in (
        "thesis-2",
        "thesis-3",
        "thesis-4",
        "madrid-nine-sectors",
        "planned-barcelona",
        "short-staffed-mixed-shifts",
    ):
        problem = read_bundle(gather(case_paths(case))).problem
        judged, encoding = judge.load_problem(case_paths(case)), Encoding(problem, Settings())
        solved = solve(problem, Settings(iterations=400_000)).roster
        board = board_with(encoding, encoding.grid(solved))
        for _ in range(60):
            roster = disturbed(solved, problem, rng)
            violations = find_violations(problem, roster, RuleSettings())
            rows = judge_rows(roster)
            theirs = {tuple(line.split()[:2]) for line in judge.violations(rows, judged)}
            whole = {"LC4": "group", "LC13": "slot"}
            assert {(v.rule, whole.get(v.rule, v.controller)) for v in violations} == theirs
            ours, score = score_roster(problem, roster, ScoreSettings()), judge.score(rows)
            for part, name in JUDGES_PARTS.items():
                assert getattr(ours, name) == pytest.approx(score[part], abs=1e-9)
            if all(v.rule != "LC13" for v in violations):  # the kernels take coverage as given
                load(board, encoding.grid(roster))
                assert_agrees(encoding, board)
            seen.update({v.rule for v in violations} or {"legal"})
    assert seen["legal"] > 30
    assert set(seen) >= {f"LC{n}" for n in range(1, 14)}


def faults_of(problem, roster, **rules):
    """The rules broken, on which the kernels and plain Python must agree on every step."""
    found = []
    for step in STEPS:
        encoding = Encoding(finer := problem.refined(step), Settings(rules=RuleSettings(**rules)))
        board = board_with(encoding, encoding.grid(roster.refined(finer.grid_slots)))
        found.append({violation.rule for violation in assert_agrees(encoding, board)})
    assert found[0] == found[1] == found[2]
    return found[0]


def replan_of(opening, plan, now, night_group=None, **changes):
    """A replan of these rows, with changes by person."""
    slots = sum(length for _, length in opening)
    people = [replace(p, **changes.get(p.name, {})) for p in tiny.people(len(plan), slots)]
    sectors = [tiny.sector("A", night_group=night_group)]
    problem = tiny.problem(opening, people, sectors=sectors, night=bool(night_group))
    return problem.replanned(tiny.roster(*plan), now)


@pytest.mark.parametrize("rest", ["", "bbb"], ids=["the shift ends", "the sector closes"])
def test_taking_an_orphaned_position_to_its_end_is_excused(rest):
    off, opening = "." * len(rest), [("A", 6), ("B", len(rest))]
    plan = ["AAAAAA" + off, "aaaaaa" + rest, "......" + off, "......" + rest.upper()]
    roster = tiny.roster("AAAAA." + off, plan[1], ".....A" + off, plan[3])
    rules = {"day_rest_percent": 0, "min_total_work_minutes": 5}
    left = replan_of(opening, plan, 5, C1={"end": 5, "leaves": True})
    assert faults_of(left, roster, **rules) <= {"LC14"}
    assert faults_of(replan_of(opening, plan, 5), roster, **rules) >= {"LC9", "LC11"}


def test_a_wait_that_began_with_the_duty_is_excused():
    plan = ["AAAAAA", "aaaaaa", "......"]
    for now, broken in ((1, set()), (0, {"LC10"})):
        problem = replan_of([("A", 6)], plan, now, C1={"end": 2, "leaves": True})
        found = faults_of(problem, tiny.roster("AA....", "aaaaaa", "..AAAA"), day_rest_percent=0)
        assert found & {"LC10"} == broken


def test_someone_back_from_an_absence_stays_in_a_night_crew_only_by_working():
    plan = ["AAAAAAAAA", "aaaaaaaaa", "........."]
    problem = replan_of([("A", 9)], plan, 3, "1", C1={"away": ((3, 6),)})
    rules = {"night_rest_percent": 0, "night_crew": 2}
    assert not faults_of(problem, tiny.roster("AAA......", plan[1], "...AAAAAA"), **rules)
    assert faults_of(problem, tiny.roster("AAA...AAA", plan[1], "...AAA..."), **rules) == {"LC4"}


def test_the_seat_order_is_waived_at_now_beside_an_orphaned_position():
    plan = ["AAAAAA", "aaaaaa", "......"]
    roster = tiny.roster("AAA...", "aaaaaa", "...AAA")
    rules = {"day_rest_percent": 0, "seat_order": "planner_first"}
    assert faults_of(replan_of([("A", 6)], plan, 3), roster, **rules) == {"SEAT"}
    left = replan_of([("A", 6)], plan, 3, C1={"end": 3, "leaves": True})
    assert not faults_of(left, roster, **rules)


def test_the_kernel_counts_sectors_exactly_where_a_greedy_choice_fails():
    volumes = dict(zip("ABCDEF", ("lm", "lm", "rm", "rm", "l", "r"), strict=True))
    sectors = [tiny.sector(name, volumes=own) for name, own in volumes.items()]
    problem = tiny.problem([(name, 3) for name in volumes], 2, sectors=sectors)
    for allowed, broken in ((2, 0), (1, 1)):
        encoding = Encoding(problem, Settings(rules=RuleSettings(max_sectors=allowed)))
        line = "".join(name * 3 for name in volumes)
        board = board_with(encoding, encoding.grid(tiny.roster(line, line.lower())))
        assert board.rows[0].tally.broken >> layout.LC12 & 1 == broken
