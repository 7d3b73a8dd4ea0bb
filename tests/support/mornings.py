"""Versions of the morning demo, made and put in force as a supervisor would."""

import datetime

import store
from solver import Settings, solve
from solver.bundle.tabular.times import read_time
from tests.support.runs import bundle, finished_run

REPAIR = Settings(goal="repair", iterations=300_000, workers=1)
CORE = bundle().problem.controllers[0].core


def slot(time):
    return bundle().problem.slot_at(read_time(time))


def kept(run):
    """A run that is stored, after a short search if it needs one."""
    if run.active:
        run = run.ended(solve(run.problem, REPAIR))
    store.save_runs([run])
    return run


def plan_in_force():
    plan = kept(finished_run())
    put(plan)
    return plan


def replanned(run, time, *events):
    return kept(store.new_run(store.replan_of(run, slot(time), events), REPAIR, parent=run.id))


def put(run, time=None, **answers):
    """Put a run in force at a time, in place of whatever is. One that is not legal has a reason."""
    old = store.in_force_for(run)
    answers.setdefault("reason", "" if run.status == "legal" else "Nobody to call")
    return store.put_in_force(run.id, "ana", replaces=old and old.run.id, at=at(time), **answers)


def at(time):
    return time and datetime.time.fromisoformat(time)


def on_position(run, time):
    """The people who hold a position at a time, and those who rest."""
    cells = {name: row[slot(time)] for name, row in run.roster.rows.items()}
    return [name for name in cells if cells[name]], [name for name in cells if not cells[name]]
