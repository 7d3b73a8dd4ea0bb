"""What no edit may do: change the past, or go against someone's limits."""

from __future__ import annotations

from collections.abc import Iterator

from solver.people import Controller
from solver.problem import Problem
from solver.roster import Cell, Row, runs
from solver.text import Text


def in_the_past(problem: Problem, slot: int) -> Text:
    when, now = problem.clock(slot), problem.clock(problem.now)
    return Text(
        f"{when} has already happened. This replan can change only from {now}.",
        f"Lo de las {when} ya ha ocurrido. Esta replanificación solo cambia desde las {now}.",
    )


def against_limits(
    problem: Problem, person: Controller, before: Row, after: Row, within_hours: bool
) -> Iterator[Text]:
    """Say how the changed cells go against someone's limits. Others are not checked."""
    causes = (
        None if old == new else _cause(person, slot, old, new, within_hours)
        for slot, (old, new) in enumerate(zip(before, after, strict=True))
    )
    for cause, start, end in runs(causes):
        if cause:
            who = f"{person.name}, {problem.hours(start, end)}"
            yield Text(f"{who}: {cause.en}.", f"{who}: {cause.es}.")


def _cause(person: Controller, slot: int, old: Cell, new: Cell, within_hours: bool) -> Text | None:
    pinned = person.pinned.get(slot)
    if pinned and new != pinned and (new or old == pinned):
        return Text(f"is pinned to {pinned.sector}", f"tiene fijado {pinned.sector}")
    if new is None:
        return None
    gone = (person.leaves and slot >= person.end) or (person.arrives and slot < person.start)
    if gone or any(left <= slot < back for left, back in person.away):
        return Text("is absent", "está ausente")
    if slot in person.other_duty:
        return Text("has other duty", "tiene otra tarea")
    if slot in person.pinned and not pinned:
        return Text("has a pinned rest", "tiene fijado un descanso")
    if new.sector in person.barred:
        return Text(f"is barred from {new.sector}", f"tiene vetado {new.sector}")
    if within_hours and not person.start <= slot < person.end:
        return Text("is off duty", "está fuera de turno")
    return None
