import subprocess
import sys
import time
from concurrent.futures import Future

import psutil
import pytest

import solver
import store
from solver import InputError
from solver.solving import compile_methods
from store import StudyProcess
from studies import (
    Overrides,
    coordinator,
    create_study,
    read_manifest,
    remove_study,
    run_study,
    study_results,
    watch_study,
)
from studies.work import solve_task
from tests.support.cluster import ROOT, Cluster
from tests.support.runs import wait_until
from tests.support.studies import rosters_of, write_season

pytestmark = pytest.mark.slow
BRIEFLY = {"iterations": 20_000}


class InlinePool:
    """Solves in this process, and records what it was given."""

    def __init__(self):
        self.solved, self.compiled, self.faults = [], [], 0

    def processors(self):
        return 2

    def submit(self, function, *arguments):
        future = Future()
        try:
            if function is compile_methods and not self.solved:
                self.compiled += arguments[0]
            if function is solve_task:
                self.solved.append(arguments[1])
                if self.faults:
                    self.faults -= 1
                    raise MemoryError("no room")
            future.set_result(function(*arguments))
        except Exception as error:
            future.set_exception(error)
        return future

    def close(self):
        pass


@pytest.fixture
def pool(monkeypatch):
    inline = InlinePool()
    monkeypatch.setattr(coordinator, "LocalPool", lambda count: inline)
    return inline


@pytest.fixture
def season(home, tmp_path):
    return write_season(tmp_path / "season", "morning", "two-cores")


def study_of(season, seeds=1, methods=("sa",), name="", **settings):
    overrides = Overrides(name, methods, seeds, BRIEFLY | settings)
    return create_study(read_manifest([season], overrides)).id


def workers_of(pid=None):
    children = psutil.Process(pid).children()
    living = (child for child in children if child.status() != psutil.STATUS_ZOMBIE)
    return [child for child in living if "spawn_main" in " ".join(child.cmdline())]


def test_every_result_is_an_ordinary_run_of_the_study(season, pool):
    id = study_of(season, seeds=2, methods=("sa", "own"))
    run_study(id)
    results = study_results(id)
    assert (results.complete, results.total, results.failures) == (True, 5, [])
    first, own = (store.load_run(results.runs[n].id) for n in (0, -1))
    assert (first.study, first.case, first.variant, first.cores) == (id, "morning", "sa", 1)
    assert first.result.roster == solver.solve(first.problem, first.settings).roster
    assert (own.method, own.result.roster) == ("own", own.bundle.planned_roster())
    assert {settings.workers for settings in pool.solved} == {1}


def test_every_method_is_compiled_before_the_first_run(season, pool):
    run_study(study_of(season, methods=("vns", "own", "tabu")), cancelled=lambda: bool(pool.solved))
    assert set(pool.compiled) == {"vns", "tabu"}


def test_a_study_that_was_stopped_or_has_grown_makes_only_what_it_lacks(season, pool):
    id = study_of(season, seeds=2)
    run_study(id, cancelled=lambda: bool(pool.solved))
    assert not study_results(id).complete
    assert study_of(season, seeds=3) == id
    run_study(id)
    run_study(id)
    assert len(pool.solved) == len(rosters_of(id)) == 6


def test_runs_of_an_earlier_manifest_leave_the_tables_but_not_the_history(season, pool):
    run_study(study_of(season))
    run_study(id := study_of(season, iterations=10_000))
    assert {run.settings.iterations for run in study_results(id).runs} == {10_000}
    assert len(store.list_runs(study=id)) == 4
    remove_study(id)
    assert store.list_runs() == store.list_studies() == []


@pytest.mark.parametrize(("workers", "at_once"), [(1, 2), (2, 1), (3, 1)])
def test_runs_that_take_more_processors_go_fewer_at_once(season, pool, workers, at_once):
    handed_out = []
    run_study(
        study_of(season, workers=workers),
        on_progress=lambda progress: handed_out.append(len(pool.solved) - progress.done),
    )
    assert max(handed_out) == at_once
    assert {settings.workers for settings in pool.solved} == {workers}


def test_a_run_that_cannot_be_asked_for_fails_alone_and_for_good(season, pool):
    id = study_of(season, staff=16)  # the second shift lists 15
    run_study(id)
    results = study_results(id)
    assert (results.complete, [run.state for run in results.runs]) == (True, ["finished", "failed"])
    assert "only 15 are listed" in results.failures[0].en


def test_a_run_that_keeps_crashing_is_told_and_tried_again_on_resuming(season, pool):
    id, pool.faults = study_of(season), 2 * coordinator.ATTEMPTS
    run_study(id)
    results = study_results(id)
    assert (results.runs, len(results.failures)) == ([], 2)
    assert "MemoryError: no room" in results.failures[0].en
    run_study(id)
    assert (study_results(id).complete, study_results(id).failures) == (True, [])


def test_a_worker_of_another_version_makes_no_run(season, pool, monkeypatch):
    monkeypatch.setattr("studies.work.product_version", lambda: "0.0.1")
    run_study(id := study_of(season))
    results = study_results(id)
    assert results.runs == []
    assert f"a worker has Estadillo 0.0.1, not {store.product_version()}" in results.failures[0].en


def test_a_study_has_one_coordinator(season):
    id = study_of(season)
    with StudyProcess.of(id).coordinating():
        for act in (lambda: study_of(season), lambda: remove_study(id)):
            with pytest.raises(InputError, match="already under way"):
                act()


def test_a_killed_command_leaves_no_worker_and_resumes(season, pool):
    manifest = season / "study.toml"
    manifest.write_text("""
        folder = "."
        variants.Short = { method = "sa", iterations = 20_000 }
        variants.Endless = { method = "sa", time_limit = 600 }
    """)
    command = [sys.executable, "-m", "cli", "study", manifest, "--cores", "1"]
    process = subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE)
    try:
        (kept,) = wait_until(store.list_runs, "the first run")
        workers = workers_of(process.pid)
    finally:
        process.kill()
        process.communicate()  # the workers hold its output open for as long as they live
    assert workers
    assert watch_study(kept.study) is None

    manifest.write_text(manifest.read_text().replace("time_limit = 600", "iterations = 10"))
    run_study(create_study(read_manifest([manifest])).id)
    assert len(pool.solved) == 3
    assert kept in study_results(kept.study).runs


@pytest.fixture
def cluster(tmp_path):
    nodes = Cluster(tmp_path)
    try:
        nodes.start(workers=2)
        yield nodes
    finally:
        nodes.stop()


def test_stopping_a_study_frees_its_dask_workers(season, cluster):
    endless, ticks = study_of(season, iterations=10**11, time_limit=600), []
    run_study(
        endless,
        scheduler=cluster.address,
        on_progress=lambda progress: ticks.append(progress.phase),
        cancelled=lambda: ticks.count("solving") > 1,
    )
    # Each worker has one thread, so the next study can end only if those runs have.
    after, deadline = study_of(season, name="after"), time.monotonic() + 120
    run_study(after, scheduler=cluster.address, cancelled=lambda: time.monotonic() > deadline)
    assert study_results(after).complete
    assert study_results(endless).runs == []


def test_dask_loses_a_worker_and_gives_the_rosters_of_a_local_run(season, cluster):
    for node in cluster.processes:
        ports = psutil.Process(node.pid).net_connections()
        assert [port.laddr.ip for port in ports if port.status == "LISTEN"] == ["127.0.0.1"]
    local, remote = (study_of(season, 2, ("hybrid", "vns"), name) for name in ("here", "there"))
    victim, seen = cluster.workers[0], []

    def freeze_then_kill(progress):
        # Frozen, it keeps the run that it has, so the study cannot end unless that is made again.
        if progress.done >= 2 and victim.poll() is None:
            if not seen:
                psutil.Process(victim.pid).suspend()
            elif progress.done == seen[-1]:
                victim.kill()
                victim.wait()
            seen.append(progress.done)

    run_study(remote, scheduler=cluster.address, on_progress=freeze_then_kill)
    assert victim.returncode is not None
    assert seen[-1] < 8
    assert not cluster.elsewhere.exists()

    killed = []

    def kill_once(progress):
        if progress.phase == "solving" and not killed:
            killed.append(workers_of()[0])
            killed[0].kill()

    run_study(local, processor_count=2, on_progress=kill_once)  # a local worker may die too
    assert (len(killed), workers_of()) == (1, [])
    assert len(rosters_of(local)) == 8
    assert rosters_of(remote) == rosters_of(local)

    def kill_scheduler(progress):
        if progress.done >= 2:
            cluster.scheduler.kill()
            cluster.scheduler.wait()

    cut_off = study_of(season, 3, name="cut off")
    with pytest.raises(InputError, match="No Dask scheduler answers"):
        run_study(cut_off, scheduler=cluster.address, on_progress=kill_scheduler)
    results = study_results(cut_off)
    assert 2 <= len(results.runs) < results.total
    assert "No Dask scheduler answers" in results.halted_by.en
