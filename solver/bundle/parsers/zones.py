"""Says which names of time zones are valid."""

from __future__ import annotations

from functools import cache
from zoneinfo import ZoneInfo, available_timezones

from solver.bundle.tabular.spelling import shown, suggestion
from solver.errors import InputError
from solver.text import Text

WRITE_ZONE = Text(
    "Write UTC, or a name such as Europe/Madrid.", "Escriba UTC o un nombre como Europe/Madrid."
)


@cache
def zone_names() -> list[str]:
    """Every valid name, in order."""
    return sorted(available_timezones())


def check_zone(name: str) -> ZoneInfo:
    """The zone called `name`: UTC in any letter case, or one of `zone_names`. Raises InputError."""
    if name.upper() == "UTC":
        return ZoneInfo("UTC")
    if name in zone_names():
        return ZoneInfo(name)
    fix = suggestion(name, zone_names(), WRITE_ZONE)
    raise InputError(
        Text(
            f"{shown(name)} is not a time zone. {fix.en}",
            f"{shown(name)} no es una zona horaria. {fix.es}",
        )
    )
