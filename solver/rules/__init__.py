"""The 14 labour rules in plain Python. They have the last word on every result."""

from __future__ import annotations

from solver.errors import InputError
from solver.problem import Controller, Problem
from solver.roster import Roster, Row, sectors_worked
from solver.rules import personal, team
from solver.rules.violation import FIRST_RULES, RULE_NAMES, Violation
from solver.settings import RuleSettings
from solver.text import Text

__all__ = ["FIRST_RULES", "RULE_NAMES", "Violation", "find_violations", "row_violations"]


def find_violations(problem: Problem, roster: Roster, rules: RuleSettings) -> list[Violation]:
    """Everything that a roster breaks, by rule and then time. Empty means legal."""
    _require_fit(problem, roster)
    listed = {person.name: person for person in problem.controllers}
    found = [*team.coverage(problem, roster), *team.night_crews(problem, roster, rules)]
    for name, row in roster.rows.items():
        found += row_violations(problem, listed.get(name) or name, row, rules)
    return sorted(found, key=lambda v: (int(v.rule[2:]), v.start))


def row_violations(
    problem: Problem, who: Controller | str, row: Row, rules: RuleSettings
) -> list[Violation]:
    """What one row breaks by itself. A bare name stands for an imaginary controller."""
    return list(personal.Duty(problem, who, row, rules).violations())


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
