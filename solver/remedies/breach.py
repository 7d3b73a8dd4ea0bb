"""Every position covered by someone who is there and qualified, and the rules broken least."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from itertools import compress

from solver.bounds.conditions import MOST_UNIONS, unions
from solver.bundle import Bundle
from solver.formats import controllers
from solver.problem import Controller, Problem
from solver.remedies.remedy import Remedy
from solver.result import Result
from solver.settings import Settings
from solver.solving import least_breach
from solver.text import Text

SECONDS = 2.0
UNWORKABLE = {"LC1", "LC2", "LC13", "VETO", "PAST"}


def breach_least(
    bundle: Bundle, settings: Settings, cancelled: Callable[[], bool]
) -> Remedy | None:
    """None if there are not people enough, or the search could not cover every position."""
    if not _people_enough(bundle.problem):
        return None
    settings = replace(settings, time_limit=SECONDS)
    result = least_breach(bundle.problem, settings, cancelled=cancelled)
    if result.stopped or not _workable(bundle.problem, result):
        return None
    return Remedy("least_breach", _message(result), bundle, settings, result, proven_least=False)


def _there(person: Controller, slot: int) -> bool:
    away = any(start <= slot < end for start, end in person.away)
    return person.start <= slot < person.end and not away and slot not in person.other_duty


def _people_enough(problem: Problem) -> bool:
    """By Hall's condition, slot by slot, if nobody rested."""
    moments = {
        (problem.open_sectors[slot], tuple(_there(person, slot) for person in problem.controllers))
        for slot in range(problem.now, problem.slots)
    }
    for names, there in moments:
        people = list(compress(problem.controllers, there))
        teams = [
            sum(1 << i for i, person in enumerate(people) if person.may_work(problem.sectors[name]))
            for name in names
        ]
        for team in unions(sorted(set(teams)), MOST_UNIONS):
            if team.bit_count() < 2 * sum(not other & ~team for other in teams):
                return False
    return True


def _workable(problem: Problem, result: Result) -> bool:
    assert result.roster
    for person in problem.controllers:
        ahead = list(enumerate(result.roster.rows.get(person.name, ())))[problem.now :]
        if any(cell and not _there(person, slot) for slot, cell in ahead):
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
