import json
import signal
import subprocess
import sys
import zipfile

import pytest

import solver
import store
from solver import Progress
from solver.export import roster_csv
from solver.result import TracePoint
from tests.support.runs import (
    QUICK,
    broken_roster,
    bundle,
    legal_result,
    wait_for_legal,
    wait_until,
)
from tests.support.shared import case_paths

BRIEFLY = ("--iterations", QUICK.iterations, "--workers", 1)


def test_solve_stores_the_run_and_writes_every_format(estadillo, shift, tmp_path):
    targets = [word for name in ("r.csv", "r.XLSX", "r.html", "r.zip") for word in ("--out", name)]
    outcome = estadillo("solve", shift, *BRIEFLY, *targets, "--name", "Monday", "--json")
    answer, expected = outcome.json, legal_result()
    assert (outcome.code, answer["status"], answer["reason"]) == (0, "legal", None)
    assert (answer["controllers"], answer["score"]) == (expected.controllers, expected.score.total)
    assert answer["lower_bound"] <= answer["controllers"]
    assert answer["seconds_to_legal"] <= answer["seconds"]

    assert store.load_run(answer["run_id"]).result.roster == expected.roster
    assert (tmp_path / "r.csv").read_bytes() == roster_csv(bundle().problem, expected.roster)
    assert "Monday" in (tmp_path / "r.html").read_text(encoding="utf-8")
    assert "xl/workbook.xml" in zipfile.ZipFile(tmp_path / "r.XLSX").namelist()
    assert "run.json" in zipfile.ZipFile(tmp_path / "r.zip").namelist()


def test_flags_reach_the_settings(estadillo, shift):
    line = "--method vns --variant a --seed 5 --set vns.laps=2 --iterations 2000 --workers 1"
    estadillo("solve", shift, *line.split())
    settings = store.list_runs()[0].settings
    assert (settings.method, settings.seed) == ("vns", 5)
    assert (settings.vns.order, settings.vns.laps) == ((1, 2, 3, 4), 2)


def test_too_few_people_is_exit_1_with_the_reason(estadillo, shift):
    staff = legal_result().lower_bound - 1
    outcome = estadillo("solve", shift, *BRIEFLY, "--staff", staff, "--json")
    assert (outcome.code, outcome.json["status"]) == (1, "infeasible")
    assert outcome.json["reason"]


def test_repair_tells_the_time_that_it_changed(estadillo, shift, tmp_path):
    (tmp_path / "old.csv").write_bytes(roster_csv(bundle().problem, broken_roster()))
    outcome = estadillo("solve", shift, *BRIEFLY, "--start-from", "old.csv", "--goal", "repair")
    run = store.load_run(store.list_runs()[0].id)
    assert run.start_from == broken_roster()
    changed = len(run.result.roster.changes_from(broken_roster()))
    assert changed
    assert f"Changed from the starting roster: {run.problem.duration(changed)} for " in outcome.out


def test_it_says_once_that_it_is_compiling(estadillo, shift, monkeypatch):
    result = legal_result()

    def first_solve(problem, settings, on_progress, **_):
        for _ in range(2):
            on_progress(Progress(TracePoint(0, 0, "compiling", 0, 0, 0, None), 0))
        return result

    monkeypatch.setattr(solver, "solve", first_solve)
    outcome = estadillo("solve", shift, "--json")
    assert outcome.err.count("Compiling") == 1
    assert outcome.json["status"] == "legal"


def test_the_judge_agrees_on_a_real_shift(estadillo, judge, tmp_path):
    paths = case_paths("thesis-4")
    answer = estadillo("solve", *paths, *BRIEFLY, "--out", "r.csv", "--json").json
    roster = judge.load_roster(tmp_path / "r.csv")
    assert judge.violations(roster, judge.load_problem(paths)) == []
    assert answer["score"] == pytest.approx(judge.score(roster)["score"], abs=1e-9)


@pytest.mark.skipif(sys.platform == "win32", reason="a test cannot press Ctrl+C on Windows")
@pytest.mark.slow
def test_ctrl_c_keeps_the_best_roster(home, shift, tmp_path):
    line = ["solve", shift, "--time-limit", "600", "--workers", "1", "--out", tmp_path / "r.csv"]
    with subprocess.Popen(
        [sys.executable, "-m", "cli", *line, "--json"], stdout=subprocess.PIPE
    ) as process:
        try:
            (run,) = wait_until(store.list_runs, "the run to be listed")
            assert run.state == "running"
            wait_for_legal(run.id)
        finally:
            process.send_signal(signal.SIGINT)
        answer = json.load(process.stdout)
    assert (process.returncode, answer["state"], answer["status"]) == (0, "stopped", "legal")
    stored = store.load_run(run.id)
    assert (tmp_path / "r.csv").read_bytes() == roster_csv(stored.problem, stored.result.roster)


@pytest.mark.slow
def test_on_a_full_disk_the_user_is_told_and_gets_the_roster(home, shift, tmp_path):
    pytest.importorskip("resource", reason="no way to limit the size of files")
    expected = legal_result().roster
    # Room for a roster, but not for the database.
    full = "import resource as r, cli; r.setrlimit(r.RLIMIT_FSIZE, (8000, 8000)); cli.main()"
    line = [sys.executable, "-c", full, "solve", shift, *map(str, BRIEFLY), "--json"]
    done = subprocess.run(line, cwd=tmp_path, capture_output=True, text=True)
    answer = json.loads(done.stdout)
    assert (done.returncode, answer["status"], answer["saved"]) == (0, "legal", False)
    assert "not saved" in done.stderr
    rescued = tmp_path / f"estadillo-{answer['run_id']}.csv"
    assert str(rescued) in done.stderr
    assert rescued.read_bytes() == roster_csv(bundle().problem, expected)


def test_a_named_step_refines_the_shift_and_its_starting_roster(estadillo, shift, tmp_path):
    start = tmp_path / "start.csv"
    start.write_bytes(roster_csv(bundle().problem, legal_result().roster))
    flags = ("--start-from", start, "--goal", "repair", "--set", "step_minutes=2,5", *BRIEFLY)
    found = estadillo("solve", shift, *flags, "--json").json
    assert (found["step_minutes"], found["changed_cells"], found["remarks"]) == (2.5, 0, [])
    run = store.load_run(found["run_id"])
    assert run.result.roster == legal_result().roster.refined(2)
    assert run.problem_key == store.problem_key(bundle().problem)
