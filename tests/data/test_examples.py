import pytest

from data import blank_files, demos
from solver import Settings, assess, solve
from solver.bundle import read_bundle

DEMOS = {demo.key: demo for demo in demos()}


@pytest.mark.parametrize("key", DEMOS)
def test_a_demo_is_clean_labelled_and_can_be_staffed(key):
    demo = DEMOS[key]
    problem = read_bundle(demo.files).problem
    assert problem.warnings == ()
    assert "invented" in demo.description.en
    assert f"{len(problem.controllers)} controllers" in demo.description.en
    result = solve(problem, Settings(iterations=500_000, time_limit=None, workers=1))
    assert result.status == "legal"


def test_the_night_demo_has_two_cores_and_two_groups():
    problem = read_bundle(DEMOS["night"].files).problem
    assert problem.night
    assert len(problem.night_groups) == len({c.core for c in problem.controllers}) == 2


@pytest.mark.parametrize("files", [DEMOS["two-cores"].files, blank_files()], ids=["demo", "blank"])
def test_the_rosters_that_ship_are_legal(files):
    bundle = read_bundle(files)
    assert bundle.problem.warnings == ()
    assert assess(bundle.problem, bundle.planned_roster()).status == "legal"
