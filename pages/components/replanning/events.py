"""The events of a replan, and the run that it replans."""

from __future__ import annotations

from contextlib import suppress

import store
from solver import InputError, Problem
from solver.bundle import CHANGE_ROLES, Bundle, read_bundle
from solver.bundle.rewrite.events import Event, OtherDuty
from solver.bundle.rewrite.replan_files import events_in


def has_filed_changes(bundle: Bundle) -> bool:
    """Whether a bundle has Modificacion files but was not read as a replan."""
    return bundle.problem.plan is None and bool(bundle.files.keys() & set(CHANGE_ROLES))


def filed_events(bundle: Bundle) -> tuple[int, list[Event]] | None:
    """The now and the events of such files, or None. Faulty files raise InputError."""
    if not has_filed_changes(bundle):
        return None
    replan = read_bundle(bundle.files.values(), replan=True)
    return replan.problem.now, events_in(replan)


def events_since(replan: store.Run, plan: store.Run | None) -> list[Event]:
    """The events that `replan` adds to `plan`. Without the plan, all but other duty."""
    if plan is None:
        return events_in(replan.bundle)
    known = [*(events_in(plan.bundle) if plan.problem.plan else ()), *_other_duty(plan.problem)]
    told = [*events_in(replan.bundle), *_other_duty(replan.problem)]
    return [event for event in told if event not in known]


def plan_of(run: store.Run) -> store.Run | None:
    """The run that was replanned, if the history has it. Remedies and edits may lie between."""
    plan, seen, earlier = run.problem.plan, {run.id}, run
    with suppress(InputError):
        while plan and earlier.parent and earlier.parent not in seen:
            seen.add(earlier.parent)
            earlier = store.load_run(earlier.parent)
            if earlier.problem.plan != plan or (earlier.result and earlier.result.roster == plan):
                return earlier
    return None


def _other_duty(problem: Problem) -> list[Event]:
    return [
        OtherDuty(person.name, limit.start, limit.end, limit.note)
        for person in problem.controllers
        for limit in person.limits
        if limit.kind == "other_duty"
    ]
