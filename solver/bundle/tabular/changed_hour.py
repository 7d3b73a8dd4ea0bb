"""Reads a time on the night that the clocks change, when some times come twice and some never."""

from __future__ import annotations

import re
from typing import NamedTuple

from solver import formats
from solver.bundle.tabular.spelling import shown
from solver.clock import DAY_MINUTES, ShiftClock
from solver.text import Text

MARKED = re.compile(r"(.*\d:\d\d) ?([ab])", re.IGNORECASE)


class Doubt(NamedTuple):
    """Why a written time is no one time of the shift."""

    message: Text
    choices: list[str]  # what could be written in its place


def split_mark(cell: str) -> tuple[str, str]:
    """Part a time such as 02:30B into the time and its mark, which is "A", "B" or ""."""
    match = MARKED.fullmatch(cell)
    return (match[1], match[2].upper()) if match else (cell, "")


def unchanged_minute(cell: str, minute: float, clock: ShiftClock) -> float | Doubt:
    """The minute of the day that a time would be if the clocks had not changed.

    `minute` is the one that `cell` shows.
    """
    change, value, mark = clock.clock_change, shown(cell), split_mark(cell)[1]
    face = clock.start_minute + (minute - clock.start_minute) % DAY_MINUTES
    plain = formats.exact_clock(face)
    repeated = change and change.minute - change.gained <= face < change.minute
    if mark and not repeated:
        message = Text(
            f"{value} marks a repeated hour, but {plain} is not known to come twice in this "
            "shift. Remove the letter, or check the shift's date and the centre's time zone.",
            f"{value} marca una hora repetida, pero no consta que las {plain} se repitan en este "
            "turno. Quite la letra, o revise la fecha del turno y la zona horaria del centro.",
        )
        return Doubt(message, [plain])
    if change is None:
        return minute
    if repeated and not mark:
        message = Text(
            f"{value} comes twice that night, as the clocks go back. Write {plain}A for the first "
            f"time, or {plain}B for the second.",
            f"{value} se repite esa noche, porque los relojes se atrasan. Escriba {plain}A si es "
            f"la primera vez, o {plain}B si es la segunda.",
        )
        return Doubt(message, [f"{plain}A", f"{plain}B"])
    if change.minute <= face < change.minute - change.gained:
        old, new = formats.clock(change.minute), formats.clock(change.minute - change.gained)
        message = Text(
            f"{value} does not exist that night, as the clocks go forward from {old} to {new}. "
            f"Write a time before {old}, or from {new} on.",
            f"{value} no existe esa noche, porque los relojes se adelantan de las {old} a las "
            f"{new}. Escriba una hora anterior a las {old}, o desde las {new}.",
        )
        return Doubt(message, list(dict.fromkeys([new, formats.exact_clock(face - change.gained)])))
    unchanged = change.unchanged(face, second=mark == "B")
    # A time just before the shift must not come round into it.
    return minute if unchanged >= clock.start_minute + DAY_MINUTES else unchanged % DAY_MINUTES
