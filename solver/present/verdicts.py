"""The verdict on a result, with everything that must be read beside it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

from solver import formats
from solver.bounds.steps import holds_at_any_times, reliefs_on
from solver.changes import Version
from solver.clock import GRID_MINUTES, step_in_words
from solver.present import terms
from solver.present.duty_tables import changed_cells, no_changes
from solver.present.reserve import reserve_sentence
from solver.problem import Problem
from solver.result import Result
from solver.rules.violation import named_rules
from solver.settings import RuleSettings, describe
from solver.settings.rules import SEAT_ORDERS
from solver.text import Language, Text, join


@dataclass(frozen=True)
class Verdict:
    legal: bool
    headline: str
    details: tuple[str, ...]  # whole sentences: all that is to be said, the cautions included
    cautions: tuple[str, ...] = ()  # those of the details that a reader must not miss

    @property
    def tone(self) -> Literal["good", "warning", "bad"]:
        """The verdict's colour. Only a legal roster with no caution is green."""
        return "bad" if not self.legal else "warning" if self.cautions else "good"


def verdict(
    result: Result,
    language: Language,
    rules: RuleSettings | None = None,
    problem: Problem | None = None,
    since: Version | None = None,
) -> Verdict:
    """Legal or not, with how many people, and what qualifies that.

    Args:
        result: Its remarks become cautions.
        language: Of every sentence.
        rules: Those that it was judged by. Values other than the standard ones are a caution.
        problem: The shift, for its cautions and a replan's now. Give it wherever there is one.
        since: The version to count changes from, in place of a replan's plan.
    """
    rules = rules or RuleSettings()
    notes = problem.cautions_beside(result.roster) if problem else ()
    cautions = [*result.remarks, *(note.text for note in notes)]
    cautions = list(dict.fromkeys([*cautions, *_unusual(rules)]))
    details = [*_faults(result), *cautions]
    if problem and problem.plan:
        headline = _replan_headline(result, problem.clock(problem.now))
    else:
        headline = _headline(result)
        if "PAST" not in result.rules_checked:  # a replan does not seek the fewest people
            details.append(_fewest(result))
    proof = result.reason if result.status == "infeasible" else None
    if problem and proof and not holds_at_any_times(problem, proof):
        reliefs = reliefs_on(problem)
        headline = join([headline, Text(f"and {reliefs.en}", f"con {reliefs.es}")])
    if problem and (since or problem.plan):
        details += _replanned(problem, result, since)
    if problem and result.roster and result.status != "infeasible" and problem.now < problem.slots:
        least = result.proven_minimum
        details.append(reserve_sentence(problem, result.roster, rules, proven_minimum=least))
    details += _conventions(problem, rules)
    gone = {person.name for person in problem.controllers if person.leaves} if problem else ()
    if result.roster and (names := ", ".join(n for n in result.released if n not in gone)):
        details.append(Text(f"Released: {names}.", f"Personal liberado: {names}."))
    legal = result.status == "legal"
    if legal and cautions:  # in words too, for paper and the terminal
        count = formats.counted(len(cautions), Text("caution", "aviso"), Text("cautions", "avisos"))
        headline = join([headline, count], " · ")
    return Verdict(
        legal,
        headline.say(language),
        tuple(text.say(language) for text in details),
        tuple(text.say(language) for text in cautions),
    )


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


def _replan_headline(result: Result, now: str) -> Text:
    return {
        "legal": Text(f"Legal roster from {now}", f"Estadillo legal desde las {now}"),
        "illegal": Text(
            f"Not legal: this roster breaks rules from {now}",
            f"No es legal: este estadillo incumple reglas desde las {now}",
        ),
        "infeasible": Text(
            f"Not legal: no legal roster is possible from {now} with this staff",
            f"No es legal: con este personal no hay estadillo legal posible desde las {now}",
        ),
        "not_found": Text(
            f"Not legal: the search ended without a legal roster from {now}",
            f"No es legal: la búsqueda terminó sin un estadillo legal desde las {now}",
        ),
    }[result.status]


def _faults(result: Result) -> Iterator[Text]:
    if result.reason:
        yield result.reason
    if result.violations:
        which = named_rules(v.rule for v in result.violations)
        count = terms.violations(result.violations)
        yield Text(
            f"The roster shown has {count.en} and must not be worked as it is. "
            f"It breaks: {which.en}.",
            f"El estadillo mostrado tiene {count.es} y no debe usarse tal cual. "
            f"Incumple: {which.es}.",
        )


def _fewest(result: Result) -> Text:
    if result.proven_minimum:
        return Text(
            "That is the proven minimum: nobody on it can be spared.",
            "Es el mínimo demostrado: no se puede prescindir de nadie más.",
        )
    bound = formats.controllers(result.lower_bound)
    return Text(
        f"No legal roster can have fewer than {bound.en}.",
        f"Ningún estadillo legal puede tener menos de {bound.es}.",
    )


def _replanned(problem: Problem, result: Result, since: Version | None) -> Iterator[Text]:
    if result.roster and (cells := changed_cells(problem, result.roster, since=since)):
        people = formats.controllers(len({name for name, _ in cells}))
        length = problem.duration(len(cells))
        what = Text("the plan for", "el plan de")
        if since:
            what = Text(f"{since.name.en} for", f"{since.name.es} para")
        yield Text(
            f"It changes {what.en} {people.en}, by {length} in all.",
            f"Cambia {what.es} {people.es}, {length} en total.",
        )
    elif result.status == "legal":
        yield no_changes(since)
    if result.past_violations:
        count, now = terms.violations(result.past_violations), problem.clock(problem.now)
        yield Text(
            f"The time before {now} has {count.en}, which no replan can undo.",
            f"Antes de las {now} hubo {count.es}, y eso ya no puede cambiarse.",
        )


def _conventions(problem: Problem | None, rules: RuleSettings) -> Iterator[Text]:
    """Tell of a finer step and of a seat order. Both are ordinary practice, and no caution."""
    if problem and problem.step_minutes != GRID_MINUTES:
        yield problem.step_reason or step_in_words(problem.step_minutes)
    if rules.seat_order != "any":
        order = SEAT_ORDERS[rules.seat_order]
        yield Text(f"Seat order: {order.en.lower()}.", f"Orden de entrada: {order.es.lower()}.")


def _unusual(rules: RuleSettings) -> Iterator[Text]:
    numbers = describe(replace(rules, seat_order="any"))
    if unusual := [(about.label, v) for _, about, v in numbers if v != about.default]:
        values = join((Text(f"{label.en} {v}", f"{label.es} {v}") for label, v in unusual), "; ")
        yield Text(
            f"Judged with rule values that are not the standard ones: {values.en}.",
            f"Evaluado con valores de las reglas que no son los habituales: {values.es}.",
        )
