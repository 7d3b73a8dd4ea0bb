import json
import subprocess
import sys

import pytest

import solver.remedies
import store
from solver import InputError, Settings
from solver.bundle import InputFile
from solver.bundle.rewrite.events import Leaves
from solver.bundle.rewrite.replan_files import replan_bundle
from solver.remedies import Remedy
from solver.text import Text
from store.db.location import database_path
from tests.support.runs import QUICK, bundle, legal_result, wait_until
from tests.support.shared import case_paths

pytestmark = pytest.mark.usefixtures("home")
HOPELESS = Settings(goal="repair", iterations=1000, workers=1)


def impossible(**options):
    absences = [Leaves(name, 30) for name in ("C1", "C2", "C3")]
    replan = replan_bundle(bundle(), legal_result().roster, 30, absences)
    return store.new_run(replan, HOPELESS, **options)


@pytest.fixture
def script(monkeypatch):
    """The steps of the search: a kind of remedy to give, or a function to call."""
    steps = []

    def find(bundle_, settings, cancelled, closest):
        for step in steps:
            if callable(step):
                step()
            elif not cancelled():
                yield Remedy(step, Text(step, step), bundle(), QUICK, legal_result(), False)

    monkeypatch.setattr(solver.remedies, "find_remedies", find)
    return steps


def test_the_run_is_saved_at_once_and_each_remedy_as_it_is_found(script):
    run, seen = impossible(remedies=True, author="ana"), []

    def look():
        known = store.remedies_of(run.id)
        seen.append((store.load_run(run.id).status, len(known.runs), known.searching))

    script += [look, "least_breach", look, "call_in"]
    store.solve_run(run)
    assert seen == [("infeasible", 0, True), ("infeasible", 1, True)]
    known = store.remedies_of(run.id)
    assert (known.searching, known.complete) == (False, True)
    assert [(r.remedy, r.parent, r.author) for r in known.runs] == [
        (kind, run.id, "ana") for kind in ("call_in", "least_breach")
    ]


def test_a_stop_or_a_fault_keeps_what_was_found_and_is_not_called_complete(script):
    stopped, faulty = impossible(remedies=True), impossible(remedies=True)
    script += ["call_in", lambda: store.stop_run(stopped.id), "least_breach", lambda: None]
    store.solve_run(stopped)
    script[-1] = lambda: 1 / 0
    store.solve_run(faulty)
    first, second = (store.remedies_of(run.id) for run in (stopped, faulty))
    assert (len(first.runs), first.complete, first.failure) == (1, False, None)
    assert (len(second.runs), second.complete) == (2, False)
    assert "ZeroDivisionError" in second.failure.en


def test_remedies_that_cannot_be_saved_are_saved_later(script):
    database_path().mkdir(parents=True)
    script.append("call_in")
    run = store.solve_run(impossible(remedies=True))
    database_path().rmdir()
    assert len(store.list_runs()) == 2
    assert [found.remedy for found in store.remedies_of(run.id).runs] == ["call_in"]


def test_a_legal_run_has_none(script):
    script.append("call_in")
    run = store.solve_run(store.new_run(bundle(), QUICK, remedies=True))
    assert store.remedies_of(run.id).runs == ()
    with pytest.raises(InputError, match="without a legal roster"):
        store.start_remedies(run.id)


@pytest.mark.slow
def test_a_worker_finds_the_remedies_of_a_stored_run_and_they_travel(tmp_path, monkeypatch):
    run = store.solve_run(impossible())
    store.start_remedies(run.id, "")
    assert store.remedies_of(run.id).searching
    wait_until(lambda: store.remedies_of(run.id).runs, "a remedy")
    store.stop_run(run.id)
    wait_until(lambda: not store.remedies_of(run.id).searching, "the search to stop")

    remedy = store.load_run(store.remedies_of(run.id).runs[0].id)
    archive = InputFile("remedy.zip", store.export_archive(remedy))
    monkeypatch.setenv("ESTADILLO_HOME", str(tmp_path / "elsewhere"))
    there = store.import_archive(archive)
    for name in ("remedy", "remedy_message", "now", "status", "problem_key"):
        assert getattr(there, name) == getattr(remedy, name)


def test_the_command_gives_remedies_that_the_judge_passes(estadillo, shared):
    outcome = estadillo("solve", *case_paths("short-staffed"), "--remedies", "--json")
    remedies = outcome.json["remedies"]
    assert (outcome.code, outcome.json["status"], remedies[0]["kind"]) == (
        1,
        "infeasible",
        "call_in",
    )
    for remedy in remedies:
        kind = remedy["kind"]
        estadillo("runs", "export", remedy["run_id"], "--inputs", kind, "--out", "r.csv")
        judged = subprocess.run(
            [sys.executable, shared / "judge.py", "r.csv", kind], capture_output=True
        )
        legal = kind != "least_breach"
        assert json.loads(judged.stdout)["legal"] == (remedy["status"] == "legal") == legal
    assert estadillo("runs", "show", outcome.json["run_id"], "--json").json["remedies"] == remedies
