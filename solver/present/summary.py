"""What is said about a run, as plain data, for the run page and the exports alike.

Nothing here is escaped: whoever shows a table must treat every string as text.
"""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace

from solver.present import terms
from solver.present.duties import duties_of, person_named
from solver.present.duty_tables import (
    amount_changed,
    change_list,
    changed_cells,
    duty_list,
    relief_list,
)
from solver.present.margins import rule_states
from solver.present.tables import NO_VALUE, PERCENT, SCORE, Column, Table, Value, table
from solver.present.verdicts import Verdict, verdict
from solver.present.violations import distinct, past_violation_list, violation_list
from solver.present.yardsticks import beside_template, weighed
from solver.problem import Problem
from solver.roster import Roster, executive_share, sectors_worked, workload
from solver.score import PART_NAMES, Score
from solver.settings import Settings, describe
from solver.settings.methods import bears_on
from solver.text import Language, Text

__all__ = [
    "NO_VALUE",
    "PERCENT",
    "SCORE",
    "Column",
    "Table",
    "Value",
    "Verdict",
    "amount_changed",
    "beside_template",
    "change_list",
    "changed_cells",
    "distinct",
    "duty_list",
    "past_violation_list",
    "people_figures",
    "relief_list",
    "rule_states",
    "score_parts",
    "setting_text",
    "settings_used",
    "table",
    "verdict",
    "violation_list",
    "weighed",
]


def score_parts(score: Score, settings: Settings, language: Language) -> Table:
    """Each objective that has a weight, with the parts of the first below it, and the total."""
    rows: list[tuple[Text | Value, ...]] = []
    for name, weight in settings.score.weights.items():
        if not weight:
            continue
        value = getattr(score, name)
        rows.append((PART_NAMES[name], value, weight, weight * value))
        if name == "conditions":
            rows += [
                (f"· {PART_NAMES[part].say(language)}", getattr(score, part), "", "")
                for part in ("position_length", "work_length", "executive_share")
            ]
    rows.append((Text("Total", "Total"), "", "", score.total))
    parts = table(
        Text("Score", "Puntuación"),
        [
            Text("Part", "Componente"),
            (Text("Value", "Valor"), SCORE),
            (Text("Weight", "Peso"), ".2f"),
            (Text("Adds", "Aporta"), SCORE),
        ],
        rows,
        language,
    )
    return replace(parts, strong=frozenset((len(rows) - 1, column) for column in range(4)))


def people_figures(problem: Problem, roster: Roster, language: Language) -> Table:
    """Each person's workload, executive share and rests."""
    listed = {person.name: person for person in problem.controllers}
    rows = []
    for name, row in roster.rows.items():
        person = listed.get(name)
        start, end = (who := person_named(problem, name)).start, who.end
        rests = [d.end - d.start for d in duties_of(problem, roster, name) if d.kind == "rest"]
        rows.append(
            (
                name,
                person.core if person else terms.IMAGINARY,
                person.rating if person else None,
                problem.hours(start, end),
                problem.minutes(workload(row)),
                executive_share(row),
                len(rests),
                sum(rests) / (end - start) if end > start else None,
                ", ".join(sorted(sectors_worked(row))),
            )
        )
    return table(
        Text("People", "Personal"),
        [
            terms.CONTROLLER,
            Text("Core", "Núcleo"),
            Text("Rating", "Habilitación"),
            Text("Shift", "Turno"),
            (Text("Work (min)", "Trabajo (min)"), "g"),
            (Text("As executive", "De ejecutivo"), PERCENT),
            (Text("Rests", "Descansos"), "d"),
            (Text("At rest", "En descanso"), PERCENT),
            Text("Sectors", "Sectores"),
        ],
        rows,
        language,
        alerts=(index for index, name in enumerate(roster.rows) if name not in listed),
    )


def settings_used(
    settings: Settings, language: Language, names: Collection[str] | None = None
) -> Table:
    """The settings that bear on a run: not another method's, and only `names` if given."""
    rows = [
        (about.label, setting_text(value))
        for name, about, value in describe(settings)
        if value is not None
        and bears_on(name, settings.method)
        and (names is None or name in names)
    ]
    columns = [Text("Setting", "Ajuste"), Text("Value", "Valor")]
    return table(Text("Settings", "Ajustes"), columns, rows, language)


def setting_text(value: object) -> str:
    if value is None:
        return NO_VALUE
    if isinstance(value, bool):
        return str(value).lower()
    return "-".join(map(str, value)) if isinstance(value, tuple | list) else str(value)
