import pytest

from solver.bundle.rewrite.row_times import slots_of
from solver.bundle.rewrite.sheet import OpeningRow
from tests.support import tiny


@pytest.mark.parametrize(
    ("start", "end", "slots"),
    [
        ("07:00", "08:00", range(12)),
        ("23:00", "01:00", range(192, 216)),
        ("06:00", "07:00", range(276, 288)),
        ("07:00", "07:00", range(288)),
    ],
)
def test_the_slots_of_a_row_in_a_shift_of_a_whole_day(start, end, slots):
    row = OpeningRow("Norte", "SECTOR", "0", "A", start, end)
    assert slots_of(tiny.problem([("A", 288)], 2), row) == slots
