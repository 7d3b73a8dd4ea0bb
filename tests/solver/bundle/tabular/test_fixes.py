import pytest

from solver.bundle.tabular.fixes import Fix, fixes_of
from tests.support.bundles import errors


@pytest.mark.parametrize(
    ("edit", "fixes"),
    [
        (("0;2A", "0;2B"), [Fix(3, "name", "2B", "2A")]),
        (("0;CAÑADA", "0;CAÑDA"), [Fix(4, "name", "CAÑDA", "CAÑADA")]),
        (("0;2A", "0;ALTO"), [Fix(3, "kind", "CONF", "SECTOR")]),
        (("22:10", "22:12"), [Fix(4, "end", "22:12", "22:10"), Fix(4, "end", "22:12", "22:15")]),
        (
            ("2A;18:00", "2A;17:30"),
            [Fix(3, "start", "17:30", "18:00"), Fix(2, "end", "18:00", "17:30")],
        ),
        (("2A;18:00", "2A;15:40"), [Fix(3, "start", "15:40", "18:00")]),
        (("22:10", "luego"), []),
    ],
)
def test_an_error_offers_its_fixes_as_data(edit, fixes):
    (note,) = errors(opening=edit)
    assert list(fixes_of(note)) == fixes
