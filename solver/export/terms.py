"""Words and figures that the timeline, the tables and the workbook share."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Literal

from solver.problem import SLOT_MINUTES, Problem
from solver.roster import Position
from solver.rules import Violation
from solver.text import Language, Text

View = Literal["controller", "sector"]

EXECUTIVE = Text("Executive", "Ejecutivo")
PLANNER = Text("Planner", "Planificador")
REST = Text("Rest", "Descanso")
OFF_DUTY = Text("Off duty", "Fuera de turno")
CLOSED = Text("Closed", "Cerrado")
UNCOVERED = Text("Uncovered", "Sin cubrir")
BROKEN = Text("Breaks a rule", "Incumple una regla")
CHANGED = Text("Changed", "Cambiado")
CONTROLLER = Text("Controller", "Controlador")
SECTOR = Text("Sector", "Sector")
IMAGINARY = Text("Not a listed person", "No figura en la lista")
OPENING = Text("Sector opening", "Apertura de sectores")
VIEWS: dict[View, Text] = {
    "controller": Text("By controller", "Por controlador"),
    "sector": Text("By sector", "Por sector"),
}


def role(position: Position) -> Text:
    return EXECUTIVE if position.executive else PLANNER


def post(position: Position, language: Language) -> str:
    return f"{position.sector}, {role(position).say(language).lower()}"


def hours(problem: Problem, start: int, end: int) -> str:
    return f"{problem.clock(start)}–{problem.clock(end)}"


def duration(slots: int) -> str:
    """45 min, 2 h, or 5 h 20 min: the same in both languages."""
    whole, minutes = divmod(slots * SLOT_MINUTES, 60)
    if not whole:
        return f"{minutes} min"
    return f"{whole} h {minutes:02d} min" if minutes else f"{whole} h"


def number(value: float, form: str, unit: str = "") -> Text:
    written = format(value, form)
    return Text(written + unit, written.replace(".", ",") + unit)


def counted(count: int, one: Text, many: Text) -> Text:
    noun = one if count == 1 else many
    return Text(f"{count} {noun.en}", f"{count} {noun.es}")


def controllers(count: int) -> Text:
    return counted(count, Text("controller", "controlador"), Text("controllers", "controladores"))


def violations(found: Iterable[Violation]) -> Text:
    """How many there are. Two people in one position make one, as in the list of them."""
    count = len({(violation.rule, violation.message) for violation in found})
    return counted(
        count, Text("violation", "incumplimiento"), Text("violations", "incumplimientos")
    )
