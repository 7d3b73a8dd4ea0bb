"""The choice of a shift's step."""

import pytest

from solver import Settings
from solver.request import on_serving_step
from tests.support.tiny import problem


def three_sectors(minutes, people):
    return problem([("ABC", minutes // 5)], people)


@pytest.mark.parametrize(("minutes", "step"), [(480, 5), (450, 2.5), (445, 1.25), (715, 1.25)])
def test_eight_people_on_three_sectors_get_the_coarsest_step_that_serves(minutes, step):
    chosen, why = on_serving_step(three_sectors(minutes, 8), Settings())
    assert (chosen.step_minutes, chosen.length_minutes) == (step, minutes)
    assert (why is None) == (step == 5)


def test_the_planner_is_told_why_a_finer_step_is_used():
    _, why = on_serving_step(three_sectors(450, 8), Settings())
    assert "steps of 2.5 min" in why.en
    assert "rounded up (Enough rest in the shift, LC3), and 8 controllers could not" in why.en
    assert "pasos de 2,5 min" in why.es


@pytest.mark.parametrize(
    ("staff", "step"), [("all", 5), (9, 5), (8, 2.5), ("fewest", 2.5), (7, 5), (11, 5)]
)
def test_the_step_follows_the_staffing_asked_for(staff, step):
    assert on_serving_step(three_sectors(450, 10), Settings(staff=staff))[0].step_minutes == step


def test_a_named_step_is_used_whether_or_not_it_serves():
    shift = three_sectors(450, 8)
    assert on_serving_step(shift, Settings(step_minutes=5)) == (shift, None)
    assert on_serving_step(shift, Settings(step_minutes=1.25)) == (shift.refined(1.25), None)


def test_a_shift_that_is_given_on_a_finer_step_keeps_it():
    shift = three_sectors(480, 9).refined(2.5)
    for settings in (Settings(), Settings(step_minutes=5)):
        chosen, why = on_serving_step(shift, settings)
        assert chosen is shift
        assert "the given roster or pins need it" in why.en


def test_the_finest_step_is_not_taken_beyond_twelve_hours():
    shift = three_sectors(725, 8)
    assert on_serving_step(shift, Settings()) == (shift, None)
