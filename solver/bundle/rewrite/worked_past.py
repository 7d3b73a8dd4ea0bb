"""Brings a roster into line with the news: swaps, corrections, names and absences."""

from __future__ import annotations

from collections.abc import Iterable

from solver.bundle.rewrite.events import Event, NamesCallIn, OtherDuty, Swaps, Worked
from solver.bundle.rewrite.story import Gap, Story
from solver.people import Controller
from solver.placeholders import looks_imaginary
from solver.problem import Problem
from solver.roster import Cell, Roster, runs
from solver.text import Text


def corrected(roster: Roster, events: Iterable[Event]) -> Roster:
    """The roster after the swaps, corrections and names among `events`, in their order."""
    rows = {name: list(row) for name, row in roster.rows.items()}
    rest: list[Cell] = [None] * max(map(len, rows.values()))
    for event in events:
        if isinstance(event, NamesCallIn) and event.placeholder in rows:
            rows.pop(event.person, None)
            rows = {event.person if n == event.placeholder else n: row for n, row in rows.items()}
        elif isinstance(event, Swaps):
            one, other = (rows.setdefault(name, list(rest)) for name in (event.person, event.other))
            period = slice(event.start, event.end)
            one[period], other[period] = other[period], one[period]
        elif isinstance(event, Worked):
            for slot in range(event.start, event.end):
                for row in rows.values():
                    if row[slot] == event.position:
                        row[slot] = None
                if event.person:
                    rows.setdefault(event.person, list(rest))[slot] = event.position
    return Roster({name: tuple(row) for name, row in rows.items()})


def is_there(person: Controller, slot: int) -> bool:
    """Whether someone is in the building for their duty in a slot."""
    away = any(left <= slot < back for left, back in person.away)
    return person.start <= slot < person.end and not away


def served_plan(problem: Problem, ahead: Roster | None = None) -> Roster:
    """A replan's plan without what falls in absences. From now on, `ahead` takes its place."""
    assert problem.plan is not None
    people, now = {person.name: person for person in problem.controllers}, problem.now
    rest, rows = (None,) * problem.slots, dict(problem.plan.rows)
    if ahead:
        for name in dict.fromkeys([*rows, *(name for name in ahead.rows if name in people)]):
            rows[name] = rows.get(name, rest)[:now] + ahead.rows.get(name, rest)[now:]
    return Roster({n: people[n].as_served(row) if n in people else row for n, row in rows.items()})


def as_worked(
    problem: Problem, roster: Roster, gaps: Iterable[Gap], events: Iterable[Event], late: set[str]
) -> tuple[Roster, tuple[Gap, ...]]:
    """The plan for a replan, and the gaps that absences and other duty leave in its past.

    Args:
        problem: The replan, whose people are there as the news says.
        roster: What has been worked from, with the corrections among `events`.
        gaps: The earlier ones. Someone who was there after all gets those duties back.
        events: The new ones.
        late: Those who hold no position before their duty begins, whatever the roster says.
    """
    people = {person.name: person for person in problem.controllers}
    rows = {name: list(row) for name, row in roster.rows.items()}

    def absent(name: str, slot: int) -> bool:
        if (person := people.get(name)) is None:
            return not looks_imaginary(name)
        excused = name in late if slot < person.start else person.leaves or slot < person.end
        return excused and not is_there(person, slot)

    past = range(problem.now)
    due = {(slot, gap.position): gap.absent for gap in gaps for slot in range(gap.start, gap.end)}
    events, held = list(events), set()
    for duty in (event for event in events if isinstance(event, OtherDuty)):
        row = rows.get(duty.person, [])
        for slot in range(duty.start, min(duty.end, problem.now, len(row))):
            if cell := row[slot]:
                due[slot, cell], row[slot] = duty.person, None
    for name, row in rows.items():
        for slot in past:
            if (cell := row[slot]) and absent(name, slot):
                due[slot, cell] = name
            elif cell:
                held.add((slot, cell))
    for event in events:
        if isinstance(event, Worked) and event.position:
            held |= {(slot, event.position) for slot in range(event.start, event.end)}
    empty: dict[str, list[Cell]] = {}
    for (slot, position), name in due.items():
        if (slot, position) in held or position.sector not in problem.open_sectors[slot]:
            continue
        if slot >= problem.now:  # of a replan that was made ahead of time
            continue
        if name in people and not absent(name, slot) and slot not in people[name].other_duty:
            row = rows.setdefault(name, [None] * problem.slots)
            row[slot] = row[slot] or position
        else:
            empty.setdefault(name, [None] * problem.slots)[slot] = position
    for name in late & rows.keys() & people.keys():
        rows[name][: people[name].start] = [None] * people[name].start
    plan = {n: tuple(row) for n, row in rows.items() if n in people or looks_imaginary(n)}
    found = (
        Gap(name, cell, start, end)
        for name, row in empty.items()
        for cell, start, end in runs(row)
        if cell
    )
    return Roster(plan), tuple(found)


def undone_swaps(story: Story, problem: Problem, roster: Roster) -> list[Text]:
    """A remark for each swap told for this replan that `roster` does not begin as it was told."""
    remarks = []
    for event, told, _ in story.refined(problem.step_minutes).news:
        if isinstance(event, Swaps) and told == problem.now <= event.start:
            cells = (
                (problem.planned(name)[event.start], roster.rows[name][event.start])
                for name in (event.person, event.other)
                if name in roster.rows
            )
            if any(wanted != given for wanted, given in cells):
                what = event.message(problem)
                remarks.append(
                    Text(
                        f"This roster departs from what was asked: {what.en}.",
                        f"Este estadillo se aparta de lo pedido: {what.es}.",
                    )
                )
    return remarks
