"""The terms that the timeline, the tables and the workbook share."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Literal

from solver.formats import counted
from solver.present.violations import distinct
from solver.roster import Position
from solver.rules import Violation
from solver.text import Language, Text

View = Literal["controller", "sector"]

EXECUTIVE = Text("Executive", "Ejecutivo")
PLANNER = Text("Planner", "Planificador")
REST = Text("Rest", "Descanso")
OFF_DUTY = Text("Off duty", "Fuera de turno")
OTHER_DUTY = Text("Other duty", "Otra tarea")
AWAY = Text("Absent", "Ausente")
PINNED = Text("Pinned", "Fijado")
BARRED = Text("Barred sector", "Sector vetado")
PAST = Text("Past, frozen", "Pasado, no cambia")
NOW = Text("Now", "Ahora")
CLOSED = Text("Closed", "Cerrado")
UNCOVERED = Text("Uncovered", "Sin cubrir")
BROKEN = Text("Breaks a rule", "Incumple una regla")
BROKEN_BEFORE = Text("Broke a rule in the past", "Incumplió una regla en el pasado")
CHANGED = Text("Changed", "Cambiado")
CONTROLLER = Text("Controller", "Controlador")
SECTOR = Text("Sector", "Sector")
IMAGINARY = Text("Not a listed person", "No figura en la lista")
ROSTER = Text("Roster", "Estadillo")
OPENING = Text("Sector opening", "Apertura de sectores")
VIEWS: dict[View, Text] = {
    "controller": Text("By controller", "Por controlador"),
    "sector": Text("By sector", "Por sector"),
}


def role(position: Position) -> Text:
    return EXECUTIVE if position.executive else PLANNER


def post(position: Position, language: Language) -> str:
    return f"{position.sector}, {role(position).say(language).lower()}"


def violations(found: Iterable[Violation]) -> Text:
    """Count the distinct violations, in words."""
    one, many = Text("violation", "incumplimiento"), Text("violations", "incumplimientos")
    return counted(len(distinct(found)), one, many)


ON_CALL = Text("On call", "De retén")
NOBODY_ON_CALL = Text("Nobody on call", "Nadie de retén")
