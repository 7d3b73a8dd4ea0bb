"""A shift's clock: how its slots, minutes and times of day turn into each other."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass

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
class ShiftClock:
    """Counts slots from the start of a shift. Nothing else knows how long a slot is."""

    start_minute: int  # after midnight
    # The length of a slot. A subclass makes it a field, after those that programs give by position.
    step_minutes = STEPS[0]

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

    def clock(self, slot: int) -> str:
        """The time of day at which a slot begins, as 07:05."""
        return formats.clock(self.minute_at(slot))

    def exact_clock(self, slot: int) -> str:
        """As `clock`, but with any seconds, as 08:07:30, for a file that is read again."""
        return formats.exact_clock(self.minute_at(slot))

    def hours(self, start: int, end: int) -> str:
        """The times of day of two slots, as 22:00–07:30."""
        return formats.clock_span(self.minute_at(start), self.minute_at(end))

    def duration(self, slots: int) -> str:
        """How long a number of slots lasts, as 2 h 05 min."""
        return formats.duration(self.minutes(slots))
