"""Each rule's limit, and how near a roster comes to it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator

from solver import formats
from solver.present.tables import Table, table
from solver.present.violations import distinct
from solver.problem import Problem
from solver.result import Result
from solver.rules import RULE_NAMES
from solver.rules.measures import Measure, MeasuredRow
from solver.settings import RuleSettings
from solver.settings.rules import SEAT_ORDERS
from solver.text import Language, Text

MEASURES: dict[str, Callable[[MeasuredRow], Iterator[Measure]]] = {
    "LC3": MeasuredRow.total_rest,
    "LC5": MeasuredRow.busy_stretches,
    "LC7": MeasuredRow.window_rests,
    "LC9": MeasuredRow.work_stretches,
    "LC10": MeasuredRow.rests,
    "LC11": MeasuredRow.positions,
    "LC12": MeasuredRow.sector_count,
    "LC14": MeasuredRow.total_work,
}
TOTALS = {"LC3", "LC12", "LC14"}  # measured over a whole duty
CEILINGS = {"LC5", "LC12"}  # the other limits are floors


def rule_states(
    problem: Problem, result: Result, language: Language, rules: RuleSettings | None = None
) -> Table:
    """The rules that a result was checked against, each kept or broken.

    Given the `rules` that it was judged by, also each limit and who comes nearest to it.
    """
    broken = [violation.rule for violation in distinct(result.violations)]
    checked = [rule for rule in RULE_NAMES if rule in result.rules_checked]
    limits = _limits(problem, rules) if rules else {}
    nearest = _nearest(problem, result, rules, language) if rules else {}
    rows: list[tuple[Text | str, ...]] = []
    for rule in checked:
        state = Text("✓ Kept", "✓ Se cumple")
        if count := broken.count(rule):
            times = formats.counted(count, Text("time", "vez"), Text("times", "veces"))
            state = Text(f"✕ Broken {times.en}", f"✕ Se incumple {times.es}")
        elif rule == "LC4" and not problem.night_groups:
            state = Text("– Does not apply", "– No se aplica")
        figures = (limits.get(rule, ""), nearest.get(rule, "")) if rules else ()
        rows.append((RULE_NAMES[rule], rule, *figures, state))
    columns = [Text("Rule", "Regla"), Text("Code", "Código")]
    columns += [Text("Limit", "Límite"), Text("Nearest", "Peor caso")] if rules else []
    alerts = (index for index, rule in enumerate(checked) if rule in broken)
    title = Text("Rules", "Reglas")
    return table(title, [*columns, Text("State", "Estado")], rows, language, alerts=alerts)


def _limits(problem: Problem, rules: RuleSettings) -> dict[str, Text | str]:
    rest = rules.rest_percent(problem.night)
    window = f"≥ {rules.window_rest_minutes} min", rules.window_minutes
    crew = Text(f"{rules.night_crew} per group", f"{rules.night_crew} por grupo")
    return {
        "LC3": f"≥ {rest} %",
        "LC4": crew if problem.night_groups else "",
        "LC5": f"≤ {rules.max_work_minutes} min",
        "LC7": Text("{}\nin every {}".format(*window), "{}\ncada {}".format(*window)),
        "LC9": f"≥ {rules.min_work_minutes} min",
        "LC10": f"≥ {rules.min_rest_minutes} min",
        "LC11": f"≥ {rules.min_position_minutes} min",
        "LC12": f"≤ {rules.max_sectors}",
        "LC14": f"≥ {rules.min_total_work_minutes} min",
        "SEAT": SEAT_ORDERS[rules.seat_order],
    }


def _nearest(
    problem: Problem, result: Result, rules: RuleSettings, language: Language
) -> dict[str, str]:
    """By rule, the worst value, and below it who has it and when."""
    listed = {person.name: person for person in problem.controllers}
    found = defaultdict(list)
    for name, row in result.roster.rows.items() if result.roster else ():
        duty = MeasuredRow(problem, listed.get(name) or name, row, rules)
        for rule, measure_all in MEASURES.items():
            for measure in measure_all(duty):
                if not measure.past:
                    found[rule].append((_as_shown(problem, rule, measure), name, measure))
    nearest = {}
    for rule, measures in found.items():
        value, name, measure = (max if rule in CEILINGS else min)(measures, key=lambda m: m[0])
        shown = f"{value} %" if rule == "LC3" else formats.minutes(value).say(language)
        if rule == "LC12":
            shown = f"> {rules.max_sectors}" if value > rules.max_sectors else str(value)
        who = name if rule in TOTALS else f"{name}, {problem.hours(measure.start, measure.end)}"
        others = len({name for other, name, _ in measures if other == value}) - 1
        nearest[rule] = f"{shown}\n{who}" + (f" (+{others})" if others else "")
    return nearest


def _as_shown(problem: Problem, rule: str, measure: Measure) -> float:
    """A measure in its limit's unit: per cent for LC3, sectors for LC12, and otherwise minutes."""
    if rule == "LC3":
        return 100 * measure.value // (measure.end - measure.start)
    return measure.value if rule == "LC12" else problem.minutes(measure.value)
