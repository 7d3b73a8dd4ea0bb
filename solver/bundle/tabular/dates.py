"""Reads dates in names and cells, and says whether a dated time falls within a shift."""

from __future__ import annotations

import datetime
import re
from contextlib import suppress
from dataclasses import dataclass

from solver.clock import DAY_MINUTES, ShiftClock

MONTH_NAMES = (
    "ene(?:ro)?|jan(?:uary)?",
    "feb(?:rero|ruary)?",
    "mar(?:zo|ch)?",
    "abr(?:il)?|apr(?:il)?",
    "mayo?",
    "jun(?:io|e)?",
    "jul(?:io|y)?",
    "ago(?:sto)?|aug(?:ust)?",
    "sep(?:t|tiembre|tember)?",
    "oct(?:ubre|ober)?",
    "nov(?:iembre|ember)?",
    "dic(?:iembre)?|dec(?:ember)?",
)
_DAY, _MONTH, _YEAR = r"(?P<day>\d\d?)", r"(?P<month>\d\d?)", r"(?P<year>\d{4})"
_WORD = rf"(?<![a-z])(?P<month>{'|'.join(MONTH_NAMES)})"
_GAP, _LOOSE = r"[-._/ –]", r"[-._/, ]*(?:del?[-_ ])?"
# The first that gives a real date is taken, so the day comes before the month wherever it can.
SPELLINGS = [
    re.compile(rf"(?<!\d){pattern}(?!\d)", re.IGNORECASE)
    for pattern in (
        rf"{_DAY}(?P<gap>{_GAP}){_MONTH}(?P=gap){_YEAR}",
        rf"{_YEAR}{_GAP}{_MONTH}{_GAP}{_DAY}",
        rf"{_DAY}{_GAP}{_MONTH}{_GAP}{_YEAR}",
        rf"{_DAY}{_LOOSE}{_WORD}{_LOOSE}{_YEAR}",
        rf"{_WORD}{_LOOSE}{_DAY}[-._, ]+{_YEAR}",
        rf"{_YEAR}{_LOOSE}{_WORD}{_LOOSE}{_DAY}",
        rf"{_DAY}{_LOOSE}{_WORD}{_LOOSE}(?P<year>\d\d)",
        r"(?P<year>20\d\d)(?P<month>\d\d)(?P<day>\d\d)",
        r"(?P<day>\d\d)(?P<month>\d\d)(?P<year>20\d\d)",
        rf"{_MONTH}(?P<gap>{_GAP}){_DAY}(?P=gap){_YEAR}",
        rf"(?P<day>\d\d)(?P<gap>{_GAP})(?P<month>\d\d)(?P=gap)(?P<year>\d\d)(?!(?P=gap)\d)",
    )
]
LAST_EPOCH_YEAR = 1904  # spreadsheets give a bare time a date up to this year


@dataclass(frozen=True)
class ShiftSpan:
    """When a shift is, for telling what a time in one of its files means."""

    start: int  # minutes after midnight
    length: int
    days: frozenset[int] = frozenset()  # ordinals of each day on which it may start, if known
    clock: ShiftClock | None = None  # without it, times are taken as they are written

    def holds(self, minute: int) -> bool:
        """Whether the clock shows this minute of the day during the shift."""
        return (minute - self.start) % DAY_MINUTES <= self.length

    def starting_days(self, days: frozenset[int], minute: int) -> frozenset[int]:
        """The days on which the shift could start, if it holds this minute of one of `days`."""
        return frozenset(
            day - later
            for day in days
            for later in (-1, 0, 1)
            if 0 <= later * DAY_MINUTES + minute - self.start <= self.length
        )


def find_date(text: str) -> tuple[datetime.date, str] | None:
    """The date in a name such as Id1m-31-10-2030 or 31oct2030, and the part that spells it."""
    for match in (match for spelling in SPELLINGS for match in spelling.finditer(text)):
        year = int(match["year"]) + (2000 if len(match["year"]) == 2 else 0)
        with suppress(ValueError):
            return datetime.date(year, _month(match["month"]), int(match["day"])), match[0]
    return None


def possible_days(first: int, middle: int, last: int) -> frozenset[int] | None:
    """The ordinal of each day that a cell's date could mean, or None if there is no such date.

    The dates that spreadsheets give to a bare time mean no day.
    """
    year = last + 2000 if last < 100 else last
    orders = (
        [(first, middle, last)] if first > 31 else [(year, middle, first), (year, first, middle)]
    )
    if orders[0][0] <= LAST_EPOCH_YEAR or (first <= 31 and last in (0, 99)):
        return frozenset()
    days = set()
    for order in orders:
        with suppress(ValueError):
            days.add(datetime.date(*order).toordinal())
    return frozenset(days) or None


def _month(word: str) -> int:
    named = (n for n, names in enumerate(MONTH_NAMES, 1) if re.fullmatch(names, word, re.I))
    return next(named, 0) or int(word)
