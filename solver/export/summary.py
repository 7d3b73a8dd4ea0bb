"""What is said about a run, as plain data, for the run page and the exports alike.

Nothing here is escaped: whoever shows a table must treat every string as text.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace

from solver import formats
from solver.export import terms
from solver.problem import SLOT_MINUTES, Problem
from solver.result import Result
from solver.roster import Roster, executive_share, rests, runs, sectors_worked, workload
from solver.rules import RULE_NAMES, Violation
from solver.score import PART_NAMES, Score
from solver.settings import RuleSettings, Settings, describe
from solver.settings.methods import bears_on
from solver.text import Language, Text, join

Value = str | int | float | None
SCORE, PERCENT = ".4f", ".0%"
NO_VALUE = "–"


@dataclass(frozen=True)
class Column:
    title: str
    format: str = ""  # for numbers, as `format` takes it; empty for words


@dataclass(frozen=True)
class Table:
    title: str
    columns: tuple[Column, ...]
    rows: tuple[tuple[Value, ...], ...]
    alerts: frozenset[int] = frozenset()  # the rows that tell of something wrong
    strong: frozenset[tuple[int, int]] = frozenset()  # (row, column) of cells that stand out
    language: Language = "en"  # for the decimal mark

    def texts(self) -> list[list[str]]:
        """Every cell as it is shown."""
        return [
            [self._shown(value, column) for value, column in zip(row, self.columns, strict=True)]
            for row in self.rows
        ]

    def _shown(self, value: Value, column: Column) -> str:
        if value is None:
            return NO_VALUE
        if isinstance(value, str):
            return value
        return formats.number(value, column.format).say(self.language)


@dataclass(frozen=True)
class Verdict:
    legal: bool
    headline: str
    details: tuple[str, ...]  # whole sentences


def verdict(result: Result, language: Language, rules: RuleSettings | None = None) -> Verdict:
    """Legal or not, how many people, whether that is the proven minimum, who is released."""
    legal, bound = result.status == "legal", formats.controllers(result.lower_bound)
    details = [result.reason] if result.reason else []
    if result.violations:
        which = ", ".join(dict.fromkeys(v.rule for v in result.violations))
        count = terms.violations(result.violations)
        details.append(
            Text(
                f"The roster shown has {count.en} ({which}) and must not be worked as it is.",
                f"El estadillo mostrado tiene {count.es} ({which}) y no debe usarse tal cual.",
            )
        )
    if result.proven_minimum:
        details.append(
            Text(
                "That is the proven minimum: nobody on it can be spared.",
                "Es el mínimo demostrado: no se puede prescindir de nadie más.",
            )
        )
    else:
        details.append(
            Text(
                f"No legal roster can have fewer than {bound.en}.",
                f"Ningún estadillo legal puede tener menos de {bound.es}.",
            )
        )
    if result.roster and result.released:
        names = ", ".join(result.released)
        details.append(Text(f"Released: {names}.", f"Personal liberado: {names}."))
    if rules and (unusual := [(a.label, v) for _, a, v in describe(rules) if v != a.default]):
        values = join((Text(f"{label.en} {v}", f"{label.es} {v}") for label, v in unusual), "; ")
        details.append(
            Text(
                f"Judged with rule values that are not the standard ones: {values.en}.",
                f"Evaluado con valores de las reglas que no son los habituales: {values.es}.",
            )
        )
    return Verdict(legal, _headline(result).say(language), tuple(d.say(language) for d in details))


def _headline(result: Result) -> Text:
    people = formats.controllers(result.controllers)
    return {
        "legal": Text(f"Legal roster with {people.en}", f"Estadillo legal con {people.es}"),
        "illegal": Text(
            f"Not legal: this roster of {people.en} breaks rules",
            f"No es legal: este estadillo de {people.es} incumple reglas",
        ),
        "infeasible": Text(
            "Not legal: no legal roster is possible with this staff",
            "No es legal: con este personal no hay estadillo legal posible",
        ),
        "not_found": Text(
            "Not legal: the search ended without a legal roster",
            "No es legal: la búsqueda terminó sin un estadillo legal",
        ),
    }[result.status]


def rule_states(problem: Problem, result: Result, language: Language) -> Table:
    """The rules that the result was checked against, each kept or broken."""
    violations, rows = result.violations, []
    checked = {rule: name for rule, name in RULE_NAMES.items() if rule in result.rules_checked}
    for rule, name in checked.items():
        state = Text("✓ Kept", "✓ Se cumple")
        if count := len({v.message for v in violations if v.rule == rule}):
            times = formats.counted(count, Text("time", "vez"), Text("times", "veces"))
            state = Text(f"✕ Broken {times.en}", f"✕ Se incumple {times.es}")
        elif rule == "LC4" and not problem.night_groups:
            state = Text("– Does not apply", "– No se aplica")
        rows.append((rule, name, state))
    broken = {v.rule for v in violations}
    return table(
        Text("Rules", "Reglas"),
        [Text("Rule", "Regla"), Text("What it asks", "Qué exige"), Text("State", "Estado")],
        rows,
        language,
        alerts=(index for index, rule in enumerate(checked) if rule in broken),
    )


def violation_list(violations: Sequence[Violation], language: Language) -> Table:
    # Two people in one position are a violation each, but one sentence tells of both.
    rows = dict.fromkeys((v.rule, RULE_NAMES[v.rule], v.message) for v in violations)
    return table(
        Text("Violations", "Incumplimientos"),
        [
            Text("Rule", "Regla"),
            Text("What it asks", "Qué exige"),
            Text("What happens", "Qué ocurre"),
        ],
        rows,
        language,
    )


def score_parts(score: Score, settings: Settings, language: Language) -> Table:
    """Each objective with its weight, the three parts of the first below it, and the total."""
    rows: list[tuple[Text | Value, ...]] = []
    for name, weight in settings.score.weights.items():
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
        start, end = duty_window(problem, name)
        rows.append(
            (
                name,
                person.core if person else terms.IMAGINARY,
                person.rating if person else None,
                formats.hours(problem, start, end),
                workload(row) * SLOT_MINUTES,
                executive_share(row),
                len(rests(row[start:end])),
                row[start:end].count(None) / (end - start),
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
            (Text("Work (min)", "Trabajo (min)"), "d"),
            (Text("As executive", "De ejecutivo"), PERCENT),
            (Text("Rests", "Descansos"), "d"),
            (Text("At rest", "En descanso"), PERCENT),
            Text("Sectors", "Sectores"),
        ],
        rows,
        language,
        alerts=(index for index, name in enumerate(roster.rows) if name not in listed),
    )


def duty_list(problem: Problem, roster: Roster, name: str, language: Language) -> Table:
    """One person's shift, a line for each position or rest."""
    first, last = duty_window(problem, name)
    cells = (
        cell or (terms.REST if first <= slot < last else terms.OFF_DUTY)
        for slot, cell in enumerate(roster.rows[name])
    )
    rows = [
        (
            problem.clock(start),
            problem.clock(end),
            *((cell, "") if isinstance(cell, Text) else (terms.role(cell), cell.sector)),
            (end - start) * SLOT_MINUTES,
        )
        for cell, start, end in runs(cells)
    ]
    return table(
        Text(f"Duties of {name}", f"Servicio de {name}"),
        [
            Text("From", "Desde"),
            Text("To", "Hasta"),
            Text("Duty", "Puesto"),
            terms.SECTOR,
            (Text("Minutes", "Minutos"), "d"),
        ],
        rows,
        language,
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
    return "-".join(map(str, value)) if isinstance(value, tuple | list) else str(value)


def duty_window(problem: Problem, name: str) -> tuple[int, int]:
    """An imaginary controller is on duty throughout."""
    windows = ((c.start, c.end) for c in problem.controllers if c.name == name)
    return next(windows, (0, problem.slots))


def table(
    title: Text,
    columns: Iterable[Text | tuple[Text, str]],
    rows: Iterable[Iterable[Text | Value]],
    language: Language,
    *,
    alerts: Iterable[int] = (),
) -> Table:
    """A table in one language. A column of numbers is its title and their format."""
    titled = ((column, "") if isinstance(column, Text) else column for column in columns)
    return Table(
        title.say(language),
        tuple(Column(heading.say(language), form) for heading, form in titled),
        tuple(tuple(v.say(language) if isinstance(v, Text) else v for v in row) for row in rows),
        frozenset(alerts),
        language=language,
    )
