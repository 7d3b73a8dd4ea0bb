"""Warns of a shift during which the clocks change, because slots follow the clock face."""

from __future__ import annotations

import datetime
from zoneinfo import ZoneInfo

from solver.bundle.parsers.zones import check_zone
from solver.errors import Note
from solver.problem import Problem
from solver.text import Text

# All of Europe changes at one instant. These are the hours that Spain's clocks show then.
USUAL_ZONES = ("Europe/Madrid", "Atlantic/Canary")


def clock_change(problem: Problem, zone: str | None = None) -> list[Note]:
    """A caution if the clocks change during a dated shift. `zone` is the centre's, if known."""
    zones = [check_zone(zone)] if zone else list(map(ZoneInfo, USUAL_ZONES))
    if problem.date is None or not 1 < problem.date.year < 9999:
        return []
    start = datetime.datetime.combine(problem.date, datetime.time())
    start += datetime.timedelta(minutes=problem.start_minute)
    end = start + datetime.timedelta(minutes=problem.length_minutes)
    gained = next(filter(None, (_minutes_gained(start, end, each) for each in zones)), 0)
    if not gained:
        return []
    by = abs(gained)
    way = Text("back", "se atrasan") if gained > 0 else Text("forward", "se adelantan")
    length = Text("longer", "más") if gained > 0 else Text("shorter", "menos")
    en = (
        f"The clocks go {way.en} during this shift, so it lasts {by} min {length.en} than is "
        "rostered, and work and rest across the change are not as shown. Write its times in UTC."
    )
    es = (
        f"Los relojes {way.es} durante este turno, así que dura {by} min {length.es} de lo "
        "planificado, y el trabajo y el descanso en el cambio de hora no son los que se ven. "
        "Escriba sus horas en UTC."
    )
    if not zone:
        en += " If they are in UTC already, set that as the centre's time zone."
        es += " Si ya están en UTC, indíquelo como zona horaria del centro."
    return [Note(Text(en, es))]


def _minutes_gained(start: datetime.datetime, end: datetime.datetime, zone: ZoneInfo) -> int:
    """How much longer a period lasts than the clock shows. A repeated hour counts at its widest."""
    lasts = end.replace(tzinfo=zone, fold=1).timestamp() - start.replace(tzinfo=zone).timestamp()
    return round((lasts - (end - start).total_seconds()) / 60)
