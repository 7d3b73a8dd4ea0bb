import pytest

from solver.bundle.parsers.zones import check_zone
from solver.errors import InputError


@pytest.mark.parametrize(
    ("name", "key"), [("UTC", "UTC"), ("utc", "UTC"), ("Atlantic/Canary", "Atlantic/Canary")]
)
def test_utc_in_any_case_and_listed_names_are_zones(name, key):
    assert check_zone(name).key == key


@pytest.mark.parametrize(
    "name", ["", "Europe", "europe/madrid", "posixrules", "right/Europe/Madrid", "../UTC"]
)
def test_no_other_name_is_a_zone(name):
    with pytest.raises(InputError, match="not a time zone"):
        check_zone(name)
