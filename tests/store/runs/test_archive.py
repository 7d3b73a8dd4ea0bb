import io
import json
import zipfile
from contextlib import suppress
from dataclasses import replace

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import store
from solver import InputError, Settings, assess
from solver.bundle import InputFile
from solver.bundle.rewrite.events import Leaves
from solver.bundle.rewrite.replan_files import replan_bundle
from solver.text import Text
from store.runs import archive
from tests.support.runs import QUICK, broken_roster, bundle, finished_run, legal_result

pytestmark = pytest.mark.usefixtures("home")


def imported(run):
    return store.import_archive(InputFile("run.zip", store.export_archive(run)))


def edited(entry, path, value):
    """An archive with one value of one of its JSON documents changed."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(store.export_archive(finished_run()))) as source:
        entries = {name: source.read(name) for name in source.namelist()}
    place = document = json.loads(entries[entry])
    for key in path[:-1]:
        place = place[key]
    place[path[-1]] = value
    with zipfile.ZipFile(buffer, "w") as target:
        for name, content in (entries | {entry: json.dumps(document)}).items():
            target.writestr(name, content)
    return InputFile("run.zip", buffer.getvalue())


def test_a_run_is_imported_whole_and_only_once():
    run = finished_run(name="N", notes="n", author="a", version="0.0.9", parent="p", cores=1)
    run = replace(run, start_from=broken_roster(), from_roster=True, study="s", case="c")
    assert imported(run) == imported(run) == store.load_run(run.id) == run
    assert len(store.list_runs()) == 1


def test_a_run_without_a_result_is_imported():
    run = replace(store.new_run(bundle(), QUICK), state="failed", failure=Text("No.", "No."))
    assert imported(run) == run


def test_another_run_with_the_same_id_is_not_overwritten():
    mine = finished_run()
    store.save_runs([mine])
    theirs = mine.ended(assess(mine.problem, broken_roster()))
    assert imported(theirs).id == imported(theirs).id != mine.id
    assert store.load_run(mine.id) == mine
    assert len(store.list_runs()) == 2


def test_an_illegal_roster_cannot_be_imported_as_legal():
    run = imported(finished_run().ended(replace(legal_result(), roster=broken_roster())))
    (listed,) = store.list_runs()
    assert listed.status == run.result.status == "illegal"
    assert run.result.violations
    assert listed.seconds_to_legal is None


def test_nor_by_changing_the_stored_problem_to_suit_it():
    problem = bundle().problem
    closed = replace(problem, open_sectors=(frozenset(),) * problem.slots)
    run = imported(finished_run(problem=closed, problem_key="forged"))
    assert (run.problem, run.problem_key) == (problem, finished_run().problem_key)


def test_score_and_proofs_are_worked_out_again():
    true = legal_result()
    boast = replace(true, score=replace(true.score, total=0.999), lower_bound=499)
    run = imported(finished_run().ended(boast))
    assert (run.score, run.lower_bound) == (true.score.total, true.lower_bound)

    excuse = replace(true, status="infeasible", roster=broken_roster())
    assert imported(finished_run().ended(excuse)).status == "not_found"
    assert imported(finished_run(replace(QUICK, staff=2)).ended(excuse)).status == "infeasible"


@pytest.mark.parametrize(
    ("entry", "path", "value", "message"),
    [
        ("run.json", ["format"], 4, "newer Estadillo"),
        ("run.json", ["run", "id"], "../elsewhere", "damaged"),
        ("run.json", ["run", "state"], "running", "damaged"),
        ("run.json", ["run", "name"], 5, "damaged"),
        ("run.json", ["run", "settings_json"], '{"seed": -1}', "seed"),
        ("result.json", ["roster", 0, 1], [[None, 10**9]], "damaged"),
        ("result.json", ["roster", 0, 1], [[None, 3]], "has 3 slots"),
        ("result.json", ["seconds"], float("inf"), "damaged"),
        ("result.json", ["trace", 0, "phase"], "<b>", "damaged"),
    ],
)
def test_a_bad_archive_is_refused(entry, path, value, message):
    with pytest.raises(InputError, match=message):
        store.import_archive(edited(entry, path, value))
    assert store.list_runs() == []


def test_limits(monkeypatch):
    content = store.export_archive(finished_run())
    monkeypatch.setattr(archive, "MAX_BYTES", len(content))  # passes zipped, but not unzipped
    with pytest.raises(InputError, match="at most"):
        store.import_archive(InputFile("run.zip", content))


@settings(max_examples=25, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.floats(0, 1), st.binary(max_size=8))
def test_damage_anywhere_gives_a_message_or_the_same_roster(place, rubbish):
    content = store.export_archive(finished_run())
    at = int(place * len(content))
    with suppress(InputError):
        run = store.import_archive(InputFile("run.zip", content[:at] + rubbish + content[at + 4 :]))
        assert run.result.roster == legal_result().roster


def test_a_replan_that_claims_to_be_legal_is_judged_again_as_a_replan():
    replan = replan_bundle(bundle(), legal_result().roster, 30, [Leaves("C1", 30)])
    claimed = store.new_run(replan, Settings()).ended(legal_result())  # C1 still works in it
    run = store.import_archive(InputFile("replan.zip", store.export_archive(claimed)))
    assert (run.now, run.status) == (claimed.now, "illegal")
    assert {found.controller for found in run.result.violations} == {"C1"}
