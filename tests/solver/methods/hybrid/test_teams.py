"""A large shift is searched in teams, and the teams' rosters make one."""

from dataclasses import replace

import pytest

from benchmarks.scale import multiplied
from solver import Settings, solve
from solver.bounds import crews
from solver.kernels.encoding import Encoding
from solver.methods.hybrid.teams import draw_teams
from solver.methods.hybrid.trio import find_trios
from tests.support import tiny

PARTS = [
    tiny.sector("E", volumes="xy"),
    tiny.sector("F", volumes="x"),
    tiny.sector("G", volumes="y"),
]
SHIFT = tiny.problem([("ABCDE", 30), ("ABCDFG", 30)], 17, sectors=PARTS, affine=["EF", "EG"])


def teams(problem):
    crew = next(crews(problem, Settings().rules, len(problem.controllers)))
    return draw_teams(Encoding(problem, Settings()), crew)


def test_an_ordinary_shift_is_searched_whole():
    assert teams(SHIFT) == []


def test_cores_that_share_nobody_are_teams_of_their_own():
    found = teams(multiplied(SHIFT, 3, one_core=False))
    assert [{seat.controller.core for seat in team.crew} for team in found] == [
        {f"Core-{copy}"} for copy in range(3)
    ]


def test_sectors_that_share_a_volume_stay_in_one_team():
    found = teams(multiplied(SHIFT, 4, one_core=True))
    assert len(found) > 1
    for copy in range(4):
        assert any({f"{name}-{copy}" for name in "EFG"} <= team.sectors for team in found)


@pytest.mark.parametrize("one_core", [False, True])
def test_the_teams_make_one_legal_roster_that_a_seed_fixes(one_core):
    problem, settings = multiplied(SHIFT, 3, one_core=one_core), Settings(iterations=500_000)
    result = solve(problem, settings)
    assert (result.status, result.controllers) == ("legal", 51)
    first_legal = next(point.best_score for point in result.trace if point.best_score)
    assert result.score.total > first_legal
    assert solve(problem, replace(settings, workers=1)).roster == result.roster


@pytest.mark.parametrize("method", ["hybrid", "vns"])
def test_a_large_shift_with_no_time_left_is_still_covered(method):
    problem = multiplied(SHIFT, 3, one_core=True)
    result = solve(problem, Settings(method=method, time_limit=0.01))
    assert result.controllers == 51
    assert "LC13" not in {violation.rule for violation in result.violations}


def test_teams_that_the_limit_cuts_off_are_still_covered():
    result = solve(multiplied(SHIFT, 3, one_core=False), Settings(iterations=10))
    assert (result.status, result.controllers) == ("not_found", 51)
    assert not {"LC1", "LC13"} & {violation.rule for violation in result.violations}


def test_a_trio_takes_one_lane_and_leaves_whole_pairs_the_rest():
    encoding = Encoding(SHIFT, Settings())
    trio, *_ = find_trios(encoding, next(crews(SHIFT, Settings().rules, 17)))
    rows = encoding.roster(trio.rows).rows.values()
    for slot, left in enumerate(trio.others.encoding.problem.open_sectors):
        (name,) = SHIFT.open_sectors[slot] - left
        assert {row[slot] for row in rows} == {None, (name, True), (name, False)}
    assert (len(trio.others.pairs), trio.others.spare) == (7, [])
    assert find_trios(encoding, next(crews(SHIFT, Settings().rules, 16))) == []
