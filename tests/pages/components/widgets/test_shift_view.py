"""What the Plan page says of a shift's staffing before it is solved."""

from pages.components.widgets.shift_view import IMPOSSIBLE, IMPOSSIBLE_ON_STEP, staffing_of
from solver import Settings
from tests.support.tiny import problem


def three_sectors(people):
    return problem([("ABC", 90)], people)


def test_eight_people_on_three_sectors_are_enough_on_a_finer_step():
    staffing = staffing_of(three_sectors(8), Settings())
    assert staffing.in_a_line.en == "8 listed; it takes at least 8"
    assert "steps of 2.5 min" in staffing.why_finer.en


def test_the_headline_says_whether_the_step_is_to_blame():
    assert staffing_of(three_sectors(8), Settings(step_minutes=5)).in_a_line == IMPOSSIBLE_ON_STEP
    assert staffing_of(three_sectors(7), Settings(step_minutes=5)).in_a_line == IMPOSSIBLE
