"""Each rule's limit, and how near a roster comes to it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from solver import formats
from solver.present.tables import Table, table
from solver.present.violations import distinct
from solver.problem import SLOT_MINUTES, Problem
from solver.result import Result
from solver.roster import positions, runs, sectors_worked, work_stretches, workload
from solver.rules import RULE_NAMES
from solver.rules.personal import Duty, volumes_suffice
from solver.settings import RuleSettings
from solver.text import Language, Text

CEILINGS = {"LC5", "LC12"}  # the other limits are floors


class Measure(NamedTuple):
    """Something in one person's row that a rule sets a limit on."""

    rule: str
    value: int  # minutes, but per cent in LC3 and sectors in LC12
    period: tuple[int, int] | None = None  # None is their whole duty


def rule_states(
    problem: Problem, result: Result, language: Language, rules: RuleSettings | None = None
) -> Table:
    """The rules that a result was checked against, each kept or broken.

    Given the `rules` that it was judged by, also each limit and who comes nearest to it.
    """
    broken = [violation.rule for violation in distinct(result.violations)]
    checked = [rule for rule in RULE_NAMES if rule in result.rules_checked]
    limits = _limits(problem, rules) if rules else {}
    nearest = _nearest(problem, result, rules) if rules else {}
    rows: list[tuple[Text | str, ...]] = []
    for rule in checked:
        state = Text("✓ Kept", "✓ Se cumple")
        if count := broken.count(rule):
            times = formats.counted(count, Text("time", "vez"), Text("times", "veces"))
            state = Text(f"✕ Broken {times.en}", f"✕ Se incumple {times.es}")
        elif rule == "LC4" and not problem.night_groups:
            state = Text("– Does not apply", "– No se aplica")
        figures = (limits.get(rule, ""), nearest.get(rule, "")) if rules else ()
        rows.append((rule, RULE_NAMES[rule], *figures, state))
    columns = [Text("Rule", "Regla"), Text("What it asks", "Qué exige")]
    columns += [Text("Limit", "Límite"), Text("Nearest", "Lo más justo")] if rules else []
    alerts = (index for index, rule in enumerate(checked) if rule in broken)
    title = Text("Rules", "Reglas")
    return table(title, [*columns, Text("State", "Estado")], rows, language, alerts=alerts)


def _limits(problem: Problem, rules: RuleSettings) -> dict[str, Text | str]:
    rest = rules.night_rest_percent if problem.night else rules.day_rest_percent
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
    }


def _nearest(problem: Problem, result: Result, rules: RuleSettings) -> dict[str, str]:
    """By rule, the worst value, and below it who has it and when."""
    listed = {person.name: person for person in problem.controllers}
    live = {(v.rule, v.controller, (v.start, v.end)) for v in result.violations}
    shortest = {
        "LC9": rules.min_work_minutes,
        "LC10": rules.min_rest_minutes,
        "LC11": rules.min_position_minutes,
    }
    found = defaultdict(list)
    for name, row in result.roster.rows.items() if result.roster else ():
        for rule, value, period in _measures(Duty(problem, listed.get(name) or name, row, rules)):
            # A replan excuses some short runs, and only the rules themselves know which.
            if value >= shortest.get(rule, 0) or (rule, name, period) in live:
                found[rule].append((value, name, period))
    nearest = {}
    for rule, measures in found.items():
        value, name, period = (max if rule in CEILINGS else min)(measures, key=lambda m: m[0])
        shown = f"{value} %" if rule == "LC3" else f"{value} min"
        if rule == "LC12":
            shown = f"> {rules.max_sectors}" if value > rules.max_sectors else str(value)
        who = f"{name}, {problem.hours(*period)}" if period else name
        others = len({name for other, name, _ in measures if other == value}) - 1
        nearest[rule] = f"{shown}\n{who}" + (f" (+{others})" if others else "")
    return nearest


def _measures(duty: Duty) -> Iterator[Measure]:
    """Only what the slots from now on have a part in."""
    row, busy, now, rules = duty.row, duty.busy, duty.now, duty.rules

    def length(rule: str, start: int, end: int) -> Measure:
        return Measure(rule, (end - start) * SLOT_MINUTES, (start, end))

    if (own := busy[duty.start : duty.end]) and any(row[now:]):
        yield Measure("LC3", 100 * own.count(False) // len(own))
    yield from (length("LC5", a, b) for on, a, b in runs(busy) if on and duty.works_ahead(a, b))
    width = rules.window_minutes // SLOT_MINUTES
    for start in range(len(row) - width + 1):
        if duty.works_ahead(start, end := start + width):
            yield Measure("LC7", busy[start:end].count(False) * SLOT_MINUTES, (start, end))
    yield from (length("LC9", a, b) for a, b in work_stretches(row) if b >= now)
    for on, start, end in runs(own, duty.start):
        if not on and end >= now and any(row[max(0, start - 1) : end + 1]):
            yield length("LC10", start, end)
    yield from (length("LC11", a, b) for _, a, b in positions(row) if b >= now)
    if (worked := sectors_worked(row)) != sectors_worked(row[:now]):
        volumes = [duty.problem.sectors[name].volumes for name in worked]
        enough = (n for n in range(1, rules.max_sectors + 1) if volumes_suffice(volumes, n))
        yield Measure("LC12", next(enough, rules.max_sectors + 1))
    if not (duty.person.leaves or any(row[:now])):
        yield Measure("LC14", workload(row) * SLOT_MINUTES)
