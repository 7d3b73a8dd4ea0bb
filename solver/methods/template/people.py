"""Giving rows to the people listed, by core, rating and shift."""

from __future__ import annotations

from collections.abc import Sequence

from solver.methods.construction.matching import match
from solver.people import Controller
from solver.placeholders import imaginary_names
from solver.problem import Problem
from solver.roster import Roster, Row, sectors_worked, work_stretches
from solver.rules import row_violations
from solver.settings import RuleSettings


def assign(problem: Problem, rows: Sequence[Row], rules: RuleSettings, most: int) -> Roster:
    """Name the rows. Those that nobody may work, and any beyond `most` people, are imaginary."""
    listed, options = problem.controllers, []
    for row in rows:
        broken = _violations_by_kind(problem, row, rules)
        # Whoever can do least goes first, which keeps the others for the rows that need them.
        ranked = (
            (broken[p.kind], not p.indispensable, p.rating == "PTD", p.end - p.start, i)
            for i, p in enumerate(listed)
            if p.kind in broken
        )
        options.append([i for *_, i in sorted(ranked)])
    chosen = [None if i is None else listed[i] for i in match(options)]
    kept = set([at for at, person in enumerate(chosen) if person][:most])

    waiting: dict[object, list[Controller]] = {}
    for person in reversed(listed):
        waiting.setdefault(person.kind, []).append(person)
    imaginary = imaginary_names(person.name for person in listed)
    names = (
        waiting[person.kind].pop().name if person and at in kept else next(imaginary)
        for at, person in enumerate(chosen)
    )
    return Roster(dict(zip(names, rows, strict=True)))


def best_fit(problem: Problem, row: Row, rules: RuleSettings) -> int:
    """The violations in a row, were it given to whoever suits it best."""
    broken = _violations_by_kind(problem, row, rules).values()
    return min(broken) if broken else len(row_violations(problem, "", row, rules))


def _violations_by_kind(problem: Problem, row: Row, rules: RuleSettings) -> dict[object, int]:
    """Count a row's violations for each kind of person whose core, rating and hours suit it."""
    sectors, stretches = (
        [problem.sectors[name] for name in sectors_worked(row)],
        work_stretches(row),
    )
    by_duty: dict[object, int] = {}
    by_kind: dict[object, int] = {}
    for kind, person in {person.kind: person for person in problem.controllers}.items():
        on_duty = person.start <= stretches[0][0] and stretches[-1][1] <= person.end
        # A personal limit is shown as broken, and is no reason to leave the row to nobody.
        if on_duty and all(set(person.rules_against(sector)) <= {"VETO"} for sector in sectors):
            duty = person.kind[2:]  # all that is known of them but the core and rating
            if duty not in by_duty:
                by_duty[duty] = len(row_violations(problem, person, row, rules))
            by_kind[kind] = by_duty[duty]
    return by_kind
