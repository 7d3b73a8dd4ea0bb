"""A run in words and in JSON. Scripts rely on the JSON: add fields, but never change one."""

from __future__ import annotations

from dataclasses import asdict

from commands.common import Output
from solver import Problem, Result, Settings
from solver.formats import number
from solver.text import Language, Text
from store import Run, RunSummary


def summary_json(run: RunSummary) -> dict[str, object]:
    plain = (
        *("status", "controllers", "lower_bound", "score", "seconds_to_legal", "seconds"),
        *("proven_minimum", "state", "method", "centre", "shift", "listed", "name", "notes"),
        *("author", "archived", "parent", "study", "fingerprint", "version"),
    )
    return {
        "run_id": run.id,
        **{name: getattr(run, name) for name in plain},
        "created": run.created.isoformat(timespec="seconds"),
        "shift_date": run.shift_date and run.shift_date.isoformat(),
    }


def run_json(run: Run, language: Language) -> dict[str, object]:
    result = run.result
    reason = run.failure or (result.reason if result else None)
    return summary_json(run) | {
        "reason": reason and reason.say(language),
        "released": list(result.released) if result else [],
        "changed_cells": changed_cells(run),
        "iterations": result and result.iterations,
        **findings_json(run.problem, result, language),
        "saved": run.unsaved is None,
        "settings": run.own_settings,
    }


def findings_json(problem: Problem, result: Result | None, language: Language) -> dict[str, object]:
    violations = [
        {
            "rule": found.rule,
            "controller": found.controller,
            "start": problem.clock(found.start),
            "end": problem.clock(found.end),
            "message": found.message.say(language),
            "sector": found.sector,
            "start_slot": found.start,
            "end_slot": found.end,
        }
        for found in (result.violations if result else ())
    ]
    parts = asdict(result.score) if result and result.score else None
    return {"score_parts": parts, "violations": violations}


def changed_cells(run: Run) -> int | None:
    """From the roster that the run started with."""
    if run.start_from and run.result and run.result.roster:
        return len(run.result.roster.changes_from(run.start_from))
    return None


def say_result(result: Result, settings: Settings, out: Output, *, most: int | None = None) -> None:
    """The verdict, the violations (at most so many) and the score in its parts."""
    if out.as_json:
        return
    from solver.export import summary

    verdict = summary.verdict(result, out.language, settings.rules)
    out.say(f"{verdict.headline}.")
    for detail in verdict.details:
        out.say(detail)
    messages = list(dict.fromkeys((v.rule, out.words(v.message)) for v in result.violations))
    if messages:
        out.say()
    for rule, message in messages[:most]:
        out.say(f"  {rule:<5} {message}")
    if more := len(messages) - len(messages[:most]):
        out.say(Text(f"  … and {more} more.", f"  … y {more} más."))
    if result.score:
        out.summary(summary.score_parts(result.score, settings, out.language))
    out.say()


def say_search(run: Run, out: Output) -> None:
    """How long it took, and how much it changed."""
    if run.origin == "solved" and run.seconds is not None:
        spent = number(run.seconds, ".1f")
        out.say(Text(f"Searched for {spent.en} s.", f"Búsqueda de {spent.es} s."))
        if run.seconds_to_legal is not None:
            legal = number(run.seconds_to_legal, ".2f")
            out.say(Text(f"Legal after {legal.en} s.", f"Legal a los {legal.es} s."))
    if run.start_from and run.result and run.result.roster:
        before, after = run.start_from, run.result.roster
        changed, people = len(after.changes_from(before)), len({*before.rows, *after.rows})
        share = number(100 * changed / (people * run.problem.slots), ".1f")
        out.say(
            Text(
                f"Cells changed from the starting roster: {changed} ({share.en} %).",
                f"Celdas cambiadas respecto al estadillo de partida: {changed} ({share.es} %).",
            )
        )


def saved_as(run: RunSummary) -> Text:
    return Text(f"Saved as run {run.id}.", f"Guardado como ejecución {run.id}.")
