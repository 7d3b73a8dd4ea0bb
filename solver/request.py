"""Checks what is asked of a shift, and says what the quick bound knows before any search."""

from __future__ import annotations

from collections.abc import Iterator

from solver.bounds import shortage, staffing_bound
from solver.errors import InputError
from solver.problem import MAX_CONTROLLERS, Problem
from solver.roster import Roster
from solver.rules import find_violations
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
