"""The labour rules and personal limits in plain Python. Every verdict comes from here."""

from __future__ import annotations

from solver.errors import InputError
from solver.people import Controller
from solver.problem import Problem
from solver.roster import Roster, Row, sectors_worked
from solver.rules import fixed, personal, team
from solver.rules.measures import MeasuredRow
from solver.rules.violation import FIRST_RULES, RULE_NAMES, Violation
from solver.settings import RuleSettings
from solver.text import Text

__all__ = [
    "FIRST_RULES",
    "RULE_NAMES",
    "Violation",
    "every_violation",
    "find_violations",
    "row_violations",
    "rules_for",
]


def find_violations(problem: Problem, roster: Roster, rules: RuleSettings) -> list[Violation]:
    """Everything that a roster breaks from now on, by rule and then time. Empty means legal."""
    return [found for found in every_violation(problem, roster, rules) if not found.past]


def every_violation(problem: Problem, roster: Roster, rules: RuleSettings) -> list[Violation]:
    """As `find_violations`, and also what a replan's past alone broke."""
    _require_fit(problem, roster)
    listed = {person.name: person for person in problem.controllers}
    found = [*team.coverage(problem, roster), *team.night_crews(problem, roster, rules)]
    for name, row in roster.rows.items():
        found += personal.violations(MeasuredRow(problem, listed.get(name) or name, row, rules))
    for person in problem.controllers:  # releasing someone does not undo what is fixed for them
        found += _fixed_cells(problem, person, roster.rows.get(person.name))
    order = list(RULE_NAMES)
    return sorted(found, key=lambda v: (order.index(v.rule), v.start))


def row_violations(
    problem: Problem, who: Controller | str, row: Row, rules: RuleSettings
) -> list[Violation]:
    """What one row breaks by itself. A bare name stands for an imaginary controller."""
    found = [v for v in personal.violations(MeasuredRow(problem, who, row, rules)) if not v.past]
    return found if isinstance(who, str) else found + _fixed_cells(problem, who, row)


def rules_for(problem: Problem, rules: RuleSettings | None = None) -> tuple[str, ...]:
    """The rules that a roster of this problem could break."""
    applies = {
        "PIN": any(person.limits or person.away for person in problem.controllers),
        "VETO": any(person.barred for person in problem.controllers),
        "SEAT": rules is not None and rules.seat_order != "any",
        "PAST": problem.plan is not None,
    }
    return tuple(rule for rule in RULE_NAMES if applies.get(rule, True))


def _fixed_cells(problem: Problem, person: Controller, row: Row | None) -> list[Violation]:
    row = row or (None,) * problem.slots
    return [*fixed.pins(problem, person, row), *fixed.past(problem, person, row)]


def _require_fit(problem: Problem, roster: Roster) -> None:
    problems = [] if roster.rows else [Text("The roster is empty.", "El estadillo está vacío.")]
    for name, row in roster.rows.items():
        if len(row) != problem.slots:
            problems.append(
                Text(
                    f"{name}'s row has {len(row)} slots, but the shift has {problem.slots}.",
                    f"La fila de {name} tiene {len(row)} franjas, y el turno {problem.slots}.",
                )
            )
        problems += [
            Text(
                f"{name} works {sector}, which is not a sector of this centre.",
                f"{name} trabaja en {sector}, que no es un sector de este centro.",
            )
            for sector in sorted(sectors_worked(row))
            if sector not in problem.sectors
        ]
    if problems:
        raise InputError(*problems)
