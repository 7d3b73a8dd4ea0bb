"""Finds a change of the clocks during a shift, and tells the planner of it."""

from __future__ import annotations

import datetime
from zoneinfo import ZoneInfo

from solver import formats
from solver.bundle.parsers.zones import check_zone
from solver.clock import DAY_MINUTES, GRID_MINUTES, ClockChange
from solver.errors import Note
from solver.problem import Problem
from solver.text import Text, join

# All of Europe changes at one instant. These are the hours that Spain's clocks show then.
USUAL_ZONES = ("Europe/Madrid", "Atlantic/Canary")
LARGEST_CHANGE = 120  # minutes
MINUTE = datetime.timedelta(minutes=1)

SAY_ZONE = Text(
    "Set the centre's time zone and plan it again.",
    "Indique la zona horaria del centro y vuelva a planificarlo.",
)
SAY_DATE = Text(
    "Plan it again, with its date in the files' names.",
    "Vuelva a planificarlo, con su fecha en el nombre de los archivos.",
)
USE_UTC = Text("Write its times in UTC.", "Escriba sus horas en UTC.")


def change_during(
    day: datetime.date, start: int, length: int, zone: ZoneInfo
) -> ClockChange | None:
    """The change that a shift meets, given the start and the length that its clock shows."""
    if not 1 < day.year < 9999:
        return None
    begins = datetime.datetime.combine(day, datetime.time.min, zone) + start * MINUTE
    instant, usual = begins.astimezone(datetime.UTC), begins.utcoffset() or datetime.timedelta()

    def gained_at(minutes: int) -> int:
        offset = (instant + minutes * MINUTE).astimezone(zone).utcoffset()
        return (usual - (offset or datetime.timedelta())) // MINUTE

    for minutes in range(-LARGEST_CHANGE, length + LARGEST_CHANGE + 1, GRID_MINUTES):
        gained = gained_at(minutes)
        # A shift that ends within the repeated hour meets it too.
        met = minutes - max(gained, 0) <= length
        if gained and met and not gained_at(minutes - GRID_MINUTES):
            return ClockChange(start + minutes, gained)
    return None


def can_follow(change: ClockChange, length: int) -> bool:
    """Whether a shift is short enough for each time of day to mean one time of it."""
    return length + abs(change.gained) < DAY_MINUTES


def clock_change(problem: Problem, zone: str | None = None) -> list[Note]:
    """A caution if the clocks change during a dated shift. `zone` is the centre's, if known."""
    if problem.clock_change:
        return [Note(_followed(problem, problem.clock_change))]
    zones = [check_zone(zone)] if zone else list(map(ZoneInfo, USUAL_ZONES))
    day, start, length = problem.date, problem.start_minute, problem.length_minutes
    changes = (change_during(day, start, length, each) for each in zones if day)
    if not (change := next(filter(None, changes), None)):
        return []
    by, way = abs(change.gained), _way(change)
    more = Text("longer", "más") if change.gained > 0 else Text("shorter", "menos")
    fault = Text(
        f"The clocks go {way.en} during this shift, so it lasts {by} min {more.en} than is "
        "rostered, and work and rest across the change are not as shown.",
        f"Los relojes {way.es} durante este turno, así que dura {by} min {more.es} de lo "
        "planificado, y el trabajo y el descanso en el cambio de hora no son los que se ven.",
    )
    remedy = SAY_ZONE if not zone else SAY_DATE if can_follow(change, length) else USE_UTC
    return [Note(join([fault, remedy]))]


def _way(change: ClockChange) -> Text:
    return Text("back", "se atrasan") if change.gained > 0 else Text("forward", "se adelantan")


def _followed(problem: Problem, change: ClockChange) -> Text:
    old, new = formats.clock(change.minute), formats.clock(change.minute - change.gained)
    way, length = _way(change), problem.duration(problem.slots)
    said = Text(
        f"The clocks go {way.en} from {old} to {new}. This shift is rostered by the time that "
        f"really passes, {length}.",
        f"Los relojes {way.es} de las {old} a las {new}. Este turno se planifica con el tiempo "
        f"que pasa de verdad, {length}.",
    )
    marks = Text(
        f"{new}A is the first {new}, and {new}B the second.",
        f"{new}A es la primera vez que son las {new}, y {new}B, la segunda.",
    )
    return join([said, marks]) if change.gained > 0 else said
