"""The numbers in the labour rules."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

from solver.clock import DAY_MINUTES, GRID_MINUTES, ShiftClock
from solver.settings.fields import Group, describe, setting
from solver.text import Text

SeatOrder = Literal["any", "planner_first", "executive_first"]
SEAT_ORDERS: dict[SeatOrder, Text] = {
    "any": Text("Either seat", "Cualquier puesto"),
    "planner_first": Text("Planner first", "Primero de planificador"),
    "executive_first": Text("Executive first", "Primero de ejecutivo"),
}


def minutes(default: int, label: tuple[str, str], help: tuple[str, str]) -> int:
    return setting(default, label, help, within=(GRID_MINUTES, DAY_MINUTES), step=GRID_MINUTES)


class SlotRules(NamedTuple):
    """The rules' lengths of time, counted in the slots of one shift."""

    max_work: int
    window: int
    window_rest: int
    min_work: int
    min_rest: int
    min_position: int
    min_total_work: int


@dataclass(frozen=True)
class RuleSettings(Group):
    day_rest_percent: int = setting(
        25,
        ("Rest by day (%)", "Descanso de día (%)"),
        ("Least share of one's shift at rest (LC3).", "Parte mínima del turno en descanso (LC3)."),
        within=(0, 90),
    )
    night_rest_percent: int = setting(
        33,
        ("Rest at night (%)", "Descanso de noche (%)"),
        ("The same, on a night shift (LC3).", "Lo mismo, en un turno de noche (LC3)."),
        within=(0, 90),
    )
    night_crew: int = setting(
        4,
        ("People per night group", "Personas por grupo nocturno"),
        ("They work that group and no other (LC4).", "Trabajan solo en ese grupo (LC4)."),
        within=(2, 20),
    )
    max_work_minutes: int = minutes(
        120,
        ("Longest work (min)", "Trabajo máximo (min)"),
        ("Most work without a rest (LC5).", "Trabajo máximo sin descansar (LC5)."),
    )
    window_minutes: int = minutes(
        150,
        ("Rest window (min)", "Ventana de descanso (min)"),
        ("Every period this long holds rest (LC7).", "Todo periodo así incluye descanso (LC7)."),
    )
    window_rest_minutes: int = minutes(
        30,
        ("Rest per window (min)", "Descanso por ventana (min)"),
        ("Least rest in each such period (LC7).", "Descanso mínimo en cada periodo (LC7)."),
    )
    min_work_minutes: int = minutes(
        15,
        ("Shortest work (min)", "Trabajo mínimo (min)"),
        ("Least work between two rests (LC9).", "Trabajo mínimo entre dos descansos (LC9)."),
    )
    min_rest_minutes: int = minutes(
        15,
        ("Shortest rest (min)", "Descanso mínimo (min)"),
        ("Also at either end of the shift (LC10).", "También al empezar y al acabar (LC10)."),
    )
    min_position_minutes: int = minutes(
        15,
        ("Shortest position (min)", "Posición mínima (min)"),
        ("Least time in one sector and role (LC11).", "Tiempo mínimo en sector y puesto (LC11)."),
    )
    max_sectors: int = setting(
        3,
        ("Most sectors each", "Máximo de sectores"),
        (
            "Sectors that share a volume count once (LC12).",
            "Los sectores con un volumen común cuentan como uno (LC12).",
        ),
        within=(1, 8),
    )
    min_total_work_minutes: int = minutes(
        15,
        ("Least work in the shift (min)", "Trabajo mínimo en el turno (min)"),
        ("For everyone on the roster (LC14).", "Para todos los del estadillo (LC14)."),
    )
    seat_order: SeatOrder = setting(
        "any",
        ("Seat order", "Orden de entrada"),
        (
            "The seat that someone takes on joining an open sector (SEAT).",
            "El puesto que ocupa quien entra en un sector abierto (SEAT).",
        ),
        kind="choice",
        choices=tuple(SEAT_ORDERS),
    )

    def in_slots(self, clock: ShiftClock) -> SlotRules:
        """Convert the lengths of time from minutes to the slots of a shift."""
        lengths = (getattr(self, f"{name}_minutes") for name in SlotRules._fields)
        return SlotRules(*map(clock.slots_in, lengths))

    def rest_percent(self, night: bool) -> int:
        """The share of a duty that LC3 keeps for rest."""
        return self.night_rest_percent if night else self.day_rest_percent

    def most_work(self, duty_slots: int, night: bool) -> int:
        """The slots of work that LC3 allows in a duty of this length."""
        return duty_slots * (100 - self.rest_percent(night)) // 100

    def contradictions(self) -> Iterator[Text]:
        labels = {name: about.label for name, about, _ in describe(self)}
        for name in ("min_work_minutes", "min_position_minutes"):
            if getattr(self, name) > self.max_work_minutes:
                shortest, longest = labels[name], labels["max_work_minutes"]
                yield Text(
                    f"{shortest.en} is more than {longest.en}.",
                    f"{shortest.es} supera a {longest.es}.",
                )
        room = self.window_minutes - self.window_rest_minutes
        if room < max(self.min_work_minutes, self.min_position_minutes):
            yield Text(
                f"{self.window_rest_minutes} min of rest in every {self.window_minutes} leaves "
                "no room for the shortest stretch of work.",
                f"{self.window_rest_minutes} min de descanso cada {self.window_minutes} no dejan "
                "sitio al periodo mínimo de trabajo.",
            )
