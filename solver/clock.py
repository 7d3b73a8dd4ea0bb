"""A shift's clock: how its slots, minutes and times of day turn into each other."""

from __future__ import annotations

import datetime
import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import cast

from solver import formats
from solver.text import Text

DAY_MINUTES = 24 * 60
# Hours, openings, events and rule values lie on this grid, whatever the length of a slot.
GRID_MINUTES = 5
# The lengths that a slot may have. Each divides the one before, and is exact as a float.
STEPS: tuple[float, ...] = (GRID_MINUTES, 2.5, 1.25)


def step_holding(minutes: Iterable[float]) -> float:
    """The coarsest step that divides all these times. Those that no step divides are ignored."""
    needed = (next((step for step in STEPS if not value % step), GRID_MINUTES) for value in minutes)
    return min(needed, default=GRID_MINUTES)


def step_in_words(step_minutes: float, why: Text | None = None) -> Text:
    """Tell a planner that a finer step is used. `why` is a clause that follows "because"."""
    step = formats.minutes(step_minutes)
    en, es = (f", because {why.en}", f", porque {why.es}") if why else ("", "")
    return Text(
        f"Reliefs fall on steps of {step.en}{en}. Times are shown to the minute.",
        f"Los relevos van en pasos de {step.es}{es}. Las horas se dan al minuto.",
    )


@dataclass(frozen=True)
class ClockChange:
    """A change of the clocks. Its times are minutes after the midnight before a shift's start."""

    minute: int  # when it comes, on the clock as it was
    gained: int  # 60 when the clocks go back, and -60 when they go forward

    def shown(self, minute: float) -> float:
        """What the clock shows at a time of the unchanged clock."""
        return minute - self.gained if minute >= self.minute else minute

    def unchanged(self, shown: float, *, second: bool = False) -> float:
        """The reverse of `shown`. A time that comes twice is the first, unless it is `second`."""
        after = shown >= self.minute or (second and shown >= self.minute - self.gained)
        return max(shown + self.gained, self.minute) if after else shown

    def mark(self, minute: float) -> str:
        """A or B at a time of the unchanged clock in the first or second repeated hour."""
        if self.minute - self.gained <= minute < self.minute:
            return "A"
        return "B" if self.minute <= minute < self.minute + self.gained else ""


@dataclass(frozen=True)
class ShiftClock:
    """Counts slots from the start of a shift. Nothing else knows how long a slot is.

    Slots count the time that really passes. If the clocks change, minutes of the day go on as if
    they had not, and only what is written for people follows the change.
    """

    start_minute: int  # after midnight
    # A subclass makes these fields, after those that programs give by position.
    step_minutes = STEPS[0]  # the length of a slot
    clock_change = cast("ClockChange | None", None)

    @property
    def grid_slots(self) -> int:
        """How many slots there are to five minutes."""
        return self.slots_in(GRID_MINUTES)

    def grid_cells(self, cells: int) -> int:
        """Count a roster's cells as five-minute ones, rounded up, so that any step agrees."""
        return math.ceil(cells / self.grid_slots)

    def minutes(self, slots: int) -> float:
        """How long a number of slots lasts."""
        return slots * self.step_minutes

    def slots_in(self, minutes: float) -> int:
        """The number of whole slots that fit in some minutes."""
        return int(minutes // self.step_minutes)

    def minute_at(self, slot: int) -> float:
        """When a slot begins, in minutes after the midnight before the shift's start."""
        return self.start_minute + self.minutes(slot)

    def slot_at(self, minute_of_day: float) -> int:
        """The slot that holds a time of day. It lies past the shift's end if no slot does."""
        return self.slots_in((minute_of_day - self.start_minute) % DAY_MINUTES)

    def shown_at(self, slot: int) -> float:
        """As `minute_at`, but as the clock shows it after any change."""
        minute = self.minute_at(slot)
        return self.clock_change.shown(minute) if self.clock_change else minute

    def mark_at(self, slot: int) -> str:
        """A or B for a slot in the first or second repeated hour. Otherwise empty."""
        return self.clock_change.mark(self.minute_at(slot)) if self.clock_change else ""

    def moment_at(self, day: datetime.date, slot: int) -> datetime.datetime:
        """What the clock shows when a slot begins, if the shift starts on `day`."""
        midnight = datetime.datetime.combine(day, datetime.time.min)
        moment = midnight + datetime.timedelta(minutes=self.shown_at(slot))
        return moment.replace(fold=1) if self.mark_at(slot) == "B" else moment

    def minutes_to(self, day: datetime.date, moment: datetime.datetime) -> float:
        """The minutes that pass from the shift's start on `day` until the clock shows `moment`."""
        minute = (moment - datetime.datetime.combine(day, datetime.time.min)).total_seconds() / 60
        if self.clock_change:
            minute = self.clock_change.unchanged(minute, second=bool(moment.fold))
        return minute - self.start_minute

    def clock(self, slot: int) -> str:
        """The time of day at which a slot begins, as 07:05, or as 02:30B in a repeated hour."""
        return formats.clock(self.shown_at(slot)) + self.mark_at(slot)

    def exact_clock(self, slot: int) -> str:
        """As `clock`, but with any seconds, as 08:07:30, for a file that is read again."""
        return formats.exact_clock(self.shown_at(slot)) + self.mark_at(slot)

    def hours(self, start: int, end: int) -> str:
        """The times of day of two slots, as 22:00–07:30."""
        return f"{self.clock(start)}–{self.clock(end)}"

    def duration(self, slots: int) -> str:
        """How long a number of slots lasts, as 2 h 05 min."""
        return formats.duration(self.minutes(slots))


@dataclass(frozen=True)
class BareClock(ShiftClock):
    """A shift's clock where there is no `Problem` to be it."""

    step_minutes: float = GRID_MINUTES
    clock_change: ClockChange | None = None
