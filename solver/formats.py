"""How numbers, times of day and durations are written, wherever a planner reads them.

Times and durations read the same in both languages, so they are plain strings.
"""

from __future__ import annotations

import datetime

from solver.text import Text


def clock(minute_of_day: float) -> str:
    """Write a time as 07:05, cut short to the minute. Minutes past a day fall on the next."""
    return "{:02d}:{:02d}".format(*divmod(int(minute_of_day) % (24 * 60), 60))


def exact_clock(minute_of_day: float) -> str:
    """Write a time as 07:05, or as 08:07:30 if it falls within a minute."""
    seconds = round(minute_of_day % 1 * 60)
    return clock(minute_of_day) + (f":{seconds:02d}" if seconds else "")


def clock_span(start: float, end: float) -> str:
    """22:00–07:30, from two minutes of the day."""
    return f"{clock(start)}–{clock(end)}"


def day(date: datetime.date) -> str:
    """04/03/2030."""
    return f"{date:%d/%m/%Y}"


def moment(when: datetime.datetime) -> str:
    """04/03/2030 07:05, in the time zone that `when` has."""
    return f"{day(when)} {when:%H:%M}"


def stamp(when: datetime.datetime) -> str:
    """04/03/2030 07:05 CET, on this computer's clock, for a file that may be read elsewhere."""
    return f"{moment(when.astimezone())} {when.astimezone():%Z}"


def duration(minutes: float) -> str:
    """Write 45 min, 2 h, or 2 h 05 min, cut short to the minute."""
    whole, rest = divmod(int(minutes), 60)
    if not whole:
        return f"{rest} min"
    return f"{whole} h {rest:02d} min" if rest else f"{whole} h"


def minutes(length: float) -> Text:
    """Write a length exactly, as 45 min or 18.75 min, where it is held against a limit."""
    return number(length, ".15g", " min")


def rough_duration(seconds: float) -> str:
    """A wait: 40 s, or else a `duration` to the nearest minute."""
    return f"{max(1, round(seconds))} s" if seconds < 100 else duration(round(seconds / 60))


def number(value: float, form: str, unit: str = "") -> Text:
    """A value in a `format` form such as ".4f", followed by its `unit`."""
    return decimal(format(value, form) + unit)


def decimal(written: str) -> Text:
    """Figures that are already written with decimal points, such as a range."""
    return Text(written, written.replace(".", ","))


def counted(count: int, one: Text, many: Text) -> Text:
    """A count with its noun: `one` if it is 1, and else `many`."""
    noun = one if count == 1 else many
    return Text(f"{count} {noun.en}", f"{count} {noun.es}")


def controllers(count: int) -> Text:
    return counted(count, Text("controller", "controlador"), Text("controllers", "controladores"))
