"""Refuses news that makes no sense, in the supervisor's words, and completes the rest."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from solver.bundle.parsers.staff import NameIndex, person_name
from solver.bundle.read import Bundle
from solver.bundle.rewrite.events import (
    NAME_FIELDS,
    Arrives,
    ChangesConfiguration,
    Event,
    NamesCallIn,
    Recalled,
    RosterEvent,
    Swaps,
    TakesBack,
    Worked,
    times_in,
)
from solver.bundle.rewrite.opening_news import next_planned_change
from solver.bundle.rewrite.staff_news import known_names
from solver.bundle.rewrite.story import Story
from solver.bundle.rewrite.worked_past import is_there
from solver.bundle.tabular.spelling import shown, suggestion, tidy
from solver.errors import InputError
from solver.placeholders import looks_called_in, looks_imaginary
from solver.problem import Problem
from solver.roster import Roster
from solver.text import Text

CHECK_THE_NAME = Text("Check the name.", "Revise el nombre.")


def check_now(problem: Problem, now: int, earliest: int) -> None:
    """Refuse a replan from outside the shift, or from before its plan's own now, `earliest`."""
    if not earliest <= now < problem.slots:
        when = problem.clock(now)
        hours = problem.hours(earliest, problem.slots - problem.grid_slots)
        en = f"This roster cannot be replanned from {when}"
        es = f"No se puede replanificar desde las {when}"
        if 0 <= now < earliest:
            en += ", which was already past when it was made"
            es += ", que ya habían pasado cuando se hizo este estadillo"
        raise InputError(
            Text(f"{en}. Give a time within {hours}.", f"{es}. Indique una hora dentro de {hours}.")
        )


def check_period(problem: Problem, start: int, end: int) -> None:
    if not 0 <= start < end <= problem.slots:
        given, shift = problem.hours(start, end), problem.hours(0, problem.slots)
        raise InputError(
            Text(
                f"{given} is not a period within the shift, {shift}. It must end after it starts.",
                f"{given} no es un periodo dentro del turno, {shift}. Debe acabar tras empezar.",
            )
        )


def checked(bundle: Bundle, story: Story, roster: Roster, now: int, event: Event) -> Event:
    """The next event of a story, with names as the staff spells them and any default end."""
    problem = bundle.problem
    if isinstance(event, TakesBack):
        return _taken_back(problem, story, event)
    times = times_in(event)
    if "start" in times:
        check_period(problem, times["start"], times.get("end", problem.slots))
    elif not all(0 <= at <= problem.slots for at in times.values()):
        hours = problem.hours(0, problem.slots)
        raise _refusal(
            problem,
            event,
            f"outside the shift. Give a time within {hours}.",
            f"fuera del turno. Indique una hora dentro de {hours}.",
        )
    if isinstance(event, ChangesConfiguration) and event.end is None:
        return replace(event, end=next_planned_change(bundle, event.core, event.start, story))
    event = _respelt(problem, story, event)
    _check_against_roster(problem, roster, now, event)
    return event


def check_presence(problem: Problem, event: Event) -> None:
    """Refuse a correction that puts someone on position while `problem` has them away."""
    if not (isinstance(event, Worked) and event.position):
        return
    slots = range(event.start, event.end)
    if closed := [s for s in slots if event.position.sector not in problem.open_sectors[s]]:
        when = problem.clock(closed[0])
        raise _refusal(
            problem,
            event,
            f"but that sector was closed at {when}. If it was open, say so too.",
            f"pero ese sector estaba cerrado a las {when}. Si estaba abierto, indíquelo también.",
        )
    person = next((p for p in problem.controllers if p.name == event.person), None)
    away = [slot for slot in slots if not (person and is_there(person, slot))]
    if event.person and away:
        when = problem.clock(away[0])
        raise _refusal(
            problem,
            event,
            f"but was not there at {when}. Correct when they came or left too.",
            f"pero a las {when} no estaba. Corrija también cuándo llegó o se fue.",
        )


def _refusal(problem: Problem, event: Event, en: str, es: str) -> InputError:
    what = event.message(problem)
    return InputError(Text(f"{what.en}, {en}", f"{what.es}, {es}"))


def _taken_back(problem: Problem, story: Story, event: TakesBack) -> Event:
    if event.event not in (item.event for item in story.standing):
        raise _refusal(
            problem,
            event.event,
            "is not something that this roster was told.",
            "no es algo que conste en este estadillo.",
        )
    if isinstance(event.event, RosterEvent | NamesCallIn):
        raise _refusal(
            problem,
            event.event,
            "is already part of the roster. Say how it stands now instead.",
            "ya forma parte del estadillo. Indique en su lugar cómo queda ahora.",
        )
    return event


def _respelt(problem: Problem, story: Story, event: Event) -> Event:
    names = known_names(problem, story)
    index = NameIndex(names)
    spelt: dict[str, Any] = {}
    for field in NAME_FIELDS:
        if (given := getattr(event, field, None)) is None:
            continue
        may_be_new = field == "person" and isinstance(event, Arrives | NamesCallIn)
        spelt[field] = index.find(tidy(given)) or (may_be_new and person_name(tidy(given)))
        if not spelt[field]:
            fix = suggestion(given, names, CHECK_THE_NAME)
            raise InputError(
                Text(
                    f"{shown(given)} is not among this shift's controllers. {fix.en}",
                    f"{shown(given)} no está entre los controladores de este turno. {fix.es}",
                )
            )
    return replace(event, **spelt)


def _check_against_roster(problem: Problem, roster: Roster, now: int, event: Event) -> None:
    fault = None
    # No replan can begin after the last five minutes, so there a correction may cover them too.
    past_ends = problem.slots if now + problem.grid_slots >= problem.slots else now
    if isinstance(event, Swaps) and event.person == event.other:
        fault = "but a swap needs two people.", "pero un intercambio es entre dos personas."
    elif isinstance(event, Worked) and not (event.person or event.position):
        raise InputError(Text("Say who, or which position.", "Indique quién o qué puesto."))
    elif isinstance(event, Worked) and event.end > past_ends:
        when = problem.clock(now)
        fault = (
            f"but only what was worked before {when} can be corrected.",
            f"pero solo se puede corregir lo trabajado antes de las {when}.",
        )
    elif isinstance(event, Worked) and event.position:
        if event.position.sector not in problem.sectors:
            fault = "but this centre has no such sector.", "pero este centro no tiene ese sector."
    elif isinstance(event, Recalled) and any(roster.rows.get(event.person, ())[: problem.now]):
        fault = "but has already worked in this shift.", "pero ya ha trabajado en este turno."
    elif isinstance(event, NamesCallIn):
        fault = _naming_fault(roster, event)
    if fault:
        raise _refusal(problem, event, *fault)


def _naming_fault(roster: Roster, event: NamesCallIn) -> tuple[str, str] | None:
    if not looks_called_in(event.placeholder):
        return (
            f"but {event.placeholder} is no placeholder.",
            f"pero {event.placeholder} no es un nombre provisional.",
        )
    if looks_called_in(event.person) or looks_imaginary(event.person.upper()):
        return "but that is not a person's name.", "pero ese no es el nombre de una persona."
    if any(roster.rows.get(event.person, ())):
        return "but already works this shift.", "pero ya trabaja en este turno."
    return None
