"""The server, its workers and commands as separate processes on one history."""

import json
import subprocess
import sys

from playwright.sync_api import expect

import store
from tests.support.browser import visit
from tests.support.runs import wait_for_end, wait_until, worker_of, write_bundle


def test_no_run_is_lost_among_four_commands_and_a_killed_server(new_page, server, tmp_path):
    solve = [sys.executable, "-m", "cli", "solve", write_bundle(tmp_path / "shift"), "--json"]
    solve += ["--method", "template"]  # brief, so that all four save at about the same moment
    page = new_page(server)
    visit(page, "/")
    page.get_by_role("button", name="Solve a demo").click()
    (demo,) = wait_until(store.list_runs, "the demo to start")
    worker = worker_of(demo.id, server.process.pid)
    server.stop()
    page.close()
    assert worker.is_running()

    commands = [
        subprocess.Popen([*solve, "--seed", str(seed)], stdout=subprocess.PIPE) for seed in range(4)
    ]
    server.start()
    page = new_page(server)
    visit(page, "/history")
    answers = [json.loads(command.communicate()[0]) for command in commands]
    wait_for_end(demo.id)

    ids = [demo.id, *(answer["run_id"] for answer in answers)]
    assert {run.id: run.state for run in store.list_runs()} == dict.fromkeys(ids, "finished")
    visit(page, f"/run?id={demo.id}")
    expect(page.get_by_text("Legal roster with").first).to_be_visible()
