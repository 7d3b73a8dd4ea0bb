"""Every position covered by someone who is there and qualified, and the rules broken least."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from solver.bundle import Bundle
from solver.formats import controllers
from solver.problem import Problem
from solver.remedies.remedy import Remedy
from solver.result import Result
from solver.settings import Settings
from solver.solving import least_breach
from solver.text import Text

SECONDS = 2.5
UNWORKABLE = {"LC1", "LC2", "LC6", "LC13", "VETO", "PAST"}


def breach_least(
    bundle: Bundle, settings: Settings, cancelled: Callable[[], bool]
) -> Remedy | None:
    """None if the search could not cover every position."""
    settings = replace(settings, time_limit=SECONDS)
    result = least_breach(bundle.problem, settings, cancelled=cancelled)
    if result.stopped or not _workable(bundle.problem, result):
        return None
    return Remedy("least_breach", _message(result), bundle, settings, result, proven_least=False)


def _workable(problem: Problem, result: Result) -> bool:
    assert result.roster
    for person in problem.controllers:
        elsewhere = person.other_duty.union(*(range(*period) for period in person.away))
        row = result.roster.rows.get(person.name)
        if row and any(row[slot] for slot in elsewhere if slot >= problem.now):
            return False
    return UNWORKABLE.isdisjoint(violation.rule for violation in result.violations)


def _message(result: Result) -> Text:
    if not result.violations:  # the first search had failed without a proof
        return Text(
            "A further search found a legal roster, with the same people and opening.",
            "Otra búsqueda ha dado un estadillo legal, con el mismo personal y la misma apertura.",
        )
    rules = ", ".join(dict.fromkeys(violation.rule for violation in result.violations))
    en = es = ""
    if names := {violation.controller for violation in result.violations} - {None}:
        people = controllers(len(names))
        en, es = f" for {people.en}", f" para {people.es}"
    return Text(
        f"Not legal: every position is covered, but it breaks {rules}{en}. It is the smallest "
        "breach that was found, and a smaller one is not ruled out.",
        f"No es legal: todos los puestos están cubiertos, pero incumple {rules}{es}. Es el menor "
        "incumplimiento encontrado, y no se descarta uno menor.",
    )
