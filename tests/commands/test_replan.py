import json
import subprocess
import sys
from pathlib import Path

import pytest

import store
from solver import assess
from solver.bundle import gather, read_bundle
from solver.export import roster_csv
from solver.settings import RuleSettings, Settings
from tests.support.incidents import incidents
from tests.support.runs import bundle, finished_run, legal_result

DATA = Path(__file__).parents[2] / "data"
INCIDENT = [
    DATA / part for part in ("incidents/sick-morning", "shifts/morning", "centres/valdemora")
]
BRIEFLY = ("--iterations", 1_500_000, "--workers", 1)
AT_ONCE = ("--iterations", 1, "--workers", 1)


def judged(shared, *arguments):
    command = [sys.executable, shared / "judge.py", "--replan", "--amended", *arguments]
    return json.loads(subprocess.run(command, capture_output=True).stdout)


def leavers(run_id):
    problem = store.load_run(run_id).problem
    return {p.name: problem.clock(p.end) for p in problem.controllers if p.leaves}


def test_a_replan_is_listed_checked_archived_and_judged_again(estadillo, tmp_path, monkeypatch):
    made = estadillo("replan", *INCIDENT, *BRIEFLY, "--out", "r.csv", "--out", "r.zip", "--json")
    answer = made.json
    assert (made.code, answer["status"], answer["settings"]["goal"]) == (0, "legal", "repair")
    assert answer["disruption"] == answer["changed_cells"] + 3 * answer["changed_people"] > 0
    starts = [change["start"] for change in answer["changes"]]
    assert starts == sorted(starts) and starts[0] >= answer["now"]
    assert answer["now"] in (tmp_path / "r.csv").read_text("utf-8-sig").splitlines()[0]

    shown = estadillo("runs", "show", answer["run_id"]).out
    assert all(change["message"] in shown for change in answer["changes"])
    checked = estadillo("check", "--replan", "r.csv", *INCIDENT, "r.csv", "--json").json
    assert (checked["legal"], checked["disruption"]) == (True, answer["disruption"])

    monkeypatch.setenv("ESTADILLO_HOME", str(tmp_path / "elsewhere"))
    assert estadillo("runs", "import", "r.zip", "--json").json | {"errors": []} == answer


def test_the_plan_that_is_not_replanned_is_never_green_in_silence(estadillo):
    (plan,) = INCIDENT[0].glob("Distribucion*")
    assert estadillo("check", "--replan", plan, *INCIDENT).code == 1
    plain = estadillo("check", plan, *INCIDENT, "--out", "copy.csv", "--save", "--json")
    (warning,) = plain.json["warnings"]
    assert "leaves at" in warning
    assert warning in plain.err.partition("A CSV has no place")[2]
    assert warning in estadillo("runs", "show", plain.json["run_id"]).out

    later = estadillo("replan", "--run", plain.json["run_id"], *AT_ONCE, "--json").json
    assert leavers(later["run_id"]) and later["warnings"] == []


def test_a_stored_run_is_replanned_under_its_own_rules_and_again(estadillo):
    rules = RuleSettings(max_sectors=4)
    store.save_runs([finished_run(Settings(rules=rules), id="plan")])
    first = estadillo("replan", "--run", "plan", "--off", "C3@10:12", *AT_ONCE, "--json").json
    assert (first["parent"], first["now"]) == ("plan", "10:15")
    assert store.load_run(first["run_id"]).settings.rules == rules

    flags = ("--run", first["run_id"], "--at", "12:00", "--off", "C5")
    second = estadillo("replan", *flags, *AT_ONCE, "--json").json
    assert leavers(second["run_id"]) == {"C3": "10:10", "C5": "12:00"}
    assert first["status"] == "infeasible"  # so its roster was never worked
    assert store.load_run(second["run_id"]).problem.plan == legal_result().roster


def test_flags_add_to_the_files_and_a_replan_can_be_the_next_plan(estadillo):
    first = estadillo("replan", *INCIDENT, *BRIEFLY, "--out", "r.csv", "--json").json
    flags = ("--plan", "r.csv", "--at", "13:00", "--off", "C1")
    second = estadillo("replan", *INCIDENT, *flags, *AT_ONCE, "--json").json
    assert leavers(second["run_id"]) == leavers(first["run_id"]) | {"C1": "13:00"}
    assert store.load_run(second["run_id"]).problem.plan == (
        store.load_run(first["run_id"]).result.roster
    )


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ([], "either the shift's files or --run"),
        (["shift", "--run", "plan"], "either the shift's files or --run"),
        (["shift", "--at", "10:00"], "no roster to replan"),
        (["--run", "plan", "--off", "C3"], "Say what time it is"),
        (["--run", "plan", "--at", "noon"], "not a time"),
        (["--run", "plan", "--at", "03:00"], "not within the shift"),
        (["--run", "plan", "--off", "C3@23:00"], "not within the shift"),
        (["--run", "plan", "--at", bundle().problem.clock(bundle().problem.slots)], "nothing is"),
        (["shift", "--plan", "plan.csv", "--off", "Nobody@10:00"], "Nobody"),
    ],
)
def test_bad_input_is_refused_and_stores_nothing(estadillo, shift, tmp_path, flags, message):
    store.save_runs([finished_run(id="plan")])
    (tmp_path / "plan.csv").write_bytes(roster_csv(bundle().problem, legal_result().roster))
    outcome = estadillo("replan", *flags, "--json")
    assert outcome.code == 2
    assert message in outcome.json["errors"][0]["message"]
    assert len(store.list_runs()) == 1


def test_inputs_are_exported_but_not_among_those_of_another_shift(estadillo, tmp_path):
    replan = read_bundle(gather(INCIDENT), replan=True)
    run = store.new_run(replan, Settings()).ended(assess(replan.problem, replan.problem.plan))
    store.save_runs([run, finished_run(id="other")])
    assert estadillo("runs", "export", run.id, "--inputs", "a/b").code == 0
    again = read_bundle(gather([tmp_path / "a" / "b"]), replan=True)
    assert store.new_run(again, Settings()).problem_key == run.problem_key
    assert "Modificacion" in estadillo("runs", "export", "other", "--inputs", "a/b").err

    assert estadillo("runs", "export", run.id, "--sheet", "slips", "--out", "s.html").code == 0
    assert run.id in (tmp_path / "s.html").read_text("utf-8")
    assert estadillo("runs", "export", run.id).code == 2


@pytest.mark.parametrize("case", ["real-closing-early", "relieved-madrid-nine-sectors"])
def test_the_judge_agrees_on_the_given_files_and_on_the_exported_ones(estadillo, shared, case):
    paths, _ = incidents()[case]
    answer = estadillo("replan", *paths, *BRIEFLY, "--out", "r.csv", "--json").json
    estadillo("runs", "export", answer["run_id"], "--inputs", "inputs")
    for folders in (paths, ["inputs"]):
        verdict = judged(shared, "r.csv", *folders)
        assert (verdict["legal"], answer["status"]) == (True, "legal")
        for figure in ("changed_cells", "changed_people", "disruption", "score"):
            assert verdict[figure] == pytest.approx(answer[figure])
    if case == "real-closing-early":
        assert "LC7" in {found["rule"] for found in answer["past_violations"]}
        assert "Already broken before" in estadillo("runs", "show", answer["run_id"]).out


@pytest.mark.parametrize(("name", "time"), [("C9", "13:05"), ("C5", "05:35")])
def test_an_absence_near_either_end_of_the_shift_has_a_legal_replan(estadillo, name, time):
    (plan,) = INCIDENT[0].glob("DistribucionInicial*")
    flags = ("--plan", plan, "--at", time, "--off", name, *BRIEFLY, "--json")
    assert estadillo("replan", *INCIDENT[1:], *flags).json["status"] == "legal"


def test_flags_take_a_time_as_the_files_do(estadillo):
    flags = ("--at", "10.30", "--off", "C2@10:45 a. m.", "--off", "C3@1100", "--json")
    answer = estadillo("replan", *INCIDENT, *AT_ONCE, *flags).json
    assert answer["now"] == "10:30"
    assert leavers(answer["run_id"]).items() >= {("C2", "10:45"), ("C3", "11:00")}
