"""The worker that waits for a run."""

import subprocess
import sys
from contextlib import suppress

import psutil
import pytest

import store
from store.db.location import database_path
from store.jobs import standby
from tests.support.runs import (
    ENDLESS,
    TEMPLATE,
    bundle,
    wait_for_end,
    wait_for_legal,
    wait_until,
    worker_of,
)

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("home")]


def waiting(parent=None):
    found = []
    for child in psutil.Process(parent).children():
        with suppress(psutil.Error):
            found += [child] * (child.cmdline()[-1:] == [standby.WORKER])
    return found


@pytest.fixture
def first():
    store.keep_worker_ready()
    store.keep_worker_ready()
    (worker,) = wait_until(waiting, "the worker")
    yield worker
    standby.STANDBY.dismiss()


def test_it_takes_the_next_run_without_the_database_and_is_replaced(first):
    store.start_runs([run := store.new_run(bundle(), ENDLESS)])
    try:
        wait_for_legal(run.id)
        assert worker_of(run.id) == first
        assert store.load_run(run.id).state == "running"
        assert not database_path().exists()
        assert [(found.state, found.cores) for found in store.list_runs()] == [("running", 1)]
        wait_until(lambda: set(waiting()) - {first}, "its successor")
    finally:
        store.stop_run(run.id)
    wait_for_end(run.id)
    assert store.load_run(run.id).status == "legal"


def test_a_run_goes_ahead_when_it_has_died(first):
    first.kill()
    wait_until(lambda: first.status() == psutil.STATUS_ZOMBIE, "its end")
    store.start_runs([run := store.new_run(bundle(), TEMPLATE)])
    wait_for_end(run.id)
    assert store.load_run(run.id).status == "legal"


def test_it_ends_when_the_server_is_killed():
    script = "import store; store.keep_worker_ready(); input()"
    with subprocess.Popen([sys.executable, "-c", script], stdin=subprocess.PIPE) as server:
        (worker,) = wait_until(lambda: waiting(server.pid), "the worker")
        server.kill()

    def ended():
        with suppress(psutil.NoSuchProcess):
            return worker.status() == psutil.STATUS_ZOMBIE
        return True

    wait_until(ended, "its end")
