"""Violations as they are counted and listed."""

from __future__ import annotations

from collections.abc import Iterable

from solver.present.tables import Table, table
from solver.problem import Problem
from solver.result import Result
from solver.rules import RULE_NAMES, Violation
from solver.text import Language, Text


def distinct(found: Iterable[Violation]) -> list[Violation]:
    """What to count and list. The rules report two people in one position once for each."""
    return list({(violation.rule, violation.message): violation for violation in found}.values())


def violation_list(violations: Iterable[Violation], language: Language) -> Table:
    """A row for each of the `distinct` violations."""
    return _listed(Text("Violations", "Incumplimientos"), violations, language)


def past_violation_list(problem: Problem, result: Result, language: Language) -> Table:
    """What a replan's past alone broke. It has no rows if nothing was."""
    now = problem.clock(problem.now)
    title = Text(f"Already broken before {now}", f"Ya incumplido antes de las {now}")
    return _listed(title, result.past_violations, language)


def _listed(title: Text, violations: Iterable[Violation], language: Language) -> Table:
    columns = [
        Text("Rule", "Regla"),
        Text("Code", "Código"),
        Text("What happens", "Qué ocurre"),
    ]
    rows = ((RULE_NAMES[v.rule], v.rule, v.message) for v in distinct(violations))
    return table(title, columns, rows, language)
