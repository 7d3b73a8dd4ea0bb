import pytest

import store
from solver.export import roster_csv
from tests.support.runs import broken_roster, bundle, legal_result
from tests.support.shared import case_paths


def written(path, roster):
    path.write_bytes(roster_csv(bundle().problem, roster))
    return path


def test_a_legal_roster_passes_and_is_not_stored(estadillo, shift, tmp_path):
    outcome = estadillo(
        "check", written(tmp_path / "r.csv", legal_result().roster), shift, "--json"
    )
    assert (outcome.code, outcome.json["legal"], outcome.json["violations"]) == (0, True, [])
    assert outcome.json["score"] == legal_result().score.total
    assert store.list_runs() == []


def test_rules_can_be_set(estadillo, shift, tmp_path):
    roster = written(tmp_path / "r.csv", legal_result().roster)
    outcome = estadillo("check", roster, shift, "--set", "rules.max_work_minutes=15")
    assert outcome.code == 1
    assert "LC5" in outcome.out


def test_an_illegal_roster_is_explained_and_kept_as_the_centres_own(estadillo, shift, tmp_path):
    roster = written(tmp_path / "r.csv", broken_roster())
    outcome = estadillo("check", roster, shift, "--save", "--json")
    assert (outcome.code, outcome.json["legal"]) == (1, False)
    idle = next(found for found in outcome.json["violations"] if found["rule"] == "LC14")
    assert idle["controller"] == next(iter(broken_roster().rows))
    assert idle["controller"] in idle["message"]
    assert idle["start"] == bundle().problem.clock(idle["start_slot"])

    run = store.load_run(outcome.json["run_id"])
    assert (run.method, run.status, run.result.roster) == ("own", "illegal", broken_roster())
    assert run.files["roster"].content == roster.read_bytes()


def test_the_verdict_is_given_even_if_it_cannot_be_saved(estadillo, shift, tmp_path, home):
    home.write_text("a file where the folder should be")
    roster = written(tmp_path / "r.csv", legal_result().roster)
    outcome = estadillo("check", roster, shift, "--save", "--json")
    assert (outcome.json["legal"], outcome.json["run_id"]) == (True, None)
    assert "cannot be used" in outcome.err


def test_a_real_plan(estadillo, shared):
    paths = case_paths("planned-palma")
    (roster,) = paths[0].glob("Distribucion*")
    outcome = estadillo("check", roster, *paths, "--json")
    assert (outcome.code, outcome.json["score"]) == (0, pytest.approx(0.8631, abs=5e-5))


def test_a_verdict_under_other_rule_values_says_so(estadillo, shift, tmp_path):
    roster = written(tmp_path / "r.csv", legal_result().roster)
    outcome = estadillo("check", roster, shift, "--set", "rules.max_work_minutes=135")
    assert outcome.code == 0
    assert "135" in outcome.out.partition("\n\n")[0]


@pytest.mark.parametrize(
    ("sheet", "paths", "order"),
    [
        ("sevilla-exact", ["room/sevilla"], "planner_first"),
        ("barcelona-exact", ["room/barcelona", "cases/units/barcelona-2019"], "any"),
    ],
)
def test_a_real_sheet_is_legal_on_its_own_step(estadillo, shared, judge, sheet, paths, order):
    roster, paths = shared / f"room/rosters/{sheet}.csv", [shared / path for path in paths]
    flags = ["--set", f"rules.seat_order={order}", "--save", "--out", "run.zip", "--json"]
    found = estadillo("check", roster, *paths, *flags).json
    rows, problem = judge.load(roster, paths)
    assert (found["legal"], found["step_minutes"]) == (True, 5 / problem.fine)
    assert found["score"] == pytest.approx(judge.score(rows, problem.fine)["score"])
    assert store.load_run(found["run_id"]).problem.step_reason.en == found["step_reason"]
