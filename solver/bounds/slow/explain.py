"""Runs the slow proof, narrows it to the hours and sectors to blame, and puts it into words.

Each part that is named is proven impossible by itself. More effort might name a smaller one.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from solver.bounds.cp_sat import Effort
from solver.bounds.phrases import missing, some_sectors
from solver.bounds.quick.availability import extra_person, open_between
from solver.bounds.quick.conditions import Cover
from solver.bounds.quick.mixes import Mixes
from solver.bounds.slow.prover import Prover, ShiftPart, provable
from solver.bounds.slow.turns import Scope
from solver.bounds.steps import only_on_step
from solver.cancelling import Cancelled
from solver.formats import controllers
from solver.people import Controller
from solver.problem import Problem
from solver.rules.violation import named_rules
from solver.settings import RuleSettings
from solver.text import Text

PROOF_EFFORT = 1.5
NARROWING_EFFORT = 0.3
ANY_TIMES_EFFORT = 0.6
TEAMS_TRIED = 2
FIRST_PERIOD_MINUTES = 30  # short periods are tried first, because they are settled soonest


def impossible_part(
    problem: Problem, rules: RuleSettings, cancelled: Cancelled
) -> ShiftPart | None:
    """A part that the slow proof rules out, or None if it fails or is cancelled."""
    if not provable(problem):
        return None
    return Prover(problem, rules, Effort(PROOF_EFFORT, cancelled)).impossible_part()


def why_impossible(mixes: Mixes, part: ShiftPart, cancelled: Cancelled, hurried: Cancelled) -> Text:
    """Say why a part is impossible. Once `hurried`, it is narrowed no further."""
    problem, rules = mixes.problem, mixes.rules
    prover = Prover(problem, rules, Effort(NARROWING_EFFORT, cancelled))
    effort = Effort(ANY_TIMES_EFFORT, cancelled)
    if person := _person_at_fault(prover, part):
        reason = Text(
            f"What is fixed for {person.name}, {_between(problem, part.scope).en}, breaks a rule "
            "whatever else they do. Check their limits.",
            f"Lo fijado a {person.name}, {_between(problem, part.scope).es}, incumple una regla "
            "haga lo que haga. Revise sus restricciones.",
        )
        alone = Prover(replace(problem, controllers=(person,)), rules, effort)
        always = alone.refutes_at_any_times(_on_sectors(part, frozenset()))
        return reason if always else only_on_step(problem, reason)
    prover.effort.cancelled = hurried
    narrow = (
        _narrow_handovers(prover, part) if part.positions else _narrow_turns(prover, mixes, part)
    )
    # The narrowest part on this step may have just enough room for reliefs at other times.
    wider = dict.fromkeys(
        [narrow, part._replace(scope=part.scope._replace(sectors=narrow.scope.sectors)), part]
    )
    if general := next(filter(Prover(problem, rules, effort).refutes_at_any_times, wider), None):
        return _why_fails(mixes, general, cancelled)
    return only_on_step(problem, _why_fails(mixes, narrow, cancelled))


def _why_fails(mixes: Mixes, part: ShiftPart, cancelled: Cancelled) -> Text:
    if not part.scope.sectors:
        return _turns_do_not_fit(mixes.problem, part.scope)
    return _too_few(mixes, part, _people_may_help(mixes.problem, mixes.rules, part, cancelled))


def _people_may_help(
    problem: Problem, rules: RuleSettings, part: ShiftPart, cancelled: Cancelled
) -> bool:
    """False if LC4 may keep extra people out, or the part stays impossible with spare people."""
    sectors = [problem.sectors[name] for name in sorted(part.scope.sectors or ())]
    if not part.positions:
        return not all(sector.night_group for sector in sectors)
    extra = [
        extra_person(problem, f"{sector.name}-{i}", min(sector.cores), part.scope.start)
        for sector in sectors
        for i in range(len(sector.positions))
    ]
    more = replace(problem, controllers=(*problem.controllers, *extra))
    return not Prover(more, rules, Effort(NARROWING_EFFORT, cancelled)).refutes(part)


def _on_sectors(part: ShiftPart, names: frozenset[str]) -> ShiftPart:
    return part._replace(scope=part.scope._replace(sectors=names))


def _person_at_fault(prover: Prover, part: ShiftPart) -> Controller | None:
    """Find someone who cannot keep the rules even with nothing to cover."""
    problem, idle = prover.problem, _on_sectors(part, frozenset())
    for person in problem.controllers:
        if person.indispensable and (person.limits or person.barred or person.leaves):
            alone = Prover(replace(problem, controllers=(person,)), prover.rules, prover.effort)
            if alone.refutes(idle):
                return person
    return None


def _narrow_turns(prover: Prover, mixes: Mixes, part: ShiftPart) -> ShiftPart:
    """Narrow an impossible part to a loaded team's sectors if it can, and then to fewer hours."""
    parts = (_on_sectors(part, names) for names in _loaded_sectors(mixes, part.scope))
    return _shorten(prover, next(filter(prover.refutes, parts), part))


def _loaded_sectors(mixes: Mixes, scope: Scope) -> Iterator[frozenset[str]]:
    """Yield the sectors of the most loaded teams, the smallest set first, and then all sectors."""

    def load(cover: Cover) -> float:
        return float((cover.needs / (cover.gives @ mixes.most[cover.posts])).max())

    everything = open_between(mixes.problem, scope.start, scope.end)
    covers = sorted(mixes.covers, key=load, reverse=True)
    sets = dict.fromkeys(frozenset(sector.name for sector in cover.sectors) for cover in covers)
    yield from sorted([names for names in sets if names != everything][:TEAMS_TRIED], key=len)
    yield everything


def _narrow_handovers(prover: Prover, part: ShiftPart) -> ShiftPart:
    """Narrow an impossible part to fewer hours, and then to fewer sectors."""
    part = _shorten(prover, part)
    names = open_between(prover.problem, part.scope.start, part.scope.end)
    # Drop sectors in blocks that halve, for as long as the rest are impossible still.
    listed = sorted(names, key=lambda name: (sorted(prover.problem.sectors[name].cores), name))
    size = len(listed)
    while size := size // 2:
        for first in range(0, len(listed), size):
            fewer = names.difference(listed[first : first + size])
            if fewer and fewer != names and prover.refutes(_on_sectors(part, fewer)):
                names, part = fewer, _on_sectors(part, fewer)
    if part.scope.sectors is None and prover.refutes(_on_sectors(part, names)):
        return _on_sectors(part, names)
    return part


def _shorten(prover: Prover, part: ShiftPart) -> ShiftPart:
    """Trim an impossible part at its end and then at its start, while it stays impossible."""
    first_try = prover.problem.slots_in(FIRST_PERIOD_MINUTES)
    for from_start in (True, False):
        whole = part.scope
        too_short, enough = 0, whole.end - whole.start
        while enough - too_short > 1 and not prover.effort.spent:
            slots = min((too_short + enough) // 2, 2 * too_short + first_try)
            start = whole.start if from_start else whole.end - slots
            shorter = part._replace(scope=Scope(start, start + slots, whole.sectors))
            if prover.refutes(shorter):
                part, enough = shorter, slots
            else:
                too_short = slots
    return part


def _between(problem: Problem, scope: Scope) -> Text:
    first, last = problem.clock(scope.start), problem.clock(scope.end)
    return Text(f"between {first} and {last}", f"entre las {first} y las {last}")


def _too_few(mixes: Mixes, part: ShiftPart, people_may_help: bool) -> Text:
    problem, scope = mixes.problem, part.scope
    opened = open_between(problem, scope.start, scope.end)
    names = opened & (scope.sectors or opened)
    able = {
        person
        for post in mixes.posts
        for person in post.people
        if post.sectors & names and any(map(person.free_at, range(scope.start, scope.end)))
    }
    when, people = _between(problem, scope), controllers(len(able))
    where = some_sectors(names, opened)
    en = f"{when.en.capitalize()}, the {people.en} available cannot cover {where.en}"
    es = f"{when.es.capitalize()}, con {people.es} no se puede cubrir {where.es}"
    if part.positions:
        seats = [] if mixes.rules.seat_order == "any" else ["SEAT"]
        rules = named_rules(["LC8", "LC11", "LC12", *seats])
        en += (
            ", because too many are due a rest, have just taken another position, or may not move "
            f"there under {rules.en}"
        )
        es += (
            ", porque demasiados deben descansar, acaban de tomar otro puesto o no pueden pasar a "
            f"ese por {rules.es}"
        )
    else:
        en += " and also take the rests that are due, with no turn or rest too short"
        es += " y encajar los descansos debidos sin periodos demasiado cortos"
    if not people_may_help:
        return Text(f"{en}.", f"{es}.")
    short = missing(1, [problem.sectors[name] for name in names])
    return Text(f"{en}: {short.en}.", f"{es}: {short.es}.")


def _turns_do_not_fit(problem: Problem, scope: Scope) -> Text:
    when, people = _between(problem, scope), controllers(len(problem.controllers))
    return Text(
        f"{when.en.capitalize()}, the turns and rests of the {people.en} listed cannot be fitted "
        "to the open positions within the rules.",
        f"{when.es.capitalize()}, el trabajo y los descansos de {people.es} no encajan en los "
        "puestos abiertos sin incumplir las reglas.",
    )
