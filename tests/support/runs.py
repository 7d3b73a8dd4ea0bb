"""Runs of the first demo shift, for tests of the history and the commands."""

import functools
import time
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import psutil

from data import demos
from solver import Roster, Settings, solve
from solver.bundle import read_bundle
from store import load_run, new_run, stop_run, watch

QUICK = Settings(iterations=300_000, workers=1)
TEMPLATE = Settings(method="template")  # the quickest for a new process, as it loads no kernels
ENDLESS = Settings(time_limit=600, workers=1)


@functools.cache
def bundle():
    return read_bundle(demos()[0].files)


@functools.cache
def legal_result():
    result = solve(bundle().problem, QUICK)
    assert result.status == "legal"
    return result


def broken_roster():
    """The legal roster, but its first person rests throughout."""
    rows = legal_result().roster.rows
    return Roster({**rows, next(iter(rows)): (None,) * bundle().problem.slots})


def finished_run(settings=QUICK, **fields):
    return replace(new_run(bundle(), settings).ended(legal_result()), **fields)


def write_bundle(folder, files=None):
    folder.mkdir(parents=True)
    for file in bundle().files.values() if files is None else files:
        (folder / Path(file.name).name).write_bytes(file.content)
    return folder


def wait_until(condition, what):
    deadline = time.monotonic() + 120  # room for a first compilation
    while not (value := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.05)
    return value


def wait_for_legal(run_id):
    """Until a run under way has kept a legal roster."""

    def found():
        live = watch(run_id)
        assert live is not None, "the run has ended"
        return _has_legal(live) and live

    return wait_until(found, "a legal roster")


def stop_when_legal(run_id):
    """End a run at its first legal roster, so that a test need not sit out its time limit."""
    wait_until(lambda: (live := watch(run_id)) is None or _has_legal(live), "a legal roster")
    stop_run(run_id)
    wait_for_end(run_id)
    return load_run(run_id)


def _has_legal(live):
    return live.roster and live.points and live.points[-1].best_score


def wait_for_end(run_id):
    wait_until(lambda: watch(run_id) is None, "the run to end")


def worker_of(run_id, parent=None):
    """The process that this one, or `parent`, started for a run, or kept waiting for it."""

    def works_on_it(child):
        with suppress(psutil.Error):
            return run_id in " ".join([*child.cmdline(), *(f.path for f in child.open_files())])

    def find():
        children = psutil.Process(parent).children()
        living = (child for child in children if child.status() != psutil.STATUS_ZOMBIE)
        return next((child for child in living if works_on_it(child)), None)

    return wait_until(find, "the worker")
