"""A run in JSON. Scripts rely on it: add fields, but never change one."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import asdict

from solver import Problem
from solver.changes import Change, disruption, list_changes
from solver.rules import Violation
from solver.text import Language
from store import Run, RunSummary, told_since


def summary_json(run: RunSummary) -> dict[str, object]:
    plain = (
        *("status", "controllers", "lower_bound", "score", "seconds_to_legal", "seconds"),
        *("proven_minimum", "state", "method", "centre", "shift", "listed", "name", "notes"),
        *("author", "archived", "parent", "study", "fingerprint", "version", "now", "remedy"),
    )
    return {
        "run_id": run.id,
        **{name: getattr(run, name) for name in plain},
        "created": run.created.isoformat(timespec="seconds"),
        "shift_date": run.shift_date and run.shift_date.isoformat(),
    }


def run_json(
    run: Run, language: Language, remedies: Iterable[RunSummary] = ()
) -> dict[str, object]:
    result = run.result
    reason = run.failure or (result.reason if result else None)
    return summary_json(run) | {
        "reason": reason and reason.say(language),
        "released": list(result.released) if result else [],
        "iterations": result and result.iterations,
        **findings_json(run, language),
        "remedies": [_remedy(remedy, language) for remedy in remedies],
        "saved": run.unsaved is None,
        "settings": run.own_settings,
    }


def findings_json(run: Run, language: Language) -> dict[str, object]:
    """What a run's roster breaks, scores and changes."""
    problem, result = run.problem, run.result
    now, past = (result.violations, result.past_violations) if result else ((), ())
    return {
        "score_parts": asdict(result.score) if result and result.score else None,
        "violations": [_violation(problem, found, language) for found in now],
        "past_violations": [_violation(problem, found, language) for found in past],
        "now": run.now,
        "step_minutes": problem.step_minutes,
        "step_reason": problem.step_reason and problem.step_reason.say(language),
        **_changes(run, language),
        **cautions_json(run, language),
    }


def cautions_json(run: Run, language: Language) -> dict[str, object]:
    remarks = run.result.remarks if run.result else ()
    return {
        "warnings": [note.text.say(language) for note in run.problem.cautions_beside(run.roster)],
        "remarks": [remark.say(language) for remark in remarks],
    }


def _changes(run: Run, language: Language) -> dict[str, object]:
    problem, roster = run.problem, run.result and run.result.roster
    if roster and problem.plan:
        found = disruption(problem, roster, run.settings)
        return {
            "changed_cells": found.changed_cells,
            "changed_people": found.people,
            "disruption": found.total,
            "changes": [
                _change(problem, each, language)
                for each in list_changes(problem, roster, told_since(run))
            ],
        }
    cells = None
    if roster and run.start_from:
        cells = problem.grid_cells(len(roster.changes_from(run.start_from)))
    return {"changed_cells": cells, "changed_people": None, "disruption": None, "changes": []}


def _violation(problem: Problem, found: Violation, language: Language) -> dict[str, object]:
    return {
        "rule": found.rule,
        "controller": found.controller,
        "sector": found.sector,
        **_period(problem, found.start, found.end),
        "message": found.message.say(language),
    }


def _change(problem: Problem, change: Change, language: Language) -> dict[str, object]:
    position = change.position
    return {
        "controller": change.controller,
        "sector": position and position.sector,
        "role": position and ("executive" if position.executive else "planner"),
        "relieves": change.relieves,
        **_period(problem, change.start, change.end),
        "message": change.message.say(language),
    }


def _period(problem: Problem, start: int, end: int) -> dict[str, object]:
    clocks = {"start": problem.clock(start), "end": problem.clock(end)}
    return {**clocks, "start_slot": start, "end_slot": end}


def _remedy(run: RunSummary, language: Language) -> dict[str, object]:
    message = run.remedy_message and run.remedy_message.say(language)
    return {"kind": run.remedy, "message": message, "run_id": run.id, "status": run.status}
