"""A run in words, for the terminal."""

from __future__ import annotations

from collections.abc import Sequence

from commands.support.common import Output
from solver.changes import list_changes
from solver.formats import number
from solver.present.captions import STATUS_NAMES
from solver.rules import Violation
from solver.text import Text
from store import Run, RunSummary, told_since, version_before, what_happened


def say_result(run: Run, out: Output, *, most: int | None = None, brief: bool = False) -> None:
    """Print the verdict and, unless `brief`, up to `most` violations, the changes and score."""
    if out.as_json or (result := run.result) is None:
        return
    from solver.present import summary

    problem, since = run.problem, told_since(run)
    verdict = summary.verdict(result, out.language, run.settings.rules, problem, since=since)
    out.say(f"{verdict.headline}.")
    for detail in verdict.details:
        out.say(detail)
    if brief:
        return
    happened = [
        out.words(event.message(problem)) for event in what_happened(run, version_before(run))
    ]
    _say_list(Text("What happened:", "Qué ha pasado:"), happened, out, None)
    _say_list(None, _lines(summary.distinct(result.violations), out), out, most)
    if problem.plan and result.roster:
        title = Text("Changes, the most urgent first:", "Cambios, primero los más urgentes:")
        changes = [
            out.words(change.message) for change in list_changes(problem, result.roster, since)
        ]
        # Those of a roster that cannot be worked must not bury the verdict.
        _say_list(title, changes, out, None if verdict.legal else most)
    title = Text(f"Already broken before {run.now}:", f"Ya incumplido antes de las {run.now}:")
    _say_list(title, _lines(summary.distinct(result.past_violations), out), out, most)
    if result.score and not problem.plan:
        out.summary(summary.score_parts(result.score, run.settings, out.language))
    elif result.score:
        score = number(result.score.total, ".4f")
        out.say()
        out.say(Text(f"Score: {score.en}", f"Puntuación: {score.es}"))
    out.say()


def _lines(violations: Sequence[Violation], out: Output) -> list[str]:
    return [out.words(found.told) for found in violations]


def _say_list(title: Text | None, lines: list[str], out: Output, most: int | None) -> None:
    if not lines:
        return
    out.say()
    if title:
        out.say(title)
    for line in lines[:most]:
        out.say(f"  {line}")
    if more := len(lines) - len(lines[:most]):
        out.say(Text(f"  … and {more} more.", f"  … y {more} más."))


def remedy_line(run: RunSummary) -> Text:
    status, message = STATUS_NAMES[run.status or "illegal"], run.remedy_message or Text("", "")
    return Text(
        f"Remedy {run.id} ({status.en}): {message.en}",
        f"Solución {run.id} ({status.es}): {message.es}",
    )


def say_search(run: Run, out: Output) -> None:
    """Print how long the search took, and how much of the starting roster it changed."""
    if run.origin == "solved" and run.seconds is not None:
        spent = number(run.seconds, ".1f")
        out.say(Text(f"Searched for {spent.en} s.", f"Búsqueda de {spent.es} s."))
        if run.seconds_to_legal is not None:
            legal = number(run.seconds_to_legal, ".2f")
            out.say(Text(f"Legal after {legal.en} s.", f"Legal a los {legal.es} s."))
    if run.start_from and run.result and run.result.roster:
        from solver.present import summary

        before, after = run.start_from, run.result.roster
        changed = summary.amount_changed(run.problem, after.changes_from(before))
        out.say(
            Text(
                f"Changed from the starting roster: {changed.en}.",
                f"Cambios respecto al estadillo de partida: {changed.es}.",
            )
        )


def saved_as(run: RunSummary) -> Text:
    return Text(f"Saved as run {run.id}.", f"Guardado como cálculo {run.id}.")
