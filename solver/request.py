"""Checks what is asked of a shift, chooses its step, and says what the quick bound knows of it."""

from __future__ import annotations

import pkgutil
from collections.abc import Iterator

from solver.bounds import shortage, staffing_bound
from solver.bounds.questions import ruled_out_at_any_times
from solver.bounds.steps import on_each_step
from solver.clock import GRID_MINUTES, step_in_words
from solver.errors import InputError
from solver.formats import controllers, minutes
from solver.problem import MAX_CONTROLLERS, Problem
from solver.roster import Roster
from solver.rules import find_violations
from solver.rules.violation import cited
from solver.settings import Settings
from solver.settings.methods import REGISTRY
from solver.text import Text


def check_request(problem: Problem, settings: Settings, start_from: Roster | None = None) -> None:
    """Refuse settings that contradict the shift or the starting roster."""
    if faults := list(_contradictions(problem, settings, start_from)):
        raise InputError(*faults)
    if start_from is not None:
        find_violations(problem, start_from, settings.rules)  # refuses another shift's roster


def _contradictions(problem: Problem, settings: Settings, start: Roster | None) -> Iterator[Text]:
    listed = len(problem.controllers)
    if isinstance(settings.staff, int) and settings.staff > listed:
        yield Text(
            f"{settings.staff} controllers are asked for, but only {listed} are listed.",
            f"Se piden {settings.staff} controladores, pero solo hay {listed} en la lista.",
        )
    if not listed or not any(problem.open_sectors):
        yield Text(
            "A shift needs at least one controller and one open sector.",
            "Un turno necesita al menos un controlador y un sector abierto.",
        )
    if listed > MAX_CONTROLLERS:
        yield Text(
            f"{listed} controllers are listed, and the limit is {MAX_CONTROLLERS}.",
            f"La lista tiene {listed} controladores, y el límite es {MAX_CONTROLLERS}.",
        )
    if problem.plan and not (REGISTRY[settings.method].repairs and settings.staff == "all"):
        yield Text(
            "A replan is made by the hybrid method, with the people on hand. Leave the method "
            "and the staffing at their defaults.",
            "Se replanifica con el método híbrido y con el personal presente. Deje el método y "
            "el personal en sus valores por defecto.",
        )
    if settings.goal == "repair" and start is None and problem.plan is None:
        yield Text(
            "A repair needs a roster to start from.", "Para reparar hace falta un estadillo."
        )
    if not REGISTRY[settings.method].searches and start is not None:
        yield Text(
            f"The {settings.method} method cannot start from a given roster.",
            f"El método {settings.method} no puede partir de un estadillo dado.",
        )


def on_serving_step(problem: Problem, settings: Settings) -> tuple[Problem, Text | None]:
    """The shift on the coarsest step that serves, and why, if that is finer than 5 minutes.

    A step that the settings name is used as it is. No step is coarser than the problem's own, so
    refine the problem first if a starting roster needs it. Where no step serves, it keeps its own.

    Raises:
        InputError: If the named step is too fine for so long a shift.
    """
    chosen, why = _refined_for(problem, settings)
    if chosen.step_minutes in (GRID_MINUTES, settings.step_minutes):
        return chosen, None
    if chosen is problem and problem.step_reason:
        return problem, problem.step_reason
    return chosen, step_in_words(chosen.step_minutes, why)


def _refined_for(problem: Problem, settings: Settings) -> tuple[Problem, Text]:
    """The shift on the step that serves, with the reason for not taking a coarser one."""
    as_given = Text("the given roster or pins need it", "lo exige el estadillo dado o lo fijado")
    if settings.step_minutes:
        return problem.refined(settings.step_minutes), as_given
    coarse = minutes(problem.step_minutes)
    if fits_step := REGISTRY[settings.method].fits_step:
        fits = pkgutil.resolve_name(fits_step)
        chosen = next((each for each in on_each_step(problem) if fits(each, settings)), problem)
        why = Text(
            f"on steps of {coarse.en} the fixed patterns leave too little rest {cited('LC3').en}",
            f"en pasos de {coarse.es} los patrones fijos dejan muy poco descanso {cited('LC3').es}",
        )
    else:
        chosen, people = _by_quick_bound(problem, settings)
        crew = controllers(people)
        why = Text(
            f"on steps of {coarse.en} the rest that is due is rounded up {cited('LC3').en}, "
            f"and {crew.en} "
            "could not do it",
            f"en pasos de {coarse.es} el descanso debido se redondea al alza "
            f"{cited('LC3').es}, y no bastaría "
            f"con {crew.es}",
        )
    return chosen, as_given if chosen is problem else why


def _by_quick_bound(problem: Problem, settings: Settings) -> tuple[Problem, int]:
    """The shift on the coarsest step that allows the staffing asked for, and that head count."""
    people = settings.staff if isinstance(settings.staff, int) else len(problem.controllers)
    rules = settings.rules
    if ruled_out_at_any_times(problem, rules, people if isinstance(settings.staff, int) else None):
        return problem, people
    if settings.staff != "fewest":
        allowed = (each for each in on_each_step(problem) if not proof_of_shortage(each, settings))
        return next(allowed, problem), people
    chosen, people = problem, people + 1
    for each in on_each_step(problem):
        bound = staffing_bound(each, rules)
        if not bound.shortage and bound.on_step < people:
            chosen, people = each, bound.on_step
        if people <= bound.people:
            break
    return chosen, people


def proof_of_shortage(problem: Problem, settings: Settings) -> Text | None:
    """Why the staffing asked for cannot give a legal roster, or None if that is not proven."""
    if isinstance(settings.staff, int):
        return shortage(problem, settings.rules, settings.staff)
    return staffing_bound(problem, settings.rules).shortage


def most_usable(problem: Problem, settings: Settings) -> int:
    """The largest head count that is not ruled out, or everyone listed if every one is."""
    listed = len(problem.controllers)
    sizes = range(listed, 0, -1)
    return next((size for size in sizes if not shortage(problem, settings.rules, size)), listed)
