"""A roster beside others: the template's for the same shift, or any that a planner chooses."""

from __future__ import annotations

from collections.abc import Mapping
from functools import lru_cache

from solver import formats
from solver.errors import InputError
from solver.present import terms
from solver.present.duties import reliefs
from solver.present.duty_tables import changed_cells
from solver.present.tables import SCORE, Table, table
from solver.problem import Problem
from solver.request import on_serving_step
from solver.result import Result
from solver.roster import Roster, positions, work_stretches, workload
from solver.settings import Settings
from solver.solving import solve
from solver.text import Language, Text, join

SHORT_POSITION_MINUTES = 30
_PEOPLE = Text("People", "Personas")


def beside_template(problem: Problem, settings: Settings, result: Result) -> Text | None:
    """The score beside the template's for the same shift, rules and weights, in a sentence or two.

    It says so where the two do not compare. None if the result has no score, or is of a
    replan, which is weighed by its changes.
    """
    if result.score is None or problem.plan:
        return None
    same = Settings(method="template", rules=settings.rules, score=settings.score)
    template = _template(problem, same)
    if template is None or template.score is None:
        return Text("No template fits this shift.", "Ninguna rotación fija sirve para este turno.")
    if template.roster == result.roster:
        return Text(
            "This is the template's own roster.", "Este es el estadillo de la rotación fija."
        )
    ours, theirs = (formats.number(s.total, SCORE) for s in (result.score, template.score))
    crew = formats.controllers(template.controllers)
    parts = [
        Text(
            f"This roster scores {ours.en} with {result.controllers}. The template, as centres "
            f"draw it by hand, scores {theirs.en} with {crew.en}.",
            f"Este estadillo puntúa {ours.es} con {result.controllers}. La rotación fija, como la "
            f"hacen a mano los centros, puntúa {theirs.es} con {crew.es}.",
        )
    ]
    return join([*parts, *_reservations(result, template)])


@lru_cache(maxsize=16)
def _template(problem: Problem, settings: Settings) -> Result | None:
    try:
        return solve(on_serving_step(problem, settings)[0], settings)
    except InputError:
        return None


def _reservations(result: Result, template: Result) -> list[Text]:
    count = terms.violations(template.violations)
    found = {
        Text(
            f"The template is not legal here: it has {count.en}.",
            f"Aquí la rotación fija no es legal: tiene {count.es}.",
        ): template.status != "legal",
        Text(
            "This roster is not legal, whatever its score.",
            "Este estadillo no es legal, puntúe lo que puntúe.",
        ): result.status != "legal",
        Text(
            "The head counts differ, so the scores do not compare: fewer people outranks any.",
            "Con distinto personal las puntuaciones no se comparan: vale más usar menos personas.",
        ): template.controllers != result.controllers,
    }
    return [text for text, applies in found.items() if applies]


def weighed(rosters: Mapping[str, tuple[Problem, Result]], language: Language) -> Table:
    """What a planner weighs, over the whole shift: a column for each labelled result."""
    columns = [
        _figures(problem, result, result.roster) if result.roster else {}
        for problem, result in rosters.values()
    ]
    fullest = max((list(column) for column in columns), key=len, default=[])
    if any(problem.plan for problem, _ in rosters.values()):  # its rows include those who left
        fullest = [name for name in fullest if name != _PEOPLE]
    rows = [(name, *(column.get(name) for column in columns)) for name in fullest]
    title = Text("What a planner weighs", "Lo que pesa al elegir")
    return table(title, [Text("", ""), *(Text(n, n) for n in rosters)], rows, language)


def _figures(problem: Problem, result: Result, roster: Roster) -> dict[Text, Text | str]:
    rows, short = roster.rows.values(), SHORT_POSITION_MINUTES
    longest = max((end - start for row in rows for start, end in work_stretches(row)), default=0)
    held = [problem.minutes(end - start) for row in rows for _, start, end in positions(row)]
    # Someone who is there for part of the shift would make any roster look uneven.
    partial = {p.name for p in problem.controllers if p.leaves or p.arrives or p.away}
    stayed = [row for name, row in roster.rows.items() if name not in partial]
    loads = [problem.minutes(workload(row)) for row in stayed or rows]
    least, most = formats.duration(min(loads)), formats.duration(max(loads))
    legal = Text("✓ Yes", "✓ Sí")
    if result.status != "legal":
        legal = join([Text("✕ No", "✕ No"), terms.violations(result.violations)], "\n")
    found: dict[Text, Text | str] = {
        Text("Legal", "Legal"): legal,
        _PEOPLE: str(len(rows)),
        Text("Changes of hands", "Relevos"): str(
            sum(bool(r.incoming and r.outgoing) for r in reliefs(problem, roster))
        ),
        Text("Longest stretch of work", "Trabajo seguido más largo"): problem.duration(longest),
        Text(f"Positions held under {short} min", f"Posiciones de menos de {short} min"): str(
            sum(minutes < short for minutes in held)
        ),
        Text("Spread of workload", "Diferencia de carga"): (
            f"{formats.duration(max(loads) - min(loads))}\n{least} – {most}"
        ),
    }
    if problem.plan:
        told = {name for name, _ in changed_cells(problem, roster)}
        found[Text("People whose plan changes", "Personas con cambios de plan")] = str(len(told))
    return found
