"""Seeded personal limits, absences and pasts, for any problem."""

from contextlib import suppress
from dataclasses import replace

from solver import InputError, Limit


def _period(rng, first, last):
    start = rng.randrange(first, last)
    return start, min(last, start + rng.choice([1, 2, 3, 6, 9, 30]))


def _with_person(problem, index, **changes):
    """Unchanged if that would be nonsense."""
    people = list(problem.controllers)
    people[index] = replace(people[index], **changes)
    with suppress(InputError):
        return replace(problem, controllers=tuple(people))
    return problem


def with_limits(problem, rng, count):
    """Up to `count` limits of every kind, short duties among them."""
    for _ in range(count):
        index = rng.randrange(len(problem.controllers))
        person, sector = problem.controllers[index], rng.choice(problem.opened).name
        kind = rng.choice(["rest", "other_duty", "other_duty", "executive", "planner", "veto", ""])
        start, end = _period(rng, 0, problem.slots)
        if kind == "veto":
            changes = {"barred": person.barred | {sector}}
        elif kind:
            limit = Limit(kind, start, end, sector if kind in ("executive", "planner") else None)
            changes = {"limits": (*person.limits, limit)}
        else:
            changes = rng.choice([{"start": start}, {"end": end}, {"start": start, "end": end}])
        problem = _with_person(problem, index, **changes)
    return problem


def as_replan(problem, plan, rng, absences=2):
    """At a random time, with people who leave or step out, and perhaps a sector that closes."""
    now = rng.randrange(problem.slots)
    for index in rng.sample(range(len(problem.controllers)), rng.randint(0, absences)):
        person = problem.controllers[index]
        start, end = _period(rng, person.start, person.end)
        if person.start <= now < person.end and rng.random() < 0.5:
            start, end = _period(rng, now, min(person.end, now + 2))
        changes = rng.choice([{"end": start, "leaves": True}, {"away": ((start, end),)}])
        problem = _with_person(problem, index, **changes)
    if rng.random() < 0.4:
        closing, first = {rng.choice(problem.opened).name}, now + rng.randrange(3)
        opening = problem.open_sectors
        opening = opening[:first] + tuple(names - closing or names for names in opening[first:])
        with suppress(InputError):
            return problem.replanned(plan, now, open_sectors=opening)
    return problem.replanned(plan, now)
