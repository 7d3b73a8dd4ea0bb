import pytest

import store
from tests.support import bundles
from tests.support.runs import write_bundle

PLANNER_FIRST = "rules.seat_order=planner_first"


@pytest.fixture
def check(estadillo, tmp_path):
    write_bundle(tmp_path / "shift", bundles.files())
    roster = tmp_path / "shift" / bundles.file_name("roster")
    return lambda *flags: estadillo("check", roster, "shift", "--json", "--save", *flags)


def seat_order(outcome):
    return store.load_run(outcome.json["run_id"]).settings.rules.seat_order


def test_a_centres_choice_is_used_and_said_unless_a_run_sets_its_own(estadillo, check):
    assert seat_order(check()) == "any"
    estadillo("centre", "Peña", "--set", PLANNER_FIRST)
    checked, own = check(), check("--set", "rules.seat_order=any")
    assert (seat_order(checked), seat_order(own)) == ("planner_first", "any")
    assert f"As Peña has chosen: {PLANNER_FIRST}" in checked.err
    assert "has chosen" not in own.err
    assert seat_order(estadillo("solve", "shift", "--method", "template", "--json")) != "any"
    assert store.centre_choices("Another") == {}


def test_a_centres_reserve_is_left_off_for_a_method_that_seeks_none(estadillo, check):
    estadillo("centre", "Peña", "--set", "reserve=true")
    outcomes = check(), estadillo("solve", "shift", "--method", "template", "--json")
    assert [store.load_run(o.json["run_id"]).settings.reserve for o in outcomes] == [True, False]


def test_a_choice_can_be_taken_back(estadillo):
    estadillo("centre", "Peña", "--set", PLANNER_FIRST, "--zone", "utc")
    said = estadillo("centre", "Peña", "--set", "rules.seat_order=any", "--json").json
    assert (said["zone"], said["settings"]["rules.seat_order"]) == ("UTC", "any")
    assert store.centre_choices("Peña") == {}


@pytest.mark.parametrize(
    "flags", [["seed=1"], ["rules.seat_order=first"], [PLANNER_FIRST, "--zone", "Mars"]]
)
def test_a_refusal_changes_nothing(estadillo, flags):
    assert estadillo("centre", "Peña", "--set", *flags).code == 2
    assert store.centre_choices("Peña") == {}
