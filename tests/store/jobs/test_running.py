"""Worker processes: real ones, started, stopped and killed."""

import os
import tempfile
from dataclasses import replace

import pytest

import solver
import store
from solver import InputError, Progress
from solver.result import TracePoint
from store.db.location import database_path
from store.jobs import queue
from store.jobs.folder import Job
from store.jobs.process import Busy, Process
from tests.support.runs import (
    ENDLESS,
    QUICK,
    TEMPLATE,
    broken_roster,
    bundle,
    legal_result,
    wait_for_end,
    wait_for_legal,
    wait_until,
    worker_of,
)

CLAIMS_LEGAL = TracePoint(1.0, 10, "score", 9, 0, 0.99, 0.99)


@pytest.fixture(autouse=True)
def no_worker_is_left(home, tmp_path, monkeypatch):
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    yield
    for job in Job.all():
        job.ask_to_stop()


def start(settings):
    run = store.new_run(bundle(), settings)
    store.start_runs([run])
    return run.id


def waiting_job():
    return Job.create(store.new_run(bundle(), QUICK))


@pytest.mark.slow
def test_a_worker_finishes_even_in_a_folder_that_shadows_our_packages(home, tmp_path, monkeypatch):
    (tmp_path / "store.py").write_text("raise SystemExit")
    monkeypatch.chdir(tmp_path)
    id = start(QUICK)
    assert store.list_runs()[0].active
    wait_for_end(id)
    run = store.load_run(id)
    assert (run.state, run.status, run.cores) == ("finished", "legal", 1)
    assert run.result.roster == legal_result().roster
    assert list((home / "jobs").glob("*/request.zip")) == []


@pytest.mark.slow
def test_stop_keeps_the_best_so_far(tmp_path):
    id = start(ENDLESS)
    live = wait_for_legal(id)
    assert live.state == store.load_run(id).state == "running"
    store.back_up(tmp_path / "copy")
    for refused in (
        lambda: store.delete_runs([id]),
        lambda: store.restore_backup(tmp_path / "copy"),
    ):
        with pytest.raises(InputError, match="under way"):
            refused()

    store.stop_run(id)
    wait_for_end(id)
    run = store.load_run(id)
    assert (run.state, run.status) == ("stopped", "legal")
    assert run.score >= live.points[-1].best_score - 1e-9

    store.restore_backup(tmp_path / "copy")  # which holds it as running
    assert [run.state for run in store.list_runs()] == ["interrupted"]


@pytest.mark.slow
def test_a_killed_worker_leaves_an_interrupted_run_with_its_best_roster():
    id = start(ENDLESS)
    live = wait_for_legal(id)
    worker_of(id).kill()
    wait_for_end(id)

    (listed,) = store.list_runs()
    assert (listed.state, listed.status) == ("interrupted", "legal")
    assert listed.score >= live.points[-1].best_score - 1e-9
    assert store.load_run(id).result.trace
    store.delete_runs([id])
    assert store.list_runs() == []


@pytest.mark.slow
def test_a_worker_killed_before_it_began_is_not_queued_for_ever():
    id = start(ENDLESS)
    worker_of(id).kill()
    wait_for_end(id)
    assert store.load_run(id).state == "interrupted"


@pytest.mark.slow
def test_runs_beyond_the_processors_wait_their_turn():
    busy = [waiting_job() for _ in range(store.processors())]
    first, second = start(TEMPLATE), start(TEMPLATE)
    wait_until(lambda: not (Job.find(second).folder / "starting").exists(), "the worker")
    assert [(store.watch(id).state, store.watch(id).ahead) for id in (first, second)] == [
        ("queued", 1),
        ("queued", 2),
    ]

    store.stop_run(second)
    wait_for_end(second)
    assert (store.load_run(second).state, store.load_run(second).result) == ("stopped", None)
    assert store.load_run(first).state == "queued"

    busy[0].started()  # with no process behind it, so it has died
    wait_for_end(first)
    assert store.load_run(first).status == "legal"


def test_runs_share_the_processors(monkeypatch):
    monkeypatch.setattr(queue, "processors", lambda: 4)
    shares = []
    for _ in range(5):
        waiting_job()
        shares.append(queue.fair_share())
    assert shares == [4, 2, 1, 1, 1]


@pytest.mark.parametrize("left", ["progress", "outcome"])
def test_a_recovered_roster_is_judged_whatever_its_job_claims(left):
    job = waiting_job()
    job.report(Progress(CLAIMS_LEGAL, 0.5, broken_roster()))
    with (job.folder / "progress.jsonl").open("a") as file:
        file.write('[0.6, {"secon')
    if left == "outcome":
        job.keep_outcome(job.request().ended(replace(legal_result(), roster=broken_roster())))
    job.started()

    run = store.load_run(job.id)
    assert run.status == {"progress": "not_found", "outcome": "illegal"}[left]
    assert run.result.roster == broken_roster()
    assert run.result.violations
    assert run.seconds_to_legal is None


def test_a_job_folder_ruined_by_a_power_cut_does_not_block_the_history():
    job = waiting_job()
    store.save_runs([job.request()])
    (job.folder / "request.zip").write_bytes(b"")
    job.started()
    assert [run.state for run in store.list_runs()] == ["interrupted"]


def test_a_fault_in_the_search_fails_the_run_and_keeps_its_roster(monkeypatch):
    roster = legal_result().roster

    def faulty(problem, settings, on_progress, **_):
        on_progress(Progress(CLAIMS_LEGAL, 0.5, roster))
        raise MemoryError("none left")

    monkeypatch.setattr(solver, "solve", faulty)
    run = store.load_run(store.solve_run(store.new_run(bundle(), QUICK)).id)
    assert (run.state, run.result.roster) == ("failed", roster)
    assert "none left" in run.failure.en


def test_a_contradictory_request_is_refused_before_anything_is_stored():
    good, bad = (store.new_run(bundle(), replace(QUICK, staff=staff)) for staff in ("all", 500))
    for attempt in (lambda: store.solve_run(bad), lambda: store.start_runs([good, bad])):
        with pytest.raises(InputError, match="500 controllers"):
            attempt()
    assert store.list_runs() == Job.all() == []


@pytest.mark.parametrize("blocked", ["database", "whole folder"])
@pytest.mark.slow
def test_a_run_that_cannot_be_saved_is_shown_and_saved_later(home, blocked):
    if blocked == "database":
        database_path().mkdir(parents=True)
    else:
        home.write_text("a file where the folder should be")
    id = start(TEMPLATE)
    assert store.load_run(id).active
    wait_for_end(id)
    run = store.load_run(id)
    assert "not saved" in run.unsaved.en
    assert run.status == "legal"

    database_path().rmdir() if blocked == "database" else home.unlink()
    assert [run.id for run in store.list_runs()] == [id]
    assert store.load_run(id) == replace(run, unsaved=None)


@pytest.mark.slow
def test_only_one_process_does_a_piece_of_work(tmp_path):
    process = Process(tmp_path / "work")
    assert not process.alive
    with process.held():
        assert process.alive
        with pytest.raises(Busy), process.held():
            pass
    assert not process.alive


def test_what_is_left_of_a_saved_run_is_swept_away(home):
    job, left = waiting_job(), home / "jobs" / "saved"
    left.mkdir()
    (left / "log.txt").touch()
    for folder in (job.folder, left):
        os.utime(folder, (0, 0))
    store.list_runs()
    assert list((home / "jobs").iterdir()) == [job.folder]
