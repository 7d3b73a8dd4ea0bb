import pytest

from data import blank_files, demos
from solver import Settings, assess, solve
from solver.bundle import read_bundle
from solver.request import on_serving_step

DEMOS = {demo.key: demo for demo in demos()}


@pytest.mark.parametrize("key", DEMOS)
def test_a_demo_is_clean_labelled_and_can_be_staffed(key):
    demo = DEMOS[key]
    problem = read_bundle(demo.files, replan=demo.replan).problem
    assert problem.warnings == ()
    assert "invented" in demo.description.en
    listed = sum(not person.arrives for person in problem.controllers)
    assert f"{listed} controllers" in demo.description.en
    goal = "repair" if demo.replan else "best"
    settings = Settings(goal=goal, iterations=500_000, time_limit=None, workers=1)
    assert solve(on_serving_step(problem, settings)[0], settings).status == "legal"


@pytest.mark.parametrize("key", DEMOS)
def test_every_duty_of_a_demo_is_within_the_decree(key):
    problem = read_bundle(DEMOS[key].files, replan=DEMOS[key].replan).problem
    for person in problem.controllers:
        start, end = (problem.minute_at(slot) / 60 for slot in (person.start, person.end))
        if end > 25.5:
            assert end - start <= 9.5 and end <= 31.5  # a night ends by 07:30
        else:
            assert start >= 5.5 and end - start <= (8 if start < 6.5 else 8.5 if start < 8 else 10)


def test_the_incident_breaks_a_plan_that_was_legal():
    planned, replan = (read_bundle(DEMOS["incident"].files, replan=r) for r in (False, True))
    assert assess(planned.problem, planned.planned_roster()).status == "legal"
    assert assess(replan.problem, replan.problem.plan).status != "legal"


def test_the_night_demo_has_two_cores_and_two_groups():
    problem = read_bundle(DEMOS["night"].files).problem
    assert problem.night
    assert len(problem.night_groups) == len({c.core for c in problem.controllers}) == 2


@pytest.mark.parametrize("files", [DEMOS["two-cores"].files, blank_files()], ids=["demo", "blank"])
def test_the_rosters_that_ship_are_legal(files):
    bundle = read_bundle(files)
    assert bundle.problem.warnings == ()
    assert assess(bundle.problem, bundle.planned_roster()).status == "legal"
