"""The cells that a roster may not choose: those pinned, and those before now."""

from __future__ import annotations

from collections.abc import Iterator

from solver.people import Controller, Limit
from solver.problem import SLOT_MINUTES, Problem
from solver.roster import Row, runs
from solver.rules.violation import Violation, breach


def pins(problem: Problem, person: Controller, row: Row) -> Iterator[Violation]:
    """PIN. What was pinned for a time now past is let be."""
    absences = [Limit("rest", *period) for period in person.away]
    for limit in (*person.limits_in_force, *absences):
        first = max(limit.start, problem.now)
        differs = (cell != limit.position for cell in row[first : limit.end])
        for wrong, start, end in runs(differs, first):
            if wrong:
                words = _unkept(limit, (end - start) * SLOT_MINUTES, limit in absences)
                yield breach(problem, "PIN", person.name, (start, end), words, limit.sector)


def _unkept(limit: Limit, length: int, away: bool) -> tuple[str, str]:
    note = limit.note and f" ({limit.note})"
    if limit.sector:
        en, es = ("planner", "planificador")
        if limit.kind == "executive":
            en, es = ("executive", "ejecutivo")
        return (
            f"is not {en} of {limit.sector} for {length} min, as pinned{note}",
            f"no está de {es} en {limit.sector} durante {length} min, como se fijó{note}",
        )
    if away:
        return f"works {length} min while away", f"trabaja {length} min estando ausente"
    if limit.kind == "rest":
        return (
            f"works {length} min of a pinned rest{note}",
            f"trabaja {length} min de un descanso fijado{note}",
        )
    return (
        f"works {length} min while on other duty{note}",
        f"trabaja {length} min teniendo otra tarea{note}",
    )


def past(problem: Problem, person: Controller, row: Row) -> Iterator[Violation]:
    """PAST."""
    for wrong, start, end in runs(a != b for a, b in zip(row, person.past, strict=False)):
        if wrong:
            words = "differs from what has already happened", "no coincide con lo ya ocurrido"
            yield breach(problem, "PAST", person.name, (start, end), words)
