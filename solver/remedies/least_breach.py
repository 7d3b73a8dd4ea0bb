"""The remedy that covers every position with someone present and qualified, and breaks least."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from solver.bounds.near_miss import breach_size
from solver.bundle import Bundle
from solver.cancelling import Cancelled
from solver.formats import controllers
from solver.people import Controller
from solver.problem import Problem
from solver.remedies.remedy import Remedy
from solver.result import Result
from solver.roster import Cell, Position, Roster
from solver.rules.violation import named_rules
from solver.settings import Settings
from solver.solving import assess, least_breach
from solver.text import Text

SECONDS = 2.0
FOUND_AFTER_ALL = Text(
    "A further search found a legal roster, with the same people and opening.",
    "Otra búsqueda ha dado un estadillo legal, con el mismo personal y la misma apertura.",
)


def find_least_breach(
    bundle: Bundle, settings: Settings, cancelled: Cancelled, closest: Roster | None = None
) -> Remedy | None:
    """Search for that remedy. None if the positions cannot be covered even with no rest.

    An earlier search's `closest` roster is kept instead, if it breaks the rules less.
    """
    problem, settings = bundle.problem, replace(settings, time_limit=SECONDS)
    if fully_covered(problem, Roster({})) is None:
        return None
    result = least_breach(problem, settings, cancelled=cancelled)
    assert result.roster
    if result.stopped or (roster := fully_covered(problem, result.roster)) is None:
        return None
    if roster != result.roster:  # the search penalises work by someone absent, but allows it
        result = replace(assess(problem, roster, settings), seconds=result.seconds)
    if closest and (covered := fully_covered(problem, closest)):
        earlier = replace(assess(problem, covered, settings), seconds=result.seconds)
        result = min(result, earlier, key=partial(breach_size, problem, settings.rules))
    return Remedy("least_breach", _message(result), bundle, settings, result, proven_least=False)


def fully_covered(problem: Problem, roster: Roster) -> Roster | None:
    """Mend a roster so that someone present and qualified holds every position, or return None."""
    people, rows = {person.name: person for person in problem.controllers}, dict[str, list[Cell]]()
    for name in dict.fromkeys(name for name in (*roster.rows, *people) if name in people):
        rows[name] = [*people[name].past, *[None] * (problem.slots - problem.now)]
    for slot in range(problem.now, problem.slots):
        there = [person for person in people.values() if _is_present(person, slot)]
        able = {
            position: [p.name for p in there if p.may_work(problem.sectors[position.sector])]
            for position in problem.positions_at(slot)
        }
        cells = ((row[slot], name) for name, row in roster.rows.items())
        holders = {cell: name for cell, name in cells if cell and name in able.get(cell, ())}
        held = {name: position for position, name in holders.items()}
        for position, names in able.items():
            names.sort(key=lambda name: rows[name][slot - 1] != position)  # the last holder first
        if not all(_fill(position, able, held) for position in able if position not in holders):
            return None
        for name, position in held.items():
            rows[name][slot] = position
    return Roster(
        {name: tuple(row) for name, row in rows.items() if name in roster.rows or any(row)}
    )


def _fill(vacant: Position, able: dict[Position, list[str]], held: dict[str, Position]) -> bool:
    """Fill a position by the shortest chain of moves, updating `held`. False if there is none."""
    chains, asked = [(vacant, dict[str, Position]())], set[str]()
    for position, moves in chains:  # grows as it goes
        for name in (name for name in able[position] if name not in asked):
            asked.add(name)
            if name not in held:
                held.update(moves | {name: position})
                return True
            chains.append((held[name], moves | {name: position}))
    return False


def _is_present(person: Controller, slot: int) -> bool:
    away = any(start <= slot < end for start, end in person.away)
    return person.start <= slot < person.end and not away and slot not in person.other_duty


def _message(result: Result) -> Text:
    if not result.violations:  # the first search had failed without a proof
        return FOUND_AFTER_ALL
    rules = named_rules(violation.rule for violation in result.violations)
    en = es = ""
    if names := {violation.controller for violation in result.violations} - {None}:
        people = controllers(len(names))
        en, es = f" for {people.en}", f" para {people.es}"
    return Text(
        f"Not legal: every position is covered, but it breaks {rules.en}{en}. "
        "It is the smallest breach that was found, and a smaller one is not ruled out.",
        f"No es legal: todos los puestos están cubiertos, pero incumple {rules.es}{es}. "
        "Es el menor incumplimiento encontrado, y no se descarta uno menor.",
    )
