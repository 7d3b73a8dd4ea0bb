"""Says so when a few minutes of rest or work are all that keeps a shift from a legal roster."""

from __future__ import annotations

from solver import formats
from solver.problem import Problem
from solver.result import Result
from solver.roster import Roster
from solver.rules import Violation
from solver.rules.measures import MeasuredRow
from solver.rules.violation import named_rules
from solver.settings import RuleSettings
from solver.text import Text, join

FEW_MINUTES = 10  # in all the breaches together


def led_by_near_miss(problem: Problem, rules: RuleSettings, closest: Result, proof: Text) -> Text:
    """Put before a proof the rule, person and minutes, if the `closest` roster breaks no more."""
    if not (closest.roster and closest.violations):
        return proof
    gaps: dict[tuple[str | None, int, int], int] = {}
    for breach in closest.violations:
        if (slots := _slots_amiss(problem, rules, closest.roster, breach)) is None:
            return proof
        turn = breach.controller, breach.start, breach.end  # one short turn breaks LC9 and LC11
        gaps[turn] = max(slots, gaps.get(turn, 0))
    if (minutes := problem.minutes(sum(gaps.values()))) > FEW_MINUTES:
        return proof
    amount, which = formats.minutes(minutes), named_rules(v.rule for v in closest.violations)
    lead = Text(
        f"Only {amount.en} of {which.en} stand in the way.",
        f"Solo lo impiden {amount.es} de {which.es}.",
    )
    otherwise = Text(
        "The closest roster breaks nothing else, but none keeps every rule.",
        "El estadillo más cercano no incumple nada más, pero ninguno cumple todas las reglas.",
    )
    return join([lead, *(breach.message for breach in closest.violations), otherwise, proof])


def breach_size(problem: Problem, rules: RuleSettings, result: Result) -> tuple[int, int]:
    """How badly a roster breaks the rules: its breaches that have no length, then slots amiss."""
    assert result.roster
    amiss = [_slots_amiss(problem, rules, result.roster, breach) for breach in result.violations]
    return amiss.count(None), sum(filter(None, amiss))


def _slots_amiss(
    problem: Problem, rules: RuleSettings, roster: Roster, breach: Violation
) -> int | None:
    """By how many slots a limit on a length of time is missed. None for any other rule."""
    person = next((p for p in problem.controllers if p.name == breach.controller), None)
    if person is None:
        return None
    duty = MeasuredRow(problem, person, roster.rows.get(person.name, ()), rules)
    lengths, length = duty.lengths, breach.end - breach.start
    rest = duty.busy[breach.start : breach.end].count(False)
    return {
        "LC3": length - rules.most_work(length, problem.night) - rest,
        "LC5": length - lengths.max_work,
        "LC7": lengths.window_rest - rest,
        "LC9": lengths.min_work - length,
        "LC10": lengths.min_rest - length,
        "LC11": lengths.min_position - length,
    }.get(breach.rule)
