"""The cells that a roster may not choose: those pinned, and those before now."""

from __future__ import annotations

from collections.abc import Iterator

from solver.people import Controller, Limit
from solver.problem import Problem
from solver.roster import Row, runs
from solver.rules import wording
from solver.rules.violation import Violation


def pins(problem: Problem, person: Controller, row: Row) -> Iterator[Violation]:
    """From now on, a row keeps to the person's limits and absences (PIN)."""
    name, absences = person.name, [Limit("rest", *period) for period in person.away]
    for limit in (*person.limits_in_force, *absences):
        first = max(limit.start, problem.now)
        differs = (cell != limit.position for cell in row[first : limit.end])
        for wrong, start, end in runs(differs, first):
            if wrong:
                if limit in absences:
                    message = wording.message(problem, name, start, end, wording.AWAY)
                else:
                    message = wording.unkept_limit(problem, name, start, end, limit)
                yield Violation("PIN", name, start, end, message, limit.sector)


def past(problem: Problem, person: Controller, row: Row) -> Iterator[Violation]:
    """Before now, a row is what the person did (PAST)."""
    for wrong, start, end in runs(a != b for a, b in zip(row, person.past, strict=False)):
        if wrong:
            message = wording.message(problem, person.name, start, end, wording.BY_RULE["PAST"])
            yield Violation("PAST", person.name, start, end, message)
