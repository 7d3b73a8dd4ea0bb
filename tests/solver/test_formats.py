import pytest

from solver import formats
from solver.text import Text


@pytest.mark.parametrize(
    ("minutes", "written"), [(0, "0 min"), (45, "45 min"), (120, "2 h"), (125, "2 h 05 min")]
)
def test_a_duration_and_a_long_wait_read_alike(minutes, written):
    assert formats.duration(minutes) == written
    assert formats.rough_duration(minutes * 60) == (written if minutes else "1 s")


def test_hours_run_past_midnight():
    assert formats.clock_span(22 * 60, 31 * 60 + 5) == "22:00–07:05"


def test_spanish_has_a_decimal_comma_and_one_is_singular():
    assert formats.number(0.5, ".2f", " s") == Text("0.50 s", "0,50 s")
    assert [formats.controllers(n).es for n in (1, 2)] == ["1 controlador", "2 controladores"]
