"""Rosters in force, each at a centre of its own so that tests on one history do not meet."""

from dataclasses import replace

import data
import store
from solver import Roster
from solver.bundle import InputFile, read_bundle
from tests.support.demo_runs import saved_run


def bundle_at(centre, demo="morning"):
    files = next(each for each in data.demos() if each.key == demo).files
    own = read_bundle(files).problem.centre
    return read_bundle([InputFile(f.name.replace(own, centre), f.content) for f in files])


def run_at(centre, demo="morning", **about):
    return saved_run(bundle_at(centre, demo), **about)


def version_of(run, rows, **about):
    """The same shift with some other `rows`."""
    roster = Roster({**run.result.roster.rows, **rows})
    return saved_run(run.bundle, roster=roster, parent=run.id, **about)


def moved(run, **fields):
    """A copy of a run with other fields in its problem, such as `start_minute`."""
    bundle = replace(run.bundle, problem=replace(run.problem, **fields))
    return saved_run(bundle, roster=run.result.roster)


def put(run, reason="", day=None):
    old = store.in_force_for(run, day)
    replaces = old and old.run.id
    return store.put_in_force(
        run.id, "ana@centre.example", replaces=replaces, reason=reason, day=day
    )
